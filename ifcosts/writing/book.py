"""A thin layer over XlsxWriter: text stays text, formulas store their values, failures raise."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime
from functools import lru_cache
from typing import Any, TypeAlias

from ifcosts.model.notation import Formulas, Place, column_letters
from ifcosts.version import __version__
from ifcosts.writing import excel_limits, looks, pagination
from ifcosts.writing.excel_limits import SURELY_SAFE, clipped, excess_in, refuse_past
from ifcosts.writing.looks import PLAIN, Look
from ifcosts.writing.quick_workbook import QuickWorkbook

__all__ = ["Book", "Look", "Page", "Rule"]

Area: TypeAlias = tuple[int, int, int, int]  # first row and column, last row and column

_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_WIDE = re.compile(r"[\u2e80-\ud7a3\uff01-\uff60]")  # East Asian letters take two digits' room
_NO_DATE = datetime(1980, 1, 1, tzinfo=UTC)  # so that the same input gives the same bytes
_EXCEL_EPOCH = date(1899, 12, 30)
_SURELY_SHORT = excel_limits.LONGEST_TEXT // 2
_A4, _ROWS_LYING = 9, 60  # a single page of more rows is printed upright
_DEFAULT_WIDTH, _LINE_HEIGHT, _TALLEST_ROW = 8.43, 15, 409


class Rule(frozenset[tuple[str, Any]]):
    """XlsxWriter's options for what may be typed in a cell, with a tuple for a list."""

    @staticmethod
    def of(**options: Any) -> "Rule":
        return Rule(options.items())

    def options(self) -> dict[str, Any]:
        return {key: list(value) if isinstance(value, tuple) else value for key, value in self}


class Book:
    def __init__(self, title: str) -> None:
        self.workbook = QuickWorkbook()
        title = storable(clipped(title, excel_limits.LONGEST_PHRASE))
        self.workbook.set_properties(
            {"title": title, "author": f"ifcosts {__version__}", "created": _NO_DATE}
        )
        self.workbook.set_size(2400, 1400)
        self.formats = _Formats(self.workbook)

    def page(self, name: str) -> "Page":
        """Add a sheet, to the right of those there are."""
        return Page(self, name)

    def define(self, name: str, place: Place) -> None:
        _succeeds(self.workbook.define_name(name, f"={place.absolute()}"), name)

    def to_bytes(self) -> bytes:
        """Once each page is finished."""
        return self.workbook.to_bytes()


class _Formats(dict[Look, Any]):
    """XlsxWriter's format for each look, made when it is first needed."""

    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook

    def __missing__(self, look: Look) -> Any:
        style = self[look] = self._workbook.format_of(look)
        style.number = str(style._get_xf_index())
        style.wraps = look >= looks.WRAP
        return style


