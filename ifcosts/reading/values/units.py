"""One algebra for the unit that an input is held in and the unit that someone typed."""

import math
import re
import unicodedata
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import takewhile

from ifcosts.reading.values import unit_words
from ifcosts.reading.values.footnotes import without_footnote
from ifcosts.reading.values.labels import LONGEST_LABEL, singular, tidy
from ifcosts.reading.values.unit_words import COUNT, CURRENCIES, DIMENSIONS, PLAIN, SUBSTANCES, YEAR

_LONGEST_UNIT = 60
_EURO = r"[km]?(?:€|eur(?:os?)?)[km]?"
# The unit is part of the name in "Months to build" and "Production years".
_COUNTS_TIME = re.compile(
    r"(?i)(years|months) (?:of|in|to|from|until|under|needed|required) \D+$"
    r"|[a-z]{5,} (years|months)$"
)
_NO_UNIT = re.compile(r"(?i)of |(?:eua|allowance)s? (?:sold|price)")
_UNCLEAR_UNIT = re.compile(
    rf"(?:in )?(?:(?:{_EURO} )?milj?\.?|(?:milj?|\w{{3,5}}\.) ?{_EURO}|mt|‰)(?:/.+)?|{_EURO}/.+",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Term:
    """One side of a unit's stroke: "kt of steel" is 1,000 of the dimension "t", of steel."""

    dimension: str = ""  # empty in a bare "thousands" or "per year"
    factor: float = 1.0
    of: str = ""


@dataclass(frozen=True)
class Measure:
    top: Term
    per: tuple[Term, ...] = ()
    is_once: bool = field(default=False, compare=False)  # "EURk, one-off"
    has_remark: bool = field(default=False, compare=False)

    @property
    def kind(self) -> tuple[str, ...]:
        """Measures of one kind differ by a factor only."""
        return self.top.dimension, *sorted(term.dimension for term in self.per)

    @property
    def factor(self) -> float:
        return self.top.factor / math.prod(term.factor for term in self.per)

    @property
    def currency(self) -> str | None:
        return self.top.dimension if self.top.dimension in CURRENCIES else None

    @property
    def is_familiar(self) -> bool:
        """Whether this is surely a unit. Any word may be one, as "panels" is."""
        return any(term.dimension in DIMENSIONS for term in (self.top, *self.per)) or (
            not self.top.dimension and not self.per
        )

    @property
    def is_yearly(self) -> bool:
        return any(term.dimension == YEAR for term in self.per)

    def a_year(self) -> "Measure":
        return replace(self, per=(*self.per, Term(YEAR)))

    def in_one_year(self) -> "Measure":
        """What a rate comes to in a year: EURk/month is 12 EURk."""
        if not self.per:
            return self
        time = math.prod(term.factor for term in self.per if term.dimension == YEAR)
        others = tuple(term for term in self.per if term.dimension != YEAR)
        return Measure(replace(self.top, factor=self.top.factor / time), others)


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Measure | None:
    """The unit that the whole text spells, or None. A doubtful word is never passed over."""
    if len(text) > _LONGEST_UNIT:
        return None
    measure = _glossed(text) or _parsed(text) or _before_a_remark(text)
    return replace(measure, is_once=True) if measure and unit_words.ONCE.search(text) else measure


def _before_a_remark(text: str) -> Measure | None:
    """The longest start that is a unit, if the rest cannot change it: "k€ excl. tax"."""
    for gap in reversed(list(re.finditer(r"(?<=[^\s,;])(?:[,;] | )", text))):
        start, rest = text[: gap.start()], text[gap.start() :].strip().lower()
        measure = (_glossed(start) or _parsed(start)) if unit_words.is_remark(rest) else None
        is_word = start.lower() in ("a", "an", "year", "month")  # "A fixed sum", "Year from close"
        if measure and measure.top.dimension in DIMENSIONS - {PLAIN, COUNT} and not is_word:
            return replace(measure, has_remark=True)
    return None


def _glossed(text: str) -> Measure | None:
    """A unit that is only said again: "kt/a (1000 t)", "T€ (thousands)", "anni / years"."""
    said = re.fullmatch(r"(.+)\((.+)\)", text) or re.fullmatch(r"(.+) / (.+)", text)
    unit, gloss = map(_parsed, said.groups()) if said else (None, None)
    if said and gloss and gloss.kind == (YEAR,) and re.fullmatch(r"[^\W\d]+\. ", said[1]):
        return gloss  # "m. (years)", where "m." alone would be a million
    if not (unit and gloss and unit.is_familiar) or (" / " in text and unit != gloss):
        return None
    return unit if gloss.top.factor == unit.top.factor and combine(unit, gloss) == unit else None


def _parsed(text: str) -> Measure | None:
    spelt = _spelt_out(text)
    if re.search(r"[^\w\s/%#.,()\[\]'’·*-]", spelt):
        return None
    first, *others = (re.findall(r"[^\W_]+|[%#]", side) for side in spelt.split("/"))
    top = _terms(first) if first else [Term()] if others else []
    below = [_terms(side) for side in others]
    per = tuple(term for side in below for term in side)
    if any(map(_is_money, per)) and len(below[-1]) > 1:
        return None  # "a full year, EUR"
    if len(top) != 1 or not all(below) or not all(term.dimension for term in per):
        return None
    return Measure(top[0], per)


def _spelt_out(text: str) -> str:
    """In lower case, once all that case and raised digits tell has been put into words."""
    spelt = re.sub(r"\b10(?=[³⁶])", "10^", tidy(without_footnote(text)).rstrip("*:"))
    spelt = re.sub(r"\bMt(?=\b|CO)", "megatonne ", unicodedata.normalize("NFKC", spelt))
    return unit_words.rewritten(re.sub(r"(?<![^/])Mg(?![^/])", "tonne", spelt).casefold())


@lru_cache(maxsize=4096)
def ambiguity_in(text: str) -> str:
    """Why a unit cannot be read, where the reason is a word with two meanings."""
    words = re.findall(r"[^\W_]+", _spelt_out(text[:_LONGEST_UNIT]))
    return next((unit_words.AMBIGUOUS[word] for word in words if word in unit_words.AMBIGUOUS), "")


def _terms(words: list[str]) -> list[Term]:
    """The units on one side of a stroke; none if the words are not understood."""
    scales: list[float] = []
    terms: list[Term] = []
    unknown: list[str] = []
    for word in words:
        if word in unit_words.SCALES:
            scales.append(unit_words.SCALES[word])
        elif found := unit_words.meaning(word):
            if unknown:
                return []
            terms.append(Term(*found))
        elif not unit_words.is_filler(word, after_money=bool(terms) and _is_money(terms[-1])):
            unknown.append(word)
    if len(scales) > 1 or len(unknown) > 3 or any(map(_is_doubtful, unknown)):
        return []
    if not terms:
        if not (unknown or scales):
            return []
        terms = [Term(" ".join(map(singular, unknown)))]
    elif unknown:
        if terms[-1].dimension not in SUBSTANCES:
            return []
        of = takewhile(lambda word: not unit_words.names_a_basis(word), unknown)
        terms[-1] = replace(terms[-1], of=" ".join(of))
    return [replace(terms[0], factor=terms[0].factor * math.prod(scales)), *terms[1:]]


def _is_money(term: Term) -> bool:
    return term.dimension in CURRENCIES


def _is_doubtful(word: str) -> bool:
    return word[0].isdigit() or word in unit_words.AMBIGUOUS


def combine(first: Measure, second: Measure) -> Measure | None:
    """The unit that two statements make together ("EURk", "per year"), or None if they clash."""
    if first.per and second.per and _sizes(first.per) != _sizes(second.per):
        return None
    fuller, other = (first.top, second.top) if first.top.dimension else (second.top, first.top)
    if other.dimension and _sizes((other,)) != _sizes((fuller,)):
        return None
    if 1 not in (fuller.factor, other.factor) and fuller.factor != other.factor:
        return None
    factor = other.factor if fuller.factor == 1 else fuller.factor
    is_once = first.is_once or second.is_once
    return Measure(replace(fuller, factor=factor), first.per or second.per, is_once)


def _sizes(terms: tuple[Term, ...]) -> set[tuple[str, float]]:
    return {(term.dimension, term.factor) for term in terms}


@lru_cache(maxsize=32_768)
def split_unit(label: str) -> tuple[str, str]:
    """A label apart from the unit in it, if any: "Cost [EURk]", "Cost, EURk", "Cost in EURk"."""
    if len(label) > LONGEST_LABEL:
        return label, ""
    for bracket in reversed(list(re.finditer(r"[(\[]([^()\[\]]+)[)\]]", label))):
        is_annum = re.fullmatch(r"(?i)(?:construction|production|operation|life\w*) \[a\]", label)
        is_mark = not is_annum and re.fullmatch("[a-e]" if bracket.start() else "[a-z]", bracket[1])
        measure = parse_unit(bracket[1])
        if not is_mark and (measure.is_familiar if measure else is_unclear_unit(bracket[1])):
            return tidy(f"{label[: bracket.start()]} {label[bracket.end() :]}"), bracket[1]
    for pattern, announced in ((r",\s*|\s[-–]\s(?=\S\S)|\sin\s", True), (r"[\s;:_]+", False)):
        for gap in list(re.finditer(pattern, label, re.IGNORECASE))[-6:]:
            name, rest = label[: gap.start()].rstrip(" -–,"), label[gap.end() :]
            # "Electrolyser 20 MW"
            is_size = not announced and name[-1:].isdecimal() and re.fullmatch(r"[^/]*Wh?", rest)
            if name and not is_size and _ends_a_label(rest, announced=announced):
                return name, re.sub(r"(?i)^in ", "", rest)
    if aside := re.fullmatch(r"(.+?)( \([^()]+\))", label):  # "Staff per month (two shifts)"
        name, unit = split_unit(aside[1])
        measure, whole = parse_unit(unit), parse_unit(aside[1])
        if measure and (measure.currency or measure.is_yearly) and not (whole and whole.currency):
            return name + aside[2], unit
    counted = _COUNTS_TIME.match(label)
    return label, (counted[1] or counted[2]).lower() if counted else ""


def is_currency(text: str) -> bool:
    """Whether it is a unit of money, for a sum or for a price."""
    return bool((measure := parse_unit(text)) and measure.currency)


def is_for_sums(text: str) -> bool:
    """Whether it is a unit of money, once or for a span of time, and not for a price."""
    measure = parse_unit(text)
    return bool(measure and measure.currency and not measure.in_one_year().per)


def is_unclear_unit(text: str) -> bool:
    """Such as "mil. EUR" or "EUR/mt". It is split off so that it is refused, not passed over."""
    return bool(_UNCLEAR_UNIT.fullmatch(text))


def _ends_a_label(text: str, *, announced: bool) -> bool:
    """Without brackets, "Kiln unit" and "Line M" must stay names."""
    measure = parse_unit(text)
    if not measure:
        return (announced or text.lower().startswith("mil")) and is_unclear_unit(text)
    if not measure.is_familiar or _NO_UNIT.match(text):
        return False
    dimension = measure.top.dimension
    if not dimension:
        return announced or bool(measure.per)
    if dimension not in DIMENSIONS or (measure.has_remark and not (measure.currency and announced)):
        return False
    return announced or bool(measure.currency or measure.per) or dimension in ("%", "MW", "MWh")


def stated_money(sentence: str) -> str:
    """The unit of money that a title sets for what follows: "All amounts in EURk"."""
    if "convert" in sentence.lower():
        return ""  # "Quoted in USD, and converted"
    pattern = r"(?:\bin\b|[(\[:])\s*(?=([^,;()\[\]]+?)(?:\s+unless|\s+except|[,;()\]]|\.?$))"
    for found in re.finditer(pattern, sentence[:LONGEST_LABEL], re.IGNORECASE):
        if (measure := parse_unit(found[1])) and measure.currency:
            return found[1]
    return ""
