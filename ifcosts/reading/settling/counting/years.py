"""Which year each value of a row is for."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import dropwhile, islice

from ifcosts.methods.annex_b.timeline import first_operating_year
from ifcosts.model import Style
from ifcosts.reading.layout import Kind, Line, Timeline
from ifcosts.reading.meaning.lexicon import gist
from ifcosts.reading.meaning.match import As, Match, day_of
from ifcosts.reading.meaning.parts import OPERATION_START, RIVAL
from ifcosts.reading.meaning.rivals import is_rivals
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.counting.repeats import given_twice, is_same
from ifcosts.reading.settling.ledger import Aside, Change, Context, Ledger, doubt, note
from ifcosts.reading.values.labels import key
from ifcosts.reading.values.periods import EVERY, ONWARDS
from ifcosts.reading.values.units import split_unit
from ifcosts.schema import Entry, Submission, Use, Yearly

_ACTUALS = 5  # years before a plan
_TEN_YEARS = 10
_LONGEST_LIFE = 100


def joined_years(ledger: Ledger, context: Context) -> Iterator[Change]:
    """One row of "Ramp-up, year 1", "Ramp-up, year 2" and so on."""
    rows: dict[tuple[str, str], dict[int, Figure]] = defaultdict(dict)
    for each in ledger.figures:
        if (year := each.match.year) is None or each.field.yearly is Yearly.NEVER:
            continue
        years = rows[each.field.name, key(each.entry.label)]
        first, earlier = next(iter(years.values()), each), years.setdefault(year, each)
        if first.entry.unit != each.entry.unit or not is_same(earlier.entry, each.entry):
            yield given_twice(each, first if earlier is each else earlier, context)
        elif each is not first:
            yield Aside(each.match, Use.INPUT)
    for years in rows.values():
        first = next(iter(years.values()))
        tokens = tuple(token for each in years.values() for token in each.tokens)
        if [*years] == [1] and first.field.yearly is Yearly.ALLOWED:
            yield from _as_every_year(first, context)
        elif len({each.entry.unit for each in years.values()}) == 1:
            entry = _joined({year: years[year].entry for year in sorted(years)})
            yield replace(first, entry=entry, tokens=tokens)


def _as_every_year(figure: Figure, context: Context) -> Iterator[Change]:
    yield (single := context.read(replace(figure.match, year=None)) or figure)
    if isinstance(single, Figure):
        words = "is for year 1 alone. It is read as a full year's, in prices of financial close."
        yield doubt("assumed-reading", single, words)


def _joined(years: dict[int, Entry]) -> Entry:
    entries = list(years.values())
    first = replace(
        entries[0],
        as_typed=", ".join(entry.as_typed for entry in entries),
        justification=" ".join(dict.fromkeys(filter(None, (e.justification for e in entries)))),
    )
    if not first.is_row:
        total = math.fsum(entry.number for entry in entries)
        return replace(first, value=total, cells=tuple(entry.cell for entry in entries))
    span = range(min(years), max(years) + 1)
    return replace(
        first,
        value=tuple(years[year].by_year[year] if year in years else None for year in span),
        cells=tuple(years[year].cell if year in years else None for year in span),
        low=None,
        high=None,
    )


def operating_years(ledger: Ledger, context: Context) -> Iterator[Change]:
    """Columns that start with construction, renumbered so that 1 is the first year of operation."""
    tables: dict[tuple[bool, object], list[Figure]] = defaultdict(list)
    for each in ledger.figures:
        if (timeline := each.match.line.timeline) and (each.entry.is_row or each.phasing):
            numbers = [period.number for period in timeline.periods.values()]
            is_rival = is_rivals(each.field, context.known)
            tables[
                is_rival, timeline.is_calendar or (each.match.line.place.sheet, numbers[0])
            ].append(each)
    for (is_rival, counting), figures in tables.items():
        is_calendar = counting is True
        rows = [each for each in figures if each.entry.is_row]
        flows = [
            e
            for e in rows
            if e.entry.unit.style is Style.AMOUNT and e.field.yearly is Yearly.ALLOWED
        ]
        flows = flows or [each for each in rows if each.field.yearly is Yearly.ONLY]
        years = [year for each in flows for year, value in each.entry.by_year.items() if value]
        if rows and not flows and any(each.phasing for each in figures) and not is_calendar:
            words = "shares its years with the CAPEX, but year 1 is read as the first of operation."
            yield doubt("doubtful-line", rows[0], words)
        if years and (timeline := flows[0].match.line.timeline):
            prefix = "reference_" * is_rival
            duration = ledger.number(f"{prefix}construction_years")
            yield from _unclear_start(flows, min(years), duration)
            if is_calendar and not is_rival:
                yield from _before_entry(flows[0], min(years), ledger, context)
            yield from _renumbered(
                figures, flows[0], timeline, min(years), duration, ledger, is_rival
            )


def _unclear_start(flows: Sequence[Figure], first: int, duration: float | None) -> Iterator[Change]:
    """Costs during construction, or the actuals of an old plant, would be taken for operation."""
    earnings = [each for each in flows if not each.field.name.endswith("opex")]
    years = {year for each in earnings for year, value in each.entry.by_year.items() if value}
    idle = [year for year in range(first, max(years, default=0)) if year not in years]
    is_main = any(each.field.name.endswith(("income", "output")) for each in earnings)
    if idle and duration and is_main and idle[0] < first + _ACTUALS:
        words = (
            f"is 0 in the column for {idle[0]}, which is read as a year of operation, as there are "
            f"amounts from {first} on. If operation starts later, remove those before it."
        )
        yield doubt("assumed-reading", earnings[0], words)


def _before_entry(flow: Figure, first: int, ledger: Ledger, context: Context) -> Iterator[Change]:
    """With a date of financial close too, the dates place the rows."""
    entries = (day_of(m.line) for m in context.matches if OPERATION_START in m.fields[:1])
    entry = next(filter(None, entries), None)
    if entry and entry.year > first and "financial_close" not in ledger.by_field:
        words = f"is read as starting operation in {first}, though that is dated {entry}."
        yield doubt("assumed-reading", flow, words)


def _renumbered(
    figures: Sequence[Figure],
    flow: Figure,
    timeline: Timeline,
    first: int,
    duration: float | None,
    ledger: Ledger,
    is_rival: bool,
) -> Iterator[Change]:
    """`first` is the first year with output, revenue or running costs."""
    numbers = [period.number for period in timeline.periods.values()]
    spent = [
        year for each in figures for year, amount in each.phasing if amount and year is not None
    ]
    idle = first - min(spent or [number for number in numbers if number > 0] or [first])
    is_evident = duration is not None and idle == math.ceil(duration)
    if timeline.is_calendar:
        entries = tuple(each.entry for each in ledger.figures)
        by_dates = None if is_rival else first_operating_year(Submission("", entries))
        if by_dates is not None and by_dates >= first:
            return
        is_evident = (is_evident and by_dates is None) or (not idle and by_dates is None)
        is_evident |= _counted_from(timeline) == first
    else:
        if first <= 1 or min(spent, default=1) < 1 or "operation" in gist(timeline.label):
            return
        needed = min(ledger.number("lifetime") or 0, _TEN_YEARS)
        is_whole = len(numbers) > 3 and max(numbers) - first + 1 >= needed
        is_profile = flow.field.yearly is Yearly.ONLY
        if is_profile and is_evident and not is_whole:
            is_evident = False  # it is renumbered, and asked about
        elif not (is_whole and (spent or is_evident)):
            words = (
                f"starts in year {first}, and year 1 is read as the first year of operation. If "
                "that is a year of construction, head its column “Construction” and count on from "
                "the next."
            )
            yield doubt("doubtful-line", flow, words)
            return
    for each in figures:
        if each.entry.is_row:
            yield replace(each, entry=replace(each.entry, start=each.entry.start - first + 1))
    words = f"starts in the column for {first}, which is read as the first year of operation."
    if is_evident:
        yield note("assumed-reading", flow, words)
    else:
        yield doubt(
            "assumed-reading", flow, f"{words} The construction duration does not confirm it."
        )


def _counted_from(timeline: Timeline) -> int | None:
    """The calendar year over the 1 of a row "Operating year"."""
    counters = (each for each in timeline.others if "operation" in gist(each.label))
    ones = (at for each in counters for at, period in each.periods.items() if period.number == 1)
    return next((timeline.periods[at].number for at in ones if at in timeline.periods), None)


def open_ends(ledger: Ledger, context: Context) -> Iterator[Change]:
    """The value for "Year 3 onwards" holds to the end of the lifetime."""
    lifetime = math.ceil(min(ledger.number("lifetime") or 0, _LONGEST_LIFE))
    rows = [each for each in ledger.figures if each.entry.is_row and each.tokens]
    lines = {t: match.line for match in context.matches for t in match.line.tokens} if rows else {}
    for each in rows:
        entry, last = each.entry, each.tokens[-1]
        line = lines.get(last, each.match.line)
        heads = line.timeline.row.get(max(line.values)) if line.timeline else None
        if ONWARDS.search(heads.text if heads else split_unit(line.label)[0]):
            assert isinstance(entry.value, tuple)
            more = lifetime - len(list(dropwhile(lambda value: not value, entry.value)))
            if entry.value[-1] != each.field.default:
                value, cells = entry.value + entry.value[-1:] * more, entry.cells[-1:] * more
                yield replace(each, entry=replace(entry, value=value, cells=entry.cells + cells))
        elif _levels_off(each, lifetime):
            words = "levels off below 100%, and is read as 100% after its last column."
            yield doubt("assumed-reading", each, f"{words} If it stays, head that “… onwards”.")


def _levels_off(profile: Figure, years: int) -> bool:
    *_, before, last = 0.0, 0.0, *profile.entry.numbers
    is_short = sum(map(bool, profile.entry.numbers)) < years
    return profile.field.name.endswith("ramp_up") and is_short and 0 < before == last < 1


def overhauls_every_so_often(ledger: Ledger, context: Context) -> Iterator[Change]:
    """Their frequency may stand in their own row: "New cells, every 10 years"."""
    for plant in ("", RIVAL):
        field = context.known.form.fields.get(f"{plant}lifecycle_frequency")
        costs = ledger.by_field.get(f"{plant}lifecycle_cost", ())
        if not field or field.name in ledger.by_field or len(costs) != 1:
            continue
        said = ((token, EVERY.search(token.text)) for token in costs[0].match.line.row.values())
        for token, every in islice(((token, every) for token, every in said if every), 1):
            years = {0: replace(token, text=every[1], kind=Kind.NUMBER)}
            line = Line(field.label, token.cell, years, years)
            yield from filter(None, [context.read(Match(line, As.OWN, (field,)))])


def overhauls_without_years(ledger: Ledger, context: Context) -> Iterator[Change]:
    """An "Overhaul" among the yearly costs is one of them, unless it has a frequency."""
    given = {
        *ledger.by_field,
        *(field.name for each in ledger.unread for field in each.match.hints),
    }
    for plant in (plant for plant in ("", RIVAL) if f"{plant}lifecycle_frequency" not in given):
        for each in ledger.by_field.get(f"{plant}lifecycle_cost", ()):
            homes = tuple(field for field in each.match.fields if field.lines)
            if homes and not each.entry.is_row:
                yield context.read(replace(each.match, kind=As.LINE, fields=homes)) or each


def late_capex(ledger: Ledger, context: Context) -> Iterator[Change]:
    longest = max(ledger.number(f"{plant}construction_years") or 0 for plant in ("", RIVAL))
    phased = {
        each: [year for year, amount in each.phasing if amount and year is not None]
        for each in ledger.amounts
        if each.phasing
    }
    for each, years in phased.items():
        spent = dropwhile(lambda amount: not amount, (amount for _, amount in each.phasing))
        timeline = each.match.line.timeline
        starts = (own[0] for e, own in phased.items() if own and e.match.line.timeline is timeline)
        is_late = years and longest and years[-1] - min(starts) >= math.ceil(longest) + 2
        if (is_late and each.field.name.endswith("capex")) or any(dropwhile(bool, spent)):
            words = (
                "has amounts after a pause or after construction, and all are added up as spent "
                "at the start. Give a later replacement as a cost of its own year."
            )
            yield doubt("doubtful-line", each, words)
