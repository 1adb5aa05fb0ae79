"""The Commission's GHG calculator, read by its labels, since applicants insert rows."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ifcosts.reading.grid import Content, ErrorValue, Freshness, Sheet
from ifcosts.reading.layout import Page
from ifcosts.reading.values.labels import LONGEST_LABEL, tidy, words
from ifcosts.reading.values.numbers import is_dash, parse_number
from ifcosts.reading.values.periods import parse_period
from ifcosts.reading.wording import short
from ifcosts.schema import Cell, Refusal

# Each result by its symbol, then by its name.
_ABSOLUTE = ("∆GHGabs", "Absolute GHG emission avoidance")
_RELATIVE = ("∆GHGrel", "Relative GHG emission avoidance")
_VERSION, _CATEGORY, _UNIT = "Calculator version", "Category", "Unit of measure"
_QUANTITY = "Quantity of principal product"
_FAILURES = ("ERR", "NEGATIVE")
_RECALCULATE = "Open it in Excel, correct and recalculate it, and save it."


class Figure(NamedTuple):
    value: float
    cell: Cell


class Check(NamedTuple):
    subject: str  # in the calculator's own words
    result: str  # empty where the file stores none, and we could not calculate it
    cell: Cell


@dataclass(frozen=True)
class Calculator:
    """Avoidance is in tCO2e, and years count from entry into operation."""

    version: str
    category: str
    absolute: Figure
    relative: Figure
    by_year: Mapping[int, Figure]
    quantities: Mapping[int, Figure]  # of the principal product
    quantity_unit: str  # as typed, or empty
    open_checks: tuple[Check, ...]  # those of its own that do not say OK

    @property
    def is_blank(self) -> bool:
        return not any(figure.value for figure in (self.absolute, *self.by_year.values()))


class _Spot(NamedTuple):
    """A filled cell, and the way to its neighbours."""

    sheet: Sheet
    row: int
    column: int

    @property
    def content(self) -> Content:
        return self.sheet.rows[self.row][self.column]

    @property
    def cell(self) -> Cell:
        return Cell(self.sheet.name, self.row, self.column)

    @property
    def text(self) -> str:
        return tidy(value) if isinstance(value := self.content.value, str) else ""

    def along(self) -> list["_Spot"]:
        return [self._replace(column=column) for column in self.sheet.rows[self.row]]

    def down(self) -> list["_Spot"]:
        rows = self.sheet.rows
        return [self._replace(row=row) for row in rows if self.column in rows[row]]

    def right(self) -> list["_Spot"]:
        """The next filled cell, or none."""
        return [spot for spot in self.along() if spot.column > self.column][:1]

    def below(self) -> list["_Spot"]:
        return [spot for spot in self.down() if spot.row > self.row][:1]


def is_calculator(sheets: Sequence[Sheet]) -> bool:
    """Any application may name the two results. Only a calculator has a version or symbols too."""
    texts = (text for sheet in sheets for text in Page(sheet).texts)
    labels = {_words(text) for text in texts if "ghg" in text.lower() or "version" in text.lower()}
    has_results = all(labels.intersection(map(_words, names)) for names in (_ABSOLUTE, _RELATIVE))
    return has_results and any(_words(mark) in labels for mark in (_VERSION, _ABSOLUTE[0]))


def read_calculator(sheets: Sequence[Sheet]) -> Calculator:
    """Raises `Refusal` where a figure is gone, or is no number."""
    texts = list(_texts(sheet for sheet in sheets if not sheet.hidden))

    def labelled(*labels: str) -> list[_Spot]:
        return [spot for label in labels for spot in texts if _words(spot.text) == _words(label)]

    def fact(label: str) -> str:
        beside = (s for at in labelled(label) for s in at.right() if s.column == at.column + 1)
        return next((short(str(spot.content.value)) for spot in beside), "")

    yearly = (row for spot in labelled(*_ABSOLUTE) if (row := _by_year(spot)))
    products = (s for s in texts if _words(s.text)[: len(_words(_QUANTITY))] == _words(_QUANTITY))
    product = next(filter(_header_of, products), None)
    return Calculator(
        fact(_VERSION),
        fact(_CATEGORY),
        _result(labelled(*_ABSOLUTE), _ABSOLUTE[1]),
        _result(labelled(*_RELATIVE), _RELATIVE[1]),
        next(yearly, {}),
        _by_year(product) if product else {},
        _unit_of(product) if product else "",
        tuple(_open_checks(sheets)),
    )


def _spots(sheets: Iterable[Sheet]) -> Iterator[_Spot]:
    for sheet in sheets:
        for row, cells in sheet.rows.items():
            yield from (_Spot(sheet, row, column) for column in cells)


def _texts(sheets: Iterable[Sheet]) -> Iterator[_Spot]:
    return (spot for spot in _spots(sheets) if 0 < len(spot.text) <= LONGEST_LABEL)


def _words(label: str) -> tuple[str, ...]:
    return words(label.replace("Δ", ""))  # the Greek letter, where the sign ∆ is no word


def _result(labels: Sequence[_Spot], name: str) -> Figure:
    """The summary has it under its label, and the yearly sheet as the total beside it."""
    below = [spot for label in labels for spot in label.below()]
    beside = [
        spot for label in labels for spot in label.right() if spot.column not in _years_over(label)
    ]
    for spot in (*below, *beside):
        if not spot.text or parse_number(spot.text):
            return _figure(spot)
    raise Refusal.because(f"It has no figure for “{name}”.", "Restore its Summary sheet.")


def _figure(spot: _Spot) -> Figure:
    content = spot.content
    value = content.value
    if content.freshness is Freshness.STALE:
        stale = f"shows {value}, but its formula gives {content.recalculated}"
        raise Refusal.because(f"{spot.cell} {stale}.", _RECALCULATE, spot.cell)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Figure(float(value), spot.cell)
    if is_dash(spot.text):
        return Figure(0.0, spot.cell)
    if (typed := parse_number(spot.text)) and not typed.is_ambiguous and typed.unit in ("", "%"):
        return Figure(typed.under(".").value / (100 if typed.unit else 1), spot.cell)
    shown = value.code if isinstance(value, ErrorValue) else f"“{short(str(value))}”"
    raise Refusal.because(f"{spot.cell} holds {shown}, not a number.", _RECALCULATE, spot.cell)


def _header_of(label: _Spot) -> list[_Spot]:
    """The nearest row above that counts years."""
    for row, cells in reversed(label.sheet.rows.items()):
        if row < label.row:
            header = [label._replace(row=row, column=column) for column in cells]
            if sum(parse_period(spot.text) is not None for spot in header) > 1:
                return header
    return []


def _years_over(label: _Spot) -> dict[int, int]:
    """By column. A second run of years, for the emissions, is left out."""
    years = ((parse_period(spot.text), spot.column) for spot in reversed(_header_of(label)))
    return {column: year for year, column in dict(years).items() if year is not None}


def _by_year(label: _Spot) -> dict[int, Figure]:
    years = _years_over(label)
    return {years[spot.column]: _figure(spot) for spot in label.along() if spot.column in years}


def _unit_of(label: _Spot) -> str:
    columns = [spot.column for spot in _header_of(label) if words(spot.text) == words(_UNIT)]
    typed = next((spot.text for spot in label.along() if spot.column in columns), "")
    return "" if "specify" in typed.lower() else typed


def _open_checks(sheets: Sequence[Sheet]) -> Iterator[Check]:
    for spot in _spots(sheets):
        content = spot.content
        # LibreOffice lacks a function that one check needs, and stores ERR for a sound file.
        result = content.recalculated if content.freshness is Freshness.STALE else content.value
        is_broken = isinstance(result, ErrorValue) and '"OK"' in (content.formula or "")
        if result in _FAILURES or is_broken:
            left = [each for each in spot.along() if each.column == spot.column - 1]
            above = [each for each in spot.down() if each.row < spot.row][-1:]
            subject = next((each.text for each in (*left, *above) if each.text), "")
            shown = result.code if isinstance(result, ErrorValue) else str(result)
            is_unknown = is_broken and content.freshness is not Freshness.STORED
            yield Check(subject.rstrip(" ->."), "" if is_unknown else shown, spot.cell)
