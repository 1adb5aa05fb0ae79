"""Option 2: the project's ten-year cost, less that of a conventional plant."""

from collections.abc import Iterator
from dataclasses import replace

from ifcosts.methods.annex_b import reporting, stages
from ifcosts.methods.annex_b.cash_flows import (
    check_lifecycle,
    closure_due,
    counted_closure,
    declare_capex,
    lifecycle_rows,
    line_rows,
    overhaul_flag,
)
from ifcosts.methods.annex_b.fields import reference_plant as plant
from ifcosts.methods.annex_b.financing import (
    declare_reference_wacc,
    discount_factor,
    questions_on_both_plants,
    reference_financing_problems,
)
from ifcosts.methods.annex_b.forms import ten_year_form
from ifcosts.methods.annex_b.plants import REFERENCE
from ifcosts.methods.annex_b.problems import ten_year_problems
from ifcosts.methods.annex_b.production import Production, declare_output, ramped
from ifcosts.methods.annex_b.ten_year import TenYearCost, declare_project_cost, declare_result
from ifcosts.methods.method import Method
from ifcosts.methods.project_model import ProjectModel
from ifcosts.model import Quantity, Step
from ifcosts.model.functions import add_up, sum_product
from ifcosts.model.units import FACTOR, MONEY, YEARS
from ifcosts.parameters.rule_sets import RuleSet
from ifcosts.schema import Candidate, Problem, Question, Section, Submission

_SOURCE = "Annex B 4.3.1"


def _declare(m: ProjectModel) -> None:
    project = declare_project_cost(m, _SOURCE)
    project_cost = m.figure("project_cost", "Net cost of the project", MONEY, value=project.cost)
    plant_cost = _plant_cost(m, project.production)
    steps = (
        *project.steps,
        Step("Project", project_cost, "total"),
        Step("Reference plant", plant_cost, "subtract"),
    )
    declare_result(m, TenYearCost(project.production, project_cost - plant_cost, steps), _SOURCE)


def _plant_cost(m: ProjectModel, project: Production) -> Quantity:
    timeline = project.timeline
    wacc = declare_reference_wacc(m)

    m.section("Reference plant: cash flows", source=_SOURCE)
    capex = declare_capex(m, REFERENCE)
    time = m.row(
        "reference_time",
        "Reference plant years since financial close",
        YEARS,
        value=m.given(plant.REFERENCE_CONSTRUCTION_YEARS) + timeline.year,
    )
    cost_index = m.row(
        "reference_price_index",
        "Reference plant cost index",
        FACTOR,
        value=(1 + timeline.indexation) ** time,
    )
    revenue_index = m.row(
        "reference_revenue_index",
        "Reference plant revenue index",
        FACTOR,
        value=(1 + m["revenue_indexation"]) ** time,
    )
    production = replace(project, timeline=replace(timeline, time=time, price_index=cost_index))
    if m.gives(REFERENCE.ramp_up):
        profile = ramped(m, REFERENCE, timeline)
        production = declare_output(m, REFERENCE, production.timeline, profile, project.full_output)
    opex = _opex_rows(m, production)
    amount = production.following_output
    revenues = line_rows(m, plant.REFERENCE_INCOME, lambda line: amount(line, revenue_index))
    net = m.row(
        "reference_net_opex",
        "Reference plant costs less revenues",
        MONEY,
        value=add_up(opex) - add_up(revenues),
    )
    check_lifecycle(m, REFERENCE)
    discount = discount_factor(
        m, "reference_discount_factor", "Reference plant discount factor", wacc, time
    )
    discounted = m.figure(
        "discounted_reference_net_opex",
        "Discounted reference plant costs less revenues",
        MONEY,
        value=sum_product(net, timeline.counted, discount),
    )
    return m.figure(
        "reference_cost", "Net cost of the reference plant", MONEY, value=capex + discounted
    )


def _opex_rows(m: ProjectModel, production: Production) -> list[Quantity]:
    """Few reference plants have periodic costs, so only those that are given get rows."""
    has_lifecycle = m.gives(REFERENCE.lifecycle)
    overhaul = overhaul_flag(m, REFERENCE, production) if has_lifecycle else None
    closure = closure_due(m, REFERENCE, production) if m.gives(REFERENCE.decommissioning) else None
    index = production.timeline.price_index
    rows = line_rows(m, plant.REFERENCE_OPEX, lambda line: production.following_output(line, index))
    if has_lifecycle:
        rows += lifecycle_rows(m, REFERENCE, production, overhaul)
    if closure is not None:
        rows.append(counted_closure(m, REFERENCE, production, closure))
    return rows


def _problems(submission: Submission, rules: RuleSet) -> Iterator[Problem]:
    yield from ten_year_problems(submission, rules)
    yield from reference_financing_problems(submission, rules)


def _questions(submission: Submission, rules: RuleSet) -> Iterator[Question]:
    yield from questions_on_both_plants(submission, rules)
    # Beside the project's ramp-up, noughts more often mean "none" than "no output".
    ramp_up = submission.entry(REFERENCE.ramp_up)
    if ramp_up and not ramp_up.by_user and set(ramp_up.numbers) - {1} == {0}:
        message = (
            "The reference plant's ramp-up is 0%, which is taken to mean that it makes nothing "
            "in those years. Is that right, or does it start at full output?"
        )
        name = ramp_up.field.name
        as_given = "; ".join(
            f"{ramp_up.by_year.get(year, 1):.0%}" for year in range(1, max(ramp_up.by_year) + 1)
        )
        candidates = (
            Candidate("It makes nothing", (f"{name}={as_given}",)),
            Candidate("It starts at full output", (f"{name}=100%",)),
        )
        yield Question(
            "doubtful-input", ramp_up.field.label, message, ramp_up.cell, candidates, name
        )


REFERENCE_PLANT = Method(
    name="reference-plant",
    title="Option 2: reference plant",
    source=reporting.SOURCE,
    aliases=("Option 2", "2", "Reference plant", "Reference plant model"),
    form=ten_year_form(Section("Reference plant", plant.FIELDS)),
    declare=_declare,
    own_problems=_problems,
    questions=_questions,
    results=reporting.RESULTS,
    headline=reporting.HEADLINE,
    stages=stages.REFERENCE_PLANT,
    sides=(("Project", "project_cost"), ("Reference plant", "reference_cost")),
    conventions=(
        *reporting.TEN_YEAR_CONVENTIONS,
        "The reference plant runs as long as the project and has the same effective production, "
        "so its revenues and costs follow the project's output share. It is indexed and "
        "discounted from its own construction duration.",
    ),
    conventions_of_inputs=(
        (
            (REFERENCE.ramp_up,),
            "Where the reference plant has a ramp-up of its own, that takes the place of the "
            "project's, or of its output by year. It scales all the plant's revenues and annual "
            "costs, the fixed ones too. A degradation rate in use applies to both plants.",
        ),
        (
            (REFERENCE.contingencies, REFERENCE.lifecycle, REFERENCE.decommissioning),
            "The reference plant's contingencies, lifecycle costs and decommissioning count by "
            "the same rules as the project's, in its own operating years. It has none unless they "
            "are given, and never takes the project's frequency or year.",
        ),
    ),
)
