"""What the rows that were counted may hold, and should not: by their parts, formulas and notes."""

from collections.abc import Iterator, Sequence

from ifcosts.methods.summary_sheet import lines
from ifcosts.reading.formulas import Formulas, Made
from ifcosts.reading.layout import Line, Page
from ifcosts.reading.layout.titles import unit_for_all
from ifcosts.reading.meaning import statements as says
from ifcosts.reading.settling.statements.choice import Choice
from ifcosts.reading.settling.statements.faults import NO_UNIT
from ifcosts.reading.settling.statements.questions import INELIGIBLE, proposal
from ifcosts.reading.settling.statements.row import Row, every_row, names
from ifcosts.reading.values.units import parse_unit
from ifcosts.reading.wording import listing, short
from ifcosts.schema import Candidate, Question

# In what makes up EBITDA, these appear only to be taken off.
_CHARGES = (lines.DEPRECIATION, lines.TAX, lines.GRANT)


def doubts(choice: Choice, formulas: Formulas) -> Iterator[Question]:
    counted = [row for row in choice.of(*says.COUNTED) if row.has_amount]
    # Depreciation or a grant that is taken off a line is where it should be.
    added = [row for row in counted if row.total > 0 or row.field is lines.CAPEX]
    if barred := [part for row in added for part in every_row([row]) if _is_barred(part, row)]:
        message = (
            f"The rows that were counted take in {names(barred)}. Financing, grants, items that "
            "move no cash, and what Annex B excludes are no part of the relevant cost."
        )
        without = Candidate("Take them out", tuple(f"ignore={row.cell}" for row in barred))
        yield proposal(INELIGIBLE, barred[0], message, "They count", without)
    told = {row.line for row in every_row(counted)}
    for row in (row for row in added if set(every_row([row])).isdisjoint(barred)):
        spared = _CHARGES if row.is_sure and choice.is_proven else ()
        if found := listing(
            [
                f"“{short(line.label)}” ({line.place})"
                for line in _added_into(row, formulas)
                if line not in told and any(token.number for token in line.numbers)
                if says.never_counts(line.label, row.field)
                if says.meaning_of(line.label).field not in spared
            ]
        ):
            message = f"The formula of {row.name} takes in {found}, which may not be eligible."
            name = row.field.name if row.field else ""
            yield proposal(INELIGIBLE, row, message, "Count the row as it is", field=name)
    for page in dict.fromkeys(row.table.page for row in counted):
        own = [row for row in counted if row.table.page is page]
        # The other notes of a sheet of inputs are not about the one sum that was taken from it.
        general = [] if own[0].is_lump_sum and not own[1:] else _without_figures(page)
        yield from _of_notes(own, general)
        yield from _of_other_unit(own, general)


def _is_barred(part: Row, row: Row) -> bool:
    """Whatever lowers the total of CAPEX is a receipt: a grant, or a sale of assets."""
    is_receipt = row.field is lines.CAPEX and part.total < 0 < row.total
    is_named = says.never_counts(part.label, row.field)
    is_barred = is_named or (is_receipt and not says.EXCERPT(part.label))
    return is_barred and part.has_amount and not part.parts


def _added_into(row: Row, formulas: Formulas) -> list[Line]:
    """Through links and sums, on whatever sheet. CAPEX is often a budget times a share of it."""
    found = [row.line]
    for each in found:
        terms = [term for term in formulas.of(each).lines if term not in found]
        if formulas.of(each).made in (Made.LINK, Made.TOTAL):
            found += terms
        elif row.field is lines.CAPEX:
            found += (term for term in terms if formulas.of(term).made in (Made.LINK, Made.TOTAL))
    return found[1:]


def _without_figures(page: Page) -> list[Line]:
    return [line for line in page.lines if not line.numbers]


def _of_notes(rows: Sequence[Row], general: Sequence[Line]) -> Iterator[Question]:
    first, labels = rows[0], {row.cell for row in rows}
    noted = (*general, *(row.line for row in rows))
    notes = [t for line in noted for t in line.row.values() if t.text and t.cell not in labels]
    real = [text for row in rows for text in (row.label, row.heading) if says.REAL(text)]
    real += (note.text for note in notes if says.REAL_PRICES.search(note.text))
    for text in real[:1] or filter(says.REAL, [first.cell.sheet]):
        message = (
            f"The relevant cost needs nominal amounts, and “{short(text)}” tells of real prices. "
            f"These were taken as they stand: {names(rows)}. Are they nominal?"
        )
        yield proposal("statement-prices", first, message, "They are nominal")
    for note in [t for t in notes if says.INCLUDING(t.text) and says.never_counts(t.text, None)][
        :1
    ]:
        message = (
            f"{note.cell} says “{short(note.text)}”, and that is no part of the relevant cost. "
            f"Are these free of it: {names(rows)}?"
        )
        yield proposal(INELIGIBLE, first, message, "They are", on=short(note.text))


def _of_other_unit(rows: Sequence[Row], general: Sequence[Line]) -> Iterator[Question]:
    """A title or a footnote gives all amounts a unit that none of the rows has."""
    read = [unit.top for row in rows if (unit := parse_unit(row.unit))]
    for line in general if read else ():
        text = unit_for_all(line.label, "", is_title=False)
        if not (said := parse_unit(text)) or not said.currency:
            continue
        # A plain "EUR" may name only the currency.
        if not any(
            t.dimension == said.top.dimension and said.factor in (1, t.factor) for t in read
        ):
            message = f"{line.place} gives amounts in {text}, but the rows are in {rows[0].unit}."
            other = Candidate(f"Take {text}", tuple(f"unit_of.{row.cell}={text}" for row in rows))
            yield proposal(NO_UNIT, rows[0], message, f"Take {rows[0].unit}", other, on=text)
            return
