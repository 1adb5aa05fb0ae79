"""What each column of a block mostly holds. It stands in for headers where there are none."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise, takewhile

from ifcosts.reading.layout.headers import Holds, caption_of, is_code
from ifcosts.reading.layout.titles import money_in
from ifcosts.reading.layout.tokens import CODE, Grid, Row
from ifcosts.reading.values.periods import CALENDAR_YEARS


@dataclass(frozen=True)
class Habits:
    values: Counter[int]  # of the first number after a label
    single_values: frozenset[int]  # where several rows have their only number
    units: frozenset[int]
    groups: frozenset[tuple[int, int]]  # a column of headings, and that of the labels beside it
    label_after: int  # the column of the labels, if they follow their values

    @property
    def usual_value(self) -> int:
        return max(self.values, key=self.values.__getitem__, default=0)


def habits_of(grid: Grid) -> Habits:
    values, singles, units, texts = Counter[int](), Counter[int](), Counter[int](), Counter[int]()
    margins, after = [], Counter[int]()
    for row in grid.values():
        is_labelled, numbers = False, []
        for at, token in row.items():
            if token.is_number:
                if is_labelled:
                    numbers.append(at)
            elif token.is_text or _is_worded_like_a_unit(at, row):
                is_labelled = True
                texts[at] += 1
            elif token.is_unit and caption_of(token.text) is not Holds.UNIT:
                units[at] += 1
        if numbers:
            values[numbers[0]] += 1
            singles[numbers[0]] += len(numbers) == 1
            margins.append(_margin(row, numbers[0]))
        elif is_labelled and _opens_with_an_amount(row):
            after.update(at for at, token in row.items() if token.is_text)
    label_after = max(after, key=after.__getitem__, default=0)
    return Habits(
        values,
        frozenset(at for at, count in singles.items() if count > 1),
        frozenset(at for at in units if 2 * units[at] > max(texts[at], values[at])),
        frozenset(
            (upper[0][0], upper[1][0])
            for upper, lower in pairwise(margins)
            if len(upper) > 1 and lower and _goes_on(upper, lower)
        ),
        label_after if after[label_after] > max(values.total(), 2) else 0,
    )


def _opens_with_an_amount(row: Row) -> bool:
    """And not with the number of a note, or its year."""
    position, first = next(iter(row.items()))
    is_count = first.whole_number is not None and first.number < CALENDAR_YEARS.stop
    has_unit = position + 1 in row and row[position + 1].is_unit
    return first.is_number and (has_unit or not (is_count or CODE.fullmatch(first.text)))


def _is_worded_like_a_unit(position: int, row: Row) -> bool:
    """Whether a text such as "Cost per tonne" must be a label, as nothing else is."""
    token = row[position]
    if not token.is_unit or " " not in token.text or position != next(iter(row)):
        return False
    before = takewhile(lambda each: not each.is_value, row.values())
    return not money_in(token.text) and all(each.is_unit for each in before)


def _margin(row: Row, first_value: int) -> list[tuple[int, str]]:
    before = takewhile(lambda at: at < first_value, row)
    return [(at, row[at].text) for at in before if row[at].is_text and not is_code(row[at].text)]


def _goes_on(upper: list[tuple[int, str]], lower: list[tuple[int, str]]) -> bool:
    """A heading beside its lines is given for the first of them only, or for each alike."""
    if lower[0] == upper[0] and len(lower) > 1:
        return lower[1][0] == upper[1][0] and lower[1] != upper[1]
    return lower[0][0] == upper[1][0]
