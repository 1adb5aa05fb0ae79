"""The uniform financing that Annex B lays down for the reference plant."""

from collections.abc import Iterator

from ifcosts.methods.annex_b.equity import Default
from ifcosts.methods.annex_b.fields import capital
from ifcosts.methods.annex_b.fields import reference_plant as plant
from ifcosts.methods.annex_b.financing import weighted_cost
from ifcosts.methods.annex_b.market_rates import base_rate_field
from ifcosts.parameters.defaults import Limits
from ifcosts.review.checks.case import Case, exceeds
from ifcosts.review.checks.cost_of_equity import innovation_premium
from ifcosts.schema import Field, Finding, Severity

_CODE = "reference-plant-financing"
_STAND_INS = {
    plant.REFERENCE_DEBT_SHARE.name: (plant.REFERENCE_EQUITY_SHARE,),
    plant.REFERENCE_COST_OF_DEBT.name: (plant.REFERENCE_DEBT_MARGIN,),
}


def check(case: Case) -> Iterator[Finding]:
    if not (case.rules.defaults and plant.REFERENCE_WACC.name in case.model):
        return
    limits = case.rules.defaults.limits
    if plant.REFERENCE_DEBT_SHARE.name not in case.model:
        yield _without_parts(case, limits)
        return
    leverage = Default(case.rules.reference_plant.debt_share, "the same for every applicant")
    yield from _must_equal(case, plant.REFERENCE_DEBT_SHARE, leverage, Severity.ERROR)
    yield from _cost_of_debt(case, limits)
    yield from _cost_of_equity(case, limits)


def _without_parts(case: Case, limits: Limits) -> Finding:
    field, rule = plant.REFERENCE_WACC, case.rules.reference_plant
    message = (
        f"The reference plant's WACC of {case.show(field.name)} cannot be checked: it must "
        f"come from {rule.debt_share:.0%} debt at the base rate plus {rule.debt_margin:.0%}. "
        "Give the plant's cost of equity, the base rate and the tax rate."
    )
    impact = None
    if equity := _mature_equity(case, limits) or _highest_equity(case):
        base = case.number(base_rate_field(case.submission) or capital.BASE_RATE)
        debt = (limits.risk_free_rate if base is None else base) + rule.debt_margin
        tax = case.number(capital.TAX_RATE) or 0
        wacc = weighted_cost(1 - rule.debt_share, equity.value, rule.debt_share, debt, tax)
        message += (
            f" The impact is against {wacc:.2%}, from equity at {equity.value:.2%} "
            f"({equity.basis}), debt at {debt:.2%} and tax of {tax:.0%}."
        )
        impact = case.impact({field.name: wacc})
    return case.finding(_CODE, Severity.WARNING, message, case.entry(field), field.source, impact)


def _cost_of_debt(case: Case, limits: Limits) -> Iterator[Finding]:
    field, margin = plant.REFERENCE_COST_OF_DEBT, case.rules.reference_plant.debt_margin
    basis = f"the base rate plus {margin:.0%}"
    if base := base_rate_field(case.submission):
        yield from _must_equal(case, field, Default(case.values[base.name] + margin, basis))
    else:
        message = (
            f"{field.label} should be {basis}, which could not be checked. "
            f"Add a row “{capital.BASE_RATE.label}”. The impact takes it to be the "
            f"{limits.risk_free_rate:.2%} of Annex B's example."
        )
        entry, impact = case.entry(field), case.impact({field.name: limits.risk_free_rate + margin})
        yield case.finding(
            "base-rate-missing", Severity.WARNING, message, entry, field.source, impact
        )


def _cost_of_equity(case: Case, limits: Limits) -> Iterator[Finding]:
    field = plant.REFERENCE_COST_OF_EQUITY
    if mature := _mature_equity(case, limits):
        yield from _must_equal(case, field, mature)
        return
    rate, ceiling = case.values[field.name], _highest_equity(case)
    if ceiling and exceeds(rate, ceiling.value):
        yield _departure(case, field, "at most ", ceiling, Severity.WARNING)
    # Annex B sets no floor, but the cheaper a profitable plant's capital, the wider the gap.
    floor = limits.cost_of_equity[0] - limits.reference_equity_discount
    floor = min(floor, ceiling.value) if ceiling else floor
    if exceeds(floor, rate) and case.gains_by_keeping({field.name: floor}):
        message = (
            f"{field.label} is {rate:.2%}, under the {floor:.2%} that we take as the least for a "
            "mature plant. Use the company's or the sector's, or justify yours."
        )
        yield case.deviation(_CODE, message, case.entry(field), field.source, {field.name: floor})


def _mature_equity(case: Case, limits: Limits) -> Default | None:
    mature, discount = case.project.of_mature_renewables(), limits.reference_equity_discount
    if mature is None:
        return None
    return Default(mature.value - discount, f"{discount * 100:g} points under {mature.basis}")


def _highest_equity(case: Case) -> Default | None:
    sector = case.project.of_sector(case.risk_free_rate)
    if sector or capital.COST_OF_EQUITY.name not in case.model:
        return sector
    own = case.values[capital.COST_OF_EQUITY.name] - innovation_premium(case)
    return Default(own, "the project's own, without any innovation premium")


def _must_equal(
    case: Case, field: Field, default: Default, severity: Severity = Severity.WARNING
) -> Iterator[Finding]:
    if exceeds(abs(case.values[field.name] - default.value), 0):
        yield _departure(case, field, "", default, severity)


def _departure(
    case: Case, field: Field, bound: str, default: Default, severity: Severity
) -> Finding:
    message = (
        f"{field.label} is {case.show(field.name)}, where Annex B sets {bound}{default.value:.2%} "
        f"({default.basis}). Use that{'' if severity is Severity.ERROR else ', or justify yours'}."
    )
    reset = {field.name: default.value}
    entry = case.entry(field, *_STAND_INS.get(field.name, ()))
    return case.deviation(_CODE, message, entry, field.source, reset, severity)
