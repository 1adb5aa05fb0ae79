"""Values of a model's quantities, over the years and over any number of scenarios."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ifcosts.model.expressions import Expr, Value
from ifcosts.model.model import Model
from ifcosts.model.quantities import Figure, Input, Quantity

Overrides: TypeAlias = Mapping[str, ArrayLike]
Values: TypeAlias = dict[str, Value]


class Evaluation:
    """Calculates each quantity when it is first asked for.

    An override replaces a quantity, calculated ones too. For a single figure it is a number, or
    an array with one number a scenario; for a row it has the row's length as its last dimension.
    NaN is an empty override cell: there the quantity keeps its own value.
    """

    def __init__(
        self,
        model: Model,
        overrides: Overrides | None = None,
        known: Values | None = None,
    ) -> None:
        """`known` has values under the same overrides, and takes those that are worked out."""
        self.model = model
        self.overrides: Overrides = overrides or {}
        self._overrides = {
            name: _with_axis(model[name], value) for name, value in self.overrides.items()
        }
        self._values = {} if known is None else known

    def __getitem__(self, name: str) -> float:
        """A single figure, where there is one scenario."""
        return _single(self.current(name))

    def array(self, name: str) -> NDArray[np.float64]:
        """A row, or a single figure in each scenario. Scenarios that leave it alone add no axis."""
        value = np.asarray(self.current(name))
        return value[..., 0] if self.model[name].axis is None and value.ndim else value

    @np.errstate(all="ignore")
    def of(self, expression: Expr) -> Value:
        return expression.evaluate(self)

    def number(self, expression: Expr) -> float:
        """Its one value, where there is one scenario."""
        if isinstance(expression, Quantity):
            return self[expression.name]
        return _single(self.of(expression))

    def with_overrides(self, overrides: Overrides) -> "Evaluation":
        """It takes over the values that these do not move."""
        unmoved = self._values.keys() - self.model.resting_on(overrides)
        known = {name: self._values[name] for name in unmoved}
        return Evaluation(self.model, {**self.overrides, **overrides}, known)

    def current(self, name: str) -> Value:
        if name not in self._values:
            self._calculate(self.model[name])
        return self._values[name]

    whole = current

    def previous(self, name: str) -> Value:
        row = np.asarray(self.current(name))
        return np.concatenate([np.zeros((*row.shape[:-1], 1)), row[..., :-1]], axis=-1)

    def overridden(self, name: str) -> Value:
        if name not in self._overrides:
            return np.float64(0)
        return np.where(np.isnan(self._overrides[name]), 0.0, 1.0)

    def _calculate(self, quantity: Quantity) -> None:
        if quantity.name in self.model.loops:
            self._step_through(self.model.loops[quantity.name])
            return
        value: Value
        if isinstance(quantity, Input):
            value = np.asarray(quantity.value)[()]
        elif quantity.name in self.model.counters:
            value = np.arange(1.0, len(quantity.axis or ()) + 1)
        else:
            assert isinstance(quantity, Figure)
            value = self.of(quantity.expression)
        if (override := self._overrides.get(quantity.name)) is not None:
            value = np.where(np.isnan(override), value, override)
        if quantity.axis is not None and value.shape[-1:] != (len(quantity.axis),):
            value = np.broadcast_to(value, (*value.shape[:-1], len(quantity.axis)))
        self._values[quantity.name] = value

    @np.errstate(all="ignore")
    def _step_through(self, loop: list[Figure]) -> None:
        if fed_back := [row.name for row in loop if row.name in self._overrides]:
            raise ValueError(f"{fed_back[0]} depends on its own past and cannot be overridden")
        column = _Column(self, {row.name: [] for row in loop})
        for column.index in range(len(loop[0].axis or ())):
            for row in loop:
                column.rows[row.name].append(np.atleast_1d(row.expression.evaluate(column)))
        for name, cells in column.rows.items():
            self._values[name] = np.concatenate(np.broadcast_arrays(*cells), axis=-1)


class _Column:
    """One year of rows that depend on their own past."""

    def __init__(self, outer: Evaluation, rows: dict[str, list[Value]]) -> None:
        self.outer = outer
        self.rows = rows
        self.index = 0

    def current(self, name: str) -> Value:
        if name in self.rows:
            return self.rows[name][self.index]
        return self._cell(self.outer.current(name), self.index)

    def previous(self, name: str) -> Value:
        if self.index == 0:
            return np.float64(0)
        if name in self.rows:
            return self.rows[name][self.index - 1]
        return self._cell(self.outer.current(name), self.index - 1)

    def whole(self, name: str) -> Value:
        return self.outer.whole(name)

    def overridden(self, name: str) -> Value:
        return self._cell(self.outer.overridden(name), self.index)

    @staticmethod
    def _cell(value: Value, index: int) -> Value:
        row = np.asarray(value)
        return value if row.shape[-1:] in ((), (1,)) else row[..., index : index + 1]


def _single(value: Value) -> float:
    return float(value.item() if value.ndim else value)  # `item` is slow


def _with_axis(quantity: Quantity, override: ArrayLike) -> NDArray[np.float64]:
    value = np.asarray(override, dtype=np.float64)
    return value[..., None] if quantity.axis is None and value.ndim else value
