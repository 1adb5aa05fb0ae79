"""Cells sorted by what they look like, before anything is known of what they are for."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from enum import Enum, auto
from functools import cache, lru_cache
from itertools import pairwise
from operator import attrgetter
from typing import TypeAlias

from ifcosts.reading.grid import Area, Content, ErrorValue, Sheet
from ifcosts.reading.values.labels import tidy
from ifcosts.reading.values.numbers import means_nothing, parse_number
from ifcosts.reading.values.units import parse_unit
from ifcosts.schema import Cell

_NUMBERS = (int, float)
_IS_VALUE = attrgetter("is_value")
# "A.1" or "IV.", which numbers a line and does not name it
CODE = re.compile(r"[A-Za-z#]{0,4}[-._ ]?\d[\d.]*[a-z]?|[A-Za-z][.)]?|[IVX]{2,4}[.)]")
_LIKE_A_NUMBER = re.compile(r"1[,. ]?000 ?(?:€|EUR|t\b|ton)|1 ?/")
_OUTLINED = re.compile(r"[1-9]\d?(?:\.\d\d?)*\.?")
_ERRORS = ("#REF!", "#DIV/0!", "#VALUE!", "#N/A", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!")


class Kind(Enum):
    NUMBER = auto()
    DATE = auto()
    ERROR = auto()
    NOTHING = auto()  # a dash or "n/a"
    UNIT = auto()
    TEXT = auto()


_NUMBER, _NOTHING, _UNIT, _TEXT = Kind.NUMBER, Kind.NOTHING, Kind.UNIT, Kind.TEXT


@dataclass(slots=True, eq=False)
class Token:
    sheet: str
    row: int
    column: int
    content: Content
    kind: Kind
    text: str = ""  # empty for a stored number
    merged: Area | None = None
    comment: str = ""
    # Each is asked many times, and naming a member of an enum is slow in Python 3.11.
    is_number: bool = field(init=False)
    is_unit: bool = field(init=False)
    is_text: bool = field(init=False)
    is_value: bool = field(init=False)  # and not a unit or other words
    is_figure: bool = field(init=False)  # a value, and not a dash

    def __post_init__(self) -> None:
        kind = self.kind
        self.is_number, self.is_unit, self.is_text = kind is _NUMBER, kind is _UNIT, kind is _TEXT
        self.is_value = not (self.is_unit or self.is_text)
        self.is_figure = self.is_value and kind is not _NOTHING

    @property
    def cell(self) -> Cell:
        return Cell(self.sheet, self.row, self.column)

    @property
    def shown(self) -> str:
        value = self.content.value
        if isinstance(value, date):
            return f"{value:%Y-%m-%d}"
        return self.text or f"{value:.15g}"

    @property
    def number(self) -> float:
        """As typed, with no unit applied, and of two readings either. 0 if it is no number."""
        if self.text and (typed := parse_number(self.text)):
            return typed.under(".").value
        value = self.content.value
        return value if isinstance(value, _NUMBERS) and not self.text else 0.0

    @property
    def is_percent(self) -> bool:
        return "%" in (self.text or self.content.number_format or "")

    @property
    def whole_number(self) -> int | None:
        value = self.content.value
        if self.text:
            return int(self.text) if self.text.isdecimal() and len(self.text) < 5 else None
        return int(value) if isinstance(value, _NUMBERS) and value % 1 == 0 else None


Row: TypeAlias = dict[int, Token]  # by position along a row, or down a column that is read as one
Grid: TypeAlias = dict[int, Row]


def grid_of(sheet: Sheet) -> Grid:
    """Without the sheet's what-if tables, whose numbers are trials."""
    grid = {}
    for number, contents in sheet.rows.items():
        row = {
            column: token
            for column, content in contents.items()
            if (token := token_at(sheet.name, number, column, content))
        }
        for area in sheet.data_tables:
            row = {at: token for at, token in row.items() if not area.holds(number, at)}
        if row:
            grid[number] = row
    for area in sheet.merged:
        if token := grid.get(area.top, {}).get(area.left):
            grid[area.top][area.left] = replace(token, merged=area)
    for (number, column), comment in sheet.comments.items():
        if token := grid.get(number, {}).get(column):
            token.comment = comment
    _mark_units(grid)
    _mark_remarked_numbers(grid)
    _drop_numbering(grid)
    return grid


