"""A line with several captioned values, taken apart: by case, by plant, or as a row of a table."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from ifcosts.reading.formulas import reads
from ifcosts.reading.layout import Header, Holds, Line, Token
from ifcosts.reading.layout.lines import read_down
from ifcosts.reading.layout.tokens import first_at
from ifcosts.reading.meaning.bills import as_factors, bill_of, factors_of
from ifcosts.reading.meaning.cases import (
    Choice,
    case_of_row,
    cases_of,
    chosen_column,
    column_named,
    in_euros,
    is_by_unit,
    taxed_columns,
    unexplained,
    worked_out_from,
)
from ifcosts.reading.meaning.lexicon import Fit, gist
from ifcosts.reading.meaning.match import is_money, is_percent, measure_of
from ifcosts.reading.meaning.plants import (
    are_plants,
    by_plant,
    for_both,
    legend_in,
    role_of,
    status_columns,
    with_guessed_rival,
    with_roles,
)
from ifcosts.reading.meaning.switches import Selector
from ifcosts.reading.meaning.tables import table_of
from ifcosts.reading.meaning.vocabulary import TOTAL_ROW_WORDS, TOTAL_WORDS, Vocabulary
from ifcosts.reading.values.ambiguity import only
from ifcosts.reading.values.labels import words
from ifcosts.reading.values.units import parse_unit
from ifcosts.schema import Field, Table, Yearly

_OF_FUNDS = frozenset(words("cost rate return interest price yield remuneration"))
_OF_A_WHOLE = frozenset(
    words("share percentage level factor profile")
    + words("of full nominal steady state design output production capacity")
)


@dataclass(slots=True)
class Piece:
    """A line with the values of one column only."""

    line: Line
    field: Field | None = None  # whose column of a table it is in
    rival: str = ""  # the caption of its column, if that is not the project's
    is_aside: bool = False  # it stands for a column that nothing explains
    choice: Choice | None = None  # where it is one of several cases


class Columns:
    def __init__(self, vocabulary: Vocabulary, selector: Selector | None, case: str) -> None:
        self._known = vocabulary
        self._selector = selector
        self._case = case

    def pieces(self, block: Sequence[Line], statuses: Mapping[str, str] = {}) -> Iterator[Piece]:
        """`statuses` are those of the rows that are now columns."""
        known, above, said = self._known, "", {**legend_in(block), **statuses}
        for header, group in groupby(block, lambda line: line.header):
            lines = list(group)
            rows = [line for line in lines if line.values and not line.timeline]
            if not rows or not header.figures:
                yield from (Piece(self._by_corner(line)) for line in lines)
            elif table := table_of(header, rows, above, known):
                yield from self._of_table(lines, *table)
            elif (kinds := self._kinds_of_amount(header)) and _are_items(header, rows):
                yield from _of_kinds(lines, kinds)
            elif self._has_labels_across(header, rows) or are_plants(header, rows, known):
                told = status_columns(rows)
                beside = {r.label: t.text for r in rows if (t := first_at(told, r.row))}
                yield from self.pieces(read_down(header, lines, told), beside)
            else:
                yield from self._of_plants(by_plant(header, lines, known, said) or lines, said)
            above = "" if lines[-1].values else lines[-1].label

    def _kinds_of_amount(self, header: Header) -> dict[int, Field]:
        """If each column is for another: "Investment | Fixed cost | Variable cost"."""
        kinds = {
            at: fields[0]
            for at, column in header.figures.items()
            if column.holds is Holds.OTHER and (fields := self._known.any_heading(column.caption))
            if (measure := parse_unit(column.unit)) and measure.currency
            if measure.per or fields[0].yearly is Yearly.SUMMED
        }
        return kinds if len({*kinds.values()}) == len(header.figures) > 1 else {}

    def _by_corner(self, line: Line) -> Line:
        """Under "Ramp-up | Year 1 | Year 2", a row may only say that it holds shares."""
        corner = line.timeline.label if line.timeline and line.numbers else ""
        if not corner or line.gap or not _OF_A_WHOLE.issuperset(words(line.label)):
            return line
        known = self._known
        fields = known.named(corner) or known.like(corner, *((Fit.SAME,) if line.label else Fit))
        is_its_name = any(field.yearly is Yearly.ONLY for field in fields) and is_percent(line)
        return replace(line, label=corner) if is_its_name and not known.knows(line.label) else line

    def _of_plants(self, lines: Sequence[Line], said: Mapping[str, str]) -> Iterator[Piece]:
        header, doubt = with_roles(lines[0].header, said), ""
        if not (self._selector and self._selector.token):
            header, doubt = with_guessed_rival(header, lines, self._known, self._case)
        if header is not lines[0].header:
            lines = [replace(line, header=header) for line in lines]
        for piece in self._of_cases(header, lines):
            at = next(iter(piece.line.values), 0)
            if doubt and piece.line.header.holds(at) is Holds.PROJECT:
                piece.choice = Choice(at, doubt)
            yield piece

    def _of_table(
        self, lines: Sequence[Line], table: Table, fields: dict[int, Field]
    ) -> Iterator[Piece]:
        told = set(fields)
        # Of a column that the table has no use for, the total says most.
        last = next(line for line in reversed(lines) if line.values)
        if not TOTAL_ROW_WORDS.isdisjoint(words(last.label)):
            yield from _asides(last, told)
        if (bill := bill_of(last.header, lines)) and bill.amount in fields:
            told.update(() if bill.doubt(last.header, lines) else bill.factors)
        for line in lines:
            cells = {at: token for at, token in line.row.items() if at in fields}
            if not (cells and line.values) or line.timeline or self._is_listed(line, table):
                yield Piece(line)
                continue
            for at, token in cells.items():
                if token.cell != line.place or not line.label:
                    yield Piece(_narrowed(line, at, _unit_in_table(line, at)), fields[at])
            told |= {
                at for at, t in line.values.items() if any(reads(c, t) for c in cells.values())
            }
            yield from _asides(line, told)

    def _is_listed(self, line: Line, table: Table) -> bool:
        """Whether the list of inputs has carried on below a table, in its columns."""
        if len(line.numbers) > 1:
            return False
        unit = measure_of(line)
        is_no_money = unit and unit.is_familiar and unit.top.dimension and not unit.currency
        if is_no_money and all(map(is_money, table.fields)):
            return True
        others = [field for field in self._known.named(line.label) if field not in table.fields]
        # With no unit, "Capacity" is a service's name, where "Project lifetime" is an input.
        is_input = any(line.unit or "MW" not in field.unit.symbol for field in others)
        return is_input or bool(self._known.known_line(line.label))

    def _has_labels_across(self, header: Header, rows: Sequence[Line]) -> bool:
        captions = [c.token.text for c in header.figures.values() if c.holds is Holds.OTHER]
        if not any(line.label for line in rows):
            return sum(map(self._known.knows, captions)) > 1 or (
                len(rows) == 1 and len(captions) > 1
            )
        if len(rows) == 1 and len(captions) > 2 and not self._known.knows(rows[0].label):
            inputs = (self._known.like(text, Fit.SAME) for text in captions)
            if sum(bool(fields and not is_money(fields[0])) for fields in inputs) > 1:
                return True
        return len({fields for text in captions if (fields := self._known.named(text))}) > 2

    def _of_cases(self, header: Header, lines: Sequence[Line]) -> Iterator[Piece]:
        choice = chosen_column(header, lines, self._selector, self._case)
        cases, rivals = cases_of(header), header.positions(Holds.RIVAL)
        bill, factors = bill_of(header, lines), factors_of(header)
        is_answered = self._case and column_named(self._case, header.figures) is not None
        if (
            bill
            and (header.is_for_lists or is_answered)
            and choice.position not in (None, bill.amount)
        ):
            bill = None
        doubt = "" if is_answered else bill.doubt(header, lines) if bill else _unlike(header, lines)
        if bill or choice.position is None or not header.is_for_lists:
            counted = bill.amount if bill else _added_up(lines)
            choice = Choice(counted or choice.position, choice.doubt)
        if not (bill or is_answered or factors):
            doubt = doubt or unexplained(header, lines, choice.position or 0)
            if choice.position in header.figures:
                choice = worked_out_from(header, lines, choice.position or 0) or choice
        choice = replace(choice, doubt=choice.doubt or doubt)
        is_either = is_by_unit(header) or _is_either(header, lines)
        is_chosen = header.holds(choice.position or 0) is Holds.OTHER and (
            self._case or self._selector
        )
        told = {
            at for at, c in header.figures.items() if c.holds is not Holds.OTHER or is_chosen
        } | {choice.position or 0, *taxed_columns(header)}
        if factors or header.positions(Holds.LIVE, Holds.TOTAL, Holds.BASE):
            told |= header.figures.keys()
        for line in (for_both(each, choice.position) if rivals else each for each in lines):
            own = {at: token for at, token in line.values.items() if at not in rivals}
            if line.timeline or not line.values or own.keys() - header.figures.keys():
                yield Piece(line)
            elif bill and bill.amount in own:
                yield Piece(bill.amount_of(line), choice=choice if doubt else None)
                is_proven = bill.thousands(line) is not None
                rest = {at: t for at, t in own.items() if not (is_proven and at in bill.factors)}
                yield from self._further(replace(line, values=rest), told)
            elif is_either and len(line.values) == 1:
                yield Piece(line)
            elif (
                factors
                and own.keys() >= set(factors)
                and choice.position not in own.keys() - factors
            ):
                quantity, price = (_narrowed(line, at, _unit_in_table(line, at)) for at in factors)
                yield from map(Piece, as_factors(quantity, price))
            elif choice.position is None:
                is_open = len(own) > 1 and len(cases) > 1
                yield Piece(replace(line, values=own), choice=choice if is_open else None)
            else:
                yield from _chosen(line, own, choice)
                is_astray = len(own) == 1 and not header.is_for_lists
                if not (is_astray or _is_worked_from(own.get(choice.position), line)):
                    yield from self._further(line, told)
            for at in rivals:
                if at in line.values and not line.timeline:
                    has_own = len(header.positions(Holds.UNIT)) > 1
                    unit = _unit_in_table(line, at) if has_own else line.unit
                    narrowed = replace(_narrowed(line, at, unit), gap=0)
                    yield Piece(narrowed, rival=header.columns[at].caption)

    def _further(self, line: Line, told: set[int]) -> Iterator[Piece]:
        """A further column may give the cost of a source of funds: "Debt | 60 EURm | Cost: 5%"."""
        rest = dict(line.values)
        for at in line.values.keys() - told & line.header.figures.keys():
            label = f"{line.label} {line.header.columns[at].caption}"
            narrowed = replace(_narrowed(line, at, None), label=label, gap=0)
            if "om" in gist(line.header.columns[at].caption):  # beside each stream of income
                del rest[at]
                yield Piece(replace(narrowed, label=f"Fixed O&M: {line.label}"))
            elif is_percent(narrowed) and not _OF_FUNDS.isdisjoint(
                words(line.header.columns[at].caption)
            ):
                del rest[at]
                yield Piece(narrowed)
        if not told.issuperset(rest):
            yield from _asides(replace(line, values=rest), told)


def _are_items(header: Header, rows: Sequence[Line]) -> bool:
    """Rows that add up. Plants or offers would each fill every column, and have no total."""
    roles = {role_of(row.label) for row in rows if not _is_summed(row)}
    if _is_either(header, rows) or roles != {Holds.OTHER}:
        return False
    is_sparse = 2 * sum(len(row.numbers) < len(header.figures) for row in rows) > max(len(rows), 4)
    return is_sparse or _is_summed(rows[-1]) or not TOTAL_WORDS.isdisjoint(words(rows[-1].label))


def _is_summed(line: Line) -> bool:
    """Whether each of its values adds up a range that ends just above it."""
    return all(
        re.fullmatch(
            rf"=SUM\(\w+:{replace(token.cell, row=token.row - 1).address}\)",
            (token.content.formula or "").replace("$", ""),
        )
        for token in line.tokens
    )


def _of_kinds(lines: Sequence[Line], kinds: Mapping[int, Field]) -> Iterator[Piece]:
    for line in lines:
        if line.timeline or line.unit or not (line.values and line.values.keys() <= kinds.keys()):
            yield Piece(line)
            continue
        for at, token in line.values.items():
            others = (each.values[at].number for each in lines if at in each.values)
            if not (TOTAL_WORDS.issuperset(words(line.label)) or _is_summed(line)):
                label = f"{kinds[at].label}: {line.label}"
                yield Piece(replace(_narrowed(line, at, None), label=label))
            elif not math.isclose(math.fsum(others), 2 * token.number, rel_tol=0.002):
                yield Piece(_narrowed(line, at, None), is_aside=True)


def _is_either(header: Header, lines: Sequence[Line]) -> bool:
    """Whether each row has one amount, in the column of its unit: one-off, or for each year."""
    units = [column.unit for column in header.figures.values()]
    return len({*units} - {""}) == len(units) > 1 and all(len(x.values) < 2 for x in lines)


def _unlike(header: Header, lines: Sequence[Line]) -> str:
    """Columns for two currencies must hold the same amounts, for the euros to be all of them."""
    euros = in_euros(header)
    rates = [
        (line.values[euros].number if euros in line.values else 0) / token.number
        for line in (lines if euros else ())
        for at, token in line.values.items()
        if at != euros and token.number
    ]
    is_alike = all(rate and math.isclose(rate, rates[0], rel_tol=0.05) for rate in rates)
    return "" if is_alike else "the other currency's amounts are not the same ones"


def _chosen(line: Line, own: dict[int, Token], choice: Choice) -> Iterator[Piece]:
    header, at = line.header, case_of_row(line) or choice.position
    if at not in own and header.holds(at or 0) is Holds.LIVE and len(own) > 1:
        at = choice.selected if choice.selected in own else None
    elif at not in own:
        # What does not vary is often given once, in the first column or under Base.
        shared = (*header.positions(Holds.BASE, Holds.VALUE), *list(cases_of(header))[:1])
        is_form = header.holds(at or 0) is Holds.VALUE or not header.is_for_lists
        at = next((each for each in shared if each in own and not is_form), None)
    if at is None:
        # A previous value beside an empty cell may still hold.
        loose = [t for p, t in own.items() if t.is_number and header.holds(p) is not Holds.CHANGE]
        yield Piece(replace(line, values={}, strays=(*line.strays, *loose)))
        return
    spilt = {each: token for each, token in own.items() if each not in header.columns}
    is_its_own = header.columns[at].unit or len(header.positions(Holds.UNIT)) > 1
    unit = _unit_in_table(line, at) if header.is_table and is_its_own else line.unit
    narrowed = _narrowed(line, at, unit) if len(line.values) > 1 or header.is_table else line
    cases = {at, *cases_of(header)} if len(own) > 1 else set()
    varies = len({token.shown for each, token in own.items() if each in cases}) > 1
    yield Piece(
        replace(narrowed, values=narrowed.values | spilt) if spilt else narrowed,
        choice=choice if varies or (choice.doubt and in_euros(header)) else None,
    )


def _added_up(lines: Sequence[Line]) -> int | None:
    """The only column that has a total."""
    totals = (line for line in lines if not TOTAL_WORDS.isdisjoint(words(line.label)))
    return only([*{at for line in totals if not line.timeline for at in line.values}])


def _is_worked_from(amount: Token | None, line: Line) -> bool:
    """Whether the one other figure of a line is a rate in money that the amount is made from."""
    others = [token for token in line.numbers if token is not amount]
    is_used = amount and len(others) == 1 and reads(amount, others[0])
    return bool(is_used and (measure := measure_of(line)) and measure.currency and measure.per)


def _narrowed(line: Line, position: int, unit: Token | None) -> Line:
    token, column = line.row.get(position) or line.values[position], line.header.columns[position]
    # Captions such as "Project (EURk)" and "Reference" share their unit.
    is_shared = not line.header.is_table
    column_unit = column.unit or (line.column_unit if is_shared else line.header.unit)
    return replace(line, values={position: token}, answer=token, unit=unit, column_unit=column_unit)


def _asides(line: Line, told: set[int]) -> Iterator[Piece]:
    """The first number of each column that has been given no meaning. Adds it to `told`."""
    for at, token in line.values.items():
        if at not in told and token.is_number and (column := line.header.figures.get(at)):
            told.add(at)
            cells = {at: token}
            yield Piece(
                Line(column.caption, token.cell, cells, cells, column_unit=column.unit),
                is_aside=True,
            )


def _unit_in_table(line: Line, position: int) -> Token | None:
    """One column of units serves all that have none in their header; of several, each one."""
    header = line.header
    unit_columns = header.positions(Holds.UNIT)
    if len(unit_columns) == 1:
        is_its_own = unit_columns[0] == position + 1 or not header.columns[position].unit
        is_its_own = is_its_own or len(header.figures) == 1
        return line.row.get(unit_columns[0]) if is_its_own else None
    comes_first = bool(unit_columns) and unit_columns[0] < min(header.figures)
    at = position - 1 if comes_first else position + 1
    unit = line.row.get(at) if at not in header.figures else None
    return unit if unit and (unit.is_unit or at in unit_columns) else None
