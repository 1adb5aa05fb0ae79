"""How likely a line is to be each input, where its label does not say for sure.

The odds of its label are multiplied by those of its unit, its heading, its sign and its neighbours.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby
from typing import TypeAlias

from ifcosts.reading.meaning.examples import as_heading, as_row, shares_of
from ifcosts.reading.meaning.lexicon import data, gist
from ifcosts.reading.meaning.match import As, Match, is_date, is_percent, measure_of
from ifcosts.reading.meaning.rivals import theirs
from ifcosts.reading.meaning.sums import adding_up
from ifcosts.reading.meaning.vocabulary import Vocabulary
from ifcosts.reading.settling.converting.measures import UnclearUnit, possible_units
from ifcosts.reading.values.periods import EVERY, SAYS_YEARLY, split_period
from ifcosts.reading.values.unit_words import PERCENT, PLAIN, SUBSTANCES, YEAR
from ifcosts.reading.values.units import Measure, parse_unit, split_unit
from ifcosts.schema import Field, Use

Shares: TypeAlias = dict[str, float]  # by the name of a kind, a shape or a family

_SAID_OF_IT = re.compile(r" (?:net of|incl\.?|including) .*")
_MOST_LINES = 400  # of one sheet
_MONEY = 4.0  # an amount is likelier than other figures to be one of the kinds
_HEADING = 25.0
_NEIGHBOURS = 6.0
_SUMS = 3  # plain sums keep closer company than prices do
_REMARK = 0.35  # of the weight of a label
_HINT = 0.15  # so likely, an input is offered as an answer
_PROFILE = 200.0  # for a ramp-up, where percentages are given by year
_UNLIKELY = 0.03
_NOT_MONEY = ("rate", "time", "hours", "quantity")
_OF_RIVAL = {
    "reference_capex": "capex",
    "reference_opex": "fixed_opex",
    "reference_income": "income",
}
_PHASING = 5  # years


def with_odds(matches: Sequence[Match], known: Vocabulary, *, is_template: bool) -> list[Match]:
    """`matches` are those of one block."""
    lines = [each for each in matches if each.line.label and _has_figure(each)][:_MOST_LINES]
    doubtful = {each for each in lines if _is_doubtful(each, is_template=is_template)}
    # A sum of the amounts above it is no input, whatever it is called.
    doubtful -= {
        e
        for at, e in enumerate(lines)
        if e in doubtful and not e.fields and _is_amount(e) and adding_up(lines, at)
    }
    if not (known.parts and doubtful):
        return list(matches)
    measures = [measure for each in lines if (measure := _measure(each))]
    says_yearly = any(each.currency and each.is_yearly for each in measures)
    has_minus = sum(_is_amount(each) and _amount(each) < 0 for each in lines) > 1
    own = {
        each: _own_odds(each, known, says_yearly=says_yearly, has_minus=has_minus)
        if each in doubtful
        else {_kind((each.if_own or each).fields[0]): 1 / _UNLIKELY**2}
        for each in lines
        if each in doubtful or (each.if_own or each).fields
    }
    found = {}
    for run in _runs([each for each in lines if each in own]):
        families = [_families(shares_of(own[each])) for each in run]
        for index, each in enumerate(run):
            if each in doubtful:
                near = _around(families, index)
                weight = _NEIGHBOURS * (_SUMS if (unit := _measure(each)) and not unit.per else 1)
                shares = shares_of(_favoured(own[each], near, weight))
                found[each] = _with_fields(each, shares, known)
    return [found.get(each, each) for each in matches]


def _kind(field: Field) -> str:
    return _OF_RIVAL.get(field.name, field.name)


def _has_figure(match: Match) -> bool:
    return bool(match.line.numbers) or is_date(match.line)


def _is_doubtful(match: Match, *, is_template: bool) -> bool:
    if match.by_user or match.is_cell or match.use is Use.INPUT:
        return False
    is_placed = match.is_loose or match.kind in (As.LINE, As.PART)
    if not match.fields:
        return True
    if is_template:  # the reference plant has no headings, so a row may be put under another
        return match.kind is As.LINE and match.fields[0].name in _OF_RIVAL
    if _kind((match.if_own or match).fields[0]) not in as_row(""):
        return False  # the examples know nothing of it
    # "Cost development", in %, has the words of "Development costs".
    return is_placed or (match.kind is As.KNOWN and is_percent(match.line))


def _own_odds(match: Match, known: Vocabulary, *, says_yearly: bool, has_minus: bool) -> Shares:
    line = match.line
    label = as_row(_SAID_OF_IT.sub("", split_unit(line.label)[0]))
    if (measure := _measure(match)) and measure.kind == (YEAR,) and not measure_of(line):
        label = as_row(f"{split_unit(match.above[0])[0]} {line.label}")  # under "Life, years"
    remarks = [
        as_row(token.text)
        for token in line.row.values()
        if token.is_text and token.cell != line.place
    ]
    odds: Shares = {}
    for shape, weight in _shapes(match, says_yearly=says_yearly).items():
        for kind in _kinds("shapes")[shape] & label.keys():
            score = label[kind] + _REMARK * sum(max(each[kind], 0) for each in remarks)
            found = weight * math.exp(score)
            found *= (
                1 if kind in known.fields_and_parts or kind not in _kinds("rare")["kinds"] else 0.1
            )
            odds[kind] = max(odds.get(kind, 0), found)
    if line.timeline and "capacity_factor" in odds:
        odds["ramp_up"] += odds.pop("capacity_factor")
    if "charging_price" in known.form.fields and _is_power_bought(match):
        odds["charging_price"] = odds.get("charging_price", 0) + odds.pop("variable_opex", 0)
    is_earned = measure and measure.kind[1:] == ("MWh",) and "revenue" in gist(line.label)
    if "charging_price" in known.form.fields and is_earned:
        # A store's revenue for each MWh is its reference price.
        odds["reference_price"] = odds.get("reference_price", 0) + odds.pop("income", 0)
    if has_minus and _is_amount(match):
        against = _kinds("families")["income" if _amount(match) < 0 else "opex"]
        odds = {kind: each * (_UNLIKELY if kind in against else 1) for kind, each in odds.items()}
    return _favoured(odds, _headings(match), _HEADING)


def _is_power_bought(match: Match) -> bool:
    """What a store pays for each MWh of electricity is for charging, unless it says otherwise."""
    said, measure = gist(match.line.label), _measure(match)
    is_power = not said.isdisjoint(("electricity", "power", "energy"))
    is_other = not said.isdisjoint(("auxiliary", "om", "maintenance", "variable", "discharge"))
    return is_power and not is_other and measure is not None and measure.kind[1:] == ("MWh",)


def _measure(match: Match) -> Measure | None:
    """The likeliest unit, with any "per year" that a nearer heading adds to it."""
    try:
        possible = possible_units(match, match.line.numbers[0]) if match.line.numbers else []
    except UnclearUnit:
        return None
    measures = [each.measure for each in possible]
    named = next((each for each in measures if each.top.dimension), None)
    return replace(named, per=named.per or measures[0].per) if named else None


def _is_amount(match: Match) -> bool:
    return bool((measure := _measure(match)) and measure.currency)


def _amount(match: Match) -> float:
    return sum(token.number for token in match.line.numbers)


def _shapes(match: Match, *, says_yearly: bool) -> Shares:
    line, measure = match.line, _measure(match)
    if not line.numbers or (is_date(line) and not measure):
        return {"date": 1}
    if match.is_of_capex:
        return {"once": 1, "yearly": 1}
    dimension = measure.top.dimension if measure else ""
    if not measure or dimension in ("", PLAIN):
        return dict.fromkeys(_NOT_MONEY, 1)
    if measure.currency:
        is_stated = (stated := measure_of(line)) and stated.currency
        name, _, word = line.label.rpartition(" ")
        last = None if name[-1:].isdecimal() else parse_unit(word)  # "Electrolyser 20 MW"
        if not is_stated and last and last.top.dimension in SUBSTANCES and not last.per:
            return {"quantity": 1}  # "Tank volume m3", under "All amounts in EUR"
        others = {} if is_stated or line.timeline else dict.fromkeys(_NOT_MONEY, 1)
        shapes = _money_shapes(match, measure, says_yearly=says_yearly)
        return {shape: _MONEY * weight for shape, weight in shapes.items()} | others
    if dimension == PERCENT and (line.timeline or split_period(line.label)[1]):
        return {"rate": 1, "profile": _PROFILE}
    if dimension == "h" or "MW" in measure.kind[1:]:
        return {"hours": 1}
    return {{PERCENT: "rate", YEAR: "time", "MW": "power"}.get(dimension, "quantity"): 1}


def _money_shapes(match: Match, measure: Measure, *, says_yearly: bool) -> Shares:
    line, per = match.line, set(measure.kind[1:]) - {YEAR, "MW"}
    if line.timeline:
        is_short = sum(bool(token.number) for token in line.numbers) <= _PHASING
        yearly = _UNLIKELY if len(line.timeline.periods) <= _PHASING else 1
        return {"price": 1} if per else {"once": 1 if is_short else _UNLIKELY, "yearly": yearly}
    if per and not measure.is_yearly:  # a store's cost for each kWh is paid once
        return {"price": 1, "once": _UNLIKELY if per == {"MWh"} else _UNLIKELY**2}
    if any(EVERY.search(token.text) for token in line.row.values()):
        return {"periodic": _PROFILE}
    if measure.is_yearly or measure.is_once:
        return {"yearly" if measure.is_yearly else "once": 1}
    if any(map(SAYS_YEARLY.search, (line.label, *match.above[:1]))):
        return {"once": 0.1, "yearly": 1}
    return {"once": 1, "yearly": _UNLIKELY if says_yearly else 0.3}


def _headings(match: Match) -> Shares:
    """The families that the texts over a line speak for."""
    heading = match.heading
    if heading and not heading.is_tentative:
        return _families({_kind(field): 1 / len(heading.fields) for field in heading.fields})
    found: Shares = defaultdict(float)
    for text in match.above:
        for family, share in as_heading(text).items():
            found[family] = max(found[family], share**2)
    return found


def _runs(matches: Sequence[Match]) -> Iterator[list[Match]]:
    """Amounts of one sort, with no heading or empty row between them."""
    run: list[Match] = []
    for _, alike in groupby(matches, lambda m: (m.above, (unit := _measure(m)) and unit.kind[:1])):
        for each in alike:
            if each.line.gap and run:
                yield run
                run = []
            run.append(each)
        yield run
        run = []


def _around(families: Sequence[Shares], index: int) -> Shares:
    """The families of the two lines above and the two below, the nearer counting double."""
    near = [(at, 1 / abs(at - index)) for at in range(index - 2, index + 3) if at != index]
    near = [(at, weight) for at, weight in near if 0 <= at < len(families)]
    found: Shares = defaultdict(float)
    for at, weight in near:
        for family, share in families[at].items():
            found[family] += share**2 * weight / sum(each for _, each in near)
    return found


def _families(shares: Shares) -> Shares:
    return {
        family: sum(shares.get(kind, 0) for kind in kinds)
        for family, kinds in _kinds("families").items()
        if not family.endswith("_opex")
    }


def _favoured(odds: Shares, families: Shares, weight: float) -> Shares:
    members = _kinds("families")
    return {
        kind: each * (1 + weight * sum(families.get(f, 0) for f in members if kind in members[f]))
        for kind, each in odds.items()
    }


def _with_fields(match: Match, shares: Shares, known: Vocabulary) -> Match:
    odds: dict[Field, float] = defaultdict(float)
    pulled = known.by_keyword(match.line.label)
    is_theirs = match.if_own or any(field.name in _OF_RIVAL for field in match.fields[:1])
    for kind, share in shares.items():
        names = (kind, *_kinds("otherwise").get(kind, ()))
        fields = tuple(filter(None, map(known.fields_and_parts.get, names)))[:1]
        if fields and fields[0].lines:  # VAT is no CAPEX, whatever it is on
            struck = (f for f in pulled if f.lines and kind in (f.lines.only_from or (kind,)))
            fields = (*struck, *fields)[:1]
        for field in theirs(fields, known)[:1] if is_theirs else fields:
            odds[field] += share
    ranked = dict(sorted(odds.items(), key=lambda each: -each[1]))
    hints = (field for field, share in ranked.items() if share >= _HINT)
    return replace(match, odds=ranked, hints=tuple(dict.fromkeys((*hints, *match.hints))))


@cache
def _kinds(table: str) -> dict[str, frozenset[str]]:
    return {name: frozenset(kinds.split()) for name, kinds in data("kinds.toml")[table].items()}
