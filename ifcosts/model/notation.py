"""Two ways to spell an expression: as a worksheet formula, and in words."""

import re
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from ifcosts.model.expressions import OPERATORS, Function, Node
from ifcosts.model.model import Model
from ifcosts.model.quantities import Figure

# A row's formula is rendered once, with these in place of its own column and the one before.
THIS_COLUMN, LAST_COLUMN = "\x01", "\x02"
_BRACKET = re.compile("[()]")
_SIGNS = {"*": "×", "/": "÷", "-": "−", "<=": "≤", ">=": "≥"}


@cache
def column_letters(column: int) -> str:
    """0 is A, 26 is AA."""
    letters = chr(ord("A") + column % 26)
    return letters if column < 26 else column_letters(column // 26 - 1) + letters


@cache
def _prefix(sheet: str) -> str:
    return f"{sheet}!" if sheet.isalpha() else f"'{sheet}'!"


class Place(NamedTuple):
    """A cell, counted from 0, or with a `width` the cells of a row from there on."""

    sheet: str
    row: int
    column: int
    width: int = 0

    @property
    def address(self) -> str:
        """Of the first cell, relative and with no sheet."""
        return f"{column_letters(self.column)}{self.row + 1}"

    def cell(self, offset: int) -> "Place":
        return Place(self.sheet, self.row, self.column + offset)

    def prefix(self, seen_from: str = "") -> str:
        return "" if seen_from == self.sheet else _prefix(self.sheet)

    @lru_cache(maxsize=8192)  # noqa: B019  # many formulas read a cell, in many workbooks
    def absolute(self, seen_from: str = "") -> str:
        sheet, row, column, width = self
        prefix = "" if seen_from == sheet else _prefix(sheet)
        first = f"{prefix}${column_letters(column)}${row + 1}"
        return f"{first}:${column_letters(column + width - 1)}${row + 1}" if width else first


class Formulas:
    """Spells formulas for one sheet. Rows over one axis must start in the same column."""

    operators: Mapping[str, str] = {symbol: symbol for symbol in OPERATORS}

    def __init__(
        self, sheet: str, places: Mapping[str, Place], override_places: Mapping[str, Place]
    ) -> None:
        self.sheet, self.places, self.override_places = sheet, places, override_places
        self._spelt: dict[str, str] = {}

    def of_figure(self, figure: Figure) -> str:
        formula = figure.expression.render(self)
        return self.unless_overridden(figure.name, formula) if figure.overridable else formula

    def unless_overridden(self, name: str, formula: str) -> str:
        override = self.at(self.override_places[name])
        # 1* turns pasted words into an error, where SUM would skip them without a sign.
        return f'IF({override}="",{formula},1*{override})'

    @staticmethod
    def in_column(formula: str, column: int) -> str:
        here, before = column_letters(column), column_letters(column - 1)
        return formula.replace(THIS_COLUMN, here).replace(LAST_COLUMN, before)

    def at(self, place: Place, column: str = THIS_COLUMN) -> str:
        if not place.width:
            return place.absolute(self.sheet)
        return f"{place.prefix(self.sheet)}{column}{place.row + 1}"

    def current(self, name: str) -> str:
        if name not in self._spelt:
            self._spelt[name] = self.at(self.places[name])
        return self._spelt[name]

    def previous(self, name: str) -> str:
        return self.at(self.places[name], LAST_COLUMN)

    def whole(self, name: str) -> str:
        return self.places[name].absolute(self.sheet)

    def overridden(self, name: str) -> str:
        return f'IF({self.at(self.override_places[name])}="",0,1)'

    def terms(self, names: Sequence[str]) -> list[str]:
        runs = self._runs(names)
        return [f"SUM({self._range(run)})" if len(run) > 1 else self.at(run[0]) for run in runs]

    def products(self, left: Sequence[str], right: Sequence[str]) -> str | None:
        runs = self._runs(left) + self._runs(right)
        return f"SUMPRODUCT({','.join(map(self._range, runs))})" if len(runs) == 2 else None

    def _runs(self, names: Sequence[str]) -> list[list[Place]]:
        """Their places, split wherever one does not stand straight below the last."""
        runs: list[list[Place]] = []
        for place in (self.places[name] for name in names):
            if not runs or not _is_below(place, runs[-1][-1]):
                runs.append([])
            runs[-1].append(place)
        return runs

    def _range(self, run: Sequence[Place]) -> str:
        return f"{self.at(run[0])}:{self.at(run[-1]).removeprefix(run[0].prefix(self.sheet))}"

    def call(self, function: Function, arguments: Sequence[str]) -> str:
        return function.formula(*arguments)


def _is_below(place: Place, above: Place) -> bool:
    return place == (above.sheet, above.row + 1, above.column, above.width)


class Words:
    """Spells a formula with the labels of its quantities."""

    operators: Mapping[str, str] = {each: f" {_SIGNS.get(each, each)} " for each in OPERATORS}

    def __init__(self, model: Model) -> None:
        self.model = model

    def of_figure(self, figure: Figure) -> str:
        return self.of(figure.expression)

    def of(self, formula: Node) -> str:
        return without_outer_brackets(formula.render(self))

    def current(self, name: str) -> str:
        return self.model[name].label

    def whole(self, name: str) -> str:
        return self.model[name].label

    def previous(self, name: str) -> str:
        return f"{self.model[name].label} of the period before"

    def overridden(self, name: str) -> str:
        return f"(1 if {self.model[name].label} is overridden)"

    def terms(self, names: Sequence[str]) -> list[str]:
        return [self.current(name) for name in names]

    def products(self, left: Sequence[str], right: Sequence[str]) -> None:
        return None

    def call(self, function: Function, arguments: Sequence[str]) -> str:
        return function.words(*arguments)


@lru_cache(maxsize=2048)  # the models of a method share most of their words
def without_outer_brackets(text: str) -> str:
    if not (text.startswith("(") and text.endswith(")")):
        return text
    depth = 0
    for bracket in _BRACKET.finditer(text):
        depth += 1 if bracket[0] == "(" else -1
        if depth == 0:
            return text[1:-1] if bracket.end() == len(text) else text
    return text
