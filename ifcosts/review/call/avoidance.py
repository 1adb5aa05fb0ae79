"""The emissions avoided: against the call's minimum, and against the production that is costed."""

import math
import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ifcosts.methods.annex_b.fields import award, output
from ifcosts.methods.annex_b.topic import topic_of
from ifcosts.model.units import CO2, CO2_PRICE, OUTPUT
from ifcosts.review.checks.case import Case
from ifcosts.schema import Column, Entry, Exhibit, Finding, Severity

VOLUME_SOURCE = "Methodology for GHG Emission Avoidance Calculation, V5.1, 1.4.2"
_TOLERANCE = 0.01  # as for the summary sheet

_Row = NDArray[np.float64]


def check(case: Case) -> Iterator[Finding | Exhibit]:
    yield from _relative(case)
    yield from _version(case)
    if quantities := case.entry(award.GHG_VOLUME):
        yield from _volumes(case, quantities)


def _relative(case: Case) -> Iterator[Finding]:
    field = award.RELATIVE_AVOIDANCE
    if field.name not in case.model:
        return
    topic, relative = topic_of(case.model), case.values[field.name]
    if round(relative, 9) < topic.least_relative_avoidance:
        shown = math.floor(relative * 1e4 + 1e-6) / 1e4  # so that it never reads as the minimum
        message = (
            f"The relative GHG avoidance of {shown:.2%} is below the "
            f"{topic.least_relative_avoidance:.0%} that the topic “{topic.name}” needs, so the "
            "proposal is rejected. Check the emissions in the GHG calculator."
        )
        entry, source = case.entry(field), case.rules.clauses.ghg
        yield case.finding("ghg-relative-low", Severity.ERROR, message, entry, source)


def _version(case: Case) -> Iterator[Finding]:
    given, current = case.entry(award.CALCULATOR_VERSION), case.rules.ghg_calculator_version
    if given and current and _numbers_in(str(given.value)) < _numbers_in(current):
        message = (
            f"The GHG calculator is version {given.value}, and the call came with {current}. Move "
            "your figures to the latest one."
        )
        yield case.finding("ghg-version", Severity.WARNING, message, given, None)


def _numbers_in(version: str) -> list[int]:
    return [*map(int, re.findall(r"\d+", version)), 0][:2]


def _volumes(case: Case, quantities: Entry) -> Iterator[Finding | Exhibit]:
    if "units" not in case.model:
        message = (
            "The GHG calculator's quantities were not compared, as the relevant cost states no "
            f"production. Add a row “{output.ANNUAL_OUTPUT.label}”."
        )
        yield case.finding(
            "ghg-volume-unchecked", Severity.NOTE, message, quantities, VOLUME_SOURCE
        )
        return
    years = range(1, case.rules.counted_years + 1)
    theirs, ours = _by_year(quantities, years), case.values.array("units")[: len(years)]
    avoided = _by_year(case.entry(award.YEARLY_AVOIDANCE), years)
    yield Exhibit(
        "ghg_by_year",
        "The GHG calculator against the relevant cost",
        "GHG avoidance",
        "The principal product's quantities must be those behind the relevant cost.",
        (
            Column("Operating year"),
            Column("Avoided", CO2),
            Column("Quantity in the calculator", OUTPUT),
            Column("Production in the relevant cost", OUTPUT),
        ),
        tuple(zip(map(str, years), avoided.tolist(), theirs.tolist(), ours.tolist(), strict=True)),
    )
    differing = np.flatnonzero(np.abs(theirs - ours) > _TOLERANCE * np.maximum(theirs, ours))
    if not differing.size:
        return
    first = int(differing[0])
    message = (
        f"The GHG calculator's quantities differ from the production behind the relevant cost in "
        f"{differing.size} of {len(years)} years: {case.amount(theirs[first], OUTPUT)} against "
        f"{case.amount(ours[first], OUTPUT)} in year {first + 1}, and "
        f"{case.amount(theirs.sum(), OUTPUT)} against {case.amount(ours.sum(), OUTPUT)} in all. "
        f"{_at_costed_production(case, avoided, theirs, ours)}Use one production plan in both."
    )
    cell = quantities.cell_of(first + 1) or quantities.cell
    impact = _impact(case, theirs)
    yield Finding("ghg-volume", Severity.WARNING, message, cell, VOLUME_SOURCE, impact)


def _by_year(entry: Entry | None, years: range) -> _Row:
    given = entry.by_year if entry else {}
    return np.array([given.get(year, 0) for year in years], float)


def _impact(case: Case, quantities: _Row) -> float | None:
    """The relevant cost as it stands, less that at the calculator's quantities.

    None where no amount follows the output, as when each is given year by year.
    """
    full = case.values["full_output"]
    if not full:
        return None
    share = np.full(len(case.values.array("output_share")), np.nan)
    share[: len(quantities)] = quantities / full * case.values.array("operating")[: len(quantities)]
    return case.impact({"output_share": share}) or None


def _at_costed_production(case: Case, avoided: _Row, theirs: _Row, ours: _Row) -> str:
    """What the other file's production would do to the tonnes, if each unit avoids the same."""
    if "cost_efficiency" not in case.model or not theirs.any():
        return ""
    usual = np.full(len(theirs), avoided.sum() / theirs.sum())
    tonnes = float(ours @ np.divide(avoided, theirs, out=usual, where=theirs > 0))
    if tonnes <= 0:
        return ""
    efficiency = case.values.with_overrides({award.GHG_AVOIDANCE.name: tonnes})["cost_efficiency"]
    return (
        f"At the relevant cost's production, about {case.amount(tonnes, CO2)} would be avoided, "
        f"and cost efficiency would be {case.amount(efficiency, CO2_PRICE)}, not "
        f"{case.show('cost_efficiency')}. "
    )
