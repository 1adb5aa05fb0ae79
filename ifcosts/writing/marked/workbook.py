"""A copy of the user's own workbook, values only, with cells coloured and annotated."""

import re
import warnings
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from datetime import timedelta
from io import BytesIO
from typing import Any, NamedTuple

from openpyxl import Workbook, load_workbook
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from ifcosts.reading.grid import CellValue, ErrorValue, Sheet
from ifcosts.schema import Cell

_LEGEND = "Legend"
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_A_NAME = re.compile(r"[\\*?:/\[\]\x00-\x1f]|^'|'$")
_LONGEST_NAME = 31
_MOST_CELLS_WITH_LOOKS = 300_000  # beyond this, openpyxl takes minutes to load the original
_NOTE_WIDTH, _NOTE_LINE, _NOTE_LINE_HEIGHT = 380, 52, 20  # pixels, characters, pixels
_LEGEND_WIDTH, _ROW_HEIGHT = 100, 15  # characters, points


class Kind(NamedTuple):
    """A line of the legend."""

    name: str
    colour: str  # RRGGBB, pale enough for black text
    meaning: str


@dataclass(frozen=True)
class Mark:
    """Its note goes on its first cell. Of two marks on a cell, the later gives the colour."""

    kind: Kind
    cells: tuple[Cell, ...]
    note: str = ""


def marked_copy(
    data: bytes, sheets: Sequence[Sheet], marks: Iterable[Mark], remarks: Sequence[str] = ()
) -> bytes:
    """`data` is the file that `sheets` came from. A first sheet has the legend and every note.

    It is a new workbook, so no formula, link or macro of the original can come along.
    """
    book, original = Workbook(), _original(data, sheets)
    legend = book.worksheets[0]
    legend.title = _free_name(_LEGEND, [sheet.name for sheet in sheets])
    pages = {sheet.name: _values_of(sheet, book) for sheet in sheets}
    if original:
        book.loaded_theme = original.loaded_theme
        for source in original.worksheets:
            if source.title in pages:
                _copy_looks(source, pages[source.title])
    marks = list(marks)
    _apply(marks, pages)
    _write_legend(legend, marks, remarks, pages)
    buffer = BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _original(data: bytes, sheets: Sequence[Sheet]) -> Workbook | None:
    """Only for its looks, so nothing is amiss if openpyxl cannot open it."""
    if sum(len(row) for sheet in sheets for row in sheet.rows.values()) > _MOST_CELLS_WITH_LOOKS:
        return None
    if any(
        (a.bottom - a.top + 1) * (a.right - a.left + 1) > _MOST_CELLS_WITH_LOOKS
        for sheet in sheets
        for a in sheet.merged
    ):
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            return load_workbook(BytesIO(data), data_only=True, keep_links=False)
    except Exception:
        return None


def _values_of(sheet: Sheet, book: Workbook) -> Worksheet:
    page: Worksheet = book.create_sheet(_free_name(sheet.name, book.sheetnames))
    widths: dict[int, int] = {}
    for row, contents in sheet.rows.items():
        for column, content in contents.items():
            cell = _put(page, row, column, content.value)
            if content.number_format and content.number_format != "General":
                cell.number_format = _UNWRITABLE.sub("", content.number_format)
            if content.struck:
                cell.font = Font(name="Calibri", size=11, strike=True)
            is_hemmed_in = isinstance(content.value, str) and column + 1 in contents
            width = min(len(str(content.value)) + 2, 50) if is_hemmed_in else 14
            widths[column] = max(widths.get(column, 0), width)
    for column, width in widths.items():
        page.column_dimensions[get_column_letter(column)].width = width
    for area in sheet.merged:
        # merge_cells() would make an object for each cell of the area.
        left, right = get_column_letter(area.left), get_column_letter(area.right)
        page.merged_cells.add(f"{left}{area.top}:{right}{area.bottom}")
    _fit_to_width(page)
    return page


def _put(page: Worksheet, row: int, column: int, value: CellValue | timedelta) -> Any:
    cell: Any = page.cell(row, column)
    if isinstance(value, str):
        cell.value = _UNWRITABLE.sub(" ", value)
        cell.data_type = "s"  # even if it starts with "="
    else:
        cell.value = value.code if isinstance(value, ErrorValue) else value
    return cell


