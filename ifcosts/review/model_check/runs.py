"""Runs: neighbouring cells of a row or a column whose formulas follow one pattern."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from operator import sub
from typing import NamedTuple

from ifcosts.reading.files.formulas.shapes import COLUMN, ROW, Shape, shape_of
from ifcosts.reading.grid import Content, Sheet

SHORTEST_RUN = 3
_WITNESSES = 6  # on each side


class Pattern(NamedTuple):
    """A formula copied along a strip, or one whose references and counters move in equal steps."""

    wording: str
    step: tuple[int, ...]
    origin: tuple[int, ...]  # the slots as they would be at position 0

    @classmethod
    def through(cls, shape: Shape, position: int, step: tuple[int, ...]) -> "Pattern":
        return cls(shape.wording, step, shape.moved(step, -position).slots)

    def slots_at(self, position: int) -> tuple[int, ...]:
        return tuple([n + by * position for n, by in zip(self.origin, self.step, strict=True)])

    def fits(self, shape: Shape, position: int) -> bool:
        return shape.wording == self.wording and shape.slots == self.slots_at(position)


@dataclass
class Run:
    pattern: Pattern
    kinds: str  # of the slots
    first: int
    last: int

    def __len__(self) -> int:
        return self.last - self.first + 1

    def shape_at(self, position: int) -> Shape:
        """What the run would hold if it reached that far."""
        return Shape(self.pattern.wording, self.kinds, self.pattern.slots_at(position))


@dataclass
class Strip:
    """A row or a column. A position in it is the number of a column or of a row."""

    number: int
    is_row: bool
    cells: dict[int, Content] = field(default_factory=dict)
    shapes: dict[int, Shape] = field(default_factory=dict)  # of the formulas

    @property
    def noun(self) -> str:
        return "row" if self.is_row else "column"

    def row_and_column(self, position: int) -> tuple[int, int]:
        return (self.number, position) if self.is_row else (position, self.number)

    @cached_property
    def runs(self) -> list[Run]:
        """Each formula is in one, if only by itself."""
        runs: list[Run] = []
        for position, shape in self.shapes.items():
            run = runs[-1] if runs else None
            if run and run.last == position - 1 and run.pattern.fits(shape, position):
                run.last = position
            else:
                runs.append(Run(self._pattern(shape, position), shape.kinds, position, position))
        return runs

    @cached_property
    def run_at(self) -> dict[int, Run]:
        return {position: run for run in self.runs for position in range(run.first, run.last + 1)}

    def length_at(self, position: int) -> int:
        return len(self.run_at.get(position, ()))

    def _pattern(self, shape: Shape, position: int) -> Pattern:
        """Any two formulas are in step with each other, so it takes a third to show a step."""
        second, third = self.shapes.get(position + 1), self.shapes.get(position + 2)
        if second and third and second.wording == shape.wording:
            stepped = Pattern.through(shape, position, tuple(map(sub, second.slots, shape.slots)))
            if stepped.fits(third, position + 2):
                return stepped
        return Pattern.through(shape, position, shape.copying_step(COLUMN if self.is_row else ROW))


class Testimony(NamedTuple):
    """What the nearest parallel strips do at the border between two positions."""

    go_on: int
    change: int


class Strips:
    """All the rows of a sheet, or all its columns."""

    def __init__(self, strips: dict[int, Strip]) -> None:
        self.by_number = strips

    def __iter__(self) -> Iterator[Strip]:
        return iter(self.by_number.values())

    def testimony(self, strip: Strip, border: int) -> Testimony:
        """Of the border after position `border`. Where many strips change, the layout does."""
        witnesses = self._witnesses[border]
        at = bisect_left(witnesses, (strip.number, False))
        near = witnesses[max(at - _WITNESSES, 0) : at + _WITNESSES + 1]
        going_on = [goes_on for number, goes_on in near if number != strip.number]
        return Testimony(sum(going_on), len(going_on) - sum(going_on))

    @cached_property
    def _witnesses(self) -> dict[int, list[tuple[int, bool]]]:
        witnesses = defaultdict(list)
        for strip in self:
            for run in strip.runs:
                if len(run) > 1:
                    for border in range(run.first - 1, run.last + 1):
                        witnesses[border].append((strip.number, run.first <= border < run.last))
        return witnesses


def rows_and_columns(sheet: Sheet) -> tuple[Strips, Strips]:
    rows: dict[int, Strip] = {}
    columns: dict[int, Strip] = {}
    for row in sorted(sheet.rows):
        across = rows[row] = Strip(row, is_row=True)
        for column, content in sorted(sheet.rows[row].items()):
            down = columns.get(column) or columns.setdefault(column, Strip(column, is_row=False))
            across.cells[column] = down.cells[row] = content
            if content.formula:
                across.shapes[column] = down.shapes[row] = shape_of(content.formula)
    return Strips(rows), Strips(dict(sorted(columns.items())))
