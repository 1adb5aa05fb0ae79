"""The applicant's own calculation, known by what it rests on, whatever its lines are called."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from ifcosts.reading.meaning.match import As, Match, is_in_money
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.counting.repeats import in_a_year
from ifcosts.reading.settling.ledger import Aside, Change, Context, Ledger, State
from ifcosts.reading.values.labels import words
from ifcosts.schema import Range, Use

_RATES = frozenset(("wacc", "cost_of_equity", "reference_wacc"))
_FLOWS = frozenset(
    (
        "variable_opex",
        "fixed_opex",
        "income",
        "charging_price",
        "carbon_price",
        "reference_opex",
        "reference_income",
    )
)
_INDEXED = Range(0.95, 3)  # times the amount of a full year
_MOST_TRACED = 40


def own_calculation(ledger: Ledger, context: Context) -> Iterator[Change]:
    """No cost follows from the discount rate, and no unknown one from several kinds of flow."""
    states: list[State] = [e for e in ledger.amounts if e.field.lines and not e.match.by_user]
    states += (each for each in ledger.unread if not each.match.fields)
    calculated = (
        each
        for each in states
        if any(token.content.formula for token in each.match.line.numbers[-1:])
        if isinstance(each, Figure) or is_in_money(each.match.line, each.match.default_units)
    )
    for each in islice(calculated, _MOST_TRACED):
        workings = context.formulas.workings(each.match.line.numbers[-1:])
        sources = [e for e in ledger.figures if not workings.isdisjoint(e.tokens)]
        names = {source.field.name for source in sources}
        if not names.isdisjoint(_RATES):
            reason = "it is calculated from the cost of capital"
            yield Aside(each.match, Use.RESULT, reason, is_told=context.on_template(each.match))
        elif len(names & _FLOWS) > 1 and (
            not isinstance(each, Figure) or _is_sum_by_year(each, sources, ledger)
        ):
            yield Aside(each.match, Use.DERIVED, "it is calculated from costs that are counted")
        elif each.match.line.timeline and (
            single := _projected(each.match, sources, ledger, context)
        ):
            yield Aside(each.match, Use.DERIVED, f"it is a projection of {single.entry.cell}")


def _is_sum_by_year(row: Figure, sources: Sequence[Figure], ledger: Ledger) -> bool:
    """As "Running costs" is. A named line, or a small one, may come on top."""
    if not row.entry.is_row or not (row.kind is As.OWN or "and" in words(row.match.line.label)):
        return False
    flows = [each for each in sources if each.field.name in _FLOWS]
    return _times(row.entry.numbers, flows, ledger) >= _INDEXED.low


def _times(amounts: Sequence[float], flows: Sequence[Figure], ledger: Ledger) -> float:
    """A row's largest amount, over what these come to in a full year."""
    whole = sum(in_a_year(each, ledger) or 0 for each in flows)
    return max(map(abs, amounts), default=0) / abs(whole or 1)


def _projected(
    row: Match, sources: Sequence[Figure], ledger: Ledger, context: Context
) -> Figure | None:
    """The one yearly amount that a row indexes and ramps. A surcharge on it is much smaller."""
    flows = [each for each in sources if each.field.name in _FLOWS and in_a_year(each, ledger)]
    if len({each.field for each in flows}) != 1 or not context.known.are_alike(
        flows[0].field, *row.fields[:1]
    ):
        return None
    read = context.read(replace(row, kind=As.KNOWN, fields=(flows[0].field,), claim=None))
    amounts = read.entry.numbers if isinstance(read, Figure) else ()
    return flows[0] if _times(amounts, flows, ledger) in _INDEXED else None
