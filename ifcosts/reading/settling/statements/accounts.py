"""What became of each row: used, or why it was not."""

from collections.abc import Iterator, Sequence
from math import isclose
from typing import NamedTuple

from ifcosts.methods.summary_sheet import lines
from ifcosts.reading.answers import Answers
from ifcosts.reading.formulas import Formulas, Made
from ifcosts.reading.layout import Holds, Page, Token
from ifcosts.reading.meaning import statements as says
from ifcosts.reading.settling.statements.choice import (
    TRADING,
    Choice,
    is_copy,
    is_ignored,
    is_working,
)
from ifcosts.reading.settling.statements.row import Row, every_row, gap, sums_of
from ifcosts.reading.settling.statements.totals import gap_to_parts
from ifcosts.reading.values.labels import mentions
from ifcosts.reading.values.units import parse_unit, split_unit
from ifcosts.schema import Account, Use

_MATERIAL = 0.005  # of a line


class Fate(NamedTuple):
    """`Use.ASKED` is that of a row which could be a revenue or a cost, and is not explained."""

    row: Row
    use: Use
    reason: str = ""

    def account(self, *, is_asking: bool) -> Account:
        use, reason = self.use, self.reason
        if use is Use.ASKED and not is_asking:
            use, reason = Use.UNRELATED, "No line of the statements takes it in."
        row, first = self.row, next((a.value for a in self.row.amounts if a.value), 0)
        cells = row.figures.places
        field = row.field.name if row.field and use is Use.STATEMENT else ""
        return Account(row.label, use, cells, reason, row.shown(first), field)


def fates(choice: Choice, formulas: Formulas, answers: Answers) -> list[Fate]:
    used = {row.cell: row for row in choice.rows}
    known = [each for row in choice.rows for each in (row, *_sure_parts(row)) if each.has_amount]
    feeding = formulas.upstream(row.line for row in choice.of(*says.COUNTED))
    behind = formulas.upstream(row.line for row in choice.rows)
    # A cost that shares only an index or a volume with the statements is not in them.
    money = {row.line for row in choice.rows if row.field is not lines.VOLUME}
    money |= {x for x in behind if x.timeline and says.meaning_of(x.label).field in says.COUNTED}
    pointed = {each.field for each in answers.cells}
    supplying = {row.table.page for row in choice.of(*says.COUNTED)}

    def restates_trading(row: Row) -> bool:
        """A royalty on the revenues is a further cost."""
        own = choice.of(row.field) if row.field else choice.of(*TRADING)
        follows = not formulas.upstream([row.line]).isdisjoint(each.line for each in own)
        return follows and not says.PROFIT_SHARE(row.label)

    def is_explained(row: Row, sheet: Choice) -> bool:
        """On a sheet that gives no line: it itemises one, follows from one, or is no money."""
        items = [r for r in sheet.roots if r.heading == row.heading and r.is_money]
        if items and any(not gap(sums_of(items), r.sums, r.rounding).any() for r in known):
            return True
        if row.field and not (row.field in TRADING and choice.is_proven):
            return False
        is_charge = any(map(says.CHARGE, (row.label, row.heading, sheet.page.name)))
        is_told = row.field or is_charge or (row.unit and not row.is_unit_assumed)
        return not is_told or not money.isdisjoint(formulas.upstream([row.line]))

    def fate(row: Row, sheet: Choice, total: Fate | None) -> Fate:
        same = choice.used.get(row.field.name if row.field else "")
        made = formulas.of(row.line).made
        if row.cell in used:
            return Fate(used[row.cell], Use.STATEMENT)
        if is_ignored(row, answers):
            return Fate(row, Use.IGNORED, "Struck through, or passed over on your word.")
        if row.field and row.field.name in pointed:
            return Fate(row, Use.IGNORED, "You named other cells for this line.")
        if total:
            return Fate(row, Use.DERIVED, f"A part of {total.row.name}.")
        if not row.has_amount:
            return Fate(row, Use.UNRELATED, "It holds no amount.")
        is_split = any(each.cell in used for each in every_row([row]))
        is_own = made is not Made.LINK and row.line not in feeding and not is_split
        if is_own and any(map(row.is_twin, choice.of(*says.COUNTED))) and not restates_trading(row):
            return Fate(row, Use.ASKED, "It may be another plant's.")
        if (same and is_copy(row, same)) or any(map(row.repeats, known)):
            return Fate(row, Use.COPY, "The same as a row that was used.")
        is_case = same and row.is_whole and says.WHAT_IF(row.heading)
        if sheet.is_rival or (sheet is not choice and (sheet.page.sheet.hidden or is_case)):
            return Fate(row, Use.OTHER_CASE, f"The statements are those of “{choice.page.name}”.")
        is_inside = made is Made.TOTAL and feeding.issuperset(formulas.of(row.line).lines)
        if is_split or is_inside or (not row.is_whole and (row.parts or made is Made.TOTAL)):
            return Fate(row, Use.TOTAL, "A total of other rows.")
        if row.line in feeding or (not row.field and row.line in behind):
            return Fate(row, Use.DERIVED, "A row that was used is calculated from it.")
        if _is_helper(row, choice, made) or (
            sheet.page not in supplying and is_explained(row, sheet)
        ):
            return Fate(row, Use.DERIVED, "One of the model's workings or results.")
        if choice.is_proven and row.field in (None, *TRADING) and restates_trading(row):
            return Fate(row, Use.DERIVED, "It is calculated from the revenues or the costs.")
        is_amount = row.is_money or _is_unconverted(row, choice)
        if is_amount and row.field in (None, *says.COUNTED) and row.statement != "balance":
            return Fate(row, Use.ASKED, "It may be a revenue or a cost.")
        return Fate(row, Use.UNRELATED, "Nothing that the relevant cost could count.")

    found = {cell: Fate(row, Use.STATEMENT) for cell, row in used.items()}
    for sheet in (choice, *choice.others):
        pending: list[tuple[Row, Fate | None]] = [(root, None) for root in reversed(sheet.roots)]
        while pending:
            row, total = pending.pop()
            found[row.cell] = own = fate(row, sheet, total)
            covers = own.use not in (Use.TOTAL, Use.UNRELATED) and _sure_parts(row)
            pending += ((part, own if covers else None) for part in reversed(row.parts))
    return list(found.values())


