"""The calculation sheets: a row for each figure, with one formula across the years."""

import textwrap

import numpy as np

from ifcosts.model import Figure, Rank, Style
from ifcosts.model.expressions import Previous
from ifcosts.model.functions import total
from ifcosts.schema.audit_format import FIRST_YEAR_COLUMN
from ifcosts.writing import looks
from ifcosts.writing.audit import years
from ifcosts.writing.audit.draft import Draft
from ifcosts.writing.audit.layout import HEADER_ROW, VALUE_COLUMN
from ifcosts.writing.book import Page

_LONGEST_WORDS = 130  # what fits over the narrowest run of year columns


def write_calculation(draft: Draft) -> None:
    for sheet, rows in draft.layout.figure_rows.items():
        page, axis = draft.pages[sheet], draft.model.sheets[sheet]
        columns = years.columns_of(axis)
        page.title(sheet, "Every number is a formula. To change one, use Inputs.")
        years.write_header(page, HEADER_ROW, axis, "Value or total" if axis else "Value")
        figures = [figure for figure in rows.values() if isinstance(figure, Figure)]
        for row, item in rows.items():
            if isinstance(item, str):
                page.section(row, item, columns)
            else:
                _write_figure(draft, page, row, item)
        sizes = [np.abs(draft.values.array(figure.name)) for figure in figures]
        widths = (
            looks.width_for(max(size.sum() for size in sizes), 15),
            looks.width_for(max((size.max() for size in sizes if size.ndim), default=0)),
        )
        years.finish(page, max(rows) + 1, columns, [figure.label for figure in figures], widths)


def _write_figure(draft: Draft, page: Page, row: int, figure: Figure) -> None:
    values = draft.values.array(figure.name)
    look = (
        looks.PLAIN + looks.BOLD if figure.name in draft.assessment.method.results else looks.PLAIN
    )
    shown = look + looks.shown_as(figure.unit, np.abs(values).max())
    place = draft.layout.places[figure.name]
    page.text(row, 0, figure.label, look + looks.WRAP)
    page.text(row, 1, draft.spell(figure.unit), looks.NOTE)
    draft.fill(page, place, draft.formulas(page).of_figure(figure), values, shown)
    if figure.axis is None:
        words = "" if figure.rank is Rank.OVERVIEW else draft.words[figure.name]
        if len(words) > _LONGEST_WORDS:
            words = textwrap.shorten(words, _LONGEST_WORDS, placeholder="… (in full on Audit)")
        page.text(row, FIRST_YEAR_COLUMN, words, looks.NOTE)
    elif figure.unit.adds_up and not _is_balance(figure):
        draft.live(page, row, VALUE_COLUMN, total(figure), shown)
    if figure.unit.style is Style.CHECK and figure.axis is None:
        draft.alarm_unless_one(place)
    elif figure.unit.is_alert:
        area = (row, place.column, row, place.column + max(place.width, 1) - 1)
        page.highlight(area, f"{place.address}<>0", looks.ALARM)


def _is_balance(row: Figure) -> bool:
    """A row that carries something forward has no meaningful total."""
    return any(isinstance(node, Previous) for node in row.expression.walk())