class Page:
    """A worksheet. Rows and columns count from 0; `sheet` is XlsxWriter's own object."""

    def __init__(self, book: Book, name: str) -> None:
        self.book = book
        self.name, self._where = name, f"The sheet {name}"
        self.sheet = book.workbook.add_worksheet(name)
        self.sheet.hide_gridlines(2)
        self._cells, self._links, self._formats = self.sheet.cells, self.sheet.links, book.formats
        self._widths: Sequence[float] = ()
        self._wrapped: list[tuple[int, int, str, Look]] = []
        self._heights: dict[int, float] = {}
        self._bands: dict[int, Any] = {}
        self._headings: set[int] = set()
        self._validations: dict[Rule, list[Area]] = defaultdict(list)
        self._alarms: dict[int, list[Area]] = defaultdict(list)

    def text(self, row: int, column: int, text: str, look: Look = PLAIN) -> None:
        if len(text) > _SURELY_SHORT:
            size = excel_limits.length(text)
            refuse_past(excel_limits.LONGEST_TEXT, size, "characters", self._cell(row, column))
        style = self._formats[look]
        if style.wraps:
            self._wrapped.append((row, column, text, look))
        if not text.isprintable():
            text = storable(text)
        self._cells[row][column] = text or None, "", style

    def number(self, row: int, column: int, value: float, look: Look = PLAIN) -> None:
        if value - value:
            raise ValueError(f"{self._cell(row, column)} would hold {value}")
        self._cells[row][column] = value, "", self._formats[look]

    def blank(self, row: int, column: int, look: Look) -> None:
        self._cells[row][column] = None, "", self._formats[look]

    def value(self, row: int, column: int, value: float | str | date | None, look: Look) -> None:
        if value is None or value == "":
            self.blank(row, column, look)
        elif isinstance(value, str):
            self.text(row, column, value, look)
        elif not isinstance(value, date):
            self.number(row, column, value, look)
        elif value.year > 1900:
            self.number(row, column, serial_number(value), look)
        else:
            self.text(row, column, value.isoformat(), look)

    def formula(self, row: int, column: int, formula: str, value: float | str, look: Look) -> None:
        if len(formula) > SURELY_SAFE and (excess := excess_in(formula)):
            refuse_past(*excess, self._cell(row, column))
        if isinstance(value, str):
            formula, value = storable(formula), storable(value)
            if self._formats[look].wraps:
                self._wrapped.append((row, column, value, look))
        else:
            value = float(value) + 0.0
        self._cells[row][column] = value, formula.removeprefix("="), self._formats[look]

    def across(
        self, first: Place, values: Sequence[float | None], look: Look, formula: str = ""
    ) -> None:
        """Numbers from `first` to the right, or one formula as `Formulas` spells it for a row."""
        if len(formula) > SURELY_SAFE:
            longest = Formulas.in_column(formula, first.column + len(values) - 1)
            if excess := excess_in(longest):
                refuse_past(*excess, self._cell(first.row, first.column))
        self._cells[first.row][first.column] = list(values), formula, self._formats[look]

    def link(self, row: int, column: int, text: str, to: Place, look: Look = looks.LINK) -> None:
        self.text(row, column, text, look)
        self._links[row, column] = _link(text, to)

    def band(self, row: int, look: Look) -> None:
        """The look of all a row's empty cells, which then need not be written."""
        self._bands[row] = self._formats[look]

    def height(self, row: int, points: float) -> None:
        self._heights[row] = points

    def title(self, title: str, *notes: str) -> None:
        """Head the sheet. Each note takes a row, from row 1."""
        self.height(0, 30)
        self.text(0, 0, title, looks.TITLE)
        for row, note in enumerate(notes, 1):
            self.text(row, 0, note, looks.NOTE)

    def header(
        self,
        row: int,
        labels: Iterable[str | int],
        right: Iterable[int] = (),
        indented: Iterable[int] = (),
    ) -> None:
        """Column headers. Those in the columns `right` stand over numbers."""
        sides = dict.fromkeys(right, looks.RIGHT) | dict.fromkeys(indented, looks.INDENT)
        for column, label in enumerate(labels):
            self.value(row, column, label, looks.HEADER + sides.get(column, Look()))

    def section(self, row: int, title: str, columns: int | None = None) -> None:
        """A heading, over so many columns or over the whole row."""
        self._headings.add(row)
        if columns is None:
            self.band(row, looks.SECTION)
        self.text(row, 0, title, looks.SECTION)
        for column in range(1, columns or 0):
            self.blank(row, column, looks.SECTION)

    def paragraph(self, row: int, text: str, characters: int, look: Look = PLAIN) -> int:
        """Run a text over the empty cells to its right, a row a line. Gives the next free row."""
        lines = _wrapped(text, characters)
        for offset, line in enumerate(lines):
            self.text(row + offset, 0, line, look)
        return row + len(lines)

    def widths(self, widths: Sequence[float]) -> None:
        self._widths = widths

    def highlight(self, area: Area, where: str, look: Look) -> None:
        """Give cells another look while the formula `where`, written for the first, is true."""
        rule = {"type": "formula", "criteria": f"={where}", "format": self._formats[look]}
        _succeeds(self.sheet.conditional_format(*area, rule), self.name)

    def alarm(self, cells: Place, *, unless: int) -> None:
        """Redden each of these cells while it holds anything else."""
        last = cells.column + max(cells.width, 1) - 1
        self._alarms[unless].append((cells.row, cells.column, cells.row, last))

    def validate(self, area: Area, rule: Rule) -> None:
        self._validations[rule].append(area)

    def finish(
        self,
        rows: int,
        columns: int,
        *,
        frozen: tuple[int, int] = (0, 0),
        pages_wide: int = 1,
        one_page: bool = False,
        by_sections: bool = False,
    ) -> None:
        """End the sheet: freeze this many rows and columns, and set it up for print.

        If it is printed `by_sections`, no page ends with a heading.
        """
        sheet, heights = self.sheet, self._heights | self._wrapped_heights()
        height, width = sheet.settle(self._widths, heights, self._bands)
        refuse_past(excel_limits.MOST_ROWS, height, "rows", self._where)
        refuse_past(excel_limits.MOST_COLUMNS, width, "columns", self._where)
        refuse_past(excel_limits.MOST_LINKS, len(self._links), "links", self._where)
        del self._cells  # so that a cell written later fails, and is not lost
        self._set_rules()
        if any(frozen):
            sheet.freeze_panes(*frozen)
        if frozen[0]:
            sheet.repeat_rows(frozen[0] - 1)
        if frozen[1] and pages_wide > 1:
            sheet.repeat_columns(0, frozen[1] - 1)
        sheet.print_area(0, 0, rows - 1, columns - 1)
        if not (one_page and rows > _ROWS_LYING):
            sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.set_margins(*pagination.MARGINS)
        if by_sections:
            room = pagination.room_on_a_page(self._widths[:columns], pages_wide, frozen[1])
            each = [heights.get(row, _LINE_HEIGHT) for row in range(rows)]
            header = each[frozen[0] - 1] if frozen[0] else 0
            sheet.set_h_pagebreaks(pagination.page_starts(each, self._headings, room, header))
        sheet.fit_to_pages(pages_wide, int(one_page))
        sheet.set_footer("&L&F&C&A&RPage &P of &N")

    def _cell(self, row: int, column: int) -> str:
        return f"{self.name}!{Place(self.name, row, column).address}"

    def _set_rules(self) -> None:
        """Each rule once, for all its cells."""
        for allowed, areas in self._validations.items():
            rule = allowed.options() | _for_all(areas)
            _succeeds(self.sheet.data_validation(*areas[0], rule), self.name)
        for value, areas in self._alarms.items():
            rule = {"type": "cell", "criteria": "!=", "value": value}
            rule |= {"format": self._formats[looks.ALARM], **_for_all(areas)}
            _succeeds(self.sheet.conditional_format(*areas[0], rule), self.name)

    def _wrapped_heights(self) -> dict[int, float]:
        """Previews and some programs do not grow a row to show its wrapped text."""
        heights: dict[int, float] = {}
        widths = dict(enumerate(self._widths))
        for row, column, text, look in self._wrapped:
            height = _height(text, widths.get(column, _DEFAULT_WIDTH), look)
            if height > _LINE_HEIGHT and height > heights.get(row, 0):
                heights[row] = height
        return heights


