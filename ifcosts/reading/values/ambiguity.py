"""Whether 1.500 is 1.5, and 2 is 2%: settled by the input's range and the rest of the file."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ifcosts.schema import Field, Range

Way = TypeVar("Way")

POINTS = 0.01  # 14 is 14%
FRACTION = 1.0  # 0.14 is 14%
_NEGLIGIBLE = 0.0005  # a rate of 0.02% is more likely a slip for 2%, however the file is written
_LEEWAY = 5  # a value this many times outside the usual range is still conceivable


@dataclass(frozen=True)
class Bounds:
    limits: Range
    usual: Range | None

    @classmethod
    def of(cls, field: Field, *, usual_applies: bool) -> "Bounds":
        return cls(field.limits, field.usual if usual_applies else None)

    def possible(self, readings: Mapping[Way, Sequence[float]]) -> list[Way]:
        # A wrong sign is the same in every reading, and is refused later in its own words.
        return [
            way
            for way, values in readings.items()
            if all(v in self.limits or -v in self.limits or not v for v in values)
        ]

    def plausible(self, readings: Mapping[Way, Sequence[float]]) -> list[Way]:
        usual = self.usual or self.limits
        return [
            way
            for way in self.possible(readings)
            if all((v if v in self.limits else -v) in usual or not v for v in readings[way])
        ]

    def is_conceivable(self, values: Sequence[float]) -> bool:
        stretched = {by: [value * by for value in values] for by in (_LEEWAY, 1 / _LEEWAY)}
        return bool(self.possible({1: values}) and self.plausible(stretched))


def habit(evidence: Iterable[Way | None]) -> Way | None:
    """The way in which the whole file is written, if it keeps to one."""
    ways = {way for way in evidence if way is not None}
    return ways.pop() if len(ways) == 1 else None


def only(ways: Sequence[Way]) -> Way | None:
    return ways[0] if len(ways) == 1 else None


def decimal_mark(
    readings: Mapping[str, Sequence[float]], bounds: Bounds, proven: str | None, likely: str | None
) -> str | None:
    """`proven` is the mark of the file's other numbers; `likely` is what weaker signs suggest."""
    plausible = only(bounds.plausible(readings))
    if proven:
        return proven if plausible in (None, proven) else None
    return plausible or likely or only(bounds.possible(readings))


def percent_scale(
    values: Sequence[float], bounds: Bounds, usually: float | None, *, says_percent: bool
) -> float | None:
    """What to multiply bare numbers by to make fractions of them. None where nothing decides."""
    readings = scales_of(values)
    possible, plausible = bounds.possible(readings), bounds.plausible(readings)
    if len(plausible) == 1:
        by_habit = readings[usually] if usually and usually != plausible[0] else None
        is_contested = by_habit and bounds.is_conceivable(by_habit)
        return None if is_contested else plausible[0]
    if not plausible and len({only(bounds.plausible(scales_of([v]))) for v in values} - {None}) > 1:
        return None  # 0.5, 0.75, 100
    if usually is not None:
        is_negligible = max(map(abs, readings[usually])) < _NEGLIGIBLE
        return None if is_negligible and len(plausible) > 1 else usually
    if not possible:
        return POINTS
    if plausible and not says_percent:
        return FRACTION
    return only(possible)


def scales_of(values: Sequence[float]) -> dict[float, list[float]]:
    return {scale: [value * scale for value in values] for scale in (FRACTION, POINTS)}
