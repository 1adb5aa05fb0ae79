"""The applicant who wants the largest grant: no input may raise it unseen."""

from contextlib import suppress

import pytest

from ifcosts.methods import method_named
from ifcosts.model.units import FLAG
from ifcosts.review.clauses import Outcome
from ifcosts.schema import Refusal, Role, Yearly
from tests.checks.projects import assess, relevant_cost

PLACE = {"country": "Germany", "indexation": 0.009, "base_rate": 0.0065, "ramp_up": [0.8]}
OVERHAULS = {"lifecycle_cost": {"value": 1e6, "unit": "EUR"}, "lifecycle_frequency": 5}
CLOSURE = {"decommissioning_cost": 1e6, "decommissioning_year": 20}
STEEL = {"sector": "Steel", "cost_of_equity": 0.078}
BUILT = {"cost_of_equity": None, "cost_of_debt": None, "debt_margin": 0.03, "equity_share": None}
ALONE = dict.fromkeys(("cost_of_equity", "cost_of_debt", "equity_share", "debt_share"))
TEN_YEARS = STEEL | {"revenue_indexation": 0.009, "associated_om": 2e5}
PROJECTS = {
    "1a": ("lcoe", {"technology": "Tidal", "cost_of_equity": 0.12, "average_price": 50}),
    "1a, built rates": ("lcoe", BUILT | {"technology": "Geothermal", "conventional_opex": 90}),
    "1b": ("lcop", STEEL | {"average_price": 100, "market_support": 3, "other_benefits": 1e5}),
    "1b, built rates": ("lcop", STEEL | BUILT | {"premium": 2}),
    "1b, products": (
        "lcop",
        STEEL
        | {"reference_price": None, "average_price": 100}
        | {"product_volume": {"A": 6e4, "B": 4e4}, "product_price": {"A": 80, "B": 130}},
    ),
    "1b, company's WACC": ("lcop", STEEL | ALONE | {"wacc": 0.06}),
    "1c": ("lcos", {"cost_of_debt": 0.0515, "charging_price": 30, "storage_efficiency": 0.85}),
    "1c, cycles": (
        "lcos",
        {"annual_output": None, "energy_capacity": 60, "discharges_a_year": 400}
        | {"depth_of_discharge": 0.9, "cost_of_debt": None},
    ),
    "2": ("reference-plant", TEN_YEARS),
    "2, a rich plant": ("reference-plant", TEN_YEARS | BUILT | {"reference_income": 9e6}),
    "2, the plant's WACC": (
        "reference-plant",
        TEN_YEARS | {"base_rate": None, "reference_wacc": 0.037},
    ),
    "3": ("no-reference", TEN_YEARS | {"market_support": 3e5}),
    "3, in profit": ("no-reference", TEN_YEARS | BUILT | {"income": 9e6}),
}
# Annex B gives these a figure or a range, so to leave them to judgement is not enough.
RULED = {
    *("indexation", "revenue_indexation", "carbon_price", "premium", "ramp_up", "degradation"),
    *("cost_of_equity", "innovation_premium", "beta", "equity_risk_premium", "wacc"),
    *("cost_of_debt", "debt_margin", "risk_free_rate"),
    *("reference_cost_of_equity", "reference_cost_of_debt", "reference_debt_margin"),
    *("reference_debt_share", "reference_equity_share", "reference_wacc"),
}


def moves(field, given):
    """Values far from the given one, on both sides, as far as they are possible at all."""
    if field.choices:
        return field.choices if field.name in ("country", "sector", "technology") else ()
    if not field.is_number:
        return ()
    if field.unit is FLAG:
        return (0, 1)
    if isinstance(given, dict):
        first = "value" if "value" in given else next(iter(given))
        return [given | {first: given[first] * factor} for factor in (0.2, 5)]
    if field.yearly is Yearly.ONLY:
        return [[0.3] * 20]
    usual = (field.usual.low, field.usual.high) if field.usual else (5, 5e6)
    values = (given / 5, given * 5) if given else usual
    return [value for value in (*values, -values[-1] / 5) if value in field.limits]


def best_move(method, inputs, field, given):
    costs = []
    for value in moves(field, given):
        with suppress(Refusal):
            costs.append((relevant_cost(method, **inputs | {field.name: value}), value))
    return max(costs, key=lambda each: each[0], default=(0, None))


@pytest.mark.parametrize("project", PROJECTS)
def test_each_input_that_raises_the_relevant_cost_is_priced_or_left_to_judgement(project):
    method, inputs = PROJECTS[project]
    inputs = PLACE | OVERHAULS | CLOSURE | inputs
    honest = assess(method, **inputs)
    stated = {entry.field.name: entry.value for entry in honest.submission.entries} | inputs
    priced_before = sum(max(finding.impact or 0, 0) for finding in honest.findings)
    moved, unseen = 0, []
    for field in method_named(method).form.fields.values():
        cost, value = best_move(method, inputs, field, stated.get(field.name))
        gain = cost - honest.results["relevant_cost"]
        if value is None or gain < 1:
            continue
        assert field.role in (Role.INPUT, Role.FACT), f"{field.name} must never count"
        moved += 1
        audit = assess(method, **inputs | {field.name: value})
        priced = sum(max(finding.impact or 0, 0) for finding in audit.findings) - priced_before
        is_judged = any(
            field.name == entry.field.name
            for verdict in audit.clauses
            if verdict.outcome is not Outcome.PASSED
            for entry in verdict.entries
        )
        if priced < gain / 4 and (field.name in RULED or not is_judged):
            unseen.append(f"{field.name} at {value} adds {gain:,.0f}; {priced:,.0f} is priced")
    assert moved >= 15
    assert unseen == []
