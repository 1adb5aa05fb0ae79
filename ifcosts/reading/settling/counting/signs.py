"""Costs that are shown with minus signs."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from ifcosts.reading.meaning.lexicon import gist
from ifcosts.reading.meaning.match import As
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.ledger import Change, Context, Ledger, doubt
from ifcosts.schema import Role, Yearly

_PRICES = ("carbon_price", "reference_price", "product_price", "average_price")
_INCOME_WORDS = frozenset(("revenue", "benefit", "support", "earning", "premium"))


def turned_signs(ledger: Ledger, context: Context) -> Iterator[Change]:
    """A sheet's costs are turned round if all are negative; one input's, with a question.

    A negative line among positive ones may be a rebate or a slip, so it is left to be refused.
    """
    by_sheet: dict[tuple[str, bool], list[Figure]] = defaultdict(list)
    for each in ledger.figures:
        if not (each.fit and each.entry.has_amount):
            continue
        if each.match.is_negated or (each.match.by_user and _is_negative(each) and _is_sum(each)):
            yield _turned(each)
        elif _is_sum(each):
            by_sheet[each.match.line.place.sheet, is_income(each)].append(each)
    for (_, are_earned), figures in by_sheet.items():
        negative = [each for each in figures if _is_negative(each)]
        counted = [
            each for each in figures if each.field.role is Role.INPUT and each.kind is not As.PART
        ]
        # A price, or the sum to be invested, is often positive beside negative cash flows.
        positive = [
            each
            for each in counted
            if not _is_negative(each) and not each.entry.unit.symbol.startswith("{money}/{")
        ]
        mixed = {each.field.name for each in counted if not _is_negative(each)}
        turned = [each for each in negative if each.field.name not in mixed]
        yield from map(_turned, turned)
        is_habit = not are_earned and (not positive or len(turned) > 2 * len(positive))
        doubtful = [each for each in turned if each in counted]
        for each in (
            [] if is_habit else {each.field.name: each for each in reversed(doubtful)}.values()
        ):
            words = "is negative, and is read as the same amount without its minus sign."
            yield doubt("sign-turned", each, words, context.leaving_out(each.match))
        for each in positive if is_habit and turned else ():
            if each.field.yearly is not Yearly.SUMMED:
                words = "is positive where the other costs are negative, and is read as a cost too."
                yield doubt("sign-turned", each, words, context.leaving_out(each.match))


def _is_sum(figure: Figure) -> bool:
    """Whether it is money that cannot be less than nothing."""
    field = figure.field
    is_cost = field.total_of or (field.role is Role.INPUT and "cost" in gist(field.label))
    is_signed = (field.limits.low < 0 and not is_cost) or field.name in _PRICES
    return figure.entry.unit.symbol.startswith("{money}") and not is_signed


def is_income(figure: Figure) -> bool:
    return not _INCOME_WORDS.isdisjoint(gist(figure.field.label))


def _is_negative(figure: Figure) -> bool:
    return max(figure.entry.numbers) <= 0


def _turned(figure: Figure) -> Figure:
    def minus(number: float | None) -> float | None:
        return number and -number

    entry = figure.entry
    value = tuple(map(minus, entry.value)) if isinstance(entry.value, tuple) else -entry.number
    typed = f"{entry.as_typed}, with its sign turned"
    entry = replace(
        entry, value=value, as_typed=typed, low=minus(entry.low), high=minus(entry.high)
    )
    return replace(figure, entry=entry)
