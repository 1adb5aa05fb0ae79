"""The unused or misplaced lines whose odds are good enough to take them for now."""

from collections.abc import Iterator, Mapping, Sequence, Set

from ifcosts.reading.formulas import Made
from ifcosts.reading.meaning.bills import factors_of
from ifcosts.reading.meaning.lexicon import is_among, listed
from ifcosts.reading.meaning.match import As, Match, is_in_money, is_money, is_plain_sum, measure_of
from ifcosts.reading.meaning.parts import RIVAL
from ifcosts.reading.meaning.vocabulary import MISSPELT, TOTAL_WORDS
from ifcosts.reading.settling.asking.options import Option, fits
from ifcosts.reading.settling.asking.unread import WORKING
from ifcosts.reading.settling.asking.unused import method_that_asks_for
from ifcosts.reading.settling.ledger import Context, Ledger
from ifcosts.reading.values.labels import words
from ifcosts.reading.values.periods import split_period
from ifcosts.schema import Field, Role, Use, Yearly

EVIDENT = 0.95
TELLING = 0.33  # more than an amount has whose label says nothing
_PLAIN = 0.7  # enough for no other line to be stretched to fit the same input
_LIKELY = 0.4
_POSSIBLE = 0.2  # enough where what is likelier is ruled out
_REFUTED = 0.1
_WANTED = 6  # times likelier is an input that must be somewhere
_PLACED = (As.LINE, As.PART)
_KIN = (
    {"variable_opex", "fixed_opex"},
    {"income", "other_benefits", "market_support"},
    {"capacity", "annual_output"},
)
_MADE = {  # the inputs that each part serves to make
    "full_load_hours": ("capacity_factor", "annual_output"),
    "financial_close": ("construction_years",),
    "construction_start": ("construction_years",),
    "operation_start": ("construction_years", "lifetime"),
    "operation_end": ("lifetime",),
    "equity_amount": ("equity_share",),
    "debt_amount": ("equity_share", "debt_share"),
    "base_rate": ("cost_of_debt",),
    "debt_margin": ("cost_of_debt",),
    "energy_capacity": ("discharges_a_year",),
}


def likely(
    spare: Sequence[Match], wanted: Set[str], ledger: Ledger, context: Context, *, only_wanted: bool
) -> Iterator[Option]:
    # The output, say, may have been taken for a quantity to multiply a price by.
    is_lacking = not wanted.isdisjoint(("annual_output", "capacity"))
    workings = (e.match for e in ledger.asides if is_lacking and e.reason == WORKING)
    factors = [e.match for e in ledger.asides if e.use is Use.INPUT]
    # A quantity in a table has its price beside it.
    factors = [m for m in factors if is_lacking or not factors_of(m.line.header)]
    factors += [m for m in workings if not is_in_money(m.line)]
    used = [m for m in factors if m.kind is As.NOTHING or (is_lacking and m.kind in _PLACED)]
    free = set() if only_wanted else {*used, *_free(wanted, ledger)}
    candidates = dict.fromkeys((*spare, *used, *filter(free.__contains__, context.matches)))
    lines = [
        each for each in candidates if each.odds and not _is_pointed_out(each, wanted, context)
    ]
    plain = {field.name for each in lines for field in each.odds if each.odds[field] > _PLAIN}
    scarce = wanted - plain - {name for kin in _KIN if kin & plain for name in kin}
    given = _given(ledger)
    for match in lines:
        for field, odds in _probable(match, scarce, given, context):
            is_called_for = serves(field, wanted) or (
                match in free and _is_welcome(match, field, ledger)
            )
            if is_called_for and not _restates(match, field, ledger, context):
                yield Option(match, field, odds)


def serves(field: Field, wanted: Set[str]) -> bool:
    """Whether it is one of these inputs, or a part of one."""
    plant = RIVAL * field.name.startswith(RIVAL)
    made = _MADE.get(field.name.removeprefix(RIVAL), ())
    return field.name in wanted or any(plant + name in wanted for name in made)


def _free(wanted: Set[str], ledger: Ledger) -> set[Match]:
    """The lines that may be taken for any input: the unused, and those that seem misplaced."""
    asides = [each for each in ledger.asides if each.use is Use.ASKED]
    asked = [each.match for each in asides if not each.reason]
    # The expected output is often calculated from the capacity.
    worked_out = (e.match for e in ledger.asides if e.use is Use.DERIVED and not e.reason)
    asked += (m for m in worked_out if any(f.name == "annual_output" for f in m.hints[:1]))
    placed = (*(each.match for each in ledger.figures), *(each.match for each in asides))
    refuted = (match for match in placed if match.fields and _is_refuted(match, wanted))
    unread = (each.match for each in ledger.unread)
    return {each for each in (*asked, *refuted, *unread) if not (each.guess or each.is_astray)}


