"""Tables of quantities, prices and the amounts that they come to."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from ifcosts.reading.layout import Header, Holds, Line, Token
from ifcosts.reading.meaning.cases import taxed_columns
from ifcosts.reading.meaning.lexicon import gist
from ifcosts.reading.values.labels import words
from ifcosts.reading.values.units import is_currency, is_for_sums, parse_unit, split_unit

_QUANTITIES = frozenset(words("quantity qty consumption use usage demand output amount norm need"))
_PRICES = frozenset(words("price tariff rate"))
_MAY_MULTIPLY = (Holds.OTHER, Holds.VALUE, Holds.TOTAL, Holds.REMARK)  # "No." may be a quantity
_WIDEST = 6  # columns of numbers
_SAMPLE = 12  # rows
_SUMS = frozenset(words("total sum amount cost value"))
_NO_FACTOR = re.compile(
    r"(?i)\b(?:years|life\w*|month\w*|week\w*|quarter\w*|exchange|fx|share)\b|%"
)
_NO_AMOUNT = re.compile(r"(?i)of which|eligible|grant|depreciat")
_ANY_UNIT = re.compile(r"(?i) ?(?:/ ?unit|per unit|each)$")
_FOR_EACH = re.compile(r"(?i)/|\b(?:per|norms?|specific|for (?:1|one|each))\b")


@dataclass(frozen=True)
class Bill:
    factors: tuple[int, int]
    amount: int

    def thousands(self, line: Line) -> int | None:
        """How many the product has more than the amount. None if the amount is not that."""
        cells = (line.row.get(at) for at in (*self.factors, self.amount))
        first, second, amount = (abs(token.number) if token else 0 for token in cells)
        if not (0 < first * second < math.inf and 0 < amount < math.inf):
            return None
        power = math.log(first * second, 1000) - math.log(amount, 1000)
        return round(power) if math.isclose(power, round(power), abs_tol=1e-4) else None

    def doubt(self, header: Header, lines: Sequence[Line]) -> str:
        """Why the amount may not be the one to count, as a cost times its years is not."""
        first, second, amount = (
            header.columns[at].token.text if at in header.columns else ""
            for at in (*self.factors, self.amount)
        )
        rows = [line for line in lines if self.thousands(line) is not None]
        cells = [[line.row[at] for at in self.factors] for line in rows]
        is_share = any(token.is_percent for row in cells for token in row)
        is_by_chance = all(any(token.number == 1 for token in row) for row in cells)
        is_odd = _NO_FACTOR.search(f"{first} {second}") or _NO_AMOUNT.search(amount)
        is_doubtful = is_share or is_odd or (is_by_chance and _SUMS.isdisjoint(words(amount)))
        return f"it is “{first}” times “{second}”" if is_doubtful else ""

    def amount_of(self, line: Line) -> Line:
        """With no unit that is the quantity's or the price's."""
        header, token = line.header, line.values[self.amount]
        bare, unit = split_unit(line.label)
        is_multiplied = not line.row.keys().isdisjoint(self.factors)
        column = header.columns[self.amount]
        return replace(
            line,
            label=bare if unit and is_multiplied and not is_currency(unit) else line.label,
            values={self.amount: token},
            answer=token,
            unit=self._unit(line) if is_multiplied else line.unit,
            column_unit=column.unit or header.unit,
            title_unit=line.title_unit or self._money_of_price(line),
        )

    def _unit(self, line: Line) -> Token | None:
        after = line.row.get(self.amount + 1)
        if after and (after.is_unit or line.header.holds(self.amount + 1) is Holds.UNIT):
            return after if is_currency(after.text) or not after.is_unit else None
        is_sum = line.unit and is_for_sums(line.unit.text)
        return line.unit if is_sum and not line.header.columns[self.amount].unit else None

    def _money_of_price(self, line: Line) -> str:
        """So many pieces at so many euros come to euros. So many for each tonne do not."""
        header = line.header
        texts = (header.columns[at].token.text for at in self.factors)
        if any(map(_FOR_EACH.search, (*texts, header.corner.text if header.corner else ""))):
            return ""
        units = (header.columns[at].unit for at in self.factors)
        return "" if self.thousands(line) else next(filter(is_currency, units), "")


def bill_of(header: Header, lines: Sequence[Line]) -> Bill | None:
    """By the arithmetic, whatever the captions say."""
    rows = [line for line in lines if len(line.numbers) > 1 and not line.timeline][:_SAMPLE]
    filled = {at for line in rows for at, token in line.row.items() if token.is_number}
    numeric = sorted(at for at in filled if header.holds(at) in _MAY_MULTIPLY)
    numeric = [at for at in numeric if at not in taxed_columns(header)]
    # From the right, as a price may itself be a product.
    for amount, second, first in combinations(numeric[: -_WIDEST - 1 : -1], 3):
        bill = Bill((first, second), amount)
        whole = [line for line in rows if line.row.keys() >= {first, second, amount}]
        proven = [line for line in whole if bill.thousands(line) is not None]
        is_last = amount == numeric[-1]  # or else it may be a share of the sum before it
        is_share = any(line.row[at].is_percent for line in proven for at in bill.factors)
        if amount in header.figures and 2 * len(proven) > len(whole) and (is_last or not is_share):
            return bill
    return None


def factors_of(header: Header) -> tuple[int, int] | None:
    """The positions of a quantity and of its price, by their captions."""
    said = {at: gist(column.caption) for at, column in header.figures.items()}
    price = next((at for at, gist in said.items() if gist & _PRICES or gist >= {"unit", "cost"}), 0)
    quantity = next((at for at, gist in said.items() if gist & _QUANTITIES and at != price), 0)
    return (quantity, price) if price and quantity else None


def as_factors(quantity: Line, price: Line) -> tuple[Line, Line]:
    """Two lines. The row's "kg" may be what "per t" is of, and what "EUR per unit" is for."""
    caption = quantity.header.columns[min(quantity.values)].caption.lower()
    word = "consumption" if "norm" in words(caption) else caption
    name, in_label = split_unit(quantity.label)
    own = quantity.unit.text if quantity.unit else in_label
    money = _ANY_UNIT.sub("", price.column_unit)
    stated, per, paid = map(parse_unit, (own, quantity.column_unit, money))
    is_open = paid and paid.currency and not paid.per and price.unit in (None, quantity.unit)
    if stated and not (stated.currency or stated.per):
        each = quantity.column_unit if per and not per.top.dimension else ""
        if each or is_open:
            quantity = replace(quantity, label=name, unit=None, column_unit=f"{own} {each}".strip())
            word += f" ({quantity.column_unit})" if each else ""  # the row's own, and no default
        if is_open:
            price = replace(price, label=name, unit=None, column_unit=f"{money}/{own}")
    return replace(quantity, label=f"{quantity.label} {word}"), replace(
        price, label=f"{price.label} price"
    )
