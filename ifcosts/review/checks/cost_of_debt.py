"""The project's debt margin."""

from collections.abc import Iterator

from ifcosts.methods.annex_b.debt import margin_range
from ifcosts.methods.annex_b.equity import EquityDefaults
from ifcosts.methods.annex_b.fields import capital
from ifcosts.methods.annex_b.market_rates import base_rate_field
from ifcosts.parameters.defaults import Limits
from ifcosts.review.checks.case import Case, exceeds, points
from ifcosts.schema import Finding, Severity

_DEBT = capital.COST_OF_DEBT.name


def check(case: Case) -> Iterator[Finding]:
    if case.rules.defaults and _DEBT in case.model and case.values["debt_weight"] > 0:
        yield from _margin(case, case.rules.defaults.limits)


def usual_margin(project: EquityDefaults, limits: Limits) -> str:
    low, high = margin_range(project, limits)
    return points(high) if low == high else f"{low * 10_000:g} to {points(high)}"


def _margin(case: Case, limits: Limits) -> Iterator[Finding]:
    field, cost = capital.DEBT_MARGIN, case.values[_DEBT]
    low, high = margin_range(case.project, limits)
    kind = "for storage" if case.project.is_storage else "range"
    usual = f"the default {kind} is {usual_margin(case.project, limits)}"
    source = "Annex B 4.2.2.3" if case.project.is_storage else field.source

    base = base_rate_field(case.submission)
    entry = case.entry(*((capital.COST_OF_DEBT, field) if base else (field, capital.COST_OF_DEBT)))
    margin = cost - case.values[base.name] if base else case.submission.number(field)
    if margin is None:
        if exceeds(cost, limits.debt_margin[1]) or exceeds(limits.debt_margin[0], cost):
            stand_in = limits.risk_free_rate
            message = (
                f"The margin in the cost of debt of {cost:.2%} could not be checked; {usual}. "
                f"Add a row “{capital.BASE_RATE.label}”. The impact takes it to be the "
                f"{stand_in:.2%} of Annex B's example."
            )
            impact = case.impact({_DEBT: min(max(cost, stand_in + low), stand_in + high)})
            yield case.finding(
                "base-rate-missing", Severity.WARNING, message, entry, source, impact
            )
    elif exceeds(margin, high) or exceeds(low, margin):
        message = (
            f"The cost of debt of {cost:.2%} is {points(margin)} over the base rate; {usual}. "
            "Use that, or document the margin, for example by a lender's quote."
        )
        reset = {_DEBT: cost - margin + min(max(margin, low), high)}
        yield case.deviation("debt-margin-out-of-range", message, entry, source, reset)
