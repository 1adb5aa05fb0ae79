"""Whether the project and its request fit the call: size, grant and cost efficiency."""

import math
from collections.abc import Iterator

import numpy as np

from ifcosts.methods.annex_b.cash_flows import total_capex
from ifcosts.methods.annex_b.fields import award, capital, costs
from ifcosts.methods.annex_b.topic import ineligible_capex
from ifcosts.model.units import CO2_PRICE, MONEY, NUMBER
from ifcosts.parameters.rule_sets import Scoring, Topic
from ifcosts.review.checks.case import CENT, Case
from ifcosts.schema import Column, Entry, Exhibit, Finding, Severity

ROUNDING = 0.001  # the share of the grant by which a rounded sum may miss its mark


def check(case: Case) -> Iterator[Finding | Exhibit]:
    yield from _size(case)
    yield from _relevant_cost(case)
    yield from _grant(case)
    if scoring := case.rules.scoring(case.submission.text(award.TOPIC)):
        yield from _score(case, scoring)


def _size(case: Case) -> Iterator[Finding]:
    rules, name = case.rules, total_capex(case.model).name
    ineligible = ineligible_capex(case.submission, rules)
    capex, stated = case.values[name] + ineligible, case.entry(award.TOPIC)
    named = rules.topic(case.submission.text(award.TOPIC))
    topics = (named,) if named else rules.topics
    fitting = next((topic for topic in topics if topic.fits(capex)), None)
    opening, entry = f"The CAPEX of {case.amount(capex)}", case.entry(costs.CAPEX)
    if ineligible:
        opening += f", with {case.amount(ineligible)} of costs that are not eligible,"
    if stated and (unknown := _other_calls_code(stated, named) if named else stated.value):
        message = f"The {rules.name} rules have no topic “{unknown}”. Check the rule set."
        yield case.finding("topic-unknown", Severity.WARNING, message, stated, rules.clauses.capex)
    if fitting is None:
        nearest = min(topics, key=lambda topic: topic.capex_above)
        is_small = round(capex, 2) <= nearest.capex_above
        code = "capex-below-threshold" if is_small else "capex-above-band"
        message = (
            f"{opening} is outside {_band(case, nearest)}. Apply to a call or topic that fits."
        )
        yield case.finding(code, Severity.ERROR, message, entry, rules.clauses.capex)
    elif len(topics) > 1:
        message = (
            f"{opening} falls in {_band(case, fitting)}. To apply under another, add a row "
            f"“{award.TOPIC.label}”."
        )
        yield case.finding("capex-band", Severity.NOTE, message, entry, rules.clauses.capex)


def _other_calls_code(stated: Entry, topic: Topic) -> str:
    """Two calls may have a topic of one name, but its code says which call is meant."""
    typed = (code for code, _ in stated.field.codes if code in stated.as_typed.upper())
    return next((code for code in typed if code not in topic.codes), "")


def _band(case: Case, topic: Topic) -> str:
    top = f", up to {case.amount(topic.capex_up_to)}" if math.isfinite(topic.capex_up_to) else ""
    return f"the topic “{topic.name}” (above {case.amount(topic.capex_above)}{top})"


def _relevant_cost(case: Case) -> Iterator[Finding]:
    if case.values["relevant_cost"] >= CENT:
        return
    severity = Severity.ERROR if case.rules.needs_positive_relevant_cost else Severity.WARNING
    message = (
        f"The relevant cost is {case.show('relevant_cost')}: on these figures the project has no "
        "extra cost, and no grant is possible. Check the prices, revenues and benefits."
    )
    yield case.finding("no-relevant-cost", severity, message, None, case.rules.clauses.grant)


def _grant(case: Case) -> Iterator[Finding]:
    field, most = capital.REQUESTED_GRANT, case.values["max_grant"]
    excess = case.values[field.name] - most
    if excess < CENT:
        return
    entry = case.entry(field, capital.GRANT_SHARE)
    limit = f"{case.rules.max_grant_rate:.0%} of the relevant cost"
    if "topic_max_grant" in case.model and most >= case.values["topic_max_grant"]:
        limit = f"the cap of the topic “{case.submission.text(award.TOPIC)}”"
    message = (
        f"The requested grant of {case.show(field.name)} is {case.amount(excess)} above the "
        f"maximum of {case.show('max_grant')}, which is {limit}. "
    )
    is_sum = entry and entry.unit is MONEY and field.name not in case.submission.overrides
    if entry and is_sum and excess <= min(entry.precision / 2, ROUNDING * most):
        code, severity, cure = "grant-rounded-up", Severity.NOTE, "Round it down."
    else:
        code, severity, cure = "grant-above-cap", Severity.ERROR, "Ask for no more than that."
    yield case.finding(code, severity, message + cure, entry, case.rules.clauses.grant)


def _score(case: Case, scoring: Scoring) -> Iterator[Finding | Exhibit]:
    field, source = award.GHG_AVOIDANCE, case.rules.clauses.cost_efficiency
    entry = case.entry(field)
    if entry is None:
        message = f"Cost efficiency could not be scored. Add a row “{field.label}”."
        yield case.finding("cost-efficiency-unknown", Severity.NOTE, message, None, source)
        return
    steps = round(scoring.max_points / scoring.step)
    targets = np.arange(steps, -1, -1) * scoring.step
    reached = case.values.with_overrides({"target_points": targets})
    # Rounded down, so that asking for the sum shown does reach the points.
    ratios, grants = (
        reached.array("target_efficiency"),
        np.floor(reached.array("target_grant") + 1e-6),
    )
    yield _points_table(case, targets.tolist(), ratios.tolist(), grants.tolist())

    if round(case.values["cost_efficiency"], 9) > scoring.limit:
        rejects = scoring.rejects_above_limit
        cure = (
            f"Ask for at most {case.amount(grants[-1])}."
            if grants[-1] > 0
            else "No grant meets it."
        )
        message = (
            f"Cost efficiency is {case.show('cost_efficiency')}, above the limit of "
            f"{case.amount(scoring.limit, CO2_PRICE)}: it scores no points"
            f"{', and the proposal is rejected' * rejects}. {cure}"
        )
        severity = Severity.ERROR if rejects else Severity.WARNING
        yield case.finding("cost-efficiency-above-limit", severity, message, entry, source)
        return
    points = case.values["cost_efficiency_points"]
    if better := [(t, g) for t, g in zip(targets, grants, strict=True) if t > points and g > 0]:
        target, grant = better[-1]
        message = (
            f"Cost efficiency of {case.show('cost_efficiency')} scores {points:g} of "
            f"{scoring.max_points:g} points. A grant of at most {case.amount(grant)} would score "
            f"{target:g}."
        )
        yield case.finding("cost-efficiency-points", Severity.NOTE, message, entry, source)


def _points_table(
    case: Case, targets: list[float], ratios: list[float], grants: list[float]
) -> Exhibit:
    rows: list[tuple[float, float, float | None]] = []
    for target, ratio, grant in zip(targets, ratios, grants, strict=True):
        rows.append((target, ratio, grant if grant >= 0 else None))
        if grant > case.values["max_grant"] - 1:
            break
    return Exhibit(
        "grant_for_points",
        "The largest grant that reaches each score",
        "Points",
        "It ends at the maximum grant. Where it is empty, other support rules that score out.",
        (
            Column("Points", NUMBER),
            Column("Ratio", CO2_PRICE),
            Column("Largest grant", MONEY),
        ),
        tuple(rows),
    )
