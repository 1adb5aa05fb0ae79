"""What a label that no form lists is like, by the patterns of `lexicon.toml`."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

from ifcosts.reading.values.labels import mentions, words
from ifcosts.schema import Range

Words = frozenset[str]

_REMARKS = re.compile(r"[(\[][^()\[\]]*[)\]]|[,;].*")
_CAPTION = re.compile(r"(?i)^(?:table|part|section|block|step) \w{1,3}[.:]?\s")
_OF_BOTH = re.compile(r"(?i)\b(debt|equity|d|e) ?/ ?\( ?\w+ ?\+ ?\w+ ?\)")  # D/(D+E)
_SHARES = {"d": "debt share", "e": "equity share"}
_INVERSE = re.compile(r"(?i)equity(?: to |\W+)debt")  # words have no order, so this goes first
_YEAR = re.compile(r"(?:19|20)\d\d")
_LONGEST_HEADING = 6  # words
_MEASURES = frozenset(
    words("tariff consumption consumed use usage demand need needed requirement intensity quantity")
    + words("output sold selling market wholesale feed fee charge product purchase specific unit")
)


class Fit(IntEnum):
    """How well a label fits an input, the best first."""

    SAME = 1
    LINE = 2  # it names a part of it
    LIKE = 3  # enough to propose it, and no more


class Likeness(NamedTuple):
    """The least is the best."""

    fit: Fit
    unexplained: int  # words of the label, less those that the pattern accounts for


@dataclass(frozen=True)
class _Pattern:
    field: str
    fit: Fit
    slots: tuple[Words, ...]
    harmless: Words
    never: Words
    is_open: bool
    has_lines: bool  # then a remark names one of them

    def likeness(self, said: Words, head: Words) -> Likeness | None:
        if not all(slot & said for slot in self.slots):
            return None
        used = said & Words().union(*self.slots)
        rest = said - used - self.harmless - _listed("fillers")
        if rest & self.never:
            return None
        if used & _listed("decisive"):
            return Likeness(self.fit, -len(said))
        is_whole = self.fit is Fit.SAME
        rest = rest if is_whole and self.has_lines else rest & head
        is_doubtful = is_whole and ((rest and not self.is_open) or not used & head)
        fit = Fit.LIKE if is_doubtful or rest & _listed("changers") else self.fit
        return Likeness(fit, len(rest) - 2 * len(self.slots) + (self.fit is Fit.LIKE))


class _Wording:
    """Puts others' words and phrases into ours, the longest first."""

    def __init__(self, theirs: Mapping[str, Iterable[str]]) -> None:
        self._ours = {" ".join(words(each)): ours for ours in theirs for each in theirs[ours]}
        self._any = re.compile(rf"\b(?:{'|'.join(sorted(self._ours, key=len, reverse=True))})\b")

    def of(self, label: str) -> str:
        return self._any.sub(lambda found: self._ours[found[0]], " ".join(words(label)))


@cache
def data(name: str = "lexicon.toml") -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath(name).read_text(encoding="utf-8"))


def _set(text: str) -> Words:
    groups = data()["groups"]
    spelt = (groups[each[1:]] if each.startswith("@") else each for each in text.split())
    return Words(word for each in spelt for part in each.split() for word in words(part))


@cache
def _slots(pattern: str) -> tuple[Words, ...]:
    return tuple(_set(slot.replace("|", " ")) for slot in pattern.split())


@cache
def _listed(name: str, table: str = "") -> Words:
    return _set((data()[table] if table else data())[name])


@cache
def _synonyms() -> _Wording:
    return _Wording(data()["synonyms"])


@cache
def _patterns() -> dict[str, list[_Pattern]]:
    """By each word of their first slot."""
    index: dict[str, list[_Pattern]] = {}
    for field, entry in data()["inputs"].items():
        harmless = _set(entry.get("harmless", ""))
        never = _listed("other_things") | _set(entry.get("never", ""))
        traits = entry.get("open", False), "lines" in entry or field.startswith("claimed")
        for kind, fit in (("is", Fit.SAME), ("lines", Fit.LINE), ("like", Fit.LIKE)):
            for slots in map(_slots, entry.get(kind, ())):
                for word in slots[0]:
                    pattern = _Pattern(field, fit, slots, harmless, never, *traits)
                    index.setdefault(word, []).append(pattern)
    return index


