"""Amounts given as a product: a cost per kW, a consumption at a price, a share of the CAPEX."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from ifcosts.model import Style, Unit
from ifcosts.reading.meaning.lexicon import Fit as Likeness
from ifcosts.reading.meaning.lexicon import gist, subject_of
from ifcosts.reading.meaning.match import As, Fields, Match, is_power
from ifcosts.reading.meaning.parts import RIVAL
from ifcosts.reading.meaning.rivals import is_rivals
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.converting.measures import Fit, Stated, UnclearUnit, possible_units
from ifcosts.reading.settling.counting.derivations import added, derived, used_for
from ifcosts.reading.settling.counting.signs import is_income
from ifcosts.reading.settling.ledger import Aside, Change, Context, Ledger, Unread, doubt
from ifcosts.reading.values.labels import unnumbered, words
from ifcosts.reading.values.unit_words import CO2, PERCENT, PLAIN, YEAR
from ifcosts.reading.values.units import Measure, Term, split_unit
from ifcosts.schema import Field, Range, Use
from ifcosts.schema.fields import ANY

_CONSUMED = frozenset(
    words("consumption consumed use usage used demand need needed requirement required input")
    + words("intensity purchased bought feed")
)
_SOLD = frozenset(words("sold selling revenue exported byproduct by output"))
_NOT_CONSUMED = frozenset(("capex", "charging_price"))  # these have a quantity of their own
_PRICED = frozenset(words("price tariff rate unit fee"))
_SHARE = Range(0.002, 0.4)  # of the CAPEX, as is usual
_MOST_PRICES = 200


@dataclass(frozen=True)
class _Quantity:
    """A single number in whatever unit its line states."""

    figure: Figure
    measure: Measure  # in standard units

    @property
    def match(self) -> Match:
        return self.figure.match

    @property
    def subject(self) -> frozenset[str]:
        """By its label, or by a unit such as "EUR/t CO2"."""
        term = self.measure.per[0] if self.measure.currency else self.measure.top
        label = split_unit(self.match.line.label)[0]
        return subject_of(f"{label} {CO2}" if term.of == CO2 else label)


def consumption_at_prices(ledger: Ledger, context: Context) -> Iterator[Change]:
    """Such as "Electricity consumption" in MWh/t beside "Electricity price" in EUR/MWh."""
    unread = _quantities([each.match for each in ledger.unread if not each.match.is_cell], context)
    lines = [
        each.match for each in ledger.amounts if each.field.lines and each.kind is not As.TOTAL
    ]
    # One turbine's rating, which the capacity is made from, is not what a price per kW is for.
    capacity = ledger.single("capacity")
    parts = context.formulas.workings(capacity.tokens if capacity else ())
    physical = (each for each in unread if not each.measure.currency)
    physical = (each for each in physical if not _is_content(each.match))
    quantities = [each for each in physical if parts.isdisjoint(each.figure.tokens)][:_MOST_PRICES]
    if not quantities:
        return
    prices = [each for each in (*unread, *_quantities(lines, context)) if _is_price(each)]
    taken: set[Match] = set()
    # The reference plant pays the project's price where it has none of its own.
    for is_shared, price in product((False, True), prices[:_MOST_PRICES]):
        is_rival = is_shared or price.match.if_own is not None
        fitting = [
            each
            for each in quantities
            if each.match not in taken or (price.measure.per[0].of == CO2 and not is_shared)
            if (each.match.if_own is not None) == is_rival
        ]
        if quantity := _partner(price, fitting, is_read=price not in unread):
            for change in _cost_of(quantity, price, ledger, context, is_shared=is_shared):
                taken.add(quantity.match)
                yield change


def _cost_of(
    quantity: _Quantity, price: _Quantity, ledger: Ledger, context: Context, *, is_shared: bool
) -> Iterator[Change]:
    """It takes the place of the price, unless that serves both plants."""
    fields, is_sure = _home(price.match, quantity.match, context)
    amount, factors = Measure(price.measure.top, quantity.measure.per), [quantity.figure]
    if quantity.match.if_own:
        fields = _of_reference_plant(fields, context)
        if not amount.is_yearly and (output := _output(ledger)):
            amount, factors = Measure(amount.top, (Term(YEAR),)), [quantity.figure, output]
    if not (fit := context.units.fitted(Stated(amount, ""), fields)):
        return
    pair = (quantity.match, price.match)
    name = _name(*reversed(pair) if price.measure.per[0].of == CO2 else pair)
    own, other = pair if is_shared else pair[::-1]
    match = replace(own, kind=As.KNOWN, fields=fields, name=name, is_loose=False)
    figure = _product(match, fit, price.figure, factors, context)
    if not is_shared and (whole := _worked_out_as(figure, ledger, context)):
        spent = pair if context.on_template(match) else pair[1:]  # the quantity may be the output
        yield from (Aside(each, Use.DERIVED, f"it is in “{whole.match.title}”") for each in spent)
        return
    yield figure
    if not is_shared:
        yield used_for(quantity.match, fit.field)
    if not is_sure or (quantity.match.is_of_one_unit and quantity.measure.kind == ("MW",)):
        said = f"times “{other.title}” is counted under “{fit.field.label}”."
        both = context.leaving_out(*pair, label="Leave both out")
        yield doubt("doubtful-line", figure, said, both)


def _worked_out_as(cost: Figure, ledger: Ledger, context: Context) -> Figure | None:
    """The row that these two are only the workings of: on a template, or else a revenue."""
    is_template = context.on_template(cost.match)
    is_sold = any("income" in field.name and odds > 0.5 for field, odds in cost.match.odds.items())
    if not (is_template or (is_sold and not is_income(cost))):
        return None
    for each in ledger.amounts:
        if not each.field.lines or each.kind is As.TOTAL or set(each.tokens) & set(cost.tokens):
            continue
        is_same = each.entry.unit == cost.entry.unit and math.isclose(each.size, cost.size)
        is_made = context.formulas.workings(each.tokens[-1:]) >= set(cost.tokens[:2])
        if (is_same or is_made) if is_template else (is_same and is_made and is_income(each)):
            return each
    return None


def _is_content(match: Match) -> bool:
    """What a store holds is not what it uses in a year."""
    return any(field.name == "energy_capacity" and odds > 0.5 for field, odds in match.odds.items())


def _is_price(each: _Quantity) -> bool:
    per = each.measure.per
    return bool(each.measure.currency) and len(per) == 1 and per[0].dimension != YEAR


def _partner(price: _Quantity, among: Sequence[_Quantity], *, is_read: bool) -> _Quantity | None:
    """The one quantity of the same thing. "Feedstock cost" per tonne may be whole as it stands."""
    label, place = price.match.line.label, price.match.line.place
    fitting = [
        each for each in among if each.measure.top.dimension == price.measure.per[0].dimension
    ]
    if is_read and _PRICED.isdisjoint(words(label)) and not price.measure.per[0].of:
        fitting = [each for each in fitting if each.measure.per and not each.measure.is_yearly]
    subject = price.subject

    def closeness(each: _Quantity) -> tuple[int, bool, bool]:
        other, there = each.subject, each.match.line.place
        is_beside = there.sheet == place.sheet and abs(there.row - place.row) <= 1
        is_unnamed = is_beside and not (subject and other) and not _PRICED.isdisjoint(words(label))
        return (
            len(subject & other) + is_unnamed,
            subject == other,
            is_beside and there.row <= place.row,
        )

    ranked = sorted(fitting, key=closeness, reverse=True)
    is_clear = len(ranked) == 1 or (ranked and closeness(ranked[0]) > closeness(ranked[1]))
    return ranked[0] if is_clear and closeness(ranked[0])[0] else None


def _home(price: Match, quantity: Match, context: Context) -> tuple[Fields, bool]:
    """The fields that the product may be a line of, and whether the file says so."""
    fields = context.known.form.fields
    said = {*words(quantity.line.label), *gist(quantity.line.label), *gist(price.line.label)}
    costs = (fields["variable_opex"],)
    firm = [each for each in (price, quantity) if each.heading and not each.heading.is_tentative]
    if firm and firm[0].heading:
        homes = firm[0].heading.fields
        return (costs + homes if costs[0] in homes else homes), True
    if price.fields and price.fields[0].name.endswith("capex") and price.kind is not As.PART:
        return (fields["capex"],), True
    if any(price.odds.get(fields[name], 0) > 0.9 for name in fields.keys() & _NOT_CONSUMED):
        return (), False
    is_sold = {"sold", "selling"} & {*gist(quantity.line.label), *words(price.line.label)}
    if (said & _CONSUMED and not is_sold) or price.fields[:1] == costs:
        return costs, True
    if said.isdisjoint(_SOLD):
        # A yearly quantity and a price that say no more may be the output and what it fetches.
        is_named = costs[0] in context.known.like(price.line.label, Likeness.LIKE)
        is_bought = is_named and "quantity" not in said
        return (costs if is_bought or not _lacks_output(context) else ()), is_bought
    if price.odds.get(costs[0], 0) > 0.9:  # power may be bought under a PPA, as well as sold
        return costs, False
    if "reference_price" not in fields:
        return (fields["income"],), True
    is_output = said & _SOLD <= {"output"} or _lacks_output(context)
    return (() if is_output else (fields["other_benefits"],)), False


def _lacks_output(context: Context) -> bool:
    names = {field.name for match in context.matches for field in match.fields}
    return names.isdisjoint(("capacity", "annual_output"))


def _name(*factors: Match) -> str:
    for match in factors:
        label = unnumbered(split_unit(match.line.label)[0])
        subject = subject_of(label) | gist(label) & {"power", "raw", "natural"}
        if kept := [word for word in label.split() if gist(word) & subject]:
            return " ".join(kept).strip(" :,")
    return factors[-1].title


def costs_per_capacity(ledger: Ledger, context: Context) -> Iterator[Change]:
    """Such as a CAPEX in EUR/kW, or a fixed cost in EUR/kW a year."""
    misfits = [each.match for each in ledger.unread if each.match.fields]
    rates = [each for each in _quantities(misfits, context) if each.measure.currency]
    ours, theirs = (_capacities(plant, ledger, context) if rates else [] for plant in ("", RIVAL))
    for rate in rates:
        match = rate.match
        for base in (theirs + ours) if match.if_own else ours:
            per = [
                term for term in rate.measure.per if term.dimension != base.measure.top.dimension
            ]
            is_output = base.measure.is_yearly
            # Per tonne of a year's capacity, a sum is paid once.
            spans = [(), (Term(YEAR),)] if is_output else [tuple(per)]
            stated = (Stated(Measure(rate.measure.top, each), "") for each in spans)
            fits = (context.units.fitted(each, match.fields) for each in stated)
            if len(per) == len(rate.measure.per) - 1 and (fit := next(filter(None, fits), None)):
                figure = _product(match, fit, rate.figure, [base.figure], context)
                yield figure
                if isinstance(ledger.states[base.match.line], Unread):
                    yield used_for(base.match, fit.field)
                if (is_output and not per) or not (
                    base.match.fields or context.known.like(base.match.line.label, *Likeness)
                ):
                    words = f"is read as being for each unit of “{base.match.title}”."
                    yield doubt("doubtful-line", figure, words, field=fit.field.name)
                break


def _capacities(plant: str, ledger: Ledger, context: Context) -> list[_Quantity]:
    """For each kind of unit, the plant's size in it, if only one line gives that."""
    names = (f"{plant}capacity", f"{plant}energy_capacity")
    sizes = [each.match for each in map(ledger.single, names) if each]
    used = {each.match.line for each in ledger.asides if each.use is Use.INPUT}
    others = [each.match for each in ledger.unread] + [m for m in context.matches if m.line in used]
    sizes += [m for m in others if any(field.name in names for field in (*m.fields, *m.hints))]
    if not (plant or any(is_power(match.line) for match in sizes)):
        sizes += [match for match in others if is_power(match.line) and not match.if_own]
    by_kind: dict[tuple[str, ...], list[_Quantity]] = {}
    for each in _quantities(sizes, context):
        by_kind.setdefault(each.measure.kind, []).append(each)
    return [
        same[0]
        for same in by_kind.values()
        if len(same) == 1 or isinstance(ledger.states[same[0].match.line], Figure)
    ]


