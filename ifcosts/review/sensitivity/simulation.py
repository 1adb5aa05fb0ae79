"""All the ranges that the applicant gave, drawn at once."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifcosts.model import Quantity, Style
from ifcosts.review.calculation import Calculation
from ifcosts.review.sensitivity.drivers import Driver
from ifcosts.review.sensitivity.scenarios import Numbers, Scenarios

PERCENTILES = (10, 50, 90)
_CELLS_AT_ONCE = 2_000_000  # scenarios × rows × years in one pass: 16 MB


@dataclass(frozen=True)
class Simulation:
    seed: int
    drivers: tuple[Driver, ...]
    figures: tuple[Quantity, ...]
    draws: Numbers  # a row for each driver, a column for each scenario
    outcomes: Numbers  # a row for each figure
    dropped: int  # scenarios in which the draws together broke the model

    @cached_property
    def percentiles(self) -> Numbers:
        """A row for each of PERCENTILES, a column for each figure."""
        return np.percentile(self.outcomes, PERCENTILES, axis=1)


def simulate(
    calculation: Calculation, drivers: Sequence[Driver], scenarios: int, seed: int
) -> Simulation | None:
    """None where no input has a range of the applicant's."""
    uncertain = tuple(each for each in drivers if each.is_stated and each.low < each.high)
    if not uncertain:
        return None
    figures = tuple(calculation.headline)
    draws = np.array([_draw(driver, scenarios, seed) for driver in uncertain])
    cells = sum(len(figure.axis) if figure.axis else 1 for figure in calculation.model.figures)
    at_once = max(_CELLS_AT_ONCE // cells, 1)
    outcomes = np.empty((len(figures), scenarios))
    for start in range(0, scenarios, at_once):
        part = draws[:, start : start + at_once]
        overrides: dict[str, Numbers] = {}
        for driver, settings in zip(uncertain, part, strict=True):
            overrides |= driver.overrides(calculation, settings)
        results = Scenarios(calculation, overrides, part.shape[1]).results(figures)
        outcomes[:, start : start + at_once] = results
    sound = ~np.isnan(outcomes[0])
    if not sound.any():
        return None
    dropped = scenarios - int(sound.sum())
    return Simulation(seed, uncertain, figures, draws[:, sound], outcomes[:, sound], dropped)


def _draw(driver: Driver, count: int, seed: int) -> Numbers:
    """A triangular distribution that peaks at the submitted value, by Latin hypercube."""
    # A stream for each name, so that adding or moving one range leaves the others' draws alone.
    generator = np.random.default_rng([seed, zlib.crc32(driver.name.encode())])
    chance = (generator.permutation(count) + generator.random(count)) / count
    width = driver.high - driver.low
    peak = (driver.base - driver.low) / width
    values = np.where(
        chance < peak,
        driver.low + width * np.sqrt(chance * peak),
        driver.high - width * np.sqrt((1 - chance) * (1 - peak)),
    )
    return values.round() if driver.unit.style is Style.WHOLE else values
