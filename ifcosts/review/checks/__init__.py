"""The evaluator's checks: each rule of Annex B and of the call, and what a deviation is worth."""

from collections.abc import Iterator

from ifcosts.methods.annex_b import METHODS
from ifcosts.model.units import MONEY
from ifcosts.review.calculation import Calculation
from ifcosts.review.checks import (
    award,
    benefits,
    choice,
    claims,
    company_wacc,
    cost_of_debt,
    cost_of_equity,
    exclusions,
    growth,
    market_rates,
    plausibility,
    prices,
    production,
    proportions,
    reference_plant,
    sub_totals,
)
from ifcosts.review.checks.case import Case
from ifcosts.schema import Column, Exhibit, Finding

_TOPICS = (
    choice,
    production,
    prices,
    benefits,
    growth,
    market_rates,
    cost_of_equity,
    cost_of_debt,
    company_wacc,
    reference_plant,
    exclusions,
    plausibility,
    proportions,
    claims,
    sub_totals,
    award,
)


def review(calculation: Calculation) -> Iterator[Finding | Exhibit]:
    if calculation.method.name not in (method.name for method in METHODS):
        return
    case = Case(calculation)
    for topic in _TOPICS:
        yield from topic.check(case)
    if case.rules.defaults:
        yield _at_defaults(case)


def _at_defaults(case: Case) -> Exhibit:
    reset = case.values.with_overrides(case.resets)
    names = ("relevant_cost", "max_grant")
    labels = ", ".join(case.model[name].label for name in case.resets)
    return Exhibit(
        "at_defaults",
        "With all deviations set back to default",
        "Summary",
        f"Set back together: {labels}." if labels else "No input deviates from a default.",
        (Column("Case"), *(Column(case.model[name].label, MONEY) for name in names)),
        (
            ("As it stands", *(case.values[name] for name in names)),
            ("At defaults", *(reset[name] for name in names)),
            ("Worth of the deviations", *(case.values[name] - reset[name] for name in names)),
        ),
    )
