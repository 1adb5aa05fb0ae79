"""What fonts do to a cell's meaning: a line through it withdraws it, a raised digit is a note."""

import re
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from itertools import groupby, pairwise
from typing import NamedTuple, TypeAlias

from ifcosts.reading.files.number_formats import GENERAL
from ifcosts.reading.grid import CellValue, Content


class Height(Enum):
    LEVEL = 0  # numbered as in xls and xlsb
    RAISED = auto()
    LOWERED = auto()

    @classmethod
    def _missing_(cls, value: object) -> "Height":
        return cls.LEVEL


class Font(NamedTuple):
    struck: bool = False
    height: Height = Height.LEVEL


class Run(NamedTuple):
    text: str
    font: Font | None = None  # None for the cell's own


Text: TypeAlias = str | list[Run]


class Style(NamedTuple):
    number_format: str = GENERAL
    font: Font = Font()

    def content(self, value: CellValue | Text, formula: str | None = None) -> Content:
        """A cell in this style, as a person reads it."""
        struck = self.font.struck
        if isinstance(value, list):
            value, struck = _read(value, self.font)
        return Content(value, self.number_format, formula, struck=struck)


PLAIN = Style()

_RAISED = str.maketrans("0123456789-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_MARKS = re.compile(r"(?:[\s,;.()\[\]*†‡§#]|\b(?:note|\d{1,2}[a-z]?|[a-z]|[ivx]{2,4})\b)+", re.I)
# What stands before a raised text, and that text, where it is no footnote.
_POWER = re.compile(
    r"""(?: (?<![^\W\d]) (?<![€$£]) (?:[kcdmNSn]?m|ft) \^[23]  # an area or a volume
          | (?<![\d.,]) 10 \^[369]                             # thousands, millions, billions
          | \d \s* [x×*·] \s* 10 \^\d+
        )$""",
    re.VERBOSE,
)
_SPELLING = re.compile(r"(?:(?:CO|\b[tk]?g?[HNO])\^2|\d\^(?:st|nd|rd|th|er))$")


def text_of(runs: list[Run]) -> Text:
    """Most texts have no font of their own, and need no second look."""
    return runs[0].text if len(runs) == 1 and runs[0].font is None else runs.copy()


def split_into_runs(text: str, changes: Iterable[tuple[int, Font]]) -> Text:
    """From the places where the font changes, which the binary formats count in UTF-16."""
    units = text.encode("utf-16-le", errors="replace")
    edges = pairwise([(0, None), *changes, (len(units), None)])
    return text_of(
        [
            Run(units[2 * start : 2 * end].decode("utf-16-le", errors="replace"), font)
            for (start, font), (end, _) in edges
        ]
    )


def _read(runs: Sequence[Run], cell_font: Font) -> tuple[str, bool]:
    """The text without footnote marks and struck parts, and whether all of it is struck."""
    parts = [(run.text, run.font or cell_font) for run in runs if run.text]
    whole = "".join(text for text, _ in parts)
    inked = [font for text, font in parts if text.strip()]
    level = [font for font in inked if font.height is Height.LEVEL]
    struck = bool(inked) and all(font.struck for font in level or inked)
    shown = ""
    kept = (part for part in parts if struck or not part[1].struck)
    for height, group in groupby(kept, lambda part: part[1].height):
        text = "".join(text for text, _ in group)
        if height is Height.RAISED and level:
            text = _raised(text, after=shown[-20:])
        elif height is Height.LOWERED and shown[-1:].isdigit():
            text = text.translate(_LOWERED)
        shown += text
    if shown != whole:  # close the gaps, but keep the indent
        shown = whole[: len(whole) - len(whole.lstrip())] + re.sub(" +", " ", shown.strip())
    return shown, struck


def _raised(text: str, after: str) -> str:
    in_place = f"{after}^{text.strip()}"
    if _SPELLING.search(in_place):
        return text
    if _MARKS.fullmatch(text) and not _POWER.search(in_place):
        return " "
    return text.translate(_RAISED)
