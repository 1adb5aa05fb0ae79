"""What a method is made of."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ifcosts.methods.project_model import ProjectModel
from ifcosts.methods.validation import form_problems
from ifcosts.model.outline import Stage
from ifcosts.parameters.rule_sets import RuleSet
from ifcosts.schema import Exhibit, Field, Finding, Form, Problem, Question, Refusal, Submission


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    source: str
    aliases: tuple[str, ...]  # how a workbook may name it
    form: Form
    declare: Callable[[ProjectModel], None]
    # What the form cannot say: inputs needed only beside others, or that contradict each other.
    own_problems: Callable[[Submission, RuleSet], Iterable[Problem]]
    results: tuple[str, ...]  # the figures to report, where the model has them
    headline: tuple[str, ...]  # the results to set in large type; the first is the answer
    conventions: tuple[str, ...]  # the choices that are our reading of the source
    # Further ones, each of which an audit states only if one of its fields is given.
    conventions_of_inputs: tuple[tuple[tuple[Field, ...], str], ...] = ()
    stages: tuple[Stage, ...] = ()  # where the source tells its steps in an order of its own
    # Where the answer compares two things: the name of each, and the figure that is its cost.
    sides: tuple[tuple[str, str], ...] = ()
    output_unit: str | None = None  # None: whatever the applicant's output is measured in
    currencies: tuple[str, ...] = ("EUR",)
    # What it takes for now in place of an input, and so must ask about.
    questions: Callable[[Submission, RuleSet], Iterable[Question]] = lambda *_: ()

    @property
    def gives_relevant_cost(self) -> bool:
        return "relevant_cost" in self.results

    def conventions_for(self, submission: Submission | None = None) -> tuple[str, ...]:
        """Those that bear on a submission, or all of them."""
        further = (
            text
            for fields, text in self.conventions_of_inputs
            if submission is None or any(map(submission.gives, fields))
        )
        return (*self.conventions, *further)

    def problems(self, submission: Submission, rules: RuleSet) -> list[Problem]:
        """Every reason for which the submission cannot be calculated."""
        return [*form_problems(self.form, submission), *self.own_problems(submission, rules)]

    def build(self, submission: Submission, rules: RuleSet) -> ProjectModel:
        if problems := self.problems(submission, rules):
            raise Refusal(problems)
        model = ProjectModel(submission, rules, self.form)
        self.declare(model)
        return model


@dataclass(frozen=True)
class Addition:
    """What a method adds to an audit, be it its own or another method's. Each sees every model."""

    extend: Callable[[ProjectModel], None] = lambda _: None  # live figures, on a sheet of its own
    review: Callable[[ProjectModel], Iterable[Finding | Exhibit]] = lambda _: ()
