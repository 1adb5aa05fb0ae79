"""Typed numbers and odd formulas in a run, each with the formula that belongs there."""

from collections.abc import Iterator
from dataclasses import replace

from ifcosts.reading.files.formulas.graph import Place
from ifcosts.review.model_check.breaks import Break, breaks, is_typed
from ifcosts.review.model_check.model import CALL, Fault, Model, quoted
from ifcosts.schema import Severity

_LEAD = 20  # characters


def broken_runs(model: Model) -> Iterator[Fault]:
    for sheet, (rows, columns) in enumerate(model.strips):
        seen: set[Place] = set()
        causes: list[list[Break]] = []
        found = (*breaks(rows, columns), *breaks(columns, rows))
        for each in sorted(found, key=lambda each: each.is_doubtful):
            if seen.isdisjoint(places := _repair(sheet, each)):
                seen.update(places)
                if cause := next((c for c in reversed(causes) if _is_one_act(c[-1], each)), None):
                    cause.append(each)
                else:
                    causes.append([each])
        yield from (_fault(model, sheet, cause) for cause in causes)


def _is_one_act(one: Break, other: Break) -> bool:
    """A block pasted, or a slip dragged, over neighbouring strips."""
    return (
        (one.strip.is_row, one.strip.number + 1) == (other.strip.is_row, other.strip.number)
        and (one.positions, one.is_doubtful) == (other.positions, other.is_doubtful)
        and _held(one) == _held(other)
    )


def _held(found: Break) -> str:
    """What stands there instead: "typed", the wording of a formula, or nothing."""
    strip, position = found.strip, found.positions[0]
    if is_typed(strip, position):
        return "typed"
    return strip.shapes[position].wording if position in strip.shapes else ""


def _repair(sheet: int, found: Break) -> dict[Place, str]:
    return {
        (sheet, *found.strip.row_and_column(position)): str(found.run.shape_at(position))
        for position in found.positions
    }


def _name(model: Model, sheet: int, found: Break) -> str:
    """By its label, where the run lies along a labelled line."""
    ends = (found.run.first, found.positions[0])
    one, other = ((sheet, *found.strip.row_and_column(each)) for each in ends)
    line = model.line_at(one)
    if line and line.label and (line is model.line_at(other) or not model.content(other)):
        return f"“{quoted(line.label)}”"
    return f"the {found.strip.noun}"


def _contrasted(held: str, due: str) -> tuple[str, str]:
    """Formulas too long to quote are quoted from just before they differ."""
    start = next((n for n in range(len(held)) if held[n] != due[n : n + 1]), len(held)) - _LEAD
    if start > 0 and (quoted(held), quoted(due)) != (held, due):
        held, due = f"…{held[start:]}", f"…{due[start:]}"
    return quoted(held), quoted(due)


def _fault(model: Model, sheet: int, cause: list[Break]) -> Fault:
    first = cause[0]
    repair = {place: text for each in cause for place, text in _repair(sheet, each).items()}
    place = next(iter(repair))
    name, due = _name(model, sheet, first), quoted(repair[place])
    content = model.content(place)
    if content is None:
        fault = Fault("model-inconsistent", f"The cell is empty, where {name} has {due}.")
    elif _held(first) == "typed":
        typed = quoted(content.formula or content.value)
        message = f"{typed} is typed in, where {name} calculates {due}."
        fault = Fault("model-hardcoded", message, source=CALL)
    else:
        held, due = _contrasted(content.formula or "", repair[place])
        message = f"{held} breaks the pattern of {name}, which gives {due}."
        fault = Fault("model-inconsistent", message)
    extent = f" This concerns {model.listed(repair)}." if len(repair) > 1 else ""
    doubt = " At the start or the end of a run that may be meant." * first.is_doubtful
    return replace(
        fault,
        message=fault.message + extent + doubt,
        places=tuple(repair),
        severity=Severity.NOTE if first.is_doubtful else Severity.WARNING,
        repair=repair,
    )
