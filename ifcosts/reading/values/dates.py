"""Dates in the usual European spellings."""

import calendar
import re
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

from ifcosts.reading.values.footnotes import without_footnote
from ifcosts.reading.values.labels import unaccented

_YEARS = range(1990, 2101)
_SERIAL_ZERO = date(1899, 12, 30)
# How the months begin, without accents, in the languages of the countries that may apply.
_MONTHS = tuple(
    re.compile(beginnings)
    for beginnings in (
        "[ji]aa?n|ene|gen|sty|tammi|led|sij|saus|ιαν|яну",
        "fe[bv]|lut|helmi|veeb|uno|velj|vas|φεβ|фев",
        "mar(?!ras)|mrz|mrt|maa|bre|ozu|kov|μαρ|мар",
        "a[pvb]r|kwi|huhti|dub|tra|bal|απρ|апр",
        "ma[yijg]|mei|touko|kve|svi|geg|μαι|маи",
        "[ji]uu?n|juin|giu|cze|kesa|cerv(?!ene?c)|lipa?n|birz|ιουν|юни",
        "[ji]uu?l|juil|lug|lip|heina|cervene?c|srpa?nj|liep|ιουλ|юли",
        "a[uv]g|aou|ago|sie|elo|srp[en]|kol|rugp|αυγ|авг",
        "s[ez]e?[pt]|wrz|syys|zar|ruj|rugs|σεπ|сеп",
        "o[cktu]t|paz|loka|rij|spal|οκτ|окт",
        "no[vi]|lis|marras|stu|lapk|νοε|ное",
        "de[czst]|dic|gru|joulu|pro|δεκ|дек",
    )
)
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")


@dataclass(frozen=True)
class TypedDate:
    day: date
    assumption: str = ""  # what had to be assumed, to be told to the user


@lru_cache(maxsize=4096)
def parse_date(text: str) -> TypedDate | None:
    if len(text) > 60:
        return None
    plain = unaccented(without_footnote(text))
    # Listopad is November in Poland and October in Croatia, where the day has a dot.
    plain = re.sub(r"(?<=\d\.) ?listopada", " oct", plain)
    plain = re.sub(r"[t ]\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z|[+-]\d\d:?\d\d)?$", "", plain)
    plain = re.sub(r"(?<=\d)(st|nd|rd|th|er)\b|\b(of|de|gada|[rmdг]|[a-z]+day)\b", " ", plain)
    plain = re.sub(r"^end\W+|\W+(planned|expected|target|estimated?)\)?$", "", plain.strip())
    plain = re.sub(r"\b([1-4]) ?(q(?![a-z])|quarter)", r"q\1 ", plain)
    plain = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", plain)
    if part := re.fullmatch(r"(?:q([1-4])\W*)?(\d{4})|(\d{4})\W*q([1-4])", plain):
        year, quarter = int(part[2] or part[3]), part[1] or part[4]
        span = "quarter" if quarter else "year"
        return _end_of(year, 3 * int(quarter or 4), span) if year in _YEARS else None
    numbers, names = re.findall(r"\d+", plain), re.findall(r"[^\W\d_]+", plain)
    try:
        found = _with_name(numbers, names) if names else _in_digits(numbers, "." in plain)
    except (ValueError, OverflowError):
        return None
    return found if found and found.day.year in _YEARS else None


def serial_date(number: float, epoch: date = _SERIAL_ZERO) -> date | None:
    """The date behind a cell that has lost its date format. `epoch` is its sheet's."""
    first, last = ((date(year, 1, 1) - epoch).days for year in (_YEARS.start, _YEARS.stop))
    return epoch + timedelta(int(number)) if first <= number < last else None


def _with_name(numbers: list[str], names: list[str]) -> TypedDate | None:
    months = [month for month, name in enumerate(_MONTHS, 1) if name.match(names[0])]
    months = months or [month for month, numeral in enumerate(_ROMAN, 1) if numeral == names[0]]
    if len(names) > 1 or not months:
        return None
    if len(numbers) == 1 and len(numbers[0]) == 4:
        return _end_of(int(numbers[0]), months[0])
    if len(numbers) != 2:
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return TypedDate(date(_year(year), months[0], int(day)))


def _in_digits(numbers: list[str], dotted: bool) -> TypedDate | None:
    if len(numbers) == 2 and len(max(numbers, key=len)) == 4:
        month, year = sorted(map(int, numbers))
        return _end_of(year, month)
    if len(numbers) != 3:
        return None
    first, second, third = map(int, numbers)
    if len(numbers[0]) == 4:
        return TypedDate(date(first, second, third))
    if second > 12:
        return TypedDate(date(_year(numbers[2]), first, second))
    # Nobody who puts the month first writes dots.
    doubtful = first <= 12 and first != second and not dotted
    return TypedDate(date(_year(numbers[2]), second, first), "day first" if doubtful else "")


def _end_of(year: int, month: int, span: str = "month") -> TypedDate:
    last = calendar.monthrange(year, month)[1]
    return TypedDate(date(year, month, last), f"the {span}'s last day")


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)
