"""Figures whose size or unit suggests a slip, such as EUR for EURk."""

from collections.abc import Iterator

from ifcosts.model import Style
from ifcosts.reading.layout.titles import money_in
from ifcosts.reading.meaning.lexicon import gist
from ifcosts.reading.meaning.match import As, measure_of
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.converting.measures import substances
from ifcosts.reading.settling.counting.repeats import in_a_year
from ifcosts.reading.settling.ledger import Change, Context, Ledger, ask, doubt
from ifcosts.reading.values.unit_words import CO2, PLAIN, YEAR
from ifcosts.reading.values.units import parse_unit
from ifcosts.schema import Candidate, Cell, Question, Range

_FACTORS = {
    "indexation": Range(1, 1.1, above_low=True),
    "degradation": Range(0.95, 1, below_high=True),
}
_SMALLEST_SUM = 10_000  # below this, a plain sum for a whole year is more likely a price
# What a line may come to, as a multiple of what it is measured against. These are ours, and wide.
_OF_THE_PRICE = Range(1e-3, 30)
_MINOR_OF_THE_PRICE = Range(1.5e-4, 3)
_OF_THE_CAPEX = Range(3e-5, 30)
_OF_THE_CAPEX_ONCE = Range(1e-4, 3)


def slips(ledger: Ledger, context: Context) -> Iterator[Change]:
    """One question for a figure, however many signs there are."""
    asked: dict[Cell | None, Question] = {}
    for sign in (
        _by_its_unit,
        _by_its_heading,
        _by_its_field,
        _by_the_project,
        _by_its_substance,
        _sales_as_benefits,
    ):
        for question in sign(ledger, context):
            asked.setdefault(question.cell, question)
    yield from asked.values()


def _by_its_unit(ledger: Ledger, context: Context) -> Iterator[Question]:
    units = context.units
    for each in (
        figure for figure in ledger.amounts if figure.entry.cell and not figure.entry.derivation
    ):
        entry, fit = each.entry, each.fit
        assert fit
        unit = entry.unit.spell(units.symbols)
        is_plain = units.wanted(entry.unit).top.dimension in (PLAIN, YEAR)
        # "Per year" alone does not tell tonnes from thousands of them, or from cycles.
        is_stated = fit.stated and (
            fit.stated.measure.top.dimension or "{output}" not in entry.unit.symbol
        )
        if not (is_stated or is_plain or entry.unit.style is Style.PERCENT):
            words = f"has no unit, and is read as {unit}. Put its unit in the cell beside it."
            yield doubt("unit-assumed", each, words, field=_settable(each))
        is_bare = not any(token.is_percent for token in each.tokens) and "%" not in entry.as_typed
        if is_bare and each.tokens[0].number in _FACTORS.get(each.field.name, ()):
            words = f"is read as {entry.number:.3%} a year. If it is a factor, give it as a rate."
            yield doubt("unit-slip", each, words, field=each.field.name)
        has_price = any("/{output}" in other.symbol for other in entry.field.units)
        if not fit.is_exact and has_price and abs(entry.number) < _SMALLEST_SUM:
            words = f"is read as {entry.number:g} {unit}. If it is per unit of output, say so."
            yield doubt(
                "unit-slip", each, words, *_in(f"{units.currency}/{units.output}", each, context)
            )
        is_sum = fit.stated and fit.stated.measure.currency and entry.unit.style is Style.AMOUNT
        above = next(iter(each.match.default_units), "")
        if fit.stated and is_sum and fit.stated.measure.top.factor == 1 and _is_scaled_money(above):
            words = (
                f"is read in {fit.stated.text}, as its row says, though it stands under “{above}”."
            )
            yield doubt(
                "unit-slip", each, f"{words} Check which is meant.", *_in(above, each, context)
            )


def _by_its_heading(ledger: Ledger, context: Context) -> Iterator[Question]:
    """A line with no unit of its own, whose nearest heading has another than the one used."""
    for each in ledger.amounts:
        stated, match = each.fit and each.fit.stated, each.match
        said = money_in(match.above[0]) if match.above[1:] and not measure_of(match.line) else ""
        if (
            stated
            and stated.measure.currency
            and (near := parse_unit(said))
            and near.top != stated.measure.top
        ):
            words = f"is read in {stated.text}, though it stands under “{match.above[0]}”."
            yield doubt("unit-slip", each, words, *_in(said, each, context))


def _is_scaled_money(text: str) -> bool:
    measure = parse_unit(text)
    return bool(measure and measure.currency and measure.top.factor > 1)


