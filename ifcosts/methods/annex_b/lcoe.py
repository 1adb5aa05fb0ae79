"""Option 1a: levelised cost of energy."""

from collections.abc import Iterator

from ifcosts.methods.annex_b import products, reporting, stages
from ifcosts.methods.annex_b.fields import income, output
from ifcosts.methods.annex_b.financing import financing_questions
from ifcosts.methods.annex_b.forms import levelised_form
from ifcosts.methods.annex_b.levelised import declare_levelised
from ifcosts.methods.annex_b.problems import levelised_problems
from ifcosts.methods.annex_b.production import HOURS
from ifcosts.methods.method import Method
from ifcosts.methods.project_model import ProjectModel
from ifcosts.methods.validation import require
from ifcosts.model import Expr
from ifcosts.model.units import HOURS_A_YEAR
from ifcosts.parameters.rule_sets import RuleSet
from ifcosts.schema import Problem, Submission


def _full_output(m: ProjectModel) -> Expr | None:
    if not (m.gives(output.POWER) and m.gives(output.CAPACITY_FACTOR)):
        return None
    hours = m.constant("hours_a_year", "Hours in a year", HOURS_A_YEAR, HOURS, source="Our reading")
    return m.given(output.POWER) * hours * m.given(output.CAPACITY_FACTOR)


def _problems(submission: Submission, rules: RuleSet) -> Iterator[Problem]:
    yield from require(submission, output.POWER, output.ANNUAL_OUTPUT)
    yield from require(submission, output.CAPACITY_FACTOR, output.ANNUAL_OUTPUT)
    yield from products.price_problems(submission, income.REFERENCE_ENERGY_PRICE)
    yield from levelised_problems(submission, rules)


LCOE = Method(
    name="lcoe",
    title="Option 1a: levelised cost of energy",
    source=reporting.SOURCE,
    aliases=("Option 1a", "1a", "Energy model", "Levelised cost of energy"),
    form=levelised_form(
        (output.POWER, output.CAPACITY_FACTOR, output.ANNUAL_GENERATION),
        (income.REFERENCE_ENERGY_PRICE,),
        income.PRODUCTS,
    ),
    declare=lambda m: declare_levelised(m, _full_output, products.declare_reference_price),
    own_problems=_problems,
    questions=financing_questions,
    results=reporting.RESULTS,
    headline=reporting.HEADLINE,
    stages=stages.LEVELISED,
    conventions=(
        *reporting.LEVELISED_CONVENTIONS,
        "A full year's output is the capacity times 8,760 hours times the capacity factor.",
    ),
    output_unit="MWh",
)
