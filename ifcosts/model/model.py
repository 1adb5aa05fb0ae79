"""A model: quantities in the order of their declaration, which is the order of calculation."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar

from ifcosts.model.charts import Chart
from ifcosts.model.expressions import Axis, Expr, Operand, Previous, as_expr
from ifcosts.model.quantities import Figure, Input, Quantity, Rank
from ifcosts.model.units import CHECK, WHOLE_YEARS, Unit

_Declared = TypeVar("_Declared", bound=Quantity)
_NAME = re.compile(r"[a-z][a-z0-9_]*")


class Dating(NamedTuple):
    """Ties the columns of an axis to the calendar."""

    origin: float  # as a year with a fraction
    elapsed: Quantity  # the years from then to the end of each column


class Model:
    def __init__(self, symbols: Mapping[str, str]) -> None:
        self.symbols = symbols
        self.sheets: dict[str, Axis | None] = {}
        self.charts: list[Chart] = []
        self.dating: Dating | None = None
        self.inputs: list[Input] = []
        self.figures: list[Figure] = []
        self.checks: list[Figure] = []
        self.counters: set[str] = set()
        # Rows that feed back into themselves, by the name of each member.
        self.loops: dict[str, list[Figure]] = {}
        self._quantities: dict[str, Quantity] = {}
        self._readers: dict[str, list[str]] = {}  # the figures that read each quantity
        self._sheet = ""
        self._section = ""
        self._source = ""
        self._rank = Rank.STEP
        self._awaited: set[str] = set()
        self._open_loop: list[Figure] = []

    def __getitem__(self, name: str) -> Quantity:
        return self._quantities[name]

    def __contains__(self, name: str) -> bool:
        return name in self._quantities

    def __iter__(self) -> Iterator[Quantity]:
        return iter(self._quantities.values())

    @property
    def axis(self) -> Axis:
        """The axis of the sheet being declared."""
        axis = self.sheets.get(self._sheet)
        if axis is None:
            raise TypeError(f"sheet {self._sheet!r} has no axis, so it can hold no row")
        return axis

    @property
    def main_axis(self) -> Axis | None:
        return next((axis for axis in self.sheets.values() if axis is not None), None)

    def resting_on(self, names: Iterable[str]) -> set[str]:
        """These names, and those of the figures that they lead to."""
        return _reached(names, lambda name: self._readers.get(name, ()))

    def behind(self, names: Iterable[str]) -> set[str]:
        """These names, and those of all that they depend on."""
        return _reached(names, lambda name: getattr(self._quantities.get(name), "precedents", ()))

    def sheet(self, title: str, axis: Axis | None = None) -> None:
        """Put the figures that follow on a new sheet."""
        if title in self.sheets:
            raise ValueError(f"going back to sheet {title!r} would break the one-way flow")
        self.sheets[title] = axis
        self._sheet = title

    def section(self, title: str, source: str = "", rank: Rank = Rank.STEP) -> None:
        """Head the figures that follow. `source` is the clause of those that name none."""
        self._section, self._source, self._rank = title, source, rank

    def input(
        self,
        name: str,
        label: str,
        unit: Unit,
        value: float | Sequence[float],
        *,
        origin: str,
        source: str = "",
        section: str = "",
        overridable: bool = True,
    ) -> Input:
        """Declare a given number, or a row over the current sheet's axis."""
        if isinstance(value, Sequence):
            axis, value = self.axis, tuple(map(float, value))
            if len(value) != len(axis):
                raise ValueError(f"{name} has {len(value)} values for {len(axis)} columns")
        else:
            axis, value = None, float(value)
        return self._add(
            Input(
                name=name,
                label=label,
                unit=unit,
                source=source,
                section=section or self._section,
                axis=axis,
                overridable=overridable,
                value=value,
                origin=origin,
            )
        )

    def constant(self, name: str, label: str, unit: Unit, value: float, *, source: str) -> Input:
        """Declare a number that the method fixes."""
        return self.input(
            name,
            label,
            unit,
            value,
            origin=source,
            source=source,
            section="Constants",
            overridable=False,
        )

    def figure(
        self,
        name: str,
        label: str,
        unit: Unit,
        *,
        value: Operand,
        source: str = "",
        overridable: bool = False,
    ) -> Figure:
        """Declare a calculated number."""
        expression = as_expr(value)
        if expression.axis is not None:
            raise TypeError(f"{name} differs from column to column: declare it as a row")
        return self._calculated(name, label, unit, expression, source, None, overridable)

    def row(self, name: str, label: str, unit: Unit, *, value: Operand, source: str = "") -> Figure:
        """Declare a calculated row over the current sheet's axis."""
        expression = as_expr(value)
        if expression.axis not in (None, self.axis):
            raise TypeError(f"{name} does not run over {self.axis.label}")
        row = self._calculated(name, label, unit, expression, source, self.axis, False)
        if self._awaited:
            self._open_loop.append(row)
            self.loops[name] = self._open_loop
            self._awaited.discard(name)
            if not self._awaited:
                self._open_loop = []
        return row

    def counter(self, name: str, label: str, unit: Unit = WHOLE_YEARS) -> Figure:
        """Declare the row 1, 2, 3…"""
        self.counters.add(name)
        return self.row(name, label, unit, value=Previous(name, self.axis) + 1)

    def check(self, name: str, label: str, *, holds: Expr) -> Figure:
        """Declare a flag that is 1 while the model is sound. It feeds the master check."""
        return self.figure(name, label, CHECK, value=holds, source="Our check")

    def previous(self, name: str) -> Expr:
        """Last year's value of a row still to be declared, such as a closing balance."""
        if name not in self:
            self._awaited.add(name)
        return Previous(name, self.axis)

    def chart(self, chart: Chart) -> None:
        self.charts.append(chart)

    def _calculated(
        self,
        name: str,
        label: str,
        unit: Unit,
        expression: Expr,
        source: str,
        axis: Axis | None,
        overridable: bool,
    ) -> Figure:
        return self._add(
            Figure(
                name=name,
                label=label,
                unit=unit,
                source=source or self._source,
                section=self._section,
                axis=axis,
                overridable=overridable,
                expression=expression,
                sheet=self._sheet,
                rank=Rank.WORKING if unit is CHECK else self._rank,
            )
        )

    def _add(self, quantity: _Declared) -> _Declared:
        if quantity.name in self._quantities:
            raise ValueError(f"{quantity.name} is declared twice")
        if not _NAME.fullmatch(quantity.name):
            raise ValueError(f"{quantity.name!r} cannot be a defined name")
        self._quantities[quantity.name] = quantity
        if isinstance(quantity, Input):
            self.inputs.append(quantity)
        elif isinstance(quantity, Figure):
            self.figures.append(quantity)
            if quantity.unit is CHECK:
                self.checks.append(quantity)
            for name in quantity.precedents:
                self._readers.setdefault(name, []).append(quantity.name)
        return quantity


def _reached(names: Iterable[str], next_to: Callable[[str], Iterable[str]]) -> set[str]:
    found = set(names)
    waiting = list(found)
    while waiting:
        for name in next_to(waiting.pop()):
            if name not in found:
                found.add(name)
                waiting.append(name)
    return found
