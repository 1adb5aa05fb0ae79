"""What a label that no form lists is like, by the patterns of `lexicon.toml`."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from ifcosts.reading.values.labels import mentions, words

_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")
_NUMBER = re.compile(r"(?:19|20)\d\d")


class Fit(IntEnum):
    """How well a label fits an input, the best first."""

    SAME = 1
    LINE = 2  # it names a part of it
    LIKE = 3  # enough to propose it, and no more


@dataclass(frozen=True)
class _Pattern:
    field: str
    fit: Fit
    slots: tuple[frozenset[str], ...]
    harmless: frozenset[str]
    changers: frozenset[str]


@cache
def _lexicon() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("lexicon.toml").read_text(encoding="utf-8"))


def _set(text: str) -> frozenset[str]:
    groups = _lexicon()["groups"]
    spelt = (groups[each[1:]] if each.startswith("@") else each for each in text.split())
    return frozenset(word for each in spelt for part in each.split() for word in words(part))


@cache
def _listed(name: str, table: str = "") -> frozenset[str]:
    return _set((_lexicon()[table] if table else _lexicon())[name])


@cache
def _synonyms() -> tuple[re.Pattern[str], dict[str, str]]:
    ours = {
        " ".join(words(theirs)): word
        for word, others in _lexicon()["synonyms"].items()
        for theirs in others
    }
    return re.compile(rf"\b(?:{'|'.join(sorted(ours, key=len, reverse=True))})\b"), ours


@lru_cache(maxsize=8192)
def gist(label: str) -> frozenset[str]:
    """A label's words, each in the one of its synonyms that the patterns use."""
    pattern, ours = _synonyms()
    said = pattern.sub(lambda found: ours[found[0]], " ".join(words(label)))
    return frozenset(word for word in said.split() if not _NUMBER.fullmatch(word))


@cache
def _patterns() -> dict[str, list[_Pattern]]:
    """By each word of their first slot."""
    index: dict[str, list[_Pattern]] = {}
    for field, entry in _lexicon()["inputs"].items():
        harmless = _set(entry.get("harmless", ""))
        changers = _listed("changers") | _set(entry.get("never", ""))
        for kind, fit in (("is", Fit.SAME), ("lines", Fit.LINE), ("like", Fit.LIKE)):
            for text in entry.get(kind, ()):
                slots = tuple(_set(slot.replace("|", " ")) for slot in text.split())
                for word in slots[0]:
                    index.setdefault(word, []).append(
                        _Pattern(field, fit, slots, harmless, changers)
                    )
    return index


@lru_cache(maxsize=8192)
def fits(label: str) -> dict[str, Fit]:
    """The names of the inputs that a label may mean, the likeliest first."""
    said, outside = gist(label), gist(_BRACKETS.sub(" ", label))
    found = list(_as_a_cost(said, outside))
    for pattern in {each: None for word in sorted(said) for each in _patterns().get(word, ())}:
        if all(slot & said for slot in pattern.slots):
            used = frozenset[str]().union(*pattern.slots)
            rest = said - used - pattern.harmless - _listed("fillers")
            remarks = rest - outside if used & outside else frozenset()
            rest -= remarks & {"opex", "om"}  # "Fixed costs (on top of the O&M)"
            if not rest & pattern.changers:
                is_doubtful = pattern.fit is Fit.SAME and rest - remarks
                fit = Fit.LIKE if is_doubtful else pattern.fit
                found.append((fit, len(rest), -len(pattern.slots), pattern.field))
            elif rest & pattern.changers == {"total"}:
                found.append((Fit.LIKE, len(rest), 0, pattern.field))
    best: dict[str, Fit] = {}
    for fit, *_, field in sorted(found, key=lambda each: each[:3]):
        best.setdefault(field, fit)
    return best


def _as_a_cost(
    said: frozenset[str], outside: frozenset[str]
) -> Iterator[tuple[Fit, int, int, str]]:
    fixed, variable, traded = (_listed(name, "costs") for name in ("fixed", "variable", "traded"))
    others = said - fixed - variable - traded - _listed("harmless", "costs") - _listed("fillers")
    is_named = bool(outside & (fixed | variable) or ("cost" in outside and outside & traded))
    if others & _listed("changers") - {"price"} or not (is_named or outside & {"cost", *traded}):
        return
    is_sure = is_named and (said & {"opex", "om"} or not others & outside) and "price" not in others
    kinds = ("fixed_opex", "variable_opex")
    for field in reversed(kinds) if said & (variable | traded) else kinds:
        yield Fit.LINE if is_sure else Fit.LIKE, len(others), 0, field


@lru_cache(maxsize=8192)
def is_among(phrases: str, label: str) -> bool:
    """Whether the label has one of the phrases of a list in the lexicon."""
    return any(mentions(label, phrase) for phrase in _lexicon()[phrases])


def changes_meaning(label: str) -> bool:
    """Whether a rate is said to be real, or before or after tax, or the like."""
    return not _listed("qualifiers").isdisjoint(gist(label))


def headings() -> dict[str, list[str]]:
    """Further headings, by the name of the total of their lines."""
    return dict(_lexicon()["headings"])


def listed(phrases: str) -> list[str]:
    return list(_lexicon()[phrases])


def subject_of(label: str) -> frozenset[str]:
    """What a label is about, less the words for a price or a quantity: {"gas"} in "Gas price"."""
    said = gist(label) - _listed("fillers") - _listed("changers") - _listed("harmless", "costs")
    return frozenset("electricity" if word == "power" else word for word in said - _MEASURES)


_MEASURES = frozenset(
    words("tariff consumption consumed use usage demand need needed requirement intensity quantity")
    + words("output sold selling market wholesale feed fee charge product")
)
