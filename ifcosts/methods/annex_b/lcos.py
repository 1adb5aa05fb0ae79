"""Option 1c: levelised cost of storage."""

from collections.abc import Iterator

from ifcosts.methods.annex_b import reporting, stages
from ifcosts.methods.annex_b.fields import costs, income, output
from ifcosts.methods.annex_b.financing import financing_questions
from ifcosts.methods.annex_b.forms import levelised_form
from ifcosts.methods.annex_b.levelised import declare_levelised
from ifcosts.methods.annex_b.problems import levelised_problems
from ifcosts.methods.annex_b.production import states_full_output
from ifcosts.methods.method import Method
from ifcosts.methods.project_model import ProjectModel
from ifcosts.methods.validation import require
from ifcosts.model import Expr, Quantity
from ifcosts.model.functions import add_up, ratio
from ifcosts.model.units import MONEY_A_YEAR, PRICE
from ifcosts.parameters.rule_sets import RuleSet
from ifcosts.schema import Problem, Section, Submission

_CYCLING = (output.ENERGY_CAPACITY, output.DISCHARGES, output.DEPTH_OF_DISCHARGE)


def _full_output(m: ProjectModel) -> Expr | None:
    if states_full_output(m) or not all(map(m.gives, _CYCLING)):
        return None
    capacity, discharges, depth = map(m.given, _CYCLING)
    return capacity * discharges * depth


def _reference_price(m: ProjectModel, full_output: Quantity) -> Quantity:
    if not m.gives(income.SERVICE_INCOME):
        return m.given(income.REFERENCE_STORAGE_PRICE)
    source = "Annex B 4.2.2.4, step 3"
    revenue = m.figure(
        "service_revenue",
        "Revenue of all services in a full year",
        MONEY_A_YEAR,
        source=source,
        value=add_up(m.lines(income.SERVICE_INCOME)),
    )
    return m.figure(
        "reference_price",
        "Reference price",
        PRICE,
        source=source,
        value=ratio(revenue, full_output),
        overridable=True,
    )


def _problems(submission: Submission, rules: RuleSet) -> Iterator[Problem]:
    if submission.gives(output.DISCHARGES):
        for field in _CYCLING:
            yield from require(submission, field, output.ANNUAL_DISCHARGE)
    else:
        yield from require(submission, output.ANNUAL_DISCHARGE, output.DISCHARGES)
    yield from require(submission, income.SERVICE_INCOME, income.REFERENCE_STORAGE_PRICE)
    charging = submission.entry(costs.CHARGING)
    if charging and charging.has_amount and charging.unit is PRICE:
        yield from require(submission, costs.STORAGE_EFFICIENCY, because="charging has a price")
    yield from levelised_problems(submission, rules)


LCOS = Method(
    name="lcos",
    title="Option 1c: levelised cost of storage",
    source=reporting.SOURCE,
    aliases=("Option 1c", "1c", "Electricity storage model", "Levelised cost of storage"),
    form=levelised_form(
        (output.STORAGE_POWER, output.ANNUAL_DISCHARGE, *_CYCLING),
        (income.REFERENCE_STORAGE_PRICE,),
        income.SERVICES,
        Section("Charging", (costs.CHARGING, costs.STORAGE_EFFICIENCY)),
    ),
    declare=lambda m: declare_levelised(m, _full_output, _reference_price),
    own_problems=_problems,
    questions=financing_questions,
    results=reporting.RESULTS,
    headline=reporting.HEADLINE,
    stages=stages.STORAGE,
    conventions=(
        *reporting.LEVELISED_CONVENTIONS,
        "Charging costs the energy discharged, over the storage efficiency, times the charging "
        "price, and is indexed. The services' O&M is fixed OPEX.",
        "A stated annual discharge wins over energy capacity times discharges times their depth.",
    ),
    output_unit="MWh",
)
