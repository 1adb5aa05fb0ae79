"""Signs that an audit workbook was changed other than through its override cells."""

import math
from collections.abc import Iterator, Mapping

from ifcosts.methods import Method
from ifcosts.parameters.rule_sets import rule_set
from ifcosts.reading.audit_workbook.rows import Row, rows_of
from ifcosts.reading.grid import Sheet
from ifcosts.schema import Cell, Finding, Severity, Submission
from ifcosts.schema.audit_format import (
    AUDIT_SHEET,
    FIGURES_THAT_DIFFER,
    MACHINERY_SHEET,
    SUMMARY_SHEET,
)

_AS_SUBMITTED, _CURRENT = 2, 3  # columns of Summary
_LIVE_VALUE = 3  # a column of Machinery, or in format 1 of Audit
_TOLERANCE = 1e-6  # Excel's IRR is not much more exact
_RETYPED = "A submitted value may have been typed over, and is now taken as the applicant's."
_LOST = (
    "A formula or a default may have been typed over, or a check of the workbook fails. "
    "Only overrides and the applicant's own values are read."
)


def sign_of_editing(
    sheets: Mapping[str, Sheet], method: Method, submission: Submission
) -> Finding | None:
    signs = [*_results_that_differ(sheets.get(SUMMARY_SHEET), method, submission)]
    if not submission.overrides:
        signs += _figures_that_differ(sheets.get(MACHINERY_SHEET, sheets.get(AUDIT_SHEET)))
    if not signs:
        return None
    sign, cell = signs[0]
    if MACHINERY_SHEET not in sheets:
        sign += " Or the earlier release that wrote it gave a result that has since been corrected."
    message = f"{sign} Compare the inputs with the applicant's own workbook."
    return Finding("workbook-edited", Severity.WARNING, message, cell)


def _results_that_differ(
    summary: Sheet | None, method: Method, submission: Submission
) -> Iterator[tuple[str, Cell]]:
    """The workbook cannot tell this itself while an override is in use."""
    model = method.build(submission, rule_set(submission.rules or ""))
    rows: dict[str, Row] = {}
    for row in rows_of(summary):
        rows.setdefault(row.text(1), row)
    names = dict.fromkeys((*method.headline, *method.results))
    results = [model[name] for name in names if name in model and model[name].label in rows]
    for column, values, when, why in (
        (_AS_SUBMITTED, model.as_submitted, " as submitted", _RETYPED),
        (_CURRENT, model.values_so_far(), "", _LOST),
    ):
        for result in results:
            row, ours = rows[result.label], values[result.name]
            theirs = row.value(column)
            if isinstance(theirs, int | float) and _differ(theirs, ours):
                shown, given = (result.unit.describe(n, model.symbols) for n in (theirs, ours))
                sign = f"The workbook shows {result.label}{when} at {shown}, but its inputs give"
                yield f"{sign} {given}. {why}", row.cell(column)


def _differ(theirs: float, ours: float) -> bool:
    is_close = math.isclose(theirs, ours, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE)
    return math.isfinite(ours) and not is_close


def _figures_that_differ(checks: Sheet | None) -> Iterator[tuple[str, Cell]]:
    for row in rows_of(checks):
        if row.text(1) == FIGURES_THAT_DIFFER and row.value(_LIVE_VALUE) not in (0, None):
            sign = (
                "Figures in the workbook differ from those it was written with, so a formula or "
                "a submitted value may have been typed over."
            )
            yield sign, row.cell(_LIVE_VALUE)
