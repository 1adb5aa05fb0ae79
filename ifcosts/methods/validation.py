"""Problems that follow from a form alone: inputs left out, and impossible values."""

import math
from collections.abc import Iterator

from ifcosts.model import Style
from ifcosts.schema import Cell, Field, Form, Problem, Submission


def missing(field: Field, *alternatives: Field, because: str = "") -> Problem:
    """The problem that `field` is left out, where any of the `alternatives` would also do."""
    others = "".join(f", or “{other.label}”" for other in alternatives)
    return Problem(
        f"{field.label} is missing{f': {because}' if because else ''}.",
        f"Add a row labelled “{field.label}”{others}.",
        missing=tuple(each.name for each in (field, *alternatives)),
    )


def require(submission: Submission, *any_of: Field, because: str = "") -> Iterator[Problem]:
    if not any(submission.gives(field) for field in any_of):
        yield missing(*any_of, because=because)


def form_problems(form: Form, submission: Submission) -> Iterator[Problem]:
    for field in form.fields.values():
        if field.required:
            yield from require(submission, field)
    for entry in submission.entries:
        if not entry.field.is_number:
            continue
        values = entry.by_year if entry.is_row else {entry.start: entry.number}
        # A year without output is possible where a project without any is not.
        seen = {0.0} if entry.is_row else set()
        for year, value in values.items():
            if value not in seen and not _is_possible(entry.field, value):
                yield _impossible(
                    entry.field, entry.title, value, entry.cell_of(year) or entry.cell
                )
                break
            seen.add(value)


def impossible(field: Field, label: str, value: float, cell: Cell | None = None) -> Problem | None:
    return None if _is_possible(field, value) else _impossible(field, label, value, cell)


def _is_possible(field: Field, value: float) -> bool:
    if not (math.isfinite(value) and value in field.limits):
        return False
    return value == round(value) or field.unit.style is not Style.WHOLE


def _impossible(field: Field, label: str, value: float, cell: Cell | None) -> Problem:
    kind = "a whole number, " if field.unit.style is Style.WHOLE else ""
    return Problem(
        f"{label} is {field.unit.exactly(value)}, which is not possible.",
        f"It must be {kind}{field.limits.describe(field.unit)}.",
        cell,
    )
