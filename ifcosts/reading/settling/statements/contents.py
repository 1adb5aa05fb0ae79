"""What the rows that were counted may hold, and should not: by their parts, formulas and notes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from ifcosts.methods.summary_sheet import lines
from ifcosts.reading.formulas import Formulas, Made
from ifcosts.reading.layout import Line, Token
from ifcosts.reading.layout.timelines import YEAR
from ifcosts.reading.layout.titles import unit_for_all
from ifcosts.reading.meaning import statements as says
from ifcosts.reading.settling.statements.choice import Choice
from ifcosts.reading.settling.statements.faults import NO_UNIT
from ifcosts.reading.settling.statements.questions import INELIGIBLE, proposal
from ifcosts.reading.settling.statements.row import Row, every_row, names
from ifcosts.reading.values.labels import mentions
from ifcosts.reading.values.numbers import is_placeholder
from ifcosts.reading.values.units import parse_unit
from ifcosts.reading.wording import listing, short
from ifcosts.schema import Candidate, Question

# In what makes up EBITDA, these appear only to be taken off.
_CHARGES = (lines.DEPRECIATION, lines.TAX, lines.GRANT)
_TITLE_ROWS = 5  # up from a row, past its heading and its years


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
    used = {row.line for row in choice.rows}  # a word among their figures is refused
    for page in dict.fromkeys(row.table.page for row in counted):
        own = [row for row in counted if row.table.page is page]
        # The other notes of a sheet of inputs are not about the one sum that was taken from it.
        general = [] if own[0].is_lump_sum and not own[1:] else page.lines
        yield from _of_placeholders(own, (x for x in general if not (x in used or x.is_struck)))
        general = [line for line in general if not line.numbers]
        yield from _of_terms(own, general)
        yield from _of_notes(own, general)
        yield from _of_other_unit(own, general)
    if len(costs := choice.of(lines.OPEX)) == 1:
        yield from _of_omitted(costs[0], choice)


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


def _notes(rows: Sequence[Row], general: Sequence[Line]) -> list[Token]:
    labels, noted = {row.cell for row in rows}, (*general, *(row.line for row in rows))
    return [t for line in noted for t in line.row.values() if t.text and t.cell not in labels]


def _of_terms(rows: Sequence[Row], general: Sequence[Line]) -> Iterator[Question]:
    """A title or a note tells of other amounts than the whole project's, nominal and by year."""
    first, at = rows[0], [row.cell.row for row in rows]
    own = [first.cell.sheet, *(text for row in rows for text in (row.heading, row.label))]
    page = first.table.page
    # A title may look like a caption, and so be no line. One far from the rows heads others.
    worded = (r for r in page.grid.values() if general and not any(t.is_figure for t in r.values()))
    heads = (t for row in (*worded, first.table.timeline.row) for t in islice(row.values(), 2))
    over = {*range(min(at)), *(number - up for number in at for up in range(_TITLE_ROWS))}
    titles = [*own, *(t.text for t in heads if t.row in over or says.ALL_FIGURES(t.text))]
    if any(says.DISCOUNTING(line.label) for line in page.lines if line.place.row > max(at)):
        # That is still to be done to these rows.
        titles = [re.sub("(?i)discounted cash|flows are discounted", "", text) for text in titles]
    is_yearly = first.amounts[0].span.length == YEAR
    found = [
        *filter(says.REAL, own),
        *filter(says.REAL_PRICES.search, (*titles, *(note.text for note in _notes(rows, general)))),
        *(t for t in titles if says.RESTATED.search(t) or (is_yearly and says.SUB_ANNUAL(t))),
    ]
    if said := listing([f"“{short(text)}”" for text in dict.fromkeys(found)]):
        message = (
            "The relevant cost needs the whole project's nominal amounts for each year, but the "
            f"sheet “{first.cell.sheet}” says {said}. These were taken as they stand: "
            f"{names(rows)}. Are they such amounts? If not, restate them in the model."
        )
        yield proposal("statement-prices", first, message, "They are")


def _of_notes(rows: Sequence[Row], general: Sequence[Line]) -> Iterator[Question]:
    including = (note for note in _notes(rows, general) if says.INCLUDING(note.text))
    if note := next((t for t in including if says.never_counts(t.text, None)), None):
        message = (
            f"{note.cell} says “{short(note.text)}”, and that is no part of the relevant cost. "
            f"Are these free of it: {names(rows)}?"
        )
        yield proposal(INELIGIBLE, rows[0], message, "They are", on=short(note.text))


def _of_placeholders(rows: Sequence[Row], unused: Iterable[Line]) -> Iterator[Question]:
    """A row of "tbc" would pass for a heading, or for 0."""
    at, found = [row.cell.row for row in rows], []
    for line in (x for x in unused if any(is_placeholder(t.text) for t in x.row.values())):
        meaning = says.meaning_of(line.label)
        is_listed = meaning == says.Meaning() and min(at) < line.place.row <= max(at) + 1
        if (is_listed or meaning.field in says.COUNTED) and not any(t.number for t in line.numbers):
            found.append(line)
    if said := listing([f"“{short(line.label)}” ({line.place})" for line in found]):
        message = f"No amount is given yet for {said}. Is there none? If there is, type it in."
        yield proposal("statement-total", replace(rows[0], line=found[0]), message, "There is none")


def _of_omitted(row: Row, choice: Choice) -> Iterator[Question]:
    """Its label says that it lacks a cost, and no other row gives that."""
    for cost in says.OMITTED.findall(row.label):
        others = every_row(root for each in (choice, *choice.others) for root in each.roots)
        is_given = any(r.label != row.label and mentions(r.label, cost) for r in others)
        is_cost = says.meaning_of(cost).field is lines.OPEX and not says.never_counts(cost, None)
        if is_cost and not is_given:
            message = f"No row gives what {row.name} omits. Is there no such cost? If any, add it."
            yield proposal("statement-total", row, message, "There is none", on=cost)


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
