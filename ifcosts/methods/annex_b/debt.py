"""The cost of debt: as stated, or as a margin over the base rate."""

from collections.abc import Iterator

from ifcosts.methods.annex_b.equity import EquityDefaults
from ifcosts.methods.annex_b.fields import capital
from ifcosts.methods.annex_b.fields import reference_plant as plant
from ifcosts.methods.annex_b.market_rates import base_rate_field
from ifcosts.methods.project_model import ProjectModel
from ifcosts.methods.validation import missing
from ifcosts.model import Quantity
from ifcosts.model.units import RATE
from ifcosts.parameters.defaults import Limits, Span
from ifcosts.parameters.rule_sets import RuleSet
from ifcosts.schema import Field, Problem, Submission


def margin_range(project: EquityDefaults, limits: Limits) -> Span:
    storage = limits.storage_debt_margin
    return (storage, storage) if project.is_storage else limits.debt_margin


def default_margin(submission: Submission, rules: RuleSet) -> float | None:
    """Only storage has one. Other projects have a range."""
    if rules.defaults and EquityDefaults(submission, rules).is_storage:
        return rules.defaults.limits.storage_debt_margin
    return None


def debt_problems(submission: Submission, rules: RuleSet) -> Iterator[Problem]:
    if submission.gives(capital.COST_OF_DEBT):
        return
    if not _has_margin(submission, rules):
        yield missing(capital.COST_OF_DEBT, capital.WACC)
    elif not base_rate_field(submission):
        yield missing(capital.COST_OF_DEBT, capital.BASE_RATE, capital.WACC)


def reference_debt_problems(submission: Submission) -> Iterator[Problem]:
    if not (base_rate_field(submission) or submission.gives(plant.REFERENCE_COST_OF_DEBT)):
        yield missing(capital.BASE_RATE, plant.REFERENCE_COST_OF_DEBT)


def declare_cost_of_debt(m: ProjectModel) -> Quantity:
    cost, margin = capital.COST_OF_DEBT, capital.DEBT_MARGIN
    base_field = base_rate_field(m.submission)
    if base_field is None or not (m.gives(cost) or _has_margin(m.submission, m.rules)):
        return m.given(cost)
    base_rate = m.shared(base_field)
    if m.gives(cost):
        stated = m.given(cost)
        m.figure(margin.name, margin.label, RATE, value=stated - base_rate, source=margin.source)
        return stated
    spread = m.given(margin, default_margin(m.submission, m.rules), why="storage, Annex B 4.2.2.3")
    return _over_base(m, cost, base_rate, spread)


def declare_reference_cost_of_debt(m: ProjectModel) -> Quantity:
    cost, base_field = plant.REFERENCE_COST_OF_DEBT, base_rate_field(m.submission)
    base_rate = m.shared(base_field) if base_field else None
    if base_rate is None or m.gives(cost):
        return m.given(cost)
    usual = m.rules.reference_plant.debt_margin
    margin = m.given(plant.REFERENCE_DEBT_MARGIN, usual, why=cost.source)
    return _over_base(m, cost, base_rate, margin)


def _has_margin(submission: Submission, rules: RuleSet) -> bool:
    return submission.gives(capital.DEBT_MARGIN) or default_margin(submission, rules) is not None


def _over_base(m: ProjectModel, cost: Field, base_rate: Quantity, margin: Quantity) -> Quantity:
    return m.figure(
        cost.name, cost.label, RATE, value=base_rate + margin, source=cost.source, overridable=True
    )