def other_numbers(pages: Sequence[Page], accounts: Sequence[Account]) -> Iterator[Account]:
    """On the sheets that gave a line of the statements, those that have no account yet."""
    supplying = {
        each.cells[0].sheet for each in accounts if each.use is Use.STATEMENT and each.cells
    }
    for page in (page for page in pages if page.name in supplying):
        told = {(c.row, c.column) for a in accounts for c in a.cells if c.sheet == page.name}
        groups: dict[tuple[str, Use, str], list[Token]] = {}
        for token in (token for row in page.grid.values() for token in row.values()):
            if token.is_figure and (token.row, token.column) not in told:
                groups.setdefault(_why_unused(token, page), []).append(token)
        for (label, use, reason), tokens in groups.items():
            yield Account(label, use, tuple(each.cell for each in tokens), reason, tokens[0].shown)


def _why_unused(token: Token, page: Page) -> tuple[str, Use, str]:
    line = page.line_at(token.row, token.column)
    if not line or (line.timeline and not line.values):
        return "", Use.UNRELATED, "It heads a column."
    in_all = sum(each.number for each in line.numbers if each is not token)
    if token is line.under(Holds.TOTAL) or (line.timeline and isclose(token.number, in_all)):
        return line.label, Use.TOTAL, "The total of its row."
    return line.label, Use.UNRELATED, "It stands under no period of the statements."


def _is_helper(row: Row, choice: Choice, made: Made) -> bool:
    """No large amount is dropped for a word such as "rate", save in years that EBITDA proves."""
    is_large = any(abs(row.total) > _MATERIAL * choice.total(line) > 0 for line in TRADING)
    is_proven = choice.is_proven and (row.sums * choice.sums(*TRADING)).any()
    if row.meaning.may_be_amount and is_large and not is_proven:
        return False
    is_nameless = made is not Made.TYPED and not row.label
    return row.meaning.is_derived or is_nameless or (is_working(row) and not row.is_whole)


def _is_unconverted(row: Row, choice: Choice) -> bool:
    """Money in another currency, or a cost by the month or the tonne that no row multiplies out."""
    unit = parse_unit(row.unit)
    if not (unit and unit.currency):
        return False
    costs = choice.of(lines.OPEX)
    is_covered = choice.is_proven or any(
        each.is_whole or mentions(each.label, split_unit(row.label)[0]) for each in costs
    )
    return not unit.in_one_year().per or (row.field is lines.OPEX and not is_covered)


def _sure_parts(total: Row) -> list[Row]:
    """Nothing shows that a lone row beside a total is inside it, unless it is the same."""
    is_doubtful = len(total.parts) == 1 and gap_to_parts(total).any()
    return [] if is_doubtful else list(every_row(total.parts))


def is_other_amount(row: Row, first: Row) -> bool:
    """Under another name, or in another statement, some lines may rightly be other amounts."""
    charged_or_paid = lines.TAX, lines.INTEREST, lines.GRANT, lines.WORKING_CAPITAL
    of_several_kinds = lines.FREE_CASH_FLOW, lines.PRE_TAX_CASH_FLOW, lines.VOLUME
    is_same_name = says.is_bare(row.label, first.label)
    if is_same_name and (row.table, row.heading) == (first.table, first.heading):
        return False
    return row.field in charged_or_paid or (row.field in of_several_kinds and not is_same_name)


def contradictions(choice: Choice) -> Iterator[tuple[Row, Row]]:
    """Each row that names a whole line and has other figures, after the one that was used."""
    for row in choice.offered:
        used = choice.of(row.field) if row.field and row.is_whole else []
        if not used or any(row.line is each.line for each in used) or is_working(row):
            continue
        is_key_figure = len(row.amounts) == 1 < len(used[0].amounts)
        is_alike = row.counts is used[0].counts and not is_key_figure
        if is_alike and not (is_copy(row, used) or is_other_amount(row, used[0])):
            yield used[0], row
