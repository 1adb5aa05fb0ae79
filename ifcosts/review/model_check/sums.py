"""Sums that stop short of the cells that they evidently mean."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, takewhile

from ifcosts.reading.files.formulas.graph import Place
from ifcosts.reading.files.formulas.shapes import with_area
from ifcosts.reading.grid import Area
from ifcosts.review.model_check.model import Fault, Model, quoted
from ifcosts.review.model_check.runs import Strip

_SUMS = {"SUM", "SUBTOTAL"}
_MOST_LEFT_OUT = 3  # a sum that leaves out more is a sum of a part
_YEARS = range(1990, 2100)


def short_sums(model: Model, known: set[Place]) -> Iterator[Fault]:
    """`known` are the cells of other faults. A sum copied along a row is one fault."""
    causes: dict[object, dict[Place, tuple[str, list[Place]]]] = defaultdict(dict)
    for place, analysis in model.graph.formulas.items():
        if analysis.functions and analysis.functions <= _SUMS and place not in known:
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


@dataclass(frozen=True)
class _Total:
    """A sum, and one of its ranges, which lies in the sum's own row or column."""

    model: Model
    place: Place
    area: Area
    strip: Strip
    at: int  # the position of the sum
    first: int
    last: int

    @classmethod
    def of(cls, model: Model, place: Place, sheet: int, area: Area) -> "_Total | None":
        home, row, column = place
        rows, columns = model.strips[home]
        if sheet != home or area[:2] == area[2:]:
            return None
        if area.top == area.bottom == row:
            return cls(model, place, area, rows.by_number[row], column, area.left, area.right)
        if area.left == area.right == column:
            return cls(model, place, area, columns.by_number[column], row, area.top, area.bottom)
        return None

    @property
    def cause(self) -> object:
        return self.place[0], self.strip.is_row, self.at, self.first, self.last

    def short(self) -> tuple[str, list[Place]] | None:
        """The formula in full, and the cells that it gains."""
        if self.strip.length_at(self.at) > 1 and self._is_copied_along():
            return None
        before, after = self._left_out(self.first, -1), self._left_out(self.last, 1)
        if not (before or after):
            return None
        first, last = min([self.first, *before]), max([self.last, *after])
        area = Area(*self.strip.row_and_column(first), *self.strip.row_and_column(last))
        formula = self.model.formula(self.place)
        whole = with_area(formula, self.area, area)
        return (whole, [self._place(p) for p in before + after]) if whole != formula else None

    def _is_copied_along(self) -> bool:
        """A running or a rolling sum."""
        return any(self.strip.run_at[self.at].pattern.step)

    def _left_out(self, end: int, way: int) -> list[int]:
        """The amounts beyond one end, if they are few and belong with those that are summed."""
        beyond = takewhile(lambda p: p != self.at and self._is_item(p), count(end + way, way))
        positions = [p for p, _ in zip(beyond, range(_MOST_LEFT_OUT + 1), strict=False)]
        if not 0 < len(positions) <= min(_MOST_LEFT_OUT, self.last - self.first + 1):
            return []
        cells, run_at = self.strip.cells, self.strip.run_at
        if end not in cells or any(
            cells[p].number_format != cells[end].number_format for p in positions
        ):
            return []
        is_one_run = end in run_at and all(run_at.get(p) is run_at[end] for p in positions)
        is_unread = not any(self._has_other_use(p) for p in positions)
        is_inside = positions[-1] + way == self.at  # between the range and its sum
        if self.strip.is_row:
            belongs = is_one_run or (is_inside and is_unread)
        else:
            belongs = is_inside or is_unread
        return positions if belongs else []

    def _is_item(self, position: int) -> bool:
        """An amount that the sum does not count by other means, and that is no total itself."""
        content, place, graph = (
            self.strip.cells.get(position),
            self._place(position),
            self.model.graph,
        )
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
        return self.place[0], *self.strip.row_and_column(position)
