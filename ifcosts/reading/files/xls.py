"""xls, the format of Excel 97 to 2003, through xlrd. Formulas count for their stored values."""

import struct
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from io import StringIO
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from ifcosts.reading.files import limits, refusals
from ifcosts.reading.files.book import Book, binary_error
from ifcosts.reading.files.data_tables import with_trial_values
from ifcosts.reading.files.encryption import EncryptedError
from ifcosts.reading.files.number_formats import BUILT_IN, EPOCH_1904, GENERAL
from ifcosts.reading.files.styles import CENTRE_ACROSS, Font, Height, Style, Text, split_into_runs
from ifcosts.reading.grid import Area, CellValue, Sheet

# Record types, from [MS-XLS] 2.3.
_FORMULA, _EOF, _FILE_PASS, _BOUND_SHEET, _MUL_RK, _BOF = 0x06, 0x0A, 0x2F, 0x85, 0xBD, 0x809
_STRINGS, _SHARED_TEXT, _DATA_TABLE = 0xFC, 0xFD, 0x236
_ONE_CELL = {_FORMULA, _SHARED_TEXT, 0x203, 0x204, 0x205, 0x27E}
_OTHER_STREAMS = {
    "WordDocument": "a Word document",
    "PowerPoint Document": "a PowerPoint presentation",
    "__properties_version1.0": "an Outlook message",
}


@dataclass
class _Extras:
    """What xlrd does not tell of a worksheet."""

    formulas: set[tuple[int, int]] = field(default_factory=set)
    data_tables: list[Area] = field(default_factory=list)


def read_xls(data: bytes) -> Book:
    log = StringIO()  # or xlrd prints its warnings
    stream, worksheets = _survey(_workbook_stream(CompDoc(data, logfile=log)))
    source = xlrd.open_workbook(
        file_contents=stream, logfile=log, formatting_info=True, ragged_rows=True, on_demand=True
    )
    book = Book(epoch=EPOCH_1904) if source.datemode else Book()
    codes = BUILT_IN | {key: f.format_str for key, f in source.format_map.items() if f.format_str}
    fonts = defaultdict(Font) | {
        index: Font(bool(font.struck_out), Height(font.escapement))
        for index, font in enumerate(source.font_list)
    }
    styles = [_style(xf, codes, fonts) for xf in source.xf_list]
    for index, extras in enumerate(worksheets):
        tab = source.sheet_by_index(index)
        sheet = _add_sheet(book, tab)
        sheet.data_tables = extras.data_tables
        sheet.comments = {(r + 1, c + 1): note.text for (r, c), note in tab.cell_note_map.items()}
        for row in range(tab.nrows):
            for column, kind in enumerate(tab.row_types(row)):
                if kind == xlrd.XL_CELL_EMPTY:
                    continue
                style, stored = styles[tab.cell_xf_index(row, column)], tab.cell_value(row, column)
                if style.is_centred_across:
                    book.centre_across(sheet, row + 1, column + 1)
                if kind == xlrd.XL_CELL_BLANK:
                    continue
                value: CellValue | Text = _value(book, kind, stored, style.number_format)
                if changes := tab.rich_text_runlist_map.get((row, column)):
                    value = split_into_runs(str(stored), [(at, fonts[f]) for at, f in changes])
                put = book.put_result if (row, column) in extras.formulas else book.put
                put(sheet, row + 1, column + 1, style.content(value))
        source.unload_sheet(index)
    return book


def _style(xf: Any, codes: dict[int, str], fonts: dict[int, Font]) -> Style:
    is_centred_across = xf.alignment.hor_align == CENTRE_ACROSS
    return Style(codes.get(xf.format_key, GENERAL), fonts[xf.font_index], is_centred_across)


def _workbook_stream(container: Any) -> bytes:
    names = {entry.name for entry in container.dirlist}
    if "EncryptedPackage" in names:  # an encrypted xlsx is kept in the same kind of container
        raise EncryptedError
    for name in ("Workbook", "Book"):
        buffer, start, size = container.locate_named_stream(name)
        if buffer:
            return bytes(buffer[start : start + size])
    raise refusals.not_a_spreadsheet(
        next((v for k, v in _OTHER_STREAMS.items() if k in names), None)
    )


def _records(stream: bytes) -> Iterator[tuple[int, int, int]]:
    """The type of each record, where its body starts, and the body's size."""
    position = 0
    while position + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        yield kind, position + 4, size
        position += 4 + size


def _survey(stream: bytes) -> tuple[bytes, list[_Extras]]:
    """The stream as xlrd can take it, and each worksheet's extras. Refuses what it cannot take."""
    worksheets = []
    extras: dict[int, _Extras] = defaultdict(_Extras)
    sheet_start = depth = cells = string_table = strings_used = 0
    for kind, start, size in _records(stream):
        cells += (size - 6) // 6 if kind == _MUL_RK else kind in _ONE_CELL
        if cells > limits.MAX_CELLS:
            raise refusals.too_many_cells()
        if kind == _FORMULA:
            extras[sheet_start].formulas.add(struct.unpack_from("<HH", stream, start))
        elif kind == _SHARED_TEXT:
            strings_used = max(strings_used, struct.unpack_from("<I", stream, start + 6)[0] + 1)
        elif kind == _STRINGS:
            string_table = start
        elif kind == _DATA_TABLE:
            top, bottom, left, right = struct.unpack_from("<HHBB", stream, start)
            results = Area(top + 1, left + 1, bottom + 1, right + 1)
            extras[sheet_start].data_tables.append(with_trial_values(results))
        elif kind == _BOF:
            sheet_start = sheet_start if depth else start - 4  # a chart nests in its sheet
            depth += 1
        elif kind == _EOF:
            depth -= 1
        elif kind == _BOUND_SHEET and stream[start + 5] == 0:
            worksheets.append(struct.unpack_from("<I", stream, start)[0])
        elif kind == _FILE_PASS:
            raise EncryptedError
    if depth > 0 or len(set(worksheets)) < len(worksheets):
        raise refusals.damaged()
    if string_table:  # some programs state a wrong count of strings, and xlrd trusts it
        count = struct.pack("<I", strings_used)
        stream = stream[: string_table + 4] + count + stream[string_table + 8 :]
    return stream, [extras[start] for start in worksheets]


def _add_sheet(book: Book, tab: Any) -> Sheet:
    sheet = book.add_sheet(tab.name, hidden=bool(tab.visibility))
    sheet.hidden_rows = {row + 1 for row, info in tab.rowinfo_map.items() if info.hidden}
    sheet.hidden_columns = {column + 1 for column, info in tab.colinfo_map.items() if info.hidden}
    sheet.merged = [
        Area(top + 1, left + 1, bottom, right) for top, bottom, left, right in tab.merged_cells
    ]
    return sheet


def _value(book: Book, kind: int, stored: Any, number_format: str) -> CellValue:
    if kind == xlrd.XL_CELL_TEXT:
        return str(stored)
    if kind == xlrd.XL_CELL_BOOLEAN:
        return bool(stored)
    if kind == xlrd.XL_CELL_ERROR:
        return binary_error(stored)
    return book.number(float(stored), number_format)
