"""What a reader of the results should be told about inputs that could still be calculated."""

import math
from collections.abc import Iterator

from ifcosts.methods.project_model import ProjectModel
from ifcosts.methods.wind_lcoe import fields
from ifcosts.methods.wind_lcoe.timeline import by_calendar_year
from ifcosts.model import Evaluation
from ifcosts.model.units import MONEY
from ifcosts.schema import Field, Finding, Range, Severity

_HOURS_A_YEAR = 8760
_ROUNDING = 0.005
_NEGLIGIBLE = 1e-5  # of all costs: EURm typed as EUR is less, and a survey's bill is more
_LONGEST_LEAD = 15  # years from a decision or a price list to first power
# Wide enough for any wind farm, and narrow enough to catch GWh typed as MWh.
_CAPACITY_FACTOR = Range(0.05, 0.75)
_LCOE = {"EUR": Range(5, 1000), "GBP": Range(5, 1000), "DKK": Range(40, 7500)}


def remarks(m: ProjectModel) -> Iterator[Finding]:
    values = m.as_submitted
    yield from _results_left_out(m)
    yield from _unit_slips(m, values)
    yield from _negligible_costs(m)
    yield from _earnings_of_one_year(m)
    yield from _distant_years(m)
    yield from _stated_capacity(m, values)
    yield from _mismatched_years(m)
    yield from _years_with_no_effect(m)


def _years_with_no_effect(m: ProjectModel) -> Iterator[Finding]:
    fid, output = map(m.submission.entry, (fields.FID_YEAR, fields.OUTPUT_PRICE_YEAR))
    if fid and output:
        message = (
            f"Results are in prices of {output.number:g} and discounted to that year, as asked. "
            f"The {fid.label} of {fid.number:g} has no effect on them."
        )
        yield Finding("unused-input", Severity.NOTE, message, fid.cell, fid.field.source)
    basis, year = m.submission.text(fields.PRICE_BASIS), m.submission.entry(fields.INPUT_PRICE_YEAR)
    if year and basis == fields.NOMINAL:
        message = (
            f"{year.label} is given, but the amounts are said to be nominal, so it has no effect. "
            f"If they are in prices of {year.number:g}, choose “{fields.REAL}”."
        )
        yield Finding("unused-input", Severity.WARNING, message, year.cell, year.field.source)


def _results_left_out(m: ProjectModel) -> Iterator[Finding]:
    if "ebitda" not in m:
        message = (
            "No earnings are given, so there is no premium, tax, NPV or IRR, and the only LCOE is "
            "the developer's before tax. For the others, give EBITDA year by year or as a share "
            "of investment."
        )
        yield Finding("result-left-out", Severity.NOTE, message, source=fields.EARNINGS.source)
    if fields.PARK_CAPACITY.name not in m:
        message = (
            "There is no investment per MW. For that, give the number of turbines and their "
            "capacity, or the park capacity."
        )
        yield Finding("result-left-out", Severity.NOTE, message, source=fields.TURBINES.source)


def _unit_slips(m: ProjectModel, values: Evaluation) -> Iterator[Finding]:
    energy = m.submission.lines(fields.PRODUCTION)[0]
    if fields.PARK_CAPACITY.name in m:
        capacity = values[fields.PARK_CAPACITY.name]
        factor = max(energy.by_year.values()) / (capacity * _HOURS_A_YEAR)
        if factor not in _CAPACITY_FACTOR:
            message = (
                f"In its best year, {energy.label} is {factor:,.2%} of what {capacity:,g} MW give "
                "at full power. Check the units of both."
            )
            yield Finding("unit-slip", Severity.WARNING, message, energy.cell)
    lcoe = m["lcoe_developer_pre_tax"]
    if values[lcoe.name] not in _LCOE.get(m.submission.currency, Range()):
        message = (
            f"The developer's LCOE comes to {lcoe.unit.describe(values[lcoe.name], m.symbols)}, "
            "far from that of any wind farm. Check the units of the costs and the energy."
        )
        yield Finding("unit-slip", Severity.WARNING, message)


def _negligible_costs(m: ProjectModel) -> Iterator[Finding]:
    """One row in the wrong unit leaves an LCOE that still looks right."""
    lines = [line for field in fields.COSTS for line in m.submission.lines(field)]
    totals = [sum(line.by_year.values()) for line in lines]
    for line, amount in zip(lines, totals, strict=True):
        if 0 < amount < _NEGLIGIBLE * sum(totals):
            message = (
                f"{line.title} comes to {MONEY.describe(amount, m.symbols)} over all years, of "
                f"costs of {MONEY.describe(sum(totals), m.symbols)}. Check its unit."
            )
            yield Finding("unit-slip", Severity.WARNING, message, line.cell)


def _earnings_of_one_year(m: ProjectModel) -> Iterator[Finding]:
    share = m.submission.entry(fields.EARNINGS_SHARE)
    if share and share.number < 1:
        message = (
            f"{share.label} is {share.number:.0%}, so the farm never earns its investment back. "
            "If that is one year's EBITDA, multiply it by the operating years."
        )
        yield Finding("unit-slip", Severity.WARNING, message, share.cell, share.field.source)


def _distant_years(m: ProjectModel) -> Iterator[Finding]:
    """A mistyped year moves every result by the inflation in between."""
    first_power = min(_years_with(m, fields.PRODUCTION))
    for field in (fields.FID_YEAR, fields.INPUT_PRICE_YEAR):
        entry = m.submission.entry(field)
        if entry and not 0 <= first_power - entry.number <= _LONGEST_LEAD:
            message = (
                f"{entry.label} is {entry.number:g}, but the first year with energy is "
                f"{first_power}. Check it, and the years of the columns."
            )
            yield Finding("years-differ", Severity.WARNING, message, entry.cell, field.source)


def _stated_capacity(m: ProjectModel, values: Evaluation) -> Iterator[Finding]:
    stated = m.submission.entry(fields.PARK_CAPACITY)
    if stated and not math.isclose(stated.number, values[stated.name], rel_tol=_ROUNDING):
        message = (
            f"{stated.label} is given as {stated.number:,g} MW, but the turbines give "
            f"{values[stated.name]:,g} MW, which is used. Correct one of them."
        )
        yield Finding("claimed-result-differs", Severity.WARNING, message, stated.cell)


def _mismatched_years(m: ProjectModel) -> Iterator[Finding]:
    """A row that stops short is most often one that was not filled to the end."""
    producing = _years_with(m, fields.PRODUCTION)
    for field in (fields.OPEX, fields.EARNINGS):
        entry = m.submission.entry(field)
        if entry and (years := producing - _years_with(m, field)):
            message = f"{_listing(years)} energy but no {field.label}. Check that this is meant."
            yield Finding("years-differ", Severity.WARNING, message, entry.cell, field.source)
    if years := _years_with(m, fields.OPEX) - producing:
        message = (
            f"{_listing(years)} OPEX but no energy. Any year with OPEX counts as an operating "
            "year for depreciation, and for earnings given as a share of investment."
        )
        cell = m.submission.lines(fields.PRODUCTION)[0].cell
        yield Finding("years-differ", Severity.WARNING, message, cell, "Megavind 3.2.5, box 2")


def _years_with(m: ProjectModel, field: Field) -> set[int]:
    assert m.first_calendar_year is not None
    rows = (by_calendar_year(row, m.first_calendar_year) for row in m.submission.lines(field))
    return {year for row in rows for year, amount in row.items() if amount}


def _listing(years: set[int]) -> str:
    return (
        f"{min(years)} has" if len(years) == 1 else f"{min(years)} and {len(years) - 1} more have"
    )
