"""Two lists of the same kind of amount, which may be the same money or another plant's."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, groupby

from ifcosts.reading.meaning.examples import as_heading
from ifcosts.reading.meaning.match import As
from ifcosts.reading.meaning.parts import RIVAL
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.counting.sums import ROUNDING, adds_up, are_alike, parts_of
from ifcosts.reading.settling.ledger import Aside, Change, Context, Ledger, ask, doubt
from ifcosts.reading.values.labels import words
from ifcosts.reading.wording import listing
from ifcosts.schema import Question, Role, Use

_MOST_LISTS = 12  # of one input; it keeps the work in step with the file
_NEAR = 0.05
_EARLY = 4  # years, by which a ramp-up is over and inflation has added little
_BREAKING_DOWN = frozenset(words("by breakdown detail split"))
_OF_AMOUNTS = ("capex", "opex", "fixed_opex", "variable_opex", "income")
_UNTELLING = re.compile(r"(?i)sheet ?\d|.*(?:input|assumption|parameter)|year by year")
_AFTER_THE_RIVAL = "below the reference plant's lines, under a heading of their own"


def second_lists(ledger: Ledger, context: Context) -> Iterator[Change]:
    for lines in ledger.by_field.values():
        field = lines[0].field
        if field.role is not Role.INPUT or not (field.lines and field.lines.headings):
            continue
        counted = [
            each for each in lines if each.entry.cell and each.size and not each.match.by_user
        ]
        lists = [list(same) for _, same in groupby(counted, _list_of)][:_MOST_LISTS]
        if restated := next(_restated(lists), None):
            yield from _asked_about(*restated, context)
        elif counted and context.on_template(counted[0].match):
            yield from _beside_their_whole(counted, context)
            yield from _again_by_year(counted, context)


def _list_of(figure: Figure) -> tuple[object, ...]:
    heading = figure.match.heading
    return heading if heading and not heading.is_tentative else None, *figure.match.above


def _restated(lists: Sequence[list[Figure]]) -> Iterator[tuple[list[Figure], Figure, str]]:
    """A list that comes to the same as an earlier one, or as one of its lines."""
    for first, second in combinations(lists, 2):
        alike = all(are_alike(first[0], each) for each in (*first, *second))
        sums = (math.fsum(each.size for each in lines) for lines in (first, second))
        if alike and len(second) > 1 and math.isclose(*sums, rel_tol=ROUNDING / 5):
            yield (
                second,
                first[0],
                f"its list comes to the same as that from {first[0].entry.cell} on",
            )
        for whole in first if len(second) > 1 else ():
            if adds_up(whole, second):
                yield second, whole, f"its list adds up to “{whole.match.title}”"


def _asked_about(
    again: Sequence[Figure], earlier: Figure, why: str, context: Context
) -> Iterator[Change]:
    """Round figures are often equal by chance, so it is left out only on a further sign."""
    first = again[0]
    said = {word for text in first.match.above for word in words(text)}
    is_elsewhere = first.match.line.place.sheet != earlier.match.line.place.sheet
    if is_elsewhere or said & _BREAKING_DOWN or said.issuperset(words(earlier.match.title)):
        yield from (Aside(each.match, Use.ASKED, why) for each in again)
    else:
        once = context.leaving_out(*(each.match for each in again), label="They are the same money")
        yield doubt("sub-total", first, f"is counted, though {why}.", once)


def _beside_their_whole(lines: Sequence[Figure], context: Context) -> Iterator[Question]:
    """All rows of a template add up, but someone may have broken its main row down."""
    whole, *others = sorted(lines, key=lambda each: each.kind is not As.OWN)
    if whole.kind is not As.OWN or len(others) < 2 or len(others) > 4 * _MOST_LISTS:
        return
    is_alike = all(are_alike(whole, each) for each in others)
    if is_alike and math.isclose(whole.size, sum(each.size for each in others), rel_tol=_NEAR):
        parts = others
    else:
        parts = next(
            filter(None, (parts_of(whole, others[at:], 2) for at in range(len(others)))), []
        )
    if parts:
        names = listing([f"“{each.match.title}”" for each in parts], 4)
        message = f"{whole.match.title} is about the sum of {names}. All are added up."
        total = context.leaving_out(whole.match, label="It is their total")
        yield ask("sub-total", whole.match.title, message, whole.entry.cell, total)


def _again_by_year(lines: Sequence[Figure], context: Context) -> Iterator[Question]:
    """Under another name, a row by year may be an amount that the sheet of inputs has too."""
    singles = [each for each in lines if not each.entry.is_row][: 4 * _MOST_LISTS]
    for row in (each for each in lines if each.entry.is_row):
        early = row.entry.numbers[:_EARLY]
        for single in (each for each in singles if each.entry.unit == row.entry.unit):
            if any(math.isclose(amount, single.size, rel_tol=_NEAR) for amount in early):
                words = f"is about as large as “{single.match.title}”, and is added to it."
                once = context.leaving_out(single.match, label="They are the same money")
                yield doubt("repeated-line", row, words, once)
                break


def apart_from_the_rest(ledger: Ledger, context: Context) -> Iterator[Change]:
    """Amounts that may be another plant's, going by where they stand."""
    by_kind: dict[str, list[Figure]] = defaultdict(list)
    for each in ledger.amounts:
        if each.field.lines and each.field.lines.headings and each.entry.cell:
            by_kind[each.field.name.replace("variable", "fixed")].append(each)
    sizes = Counter(match.line.place.sheet for match in context.matches)
    for figures in by_kind.values():
        sheets: dict[str, list[Figure]] = defaultdict(list)
        for each in figures:
            sheets[each.match.line.place.sheet].append(each)
        main = max(sheets, key=sizes.__getitem__)
        for name, lines in sheets.items():
            if name != main and not _is_meant(name, context):
                yield from _asked(lines, f"on the sheet “{name}”, and added to “{main}”", context)
            yield from _asked(_after_the_rival(lines, ledger, context), _AFTER_THE_RIVAL, context)


