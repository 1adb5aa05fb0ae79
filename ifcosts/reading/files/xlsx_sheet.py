"""One worksheet of an xlsx file, in one pass that gives values and formulas together."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, time
from functools import lru_cache
from itertools import product

from ifcosts.reading.files import limits, refusals
from ifcosts.reading.files.addresses import SharedFormula, column_number, parse_area
from ifcosts.reading.files.book import NOT_CALCULATED, Book
from ifcosts.reading.files.data_tables import Trials, with_trial_values
from ifcosts.reading.files.package import Attributes, is_true, local, parse_xml
from ifcosts.reading.files.styles import PLAIN, Style, Text
from ifcosts.reading.files.xlsx_filters import FilterParser
from ifcosts.reading.files.xlsx_text import TextParser, unescape
from ifcosts.reading.grid import Area, CellValue, Content, ErrorValue, Sheet

_DIGITS = "0123456789"
# Most cells are empty or hold a typed value, spelt in one way. A pattern finds those in a third of
# the XML parser's time. It leaves a cell from which the next would take its place.
_IS_LAST_OR_PLACED = '(?=<c r="|</row>)'
_EMPTY_CELL = re.compile(rf'<c r="[A-Z]++[0-9]++" s="[0-9]++"/>{_IS_LAST_OR_PLACED}')
_TYPED_CELL = re.compile(
    r'<c r="([A-Z]++)([0-9]++)"(?: s="([0-9]++)"|)(?: t="([ns])"|)><v>([-+.0-9E]++)</v></c>'
    + _IS_LAST_OR_PLACED
)
_NOT_ELEMENTS = re.compile(r"<!|<\?(?!xml )")  # a comment, say, in which a cell is none


class SheetParser:
    """Places each cell by its own address, so the sheet's stated dimension does not matter."""

    def __init__(
        self,
        book: Book,
        sheet: Sheet,
        strings: list[Text],
        styles: dict[str, Style],
        filters: FilterParser,
    ) -> None:
        self._book, self._sheet, self._strings, self._styles = book, sheet, strings, styles
        self._filters, self._trials = filters, Trials()
        self._centred_styles = {name for name, style in styles.items() if style.is_centred_across}
        self._is_plain = not self._centred_styles
        self._shared: dict[str, SharedFormula] = {}
        self._arrays: list[tuple[Area, str]] = []
        self._row = self._column = 0
        self._text: list[str] = []
        # The cell that is open.
        self._cell: Attributes | None = None
        self._stored: str | None = None
        self._formula: str | None = None
        self._formula_attributes: Attributes = {}
        self._inline: Text | None = None
        self._text_parser = TextParser()

    def parse(self, chunks: Iterable[bytes]) -> None:
        parse_xml(map(self._less_plain_cells, chunks), self._start, self._end, self._text.append)
        for area, formula in self._arrays:
            self._spread(area, formula)
        self._sheet.data_tables += self._trials.take()

    def _less_plain_cells(self, chunk: bytes) -> bytes:
        """Takes those cells, and gives what is left for the XML parser."""
        xml = chunk.decode("latin-1")  # a character for each byte, whatever the encoding
        self._is_plain &= not _NOT_ELEMENTS.search(xml)
        if not self._is_plain:
            return chunk
        before, _, rest = xml.partition("<dataValidations ")  # a form has more of them than values
        _, end, after = rest.partition("</dataValidations>")
        xml = _EMPTY_CELL.sub("", before + after if end else xml)
        parts = _TYPED_CELL.split(xml)  # what lies between two cells, then a cell's five groups
        self._take_typed(zip(*(parts[group::6] for group in range(1, 6)), strict=True))
        return "".join(parts[::6]).encode("latin-1")

    def _take_typed(self, cells: Iterable[tuple[str, ...]]) -> None:
        content_of = lru_cache(self._typed_content)  # noughts, units and flat rows come again
        for letters, row, style_name, kind, stored in cells:
            content = content_of(style_name, kind, stored)
            self._book.put(self._sheet, int(row), column_number(letters), content)

    def _typed_content(self, style_name: str | None, kind: str, stored: str) -> Content:
        style = self._styles.get(style_name or "0", PLAIN)
        return style.content(self._stored_value(stored, kind, style.number_format))

    def _start(self, tag: str, attributes: Attributes) -> None:
        self._text.clear()
        if tag == "v":
            return
        if tag == "c":
            self._cell = attributes
            self._stored = self._formula = self._inline = None
            if address := attributes.get("r"):
                letters = address.rstrip(_DIGITS)
                self._row, self._column = int(address[len(letters) :]), column_number(letters)
            else:
                self._column += 1
        elif tag == "f":
            self._formula_attributes = attributes
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            if _is_hidden(attributes, "ht"):
                self._sheet.hidden_rows.add(self._row)
        elif tag == "col" and _is_hidden(attributes, "width"):
            first, last = int(attributes["min"]), min(int(attributes["max"]), limits.LAST_COLUMN)
            self._sheet.hidden_columns.update(range(max(first, 1), last + 1))
        elif tag == "mergeCell":
            self._sheet.merged.append(parse_area(attributes["ref"]))
        elif ":" in tag:
            self._start(local(tag), attributes)
        elif self._cell is None:
            self._filters.start(tag, attributes)
        else:
            self._text_parser.start(tag, attributes)

    def _end(self, tag: str) -> None:
        if self._cell is None:
            return
        if tag == "v":
            self._stored = "".join(self._text)
        elif tag == "c":
            if self._stored is not None or self._formula or self._cell.get("t") == "e":
                style = self._styles.get(self._cell.get("s", "0"), PLAIN)
                value = self._inline or self._value(self._cell.get("t", "n"), style.number_format)
                content = style.content(value, self._formula)
                self._book.put(self._sheet, self._row, self._column, content)
            if self._centred_styles and self._cell.get("s") in self._centred_styles:
                self._book.centre_across(self._sheet, self._row, self._column)
            self._cell = None
        elif tag == "f":
            self._formula = self._full_formula("=" + "".join(self._text).removeprefix("="))
        elif tag == "is":
            self._stored, self._inline = "", self._text_parser.take()
        elif ":" in tag:
            self._end(local(tag))
        else:
            self._text_parser.end(tag, self._text)

    def _value(self, kind: str, number_format: str) -> CellValue | Text:
        stored = self._stored
        if kind in ("str", "inlineStr") and stored is not None:
            return unescape(stored)
        if not stored or stored.isspace():
            if self._formula:
                return NOT_CALCULATED
            return ErrorValue("#ERROR!") if kind == "e" else ""
        return self._stored_value(stored, kind, number_format)

    def _stored_value(self, stored: str, kind: str, number_format: str) -> CellValue | Text:
        if kind == "s":
            return self._strings[int(stored)]
        if kind == "b":
            return is_true(stored.strip().lower())
        if kind == "e":
            return ErrorValue(stored)
        try:
            if kind == "d":
                return _iso_moment(stored)
            return self._book.number(float(stored), number_format)
        except ValueError:
            return stored

    def _full_formula(self, formula: str) -> str | None:
        attributes = self._formula_attributes
        match attributes.get("t"):
            case "shared" if formula != "=":
                self._shared[attributes.get("si", "")] = SharedFormula(
                    formula, self._row, self._column
                )
            case "shared":
                shared = self._shared.get(attributes.get("si", ""))
                return shared.at(self._row, self._column) if shared else "{=}"
            case "array" | "dataTable" as kind if "ref" in attributes:
                area = parse_area(attributes["ref"])
                if kind == "dataTable":
                    self._sheet.data_tables.append(with_trial_values(area))
                if kind == "dataTable" or (area.top, area.left) != (area.bottom, area.right):
                    formula = "{=TABLE()}" if kind == "dataTable" else f"{{{formula}}}"
                    self._arrays.append((area, formula))
        self._trials.note(formula, self._row, self._column)
        return None if formula == "=" else formula

    def _spread(self, area: Area, formula: str) -> None:
        """Only the first cell of an array holds its formula, but each is a result of it."""
        rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
        if len(rows) * len(columns) > limits.MAX_CELLS:
            raise refusals.too_many_cells()
        first = self._sheet.rows.get(area.top, {}).get(area.left)
        absent = Content(NOT_CALCULATED if first and first.value is NOT_CALCULATED else "")
        for row, column in product(rows, columns):
            content = self._sheet.rows.get(row, {}).get(column, absent)
            self._book.put(self._sheet, row, column, replace(content, formula=formula))


def _is_hidden(attributes: Attributes, size: str) -> bool:
    return is_true(attributes.get("hidden")) or attributes.get(size) in ("0", "0.0")


def _iso_moment(text: str) -> datetime | time:
    if text[2:3] == ":" or text.startswith("T"):
        return time.fromisoformat(text).replace(tzinfo=None)
    return datetime.fromisoformat(text).replace(tzinfo=None)
