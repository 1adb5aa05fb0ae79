"""xlsb, Excel's binary workbook, as [MS-XLSB] defines it. Formulas count for their stored values.

The libraries that read it drop error cells or number formats, and both decide what a cell means.
"""

from collections.abc import Iterator
from itertools import pairwise
from struct import iter_unpack, pack, unpack, unpack_from

from ifcosts.reading.files import limits, refusals
from ifcosts.reading.files.book import Book, binary_error
from ifcosts.reading.files.data_tables import with_trial_values
from ifcosts.reading.files.number_formats import BUILT_IN, EPOCH_1904, GENERAL
from ifcosts.reading.files.package import Package, part_of_kind
from ifcosts.reading.files.styles import (
    CENTRE_ACROSS,
    PLAIN,
    Font,
    Height,
    Style,
    Text,
    split_into_runs,
)
from ifcosts.reading.grid import Area, CellValue, Sheet

# Record types, from [MS-XLSB] 2.3.
_ROW, _BLANK, _RK, _ERROR, _BOOLEAN, _REAL, _TEXT, _SHARED_TEXT = range(8)
_FORMULAS = {8: _TEXT, 9: _REAL, 10: _BOOLEAN, 11: _ERROR}  # by the kind of their result
_SHORT_CELLS = dict(zip(range(12, 19), range(_BLANK, 8), strict=True))  # these omit their column
_STRING, _FONT, _FORMAT, _STYLE, _COLUMNS, _RICH_TEXT = 19, 43, 44, 47, 60, 62
_END_SHEET, _PROPERTIES, _TAB, _MERGE = 130, 153, 156, 176
_DATA_TABLE, _BEGIN_CELL_STYLES, _COMMENT, _COMMENT_TEXT = 428, 617, 635, 637

_CELL_HEADERS = bytes([_RK, 12]), bytes([_REAL, 16]), bytes([_SHARED_TEXT, 12])  # type and size


def read_xlsb(package: Package, workbook_part: str) -> Book:
    book = Book()
    relations = package.relations(workbook_part)
    parts: dict[str, Sheet] = {}
    for kind, body in _records(package, workbook_part):
        if kind == _PROPERTIES and body[0] & 1:
            book.epoch = EPOCH_1904
        elif kind == _TAB and body[8:12] != b"\xff\xff\xff\xff":  # a macro module has no part
            relation_id = _text(body, 8)
            if relations[relation_id].kind == "worksheet":
                name = _text(body, 12 + 2 * len(relation_id))
                parts[relations[relation_id].part] = book.add_sheet(name, hidden=body[0] != 0)
    package.check_cell_count(parts, _CELL_HEADERS)

    styles, fonts = _read_styles(package, part_of_kind(relations, "styles"))
    strings = [
        _rich_text(body, 0, fonts)
        for kind, body in _records(package, part_of_kind(relations, "sharedStrings"))
        if kind == _STRING
    ]
    for part, sheet in parts.items():
        _read_sheet(_records(package, part), book, sheet, strings, styles, fonts)
        comments = _records(package, part_of_kind(package.relations(part), "comments"))
        sheet.comments = {
            _area(head[4:])[:2]: _text(body, 1)
            for (first, head), (second, body) in pairwise(comments)
            if (first, second) == (_COMMENT, _COMMENT_TEXT)
        }
    return book


def _records(package: Package, part: str | None) -> Iterator[tuple[int, bytes]]:
    data = package.read(part) if part and part in package else b""
    position = 0
    while position < len(data):
        kind, position = _integer(data, position)
        size, position = _integer(data, position)
        yield kind, data[position : position + size]
        position += size


def _integer(data: bytes, position: int) -> tuple[int, int]:
    """Seven bits to a byte, while the eighth is set. Gives also where the next thing starts."""
    number = 0
    for shift in (0, 7, 14, 21):
        byte = data[position]
        position += 1
        number |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return number, position


def _text(body: bytes, start: int) -> str:
    (length,) = unpack_from("<I", body, start)
    return body[start + 4 : start + 4 + 2 * length].decode("utf-16-le", errors="replace")


