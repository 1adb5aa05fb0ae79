"""The applicant's own calculation, known by what it rests on, whatever its lines are called."""

from collections.abc import Iterator
from itertools import islice

from ifcosts.reading.meaning.match import is_in_money
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.ledger import Aside, Change, Context, Ledger, State
from ifcosts.schema import Use

_RATES = frozenset(("wacc", "cost_of_equity", "reference_wacc"))
_FLOWS = frozenset(("variable_opex", "fixed_opex", "income", "charging_price", "carbon_price"))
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
        names = {e.field.name for e in ledger.figures if not workings.isdisjoint(e.tokens)}
        if not names.isdisjoint(_RATES):
            reason = "it is calculated from the cost of capital"
            yield Aside(each.match, Use.RESULT, reason, is_told=context.on_template(each.match))
        elif len(names & _FLOWS) > 1 and not isinstance(each, Figure):
            yield Aside(each.match, Use.DERIVED, "it is calculated from costs that are counted")
