"""The Reconciliation sheet: its inputs, and how two rows or two figures are compared on it."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ifcosts.methods.project_model import ProjectModel
from ifcosts.methods.summary_sheet import lines, summary_years
from ifcosts.model import Axis, Expr, Quantity, Rank, Unit
from ifcosts.model.functions import absolute, add_up, flag, highest, lowest, maximum, when
from ifcosts.model.units import ALERT, BALANCE, COUNT, FACTOR, MONEY, RATE
from ifcosts.review.reconciliation.calendar import Calendar
from ifcosts.review.reconciliation.names import (
    OUR_CHECK,
    SECTION,
    TITLE,
    TOLERANCE,
    named,
)
from ifcosts.review.reconciliation.placement import OPERATING_LINES, place
from ifcosts.review.reconciliation.terms import Term, best_fit, remarks_on, summed
from ifcosts.schema import Entry, Field, Finding, Severity

_DEFAULT_TOLERANCE = 0.01


class Sheet:
    def __init__(self, m: ProjectModel) -> None:
        self.m = m
        self.values = m.as_submitted
        self.years = summary_years(m.submission)
        self._title = ""
        self._gaps: list[tuple[str, Quantity]] = []  # each with the title of its comparison
        placement = place(m, self.values)
        if placement.is_inferred:
            message = f"{placement.basis}."
            m.findings.append(Finding("summary-calendar", Severity.NOTE, message))

        m.sheet(TITLE, Axis("Year", tuple(self.years)))
        m.section("Operating years on the summary's years", OUR_CHECK, Rank.WORKING)
        label = "Tolerance of the reconciliation"
        self.tolerance = self._input(TOLERANCE, label, RATE, _DEFAULT_TOLERANCE, "default: ours")
        label = "Financial close (2024.5 is the middle of the summary's 2024)"
        close = self._input("summary_close", label, FACTOR, placement.close, placement.basis)
        self.rounding = self.fact(lines.ROUNDING)
        self.calendar = Calendar(m, self.years.start, close)
        self.building = self.calendar.building
        widened = self.tolerance + self.calendar.leeway
        self.year_tolerance = self.row("tolerance", "Tolerance, wider in part years", widened, RATE)

        m.section("The relevant-cost inputs on the summary's years", OUR_CHECK, Rank.WORKING)
        for name, line in OPERATING_LINES.items():
            if name in m:
                placed = self.calendar.placed(m[name])
                self.row(f"inputs_{name}", f"{line.label}, pro rata", placed, line.unit)

        m.section("Lines that the summary gives in parts", OUR_CHECK)
        self._lines = {f.name: self._declare_line(f) for f in lines.LINES if m.gives(f)}

    def _input(self, name: str, label: str, unit: Unit, value: float, origin: str) -> Quantity:
        return self.m.input(
            name, label, unit, value, origin=origin, source=OUR_CHECK, section=SECTION
        )

    def _declare_line(self, line: Field) -> Quantity:
        unit = BALANCE if line in lines.BALANCES else line.unit

        def entered(entry: Entry) -> Quantity:
            given = entry.by_year
            return self.m.input(
                entry.name,
                entry.label,
                unit,
                [given.get(year, 0) for year in self.years],
                origin=entry.origin,
                source=lines.SOURCE,
                section=SECTION,
                overridable=False,  # it is the applicant's evidence, and moves no relevant cost
            )

        rows = [entered(entry) for entry in self.m.submission.lines(line)]
        if len(rows) == 1:
            return rows[0]
        return self.m.row(line.name, line.label, unit, value=add_up(rows))

    def line(self, field: Field) -> Quantity | None:
        """A line of the summary. It has the name of its field, whether it is one row or a sum."""
        return self._lines.get(field.name)

    def given(self, *fields: Field) -> list[Quantity]:
        return [self._lines[field.name] for field in fields if field.name in self._lines]

    def has(self, *fields: Field) -> bool:
        return all(field.name in self._lines for field in fields)

    def fact(self, field: Field) -> Quantity:
        entry = self.m.submission.entry(field)
        value = entry.number if entry else float(field.default or 0)
        origin = entry.origin if entry else "default: its figures are not rounded"
        return self._input(field.name, field.label, field.unit, value, origin)

    def rounding_of(self, *fields: Field) -> Expr:
        """What rounding can come to in a sum of these lines."""
        count = sum(len(self.m.submission.lines(field)) for field in fields)
        if count <= 1:
            return self.rounding
        name = named(f"count_{count}")
        if name not in self.m:
            label = f"Rounded amounts in a sum of {count}"
            self.m.constant(name, label, COUNT, count, source=SECTION)
        return self.rounding * self.m[name]

    def section(self, title: str, source: str = OUR_CHECK) -> None:
        self._title = title
        self.m.section(title, source=source)

    def row(self, name: str, label: str, value: Expr, unit: Unit = MONEY) -> Quantity:
        return self.m.row(named(name), label, unit, value=value)

    def figure(self, name: str, label: str, value: Expr, unit: Unit = MONEY) -> Quantity:
        return self.m.figure(named(name), label, unit, value=value)

    def running_total(self, name: str, label: str, value: Expr) -> Quantity:
        return self.row(name, label, self.m.previous(named(name)) + value, BALANCE)

    def compare(
        self,
        key: str,
        labels: tuple[str, str],
        given: Expr,
        offered: Sequence[Term],
        allowed: Callable[[Expr], Expr],
        unit: Unit = MONEY,
    ) -> list[Term]:
        """Set what the summary gives beside the sum of the terms that fit it, and give those.

        `allowed` is the gap that is tolerated in an amount of a given size.
        """
        terms = best_fit(self.values, given, offered, allowed(absolute(given)))
        declare = self.figure if given.axis is None else self.row
        label, expected_label = labels[0], labels[1] + remarks_on(terms, offered)
        theirs = declare(f"{key}_given", label, given, unit)
        ours = declare(f"{key}_expected", expected_label, summed(terms), unit)
        self.show_gap(key, label, theirs - ours, allowed(absolute(ours)), unit)
        return terms

    def show_gap(self, key: str, label: str, gap: Expr, allowed: Expr, unit: Unit = MONEY) -> None:
        """End a section with its difference, which is 0 while it is within the tolerance."""
        declare = self.figure if gap.axis is None else self.row
        label = f"{label}: difference, if beyond tolerance"
        beyond = when(absolute(gap) > allowed, gap, 0)
        shown = declare(f"{key}_gap", label, beyond, replace(unit, is_alert=True))
        self._gaps.append((self._title, shown))

    def conclude(self) -> None:
        self.m.section("What differs", OUR_CHECK, Rank.OVERVIEW)
        worst = [self._declare_worst(title, gap) for title, gap in self._gaps]
        count = add_up(flag(absolute(each) > 0) for each in worst)
        self.figure("differences", "Comparisons that differ", count, replace(COUNT, is_alert=True))

    def _declare_worst(self, title: str, gap: Quantity) -> Quantity:
        worst: Expr = gap
        if gap.unit == ALERT:
            worst = maximum(highest(gap), -lowest(gap))
        elif gap.axis is not None:
            title += ", in the worst year"
            worst = when(highest(gap) > -lowest(gap), highest(gap), lowest(gap))
        return self.m.figure(f"{gap.name}_at_worst", title, gap.unit, value=worst)
