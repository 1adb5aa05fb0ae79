"""NPV, IRR and payback with and without the grant, and debt cover, on the summary's figures."""

from ifcosts.methods.optional_figures import declare_optional
from ifcosts.methods.rate_of_return import declare_irr
from ifcosts.methods.summary_sheet import lines
from ifcosts.model import Expr, Quantity
from ifcosts.model.functions import (
    add_up,
    all_of,
    flag,
    highest,
    lowest,
    maximum,
    previous,
    ratio,
    sum_product,
    total,
    when,
)
from ifcosts.model.units import FACTOR, FLAG, NUMBER, YEARS
from ifcosts.review.reconciliation.names import named
from ifcosts.review.reconciliation.sheet import Sheet
from ifcosts.review.reconciliation.terms import Term, summed
from ifcosts.review.reconciliation.within import Earnings

CASES = {"without_grant": "without the grant", "with_grant": "with the grant"}
SOURCE = "For information"


def declare_returns(sheet: Sheet, flow: Expr) -> None:
    m = sheet.m
    sheet.section("Returns: NPV and payback", SOURCE)
    time = sheet.row(
        "time",
        "Years from financial close to year end",
        maximum(sheet.calendar.year + 1 - sheet.calendar.close, 0),
        YEARS,
    )
    discount = sheet.row("discount", "Discount factor", 1 / (1 + m["wacc"]) ** time, FACTOR)
    without = sheet.row("flow_without_grant", "Project cash flow without the grant", flow)
    granted = sheet.row(
        "flow_with_grant", "Project cash flow with the grant", without + _grant(sheet)
    )
    for (case, words), flows in zip(CASES.items(), (without, granted), strict=True):
        sheet.figure(f"npv_{case}", f"NPV {words}", sum_product(flows, discount))
        _declare_payback(sheet, case, flows, time)
    for case, words in CASES.items():
        declare_irr(m, named("irr", case), f"IRR {words}", m[named("flow", case)])


def _grant(sheet: Sheet) -> Quantity:
    if (grant := sheet.line(lines.GRANT)) is not None:
        return grant
    capex = sheet.line(lines.CAPEX)
    phasing = flag(sheet.calendar.count.equals(1)) if capex is None else ratio(capex, total(capex))
    label = "Requested grant, " + (
        "in the first year" if capex is None else "paid as CAPEX is spent"
    )
    return sheet.row("assumed_grant", label, sheet.m["requested_grant"] * phasing)


def _declare_payback(sheet: Sheet, case: str, flows: Quantity, time: Quantity) -> None:
    words = CASES[case]
    running = sheet.running_total(f"cumulative_{case}", f"Cumulative cash flow {words}", flows)
    turns = all_of(previous(running) < 0, running >= 0)
    point = sheet.row(
        f"turn_{case}",
        f"Time at which it turns positive {words}",
        turns * (time - ratio(running, flows) * (time - previous(time))),
        YEARS,
    )
    sheet.figure(f"pays_back_{case}", f"Pays back {words}", flag(total(flows) >= 0), FLAG)
    name, label = named("payback", case), f"Payback {words}"
    declare_optional(sheet.m, name, label, YEARS, value=highest(point), exists=total(flows) >= 0)


def declare_debt_cover(sheet: Sheet, earnings: Earnings) -> None:
    payments = sheet.given(lines.INTEREST, lines.DEBT_REPAID)
    if not earnings.is_own or not sheet.has(lines.DEBT_REPAID):
        return
    due = add_up(payments) * (1 - sheet.building)
    if not (sheet.values.of(due) > 0).any():
        return
    sheet.section("Debt cover", SOURCE)
    deductions = [Term(sheet.line(line), -1) for line in (lines.TAX, lines.WORKING_CAPITAL)]
    available = sheet.row(
        "cash_for_debt",
        "Cash available for debt service",
        summed([Term(earnings.cash), *deductions]),
    )
    service = sheet.row("debt_service", "Debt service after construction", due)
    serviced = sheet.row("serviced", "Debt is serviced", flag(service > 0), FLAG)
    cover = sheet.row("cover", "Debt cover", ratio(available, service), NUMBER)
    ranked = sheet.row(
        "ranked_cover",
        "Debt cover, or its highest where no debt is serviced",
        when(service > 0, cover, highest(cover)),
        NUMBER,
    )
    sheet.figure("lowest_cover", "Lowest debt cover", lowest(ranked), NUMBER)
    average = ratio(sum_product(available, serviced), total(service))
    sheet.figure("average_cover", "Average debt cover", average, NUMBER)
