"""A sheet, laid out when first asked. Most sheets of a large model never are."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from ifcosts.reading.grid import Content, Sheet
from ifcosts.reading.layout.blocks import blocks_of
from ifcosts.reading.layout.line import Line
from ifcosts.reading.layout.lines import lines_of
from ifcosts.reading.layout.prose import prose_in
from ifcosts.reading.layout.tokens import Grid, grid_of
from ifcosts.reading.values.labels import LONGEST_LABEL, nearest
from ifcosts.schema import Refusal

_STAMP = re.compile(r"ifcosts template, format (\d{1,6})")
_LARGE = 5000  # cells
_SKETCHED = 4  # numbers of each run
_TOP_ROWS = 12


class Page:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.name = sheet.name

    @cached_property
    def texts(self) -> set[str]:
        """All that could be labels: enough to tell whether the sheet is worth laying out."""
        return {
            value
            for row in self.sheet.rows.values()
            for content in row.values()
            if isinstance(value := content.value, str) and len(value) <= LONGEST_LABEL
        }

    @cached_property
    def cell_count(self) -> int:
        return sum(map(len, self.sheet.rows.values()))

    @cached_property
    def template_format(self) -> int | None:
        stamps = (_STAMP.fullmatch(text.strip()) for text in self.texts if "ifcosts" in text)
        return next((int(stamp[1]) for stamp in stamps if stamp), None)

    @property
    def sketch(self) -> "Page":
        """A large sheet with only its labelled rows, cut short: enough to tell what it holds."""
        return self if self.cell_count <= _LARGE else self._cut_short

    @cached_property
    def _cut_short(self) -> "Page":
        rows = {
            number: dict(_run_starts(row))
            for number, row in self.sheet.rows.items()
            if number <= _TOP_ROWS or any(isinstance(each.value, str) for each in row.values())
        }
        return Page(replace(self.sheet, rows=rows))

    @cached_property
    def grid(self) -> Grid:
        return grid_of(self.sheet)

    @cached_property
    def blocks(self) -> list[list[Line]]:
        """From left to right. A title over the first is taken to stand over the others too."""
        blocks: list[list[Line]] = []
        for block in blocks_of(self.grid):
            top = min((min(grid) for grid, is_turned in block if grid and not is_turned), default=0)
            above = [line for line in (blocks[0] if blocks else ()) if line.place.row <= top]
            unit = above[-1].title_unit if above else ""
            blocks.append(lines_of(block, is_form=bool(self.template_format), title_unit=unit))
        # In a block of their own, sentences stand under no heading and interrupt none.
        prose = [] if self.template_format else [x for block in blocks for x in prose_in(block)]
        return [*blocks, prose] if prose else blocks

    @cached_property
    def lines(self) -> list[Line]:
        return [line for block in self.blocks for line in block]

    def line_at(self, row: int, column: int) -> Line | None:
        """The line that a cell is part of."""
        token = self.grid.get(row, {}).get(column)
        near = (*self._lines_by_row.get(row, ()), *self._lines_by_row.get(-column, ()))
        return next(
            (x for x in near if token and token in (x.row.get(column), x.row.get(row))), None
        )

    @cached_property
    def _lines_by_row(self) -> dict[int, list[Line]]:
        """A line that runs down is kept under minus its column."""
        index: dict[int, list[Line]] = {}
        for line in self.lines:
            position, token = next(reversed(line.row.items()))
            for number in {
                token.row if position == token.column else 0,
                -token.column if position == token.row else 0,
            }:
                index.setdefault(number, []).append(line)
        return index


def _run_starts(row: dict[int, Content]) -> Iterator[tuple[int, Content]]:
    run = 0
    for column, content in row.items():
        run = 0 if isinstance(content.value, str) else run + 1
        if run <= _SKETCHED:
            yield column, content


def page_named(name: str, pages: Sequence[Page]) -> Page:
    """With no name, the first."""
    for page in pages:
        if not name or page.name.strip().casefold() == name.strip().casefold():
            return page
    names = [page.name for page in pages]
    close = nearest(name, names)
    raise Refusal.because(
        f"There is no sheet “{name}” among those read.",
        f"Did you mean “{close}”?" if close else f"Choose from {', '.join(names)}.",
    )
