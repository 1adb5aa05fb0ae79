"""A sheet cut into blocks that each read from the top down, a label and its values to a row."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import count, groupby, takewhile
from typing import NamedTuple

from ifcosts.reading.layout.headers import Holds, caption_of, known_captions
from ifcosts.reading.layout.timelines import (
    announced_by,
    counts_years,
    may_be_period,
    names_time,
    timeline_of,
)
from ifcosts.reading.layout.tokens import Grid, Row, has_values, turned

_MOST_EDGES = 40  # keeps the work in step with the sheet
_NEAR = 3  # cells from a label to its number


class Stretch(NamedTuple):
    """Some rows of a block. Where years run down, its columns stand as rows."""

    grid: Grid
    is_turned: bool = False


def blocks_of(grid: Grid) -> list[list[Stretch]]:
    """From left to right."""
    return [list(_stretches(panel)) for panel in _panels(grid)]


def _panels(grid: Grid) -> list[Grid]:
    proofs: dict[int, set[int]] = defaultdict(set)
    captions: dict[bool, Row] = {}  # the last row with several that we know, and the last without
    for number, row in grid.items():
        if len(row) > 2 and not has_values(row):
            captions[known_captions(row) > 1] = row
        for edge in _second_labels(row, captions.values()):
            proofs[edge].add(number)
        for at, token in row.items():
            if not token.is_value and at - 1 not in row and at > min(row):
                proofs[at].update(_note_beside(number, at, grid))
            if not token.is_value and at - 1 not in row and announced_by(token.text):
                proofs[at].update(_years_beside(number, at, grid))
    proofs = {edge: rows for edge, rows in proofs.items() if rows}
    for edge in sorted(proofs, reverse=True):
        if edge - 1 in proofs:  # an indent
            proofs[edge - 1] |= proofs.pop(edge)
    cuts: dict[int, list[tuple[int, int]]] = defaultdict(list)  # from where, and to which panel
    for edge in sorted(proofs)[:_MOST_EDGES]:
        has_margin = not any(edge - 1 in grid[number] for number in proofs[edge])
        for number in _rows_cut_at(edge, proofs[edge], grid):
            cuts[number].append((edge - (has_margin and _is_outdented(grid[number], edge)), edge))
    panels: dict[int, Grid] = {0: {}}
    for number, row in grid.items():
        if number not in cuts:
            panels[0][number] = row
            continue
        for position, token in row.items():
            edge = max((to for start, to in cuts[number] if start <= position), default=0)
            panels.setdefault(edge, {}).setdefault(number, {})[position] = token
    return [panels[edge] for edge in sorted(panels)]


def _is_outdented(row: Row, edge: int) -> bool:
    """Whether the heading of a side list starts in the empty column before it."""
    token = row.get(edge - 1)
    is_heading = token and token.is_text and not caption_of(token.text)
    return bool(is_heading) and edge not in row and not has_values(row)


def _second_labels(row: Row, captions: Collection[Row]) -> Iterator[int]:
    """Where a label with a number of its own follows another label's value."""
    is_labelled, value, label, since = False, 0, 0, 0
    start = next(iter(row))
    is_reversed = row[start].is_figure and start + 1 in row and row[start + 1].is_unit
    for position, token in row.items():
        since += 1
        if token.is_text and len(token.text) > 1:
            if is_reversed and is_labelled and position - 1 not in row:
                value = value or start  # its label came after it
            is_labelled = True
            if value and (not label or position - 1 not in row or since > _NEAR):
                label, since = position, 0
        elif token.is_value and is_labelled:
            if (
                label
                and token.is_figure
                and since <= _NEAR
                and not any(_is_one_table(each, value, position) for each in captions)
            ):
                is_run = label - 1 in row and all(position + step in row for step in range(_NEAR))
                if not (is_run and row[position + 1].is_value and row[position + 2].is_value):
                    yield label
            value, label = position, 0


def _note_beside(number: int, at: int, grid: Grid) -> list[int]:
    """The rows of this text and of one number under it, apart from two rows of a list."""
    above, own, next_, below = (grid.get(number + step, {}) for step in range(-1, 3))
    if at not in next_ or at - 1 in next_ or at in above or at in below:
        return []
    lists = ({p: token for p, token in row.items() if p < at} for row in (own, next_))
    return [number, number + 1] if next_[at].is_number and all(map(has_values, lists)) else []


