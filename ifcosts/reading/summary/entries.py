"""The summary's tables as entries of a submission, or every problem that stands in the way."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ifcosts.methods.summary_sheet import FIELDS, lines, year_name
from ifcosts.reading.answers import Answers
from ifcosts.reading.summary.amounts import Amounts, Converter, Counts, Series
from ifcosts.reading.summary.choice import Choice, choose, fits
from ifcosts.reading.summary.headers import DECEMBER
from ifcosts.reading.summary.meanings import assign_fields
from ifcosts.reading.summary.remarks import listed, remarks
from ifcosts.reading.summary.rows import Table
from ifcosts.reading.summary.signs import signed_amounts
from ifcosts.reading.values.numbers import without_dust
from ifcosts.reading.values.units import parse_unit, split_unit
from ifcosts.schema import Entry, Field, Finding, Problem, Refusal, Severity, Submission

_MOST_YEARS = 150
_LARGEST = 1e15
_PROBLEMS_A_ROW = 3
_NOTICEABLE = 0.001  # of the smallest volume; finer rounding than this is not worth an entry


def read_tables(
    tables: Sequence[Table], submission: Submission, label_map: Answers
) -> tuple[list[Entry], list[Finding]]:
    years = _years(tables)
    converter = Converter(tables, years, submission.symbols, label_map)
    rows = [[converter.series(table, row) for row in table.rows] for table in tables]
    assumed = _assume_money(rows, converter)
    for table_rows in rows:
        assign_fields(table_rows, label_map)
    _share_precision([series for table_rows in rows for series in table_rows])
    choice = choose(rows)
    if not any("{output}" in entry.unit.symbol for entry in submission.entries):
        _leave_out_foreign_volume(choice)
    used = [series for line in choice.used.values() for series in line]
    if problems := [*choice.problems, *_problems(used, submission)]:
        raise Refusal(problems)
    findings = [*remarks(choice, tables, years), *_assumptions(used, assumed, submission)]
    if not any(series.sums.any() for series in used):
        return [], findings
    entries = [
        _entry(FIELDS[name], series, amounts, years, is_alone=len(line) == 1)
        for name, line in signed_amounts(choice.used).items()
        for series, amounts in zip(choice.used[name], line, strict=True)
    ]
    return [*entries, *_facts(used)], findings


def _years(tables: Sequence[Table]) -> range:
    """From the first year with a figure to the last. A template's spare columns are no years."""
    filled = [
        year
        for table in tables
        for year, positions in table.header.columns.items()
        if any(position in row.tokens for row in table.rows for position in positions)
    ]
    years = range(min(filled), max(filled) + 1)
    for table in tables:
        columns = table.header.columns
        for earlier, later in pairwise(year for year in columns if year in years):
            if later > earlier + 1:
                raise Refusal.because(
                    f"The summary's years jump from {year_name(earlier)} to {year_name(later)}.",
                    "Give every year a column, headed by its year.",
                    table.captions[
                        min(columns[later], key=lambda at: at not in table.captions)
                    ].cell,
                )
    if len(years) > _MOST_YEARS:
        message = f"The summary spans {len(years)} years, and at most {_MOST_YEARS} are read."
        raise Refusal.because(message, "Check the years that head it.", tables[0].rows[0].cell)
    return years


def _assume_money(tables: list[list[Series]], converter: Converter) -> list[Series]:
    """Rows with no unit take the unit of money of all the others, if these have just one."""
    money = {s.factor: s.unit for rows in tables for s in rows if s.counts is Counts.MONEY}
    if len(money) != 1:
        return []
    (unit,) = money.values()
    assumed = []
    for rows in tables:
        for at, series in enumerate(rows):
            if series.counts is Counts.UNSTATED and series.row.meaning.field is not lines.VOLUME:
                rows[at] = converter.series(series.table, replace(series.row, default_unit=unit))
                assumed.append(rows[at])
    return assumed


def _share_precision(rows: Sequence[Series]) -> None:
    """A row of round figures is as exact as the finest row that has its unit."""
    finest = {(s.counts, s.factor): s.step for s in sorted(rows, key=lambda s: -s.step) if s.step}
    for series in rows:
        series.step = finest.get((series.counts, series.factor), 0)


