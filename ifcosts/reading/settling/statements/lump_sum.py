"""CAPEX that a model gives as one sum, under no year."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ifcosts.methods.annex_b.fields import costs
from ifcosts.methods.summary_sheet import lines
from ifcosts.reading.layout import Kind, Page
from ifcosts.reading.layout.timelines import YEAR, Span
from ifcosts.reading.meaning.statements import Meaning, is_bare, meaning_of
from ifcosts.reading.settling.statements.choice import Choice
from ifcosts.reading.settling.statements.finding import lines_named
from ifcosts.reading.settling.statements.row import Row, within
from ifcosts.reading.settling.statements.tables import Table, undated


def _names_capex(label: str) -> bool:
    is_whole = meaning_of(label) == Meaning(lines.CAPEX, is_whole=True)
    return is_whole or is_bare(label, costs.CAPEX.label)


def lump_sums(pages: Sequence[Page]) -> Iterator[Table]:
    for page, line in lines_named(pages, _names_capex):
        if not line.timeline:
            # Beside the sum there may be a share, or a cost per watt.
            cells = (token for token in line.row.values() if token.kind is Kind.NUMBER)
            largest = max(cells, key=lambda token: abs(token.number))
            yield undated(page, replace(line, values={0: largest}))


def with_capex(choice: Choice, sums: Sequence[Row]) -> Choice:
    """A sum is taken to be spent in the year before the first revenue, or else cost."""
    # The one beside the statements is the one that they use.
    amounts = (row for row in sums if row.is_money and row.has_amount)
    ranked = sorted(amounts, key=lambda row: (row.table.page is not choice.page, -abs(row.total)))
    likeliest = [] if choice.of(lines.CAPEX) else ranked[:1]
    rows = [*choice.rows, *(replace(row, field=lines.CAPEX, is_whole=True) for row in likeliest)]
    for at, row in enumerate(rows):
        if row.field is lines.CAPEX and row.is_lump_sum:
            for first in (within(choice.of(lines.REVENUES)) or within(choice.of(lines.OPEX)))[:1]:
                span = Span(first.span.start - YEAR, first.span.start)
                rows[at] = row.having([row.amounts[0]._replace(span=span)])
    return choice.with_rows(rows)
