"""A line together with what it is taken to be."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto
from typing import TypeAlias

from ifcosts.reading.layout import Kind, Line, Token
from ifcosts.reading.meaning.lexicon import gist
from ifcosts.reading.values.dates import parse_date
from ifcosts.reading.values.formats import display_of
from ifcosts.reading.values.labels import words
from ifcosts.reading.values.numbers import is_placeholder, parse_number
from ifcosts.reading.values.unit_words import PERCENT
from ifcosts.reading.values.units import Measure, parse_unit, split_unit
from ifcosts.reading.wording import short
from ifcosts.schema import Field, Severity, Use, Yearly

Fields: TypeAlias = tuple[Field, ...]

_ONE_UNIT = frozenset(words("turbine unit module stack panel device machine each"))
RATIO = re.compile(r"(\d\d?)%? ?[:/] ?(\d\d?)%?")  # debt to equity, as 60:40


class As(Enum):
    """What a line is to its field."""

    OWN = auto()  # it has the field's label
    KNOWN = auto()  # a line whose label says where it belongs
    LINE = auto()  # a line because of the heading above it
    TOTAL = auto()  # all the lines of its fields
    SUB_TOTAL = auto()  # some of them
    PART = auto()  # a line, if it and its neighbours add up to the row above them
    NOTHING = auto()


@dataclass(frozen=True, eq=False)
class Heading:
    text: str
    fields: Fields = ()  # of the lines that may stand under it
    depth: tuple[int, int] = (0, 0)
    unit: str = ""
    is_tentative: bool = False  # an input's own row, which may or may not be broken down below

    @property
    def is_paid_once(self) -> bool:
        return all(each.yearly is Yearly.SUMMED for each in self.fields)


@dataclass(slots=True, eq=False)
class Match:
    """Never changed once the matcher has given it out, but freezing it slows every line."""

    line: Line
    kind: As = As.NOTHING
    fields: Fields = ()  # the likeliest first. Its unit decides between them
    name: str = ""  # of a line
    hints: Fields = ()  # that it is only like
    odds: Mapping[Field, float] = field(default_factory=dict)  # the likeliest first
    guess: Severity | None = None  # of the question that it needs
    above: tuple[str, ...] = ()  # all that may be its heading, the nearest first
    is_loose: bool = False  # known by a pattern, and not by a label that is listed
    heading: Heading | None = None
    is_set_apart: bool = False  # from the other lines of its heading, by an empty row
    label_unit: str = ""
    default_units: tuple[str, ...] = ()  # set by a column, a heading or a title
    claim: Field | None = None  # what a total is kept as
    year: int | None = None  # named by the label
    is_cell: bool = False  # of a table
    is_of_capex: bool = False  # a percentage of it
    is_negated: bool = False
    by_user: bool = False
    if_own: "Match | None" = (
        None  # of the reference plant's line: what it would be as the project's
    )
    use: Use = Use.ASKED  # of a line that is no input
    why_not: str = ""

    @property
    def title(self) -> str:
        if self.is_cell and self.kind is not As.TOTAL:
            return f"{short(self.name)}: {self.fields[0].in_table or self.fields[0].label}"
        known = self.fields[0].label if self.fields else ""
        return short(self.line.label.rstrip(" :") or self.name or known)

    @property
    def is_whole(self) -> bool:
        """Whether its label is that of all its field's lines. O&M is only one of them."""
        return self.kind is As.OWN and "om" not in gist(self.line.label)

    @property
    def is_astray(self) -> bool:
        """Whether its number stands in another column than the values."""
        return bool(self.line.header.figures) and self.line.values.keys() <= {0}

    @property
    def is_of_one_unit(self) -> bool:
        """As a turbine's rating is, and not the farm's."""
        return not _ONE_UNIT.isdisjoint(words(self.line.label))

    @property
    def doubt(self) -> tuple[bool, bool]:
        """Of several lines that claim one input, that with the least counts."""
        is_size = bool(self.fields) and self.fields[0].name.endswith("capacity")
        return self.is_loose, is_size and self.is_of_one_unit

    @property
    def subject(self) -> str:
        """What a line is about within its field: "feedstock", or nothing for the field itself."""
        return "".join(words(self.name)[:1]) if self.kind in (As.KNOWN, As.LINE) else ""

    @property
    def is_labelled_number(self) -> bool:
        """Whether the line holds a figure, or was meant to, so that leaving it out must be told."""
        line = self.line
        has_figure = any(
            token.kind in (Kind.NUMBER, Kind.ERROR)
            or (line.unit and is_placeholder(token.text))
            or RATIO.fullmatch(token.text)
            for token in line.tokens
        )
        return bool(line.label or line.unit) and (has_figure or bool(line.strays and self.fields))


def measure_of(line: Line) -> Measure | None:
    """The unit that a line itself states, as far as a glance tells."""
    first = next(iter(line.numbers), None)
    texts = (_unit_with(first), line.unit.text if line.unit else "", split_unit(line.label)[1])
    shown = display_of(first.content.number_format).unit if first else ""
    measures = [m for m in map(parse_unit, (*texts, line.column_unit, shown)) if m]
    return next((each for each in measures if each.top.dimension), next(iter(measures), None))


def is_in_money(line: Line, default_units: Sequence[str] = ()) -> bool:
    measure = measure_of(line) or next(filter(None, map(parse_unit, default_units)), None)
    return bool(measure and measure.currency)


def unit_in_force(match: Match) -> Measure | None:
    """The line's own, or else the nearest above it."""
    return measure_of(match.line) or next(filter(None, map(parse_unit, match.default_units)), None)


def is_plain_sum(match: Match) -> bool:
    """Money, and not for each year or for each unit."""
    measure = unit_in_force(match)
    return bool(measure and measure.currency and not (measure.per or match.line.timeline))


def is_percent(line: Line) -> bool:
    return (measure := measure_of(line)) is not None and measure.top.dimension == PERCENT


def is_power(line: Line) -> bool:
    return (measure := measure_of(line)) is not None and measure.kind == ("MW",)


def is_date(line: Line) -> bool:
    """A bare calendar year is one too."""
    token = line.tokens[0] if len(line.values) == 1 else None
    return bool(
        token and (token.kind is Kind.DATE or (not measure_of(line) and parse_date(token.shown)))
    )


def day_of(line: Line) -> date | None:
    """Its one value, if that is a whole date."""
    if line.numbers or not (token := line.answer):
        return None
    typed = parse_date(token.shown)
    return typed.day if typed else None


def is_money(of: Field) -> bool:
    return of.unit.symbol.startswith("{money}")


def _unit_with(token: Token | None) -> str:
    if token is None:
        return ""
    if typed := parse_number(token.text):
        return typed.unit
    return "%" if display_of(token.content.number_format).is_percent else ""
