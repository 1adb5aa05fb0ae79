"""Sums that stop short of the cells that they evidently mean."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, takewhile

from ifcosts.reading.files.formulas.graph import Place
from ifcosts.reading.files.formulas.shapes import COLUMN, ROW, shape_of, with_area
from ifcosts.reading.grid import Area
from ifcosts.reading.layout import Holds, Line
from ifcosts.reading.values.units import split_unit
from ifcosts.review.model_check.model import Fault, Model, quoted
from ifcosts.review.model_check.runs import Strip

_SUMS = {"SUM", "SUBTOTAL"}
_OVER_ALL_PERIODS = {*_SUMS, "NPV", "IRR"}
_MOST_LEFT_OUT = 3  # a sum that leaves out more is a sum of a part
_YEARS = range(1990, 2100)
_A_MEMO = re.compile(r"\W*(of which|o/w|thereof|memo)\b", re.IGNORECASE)
_A_PART = re.compile(r"\d|\b(first|ten)\b", re.IGNORECASE)


def short_sums(model: Model, known: set[Place]) -> Iterator[Fault]:
    """`known` are the cells of other faults. A sum copied along a row is one fault."""
    causes: dict[object, dict[Place, tuple[str, list[Place]]]] = defaultdict(dict)
    for place, analysis in model.graph.formulas.items():
        if analysis.functions and analysis.functions <= _OVER_ALL_PERIODS and place not in known:
            for sheet, area in model.graph.areas_read_by(place):
                if (total := _Total.of(model, place, sheet, area)) and (found := total.short()):
                    causes[total.cause][place] = found
    for cause in causes.values():
        places = tuple(sorted(cause))
        whole, left_out = cause[places[0]]
        message = (
            f"{quoted(model.formula(places[0]))} stops short: it leaves out "
            f"{model.listed(left_out)}, which {quoted(whole)} would count."
        )
        if len(places) > 1:
            message += f" This concerns {model.listed(places)}."
        repair = {place: whole for place, (whole, _) in cause.items()}
        yield Fault("model-inconsistent", message, places, repair=repair)


def is_the_whole_sum(model: Model, odd: Fault, sums: list[Fault]) -> bool:
    """Whether a formula stands out only because the sums around it stop short."""
    sheet, row, column = place = odd.places[0]
    shape = shape_of(model.formula(place))
    copies = {
        (sheet, row + down, column + across): shape.moved(shape.copying_step(along), down + across)
        for along, down, across in ((ROW, -1, 0), (ROW, 1, 0), (COLUMN, 0, -1), (COLUMN, 0, 1))
    }
    return any(
        at in each.repair and shape_of(each.repair[at]) == copy
        for each in sums
        for at, copy in copies.items()
    )


@dataclass(frozen=True)
class _Total:
    """A sum, and one of its ranges: part of a row, or of the sum's own column."""

    model: Model
    place: Place
    sheet: int  # of the range
    area: Area
    strip: Strip
    at: int | None  # the position of the sum, if it is in that strip
    first: int
    last: int

    @classmethod
    def of(cls, model: Model, place: Place, sheet: int, area: Area) -> "_Total | None":
        home, row, column = place
        rows, columns = model.strips[sheet]
        if area[:2] == area[2:]:
            return None
        if area.top == area.bottom and (strip := rows.by_number.get(area.top)):
            at = column if (home, row) == (sheet, area.top) else None
            return cls(model, place, sheet, area, strip, at, area.left, area.right)
        if (sheet, area.left, area.right) == (home, column, column):
            strip = columns.by_number[column]
            return cls(model, place, sheet, area, strip, row, area.top, area.bottom)
        return None

    @property
    def cause(self) -> object:
        return self.place[0], self.strip.is_row, self.at, self.first, self.last

    def short(self) -> tuple[str, list[Place]] | None:
        """The formula in full, and the cells that it gains."""
        if self._is_copied_along():
            return None
        before = [] if self.at is None else self._left_out(self.first, -1)
        after = self._left_out(self.last, 1)
        if not (before or after):
            return None
        first, last = min([self.first, *before]), max([self.last, *after])
        area = Area(*self.strip.row_and_column(first), *self.strip.row_and_column(last))
        formula = self.model.formula(self.place)
        whole = with_area(formula, self.area, area)
        return (whole, [self._place(p) for p in before + after]) if whole != formula else None

    def _is_copied_along(self) -> bool:
        """A running or a rolling sum."""
        sheet, row, column = self.place
        rows, _ = self.model.strips[sheet]
        own, at = (rows.by_number[row], column) if self.strip.is_row else (self.strip, row)
        run = own.run_at[at]
        return len(run) > 1 and any(run.pattern.step)

    def _left_out(self, end: int, way: int) -> list[int]:
        """The amounts beyond one end, if they belong with those that are summed."""
        beyond = list(takewhile(lambda p: p != self.at and self._is_item(p), count(end + way, way)))
        cells, run_at = self.strip.cells, self.strip.run_at
        if not beyond or end not in cells:
            return []
        if way > 0 and self._is_headed_total(beyond):
            return beyond
        if len(beyond) > min(_MOST_LEFT_OUT, self.last - self.first + 1) or any(
            cells[p].number_format != cells[end].number_format for p in beyond
        ):
            return []
        is_one_run = end in run_at and all(run_at.get(p) is run_at[end] for p in beyond)
        if self.at is None:
            is_from_the_start = not self._is_item(self.first - 2)
            belongs = is_one_run and is_from_the_start and any(cells[p].value for p in beyond)
            return beyond if belongs and not self._is_meant_as_a_part() else []
        is_unread = not any(self._has_other_use(p) for p in beyond)
        is_inside = beyond[-1] + way == self.at  # between the range and its sum
        if self.strip.is_row:
            return beyond if is_one_run or (is_inside and is_unread) else []
        is_meant = (is_inside or is_unread) and all(self._is_like(p, end) for p in beyond)
        return beyond if is_meant else []

    def _is_like(self, position: int, summed: int) -> bool:
        """Its line has the same unit, and is no breakdown of another."""
        line, other = (self.model.line_at(self._place(each)) for each in (position, summed))
        if not (line and other):
            return line is other
        return _unit(line) == _unit(other) and not _A_MEMO.match(line.label)

    def _is_headed_total(self, beyond: list[int]) -> bool:
        """The one total of a line over a timeline must count every period, however many."""
        if self.at is None or not (line := self.model.line_at(self.place)) or not line.timeline:
            return False
        totals, periods = list(line.header.positions(Holds.TOTAL)), line.timeline.periods
        return totals == [self.at] and (self.first, beyond[-1]) == (min(periods), max(periods))

    def _is_meant_as_a_part(self) -> bool:
        """Its label counts the periods: "NPV of the first 10 years"."""
        line = self.model.line_at(self.place)
        return bool(line and _A_PART.search(line.label))

    def _is_item(self, position: int) -> bool:
        """An amount that the sum does not count by other means, and that is no total itself."""
        content, place = self.strip.cells.get(position), self._place(position)
        graph = self.model.graph
        if content is None or type(content.value) not in (int, float) or content.value in _YEARS:
            return False
        if any(s == place[0] and a.holds(*place[1:]) for s, a in graph.areas_read_by(self.place)):
            return False
        if place not in graph.formulas or self.strip.length_at(position) > 1:
            return True
        summed = set(graph.within(place[0], self.area))
        reads = summed.intersection(graph.precedents(place))
        return len(reads) < 2 and not graph.formulas[place].functions & _SUMS

    def _has_other_use(self, position: int) -> bool:
        """Its own line reads it too, for a total or for the next period, and that is no use."""
        place = self._place(position)
        line = 2 if self.strip.is_row else 1
        return any(
            (reader[0], reader[line]) != (place[0], place[line])
            for reader in self.model.graph.readers(place)
        )

    def _place(self, position: int) -> Place:
        return self.sheet, *self.strip.row_and_column(position)


def _unit(line: Line) -> str:
    return line.unit.text if line.unit else split_unit(line.label)[1]