def _years_beside(number: int, at: int, grid: Grid) -> list[int]:
    """The rows of a table whose years run down from this cell, apart from a list on its left."""
    end = next(n for n in count(number + 1) if at not in grid.get(n, ()))
    rows = [n for n in range(number + 1, end) if at - 1 not in grid[n]]
    first, *next_two = [grid[n][at].whole_number or 0 for n in rows[:3]] or [0]
    is_apart = next_two == [first + 1, first + 2] and any(min(grid[n]) < at for n in rows)
    return [number, *rows] if is_apart else []


def _is_one_table(captions: Row, left: int, right: int) -> bool:
    """Whether one run of captions covers two numbers, and does not call them the same."""
    if not all(position in captions for position in range(left, right + 1)):
        return False
    if captions[left + 1].is_unit and not caption_of(captions[left + 1].text):
        return False  # a row of two lists, with texts for values
    between = (caption_of(captions[at].text) for at in range(left + 1, right))
    return captions[left].text != captions[right].text and Holds.LABEL not in between


def _rows_cut_at(edge: int, proofs: set[int], grid: Grid) -> Iterator[int]:
    """The rows around those that prove an edge, as far as no row of figures runs across it."""
    for is_crossed, group in groupby(grid, lambda n: n not in proofs and _crosses(grid[n], edge)):
        numbers = list(group)
        if is_crossed or not (proven := proofs.intersection(numbers)):
            continue
        span = range(min(proven) - 2, max(proven) + 1)
        yield from (n for n in numbers if n in span or edge - 1 not in grid[n])


def _crosses(row: Row, edge: int) -> bool:
    left = [token for at, token in row.items() if at < edge]
    right = {at: token for at, token in row.items() if at >= edge}
    first = next((at for at, token in right.items() if not token.is_unit), None)
    if not left or first is None:
        return False
    if not row[first].is_value:  # "Year 1 | Year 2 | | Year 3"
        timeline = may_be_period(row[first]) and timeline_of(row, is_named=False)
        return bool(timeline and first in timeline.periods and min(timeline.periods) < edge)
    if first - 1 in row and first == edge:
        return True
    if any(token.is_value for token in left):
        return False
    is_its_label = any(names_time(token.text) for token in left)
    return is_its_label or not (first > edge and timeline_of(right, is_named=False))


def _stretches(grid: Grid) -> Iterator[Stretch]:
    numbers, upright, index = list(grid), 0, 0
    while index < len(numbers):
        if height := _years_down(grid, numbers, index):
            yield Stretch({number: grid[number] for number in numbers[upright:index]})
            upright = index + height
            yield Stretch(turned({n: grid[n] for n in numbers[index:upright]}), is_turned=True)
        index += height or 1
    yield Stretch({number: grid[number] for number in numbers[upright:]})


def _years_down(grid: Grid, numbers: list[int], index: int) -> int:
    """How many rows, from this row of labels on, make a table whose years run down."""
    labels = grid[numbers[index]]
    if index + 2 >= len(numbers):
        return 0
    has_units = all(token.is_unit for token in grid[numbers[index + 1]].values())
    first = index + 1 + has_units
    start = min(grid[numbers[first]])
    if not may_be_period(grid[numbers[first]][start]) or has_values(labels):
        return 0
    named = [
        at for at, t in labels.items() if at > start and caption_of(t.text) in (None, Holds.TOTAL)
    ]
    if not any(
        at in grid[n] and grid[n][at].is_value for n in numbers[first : first + 3] for at in named
    ):
        return 0
    corner = labels.get(start)
    is_named = bool(corner and not caption_of(corner.text) and not corner.is_unit)

    def margin(rows: list[int]) -> Row:
        cells = {number: grid[number][start] for number in rows if start in grid[number]}
        return {numbers[index]: corner} | cells if corner else cells

    is_announced = bool(corner and (announced_by(corner.text) or counts_years(corner.text)))
    starts = timeline_of(margin(numbers[first : first + 3]), is_named=is_named)
    if not (starts or is_announced) or timeline_of(labels, is_named=False):
        return 0
    rows = list(takewhile(lambda n: has_values(grid[n]), numbers[first:]))
    timeline = timeline_of(margin(rows), is_named=is_named)
    if not timeline or len(timeline.periods) < 2 or min(timeline.periods) != numbers[first]:
        return 0
    is_bare = all(grid[n][start].is_number for n in timeline.periods)
    if is_bare and not (timeline.is_calendar or is_announced):
        return 0  # a numbered list
    last = rows.index(max(timeline.periods))
    after = grid[rows[last + 1]].get(start) if last + 1 < len(rows) else None
    return first - index + last + 1 + bool(after and caption_of(after.text) is Holds.TOTAL)
