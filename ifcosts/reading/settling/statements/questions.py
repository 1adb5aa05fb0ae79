"""What is asked of the statements, where the relevant cost rests on them or might."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, product
from math import isclose

import numpy as np

from ifcosts.methods.annex_b.fields import costs
from ifcosts.methods.summary_sheet import lines
from ifcosts.reading.meaning import statements as says
from ifcosts.reading.settling.statements.accounts import Fate
from ifcosts.reading.settling.statements.choice import TRADING, Choice
from ifcosts.reading.settling.statements.faults import NO_UNIT, units_for
from ifcosts.reading.settling.statements.finding import is_named, is_titled
from ifcosts.reading.settling.statements.row import Row, every_row, gap, names, sums_of
from ifcosts.reading.settling.statements.totals import gap_to_parts
from ifcosts.reading.wording import listing, short
from ifcosts.schema import Candidate, Field, Question, Severity, Use

UNUSED = "statement-unused"
INELIGIBLE = "statement-not-eligible"
_SINGLY = 3  # rows that are asked about one by one; the rest share a question
_MOST_SHEETS = 6
_BELOW_EBIT = (
    *((line, -1) for line in (lines.INTEREST, lines.TAX, lines.PERIODIC_COSTS)),
    *((line, 1) for line in (lines.OTHER_INCOME, lines.INTEREST_INCOME)),
)
_LEAST_CAPEX, _MOST_CAPEX = 0.02, 200  # years of trading; a slip of 1,000 lands outside
_LEAST_SIDE = 0.004  # of the costs to the revenues, or the reverse; likewise


def proposal(
    code: str, row: Row, message: str, kept: str, *others: Candidate, field: str = "", on: str = ""
) -> Question:
    """A question whose first answer is that the reading is right. `on` tells two of a row apart."""
    question = Question(code, on or row.label or row.cell.address, message, row.cell, field=field)
    return replace(question, candidates=(Candidate(kept, (f"confirm={question.key}",)), *others))


def of_place(choice: Choice) -> Iterator[Question]:
    """Which sheet holds the statements, and how long their periods are."""
    rivals = [o.page.name for o in choice.others if o.is_rival and not o.page.sheet.hidden]
    if rivals and not is_titled(choice.page):
        message = (
            f"The statements were taken from the sheet “{choice.page.name}”. There are others on "
            f"{listing([f'“{name}”' for name in rivals])}. Which sheet is the project's? "
            "If it is all of them together, add a sheet with their sum."
        )
        sheets = [choice.page.name, *rivals]
        shared = [row.cell.sheet for row in choice.rows if row.cell.sheet not in sheets]
        candidates = tuple(
            Candidate(name, tuple(f"statements={each}" for each in dict.fromkeys((name, *shared))))
            for name in sheets[:_MOST_SHEETS]
        )
        cell = next(row.cell for row in choice.rows if row.table.page is choice.page)
        yield Question("statement-sheet", "statements", message, cell, candidates, "statements")
    if row := next((row for row in choice.rows if row.table.is_assumed), None):
        message = (
            f"The periods of “{row.cell.sheet}” have no dates, so each was taken as a year. "
            "If they are shorter, head them with their end dates."
        )
        question = proposal("statement-periods", row, message, "They are years")
        yield replace(question, severity=Severity.ERROR)


def of_amounts(choice: Choice) -> Iterator[Question]:
    """Doubts about the rows that were used."""
    counted = [row for row in choice.of(*says.COUNTED) if row.has_amount]
    unproven = [row for row in counted if not (row.is_sure and choice.is_proven)]
    yield from _of_units(choice, unproven)
    yield from _of_sums(choice, unproven)
    yield from _of_results(choice, [row for row in unproven if row.field in TRADING])
    strays = {head: row for row in reversed(counted) for head in _other_columns(row)}
    for head, row in list(strays.items())[:_SINGLY]:
        message = (
            f"{row.name} also has an amount under “{short(head)}”, which is no single period and "
            "was left out. To have it counted, give each of its years a column."
        )
        yield proposal("statement-periods", row, message, "Leave it out", on=head)


def _other_columns(row: Row) -> Iterator[str]:
    """The captions of its figures under no period, save its total and results such as its NPV."""
    line, in_all = row.line, abs(sum(token.number for token in row.line.numbers))
    for at, head in row.table.timeline.row.items():
        token = line.row.get(at)
        if token and token.number and token in line.strays and not line.header.holds(at):
            is_total = says.TOTAL(head.text) or isclose(abs(token.number), in_all, rel_tol=0.01)
            if head.text and not (is_total or says.meaning_of(head.text).is_derived):
                yield head.text


def _of_signs(rows: Sequence[Row], line: Field) -> Iterator[Question]:
    """Among rows that no total ties together, a deduction must both be called one and look it."""
    words = says.DEDUCTION if line is lines.REVENUES else says.COST_DEDUCTION
    odd = [row for row in rows if words(row.label) != (row.total < 0)]
    for row in odd[:_SINGLY] if odd != rows else ():
        done = "added to" if row.total > 0 else "taken off"
        message = f"{row.name} was {done} {line.label}, as its sign says. Is that right?"
        turned = Candidate("Turn its sign", (f"negate={row.cell}",))
        yield proposal("statement-total", row, message, "It is", turned, on=f"{row.label} sign")


def _of_units(choice: Choice, unproven: Sequence[Row]) -> Iterator[Question]:
    is_scaled = any(row.factor != 1 for row in choice.rows if row.is_money)
    if assumed := [row for row in unproven if row.is_unit_assumed and is_scaled]:
        taken = listing([f"{row.name} as {row.unit}" for row in assumed])
        message = f"Rows with no unit were read in that of the others: {taken}. Is that right?"
        candidates = units_for(assumed, choice.currency)
        yield Question(NO_UNIT, assumed[0].label, message, assumed[0].cell, candidates)
    least, yearly = sorted(np.abs(choice.sums(line)).max() for line in TRADING)
    if 0 < least < _LEAST_SIDE * yearly and not choice.is_proven:
        row = min((choice.of(line)[0] for line in TRADING), key=lambda row: abs(row.total))
        message = (
            f"Revenues and costs are {yearly / least:,.0f} times apart. "
            f"Is {row.name} an amount, and in the right unit?"
        )
        yield proposal("statement-size", row, message, "It is")
    times = choice.total(lines.CAPEX) / yearly if yearly else 0
    if times and not _LEAST_CAPEX < times < _MOST_CAPEX:
        row = choice.of(lines.CAPEX)[0]
        message = (
            f"The CAPEX, from {row.name}, is {times:.2g} times a year's revenues or costs. "
            "Is it an amount, and in the right unit?"
        )
        yield proposal("statement-size", row, message, "It is", field=costs.CAPEX.name)


def _of_sums(choice: Choice, unproven: Sequence[Row]) -> Iterator[Question]:
    """Where nothing in the model shows that each amount was counted once."""
    is_belied = not choice.is_proven and any(row.has_amount for row in choice.of(lines.EBITDA))
    for line in () if is_belied else (*TRADING, lines.CAPEX):
        if _may_overlap(rows := [row for row in unproven if row.field is line and not row.is_sure]):
            message = f"{names(rows)} were added up as {line.label}. Does each come on top?"
            without = (Candidate(f"Leave out {r.name}", (f"ignore={r.cell}",)) for r in rows)
            yield proposal("statement-total", rows[0], message, "Each does", *without)
        else:
            yield from _of_signs(rows, line)
    for row in unproven:
        without_it = (f"ignore={row.cell}",)
        if row.parts[1:] and gap_to_parts(row).any():
            message = f"{row.name} was taken, but is not the sum of its sub-lines. Which is right?"
            added = Candidate("The sub-lines", without_it)
            yield proposal("statement-total", row, message, "The total", added)
        elif says.ANY_COST(row.label) and not row.parts and not row.is_sure:
            message = (
                f"Nothing shows what is in {row.name}. Is it free of financing and depreciation?"
            )
            yield proposal(INELIGIBLE, row, message, "It is")
        elif row.field is lines.PERIODIC_COSTS and not (
            row.statement == "cash" or is_named(choice.page)
        ):
            message = f"{row.name} was counted on top of the operating costs. Is it among them?"
            inside = Candidate("It is among them", without_it)
            yield proposal("statement-total", row, message, "It comes on top", inside)


def _of_results(choice: Choice, trading: Sequence[Row]) -> Iterator[Question]:
    """With no EBITDA, only a profit further down shows that the costs hold no depreciation."""
    results = [row for row in choice.of(lines.EBITDA) if row.has_amount]
    for result in (results or _odd_profits(choice))[:1] if trading and not choice.is_proven else ():
        message = (
            f"{result.name} does not follow from the revenues and costs that were taken: "
            f"{names(trading)}. Are these all of them, and free of depreciation?"
        )
        inside = (
            Candidate(f"Take off {r.name}", (f"lines.summary_opex={r.cell}", f"negate={r.cell}"))
            for r in choice.of(lines.DEPRECIATION)[:1]
        )
        yield proposal("statement-ebitda", result, message, "They are", *inside)


def _odd_profits(choice: Choice) -> list[Row]:
    """None, if any of them is the revenues less the costs and then the depreciation."""
    rows = (row for row in every_row(choice.roots) if row.is_money and row.has_amount)
    profits = [row for row in rows if row.field is lines.NET_INCOME or says.PROFIT(row.label)]
    taken_off = (
        r for r in choice.of(lines.OPEX) if says.meaning_of(r.label).field is lines.DEPRECIATION
    )
    depreciation = choice.sums(lines.DEPRECIATION) - sums_of(taken_off)
    if not depreciation.any():  # "Operating profit" may then be the EBITDA
        return [row for row in profits if says.is_bare(row.label, "EBIT")]
    gains = choice.sums(*says.INCOMES)
    ebit = gains - choice.sums(lines.OPEX) - depreciation
    below = [(0 * ebit, sign * choice.sums(line)) for line, sign in _BELOW_EBIT]
    rounding = sum(row.rounding for row in choice.rows if row.is_money)
    follows = (
        np.count_nonzero(gap(ebit + sum(terms), row.sums, rounding)) <= row.filled_years // 4
        for row, terms in product(profits, product(*below))
    )
    return [] if any(follows) else profits


def _may_overlap(rows: Sequence[Row]) -> bool:
    """One is the sum of its neighbours. Revenues may be another case, or a net amount."""
    sizes = [abs(row.total) for row in rows]
    shortest, near = (1, 0.2) if rows and rows[0].field is lines.REVENUES else (2, 0.001)
    return any(
        isclose(size, added, rel_tol=near)
        for at, size in enumerate(sizes)
        for side in (sizes[:at][::-1], sizes[at + 1 :])
        for added in list(accumulate(side))[shortest - 1 :]
    )


def of_unused(
    fates: Sequence[Fate], choice: Choice, confirmed: Collection[str], rate: float
) -> Iterator[Question]:
    """Those that a label makes a revenue or a cost come first, and then the largest."""
    rows = [each.row for each in fates if each.use is Use.ASKED]
    firsts: dict[bytes, Row] = {}
    alike = ((row, firsts.setdefault(np.abs(row.sums).round(6).tobytes(), row)) for row in rows)
    distinct = (row for row, first in alike if row is first or row.is_listed_with(first))
    ranked = sorted(distinct, key=lambda row: (not row.field, -np.abs(row.sums).sum()))
    supplying = {row.table.page for row in choice.of(*says.COUNTED)}
    groups: dict[object, list[Row]] = {}
    for row in ranked:
        # Like items of a sheet that was left out stand or fall together.
        is_item = not (row.is_whole or row.table.page in supplying)
        kind = row.table, row.heading, row.unit, row.total < 0, row.field or lines.OPEX
        plant = row.heading if any(map(row.is_twin, choice.rows)) else row
        groups.setdefault(kind if is_item else plant, []).append(row)
    shared = Question(UNUSED, "the other rows", "")
    lots = list(groups.values())[: _SINGLY if shared.key in confirmed else None]
    waiting = [(q, own) for own in lots if (q := _of_left_out(own, choice)).key not in confirmed]
    yield from (question for question, _ in waiting[:_SINGLY])
    if rest := [row for _, own in waiting[_SINGLY:] for row in own]:
        others = listing([f"{row.name} ({row.cell})" for row in rest], 10)
        yield replace(
            shared,
            message=f"Nor were these counted, which will be asked about next: {others}.",
            cell=rest[0].cell,
            candidates=(Candidate("Leave them all out", (f"confirm={shared.key}",)),),
            impact=sum(float(np.abs(row.sums).sum()) for row in rest) / rate,
        )


def _of_left_out(rows: Sequence[Row], choice: Choice) -> Question:
    row, size = rows[0], rows[0].shown(sum(abs(each.total) for each in rows))
    it, was, asked = (
        ("them", "were", "Are they revenues or costs?")
        if rows[1:]
        else ("it", "was", "Is it a revenue or a cost?")
    )
    where = "" if row.table.page is choice.page else f" on “{row.cell.sheet}”"
    if any(map(row.is_twin, choice.rows)):
        message = (
            f"{names(rows)} under “{short(row.heading)}” {was} left out as a copy. Is that so?"
        )
        own = tuple(f"lines.{each.field.name}={each.cell}" for each in rows if each.field)
        both = Candidate(f"Add {it}, as another plant's", own, row.cell)
        return proposal(UNUSED, row, message, f"Leave {it} out", both, on=row.heading)
    message = f"{names(rows)}{where}, {size} in all, {was} not counted. {asked}"
    place = f"{row.amounts[0].cell}:{row.amounts[-1].cell.address}"
    uses, fields = [], [row.field] if row.field else [*TRADING, lines.CAPEX]
    if row.table.is_calendar != choice.rows[0].table.is_calendar:
        message, fields = f"{message} If so, give {it} the years of the statements.", []
    for line in fields:
        added = tuple(f"lines.{line.name}={each.cell}" for each in rows)
        uses.append(Candidate(f"Add {it} to {line.label}", added, row.cell))
        if row.is_whole and line.name in choice.used:
            taken = (f"cells.{line.name}={place}",)
            uses.append(Candidate(f"Take it as {line.label}", taken, row.cell))
    return proposal(UNUSED, row, message, f"Leave {it} out", *uses)
