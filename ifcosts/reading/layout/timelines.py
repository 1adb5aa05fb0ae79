"""The row that heads columns with years, half-years, quarters, months or dates."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cache, cached_property, lru_cache
from itertools import groupby, pairwise
from math import ceil
from typing import NamedTuple

from ifcosts.reading.layout.tokens import Row, Token
from ifcosts.reading.values.dates import parse_date, serial_date
from ifcosts.reading.values.labels import words
from ifcosts.reading.values.periods import CALENDAR_YEARS, ONWARDS, parse_period
from ifcosts.reading.values.units import split_unit

DECEMBER = 12
YEAR = 12  # months
_JUNE = 6
_PART = re.compile(
    r"(?i)(?<![a-z])(?:[hqs]|half|quarter|semester) ?[1-4](?!\d)|(?<![\da-z])[1-4][hq](?![a-z])"
    r"|(?<=\d)[ -]?m[01]?\d$"  # 2024M01
)
_SPLIT_YEAR = re.compile(r"(?:fy ?)?(?:20)?(\d\d) ?[/–-] ?(?:20)?(\d\d)", re.IGNORECASE)
_SHORT_MONTH = re.compile(r"([a-z]{3,9})[ '’-]+(\d\d)", re.IGNORECASE)
_CONSTRUCTION = re.compile(
    r"(?:constr\w*\.?|build|pre-?op\w*|c(?= ?\d))( period| year)? ?\d?", re.I
)
_COUNTED = {
    **dict.fromkeys(("half", "semester"), "Period"),
    **dict.fromkeys(words("year yr fy jahr année año anno rok jaar"), "Year"),
    "month": "Month",
    **dict.fromkeys(("period", "quarter"), "Period"),
}
_OPENING = frozenset(("start", "beginning", "bop"))
_LENGTHS = {"month": 1, "quarter": 3, "half": 6, "semester": 6}
_ABOUT_PERIODS = frozenset(
    words(
        "of operation operating op calendar financial fiscal project contract model no number index"
    )
    + words("counter end ending ended start beginning date timeline time t n")
)


@dataclass(frozen=True)
class Period:
    number: int  # a calendar year, or a count
    is_part: bool = False  # it says that it is a half-year or a quarter
    month: int = 0  # in which it ends, where a date or a year such as 2024/25 tells
    is_start: bool = False
    is_construction: bool = False  # headed so, and numbered back from the period after it


class Span(NamedTuple):
    """In months, so that the year 2024, or Year 3, starts at 12 times that."""

    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def year(self) -> int:
        """In which it ends."""
        return ceil(self.end / YEAR) - 1


@dataclass(frozen=True, eq=False)
class Timeline:
    periods: Mapping[int, Period]  # by position
    row: Row
    label: str = ""
    counts: str = "Year"  # or Month, or Period where it does not say
    others: tuple["Timeline", ...] = ()  # that head the same columns: "Operating year" under 2024

    @cached_property
    def is_calendar(self) -> bool:
        return min(period.number for period in self.periods.values()) in CALENDAR_YEARS

    @cached_property
    def is_dated(self) -> bool:
        return all(period.month for period in self.periods.values())

    @property
    def year_end(self) -> int:
        last_months = {period.number: period.month for period in self.periods.values()}
        return Counter(last_months.values()).most_common(1)[0][0] if self.is_dated else DECEMBER

    @cached_property
    def length(self) -> int | None:
        """In months, of periods that are counted in something other than years."""
        said = (_LENGTHS.get(word) for word in words(f"{self.counts} {self.label}"))
        return None if self.counts == "Year" else next(filter(None, said), None)

    @cached_property
    def spans(self) -> dict[int, Span]:
        """When each period starts and ends. One that does not say how long it is, is a year."""
        if months := self.length:
            ends = {at: YEAR + period.number * months for at, period in self.periods.items()}
            return {at: Span(end - months, end) for at, end in ends.items()}
        return dict(_between_dates(self.periods) if self.is_dated else _in_years(self.periods))

    def stacked_on(self, other: "Timeline") -> "Timeline":
        """Of rows that stand together, the one that says the most, with the others beside it."""
        best, *rest = sorted(
            (other, self, *other.others),
            key=lambda each: (each.is_calendar, each.is_dated, len(each.periods)),
            reverse=True,
        )
        return replace(best, others=tuple(rest))


def _between_dates(periods: Mapping[int, Period]) -> Iterator[tuple[int, Span]]:
    """The first is as long as the second. Among ends, 1 January stands for the day before."""
    ends = [YEAR * period.number + period.month for period in periods.values()]
    if next(iter(periods.values())).is_start and ends[0] + 1 not in ends:
        ends[0] -= 1
    starts = [2 * ends[0] - ends[1] if ends[1:] else ends[0] - YEAR, *ends]
    for at, start, end in zip(periods, starts, ends, strict=False):
        yield at, Span(min(max(start, end - YEAR), end - 1), end)


def _in_years(periods: Mapping[int, Period]) -> Iterator[tuple[int, Span]]:
    """Each year is shared among its columns. The first may lack its start, and the last its end."""
    years = [(year, list(own)) for year, own in groupby(periods, lambda at: periods[at].number)]
    for index, (year, own) in enumerate(years):
        parts = len(own)
        if index in (0, len(years) - 1) and years[1:] and (parts > 1 or periods[own[0]].is_part):
            parts = max(parts, len(years[-2 if index else 1][1]))
        for part, at in enumerate(own, 0 if index else parts - len(own)):
            yield at, Span(*(YEAR * year + YEAR * each / parts for each in (part, part + 1)))


@lru_cache(maxsize=4096)
def announced_by(label: str) -> str:
    """What a label such as "Operating year" or "Period end" makes of the numbers after it."""
    said = set(words(split_unit(label)[0]))
    if not said <= _ABOUT_PERIODS | _COUNTED.keys() or said == {"operating", "period"}:
        return ""
    kinds = (kind for word, kind in _COUNTED.items() if word in said)
    return next(kinds, "Period" if said & {"date", "timeline"} else "")


def names_time(label: str) -> bool:
    """Whether numbers after it may well count periods, as after "Production year"."""
    return bool(announced_by(label)) or not _COUNTED.keys().isdisjoint(words(label))


def counts_years(label: str) -> bool:
    """As "Year of trading" does before 1, 2, 3. Before other numbers it says when."""
    return label.lower().startswith("year ")


def may_be_period(token: Token) -> bool:
    """A quick look, which most rows fail."""
    return token.is_value or _names_a_period(token.text)


@lru_cache(maxsize=8192)
def _names_a_period(text: str) -> bool:
    return bool(_typed(text) or _CONSTRUCTION.fullmatch(split_unit(text)[0]))


def timeline_of(row: Row, neighbours: Sequence[Row] = (), *, is_named: bool) -> Timeline | None:
    """`is_named` says that the row has a label of its own, as a row of amounts would.

    A neighbour may split its years: H1, H2 and Total under 2024.
    """
    texts = [token for token in row.values() if not token.is_value and not _typed(token.text)]
    # Beside a label, "years" is a unit. "Year" may follow a title.
    announcing = [*texts[:1], *(t for t in texts[1:3] if not t.text.lower().endswith("s"))]
    counts = next(filter(None, (announced_by(token.text) for token in announcing)), "")
    periods = _periods(row, counts)
    is_named = is_named and not counts
    if not periods or not _is_credible(periods, row, is_named, is_announced=bool(counts)):
        return None
    for neighbour in neighbours:
        periods = _split_by(neighbour, periods)
    periods = _with_construction(row, periods)
    if len(periods) < 2 and (is_named or counts):
        return None  # "Decommissioning year | Year 8"
    if texts and not _OPENING.isdisjoint(words(texts[0].text)):  # though shown as "Oct-26"
        periods = {at: replace(p, is_start=bool(p.month)) for at, p in periods.items()}
    split = {period.number for period in periods.values() if period.is_part}
    periods = {at: p for at, p in _as_ends(periods).items() if p.is_part or p.number not in split}
    last = row.get(max(periods))
    spelt = (_COUNTED[word] for word in words(last.text if last else "") if word in _COUNTED)
    label = texts[0].text if texts else ""
    timeline = Timeline(periods, row, label, next(spelt, counts or "Year"))
    if last and re.fullmatch(r"(?i)m ?\d+", last.text):
        return replace(timeline, counts="Month")
    return replace(timeline, counts="Year") if timeline.is_calendar or split else timeline


def _periods(row: Row, counts: str) -> dict[int, Period]:
    found, misses = {}, 0
    for position, token in row.items():
        if period := _period(token, is_announced=bool(counts)):
            found[position] = period
        elif token.is_number:
            misses += 1
            if found or misses > 1 or not counts:
                return found if len(found) > 4 and not token.number else {}
    calendar = {at: period for at, period in found.items() if period.number in CALENDAR_YEARS}
    typed = {at: period for at, period in found.items() if not row[at].is_number}
    if len(calendar) <= 1 <= sum(not ONWARDS.search(row[at].text) for at in typed):
        return _in_order(typed)
    return _in_order(_month_first(calendar, row) if len(calendar) > 1 else found)


def _is_credible(periods: dict[int, Period], row: Row, is_named: bool, is_announced: bool) -> bool:
    """Amounts can look like years, but seldom go up by one."""
    numbers = [period.number for period in periods.values()]
    if dated := sum(bool(period.month) for period in periods.values()):
        if not is_announced and 2 * dated < len(periods):
            return False  # a cost of 2,100, and the day that it was checked
        return len(set(numbers)) > 1 and (len(numbers) > 2 or not is_named)
    if any(not row[at].is_number and not ONWARDS.search(row[at].text) for at in periods):
        others = (t for at, t in row.items() if at > max(periods) or len(periods) == 1)
        return not any(token.is_value for token in others)  # "Area | 100 | m2" has no month 2
    steps = [later - earlier for earlier, later in pairwise(numbers) if later != earlier]
    between = (token for at, token in row.items() if min(periods) < at < max(periods))
    if any(t.is_unit or (t.is_text and len(periods) == 2) for t in between):
        return False  # "2 | Years to build | 1" is a numbered line
    if is_announced and numbers[0] in CALENDAR_YEARS:
        return bool(steps)
    if not steps or steps.count(1) < 0.8 * len(steps) or len(numbers) > 12 * (len(steps) + 1):
        return False
    if is_announced:
        return True
    has_unit = any(token.is_unit and token.text != "Unit" for token in row.values())
    if numbers[0] in CALENDAR_YEARS:
        return len(numbers) > 2 or not (is_named and has_unit)
    is_count = numbers[0] in (0, 1) and len(steps) == len(numbers) - 1
    is_said = any(counts_years(t.text) or ONWARDS.search(t.text) for t in row.values())
    return is_count and (not is_named or is_said or (len(numbers) > 4 and not has_unit))


def _period(token: Token, *, is_announced: bool) -> Period | None:
    value = token.content.value
    if isinstance(value, date):
        shows_day = "d" in (token.content.number_format or "d").lower()
        is_start = value.day == 1 and (shows_day or value.month == 1)
        return Period(value.year, month=value.month, is_start=is_start)
    if (number := token.whole_number) is None:
        return _typed(token.text)
    if token.is_percent:
        return None
    if number in CALENDAR_YEARS or abs(number) < CALENDAR_YEARS.start:
        return _numbered(number)
    day = serial_date(number) if is_announced else None
    return Period(day.year, month=day.month) if day and day.day >= 28 else None


_numbered = cache(Period)


@lru_cache(maxsize=8192)
def _typed(text: str) -> Period | None:
    if len(text) > 40 or not re.search(r"\d", text):
        return None
    if (closed := ONWARDS.sub("", text)) != text:
        return Period(int(closed)) if closed.isdecimal() else _typed(closed)
    rest, parts = _PART.subn(" ", re.sub(r"\(.*\)", "", split_unit(text)[0]))
    rest = rest.strip(" -–/,.'’*")
    if re.fullmatch(r"\d{4}", rest) or (parts and re.fullmatch(r"\d\d", rest)):
        year = int(rest) + (2000 if len(rest) == 2 else 0)
        return Period(year, bool(parts)) if year in CALENDAR_YEARS else None
    for word in ("Year", "Month"):
        if (number := parse_period(rest, word)) is not None:
            return Period(number, bool(parts))
    if (split := _SPLIT_YEAR.fullmatch(rest)) and int(split[2]) == int(split[1]) + 1:
        return Period(2000 + int(split[2]), bool(parts), _JUNE)
    if short := _SHORT_MONTH.fullmatch(rest):
        rest = f"{short[1]} 20{short[2]}"
    typed = parse_date(re.sub(r"(?i)^(?:ye|fye|year end(?:ing|ed)?) ", "", rest))
    if typed is None:
        return None
    return Period(typed.day.year, month=typed.day.month, is_start=typed.day.day == 1)


def _month_first(periods: dict[int, Period], row: Row) -> dict[int, Period]:
    """01/01, 04/01 and 07/01 are quarters, and not three days of one January."""
    swapped = dict(periods)
    for position in periods:
        if (typed := parse_date(row[position].text)) and typed.assumption == "day first":
            day = typed.day
            swapped[position] = Period(day.year, month=day.day, is_start=day.month == 1)
    months = [{(p.number, p.month) for p in each.values()} for each in (periods, swapped)]
    return swapped if len(months[1]) > len(months[0]) else periods


def _in_order(periods: dict[int, Period]) -> dict[int, Period]:
    """As far as the years run one way. What starts again is another table, or a repeat."""
    placed = list(periods.items())
    steps = [later.number - earlier.number for earlier, later in pairwise(periods.values())]
    direction = next((step for step in steps if step), 1)
    turn = next((at for at, step in enumerate(steps, 1) if step * direction < 0), len(placed))
    return dict(placed[:turn] if direction > 0 else reversed(placed[:turn]))


def _with_construction(row: Row, periods: dict[int, Period]) -> dict[int, Period]:
    """Columns headed "Construction" before "Year 1" are the years before it."""
    number = periods[min(periods)].number
    for position in (at for at in reversed(row) if at < min(periods)):
        is_label = position == min(row) and position + 1 not in periods
        if is_label or not _CONSTRUCTION.fullmatch(split_unit(row[position].text)[0]):
            break
        number -= 1
        periods = {position: Period(number, is_construction=True), **periods}
    return periods


def _split_by(neighbour: Row, periods: dict[int, Period]) -> dict[int, Period]:
    parts = {at for at, token in neighbour.items() if _PART.fullmatch(token.text)}
    if len(parts) < 2 or any(period.month for period in periods.values()):
        return periods
    split, year = dict(periods), None
    for position in sorted({*periods, *parts}):
        year = periods[position].number if position in periods else year
        if year is not None and position in parts:
            split[position] = Period(year, is_part=True)
    return dict(sorted(split.items()))


def _as_ends(periods: dict[int, Period]) -> dict[int, Period]:
    """Dates that open their periods, moved to the months that close them."""
    if len(periods) < 2 or not all(period.is_start for period in periods.values()):
        return periods
    starts = [period.number * 12 + period.month - 1 for period in periods.values()]
    last_length = starts[-1] - starts[-2]
    ends = (divmod(start - 1, 12) for start in (*starts[1:], starts[-1] + last_length))
    return {at: Period(y, month=m + 1) for at, (y, m) in zip(periods, ends, strict=True)}
