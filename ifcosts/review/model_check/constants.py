"""Assumptions typed into formulas, where nobody sees them and no sensitivity moves them."""

from collections import defaultdict
from collections.abc import Iterator

from ifcosts.reading.files.formulas.graph import Place
from ifcosts.reading.files.formulas.shapes import COUNTER, numbers_in
from ifcosts.review.model_check.breaks import is_typed
from ifcosts.review.model_check.model import CALL, Fault, Model, in_words, quoted
from ifcosts.review.model_check.runs import Run, Strip
from ifcosts.schema import Severity

# Counts, the calendar, conversions of units, and tolerances.
_FACTS = {
    *range(13), 0.5, 24, 30, 31, 52, 60, 360, 365, 365.25, 366, 3.6, 3600, 8760, 8766, 8784,
    *(float(f"1e{power}") for power in range(-15, 16) if power != -1),
}  # fmt: skip
# A number given to these is a place, a count of digits or a first guess.
_POSITIONAL = {
    "INDEX", "VLOOKUP", "HLOOKUP", "OFFSET", "ROUND", "ROUNDUP", "ROUNDDOWN", "LEFT", "RIGHT",
    "MID", "SUBTOTAL", "AGGREGATE", "IRR", "XIRR", "RATE", "DATE", "CHAR", "LARGE", "SMALL",
}  # fmt: skip
_MOST_QUOTED = 6


def buried_numbers(model: Model, feeding: set[Place], known: set[Place]) -> Iterator[Fault]:
    """A warning for each number behind the relevant cost, and one note for all the others."""
    by_numbers: dict[tuple[str, ...], list[Place]] = defaultdict(list)
    others: dict[Place, tuple[str, ...]] = {}
    for sheet, (rows, columns) in enumerate(model.strips):
        for row in rows:
            for run in row.runs:
                along = (row, run)
                if len(run) == 1:
                    column = columns.by_number[run.first]
                    along = column, column.run_at[row.number]
                places = [(sheet, row.number, at) for at in range(run.first, run.last + 1)]
                if known.issuperset(places) or not (numbers := _assumptions(*along)):
                    continue
                if feeding.isdisjoint(places):
                    others |= dict.fromkeys(places, numbers)
                else:
                    by_numbers[numbers] += places
    for cause in _joined(by_numbers):
        yield _fault(model, *cause, Severity.WARNING)
    if others:
        every = dict.fromkeys(number for numbers in others.values() for number in numbers)
        yield _fault(model, list(others), list(every), Severity.NOTE)


def _assumptions(strip: Strip, run: Run) -> tuple[str, ...]:
    content, shape = strip.cells[run.first], strip.shapes[run.first]
    if is_typed(strip, run.first) or (isinstance(content.value, str) and content.value):
        return ()
    slots = zip(shape.kinds, shape.slots, run.pattern.step, strict=True)
    counting = {str(slot) for kind, slot, step in slots if kind == COUNTER and step}
    found = (
        number
        for number, function in numbers_in(content.formula or "")
        if function not in _POSITIONAL and number not in counting and not _is_fact(number)
    )
    return tuple(dict.fromkeys(found))


def _is_fact(number: str) -> bool:
    return number in ("0%", "100%") if number.endswith("%") else float(number) in _FACTS


def _joined(
    by_numbers: dict[tuple[str, ...], list[Place]],
) -> Iterator[tuple[list[Place], list[str]]]:
    """Those that share a number or a row are one cause."""
    causes: list[tuple[set[object], list[Place], list[str]]] = []
    for numbers, places in by_numbers.items():
        marks: set[object] = {*numbers, *(place[:2] for place in places)}
        cause = next((each for each in causes if not each[0].isdisjoint(marks)), None)
        if cause is None:
            causes.append(cause := (set(), [], []))
        cause[0].update(marks)
        cause[1].extend(places)
        cause[2].extend(number for number in numbers if number not in cause[2])
    return ((places, numbers) for _, places, numbers in causes)


def _fault(model: Model, places: list[Place], numbers: list[str], severity: Severity) -> Fault:
    named = numbers[:_MOST_QUOTED]
    if more := len(numbers) - len(named):
        named.append(f"{more} more")
    message = (
        f"{in_words(named)} {'are' if len(numbers) > 1 else 'is'} typed into the "
        f"formula{'s' * (len(places) > 1)} of {model.listed(places)}, as in "
        f"{quoted(model.formula(places[0]))}. An assumption belongs in a cell of its own."
    )
    return Fault("model-buried-number", message, tuple(places), severity, source=CALL)
