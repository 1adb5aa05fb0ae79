"""An audit workbook of format 1 holds no questions, and may rest on rules since corrected."""

from collections.abc import Iterator
from dataclasses import replace

from ifcosts.methods import Method
from ifcosts.model.units import MONEY
from ifcosts.parameters.rule_sets import rule_set
from ifcosts.schema import Question, Submission

# Inputs that it could override, and on which the result may no longer rest.
_DISPLACED = ("technology_cost_of_equity", "baseline_cost_of_equity", "capacity", "capacity_factor")
_CODE = "unused-input"


def with_questions(submission: Submission, method: Method) -> Submission:
    rules = rule_set(submission.rules or "")
    model = method.build(submission, rules)
    lapsed = [name for name in submission.overrides if name in _DISPLACED and name not in model]
    kept = {name: value for name, value in submission.overrides.items() if name not in lapsed}
    questions = (
        *method.questions(submission, rules),
        *map(_lapsed_override, lapsed),
        *_running_costs(submission),
    )
    return replace(submission, overrides=kept, questions=questions)


def _lapsed_override(name: str) -> Question:
    message = (
        f"The override of {name} was not used, as the result no longer rests on that input. "
        "Override the one that took its place, in the new audit workbook of the applicant's file."
    )
    return Question(_CODE, name, message)


def _running_costs(submission: Submission) -> Iterator[Question]:
    for entry in submission.entries:
        is_struck_from_capex = entry.field.lines and entry.field.lines.only_from
        if is_struck_from_capex and entry.unit is not MONEY and entry.has_amount:
            message = (
                f"“{entry.title}” counts as a running cost, but the earlier release that wrote "
                "this workbook left it out. Audit the applicant's own workbook again."
            )
            yield Question(_CODE, entry.title, message, entry.cell)
