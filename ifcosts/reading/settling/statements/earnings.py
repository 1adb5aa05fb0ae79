"""The revenues and the costs that EBITDA is made of: by its formula, or else by what adds up."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, pairwise, product

import numpy as np

from ifcosts.methods.summary_sheet import lines
from ifcosts.reading.formulas import Formulas, Made
from ifcosts.reading.layout import Line
from ifcosts.reading.meaning import statements as says
from ifcosts.reading.settling.statements.row import Row, every_row, gap
from ifcosts.schema import Field

_COSTS = (lines.OPEX, lines.PERIODIC_COSTS)
_NEVER_REVENUE = (lines.GRANT, lines.OTHER_SUPPORT, lines.OTHER_INCOME, lines.INTEREST_INCOME)
_MOST_ROWS = 60  # above EBITDA
_MOST_RIVALS = 8

Way = list[tuple[Row, Field]]  # to read some rows


def proof_of(ebitda: Row, roots: Sequence[Row], formulas: Formulas) -> list[Row]:
    """Its terms, each as the line that it must be and with costs positive. None if none add up."""
    rows = {each.line: each for each in every_row(roots)}
    by_formula = [_as_signed(row, sign) for row, sign in _terms(ebitda, rows, formulas)]
    by_labels = ([as_line(*term) for term in way] for way in _ways(ebitda, roots))
    # In most years, so that a fault in one does not change how all are read.
    best, fewest = [], ebitda.filled_years // 4 + 1
    for terms in filter(_has_both_sides, chain([by_formula], by_labels)):
        if not (misses := _misses(terms, ebitda)):
            return terms
        if misses < fewest:
            best, fewest = terms, misses
    return best


def with_cost_of_sales(roots: Sequence[Row]) -> list[Row]:
    """In a profit and loss account, "Operating expenses" follow the cost of sales, and omit it."""
    costs = [row for row in roots if row.field is lines.OPEX and row.is_money and row.has_amount]
    for first, rest in pairwise(costs):
        is_level = first.line.depth == rest.line.depth and first.table is rest.table
        is_sum = says.TOTAL(rest.label) and not says.TOTAL(first.label)
        if says.COST_OF_SALES(first.label) and rest.is_whole and is_level and not is_sum:
            return [replace(r, is_sure=True) if r in (first, rest) else r for r in roots]
    return list(roots)


def _terms(
    total: Row, rows: Mapping[Line, Row], formulas: Formulas, depth: int = 4
) -> Iterator[tuple[Row, int]]:
    """Through results on the way, such as the gross profit."""
    formula = formulas.of(total.line)
    for source in formula.sources if depth and formula.made in (Made.TOTAL, Made.LINK) else ():
        if row := rows.get(source.line):
            is_step = row.meaning.is_derived or row.field is lines.EBITDA
            inner = list(_terms(row, rows, formulas, depth - 1)) if is_step else []
            yield from ((term, sign * source.sign) for term, sign in inner or [(row, 1)])


def _as_signed(row: Row, sign: int) -> Row:
    field, is_gain = row.field, sign * row.total > 0
    if field in (*says.INCOMES, *_NEVER_REVENUE, *_COSTS) and says.NAMES_ITS_SIDE(row.label):
        is_gain = field not in _COSTS
    if field not in ((*says.INCOMES, *_NEVER_REVENUE) if is_gain else _COSTS):
        field = lines.REVENUES if is_gain else lines.OPEX
    signed = row if (sign > 0) == is_gain else row.turned()
    return replace(signed, field=field, is_sure=True)


def as_line(row: Row, field: Field) -> Row:
    signed = row.turned() if field in (*_COSTS, lines.CAPEX) and row.total < 0 else row
    return replace(signed, field=field, is_sure=True)


def _ways(ebitda: Row, roots: Sequence[Row]) -> Iterator[Way]:
    """Beside "Operating costs", "Feedstock" may be a further cost, or a part of them."""
    amounts = [r for r in roots if r.is_money and r.has_amount and not r.meaning.is_derived]
    above = [r for r in roots[: roots.index(ebitda)] if r.table is ebitda.table]
    above = [row for row in above[-_MOST_ROWS:] if row in amounts]
    for start in (at for at, row in enumerate(above) if not at or row.field in says.INCOMES):
        run = above[start:]
        yield [
            (row, row.field) for row in run if row.field and row.field in (*says.INCOMES, *_COSTS)
        ]
        yield list(_like_their_neighbours(run))
        yield list(_like_their_neighbours(run, else_costs=True))
    revenues, costs = (
        [(row, line) for row in amounts if row.field is line and row.is_whole][:_MOST_RIVALS]
        for line in (lines.REVENUES, lines.OPEX)
    )
    benefits = [(row, lines.BENEFITS) for row in above if row.field is lines.BENEFITS]
    for revenue, cost, more in product(revenues, costs, (benefits, [])):
        yield [revenue, *more, cost]


def _like_their_neighbours(
    rows: Sequence[Row], *, else_costs: bool = False
) -> Iterator[tuple[Row, Field]]:
    """An unknown row is of a kind with the row above it, unless its sign shows it to be a cost."""
    line = lines.REVENUES
    for row in rows:
        if row.field and row.field in (*says.INCOMES, *_COSTS, *_NEVER_REVENUE):
            line = row.field
            yield row, line
        elif not row.is_whole:
            is_cost = (else_costs and row is not rows[0]) or row.total < 0 or line in _COSTS
            yield row, lines.OPEX if is_cost else lines.REVENUES


def _has_both_sides(terms: Sequence[Row]) -> bool:
    return {term.field in _COSTS for term in terms} == {True, False}


def _misses(terms: Sequence[Row], ebitda: Row) -> int:
    added = np.sum([-term.sums if term.field in _COSTS else term.sums for term in terms], axis=0)
    rounding = sum(row.rounding for row in (ebitda, *terms))
    is_opposed = added @ ebitda.sums < 0
    return len(added) if is_opposed else int(np.count_nonzero(gap(added, ebitda.sums, rounding)))
