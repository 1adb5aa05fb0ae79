"""XlsxWriter's workbook, with short cuts for its formats, charts, plain texts and zip archive.

Like `QuickWorksheet`, it rests on XlsxWriter's internals, and is held to the same XML.
"""

from functools import partial
from io import BytesIO
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.chart import Chart
from xlsxwriter.chart_bar import ChartBar
from xlsxwriter.chart_column import ChartColumn
from xlsxwriter.chart_line import ChartLine
from xlsxwriter.packager import Packager
from xlsxwriter.sharedstrings import SharedStrings

from ifcosts.writing.archive import zipped
from ifcosts.writing.looks import Look
from ifcosts.writing.quick_formats import OPTIONS, QuickFormat, QuickStyles
from ifcosts.writing.quick_worksheet import Endings, QuickWorksheet, escaped


class QuickWorkbook(Workbook):  # type: ignore[misc]  # XlsxWriter has no stubs
    def __init__(self) -> None:
        super().__init__(BytesIO(), OPTIONS)
        self._packager = _Packager()
        self.worksheet_class = partial(QuickWorksheet, Endings())

    def format_of(self, look: Look) -> Any:
        style = QuickFormat(look, self)
        self.formats.append(style)
        return style

    def add_chart(self, options: dict[str, str]) -> Any:
        if options["type"] not in _CHARTS:
            return super().add_chart(options)
        chart = _CHARTS[options["type"]](options)
        chart.embedded = True
        self.charts.append(chart)
        return chart

    def to_bytes(self) -> bytes:
        self.close()
        parts = {name: text.getvalue() for text, name, _ in self._packager.filenames}
        self.__dict__.clear()  # its parts refer back to it, and would wait for the collector
        return zipped(parts)

    def _get_packager(self) -> Any:
        return self._packager

    def _extract_named_ranges(self, names: object) -> list[str]:
        return []  # for an optional second list of them, among the file's properties


class _QuickChart(Chart):  # type: ignore[misc]
    def _write_pt(self, index: int, value: float | str | None) -> None:
        if isinstance(value, float):
            self.fh.write(f'<c:pt idx="{index}"><c:v>{value}</c:v></c:pt>')
        elif isinstance(value, str) and _is_plain(value):
            self.fh.write(f'<c:pt idx="{index}"><c:v>{escaped(value)}</c:v></c:pt>')
        else:
            super()._write_pt(index, value)

    def _escape_attributes(self, value: object) -> Any:
        return super()._escape_attributes(value) if isinstance(value, str) else value


_CHARTS = {
    kind: type(chart.__name__, (_QuickChart, chart), {})
    for kind, chart in {"bar": ChartBar, "column": ChartColumn, "line": ChartLine}.items()
}


class _Packager(Packager):  # type: ignore[misc]
    def _create_package(self) -> list[Any]:
        super()._create_package()
        return []  # `to_bytes` packs the parts

    def _write_styles_file(self) -> None:
        book, styles = self.workbook, QuickStyles()
        counts = book.font_count, book.num_formats, book.border_count, book.fill_count
        others = book.custom_colors, book.dxf_formats, book.has_comments
        styles._set_style_properties([book.xf_formats, book.palette, *counts, *others])
        styles._set_xml_writer(self._filename("xl/styles.xml"))
        styles._assemble_xml_file()

    def _write_shared_strings_file(self) -> None:
        if self.workbook.str_table.count:
            texts = _SharedStrings()
            texts.string_table = self.workbook.str_table
            texts._set_xml_writer(self._filename("xl/sharedStrings.xml"))
            texts._assemble_xml_file()


class _SharedStrings(SharedStrings):  # type: ignore[misc]
    def _write_sst_strings(self) -> None:
        for text in self.string_table.string_array:
            if _is_plain(text):
                self.fh.write(f"<si><t>{escaped(text)}</t></si>")
            else:
                self._write_si(text)


def _is_plain(text: str) -> bool:
    return text.isprintable() and "_x" not in text and text == text.strip()
