"""Numbers typed as text, in any European way. Where "1.500" has two readings, both are kept."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from ifcosts.reading.values.footnotes import without_footnote
from ifcosts.reading.values.labels import tidy
from ifcosts.reading.values.units import parse_unit

_LONGEST_NUMBER = 80
_DASHES = str.maketrans(dict.fromkeys("−–—‒‐‑", "-") | dict.fromkeys("’‘`´ʼ", "'"))
_SHAPE = re.compile(
    r"(?P<before>[^\d]*?)(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?)(?P<power>[eE][+-]?\d{1,2})?"
    r"(?:[.,]-+|\.$)?(?P<after>.*)"
)
_GROUPED = {
    mark: re.compile(rf"(\d*|[1-9]\d{{0,2}}([{other}' ])\d{{3}}(?:\2\d{{3}})*)(?:[{mark}](\d+))?")
    for mark, other in ((".", ","), (",", "."))
}
_PRICE_BASE = re.compile(
    r"\b20\d\d prices|\w ?\((?:real )?20\d\d\)|\breal 20\d\d|EUR20[12]\d(?![\d.,])", re.IGNORECASE
)
# A raised or lowered digit is never a number, nor one more digit of one.
_SMALL_DIGIT = re.compile(r"\d\s*[⁰¹²³⁴-⁹₀-₉]|^\D*$")
_EVERY = re.compile(r"^(?:once )?every (?=\d+ years$)", re.IGNORECASE)
_NOTHING = re.compile(
    r"(?:€ ?)?-+(?: ?€)?|[\[(]-[\])]|n[./ ]{0,2}a\.?|none|nil|not applicable", re.IGNORECASE
)
_PLACEHOLDER = re.compile(r"t\.?b\.?[acd]\.?|to be \w+|\?+|x{2,}|unknown|pending", re.IGNORECASE)


@dataclass(frozen=True)
class Reading:
    value: float
    step: float  # of the last digit


@dataclass(frozen=True)
class TypedNumber:
    readings: Mapping[str, Reading]  # by the decimal mark under which the text makes sense
    unit: str = ""  # typed with it, as in "€ 25m"

    @property
    def is_ambiguous(self) -> bool:
        return len({reading.value for reading in self.readings.values()}) > 1

    @property
    def proves_mark(self) -> str | None:
        """The decimal mark that its writer must be using."""
        return next(iter(self.readings)) if len(self.readings) == 1 else None

    def under(self, mark: str) -> Reading:
        """The reading with this decimal mark, or else the only one."""
        return self.readings.get(mark) or next(iter(self.readings.values()))


@lru_cache(maxsize=4096)
def parse_number(text: str) -> TypedNumber | None:
    """The number that the whole text is, with any unit; None if it is anything else."""
    if len(text) > _LONGEST_NUMBER:
        return None
    text = without_footnote(text)
    if _SMALL_DIGIT.search(text):
        return None
    if _PRICE_BASE.search(text) and len(re.findall(r"\d+", text)) == 1:
        return None
    plain = unicodedata.normalize("NFKC", tidy(text).translate(_DASHES)).lstrip("'").rstrip("*")
    shape = _SHAPE.fullmatch(_EVERY.sub("", plain))
    if not shape or not shape["digits"].isascii() or shape["digits"].startswith("000"):
        return None
    sign, unit = _sign_and_unit(shape["before"].strip(), shape["after"].strip())
    if not sign:
        return None
    power = int(shape["power"][1:]) if shape["power"] else 0
    readings = {}
    for mark, pattern in _GROUPED.items():
        if parts := pattern.fullmatch(shape["digits"]):
            if power and parts[2]:
                continue
            whole, decimals = re.sub(r"\D", "", parts[1]), parts[3] or ""
            value = sign * float(f"{whole or 0}.{decimals or 0}e{power}")
            readings[mark] = Reading(value + 0.0, 10.0 ** (power - len(decimals)))
    return TypedNumber(readings, unit) if readings else None


def _sign_and_unit(before: str, after: str) -> tuple[int, str]:
    """What stands around the digits. The sign is 0 where that is not a sign and a unit."""
    minuses = 0
    if "(" in before and ")" in after:
        before, after, minuses = before.replace("(", "", 1), after.replace(")", "", 1), 1
    if after.endswith("-"):
        after, minuses = after[:-1], minuses + 1
    minuses += before.count("-")
    before = re.sub(r"[+-]", "", before).strip()
    unit = f"{before} {after.strip()}".strip()
    if minuses > 1 or re.search(r"/|\bper\b", before) or after.startswith(("-", ".", ",")):
        return 0, ""
    leading = parse_unit(before)
    if before not in ("", "%") and not (leading and leading.currency and not leading.has_remark):
        return 0, ""
    if unit and not ((measure := parse_unit(unit)) and measure.is_familiar):
        return 0, ""
    if unit and measure and " " in measure.top.dimension:
        return 0, ""  # a numbered label: "8.1 Discounted cost per ton"
    return -1 if minuses else 1, unit


def without_dust(value: float) -> float:
    """To Excel's 15 digits, so that 110.648 million does not differ from 110,648,000."""
    return float(value if value % 1 == 0 and abs(value) < 1e15 else f"{value:.15g}")


def means_nothing(text: str) -> bool:
    """A dash or "n/a": the input is not given."""
    return bool(_NOTHING.fullmatch(tidy(text).translate(_DASHES)))


def is_dash(text: str) -> bool:
    """In a row of figures, an accountant's 0."""
    return means_nothing(text) and not re.search("[a-z]", text, re.IGNORECASE)


def is_placeholder(text: str) -> bool:
    """Words that stand for a value still to come."""
    return bool(_PLACEHOLDER.fullmatch(tidy(text)))
