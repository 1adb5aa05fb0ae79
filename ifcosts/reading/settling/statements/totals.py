"""Sub-lines and their totals, so that nothing is counted twice."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np

from ifcosts.methods.summary_sheet import lines
from ifcosts.reading.formulas import Formulas, Made
from ifcosts.reading.meaning import statements as says
from ifcosts.reading.meaning.statements import INCLUDES
from ifcosts.reading.settling.statements.row import SLACK, Row, Yearly, every_row, gap, sums_of

_MOST_PARTS = 60
_BROAD = (None, lines.OPEX, lines.REVENUES)  # a word such as "cost" says little of a part
_OTHER_PAYMENTS = (lines.DEBT_REPAID, lines.DIVIDENDS, lines.WORKING_CAPITAL)
_USUALLY_INSIDE = ((lines.REVENUES, lines.BENEFITS), (lines.OPEX, lines.PERIODIC_COSTS))


def nested(rows: Sequence[Row], formulas: Formulas) -> list[Row]:
    """The rows of one table that are no part of another. A total may follow or lead its parts."""
    roots: list[Row] = []
    for row in rows:
        if roots and says.EXCERPT(row.label) and row.counts is roots[-1].counts:
            roots[-1] = replace(roots[-1], parts=(*roots[-1].parts, row))
        else:
            roots.append(row)
    for _depth in range(2):
        before = len(roots)
        roots = _gathered(_gathered(roots, formulas)[::-1], formulas)[::-1]
        if len(roots) == before:
            break
    return roots


def _gathered(rows: Sequence[Row], formulas: Formulas) -> list[Row]:
    stack: list[Row] = []
    for row in rows:
        parts: list[Row] = []
        if _may_be_total(row) and all(says.EXCERPT(part.label) for part in row.parts):
            nearest = stack[: -_MOST_PARTS - 1 : -1]
            parts = _terms_among(stack, row, formulas) or _adding_up(nearest, row)
        if parts:
            field = row.field or next((part.field for part in parts if part.field), None)
            stack = [each for each in stack if each not in parts]
            stack.append(replace(row, parts=tuple(parts), field=field))
        else:
            stack.append(row)
    return stack


def _may_be_total(row: Row) -> bool:
    is_divisible = row.field.name in INCLUDES if row.field else not row.meaning.is_derived
    return is_divisible and row.has_amount


def _terms_among(rows: Sequence[Row], total: Row, formulas: Formulas) -> list[Row]:
    """The rows that its formula adds, wherever they stand."""
    if (formula := formulas.of(total.line)).made is not Made.TOTAL:
        return []
    signs = {source.line: source.sign for source in formula.sources}
    terms = [row for row in rows if row.line in signs]
    if not terms or len(terms) < len(signs) or -1 in signs.values():
        return []
    is_sum = not gap(sums_of(terms), total.sums, 1e-6).any()
    return terms if is_sum and all(_may_be_part(t, total, is_added=True) for t in terms) else []


def _adding_up(nearest_first: Sequence[Row], total: Row) -> list[Row]:
    """The run of neighbours that comes closest to the total, if any is within rounding."""
    run = list(_could_be_parts(nearest_first, total))
    shortest = 1 if total.is_whole or says.TOTAL(total.label) else 2
    in_all, size, rounding = 0.0, np.abs(total.sums).sum() if run else 0, total.rounding
    misses = {}
    for count, part in enumerate(run, 1):
        in_all, rounding = in_all + part.total, rounding + part.rounding
        is_near = abs(abs(in_all) - abs(total.total)) <= rounding * len(total.sums) + SLACK * size
        if count >= shortest and is_near:
            # One amount rounded twice comes out the same.
            allowed = rounding if count > 1 else max(total.rounding, part.rounding)
            if not gap(added := sums_of(run[:count]), total.sums, allowed).any():
                misses[count] = gap(added, total.sums, 0).sum()
    return run[: min(misses, key=misses.__getitem__, default=0)]


def _could_be_parts(nearest_first: Sequence[Row], total: Row) -> Iterator[Row]:
    alike = (each for each in nearest_first if each.counts is total.counts)
    return takewhile(lambda part: _may_be_part(part, total), alike)


def _may_be_part(part: Row, total: Row, *, is_added: bool = False) -> bool:
    if part.label == total.label and part.is_beside(total):
        return False
    if total.is_whole and total.field:
        if part.field is total.field:
            return is_added or not (part.is_whole and says.TOTAL(part.label))
        is_loose = not part.is_whole or part.field in (lines.INTEREST_INCOME, lines.INTEREST)
        is_paid = total.field is lines.OPEX and part.field in _OTHER_PAYMENTS
        is_netted = part.field is lines.GRANT and part.total * total.total < 0
        return is_loose or is_paid or is_netted or part.field in INCLUDES[total.field.name]
    # Shares of 50, 30 and 20 add up by chance, so a sub-total must also look like one.
    is_group = says.COST_GROUP(total.label) and not says.COST_GROUP(part.label)
    is_above = not total.label or says.TOTAL(total.label) or part.line.depth > total.line.depth
    fields = (*_BROAD, total.field, lines.PERIODIC_COSTS) if total.field else (*_BROAD, lines.CAPEX)
    is_charge = total.field is lines.OPEX and part.field in (lines.DEPRECIATION, lines.INTEREST)
    is_plain = not part.is_whole and part.field in fields
    return (is_added or is_group or is_above) and (is_plain or is_charge)


def with_strays(roots: Sequence[Row], formulas: Formulas) -> list[Row]:
    """Puts under each total the rows that stand as its parts, though they do not add up to it."""
    rest = list(roots)
    for total in roots:
        is_total = (total.is_whole or says.TOTAL(total.label)) and len(total.amounts) > 1
        if total.parts or not total.field or not is_total or total not in rest:
            continue
        if formulas.of(total.line).made is Made.DERIVED or total.is_in_schedule:
            continue
        at = rest.index(total)
        sides = [rest[:at][: -_MOST_PARTS - 1 : -1], rest[at + 1 : at + 1 + _MOST_PARTS]]
        runs = [_strays(side, total) for side in sides[: 1 + total.is_whole]]
        parts = max(runs, key=lambda run: sum(part.field is total.field for part in run))
        if parts:
            rest[at] = replace(total, parts=tuple(parts))
            rest = [row for row in rest if row not in parts]
    return rest


def _strays(nearest_first: Sequence[Row], total: Row) -> list[Row]:
    is_sum = says.TOTAL(total.label)

    def is_stray(part: Row) -> bool:
        is_indented = part.line.depth > total.line.depth
        if part.meaning.is_derived or part.heading != total.heading or part.is_sure:
            return False
        if (total.field, part.field) in _USUALLY_INSIDE:
            return is_sum or is_indented
        is_own = part.field is total.field and (total.is_whole or not says.TOTAL(part.label))
        return is_own and is_sum if part.is_whole else is_own or is_indented or not part.field

    is_divisible = total.field and total.field.name in INCLUDES
    run = list(takewhile(is_stray, _could_be_parts(nearest_first, total))) if is_divisible else []
    is_marked = any(p.field is total.field or p.line.depth > total.line.depth for p in run)
    return run if is_marked else []


def gap_to_parts(total: Row) -> Yearly:
    """In each year, by how much a total misses the sub-lines that claim to be all of it."""
    added = [part for part in total.parts if not says.EXCERPT(part.label)]
    if not added or len(added) < len(total.parts) or any(part.problems for part in added):
        return np.zeros_like(total.sums)
    rounding = sum(each.rounding for each in (total, *added))
    return gap(sums_of(added), total.sums, rounding)


def unpacked(row: Row, is_ignored: Callable[[Row], bool]) -> Iterator[Row]:
    """The row; or its parts, where it takes in another line, as revenues may the benefits."""
    if is_ignored(row):
        # A total that is passed over gives way to its parts.
        parts = (replace(p, field=p.field or row.field) for p in row.parts if row.is_whole)
        yield from (each for part in parts for each in unpacked(part, is_ignored))
        return
    included = INCLUDES.get(row.field.name, ()) if row.field else ()
    if row.field is lines.OPEX:
        included = tuple(each for each in included if each is not lines.PERIODIC_COSTS)

    def is_other(part: Row) -> bool:
        return part.field in included and (part.is_whole or part.field is not lines.CAPEX)

    others = [p for p in row.parts if any(is_other(x) or is_ignored(x) for x in every_row([p]))]
    if not others or (gap_to_parts(row).any() and not says.TOTAL(row.label)):
        yield row
    elif row.field in lines.BALANCES:
        yield row
        yield from (each for part in others for each in unpacked(part, is_ignored))
    elif all(says.EXCERPT(part.label) for part in row.parts):
        yield replace(row, is_whole=False, parts=tuple(p for p in row.parts if p not in others))
        for part in others:
            less = part.turned() if part.sums @ row.sums >= 0 else part
            line = replace(part.line, label=f"Less: {part.label}")
            yield replace(less, line=line, field=row.field, is_whole=False, is_sure=row.is_sure)
            yield from unpacked(replace(part, is_sure=True), is_ignored)
    else:
        for part in row.parts:
            each = part if is_other(part) else replace(part, field=row.field, is_whole=False)
            yield from unpacked(replace(each, is_sure=row.is_sure or row.is_whole), is_ignored)
