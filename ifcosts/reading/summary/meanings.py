"""What each row is, from its label, its unit, its heading and the statement that it stands in."""

from collections.abc import Sequence

import numpy as np

from ifcosts.methods.summary_sheet import lines
from ifcosts.reading.answers import Answers
from ifcosts.reading.summary.amounts import Counts, Series
from ifcosts.reading.summary.headers import says_total
from ifcosts.reading.summary.vocabulary import (
    is_bare,
    meaning_of,
    speaks_of_cost,
    speaks_of_income,
    speaks_of_output,
)
from ifcosts.schema import Field

# The lines that are made of parts, each with the other lines that its total may take in.
INCLUDES: dict[str, tuple[Field, ...]] = {
    field.name: included
    for field, included in (
        (lines.VOLUME, ()),
        (lines.REVENUES, (lines.BENEFITS, lines.GRANT, lines.OTHER_SUPPORT, lines.OTHER_INCOME)),
        (lines.BENEFITS, ()),
        (lines.OPEX, (lines.PERIODIC_COSTS, lines.DEPRECIATION)),
        (lines.DEPRECIATION, ()),
        (lines.INTEREST, ()),
        (lines.TAX, ()),
        (lines.CAPEX, (lines.PERIODIC_COSTS,)),
        (lines.WORKING_CAPITAL, ()),
        (lines.GRANT, (lines.OTHER_SUPPORT,)),
        (lines.EQUITY, ()),
        (lines.DEBT_DRAWN, ()),
        (lines.DEBT_REPAID, ()),
        (lines.ASSETS, (lines.CASH,)),
        (lines.LIABILITIES, (lines.BOOK_EQUITY,)),
        (lines.BOOK_EQUITY, ()),
        (lines.LIABILITIES_AND_EQUITY, (lines.LIABILITIES, lines.BOOK_EQUITY)),
    )
}
_ALSO_BALANCES = (lines.GRANT, lines.WORKING_CAPITAL, lines.TAX, lines.DEPRECIATION, lines.CAPEX)
_COSTS = (lines.OPEX, lines.CAPEX)
_INCOME = (lines.REVENUES, lines.BENEFITS)
_FINANCING = (lines.GRANT, lines.DEBT_DRAWN, lines.DEBT_REPAID, lines.DIVIDENDS)


def assign_fields(rows: Sequence[Series], label_map: Answers) -> None:
    """Give each row of one table the line that it is, or is a part of, if any."""
    closed_heading = None
    for at, series in enumerate(rows):
        row = series.row
        series.field, series.is_whole = row.meaning.field, row.meaning.is_whole
        group = meaning_of(row.heading, label_map.labels).field
        if row.heading == closed_heading or not group or group.name not in INCLUDES:
            group = None
        _by_heading(series, group)
        _by_unit(series)
        _by_statement(series, rows[max(at - 1, 0) : at + 2])
        ends_group = series.is_whole and (series.field is not group or says_total(row.label))
        if group and ends_group and series.field not in INCLUDES[group.name]:
            closed_heading = row.heading


def _by_heading(series: Series, group: Field | None) -> None:
    row = series.row
    if not group or series.is_whole or row.meaning.is_derived or not row.label:
        return
    if is_bare(row.label, "Total", "Subtotal", "Sum"):
        series.field, series.is_whole = group, is_bare(row.label, "Total", "Sum")
    elif series.field not in INCLUDES[group.name] and _may_stand_under(series, group):
        series.field = group


def _may_stand_under(series: Series, group: Field) -> bool:
    """A line left empty looks like a heading, so a label that plainly says otherwise holds."""
    if group in lines.BALANCES:
        return False
    if series.field is None or group is lines.VOLUME:
        return True
    label = series.row.label
    if group in _COSTS:
        return series.field not in _FINANCING and not speaks_of_income(label)
    if group is lines.BENEFITS:
        return series.field is lines.REVENUES
    if group is lines.REVENUES:
        return series.field in (lines.OPEX, lines.VOLUME) and not speaks_of_cost(label)
    # "Plant and maintenance" may be depreciated, but "Fixed costs" are no tax.
    return series.field not in (*_FINANCING, lines.EQUITY, *_INCOME) and not speaks_of_cost(label)


def _by_unit(series: Series) -> None:
    if series.field is lines.VOLUME and series.counts is Counts.MONEY and series.is_unit_inherited:
        # A title's "EURk" does not speak for the volume.
        series.sums, series.step = series.sums / series.factor, series.step / series.factor
        series.stated_total = series.stated_total and series.stated_total / series.factor
        series.counts, series.unit, series.factor = Counts.UNSTATED, "", 1.0
    if series.is_whole or series.row.meaning.is_derived:
        return
    if series.counts is Counts.OUTPUT:
        is_listed = series.field is lines.VOLUME and series.row.meaning.field is None
        series.field = lines.VOLUME if speaks_of_output(series.row.label) or is_listed else None
    elif series.field is lines.VOLUME and series.counts is not Counts.UNSTATED:
        series.field = None


def _by_statement(series: Series, neighbours: Sequence[Series]) -> None:
    """ "Equity" and "Debt" are money raised in one statement, and balances in another."""
    row = series.row
    is_lasting = int(np.count_nonzero(series.sums)) > len(series.sums) / 2
    is_balance = row.statement == "balance"
    if is_bare(row.label, "Equity", "Share capital"):
        if not (
            is_balance or _is_balance_among(neighbours, is_lasting and row.statement != "cash")
        ):
            series.field, series.is_whole = lines.EQUITY, True
        elif is_bare(row.label, "Equity"):
            series.field, series.is_whole = lines.BOOK_EQUITY, True
    elif is_bare(row.label, "Debt", "Senior debt", "Bank debt", "Loans"):
        if not is_balance and not is_lasting and series.sums.min() >= 0:
            series.field, series.is_whole = lines.DEBT_DRAWN, False
    elif series.field is lines.GRANT and row.statement == "profit" and is_lasting:
        series.field = lines.OTHER_INCOME
    elif is_balance and series.field not in lines.BALANCES:
        is_named_balance = series.field in _ALSO_BALANCES and is_lasting
        if not series.is_whole or (is_named_balance and "Change" not in row.label.title()):
            series.field, series.is_whole = None, False


def _is_balance_among(neighbours: Sequence[Series], by_its_shape: bool) -> bool:
    fields = [each.row.meaning.field for each in neighbours]
    balances = sum(field in lines.BALANCES for field in fields)
    flows = sum(field in _FINANCING for field in fields)
    return by_its_shape if balances == flows else balances > flows
