"""Snapshots: tables that cannot be live, and say so when an override has outdated them."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

from ifcosts.model import Style
from ifcosts.schema import Exhibit
from ifcosts.schema.audit_format import SUMMARY_SHEET
from ifcosts.writing import looks, native_charts
from ifcosts.writing.audit.draft import Draft
from ifcosts.writing.audit.machinery import Status
from ifcosts.writing.book import Look, Page
from ifcosts.writing.excel_limits import clipped
from ifcosts.writing.native_charts import COLOURS

_LABEL_WIDTH, _VALUE_WIDTH = 48, 16
_MOST_BARS = 15  # of a tornado; its table has them all
_ROWS_AROUND_BARS = 6
_SNAPSHOT_STATE = Look.of(
    num_format='"Snapshot: OUT OF DATE, as inputs changed";;"Snapshot: does not follow overrides"',
    align="left",
)


def write_exhibits(draft: Draft, status: Status) -> None:
    exhibits = [each for each in draft.exhibits if each.sheet != SUMMARY_SHEET]
    for sheet, group in groupby(sorted(exhibits, key=_sheet), key=_sheet):
        page, shown = draft.pages[sheet], list(group)
        columns = max(5, *(len(exhibit.columns) for exhibit in shown))
        page.title(sheet)
        mark_as_snapshot(draft, page, 1, status)
        row = 3
        for exhibit in shown:
            top = row
            characters = _LABEL_WIDTH + _VALUE_WIDTH * (columns - 1)
            row = write_exhibit(draft, page, top, exhibit, columns, characters)
            if exhibit.plot and exhibit.rows:
                chart = _chart(draft, page, row - len(exhibit.rows) - 1, exhibit)
                bars = len(_plotted(exhibit)) if exhibit.is_tornado else 0
                height = max(native_charts.ROWS, bars + _ROWS_AROUND_BARS)
                chart.set_size({"width": native_charts.WIDTH, "height": height * 20 - 10})
                page.sheet.insert_chart(top, columns + 1, chart, {"description": exhibit.title})
                row = max(row, top + height)
            row += 1
        cells = (cell for exhibit in shown for cells in exhibit.rows for cell in cells)
        width = looks.width_for(_largest(cells), _VALUE_WIDTH)
        page.widths([_LABEL_WIDTH, *[width] * (columns - 1), 2, 90])
        has_chart = any(exhibit.plot for exhibit in shown)
        page.finish(row, columns + 2 * has_chart, frozen=(2, 0), by_sections=True)


def mark_as_snapshot(draft: Draft, page: Page, row: int, status: Status) -> None:
    mark = draft.live(page, row, 0, status.snapshots_are_stale, looks.SNAPSHOT + _SNAPSHOT_STATE)
    page.alarm(mark.place, unless=0)


def write_exhibit(
    draft: Draft, page: Page, row: int, exhibit: Exhibit, columns: int, characters: int
) -> int:
    """Gives the next free row."""
    page.section(row, exhibit.title, columns)
    row = page.paragraph(row + 1, exhibit.note, characters, looks.NOTE)
    for number, column in enumerate(exhibit.columns):
        is_text = all(isinstance(cells[number], str | None) for cells in exhibit.rows)
        symbol = "" if column.unit.style is Style.PERCENT else draft.spell(column.unit)
        look = looks.PLAIN + looks.BOLD + looks.RULED + looks.WRAP
        side = Look.of(align="left") if not number else looks.INDENT if is_text else looks.RIGHT
        page.text(
            row, number, f"{column.label} ({symbol})" if symbol else column.label, look + side
        )
        for offset, cells in enumerate(exhibit.rows):
            value, look = cells[number], looks.PLAIN + looks.RULED + looks.WRAP
            if isinstance(value, int | float):
                look += looks.SNAPSHOT + looks.shown_as(exhibit.unit_at(offset, number), value)
            elif value:
                value = clipped(value)
            page.value(row + 1 + offset, number, value, look + side)
    return row + len(exhibit.rows) + 1


def _sheet(exhibit: Exhibit) -> str:
    return exhibit.sheet


def _plotted(exhibit: Exhibit) -> Sequence[Sequence[float | str | None]]:
    return exhibit.rows[:_MOST_BARS] if exhibit.is_tornado else exhibit.rows


def _largest(cells: Iterable[float | str | None]) -> float:
    return max((abs(cell) for cell in cells if isinstance(cell, int | float)), default=0)


def _chart(draft: Draft, page: Page, header_row: int, exhibit: Exhibit) -> Any:
    assert exhibit.plot is not None
    plot, rows = exhibit.plot, _plotted(exhibit)
    first, last = header_row + 1, header_row + len(rows)
    part = f" (the {len(rows)} largest)" if len(rows) < len(exhibit.rows) else ""
    kind = {"tornado": "bar", "columns": "column", "lines": "line"}[plot.kind]
    chart = native_charts.new_chart(draft.book, kind, exhibit.title + part)
    for number, column in enumerate(plot.columns):
        colour = {"color": COLOURS[number % len(COLOURS)]}
        chart.add_series(
            {
                "name": [page.name, header_row, column],
                "categories": [page.name, first, 0, last, 0],
                "values": [page.name, first, column, last, column],
                **({"line": colour} if kind == "line" else {"fill": colour, "gap": 35}),
                **({"overlap": 100} if kind == "bar" else {}),
            }
        )
    size = _largest(cells[column] for cells in rows for column in plot.columns)
    scale = native_charts.value_axis(
        native_charts.scaled(exhibit.unit_at(0, plot.columns[0]), size)
    )
    if kind == "bar":
        chart.set_y_axis(native_charts.category_axis(reverse=True, interval_unit=1))
        chart.set_x_axis(scale)
    else:
        shown = native_charts.scaled(exhibit.unit_at(0, 0), _largest(cells[0] for cells in rows))
        chart.set_x_axis(native_charts.category_axis(exhibit.columns[0].label, num_format=shown))
        chart.set_y_axis(scale)
    if len(plot.columns) == 1:
        chart.set_legend({"none": True})
    return chart
