"""The texts and fonts of an xlsx file, which its sheets, strings and styles spell alike."""

import re

from ifcosts.reading.files.package import Attributes, is_true
from ifcosts.reading.files.styles import Font, Height, Run, Text, text_of

_ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")
_HEIGHTS = {"superscript": Height.RAISED, "subscript": Height.LOWERED}


def unescape(text: str) -> str:
    """Control characters are stored as _x000D_ and the like."""
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def with_property(font: Font, tag: str, attributes: Attributes) -> Font:
    if tag == "strike":
        return font._replace(struck=is_true(attributes.get("val", "1")))
    if tag == "vertAlign":
        return font._replace(height=_HEIGHTS.get(attributes.get("val", ""), Height.LEVEL))
    return font


class TextParser:
    """Gathers the runs of one text after another."""

    def __init__(self) -> None:
        self._runs: list[Run] = []
        self._font: Font | None = None

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "rPr":
            self._font = Font()
        elif self._font:
            self._font = with_property(self._font, tag, attributes)

    def end(self, tag: str, characters: list[str]) -> None:
        if tag == "t":
            self._runs.append(Run(unescape("".join(characters)), self._font))
        elif tag == "r":
            self._font = None
        elif tag == "rPh":  # a guide to pronunciation, not part of the text
            del self._runs[-1:]

    def take(self) -> Text:
        text = text_of(self._runs)
        self._runs.clear()
        return text
