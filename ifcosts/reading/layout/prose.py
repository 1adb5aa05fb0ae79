"""A sentence that holds one figure with its unit, as a line with the rest for its label."""

import re
from collections.abc import Iterator, Sequence

from ifcosts.reading.grid import Content
from ifcosts.reading.layout.headers import Holds
from ifcosts.reading.layout.line import Line
from ifcosts.reading.layout.tokens import Token, token_at
from ifcosts.reading.values.labels import LONGEST_LABEL, tidy, unnumbered
from ifcosts.reading.values.numbers import parse_number
from ifcosts.reading.values.units import parse_unit

_SENTENCES = re.compile(r"(?<=[.!?]) (?=[A-Z][a-z]* )|; ")
_CLAUSES = re.compile(r",? and |, ")
# Not the digit of "CO2", "Option 3" or "1a".
_FIGURE = re.compile(r"(?i)(?<!\S)(?<!option )(?!1[a-c]\b)[€$£]?\d+(?:[.,'’]\d+| \d{3}\b)*")
_LONGEST_UNIT = 4  # words


def prose_in(lines: Sequence[Line]) -> Iterator[Line]:
    """Of sentences that stand alone, and of words in place of a value."""
    for line in lines:
        if line.numbers or line.timeline or line.is_struck or line.row in line.header.rows:
            continue
        if len(line.row) == 1 and line.label.endswith("."):  # a title has no full stop
            yield from _lines(line.row[min(line.row)], "")
        elif (said := line.answer) and line.header.holds(said.column) in (None, Holds.VALUE):
            yield from _lines(said, line.label) if said.is_text else ()


def _lines(token: Token, topic: str) -> Iterator[Line]:
    for sentence in _SENTENCES.split(unnumbered(token.text[: 2 * LONGEST_LABEL]).rstrip(".")):
        has_several = len(_FIGURE.findall(sentence)) > 1
        for clause in _CLAUSES.split(sentence) if has_several else [sentence]:
            label, figure = _apart(clause.rstrip("."))
            if value := token_at(token.sheet, token.row, token.column, Content(figure)):
                cells, label = {token.column: value}, tidy(f"{topic} {label}")
                yield Line(label, token.cell, cells, cells, answer=value, gap=1, is_prose=True)


def _apart(clause: str) -> tuple[str, str]:
    """The figure takes along as few words as say all of its unit."""
    if len(found := list(_FIGURE.finditer(clause))) != 1:
        return "", ""
    start, end = found[0].span()
    if currency := re.search(r"(?:\bEUR|€) $", clause[:start]):
        start = currency.start()
    ends = [end + word.end() for word in re.finditer(r"[^\s,(]+", clause[end:])][:_LONGEST_UNIT]
    best, label, figure = None, "", ""
    for end in (found[0].end(), *ends):
        number = parse_number(clause[start:end])
        measure = parse_unit(number.unit) if number and number.unit else None
        if measure and (measure.kind, measure.factor) != best:
            best = measure.kind, measure.factor
            label, figure = f"{clause[:start]} {clause[end:]}", clause[start:end]
    return label, figure
