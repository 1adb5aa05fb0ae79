"""What fonts do to a cell's meaning: a line through it withdraws it, a raised digit is a note."""

import re
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from itertools import groupby, pairwise
from typing import NamedTuple, TypeAlias

from ifcosts.reading.files.number_formats import GENERAL
from ifcosts.reading.grid import CellValue, Content
from ifcosts.reading.values.footnotes import RAISED, ends_in_chemical, ends_in_power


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
    is_centred_across: bool = False  # over the empty cells to its right that are so too

    def content(self, value: CellValue | Text, formula: str | None = None) -> Content:
        """A cell in this style, as a person reads it."""
        if self.font == _PLAIN_FONT and not isinstance(value, list):
            return Content(value, self.number_format, formula)
        struck = self.font.struck
        if isinstance(value, list):
            value, struck = _read(value, self.font)
        elif self.font.height is Height.RAISED and isinstance(value, int | str) and not formula:
            value = _as_lone_mark(str(value)) or value
        return Content(value, self.number_format, formula, struck=struck)


PLAIN = Style()
_PLAIN_FONT = Font()
CENTRE_ACROSS = 6  # among the alignments, as xls and xlsb number them

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_MARKS = re.compile(r"(?:[\s,;.()\[\]*†‡§#]|\b(?:note|\d{1,2}[a-z]?|[a-z]|[ivx]{2,4})\b)+", re.I)
_ORDINAL = re.compile(r"\d(?:st|nd|rd|th|er)$")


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
    if {font.height for font in inked} == {Height.RAISED} and (mark := _as_lone_mark(whole)):
        return mark, struck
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


def _as_lone_mark(text: str) -> str | None:
    """A footnote mark in a cell of its own, spelt so that it cannot pass for a number."""
    return text.translate(RAISED) if _MARKS.fullmatch(text) else None


def _raised(text: str, after: str) -> str:
    in_place = after + text.strip().translate(RAISED)
    if ends_in_chemical(in_place) or (text.isalpha() and _ORDINAL.search(in_place)):
        return text
    if _MARKS.fullmatch(text) and not ends_in_power(in_place):
        return " "
    return text.translate(RAISED)
