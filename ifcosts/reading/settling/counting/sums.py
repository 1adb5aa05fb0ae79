"""Whether some figures add up to another, and which of them stand together."""

import math
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import islice

from ifcosts.reading.meaning.match import As
from ifcosts.reading.settling.converting.entries import Figure

ROUNDING = 0.005  # the most by which rounded lines may miss their total
_MOST_PARTS = 100  # keeps the work in step with the file


def are_alike(first: Figure, second: Figure) -> bool:
    one, other = first.entry, second.entry
    return one.unit.symbol == other.unit.symbol and one.is_row == other.is_row


def adds_up(total: Figure, parts: Sequence[Figure]) -> bool:
    if not total.entry.has_amount or not all(are_alike(total, part) for part in parts):
        return False
    entries = [each.entry for each in (total, *parts)]
    slack = sum(entry.precision for entry in entries) / 2
    wholes, *rows = (entry.by_year if entry.is_row else {0: entry.number} for entry in entries)
    return all(
        abs(math.fsum(row.get(year, 0) for row in rows) - whole)
        <= min(slack, ROUNDING * abs(whole)) + 1e-9 * abs(whole)
        for year, whole in wholes.items()
    )


def parts_of(total: Figure, run: Iterable[Figure], fewest: int) -> list[Figure]:
    """The shortest start of the run that adds up to the total, with any noughts that follow.

    Where two parts are asked for, noughts do not count: a line that equals the next is no total.
    """
    parts: list[Figure] = []
    wanted, so_far, counted = total.size, 0.0, 0
    for each in run:
        is_near = abs(so_far - wanted) <= 2 * ROUNDING * abs(wanted)
        if each.size and counted >= fewest and is_near and adds_up(total, parts):
            return parts
        if abs(so_far) > abs(wanted) * (1 + 2 * ROUNDING) or not are_alike(total, each):
            break
        parts.append(each)
        so_far += each.size
        counted += bool(each.size) or fewest != 2
    return parts if counted >= max(fewest, 1) and adds_up(total, parts) else []


def neighbours(
    figures: Sequence[Figure], index: int, step: int, gone: Container[Figure] = ()
) -> Iterator[Figure]:
    """The lines that run on from this one, up or down, under the same heading."""
    of = figures[index]
    places = range(index + step, len(figures) if step > 0 else -1, step)
    for other in (figures[place] for place in islice(places, _MOST_PARTS)):
        if other in gone:
            continue
        same_heading = of.match.heading is not None and other.match.heading is of.match.heading
        is_reserve = step < 0 and (of.field.name, other.field.name) == ("capex", "contingencies")
        same_field = (other.field is of.field or is_reserve) and not other.match.is_cell
        is_near = other.match.line.place.sheet == of.match.line.place.sheet
        if not (is_near and (same_heading or same_field)) or other.kind is As.TOTAL:
            return
        if other.fit and (other.kind is not As.OWN or other.field.lines):
            yield other


def lines_of(total: Figure, figures: Iterable[Figure]) -> list[Figure]:
    """With those that a keyword took from under its heading to another field."""
    fields = total.match.fields if total.kind is As.TOTAL else (total.field,)
    names, heading = {field.name for field in fields if field.lines}, total.match.heading
    return [
        each
        for each in figures
        if each.kind is not As.TOTAL and each is not total
        if each.field.name in names
        or (
            heading
            and each.match.heading is heading
            and each.field.lines
            and each.field.lines.keywords
        )
    ]
