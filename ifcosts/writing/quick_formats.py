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


class QuickFormat(Format):  # type: ignore[misc]
    """A copy of its look's prototype, whose keys are worked out once."""

    def __init__(self, look: Look, workbook: Workbook) -> None:
        self.__dict__ = vars(_prototype(look)).copy()
        self.look = look
        self.xf_format_indices = workbook.xf_format_indices
        self.dxf_format_indices = workbook.dxf_format_indices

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


class QuickStyles(Styles):  # type: ignore[misc]
    def _write_xf(self, style: Any, kind: Any) -> None:
        if isinstance(style, QuickFormat):
            indexes = style.num_format_index, style.font_index, style.fill_index, style.border_index
            self.fh.write(_style_xml(style.look, kind, *indexes))
        else:
            super()._write_xf(style, kind)


@lru_cache(maxsize=4096)
def _style_xml(look: Look, kind: Any, *indexes: int) -> str:
    style, styles = QuickFormat(look, blank_workbook()), Styles()
    style.num_format_index, style.font_index, style.fill_index, style.border_index = indexes
    styles._set_xml_writer(xml := StringIO())
    styles._write_xf(style, kind)
    return xml.getvalue()
