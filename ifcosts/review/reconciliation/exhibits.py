"""The reconciliation and the returns at a glance, and what must be said of the returns."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ifcosts.methods.rate_of_return import internal_rates, irr_findings
from ifcosts.methods.summary_sheet import lines
from ifcosts.model.units import MONEY, NUMBER, RATE, YEARS
from ifcosts.review.calculation import Calculation
from ifcosts.review.reconciliation.comparison import Comparison, cell_at, is_capex_late
from ifcosts.review.reconciliation.names import TITLE, TOLERANCE, named
from ifcosts.review.reconciliation.returns import CASES
from ifcosts.schema import Column, Exhibit, Finding

_COMPARED = {
    "capex": "CAPEX",
    "units": "Volume",
    "revenues": "Revenues",
    "benefits": "Operational benefits",
    "opex": "Operating costs",
    "grant": "Grant",
    "gearing": "Gearing",
}
_EITHER_CASE = {"with_grant": "with or without the grant"}
_FLOW_LINES = (lines.FREE_CASH_FLOW, lines.PRE_TAX_CASH_FLOW, lines.EBITDA, lines.CAPEX)


def overview(calculation: Calculation) -> Iterator[Exhibit]:
    found = {label: Comparison.of(calculation, key) for key, label in _COMPARED.items()}
    compared = {label: each for label, each in found.items() if each}
    if not compared:
        return
    yield Exhibit(
        "reconciliation",
        "Summary sheet against the inputs",
        "Summary",
        f"Totals over the summary's years, at a tolerance of "
        f"{calculation.values[TOLERANCE] * 100:.4g}%. The {TITLE} sheet has each year, live.",
        (Column("Line"), Column("Summary sheet"), Column("Inputs"), Column("Result")),
        tuple(
            (
                _with_unit(label, each),
                float(each.theirs.sum()),
                float(each.ours.sum()),
                _verdict(each),
            )
            for label, each in compared.items()
        ),
        row_units=tuple(each.given.unit for each in compared.values()),
        sums_up=TITLE,
    )


def _with_unit(label: str, comparison: Comparison) -> str:
    unit = comparison.given.unit
    return (
        label if unit is RATE else f"{label} ({unit.spell(comparison.calculation.model.symbols)})"
    )


def _verdict(comparison: Comparison) -> str:
    if not comparison.differs:
        is_late = comparison.key == "capex" and is_capex_late(comparison.calculation)
        return "Spent later" if is_late else "Agrees"
    count = int(comparison.flags.sum())
    by_year = comparison.given.axis is not None
    return f"{count} year{'s differ' if count > 1 else ' differs'}" if by_year else "Differs"


def years_that_differ(calculation: Calculation) -> Iterator[Exhibit]:
    """A table for each comparison, with the inputs or within the sheet, that fails in some year."""
    for each in Comparison.every(calculation):
        given = each.given
        if given.axis is None or not each.differs:
            continue
        labels = (given.label, each.expected.label, "Difference")
        amounts = (each.theirs, each.ours, each.gaps)
        yield Exhibit(
            named(each.key),
            f"{given.label}: the years that differ",
            TITLE,
            "",
            (Column("Year"), *(Column(label, given.unit) for label in labels)),
            tuple(
                (str(given.axis.headers[year]), *(float(row[year]) for row in amounts))
                for year in np.flatnonzero(each.flags)
            ),
        )


def returns(calculation: Calculation) -> Iterator[Exhibit | Finding]:
    model, values = calculation.model, calculation.values
    rows: list[tuple[float | str | None, ...]] = []
    units, notes = [], []
    if named("flow_with_grant") in model:
        rates = [
            values[name] if (name := named("irr", case)) in model else "none" for case in CASES
        ]
        paybacks = [
            values.array(named("turn", case)).max() if values[named("pays_back", case)] else "never"
            for case in CASES
        ]
        rows += [
            (
                f"NPV at the WACC ({model.symbols['money']})",
                *(values[named("npv", c)] for c in CASES),
            ),
            ("IRR", *rates),
            ("Payback (years from financial close)", *paybacks),
        ]
        units += [MONEY, RATE, YEARS]
        notes.append("CAPEX is discounted here, unlike in the relevant cost.")
        if named("assumed_grant") in model:
            notes.append(f"{model[named('assumed_grant')].label}.")
        yield from _rate_findings(calculation)
    if named("cover") in model:
        covers = (model[named(name)] for name in ("lowest_cover", "average_cover"))
        rows += [(cover.label, None, values[cover.name]) for cover in covers]
        units += [NUMBER, NUMBER]
    if rows:
        yield Exhibit(
            "returns",
            "Returns on the summary sheet's figures",
            "Summary",
            " ".join(notes),
            (Column("Measure"), Column("Without the grant"), Column("With the grant")),
            tuple(rows),
            row_units=tuple(units),
            sums_up=TITLE,
        )


def _rate_findings(calculation: Calculation) -> Iterator[Finding]:
    values, cell = calculation.values, cell_at(calculation, 0, *_FLOW_LINES)
    has_root = any(internal_rates(values.array(named("flow", case))) for case in CASES)
    for case, words in (CASES if has_root else _EITHER_CASE).items():
        irr = named("irr", case), f"IRR {words}", calculation.model[named("flow", case)]
        # The returns are for information: no clause asks for them.
        yield from (replace(each, source=None) for each in irr_findings(values, *irr, cell=cell))
