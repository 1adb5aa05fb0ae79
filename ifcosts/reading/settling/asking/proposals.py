"""Unused or misplaced numbers that are taken for now, by their odds. `guesses` asks about each."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence, Set

from ifcosts.reading.formulas import Made
from ifcosts.reading.meaning.lexicon import is_among, listed
from ifcosts.reading.meaning.match import (
    As,
    Match,
    day_of,
    is_money,
    is_percent,
    measure_of,
)
from ifcosts.reading.meaning.parts import RIVAL
from ifcosts.reading.meaning.vocabulary import MISSPELT, TOTAL_WORDS
from ifcosts.reading.settling.asking.implied import has_benefits, implied
from ifcosts.reading.settling.asking.options import Option, fits, options_for, spare_lines
from ifcosts.reading.settling.asking.unused import method_that_asks_for
from ifcosts.reading.settling.ledger import Context, Ledger
from ifcosts.reading.values.labels import words
from ifcosts.reading.values.periods import split_period
from ifcosts.schema import Field, Problem, Role, Severity, Use, Yearly

_EVIDENT = 0.95  # enough to take a number with no unit
_PLAIN = 0.7  # enough for no other line to be stretched to fit the same input
_LIKELY = 0.4
_TELLING = 0.33  # more than an amount has whose label says nothing
_POSSIBLE = 0.2  # enough where the unit rules out what is likelier
_REFUTED = 0.1
_FAINT = 0.02  # enough for a missing input, if no other line comes near
_WANTED = 6  # times likelier is an input that must be somewhere
_MILESTONES = ("financial_close", "operation_start", "operation_end")
_FOR_OUTPUT = ("capacity_factor", "full_load_hours")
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
_PARTNERS = {  # a file that has the one has the other
    "lifecycle_frequency": "lifecycle_cost",
    "carbon_allowances": "carbon_price",
    "carbon_price": "carbon_allowances",
    "storage_efficiency": "charging_price",
    "fixed_opex": "indexation",
}


def proposed(
    problems: Sequence[Problem], ledger: Ledger, context: Context, *, only_missing: bool
) -> list[Match]:
    """The likely lines first. Only what is still missing after those is looked for harder."""
    unread = {field.name for each in ledger.unread for field in each.match.fields}
    gaps = [each.missing for each in problems if each.missing and unread.isdisjoint(each.missing)]
    missing = {name for gap in gaps for name in gap}
    partners = set() if only_missing else _partners(ledger) - unread
    spare = [each for each in spare_lines(ledger) if not each.guess]
    # The output, say, may have been taken for a quantity to multiply a price by.
    used = [e.match for e in ledger.asides if e.use is Use.INPUT and e.match.kind is As.NOTHING]
    wanted = (missing | partners) - ({"income"} if has_benefits(ledger) else set())
    free = set() if only_missing else {*used, *_free(wanted, ledger)}
    lines = dict.fromkeys((*spare, *used, *(m for m in context.matches if m in free)))
    taken = (
        _one_each(_likely(lines, free, wanted, ledger, context))
        or _one_each(_clearest(gaps, spare, context))
        or list(_milestones(missing, context))
    )
    if not taken and (values := list(implied(missing, spare, ledger, context))):
        return values
    gaps += [("lifecycle_cost",)] * ("lifecycle_cost" in partners)
    taken = taken or _one_each(_clearest(gaps, _spare_guesses(ledger), context))
    if any(each.field.name == "annual_output" for each in taken):
        taken = [each for each in taken if each.field.name not in _FOR_OUTPUT]
    return [
        each.as_guess(Severity.ERROR if _serves(each.field, missing) else Severity.WARNING)
        for each in taken
    ]


def _partners(ledger: Ledger) -> set[str]:
    return {_PARTNERS[name] for name in _PARTNERS if name in ledger.by_field} - {*ledger.by_field}


def _free(wanted: Set[str], ledger: Ledger) -> set[Match]:
    """The lines that may be taken for any input: the unused, and those that seem misplaced."""
    asked = (each.match for each in ledger.asides if each.use is Use.ASKED and not each.reason)
    refuted = (each.match for each in ledger.figures if _is_refuted(each.match, wanted))
    unread = (each.match for each in ledger.unread)
    return {
        match
        for match in (*asked, *refuted, *unread)
        if match.odds and not (match.guess or match.is_astray)
    }


def _is_refuted(match: Match, wanted: Set[str]) -> bool:
    """Whether only its place or a loose pattern speaks for its field, and its label against."""
    if not (match.odds and (match.is_loose or match.kind is As.LINE)) or match.kind is As.TOTAL:
        return False
    odds, heading = _favouring(wanted, match.odds), match.heading
    first = max(odds, key=odds.__getitem__)
    is_struck = first.lines and not first.lines.headings and odds[first] > _EVIDENT
    if (
        heading
        and not heading.is_tentative
        and first.lines
        and not (is_struck or match.is_set_apart)
    ):
        return False  # "Graphite" may be bought or sold, and its heading says which
    return max(_with_kin(field, odds) for field in match.fields[:2]) < _REFUTED


def _spare_guesses(ledger: Ledger) -> list[Match]:
    """The guesses that the method could do without."""
    return [
        each.match
        for each in ledger.figures
        if each.match.guess
        if each.match.guess is Severity.WARNING or len(ledger.by_field[each.field.name]) > 1
    ]


def _likely(
    lines: Collection[Match], free: Set[Match], wanted: Set[str], ledger: Ledger, context: Context
) -> Iterator[Option]:
    made = (each.match.fields for each in ledger.asides if each.use is Use.INPUT)
    given = {*ledger.by_field, *(fields[0].name for fields in made if fields)}
    given |= {"reference_price"} if "product_price" in given else set()
    plain = {field.name for match in lines for field in match.odds if match.odds[field] > _PLAIN}
    scarce = wanted - plain - {name for kin in _KIN if kin & plain for name in kin}
    for match in lines:
        slip = context.known.suggestion(match.line.label, MISSPELT) if match.odds else None
        if slip and not (match.fields or _serves(slip, wanted)):
            continue  # it is pointed out, to be mended in the file
        if not match.odds or method_that_asks_for(match.line.label, context.method):
            continue
        odds = _favouring(scarce, match.odds)
        first = max(odds, key=odds.__getitem__)
        is_ruled_out = odds[first] > _LIKELY and (
            (first.name in given and not first.lines) or not fits(match, first, context)
        )
        for field in (field for field in odds if odds[field] > _REFUTED):
            if (
                _with_kin(field, odds) >= (_POSSIBLE if is_ruled_out else _LIKELY)
                and (_with_kin(field, match.odds) >= _TELLING or is_ruled_out or not field.lines)
                and (field.lines or field.name not in given or _is_further_year(match, field))
                and (
                    _serves(field, wanted) or (match in free and _is_welcome(match, field, ledger))
                )
                and fits(match, field, context)
                and not _restates(match, field, ledger, context)
            ):
                yield Option(match, field, odds[field])


def _is_further_year(match: Match, field: Field) -> bool:
    return field.yearly is Yearly.ONLY and split_period(match.line.label)[1] is not None


def _favouring(wanted: Set[str], odds: Mapping[Field, float]) -> dict[Field, float]:
    raised = {field: odds[field] * (_WANTED if _serves(field, wanted) else 1) for field in odds}
    whole = 1 + sum(raised.values()) - sum(odds.values())
    return {field: each / whole for field, each in raised.items()}


def _with_kin(field: Field, odds: Mapping[Field, float]) -> float:
    """The odds of this input and of its kin, which the unit may yet tell apart."""
    kin = next((names for names in _KIN if field.name in names), {field.name})
    return sum(share for each, share in odds.items() if each.name in kin)


def _serves(field: Field, wanted: Set[str]) -> bool:
    plant = RIVAL * field.name.startswith(RIVAL)
    made = _MADE.get(field.name.removeprefix(RIVAL), ())
    return field.name in wanted or any(plant + name in wanted for name in made)


def _is_welcome(match: Match, field: Field, ledger: Ledger) -> bool:
    """Whether the field may take a line, though nothing is missing without it."""
    if field.lines and field.lines.headings and field.role is Role.INPUT:
        # Beside an input that is given whole, an amount may as well be a part of it.
        likeliest = ledger.by_field.get(next(iter(match.odds)).name, ())
        is_whole = (
            len(likeliest) == 1 and likeliest[0].match.is_whole and not likeliest[0].match.is_loose
        )
        return match.kind is As.LINE or match.is_loose or not is_whole
    if field.name == "annual_output":  # beside a nameplate capacity
        symbols = (each.entry.unit.symbol for each in ledger.amounts)
        is_needed = any("/{output}" in each for each in symbols)
        return is_needed and ledger.by_field.keys() & {"capacity", "capacity_factor"} == {
            "capacity"
        }
    is_evident = measure_of(match.line) or match.default_units or match.odds[field] > _EVIDENT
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


def _clearest(
    gaps: Iterable[Iterable[str]], spare: Sequence[Match], context: Context
) -> Iterator[Option]:
    """For each gap, the one line that fits it far better than any other does."""
    fields = context.known.form.fields
    for gap in gaps:
        if options := options_for([fields[n] for n in gap if n in fields], spare, context):
            best = options[0]
            second = next((each for each in options if each.match is not best.match), None)
            is_clear = not second or best.odds > min(2 * second.odds, _TELLING)
            # Any file has rates to spare, but few other figures fit a gap by chance.
            is_sole = not second and not (is_percent(best.match.line) and best.match.odds)
            is_other = max(best.match.odds.values(), default=0) > _EVIDENT
            if (is_clear and best.odds >= _FAINT) or (is_sole and not is_other):
                yield best


def _one_each(options: Iterable[Option]) -> list[Option]:
    """A field for each line, and a line for each single value, the likeliest first."""
    taken: dict[Match, Option] = {}
    filled: set[tuple[Field, int | None]] = set()
    for each in sorted(options, key=lambda each: -each.odds):
        if each.match not in taken and (each.field.lines or (each.field, each.year) not in filled):
            taken[each.match] = each
            filled.add((each.field, each.year))
    return list(taken.values())


def _milestones(missing: Set[str], context: Context) -> Iterator[Option]:
    """Dates are the milestones in their order, if there are no more of them than those."""
    ours = [m for m in context.matches if not m.if_own and (m.fields or m.use is Use.ASKED)]
    days = {match: day for match in ours if (day := day_of(match.line))}
    is_wanted = "construction_years" in missing and context.known.parts
    if is_wanted and len(days) == 2 + ("lifetime" in missing):
        for match, name in zip(sorted(days, key=days.__getitem__), _MILESTONES, strict=False):
            if not match.fields:
                yield Option(match, context.known.fields_and_parts[name], 0)
