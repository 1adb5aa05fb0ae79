"""What the reader could not know and asks, and what became of each number that it met."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from ifcosts.schema.findings import Cell, Finding, Problem, Refusal, Severity


@dataclass(frozen=True)
class Candidate:
    """One answer to a question."""

    label: str  # in the user's words: "It is a CAPEX line"
    settings: tuple[str, ...]  # that give this answer, as `--set` takes them: "lines.capex=Kiln"
    cell: Cell | None = None


@dataclass(frozen=True)
class Guess:
    """A line of the file, and the input that it is taken for."""

    cell: Cell
    field: str
    meaning: str  # in the user's words: "a line of “Construction cost”"


@dataclass(frozen=True)
class Question:
    """`impact` is how far an answer could move the relevant cost, in EUR, where that is known."""

    code: str
    subject: str  # the label or input asked about: the same in each file of one layout
    message: str
    cell: Cell | None = None
    candidates: tuple[Candidate, ...] = ()  # where there is a figure, it rests on the first
    field: str = ""  # the input or setting that a typed value, or cells picked by hand, would give
    severity: Severity = Severity.WARNING  # an error where a required input rests on a guess
    impact: float | None = None
    guesses: tuple[Guess, ...] = ()  # where all that it asks is whether these are right

    @property
    def key(self) -> str:
        """Names it in a map file, and among the files of a call."""
        return f"{self.code}: {self.subject}"

    @property
    def finding(self) -> Finding:
        return Finding(self.code, self.severity, self.message, self.cell)

    def to_dict(self) -> dict[str, Any]:
        return {
            "code": self.code,
            "message": self.message,
            "cell": self.cell and str(self.cell),
            "candidates": [
                {"label": c.label, "settings": list(c.settings), "cell": c.cell and str(c.cell)}
                for c in self.candidates
            ],
            "impact": self.impact,
        }


class Unsettled(Refusal):
    """A refusal that answers to these questions could lift."""

    def __init__(self, problems: Sequence[Problem], questions: Sequence[Question] = ()) -> None:
        super().__init__(problems)
        self.questions = tuple(questions)


def reach_of(questions: Sequence[Question]) -> float | None:
    """How far their answers could move the relevant cost together, as far as that is known."""
    impacts = [abs(each.impact) for each in questions if each.impact is not None]
    return sum(impacts) if any(impacts) or len(impacts) == len(questions) else None


def standing_of(questions: Sequence[Question]) -> str:
    """What must stand beside a figure while these are open, or nothing."""
    if not questions:
        return ""
    count = f"{len(questions)} open question{'s' * (len(questions) > 1)}"
    if (reach := reach_of(questions)) is None:
        return f"Provisional: {count}, of unknown reach"
    if not reach:
        return f"Provisional: {count}, which could move other results than the relevant cost"
    more = " or more" * any(each.impact is None for each in questions)
    return f"Provisional: {count}, which could move it by {reach:,.0f} EUR{more}"


class Use(StrEnum):
    INPUT = "input"
    STATEMENT = "statement"
    TOTAL = "total"  # of what is used
    COPY = "copy"
    DERIVED = "derived"  # the file's own workings
    OTHER_CASE = "other case"  # or an earlier version
    RESULT = "result"
    EXCLUDED = "excluded"  # by the rules
    IGNORED = "ignored"  # by the user, or struck through
    UNRELATED = "unrelated"  # nothing that the method could count
    ASKED = "asked"


@dataclass(frozen=True)
class Account:
    """What became of some of a file's numbers."""

    label: str
    use: Use
    cells: tuple[Cell, ...]
    reason: str = ""
    shown: str = ""  # the first of them with its unit, as the file has it
    field: str = ""  # the input or statement line that they give

    @property
    def is_used(self) -> bool:
        return self.use in (Use.INPUT, Use.STATEMENT)
