"""A table on a sheet of the portfolio, and the kinds of cell that it holds."""

import re
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias
from urllib.parse import quote

from ifcosts.model import Style, Unit
from ifcosts.review.portfolio import Row, Status
from ifcosts.writing import looks
from ifcosts.writing.book import Look, Page
from ifcosts.writing.excel_limits import clipped

_MOST_LINKS, _LONGEST_LINK = 65_000, 1_000  # within Excel's limits
_NOT_IN_A_LINK = re.compile(r"[^\w./\-\u00a0-\ud7ff]")
_CLEAR_OF_BUTTON = Look.of(align="right", indent=2)  # a filter's covers the end of its cell
_STATUS = {
    Status.OK: looks.GOOD,
    Status.ERRORS: looks.CAUTION,
    Status.REFUSED: looks.SEVERITY["error"],
}


class Heading(NamedTuple):
    label: str
    style: Style = Style.TEXT
    wraps: bool = False


class Styled(NamedTuple):
    value: float | str
    look: Look


class Link(NamedTuple):
    text: str
    path: str  # of a file, from the portfolio's own folder


class Formula(NamedTuple):
    text: str
    value: float


Content: TypeAlias = float | str | Styled | Link | Formula | None


def file_of(row: Row) -> Content:
    """The file's name, as a link to its audit workbook if it has one."""
    return Link(row.file, row.audit) if row.audit else row.file


def status_of(row: Row) -> Styled:
    return Styled(row.status.value, _STATUS[row.status])


def standing_cells(row: Row) -> list[Content]:
    """Whether its figure is provisional, the number of its questions, and their reach."""
    word = Styled("provisional", looks.CAUTION) if row.provisional else "final"
    reach = "unknown" if row.provisional and row.reach is None else row.reach
    return [word if row.figures else None, len(row.questions) or None, reach]


def number(value: float, style: Style) -> Styled:
    return Styled(value, looks.shown_as(Unit("", style), value))


class Tables:
    """The tables of one sheet, which share its column widths."""

    def __init__(self, page: Page, widths: Sequence[float]) -> None:
        self.page = page
        self._links = 0
        page.widths(widths)

    def write(
        self,
        top: int,
        headings: Sequence[Heading],
        rows: Sequence[Sequence[Content]],
        *,
        filtered: bool = False,
    ) -> int:
        """Gives the next free row."""
        self._header(top, headings, filtered)
        column_looks = [_look(headings, column) + looks.RULED for column in range(len(headings))]
        for index, cells in enumerate(rows, top + 1):
            for column, content in enumerate(cells):
                self._cell(index, column, content, column_looks[column])
        if filtered:
            self.page.sheet.autofilter(top, 0, top + len(rows), len(headings) - 1)
        return top + 1 + len(rows)

    def _header(self, row: int, headings: Sequence[Heading], filtered: bool) -> None:
        for column, heading in enumerate(headings):
            look = _look(headings, column) + looks.HEADER + looks.WRAP
            if filtered and heading.style is not Style.TEXT:
                look += _CLEAR_OF_BUTTON
            self.page.text(row, column, heading.label, look)

    def _cell(self, row: int, column: int, content: Content, look: Look) -> None:
        page = self.page
        if isinstance(content, Link):
            target = _NOT_IN_A_LINK.sub(_escaped, content.path)
            self._links += 1
            if self._links <= _MOST_LINKS and len(target) <= _LONGEST_LINK:
                page.sheet.write_url(row, column, f"external:./{target}")
                look += looks.LINK
            page.text(row, column, content.text, look)
        elif isinstance(content, Styled):
            page.value(row, column, content.value, look + content.look)
        elif isinstance(content, Formula):
            page.formula(row, column, content.text, content.value, look)
        else:
            page.value(row, column, clipped(content) if isinstance(content, str) else content, look)


def _look(headings: Sequence[Heading], column: int) -> Look:
    heading = headings[column]
    if heading.style is not Style.TEXT:
        return looks.PLAIN + looks.shown_as(Unit("", heading.style))
    look = looks.PLAIN + looks.WRAP if heading.wraps else looks.PLAIN
    follows_number = column and headings[column - 1].style is not Style.TEXT
    return look + looks.INDENT if follows_number else look


def _escaped(found: re.Match[str]) -> str:
    return quote(found[0], safe="", errors="replace")
