"""Inputs and results that break no rule, but that an evaluator would look at twice."""

from collections.abc import Iterator

from ifcosts.methods.annex_b.fields import costs, income, timing
from ifcosts.parameters.defaults import Limits
from ifcosts.review.checks.case import Case
from ifcosts.schema import Finding, Severity

# An innovative product may well cost ten times its reference, so a slip of 1,000 lands out here.
_SLIP_ABOVE, _SLIP_BELOW = 100, 1 / 50


def check(case: Case) -> Iterator[Finding]:
    if case.is_levelised:
        yield from _unit_slip(case)
        yield from _late_share(case)
        yield from _free_charging(case)
    if case.rules.defaults:
        yield from _lifetime(case, case.rules.defaults.limits)
        yield from _detailed_adjustment(case, case.rules.defaults.limits)


def _unit_slip(case: Case) -> Iterator[Finding]:
    cost, price = case.values["levelised_cost"], case.values["reference_price"]
    if cost <= 0 or price <= 0 or _SLIP_BELOW < cost / price < _SLIP_ABOVE:
        return
    times = f"{cost / price:,.0f} times" if cost > price else f"1/{price / cost:,.0f} of"
    message = (
        f"The levelised cost of {case.show('levelised_cost')} is {times} the reference price of "
        f"{price:,.6g}. Check the units of the price, the output and the costs: one may be out by "
        "a factor of 1,000."
    )
    entry = case.entry(income.PRODUCT_PRICE, income.SERVICE_INCOME, income.REFERENCE_PRICE)
    yield case.finding("unit-slip", Severity.WARNING, message, entry, income.REFERENCE_PRICE.source)


def _late_share(case: Case) -> Iterator[Finding]:
    name = "opex_share_after_10y"
    share = case.values[name]
    if 0 <= share <= 1 or _uses_detailed_adjustment(case):
        return
    if share < 0:
        code, effect = "late-opex-share-negative", "enlarges the gap that it is meant to reduce"
    else:
        code, effect = "late-opex-share-above-whole", "leaves no relevant cost"
    message = (
        f"The OPEX share after ten years is {share:.2%}, because benefits exceed costs, so the "
        f"adjustment {effect}. Check the benefits, or use the detailed OPEX adjustment."
    )
    benefits = (income.MARKET_SUPPORT, income.ALLOWANCES, income.OTHER_BENEFITS, income.PREMIUM)
    entries = (entry for field in benefits for entry in case.submission.lines(field))
    entry = next((each for each in entries if each.has_amount), None)
    impact = case.impact({name: 0}) if share < 0 else None
    yield case.finding(code, Severity.WARNING, message, entry, case.model[name].source, impact)


def _free_charging(case: Case) -> Iterator[Finding]:
    field, efficiency = costs.CHARGING, case.entry(costs.STORAGE_EFFICIENCY)
    if efficiency and not case.is_stated(field):
        message = (
            f"{efficiency.title} is given but no charging cost, so the electricity stored costs "
            f"nothing. Add a row “{field.label}”, with 0 if other costs include it."
        )
        yield case.finding("no-charging-cost", Severity.WARNING, message, efficiency, field.source)


def _lifetime(case: Case, limits: Limits) -> Iterator[Finding]:
    field, is_renewable = timing.LIFETIME, case.project.is_renewable
    lifetime = case.values[field.name]
    low, high = limits.renewable_lifetime if is_renewable else limits.other_lifetime
    # Options 2 and 3 look no further than the years that count.
    if low <= lifetime <= high or (not case.is_levelised and lifetime >= case.rules.counted_years):
        return
    nearest = min(max(lifetime, low), high)
    rows_run_out = "last_year_given" in case.model and case.values["last_year_given"] < nearest
    message = (
        f"The lifetime of {lifetime:g} years is outside the {low:g} to {high:g} that are usual"
        f"{' for renewables' * is_renewable}. Use the market's standard for such assets, or "
        "justify yours."
    )
    impact = None if rows_run_out else case.impact({field.name: nearest})
    entry = case.entry(field)
    yield case.finding("lifetime-unusual", Severity.WARNING, message, entry, field.source, impact)


def _uses_detailed_adjustment(case: Case) -> bool:
    return bool(case.number(costs.USE_DETAILED_ADJUSTMENT))


def _detailed_adjustment(case: Case, limits: Limits) -> Iterator[Finding]:
    switch = costs.USE_DETAILED_ADJUSTMENT
    if switch.name not in case.model:
        return
    default = case.values["relevant_cost_default_adjustment"]
    detailed = case.values["relevant_cost_detailed_adjustment"]
    if abs(detailed - default) <= limits.material_share * abs(default):
        return
    code, entry = "opex-adjustment-differs", case.entry(costs.CONVENTIONAL_OPEX)
    message = (
        f"The relevant cost is {case.amount(detailed)} with the detailed OPEX adjustment and "
        f"{case.amount(default)} with the default one. "
    )
    if _uses_detailed_adjustment(case):
        message += "The detailed one counts, so show that the conventional OPEX is reliable."
        yield case.deviation(code, message, entry, switch.source, {switch.name: 0})
    else:
        message += f"If the conventional OPEX is reliable, answer yes to “{switch.label}”."
        yield case.finding(
            code, Severity.WARNING, message, entry, switch.source, default - detailed
        )
