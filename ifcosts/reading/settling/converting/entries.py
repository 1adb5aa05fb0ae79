"""A match as an entry of its field: one number, a year-by-year row, a text or a date."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from ifcosts.methods.project_model import FIRST_CALENDAR_YEAR
from ifcosts.model import Style
from ifcosts.reading.layout import Holds, Kind, Token
from ifcosts.reading.meaning.match import RATIO, As, Match
from ifcosts.reading.meaning.parts import DEBT_TO_EQUITY
from ifcosts.reading.settling.converting.amounts import Amount, Amounts
from ifcosts.reading.settling.converting.choices import answer_in
from ifcosts.reading.settling.converting.complaints import Complaint, Misfit, not_a_value
from ifcosts.reading.settling.converting.measures import Fit
from ifcosts.reading.values.labels import words
from ifcosts.reading.values.periods import parse_period
from ifcosts.schema import Candidate, Entry, Field, Operand, Role, Yearly

_LONGEST_ROW = 5000
_PART_OF_YEAR = re.compile(r"(?i)[qh][1-4]\b|quarter|half|month")


@dataclass(frozen=True, eq=False)
class Figure:
    match: Match
    entry: Entry
    tokens: tuple[Token, ...] = ()
    fit: Fit | None = None
    assumption: str = ""  # follows the label in a sentence
    phasing: Sequence[tuple[int | None, float]] = ()  # of a sum, its years and their amounts

    @property
    def field(self) -> Field:
        return self.entry.field

    @property
    def kind(self) -> As:
        return self.match.kind

    @cached_property
    def size(self) -> float:
        """The number, or the sum of a row's."""
        return math.fsum(self.entry.numbers)

    def taken_as(self, kind: As) -> "Figure":
        return replace(self, match=replace(self.match, kind=kind))

    def operand(self, symbols: dict[str, str]) -> Operand:
        entry = self.entry
        value = entry.value if isinstance(entry.value, date) else entry.number
        return Operand(self.match.title, value, entry.unit.spell(symbols), entry.cell)


def figure_of(match: Match, amounts: Amounts, period: str, epoch: date) -> Figure | None:
    """None where the line is left empty. Raises a `Complaint` where it cannot be read."""
    line, first = match.line, match.fields[0]
    given = [token for token in line.tokens if token.kind is not Kind.NOTHING]
    if not given:
        return None
    token = given[0]
    if first.unit.style in (Style.TEXT, Style.DATE, Style.FLAG):
        value, assumption = answer_in(match, first, token, epoch)
        entry = Entry(
            first, _label(match, first), value, first.unit, token.cell, as_typed=token.shown
        )
        figure = Figure(match, entry, (token,), assumption=assumption)
    elif first is DEBT_TO_EQUITY and (ratio := RATIO.fullmatch(token.text)) and int(ratio[2]):
        entry = Entry(first, first.label, int(ratio[1]) / int(ratio[2]), first.unit, token.cell)
        figure = Figure(match, replace(entry, as_typed=token.text), (token,))
    else:
        figure = _in_numbers(match, amounts, period)
    entry, justification = figure.entry, line.under(Holds.JUSTIFICATION)
    if token.sheet and not (justification or match.by_user):
        return figure
    entry = replace(
        entry, justification=justification.shown if justification else "", by_user=match.by_user
    )
    return replace(figure, entry=entry if token.sheet else replace(entry, cell=None, cells=()))


def _label(match: Match, of: Field) -> str:
    is_own = match.kind is As.TOTAL or (match.kind is As.OWN and of == match.fields[0])
    return of.label if is_own or not of.lines else match.name or of.label


