"""The template's main sheet: a row for each input, with its unit and guidance."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from ifcosts.methods.common_fields import METHODOLOGY
from ifcosts.model import Style
from ifcosts.schema import Entry, Field, Role, Section, Yearly
from ifcosts.version import FORMAT_VERSION
from ifcosts.writing import looks
from ifcosts.writing.book import Page
from ifcosts.writing.template.cells import (
    FIRST_YEARS,
    Template,
    fits_first_years,
    has_first_years,
    line_label,
)

_COLUMNS = {
    "Input": 46,
    "Value": 30,
    "Unit": 14,
    "Guidance": 78,
    "Justification": 36,
    "Low": 14,
    "High": 14,
}
_LABEL, _VALUE, _UNIT, _GUIDANCE, _JUSTIFICATION, _LOW, _HIGH = range(len(_COLUMNS))
_INSTRUCTIONS = (
    "Fill in the cream cells, and leave empty what does not apply. Insert rows wherever you need "
    "more lines. Values may be formulas.",
    "Justification is for a value that departs from a default. Low and High, in the same unit, "
    "are for a simulation of the result. All three are optional.",
)
_HEADER_ROW = 5
_OPTIONAL = looks.TO_FILL + looks.OPTIONAL


@dataclass(frozen=True)
class _Row:
    field: Field
    label: str
    guidance: str = ""
    entry: Entry | None = None
    value: float | str | date | None = None
    is_line: bool = False  # the applicant names it


def add_inputs_sheet(template: Template) -> None:
    page = template.book.page("Inputs")
    page.title(template.method.title, f"ifcosts template, format {FORMAT_VERSION}", *_INSTRUCTIONS)
    page.widths(list(_COLUMNS.values()))
    page.header(_HEADER_ROW, _COLUMNS, right=(_LOW, _HIGH), indented=(_UNIT, _GUIDANCE))
    number = _HEADER_ROW + 1
    for section in template.method.form.sections:
        if rows := list(_rows_of(template, section)):
            page.section(number, section.title, len(_COLUMNS))
            for offset, row in enumerate(rows, 1):
                _write(template, page, number + offset, row)
            number += len(rows) + 1
    page.finish(number, len(_COLUMNS), frozen=(_HEADER_ROW + 1, 1))


def _rows_of(template: Template, section: Section) -> Iterator[_Row]:
    # A line that is known by its name alone, as contingencies are, may follow the spare rows.
    last = [field for field in section.fields if field.lines is None or field.lines.spare][-1:]
    for field in section.fields:
        if has_first_years(field):
            yield from _first_years(template, field)
        elif field.yearly is not Yearly.ONLY:
            yield from _field_rows(template, field, is_last=field in last)


def _first_years(template: Template, field: Field) -> Iterator[_Row]:
    entry = template.submission.entry(field)
    given = entry.by_year if entry and fits_first_years(entry) else {}
    if not (field.on_template or given):
        return
    for year in range(1, FIRST_YEARS + 1):
        guidance = field.help if year == 1 else ""
        yield _Row(field, f"{field.label}, year {year}", guidance, value=given.get(year))


def _field_rows(template: Template, field: Field, *, is_last: bool) -> Iterator[_Row]:
    entries = template.singles(field)
    own = next((entry for entry in entries if entry.label == field.label), None)
    if field.on_template or own:
        guidance = f"Required. {field.help}" if field.required and not field.lines else field.help
        yield _Row(
            field, field.label, guidance, own, _value(own) if own else _preset(template, field)
        )
    # Unnamed rows belong to a field only under its heading, at the end of its section.
    has_spare_rows = is_last and field.lines is not None and field.lines.spare > 0
    for entry in entries:
        if entry is not own:
            label = entry.label if has_spare_rows else line_label(field, entry.label)
            yield _Row(field, label, "", entry, _value(entry), is_line=True)
    if has_spare_rows and field.lines:
        spare = max(field.lines.spare - len(entries), 2)
        yield _Row(field, "", "Further lines: type a name and a value.", is_line=True)
        yield from [_Row(field, "", is_line=True)] * (spare - 1)


def _value(entry: Entry) -> float | str | date | None:
    return None if isinstance(entry.value, tuple) else entry.value


def _preset(template: Template, field: Field) -> float | str | None:
    if field is METHODOLOGY:
        return template.method.title
    return field.default if field.unit.style is Style.TEXT else None


def _write(template: Template, page: Page, number: int, row: _Row) -> None:
    field, entry = row.field, row.entry
    unit = entry.unit if entry else field.unit
    ruled = looks.PLAIN + looks.RULED + looks.WRAP
    page.text(number, _LABEL, row.label, looks.TO_FILL + looks.WRAP if row.is_line else ruled)
    template.value_cell(page, number, _VALUE, field, row.value, unit)
    template.check_values(page, (number, _VALUE, number, _VALUE), field)
    template.unit_cell(page, number, _UNIT, field, unit)
    page.text(number, _GUIDANCE, row.guidance, ruled + looks.NOTE + looks.INDENT)
    can_deviate = field.is_number and field.role in (Role.INPUT, Role.FACT)
    justification = entry.justification if entry else ""
    is_open = can_deviate or justification or field is METHODOLOGY
    look = _OPTIONAL + looks.WRAP if is_open else ruled
    page.text(number, _JUSTIFICATION, justification, look)
    low, high = (entry.low, entry.high) if entry else (None, None)
    can_vary = field.role is Role.INPUT and can_deviate and field.yearly is not Yearly.ONLY
    for column, bound in ((_LOW, low), (_HIGH, high)):
        if can_vary and unit.style is not Style.FLAG:
            template.value_cell(page, number, column, field, bound, unit, _OPTIONAL)
        else:
            page.blank(number, column, ruled)
