"""XlsxWriter's workbook, with short cuts for its formats, charts, names, texts and zip archive.

Like `QuickWorksheet`, it rests on XlsxWriter's internals, and is held to the same XML.
"""

from functools import lru_cache, partial
from io import BytesIO, StringIO
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.packager import Packager
from xlsxwriter.sharedstrings import SharedStrings

from ifcosts.writing.archive import zipped
from ifcosts.writing.looks import Look
from ifcosts.writing.quick_charts import QuickChart
from ifcosts.writing.quick_formats import OPTIONS, QuickFormat, blank_workbook, styles_xml
from ifcosts.writing.quick_worksheet import Endings, QuickWorksheet, escaped

_WHOLE_WORKBOOK = -1  # in place of the sheet to which a name is local


class QuickWorkbook(Workbook):  # type: ignore[misc]  # XlsxWriter has no stubs
    def __init__(self) -> None:
        super().__init__(BytesIO(), OPTIONS)
        self._packager = _Packager()
        self.quick_formats: list[QuickFormat] = []
        self.worksheet_class = partial(QuickWorksheet, Endings(self.str_table))

    def format_of(self, look: Look) -> Any:
        style = QuickFormat(look, self)
        self.quick_formats.append(style)
        return style

    def add_chart(self, options: dict[str, str]) -> Any:
        chart = QuickChart(options, self.sheetnames)
        self.charts.append(chart)
        return chart

    def define_name(self, name: str, formula: str) -> int:
        if not _is_name(name):
            return -1
        self.defined_names.append([name, _WHOLE_WORKBOOK, formula.removeprefix("="), False])
        return 0

    def to_bytes(self) -> bytes:
        self.close()
        parts = {name: text.getvalue() for text, name, _ in self._packager.filenames}
        self.__dict__.clear()  # its parts refer back to it, and would wait for the collector
        return zipped(parts)

    def _get_packager(self) -> Any:
        return self._packager

    def _write_defined_name(self, defined: list[Any]) -> None:
        name, sheet, formula, is_hidden = defined
        scope = f' localSheetId="{sheet}"' * (sheet != _WHOLE_WORKBOOK) + ' hidden="1"' * is_hidden
        self.fh.write(f'<definedName name="{name}"{scope}>{escaped(formula)}</definedName>')

    def _extract_named_ranges(self, names: object) -> list[str]:
        return []  # for an optional second list of them, among the file's properties


@lru_cache(maxsize=1024)
def _is_name(name: str) -> bool:
    judge = blank_workbook()
    judge.defined_names.clear()
    return not judge.define_name(name, "=0")


class _Packager(Packager):  # type: ignore[misc]
    def _create_package(self) -> list[Any]:
        super()._create_package()
        return []  # `to_bytes` packs the parts

    def _write_styles_file(self) -> None:
        numbered = [(s.look, s.xf_index, s.dxf_index) for s in self.workbook.quick_formats]
        self._filename("xl/styles.xml").write(styles_xml(tuple(numbered)))

    def _write_shared_strings_file(self) -> None:
        if self.workbook.str_table.count:
            texts = _SharedStrings()
            texts.string_table = self.workbook.str_table
            texts._set_xml_writer(self._filename("xl/sharedStrings.xml"))
            texts._assemble_xml_file()


class _SharedStrings(SharedStrings):  # type: ignore[misc]
    def _write_sst_strings(self) -> None:
        self.fh.write("".join(map(_text_xml, self.string_table.string_array)))


@lru_cache(maxsize=4096)  # most are our own labels, which every workbook has
def _text_xml(text: str) -> str:
    if text.isprintable() and "_x" not in text and text == text.strip():
        return f"<si><t>{escaped(text)}</t></si>"
    texts = SharedStrings()
    texts._set_xml_writer(xml := StringIO())
    texts._write_si(text)
    return xml.getvalue()
