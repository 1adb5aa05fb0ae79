"""A row of the statements: its amounts period by period, and what it has been found to be."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ifcosts.methods.summary_sheet import lines
from ifcosts.reading.layout import Line
from ifcosts.reading.layout.timelines import Span
from ifcosts.reading.meaning.statements import Meaning, may_name_plant, plant_of
from ifcosts.reading.settling.statements.tables import Table
from ifcosts.reading.values.numbers import without_dust
from ifcosts.reading.wording import listing, short
from ifcosts.schema import Cell, Field, Problem

Yearly = NDArray[np.float64]

SLACK = 1e-4  # of an amount, beyond its rounding


class Amount(NamedTuple):
    span: Span
    value: float
    cell: Cell


class Counts(Enum):
    MONEY = auto()
    OUTPUT = auto()
    UNSTATED = auto()
    OTHER = auto()  # a price, a percentage, another currency


class Figures:
    """A row's amounts in the order of time, with what follows from them, worked out once."""

    def __init__(self, amounts: Iterable[Amount], years: Sequence[int]) -> None:
        self.amounts = list(amounts)
        self.years = years  # of all the statements, so that any two rows can be compared
        self.places = tuple([each.cell for each in self.amounts])
        self.cells: dict[int, Cell] = {}  # the first of each year
        self.by_year: dict[int, float] = {}
        for span, value, cell in self.amounts:
            self.cells.setdefault(year := span.year, cell)
            self.by_year[year] = without_dust(self.by_year.get(year, 0.0) + value)
        self.sums: Yearly = np.array([self.by_year.get(year, 0.0) for year in years])
        self.total = sum(self.by_year.values())
        self.peak = max(map(abs, self.by_year.values()), default=0.0)


