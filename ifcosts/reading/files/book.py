"""A workbook while it is being read: what every format fills in, and how it becomes sheets."""

import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime, time

from ifcosts.reading.files import limits, refusals
from ifcosts.reading.files.number_formats import (
    EPOCH_1900,
    GENERAL,
    as_shown,
    is_duration,
    is_plain,
    section_for,
    varies_by_size,
    whole_or_fraction,
)
from ifcosts.reading.grid import Area, CellValue, Content, ErrorValue, Freshness, Sheet

NOT_CALCULATED = ErrorValue("a formula with no stored value that could not be calculated")

_BINARY_ERRORS = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
    0x2A: "#N/A",
}
# As Excel spells them in the languages of Europe (#REF!, #BEZUG!, #¡VALOR!, #N/A, #NV, #PUUTTUU!),
# and LibreOffice's Err:502.
_ERROR_TEXT = re.compile(r"#[¡¿]?[^\W\d_][\w/.]*[!?]|#(N/?[ABDV]|I/T|SAKNAS|HIÁNYZIK)|Err:\d{3}")


def error_in_text(text: str) -> ErrorValue | None:
    return ErrorValue(text) if _ERROR_TEXT.fullmatch(text) else None


def binary_error(code: int) -> ErrorValue:
    """An error as xls and xlsb number them."""
    return ErrorValue(_BINARY_ERRORS.get(code, "#ERROR!"))


def may_be_placeholder(value: CellValue) -> bool:
    """What programs that cannot calculate store: nothing, or 0, which may show as midnight."""
    return value is NOT_CALCULATED or value in (0, "", time())


@dataclass
class Book:
    sheets: list[Sheet] = field(default_factory=list)
    epoch: datetime = EPOCH_1900
    # Definitions, by the sheet that the name is local to (or None) and the name in lower case.
    names: dict[tuple[str | None, str], str] = field(default_factory=dict)
    # The program that wrote the file asks for a calculation, so a stored 0 may be a placeholder.
    awaits_calculation: bool = False
    has_formulas: bool = False
    has_macros: bool = False
    cell_count: int = 0
    filtered_rows: dict[str, set[int]] = field(default_factory=dict)  # by the sheet's name
    _centred: dict[str, set[tuple[int, int]]] = field(default_factory=dict)
    _has_formats_to_settle: bool = False
    # Of a format whose formulas we cannot read.
    _has_real_result: bool = False
    _placeholders: list[tuple[Sheet, int, int]] = field(default_factory=list)

    def add_sheet(self, name: str, *, hidden: bool = False) -> Sheet:
        self.sheets.append(Sheet(name, {}, hidden))
        return self.sheets[-1]

    def put(self, sheet: Sheet, row: int, column: int, content: Content) -> None:
        if content.formula:
            self.has_formulas = True
        elif content.value == "":
            return
        self.cell_count += 1
        if self.cell_count > limits.MAX_CELLS:
            raise refusals.too_many_cells()
        try:
            sheet.rows[row][column] = content
        except KeyError:
            sheet.rows[row] = {column: content}

    def put_result(self, sheet: Sheet, row: int, column: int, content: Content) -> None:
        """The stored result of a formula that we cannot read, and so cannot check."""
        self.put(sheet, row, column, replace(content, freshness=Freshness.UNCHECKED))
        if may_be_placeholder(content.value):
            self._placeholders.append((sheet, row, column))
        else:
            self._has_real_result = True

    def centre_across(self, sheet: Sheet, row: int, column: int) -> None:
        """Notes a cell, filled or not, that is aligned as "centre across selection"."""
        centred = self._centred.setdefault(sheet.name, set())
        centred.add((row, column))
        if len(centred) > limits.MAX_CELLS:
            raise refusals.too_many_cells()

    def number(self, number: float, number_format: str) -> CellValue:
        if not math.isfinite(number):
            return ErrorValue("#NUM!")
        if is_plain(number_format):
            return whole_or_fraction(number)
        if is_duration(number, number_format):  # in days, as formulas need it, until they are done
            self._has_formats_to_settle = True
            return number
        if varies_by_size(number_format):
            self._has_formats_to_settle = True
        return as_shown(number, number_format, self.epoch)

    def copy(self) -> "Book":
        """One whose cells can be changed, or finished, while these stay."""
        sheets = [
            replace(sheet, rows={row: dict(cells) for row, cells in sheet.rows.items()})
            for sheet in self.sheets
        ]
        by_name = {sheet.name: sheet for sheet in sheets}
        placeholders = [(by_name[s.name], row, column) for s, row, column in self._placeholders]
        return replace(self, sheets=sheets, _placeholders=placeholders)

    def finished_sheets(self) -> list[Sheet]:
        """The sheets as the user sees them, with rows and columns in order."""
        if not self._has_real_result:  # then the file was never calculated
            for sheet, row, column in self._placeholders:
                self.put(sheet, row, column, Content(NOT_CALCULATED))
        for sheet in self.sheets:
            _clear_under_merges(sheet)
            rows = {}
            for row in sorted(sheet.rows):
                cells = sheet.rows.pop(row)
                if filled := {c: cells[c] for c in sorted(cells) if cells[c].value != ""}:
                    rows[row] = filled
            sheet.rows = rows
            sheet.epoch = self.epoch.date()
            if centred := self._centred.get(sheet.name):
                sheet.merged = [*sheet.merged, *_spans(sheet, centred)]
            if self._has_formats_to_settle:
                for cells in rows.values():
                    cells.update({column: _settled(each) for column, each in cells.items()})
            for scope in (None, sheet.name):  # a local name hides a global one
                sheet.names |= {n: text for (at, n), text in self.names.items() if at == scope}
        return self.sheets


