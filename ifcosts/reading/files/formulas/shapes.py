"""A formula apart from where it stands, so that it can be compared with its neighbours."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ifcosts.model.notation import column_letters
from ifcosts.reading.files.addresses import column_number, parse_area
from ifcosts.reading.files.formulas.analysis import TOKEN
from ifcosts.reading.grid import Area

_COORDINATE = re.compile(r"(\$?)(?:([A-Za-z]+)|([0-9]+))")
_NUMBER = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_LONGEST_COUNTER = 4  # digits

# What a slot holds. Copying moves the first two.
ROW, COLUMN, FIXED_ROW, FIXED_COLUMN, COUNTER = "rcRCn"


class Shape(NamedTuple):
    """`=B5*$C$2^3` is the wording `={}{}*{}{}^{}`, with the slots 2, 5, 3, 2, 3."""

    wording: str
    kinds: str
    slots: tuple[int, ...]

    def __str__(self) -> str:
        return self.wording.format(*map(_spelt, self.kinds, self.slots))

    def moved(self, step: tuple[int, ...], times: int = 1) -> "Shape":
        slots = [slot + by * times for slot, by in zip(self.slots, step, strict=True)]
        return Shape(self.wording, self.kinds, tuple(slots))

    def copying_step(self, along: str) -> tuple[int, ...]:
        """How the slots change when it is copied to the next `ROW` or `COLUMN`."""
        return tuple([kind == along for kind in self.kinds])

    @property
    def is_on_the_sheet(self) -> bool:
        return all(n > 0 or kind == COUNTER for kind, n in zip(self.kinds, self.slots, strict=True))


def shape_of(formula: str) -> Shape:
    wording, kinds, slots = [], [], []

    def coordinate(match: re.Match[str]) -> str:
        fixed, letters, digits = match.groups()
        kind = COLUMN if letters else ROW
        kinds.append(kind.upper() if fixed else kind)
        slots.append(column_number(letters) if letters else int(digits))
        return "{}"

    end = 0
    for token in TOKEN.finditer(formula):
        if token["area"]:
            start, slotted = token.start("area"), _COORDINATE.sub(coordinate, token["area"])
        elif token[0].isascii() and token[0].isdigit() and len(token[0]) <= _LONGEST_COUNTER:
            start, slotted = token.start(), "{}"
            kinds.append(COUNTER)
            slots.append(int(token[0]))
        else:
            continue
        wording += [_literal(formula[end:start]), slotted]
        end = token.end()
    wording.append(_literal(formula[end:]))
    return Shape("".join(wording).replace("=+", "=", 1), "".join(kinds), tuple(slots))


def _literal(text: str) -> str:
    if "'" not in text and '"' not in text:
        text = "".join(text.split())
    return text.replace("{", "{{").replace("}", "}}")


def _spelt(kind: str, slot: int) -> str:
    text = column_letters(slot - 1) if kind in (COLUMN, FIXED_COLUMN) else str(slot)
    return f"${text}" if kind in (FIXED_ROW, FIXED_COLUMN) else text


def with_area(formula: str, old: Area, new: Area) -> str:
    """The formula with one of its ranges changed."""

    def changed(token: re.Match[str]) -> str:
        if not token["area"] or parse_area(token["area"]) != old:
            return token[0]
        left, right = column_letters(new.left - 1), column_letters(new.right - 1)
        return f"{token[0].removesuffix(token['area'])}{left}{new.top}:{right}{new.bottom}"

    return TOKEN.sub(changed, formula)


def numbers_in(formula: str) -> Iterator[tuple[str, str]]:
    """Each number as written, with the function of which it is a whole argument, if it is."""
    functions = [""]
    for token in TOKEN.finditer(formula):
        if token["function"] or token["sign"] == "(":
            functions.append((token["function"] or "").upper())
        elif token["sign"] == ")" and len(functions) > 1:
            functions.pop()
        elif not token["area"] and not token["name"] and _NUMBER.fullmatch(token[0]):
            before, after = formula[: token.start()].rstrip(" -"), formula[token.end() :].lstrip()
            is_whole = before.endswith(("(", ",")) and after.startswith((")", ","))
            yield token[0] + "%" * after.startswith("%"), functions[-1] if is_whole else ""
