"""A label with its values and its unit, wherever each stood."""

from dataclasses import dataclass, field

from ifcosts.reading.layout.headers import Header, Holds
from ifcosts.reading.layout.timelines import Period, Timeline
from ifcosts.reading.layout.tokens import Row, Token, first_at
from ifcosts.schema import Cell

NO_HEADER = Header()


@dataclass(slots=True, eq=False)
class Line:
    """With no values, a heading, a remark or an input left empty.

    Never changed once it is laid out, but freezing it slows every row.
    """

    label: str
    place: Cell  # of the label, or else of the first cell
    row: Row = field(default_factory=dict)  # all of its cells
    values: Row = field(default_factory=dict)  # a merged cell stands at each position that it spans
    timeline: Timeline | None = None  # that its values stand under, or with none that it is
    may_be_single: bool = False  # its one value is also where a list has its values
    header: Header = NO_HEADER
    answer: Token | None = None  # its value, if that is a text or a date
    unit: Token | None = None
    column_unit: str = ""  # that its column or the header's corner sets
    title_unit: str = ""  # that a title above sets for all amounts
    group: str = ""  # a heading that stands in a column beside it
    notes: tuple[Token, ...] = ()  # other texts between the label and the values
    strays: tuple[Token, ...] = ()  # numbers that no header explains
    depth: tuple[int, int] = (0, 0)  # the label's column and its indent
    gap: int = 0  # empty rows above
    is_struck: bool = False
    heads_values: bool = False  # it has none, and its unit stands in their column
    is_prose: bool = False  # cut from a sentence, and so never more than a proposal
    tokens: list[Token] = field(init=False)  # of its values
    numbers: list[Token] = field(init=False)

    def __post_init__(self) -> None:
        self.tokens = list(self.values.values())
        self.numbers = [token for token in self.tokens if token.is_number]

    @property
    def cell(self) -> Cell:
        return self.tokens[0].cell if self.tokens else self.place

    @property
    def periods(self) -> list[Period]:
        """One for each value, or none."""
        return [self.timeline.periods[at] for at in self.values] if self.timeline else []

    def under(self, holds: Holds) -> Token | None:
        return first_at(self.header.positions(holds), self.row)