def _in_numbers(match: Match, amounts: Amounts, period: str) -> Figure:
    line, read_as = match.line, match
    year = parse_period(line.tokens[0].text)
    if year is not None and len(line.values) == 1 and "year" in words(match.fields[0].label):
        # "Decommissioning year | Year 8"
        number = replace(line.tokens[0], text=str(year), kind=Kind.NUMBER)
        read_as = replace(match, line=replace(line, values={0: number}))
    read = amounts.of(read_as)
    given = [amount for amount in read if amount]
    first = next((amount for amount in given if amount.value), given[0])
    of = first.fit.field
    if odd := [a for a in given if a.value and (a.fit.field, a.fit.unit) != (of, first.fit.unit)]:
        raise Complaint("mixes units in one row", "Keep to one unit.", odd[0].token.cell)
    if odd := [amount for amount in given if not math.isfinite(amount.value)]:
        raise not_a_value(match, odd[0].token, "a number")
    entry = Entry(
        of,
        _label(match, of),
        first.value,
        first.fit.unit,
        first.token.cell,
        as_typed=first.account() + amounts.units.conversion(first.fit),
        precision=first.step,
        low=_bound(match, Holds.LOW, amounts),
        high=_bound(match, Holds.HIGH, amounts),
    )
    years, assumption = _years(match, of, len(read)), ""
    if years is None and _starts_at_one(match, of, given):
        years = range(1, len(read) + 1)
        assumption = f"has no header, and is read from {period} 1 on."
    if of.lines and match.kind is As.OWN and of != match.fields[0]:
        match = replace(match, kind=As.KNOWN)  # its unit has shown it to be a line
    figure = Figure(match, entry, tuple(amount.token for amount in given), first.fit, assumption)
    if years is None or of.yearly is Yearly.NEVER:
        _check_single(match, of, given, period)
        return figure
    dated = [(year, amount) for year, amount in zip(years, read, strict=True) if amount]
    _check_strays(match, [amount for _, amount in dated])
    if of.yearly is not Yearly.SUMMED:
        return replace(figure, entry=_by_year(match, entry, dated))
    once = {amount.token: (year, amount) for year, amount in dated}.values()  # a merged cell
    phasing = [(year, amount.value) for year, amount in once]
    return replace(figure, entry=_summed(entry, [amount for _, amount in once]), phasing=phasing)


def _bound(match: Match, holds: Holds, amounts: Amounts) -> float | None:
    """The value in a Low or High column."""
    token = match.line.under(holds)
    if token is None or match.line.timeline or match.if_own:
        return None
    amount = amounts.of(replace(match, line=replace(match.line, values={0: token})))[0]
    return amount.value if amount else None


def _years(match: Match, of: Field, count: int) -> Sequence[int | None] | None:
    """None is the time of construction."""
    line = match.line
    if match.year is not None and count == 1:
        return [match.year]
    if line.timeline:
        return [None if period.is_construction else period.number for period in line.periods]
    is_spelt_out = of.yearly is Yearly.ONLY and f"first {count} year" in " ".join(words(line.label))
    return range(1, count + 1) if is_spelt_out else None


def _starts_at_one(match: Match, of: Field, given: Sequence[Amount]) -> bool:
    """Whether a row with no header can only be a profile from the first year on, as a ramp-up."""
    line = match.line
    before = [cell.column for cell in (line.place, line.unit) if cell]
    first = given[0].token.column
    is_unbroken = [each.token.column for each in given] == [*range(first, first + len(line.values))]
    is_profile = of.yearly is Yearly.ONLY and of.default is not None and len(given) > 1
    if any(_PART_OF_YEAR.match(column.caption) for column in line.header.figures.values()):
        return False
    return is_profile and is_unbroken and first - 1 in before and bool(given[0].value)