def _copy_looks(source: Any, page: Any) -> None:
    """Hidden sheets, rows and columns are shown. A number loses its colours: ours mean its use."""
    styles: dict[tuple[int, bool], object] = {}
    for (row, column), old in source._cells.items():  # iter_rows() would fill every gap
        if not old.has_style or (old.value is None and row > page.max_row):
            continue
        new = page.cell(row, column)
        key = old.style_id, new.data_type != "s" and new.value is not None
        if key not in styles:
            font = copy(old.font)
            if key[1]:
                font.color = None
            else:
                new.fill = copy(old.fill)
            new.font, new.border, new.alignment = font, copy(old.border), copy(old.alignment)
            new.number_format = old.number_format
            styles[key] = new._style
        new._style = copy(styles[key])
    page.column_dimensions.clear()
    for letter, old in source.column_dimensions.items():
        new = page.column_dimensions[letter]
        new.min, new.max, new.width = old.min, old.max, old.width or new.width
    for row, old in source.row_dimensions.items():
        if old.height:
            page.row_dimensions[row].height = old.height
    page.sheet_format.defaultColWidth = source.sheet_format.defaultColWidth
    page.sheet_view.showGridLines = source.sheet_view.showGridLines


def _apply(marks: Sequence[Mark], pages: dict[str, Worksheet]) -> None:
    fills = {kind: _fill(kind) for kind in {mark.kind for mark in marks}}
    notes: dict[Cell, list[str]] = {}
    for mark in marks:
        cells = [cell for cell in mark.cells if cell.sheet in pages]
        for cell in cells:
            target: Any = pages[cell.sheet].cell(cell.row, cell.column)
            target.fill = fills[mark.kind]
            if target.data_type == "s":  # it may have been white on a dark ground
                target.font += Font(color="FF000000")
        if cells and mark.note:
            notes.setdefault(cells[0], []).append(_UNWRITABLE.sub(" ", mark.note))
    for cell, texts in notes.items():
        height = _NOTE_LINE_HEIGHT * sum(len(text) // _NOTE_LINE + 2 for text in texts)
        note = Comment("\n\n".join(texts), "ifcosts", height, _NOTE_WIDTH)
        pages[cell.sheet].cell(cell.row, cell.column).comment = note


def _write_legend(
    page: Worksheet, marks: Sequence[Mark], remarks: Sequence[str], pages: dict[str, Worksheet]
) -> None:
    def line(row: int, name: str, text: str, kind: Kind) -> Any:
        first, second = _put(page, row, 1, name), _put(page, row, 2, text)
        first.fill = _fill(kind)
        first.alignment = second.alignment = Alignment(wrap_text=True, vertical="top")
        page.row_dimensions[row].height = _ROW_HEIGHT * (len(text) // _LEGEND_WIDTH + 1)
        return first

    heading = Font(name="Calibri", size=14, bold=True)
    _put(page, 1, 1, "What the colours mean").font = heading
    remarks = ("This is a copy with values only. Whatever was hidden is shown.", *remarks)
    for row, remark in enumerate(remarks, 2):
        _put(page, row, 1, remark)
    kinds = dict.fromkeys(mark.kind for mark in marks)
    for row, kind in enumerate(kinds, len(remarks) + 3):
        line(row, kind.name, kind.meaning, kind)
    if noted := [mark for mark in marks if mark.note]:
        top = page.max_row + 2
        _put(page, top, 1, "Notes").font = heading
        for row, mark in enumerate(noted, top + 1):
            cell = mark.cells[0] if mark.cells else None
            first = line(row, str(cell or "No cell"), mark.note, mark.kind)
            if cell and cell.sheet in pages:
                place = f"{quote_sheetname(pages[cell.sheet].title)}!{cell.address}"
                first.hyperlink = Hyperlink(first.coordinate, location=place)
    page.column_dimensions["A"].width, page.column_dimensions["B"].width = 28, _LEGEND_WIDTH
    page.sheet_view.showGridLines = False
    _fit_to_width(page)


def _fill(kind: Kind) -> PatternFill:
    return PatternFill("solid", f"FF{kind.colour}")


def _fit_to_width(page: Any) -> None:
    page.sheet_properties.pageSetUpPr.fitToPage = True
    page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0


def _free_name(name: str, taken: Sequence[str]) -> str:
    """A name that Excel accepts. A CSV or ods file's may be longer, or hold other characters."""
    stem = free = _NOT_IN_A_NAME.sub("_", name[:_LONGEST_NAME]) or "Sheet"
    number = 1
    while free.casefold() in map(str.casefold, taken):
        number += 1
        free = f"{stem[: _LONGEST_NAME - 5]} ({number})"
    return free
