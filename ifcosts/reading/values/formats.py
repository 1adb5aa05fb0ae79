"""What a cell's number format tells of its value."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from ifcosts.reading.values.units import Measure, parse_unit

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([€£$¥])')


@dataclass(frozen=True)
class Display:
    is_percent: bool = False  # 0.14 is shown as 14%
    divisor: float = 1.0  # `#,##0,` shows thousands
    decimals: int | None = None
    unit: str = ""  # shown beside the number, as by `0 "EURk"`

    def step(self, value: float) -> float:
        """One step of the last digit shown."""
        if self.decimals is not None:
            return 10.0 ** -(self.decimals + 2 * self.is_percent) * self.divisor
        digits, _, power = f"{value:.15g}".partition("e")
        stored = 10.0 ** min(0, int(power or 0) - len(digits.partition(".")[2]))
        return min(stored, 0.01) if self.is_percent else stored

    def scale_to(self, stated: Measure) -> float | None:
        """What turns the stored number into one in the stated unit. None if the two disagree.

        25,000,000 shown as 25,000 beside "EURk" is in thousands only to the eye.
        """
        shown = parse_unit(self.unit)
        if shown and shown.currency and stated.currency and shown.currency != stated.currency:
            return None
        if not (shown and _tells_size(shown, stated)):
            if stated.top.factor <= 1:
                return 1.0
            return 1 / self.divisor if self.divisor <= stated.top.factor else None
        sides = (shown, stated) if shown.kind == stated.kind else (shown.top, stated.top)
        ratio = sides[0].factor / sides[1].factor
        agrees = math.isclose(ratio, 1) or math.isclose(ratio, self.divisor)
        completes = not shown.top.dimension and stated.top.factor == 1  # `0.0"m"` beside "EUR"
        return ratio / self.divisor if agrees or completes else None


def _tells_size(shown: Measure, stated: Measure) -> bool:
    """A plain € sign is put on thousands and millions too."""
    is_sign = bool(shown.currency) and shown.top.factor == 1 and not shown.per
    return shown.top.dimension in (stated.top.dimension, "") and not is_sign


@lru_cache(maxsize=1024)
def display_of(number_format: str | None) -> Display:
    positive = (number_format or "").split(";")[0]
    code = _LITERAL.sub("", positive)
    literal = "".join("".join(parts) for parts in _LITERAL.findall(positive)).strip()
    measure = parse_unit(literal)
    unit = literal if measure and measure.is_familiar else ""
    digits = re.search(r"[#0?][#0?,]*?(?:\.([#0?]*))?(,*)(?![#0?,.])", code)
    if not digits:
        return Display("%" in code, unit=unit)
    return Display("%" in code, 1000.0 ** len(digits[2]), len(digits[1] or ""), unit)