class CellFinder:
    """Finds the filled cells of an area, in a time that does not depend on the area's size."""

    def __init__(self, sheet: Sheet) -> None:
        self._rows = sheet.rows
        self._row_numbers = sorted(sheet.rows)
        self.last_row = max(sheet.rows, default=1)
        self.reads = 0

    def within(self, area: Area) -> Iterator[tuple[int, int]]:
        numbers = self._row_numbers
        columns = range(area.left, area.right + 1)
        for row in numbers[bisect_left(numbers, area.top) : bisect_right(numbers, area.bottom)]:
            cells = self._rows[row]
            self.reads += min(len(cells), len(columns)) or 1
            if len(cells) < len(columns):
                yield from [(row, column) for column in cells if column in columns]
            else:
                yield from [(row, column) for column in columns if column in cells]


def _settled(content: Content) -> Content:
    """With a duration in hours, and only that part of a conditional format that shows it."""

    def hours(days: CellValue) -> CellValue:
        return round(days * 24, 9) if isinstance(days, float) else days

    value, number_format = content.value, content.number_format or GENERAL
    if isinstance(value, float) and is_duration(value, number_format):
        recalculated = content.recalculated and hours(content.recalculated)
        return replace(
            content, value=hours(value), recalculated=recalculated, number_format='General" h"'
        )
    if isinstance(value, int | float) and varies_by_size(number_format):
        return replace(content, number_format=section_for(value, number_format))
    return content


def _spans(sheet: Sheet, centred: set[tuple[int, int]]) -> Iterator[Area]:
    """A value centred across empty cells looks just like a merged one."""
    for row, left in sorted(centred - {(area.top, area.left) for area in sheet.merged}):
        cells, right = sheet.rows.get(row, {}), left
        while left in cells and (row, right + 1) in centred and right + 1 not in cells:
            right += 1
        if right > left:
            yield Area(row, left, row, right)


def _clear_under_merges(sheet: Sheet) -> None:
    """A merged cell can cover old values, which nobody can see and so nobody meant."""
    finder = CellFinder(sheet)
    for area in sheet.merged:
        for row, column in finder.within(area):
            if (row, column) != (area.top, area.left):
                del sheet.rows[row][column]
        if finder.reads > limits.MAX_CELLS:
            raise refusals.too_many_cells()
