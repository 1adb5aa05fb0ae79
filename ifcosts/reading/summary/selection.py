"""Which sheets, or which parts of a sheet, hold the summary."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice

from ifcosts.methods import all_methods
from ifcosts.methods.annex_b.fields import timing
from ifcosts.methods.summary_sheet import lines
from ifcosts.reading.answers import Answers
from ifcosts.reading.grid import Sheet
from ifcosts.reading.summary.rows import Table
from ifcosts.reading.summary.tables import tables_of
from ifcosts.reading.summary.vocabulary import meaning_of, statement_of
from ifcosts.reading.values.labels import LONGEST_LABEL, key
from ifcosts.reading.values.units import split_unit
from ifcosts.schema import Role, Yearly

_TITLE = re.compile(r"(?i)\W*(?:\w+\W+){0,4}?(?:(?:financial|model)\W+summary|summary sheet|fmss)")
_SUMMARY_NAME = re.compile(r"(?i)summary|fmss|\bfms\b")
_INPUT_NAME = re.compile(r"(?i)input|assumption|parameter|relevant.cost|year.by.year")
_TELLTALE = re.compile(r"(?i)ebitda|cash.?flow|fcf|net (?:income|profit)|total assets")
# No relevant-cost input is named like these.
_RESULTS = frozenset(
    field.name
    for field in (
        *(lines.EBITDA, lines.NET_INCOME, lines.PRE_TAX_CASH_FLOW, lines.FREE_CASH_FLOW),
        *(lines.ASSETS, lines.DEBT_DRAWN),
    )
)
_TITLE_ROWS = 6
_ENOUGH_LINES = 3  # to make a summary of a table that does not say it is one
_LARGEST_UNTITLED = 30_000  # cells; a larger sheet is the model itself


@dataclass(frozen=True)
class Candidate:
    sheet: Sheet
    tables: list[Table]
    is_named: bool  # it says that it is the summary

    @property
    def whole_lines(self) -> set[str]:
        return {name for table in self.tables for name in table.whole_lines}


def separate(
    sheets: Sequence[Sheet], label_map: Answers | None = None
) -> tuple[list[Sheet], list[Sheet]]:
    """The sheets that may hold relevant-cost inputs, and those that hold the summary."""
    inputs, summaries = [], []
    for sheet in sheets:
        rest, summary = _divide(sheet, sheets, label_map or Answers())
        inputs += [rest] if rest else []
        summaries += [summary] if summary else []
    return inputs, summaries


def candidates_among(sheets: Sequence[Sheet], label_map: Answers) -> list[Candidate]:
    """The likeliest first."""
    if any(map(is_named, sheets)):
        sheets = [sheet for sheet in sheets if is_named(sheet) or statement_of(sheet.name)]
    found = [Candidate(sheet, tables_of(sheet, label_map), is_named(sheet)) for sheet in sheets]
    return sorted(
        found,
        key=lambda each: (
            not each.whole_lines,
            not each.is_named,
            each.sheet.hidden,
            -len(each.whole_lines),
        ),
    )


def belongs_with(candidate: Candidate, taken: set[str]) -> bool:
    """Whether a further sheet is another statement of the same summary, and no rival to it."""
    new = candidate.whole_lines - taken
    is_statement = candidate.is_named or bool(statement_of(candidate.sheet.name))
    return is_statement and not candidate.sheet.hidden and len(new) > len(candidate.whole_lines) / 2


def is_named(sheet: Sheet) -> bool:
    return bool(_SUMMARY_NAME.search(sheet.name)) or is_titled(sheet)


def is_titled(sheet: Sheet) -> bool:
    """Whether it goes by the sheet's full name. A mere "Summary" may be of anything."""
    top = islice(sheet.rows.values(), _TITLE_ROWS)
    texts = [sheet.name.replace("_", " "), *(c.value for row in top for c in row.values())]
    return any(isinstance(text, str) and _TITLE.match(text[:LONGEST_LABEL]) for text in texts)


def _divide(
    sheet: Sheet, sheets: Sequence[Sheet], label_map: Answers
) -> tuple[Sheet | None, Sheet | None]:
    named = is_named(sheet)
    if not named and not _may_hold_one(sheet):
        return sheet, None
    others = [other for other in sheets if other is not sheet]
    is_shared = not others or (_has_timing(sheet) and not any(map(_has_timing, others)))
    is_for_inputs = is_shared or bool(_INPUT_NAME.search(sheet.name))
    if not is_for_inputs and _TITLE.match(sheet.name):
        return None, sheet
    tables = tables_of(sheet, label_map)
    if not is_for_inputs and named and any(table.whole_lines for table in tables):
        return None, sheet
    if not is_for_inputs and is_titled(sheet) and not _may_hold_inputs(sheet):
        return None, sheet
    titles = [number for number, text in _texts(sheet) if _TITLE.match(text)]
    if titles and titles[0] > _TITLE_ROWS:
        below = {number: row for number, row in sheet.rows.items() if number >= titles[0]}
        tables = tables_of(replace(sheet, rows=below), label_map)
    is_statement = bool(statement_of(sheet.name))
    ours = [
        table
        for table in tables
        if table.whole_lines
        and not _has_yearly_inputs(table)
        and (_follows(table, titles) or _speaks_for_itself(table, is_for_inputs, is_statement))
    ]
    if not ours:
        return sheet, None
    # The balance sheet under a cash flow statement need not prove itself again.
    ours += [t for t in tables[tables.index(ours[0]) :] if t not in ours and _is_sequel(t, ours[0])]
    return _cut(sheet, ours, titles)


