"""A finding for each way in which the summary does not add up, and for what it leaves open."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ifcosts.methods.summary_sheet import lines, summary_years, year_name
from ifcosts.review.calculation import Calculation
from ifcosts.review.reconciliation.comparison import Comparison, cell_at, years_where
from ifcosts.review.reconciliation.names import named
from ifcosts.schema import Field, Finding, Severity

_HIGHEST_TAX = 0.4  # of EBITDA
_TAXED_YEARS = 3
_MAIN_LINES = ("capex", "revenues", "opex")


@dataclass(frozen=True)
class Identity:
    key: str
    code: str
    line: Field
    hint: str = ""


IDENTITIES = (
    Identity("ebitda", "summary-ebitda", lines.EBITDA),
    Identity(
        "net_income",
        "summary-net-income",
        lines.NET_INCOME,
        "If a grant is released to profit, show it on a line “Non-operating income”.",
    ),
    Identity("cash_flow", "summary-cash-flow", lines.FREE_CASH_FLOW),
    Identity("pre_tax_cash_flow", "summary-cash-flow", lines.PRE_TAX_CASH_FLOW),
    Identity("balance", "summary-balance", lines.ASSETS),
    Identity("balance_total", "summary-balance", lines.ASSETS),
    Identity("sources", "summary-sources-uses", lines.SOURCES),
    Identity(
        "cash",
        "summary-sources-uses",
        lines.CASH,
        "If a payment such as dividends has no line, add one.",
    ),
)
# What each comparison with the inputs needs.
_NEEDS = {
    "capex": "CAPEX",
    "units": "volume",
    "revenues": "revenues",
    "benefits": "operational benefits",
    "opex": "operating costs",
    "grant": "the grant",
    "gearing": "gearing",
    "timing": "timing",
}


def inconsistencies(calculation: Calculation) -> Iterator[Finding]:
    told = set()
    for identity in IDENTITIES:
        comparison = Comparison.of(calculation, identity.key)
        if comparison and comparison.differs and (identity.code, identity.line.name) not in told:
            told.add((identity.code, identity.line.name))
            yield _broken(comparison, identity)
    funding = Comparison.of(calculation, "funding")
    if funding and funding.differs:
        message = (
            f"Sources do not meet uses: equity, debt and grants come to "
            f"{funding.show(funding.theirs[0])}, and CAPEX to {funding.show(funding.ours[0])}."
        )
        spent = calculation.values.array(lines.CAPEX.name)
        cell = cell_at(calculation, int(np.argmax(spent)), lines.EQUITY)
        yield Finding("summary-sources-uses", Severity.WARNING, message, cell, lines.SOURCE)


def _broken(comparison: Comparison, identity: Identity) -> Finding:
    calculation, worst = comparison.calculation, comparison.worst
    may_be_tax = identity.line is lines.FREE_CASH_FLOW and _looks_like_tax(comparison)
    sentences = [
        f"On the summary sheet, “{comparison.given.label}” is not “{comparison.expected.label}” in "
        f"{years_where(calculation, comparison.flags)}.",
        f"The worst is {year_name(summary_years(calculation.submission)[worst])}, with "
        f"{comparison.contrast()}.",
        "The gap may be tax, which has no line: add one." if may_be_tax else identity.hint,
    ]
    return Finding(
        identity.code,
        Severity.NOTE if may_be_tax else Severity.WARNING,
        " ".join(filter(None, sentences)),
        cell_at(calculation, worst, identity.line),
        lines.SOURCE,
    )


def _looks_like_tax(comparison: Comparison) -> bool:
    calculation = comparison.calculation
    if calculation.submission.gives(lines.TAX):
        return False
    years = np.flatnonzero(comparison.flags)
    missing = -comparison.gaps[years]
    ceiling = _HIGHEST_TAX * calculation.values.array(named("operating_cash"))[years]
    return len(years) >= _TAXED_YEARS and bool(np.all((missing > 0) & (missing <= ceiling)))


def left_open(calculation: Calculation) -> Iterator[Finding]:
    """How far the reconciliation goes, where that is not all the way."""
    model, values = calculation.model, calculation.values
    years = summary_years(calculation.submission)
    needs = _NEEDS | ({"balance": "the balance sheet"} if lines.ASSETS.name in model else {})
    done = {key for key in needs if named(key, "given") in model}
    if named("balance_total_given") in model:
        done.add("balance")
    if "units" not in model and not calculation.submission.gives(lines.VOLUME):
        done.add("units")  # Options 2 and 3 need no measure of output
    if calculation.submission.basis != "inputs":
        done |= _NEEDS.keys() - {"grant", "gearing"}
    sentences = []
    if skipped := [words for key, words in needs.items() if key not in done]:
        sentences.append(
            f"The summary sheet or the inputs lack the lines to reconcile {', '.join(skipped)}."
        )
    last = int(np.ceil(values[named("start")] + values["lifetime"])) - 1
    if years[-1] < last:
        sentences.append(
            f"The summary sheet ends in {year_name(years[-1])} and the project in "
            f"{year_name(last)}, so the later years are in no comparison and no return."
        )
    if sentences:
        yield Finding("summary-partial", Severity.NOTE, " ".join(sentences), source=lines.SOURCE)
    if calculation.submission.basis == "inputs":
        yield from _too_thin(calculation, done)


def _too_thin(calculation: Calculation, compared: set[str]) -> Iterator[Finding]:
    """Agreement proves nothing unless it covers the main lines, in the years that count."""
    values = calculation.values
    wanted = min(values["lifetime"], values["counted_years"])
    covered = values.array(named("operating")).sum()
    absent = " or ".join(_NEEDS[key] for key in _MAIN_LINES if key not in compared)
    lacks = [f"no line for {absent}"] if absent else []
    if covered <= wanted - 1:
        lacks.append(f"only {covered:.2g} of the first {wanted:g} operating years")
    if lacks:
        message = (
            f"The summary sheet is too thin to bear out the inputs: it has {' and '.join(lacks)}. "
            "Complete it from the financial model."
        )
        yield Finding("summary-thin", Severity.NOTE, message, source=lines.SOURCE)
