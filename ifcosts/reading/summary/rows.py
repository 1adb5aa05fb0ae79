"""The rows of a table: each with its label, its unit and the headings above it."""

import re
from dataclasses import dataclass, field

from ifcosts.reading.answers import Answers
from ifcosts.reading.grid import Sheet
from ifcosts.reading.inputs.tokens import Kind, Line, Token
from ifcosts.reading.summary.headers import Header, says_total
from ifcosts.reading.summary.titles import money_in
from ifcosts.reading.summary.vocabulary import Meaning, meaning_of, statement_of
from ifcosts.reading.values.labels import indent, key, words
from ifcosts.reading.values.units import split_unit
from ifcosts.schema import Cell

_BESIDE = 2  # a unit may follow the years, and their total
_COLUMN_INDENT = 100  # a label one column further in is set under any number of spaces
_UNIT_CAPTIONS = frozenset(words("unit uom currency"))
_NOTE_CAPTIONS = frozenset(words("note comment source guidance remark ref reference code sign"))


@dataclass(eq=False)
class Row:
    """A label and its values. In a sheet with the years down, it is a column."""

    label: str
    cell: Cell
    tokens: Line
    meaning: Meaning
    unit: Token | None
    indent: int
    heading: str  # of the group that it stands in, if any
    statement: str
    default_unit: str  # of the nearest heading or title


@dataclass(eq=False)
class Table:
    sheet: Sheet
    header: Header
    captions: Line  # what the header's lines say at each position
    lines: dict[int, Line]  # the header's own, and all down to the next header
    rows: list[Row] = field(default_factory=list)
    loose: list[Token] = field(default_factory=list)  # labels of numbers that are under no year

    @property
    def whole_lines(self) -> set[str]:
        return {r.meaning.field.name for r in self.rows if r.meaning.field and r.meaning.is_whole}

    def captioned(self, captions: frozenset[str]) -> set[int]:
        return {at for at, token in self.captions.items() if captions & set(words(token.text))}

    @property
    def total_position(self) -> int | None:
        """The one column that adds up all the years."""
        totals = [
            position
            for position, token in self.captions.items()
            if says_total(token.text) and not re.search(r"\d|(?i:npv|disc|real)", token.text)
        ]
        return totals[0] if len(totals) == 1 else None


class RowReader:
    """Goes down a sheet, keeping the headings that are in force."""

    def __init__(self, label_map: Answers) -> None:
        self.label_map = label_map
        self.ignored = set(map(key, label_map.ignore))
        self.heading = self.statement = ""
        self.title_unit = self.unit = self.group_unit = ""  # each holds within the one before

    def note_title(self, line: Line) -> None:
        if not any(token.is_value for token in line.values()):
            for token in line.values():
                self.statement = statement_of(token.text) or self.statement
                self.title_unit = self.title_unit or money_in(token.text)
                self.unit = money_in(token.text) or self.unit

    def start(self, table: Table, line: Line) -> None:
        self.positions = set(table.header.positions)
        self.first, self.last = min(self.positions), max(self.positions)
        self.unit_positions = table.captioned(_UNIT_CAPTIONS)
        self.note_positions = table.captioned(_NOTE_CAPTIONS)
        self.heading = self.group_unit = ""
        for position, token in line.items():
            if position < self.first and token.text:
                self._head(token.text)
                self.unit = self.group_unit or self.unit
                self.title_unit = self.title_unit or self.unit

    def read(self, table: Table, line: Line, *, follows_gap: bool) -> None:
        if follows_gap and table.rows and table.rows[-1].heading == self.heading:
            self.heading = self.group_unit = ""
        texts, units = self._labels_and_units(line)
        values = [token for position, token in line.items() if position in self.positions]
        is_named = bool(texts) and meaning_of(texts[-1][1].text, self.label_map.labels).is_whole
        if not any(token.is_value for token in values) and not (is_named and len(values) > 1):
            if texts and any(at > texts[0][0] and t.kind is Kind.NUMBER for at, t in line.items()):
                table.loose.append(texts[0][1])
            for token in (*(token for _, token in texts), *units[:1]):
                self._head(token.text)
            return
        for _, token in texts[:-1]:
            self._head(token.text)
        position, label = texts[-1] if texts else (0, None)
        text = label.text if label else ""
        if key(split_unit(text)[0]) in self.ignored:
            return
        table.rows.append(
            Row(
                text,
                (label or values[0]).cell,
                line,
                meaning_of(text, self.label_map.labels),
                units[0] if units else None,
                position * _COLUMN_INDENT + (indent(str(label.content.value)) if label else 0),
                self.heading,
                self.statement,
                self.group_unit or self.unit,
            )
        )

    def _labels_and_units(self, line: Line) -> tuple[list[tuple[int, Token]], list[Token]]:
        beside = {
            at: token
            for at, token in line.items()
            if at not in self.positions and at not in self.note_positions and not token.is_value
        }
        units = [token for at, token in beside.items() if at in self.unit_positions]
        labels = [(at, t) for at, t in beside.items() if at < self.first and t not in units]
        # "Product A" reads as a unit, but a row's only text is its label.
        texts = [(at, token) for at, token in labels if token.kind is Kind.TEXT] or labels[:1]
        others = (
            t for at, t in beside.items() if at <= self.last + _BESIDE and (at, t) not in texts
        )
        return texts, units or [token for token in others if token.kind is Kind.UNIT]

    def _head(self, text: str) -> None:
        unit, statement = money_in(text), statement_of(text)
        if statement:
            self.statement, self.unit = statement, unit or self.title_unit
        if says_total(text):
            self.heading = ""  # a total with no figures ends its group, and opens none
        elif text.removeprefix("in ") != unit:
            self.heading = text
        self.group_unit = unit
