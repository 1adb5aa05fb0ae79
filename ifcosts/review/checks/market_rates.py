"""The risk-free rate and the base rate. The applicant states them, and ceilings rest on them."""

from collections.abc import Iterator

from ifcosts.methods.annex_b.debt import margin_range
from ifcosts.methods.annex_b.fields import benchmarks, capital
from ifcosts.methods.annex_b.fields import reference_plant as plant
from ifcosts.model import Input
from ifcosts.parameters.defaults import Limits
from ifcosts.review.checks.case import Case, exceeds
from ifcosts.review.checks.cost_of_equity import innovation_premium
from ifcosts.schema import Field, Finding, Severity

_FIELDS = (benchmarks.RISK_FREE_RATE, capital.BASE_RATE)
_SOURCE = "Annex B 4.3.2.1, footnote 26"


def check(case: Case) -> Iterator[Finding]:
    rates = {field: rate for field in _FIELDS if (rate := case.number(field)) is not None}
    if not (case.rules.defaults and rates):
        return
    limits = case.rules.defaults.limits
    # For storage the base rate is the swap rate, which need not be the government's.
    is_one_rate = not case.project.is_storage or case.project.sector
    if is_one_rate and exceeds(max(rates.values()), min(rates.values())):
        yield _differing(case, rates, limits)
        return
    low, high = limits.base_rate
    unusual = (field for field, rate in rates.items() if exceeds(rate, high) or exceeds(low, rate))
    if field := next(unusual, None):
        yield _unusual(case, field, rates[field], limits)


def _differing(case: Case, rates: dict[Field, float], limits: Limits) -> Finding:
    resets = {field: _allowed_at(case, rate, limits) for field, rate in rates.items()}
    prudent = max(sorted(rates, key=rates.__getitem__), key=lambda f: case.impact(resets[f]) or 0)
    risk_free, base = rates.values()
    message = (
        f"The risk-free rate of {risk_free:.2%} differs from the base rate of {base:.2%}, though "
        "Annex B makes both the country's ten-year government bond yield. Give one rate. The "
        f"impact is against what {rates[prudent]:.2%} allows."
    )
    entry = case.entry(*(field for field in rates if field is not prudent))
    return case.deviation("risk-free-rate-differs", message, entry, _SOURCE, resets[prudent])


def _unusual(case: Case, field: Field, rate: float, limits: Limits) -> Finding:
    message = (
        f"The {field.label.lower()} of {rate:.2%} is unusual, and Annex B's rates for equity and "
        "debt rest on it. Show that it is the country's ten-year government bond yield. The "
        f"impact is against what the {limits.risk_free_rate:.2%} of Annex B's example allows."
    )
    impact = case.impact(_allowed_at(case, limits.risk_free_rate, limits))
    entry = case.entry(field)
    return case.finding("base-rate-unusual", Severity.WARNING, message, entry, _SOURCE, impact)


def _allowed_at(case: Case, rate: float, limits: Limits) -> dict[str, float]:
    """What is built on the two rates is built on this one, and what is stated is held to it."""
    model, project = case.model, case.project
    ceilings = {capital.COST_OF_DEBT.name: rate + margin_range(project, limits)[1]}
    if not project.of_technology() and (sector := project.of_sector(rate)):
        ceilings[capital.COST_OF_EQUITY.name] = sector.value + innovation_premium(case)
        ceilings[plant.REFERENCE_COST_OF_EQUITY.name] = sector.value
    stated = (name for name in ceilings if name in model and isinstance(model[name], Input))
    held = {name: ceilings[name] for name in stated if case.values[name] > ceilings[name]}
    return {field.name: rate for field in _FIELDS if field.name in model} | held
