"""Number formats, and the dates that they make of numbers."""

import operator
import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from ifcosts.reading.values.formats import display_of

EPOCH_1900 = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)
GENERAL = "General"
DURATION = "[h]:mm:ss"

# The formats that a file names only by number (ECMA-376 part 1, 18.8.30). Those that vary with
# the locale have a stand-in of the same kind.
BUILT_IN = {
    0: GENERAL,
    1: "0",
    2: "0.00",
    **dict.fromkeys((3, 5, 6, 37, 38, 41, 42), "#,##0"),
    **dict.fromkeys((4, 7, 8, 39, 40, 43, 44), "#,##0.00"),
    9: "0%",
    10: "0.00%",
    11: "0.00E+00",
    12: "# ?/?",
    13: "# ??/??",
    **dict.fromkeys((14, *range(27, 37), *range(50, 59)), "yyyy-mm-dd"),
    15: "d-mmm-yy",
    16: "d-mmm",
    17: "mmm-yy",
    18: "h:mm AM/PM",
    19: "h:mm:ss AM/PM",
    20: "h:mm",
    21: "h:mm:ss",
    22: "yyyy-mm-dd h:mm",
    45: "mm:ss",
    46: DURATION,
    47: "mm:ss.0",
    48: "##0.0E+0",
    49: "@",
}

_DECORATION = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|(?<=s)\.0+')
_SECTION = re.compile(r'(?:"[^"]*"|[\\_*].|[^;])+')
_CONDITION = re.compile(r"\[(<>|[<>]=?|=)(-?\d+(?:\.\d+)?(?:E[+-]?\d+)?)\]", re.IGNORECASE)
_SHOWS_DIGITS = re.compile("[0#]|general", re.IGNORECASE)
_TESTS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_LONGEST_DURATION = 20_000  # days; a larger number shown as a time of day is a date
_DAY = timedelta(days=1)
_FALSE_LEAP_DAY = 60  # Excel counts a 29 February 1900


@lru_cache(maxsize=1024)
def _date_codes(number_format: str) -> str:
    """Empty if the format shows no date or time."""
    codes = _DECORATION.sub("", number_format.lower()).partition(";")[0]
    return codes if re.search("[dmyhs]", codes) and not re.search("[0#?]|general", codes) else ""


@lru_cache(maxsize=1024)
def is_plain(number_format: str) -> bool:
    """Whether it shows every number as a number, and all in one way."""
    return not (_date_codes(number_format) or varies_by_size(number_format))


def is_duration(days: float, number_format: str) -> bool:
    """Time shown as running on past 24 hours, as in 8000:00, or too long for a time of day."""
    if not (codes := _date_codes(number_format)):
        return False
    is_clock = ":" in codes and "d" not in codes and "y" not in codes
    return "[" in codes or (is_clock and 1 <= days < _LONGEST_DURATION)


@lru_cache(maxsize=1024)
def varies_by_size(number_format: str) -> bool:
    """As in `[<1000]0;0.0,"k"`, where the scale or the unit depends on the number."""
    if not _CONDITION.search(number_format):
        return False
    first, *others = _SECTION.findall(number_format)
    shown = map(display_of, [first, *filter(_SHOWS_DIGITS.search, others)])
    return len({(each.divisor, each.unit, each.is_percent) for each in shown}) > 1


def section_for(number: float, number_format: str) -> str:
    """The part of a format with conditions that shows this number."""
    others = []
    for section in map(str, _SECTION.findall(number_format)[:3]):
        if condition := _CONDITION.search(section):
            if _TESTS[condition[1]](number, float(condition[2])):
                return section
        elif "@" not in section:
            others.append(section)
    return others[0 if number < 0 else -1] if others else GENERAL


def as_shown(number: float, number_format: str, epoch: datetime) -> float | int | datetime | time:
    """A stored number as the date, time, whole number or fraction that the user sees."""
    if number >= 0 and _date_codes(number_format):
        early = epoch == EPOCH_1900 and 1 <= number < _FALSE_LEAP_DAY
        try:
            moment = epoch + timedelta(days=early, milliseconds=round(number * 86_400_000))
        except OverflowError:
            return number
        return moment.time() if number < 1 else moment
    return whole_or_fraction(number)


def whole_or_fraction(number: float) -> float | int:
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


def serial_number(moment: datetime | date | time, epoch: datetime) -> float:
    """The number that a workbook stores for a date or time."""
    if isinstance(moment, time):
        return (datetime.combine(epoch, moment) - epoch) / _DAY
    if not isinstance(moment, datetime):
        moment = datetime.combine(moment, time())
    days = (moment - epoch) / _DAY
    return days - 1 if epoch == EPOCH_1900 and days <= _FALSE_LEAP_DAY else days
