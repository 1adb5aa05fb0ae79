"""The model's charts and the exhibits' plots, as drawings."""

import math
from collections.abc import Iterator
from itertools import cycle

from ifcosts.model import Chart, FlowChart, Quantity, Style, Unit, Waterfall
from ifcosts.schema import Exhibit
from ifcosts.writing.report.drawing import Bar, Drawing, Series, bar_chart, column_chart
from ifcosts.writing.report.figures import Figures
from ifcosts.writing.report.numbers import brief, shown, signed

MOST_TORNADO_BARS = 12
_UPWARD = ("teal", "mint", "moss", "lime")
_DOWNWARD = ("navy", "sky", "slate", "sand", "plum", "clay")
_MIXED = ("navy", "mint", "amber", "teal", "sky", "slate", "sand")
_EFFECTS = {"add": "slate", "subtract": "teal", "total": "navy"}


def draw_chart(chart: Chart, figures: Figures) -> Drawing:
    return _waterfall(chart, figures) if isinstance(chart, Waterfall) else _flows(chart, figures)


def draw_exhibit(exhibit: Exhibit, symbols: dict[str, str]) -> Drawing | None:
    if exhibit.plot is None or not exhibit.rows:
        return None
    unit = exhibit.unit_at(0, exhibit.plot.columns[0])
    series = [
        Series(exhibit.columns[column].label, colour, [_number(r[column]) for r in exhibit.rows])
        for column, colour in zip(exhibit.plot.columns, cycle(_MIXED))
    ]
    caption = unit.symbol_after(symbols)
    categories = [_category(row[0], exhibit.columns[0].unit) for row in exhibit.rows]
    if exhibit.is_tornado:
        labels = categories[:MOST_TORNADO_BARS]
        if len(categories) > len(labels):
            caption = f"{caption}, the {len(labels)} largest of {len(categories)}".lstrip(", ")
        legend = [(each.colour, each.label) for each in series]
        bars = [bar for band in range(len(labels)) for bar in _swing(band, series, unit)]
        return bar_chart(exhibit.title, caption, labels, bars, legend)
    if exhibit.plot.kind == "lines":
        return column_chart(exhibit.title, caption, unit, categories, [], series)
    return column_chart(exhibit.title, caption, unit, categories, [[each] for each in series])


def _waterfall(chart: Waterfall, figures: Figures) -> Drawing:
    bars = []
    level = 0.0
    for band, step in enumerate(chart.steps):
        value, unit = figures.values[step.quantity.name], step.quantity.unit
        start = 0.0 if step.effect == "total" else level
        change = -value if step.effect == "subtract" else value
        level = start + change
        words = brief(change, unit)
        colour = _EFFECTS[
            "total" if step.effect == "total" else "add" if change > 0 else "subtract"
        ]
        words = words if step.effect == "total" else signed(words, change)
        bars.append(Bar(band, start, level, colour, f"{step.label}: {shown(change, unit)}", words))
    caption = chart.steps[-1].quantity.unit.symbol_after(figures.symbols)
    return bar_chart(chart.title, caption, [step.label for step in chart.steps], bars)


def _flows(chart: FlowChart, figures: Figures) -> Drawing:
    """The outlay has a column of its own, and the years after the last amount are left out."""
    first, outlay = chart.rows[0], chart.outlay
    assert first.axis is not None
    bars = zip(*map(figures.row, (*chart.upward, *chart.downward)), strict=True)
    count = max((number for number, amounts in enumerate(bars, 1) if any(amounts)), default=1)
    headers = ["Build"] * (outlay is not None) + figures.headers(first)[:count]

    def values(row: Quantity) -> list[float]:
        if row is outlay:
            return [figures.values[row.name]] + [0.0] * count
        return [math.nan] * (outlay is not None) + figures.row(row)[:count]

    def series(rows: tuple[Quantity, ...], colours: tuple[str, ...], sign: int) -> list[Series]:
        filled = [row for row in rows if any(abs(value) > 0 for value in values(row))]
        return [
            Series(row.label, colour, [sign * value for value in values(row)])
            for row, colour in zip(filled, cycle(colours))
        ]

    downward = chart.downward if outlay is None else (*chart.downward, outlay)
    stack = series(chart.upward, _UPWARD, 1) + series(downward, _DOWNWARD, -1)
    lines = [] if chart.line is None else series((chart.line,), ("amber",), 1)
    caption = f"{first.unit.symbol_after(figures.symbols)} by {first.axis.label.lower()}".strip()
    return column_chart(chart.title, caption, first.unit, headers, [stack], lines)


def _swing(band: int, series: list[Series], unit: Unit) -> Iterator[Bar]:
    """The longer bar first, so that a shorter one on the same side shows in front of it."""
    sides_with_words = set()
    for each in sorted(series, key=lambda each: -abs(each.values[band])):
        if (change := each.values[band]) and not math.isnan(change):
            tip = f"{each.label}: {signed(shown(change, unit), change)}"
            words = "" if (change < 0) in sides_with_words else signed(brief(change, unit), change)
            sides_with_words.add(change < 0)
            yield Bar(band, 0, change, each.colour, tip, words, words_on_left=change < 0)


def _category(cell: float | str | None, unit: Unit) -> str:
    if not isinstance(cell, int | float):
        return cell or ""
    return brief(cell, unit, 5) if unit.style is Style.AMOUNT else shown(cell, unit)


def _number(cell: float | str | None) -> float:
    return cell if isinstance(cell, int | float) else math.nan
