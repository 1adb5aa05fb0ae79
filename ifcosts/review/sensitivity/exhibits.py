"""The analyses as tables, for the workbook and the report."""

from collections.abc import Iterator, Sequence

import numpy as np

from ifcosts.model.round_numbers import round_marks
from ifcosts.model.units import RATE
from ifcosts.review.calculation import Calculation
from ifcosts.review.sensitivity.drivers import STEP, Driver
from ifcosts.review.sensitivity.price import Lever, PriceAnalysis
from ifcosts.review.sensitivity.simulation import PERCENTILES, Simulation
from ifcosts.review.sensitivity.tornado import Swing
from ifcosts.schema import Column, Exhibit, Plot

_SHEET = "Sensitivity"
_MOST_BARS = 24


def tornado_exhibit(calculation: Calculation, swings: Sequence[Swing]) -> Exhibit:
    answer, symbols = calculation.answer, calculation.model.symbols
    base = answer.unit.describe(calculation.values[answer.name], symbols)
    labels = _labels(calculation, [swing.driver for swing in swings])
    return Exhibit(
        "tornado",
        f"{answer.label}: what moves it",
        _SHEET,
        f"The change from {base} with one input at its low or high value, and all others as "
        f"they are. An input with no range of its own moves by {STEP:.0%} of itself, as far as "
        "is possible.",
        (
            Column("Input"),
            Column("Change at low", answer.unit),
            Column("Change at high", answer.unit),
            *map(Column, ("Low", "Base", "High", "Unit", "Range")),
        ),
        tuple(
            (
                label,
                swing.at_low,
                swing.at_high,
                swing.driver.low,
                swing.driver.base,
                swing.driver.high,
                _unit_of(swing.driver, calculation),
                "as given" if swing.driver.is_stated else "assumed",
            )
            for label, swing in zip(labels, swings, strict=True)
        ),
        Plot("tornado", (1, 2)),
        row_units=tuple(swing.driver.unit for swing in swings),
        row_names=tuple(swing.driver.name for swing in swings),
    )


def price_exhibits(calculation: Calculation, price: PriceAnalysis) -> Iterator[Exhibit]:
    lever, symbols = price.lever, calculation.model.symbols
    subject = _in_sentence(lever)
    stand_in = f" This option has no reference price, so we scale the project's {subject}."
    remark = stand_in if lever.is_share else ""
    unit = "% of the base" if lever.is_share else lever.unit.spell(symbols)
    yield Exhibit(
        "break_even",
        f"Break-even {subject}",
        _SHEET,
        f"Where the relevant cost, and with it the grant, falls to 0.{remark}",
        (Column("Input"), Column("Base"), Column("Break-even"), Column("Unit")),
        (
            (
                lever.label,
                lever.base,
                "none" if price.break_even is None else price.break_even,
                unit,
            ),
        ),
        row_units=(lever.unit,),
    )
    money = calculation.answer.unit
    headings = [
        f"{lever.label} at {setting:.0%}"
        if lever.is_share
        else f"At {lever.unit.describe(setting, symbols)}"
        for setting in price.settings
    ]
    yield Exhibit(
        "wacc_grid",
        f"Relevant cost by WACC and {subject}",
        _SHEET,
        f"The project's WACC moves by whole points down the side, and the {subject} across.",
        (Column("WACC", RATE), *(Column(heading, money) for heading in headings)),
        tuple(
            (wacc, *(None if np.isnan(cost) else cost for cost in costs))
            for wacc, costs in zip(price.waccs.tolist(), price.grid.tolist(), strict=True)
        ),
        Plot("lines", tuple(range(1, len(headings) + 1))),
    )


def simulation_exhibits(calculation: Calculation, simulation: Simulation) -> Iterator[Exhibit]:
    answer, outcomes = simulation.figures[0], simulation.outcomes[0]
    inputs = "; ".join(_labels(calculation, simulation.drivers))
    dropped = f" {simulation.dropped:,} more broke a check of the model and are left out."
    yield Exhibit(
        "simulation",
        "Simulation over the ranges given",
        _SHEET,
        f"{len(outcomes):,} scenarios, seed {simulation.seed}.{dropped * bool(simulation.dropped)} "
        "One in ten comes out below P10, and one in ten above P90. These are drawn independently, "
        f"each from a triangle that peaks at its submitted value: {inputs}.",
        (Column("Percentile"), *(Column(each.label, each.unit) for each in simulation.figures)),
        tuple(
            (f"P{percentile}", *figures)
            for percentile, figures in zip(
                PERCENTILES, simulation.percentiles.tolist(), strict=True
            )
        ),
    )
    if np.isclose(outcomes.min(), outcomes.max(), rtol=1e-9, atol=0):
        return
    counts, edges = np.histogram(outcomes, round_marks(outcomes.min(), outcomes.max(), _MOST_BARS))
    yield Exhibit(
        "distribution",
        f"{answer.label}: spread of the scenarios",
        _SHEET,
        "Each band runs from its figure up to the next.",
        (Column("From", answer.unit), Column("Share of scenarios", RATE)),
        tuple(zip(edges[:-1].tolist(), (counts / len(outcomes)).tolist(), strict=True)),
        Plot("columns", (1,)),
    )


def _labels(calculation: Calculation, drivers: Sequence[Driver]) -> Iterator[str]:
    return (calculation.with_side(each.quantity.label, each.name) for each in drivers)


def _unit_of(driver: Driver, calculation: Calculation) -> str:
    is_row = driver.quantity.axis is not None
    return "% of each value" if is_row else driver.unit.spell(calculation.model.symbols)


def _in_sentence(lever: Lever) -> str:
    return lever.label if lever.label.isupper() else lever.label.lower()
