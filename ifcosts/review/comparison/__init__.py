"""Two versions of a submission: what changed, and what each change is worth."""

from dataclasses import dataclass
from typing import Any

from ifcosts.review.calculation import Calculation
from ifcosts.review.comparison.bridge import Step, bridge
from ifcosts.review.comparison.changes import Change, changes_between
from ifcosts.review.comparison.grant import GrantCheck, grant_check
from ifcosts.version import JSON_SCHEMA

__all__ = ["Change", "Comparison", "GrantCheck", "Step", "compare"]


@dataclass(frozen=True)
class Comparison:
    old: Calculation
    new: Calculation
    changes: tuple[Change, ...]
    figure: str | None  # what the steps bridge; None if the two answer different questions
    steps: tuple[Step, ...]

    @property
    def grant(self) -> GrantCheck | None:
        """The old grant against the new relevant cost, as at entry into operation."""
        return grant_check(self.old, self.new)

    def to_dict(self) -> dict[str, Any]:
        """What `ifcosts diff --json` prints."""
        return {
            "schema": JSON_SCHEMA,
            "old": _outline(self.old),
            "new": _outline(self.new),
            "changes": [change.to_dict() for change in self.changes],
            "figure": self.figure,
            "grant": self.grant.to_dict() if self.grant else None,
            "steps": [
                {
                    "label": step.label,
                    "changes": [change.name for change in step.changes],
                    "effect": step.effect,
                    "after": step.after,
                }
                for step in self.steps
            ],
        }


def compare(old: Calculation, new: Calculation) -> Comparison:
    """Bridges the relevant cost, or the answer of a method that gives none."""
    changes = tuple(changes_between(old, new))
    if _answer(old) != _answer(new):
        return Comparison(old, new, changes, None, ())
    figure = old.answer.name
    return Comparison(old, new, changes, figure, tuple(bridge(old, new, changes, figure)))


def _answer(calculation: Calculation) -> tuple[str, str]:
    answer = calculation.answer
    return answer.name, answer.unit.spell(calculation.model.symbols)


def _outline(calculation: Calculation) -> dict[str, Any]:
    return {
        "file": calculation.submission.file_name,
        "method": calculation.method.name,
        "rules": calculation.rules.name,
        "results": dict(calculation.results),
        "provisional": bool(calculation.submission.questions),
        "questions": [question.to_dict() for question in calculation.submission.questions],
        "basis": calculation.submission.basis,
    }