def output_from_power(ledger: Ledger, context: Context) -> Iterator[Change]:
    """A rated power and its hours, where the form takes no capacity factor."""
    fields = context.known.fields_and_parts
    for plant in ("", RIVAL):
        output, capacity = fields.get(f"{plant}annual_output"), ledger.single(f"{plant}capacity")
        hours = ledger.single(f"{plant}full_load_hours")
        is_known = capacity and ("capacity_factor" in fields or capacity.entry.unit.symbol != "MW")
        if not (output and hours) or is_known or output.name in ledger.by_field:
            continue
        for power in _capacities(plant, ledger, context):
            if power.measure.kind == ("MW",) and context.units.output == "MWh":
                match = replace(hours.match, kind=As.OWN, fields=(output,))
                yield _product(match, Fit(output, output.unit), hours, [power.figure], context)
                if not capacity:
                    yield used_for(power.match, output)


def shares_of_capex(ledger: Ledger, context: Context) -> Iterator[Change]:
    for match in (each.match for each in ledger.unread if each.match.fields):
        plant = RIVAL * is_rivals(match.fields[0], context.known)
        capex = [each for each in ledger.by_field.get(f"{plant}capex", ()) if not each.entry.is_row]
        is_share = match.is_of_capex or match.fields[0].name == f"{plant}contingencies"
        shares = _quantities([match], context) if capex and is_share else []
        sum_ = Stated(Measure(Term(context.units.currency)), "")
        if (
            shares
            and shares[0].measure.top.dimension == PERCENT
            and (
                fit := context.units.fitted(sum_, match.fields[:1])
                or context.units.fitted(sum_, match.fields)
            )
        ):
            terms = added(1, len(capex) + 1)
            value = shares[0].figure.size * math.fsum(each.size for each in capex)
            made_of = (shares[0].figure, *capex)
            yield derived(
                match, replace(fit, is_exact=True), value, f"{{0}}*({terms})", made_of, context
            )


