"""How quiet the model check is on your own models, and how many planted faults it finds there.

    python -m benchmarks.planted_faults MODEL.xlsx...

Where a fault can go is decided with openpyxl, and so not by the code that must find it.
"""

import random
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from openpyxl.formula.translate import Translator, TranslatorError

import ifcosts
from benchmarks.measuring import print_table
from ifcosts.model.notation import column_letters
from ifcosts.reading.files import limits, load_book
from ifcosts.reading.files.addresses import parse_area
from ifcosts.reading.files.formulas import recalculate
from ifcosts.reading.files.formulas.graph import Graph, Place
from ifcosts.reading.grid import Content
from ifcosts.review.model_check import slips
from ifcosts.review.model_check.model import Model
from ifcosts.schema import Severity

_COPIES = 20  # of each model, each with one fault of every kind
_SHORTEST_RUN = 4
_REFERENCE = re.compile(r"(?<![\w'])(\$?[A-Z]{1,3}\$?)([0-9]+)(?![\w(!'])")
_SUM = re.compile(r"=[-+]?SUM\(([$A-Z0-9]+:[$A-Z0-9]+)\)")


def _typed(content: Content) -> Content:
    return replace(content, formula=None)


def _reworded(pattern: str | re.Pattern[str], by: Callable[[re.Match[str]], str]) -> "Planter":
    return lambda c: replace(c, formula=re.sub(pattern, by, c.formula or "", count=1))


def _shortened(match: re.Match[str]) -> str:
    top, left, bottom, right = parse_area(match[1])
    if bottom - top + right - left < 2:
        return match[0]
    bottom, right = (bottom - 1, right) if bottom > top else (bottom, right - 1)
    area = f"{column_letters(left - 1)}{top}:{column_letters(right - 1)}{bottom}"
    return match[0].replace(match[1], area)


Planter = Callable[[Content], Content]
KINDS: dict[str, Planter] = {
    "Typed": _typed,
    "Wrong row": _reworded(_REFERENCE, lambda match: f"{match[1]}{int(match[2]) + 1}"),
    "Wrong operator": _reworded(r"(?<=[0-9)])[-+*/]", lambda m: "-" if m[0] == "+" else "+"),
    "Plug": _reworded("$", lambda _: "+250"),
    "Short sum": _reworded(_SUM, _shortened),
}


class Trial(NamedTuple):
    kind: str
    place: Place
    is_found: bool


def runs(model: Model) -> Iterator[list[Place]]:
    """Stretches of a row over which a formula that gives a number was copied."""
    run: list[Place] = []
    for place, content in model.cells():
        if not (run and place == (*run[-1][:2], run[-1][2] + 1) and _is_copy(model, place)):
            if len(run) >= _SHORTEST_RUN:
                yield run
            run = []
        if type(content.value) in (int, float) and _REFERENCE.search(content.formula or ""):
            run.append(place)
    if len(run) >= _SHORTEST_RUN:
        yield run


def _is_copy(model: Model, place: Place) -> bool:
    if before := model.formula((*place[:2], place[2] - 1)):
        with suppress(TranslatorError):
            return bool(Translator(before, "A1").translate_formula("B1") == model.formula(place))
    return False


def trials(path: Path, seed: int = 1) -> Iterator[Trial]:
    """Each run is as likely as another, and so is each of its cells, the first and last too."""
    book = load_book(path.read_bytes(), path.name)
    model, chance = Model(book, recalculate(book, limits.EFFORT_FOR_A_MODEL)), random.Random(seed)
    faulty = {place for fault in slips(model) for place in fault.places}
    sound = [run for run in runs(model) if faulty.isdisjoint(run)]
    for _ in range(_COPIES):
        copy, planted = book.copy(), {}
        unused = iter(chance.sample(sound, len(sound)))
        for kind, plant in KINDS.items():
            for sheet, row, column in map(chance.choice, unused):
                cells = copy.sheets[sheet].rows[row]
                if (content := plant(cells[column])) != cells[column]:
                    cells[column], planted[kind] = content, (sheet, row, column)
                    break
        faults = slips(Model(copy, Graph(copy, limits.EFFORT_FOR_A_MODEL)))
        found = {fault.places[0] for fault in faults if fault.severity is not Severity.NOTE}
        yield from (Trial(kind, place, place in found) for kind, place in planted.items())


def _row(path: Path) -> list[str]:
    check, tried = ifcosts.check_model(path), list(trials(path))
    warnings = sum(finding.severity is not Severity.NOTE for finding in check.findings)
    planted = Counter(trial.kind for trial in tried)
    found = Counter(trial.kind for trial in tried if trial.is_found)
    shares = [f"{found[kind]}/{planted[kind]}" for kind in KINDS]
    total = f"{found.total()}/{planted.total()}"
    return [path.name, f"{check.formulas:,}", str(warnings), *shares, total]


if __name__ == "__main__":
    headers = ["Model", "Formulas", "Warnings, untouched", *KINDS, "All"]
    print_table("Planted faults found at their cell", headers, map(_row, map(Path, sys.argv[1:])))