def first_at(positions: Iterable[int], row: Row) -> Token | None:
    for position in positions:
        if position in row:
            return row[position]
    return None


def has_values(row: Row) -> bool:
    return any(map(_IS_VALUE, row.values()))


def turned(grid: Grid) -> Grid:
    """With its columns as rows."""
    columns: Grid = {}
    for number, row in grid.items():
        for position, token in row.items():
            columns.setdefault(position, {})[number] = token
    return dict(sorted(columns.items()))


def _mark_units(grid: Grid) -> None:
    """Beside or over numbers, "1000 EUR" or "1/a" is a unit, and then throughout its column."""
    likely = [
        token
        for row in grid.values()
        for token in row.values()
        if token.text and _LIKE_A_NUMBER.match(token.text) and parse_unit(token.text)
    ]
    proven = {
        (token.column, token.text)
        for token in likely
        for beside in map(grid[token.row].get, (token.column - 1, token.column + 1))
        if beside and beside.is_number and not _has_unit(beside)
    }
    for token in likely:
        above, *below = (grid.get(token.row + step, {}).get(token.column) for step in (-1, 1, 2))
        is_caption = not (above and above.is_value) and all(
            t and t.is_number and not t.text for t in below
        )
        if is_caption or (token.column, token.text) in proven:
            grid[token.row][token.column] = replace(token, kind=Kind.UNIT)


def _mark_remarked_numbers(grid: Grid) -> None:
    """After a label, in a column of numbers, "42 months from close" is one. Elsewhere, a remark."""

    @cache
    def holds_numbers(at: int) -> bool:
        column = [row[at] for row in grid.values() if at in row]
        return 2 * sum(bool(t.is_value or parse_number(t.text)) for t in column) > len(column)

    for row in grid.values():
        for label, token in pairwise(row.values()):
            is_remarked = token.is_text and label.is_text and parse_number(token.text)
            if is_remarked and holds_numbers(token.column):
                row[token.column] = replace(token, kind=_NUMBER)


def _drop_numbering(grid: Grid) -> None:
    """An outline's 1, 1.1 and 1.1.1 before the labels are neither values nor labels."""
    marks = [
        first
        for row in grid.values()
        if (after := row.get((first := next(iter(row.values()))).column + 1))
        if after.is_text and _OUTLINED.fullmatch(first.shown)
    ]
    steps = Counter(one.column for one, other in pairwise(marks) if _is_next(one, other))
    for token in marks:
        if steps[token.column] > 2:
            del grid[token.row][token.column]


def _is_next(one: Token, other: Token) -> bool:
    parent, _, number = one.shown.rstrip(".").rpartition(".")
    return bool(parent) and other.shown.rstrip(".") == f"{parent}.{int(number) + 1}"


def _has_unit(token: Token) -> bool:
    typed = parse_number(token.text)
    return bool(typed and typed.unit)


def token_at(sheet: str, row: int, column: int, content: Content) -> Token | None:
    value = content.value
    if isinstance(value, _NUMBERS) and not isinstance(value, bool):
        return Token(sheet, row, column, content, _NUMBER)
    if isinstance(value, date):
        return Token(sheet, row, column, content, Kind.DATE)
    if isinstance(value, ErrorValue):
        return Token(sheet, row, column, content, Kind.ERROR, value.code)
    text, kind = _sorted(str(value))
    return Token(sheet, row, column, content, kind, text) if text else None


@lru_cache(maxsize=8192)
def _sorted(typed: str) -> tuple[str, Kind]:
    text = tidy(typed)
    return text, _kind_of(text)


def _kind_of(text: str) -> Kind:
    if text.upper() in _ERRORS:
        return Kind.ERROR
    if means_nothing(text):
        return Kind.NOTHING
    if typed := parse_number(text):
        return Kind.TEXT if (unit := parse_unit(typed.unit)) and unit.has_remark else Kind.NUMBER
    is_word = text == "Mill" or text.lower().startswith("o/w ")  # "of which"
    measure = None if is_word else parse_unit(text)
    if measure and measure.has_remark and (not measure.currency or "," in text):
        return Kind.TEXT  # it may be a label or a remark, and only its place can tell
    return Kind.UNIT if measure and measure.is_familiar else Kind.TEXT
