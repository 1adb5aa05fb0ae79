"""What each row is, by its label, its heading, its unit and the statement that it stands in."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ifcosts.methods.summary_sheet import lines
from ifcosts.reading.answers import Answers
from ifcosts.reading.layout import Line
from ifcosts.reading.meaning import statements as says
from ifcosts.reading.meaning.statements import INCLUDES, Meaning
from ifcosts.reading.settling.statements.answered import field_given, meaning_given
from ifcosts.reading.settling.statements.row import Counts, Row
from ifcosts.schema import Field

_ALSO_BALANCES = (lines.GRANT, lines.WORKING_CAPITAL, lines.TAX, lines.DEPRECIATION, lines.CAPEX)
_FINANCING = (lines.GRANT, lines.DEBT_DRAWN, lines.DEBT_REPAID, lines.DIVIDENDS)


def named(rows: Sequence[Row], answers: Answers) -> Iterator[Row]:
    """The rows of one table, each with the line that it is, or is a part of, if any."""
    closed = None
    for at, row in enumerate(rows):
        heading = row.heading or row.table.page.name
        above = Line(heading, row.cell)
        group = field_given(above, answers.headings) or meaning_given(above, answers).field
        if heading == closed or not group or group.name not in INCLUDES:
            group = None
        is_added = bool(field_given(row.line, answers.lines))
        meaning = row.meaning
        if not (is_added or field_given(row.line, answers.labels)):
            meaning = _by_unit(row, _by_heading(row, group))
            meaning = _by_statement(row, meaning, rows[max(at - 1, 0) : at + 2])
        if meaning is row.meaning and not is_added:
            yield row
        else:
            yield replace(row, field=meaning.field, is_whole=meaning.is_whole, is_sure=is_added)
        ends_group = meaning.is_whole and (meaning.field is not group or says.TOTAL(row.label))
        if group and ends_group and meaning.field not in INCLUDES[group.name]:
            closed = heading


def _by_heading(row: Row, group: Field | None) -> Meaning:
    meaning = row.meaning
    if not group or meaning.is_whole or meaning.is_derived or not row.label:
        return meaning
    if says.is_bare(row.label, "Total", "Subtotal", "Sum"):
        return Meaning(group, says.is_bare(row.label, "Total", "Sum"))
    is_inside = meaning.field not in INCLUDES[group.name] and _may_stand_under(row, group)
    return Meaning(group) if is_inside else meaning


def _may_stand_under(row: Row, group: Field) -> bool:
    """A line left empty looks like a heading, so a label that plainly says otherwise holds."""
    field, is_cost = row.meaning.field, says.COST(row.label)
    if group in lines.BALANCES:
        return False
    if field is None or group is lines.VOLUME:
        return True
    if group in (lines.OPEX, lines.CAPEX):
        is_income = says.INCOME(row.label) and not is_cost
        return field not in (*_FINANCING, lines.INTEREST, lines.TAX) and not is_income
    if group is lines.BENEFITS:
        return field is lines.REVENUES
    if group is lines.REVENUES:
        return field in (lines.OPEX, lines.VOLUME) and not is_cost
    # "Plant and maintenance" may be depreciated, but "Fixed costs" are no tax.
    return field not in (*_FINANCING, lines.EQUITY, *says.INCOMES) and not is_cost


def _by_unit(row: Row, meaning: Meaning) -> Meaning:
    if meaning.is_whole or meaning.is_derived:
        return meaning
    if row.counts is Counts.OUTPUT:
        is_listed = meaning.field is lines.VOLUME and row.meaning.field is None
        return Meaning(lines.VOLUME if is_listed or says.OUTPUT(row.label) else None)
    is_misfit = meaning.field is lines.VOLUME and row.counts is not Counts.UNSTATED
    return Meaning() if is_misfit else meaning


def _by_statement(row: Row, meaning: Meaning, neighbours: Sequence[Row]) -> Meaning:
    """ "Equity" and "Debt" are money raised in one statement, and balances in another."""
    is_lasting = row.filled_years > len(row.table.years) / 2
    is_balance = row.statement == "balance"
    if says.is_bare(row.label, "Equity", "Share capital"):
        fields = [each.meaning.field for each in neighbours]
        lead = sum(f in lines.BALANCES for f in fields) - sum(f in _FINANCING for f in fields)
        if not (is_balance or lead > 0 or (not lead and is_lasting and row.statement != "cash")):
            return Meaning(lines.EQUITY, is_whole=True)
        return Meaning(lines.BOOK_EQUITY, True) if says.is_bare(row.label, "Equity") else Meaning()
    if says.is_bare(row.label, "Debt", "Senior debt", "Bank debt", "Loans", "Borrowings"):
        is_raised = not is_balance and not is_lasting and row.sums.min() >= 0
        return Meaning(lines.DEBT_DRAWN if is_raised else None)
    if meaning.field is lines.GRANT and row.statement == "profit" and is_lasting:
        return replace(meaning, field=lines.OTHER_INCOME)
    if is_balance and meaning.field not in lines.BALANCES:
        is_held = meaning.field in _ALSO_BALANCES and is_lasting and not says.CHANGE(row.label)
        return Meaning() if is_held or not meaning.is_whole else meaning
    return meaning
