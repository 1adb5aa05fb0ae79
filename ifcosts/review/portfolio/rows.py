"""What a portfolio keeps of one file. It is plain data, so it can be sent and stored."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from ifcosts.model import Style
from ifcosts.review.clauses import Outcome
from ifcosts.review.portfolio.uniform_wacc import LevelisedCosts
from ifcosts.schema import Candidate, Cell, Finding, Guess, Question, Severity
from ifcosts.schema.questions import reach_of, standing_of


class Status(StrEnum):
    OK = "ok"
    ERRORS = "errors"  # audited, and a rule is broken
    REFUSED = "refused"


class Measure(NamedTuple):
    value: float
    label: str
    unit: str
    style: Style


class Ground(NamedTuple):
    """For rejection."""

    name: str
    rule: str
    outcome: Outcome


@dataclass(frozen=True)
class Row:
    file: str  # its path within the folder or zip
    status: Status
    reason: str = ""  # why it was refused, or its errors
    project: str = ""
    applicant: str = ""
    country: str = ""
    activity: str = ""  # the technology or the sector
    method: str = ""
    rules: str = ""
    currency: str = ""
    output_unit: str = ""
    summary_file: str = ""
    audit: str = ""  # the audit workbook's path within the output folder
    sha256: str = ""
    figures: Mapping[str, Measure] = field(default_factory=dict)
    assumptions: Mapping[str, Measure] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()
    levelised_costs: LevelisedCosts | None = None
    overridden: bool = False
    basis: str = ""
    given: tuple[str, ...] = ()  # the labels of the inputs that the user typed
    questions: tuple[Question, ...] = ()  # still open, in a refused file too
    layout: str = ""  # of a file that opens
    met: tuple[str, ...] = ()  # the keys of all that it asked, answered or not
    grounds: tuple[Ground, ...] = ()
    answer_to_call: str = ""  # those in a sentence
    ghg_file: str = ""
    model_file: str = ""

    @property
    def failed_grounds(self) -> str:
        return ", ".join(each.name for each in self.grounds if each.outcome is Outcome.FAILED)

    @property
    def provisional(self) -> bool:
        return bool(self.questions) and self.status is not Status.REFUSED

    @property
    def reach(self) -> float | None:
        """How far its open questions could move the relevant cost, as far as that is known."""
        return reach_of(self.questions) if self.provisional else None

    @property
    def standing(self) -> str:
        return standing_of(self.questions) if self.provisional else ""

    @property
    def results(self) -> dict[str, float]:
        """As `ifcosts audit --json` gives them."""
        return {name: measure.value for name, measure in self.figures.items()}

    @property
    def title(self) -> str:
        return self.project or self.file

    @property
    def counts(self) -> dict[Severity, int]:
        found = Counter(finding.severity for finding in self.findings)
        return {severity: found[severity] for severity in Severity}

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {
            "figures": _stored(self.figures),
            "assumptions": _stored(self.assumptions),
            "findings": [_plain(finding) for finding in self.findings],
            "questions": [asdict(question) for question in self.questions],
            "levelised_costs": self.levelised_costs and vars(self.levelised_costs),
        }

    @staticmethod
    def from_json(data: dict[str, Any]) -> Row:
        costs = data["levelised_costs"]
        typed: dict[str, Any] = {
            "status": Status(data["status"]),
            "figures": _restored(data["figures"]),
            "assumptions": _restored(data["assumptions"]),
            "findings": tuple(Finding(**_typed(each)) for each in data["findings"]),
            "questions": tuple(Question(**_typed(each)) for each in data["questions"]),
            "grounds": tuple(Ground(name, rule, Outcome(of)) for name, rule, of in data["grounds"]),
            "given": tuple(data["given"]),
            "met": tuple(data["met"]),
            "levelised_costs": costs and LevelisedCosts(**costs),
        }
        return Row(**data | typed)


def _plain(finding: Finding) -> dict[str, Any]:
    """As `asdict` would give it, which takes longer than the rest of a row."""
    cell = finding.cell
    place = cell and {"sheet": cell.sheet, "row": cell.row, "column": cell.column}
    return vars(finding) | {"cell": place}


def _stored(measures: Mapping[str, Measure]) -> dict[str, list[Any]]:
    return {name: [*measure[:-1], measure.style.name] for name, measure in measures.items()}


def _restored(stored: Mapping[str, list[Any]]) -> dict[str, Measure]:
    return {
        name: Measure(value, label, unit, Style[style])
        for name, (value, label, unit, style) in stored.items()
    }


def _typed(data: dict[str, Any]) -> dict[str, Any]:
    """The fields of a finding, a question, a candidate or a guess."""
    types: dict[str, Callable[[Any], object]] = {
        "severity": Severity,
        "cell": lambda cell: cell and Cell(**cell),
        "settings": tuple,
        "candidates": lambda candidates: tuple(Candidate(**_typed(each)) for each in candidates),
        "guesses": lambda guesses: tuple(Guess(**_typed(each)) for each in guesses),
    }
    return {name: types[name](value) if name in types else value for name, value in data.items()}
