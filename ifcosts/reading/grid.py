"""A spreadsheet as plain cells, whatever file it came from."""

from dataclasses import dataclass, field
from datetime import date, datetime, time
from enum import Enum, auto
from typing import NamedTuple, TypeAlias


@dataclass(frozen=True)
class ErrorValue:
    """#REF! and its kin, or a formula that could not be calculated."""

    code: str


CellValue: TypeAlias = float | int | str | bool | datetime | date | time | ErrorValue


class Freshness(Enum):
    """How far the value of a cell can be trusted."""

    STORED = auto()  # typed, or a formula whose stored value we have no reason to doubt
    RECALCULATED = auto()  # a formula with no stored value, or a placeholder 0: we calculated it
    LINKED = auto()  # it depends on another workbook, so the stored value stands
    STALE = auto()  # the stored value stands, but recalculation gives another
    UNCHECKED = auto()  # the stored value stands, and we could not recalculate it to compare


@dataclass(slots=True, unsafe_hash=True)
class Content:
    """What one cell that is not empty holds. Never changed, but freezing it slows every cell."""

    value: CellValue
    number_format: str | None = None  # None where the file's format does not tell
    formula: str | None = None
    freshness: Freshness = Freshness.STORED
    recalculated: CellValue | None = None  # of a stale cell
    struck: bool = False  # through all of its text


class Area(NamedTuple):
    """A rectangle of cells, its edges included."""

    top: int
    left: int
    bottom: int
    right: int

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right


@dataclass
class Sheet:
    name: str
    rows: dict[int, dict[int, Content]]  # by row, then column, both from 1 and in order; sparse
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[Area] = field(default_factory=list)  # the content is in the top left cell
    # Each what-if table, with the row above it and the column to its left: its trial values.
    data_tables: list[Area] = field(default_factory=list)
    epoch: date = date(1899, 12, 30)  # day 0 of the workbook's dates; some count from 1904
    # The definitions of the names that its formulas may use, by the name in lower case.
    names: dict[str, str] = field(default_factory=dict)
    comments: dict[tuple[int, int], str] = field(default_factory=dict)  # by row and column

    def hides(self, row: int, column: int) -> bool:
        return self.hidden or row in self.hidden_rows or column in self.hidden_columns
