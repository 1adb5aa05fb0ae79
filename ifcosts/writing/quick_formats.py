"""XlsxWriter's formats, with what depends on a look alone worked out once for all workbooks."""

from functools import cache, lru_cache
from io import BytesIO, StringIO
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.styles import Styles

from ifcosts.writing.looks import Look

OPTIONS = {
    "in_memory": True,
    "default_format_properties": {"font_name": "Calibri", "font_size": 11},
}


class QuickFormat:
    """Stands for a look's format until `styles_xml`. XlsxWriter numbers it as one of its own."""

    _get_xf_index, _get_dxf_index = Format._get_xf_index, Format._get_dxf_index

    def __init__(self, look: Look, workbook: Workbook) -> None:
        self.look, self._get_format_key = look, _prototype(look)._get_format_key
        self.xf_index = self.dxf_index = None
        self.xf_format_indices = workbook.xf_format_indices
        self.dxf_format_indices = workbook.dxf_format_indices


class _Format(Format):  # type: ignore[misc]
    """A copy of its look's prototype, whose keys are worked out once."""

    def __init__(self, look: Look) -> None:
        self.__dict__ = vars(_prototype(look)) | {"look": look}

    def _get_font_key(self) -> Any:
        return self.font_key

    def _get_border_key(self) -> Any:
        return self.border_key


@cache
def _prototype(look: Look) -> Any:
    style = blank_workbook().add_format(dict(look))
    style._get_format_key()  # which it keeps
    style.font_key, style.border_key = style._get_font_key(), style._get_border_key()
    return style


@cache
def blank_workbook() -> Any:
    return Workbook(BytesIO(), OPTIONS)


@lru_cache(maxsize=64)
def styles_xml(numbered: tuple[tuple[Look, int | None, int | None], ...]) -> str:
    """Of a workbook with these looks, each with its number for cells and for conditions."""
    book, styles = Workbook(BytesIO(), OPTIONS), _Styles()
    for look, *numbers in numbered:
        book.formats.append(style := _Format(look))
        style.xf_index, style.dxf_index = numbers
    book._prepare_format_properties()
    counts = book.font_count, book.num_formats, book.border_count, book.fill_count
    others = book.custom_colors, book.dxf_formats, book.has_comments
    styles._set_style_properties([book.xf_formats, book.palette, *counts, *others])
    styles._set_xml_writer(xml := StringIO())
    styles._assemble_xml_file()
    return xml.getvalue()


class _Styles(Styles):  # type: ignore[misc]
    def _write_xf(self, style: Any, kind: Any) -> None:
        if isinstance(style, _Format):
            indexes = style.num_format_index, style.font_index, style.fill_index, style.border_index
            self.fh.write(_style_xml(style.look, kind, *indexes))
        else:
            super()._write_xf(style, kind)


@lru_cache(maxsize=4096)
def _style_xml(look: Look, kind: Any, *indexes: int) -> str:
    style, styles = _Format(look), Styles()
    style.num_format_index, style.font_index, style.fill_index, style.border_index = indexes
    styles._set_xml_writer(xml := StringIO())
    styles._write_xf(style, kind)
    return xml.getvalue()