@lru_cache(maxsize=8192)
def gist(label: str) -> Words:
    """A label's words, each in the one of its synonyms that the patterns use."""
    return Words(word for word in _synonyms().of(label).split() if not _YEAR.fullmatch(word))


def without_remarks(label: str) -> str:
    """Less its brackets, and all after a comma."""
    return _REMARKS.sub(" ", label).strip()


@lru_cache(maxsize=8192)
def fits(label: str) -> dict[str, Likeness]:
    """The names of the inputs that a label may mean, the likeliest first."""
    label = _INVERSE.sub(
        " inverse ", _OF_BOTH.sub(lambda share: _SHARES[share[1][0].lower()], label)
    )
    said, head = gist(label), gist(without_remarks(label))
    patterns = dict.fromkeys(each for word in sorted(said) for each in _patterns().get(word, ()))
    found = [(like, each.field) for each in patterns if (like := each.likeness(said, head))]
    best: dict[str, Likeness] = {}
    for likeness, field in sorted((*found, *_as_a_cost(said, head)), key=lambda each: each[0]):
        best.setdefault(field, likeness)
    return best


def _as_a_cost(said: Words, head: Words) -> Iterator[tuple[Likeness, str]]:
    fixed, variable, traded = (_listed(name, "costs") for name in ("fixed", "variable", "traded"))
    others = head - fixed - variable - traded - _listed("harmless", "costs") - _listed("fillers")
    is_named = bool(said & (fixed | variable) or ("cost" in head and head & traded))
    is_other = said & _listed("other_things") or others & _listed("changers") - {"price", "total"}
    if is_other or not (is_named or head & {"cost", *traded}):
        return
    is_clear = said & {"opex", "om", "fixed", "variable"} or not others
    fit = Fit.LINE if is_named and is_clear and not others & {"price", "total"} else Fit.LIKE
    is_variable = "variable" in said or (said & (variable | traded) and "fixed" not in said)
    for field in ("fixed_opex", "variable_opex")[:: -1 if is_variable else 1]:
        yield Likeness(fit, len(others)), field


@lru_cache(maxsize=4096)
def heads(text: str) -> str:
    """The name of the input, or of the total, whose lines a heading may stand over."""
    head = gist(without_remarks(_CAPTION.sub("", text)))
    head |= {"cost"} if head == {"fixed"} else set()
    table = data()["headings"]
    kinds = ({"revenue"}, {"capex"}, {"opex", "om"})
    is_mixed = sum(bool(head & kind) for kind in kinds) > 1
    is_mixed |= "revenue" in head and ("cost" in head or head >= {"and", "payment"})
    is_prose = len(head) > _LONGEST_HEADING or text.endswith(".")
    if is_prose or is_mixed or head & _listed("never", "headings"):
        return ""
    said = head | gist(text) & {"variable"} if "cost" not in head else head
    fitting = (name for name in table if name != "never" and _has_any(table[name], said))
    return next(fitting, "")


def _has_any(patterns: list[str], said: Words) -> bool:
    return any(all(slot & said for slot in _slots(pattern)) for pattern in patterns)


@lru_cache(maxsize=8192)
def is_among(phrases: str, label: str) -> bool:
    """Whether the label, less its remarks, has one of the phrases of a list in the lexicon."""
    head = without_remarks(label) or label
    last = "" if "cfd" in gist(head) else "".join(words(head)[-1:]) + "$"
    return any(
        phrase == last if phrase.endswith("$") else mentions(head, phrase)
        for phrase in data()[phrases]
    )


def listed(phrases: str) -> list[str]:
    return list(data()[phrases])


def typical(field: str) -> Range | None:
    bounds = data()["inputs"].get(field.removeprefix("reference_"), {}).get("typical")
    return Range(*bounds) if bounds else None


def names_equipment(said: set[str]) -> bool:
    return not _listed("equipment").isdisjoint(said)


def changes_meaning(label: str) -> bool:
    """Whether a rate is said to be real, or before or after tax, or the like."""
    return not _listed("qualifiers").isdisjoint(gist(label))


def subject_of(label: str) -> Words:
    """What a label is about, less the words for a price or a quantity: {"gas"} in "Gas price"."""
    said = gist(label) - _listed("fillers") - _listed("changers") - _listed("harmless", "costs")
    return Words("electricity" if word == "power" else word for word in said - _MEASURES)
