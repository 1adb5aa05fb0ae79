"""Operating years as columns, with flags, so that lifetime and construction time stay live."""

from dataclasses import dataclass
from datetime import date

from ifcosts.methods.annex_b.fields import timing
from ifcosts.methods.project_model import ProjectModel, by_column
from ifcosts.model import Axis, Quantity
from ifcosts.model.functions import all_of, flag, highest, is_whole
from ifcosts.model.model import Dating
from ifcosts.model.units import FACTOR, FLAG, WHOLE_YEARS, YEARS
from ifcosts.schema import Role, Submission

_SPARE_YEARS = 10
_USUAL_LIFETIME = 20  # a short project still gets columns for a usual lifetime and the spare years
_A_WEEK = 7 / 365


@dataclass(frozen=True)
class Timeline:
    lifetime: Quantity
    indexation: Quantity
    year: Quantity
    operating: Quantity
    counted: Quantity
    time: Quantity
    price_index: Quantity


def as_decimal_year(day: date) -> float:
    """The end of the day as a year with a fraction: 31 December 2020 is 2021.0."""
    new_year = date(day.year, 1, 1)
    days = (date(day.year, 12, 31) - new_year).days + 1
    return day.year + ((day - new_year).days + 1) / days


def first_operating_year(submission: Submission) -> int | None:
    """The calendar year that is operating year 1, where operation starts at the turn of a year."""
    close = submission.day(timing.FINANCIAL_CLOSE)
    construction = submission.number(timing.CONSTRUCTION_YEARS)
    if (
        close is None
        or construction is None
        or construction not in timing.CONSTRUCTION_YEARS.limits
    ):
        return None
    start = as_decimal_year(close) + construction
    return round(start) if abs(start - round(start)) < _A_WEEK else None


def _column_count(m: ProjectModel) -> int:
    """The lifetime with spare years, and every year for which an input is given."""
    submission, limits = m.submission, timing.LIFETIME.limits
    lifetimes = (submission.number(timing.LIFETIME), submission.overrides.get("lifetime"))
    possible = (each for each in lifetimes if isinstance(each, int | float) and each in limits)
    rows = (each for each in submission.entries if each.is_row and each.field.role is Role.INPUT)
    given = (year for row in rows for year in by_column(row, m.first_calendar_year))
    needed = max([max([_USUAL_LIFETIME, *possible]) + _SPARE_YEARS, *given])
    return int(min(needed, limits.high + _SPARE_YEARS))


def declare_timeline(m: ProjectModel) -> Timeline:
    m.first_calendar_year = first_operating_year(m.submission)
    m.sheet("Calculation", Axis("Operating year", tuple(range(1, _column_count(m) + 1))))

    m.section("Timeline", source="Annex B 4.1.2.7")
    construction = m.given(timing.CONSTRUCTION_YEARS)
    lifetime = m.given(timing.LIFETIME)
    indexation = m.given(timing.INDEXATION)
    counted_years = m.constant(
        "counted_years",
        "Years of OPEX that count",
        WHOLE_YEARS,
        m.rules.counted_years,
        source="Annex B 1",
    )
    year = m.counter("year", "Operating year")
    operating = m.row("operating", "In operation", FLAG, value=flag(year <= lifetime))
    counted = m.row("counted", "In the first ten years", FLAG, value=flag(year <= counted_years))
    time = m.row("time", "Years since financial close", YEARS, value=construction + year)
    if close := m.submission.day(timing.FINANCIAL_CLOSE):
        m.dating = Dating(as_decimal_year(close), time)
    price_index = m.row(
        "price_index",
        "Cost index",
        FACTOR,
        source="Annex B 4.1.2.8",
        value=(1 + indexation) ** time,
    )
    m.check(
        "lifetime_fits",
        "The lifetime is a whole number of years that fits the columns",
        holds=all_of(lifetime <= highest(year), lifetime >= 1, is_whole(lifetime)),
    )
    return Timeline(lifetime, indexation, year, operating, counted, time, price_index)
