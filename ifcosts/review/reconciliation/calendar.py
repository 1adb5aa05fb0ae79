"""Operating years on the summary's years, pro rata, as live rows."""

from functools import reduce
from operator import mul

from ifcosts.methods.project_model import ProjectModel
from ifcosts.model import Expr, Quantity, Unit
from ifcosts.model.functions import (
    absolute,
    add_up,
    flag,
    highest,
    look_up,
    maximum,
    minimum,
    remainder,
    rounded,
    when,
)
from ifcosts.model.units import COUNT, FACTOR, FLAG, RATE, YEARS
from ifcosts.review.reconciliation.names import SECTION, named

_DAY_COUNT = 3 / 365  # models split a year by months or by days, and differ by up to this


class Calendar:
    def __init__(self, m: ProjectModel, first_year: int, close: Quantity) -> None:
        self.m, self.close = m, close
        label = "First year of the summary"
        first = m.constant(named("first_year"), label, COUNT, first_year, source=SECTION)
        label = "Slack between ways of counting days"
        slack = m.constant(named("day_count"), label, YEARS, _DAY_COUNT, source="Our reading")

        exact = close + m["construction_years"]
        snapped = when(absolute(exact - rounded(exact)) < slack, rounded(exact), exact)
        start = m.figure(named("start"), "Start of operation", FACTOR, value=snapped)
        gone = remainder(start, 1)
        lag = m.figure(named("lag"), "Part of its year gone by then", RATE, value=gone)

        self.count = m.counter(named("column"), "Column", COUNT)
        self.year = self._row("year", "Year", COUNT, first + self.count - 1)
        number = self.year - rounded(start - lag) + 1
        begins = self._row("begins", "Operating year that begins", COUNT, number)
        self._parts = (self._part("begins", begins, 1 - lag), self._part("ends", begins - 1, lag))

        part = self.placed(m["operating"])
        self.operating = part = self._row("operating", "Part of the year in operation", RATE, part)
        early = maximum(flag(self.year < start), flag(self.year <= close))
        self.building = self._row("building", "Before or during construction", FLAG, early)
        is_part_year = part * (1 - part) > slack * slack
        self.leeway = when(is_part_year, slack / maximum(part, slack), 0)

    def _row(self, name: str, label: str, unit: Unit, value: Expr) -> Quantity:
        return self.m.row(named(name), label, unit, value=value)

    def _part(self, verb: str, number: Expr, share: Expr) -> tuple[Quantity, Quantity]:
        """The column to look up for an operating year, and how much of it falls in each year."""
        last = highest(self.m["year"])
        column = minimum(maximum(number, 1), last)
        share = share * flag(number >= 1) * flag(number <= last)
        return (
            self._row(f"{verb}_key", f"Column of the operating year that {verb}", COUNT, column),
            self._row(f"{verb}_share", f"Share of the operating year that {verb}", RATE, share),
        )

    def placed(self, *rows: Quantity) -> Expr:
        """A row of the calculation, or the product of several, pro rata on the summary's years."""
        return add_up(
            share * reduce(mul, (look_up(row, self.m["year"], key) for row in rows))
            for key, share in self._parts
        )
