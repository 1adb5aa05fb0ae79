"""Costs of either sign, turned so that a cost or a payment is positive."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from ifcosts.methods.summary_sheet import lines
from ifcosts.reading.answers import Answers
from ifcosts.reading.meaning.statements import INCOMES
from ifcosts.reading.settling.statements.answered import is_among
from ifcosts.reading.settling.statements.choice import Choice
from ifcosts.reading.settling.statements.row import TURNED, Row, Yearly, sums_of

_NEVER_NEGATIVE = (
    *(lines.OPEX, lines.CAPEX, lines.PERIODIC_COSTS, lines.DEPRECIATION, lines.INTEREST, lines.TAX),
    *(lines.DEBT_REPAID, lines.DIVIDENDS, lines.USES, lines.EQUITY),
    *(lines.LIABILITIES, lines.LIABILITIES_AND_EQUITY),
)
_CLOSE = 0.01


def signed(choice: Choice, answers: Answers) -> Choice:
    rows: list[Row] = []
    for line in lines.LINES:
        own = choice.of(line)
        sides = {
            each.is_sure: sum(r.total for r in own if r.is_sure == each.is_sure) for each in own
        }
        rows += (r.turned() if sides[r.is_sure] < 0 and line in _NEVER_NEGATIVE else r for r in own)
    for line, fittest in ((lines.TAX, _tax), (lines.WORKING_CAPITAL, _working_capital)):
        if choice.of(line):
            rows = [*(r for r in rows if r.field is not line), *fittest(choice.with_rows(rows))]
    return choice.with_rows(r.turned() if is_among(r.line, answers.negate) else r for r in rows)


def _ebitda(used: Choice) -> Yearly:
    if used.of(lines.EBITDA):
        return used.sums(lines.EBITDA)
    return used.sums(*INCOMES) - used.sums(lines.OPEX)


def _fittest(readings: Sequence[Sequence[Row]], gaps: Sequence[Yearly]) -> Sequence[Row]:
    """The first of those that in most years are what one of the gaps calls for."""

    wanted = np.array(np.broadcast_arrays(*gaps))

    def matches(rows: Sequence[Row]) -> int:
        added = sums_of(rows)
        close = _CLOSE * np.abs(added)
        return int((np.abs(added - wanted) < close).sum(axis=1).max())

    return max(readings, key=matches)


def _tax(used: Choice) -> Sequence[Row]:
    """A project that makes losses may show a credit in most years, so the sum does not tell."""
    ebitda, rows = _ebitda(used), used.of(lines.TAX)
    below = used.sums(lines.DEPRECIATION, lines.INTEREST, lines.NET_INCOME)
    outlay = used.sums(lines.CAPEX, lines.FREE_CASH_FLOW)
    gaps = ebitda + used.sums(lines.OTHER_INCOME) - below, ebitda - outlay
    return _fittest([rows, [row.turned() for row in rows]], gaps)


def _working_capital(used: Choice) -> Sequence[Row]:
    """It may be an increase, a cash flow or a balance. The free cash flow tells which."""
    rows = used.of(lines.WORKING_CAPITAL)
    readings = [rows, [row.turned() for row in rows]]
    outflows = used.of(lines.CAPEX) or used.of(lines.OPEX)
    if any(TURNED in row.steps for row in outflows):
        readings.reverse()
    before = _ebitda(used) - used.sums(lines.CAPEX, lines.PERIODIC_COSTS)
    tax, grant = used.sums(lines.TAX), used.sums(lines.GRANT)
    flows = (used.sums(flow) for flow in (lines.FREE_CASH_FLOW, lines.PRE_TAX_CASH_FLOW))
    gaps = [
        before - flow + more for flow, more in product(flows, (0 * tax, grant, -tax, grant - tax))
    ]
    return _fittest([*readings, list(map(_as_changes, rows))], gaps)


def _as_changes(row: Row) -> Row:
    changes = np.diff([each.value for each in row.amounts], prepend=0)
    amounts = (a._replace(value=float(c)) for a, c in zip(row.amounts, changes, strict=True))
    return replace(row.having(amounts), steps=("change in the balance",))