def _leave_out_foreign_volume(choice: Choice) -> None:
    """Inputs that measure no output give a volume nothing to clash with."""
    volumes = choice.used.get(lines.VOLUME.name, [])
    if not all(map(fits, volumes)):
        choice.left_out += choice.used.pop(lines.VOLUME.name)


def _problems(used: Sequence[Series], submission: Submission) -> Iterator[Problem]:
    unitless = []
    for series in used:
        yield from series.problems[:_PROBLEMS_A_ROW]
        is_volume = series.field is lines.VOLUME
        cell = series.row.unit.cell if series.row.unit else series.row.cell
        if not (np.abs(series.sums) < _LARGEST).all():
            message = f"{series.name} holds an amount that is too large to be meant."
            yield Problem(message, "Check its figures and its unit.", series.row.cell)
        elif series.problems or not series.sums.any():
            continue
        elif not fits(series):
            measure = parse_unit(series.unit)
            wanted = submission.output_unit if is_volume else submission.currency
            if measure and measure.currency not in (None, submission.currency):
                cure = f"Convert every amount to {submission.currency}."
                yield Problem(f"{series.name} is in {measure.currency}.", cure, cell)
            else:
                message = f"{series.name} is in “{series.unit}”, which is the wrong kind of unit."
                yield Problem(message, f"Give each year's amount in {wanted}.", cell)
        elif series.counts is Counts.UNSTATED and not is_volume:
            unitless.append(series)
    if unitless:
        yield Problem(
            f"On the summary sheet, no unit is given for {listed([s.name for s in unitless])}.",
            "Put one, such as EURk, in the title, in a column headed “Unit” or in each label.",
            unitless[0].row.cell,
        )


def _assumptions(
    used: Sequence[Series], assumed: Sequence[Series], submission: Submission
) -> Iterator[Finding]:
    guessed = [s for s in used if (s in assumed or s.counts is Counts.UNSTATED) and s.sums.any()]
    if guessed:
        names = [f"{s.name} as {s.unit or submission.output_unit}" for s in guessed]
        message = f"Lines of the summary sheet with no unit were read thus: {listed(names)}."
        yield Finding("unit-assumed", Severity.WARNING, message, guessed[0].row.cell)


def _entry(line: Field, series: Series, amounts: Amounts, years: range, *, is_alone: bool) -> Entry:
    is_balance = line in lines.BALANCES
    cells = tuple(year[-1 if is_balance else 0].cell if year else None for year in series.tokens)
    values = (without_dust(amount) + 0.0 for amount in amounts)
    return Entry(
        line,
        line.label if is_alone else split_unit(series.row.label)[0] or line.label,
        tuple(value if cell or value else None for value, cell in zip(values, cells, strict=True)),
        line.unit,
        next(filter(None, cells), series.row.cell),
        cells,
        years.start,
        as_typed=_account(series, amounts, is_balance),
    )


def _account(series: Series, amounts: Amounts, is_balance: bool) -> str:
    steps = [series.unit if series.factor == 1 else f"{series.unit} × {series.factor:,.12g}"]
    if max(map(len, series.tokens)) > 1:
        steps.append("each year's last column" if is_balance else "each year's columns added")
    typed = series.closings if is_balance else series.sums
    if not np.array_equal(amounts, typed):
        steps.append("sign turned" if np.array_equal(amounts, -typed) else "change in the balance")
    return ", ".join(filter(None, steps))


def _facts(used: Sequence[Series]) -> Iterator[Entry]:
    def fact(field: Field, value: float, series: Series) -> Entry:
        return Entry(field, field.label, without_dust(value), field.unit, series.row.cell)

    if (year_end := used[0].table.header.year_end) != DECEMBER:
        yield fact(lines.YEAR_END, year_end, used[0])
    filled = [series for series in used if series.sums.any()]
    for series in (series for series in filled if series.field is lines.VOLUME):
        if series.rounding > _NOTICEABLE * np.abs(series.sums[series.sums != 0]).min():
            yield fact(lines.VOLUME_ROUNDING, series.rounding, series)
            break
    money = (series for series in filled if series.field is not lines.VOLUME)
    coarsest = max(money, key=lambda series: series.rounding, default=None)
    if coarsest and coarsest.rounding > float(lines.ROUNDING.default or 0):
        yield fact(lines.ROUNDING, coarsest.rounding, coarsest)
