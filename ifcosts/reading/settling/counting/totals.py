"""Tells lines from their totals, by formula or else by their sums, so nothing counts twice."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from ifcosts.reading.formulas import Made
from ifcosts.reading.meaning.match import As
from ifcosts.reading.meaning.parts import RIVAL
from ifcosts.reading.meaning.vocabulary import TOTAL_WORDS
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.counting.repeats import in_a_year
from ifcosts.reading.settling.counting.signs import is_income
from ifcosts.reading.settling.counting.sums import (
    adds_up,
    are_alike,
    lines_of,
    neighbours,
    parts_of,
)
from ifcosts.reading.settling.counting.workings import are_kin, as_total, by_formulas, terms_of
from ifcosts.reading.settling.ledger import Aside, Change, Context, Ledger, Step, doubt, note
from ifcosts.reading.values.labels import words as words_of
from ifcosts.reading.wording import listing
from ifcosts.schema import Question, Role, Use

_WHOLE_BUDGET = re.compile(r"(?i)\b(?:incl|with contingenc|budget)")
_MOST_TOTALS = 50  # far more than a real file has; it keeps the work in step with the file


def _with_contingencies(ledger: Ledger, context: Context) -> Iterator[Change]:
    """A budget is no line, if it is the other CAPEX and the contingencies."""
    for plant in ("", RIVAL):
        capex = [e for e in ledger.by_field.get(f"{plant}capex", ()) if e.kind is not As.TOTAL]
        reserves = [e for e in ledger.by_field.get(f"{plant}contingencies", ()) if e.size]
        is_said = capex[1:] and _WHOLE_BUDGET.search(capex[-1].match.line.label)
        if is_said and reserves and adds_up(capex[-1], [*capex[:-1], *reserves]):
            yield Aside(capex[-1].match, Use.TOTAL)


def _in_tables(ledger: Ledger, context: Context) -> Iterator[Change]:
    """A row with "total" in its name is a sub-total if any of its cells is one."""
    columns: dict[str, list[Figure]] = defaultdict(list)
    sub_totals = set()
    cells = [each for each in ledger.figures if each.match.is_cell]
    for each in (cell for cell in cells if cell.fit):
        above = columns[each.field.name]
        if each.kind is As.SUB_TOTAL and parts_of(each, reversed(above), 1):
            sub_totals.add(each.match.line.place)
        elif above and each.match.line.depth > above[-1].match.line.depth:
            why = f"it is indented under “{above[-1].match.name}”, as a part of it"
            yield Aside(each.match, Use.ASKED, why)
        elif each.kind is not As.TOTAL:
            above.append(each)
    for each in (cell for cell in cells if cell.kind is As.SUB_TOTAL):
        is_sum = each.match.line.place in sub_totals
        yield Aside(each.match, Use.TOTAL) if is_sum else each.taken_as(As.KNOWN)


def _sub_totals(ledger: Ledger, context: Context) -> Iterator[Change]:
    figures, gone = ledger.figures, set[Figure]()
    for index, each in enumerate(figures):
        is_named = bool(each.match.line.label)
        if not each.fit or each.kind not in (As.SUB_TOTAL, As.LINE, As.KNOWN) or each.match.is_cell:
            continue
        above = neighbours(figures, index, -1, gone)
        is_spare_row = context.on_template(each.match) and (
            each.kind is not As.SUB_TOTAL or not is_named
        )
        if is_spare_row and not each.match.is_loose:
            if parts := parts_of(each, above, 2):
                yield _equals_their_sum(each, parts[::-1], context, is_total=False)
        elif each.kind is As.SUB_TOTAL:
            above, fewest = iter(listed := list(above)), 1 if is_named else 2
            below = neighbours(figures, index, 1, gone) if is_named else ()
            if parts_of(each, above, fewest) or parts_of(each, below, fewest):
                gone.add(each)
                yield Aside(each.match, Use.TOTAL)
            elif listed or not is_named:
                gone.add(each)
                why = "it is not the sum of the lines above it" if is_named else "it has no label"
                yield Aside(each.match, Use.ASKED, why)
        elif (each.kind is As.LINE or each.match.is_loose) and (parts := parts_of(each, above, 2)):
            # A line such as "Direct costs" may be the sum of those above it, and not say so.
            is_sum = _is_left_out_of_a_total(each, ledger, gone)
            if is_sum:
                gone.add(each)
                yield Aside(each.match, Use.TOTAL)
            elif is_sum is None and len(parts) == len(list(neighbours(figures, index, -1, gone))):
                yield _equals_their_sum(each, parts[::-1], context, is_total=False)


def _twins(ledger: Ledger, context: Context) -> Iterator[Change]:
    """Of "CAPEX" and "Construction cost", one may be the total and the other a line of it."""
    for figures in ledger.by_field.values():
        twins = [each for each in figures if each.kind is As.OWN and each.field.lines and each.fit]
        for each in twins if len(twins) == 2 else ():
            parts = [part for part in lines_of(each, ledger.figures) if part.kind is not As.PART]
            if len(parts) > 1 and adds_up(each, parts):
                yield as_total(each, context)
                break


def _breakdowns(ledger: Ledger, context: Context) -> Iterator[Change]:
    """A line may be followed by its parts. From the bottom up, as those may have theirs."""
    figures, gone = ledger.figures, set[Figure]()
    for index, parent in reversed(list(enumerate(figures))):
        match = parent.match
        if not (parent.fit and parent.field.lines) or match.is_cell:
            continue
        indented = _set_under(parent, neighbours(figures, index, 1, gone))
        parts = parts_of(parent, indented, len(indented))
        parts = parts or parts_of(parent, neighbours(figures, index, 1, gone), 2)
        if not parts:
            if match.kind is not As.TOTAL and not context.on_template(match):
                yield from _indented(parent, indented, context)
            continue
        is_whole = match.kind in (As.OWN, As.TOTAL)
        is_plain = (
            indented
            or match.kind is As.TOTAL
            or all(p.kind is As.PART or p.match.is_loose for p in parts)
        )
        is_sum = True if is_plain else _is_left_out_of_a_total(parent, ledger, gone)
        if is_sum is None:
            is_sum = is_whole and not context.on_template(match)
            yield _equals_their_sum(parent, parts, context, is_total=is_sum)
        if is_sum:
            yield from (part.taken_as(As.LINE) for part in parts if part.kind is As.PART)
            others = (each for each in neighbours(figures, index, 1, gone) if each not in parts)
            is_all = is_whole and all(each.kind is As.PART for each in others)
            if match.kind is not As.TOTAL:
                gone.add(parent)
                yield as_total(parent, context) if is_all else Aside(match, Use.TOTAL)


def _set_under(parent: Figure, below: Iterator[Figure]) -> list[Figure]:
    return list(takewhile(lambda each: each.match.line.depth > parent.match.line.depth, below))


def _indented(parent: Figure, lines: Sequence[Figure], context: Context) -> Iterator[Change]:
    """Lines set under another, which they do not add up to."""
    for each in (line for line in lines if are_alike(line, parent) and line.size <= parent.size):
        under = f"is indented under “{parent.match.title}”"
        if each.kind is As.KNOWN and parent.kind is not As.LINE and not each.match.is_loose:
            cure = "If it is part of that amount, start its label with “of which”."
            words = f"{under}, and is added to it. {cure}"
            yield doubt("sub-total", each, words, context.leaving_out(each.match))
        else:
            yield Aside(each.match, Use.ASKED, f"it {under}, as a part of it")


def _loose_parts(ledger: Ledger, context: Context) -> Iterator[Change]:
    return (Aside(each.match, Use.ASKED) for each in ledger.of_kind(As.PART))


def _is_left_out_of_a_total(parent: Figure, ledger: Ledger, gone: set[Figure]) -> bool | None:
    """Which shows it to be a sum of other lines. None if there is no stated total to tell."""
    totals = (
        each for each in ledger.by_field[parent.field.name][-_MOST_TOTALS:] if each.kind is As.TOTAL
    )
    for total in totals:
        lines = [e for e in lines_of(total, ledger.figures) if e is not parent and e not in gone]
        if adds_up(total, lines):
            return True
        if adds_up(total, [parent, *lines]):
            return False
    return None


def _own_totals(ledger: Ledger, context: Context) -> Iterator[Change]:
    """An input under its own label may be the total of lines that stand elsewhere."""
    wholes = [each for each in ledger.of_kind(As.OWN) if each.fit and each.field.lines]
    for own in (each for each in wholes[:_MOST_TOTALS] if not context.on_template(each.match)):
        lines = [each for each in lines_of(own, ledger.figures) if each.kind is not As.OWN]
        apart = [e for e in lines if e.match.heading is not own.match.heading or e.match.is_cell]
        for parts in (lines, apart):
            is_apart = parts == apart and any(p.match.heading or p.match.is_cell for p in parts)
            if len(parts) + is_apart > 1 and adds_up(own, parts):
                is_sum = _is_left_out_of_a_total(own, ledger, set())
                if not is_apart and is_sum is None:
                    yield _equals_their_sum(own, parts, context, is_total=True)
                if is_sum is not False:
                    yield as_total(own, context) if parts == lines else Aside(own.match, Use.TOTAL)
                break
        else:
            listed = [each for each in apart if each.kind is As.LINE or each.match.is_cell]
            if listed:
                words = (
                    f"is added to the lines from {listed[0].entry.cell} on, as it is not their "
                    "sum. If it is meant to be, correct it or label it “Total”."
                )
                yield doubt("sub-total", own, words, context.leaving_out(own.match))


def _stated_totals(ledger: Ledger, context: Context) -> Iterator[Change]:
    """The narrowest first, since one with no lines becomes a line of a wider one."""
    totals = sorted(ledger.of_kind(As.TOTAL), key=lambda total: len(total.match.fields))
    for total in totals[:_MOST_TOTALS]:
        changes = list(_stated_total(total, ledger, context))
        ledger = ledger.after(changes)
        yield from changes
    yield from (Aside(each.match, Use.ASKED) for each in totals[_MOST_TOTALS:])


def _stated_total(total: Figure, ledger: Ledger, context: Context) -> Iterator[Change]:
    match, entry = total.match, total.entry
    parts = lines_of(total, ledger.figures)
    lines = [each for each in parts if each.field in match.fields]
    # A total may or may not take in what is listed apart, such as contingencies.
    names = match.claim.total_of if match.claim else ()
    figures = (each for name in names for each in ledger.by_field.get(name, ()))
    apart = [each for each in figures if each.field not in match.fields and each.size]
    parts = wider if adds_up(total, wider := [*dict.fromkeys((*parts, *apart))]) else parts
    shortfall = _shortfall(total, parts, ledger)
    may_count = entry.field.role is not Role.CLAIM and not match.is_cell
    sources = {source.token for source in context.formulas.of(match.line).sources}
    reads_parts = any(not sources.isdisjoint(each.tokens) for each in parts)
    is_evident = reads_parts or not TOTAL_WORDS.isdisjoint(words_of(match.line.label))
    is_apart = match.is_loose or not any(are_alike(total, each) for each in parts)
    if may_count and not is_evident and shortfall < 0 and is_apart:
        # "Operating cost per MWh", beside larger costs a year
        yield (line := total.taken_as(As.OWN))
        words = f"is too small for a total, and is counted as “{entry.field.label}”."
        yield doubt("sub-total", line, words, context.leaving_out(match))
        return
    if may_count and (not lines or (shortfall > 0 and all(e.match.is_loose for e in lines))):
        yield total.taken_as(As.OWN)
        yield from (Aside(e.match, Use.ASKED, f"it may be part of “{match.title}”") for e in lines)
        pulled = [
            each.match.title for each in apart if each.field.lines and each.field.lines.keywords
        ]
        if pulled:
            words = f"is counted in full, as if it did not include {listing(pulled)}."
            yield doubt("sub-total", total, words, field=entry.field.name)
        elif len(match.fields) > 1:
            cure = "To have it counted otherwise, give its lines."
            words = f"has no lines, and is counted as “{entry.field.label}”. {cure}"
            yield note("total-as-input", total, words)
        return
    is_off = shortfall and not match.is_cell and not _takes_in(total, parts, ledger, context)
    if (claim := match.claim) and entry.unit in claim.units and not entry.is_row:
        yield replace(
            total, entry=replace(entry, field=claim, label=claim.label, low=None, high=None)
        )
        if is_off:
            words = f"is {'more' if shortfall > 0 else 'less'} than its lines. The lines count."
            instead = context.leaving_out(*(each.match for each in parts), label="The total counts")
            yield doubt("sub-total", total, words, instead)
    elif is_off:
        yield Aside(match, Use.ASKED, "it is a total, but not the sum of the lines that were read")
    else:
        yield Aside(match, Use.TOTAL)


def _takes_in(total: Figure, parts: Sequence[Figure], ledger: Ledger, context: Context) -> bool:
    """Whether its formula plainly adds all these, and nothing that counts as another kind."""
    formula = context.formulas.of(total.match.line)
    if formula.made is Made.DERIVED and not all(are_alike(total, each) for each in parts):
        return True  # it brings them to one unit
    lines = (e for e in ledger.amounts if e.field.lines and e.field.lines.headings)
    others = {
        each
        for each in lines
        if not are_kin(total, each, context) and not (is_income(total) and is_income(each))
    }
    owners = {token: each for each in (*parts, *others) for token in each.tokens}
    terms = [s for s in terms_of(formula, owners, context) if s.token in owners]
    is_plain = formula.made in (Made.TOTAL, Made.LINK) and len({s.sign for s in terms}) == 1
    added = {owners[each.token] for each in terms}
    return is_plain and added.isdisjoint(others) and added >= {e for e in parts if e.size}


def _shortfall(total: Figure, parts: Sequence[Figure], ledger: Ledger) -> float:
    """By how much the lines miss their total. 0 if they do not, or cannot be compared with it."""
    if not (parts and total.fit and total.size) or adds_up(total, parts):
        return 0.0
    if all(are_alike(total, part) for part in parts):
        return total.size - math.fsum(part.size for part in parts)
    whole, *amounts = (in_a_year(each, ledger) for each in (total, *parts))
    if whole is None or None in amounts:
        return 0.0
    shortfall = whole - math.fsum(filter(None, amounts))
    return shortfall if abs(shortfall) > 0.01 * whole else 0.0


def _equals_their_sum(
    parent: Figure, parts: Sequence[Figure], context: Context, *, is_total: bool
) -> Question:
    done = (
        "It is taken as their total and not added. If it is a line of its own, add a row "
        "“Total” that includes it."
        if is_total
        else "All are added up. If it is their total, remove it or label it “Total”."
    )
    names = listing([f"“{part.match.title}”" for part in parts], 4)
    others = () if is_total else (context.leaving_out(parent.match, label="It is their total"),)
    return doubt("sub-total", parent, f"equals the sum of {names}. {done}", *others)


STEPS: tuple[Step, ...] = (
    *(_with_contingencies, by_formulas, _in_tables, _sub_totals, _twins),
    *(_breakdowns, _loose_parts, _own_totals, _stated_totals),
)
