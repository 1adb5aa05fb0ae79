"""Reconciles the Financial Model Summary Sheet with the relevant-cost inputs, and with itself.

`extend` declares the live sheet: `against_inputs`, `within`, `funding`, `returns`. `review` reads
it back and puts it in words: `differences`, `inconsistencies`, `exhibits`.
"""

from collections.abc import Iterator

from ifcosts.methods.project_model import ProjectModel
from ifcosts.methods.summary_sheet import lines, summary_entries
from ifcosts.review.calculation import Calculation
from ifcosts.review.reconciliation import against_inputs, exhibits, funding, within
from ifcosts.review.reconciliation.differences import differences
from ifcosts.review.reconciliation.inconsistencies import inconsistencies, left_open
from ifcosts.review.reconciliation.names import TITLE
from ifcosts.review.reconciliation.returns import declare_debt_cover, declare_returns
from ifcosts.review.reconciliation.sheet import Sheet
from ifcosts.schema import Exhibit, Finding, Severity


def extend(model: ProjectModel) -> None:
    if "relevant_cost" not in model or not summary_entries(model.submission):
        return
    sheet = Sheet(model)
    against_inputs.declare_comparisons(sheet)
    earnings = within.declare_earnings(sheet)
    within.declare_net_income(sheet, earnings)
    flow = within.declare_free_cash_flow(sheet, earnings)
    funding.declare_sources_and_uses(sheet, earnings)
    funding.declare_balance(sheet)
    sheet.conclude()
    if flow is not None:
        declare_returns(sheet, flow)
    declare_debt_cover(sheet, earnings)


def review(calculation: Calculation) -> Iterator[Finding | Exhibit]:
    if not calculation.method.gives_relevant_cost:
        return
    if TITLE not in calculation.model.sheets:
        message = (
            "No Financial Model Summary Sheet was read, so the inputs were not reconciled with the "
            "applicant's financial model. Add it as a sheet, or give it as a file of its own."
        )
        yield Finding("no-summary-sheet", Severity.NOTE, message, source=lines.SOURCE)
        return
    yield from differences(calculation)
    yield from inconsistencies(calculation)
    yield from left_open(calculation)
    yield from exhibits.overview(calculation)
    yield from exhibits.returns(calculation)
    yield from exhibits.years_that_differ(calculation)
