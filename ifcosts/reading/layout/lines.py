"""Down a block, row by row: which header, timeline, group and title are in force at each."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace
from functools import cache, partial
from itertools import islice

from ifcosts.reading.layout.blocks import Stretch
from ifcosts.reading.layout.columns import Columns
from ifcosts.reading.layout.habits import habits_of
from ifcosts.reading.layout.headers import (
    SAMPLE,
    Below,
    Header,
    Holds,
    caption_of,
    header_of,
    what_is_below,
)
from ifcosts.reading.layout.line import NO_HEADER, Line
from ifcosts.reading.layout.timelines import (
    Timeline,
    announced_by,
    may_be_period,
    names_time,
    timeline_of,
)
from ifcosts.reading.layout.titles import money_in, names_the_unit, unit_for_all
from ifcosts.reading.layout.tokens import Grid, Row, turned
from ifcosts.reading.values.labels import indent

LONGEST_GAP = 2  # more empty rows than this end a table or a heading's lines
_STACK = 3  # timelines this close together head the same columns
_RAMP_UP = 5  # years at most, after which a list of single values may carry on


def lines_of(block: Sequence[Stretch], *, is_form: bool, title_unit: str = "") -> list[Line]:
    """`title_unit` is that of a title which stands over this block and others."""
    upright = {
        number: row for grid, is_turned in block if not is_turned for number, row in grid.items()
    }
    main = _Walk(upright, is_form=is_form)
    lines: list[Line] = []
    for grid, is_turned in block:
        for line in (_Walk(grid, is_form=is_form) if is_turned else main).down(grid):
            if not line.numbers and not is_form:
                is_title = not lines and line.place.row + 1 not in upright
                beside = line.unit.text if line.unit else ""
                title_unit = unit_for_all(line.label, beside, is_title=is_title) or title_unit
            line.title_unit = title_unit
            lines.append(line)
    return lines


def read_down(header: Header, lines: Sequence[Line], without: Set[int]) -> list[Line]:
    """A table again, less some columns, with its captions as labels and its lines as columns."""
    whole = (*header.rows, *(line.row for line in lines if line.row not in header.rows))
    rows = ({at: token for at, token in row.items() if at not in without} for row in whole)
    block = [Stretch(turned(dict(enumerate(rows, 1))))]
    down = []
    for line in lines_of(block, is_form=False, title_unit=lines[0].title_unit):
        if line.values and (above := header.tier.get(line.place.column)):
            down.append(Line(above.text, above.cell, {0: above}, header=line.header, gap=1))
        down.append(line)
    return down


class _Walk:
    def __init__(self, grid: Grid, *, is_form: bool) -> None:
        self._habits = habits_of(grid)
        self._is_form = is_form
        self._columns = cache(partial(Columns, self._habits, is_form=is_form))
        self._header = NO_HEADER
        self._timeline: Timeline | None = None
        self._header_at = self._timeline_at = self._figures_at = self._previous = 0
        self._table_gap: int | None = 0  # the widest so far. None once a heading has intervened
        self._group: Line | None = None

    def down(self, grid: Grid) -> Iterator[Line]:
        rows = list(grid.values())
        for index, (number, row) in enumerate(grid.items()):
            gap, self._previous = number - self._previous - 1, number
            figures = [at for at, token in row.items() if token.is_figure]
            header = self._new_timeline(number, grid)
            if not (header or figures):
                header = self._new_header(number, row, rows[index + 1 : index + 1 + SAMPLE])
            timeline = self._timeline if self._timeline_at == number else None
            if header is None:
                line = self._line(number, row, figures, gap)
                if line.may_be_single and self._is_among_years(number, grid):
                    line.may_be_single = False
                yield line
            elif corner := header.corner:
                depth = (min(row), indent(str(corner.content.value)))
                yield Line(
                    corner.text, corner.cell, row, {}, timeline, header=header, depth=depth, gap=gap
                )
            elif timeline:
                yield Line("", row[min(row)].cell, row, {}, timeline, header=header, gap=gap)

    def _new_timeline(self, number: int, grid: Grid) -> Header | None:
        row, before = grid[number], self._timeline
        marks = list(islice(filter(may_be_period, row.values()), 2))
        if not marks or (len(marks) == 1 and not marks[0].text):  # one number is no run of years
            return None
        label = next((token for token in row.values() if token.is_text), None)
        is_named = bool(label and not caption_of(label.text) and label is row[min(row)])
        neighbours = [grid.get(number + step, {}) for step in (-1, 1)]
        if not (timeline := timeline_of(row, neighbours, is_named=is_named)):
            return None
        is_named = is_named and min(row) not in timeline.periods
        is_stacked = before and self._figures_at < self._timeline_at >= number - _STACK
        if is_named and not timeline.is_dated and not names_time(timeline.label):
            is_stacked = False
        if before and is_stacked and not before.periods.keys().isdisjoint(timeline.periods):
            timeline = timeline.stacked_on(before)
        elif self._are_figures(timeline, is_named=is_named):
            return None
        captions = {at: t for at, t in row.items() if at not in timeline.periods and not t.is_value}
        header = header_of(captions, Below(), heads_periods=True) or NO_HEADER
        if header.corner and announced_by(header.corner.text):
            header = replace(header, corner=None)
        kept = self._header
        if self._header_at >= number - _STACK and self._figures_at < self._header_at:
            columns = {at: c for at, c in kept.columns.items() if at not in timeline.periods}
            self._header = replace(
                header, columns=columns | dict(header.columns), unit=header.unit or kept.unit
            )
        elif header.columns or header.unit or kept.is_table:
            self._header = header
        self._timeline, self._timeline_at, self._header_at = timeline, number, number
        return header

    def _are_figures(self, timeline: Timeline, *, is_named: bool) -> bool:
        """Staff costs of 2,000, 2,001 and 2,002 under other years, or a date for each case."""
        before, periods = self._timeline, timeline.periods
        if not all(timeline.row[at].is_value for at in periods if at in timeline.row):
            return False
        if before and before.is_calendar and not timeline.is_calendar:
            is_amounts = is_named and not names_time(timeline.label)
            # "Operating year" may count under the dates, with noughts after its last.
            return is_amounts or max(before.periods) in (max(periods), max(timeline.row))
        if not is_named or announced_by(timeline.label):
            return False
        if periods.keys() <= self._header.figures.keys():
            return True
        numbers = [
            {p.number for p in each.periods.values()} for each in (timeline, before or timeline)
        ]
        is_under = before is not None and periods.keys() <= before.periods.keys()
        return is_under and numbers[0] != numbers[1] and not timeline.is_dated

    def _new_header(self, number: int, row: Row, below: Sequence[Row]) -> Header | None:
        is_fresh = self._figures_at < self._header_at >= number - _STACK
        is_settled = self._is_form and self._header.figures and not self._header.is_table
        if is_settled and not is_fresh:
            return None
        first, *beside = [token.text for token in row.values()]
        if beside and money_in(beside[0]) and " " in first and names_the_unit(first):
            return None  # "Currency unit | EURk", whatever remark follows
        if is_fresh and (with_units := self._header.with_units(row)):
            self._header = with_units
            return NO_HEADER
        if len(row) == 1 and (self._is_form or caption_of(first) is not Holds.VALUE):
            return None
        if is_settled or self._header.goes_on_in(row):
            return None
        if not (header := header_of(row, what_is_below(row, below))):
            return None
        if self._timeline and self._timeline_at == self._header_at == number - 1:
            header = replace(header, unit=header.unit or self._header.unit)
        self._header = header.under(self._header) if is_fresh else header
        self._header_at, self._table_gap = number, 0
        return header

    def _line(self, number: int, row: Row, figures: list[int], gap: int) -> Line:
        timeline = self._timeline if self._is_by_period(row, figures) else None
        header = self._header if timeline or self._fits_header(row, figures, gap) else NO_HEADER
        line = self._columns(header, timeline).line_of(row)
        if line.numbers:
            self._figures_at = number
        elif len(row) == 1 or (len(row) == 2 and line.unit and not line.values):
            self._table_gap = None
        if line.group:
            self._group = line
        elif self._group and min(header.positions(Holds.GROUP), default=0) > line.depth[0]:
            self._group = None  # only one in the margin goes on for the rows below
        elif self._group and line.label and line.depth[0] < self._group.depth[0]:
            self._group = None
        line.gap, line.group = gap, self._group.group if self._group else ""
        return line

    def _is_among_years(self, number: int, grid: Grid) -> bool:
        """In a table of many years, a lone value is that of its year."""
        periods = self._timeline.periods if self._timeline else {}
        beside = (grid.get(number + step, {}) for step in (-1, 1))
        counts = (sum(at in periods and t.is_value for at, t in row.items()) for row in beside)
        return max(counts) > _RAMP_UP

    def _is_by_period(self, row: Row, figures: list[int]) -> bool:
        """A list of single values often carries on under a year-by-year row, in its columns."""
        if not self._timeline:
            return False
        under = [token for at, token in row.items() if at in self._timeline.periods]
        dated = [at for at in figures if at in self._timeline.periods]
        if self._header_at > self._timeline_at and self._header.figures:
            return not self._header.columns.keys() >= set(dated) and len(dated) > 1
        if len(dated) > 1:
            return True
        if any(token.is_unit for token in under):
            return False
        if dated and len(under) > 1 and dated[0] in self._habits.single_values:
            return len(under) > 2 and all(token.is_value for token in under)  # or a dash for a unit
        return bool(dated) or (len(under) > 1 and len(figures) < 1)

    def _fits_header(self, row: Row, figures: list[int], gap: int) -> bool:
        header = self._header
        if self._is_form:
            return True
        under = [token for at, token in row.items() if at in header.figures]
        numeric = (row[at] for at, c in header.figures.items() if c.has_numbers and at in row)
        has_unit = any(token.is_unit for token in numeric)
        filled = sum(at in header.figures for at in figures)
        is_shifted = not filled and any(header.holds(at) is Holds.UNIT for at in figures)
        if is_shifted or (
            has_unit and figures and (header.is_table or not filled or len(under) > 1)
        ):
            self._table_gap = None
            return False
        if not header.is_table:
            is_apart = gap or self._table_gap is None
            is_own = not self._figures_at < self._header_at and filled < 2 and is_apart
            if is_own and not header.is_for_lists and len(header.figures) > 1:
                self._table_gap = None
                return False
            return True
        widest = self._table_gap
        is_first = self._figures_at < self._header_at
        if gap > max(LONGEST_GAP, widest or 0) and not is_first:
            self._header = NO_HEADER
        elif filled > 1 or is_first or (widest is not None and gap <= widest):
            self._table_gap = max(gap, widest or 0)
            return True
        self._table_gap = None
        return False