def _is_meant(sheet: str, context: Context) -> bool:
    """And not one about a pilot, say, or a later phase."""
    if sheet in (*context.templates, *context.answers.sheets):
        return True
    odds = as_heading(sheet)
    is_named = sum(odds[kind] for kind in _OF_AMOUNTS) > 0.5 or context.known.any_heading(sheet)
    return bool(is_named or _UNTELLING.match(sheet)) and not context.sheets[sheet].hidden


def _after_the_rival(lines: Sequence[Figure], ledger: Ledger, context: Context) -> list[Figure]:
    """The project's lines that go on below the reference plant's of the same kind."""
    # The first may have been set aside as their total.
    alike = (m.line for m in context.matches if lines[0].field in m.fields[:1] and m.line.numbers)
    sheet = lines[0].match.line.place.sheet
    first = next((line for line in alike if line.place.sheet == sheet), lines[0].match.line)
    theirs = ledger.by_field.get(RIVAL + lines[0].field.name.rpartition("_")[2], ())
    ours = {each.match.line.place for each in lines}
    places = (each.match.line.place for each in theirs if not each.match.line.header.figures)
    rows = [p.row for p in places if p.sheet == first.place.sheet and p not in ours]
    if lines[0].match.if_own or not rows or first.place.row >= min(rows):
        return []
    later = (each for each in lines if each.match.line.place.row > max(rows))
    return [each for each in later if "project" not in words(" ".join(each.match.above[:1]))]


def _asked(lines: Sequence[Figure], where: str, context: Context) -> Iterator[Question]:
    if matches := [each.match for each in lines if not (each.match.by_user or each.match.guess)]:
        names = listing([f"“{match.title}”" for match in matches])
        message = f"These are {where}: {names}. Do they count as the project's?"
        leave = context.leaving_out(*matches, label="Leave them out")
        yield ask("doubtful-line", f"{matches[0].title} here", message, matches[0].line.cell, leave)
