"""Where financial close falls among the summary's years, where 2024 runs from 2024.0 to 2025.0."""

import calendar
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from ifcosts.methods.annex_b.fields import timing
from ifcosts.methods.project_model import FIRST_CALENDAR_YEAR, ProjectModel
from ifcosts.methods.summary_sheet import lines, summary_years
from ifcosts.model import Evaluation
from ifcosts.schema import Field, Submission

Amounts = NDArray[np.float64]

# Each operating line of the summary, by the name of its row in the relevant-cost calculation.
OPERATING_LINES = {
    "units": lines.VOLUME,
    "revenues": lines.REVENUES,
    "opex": lines.OPEX,
    "benefits": lines.BENEFITS,
}


@dataclass(frozen=True)
class Placement:
    close: float
    basis: str
    is_inferred: bool = False


def decimal_year(day: date) -> float:
    """In twelfths, as models count: 30 June and 1 July are both half way."""
    days = calendar.monthrange(day.year, day.month)[1]
    return day.year + (day.month - 1 + (day.day / days if day.day > 1 else 0)) / 12


def pro_rata(by_operating_year: Amounts, start: float, years: range) -> Amounts:
    """Amounts of operating years 1, 2, 3… spread over `years`, when operation starts at `start`."""
    edges = np.arange(years.start, years.stop + 1) - start
    running = np.concatenate([[0], np.cumsum(by_operating_year)])
    spread: Amounts = np.diff(np.interp(edges, np.arange(len(running)), running))
    return spread


def amounts_of(submission: Submission, line: Field) -> Amounts:
    years = summary_years(submission)
    rows = [entry.by_year for entry in submission.lines(line)]
    return np.array([sum(row.get(year, 0) for row in rows) for year in years], float)


def place(m: ProjectModel, values: Evaluation) -> Placement:
    submission, years = m.submission, summary_years(m.submission)
    day = submission.day(timing.FINANCIAL_CLOSE)
    if years.start >= FIRST_CALENDAR_YEAR and day and submission.basis == "inputs":
        lag = 1 - (submission.number(lines.YEAR_END) or 12) / 12
        return Placement(decimal_year(day) + lag, f"the date of financial close, {day}")
    construction = values["construction_years"]
    pairs = [
        (values.array(name), amounts_of(submission, line))
        for name, line in OPERATING_LINES.items()
        if name in m
    ]
    ours, theirs = next((pair for pair in pairs if all(map(np.any, pair))), (None, None))
    capex = amounts_of(submission, lines.CAPEX)
    if years.start >= FIRST_CALENDAR_YEAR:
        options = list(_on_the_calendar(years, construction, theirs))
    else:
        options = list(_among_counted_years(years, construction, capex, day))
    if ours is None or theirs is None:
        return options[0]

    def misfit(option: Placement) -> float:
        placed = pro_rata(ours, option.close + construction, years)
        return round(float(np.abs(_shape(placed) - _shape(theirs)).sum()), 2)

    return min(options, key=misfit)


def _shape(row: Amounts) -> Amounts:
    """In parts of its first whole year, so that a difference in later years moves no date."""
    first_two = np.abs(row[row != 0][:2])
    return row / float(first_two.max()) if first_two.size else row


def _on_the_calendar(
    years: range, construction: float, activity: Amounts | None
) -> Iterator[Placement]:
    basis = "No date of financial close is used, so it was taken to be"
    yield Placement(years.start, f"{basis} the start of the summary's first year", True)
    if activity is not None:
        first = years[int(np.flatnonzero(activity)[0])]
        for months in range(12):
            close = first + months / 12 - construction
            yield Placement(close, f"{basis} where the start of operation puts it", True)


def _among_counted_years(
    years: range, construction: float, capex: Amounts, day: date | None
) -> Iterator[Placement]:
    """ "Year 1" may follow financial close, or be the first of operation."""
    basis = "The summary counts its years, and its figures show that"
    operating = Placement(1 - construction, f"{basis} Year 1 is the first of operation", True)
    is_built_before_year_one = capex[: max(0, 1 - years.start)].sum() >= capex.sum() / 2
    if years.start < 0:
        yield operating
    yield Placement(1, "Year 1 is the first year after financial close")
    if is_built_before_year_one:
        yield operating
    if years.start < 1 and (capex[0] or not capex.any()):
        yield Placement(years.start, f"{basis} its first year follows financial close", True)
    if not construction and years.start == 1 and capex[0] and not capex[1:].any():
        yield Placement(2, f"{basis} Year 1 ends at financial close, and holds the CAPEX", True)
    if day and (part := decimal_year(day) % 1):
        basis = f"{basis} its first year is the calendar year of financial close"
        yield Placement(min(years.start, 1) + part, basis, True)
