"""The lines of a page that stand under one timeline, each with the headings above it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isclose
from typing import NamedTuple

from ifcosts.reading.layout import Line, Page, Period, Timeline
from ifcosts.reading.layout.timelines import Span, announced_by, names_time
from ifcosts.reading.layout.titles import money_in
from ifcosts.reading.meaning import statements as says
from ifcosts.reading.values.labels import words
from ifcosts.reading.values.periods import CALENDAR_YEARS

_USUAL_YEARS = 40  # at most


class Placed(NamedTuple):
    line: Line
    heading: str  # of the group that it stands in
    statement: str  # "profit", "cash" or "balance", where a title says so
    unit: str  # of money, as the nearest heading or title sets it
    is_under_title: bool = False  # that of the Financial Model Summary Sheet
    is_in_schedule: bool = False  # of an asset or a loan, which starts with its opening balance


@dataclass(frozen=True, eq=False)
class Table:
    page: Page
    timeline: Timeline
    spans: Mapping[int, Span]  # by position, in the order of time
    lines: tuple[Placed, ...]
    is_assumed: bool = False  # nothing tells how long its periods are

    @cached_property
    def years(self) -> set[int]:
        return {span.year for span in self.spans.values()}

    @cached_property
    def is_calendar(self) -> bool:
        return min(self.years) in CALENDAR_YEARS

    @cached_property
    def whole_lines(self) -> set[str]:
        meanings = (says.meaning_of(each.line.label) for each in self.lines)
        return {each.field.name for each in meanings if each.field and each.is_whole}


def tables_of(page: Page, pages: Sequence[Page] = ()) -> list[Table]:
    """One of the other pages may tell the dates of periods that this one only numbers."""
    grouped: dict[Timeline | None, list[Placed]] = {}
    for placed in (each for block in page.blocks for each in _placed(block, page.name)):
        grouped.setdefault(placed.line.timeline, []).append(placed)
    if grouped.keys() == {None}:
        grouped = _under_dates_elsewhere(grouped[None], pages)
    tables = []
    for timeline, lines in grouped.items():
        # A list of single values may happen to stand under the years.
        if timeline and not all(each.line.may_be_single for each in lines):
            dates = {} if timeline.counts == "Year" else _dates_of(timeline, pages)
            is_vague = timeline.counts == "Period" or _may_be_months(timeline)
            is_assumed = is_vague and not (dates or timeline.length)
            spans = _without_total(dates or timeline.spans, lines)
            spans = dict(sorted(spans.items(), key=lambda each: each[1]))
            tables.append(Table(page, timeline, spans, tuple(lines), is_assumed))
    return tables


def _may_be_months(timeline: Timeline) -> bool:
    is_bare = all(timeline.row[at].is_number for at in timeline.periods if at in timeline.row)
    is_long = len(timeline.periods) > _USUAL_YEARS and not timeline.is_calendar
    return is_long and is_bare and not names_time(timeline.label)


def undated(page: Page, line: Line) -> Table:
    """A table of one line that stands under no timeline. Its values are placed by year."""
    timeline = Timeline({year: Period(year) for year in line.values}, {})
    placed = Placed(line, "", "", line.column_unit or line.title_unit)
    return Table(page, timeline, timeline.spans, (placed,))


def _placed(block: Sequence[Line], sheet: str) -> Iterator[Placed]:
    heading = unit = statement_unit = ""
    statement, is_open, is_under_title = says.statement_of(sheet), False, False
    is_in_schedule = False
    for line in block:
        if line.gap and is_open:
            heading = unit = ""
        is_in_schedule = says.OPENING(line.label) or (is_in_schedule and is_open and not line.gap)
        is_named = says.meaning_of(line.label).is_whole and len(line.values) > 1
        is_open = any(token.is_value for token in line.tokens) or is_named
        if is_open:
            near = money_in(line.group) or unit or statement_unit
            corner = "" if announced_by(line.column_unit) else line.column_unit
            money = near or corner or line.title_unit
            yield Placed(
                line,
                line.group if words(line.group) else heading,
                statement,
                money,
                is_under_title,
                is_in_schedule,
            )
        elif line.label or line.timeline:
            unit = money_in(line.label) or money_in(line.unit.text if line.unit else "")
            is_under_title = is_under_title or says.SUMMARY_TITLE(line.label)
            if opened := says.statement_of(line.label):
                statement, statement_unit = opened, unit
            statement_unit = "" if line.timeline and line.header.unit else statement_unit
            # A total with no figures ends its group, and opens none.
            heading = "" if says.TOTAL(line.label) else line.label or heading


def _without_total(spans: Mapping[int, Span], lines: Sequence[Placed]) -> Mapping[int, Span]:
    """The date on which the first period opens often heads the column of the rows' totals."""
    first = min(spans)
    starting = (each.line for each in lines if first in each.line.values)
    rows = ([t.number for t in line.tokens] for line in starting if line.values[first].number)
    is_sum = [isclose(row[0], sum(row[1:])) for row in rows if sum(map(bool, row)) > 3]
    return {at: spans[at] for at in spans if at != first} if sum(is_sum) > 1 else spans


def _timings(pages: Sequence[Page]) -> list[Timeline]:
    timing = (page for page in pages if any(map(says.PERIOD, page.texts)))
    found = dict.fromkeys(line.timeline for page in timing for line in page.lines)
    return [timeline for timeline in found if timeline and timeline.is_calendar]


def _under_dates_elsewhere(
    lines: Sequence[Placed], pages: Sequence[Page]
) -> dict[Timeline | None, list[Placed]]:
    """On a sheet with no header, rows that fill just the columns of another sheet's timeline."""
    for dated in _timings(pages):
        under = [each for each in lines if each.line.values.keys() >= dated.spans.keys()]
        if under and all(max(each.line.values) == max(dated.spans) for each in under):
            return {dated: under}
    return {}


def _dates_of(numbered: Timeline, pages: Sequence[Page]) -> dict[int, Span]:
    """From a timeline that has both the dates and the numbers of the periods."""
    for dated in _timings(pages):
        counts = (each.periods for each in dated.others if each.counts == numbered.counts)
        spans = {
            p.number: dated.spans[at] for c in counts for at, p in c.items() if at in dated.spans
        }
        if all(period.number in spans for period in numbered.periods.values()):
            return {at: spans[period.number] for at, period in numbered.periods.items()}
    return {}
