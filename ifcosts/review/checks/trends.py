"""The yearly growth that a row implies, so that typing it out escapes no check of indexation."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ifcosts.methods.annex_b.fields import costs, output
from ifcosts.methods.annex_b.plants import plant_of
from ifcosts.model.units import PRICE
from ifcosts.review.checks.case import Case
from ifcosts.schema import Entry

Row = NDArray[np.float64]

LEEWAY = 0.001  # of a rate that is estimated, not stated
_FEWEST_YEARS = 3
_ON_TREND = 0.02
_FIXED = (costs.FIXED_OPEX.name, costs.ASSOCIATED_OM.name)


@dataclass(frozen=True)
class Trend:
    rate: float
    leeway: float  # how far rounding in the row may move the rate
    amounts: Row
    volume: Row
    start: int  # the column of the first year that is on the trend

    def held_below(self, rate: float) -> Row:
        return np.minimum(self.amounts, self._growing_at(rate))

    def held_above(self, rate: float) -> Row:
        return np.maximum(self.amounts, self._growing_at(rate))

    def _growing_at(self, rate: float) -> Row:
        years = np.arange(len(self.amounts)) - self.start
        path = (
            self.amounts[self.start] * (1 + rate) ** years * self.volume / self.volume[self.start]
        )
        return np.where((years > 0) & (self.amounts > 0), path, self.amounts)


def trend_of(case: Case, entry: Entry, last_year: float | None = None) -> Trend | None:
    """Net of volume, over the years that count. None for a single value, or too short a row."""
    if not (entry.is_row and entry.name in case.model):
        return None
    own = plant_of(entry.field).name("output_share")
    amounts = case.values.array(entry.name)
    share = case.values.array(own if own in case.model else "output_share")
    in_play = (amounts > 0) & (share > 0) & (case.values.array("year") <= (last_year or case.years))
    columns = np.flatnonzero(in_play)
    if len(columns) < _FEWEST_YEARS:
        return None
    flat = np.ones_like(share)
    # A fixed cost may grow with the plant, but need not shrink as the plant wears.
    volumes = [flat] if entry.unit is PRICE else [share, *[flat] * (entry.field.name in _FIXED)]
    fits = (_fit(amounts, volume, columns, entry.precision) for volume in volumes)
    return min(fits, key=lambda trend: trend.rate)


def _fit(amounts: Row, volume: Row, columns: NDArray[np.intp], precision: float) -> Trend:
    """The median slope between any two years (Theil–Sen), which an overhaul does not move."""
    levels = np.log(amounts[columns] / volume[columns])
    # A row may hold a ramp-up that the inputs do not state.
    steady = columns >= output.RAMP_UP_YEARS
    steady |= steady.sum() < _FEWEST_YEARS
    years, logs = columns[steady], levels[steady]
    early, late = np.triu_indices(len(years), 1)
    slope = np.median((logs[late] - logs[early]) / (years[late] - years[early]))
    off_trend = np.abs(levels - slope * columns - np.median(logs - slope * years))
    start = columns[steady | (off_trend <= _ON_TREND)][0]
    rounding = precision / np.median(amounts[years]) / (years[-1] - years[0])
    return Trend(float(np.expm1(slope)), LEEWAY + float(rounding), amounts, volume, int(start))
