"""XlsxWriter's workbook, with short cuts for its formats, its plain texts and its zip archive.

Like `QuickWorksheet`, it rests on XlsxWriter's internals, and is held to the same XML.
"""

from copy import copy
from functools import cache
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from xlsxwriter import Workbook
from xlsxwriter.packager import Packager
from xlsxwriter.sharedstrings import SharedStrings

from ifcosts.writing.looks import Look
from ifcosts.writing.quick_worksheet import QuickWorksheet, escaped

OPTIONS = {
    "in_memory": True,
    "default_format_properties": {"font_name": "Calibri", "font_size": 11},
}
_QUICKEST = 1  # level of compression: a third of the usual time, for a quarter more bytes


class QuickWorkbook(Workbook):  # type: ignore[misc]  # XlsxWriter has no stubs
    worksheet_class = QuickWorksheet

    def __init__(self) -> None:
        super().__init__(BytesIO(), OPTIONS)
        self._packager = _Packager()

    def format_of(self, look: Look) -> Any:
        style = copy(_prototype(look))
        style.xf_format_indices = self.xf_format_indices
        style.dxf_format_indices = self.dxf_format_indices
        self.formats.append(style)
        return style

    def to_bytes(self) -> bytes:
        self.close()
        with ZipFile(saved := BytesIO(), "w") as archive:
            for text, name, _ in self._packager.filenames:
                archive.writestr(ZipInfo(name), text.getvalue(), ZIP_DEFLATED, _QUICKEST)
        return saved.getvalue()

    def _get_packager(self) -> Any:
        return self._packager


@cache
def _blank_workbook() -> Any:
    return Workbook(BytesIO(), OPTIONS)


@cache
def _prototype(look: Look) -> Any:
    style = _blank_workbook().add_format(dict(look))
    style._get_format_key()  # which it keeps
    return style


class _Packager(Packager):  # type: ignore[misc]
    def _create_package(self) -> list[Any]:
        super()._create_package()
        return []  # `to_bytes` packs the parts

    def _write_shared_strings_file(self) -> None:
        if self.workbook.str_table.count:
            texts = _SharedStrings()
            texts.string_table = self.workbook.str_table
            texts._set_xml_writer(self._filename("xl/sharedStrings.xml"))
            texts._assemble_xml_file()


class _SharedStrings(SharedStrings):  # type: ignore[misc]
    def _write_si(self, text: str, is_rich: bool = False) -> None:
        if text.isprintable() and "_x" not in text and text == text.strip():
            self.fh.write(f"<si><t>{escaped(text)}</t></si>")
        else:
            super()._write_si(text, is_rich)
