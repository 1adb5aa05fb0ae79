"""A WACC that is given without its parts: the company's own, which needs a reference."""

from collections.abc import Iterator

from ifcosts.methods.annex_b.debt import margin_range
from ifcosts.methods.annex_b.fields import capital
from ifcosts.methods.annex_b.financing import weighted_cost
from ifcosts.methods.annex_b.market_rates import base_rate_field
from ifcosts.parameters.defaults import Limits
from ifcosts.review.checks.case import Case, exceeds
from ifcosts.review.checks.cost_of_equity import ceiling, innovation_premium
from ifcosts.review.reconciliation.against_inputs import gearing_shown
from ifcosts.schema import Finding, Severity

_WACC = capital.WACC.name


def check(case: Case) -> Iterator[Finding]:
    if not case.rules.defaults or capital.COST_OF_EQUITY.name in case.model:
        return
    rate, entry = case.values[_WACC], case.entry(capital.WACC)
    most, basis = _by_annex_b(case, case.rules.defaults.limits)
    is_justified = entry and entry.justification and not case.values.overridden(_WACC)
    cure = "" if is_justified else " Give one, such as an annual report, or the parts of the WACC."
    message = (
        f"The WACC of {rate:.2%} is given without its parts, so it is taken as the company's "
        f"rate, which Annex B allows with a reference.{cure} Annex B's own would be at most "
        f"{most:.2%} ({basis})."
    )
    severity = Severity.NOTE if is_justified else Severity.WARNING
    source = "Annex B 4.1.2.3 ii"
    if exceeds(rate, most):
        yield case.deviation("company-wacc", message, entry, source, {_WACC: most}, severity)
    else:
        # To stay under the top of a wide range is worth nothing that could be named.
        impact = case.impact({_WACC: most}) if case.project.default() else None
        yield case.finding("company-wacc", severity, message, entry, source, impact)


def _by_annex_b(case: Case, limits: Limits) -> tuple[float, str]:
    """What the file leaves open is taken in the applicant's favour."""
    default = ceiling(case, limits)
    premium = min(innovation_premium(case), limits.max_innovation_premium)
    equity = default.value + premium
    basis = f"equity at {equity:.2%}: {default.basis}{', plus the premium' * bool(premium)}"
    gearing, shown_by = _gearing(case)
    if not gearing:
        return equity, f"{basis}; no debt is shown"
    debt = case.number(capital.COST_OF_DEBT)
    if debt is None:
        base = case.number(base_rate_field(case.submission) or capital.BASE_RATE)
        margin = case.number(capital.DEBT_MARGIN) or margin_range(case.project, limits)[1]
        debt = min((limits.risk_free_rate if base is None else base) + margin, equity)
    tax = case.number(capital.TAX_RATE) or 0
    basis += f"; {gearing:.0%} debt by {shown_by}, at {debt:.2%} and with tax of {tax:.0%}"
    return weighted_cost(1 - gearing, equity, gearing, debt, tax), basis


def _gearing(case: Case) -> tuple[float | None, str]:
    debt, equity = case.number(capital.DEBT_SHARE), case.number(capital.EQUITY_SHARE)
    if debt is None and equity is None:
        return gearing_shown(case.calculation.values), "the statements"
    return 1 - (equity or 0) if debt is None else debt, "the inputs"
