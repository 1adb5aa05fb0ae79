"""The Inputs sheet: each value as submitted, where it came from, its override and what is used."""

from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

from ifcosts.model import Expr, Figure, Input, Quantity, Style
from ifcosts.model.functions import overridden
from ifcosts.model.notation import Place
from ifcosts.model.units import FLAG
from ifcosts.schema import Entry
from ifcosts.schema.audit_format import INPUTS_SHEET, ROW_MARK, Heading
from ifcosts.writing import looks
from ifcosts.writing.audit.draft import Draft, Written, summed
from ifcosts.writing.audit.layout import COLUMN_OF, HEADER_ROW
from ifcosts.writing.audit.limits import LIMIT_HEADINGS, write_limits
from ifcosts.writing.audit.provenance import decider, write_derivations, write_set_aside
from ifcosts.writing.book import Look, Page
from ifcosts.writing.validation import NOT_FOR_TYPING, number_rule

_NUMBERS = (
    *(Heading.SUBMITTED, Heading.OVERRIDE, Heading.USED),
    *(Heading.LOW, Heading.HIGH, Heading.PRECISION, Heading.OVERRIDDEN, *LIMIT_HEADINGS),
)
_WIDTHS = {
    Heading.DECIDER: 13,
    Heading.LABEL: 46,
    Heading.UNIT: 12,
    Heading.SUBMITTED: 26,
    Heading.ORIGIN: 28,
    Heading.AS_TYPED: 34,
    Heading.SOURCE: 24,
    Heading.JUSTIFICATION: 40,
    Heading.NAME: 44,
    Heading.FIELD: 32,
}
_TEXT = looks.PLAIN + looks.RULED + looks.WRAP
_ASIDE = _TEXT + looks.NOTE
_LINK = looks.LINK + looks.RULED + looks.RIGHT


class OverrideCounts(NamedTuple):
    in_use: Expr | int
    impossible: Expr | int


def write_inputs(draft: Draft, annual_overrides: Mapping[str, Expr]) -> OverrideCounts:
    page = draft.pages[INPUTS_SHEET]
    page.title(
        "Inputs",
        "Type in a cream Override cell, in the unit shown, and every figure follows. "
        "Delete it to go back to the submitted value.",
        "From is a cell of the submitted file, not of this one.",
    )
    page.header(
        HEADER_ROW,
        Heading,
        right=[COLUMN_OF[heading] for heading in _NUMBERS],
        indented=(COLUMN_OF[Heading.DECIDER], COLUMN_OF[Heading.NAME]),
    )
    derivations, rows = write_derivations(draft, max(draft.layout.input_rows) + 1)
    rows = write_set_aside(draft, rows)
    counts, impossible = [], []
    for number, item in draft.layout.input_rows.items():
        if isinstance(item, str):
            page.section(number, item)
            continue
        row = _Row(draft, number, item, derivations.get(item.name))
        row.write()
        if isinstance(item, Quantity) and item.overridable:
            counts.append(row.count_overrides(annual_overrides.get(item.name, overridden(item))))
            if (is_impossible := write_limits(draft, number, item, counts[-1])) is not None:
                impossible.append(is_impossible)
    largest = max(abs(each.value) for each in draft.model.inputs if isinstance(each.value, float))
    page.widths([_WIDTHS.get(heading, looks.width_for(largest, 14)) for heading in Heading])
    _guard(page, rows)
    page.finish(rows, COLUMN_OF[Heading.SOURCE] + 1, frozen=(HEADER_ROW + 1, 1), by_sections=True)
    return OverrideCounts(summed(counts), summed(impossible))


def _guard(page: Page, rows: int) -> None:
    """Stop typing beside the overrides, and redden a row whose override is impossible."""
    first, last = HEADER_ROW + 1, rows - 1
    for column in (COLUMN_OF[Heading.SUBMITTED], COLUMN_OF[Heading.USED]):
        page.validate((first, column, last, column), NOT_FOR_TYPING)
    is_impossible = Place(INPUTS_SHEET, first, COLUMN_OF[Heading.IMPOSSIBLE])
    area = (first, COLUMN_OF[Heading.LABEL], last, COLUMN_OF[Heading.USED])
    page.highlight(area, f"${is_impossible.address}=1", looks.ALARM)


