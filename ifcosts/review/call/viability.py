"""Whether the project can pay its way with the grant, on the financial model's own figures."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ifcosts.methods.summary_sheet import lines, summary_years, year_name
from ifcosts.review.checks.case import Case
from ifcosts.review.reconciliation.names import TITLE, named
from ifcosts.schema import Field, Finding, Severity

_FAR_ABOVE = 0.05  # of the IRR over the WACC; no call sets a limit, so this one is ours
_MOST_YEARS_NAMED = 4


def check(case: Case) -> Iterator[Finding]:
    if TITLE in case.model.sheets:
        for test in (_npv, _debt_cover, _operating_cash_flow, _cash, _return):
            yield from test(case)


def _npv(case: Case) -> Iterator[Finding]:
    name = named("npv_with_grant")
    if name in case.model and round(case.values[name]) < 0:
        yield case.finding(
            "npv-negative",
            Severity.WARNING,
            f"Even with the grant, the NPV at the WACC is {case.show(name)}. The shareholders must "
            "confirm that they will fund the construction and any negative operating cash flows.",
            case.entry(lines.FREE_CASH_FLOW, lines.PRE_TAX_CASH_FLOW, lines.EBITDA),
            case.rules.clauses.viability or None,
        )


def _debt_cover(case: Case) -> Iterator[Finding]:
    if named("cover") not in case.model:
        return
    cover, serviced = (case.values.array(named(name)) for name in ("cover", "serviced"))
    short = (cover.round(2) < 1) & (serviced > 0)
    if short.any():
        yield _in_years(
            case,
            "debt-cover-low",
            short,
            f"Debt cover is below 1 in {{}}, and {case.show(named('lowest_cover'))} at its lowest: "
            "operations do not pay for the debt service. Show who does, or borrow less.",
            lines.DEBT_REPAID,
        )


def _operating_cash_flow(case: Case) -> Iterator[Finding]:
    """EBITDA, as tax falls away with a loss and working capital comes back."""
    given = case.submission.gives
    if given(lines.EBITDA):
        flow = _row(case, lines.EBITDA)
    elif given(lines.REVENUES) and given(lines.OPEX):
        flow = _row(case, lines.REVENUES) + _row(case, lines.BENEFITS) - _row(case, lines.OPEX)
    else:
        return
    has_begun = np.cumsum(_row(case, lines.REVENUES) + _row(case, lines.VOLUME)) > 0
    losing = (flow < -case.values[lines.ROUNDING.name]) & (has_begun | ~has_begun.any())
    if losing.any():
        yield _in_years(
            case,
            "operating-cash-flow-negative",
            losing,
            f"Operating cash flow (EBITDA) is negative in {{}}, by "
            f"{case.amount(-flow[losing].sum())} in all. Show who funds it, and why the plant "
            "would keep running.",
            lines.EBITDA if given(lines.EBITDA) else lines.OPEX,
        )


def _cash(case: Case) -> Iterator[Finding]:
    cash = _row(case, lines.CASH)
    overdrawn = cash < -case.values[lines.ROUNDING.name]
    if overdrawn.any():
        yield _in_years(
            case,
            "cash-negative",
            overdrawn,
            f"Cash is negative in {{}}, and {case.amount(cash.min())} at its lowest: the financing "
            "plan has a gap. Add the equity or debt that fills it.",
            lines.CASH,
        )


def _return(case: Case) -> Iterator[Finding]:
    name = named("irr_with_grant")
    if name not in case.model or case.values[named("npv_with_grant")] <= 0:
        return
    if case.values[name] - case.values["wacc"] > _FAR_ABOVE:
        yield case.finding(
            "irr-far-above-wacc",
            Severity.WARNING,
            f"With the grant the IRR is {case.show(name)}, more than {_FAR_ABOVE * 100:g} points "
            f"above the WACC of {case.show('wacc')}. The project may not need all of the grant: "
            "check that the relevant cost rests on the same revenues and costs.",
            case.entry(lines.FREE_CASH_FLOW, lines.PRE_TAX_CASH_FLOW, lines.EBITDA),
            None,
        )


def _row(case: Case, line: Field) -> NDArray[np.float64]:
    if line.name in case.model:
        return case.values.array(line.name)
    return np.zeros(len(summary_years(case.submission)))


def _in_years(
    case: Case, code: str, flags: NDArray[np.bool_], message: str, line: Field
) -> Finding:
    """A warning at the first of the flagged years, which stand for `{}` in the message."""
    years = [
        year for year, is_on in zip(summary_years(case.submission), flags, strict=True) if is_on
    ]
    names = [year_name(year) for year in years]
    span = ", ".join(names)
    if len(years) > _MOST_YEARS_NAMED:
        span = f"{len(years)} years from {names[0]} to {names[-1]}"
    row = case.entry(line)
    cell = (row.cell_of(years[0]) or row.cell) if row else None
    return Finding(code, Severity.WARNING, message.format(span), cell)
