"""Which rows stand for each line, where a sheet, or a model of many sheets, offers several."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain, groupby

import numpy as np

from ifcosts.methods.summary_sheet import lines
from ifcosts.reading.answers import Answers
from ifcosts.reading.formulas import Formulas
from ifcosts.reading.layout import Page
from ifcosts.reading.meaning import statements as says
from ifcosts.reading.settling.statements.answered import field_given, is_among
from ifcosts.reading.settling.statements.earnings import as_line, proof_of, with_cost_of_sales
from ifcosts.reading.settling.statements.finding import BASIS, is_named, is_titled
from ifcosts.reading.settling.statements.naming import named
from ifcosts.reading.settling.statements.row import Row, Yearly, every_row, gap, sums_of
from ifcosts.reading.settling.statements.totals import nested, unpacked, with_strays
from ifcosts.schema import Field

TRADING = (lines.REVENUES, lines.OPEX)
_IN_EBITDA = (*says.INCOMES, lines.OPEX)
_MOST_PROOFS = 4
_MOST_PLANTS = 40  # whose rows are added up to find their grand total


@dataclass(frozen=True)
class Choice:
    page: Page
    rows: Sequence[Row]  # that are used
    roots: Sequence[Row]  # with their parts, these are all the rows
    offered: Sequence[Row]  # each could have been used, or was
    is_proven: bool
    others: Sequence["Choice"] = ()  # the rest of the model's sheets
    is_rival: bool = False  # it has revenues and costs of its own, beside those that were taken
    currency: str = ""

    @cached_property
    def used(self) -> dict[str, list[Row]]:
        return by_line(self.rows)

    def of(self, *fields: Field) -> list[Row]:
        return [row for field in fields for row in self.used.get(field.name, ())]

    def sums(self, *fields: Field) -> Yearly:
        return sums_of(self.of(*fields))

    def total(self, line: Field) -> float:
        return abs(sum(row.total for row in self.of(line)))

    def with_rows(self, rows: Iterable[Row]) -> "Choice":
        return replace(self, rows=list(chain(*by_line(rows).values())))


def by_line(rows: Iterable[Row]) -> dict[str, list[Row]]:
    """By its name, in the order of the statements."""
    found: dict[str, list[Row]] = {line.name: [] for line in lines.LINES}
    for row in rows:
        if row.field:
            found[row.field.name].append(row)
    return {name: own for name, own in found.items() if own}


def choose(rows: Sequence[Row], formulas: Formulas, answers: Answers) -> Choice:
    """The lines of the best sheet, and from the others those that it lacks."""
    is_basis = answers.basis == BASIS
    pages = groupby(rows, lambda row: row.table.page)
    sheets = [_of_sheet(list(own), formulas, answers) for _, own in pages]
    lead, *others = sorted(sheets, key=partial(_rank, is_basis=is_basis), reverse=True)
    others = [replace(each, is_rival=_is_rival(each, lead, formulas)) for each in others]
    is_calendar = next((row.table.is_calendar for row in lead.rows), False)
    is_closed = is_named(lead.page) and not (is_basis or answers.statements)
    visible = (each for each in others if not (each.page.sheet.hidden or each.is_rival))
    sources = sorted(visible, key=lambda each: not _is_statement(each.page))

    def supplies(other: Choice, line: Field) -> bool:
        first = other.of(line)[0]
        is_plain = first.is_whole or line in (*TRADING, lines.CAPEX)
        is_inside = line is lines.BENEFITS and lead.of(lines.REVENUES)
        is_fit = first.table.is_calendar == is_calendar and not is_inside
        return is_fit and (_is_statement(other.page) or (is_plain and not is_closed))

    used: list[Row] = []
    for line in lines.LINES:
        elsewhere = (each.of(line) for each in sources if each.of(line) and supplies(each, line))
        chosen = lead.of(line) or next(elsewhere, [])
        is_doubtful = chosen and (line is lines.BENEFITS or line is lines.PERIODIC_COSTS)
        used += _not_yet_counted(chosen, used, formulas) if is_doubtful else chosen
    for row in every_row(root for sheet in sheets for root in sheet.roots):
        if (added := field_given(row.line, answers.lines)) and not is_ignored(row, answers):
            counted = every_row(each for each in used if each.field is added)
            if not any(row.repeats(each) and not row.is_listed_with(each) for each in counted):
                used.append(as_line(row, added))
    return replace(lead, others=others).with_rows(used)


def _is_statement(page: Page) -> bool:
    return is_named(page) or bool(says.statement_of(page.name))


def _not_yet_counted(rows: Sequence[Row], used: Sequence[Row], formulas: Formulas) -> list[Row]:
    """An overhaul among the workings is often inside the operating costs, or the CAPEX."""
    totals = [row for row in used if row.field in says.COUNTED]
    feeding = formulas.upstream(row.line for row in totals)
    parts = [each for each in every_row(totals) if each.has_amount]
    return [r for r in rows if r.is_sure or not (r.line in feeding or any(map(r.repeats, parts)))]


def _is_rival(other: Choice, lead: Choice, formulas: Formulas) -> bool:
    """It tells another story, or calculates the same one apart, as two cases may."""
    if not (other.of(lines.OPEX) and other.of(*says.INCOMES)):
        return False
    ours, theirs = ({row.line for row in each.of(*TRADING)} for each in (lead, other))
    behind = formulas.upstream(ours), formulas.upstream(theirs)
    if not other.is_proven and not theirs.isdisjoint(behind[0]):
        return False  # the workings behind the statements
    for line in (x for x in (*_IN_EBITDA, lines.CAPEX) if other.of(x) and lead.of(x)):
        taken = lead.of(line)
        is_same = np.isclose(other.total(line), lead.total(line), rtol=1e-3)
        is_same |= any(row.field is line and is_copy(row, taken) for row in other.offered)
        is_excerpt = all(any(map(row.repeats, every_row(taken))) for row in other.of(line))
        if not (is_same or (is_excerpt and not other.is_proven)):
            return True
    if not any(behind):  # all is typed, so only the names tell two like plants from a copy
        pages = lead.page, other.page
        return not any(_is_statement(page) or says.GENERAL(page.name) for page in pages)
    common = (ours | behind[0]) & (theirs | behind[1])
    return all(behind) and not any(line.timeline for line in common)


def is_copy(row: Row, rows: Sequence[Row]) -> bool:
    """Of their sum: for the years that it shows, or in all where it counts years otherwise."""
    if any(map(row.is_beside, rows)):
        return False
    whole = sums_of(rows)
    rounding = max(row.rounding, sum(each.rounding for each in rows))
    if row.table.is_calendar != rows[0].table.is_calendar:
        return bool(np.isclose(abs(row.total), abs(whole.sum()), rtol=1e-3))
    shown = [year in row.figures.cells for year in row.figures.years]
    return not gap(row.sums, whole * shown, rounding).any()


def _rank(choice: Choice, *, is_basis: bool) -> tuple[float, ...]:
    wholes = [rows for rows in choice.used.values() if rows[0].is_whole or rows[0].is_sure]
    trading = [rows[0] for rows in wholes if rows[0].field in TRADING]
    return (
        bool(wholes),
        is_titled(choice.page),
        not choice.page.sheet.hidden,
        len(trading),
        not says.WHAT_IF(choice.page.name),
        max((row.filled_years for row in trading), default=0),
        is_basis and choice.is_proven,
        is_named(choice.page),
        choice.is_proven,
        len(wholes),
        choice.total(lines.REVENUES),
    )


def is_ignored(row: Row, answers: Answers) -> bool:
    return row.line.is_struck or is_among(row.line, answers.ignore)


def _of_sheet(rows: Sequence[Row], formulas: Formulas, answers: Answers) -> Choice:
    fullest = max((row.table for row in rows), key=lambda table: len(table.whole_lines))
    tables = [list(named(list(each), answers)) for _, each in groupby(rows, lambda row: row.table)]
    roots = [root for table in tables for root in nested(table, formulas)]
    # Years that are counted otherwise give no line, but their amounts are still accounted for.
    apart = [root for root in roots if root.table.is_calendar != fullest.is_calendar]
    roots = [root for root in roots if root.table.is_calendar == fullest.is_calendar]
    live = [root for root in roots if not (is_ignored(root, answers) or is_working(root))]
    results = _by_claim(row for row in live if row.field is lines.EBITDA and row.has_amount)
    proofs = ((each, proof_of(each, roots, formulas)) for each in results[:_MOST_PROOFS])
    proof = next(([replace(e, is_sure=True), *terms] for e, terms in proofs if terms), [])
    proven = {row.line: row for row in proof}
    rest = [proven.pop(root.line, root) for root in (roots if proof else with_cost_of_sales(roots))]
    grouped = (
        with_strays(list(each), formulas) for _, each in groupby(rest, lambda row: row.table)
    )
    roots = [*(root for table in grouped for root in table), *proven.values()]
    offered = [
        each for root in roots for each in unpacked(root, partial(is_ignored, answers=answers))
    ]
    found = by_line(row for row in offered if not field_given(row.line, answers.lines))
    chosen = (_for_line(rows, is_proven=bool(proof)) for rows in found.values())
    used = [row for rows in chosen for row in _without_drivers(rows, formulas)]
    return Choice(fullest.page, used, [*roots, *apart], offered, bool(proof))


def is_working(row: Row) -> bool:
    return says.WORKINGS(row.heading) or says.REFERENCE_PLANT(row.heading)


def _for_line(offered: Sequence[Row], *, is_proven: bool) -> list[Row]:
    own = [row for row in offered if not says.REFERENCE_PLANT(row.heading)]
    # A misfit is used, and so refused, only if nothing else gives the line.
    usable = [row for row in own if row.fits] or [row for row in own if row.is_whole][:1]
    wholes = _by_claim(row for row in usable if row.is_whole)
    parts = [row for row in usable if not (row.is_whole or is_working(row))]
    sure = [row for row in usable if row.is_sure]
    # Those that a total takes in need not be all that there are of these.
    open_ended = [lines.PERIODIC_COSTS] + [lines.BENEFITS] * (not is_proven)
    if sure and sure[0].field not in open_ended:
        return [row for row in sure if _place(row) == _place(sure[0]) or is_proven]
    if wholes and (first := wholes[0]).field in says.SCHEDULED and first.is_in_schedule:
        alike = (
            r for r in (*wholes, *parts) if r.label == first.label or r.heading == first.heading
        )
        return _distinct(row for row in alike if row.is_in_schedule)
    if wholes or not parts or (is_proven and parts[0].field in _IN_EBITDA):
        return wholes[:1]
    # The parts in the first statement that has any. A later one tells of the same money.
    first = next((row for row in parts if row.has_amount), parts[0])
    beside = [row for row in parts if _place(row) == _place(first)]
    if first.field not in says.COUNTED:
        return _distinct(row for row in beside if row.unit == first.unit or row.is_money)
    # Two costs of one list may well be equal.
    return [
        row
        for at, row in enumerate(beside)
        if not any(row.heading != each.heading and row.repeats(each) for each in beside[:at])
    ]


def _without_drivers(rows: Sequence[Row], formulas: Formulas) -> list[Row]:
    """Under the heading "Revenues", the units sold may stand beside the total that they make."""
    totals = (row for row in rows if says.TOTAL(row.label))
    drivers = {line for row in totals for line in formulas.of(row.line).lines}
    return [row for row in rows if row.meaning.field or row.line not in drivers]


def _place(row: Row) -> tuple[object, str]:
    return row.table, row.statement


def _by_claim(wholes: Iterable[Row]) -> list[Row]:
    """The best first. One figure under a table of years is a key figure, and no line."""
    if len(rows := list(wholes)) < 2:
        return rows
    distinct = _distinct(rows[:_MOST_PLANTS])
    together = np.sum([np.abs(row.sums) for row in distinct], axis=0)

    def claim(row: Row) -> tuple[bool, ...]:
        is_grand = len(distinct) > 2 and np.allclose(2 * np.abs(row.sums), together, rtol=1e-3)
        weaknesses = (
            is_working(row),
            len(row.amounts) == 1,
            says.REAL(row.label) or says.GROSS(row.label),
        )
        # A loan's own account has every repayment, but an asset's only its own depreciation.
        is_second = row.is_in_schedule != (row.field in (lines.DEBT_DRAWN, lines.DEBT_REPAID))
        return *weaknesses, not is_grand, is_second, not says.TOTAL(row.label)

    return sorted(rows, key=claim)


def _distinct(rows: Iterable[Row]) -> list[Row]:
    kept: list[Row] = []
    for row in rows:
        kept += [] if any(map(row.repeats, kept)) else [row]
    return kept
