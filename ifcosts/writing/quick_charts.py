"""XlsxWriter's charts. Each design is drawn once, and then only takes its ranges and numbers."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from io import BytesIO, StringIO
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_range_formula

from ifcosts.writing.quick_worksheet import QuickWorksheet, Stored, escaped

_RANGE = re.compile(r"<c:f>Range!\$A\$(\d+)</c:f><c:(num|str)Cache>.*?</c:\2Cache>")
_range_formula = lru_cache(maxsize=1024)(xl_range_formula)


class QuickChart:
    """Notes the calls that are meant for XlsxWriter's chart. Ranges are given as lists."""

    # What XlsxWriter asks of a chart in order to place it.
    id, chart_name, already_inserted, combined, formula_ids = -1, "", False, None, ()
    x_scale, y_scale, x_offset, y_offset = 1, 1, 0, 0

    def __init__(self, options: dict[str, str], sheets: Mapping[str, QuickWorksheet]) -> None:
        self.series: list[dict[str, Any]] = []
        self._options, self._sheets = options, sheets
        self._settings: list[tuple[str, object]] = []
        self._overlay: QuickChart | None = None

    def __getattr__(self, method: str) -> Callable[[object], None]:
        if not method.startswith("set_"):
            raise AttributeError(method)
        return lambda options: self._settings.append((method, options))

    def set_size(self, options: dict[str, int]) -> None:
        self.width, self.height = options["width"], options["height"]

    def add_series(self, options: dict[str, Any]) -> None:
        self.series.append(options)

    def combine(self, chart: "QuickChart") -> None:
        self._overlay = chart

    def _set_xml_writer(self, xml: StringIO) -> None:
        self._xml = xml

    def _assemble_xml_file(self) -> None:
        ranges: list[tuple[str, list[Stored]]] = []
        pieces = _drawn(json.dumps(self._design(ranges)), self.id)
        self._xml.write(pieces[0])
        for number, kind, after in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
            self._xml.write(_filled(*ranges[int(number) - 1], kind) + after)

    def _design(self, ranges: list[tuple[str, list[Stored]]]) -> list[object]:
        """With a numbered stand-in for each range, which goes to `ranges`."""
        calls = self._settings.copy()
        for given in self.series:
            series = given.copy()
            for key in ("name", "categories", "values"):
                if isinstance(cells := series.get(key), list):
                    sheet, *area = cells + cells[1:] if key == "name" else cells
                    stored = self._sheets[sheet].stored_in(*area)
                    ranges.append((_range_formula(sheet, *area), stored))
                    series[key] = f"Range!$A${len(ranges)}"
                    series[f"{key}_data"] = ["text" if str in map(type, stored) else 0]
            calls.append(("add_series", series))
        return [self._options, calls, self._overlay and self._overlay._design(ranges)]


@lru_cache(maxsize=256)
def _drawn(design: str, number: int) -> Sequence[str]:
    """The XML up to the first range; then for each, its number, its kind and what follows it."""
    chart = _chart(Workbook(BytesIO()), *json.loads(design))
    chart.id = number
    chart._set_xml_writer(xml := StringIO())
    chart._assemble_xml_file()
    return _RANGE.split(xml.getvalue())


def _chart(workbook: Any, options: object, calls: list[Any], overlay: list[Any] | None) -> Any:
    chart = workbook.add_chart(options)
    for method, argument in calls:
        getattr(chart, method)(argument)
    chart.combine(overlay and _chart(workbook, *overlay))
    return chart


def _filled(formula: str, values: Sequence[Stored], kind: str) -> str:
    points = [
        f'<c:pt idx="{index}"><c:v>{_text(value, kind) if isinstance(value, str) else value}'
        "</c:v></c:pt>"
        for index, value in enumerate(values)
        if value is not None
    ]
    code = "<c:formatCode>General</c:formatCode>" if kind == "num" else ""
    count = f'<c:ptCount val="{len(values)}"/>'
    return (
        f"<c:f>{escaped(formula)}</c:f>"
        f"<c:{kind}Cache>{code}{count}{''.join(points)}</c:{kind}Cache>"
    )


def _text(text: str, kind: str) -> str:
    return escaped(Workbook._escape_control_characters(text)) if kind == "str" else "0"