def restated_by_products(ledger: Ledger, context: Context) -> Iterator[Change]:
    """A cost per kW beside the sum that it comes to is a ratio, and no further cost."""
    for each in ledger.amounts:
        is_whole = each.kind in (As.OWN, As.TOTAL) or "capex" in gist(each.match.line.label)
        if not (each.entry.derivation and is_whole):
            continue
        alike = [o for o in ledger.by_field[each.field.name] if o.entry.unit == each.entry.unit]
        others = [o for o in alike if not o.entry.derivation and not o.entry.is_row]
        wholes = [other for other in others if other.kind in (As.OWN, As.TOTAL)]
        total = wholes[0].size if wholes else math.fsum(other.size for other in others)
        workings = context.formulas.workings(each.match.line.numbers)
        is_calculated = any(not workings.isdisjoint(other.tokens) for other in others)
        if is_calculated or math.isclose(total, each.size, rel_tol=0.01):
            yield Aside(each.match, Use.DERIVED, "it is the same amount, for each unit")
        elif wholes and each.kind is not As.KNOWN:
            yield Aside(each.match, Use.ASKED, f"{wholes[0].entry.cell} gives another amount")


def _product(
    match: Match, fit: Fit, rate: Figure, factors: Sequence[Figure], context: Context
) -> Figure:
    made_of = (replace(rate, entry=replace(rate.entry, value=abs(rate.size))), *factors)
    formula = "*".join(f"{{{number}}}" for number in range(len(made_of)))
    return derived(match, fit, math.prod(each.size for each in made_of), formula, made_of, context)


