"""The unit that a row states, and how it converts to a unit of a field."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from ifcosts.methods import Method
from ifcosts.model import Style, Unit
from ifcosts.reading.layout import Holds, Token
from ifcosts.reading.meaning.match import As, Fields, Match
from ifcosts.reading.values.formats import display_of
from ifcosts.reading.values.numbers import parse_number
from ifcosts.reading.values.periods import SAYS_YEARLY
from ifcosts.reading.values.unit_words import CO2, COUNT, DIMENSIONS, PERCENT, PLAIN, YEAR
from ifcosts.reading.values.units import Measure, Term, ambiguity_in, combine, parse_unit
from ifcosts.schema import Field, Yearly

# Remarks on a unit that make the number another than the input asks for.
_NOT_FOR = {
    "lifetime": re.compile(r"(?i)\b(?:fc|fid|clos\w+|sign\w+|incl?|including)\b"),
    "wacc": re.compile(r"(?i)(?:before|pre)[ -]tax"),
    "cost_of_equity": re.compile(r"(?i)(?:before|pre)[ -]tax"),
    "cost_of_debt": re.compile(r"(?i)(?:after|post)[ -]tax|\bnet\b|\bexc|without"),
}
_OF_SIZE = ("capacity", "installed", "installed capacity")  # and so not of what is produced
_SPAN = re.compile(r"(?i)month|quarter|real|\bof (?:revenue|sales|turnover|opex)")


class UnclearUnit(Exception):
    """`fault` completes the sentence "Construction cost has …"."""

    def __init__(self, fault: str, cure: str = "") -> None:
        super().__init__(fault)
        self.cure = cure


@dataclass(frozen=True)
class Stated:
    measure: Measure
    text: str


@dataclass(frozen=True)
class Fit:
    field: Field
    unit: Unit
    stated: Stated | None = None  # None: no unit is stated anywhere
    factor: float = 1.0
    is_exact: bool = True  # False where a plain sum stands for a sum a year


def stated_unit(match: Match, token: Token) -> Stated | None:
    """What the value, the unit cell and the label say together."""
    typed = parse_number(token.text)
    in_value = typed.unit if typed else ""
    if not typed and display_of(token.content.number_format).is_percent:
        in_value = "%"
    beside = match.line.unit
    if in_value == "%" and not (beside and _SPAN.search(beside.text)):
        return _stated(in_value)  # whatever stands beside it is a remark
    stated = _stated(beside.text) if beside else None
    if not _is_description(match.label_unit, stated) and (in_label := _stated(match.label_unit)):
        stated = _together(in_label, stated) if stated else in_label
    if own := _stated(in_value):
        if not stated or _overrules(own.measure, stated.measure):
            return own
        return _together(own, stated)
    return stated


@lru_cache(maxsize=1024)
def _stated(text: str) -> Stated | None:
    if not text:
        return None
    if not (measure := parse_unit(text)):
        raise _unclear(text)
    return Stated(measure, text)


def _unclear(text: str) -> UnclearUnit:
    why = f": it may mean {meanings}" if (meanings := ambiguity_in(text)) else ""
    return UnclearUnit(f"the unit “{text}”, which is not understood{why}")


def _is_description(in_label: str, in_cell: Stated | None) -> bool:
    """The "MW" in "Electrolyser 20 MW" is not the unit of its cost, nor is "per unit"."""
    if not in_cell or not in_cell.measure.top.dimension:
        return False
    if not (measure := parse_unit(in_label)):
        return not ambiguity_in(in_label)
    if measure.kind == (YEAR,) and in_cell.measure.is_yearly:
        return measure.factor == 1  # "Cycles in year"
    if not measure.top.dimension:
        return measure.top.factor == 1 and bool(in_cell.measure.per) and not measure.is_yearly
    return (
        bool(in_cell.measure.currency) and measure.top.dimension != PERCENT and not measure.currency
    )


def _overrules(own: Measure, beside: Measure) -> bool:
    """ "18 months" holds, though the unit cell still says "years"."""
    if own.top.dimension == PERCENT:
        return beside.top.dimension in (PLAIN, "")
    return own.kind == beside.kind and beside.factor == 1


def _together(first: Stated, second: Stated) -> Stated:
    if not (measure := combine(first.measure, second.measure)):
        raise UnclearUnit(f"two units, “{first.text}” and “{second.text}”", "Keep one of them.")
    text = next((each.text for each in (second, first) if each.measure == measure), "")
    return Stated(measure, text or f"{first.text} {second.text}")


def possible_units(match: Match, token: Token) -> list[Stated]:
    """The row's own unit, or else those that its column, heading, title or format would give."""
    own = stated_unit(match, token)
    if own and own.measure.top.dimension:
        return [_with_period_above(own, match)]
    possible, part = [], own  # such as "per month" or "thousands", which completes a unit above it
    is_sum = all(field.unit.style is Style.AMOUNT for field in match.fields[:1])
    for text in _units_around(match, token):
        measure = parse_unit(text)
        if is_sum and not (part or measure) and ambiguity_in(text):
            raise _unclear(text)  # a title further up must not stand in for it
        if measure and part:
            measure, text = combine(measure, part.measure), f"{text} {part.text}"
        if measure and measure.top.dimension:
            possible.append(Stated(measure, text))
        elif measure and set(measure.kind[1:]) <= DIMENSIONS and measure != parse_unit("p.a."):
            part = Stated(measure, text)
    return [*possible, *filter(None, [part])]


