"""The frame that all sheets with a column for each year share."""

from ifcosts.model import Axis
from ifcosts.model.functions import rounded
from ifcosts.model.notation import Place
from ifcosts.schema.audit_format import FIRST_YEAR_COLUMN
from ifcosts.writing import looks
from ifcosts.writing.audit.draft import Draft, Written
from ifcosts.writing.audit.layout import HEADER_ROW, ORIGIN, VALUE_COLUMN
from ifcosts.writing.book import Page

_LONGEST_LABEL = 60  # longer ones wrap
_YEAR = looks.HEADER + looks.RIGHT
_YEARS_A_PAGE = 15
_COLUMNS_FOR_WORDS = 10  # where there are no years, room for the formulas in words


def columns_of(axis: Axis | None) -> int:
    return FIRST_YEAR_COLUMN + max(len(axis or ()), _COLUMNS_FOR_WORDS)


def write_header(draft: Draft, page: Page, row: int, axis: Axis | None, value_title: str) -> None:
    """Where the date is known, the calendar years stand in the row above."""
    page.band(row, looks.HEADER)
    page.header(row, (axis.label if axis else "Figure", "Unit", value_title), right=[VALUE_COLUMN])
    for column, header in enumerate(axis.headers if axis else (), FIRST_YEAR_COLUMN):
        page.value(row, column, header, _YEAR)
    # A further sheet of figures may count other years in the same columns.
    is_further = page.name in list(draft.model.sheets)[1:]
    if not is_further and (calendar := calendar_years(draft, page, axis)):
        formula, values = calendar
        page.band(row - 1, looks.HEADER)
        page.text(row - 1, 0, "Calendar year in which most of it falls", looks.HEADER)
        page.across(Place(page.name, row - 1, FIRST_YEAR_COLUMN), values, _YEAR, formula)


def calendar_years(draft: Draft, page: Page, axis: Axis | None) -> tuple[str, list[float]] | None:
    """A formula with its values, since a longer construction moves them."""
    dating = draft.model.dating
    if dating is None or dating.elapsed.axis is not axis:
        return None
    years = rounded(Written(ORIGIN, dating.origin) + dating.elapsed - 1)
    return years.render(draft.formulas(page)), draft.values.of(years).ravel().tolist()


def finish(
    page: Page,
    rows: int,
    columns: int,
    labels: list[str],
    widths: tuple[float, float],
    frozen: tuple[int, int] = (HEADER_ROW + 1, VALUE_COLUMN + 1),
) -> None:
    """`widths` are those of the value column and of a year's."""
    years = columns - FIRST_YEAR_COLUMN
    label_width = min(max(30, *map(len, labels)) + 3, _LONGEST_LABEL)
    page.widths([label_width, 12, widths[0], 1.5, *[widths[1]] * years])
    page.finish(rows, columns, frozen=frozen, pages_wide=-(-years // _YEARS_A_PAGE))