@dataclass(eq=False)
class Row:
    """Its amounts are scaled, and in the file's own currency. `line` tells one row from another."""

    line: Line
    table: Table
    heading: str
    statement: str
    is_in_schedule: bool
    meaning: Meaning  # by its label alone
    figures: Figures
    counts: Counts
    unit: str
    factor: float
    is_unit_assumed: bool
    problems: tuple[Problem, ...]  # they matter only if the row is used
    field: Field | None = None
    is_whole: bool = False
    rounding: float = 0.0  # of one year's amount
    parts: tuple["Row", ...] = ()
    is_sure: bool = False  # EBITDA proves what it is, or the user said so
    steps: tuple[str, ...] = ()  # what was done to its figures
    rate: float = 1.0  # so many of its currency made one EUR, once it is converted

    @property
    def label(self) -> str:
        return self.line.label

    @property
    def cell(self) -> Cell:
        return self.line.place

    @property
    def name(self) -> str:
        return f"“{short(self.label)}”" if self.label else "A row with no label"

    @property
    def is_money(self) -> bool:
        return self.counts in (Counts.MONEY, Counts.UNSTATED)

    @property
    def fits(self) -> bool:
        """Whether its unit is of the kind that its line is counted in."""
        is_volume = self.field is lines.VOLUME
        return self.counts in (Counts.OUTPUT if is_volume else Counts.MONEY, Counts.UNSTATED)

    @property
    def is_lump_sum(self) -> bool:
        return len(self.amounts) == 1 and not self.table.timeline.row

    @property
    def amounts(self) -> list[Amount]:
        return self.figures.amounts

    @property
    def sums(self) -> Yearly:
        return self.figures.sums

    @property
    def total(self) -> float:
        return self.figures.total

    @property
    def has_amount(self) -> bool:
        return self.figures.peak > 0

    @property
    def filled_years(self) -> int:
        return int(np.count_nonzero(self.sums))

    def cell_of(self, year: int) -> Cell:
        return self.figures.cells.get(year, self.cell)

    def shown(self, amount: float) -> str:
        return f"{round(amount * self.rate / self.factor, 3):z,.12g} {self.unit}".rstrip()

    def having(self, amounts: Iterable[Amount]) -> "Row":
        return replace(self, figures=Figures(amounts, self.figures.years))

    def turned(self) -> "Row":
        row = self.having(Amount(span, -value, cell) for span, value, cell in self.amounts)
        parts = tuple(part.turned() for part in self.parts)
        return replace(row, parts=parts, steps=tuple(sorted(set(self.steps) ^ {TURNED})))

    def converted(self, rate: float) -> "Row":
        if self.field is lines.VOLUME:
            return self
        row = self.having(Amount(span, value / rate, cell) for span, value, cell in self.amounts)
        parts = tuple(part.converted(rate) for part in self.parts)
        return replace(row, parts=parts, rate=rate, rounding=self.rounding / rate)

    def holding(self, numbers: Mapping[Cell, float]) -> "Row":
        """With these numbers in its cells, empty ones too, scaled and signed as its own are."""
        own = {token.cell: token.content.value for token in self.line.numbers}
        scales = (
            amount.value / number
            for amount in self.amounts
            if isinstance(number := own.get(amount.cell), int | float) and number and amount.value
        )
        scale = next(scales, -self.factor if TURNED in self.steps else self.factor)
        amounts = {each.cell: each for each in self.amounts}
        first = self.amounts[0].cell if self.amounts else self.cell
        for at, span in self.table.spans.items():
            cell = (
                replace(first, column=at) if first.row == self.cell.row else replace(first, row=at)
            )
            if cell in numbers:
                amounts[cell] = Amount(span, numbers[cell] * scale, cell)
        return self.having(sorted(amounts.values()))

    def as_typed(self, step: str = "") -> str:
        unit = self.unit if self.factor == 1 else f"{self.unit} × {self.factor:,.12g}"
        unit += f" ÷ {self.rate:,.12g} to the euro" * (self.rate != 1)
        return ", ".join(filter(None, (unit.lstrip(), step, *self.steps)))

    def is_beside(self, other: "Row") -> bool:
        """Two production lines may well have the same figures."""
        plants = {plant_of(row.label) or plant_of(row.heading) for row in (self, other)}
        return len(plants - {""}) > 1

    def is_twin(self, other: "Row") -> bool:
        """The same label and figures, under what may be another plant of its sheet."""
        is_alike = (self.label, self.table.page) == (other.label, other.table.page)
        plants = {row.heading for row in (self, other) if is_alike and may_name_plant(row.heading)}
        return len(plants) > 1 and not gap(self.sums, other.sums, self.rounding).any()

    def is_listed_with(self, other: "Row") -> bool:
        """Two costs of one list may well be equal."""
        if (self.table, self.heading) != (other.table, other.heading):
            return self.is_twin(other)
        return self.label != other.label and not (self.is_whole or other.is_whole)

    def repeats(self, other: "Row") -> bool:
        rounding = max(self.rounding, other.rounding)
        ours, theirs = self.figures.peak, other.figures.peak
        is_near = abs(ours - theirs) <= rounding + SLACK * theirs
        return is_near and not (self.is_beside(other) or gap(self.sums, other.sums, rounding).any())


TURNED = "sign turned"


def names(rows: Iterable[Row]) -> str:
    return listing([row.name for row in rows])


def every_row(rows: Iterable[Row]) -> Iterator[Row]:
    """Each, followed by its parts."""
    for row in rows:
        yield row
        yield from every_row(row.parts)


def within(rows: Iterable[Row], start: float = -inf, end: float = inf) -> list[Amount]:
    """What falls in those months, other than 0. A period that is cut is shared pro rata."""
    found = (
        Amount(span, value * months / span.length, cell)
        for row in rows
        for span, value, cell in row.amounts
        if value and (months := min(span.end, end) - max(span.start, start)) > 0
    )
    return sorted(found, key=lambda each: each.span)


def sums_of(rows: Iterable[Row]) -> Yearly:
    return sum((row.sums for row in rows), np.zeros(1))


def gap(first: Yearly, second: Yearly, rounding: float) -> Yearly:
    """By how much two rows disagree in each year, or 0. Their signs may be opposed."""
    apart = np.abs(first - second * (-1 if first @ second < 0 else 1))
    return np.where(apart > rounding + SLACK * np.abs(second), apart, 0.0)
