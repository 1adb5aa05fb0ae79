"""The WACC of the project and of the reference plant, and discounting with it."""

from collections.abc import Iterator
from typing import TypeVar

from ifcosts.methods.annex_b import debt, equity
from ifcosts.methods.annex_b.fields import capital
from ifcosts.methods.annex_b.fields import reference_plant as plant
from ifcosts.methods.project_model import ProjectModel
from ifcosts.methods.validation import missing, require
from ifcosts.model import Expr, Quantity
from ifcosts.model.functions import absolute, flag, overridden, when
from ifcosts.model.units import FACTOR, RATE
from ifcosts.parameters.rule_sets import RuleSet
from ifcosts.schema import Field, Problem, Question, Submission

# Lets 33.33% and 66.66% pass for the whole.
SHARE_TOLERANCE = 0.00015
_Rate = TypeVar("_Rate", float, Expr)


def weighted_cost(
    equity_share: _Rate, cost_of_equity: _Rate, debt_share: _Rate, cost_of_debt: _Rate, tax: _Rate
) -> _Rate:
    return equity_share * cost_of_equity + debt_share * cost_of_debt * (1 - tax)


def discount_factor(m: ProjectModel, name: str, label: str, wacc: Expr, time: Expr) -> Quantity:
    return m.row(name, label, FACTOR, source="Annex B 4.1.1", value=1 / (1 + wacc) ** time)


def declare_wacc(m: ProjectModel) -> Quantity:
    m.section("Cost of capital", source="Annex B 4.1.1")
    if any(_missing_components(m.submission, m.rules)):
        return m.given(capital.WACC)
    cost_of_equity, cost_of_debt = equity.declare_cost_of_equity(m), debt.declare_cost_of_debt(m)
    owned, borrowed = _weights(m)
    tax = m.shared(capital.TAX_RATE)
    return m.figure(
        "wacc",
        "WACC",
        RATE,
        value=weighted_cost(owned, cost_of_equity, borrowed, cost_of_debt, tax),
        overridable=True,
    )


def declare_reference_wacc(m: ProjectModel) -> Quantity:
    m.section("Reference plant: cost of capital", source="Annex B 4.3.2.1")
    if any(_missing_reference_components(m.submission, m.rules)):
        return m.given(plant.REFERENCE_WACC)
    cost_of_equity = equity.declare_reference_cost_of_equity(m)
    field = plant.REFERENCE_DEBT_SHARE
    if (owned := m.submission.number(plant.REFERENCE_EQUITY_SHARE)) is None:
        borrowed = m.given(field, m.rules.reference_plant.debt_share, why=field.source)
    else:
        borrowed = m.given(field, 1 - owned, why="the rest of the financing")
    cost_of_debt = debt.declare_reference_cost_of_debt(m)
    tax = m.shared(capital.TAX_RATE)
    return m.figure(
        "reference_wacc",
        "Reference plant WACC",
        RATE,
        value=weighted_cost(1 - borrowed, cost_of_equity, borrowed, cost_of_debt, tax),
        overridable=True,
    )


def financing_problems(submission: Submission, rules: RuleSet) -> Iterator[Problem]:
    if not submission.gives(capital.WACC):
        yield from _missing_components(submission, rules)
    yield from _share_problems(submission, capital.EQUITY_SHARE, capital.DEBT_SHARE)


def financing_questions(submission: Submission, rules: RuleSet) -> Iterator[Question]:
    if not any(_missing_components(submission, rules)):
        yield from equity.equity_questions(submission, rules)


def questions_on_both_plants(submission: Submission, rules: RuleSet) -> Iterator[Question]:
    yield from financing_questions(submission, rules)
    if not any(_missing_reference_components(submission, rules)):
        yield from equity.reference_equity_questions(submission, rules)


def _share_problems(submission: Submission, *shares: Field) -> Iterator[Problem]:
    owned, borrowed = map(submission.entry, shares)
    if owned and borrowed and abs(owned.number + borrowed.number - 1) > SHARE_TOLERANCE:
        yield Problem(
            f"Equity ({owned.number:.2%}) and debt ({borrowed.number:.2%}) add up to "
            f"{owned.number + borrowed.number:.2%}.",
            "Correct one of them so that they make 100%.",
            borrowed.cell,
        )


def reference_financing_problems(submission: Submission, rules: RuleSet) -> Iterator[Problem]:
    if not submission.gives(plant.REFERENCE_WACC):
        yield from _missing_reference_components(submission, rules)
    yield from _share_problems(submission, plant.REFERENCE_EQUITY_SHARE, plant.REFERENCE_DEBT_SHARE)


def _missing_components(submission: Submission, rules: RuleSet) -> Iterator[Problem]:
    def absent(*any_of: Field) -> Iterator[Problem]:
        if not any(map(submission.gives, any_of)):
            yield missing(*any_of, capital.WACC)

    yield from equity.equity_problems(submission, rules)
    yield from absent(capital.EQUITY_SHARE, capital.DEBT_SHARE)
    if submission.number(capital.EQUITY_SHARE) != 1 and submission.number(capital.DEBT_SHARE) != 0:
        yield from debt.debt_problems(submission, rules)
        yield from absent(capital.TAX_RATE)


def _missing_reference_components(submission: Submission, rules: RuleSet) -> Iterator[Problem]:
    yield from equity.reference_equity_problems(submission, rules)
    yield from debt.reference_debt_problems(submission)
    yield from require(submission, capital.TAX_RATE, because="the reference plant has debt")


def _weights(m: ProjectModel) -> tuple[Quantity, Quantity]:
    """Equity and debt. Where only one is given or overridden, the other makes up the whole."""
    rest = "the rest of the financing"
    stated = m.submission.number
    owned = m.given(capital.EQUITY_SHARE, 1 - (stated(capital.DEBT_SHARE) or 0), why=rest)
    borrowed = m.given(capital.DEBT_SHARE, 1 - (stated(capital.EQUITY_SHARE) or 0), why=rest)

    def weight(name: str, label: str, own: Quantity, other: Quantity) -> Quantity:
        follows = overridden(other) > overridden(own)
        return m.figure(name, label, RATE, value=when(follows, 1 - other, own))

    equity_weight = weight("equity_weight", "Weight of equity", owned, borrowed)
    debt_weight = weight("debt_weight", "Weight of debt", borrowed, owned)
    tolerance = m.constant(
        "share_tolerance",
        "Rounding allowed in equity plus debt",
        RATE,
        SHARE_TOLERANCE,
        source="Our reading",
    )
    m.check(
        "financing_is_whole",
        "Equity and debt make 100%",
        holds=flag(absolute(equity_weight + debt_weight - 1) <= tolerance),
    )
    return equity_weight, debt_weight
