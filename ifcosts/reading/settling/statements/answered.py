"""What the user's answers say of the statements' labels and cells."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from ifcosts.methods.summary_sheet import FIELDS
from ifcosts.reading.answers import Answers, MappedCells, Pairs
from ifcosts.reading.layout import Line, Page, page_named
from ifcosts.reading.meaning.statements import Meaning, meaning_of
from ifcosts.reading.settling.given import Named
from ifcosts.reading.settling.statements.tables import Table, tables_of, undated
from ifcosts.reading.values.units import split_unit
from ifcosts.schema import Field, Refusal


def is_among(line: Line, answers: Sequence[str]) -> bool:
    return bool(answers and Named(answers).of(line))


def field_given(line: Line, taught: Pairs) -> Field | None:
    named, fields = _named(taught)
    return fields.get(named.of(line) or "") if fields else None


@lru_cache(maxsize=16)
def _named(taught: Pairs) -> tuple[Named, dict[str, Field]]:
    fields = {text: FIELDS[name] for name, text in taught if name in FIELDS}
    return Named([*fields]), fields


def meaning_given(line: Line, answers: Answers) -> Meaning:
    if field := field_given(line, answers.labels):
        return Meaning(field, is_whole=True)
    field = field_given(line, answers.lines)
    return Meaning(field) if field else meaning_of(line.label)


def pointed_at(pages: Sequence[Page], answers: Answers) -> Iterator[tuple[Table, Field]]:
    """A table of one line for each range of cells that is said to be a line."""
    for mapped in answers.cells:
        if mapped.field in FIELDS:
            page = page_named(mapped.cells[0].sheet, pages)
            yield _table_at(mapped, page, pages), FIELDS[mapped.field]


def _table_at(mapped: MappedCells, page: Page, pages: Sequence[Page]) -> Table:
    """Its cells keep their own years, if they stand under any."""
    tokens = [page.grid.get(cell.row, {}).get(cell.column) for cell in mapped.cells]
    if not (first := next(filter(None, tokens), None)):
        message = f"The cells {mapped.address} are empty."
        raise Refusal.because(message, f"Point {mapped.field} at figures.", mapped.cells[0])
    own = page.line_at(first.row, first.column) or Line("", first.cell)
    line = replace(own, label=mapped.label or own.label)
    if mapped.unit:
        line = replace(line, label=split_unit(line.label)[0], unit=replace(first, text=mapped.unit))
    values = {at: token for at, token in own.values.items() if token in tokens}
    for table in tables_of(page, pages) if values else ():
        for placed in (each for each in table.lines if each.line is own):
            return replace(table, lines=(placed._replace(line=replace(line, values=values)),))
    values = {year: token for year, token in enumerate(tokens, mapped.start) if token}
    return undated(page, replace(line, values=values))
