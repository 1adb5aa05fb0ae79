"""The project's cost of equity, and the innovation premium in it."""

from collections.abc import Iterator

from ifcosts.methods.annex_b.equity import SECTOR_MISSING, Default
from ifcosts.methods.annex_b.fields import benchmarks, capital
from ifcosts.parameters.defaults import Limits, Span
from ifcosts.review.checks.case import Case, exceeds
from ifcosts.schema import Entry, Finding, Severity

_EQUITY = capital.COST_OF_EQUITY.name


def check(case: Case) -> Iterator[Finding]:
    is_all_debt = _EQUITY in case.model and case.values["equity_weight"] <= 0
    if not case.rules.defaults or is_all_debt:
        return
    limits = case.rules.defaults.limits
    yield from _innovation_premium(case, limits)
    yield from _no_default(case, limits)
    if _EQUITY in case.model:
        yield from _too_high(case, limits)
        yield from _too_low(case, limits)


def ceiling(case: Case, limits: Limits) -> Default:
    """The most that Annex B allows before any innovation premium."""
    low, high = _usual_range(case, limits)
    return _default(case) or Default(high, f"the top of the usual range of {low:.0%} to {high:.0%}")


def innovation_premium(case: Case) -> float:
    """An evaluator's own rate takes the place of the applicant's, premium and all."""
    if case.values.overridden(_EQUITY if _EQUITY in case.model else capital.WACC.name):
        return 0
    return case.number(benchmarks.INNOVATION_PREMIUM) or 0


def _rate_under_test(case: Case) -> tuple[str, float]:
    """The cost of equity, or a WACC that stands alone; and the innovation premium's part of it."""
    premium = innovation_premium(case)
    if _EQUITY in case.model:
        return _EQUITY, premium
    equity, debt = case.number(capital.EQUITY_SHARE), case.number(capital.DEBT_SHARE)
    return capital.WACC.name, premium * (1 - (debt or 0) if equity is None else equity)


def _innovation_premium(case: Case, limits: Limits) -> Iterator[Finding]:
    field, premium = benchmarks.INNOVATION_PREMIUM, innovation_premium(case)
    if premium <= 0:
        return
    name, part = _rate_under_test(case)
    rate, entry, most = case.values[name], case.entry(field), limits.max_innovation_premium
    if name == _EQUITY:
        message = (
            f"The cost of equity of {rate:.2%} includes an innovation premium of {premium:.2%}"
        )
    else:
        message = f"An innovation premium of {premium:.2%} is taken as {part:.2%} within the WACC"
    if premium > most + 1e-12:
        severity = Severity.ERROR
        message += f", above the bound of {most:.0%}. Lower it."
        if excess := case.impact({name: rate - part * (1 - most / premium)}):
            message += f" The part above the bound is worth {case.amount(excess)}."
    elif entry and entry.justification:
        severity, message = Severity.NOTE, f"{message}."
    else:
        severity = Severity.WARNING
        message += ". Justify it by the degree of innovation and the risks that come with it."
    if name == _EQUITY and case.submission.gives(capital.COST_OF_EQUITY):
        message += f" If it is meant to come on top, give a cost of equity of {rate + part:.2%}."
    reset = {name: max(rate - part, 0)}
    yield case.deviation("innovation-premium", message, entry, field.source, reset, severity)


def _default(case: Case) -> Default | None:
    return case.project.of_technology() or case.project.of_sector(case.risk_free_rate)


def _usual_range(case: Case, limits: Limits) -> Span:
    return limits.storage_cost_of_equity if case.project.is_storage else limits.cost_of_equity


def _place(case: Case) -> tuple[Entry | None, str]:
    """The entry that a finding points at, and its clause."""
    entry = case.entry(
        capital.COST_OF_EQUITY if _EQUITY in case.model else capital.WACC,
        *(benchmarks.BETA, benchmarks.RISK_PREMIUM, benchmarks.SECTOR, benchmarks.TECHNOLOGY),
    )
    return entry, "Annex B 4.2.2.3" if case.project.is_storage else capital.COST_OF_EQUITY.source


def _no_default(case: Case, limits: Limits) -> Iterator[Finding]:
    project = case.project
    is_asked = any(each.code == SECTOR_MISSING for each in case.submission.questions)
    if is_asked or _default(case) or (project.is_storage and not project.sector):
        return
    rate = "cost of equity" if _EQUITY in case.model else "WACC"
    opening = f"The {rate} could be checked only against {ceiling(case, limits).basis}"
    if project.sector or (project.is_renewable and project.technology):
        message = f"{opening}: {project.gap()}. Compare it with a similar project's."
        yield case.finding("default-missing", Severity.NOTE, message, *_place(case))
        return
    field = benchmarks.TECHNOLOGY if project.is_renewable else benchmarks.SECTOR
    why = project.gap() or f"no {field.label.lower()} is named"
    message = (
        f"{opening}, and not against Annex B's default, which may be far lower: {why}. "
        f"Add a row “{field.label}”{'' if project.country else ', and the country'}."
    )
    yield case.finding(SECTOR_MISSING, Severity.WARNING, message, *_place(case))


def _too_high(case: Case, limits: Limits) -> Iterator[Finding]:
    rate, premium, most = case.values[_EQUITY], innovation_premium(case), ceiling(case, limits)
    if exceeds(rate - premium, most.value):
        message = (
            f"The cost of equity of {rate:.2%} is above Annex B's default of {most.value:.2%} "
            f"({most.basis}){' plus the innovation premium' * bool(premium)}. "
            "Use the default, or justify the higher risk."
        )
        reset = {_EQUITY: most.value + premium}
        yield case.deviation("cost-of-equity-above-default", message, *_place(case), reset)
        case.resets[_EQUITY] = most.value  # with all else, the premium goes too


def _too_low(case: Case, limits: Limits) -> Iterator[Finding]:
    """A lower rate raises the relevant cost of a project that runs at a loss."""
    rate, (low, high) = case.values[_EQUITY], _usual_range(case, limits)
    floor = min(low, ceiling(case, limits).value)
    if not exceeds(floor, rate):
        return
    if case.project.is_storage or case.project.is_renewable:
        usual = f"the usual range of {low:.0%} to {high:.0%}"
    elif case.gains_by_keeping({_EQUITY: floor}):
        usual = f"the usual {floor:.2%}, which gives more weight to the project's losses"
    else:
        return
    message = f"The cost of equity of {rate:.2%} is under {usual}. Justify it."
    yield case.deviation("cost-of-equity-below-range", message, *_place(case), {_EQUITY: floor})
