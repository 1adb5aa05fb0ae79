"""ods, the OpenDocument spreadsheet of LibreOffice."""

import re
from bisect import bisect_right
from dataclasses import replace
from datetime import datetime
from itertools import product

from ifcosts.reading.files import limits, refusals
from ifcosts.reading.files.book import NOT_CALCULATED, Book, CellFinder, error_in_text
from ifcosts.reading.files.data_tables import Trials
from ifcosts.reading.files.number_formats import GENERAL, is_duration
from ifcosts.reading.files.ods_formulas import excel_formula, excel_reference
from ifcosts.reading.files.ods_styles import Styles
from ifcosts.reading.files.package import Attributes, Package, is_true, local, parse_xml
from ifcosts.reading.files.styles import Font, Run, Style, Text, text_of
from ifcosts.reading.grid import Area, CellValue, Content, ErrorValue, Sheet

_CELLS = ("table-cell", "covered-table-cell")
_CELL_TEXT = {"p", "h", "span", "a", "s", "tab", "line-break", "sheet-name", "date", "title"}
_DURATION = re.compile(r"-?P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_FORMAT_OF_KIND = {"percentage": "0.00%", "date": "yyyy-mm-dd", "time": "h:mm:ss"}
_TRUTH = {"of:=TRUE()": True, "of:=FALSE()": False}
_LONGEST_GAP = 100  # spaces; a longer run means no more


def read_ods(package: Package) -> Book:
    manifest = "META-INF/manifest.xml"
    if manifest in package and b"encryption-data" in package.read(manifest):
        raise refusals.password_protected()
    package.check_cell_count(["content.xml"], [b"office:value-type="])
    parser = _Parser()
    for part in ("styles.xml", "content.xml") if "styles.xml" in package else ("content.xml",):
        parse_xml(package.chunks(part), parser.start, parser.end, parser.text)
    return parser.finish()


class _Parser:
    def __init__(self) -> None:
        self._book = Book()
        self._styles = Styles()
        self._sheet: Sheet | None = None
        self._skipped_depth = 0  # inside a comment or a drawing, whose text is not the cell's
        self._comment: list[str] | None = None
        self._text: list[str] = []
        self._column_starts: list[int] = []
        self._column_styles: list[str | None] = []
        self._row = self._column = 1
        self._row_attributes: Attributes = {}
        self._cell: Attributes | None = None
        self._paragraphs = 0
        self._runs: list[Run] = []
        self._fonts: list[Font] = []  # of each span that is open
        self._known_fonts: dict[str | None, Font] = {}
        self._trials = Trials()
        # A few bytes can repeat a cell a billion times, so repeats are counted first.
        self._repeats: list[tuple[Sheet, range, range, Content]] = []
        self._repeat_count = 0
        self._arrays: list[tuple[Sheet, Area, str]] = []

    def text(self, text: str) -> None:
        if not self._skipped_depth:
            self._text.append(text)
        elif self._comment is not None:
            self._comment.append(text)

    def start(self, name: str, prefixed: Attributes) -> None:
        tag = local(name)
        if self._skipped_depth or tag in ("shapes", "tracked-changes", "dde-links"):
            self._skipped_depth += 1
            if self._comment is not None and tag == "p":
                self._comment.append("\n")
        elif self._cell is not None:
            self._start_in_cell(tag, prefixed)
        else:
            self._text.clear()
            attributes = {local(key): value for key, value in prefixed.items()}
            if tag in _CELLS:
                self._cell = attributes
                if prefixed.get("calcext:value-type") == "error":  # beside an office:value-type
                    attributes["value-type"] = "error"
            else:
                self._start_structure(tag, attributes)

    def _start_in_cell(self, tag: str, attributes: Attributes) -> None:
        if tag in ("p", "h"):
            self._text[:] = ["\n"] if self._paragraphs else []
            self._paragraphs += 1
        elif tag == "span":
            self._end_run()
            around = self._fonts[-1] if self._fonts else self._cell_font()
            self._fonts.append(self._styles.font(attributes.get("text:style-name"), around))
        elif tag == "s":
            self._text.append(" " * min(int(attributes.get("text:c", 1)), _LONGEST_GAP))
        elif tag in ("tab", "line-break"):
            self._text.append("\t" if tag == "tab" else "\n")
        elif tag not in _CELL_TEXT:
            self._skipped_depth, self._comment = 1, [] if tag == "annotation" else None

    def _start_structure(self, tag: str, attributes: Attributes) -> None:
        if tag == "table-row":
            self._row_attributes, self._column = attributes, 1
        elif tag == "table" and "'#" in attributes["name"]:  # a copy of another workbook's sheet
            self._skipped_depth = 1
        elif tag == "table":
            hidden = attributes.get("style-name") in self._styles.hidden_tables
            self._sheet = self._book.add_sheet(attributes["name"], hidden=hidden)
            self._row = self._column = 1
            self._column_starts, self._column_styles = [0], [None]
        elif tag == "table-column" and self._sheet:
            columns = _span(self._column, attributes, "number-columns-repeated")
            self._column_starts.append(columns.start)
            self._column_styles.append(attributes.get("default-cell-style-name"))
            self._column = columns.stop
            if _is_hidden(attributes):
                self._sheet.hidden_columns.update(columns[: limits.LAST_COLUMN])
        elif tag in ("named-range", "named-expression"):
            key = self._sheet.name if self._sheet else None, attributes["name"].lower()
            self._book.names[key] = (
                excel_reference(attributes["cell-range-address"])
                if tag == "named-range"
                else excel_formula(attributes["expression"]).removeprefix("=")
            )
        elif tag == "null-date" and "date-value" in attributes:
            self._book.epoch = datetime.fromisoformat(attributes["date-value"])
        else:
            self._styles.start(tag, attributes)

    def end(self, name: str) -> None:
        tag = local(name)
        if self._skipped_depth:
            self._skipped_depth -= 1
            if self._comment is not None and tag in ("creator", "date"):
                self._comment.clear()
            elif self._comment is not None and tag == "annotation" and self._sheet:
                self._sheet.comments[self._row, self._column] = "".join(self._comment).strip()
                self._comment = None
        elif self._cell is not None:
            if tag in ("p", "h"):
                self._end_run()
            elif tag == "span":
                self._end_run()
                self._fonts.pop()
            elif tag in _CELLS and self._sheet:
                self._end_cell(self._sheet, self._cell)
                self._column += int(self._cell.get("number-columns-repeated", 1))
                self._cell = None
                self._paragraphs, self._runs = 0, []
        elif tag == "table-row":
            self._row += int(self._row_attributes.get("number-rows-repeated", 1))
        elif tag == "table" and self._sheet:
            self._sheet.data_tables, self._sheet = self._trials.take(), None
        else:
            self._styles.end(tag, "".join(self._text))

    def _end_run(self) -> None:
        self._runs.append(Run("".join(self._text), self._fonts[-1] if self._fonts else None))
        self._text.clear()

    def _end_cell(self, sheet: Sheet, cell: Attributes) -> None:
        row, column = self._row, self._column
        columns = _span(column, cell, "number-columns-repeated")
        rows = _span(row, self._row_attributes, "number-rows-repeated")
        if "number-columns-spanned" in cell or "number-rows-spanned" in cell:
            self._merge(sheet, cell, rows)
        if not (self._paragraphs or "value-type" in cell or "formula" in cell):
            return
        style = Style(self._number_format(cell), self._cell_font())
        formula = excel_formula(cell["formula"]) if "formula" in cell else None
        content = style.content(self._value(cell, style.number_format), formula)
        if formula:
            self._trials.note(formula, row, column)
        if content.value == "" and not formula:
            return
        if "number-matrix-rows-spanned" in cell:
            area = self._area(cell, "number-matrix-rows-spanned", "number-matrix-columns-spanned")
            self._arrays.append((sheet, area, f"{{{formula}}}"))

        if len(rows) == len(columns) == 1:
            self._book.put(sheet, row, column, content)
        else:
            self._repeats.append((sheet, rows, columns, content))
            self._repeat_count += len(rows) * len(columns)
        if self._book.cell_count + self._repeat_count > limits.MAX_CELLS:
            raise refusals.too_many_cells()
        if _is_hidden(self._row_attributes) and row not in sheet.hidden_rows:
            sheet.hidden_rows.update(rows)
            if self._row_attributes["visibility"] == "filter":
                self._book.filtered_rows.setdefault(sheet.name, set()).update(rows)

    def _merge(self, sheet: Sheet, cell: Attributes, rows: range) -> None:
        top, left, bottom, right = self._area(cell, "number-rows-spanned", "number-columns-spanned")
        if top < bottom:
            sheet.merged.append(Area(top, left, bottom, right))
        elif left < right:  # an empty row may be repeated to the end of the sheet
            is_filled = self._paragraphs or "value-type" in cell
            self._repeat_count += len(rows) - 1 if is_filled else 0
            if self._repeat_count > limits.MAX_CELLS:
                raise refusals.too_many_cells()
            sheet.merged += [Area(r, left, r, right) for r in (rows if is_filled else rows[:1])]

    def _area(self, cell: Attributes, height: str, width: str) -> Area:
        top, left = self._row, self._column
        return Area(top, left, _span(top, cell, height)[-1], _span(left, cell, width)[-1])

    def _style_name(self) -> str | None:
        return (
            (self._cell or {}).get("style-name")
            or self._row_attributes.get("default-cell-style-name")
            or self._column_styles[bisect_right(self._column_starts, self._column) - 1]
        )

    def _cell_font(self) -> Font:
        if (name := self._style_name()) not in self._known_fonts:
            self._known_fonts[name] = self._styles.font(name, Font())
        return self._known_fonts[name]

    def _number_format(self, cell: Attributes) -> str:
        fallback = f"#,##0.00 [${cell['currency']}]" if "currency" in cell else GENERAL
        kind, own = cell.get("value-type", ""), self._styles.number_format(self._style_name())
        if own and (kind != "time" or is_duration(0, own)):
            return own
        return _FORMAT_OF_KIND.get(kind, fallback)

    def _value(self, cell: Attributes, number_format: str) -> CellValue | Text:
        kind, shown = cell.get("value-type"), "".join(run.text for run in self._runs)
        # Not every program marks an error as one: some store a 0, and only show the error.
        if kind == "error" or ("formula" in cell and error_in_text(shown)):
            return ErrorValue(shown or "#ERROR!")
        if cell.get("formula") in _TRUTH:  # how LibreOffice keeps a TRUE from Excel: as a number
            return _TRUTH[cell["formula"]]
        if kind in ("float", "percentage", "currency") and cell.get("value"):
            return self._book.number(float(cell["value"]), number_format)
        if kind == "date":
            return datetime.fromisoformat(cell["date-value"]).replace(tzinfo=None)
        if kind == "time" and (days := _days(cell)) is not None:
            return self._book.number(days, number_format)
        if kind == "boolean":
            return is_true(cell["boolean-value"])
        if "formula" in cell and kind != "string" and not self._paragraphs:
            return NOT_CALCULATED
        return cell.get("string-value") or text_of(self._runs)

    def finish(self) -> Book:
        for sheet, rows, columns, content in self._repeats:
            for row, column in product(rows, columns):
                self._book.put(sheet, row, column, content)
        finders = {sheet.name: CellFinder(sheet) for sheet in self._book.sheets if self._arrays}
        for sheet, area, formula in self._arrays:  # each cell of an array is a result of it
            for row, column in finders[sheet.name].within(area):
                content = replace(sheet.rows[row][column], formula=formula)
                self._book.put(sheet, row, column, content)
        return self._book


def _days(cell: Attributes) -> float | None:
    if not (duration := _DURATION.fullmatch(cell["time-value"])):
        return None
    days, hours, minutes, seconds = map(float, duration.groups("0"))
    length = days + hours / 24 + minutes / 1440 + seconds / 86_400
    return -length if duration[0].startswith("-") else length


def _span(first: int, attributes: Attributes, count: str) -> range:
    return range(first, first + int(attributes.get(count, 1)))


def _is_hidden(attributes: Attributes) -> bool:
    return attributes.get("visibility", "visible") != "visible"
