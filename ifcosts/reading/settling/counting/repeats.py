"""One thing said twice: on two rows, as a price and as what it comes to, or as its projection."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from ifcosts.reading.formulas import Made
from ifcosts.reading.meaning.match import As
from ifcosts.reading.meaning.rivals import is_rivals
from ifcosts.reading.settling.converting.complaints import Complaint
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.counting.sums import ROUNDING
from ifcosts.reading.settling.ledger import Aside, Change, Context, Ledger, Unread, doubt, note
from ifcosts.reading.values.labels import key, words
from ifcosts.schema import Candidate, Entry, Role, Use

_NO_DIFFERENCE = re.compile(r" costs?\b|[¹²³†‡]")  # between the names of two lines
_PRICES = re.compile(r"(?i)^price")
_EMPTY_WORDS = frozenset(words("price cost annual operating other and of to total product per"))
_SAME_THING = dict.fromkeys(words("CO2 ETS EUA allowance"), "carbon")
_A_YEAR, _PER_UNIT = "{money}/year", "{money}/{output}"
_MOST_PRICES = 100
_RAMP_UP = 3  # years
_LEEWAY = 0.03


def repeated(ledger: Ledger, context: Context) -> Iterator[Change]:
    """The same input twice is one if the values are equal, and a problem if they are not."""
    kept: dict[tuple[str, str], Figure] = {}
    # A label that is listed says more than one that is only like it, and a value more than a row.
    for each in sorted(
        ledger.figures,
        key=lambda e: (e.match.doubt, e.entry.is_row and not context.on_template(e.match)),
    ):
        first = kept.setdefault(_identity(each.entry), each)
        if first is not each and _is_another_line(each, first):
            yield (each := replace(each, entry=replace(each.entry, label=each.match.name)))
            first = kept.setdefault(_identity(each.entry), each)
        if first is not each:
            yield from _second(each, first, ledger, context)


def _second(each: Figure, first: Figure, ledger: Ledger, context: Context) -> Iterator[Change]:
    match, field = each.match, each.field
    is_rounded = bool(each.entry.derivation or first.entry.derivation) and not (
        each.entry.is_row or first.entry.is_row
    )
    could_grow = "revenue_indexation" in context.known.form.fields.keys() - ledger.by_field.keys()
    if field.name == "indexation" and could_grow and _PRICES.search(match.line.label):
        yield Aside(match, Use.ASKED, "it may be the growth of the revenues")
    elif is_same(first.entry, each.entry) or (
        is_rounded and math.isclose(first.size, each.size, rel_tol=ROUNDING)
    ):
        yield Aside(match, Use.COPY, f"it repeats {first.entry.cell}")
        is_listed = match.heading and match.heading is first.match.heading
        if (is_listed or _may_be_two(each, first)) and not is_rounded and each.fit and each.size:
            cure = "If they are two lines, give each its own name."
            yield doubt(
                "repeated-line", each, f"repeats {first.entry.cell}, and counts once. {cure}"
            )
    elif isinstance(each.entry.value, str) and not field.choices:
        yield Aside(match, Use.COPY)
    elif field.role is Role.CLAIM:
        is_rival = each.entry.unit == first.entry.unit
        yield Aside(match, Use.RESULT, f"{first.entry.cell} already gives it", is_told=is_rival)
    elif each.entry.is_row != first.entry.is_row and not context.on_template(match):
        single, row = (first, each) if each.entry.is_row else (each, first)
        yield from projection(row, single, ledger, context)
    elif _is_made_from(each, first, context):
        yield Aside(match, Use.DERIVED)
    elif match.is_loose or field in context.known.parts:
        yield Aside(match, Use.ASKED, f"“{first.match.title}” is taken as “{field.label}”")
    else:
        yield given_twice(each, first, context)


def _may_be_two(each: Figure, first: Figure) -> bool:
    """As "Civil works" may, typed for two areas of one sheet."""
    one, other = each.match, first.match
    is_typed = not any(token.content.formula for token in (*each.tokens, *first.tokens))
    is_line = each.field.lines and each.kind not in (As.OWN, As.TOTAL)
    is_headed = len(one.above) > 1 < len(other.above) and one.above[-1] == other.above[-1]
    return bool(is_typed and is_line and is_headed)


def _is_made_from(each: Figure, first: Figure, context: Context) -> bool:
    """In another unit: the yearly sum that a cost per tonne comes to."""
    sources = context.formulas.of(each.match.line).sources
    return each.entry.unit != first.entry.unit and any(s.token in first.tokens for s in sources)


def projection(row: Figure, single: Figure, ledger: Ledger, context: Context) -> Iterator[Change]:
    """The single value counts, with a question unless the row is that value indexed and ramped."""
    yield Aside(row.match, Use.DERIVED, f"it is a projection of {single.entry.cell}")
    if context.formulas.of(row.match.line).made is not Made.TYPED:
        return
    is_alike = row.entry.unit == single.entry.unit
    base = single.size if is_alike else in_a_year(single, ledger)
    growth = 1 + max(ledger.number("indexation") or 0, ledger.number("revenue_indexation") or 0)
    decline = 1 - (ledger.number("degradation") or 0)
    start = (ledger.number("construction_years") or 0) + 1
    amounts = [abs(amount) for amount in row.entry.numbers if amount]
    if base and all(
        (year < _RAMP_UP or amount / base > decline**year - _LEEWAY)
        and amount / base < growth ** (start + year) * (1 + _LEEWAY)
        for year, amount in enumerate(amounts)
    ):
        return
    sheet, known = row.match.line.place.sheet, context.answers.sheets
    is_elsewhere = row.match.line not in ledger.states
    read = dict.fromkeys((*known, *(line.place.sheet for line in ledger.states), sheet))
    instead = Candidate(
        "The row counts",
        (
            f"ignore={single.entry.cell}",
            *(f"sheets={name}" for name in read if is_elsewhere and name),
        ),
        row.entry.cell,
    )
    words = (
        f"is given year by year at {row.entry.cell}, and does not follow from the single value in "
        f"{single.entry.cell}. The single value counts."
    )
    yield doubt("repeated-line", row, words, instead)


def given_twice(each: Figure, first: Figure, context: Context) -> Unread:
    cure = "Remove one, or give each its own name if they are two lines."
    there = f"{first.entry.as_typed} in {first.entry.cell}"
    complaint = Complaint(
        f"is given twice: {each.entry.as_typed} here, and {there}",
        cure if first.field.lines else "Remove one of them.",
        each.entry.cell or each.match.line.cell,
        context.leaving_out(first.match, label=f"It is {each.entry.as_typed}"),
    )
    return Unread(each.match, complaint)


def _identity(entry: Entry) -> tuple[str, str]:
    # Numbers tell lines apart ("1 Kiln", "2 Kiln") where they would not tell labels apart.
    name = _NO_DIFFERENCE.sub("", entry.label.casefold()) if entry.field.lines else ""
    # One label covers a grant for construction and a grant for each year.
    return entry.field.name, name + entry.unit.symbol * (entry.field.role is Role.EXCLUDED)


def _is_another_line(each: Figure, first: Figure) -> bool:
    """Under one heading, "Fixed OPEX" and "Fixed O&M" are two lines and not one input twice."""
    heading = each.match.heading
    return (
        each.kind is As.OWN
        and bool(each.field.lines and heading and not heading.is_tentative)
        and heading is first.match.heading
        and key(each.match.name) != key(first.match.name)
        and not is_same(each.entry, first.entry)
    )


def is_same(first: Entry, second: Entry) -> bool:
    if first.unit != second.unit or first.is_row != second.is_row:
        return False
    if first.is_row:
        return first.by_year == second.by_year
    if isinstance(first.value, float) and isinstance(second.value, float):
        return math.isclose(first.value, second.value, rel_tol=1e-12)
    return first.value == second.value


def in_a_year(figure: Figure, ledger: Ledger) -> float | None:
    """What a single amount comes to in a full year."""
    symbol = figure.entry.unit.symbol
    if figure.entry.is_row or symbol not in (_A_YEAR, _PER_UNIT):
        return None
    output = 1.0 if symbol == _A_YEAR else _full_output(ledger)
    return output and figure.size * output


def _full_output(ledger: Ledger) -> float | None:
    capacity, factor = ledger.single("capacity"), ledger.number("capacity_factor")
    if capacity and factor:
        return capacity.size * factor * 8760
    is_output = capacity and capacity.entry.unit.symbol != "MW"
    return ledger.number("annual_output") or (capacity.size if capacity and is_output else None)


def multiplied_out(ledger: Ledger, context: Context) -> Iterator[Change]:
    """Leave out "Carbon revenue" where it is the allowances times their price."""
    quantities = {
        _PER_UNIT: _full_output(ledger),
        "{money}/tCO2": ledger.number("carbon_allowances"),
    }
    singles = [each for each in ledger.amounts if not each.entry.is_row]
    prices = [each for each in singles if quantities.get(each.entry.unit.symbol)][:_MOST_PRICES]
    amounts = {each: each.size * (quantities[each.entry.unit.symbol] or 0) for each in prices}
    sums = [e for e in ledger.amounts if e.entry.unit.symbol == _A_YEAR and e.field.lines]
    made = [each for each in sums if each.entry.derivation][:_MOST_PRICES]
    for line in sums:
        # The prices are the project's. A product of ours stands for its price.
        own = {} if is_rivals(line.field, context.known) else amounts
        alike = (each for each in made if each.field is line.field and not line.entry.derivation)
        if own := own | {each: each.size for each in alike}:
            yield from _restated(line, own, context)


def _restated(line: Figure, amounts: dict[Figure, float], context: Context) -> Iterator[Change]:
    related = [price for price in amounts if not _subject(line).isdisjoint(_subject(price))]
    siblings = [price for price in amounts if price.field is line.field]
    leaving_out = context.leaving_out(line.match, label="They are one thing")
    factors = [price for price in siblings if _is_made_from(line, price, context)]
    for group in (*([price] for price in (*related, *factors)), siblings):
        amount = sum(amounts[price] for price in group)
        if line.entry.is_row or not math.isclose(amount, line.size, rel_tol=ROUNDING):
            continue
        names = " and ".join(f"“{price.match.title}”" for price in group)
        said = f"is what a year's quantity comes to at {names}"
        if group is siblings and len(group) == 1 and not _is_made_from(line, group[0], context):
            words = f"{said}, and both are counted. If they are one thing, remove one."
            yield doubt("repeated-line", line, words, leaving_out)
        else:
            yield Aside(line.match, Use.DERIVED, f"it {said}")
            yield note("repeated-line", line, f"{said}, so it is not added again.")
        return
    section_of = context.known.form.section_of
    for price in related:
        is_beside = section_of[price.field.name] == section_of[line.field.name]
        if is_beside and (not price.field.lines or _subject(price) == _subject(line)):
            cure = "If they are one thing, remove one."
            words = f"is counted on top of what follows from “{price.match.title}”. {cure}"
            yield doubt("repeated-line", line, words, leaving_out)
            return


def _subject(each: Figure) -> set[str]:
    said = words(each.match.name or each.match.line.label)
    return {_SAME_THING.get(word, word) for word in said} - _EMPTY_WORDS