def _rich_text(body: bytes, start: int, fonts: dict[int, Font]) -> Text:
    text = _text(body, start + 1)
    if not body[start] & 1:
        return text
    runs = start + 9 + 2 * unpack_from("<I", body, start + 1)[0]
    (count,) = unpack_from("<I", body, runs - 4)
    changes = iter_unpack("<HH", body[runs : runs + 4 * count])
    return split_into_runs(text, [(at, fonts.get(font, Font())) for at, font in changes])


def _read_styles(package: Package, part: str | None) -> tuple[dict[int, Style], dict[int, Font]]:
    codes = dict(BUILT_IN)
    fonts: dict[int, Font] = {}
    styles: dict[int, Style] = {}
    for kind, body in _records(package, part):
        if kind == _FORMAT:
            codes[unpack_from("<H", body)[0]] = _text(body, 2)
        elif kind == _FONT:
            fonts[len(fonts)] = Font(struck=bool(body[2] & 8), height=Height(body[6]))
        elif kind == _BEGIN_CELL_STYLES:  # those before it are named styles
            styles.clear()
        elif kind == _STYLE:
            code, font = unpack_from("<HH", body, 2)
            styles[len(styles)] = Style(
                codes.get(code, GENERAL), fonts.get(font, Font()), body[12] & 7 == CENTRE_ACROSS
            )
    return styles, fonts


def _read_sheet(
    records: Iterator[tuple[int, bytes]],
    book: Book,
    sheet: Sheet,
    strings: list[Text],
    styles: dict[int, Style],
    fonts: dict[int, Font],
) -> None:
    row = column = 0
    for kind, body in records:
        if kind in _SHORT_CELLS:
            kind, body = _SHORT_CELLS[kind], pack("<I", column) + body
        if kind == _ROW:
            row, column = unpack_from("<I", body)[0] + 1, 0
            if body[11] & 0x10:
                sheet.hidden_rows.add(row)
        elif kind <= _SHARED_TEXT or kind in _FORMULAS or kind == _RICH_TEXT:
            index, style_index = unpack_from("<II", body)
            column, style = index + 1, styles.get(style_index & 0xFFFFFF, PLAIN)
            if style.is_centred_across:
                book.centre_across(sheet, row, column)
            value = _stored(_FORMULAS.get(kind, kind), body, strings, fonts)
            if isinstance(value, float):
                value = book.number(value, style.number_format)
            put = book.put_result if kind in _FORMULAS else book.put
            put(sheet, row, column, style.content(value))
        elif kind == _COLUMNS and body[16] & 1:
            first, last = unpack_from("<II", body)
            sheet.hidden_columns.update(range(first + 1, min(last + 1, limits.LAST_COLUMN) + 1))
        elif kind == _MERGE:
            sheet.merged.append(_area(body))
        elif kind == _DATA_TABLE:
            sheet.data_tables.append(with_trial_values(_area(body)))
        elif kind == _END_SHEET:
            return
    raise refusals.damaged()


def _area(body: bytes) -> Area:
    top, bottom, left, right = unpack_from("<IIII", body)
    return Area(top + 1, left + 1, bottom + 1, right + 1)


def _stored(
    kind: int, body: bytes, strings: list[Text], fonts: dict[int, Font]
) -> CellValue | Text:
    if kind == _RK:
        return _unpack_rk(unpack_from("<i", body, 8)[0])
    if kind == _REAL:
        return float(unpack_from("<d", body, 8)[0])
    if kind == _SHARED_TEXT:
        return strings[int(unpack_from("<I", body, 8)[0])]
    if kind in (_TEXT, _RICH_TEXT):
        return _text(body, 8) if kind == _TEXT else _rich_text(body, 8, fonts)
    if kind == _ERROR:
        return binary_error(body[8])
    return bool(body[8]) if kind == _BOOLEAN else ""


def _unpack_rk(rk: int) -> float:
    """30 bits of an integer or of the top of a double, perhaps in hundredths."""
    number = float(rk >> 2 if rk & 2 else unpack("<d", pack("<ii", 0, rk & ~3))[0])
    return number / 100 if rk & 1 else number