class _Row:
    def __init__(
        self, draft: Draft, number: int, item: Quantity | Entry, derivation: str | None
    ) -> None:
        self.draft = draft
        self.page = draft.pages[INPUTS_SHEET]
        self.number = number
        self.item = item
        self.derivation = derivation

    def write(self) -> None:
        item, draft = self.item, self.draft
        self.page.band(self.number, looks.RULED)
        self._text(Heading.UNIT, draft.spell(item.unit))
        self._text(Heading.NAME, item.name, _ASIDE + looks.INDENT)
        entry = None if isinstance(item, Figure) else draft.submission.by_name.get(item.name)
        if isinstance(item, Quantity):
            self._write_quantity(item, is_entry=entry is not None)
        if entry:
            self._write_entry(entry)
        if isinstance(item, Input | Entry):
            self._text(Heading.DECIDER, decider(entry or item), _ASIDE + looks.INDENT)
            if block := draft.layout.blocks.get(item.name):
                self._link(Heading.SUBMITTED, ROW_MARK, block.row(0))
        if not (isinstance(item, Quantity) and item.overridable and item.axis is None):
            column = COLUMN_OF[Heading.OVERRIDE]
            self.page.validate((self.number, column, self.number, column), NOT_FOR_TYPING)

    def count_overrides(self, count: Expr) -> Written:
        look = _ASIDE + looks.shown_as(FLAG)
        return self.draft.live(self.page, self.number, COLUMN_OF[Heading.OVERRIDDEN], count, look)

    def _write_quantity(self, quantity: Quantity, *, is_entry: bool) -> None:
        draft, name = self.draft, quantity.name
        if not is_entry:
            self._text(Heading.LABEL, quantity.label, _TEXT)
            self._text(Heading.SOURCE, quantity.source)
            origin = quantity.origin if isinstance(quantity, Input) else "calculated"
            self._text(Heading.ORIGIN, origin.removeprefix("default: "))
        if quantity.axis is not None:
            return
        submitted = draft.submitted[name]
        shown = looks.shown_as(quantity.unit, submitted)
        if quantity.overridable:
            self._write_override(quantity, shown)
        if isinstance(quantity, Figure):
            self._value(Heading.SUBMITTED, submitted, looks.SNAPSHOT + looks.RULED + shown)
            place = draft.layout.places[name]
            self._link(Heading.USED, place.sheet, place)
            return
        if not is_entry:
            self._value(Heading.SUBMITTED, submitted, looks.GIVEN + looks.RULED + shown)
        formulas = draft.formulas(self.page)
        formula = formulas.at(Place(INPUTS_SHEET, self.number, COLUMN_OF[Heading.SUBMITTED]))
        if quantity.overridable:
            formula = formulas.unless_overridden(name, formula)
        look = looks.PLAIN + looks.RULED + shown
        self.page.formula(self.number, COLUMN_OF[Heading.USED], formula, draft.values[name], look)

    def _write_override(self, quantity: Quantity, shown: Look) -> None:
        draft, column = self.draft, COLUMN_OF[Heading.OVERRIDE]
        is_typed = quantity.name in draft.values.overrides
        typed = draft.values[quantity.name] if is_typed else None
        self.page.value(self.number, column, typed, looks.TO_FILL + shown)
        rule = number_rule(draft.model.field_of(quantity.name), strict=True)
        self.page.validate((self.number, column, self.number, column), rule)

    def _write_entry(self, entry: Entry) -> None:
        self._text(Heading.LABEL, entry.title, _TEXT)
        self._text(Heading.ORIGIN, entry.origin)
        self._text(Heading.AS_TYPED, "" if entry.as_typed == entry.value else entry.as_typed)
        self._text(Heading.SOURCE, entry.field.source)
        self._text(Heading.JUSTIFICATION, entry.justification, _TEXT)
        self._text(Heading.FIELD, entry.field.name)
        size = entry.value if isinstance(entry.value, int | float) else 0
        look = looks.GIVEN + looks.RULED + looks.shown_as(entry.unit, size)
        if self.derivation:
            column, derived = COLUMN_OF[Heading.SUBMITTED], look + looks.PLAIN
            self.page.formula(self.number, column, self.derivation, entry.number, derived)
        elif not isinstance(entry.value, tuple):
            is_text = entry.unit.style is Style.TEXT
            self._value(Heading.SUBMITTED, entry.value, look + looks.WRAP if is_text else look)
        self._value(Heading.LOW, entry.low, look)
        self._value(Heading.HIGH, entry.high, look)
        self._value(Heading.PRECISION, entry.precision or None, _ASIDE)

    def _text(self, heading: Heading, text: str, look: Look = _ASIDE) -> None:
        if text:
            self.page.text(self.number, COLUMN_OF[heading], text, look)

    def _value(self, heading: Heading, value: float | str | date | None, look: Look) -> None:
        if value is not None:
            self.page.value(self.number, COLUMN_OF[heading], value, look)

    def _link(self, heading: Heading, text: str, to: Place) -> None:
        self.page.link(self.number, COLUMN_OF[heading], text, to, _LINK)
