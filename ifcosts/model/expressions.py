"""Expression trees. One tree gives a numpy value, an Excel formula and a sentence."""

from __future__ import annotations

import operator
from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import groupby
from typing import Any, Protocol, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

# The last dimension is the axis (of length 1, or absent, for a single figure); scenarios lead.
Value: TypeAlias = NDArray[np.float64] | np.float64
Operand: TypeAlias = "Expr | int"

OPERATORS: dict[str, tuple[int, Callable[[Any, Any], Any]]] = {
    "=": (0, operator.eq),
    "<": (0, operator.lt),
    "<=": (0, operator.le),
    ">": (0, operator.gt),
    ">=": (0, operator.ge),
    "+": (1, operator.add),
    "-": (1, operator.sub),
    "*": (2, operator.mul),
    "/": (2, operator.truediv),
    "^": (3, operator.pow),
}
_ATOM = 4
_NOUGHT_AND_ONE = np.float64(0), np.float64(1)


@dataclass(frozen=True)
class Axis:
    """What the columns of a row stand for: operating years, calendar years, trading weeks."""

    label: str
    headers: tuple[int | str, ...]
    input_sheet: str = "Year by year"

    def __len__(self) -> int:
        return len(self.headers)


class Scope(Protocol):
    """Supplies the values of named quantities."""

    def current(self, name: str) -> Value: ...
    def previous(self, name: str) -> Value: ...
    def whole(self, name: str) -> Value: ...
    def overridden(self, name: str) -> Value: ...


class Notation(Protocol):
    """Spells named quantities, operators and functions."""

    operators: Mapping[str, str]

    def current(self, name: str) -> str: ...
    def previous(self, name: str) -> str: ...
    def whole(self, name: str) -> str: ...
    def overridden(self, name: str) -> str: ...
    def terms(self, names: Sequence[str]) -> list[str]: ...
    def products(self, left: Sequence[str], right: Sequence[str]) -> str | None: ...
    def call(self, function: Function, arguments: Sequence[str]) -> str: ...


@dataclass(frozen=True)
class Function:
    """A worksheet function: its formula, its numpy twin, and its wording."""

    formula: Callable[..., str]
    compute: Callable[..., Any]
    words: Callable[..., str]
    reduces: bool = False
    adds_up: bool = False  # the products of its rows, column by column


class Node:  # with no ABC for a base, since that makes isinstance several times slower
    axis: Axis | None = None
    operands: Sequence[Node] = ()
    precedence = _ATOM

    @abstractmethod
    def evaluate(self, scope: Scope) -> Value: ...

    @abstractmethod
    def render(self, notation: Notation) -> str: ...

    def leaves(self) -> list[Node]:
        """The quantities and numbers in it, from left to right."""
        found: list[Node] = []
        for operand in self.operands:
            if operand.operands:
                found += operand.leaves()
            else:
                found.append(operand)
        return found or [self]

    def reads(self) -> list[str]:
        """The names of the quantities in it, once each."""
        return list(names_of(self.leaves()))

    def _adopt(self, operands: Sequence[Node]) -> None:
        self.operands = operands
        for operand in operands:
            if operand.axis is None or operand.axis is self.axis:
                continue
            if self.axis is not None:
                raise TypeError(f"rows over {self.axis.label} and {operand.axis.label} do not mix")
            self.axis = operand.axis

    def _inside(self, notation: Notation, least: int) -> str:
        text = self.render(notation)
        return text if self.precedence >= least else f"({text})"

    def __bool__(self) -> bool:
        raise TypeError("an expression has no truth value: use when(), or test `is None`")


class Expr(Node):
    """A number, or a row of numbers."""

    def __add__(self, other: Operand) -> Expr:
        return Arithmetic("+", self, other)

    def __radd__(self, other: int) -> Expr:
        return Arithmetic("+", other, self)

    def __sub__(self, other: Operand) -> Expr:
        return Arithmetic("-", self, other)

    def __rsub__(self, other: int) -> Expr:
        return Arithmetic("-", other, self)

    def __mul__(self, other: Operand) -> Expr:
        return Arithmetic("*", self, other)

    def __rmul__(self, other: int) -> Expr:
        return Arithmetic("*", other, self)

    def __truediv__(self, other: Operand) -> Expr:
        return Arithmetic("/", self, other)

    def __rtruediv__(self, other: int) -> Expr:
        return Arithmetic("/", other, self)

    def __pow__(self, other: Operand) -> Expr:
        return Arithmetic("^", self, other)

    def __neg__(self) -> Expr:
        return Negation(self)

    def __lt__(self, other: Operand) -> Condition:
        return Condition("<", self, other)

    def __le__(self, other: Operand) -> Condition:
        return Condition("<=", self, other)

    def __gt__(self, other: Operand) -> Condition:
        return Condition(">", self, other)

    def __ge__(self, other: Operand) -> Condition:
        return Condition(">=", self, other)

    def equals(self, other: Operand) -> Condition:
        return Condition("=", self, other)


def as_expr(operand: Operand) -> Expr:
    return operand if isinstance(operand, Expr) else _literal(operand)


