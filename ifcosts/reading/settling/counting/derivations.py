"""Inputs that follow from their parts: durations from dates, shares from amounts, and so on."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from ifcosts.reading.meaning import parts
from ifcosts.reading.meaning.evidence import OF_WHICH
from ifcosts.reading.meaning.match import As, Match
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.converting.measures import Fit
from ifcosts.reading.settling.ledger import Aside, Change, Context, Ledger, doubt
from ifcosts.reading.values.labels import words
from ifcosts.reading.values.numbers import without_dust
from ifcosts.schema import Derivation, Entry, Field, Operand, Range, Use

_HOURS = Operand("Hours in a year", 8760.0, "h/year")
_DAYS = Operand("Days in a year", 365.25, "days")
_FINANCED = Range(0.2, 1.6)  # of the CAPEX: a grant may pay for some, and fees come on top
_UNLIKE = 0.2  # of the project's output
_ONE = Operand("One", 1.0)


def derived(
    match: Match,
    fit: Fit,
    value: float,
    formula: str,
    made_of: Sequence[Figure | Operand],
    context: Context,
) -> Figure:
    """A figure in place of the match's own."""
    symbols = context.units.symbols
    figures = [each for each in made_of if isinstance(each, Figure)]
    operands = [each.operand(symbols) if isinstance(each, Figure) else each for each in made_of]
    shown = [e.entry.as_typed if isinstance(e, Figure) else f"{e.value:,g}" for e in made_of]
    field = fit.field
    is_line = field.lines and match.name and match.kind not in (As.OWN, As.TOTAL)
    entry = Entry(
        field,
        match.name if is_line else field.label,
        without_dust(value),
        fit.unit,
        figures[0].entry.cell,
        as_typed=formula.replace("*", " × ")
        .replace("/", " ÷ ")
        .replace("+", " + ")
        .replace("-", " − ")
        .format(*shown),
        precision=max(e.entry.precision / abs(e.size) if e.fit and e.size else 0 for e in figures)
        * abs(value),
        justification=figures[0].entry.justification,
        derivation=Derivation(formula, tuple(operands)),
        by_user=match.by_user,
    )
    stated = figures[0].fit.stated if figures[0].fit else None
    tokens = tuple(token for each in figures for token in each.tokens)
    return Figure(match, entry, tokens, replace(fit, stated=stated if field.lines else None))


def added(start: int, stop: int) -> str:
    """The part of a formula that adds up these operands."""
    return "+".join(f"{{{number}}}" for number in range(start, stop))


def used_for(match: Match, field: Field) -> Aside:
    return Aside(replace(match, fields=(field,)), Use.INPUT, f"“{field.label}” is made from it")


def _in_place_of(
    name: str, value: float, formula: str, made_of: Sequence[Figure | Operand], context: Context
) -> Figure:
    """The input that its first operand is a part of."""
    field, part = context.known.form.fields[name], made_of[0]
    assert isinstance(part, Figure)
    match = replace(part.match, fields=(field,))
    return derived(match, Fit(field, field.unit), value, formula, made_of, context)


def output_from_hours(ledger: Ledger, context: Context) -> Iterator[Change]:
    hours, share = ledger.single(parts.HOURS.name), ledger.single(parts.UTILISATION.name)
    capacity = ledger.single("capacity")
    if {"annual_output", "capacity_factor"} & ledger.by_field.keys() or not capacity:
        return
    if hours and "capacity_factor" in context.known.form.fields:
        factor = hours.size / 8760
        yield _in_place_of("capacity_factor", factor, "{0}/{1}", (hours, _HOURS), context)
    elif share and "{output}" in capacity.entry.unit.symbol:
        output = share.size * capacity.size
        yield (
            figure := _in_place_of("annual_output", output, "{0}*{1}", (share, capacity), context)
        )
        words = f"times “{capacity.match.title}” is taken as the expected annual production."
        yield doubt("derived-input", figure, words, context.leaving_out(share.match))


_DURATIONS = (  # each with the dates that it may start from, and the one that it ends on
    ("lifetime", ("operation_start",), "operation_end"),
    ("construction_years", ("financial_close", "construction_start"), "operation_start"),
    (
        "reference_construction_years",
        ("reference_financial_close", "reference_construction_start", "financial_close"),
        "reference_operation_start",
    ),
)


def durations_from_dates(ledger: Ledger, context: Context) -> Iterator[Change]:
    for name, starts, end in _DURATIONS:
        earlier, later = next(filter(None, map(ledger.single, starts)), None), ledger.single(end)
        if not (earlier and later):
            continue
        if name != "lifetime":  # operation starts on the later of "Handover" and "First output"
            later = max(ledger.by_field[end], key=lambda each: str(each.entry.value))
        first, last = earlier.entry.value, later.entry.value
        assert isinstance(first, date) and isinstance(last, date)
        days = (last - first).days
        years = round(days / 365.25 * 12) / 12
        is_vague = bool(earlier.assumption or later.assumption)
        if name == "lifetime":  # "First year 2027" to "Last year 2046"
            years = round(years) + (is_vague and "year" in words(later.match.line.label))
        if (given := ledger.number(name)) is not None:
            is_agreed = abs(given - years) <= (1 if is_vague else 0.5)
            why = f"it makes {years:g} years of the {given:g} that are given"
            yield Aside(later.match, Use.COPY) if is_agreed else Aside(later.match, Use.ASKED, why)
            continue
        rounding = Operand("Days that round it off", without_dust(years * 365.25 - days), "days")
        made_of = (later, earlier, rounding, _DAYS)
        yield (figure := _in_place_of(name, years, "({0}-{1}+{2})/{3}", made_of, context))
        if earlier.field in context.known.parts:
            yield used_for(earlier.match, figure.field)
        has_rival_date = len({each.entry.value for each in ledger.by_field[end]}) > 1
        if is_vague or has_rival_date or abs(days / 365.25 - years) > 0.1:
            what = figure.field.label.lower()
            said = f"less “{earlier.match.title}” is taken as a {what} of {years:g} years."
            yield doubt("derived-input", figure, said, field=name)


