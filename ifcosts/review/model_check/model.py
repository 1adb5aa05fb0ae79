"""An applicant's financial model, opened for checking, and what can be wrong with it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from ifcosts.reading.files.book import Book
from ifcosts.reading.files.formulas.graph import Graph, Place
from ifcosts.reading.grid import Content
from ifcosts.reading.layout import Line, Page
from ifcosts.reading.wording import listing, short
from ifcosts.review.model_check.runs import Strips, rows_and_columns
from ifcosts.review.survey import ranges
from ifcosts.schema import Cell, Severity

CALL = "Call, p. 14"
_MOST_NAMED = 4


@dataclass(frozen=True)
class Fault:
    """One cause. It is shown at the first of its places."""

    code: str
    message: str
    places: tuple[Place, ...] = ()
    severity: Severity = Severity.WARNING
    repair: Mapping[Place, str] = field(default_factory=dict)  # the formulas that belong there
    source: str | None = None

    @property
    def rank(self) -> int:
        return list(Severity).index(self.severity)


@dataclass(frozen=True)
class Model:
    book: Book
    graph: Graph

    @cached_property
    def strips(self) -> list[tuple[Strips, Strips]]:
        """The rows and the columns of each sheet."""
        return [rows_and_columns(sheet) for sheet in self.book.sheets]

    @cached_property
    def pages(self) -> list[Page]:
        return [Page(sheet) for sheet in self.book.copy().finished_sheets()]

    def line_at(self, place: Place) -> Line | None:
        return self.pages[place[0]].line_at(*place[1:])

    def cells(self) -> Iterator[tuple[Place, Content]]:
        for index, sheet in enumerate(self.book.sheets):
            for row, cells in sheet.rows.items():
                for column, content in cells.items():
                    yield (index, row, column), content

    def content(self, place: Place) -> Content | None:
        sheet, row, column = place
        return self.book.sheets[sheet].rows.get(row, {}).get(column)

    def formula(self, place: Place) -> str:
        content = self.content(place)
        return (content and content.formula) or ""

    def cell(self, place: Place) -> Cell:
        sheet, row, column = place
        return Cell(self.book.sheets[sheet].name, row, column)

    def listed(self, places: Iterable[Place]) -> str:
        return listing(ranges([self.cell(place) for place in sorted(places)]), _MOST_NAMED)

    def places(self, cells: Iterable[Cell]) -> set[Place]:
        """Of those that are filled."""
        indexes = {sheet.name: index for index, sheet in enumerate(self.book.sheets)}
        places = ((indexes[c.sheet], c.row, c.column) for c in cells if c.sheet in indexes)
        return set(filter(self.content, places))


def quoted(text: object) -> str:
    return f"{text:,.10g}" if type(text) in (int, float) else short(str(text))


def in_words(names: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))