def _units_around(match: Match, token: Token) -> list[str]:
    """The nearest first. A format that shows "EURm" says more than a title, and "€" less."""
    line, texts = match.line, list(match.default_units)
    remark = line.under(Holds.REMARK)
    if remark and (said := parse_unit(remark.text)) and said.currency:
        texts.insert(bool(line.column_unit), remark.text)
    shown = display_of(token.content.number_format).unit
    is_scaled = (size := parse_unit(shown)) and size.top.dimension and size.top.factor != 1
    return [shown, *texts] if is_scaled else [*texts, shown]


def _with_period_above(own: Stated, match: Match) -> Stated:
    """Under "Costs (EUR per month)", a running cost in "EUR" is for a month."""
    text = next(iter(match.default_units), "")
    above = parse_unit(text)
    is_sum = own.measure.currency and not own.measure.per
    if not (is_sum and above and above.kind[1:] == (YEAR,) and above.per[0].factor != 1):
        return own
    is_running = all(field.yearly is Yearly.ALLOWED for field in match.fields[:1])
    if own.measure.is_once or SAYS_YEARLY.search(match.line.label) or not is_running:
        return own
    return Stated(replace(own.measure, per=above.per), f"{own.text} under “{text}”")


class Units:
    """The file's currency and unit of output, and what follows from them."""

    def __init__(self, method: Method, matches: Sequence[Match], rate: float | None = None) -> None:
        """`rate` is the user's: units of the file's other currency for one euro."""
        said = [(match, stated) for match in matches for stated in _first_unit(match)]
        currencies = Counter(stated.measure.currency for _, stated in said)
        self.currency = max(method.currencies, key=lambda code: currencies[code])
        others = (code for code, _ in currencies.most_common() if code not in (None, self.currency))
        self.foreign = next(others, None)
        self.main = next((code for code, _ in currencies.most_common() if code), "")
        self.rate = rate if self.foreign and self.currency == "EUR" else None
        self.stated_output = method.output_unit or _output_unit(said)
        self.output = self.stated_output or "t"
        self.symbols = {"money": self.currency, "output": self.output}
        self.under_other_currency = dict(_under_other_currency(said, self.currency))

    def fit(self, match: Match, token: Token) -> Fit | None:
        """The first of the row's fields that its unit fits. None if the unit fits none."""
        fields = (*match.fields, *filter(None, [match.claim]))
        by_year = match.line.timeline is not None or match.year is not None
        for stated in possible_units(match, token):
            if fit := self.fitted(stated, fields, by_year=by_year):
                other = _NOT_FOR.get(fit.field.name)
                if other and stated.measure.has_remark and other.search(stated.text):
                    raise UnclearUnit(f"the unit “{stated.text}”, which may mean another figure")
                return fit
        return None if stated_unit(match, token) else Fit(fields[0], fields[0].unit)

    def fitted(self, stated: Stated, fields: Fields, *, by_year: bool = False) -> Fit | None:
        typed = stated.measure
        if self.rate and typed.currency == self.foreign:
            typed = replace(typed, top=Term(self.currency, typed.top.factor / self.rate))
        for is_exact in (True, False):
            for field in fields:
                for measure in _readings(typed, field, by_year, is_exact):
                    for unit in field.units:
                        if factor := self._factor(measure, unit):
                            return Fit(field, unit, stated, factor, is_exact or by_year)
        return None

    def conversion(self, fit: Fit) -> str:
        """What follows the account of an amount that was in another currency."""
        is_foreign = self.rate and fit.stated and fit.stated.measure.currency == self.foreign
        return f", at {self.rate:g} {self.foreign} for one euro" if is_foreign else ""

    def wanted(self, unit: Unit) -> Measure:
        return _wanted(unit.symbol, self.currency, self.output)

    def _factor(self, typed: Measure, unit: Unit) -> float | None:
        dimension = typed.top.dimension
        if unit.style is Style.PERCENT:
            is_rate = all(term.dimension == YEAR and term.factor == 1 for term in typed.per)
            return typed.top.factor if is_rate and dimension in (PERCENT, PLAIN, "") else None
        wanted = self.wanted(unit)
        if wanted.top.dimension == PLAIN and not wanted.per:
            is_count = dimension in (PLAIN, COUNT, "") or dimension not in DIMENSIONS
            return typed.factor if is_count and typed.kind[1:] in ((), (YEAR,)) else None
        if not dimension and not wanted.currency and typed.top.factor == 1:
            typed = replace(typed, top=wanted.top)  # "per year"
        if typed.kind != wanted.kind:
            return None
        if "{output}" in unit.symbol and any(term.of in _OF_SIZE for term in typed.per):
            return None
        # A price for each tonne of CO2 is not a price for each tonne of cement.
        is_carbon = any(term.of == CO2 for term in typed.per)
        if is_carbon and not any(term.of == CO2 for term in wanted.per):
            return None
        return typed.factor / wanted.factor


