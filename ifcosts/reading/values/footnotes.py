"""Raised characters: which are footnote marks, and which belong to what stands before them."""

import re

RAISED = str.maketrans("0123456789-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻")

_POWER = re.compile(
    r"""(?: (?<![^\W\d]) (?<![€$£]) (?<![€$£]\s) (?<!EUR\s)
            (?:[khMG]?[cdmNSn]?m|ft|(?<=/)N?M) [²³]  # an area or a volume
          | (?<![\d.,]) 10 [³⁶⁹]                     # thousands, millions, billions
          | \d \s* [x×*·] \s* 10 [⁰¹²³⁴-⁹]+
        )$""",
    re.VERBOSE,
)
_SPELLING = re.compile(r"(?:CO|\b[tk]?g?[HNO])²$")
_LAST_MARK = re.compile(r"(?<=[^⁰¹²³⁴-⁹⁻⁽ †‡]) ?(?:⁽?[⁰¹²³⁴-⁹]{1,2}⁾?|[†‡])$")


def ends_in_power(text: str) -> bool:
    return bool(_POWER.search(text))


def ends_in_chemical(text: str) -> bool:
    """The 2 of CO₂ is often raised by mistake."""
    return bool(_SPELLING.search(text))


def without_footnote(text: str) -> str:
    """Without a mark typed at its end, as in 25¹ or EURm²."""
    if text.isascii() or ends_in_power(text := text.rstrip()) or ends_in_chemical(text):
        return text
    return _LAST_MARK.sub("", text)
