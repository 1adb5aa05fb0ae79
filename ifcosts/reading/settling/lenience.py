"""Units that are not understood as they stand, but that can be made out well enough to ask.

Each proposal is the answer that the user could have given.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ifcosts.reading.answers import Answers
from ifcosts.reading.layout import Line, Page
from ifcosts.reading.values.labels import LONGEST_LABEL, tidy
from ifcosts.reading.values.unit_words import DIMENSIONS, PLAIN
from ifcosts.reading.values.units import Measure, ambiguity_in, parse_unit
from ifcosts.reading.wording import short
from ifcosts.schema import Candidate, Cell, Question, Severity

_MIL = re.compile(r"(?i)\bmilj?\b\.?")
_BRACKETS = re.compile(r"\(([^()]*)\)")
_SCALE = re.compile(r"(?i)\b(?:thousand|million)s?\b")
_LARGEST = 1000  # in thousands, no amount would then reach a million
_LONGEST_UNIT = 5  # words
_SMALL = 2000  # cells


@dataclass(frozen=True)
class Lenience:
    answers: Answers
    question: Question


def leniences(pages: Sequence[Page], answers: Answers, *, is_refused: bool) -> Iterator[Lenience]:
    pages = [page for page in pages if page.cell_count <= _SMALL]
    answered = {name.casefold() for name, _ in (*answers.units, *answers.unit_of)}
    unclear: dict[str, list[Line]] = {}
    for line in (line for page in pages for line in page.lines if line.numbers):
        columns = (column.unit for at, column in line.header.figures.items() if at in line.values)
        for text in {line.unit.text if line.unit else line.column_unit, *columns} - {""}:
            if not _familiar(text) and text.casefold() not in answered:
                unclear.setdefault(text, []).append(line)
    # "mil." is a million in Czech and a thousand in Spanish.
    mils = (t for text in filter(_MIL.search, unclear) for x in unclear[text] for t in x.numbers)
    is_million = all(abs(token.number) < _LARGEST for token in mils)
    for text, lines in sorted(unclear.items()):
        if unit := _made_out(_MIL.sub("million", text) if is_million else text):
            is_cut = len(unit.split()) < len(text.split())
            said = f"“{text}” is read as {unit}{', as if nothing else in it mattered' * is_cut}."
            asked = _question(text, said, lines[0].cell, f"units.{text}={unit}")
            yield Lenience(Answers(units=((text, unit),)), asked)
    for page in pages if is_refused else ():  # or each count on it would become an amount
        if page.name.casefold() not in answered and (found := _for_sheet(page, pages)):
            line, unit = found
            said = f"Amounts with no unit on “{page.name}” are read as {unit}"
            said += f", going by “{short(line.label)}”."
            asked = _question(page.name, said, line.place, f"unit_of.{page.name}={unit}")
            yield Lenience(Answers(unit_of=((page.name, unit),)), asked)


def _question(subject: str, said: str, cell: Cell, setting: str) -> Question:
    right = (Candidate("That is right", (setting,), cell),)
    return Question(
        "unit-assumed", subject, f"{said} Is that right?", cell, right, severity=Severity.ERROR
    )


def _familiar(text: str) -> Measure | None:
    measure = parse_unit(text)
    return measure if measure and measure.is_familiar else None


def _made_out(text: str) -> str:
    """The longest run of its words that is a unit, or else what its brackets say."""
    if ambiguity_in(text):
        return ""
    said = tidy(_BRACKETS.sub(" ", text)).split()
    runs = (
        " ".join(said[start : start + length]).strip(",;:.").removeprefix("in ")
        for length in range(_LONGEST_UNIT, 0, -1)
        for start in range(len(said) - length + 1)
    )
    for run in (*runs, *_BRACKETS.findall(text)):
        measure = None if " of " in f"{run} " and not _SCALE.match(run) else parse_unit(run)
        if measure and measure.top.dimension in DIMENSIONS - {PLAIN}:
            scale = _SCALE.search(text) if measure.currency and measure.top.factor == 1 else None
            return f"{scale[0]} {run}" if scale else run
    return ""


def _for_sheet(page: Page, pages: Sequence[Page]) -> tuple[Line, str] | None:
    """The first note that names a sum of money's unit, on this sheet or else on another."""
    if any(line.title_unit for line in page.lines):
        return None
    notes = (line for each in (page, *pages) for line in each.lines if not line.numbers)
    for line in (line for line in notes if len(line.label) < LONGEST_LABEL):
        for clause in re.split(r"[;,] |\. (?=[A-Z][a-z]* )", line.label):
            unit = (
                ""
                if re.search(r"(?<![\d'’])(?!1?000|20\d\d)\d+", _BRACKETS.sub("", clause))
                else _made_out(clause)
            )
            if (measure := parse_unit(unit)) and measure.currency and not measure.per:
                return line, unit
    return None
