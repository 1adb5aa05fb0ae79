"""A row's cells as one amount a year, in EUR or in the project's unit of output."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from ifcosts.reading.answers import Answers
from ifcosts.reading.inputs.tokens import Kind, Token
from ifcosts.reading.summary.rows import Row, Table
from ifcosts.reading.values.ambiguity import habit
from ifcosts.reading.values.formats import Display, display_of
from ifcosts.reading.values.numbers import Reading, parse_number, without_dust
from ifcosts.reading.values.units import Measure, Term, combine, parse_unit, split_unit
from ifcosts.reading.wording import short
from ifcosts.schema import Cell, Field, Problem

Amounts = NDArray[np.float64]


class Counts(Enum):
    MONEY = auto()
    OUTPUT = auto()
    UNSTATED = auto()
    OTHER = auto()  # a price, a percentage, another currency


@dataclass(eq=False)
class Series:
    """A row in standard units, and what it has been found to be."""

    row: Row
    table: Table
    counts: Counts
    unit: str
    tokens: list[list[Token]]  # the filled cells of each year
    sums: Amounts
    closings: Amounts  # the last value of each year
    step: float  # of the finest digit in any cell
    factor: float
    stated_total: float | None
    problems: list[Problem]  # they matter only if the row is used
    field: Field | None = None
    is_whole: bool = False
    parts: Sequence["Series"] = ()

    @property
    def name(self) -> str:
        return f"“{short(self.row.label)}”" if self.row.label else "A row with no label"

    @property
    def is_unit_inherited(self) -> bool:
        return not self.row.unit and not split_unit(self.row.label)[1]

    @property
    def is_one_figure(self) -> bool:
        return sum(map(len, self.tokens)) == 1

    @property
    def rounding(self) -> float:
        return self.step / 2 * max(map(len, self.tokens))

    def cell_of(self, index: int) -> Cell:
        return self.tokens[index][0].cell if self.tokens[index] else self.row.cell


class Converter:
    """Reads numbers in the light of how the whole summary writes them."""

    def __init__(
        self, tables: Sequence[Table], years: range, symbols: dict[str, str], label_map: Answers
    ) -> None:
        self.years = years
        self.currency = symbols["money"]
        self.output = parse_unit(symbols["output"]) or Measure(Term(symbols["output"]))
        self.spellings = {typed.casefold(): ours for typed, ours in label_map.units}
        texts = (t.text for table in tables for row in table.rows for t in row.tokens.values())
        self.mark = label_map.decimal or _decimal_mark(texts)

    def series(self, table: Table, row: Row) -> Series:
        problems: list[Problem] = []
        columns = (table.header.columns.get(year, ()) for year in self.years)
        tokens = [[row.tokens[at] for at in year if at in row.tokens] for year in columns]
        numbers = [token for year in tokens for token in year if token.kind is Kind.NUMBER]
        unit, measure = self._unit(row, numbers, problems)
        counts, factor = self._fit(measure) if unit else (Counts.UNSTATED, 1.0)
        readings = [[self._read(row, t, measure, problems) for t in year] for year in tokens]
        total = row.tokens.get(table.total_position or -1)
        is_totalled = total is not None and total.kind is Kind.NUMBER
        return Series(
            row,
            table,
            counts,
            unit,
            tokens,
            np.array([sum(each.value for each in year) for year in readings], float) * factor,
            np.array([year[-1].value if year else 0 for year in readings], float) * factor,
            min((r.step for year in readings for r in year if r.value), default=0) * factor,
            factor,
            self._read(row, total, measure, []).value * factor if total and is_totalled else None,
            problems,
        )

    def _unit(
        self, row: Row, numbers: Sequence[Token], problems: list[Problem]
    ) -> tuple[str, Measure | None]:
        """The row's own unit, completed or else replaced by that of its heading or title."""
        typed = (number.unit for token in numbers if (number := parse_number(token.text)))
        displays = [display_of(token.content.number_format) for token in numbers]
        percent = "%" if displays and all(each.is_percent for each in displays) else ""
        stated = [row.unit.text if row.unit else "", split_unit(row.label)[1], percent, *typed]
        own = list(dict.fromkeys(self.spellings.get(t.casefold(), t) for t in stated if t))
        fallback = next((each.unit for each in displays if each.unit), row.default_unit)
        if not own:
            return fallback, parse_unit(fallback)
        cell = row.unit.cell if row.unit else row.cell
        measure = parse_unit(own[0])
        for text in own[1:]:
            other = parse_unit(text)
            measure = combine(measure, other) if measure and other else None
        if measure is None:
            found = " and ".join(f"“{short(text)}”" for text in own[:2])
            message = f"“{short(row.label)}” is in {found}, which is not understood as one unit."
            problems.append(Problem(message, "Give it one unit, such as EURk.", cell))
        elif not measure.top.dimension and (default := parse_unit(fallback)):
            return f"{fallback} {own[0]}", combine(default, measure)
        return own[0], measure

    def _fit(self, measure: Measure | None) -> tuple[Counts, float]:
        if measure is None:
            return Counts.OTHER, 1.0
        amount = measure.in_one_year()
        if amount.per or amount.top.factor != measure.top.factor:
            return Counts.OTHER, 1.0
        if amount.currency == self.currency:
            return Counts.MONEY, amount.factor
        if amount.top.dimension == self.output.top.dimension:
            return Counts.OUTPUT, amount.factor / self.output.factor
        return Counts.OTHER if amount.top.dimension else Counts.UNSTATED, amount.factor

    def _read(
        self, row: Row, token: Token, measure: Measure | None, problems: list[Problem]
    ) -> Reading:
        value = token.content.value
        if token.kind is Kind.NUMBER and isinstance(value, int | float):
            display = display_of(token.content.number_format)
            scale = display.scale_to(measure) if measure and value else 1.0
            if scale is not None:
                return Reading(without_dust(value * scale), _last_digit(value) * scale)
            message = f"The unit of “{short(row.label)}” and its number format disagree."
            problems.append(Problem(message, "Give both the same currency and size.", token.cell))
            return Reading(0.0, 0.0)
        typed = parse_number(token.text) if token.kind is Kind.NUMBER else None
        if typed and (self.mark or not typed.is_ambiguous):
            return typed.under(self.mark or ".")
        if typed:
            low, high = sorted((each.value for each in typed.readings.values()), key=abs)
            fault = f"is the text “{token.text}”, which may be {low:g} or {high:g}"
            cure = "Type it again as a number, with no thousands separator."
        elif token.kind is Kind.ERROR:
            fault, cure = f"holds {token.text}", "Mend the formula, or type the value in."
        elif token.kind is not Kind.NOTHING:
            fault = f"holds “{short(token.shown)}”, which is not a number"
            cure = "Type a number, or leave the cell empty."
        else:
            return Reading(0.0, 0.0)
        problems.append(Problem(f"“{short(row.label)}” {fault}.", cure, token.cell))
        return Reading(0.0, 0.0)


def _last_digit(value: float) -> float:
    return 1.0 if value % 1 == 0 else Display().step(value)


def _decimal_mark(texts: Iterable[str]) -> str | None:
    typed = [number for text in texts if text and (number := parse_number(text))]
    if any(number.proves_mark for number in typed):
        return habit(number.proves_mark for number in typed)
    # Whoever types "812" beside "1.500" shows no decimals, so the dot sets off thousands.
    if all(number.is_ambiguous for number in typed):
        return None
    return habit(
        max(number.readings, key=lambda mark: abs(number.readings[mark].value))
        for number in typed
        if number.is_ambiguous
    )
