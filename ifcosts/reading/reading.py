"""What the reader made of a file: what it took, what it set aside and why, and what it asks."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ifcosts.reading.answers import Answers
from ifcosts.reading.grid import Sheet
from ifcosts.schema import Account, Cell, Problem, Question, Refusal, Submission


@dataclass(frozen=True)
class Statement:
    """A line of the statements in the file's own currency: scaled, and with costs positive."""

    cells: tuple[Cell, ...]
    by_year: Mapping[int, float]


class Restated(NamedTuple):
    """The same rows of the statements, with other numbers in some of their cells."""

    statements: Mapping[str, Statement]
    submission: Submission | None  # on the basis of those rows, if its method allows


Restating = Callable[[Submission, Mapping[Cell, float]], Restated]


def nothing_restated(_submission: Submission, _numbers: Mapping[Cell, float]) -> Restated:
    return Restated({}, None)


@dataclass(frozen=True)
class Reading:
    """Any file that opens has a reading. Only one with no problems gives a submission."""

    sheets: tuple[Sheet, ...]
    draft: Submission  # all that was taken. Its method is empty where none could be chosen
    problems: tuple[Problem, ...]  # the most important first; each also stands as a question
    accounts: tuple[Account, ...]  # used or not
    statements: Mapping[str, Statement]  # by the line's name: revenues, opex, capex…
    currency: str  # the file's own, or empty where it names none
    answers: Answers
    # The reading under these answers instead. The file is not opened or laid out again.
    answered: Callable[[Answers], "Reading"] = field(repr=False, compare=False)
    restated: Restating = field(default=nothing_restated, repr=False, compare=False)

    @property
    def questions(self) -> tuple[Question, ...]:
        return self.draft.questions

    def submission(self) -> Submission:
        if self.problems:
            raise Refusal(self.problems)
        return self.draft
