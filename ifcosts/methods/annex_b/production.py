"""Output, year by year, and the amounts that follow it."""

from dataclasses import dataclass

from ifcosts.methods.annex_b.fields import output
from ifcosts.methods.annex_b.plants import PROJECT, Plant
from ifcosts.methods.annex_b.timeline import Timeline
from ifcosts.methods.project_model import ProjectModel
from ifcosts.model import Expr, Quantity
from ifcosts.model.functions import highest, ratio
from ifcosts.model.units import OUTPUT, OUTPUT_A_YEAR, PRICE, RATE

HOURS = 8760  # in a year


@dataclass(frozen=True)
class Production:
    timeline: Timeline
    share: Quantity
    full_output: Quantity | None  # Options 2 and 3 can do without any measure of output
    units: Quantity | None

    def amount(self, line: Quantity, *, scale: Expr, index: Expr | None = None) -> Expr:
        """A line's amount in each year.

        A rate per unit is applied to the units, and a single amount to `scale`. A year-by-year
        row is nominal, so it is neither scaled nor indexed.
        """
        by_year = line.axis is not None
        # With no measure of output, a rate per unit is refused unless it is 0.
        if line.unit is PRICE:
            amount = line * 0 if self.units is None else self.units * line
        else:
            amount = line * (self.timeline.operating if by_year else scale)
        return amount if by_year or index is None else amount * index

    def following_output(self, line: Quantity, index: Expr | None = None) -> Expr:
        return self.amount(line, scale=self.share, index=index)


def states_full_output(m: ProjectModel) -> bool:
    """Whether one figure gives a full year's expected output, so that no capacity need stand in."""
    stated = m.submission.entry(output.ANNUAL_OUTPUT)
    return stated is not None and not stated.is_row


def declare_production(m: ProjectModel, timeline: Timeline, nominal: Expr | None) -> Production:
    """`nominal` is a full year's output as the method derives it from capacity, if it can."""
    m.section("Output", source="Annex B 4.1.2.1, step 3")
    stated = m.submission.entry(output.ANNUAL_OUTPUT)
    by_year = m.entered(stated) if stated and stated.is_row else None
    if nominal is None and stated:
        nominal = m.entered(stated) if by_year is None else highest(by_year)
    full_output = None
    if nominal is not None:
        full_output = m.figure("full_output", "Output in a full year", OUTPUT_A_YEAR, value=nominal)

    if by_year is not None and full_output is not None:
        profile = ratio(by_year, full_output)
    else:
        m.given(output.DEGRADATION)
        profile = ramped(m, PROJECT, timeline)
    production = declare_output(m, PROJECT, timeline, profile, full_output)
    capacity = m.submission.entry(output.CAPACITY)
    if production.units is not None and stated and capacity and capacity.unit is OUTPUT_A_YEAR:
        used = ratio(highest(production.units), m.shared(output.CAPACITY))
        m.figure("capacity_used", "Highest output as a share of capacity", RATE, value=used)
    return production


def ramped(m: ProjectModel, plant: Plant, timeline: Timeline) -> Expr:
    """A plant's ramp-up, less the degradation. Output that is given year by year has none."""
    ramp_up = m.given(plant.ramp_up)
    if output.DEGRADATION.name not in m:
        return ramp_up
    return ramp_up * (1 - m[output.DEGRADATION.name]) ** (timeline.year - 1)


def declare_output(
    m: ProjectModel, plant: Plant, timeline: Timeline, profile: Expr, full_output: Quantity | None
) -> Production:
    name, label = plant.name, plant.label
    share = m.row(
        name("output_share"), label("Output share"), RATE, value=timeline.operating * profile
    )
    units = None
    if full_output is not None:
        units = m.row(name("units"), label("Units produced"), OUTPUT, value=full_output * share)
    return Production(timeline, share, full_output, units)
