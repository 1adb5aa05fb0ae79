"""Excel's documented limits. It calls a file that passes one damaged, so none is written."""

import re
from collections.abc import Iterator
from functools import lru_cache

from ifcosts.schema import Refusal

MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384
MOST_LINKS = 65_530  # on a sheet
LONGEST_TEXT = 32_767  # in UTF-16 units
LONGEST_FORMULA = 8_192
LONGEST_PHRASE = 255  # a text inside a formula, or the text of a link
SURELY_SAFE = LONGEST_PHRASE // 2  # no formula of this many characters passes a limit
_MOST_ARGUMENTS, _DEEPEST = 255, 64
_QUOTED = re.compile(r'(?:"[^"]*")+|\'[^\']*\'')
_PUNCTUATION = re.compile(r"[A-Z]?\(|[,)]")


def length(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2


def clipped(text: str, most: int = LONGEST_TEXT) -> str:
    """For a text of ours that quotes a file, and may go without its end."""
    if len(text) <= most // 2 or length(text) <= most:
        return text
    start = text.encode("utf-16-le", "surrogatepass")[: 2 * (most - 1)]
    return start.decode("utf-16-le", "ignore") + "…"


def refuse_past(most: int, count: int, what: str, where: str) -> None:
    if count > most:
        raise Refusal.because(
            f"{where} of the workbook to be written would have {count:,} {what}, and Excel allows "
            f"{most:,}.",
            "Shorten the longest texts of the input, or merge some of its lines.",
        )


@lru_cache(maxsize=1024)  # the workbooks of a method share most of their long formulas
def excess_in(formula: str) -> tuple[int, int, str] | None:
    """The first limit that it passes, as `refuse_past` takes it."""
    return next((size for size in _sizes(formula) if size[1] > size[0]), None)


def _sizes(formula: str) -> Iterator[tuple[int, int, str]]:
    yield LONGEST_FORMULA, length(formula) + 1, "characters in its formula"
    for phrase in _QUOTED.findall(formula):
        if len(phrase) > SURELY_SAFE:
            yield LONGEST_PHRASE, length(phrase) - 2, "characters in one text"
    if formula.count("(") <= _DEEPEST and formula.count(",") < _MOST_ARGUMENTS:
        return
    arguments: list[int] = []  # so far, in each open bracket; 0 where it is no function's
    for mark in _PUNCTUATION.findall(_QUOTED.sub("", formula)):
        if mark == ")":
            yield _MOST_ARGUMENTS, arguments.pop(), "arguments in one function"
        elif mark == ",":
            arguments[-1] += 1
        else:
            arguments.append(len(mark) - 1)
            yield _DEEPEST, sum(map(bool, arguments)), "nested functions"
