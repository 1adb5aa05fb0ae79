"""Option 1b: levelised cost of product."""

from collections.abc import Iterator

from ifcosts.methods.annex_b import products, reporting, stages
from ifcosts.methods.annex_b.fields import income, output
from ifcosts.methods.annex_b.financing import financing_questions
from ifcosts.methods.annex_b.forms import levelised_form
from ifcosts.methods.annex_b.levelised import declare_levelised
from ifcosts.methods.annex_b.problems import levelised_problems
from ifcosts.methods.annex_b.production import states_full_output
from ifcosts.methods.method import Method
from ifcosts.methods.project_model import ProjectModel
from ifcosts.methods.validation import require
from ifcosts.model import Expr
from ifcosts.parameters.rule_sets import RuleSet
from ifcosts.schema import Problem, Submission


def _full_output(m: ProjectModel) -> Expr | None:
    if states_full_output(m):
        return None
    if m.gives(output.CAPACITY):
        return m.given(output.CAPACITY)
    return products.total_volume(m) if products.gives_volumes(m.submission) else None


def _problems(submission: Submission, rules: RuleSet) -> Iterator[Problem]:
    if not products.gives_volumes(submission):
        yield from require(submission, output.CAPACITY, output.ANNUAL_OUTPUT)
    yield from products.price_problems(submission, income.REFERENCE_PRICE)
    yield from levelised_problems(submission, rules)


LCOP = Method(
    name="lcop",
    title="Option 1b: levelised cost of product",
    source=reporting.SOURCE,
    aliases=("Option 1b", "1b", "Industrial product model", "Levelised cost of product"),
    form=levelised_form(
        (output.CAPACITY, output.ANNUAL_OUTPUT), (income.REFERENCE_PRICE,), income.PRODUCTS
    ),
    declare=lambda m: declare_levelised(m, _full_output, products.declare_reference_price),
    own_problems=_problems,
    questions=financing_questions,
    results=reporting.RESULTS,
    headline=reporting.HEADLINE,
    stages=stages.LEVELISED,
    conventions=(
        *reporting.LEVELISED_CONVENTIONS,
        "A full year's output is the expected annual production, or else the capacity, or else the "
        "products' volumes.",
    ),
)