class Literal(Expr):
    def __init__(self, value: int) -> None:
        if value not in (0, 1):
            raise ValueError(f"{value} would be buried in a formula: declare it as a constant")
        self.value = int(value)

    def evaluate(self, scope: Scope) -> Value:
        return _NOUGHT_AND_ONE[self.value]

    def render(self, notation: Notation) -> str:
        return str(self.value)


_literal = cache(Literal)  # there are only two


class _Binary(Node):
    def __init__(self, symbol: str, left: Operand, right: Operand) -> None:
        self.symbol = symbol
        self.precedence, self._compute = OPERATORS[symbol]
        self._adopt((as_expr(left), as_expr(right)))

    def evaluate(self, scope: Scope) -> Value:
        left, right = self.operands
        result: Value = self._compute(left.evaluate(scope), right.evaluate(scope))
        return result

    def render(self, notation: Notation) -> str:
        left, right = self.operands
        first, second = left.render(notation), right.render(notation)
        # Spreadsheets disagree on which way a^b^c groups, so both sides get brackets.
        if left.precedence < (_ATOM if self.symbol == "^" else self.precedence):
            first = f"({first})"
        if right.precedence <= self.precedence:
            second = f"({second})"
        return f"{first}{notation.operators[self.symbol]}{second}"


class Arithmetic(_Binary, Expr):
    pass


class Condition(_Binary):
    """A comparison. It is no number, because Excel's SUM would skip a TRUE where numpy adds 1."""


class Negation(Expr):
    # Excel binds a leading minus tighter than ^, unlike Python: always bracket it.
    precedence = 0

    def __init__(self, operand: Expr) -> None:
        self._adopt((operand,))

    def evaluate(self, scope: Scope) -> Value:
        return -self.operands[0].evaluate(scope)

    def render(self, notation: Notation) -> str:
        return notation.operators["-"].strip() + self.operands[0]._inside(notation, _ATOM)


class Call(Expr):
    def __init__(self, function: Function, *arguments: Node | int) -> None:
        self.function = function
        self._adopt([as_expr(each) if isinstance(each, int) else each for each in arguments])
        if function.reduces and self.axis is not None:
            raise TypeError("this function takes whole rows and single figures only")

    def evaluate(self, scope: Scope) -> Value:
        result: Value = self.function.compute(*[each.evaluate(scope) for each in self.operands])
        return result

    def render(self, notation: Notation) -> str:
        return notation.call(self.function, [each.render(notation) for each in self.operands])


class OverrideSwitch(Call):
    """A choice between two formulas that turns on which override cells are filled."""


class Reference(Expr):
    """A named quantity, in the same column."""

    name: str

    def evaluate(self, scope: Scope) -> Value:
        return scope.current(self.name)

    def render(self, notation: Notation) -> str:
        return notation.current(self.name)


class Previous(Expr):
    """A named row, one column to the left; 0 in the first column."""

    def __init__(self, name: str, axis: Axis) -> None:
        self.name = name
        self.axis = axis

    def evaluate(self, scope: Scope) -> Value:
        return scope.previous(self.name)

    def render(self, notation: Notation) -> str:
        return notation.previous(self.name)


class WholeRow(Node):
    """A named row as a range."""

    def __init__(self, row: Reference) -> None:
        if not isinstance(row, Reference) or row.axis is None:
            raise TypeError("a range must be a declared row")
        self.name = row.name

    def evaluate(self, scope: Scope) -> Value:
        return scope.whole(self.name)

    def render(self, notation: Notation) -> str:
        return notation.whole(self.name)


class Overridden(Expr):
    """1 where the override cell of a named quantity is filled, else 0."""

    def __init__(self, quantity: Reference) -> None:
        self.name = quantity.name
        self.axis = quantity.axis

    def evaluate(self, scope: Scope) -> Value:
        return scope.overridden(self.name)

    def render(self, notation: Notation) -> str:
        return notation.overridden(self.name)


_NAMED = (Reference, Previous, WholeRow, Overridden)


def names_of(leaves: Sequence[Node]) -> dict[str, None]:
    return {leaf.name: None for leaf in leaves if isinstance(leaf, _NAMED)}


class Sum(Expr):
    """Any number of terms, written as ranges where they stand on adjacent rows."""

    precedence = OPERATORS["+"][0]

    def __init__(self, terms: Sequence[Expr]) -> None:
        self._adopt(terms)

    def evaluate(self, scope: Scope) -> Value:
        return reduce(operator.add, (term.evaluate(scope) for term in self.operands))

    def render(self, notation: Notation) -> str:
        terms: list[str] = []
        for is_named, run in groupby(self.operands, key=lambda term: isinstance(term, Reference)):
            if is_named:
                terms += notation.terms([cast(Reference, term).name for term in run])
            else:
                terms += [term._inside(notation, self.precedence + 1) for term in run]
        return notation.operators["+"].join(terms)


class WeightedSum(Sum):
    """Products of pairs, written over two ranges where each side stands on adjacent rows."""

    def __init__(self, pairs: Sequence[tuple[Reference, Reference]]) -> None:
        super().__init__([left * right for left, right in pairs])

    def render(self, notation: Notation) -> str:
        sides = zip(*(product.operands for product in self.operands), strict=True)
        left, right = ([cast(Reference, each).name for each in side] for side in sides)
        return notation.products(left, right) or super().render(notation)
