"""An audit workbook in the making: its sheets, and the values that they store."""

from dataclasses import dataclass

import numpy as np

from ifcosts.model import Evaluation, Expr, Figure, Quantity, Unit
from ifcosts.model.expressions import Notation, Scope, Value
from ifcosts.model.notation import Formulas, Place, Words
from ifcosts.review import clauses
from ifcosts.review.assessment import Assessment
from ifcosts.schema.audit_format import (
    ABOUT_SHEET,
    AUDIT_SHEET,
    FINDINGS_SHEET,
    INPUTS_SHEET,
    MACHINERY_SHEET,
    SUMMARY_SHEET,
)
from ifcosts.writing import looks
from ifcosts.writing.audit.layout import Layout
from ifcosts.writing.book import Book, Look, Page


@dataclass(eq=False)
class Written(Expr):
    """A cell of the workbook's own, for use in further formulas."""

    place: Place
    value: float

    def evaluate(self, scope: Scope) -> Value:
        return np.float64(self.value)

    def render(self, notation: Notation) -> str:
        assert isinstance(notation, Formulas)
        return self.place.absolute(notation.sheet)


@dataclass(eq=False)
class Summed(Expr):
    """The sum of the workbook's own cells from `first` to `last`."""

    first: Place
    last: Place
    value: float

    def evaluate(self, scope: Scope) -> Value:
        return np.float64(self.value)

    def render(self, notation: Notation) -> str:
        assert isinstance(notation, Formulas)
        return f"SUM({self.first.absolute(notation.sheet)}:{self.last.absolute(self.last.sheet)})"


def summed(cells: list[Written]) -> Expr | int:
    """The sum of cells in one column, with only words between them."""
    if not cells:
        return 0
    return Summed(cells[0].place, cells[-1].place, sum(cell.value for cell in cells))


def _listed(values: Evaluation, quantity: Quantity) -> list[float]:
    value = values.current(quantity.name)
    return value.ravel().tolist() if value.ndim else [float(value)]


class Draft:
    def __init__(self, assessment: Assessment) -> None:
        self.assessment = assessment
        self.submission = assessment.submission
        self.model = assessment.calculation.model
        self.values = assessment.calculation.values
        self.submitted = assessment.calculation.submitted_values
        self.layout = Layout(self.model, assessment.method)
        # The clauses stand on Findings, in full, and the model's sheets are live.
        shown_otherwise = (clauses.SHEET, *self.model.sheets)
        self.exhibits = [each for each in assessment.exhibits if each.sheet not in shown_otherwise]
        self.book = Book(f"Audit: {assessment.title}")
        tabs = {
            **dict.fromkeys([SUMMARY_SHEET, FINDINGS_SHEET, AUDIT_SHEET], looks.NAVY),
            **dict.fromkeys([INPUTS_SHEET, *self.layout.axis_headers], "#E2B93B"),
            **dict.fromkeys(self.layout.figure_rows, looks.TEAL),
            **{each.sheet: looks.TEAL for each in self.exhibits if each.sheet != SUMMARY_SHEET},
            **dict.fromkeys([MACHINERY_SHEET, ABOUT_SHEET], looks.GREY),
        }
        self.pages = {name: self.book.page(name) for name in tabs}
        for name, colour in tabs.items():
            self.pages[name].sheet.set_tab_color(colour)
        places = self.layout.places, self.layout.override_places
        self._formulas = {name: Formulas(name, *places) for name in tabs}
        self._in_words = Words(self.model)
        self._words: dict[str, str] = {}
        # The values of each row, or the one of a single figure.
        self.numbers = {each.name: _listed(self.values, each) for each in self.model}
        self.sizes = {name: max(map(abs, row)) for name, row in self.numbers.items()}
        self.totals = {name: sum(row) for name, row in self.numbers.items()}

    def spell(self, unit: Unit) -> str:
        return unit.spell(self.model.symbols)

    def formulas(self, page: Page) -> Formulas:
        return self._formulas[page.name]

    def words(self, figure: Figure) -> str:
        """Its formula, without the provision for overrides that are not in use."""
        if figure.name not in self._words:
            self._words[figure.name] = self._in_words.of(figure.formula_in_force(self.values))
        return self._words[figure.name]

    def submitted_total(self, figure: Figure) -> float:
        if self.submitted is self.values:
            return self.totals[figure.name]
        return float(self.submitted.current(figure.name).sum())

    def live(self, page: Page, row: int, column: int, of: Expr | int, look: Look) -> Written:
        """Write an expression as a formula with its value."""
        if isinstance(of, int):
            return self.fixed(page, row, column, of, look)
        value = self.values.number(of)
        page.formula(row, column, of.render(self.formulas(page)), value, look)
        return Written(Place(page.name, row, column), value)

    @staticmethod
    def fixed(page: Page, row: int, column: int, value: float, look: Look) -> Written:
        page.number(row, column, value, look)
        return Written(Place(page.name, row, column), value)
