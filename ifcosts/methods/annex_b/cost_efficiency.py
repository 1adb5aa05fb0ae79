"""Euros of support for each tonne avoided, and the points that they score."""

import re

from ifcosts.methods.annex_b.fields import award, excluded, timing
from ifcosts.methods.annex_b.timeline import as_decimal_year
from ifcosts.methods.project_model import FIRST_CALENDAR_YEAR, ProjectModel
from ifcosts.model import Expr, Quantity, Unit
from ifcosts.model.functions import add_up, flag, maximum, minimum, ratio, rounded
from ifcosts.model.units import CO2_PRICE, MONEY, MONEY_A_YEAR, NUMBER
from ifcosts.parameters.rule_sets import RuleSet, Scoring
from ifcosts.schema import Entry, Submission


def declare_cost_efficiency(m: ProjectModel, requested: Quantity) -> None:
    if not m.gives(award.GHG_AVOIDANCE):
        return
    m.section("Cost efficiency", source=m.rules.clauses.cost_efficiency)
    avoided = m.given(award.GHG_AVOIDANCE)
    m.check(
        "avoids_emissions", "There are tonnes to spread the grant over", holds=flag(avoided > 0)
    )
    other_support = _other_support(m)
    support = requested if other_support is None else requested + other_support
    efficiency = m.figure(
        "cost_efficiency", "Cost efficiency", CO2_PRICE, value=ratio(support, avoided)
    )
    if scoring := m.rules.scoring(m.submission.text(award.TOPIC)):
        _declare_points(m, scoring, efficiency, avoided, other_support)


def is_grant(support: Entry, rules: RuleSet) -> bool:
    """Whether a line of project-specific support is neither a tax measure, a tariff nor a CfD."""

    def spaced(text: str) -> str:
        return " ".join(re.findall(r"\w+", text.casefold()))

    label, marks = spaced(support.label), rules.cost_efficiency.not_grants
    return "grant" in label or not any(re.search(rf"\b{spaced(m)}(e?s)?\b", label) for m in marks)


def support_in_time(support: Entry, submission: Submission, years: int) -> float | None:
    """What a row pays up to the end of that operating year; None if its years cannot be placed."""
    if support.start < FIRST_CALENDAR_YEAR:
        return sum(amount for year, amount in support.by_year.items() if year <= years)
    close = submission.day(timing.FINANCIAL_CLOSE)
    if close is None:
        return None
    end = as_decimal_year(close) + (submission.number(timing.CONSTRUCTION_YEARS) or 0) + years
    return sum(amount * min(max(end - year, 0), 1) for year, amount in support.by_year.items())


def _other_support(m: ProjectModel) -> Quantity | None:
    grants = [e for e in m.submission.lines(excluded.PROJECT_SUPPORT) if is_grant(e, m.rules)]
    if not (grants and m.rules.cost_efficiency.counts_project_support):
        return None
    amounts = [_counted_support(m, entry) for entry in grants]
    return m.figure(
        "other_public_support",
        "Project-specific support in ten years",
        MONEY,
        value=add_up(amounts),
    )


def _counted_support(m: ProjectModel, entry: Entry) -> Expr:
    if not entry.is_row:
        line = m.entered(entry)
        return (
            line * minimum(m["lifetime"], m["counted_years"]) if line.unit is MONEY_A_YEAR else line
        )
    years = m.rules.counted_years
    counted = support_in_time(entry, m.submission, years)
    return m.input(
        f"counted_{entry.name}",
        f"{entry.title}, up to operating year {years}",
        MONEY,
        sum(entry.numbers) if counted is None else counted,
        origin=entry.origin,
        source=m.rules.clauses.cost_efficiency,
        section=m.form.section_of[entry.field.name],
    )


def _declare_points(
    m: ProjectModel,
    scoring: Scoring,
    efficiency: Quantity,
    avoided: Quantity,
    other_support: Quantity | None,
) -> None:
    def constant(name: str, label: str, unit: Unit, value: float) -> Quantity:
        return m.constant(name, label, unit, value, source=m.rules.clauses.cost_efficiency)

    most = constant("max_points", "Most points for cost efficiency", NUMBER, scoring.max_points)
    step = constant("points_step", "Step in which points are given", NUMBER, scoring.step)
    slack = constant("points_rounding", "Shortfall that rounds up", NUMBER, scoring.step / 2)
    limit = constant("efficiency_limit", "Cost efficiency that scores 0", CO2_PRICE, scoring.limit)
    exact = m.figure(
        "unrounded_points", "Points before rounding", NUMBER, value=most - most * efficiency / limit
    )
    points = m.figure(
        "cost_efficiency_points",
        "Cost efficiency points",
        NUMBER,
        value=rounded(maximum(exact, 0) / step) * step,
    )
    target = m.figure(
        "target_points",
        "Points to aim for",
        NUMBER,
        value=minimum(points + step, most),
        overridable=True,
    )
    highest = m.figure(
        "target_efficiency",
        "Highest cost efficiency ratio that reaches them",
        CO2_PRICE,
        value=limit * minimum(1 - (target - slack) / most, 1),
    )
    room: Expr = highest * avoided
    if other_support is not None:
        room -= other_support
    m.figure(
        "target_grant",
        "Largest grant that reaches them (negative: none does)",
        MONEY,
        value=minimum(room, m["max_grant"]),
    )