@lru_cache(maxsize=2048)
def _link(text: str, to: Place) -> tuple[str, str]:
    """Its target, and the text that is stored with it."""
    return to.prefix() + to.address, storable(clipped(text, excel_limits.LONGEST_PHRASE))


@lru_cache(maxsize=4096)  # most are our own words, which every workbook has
def _height(text: str, width: float, look: Look) -> float:
    if not text.isascii():
        text = _WIDE.sub("mm", text)
    if len(text) <= 0.6 * width and "\n" not in text:
        return _LINE_HEIGHT
    letters, line = _measure(width, look)
    return min(line * _lines(text, letters), _TALLEST_ROW)


def _measure(width: float, look: Look) -> tuple[int, float]:
    """The letters that fit in a line, and its height."""
    settings: dict[str, Any] = dict(look)
    scale = settings.get("font_size", 11) / 11
    # A width counts digits, and running text is a little narrower than they are.
    fit = (width - 1.5 * settings.get("indent", 0)) / scale * (1 if "bold" in settings else 1.12)
    return max(int(fit), 1), _LINE_HEIGHT * scale


@lru_cache(maxsize=256)  # most are our own notes, which every workbook has
def _wrapped(text: str, characters: int) -> Sequence[str]:
    fits = 0 < len(text) <= characters and text.isprintable()
    return [text.rstrip()] if fits else textwrap.wrap(text, characters)


def _lines(text: str, letters: int) -> int:
    count = 0
    for part in text.split("\n"):
        count, start = count + 1, 0
        while len(part) - start > letters:
            space = part.rfind(" ", start, start + letters + 1)
            count, start = count + 1, space + 1 if space > start else start + letters
    return count


def _for_all(areas: Sequence[Area]) -> dict[str, str]:
    """XlsxWriter's option for a rule over several areas. Those one under another are joined."""
    joined: list[Area] = []
    for top, left, bottom, right in sorted(areas, key=lambda area: (area[1], area[3], area[0])):
        if joined and joined[-1][1:] == (left, top - 1, right):
            top = joined.pop()[0]
        joined.append((top, left, bottom, right))
    return {"multi_range": " ".join(map(_range, joined))}


def _range(area: Area) -> str:
    top, left, bottom, right = area
    first, last = f"{column_letters(left)}{top + 1}", f"{column_letters(right)}{bottom + 1}"
    return first if first == last else f"{first}:{last}"


def serial_number(day: date) -> int:
    return day.toordinal() - _EXCEL_EPOCH.toordinal()


def storable(text: str) -> str:
    return text if text.isprintable() else _UNWRITABLE.sub("\ufffd", text)


def _succeeds(code: int | None, subject: str) -> None:
    if code:
        raise ValueError(f"XlsxWriter could not write {subject!r}: code {code}")
