"""Charts as declarations, so that the workbook and the report draw the same thing."""

from dataclasses import dataclass
from typing import Literal

from ifcosts.model.quantities import Quantity


@dataclass(frozen=True)
class FlowChart:
    """Rows over one axis: `upward` stacked above zero, `downward` below it, `line` on top."""

    title: str
    upward: tuple[Quantity, ...]
    downward: tuple[Quantity, ...] = ()
    line: Quantity | None = None
    outlay: Quantity | None = None  # a single sum, spent before the first column

    @property
    def rows(self) -> tuple[Quantity, ...]:
        return (*self.upward, *self.downward, *(() if self.line is None else (self.line,)))

    @property
    def quantities(self) -> tuple[Quantity, ...]:
        return self.rows


@dataclass(frozen=True)
class Step:
    """A bar of a waterfall: it adds to the running total, takes from it, or restates it."""

    label: str
    quantity: Quantity
    effect: Literal["add", "subtract", "total"]


@dataclass(frozen=True)
class Waterfall:
    title: str
    steps: tuple[Step, ...]

    @property
    def quantities(self) -> tuple[Quantity, ...]:
        return tuple(step.quantity for step in self.steps)


Chart = FlowChart | Waterfall