def shares_from_amounts(ledger: Ledger, context: Context) -> Iterator[Change]:
    for plant in ("", parts.RIVAL):
        yield from _shares(plant, ledger, context)


def _shares(plant: str, ledger: Ledger, context: Context) -> Iterator[Change]:
    equity, debt = (ledger.by_field.get(plant + e.name, []) for e in (parts.EQUITY, parts.DEBT))
    figures, ratio = [*equity, *debt], ledger.single(plant + parts.DEBT_TO_EQUITY.name)
    if equity and debt and (whole := math.fsum(each.size for each in figures)) > 0:
        owned = math.fsum(each.size for each in equity) / whole
        formula = f"({added(0, len(equity))})/({added(0, len(figures))})"
        share = _in_place_of(f"{plant}equity_share", owned, formula, figures, context)
    elif ratio and ratio.size >= 0:
        figures, owned = [ratio], 1 / (1 + ratio.size)
        share = _in_place_of(
            f"{plant}debt_share", 1 - owned, "{0}/({1}+{0})", (ratio, _ONE), context
        )
    else:
        return
    stated, borrowed = (ledger.number(f"{plant}{side}_share") for side in ("equity", "debt"))
    if stated is None and borrowed is None:
        yield share
        yield from (used_for(each.match, share.field) for each in figures[1:])
        capex = math.fsum(each.size for each in ledger.by_field.get(f"{plant}capex", ()))
        if figures[0] is not ratio and capex and whole / capex not in _FINANCED:
            said = f"and the debt give the shares, but come to {whole / capex:.2g} times the CAPEX."
            yield doubt("derived-input", share, said, field=share.field.name)
        if figures[0] is ratio and owned > 0.5 and ":" not in ratio.tokens[0].text:
            said = f"is read as debt over equity, so that {1 - owned:.0%} of the financing is debt."
            yield doubt("derived-input", share, said, field=share.field.name)
    elif abs(owned - (1 - (borrowed or 0) if stated is None else stated)) < 0.01:
        yield from (Aside(each.match, Use.COPY, "it agrees with the shares") for each in figures)


def nominal_wacc(ledger: Ledger, context: Context) -> Iterator[Change]:
    real, indexation = ledger.single(parts.REAL_WACC.name), ledger.single("indexation")
    if not (real and indexation) or {"wacc", "cost_of_equity"} & ledger.by_field.keys():
        return
    wacc = (1 + real.size) * (1 + indexation.size) - 1
    formula = "({2}+{0})*({2}+{1})-{2}"
    yield (figure := _in_place_of("wacc", wacc, formula, (real, indexation, _ONE), context))
    said = (
        f"is real, and the costs are indexed. With “{indexation.match.title}” as the inflation, "
        f"it is taken as a nominal WACC of {wacc:.2%}."
    )
    yield doubt("derived-input", figure, said, field="wacc")


def spare_parts(ledger: Ledger, context: Context) -> Iterator[Change]:
    """What no input was made from."""
    has_output = not {"annual_output", "capacity_factor"}.isdisjoint(ledger.by_field)
    for each in (figure for figure in ledger.figures if figure.field in context.known.parts):
        if isinstance(each.entry.value, date) or each.field is parts.EXCHANGE_RATE:
            yield Aside(each.match, Use.UNRELATED)
        elif "{output}" in each.entry.unit.symbol:
            yield _output_of_rival(each, ledger)
        elif has_output and each.field in (parts.HOURS, parts.UTILISATION):
            yield Aside(each.match, Use.DERIVED, "the output is given")
        elif each.match.line.numbers and context.formulas.of(each.match.line).sources:
            yield Aside(each.match, Use.DERIVED)
        else:
            yield Aside(replace(each.match, kind=As.NOTHING, fields=()), Use.ASKED)


def _output_of_rival(theirs: Figure, ledger: Ledger) -> Aside:
    ours = ledger.single(theirs.field.name.removeprefix(parts.RIVAL))
    is_comparable = ours and ours.entry.unit == theirs.entry.unit and not ours.entry.is_row
    if ours and is_comparable and abs(theirs.size - ours.size) > _UNLIKE * ours.size:
        why = f"Annex B compares plants of the same output, and {ours.entry.cell} differs"
        return Aside(theirs.match, Use.ASKED, why)
    return Aside(theirs.match, Use.UNRELATED, "the reference plant's figures are sums a year")


def less_contingencies(ledger: Ledger, context: Context) -> Iterator[Change]:
    """The rule set decides whether they count, so "of which contingency" comes out of its line."""
    whole = None
    for each in ledger.amounts:
        if each.field.name.endswith("capex"):
            whole = each
        elif each.field.name.endswith("contingencies") and OF_WHICH.match(each.match.line.label):
            if not (whole and whole.fit and whole.size > each.size > 0):
                yield Aside(each.match, Use.ASKED, "it is part of another amount")
                continue
            rest = whole.size - each.size
            yield (
                whole := derived(whole.match, whole.fit, rest, "{0}-{1}", (whole, each), context)
            )
            said = f"is taken to include “{each.match.title}”, which is counted apart."
            yield doubt("derived-input", whole, said, context.leaving_out(each.match))
        else:
            whole = None