def _is_refuted(match: Match, wanted: Set[str]) -> bool:
    """Whether only its place or a loose pattern speaks for its field, and its label against."""
    if not (match.odds and (match.is_loose or match.kind is As.LINE)) or match.kind is As.TOTAL:
        return False
    odds, heading = _favouring(wanted, match.odds), match.heading
    first = max(odds, key=odds.__getitem__)
    if first is match.fields[0]:
        return False
    if first.name == "decommissioning_cost" and odds[first] > _PLAIN and is_plain_sum(match):
        return True  # it often stands last among the running costs
    if first.lines and heading and not (heading.is_tentative or match.is_set_apart):
        # "Graphite" may be bought or sold, and its heading says which. Turnover is never a cost.
        if first.name.endswith("income"):
            return odds[first] > 0.5 and match.fields[0].name.endswith("opex")
        return not first.lines.headings and odds[first] > _PLAIN
    if match.fields[0].name == "lifecycle_cost" and "lifecycle_frequency" in wanted:
        return odds[first] > _PLAIN
    return max(_with_kin(field, odds) for field in match.fields[:2]) < _REFUTED


def _is_pointed_out(match: Match, wanted: Set[str], context: Context) -> bool:
    """A misspelt input, or one of another method, is better mended in the file."""
    slip = None if match.fields else context.known.suggestion(match.line.label, MISSPELT)
    is_slip = slip is not None and not serves(slip, wanted)
    return is_slip or method_that_asks_for(match.line.label, context.method) is not None


def _given(ledger: Ledger) -> set[str]:
    made = (each.match.fields for each in ledger.asides if each.use is Use.INPUT)
    given = {*ledger.by_field, *(fields[0].name for fields in made if fields)}
    for plant in (plant for plant in ("", RIVAL) if f"{plant}financial_close" in given):
        given.add(f"{plant}construction_start")  # it would add nothing
    return given | {"reference_price"} if "product_price" in given else given


def _probable(
    match: Match, scarce: Set[str], given: Set[str], context: Context
) -> Iterator[tuple[Field, float]]:
    def is_open(field: Field) -> bool:
        is_further_year = field.yearly is Yearly.ONLY and split_period(match.line.label)[1]
        has_room = field.lines or field.name not in given or is_further_year
        return bool(has_room) and fits(match, field, context)

    odds = _favouring(scarce, match.odds)
    first = max(odds, key=odds.__getitem__)
    is_ruled_out = odds[first] > _LIKELY and not is_open(first)
    for field in (field for field in odds if odds[field] > _REFUTED):
        is_telling = not field.lines or _with_kin(field, match.odds) >= TELLING
        is_enough = _with_kin(field, odds) >= (_POSSIBLE if is_ruled_out else _LIKELY)
        if is_enough and (is_telling or is_ruled_out) and is_open(field):
            yield field, odds[field]


def _favouring(wanted: Set[str], odds: Mapping[Field, float]) -> dict[Field, float]:
    raised = {field: odds[field] * (_WANTED if serves(field, wanted) else 1) for field in odds}
    whole = 1 + sum(raised.values()) - sum(odds.values())
    return {field: each / whole for field, each in raised.items()}


def _with_kin(field: Field, odds: Mapping[Field, float]) -> float:
    """The odds of this input and of its kin, which the unit may yet tell apart."""
    kin = next((names for names in _KIN if field.name in names), {field.name})
    return sum(share for each, share in odds.items() if each.name in kin)


def _is_welcome(match: Match, field: Field, ledger: Ledger) -> bool:
    """Whether the field may take a line, though nothing is missing without it."""
    if field.lines and field.lines.headings and field.role is Role.INPUT:
        # Beside an input that is given whole, an amount may as well be a part of it.
        others = [each.match for each in ledger.by_field.get(next(iter(match.odds)).name, ())]
        is_whole = len(others) == 1 and others[0].is_whole and not others[0].is_loose
        return match.kind is As.LINE or match.is_loose or not is_whole
    if field.name == "annual_output":
        is_nameplate = "capacity" in ledger.by_field and "capacity_factor" not in ledger.by_field
        return is_nameplate and any("/{output}" in e.entry.unit.symbol for e in ledger.amounts)
    is_evident = measure_of(match.line) or match.default_units or match.odds[field] > EVIDENT
    is_optional = not {field.name, field.name.removeprefix(RIVAL)}.isdisjoint(listed("proposed"))
    return bool(is_evident) and (is_optional or field.role is Role.EXCLUDED)


def _restates(match: Match, field: Field, ledger: Ledger, context: Context) -> bool:
    """Whether an amount is a total, or follows from one that is counted, as depreciation does."""
    if not (field.lines and is_money(field)):
        return False
    formula = context.formulas.of(match.line)
    if formula.made is Made.TOTAL or (
        field.lines.headings and is_among("not_running", match.line.label)
    ):
        return True
    if not TOTAL_WORDS.isdisjoint(words(match.line.label)):  # it counts if it has no lines
        others = (m for m in context.matches if m.line is not match.line and m.line.numbers)
        return bool(formula.sources) or sum(field in (*m.fields, *m.hints[:1]) for m in others) > 1
    workings = context.formulas.workings(match.line.numbers[-1:]) if formula.sources else set()
    # A running cost may well be a share of the CAPEX.
    counted = (e for e in ledger.amounts if field is e.field or "capex" not in e.field.name)
    return any(is_money(e.field) and not workings.isdisjoint(e.tokens) for e in counted)
