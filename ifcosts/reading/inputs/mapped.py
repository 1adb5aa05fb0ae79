"""The cells that a map file points at, as rows that need no label."""

from collections.abc import Iterator, Sequence

from ifcosts.reading.answers import Answers
from ifcosts.reading.grid import Content
from ifcosts.reading.inputs.match import As, Match
from ifcosts.reading.inputs.pages import Page, page_named
from ifcosts.reading.inputs.row import Row
from ifcosts.reading.inputs.tokens import Kind, Token
from ifcosts.schema import Cell, Form, Yearly


def mapped_rows(label_map: Answers, pages: Sequence[Page], form: Form) -> Iterator[Match]:
    for mapped in label_map.cells:
        if not (field := form.fields.get(mapped.field)):
            continue  # one map may serve several methods
        page = page_named(mapped.cells[0].sheet, pages)
        place = Cell(page.name, mapped.cells[0].row, mapped.cells[0].column)
        tokens = (page.grid.get(cell.row, {}).get(cell.column) for cell in mapped.cells)
        by_year = {year: token for year, token in enumerate(tokens, mapped.start) if token}
        row = Row(mapped.label or field.label, place, list(by_year.values()))
        if len(mapped.cells) > 1 or field.yearly is Yearly.ONLY:
            row.periods = list(by_year)
        if mapped.unit:
            content = Content(mapped.unit)
            row.unit = Token(page.name, place.row, place.column, content, Kind.UNIT, mapped.unit)
        kind = As.KNOWN if mapped.label else As.OWN
        yield Match(row, kind, (field,), mapped.label, is_mapped=True)


def with_mapped(matches: Sequence[Match], mapped: Sequence[Match]) -> list[Match]:
    """A mapped field is read from its cells alone, and a mapped cell as nothing else."""
    if not mapped:
        return list(matches)
    names = {match.fields[0].name for match in mapped}
    cells = {token.cell for match in mapped for token in match.row.values}
    kept = []
    for match in matches:
        if any(token.cell in cells for token in match.row.values):
            continue
        if match.fields and match.fields[0].name in names and match.kind is not As.TOTAL:
            match = Match(match.row, As.NOTHING, why_not="the map file gives other cells for it")
        kept.append(match)
    return [*kept, *mapped]
