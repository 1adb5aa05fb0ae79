"""The user's answers as one value, and how later ones replace earlier ones."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from ifcosts.schema import Cell

EXCHANGE_RATE = "exchange_rate"  # units of the file's currency for one euro
STATEMENT_PREFIX = "summary_"

Pairs = tuple[tuple[str, str], ...]
T = TypeVar("T")


@dataclass(frozen=True)
class MappedCells:
    """Where a field's value stands, or its year-by-year row. An empty sheet name is the first."""

    field: str
    cells: tuple[Cell, ...]
    unit: str = ""
    label: str = ""  # of a named line
    start: int = 1  # the year of a row's first cell

    @property
    def address(self) -> str:
        first, last = self.cells[0], self.cells[-1]
        start = str(first) if first.sheet else first.address
        return start if first == last else f"{start}:{last.address}"


@dataclass(frozen=True)
class Reply:
    """Settings for some files of a call only: a WACC for those that lack one, and no other."""

    question: str  # the key of a question that the file asks. If empty, it need ask none
    layout: str  # as a batch describes the file's. If empty, any will do
    settings: tuple[str, ...]


@dataclass(frozen=True)
class Answers:
    sheets: tuple[str, ...] = ()  # the only sheets to read
    ignore: tuple[str, ...] = ()  # labels, or cells such as Sheet!C5, to pass over
    decimal: str = ""  # the decimal mark of numbers typed as text
    labels: Pairs = ()  # a field's name and one more label for it
    lines: Pairs = ()  # a field's name and the label of a line of it, wherever that stands
    headings: Pairs = ()  # a field's name and one more heading for its lines
    units: Pairs = ()  # a unit as typed, and as we spell it
    cells: tuple[MappedCells, ...] = ()  # of an input or of a statement line
    values: Pairs = ()  # a field's name, or exchange_rate, and its value as typed: "7%"
    unit_of: Pairs = ()  # a row's label, a cell or a sheet's name, and the unit of its amounts
    negate: tuple[str, ...] = ()  # labels or cells whose sign is to be turned round
    case: str = ""  # the head of the column to read, among several cases
    statements: tuple[str, ...] = ()  # the only sheets to take statement lines from
    confirm: tuple[str, ...] = ()  # the keys of questions whose proposal is right
    method: str = ""
    basis: str = ""
    replies: tuple[Reply, ...] = ()

    def __add__(self, later: "Answers") -> "Answers":
        """Both. Where they speak of one input, label, cell or choice, the later wins."""
        given = {name for name, _ in later.values} | {each.field for each in later.cells}
        taken = {label.casefold() for _, label in later._meanings} | {
            str(cell).casefold() for each in later.cells for cell in each.cells
        }
        ignored = {text.casefold() for text in later.ignore}
        # An input and a line of the statements may well share a label.
        relabelled = {_claim(*pair) for pair in later._meanings}

        def meanings(earlier: Pairs, added: Pairs) -> Pairs:
            kept = (
                (field, label)
                for field, label in earlier
                if label.casefold() not in ignored and _claim(field, label) not in relabelled
            )
            return _once(kept, added)

        replaced = {(each.question, each.layout) for each in later.replies if each.question}
        replies = (each for each in self.replies if (each.question, each.layout) not in replaced)
        cells = (
            each
            for each in self.cells
            if each.field not in given and str(each.cells[0]).casefold() not in ignored
        )
        return Answers(
            sheets=later.sheets or self.sheets,
            ignore=_once((t for t in self.ignore if t.casefold() not in taken), later.ignore),
            decimal=later.decimal or self.decimal,
            labels=meanings(self.labels, later.labels),
            lines=meanings(self.lines, later.lines),
            headings=meanings(self.headings, later.headings),
            units=tuple(dict(self.units + later.units).items()),
            cells=_once(cells, later.cells),
            values=_once((pair for pair in self.values if pair[0] not in given), later.values),
            unit_of=tuple(dict(self.unit_of + later.unit_of).items()),
            negate=_once(self.negate, later.negate),
            case=later.case or self.case,
            statements=later.statements or self.statements,
            confirm=_once(self.confirm, later.confirm),
            method=later.method or self.method,
            basis=later.basis or self.basis,
            replies=_once(replies, later.replies),
        )

    def __sub__(self, other: "Answers") -> "Answers":
        def rest(mine: Any, theirs: Any) -> Any:
            if isinstance(mine, str):
                return "" if mine == theirs else mine
            return tuple(each for each in mine if each not in theirs)

        return Answers(**{name: rest(v, getattr(other, name)) for name, v in vars(self).items()})

    @property
    def _meanings(self) -> Pairs:
        return self.labels + self.lines + self.headings


def _claim(field: str, label: str) -> tuple[bool, str]:
    return field.startswith(STATEMENT_PREFIX), label.casefold()


def _once(earlier: Iterable[T], later: Iterable[T]) -> tuple[T, ...]:
    return tuple(dict.fromkeys((*earlier, *later)))
