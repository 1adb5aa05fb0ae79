"""Cells that break a run of formulas.

A break that the parallel strips share is the layout: a first period, a total, a change of phase.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import pairwise, takewhile

from ifcosts.reading.files.formulas.shapes import COLUMN, COUNTER, ROW, Shape
from ifcosts.review.model_check.runs import SHORTEST_RUN, Pattern, Run, Strip, Strips

_LONG_RUN = 5
_CLEAR_MAJORITY = 3  # to one
_LINK = re.compile(r"=-?('[^']+'!|[\w.]+!)?{}{}")
_WORD = re.compile(r"[^\W\d]|[%#]")
_DIGITS = re.compile(r"-?\d[\d\s.,]*%?")
_AGGREGATE = re.compile(r"=\w+\({}{}:{}{}\)")


@dataclass(frozen=True)
class Break:
    strip: Strip
    positions: tuple[int, ...]
    run: Run  # the one that should have gone on
    is_doubtful: bool = False  # a careful modeller might have meant it


def is_typed(strip: Strip, position: int) -> bool:
    """A number or a date: alone, as text, or in a formula that reads nothing, as `=1200*1.1`."""
    content = strip.cells.get(position)
    if content is None or isinstance(content.value, bool):
        return False
    shape = strip.shapes.get(position)
    if shape is None and isinstance(content.value, str):
        return bool(_DIGITS.fullmatch(content.value.strip()))
    is_constant = shape is None or not any(map(str.isalpha, shape.wording + shape.kinds.strip("n")))
    return is_constant and isinstance(content.value, int | float | date)


def breaks(strips: Strips, crossing: Strips) -> Iterator[Break]:
    for strip in strips:
        if len(strip.shapes) > 1:
            found = list(_Search(strip, strips, crossing).breaks())
            yield from (each for each in found if not _is_periodic(each))


def _is_periodic(found: Break) -> bool:
    """Its formula returns at equal intervals, as an index does that steps up each January."""
    strip, position = found.strip, found.positions[0]
    if position not in strip.shapes:
        return False
    wording = strip.shapes[position].wording
    if wording == found.run.pattern.wording:  # then it is the run that starts afresh
        return sum(run.pattern.wording == wording and len(run) > 2 for run in strip.runs) > 3
    starts = [run.first for run in strip.runs if run.pattern.wording == wording]
    intervals = {later - earlier for earlier, later in pairwise(starts)}
    return len(starts) > 2 and len(intervals) == 1


class _Search:
    def __init__(self, strip: Strip, parallel: Strips, crossing: Strips) -> None:
        self._strip, self._parallel, self._crossing = strip, parallel, crossing
        self._runs = [run for run in strip.runs if self._calculates(run)]
        self._support: Counter[Pattern] = Counter()
        for run in self._runs:
            self._support[run.pattern] += len(run)

    def breaks(self) -> Iterator[Break]:
        """The strongest pattern first, so that no cell is judged against a fault."""
        settled: set[int] = set()
        for run in sorted(self._runs, key=lambda run: (-self._support[run.pattern], -len(run))):
            if self._support[run.pattern] < 2 or run.first in settled:
                continue
            for found in (self._beside(run, -1), self._beside(run, 1)):
                if found and settled.isdisjoint(found.positions):
                    settled.update(found.positions)
                    yield found

    def _beside(self, run: Run, way: int) -> Break | None:
        start = run.last + 1 if way > 0 else run.first - 1
        if self._follows(run, start):
            return None
        reach = range(start, start + way * (self._support[run.pattern] + 2), way)
        odd = list(takewhile(lambda p: self._is_odd(run, p), reach))
        if not odd:
            return self._gap(run, start, way)
        if not run.shape_at(odd[-1]).is_on_the_sheet:
            odd = odd[:1]
        if self._follows(run, odd[-1] + way) and (found := self._within(run, sorted(odd))):
            return found
        return self._at_the_end(run, odd, way)

    def _within(self, run: Run, odd: list[int]) -> Break | None:
        """The run goes on beyond these cells."""
        strip = self._strip
        around = strip.length_at(odd[0] - 1) + strip.length_at(odd[-1] + 1)
        support = self._support[run.pattern] if strip.is_row else around
        before, after = (self._parallel.testimony(strip, p) for p in (odd[0] - 1, odd[-1]))
        go_on, change = before.go_on + after.go_on, before.change + after.change
        if len(odd) >= support:
            return None
        if all(is_typed(strip, position) for position in odd):
            is_break = go_on > change or (strip.is_row and support >= _LONG_RUN)
            is_break |= not change and support >= SHORTEST_RUN
        elif self._is_a_list(run):
            is_break = False
        elif all(map(self._belongs_to_a_crossing_run, odd)):
            is_break = strip.is_row and go_on > _CLEAR_MAJORITY * change and support >= _LONG_RUN
        else:
            is_break = go_on > change or (not change and support >= SHORTEST_RUN)
        if not strip.is_row and support < SHORTEST_RUN:
            return None
        return Break(strip, tuple(odd), run) if is_break else None

    def _gap(self, run: Run, position: int, way: int) -> Break | None:
        strip = self._strip
        if position in strip.cells or not self._follows(run, position + way):
            return None
        borders = [self._parallel.testimony(strip, p) for p in (position - 1, position)]
        if self._support[run.pattern] >= _LONG_RUN * (1 if strip.is_row else 2) and all(
            each.go_on > max(_CLEAR_MAJORITY * each.change, 1) for each in borders
        ):
            return Break(strip, (position,), run)
        return None

    def _at_the_end(self, run: Run, beyond: list[int], way: int) -> Break | None:
        """The run ends early, or starts late, where the parallel ones go on."""
        strip, nearest = self._strip, beyond[0]
        is_long = (
            self._support[run.pattern] >= SHORTEST_RUN if strip.is_row else len(run) >= _LONG_RUN
        )
        if not is_long or not run.shape_at(nearest).is_on_the_sheet:
            return None
        if is_typed(strip, nearest):
            return self._typed_end(run, self._in_line(beyond, way, _CLEAR_MAJORITY), way)
        if self._is_a_list(run):
            return None
        is_slip = _is_one_slip(strip.shapes[nearest], run.shape_at(nearest))
        in_line = self._in_line(beyond, way, 1 if is_slip and strip.is_row else _CLEAR_MAJORITY)
        other = strip.run_at[nearest]
        changed = [p for p in in_line if other.first <= p <= other.last]
        is_first = way < 0 and len(in_line) == 1 and not is_typed(strip, nearest - 1)
        is_simpler = len(strip.shapes[nearest].slots) < len(run.pattern.step)  # not yet indexed
        if (
            not changed
            or (is_first and (is_simpler or self._looks_back(run)))
            or (len(changed) == 1 and self._belongs_to_a_crossing_run(nearest))
            or (not is_slip and (way < 0 or not strip.is_row))
        ):
            return None
        is_link = bool(_LINK.fullmatch(strip.shapes[nearest].wording))
        is_doubtful = is_first and is_link if is_slip else len(changed) == 1
        return Break(strip, tuple(sorted(changed)), run, is_doubtful)

    def _typed_end(self, run: Run, in_line: list[int], way: int) -> Break | None:
        strip = self._strip
        typed = list(takewhile(lambda p: is_typed(strip, p), in_line))
        is_first = way < 0 and not any(p in strip.shapes for p in in_line[len(typed) :])
        is_zero = not any(strip.cells[p].value for p in typed)
        is_neutral = all(strip.cells[p].value in (0, 1) for p in typed)
        if not typed or (is_first and (is_neutral or self._looks_back(run))):
            return None
        return Break(strip, tuple(sorted(typed)), run, is_zero and len(typed) > 1)

    def _in_line(self, beyond: list[int], way: int, majority: int) -> list[int]:
        """As far as the parallel strips that go on outnumber the others so many times."""

        def is_reached(position: int) -> bool:
            testimony = self._parallel.testimony(self._strip, position - (way > 0))
            return testimony.go_on > majority * testimony.change

        return list(takewhile(is_reached, beyond))

    def _follows(self, run: Run, position: int) -> bool:
        shape = self._strip.shapes.get(position)
        return shape is not None and run.pattern.fits(shape, position)

    def _is_odd(self, run: Run, position: int) -> bool:
        strip = self._strip
        if position in strip.shapes:
            is_excused = _is_words(strip, position) or self._is_other_summary(run, position)
            return not (is_excused or self._follows(run, position))
        return is_typed(strip, position)

    def _is_other_summary(self, run: Run, position: int) -> bool:
        """An average or a maximum of its row, in a column of totals."""
        shape = self._strip.shapes[position]
        return (
            not self._strip.is_row
            and all(map(_AGGREGATE.fullmatch, (shape.wording, run.pattern.wording)))
            and shape.slots == run.pattern.slots_at(position)
        )

    def _is_a_list(self, run: Run) -> bool:
        """A column of links, or of formulas written one by one, in which any other may stand."""
        is_copied = run.pattern.step == run.shape_at(run.first).copying_step(ROW)
        is_link = bool(_LINK.fullmatch(run.pattern.wording))
        return not self._strip.is_row and (is_link or not is_copied)

    def _calculates(self, run: Run) -> bool:
        return not _is_words(self._strip, run.first) and not is_typed(self._strip, run.first)

    def _belongs_to_a_crossing_run(self, position: int) -> bool:
        length = self._crossing.by_number[position].length_at(self._strip.number)
        return length >= (SHORTEST_RUN if self._strip.is_row else 2)

    def _looks_back(self, run: Run) -> bool:
        """Whether it reads the first period, which must then differ."""
        along = COLUMN if self._strip.is_row else ROW
        shape = run.shape_at(run.first)
        return (along, run.first - 1) in zip(shape.kinds.lower(), shape.slots, strict=True)


def _is_words(strip: Strip, position: int) -> bool:
    """It gives a label or a unit, or would if it did not give an empty text."""
    content = strip.cells[position]
    texts = (content.formula or "").split('"')[1::2] if content.value == "" else [content.value]
    return any(isinstance(text, str) and _WORD.search(text) for text in texts)


def _is_one_slip(held: Shape, due: Shape) -> bool:
    """It has the same wording, or the same references, or has lost one of several."""

    def references(shape: Shape) -> list[int]:
        return [n for kind, n in zip(shape.kinds, shape.slots, strict=True) if kind != COUNTER]

    kept, whole = references(held), references(due)
    with_one_lost = (whole[:at] + whole[at + 2 :] for at in range(0, len(whole), 2))
    return held.wording == due.wording or kept == whole or (len(kept) > 2 and kept in with_one_lost)