def _of_reference_plant(fields: Fields, context: Context) -> Fields:
    kind = next((k for k in ("income", "capex") if fields and k in fields[0].name), "opex")
    return tuple(filter(None, [context.known.form.fields.get(RIVAL + kind)]))


def _output(ledger: Ledger) -> Figure | None:
    """The reference plant's in a full year. The two plants make the same."""
    names = (plant + name for plant in (RIVAL, "") for name in ("annual_output", "capacity"))
    found = filter(None, map(ledger.single, names))
    return next((each for each in found if "{output}" in each.entry.unit.symbol), None)


def costs_per_unit(ledger: Ledger, context: Context) -> Iterator[Change]:
    """Of the reference plant, whose form takes only sums a year."""
    unread = (each.match for each in ledger.unread if each.match.fields)
    misfits = [match for match in unread if is_rivals(match.fields[0], context.known)]
    for rate in _quantities(misfits, context):
        per, output = rate.measure.per, _output(ledger)
        yearly = Stated(Measure(rate.measure.top, (Term(YEAR),)), "")
        is_per_unit = rate.measure.currency and [term.dimension for term in per] == [
            context.units.output
        ]
        if is_per_unit and output and (fit := context.units.fitted(yearly, rate.match.fields)):
            yield _product(rate.match, fit, rate.figure, [output], context)


def _quantities(matches: Sequence[Match], context: Context) -> list[_Quantity]:
    return [each for match in matches if (each := _quantity(match, context))]


def _quantity(match: Match, context: Context) -> _Quantity | None:
    line = match.line
    try:
        stated = possible_units(match, line.numbers[0]) if len(line.numbers) == 1 else []
        if match.by_user and len(line.numbers) == 1 and not stated:
            stated = [Stated(context.units.wanted(match.fields[0].unit), "")]
    except UnclearUnit:
        return None
    if not stated or line.timeline or stated[0].measure.top.dimension in ("", PLAIN, YEAR):
        return None
    typed, units = stated[0].measure, context.units
    top = units.currency if typed.currency else typed.top.dimension
    measure = Measure(
        Term(top, of=typed.top.of), tuple(replace(term, factor=1.0) for term in typed.per)
    )
    spelt = (f"{term.dimension} {term.of}".strip() for term in (measure.top, *measure.per))
    unit = Unit("/".join(spelt), Style.PERCENT if top == PERCENT else Style.DECIMAL)
    field = Field("", match.title, unit, "", limits=ANY, usual=_SHARE if top == PERCENT else None)
    figure = context.read(replace(match, kind=As.OWN, fields=(field,), claim=None))
    return _Quantity(replace(figure, match=match), measure) if isinstance(figure, Figure) else None
