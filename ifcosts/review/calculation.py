"""A submission with its model and values: what every check and output starts from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ifcosts.methods import Method, method_named
from ifcosts.methods.annex_b.forms import RULES
from ifcosts.methods.project_model import ProjectModel
from ifcosts.methods.validation import impossible
from ifcosts.model import Evaluation, Overrides, Quantity
from ifcosts.parameters.rule_sets import RuleSet, rule_set
from ifcosts.schema import Problem, Refusal, Submission

# Declares further live figures, on a sheet of its own, once the method has declared its own.
Extension = Callable[[ProjectModel], None]


@dataclass(frozen=True)
class Calculation:
    submission: Submission
    method: Method
    rules: RuleSet
    model: ProjectModel

    @cached_property
    def values(self) -> Evaluation:
        """With the submission's overrides, if it has any."""
        return self.model.values_so_far()

    @property
    def submitted_values(self) -> Evaluation:
        return self.model.as_submitted if self.values.overrides else self.values

    @cached_property
    def results(self) -> dict[str, float]:
        return {name: self.values[name] for name in self.method.results if name in self.model}

    @property
    def headline(self) -> list[Quantity]:
        """The results to set in large type."""
        return [self.model[name] for name in self.method.headline if name in self.model]

    @property
    def answer(self) -> Quantity:
        """The relevant cost, or the main result of a method that gives none."""
        return self.headline[0]

    def with_side(self, label: str, name: str) -> str:
        """Two plants may have a line of one name, so an input of only one of them says which."""
        whose = [side for side, names in self._behind_each_side.items() if name in names]
        is_unsaid = len(whose) == 1 and not label.startswith(whose[0])
        return f"{whose[0]}: {label}" if is_unsaid else label

    @cached_property
    def _behind_each_side(self) -> dict[str, set[str]]:
        return {side: self.model.behind([cost]) - {cost} for side, cost in self.method.sides}

    def impact_of(self, overrides: Overrides) -> float:
        """The relevant cost as it stands, less what it would be with these overrides."""
        return self.values["relevant_cost"] - self.values.with_overrides(overrides)["relevant_cost"]


def calculate(
    submission: Submission, rules: str | None = None, extensions: Sequence[Extension] = ()
) -> Calculation:
    method = method_named(submission.method)
    if rules:
        submission = replace(submission, rules=rules)
    chosen = rule_set(submission.rules or submission.text(RULES))
    model = method.build(submission, chosen)
    for extend in extensions:
        extend(model)
    calculation = Calculation(submission, method, chosen, model)
    if problems := list(_override_problems(model)) or list(_result_problems(calculation)):
        raise Refusal(problems)
    return calculation


def _override_problems(model: ProjectModel) -> Iterator[Problem]:
    for name, value in model.submission.overrides.items():
        if name not in model or not model[name].overridable:
            names = ", ".join(quantity.name for quantity in model if quantity.overridable)
            yield Problem(f"There is no input {name!r} to override.", f"Choose from {names}.")
            continue
        quantity, field = model[name], model.field_of(name)
        if isinstance(value, tuple) and len(value) > len(quantity.axis or ()):
            wanted = f"at most {len(quantity.axis)} values" if quantity.axis else "a single number"
            yield Problem(f"The override of {quantity.label} does not fit.", f"Give {wanted}.")
        elif field and field.is_number:
            numbers = [each for each in value if each] if isinstance(value, tuple) else [value]
            found = (impossible(field, f"The override of {quantity.label}", n) for n in numbers)
            yield from [problem for problem in found if problem][:1]


def _result_problems(calculation: Calculation) -> Iterator[Problem]:
    figures = calculation.model.figures
    for values in dict.fromkeys((calculation.values, calculation.submitted_values)):
        if np.isfinite(np.concatenate([values.current(f.name) for f in figures], axis=None)).all():
            continue
        for figure in figures:
            if not np.isfinite(values.current(figure.name)).all():
                sources = (calculation.model[name].label for name in figure.precedents)
                yield Problem(
                    f"{figure.label} cannot be calculated: it divides by 0 or grows without bound.",
                    f"Check {', '.join(sources)}.",
                )
                return
