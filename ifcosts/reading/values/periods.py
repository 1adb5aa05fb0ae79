"""The headers of year-by-year columns: "Year 3", "Y3", "FY24".

`period` is what the form counts in. To a form of years, "Month 3" is no period at all.
"""

import re
from functools import cache, lru_cache

from ifcosts.reading.values.footnotes import without_footnote
from ifcosts.reading.values.labels import LONGEST_LABEL, tidy

CALENDAR_YEARS = range(1990, 2201)

_YEAR = r"(?:(?:operating|operation|op\.?|calendar|financial|project) )?(?:year|yr|jahr|année)"
_ORDINALS = ("first", "second", "third", "fourth", "fifth")
_ORDINAL = re.compile(rf"\b({'|'.join(_ORDINALS)})[ -]", re.IGNORECASE)
_CARDINALS = ("one", "two", "three", "four", "five")
_CARDINAL = re.compile(rf"(?<=\byear )(?:{'|'.join(_CARDINALS)})(?![\w-])", re.IGNORECASE)
ONWARDS = re.compile(
    r"(?i)(?<=\d)(?: ?\+| on| onwards?| ff\.?"
    r"| (?:and|&) (?:later|after|beyond|thereafter|following|\+))\W*$"
)
EVERY = re.compile(r"(?i)\b(?:every|each|all) (\d\d?)(?:st|nd|rd|th|\.)? (?:year|yr)s?\b")
SAYS_YEARLY = re.compile(r"(?i)annu|yearly|\b(?:per|each|every|a|one|full)[ -]year|\bp\.? ?a\b")
_DATED = re.compile(r"(?:fy|cy) ?'?(\d\d|\d{4}) ?[abefp]?|(\d{4}) ?[abefp]", re.IGNORECASE)


def _word(period: str) -> str:
    return f"(?:{_YEAR if period == 'Year' else re.escape(period)}|period)"


@cache
def _numbered(period: str) -> re.Pattern[str]:
    word = _word(period)
    counted = rf"(?:{word}|{period[0]})\.? ?(-?\d{{1,4}})|(\d{{1,2}})(?:st|nd|rd|th) {word}"
    return re.compile(rf"(?:\b(?:in|from) (?:the )?)?\b(?:{counted})\b", re.IGNORECASE)


@lru_cache(maxsize=4096)
def parse_period(text: str, period: str = "Year") -> int | None:
    """The number of the period, or its calendar year. A bare number is not known to be one."""
    plain = tidy(without_footnote(text)).rstrip(":*") if len(text) < 40 else ""
    if found := _numbered(period).fullmatch(plain):
        return int(found[1] or found[2])
    if period == "Year" and (found := _DATED.fullmatch(plain)):
        year = int(found[1] or found[2])
        return year + 2000 if year < 100 else year
    return None


@lru_cache(maxsize=4096)
def split_period(label: str, period: str = "Year") -> tuple[str, int | None]:
    """A label apart from the one year that it is for: "Ramp-up, year 2"."""
    typed, label = (
        label,
        _ORDINAL.sub(lambda word: f"{_ORDINALS.index(word[1].lower()) + 1}th ", label),
    )
    label = _CARDINAL.sub(lambda word: str(_CARDINALS.index(word[0].lower()) + 1), label)
    label = re.sub(r"(?i)\b(year)-(?=\d \w)", r"\1 ", label)  # "Year-1 output"
    found = _numbered(period).search(label) if len(label) <= LONGEST_LABEL else None
    if not found or EVERY.search(label):
        return typed, None
    name = re.sub(r"[(\[]\s*[)\]]", "", label[: found.start()] + label[found.end() :])
    return tidy(name).strip(" ,:-–"), int(found[1] or found[2])