def _texts(sheet: Sheet) -> Iterator[tuple[int, str]]:
    for number, row in sheet.rows.items():
        for content in row.values():
            if isinstance(content.value, str) and len(content.value) <= LONGEST_LABEL:
                yield number, content.value


def _may_hold_one(sheet: Sheet) -> bool:
    if key(sheet.name) == key("Year by year"):
        return False
    if sum(map(len, sheet.rows.values())) > _LARGEST_UNTITLED:
        return False
    return any(_TELLTALE.search(text) or _TITLE.match(text) for _, text in _texts(sheet))


def _has_timing(sheet: Sheet) -> bool:
    """Every relevant-cost sheet gives the lifetime and the construction duration."""
    labels = {key(split_unit(text)[0]) for _, text in _texts(sheet)}
    return all(
        any(key(name) in labels for name in (field.label, *field.aliases))
        for field in (timing.LIFETIME, timing.CONSTRUCTION_YEARS)
    )


def _follows(table: Table, titles: Sequence[int]) -> bool:
    top = min(token.row for token in table.captions.values() if not _TITLE.match(token.text))
    return any(0 <= top - title <= _TITLE_ROWS for title in titles)


def _speaks_for_itself(table: Table, is_among_inputs: bool, is_statement: bool) -> bool:
    results = len(table.whole_lines & _RESULTS)
    is_full = is_statement or len(table.whole_lines) >= _ENOUGH_LINES
    return is_full and results >= (2 if is_among_inputs else 1)


def _is_sequel(table: Table, first: Table) -> bool:
    return (
        table.header == first.header and bool(table.whole_lines) and not _has_yearly_inputs(table)
    )


def _may_hold_inputs(sheet: Sheet) -> bool:
    """A note such as "See the summary sheet" may head a sheet of inputs."""
    return any(
        key(split_unit(text)[0]) in _own_inputs(yearly_only=False) for _, text in _texts(sheet)
    )


@cache
def _own_inputs(*, yearly_only: bool) -> frozenset[str]:
    """Labels of inputs that are no line of a summary, such as the ramp-up."""
    return frozenset(
        key(name)
        for method in all_methods().values()
        for field in method.form.fields.values()
        if field.role is Role.INPUT and not (yearly_only and field.yearly is Yearly.NEVER)
        for name in (field.label, *field.aliases)
        if not meaning_of(name).field
    )


def _has_yearly_inputs(table: Table) -> bool:
    return any(key(split_unit(row.label)[0]) in _own_inputs(yearly_only=True) for row in table.rows)


def _cut(sheet: Sheet, tables: Sequence[Table], titles: Sequence[int]) -> tuple[Sheet, Sheet]:
    """The sheet without these tables, and these tables with the titles above them."""
    blocks = [_cells_of(table) for table in tables]
    cells = {cell for block in blocks for cell in block}
    above = {cell for block in blocks for cell in _titles_above(sheet, min(block)[0], titles)}
    rest = {(number, column) for number, row in sheet.rows.items() for column in row} - cells
    return _only(sheet, rest), _only(sheet, cells | above)


def _cells_of(table: Table) -> set[tuple[int, int]]:
    last = next(row for row in reversed(table.rows) if row.meaning.field).tokens
    labels = {at for row in table.rows for at, t in row.tokens.items() if t.cell == row.cell}
    extent = (*labels, *table.header.positions, table.total_position or 0)
    span = range(min(filter(None, extent)), max(extent) + 2)
    cells = set()
    for line in table.lines.values():
        cells |= {(t.row, t.column) for position, t in line.items() if position in span}
        if line is last:
            break
    return cells


def _titles_above(sheet: Sheet, top: int, titles: Sequence[int]) -> set[tuple[int, int]]:
    start = min((title for title in titles if 0 < top - title <= _TITLE_ROWS), default=top - 2)
    return {
        (number, column)
        for number, row in sheet.rows.items()
        if start <= number < top and all(isinstance(c.value, str) for c in row.values())
        for column in row
    }


def _only(sheet: Sheet, cells: set[tuple[int, int]]) -> Sheet:
    rows = {
        number: {column: content for column, content in row.items() if (number, column) in cells}
        for number, row in sheet.rows.items()
    }
    return replace(sheet, rows={number: row for number, row in rows.items() if row})
