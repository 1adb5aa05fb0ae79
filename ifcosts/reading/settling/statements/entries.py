"""The chosen rows as they are shown, and as entries of a submission."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from ifcosts.methods.summary_sheet import FIELDS, lines
from ifcosts.reading.answers.record import STATEMENT_PREFIX
from ifcosts.reading.layout.timelines import DECEMBER
from ifcosts.reading.reading import Statement
from ifcosts.reading.settling.statements.choice import Choice
from ifcosts.reading.settling.statements.row import Counts, Figures, Row
from ifcosts.reading.values.numbers import without_dust
from ifcosts.reading.values.units import parse_unit, split_unit
from ifcosts.schema import Entry, Field, Submission

_NOTICEABLE = 0.001  # of the smallest volume; finer rounding than this is not worth an entry


def years_of(rows: Sequence[Row]) -> range:
    """From the first year with a figure to the last. A template's spare columns are no years."""
    ends = [row.amounts[end].span.year for row in rows if row.amounts for end in (0, -1)]
    return range(min(ends, default=0), max(ends, default=-1) + 1)


def statements_of(choice: Choice) -> dict[str, Statement]:
    found = {}
    for name, rows in choice.used.items():
        yearly = [_yearly(row).by_year for row in rows]
        by_year = dict.fromkeys(years_of(rows), 0.0) | yearly[0]
        if yearly[1:]:
            by_year = {y: without_dust(sum(own.get(y, 0) for own in yearly)) for y in by_year}
        cells = tuple(chain(*(row.figures.places for row in rows)))
        found[name.removeprefix(STATEMENT_PREFIX)] = Statement(cells, by_year)
    return found


def output_unit(draft: Submission) -> str:
    """Only where the inputs measure an output. A plant's power is none."""
    is_measured = any("{output}" in entry.unit.symbol for entry in draft.entries)
    return draft.output_unit if is_measured and draft.output_unit != "MW" else ""


def with_statements(draft: Submission, choice: Choice) -> Submission:
    if not (filled := [row for row in choice.rows if row.has_amount]):
        return draft
    kept = (entry for entry in draft.entries if entry.field.name not in FIELDS)
    volumes = [parse_unit(row.unit) for row in choice.rows if row.counts is Counts.OUTPUT]
    unit = next((each.top.dimension for each in volumes if each), draft.output_unit)
    entries = (*kept, *_entries(choice), *_facts(filled))
    return replace(draft, entries=entries, output_unit=output_unit(draft) or unit)


def _entries(choice: Choice) -> Iterator[Entry]:
    years = years_of(choice.rows)
    for name, rows in choice.used.items():
        line = FIELDS[name]
        added = "each year's " + ("last column" if line in lines.BALANCES else "columns added")
        for row in rows:
            figures = _yearly(row)
            cells = tuple(map(figures.cells.get, years))
            is_split = len(row.amounts) > len(figures.cells)
            yield Entry(
                line,
                line.label if len(rows) == 1 else split_unit(row.label)[0] or line.label,
                tuple(map(figures.by_year.get, years)),
                line.unit,
                next(filter(None, cells), row.cell),
                cells,
                years.start,
                as_typed=row.as_typed(added if is_split else ""),
                name=name,
            )


def _yearly(row: Row) -> Figures:
    """A balance is that of its year's last period."""
    if len(row.amounts) > len(row.figures.cells) and row.field in lines.BALANCES:
        return row.having({each.span.year: each for each in row.amounts}.values()).figures
    return row.figures


def _facts(rows: Sequence[Row]) -> Iterator[Entry]:
    def fact(field: Field, value: float, row: Row) -> Entry:
        return Entry(field, field.label, without_dust(value), field.unit, row.cell)

    if (year_end := rows[0].table.timeline.year_end) != DECEMBER:
        yield fact(lines.YEAR_END, year_end, rows[0])
    for row in (row for row in rows if row.field is lines.VOLUME):
        if row.rounding > _NOTICEABLE * np.abs(row.sums[row.sums != 0]).min():
            yield fact(lines.VOLUME_ROUNDING, row.rounding, row)
            break
    money = (row for row in rows if row.field is not lines.VOLUME)
    coarsest = max(money, key=lambda row: row.rounding, default=None)
    if coarsest and coarsest.rounding > float(lines.ROUNDING.default or 0):
        yield fact(lines.ROUNDING, coarsest.rounding, coarsest)
