"""The units that a title, a heading or a corner cell sets for the rows under it."""

import re
from functools import lru_cache

from ifcosts.reading.values.labels import LONGEST_LABEL, words
from ifcosts.reading.values.unit_words import SCALES
from ifcosts.reading.values.units import Measure, is_for_sums, parse_unit, split_unit, stated_money

_CURRENCY = re.compile(r"(?i)[€$£]|eur|usd|gbp|chf|[dsn][ek]k|nok|pln|czk|huf|ron|bgn")
_AMOUNT = re.compile(r"(?<![\d'’])(?!20\d\d\b|1?[,. ]?000)\d+")
_SCALES = "|".join(word for word in (*SCALES, "mil", "milj") if len(word) > 2 and word != "mill")
_SCALE = re.compile(
    rf"(?i)(?:\b(?:{_SCALES})|(?<![\d.,] )(?<![\d.,])000s?)\b(?! (?:t|ton\w*|\wwh)\b)"
)
_SENTENCES = re.compile(
    r"(?:(?<=\w{4})|(?<=[\d€)]))(?i:(?<!thous|tūkst)(?<!thou|thsd|mill|milj))"
    r"\. (?=[A-Z][a-z]|[kmMT]?(?:€|EUR)(?: ?(?:k|m|thousands?|millions?))?(?:[,;]| unless))"
)
_CLAUSES = re.compile(rf"(?i)(?:[;,]| [-–|]) (?=[^;,]*(?:{_CURRENCY.pattern[4:]}))")
_VOLUME = re.compile(r"(?i)(?:volumes?|output|production|quantit\w+)(?: are| is)?(?: in|:) (\w+)")
_LONGEST_UNIT = 4  # words
_OF_UNIT = frozenset(words("currency unit monetary model financial figures reporting"))
_OF_ALL = frozenset(words("all amounts figures values numbers currency units unless"))


def names_the_unit(label: str) -> bool:
    said = set(words(label))
    return said <= _OF_UNIT and not said.isdisjoint(("currency", "unit"))


def unit_for_all(label: str, beside: str, *, is_title: bool) -> str:
    """The unit that a row with no figures sets for the rest of its sheet, and not for one group."""
    if not label or names_the_unit(label):
        return beside if money_in(beside) else ""
    unit = money_in(label)
    return unit if is_title or unit == label or not _OF_ALL.isdisjoint(words(label)) else ""


@lru_cache(maxsize=1024)
def money_in(text: str) -> str:
    if len(text) > LONGEST_LABEL or not _CURRENCY.search(text) or "convert" in text.lower():
        return ""
    if is_for_sums(text):
        return text.removeprefix("in ")
    units: dict[bool, dict[Measure | None, str]] = {True: {}, False: {}}
    is_scaled = False
    for number, sentence in enumerate(_SENTENCES.split(text)):
        for clause in _CLAUSES.split(sentence):
            unit, is_for_all = _in_clause(clause), not _OF_ALL.isdisjoint(words(clause))
            is_scaled |= bool(_SCALE.search(clause.replace(unit, "")))
            if unit and (is_for_all or not number or clause.startswith(unit) or " in " in clause):
                units[is_for_all].setdefault(parse_unit(unit), unit)
    (measure, unit), *others = (units[False] | units[True] or {None: ""}).items()
    # "Currency: EUR. All in thousands" must not be taken for plain euros.
    return "" if others or (is_scaled and measure and measure.top.factor == 1) else unit


def _in_clause(text: str) -> str:
    # A sentence with a figure in it quotes an amount, and sets no unit.
    phrases = [] if _AMOUNT.search(text) else _phrases(text)
    units = (text, split_unit(text)[1], *phrases, stated_money(text), text.partition(",")[0])
    return next(filter(is_for_sums, units), "").removeprefix("in ")


def _phrases(text: str) -> list[str]:
    """Each run of a few words, the longest first. None if the text speaks of a price."""
    if re.search(r"/|\bper\b", text):
        return []
    parts = re.findall(r"[^\s;:()\[\]]+", text)
    runs = (
        parts[start : start + length]
        for length in range(_LONGEST_UNIT, 0, -1)
        for start in range(len(parts) - length + 1)
    )
    return [" ".join(run).strip(" ,.-–") for run in runs]


def volume_in(text: str) -> str:
    """As in "Amounts in EURk, volumes in kt"."""
    found = _VOLUME.search(text[:LONGEST_LABEL])
    return found[1] if found and parse_unit(found[1]) else ""
