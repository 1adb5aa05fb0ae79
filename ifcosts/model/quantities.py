"""The named things in a model: inputs, and the figures calculated from them."""

from dataclasses import dataclass, field
from enum import Enum, auto

from ifcosts.model.expressions import (
    Axis,
    Expr,
    Node,
    OverrideSwitch,
    Previous,
    Reference,
    Scope,
    names_of,
)
from ifcosts.model.units import Unit


class Rank(Enum):
    """How soon a reader should meet a figure."""

    OVERVIEW = auto()  # sums up its sheet, so it stands first though it is calculated last
    STEP = auto()
    WORKING = auto()  # machinery, which stands behind


@dataclass(eq=False, kw_only=True)
class Quantity(Reference):
    """A single number, or a row of them where it has an axis."""

    name: str
    label: str
    unit: Unit
    source: str
    section: str
    axis: Axis | None
    overridable: bool


@dataclass(eq=False, kw_only=True)
class Input(Quantity):
    """A given number or row. One that cannot be overridden is a constant of the method."""

    value: float | tuple[float, ...]
    origin: str


@dataclass(eq=False, kw_only=True)
class Figure(Quantity):
    """A calculated number or row."""

    expression: Expr
    sheet: str
    rank: Rank
    # The quantities that the formula reads, in the order it reads them.
    precedents: tuple[str, ...] = field(init=False)
    # Whether it is a row whose sum means anything. One that carries forward has none.
    has_total: bool = field(init=False)

    def __post_init__(self) -> None:
        leaves = self.expression.leaves()
        names = names_of(leaves)
        names.pop(self.name, None)
        self.precedents = tuple(names)
        self.has_total = (
            self.axis is not None and self.unit.adds_up and Previous not in map(type, leaves)
        )

    def formula_in_force(self, scope: Scope) -> Node:
        """The formula without its provision for overrides that are not in use."""
        formula: Node = self.expression
        while isinstance(formula, OverrideSwitch):
            condition, then, otherwise = formula.operands
            formula = then if condition.evaluate(scope).any() else otherwise
        return formula
