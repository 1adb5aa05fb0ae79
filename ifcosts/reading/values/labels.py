"""Labels, reduced to what they say: no case, numbering, footnote marks, plurals or word order."""

import re
import unicodedata
from collections.abc import Collection
from difflib import get_close_matches
from functools import lru_cache

LONGEST_LABEL = 200  # a longer text is prose

_INVISIBLE = dict.fromkeys(
    map(ord, "\u00ad\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u202d\u2060\ufeff")
)
_NUMBERING = re.compile(
    r"""(?: [-–—•·▪>]+ \s*
          | \(? (?: \d{1,2} | [a-z] | [ivx]{1,4} ) (?: \) | \.(?!\w) ) \s*
          | [a-z\#]? \.? \d{1,2} (?: \.\d{1,2} )* [.):]? \s+ (?: [-–] \s+ )?
          | \d{1,2} [._] (?=[a-z])
        ) (?=\S)""",
    re.IGNORECASE | re.VERBOSE,
)
_FOOTNOTE = re.compile(r"[*†‡⁰¹²³⁴-⁹⁽⁾]+|[(\[](?:(?:see )?note )?(?:\d{1,2}|[a-e])[)\]]", re.I)
_SPELLINGS = {
    "the": "",
    "levelized": "levelised",
    "percent": "percentage",
    "pct": "percentage",
    "tonne": "ton",
    "yearly": "annual",
    "operational": "operating",
}
_DOTTED = re.compile(r"\b(?:[a-z]\.){2,}[a-z]\b")  # W.A.C.C.
_COMPOUNDS = re.compile(
    r"\b(life|ramp|sub|write|round|build|name|lump) (time|cycle|up|total|down|off|trip|plate|sum)"
)


def tidy(text: str) -> str:
    """The text on one line, with plain single spaces."""
    return " ".join(text.translate(_INVISIBLE).split())


def unaccented(text: str) -> str:
    """In lower case, and in its own alphabet."""
    letters = unicodedata.normalize("NFKD", tidy(text).lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=4096)
def unnumbered(label: str) -> str:
    """The label without its bullet or number, as in "2.1 Kiln"."""
    numbering = _NUMBERING.match(label)
    return label[numbering.end() :] if numbering else label


@lru_cache(maxsize=4096)
def indent(label: str) -> int:
    """How far a label is set under others, by its spaces, its bullet or its number."""
    text = label.lstrip()
    spaces = len(label) - len(text)
    numbering = _NUMBERING.match(text)
    if not numbering:
        return spaces
    levels = len(re.findall(r"\d+", numbering[0]))
    return spaces + (levels - 1 if levels else not re.search(r"\w", numbering[0]))


@lru_cache(maxsize=32_768)
def words(label: str) -> tuple[str, ...]:
    """The label's words, in order, each in one spelling."""
    text = _FOOTNOTE.sub(" ", unnumbered(tidy(label)).replace("O²", "O2"))
    text = unicodedata.normalize("NFKD", text).casefold()
    if not text.isascii():
        text = "".join(letter for letter in text if not unicodedata.combining(letter))
    text = _DOTTED.sub(lambda letters: letters[0].replace(".", ""), text)
    text = text.replace("%", " percentage ").replace("&", " and ")
    text = _COMPOUNDS.sub(r"\1\2", " ".join(re.findall(r"[^\W_]+", text)))
    spelt = (_SPELLINGS.get(word, word) for word in map(singular, text.split()))
    return tuple(word for word in spelt if word)


def singular(word: str) -> str:
    if len(word) > 4 and word.endswith("ies"):
        return f"{word[:-3]}y"
    return word[:-1] if len(word) > 3 and word.endswith("s") and word[-2] != "s" else word


@lru_cache(maxsize=32_768)
def key(*labels: str) -> str:
    """What two spellings of one label share. A heading and its label may be given together."""
    return " ".join(sorted({word for label in labels for word in words(label)}))


def mentions(label: str, phrase: str) -> bool:
    return _spaced(phrase) in _spaced(label)


@lru_cache(maxsize=8192)
def _spaced(text: str) -> str:
    return f" {' '.join(words(text))} "


def nearest(label: str, known: Collection[str], likeness: float = 0.75) -> str | None:
    """The known label that this one is most like, to be suggested and never to be taken."""
    by_words = {" ".join(words(each)): each for each in known}
    close = get_close_matches(" ".join(words(label)), by_words, n=1, cutoff=likeness)
    return by_words[close[0]] if close else None