def _by_its_field(ledger: Ledger, context: Context) -> Iterator[Question]:
    """A field's value, or its lines' sum, that would be usual in a neighbouring unit."""
    for lines in ledger.by_field.values():
        field = lines[0].field
        if not (field.usual and field.is_number) or any(e.entry.unit != field.unit for e in lines):
            continue
        sizes = [max(each.entry.numbers, default=0) for each in lines]
        size = max(sizes) if field.in_table and field.unit.style is not Style.AMOUNT else sum(sizes)
        factors: tuple[float, ...] = (1e3, 1e-3, 1e6, 1e-6)
        if field.unit.style is Style.PERCENT:
            factors = (100, 0.01)
        elif context.units.wanted(field.unit).top.dimension == YEAR:
            factors = (1 / 12,)
        is_odd = size and size in field.limits and size not in field.usual
        if is_odd and (factor := next((by for by in factors if size * by in field.usual), None)):
            largest = lines[sizes.index(max(sizes))]
            message = (
                f"{field.label} comes to {field.unit.describe(size, context.units.symbols)}, where "
                f"{field.usual.describe(field.unit)} is usual. Check its unit."
            )
            others = _scaled(largest, factor, context) if len(lines) == 1 else []
            yield ask(
                "unit-slip", field.label, message, largest.entry.cell, *others, field=field.name
            )


def _by_the_project(ledger: Ledger, context: Context) -> Iterator[Question]:
    """A line with no usual range of its own is measured against the price, or the CAPEX."""
    capex = sum(each.size for each in ledger.by_field.get("capex", ()))
    price = ledger.number("reference_price")
    usual = context.known.form.fields.get("capex")
    if not (context.method.gives_relevant_cost and usual and usual.usual and capex in usual.usual):
        return
    for each in ledger.amounts:
        symbol, size = each.entry.unit.symbol, max(map(abs, each.entry.numbers))
        is_main = each.field.usual and len(ledger.by_field[each.field.name]) == 1
        if (
            is_main
            or each.field.name in ("capex", "reference_price")
            or not symbol.startswith("{money}")
        ):
            continue
        if symbol == "{money}/{output}" and price:
            bounds = _OF_THE_PRICE if each.field.name.endswith("opex") else _MINOR_OF_THE_PRICE
            against, whole = "the reference price", price
        elif symbol == "{money}":
            against, whole, bounds = "the CAPEX", capex, _OF_THE_CAPEX_ONCE
        elif size := abs(in_a_year(each, ledger) or 0) or size * (symbol == "{money}/year"):
            against, whole, bounds = "the CAPEX in a year", capex, _OF_THE_CAPEX
        else:
            continue
        if size / whole not in bounds:
            factor = 1e3 if size / whole < bounds.low else 1e-3
            words = f"comes to {size / whole:.3g} times {against}. Check its unit."
            yield doubt(
                "unit-slip", each, words, *_scaled(each, factor, context), field=_settable(each)
            )


def _sales_as_benefits(ledger: Ledger, context: Context) -> Iterator[Question]:
    """The reference price stands for the product's sales, so they would count twice."""
    prices = map(ledger.single, ("reference_price", "average_price", "product_price"))
    price = next(filter(None, prices), None)
    sales = (price and in_a_year(price, ledger)) or 0
    for each in ledger.by_field.get("other_benefits", ()) if sales else ():
        if "revenue" in gist(each.match.name) and (in_a_year(each, ledger) or 0) > 0.4 * sales:
            words = "is large enough to be the product's own sales, which are no benefit."
            yield doubt("doubtful-line", each, words, context.leaving_out(each.match))


def _by_its_substance(ledger: Ledger, context: Context) -> Iterator[Question]:
    """A price for each tonne of feedstock is not a price for each tonne of output."""
    named = [
        (each, each.fit.stated.text, substance)
        for each in ledger.figures
        if each.fit and each.fit.stated and "{output}" in each.entry.unit.symbol
        if not each.entry.derivation and each.field.name != "charging_price"
        for substance in substances(each.fit.stated) - {CO2}
    ]
    named.sort(key=lambda found: not found[0].entry.unit.symbol.startswith("{output}"))
    for each, unit, substance in named:
        is_bought = each.kind is not As.OWN and substance in each.entry.label.casefold()
        if _SAME.get(substance, substance) != _SAME.get(named[0][2], named[0][2]) or (
            is_bought and not each.match.is_cell
        ):
            words = (
                f"is in “{unit}”, and is read as being for the project's output. "
                "If that is something else, convert it."
            )
            yield doubt("unit-slip", each, words, field=_settable(each))


_SAME = {"h2": "hydrogen", "nh3": "ammonia", "meoh": "methanol", "power": "electricity"}


def _settable(each: Figure) -> str:
    """A typed value would stand for all the lines of its field."""
    return "" if each.field.lines and each.kind is not As.OWN else each.field.name


def _in(unit: str, each: Figure, context: Context) -> list[Candidate]:
    return [Candidate(f"It is in {unit}", (f"unit_of.{context.handle(each.match)}={unit}",))]


def _scaled(each: Figure, factor: float, context: Context) -> list[Candidate]:
    """The answer that makes it so many times larger, where a unit can say that."""
    entry, symbols = each.entry, context.units.symbols
    if entry.is_row or entry.derivation or not each.fit:
        return []
    if _settable(each):
        number = entry.unit.exactly(entry.number * factor)
        value = f"{number} {entry.unit.symbol_after(symbols)}".strip()
        return [Candidate(f"It is {value}", (f"{each.field.name}={value.replace(',', '')}",))]
    scale = {1: "", 1000: "k", 1_000_000: "m"}.get(round(each.fit.factor * factor))
    unit = entry.unit.spell(symbols | {"money": f"{symbols['money']}{scale}"})
    return [] if scale is None else _in(unit, each, context)