@lru_cache(maxsize=256)
def _wanted(symbol: str, currency: str, output: str) -> Measure:
    return parse_unit(symbol.format(money=currency, output=output)) or Measure(Term(PLAIN))


def _readings(typed: Measure, field: Field, by_year: bool, is_exact: bool) -> Iterator[Measure]:
    if field.name in ("carbon_allowances", "carbon_price"):  # an allowance is for one tonne
        top, *per = (
            Term("t", term.factor, CO2)
            if term.dimension in (PLAIN, COUNT) or term == Term(factor=1e3)
            else term
            for term in (typed.top, *typed.per)
        )
        typed = replace(typed, top=top, per=tuple(per))
    if is_exact and by_year and field.yearly is Yearly.SUMMED:
        yield typed.in_one_year()
    elif is_exact:
        yield typed
    elif by_year and typed.is_yearly:
        yield typed.in_one_year()
    elif field.name == "carbon_price" and typed.currency and typed.factor == 1 and not typed.per:
        yield replace(typed, per=(Term("t", 1, CO2),))
    elif not typed.per and typed.top.dimension and (by_year or not typed.is_once):
        yield typed.a_year()


def _first_unit(match: Match) -> list[Stated]:
    try:
        is_number = match.fields and match.fields[0].is_number and match.line.values
        return possible_units(match, match.line.tokens[0])[:1] if is_number else []
    except UnclearUnit:
        return []


def _under_other_currency(
    said: Sequence[tuple[Match, Stated]], currency: str
) -> Iterator[tuple[Match, str]]:
    """The first amount of each sheet whose amounts all stand under "Currency: USD" or the like."""
    by_sheet: dict[str, list[Match]] = defaultdict(list)
    for match, stated in said:
        if stated.measure.currency == currency:
            by_sheet[match.line.place.sheet].append(match)
    for first, *others in by_sheet.values():
        for text in first.default_units:
            is_other = (measure := parse_unit(text)) and measure.currency not in (None, currency)
            if is_other and all(text in match.default_units for match in others):
                yield first, text


def _output_unit(said: Sequence[tuple[Match, Stated]]) -> str:
    """That of the capacity; or else what most prices are per."""
    amounts: list[Measure] = []
    prices: Counter[Term] = Counter()
    for match, stated in said:
        symbol, measure = match.fields[0].unit.symbol, stated.measure
        is_amount = measure.top.dimension not in (PERCENT, PLAIN, YEAR, "") and not measure.currency
        if symbol.startswith("{output}") and is_amount:
            amounts.append(measure)
        elif measure.currency and any("/{output}" in u.symbol for u in match.fields[0].units):
            weight = 1 if match.kind is As.PART else 3  # which may be the price of what is used
            prices.update(
                {replace(t, factor=1): weight for t in measure.per if t.dimension != YEAR}
            )
    priced = {term.dimension for term in prices}
    # 20 MW beside prices per tonne is a rated power, and not what the plant sells.
    amounts = [m for m in amounts if m.is_yearly or not priced or m.top.dimension in priced]
    amounts.sort(key=lambda each: (not each.is_yearly, each.top.dimension not in priced))
    term = amounts[0].top if amounts else max(prices, key=prices.__getitem__, default=Term())
    if (term.dimension, term.of) == ("t", CO2):
        return "tCO2"
    return term.dimension


def substances(stated: Stated) -> set[str]:
    """What the physical units are said to be of: steel, in "EUR/t steel"."""
    return {term.of for term in (stated.measure.top, *stated.measure.per) if term.of}
