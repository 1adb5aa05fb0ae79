"""Lines that are calculated from other lines of their kind: both may count, or only one."""

import math
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace

from ifcosts.reading.formulas import Formula, Made, Source
from ifcosts.reading.layout import Token
from ifcosts.reading.meaning.match import As, is_money
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.counting.repeats import in_a_year
from ifcosts.reading.settling.counting.sums import adds_up, are_alike
from ifcosts.reading.settling.ledger import Aside, Change, Context, Ledger, doubt
from ifcosts.schema import Use

_SURCHARGE = 0.5  # up to this share of its base, a line comes on top of it


def terms_of(
    formula: Formula, owners: Container[Token], context: Context, depth: int = 3
) -> Iterator[Source]:
    """With the terms of each sub-total, which stand for it if it is no input itself."""
    for source in formula.sources:
        inner, is_input = context.formulas.at(source.token), source.token in owners
        is_sum = depth and inner.made is Made.TOTAL
        if is_input or (source.token.number and not is_sum):
            yield source
        for term in terms_of(inner, owners, context, depth - 1) if is_sum else ():
            if term.token in owners or not is_input:
                yield replace(term, sign=term.sign * source.sign)


def are_kin(first: Figure, second: Figure, context: Context) -> bool:
    is_pulled = second.field.name.endswith("contingencies") or bool(
        second.field.lines and second.field.lines.keywords
    )
    return is_pulled or context.known.are_alike(first.field, second.field)


def as_total(figure: Figure, context: Context) -> Figure:
    fields = (figure.field,)
    claim = context.known.total_for(fields)
    return replace(figure, match=replace(figure.match, kind=As.TOTAL, fields=fields, claim=claim))


def _calculated(
    ledger: Ledger, context: Context
) -> Iterator[tuple[Figure, Made, list[tuple[Source, Figure | None]], list[Figure]]]:
    """Each with how it is made, all its terms, and those that are lines of its kind."""
    owners = {token: each for each in ledger.figures for token in each.match.line.numbers}
    for each in (line for line in ledger.amounts if line.field.lines and line.kind is not As.TOTAL):
        formula = context.formulas.of(each.match.line)
        terms = [(term, owners.get(term.token)) for term in terms_of(formula, owners, context)]
        lines = (line for _, line in terms if line and line.fit and line.field.lines)
        if terms:
            kin = [line for line in dict.fromkeys(lines) if are_kin(each, line, context)]
            yield each, formula.made, terms, kin


def by_formulas(ledger: Ledger, context: Context) -> Iterator[Change]:
    for each, made, terms, kin in _calculated(ledger, context):
        signs = {term.sign for term, _ in terms}
        is_of_kin = all(line in kin for _, line in terms)
        bases = [line for line in kin if line.kind is not As.TOTAL and are_alike(each, line)]
        are_added = (
            _are_added(each, bases[0], context) if bases and made is not Made.TOTAL else None
        )
        # "Train 2" may cost what "Train 1" does.
        is_twin = made is Made.LINK and bases and _are_listed_together(each, bases[0])
        if are_added or (is_twin and are_added is None):
            continue
        is_sum = made is Made.TOTAL or (made is Made.LINK and each.kind is not As.OWN)
        # A total may also multiply its lines out: so much for each kW, times the capacity.
        are_several = len(bases) > 1 or any(base.entry.derivation for base in bases)
        is_their_sum = are_several and adds_up(each, bases)
        if is_their_sum or (is_sum and is_of_kin and len(signs) == 1):
            is_whole = each.kind is As.OWN and all(line.field == each.field for line in kin)
            yield as_total(each, context) if is_whole else Aside(each.match, Use.TOTAL)
        elif (
            each.kind is not As.OWN
            and min(signs) < 0
            and all(line and line.fit and are_alike(each, line) for _, line in terms)
        ):
            yield Aside(each.match, Use.DERIVED)  # a difference
        elif _adds_only_money(made, terms) or _is_multiple(each, bases, [t for t, _ in terms]):
            yield from (
                Aside(b.match, Use.DERIVED, f"it is in “{each.match.title}”") for b in bases
            )
        elif each.kind is As.SUB_TOTAL:
            continue
        elif bases and abs(each.size) >= 0.9 * max(abs(base.size) for base in bases):
            why = f"“{each.match.title}” is calculated from it, and counts in its place"
            yield from (Aside(base.match, Use.ASKED, why) for base in bases)


def _adds_only_money(made: Made, terms: Sequence[tuple[Source, Figure | None]]) -> bool:
    """A range that starts a row too high takes in a size or a duration."""
    return made is not Made.DERIVED and all(is_money(line.field) for _, line in terms if line)


def _is_multiple(line: Figure, bases: Sequence[Figure], terms: Sequence[Source]) -> bool:
    """A cost for each head or each unit is a working of the line that multiplies it out."""
    counts = (term.token.number for term in terms if term.token.number > 1)
    return any(math.isclose(line.size, count * base.size) for count in counts for base in bases)


def _are_listed_together(line: Figure, other: Figure) -> bool:
    heading = line.match.heading
    is_one_list = heading is not None and heading is other.match.heading
    return is_one_list and line.kind is not As.SUB_TOTAL and line.match.name != other.match.name


def _are_added(line: Figure, base: Figure, context: Context) -> bool | None:
    """Whether the file's own totals add both. None if none of them takes in the line."""
    ours, theirs = (set(each.match.line.numbers) for each in (line, base))
    formulas = (context.formulas.of(match.line) for match in context.matches)
    totals = (
        {term.token for term in terms_of(formula, ours | theirs, context)}
        for formula in formulas
        if formula.made is Made.TOTAL
    )
    with_line = [added for added in totals if added & ours]
    return any(added & theirs for added in with_line) if with_line else None


def on_top_of_their_bases(ledger: Ledger, context: Context) -> Iterator[Change]:
    """What is left of such lines counts, with a question unless it is plainly a surcharge."""
    for each, _, _, kin in _calculated(ledger, context):
        bases = [line for line in kin if line is not each and line.kind is not As.TOTAL]
        size, *sizes = (abs(in_a_year(line, ledger) or line.size) for line in (each, *bases))
        is_large = bases and size > _SURCHARGE * sum(sizes)
        if is_large and not (each.entry.is_row or _are_added(each, bases[0], context)):
            words = f"is calculated from “{bases[0].match.title}”, and both are counted."
            ways = (
                context.leaving_out(line.match, label=f"Leave “{line.match.title}” out")
                for line in (each, bases[0])
            )
            yield doubt("repeated-line", each, words, *ways)