def _check_single(match: Match, of: Field, given: Sequence[Amount], period: str) -> None:
    headers, line, cell = f"{period} 1, {period} 2…", match.line, given[0].token.cell
    if of.yearly is Yearly.ONLY:
        cure = f"Put {headers} in the row above its values."
        raise Complaint(f"does not say which {period.lower()} it is for", cure, cell)
    is_headed = line.timeline is not None or line.values.keys() <= line.header.figures.keys()
    if len(given) == 1 or (is_headed and len({each.value for each in given}) == 1):
        return
    shown = ", ".join(amount.token.shown for amount in given[:3]) + "…" * (len(given) > 3)
    ways = [
        Candidate(
            f"It is {each.token.shown}", (f"cells.{of.name}={each.token.cell}",), each.token.cell
        )
        for each in given[:5]
        if not (of.lines or line.timeline)
    ]
    if line.timeline:
        fault, cure = f"changes from year to year ({shown})", "Give one value for all years."
    elif is_headed:
        captions = [line.header.columns[at].caption for at in line.values]
        fault = f"has a column for each of {', '.join(captions)}, and nothing says which is meant"
        cure = "Head one of them Value, or name it with --set case=NAME."
        ways = [Candidate(f"Read “{each}”", (f"case={each}",)) for each in captions]
    else:
        fault = f"has {len(given)} numbers ({shown}), and no header says which is meant"
        cure = "Keep one, or head the columns Value, Low and High"
        cure += "." if of.yearly is Yearly.NEVER else f", or {headers}"
    raise (Complaint if of.role is Role.INPUT else Misfit)(fault, cure, cell, *ways)


def _summed(entry: Entry, amounts: Sequence[Amount]) -> Entry:
    if len(amounts) == 1:
        return entry
    cells = tuple(amount.token.cell for amount in amounts)
    account = f"sum of {cells[0].address}:{cells[-1].address}, starting with {entry.as_typed}"
    total = math.fsum(amount.value for amount in amounts)
    return replace(entry, value=total, cell=cells[0], cells=cells, as_typed=account)


def _by_year(match: Match, entry: Entry, dated: list[tuple[int | None, Amount]]) -> Entry:
    of = entry.field
    by_year: dict[int, Amount] = {}
    for year, amount in dated:
        if year is None and amount.value and of.role is Role.EXCLUDED and 0 not in by_year:
            year = 0  # a grant may be paid before operation
        if year is None and amount.value and of.unit.style is not Style.PERCENT:
            cure = "Move it to the capital expenditure, or to the year in which it counts."
            raise Complaint("has an amount during construction", cure, amount.token.cell)
        if year in by_year:
            cure = "Give each column its own year."
            raise Complaint(f"has two columns for year {year}", cure, amount.token.cell)
        if year is not None:
            by_year[year] = amount
    years = range(min(by_year, default=1), max(by_year, default=1) + 1)
    if len(years) > _LONGEST_ROW or years[0] < FIRST_CALENDAR_YEAR <= years[-1]:
        cure = "Head all its columns in the same way."
        raise Complaint("mixes calendar years with counted ones", cure, match.line.cell)
    in_order = [by_year.get(year) for year in years]
    placed = tuple(amount.token.cell if amount else None for amount in in_order)
    return replace(
        entry,
        value=tuple(amount.value if amount else None for amount in in_order),
        cell=next(filter(None, placed), entry.cell),
        cells=placed,
        start=years[0],
        as_typed=entry.as_typed + ", …" * (len(by_year) > 1),
    )


def _check_strays(match: Match, amounts: Sequence[Amount]) -> None:
    """A number beside the years must be nothing, their total, or what they start from."""
    factor, slack = amounts[0].factor, sum(amount.step for amount in amounts)
    total = math.fsum(amount.value for amount in amounts)
    is_calculated = any(amount.token.content.formula for amount in amounts)
    for token in match.line.strays if match.line.timeline else ():
        number = token.number * factor
        is_start = is_calculated and token.column < amounts[0].token.column
        # "Years 4 to 20 | 100%" says what a ramp-up comes to anyway.
        is_default = (
            number == amounts[0].fit.field.default and token.column > amounts[-1].token.column
        )
        if number and not (is_start or is_default) and abs(number - total) > slack:
            raise Complaint(
                f"is given year by year, and has {token.shown} in a column that is not a year",
                "Head that column with its year, or remove the number.",
                token.cell,
            )
