"""Excel's own charts, in the house style."""

from typing import Any

from ifcosts.model import Style, Unit
from ifcosts.writing import looks
from ifcosts.writing.book import Book

WIDTH, HEIGHT = 620, 310
ROWS = 16  # that a chart covers
COLOURS = ("#5B84B1", "#5FB3A8", "#E0A458", "#9A8FC2", "#C9797B", "#8FA35B", "#9AA5B1")
_FONT = {"name": "Calibri", "size": 9, "color": looks.INK}
SLANTED = {**_FONT, "rotation": -45}


def new_chart(book: Book, kind: str, title: str, *, stacked: bool = False) -> Any:
    chart = book.workbook.add_chart({"type": kind, **({"subtype": "stacked"} if stacked else {})})
    name = title.lstrip("=").replace("!", "")  # or it could be taken for a formula
    chart.set_title({"name": name, "name_font": {**_FONT, "size": 12, "bold": True}})
    chart.set_size({"width": WIDTH, "height": HEIGHT})
    chart.set_chartarea({"border": {"color": looks.RULE}})
    chart.set_legend({"position": "bottom", "font": _FONT})
    return chart


def category_axis(title: str = "", **more: object) -> dict[str, object]:
    return {
        **({"name": title, "name_font": {**_FONT, "bold": False}} if title else {}),
        "num_font": _FONT,
        "label_position": "low",
        "line": {"color": looks.GREY},
        "major_tick_mark": "none",
        **more,
    }


def value_axis(number_format: str) -> dict[str, object]:
    return {
        "num_format": number_format,
        "num_font": _FONT,
        "line": {"none": True},
        "major_gridlines": {"visible": True, "line": {"color": "#E8EBEF"}},
    }


def labels(number_format: str) -> dict[str, object]:
    """Each bar's size, and nothing for a bar of none."""
    return {"value": True, "num_format": f"{number_format};-{number_format};;", "font": _FONT}


def scaled(unit: Unit, size: float) -> str:
    """A number format that keeps labels short for values of about this size."""
    if unit.style is Style.PERCENT:
        return "0.0%"
    if size >= 2e6:
        return '#,##0.0,,"m"'
    return "#,##0" if size >= 1000 else "0.0" if size >= 10 else "0.00"
