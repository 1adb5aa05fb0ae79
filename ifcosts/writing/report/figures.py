"""Each quantity of a calculation as a line of the report, with what it is made from."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from ifcosts.model import Axis, Figure, Input, Quantity, Style
from ifcosts.model.notation import Words
from ifcosts.review.calculation import Calculation
from ifcosts.schema import Entry
from ifcosts.writing.report.numbers import shown, span


@dataclass(frozen=True)
class Line:
    name: str
    label: str
    value: str  # of a row, its lowest and highest
    unit: str
    source: str = ""
    formula: str = ""
    precedents: tuple[str, ...] = ()
    origin: str = ""  # of an input: its cell, or where its default comes from
    as_typed: str = ""
    justification: str = ""
    by_user: bool = False
    submitted: str | None = None  # the value before an override
    axis: str = ""
    cells: tuple[tuple[str, str], ...] = ()  # of a row, each header with its value


class Figures:
    """A calculation's values as the report shows them: rows stop where the spare years begin."""

    def __init__(self, calculation: Calculation) -> None:
        self.calculation = calculation
        self.values = calculation.values
        self.symbols = calculation.submission.symbols
        self._lengths: dict[Axis, int] = {}
        for figure in calculation.model.figures:
            if figure.axis and figure.unit.style is Style.AMOUNT:
                used = np.flatnonzero(self.values.array(figure.name)).max(initial=-1) + 1
                self._lengths[figure.axis] = max(int(used), self._lengths.get(figure.axis, 0))

    def row(self, quantity: Quantity) -> list[float]:
        values: list[float] = self.values.array(quantity.name).tolist()
        return values[: len(self.headers(quantity))]

    def headers(self, quantity: Quantity) -> list[str]:
        if quantity.axis is None:
            return []
        return list(map(str, quantity.axis.headers[: self._lengths.get(quantity.axis) or None]))

    def line(self, quantity: Quantity) -> Line:
        calculation, name, unit = self.calculation, quantity.name, quantity.unit
        values = self.row(quantity) if quantity.axis else [self.values[name]]
        submitted = None
        if name in calculation.submission.overrides:
            before = np.atleast_1d(calculation.submitted_values.array(name))
            submitted = span(before[: len(values)].tolist(), unit)
        figure = quantity if isinstance(quantity, Figure) else None
        entry = None if figure is not None else calculation.submission.by_name.get(name)
        headers = self.headers(quantity)
        return Line(
            name,
            quantity.label,
            span(values, unit),
            unit.symbol_after(self.symbols),
            quantity.source,
            formula="" if figure is None else Words(calculation.model).of_figure(figure),
            precedents=() if figure is None else figure.precedents,
            origin=quantity.origin if isinstance(quantity, Input) else "",
            as_typed=entry.as_typed if entry else "",
            justification=entry.justification if entry else "",
            by_user=bool(entry and entry.by_user),
            submitted=submitted,
            axis=quantity.axis.label if quantity.axis else "",
            cells=tuple(zip(headers, (shown(value, unit) for value in values), strict=False)),
        )


def line_of_entry(entry: Entry, symbols: dict[str, str]) -> Line:
    """As it was read. Facts, claims and exclusions have no other line, being no part of a model."""
    if isinstance(entry.value, date):
        value = f"{entry.value.day} {entry.value:%B %Y}"
    elif isinstance(entry.value, str):
        value = entry.value
    else:
        value = span(entry.numbers, entry.unit)
    return Line(
        entry.name,
        entry.title,
        value,
        entry.unit.symbol_after(symbols),
        origin=entry.origin,
        justification=entry.justification,
        by_user=entry.by_user,
    )
