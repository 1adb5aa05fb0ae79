"""What the user must hear: doubtful inputs, and turns that the calculation took."""

import re
from collections.abc import Iterator
from functools import partial

from ifcosts.methods.heat_lcohc.case import Case
from ifcosts.methods.heat_lcohc.fields import carriers, costs, demand, investor, reference, system
from ifcosts.methods.heat_lcohc.unused import not_applicable
from ifcosts.methods.project_model import ProjectModel
from ifcosts.model import Evaluation
from ifcosts.schema import Field, Finding, Range, Severity

_WITH_VAT = re.compile(r"\b(incl\w*\.?|with) VAT\b", re.IGNORECASE)
_RATE_ROUNDING = 0.00005
_USUAL_COST = Range(0, 2000, above_low=True)  # EUR/MWh
_GROWTH = (
    costs.COST_GROWTH,
    costs.CHP_PRICE_GROWTH,
    *(each.growth for each in (carriers.BIOMASS, carriers.ELECTRICITY, carriers.REFERENCE_FUEL)),
)


def remarks(m: ProjectModel, case: Case) -> Iterator[Finding]:
    values = m.values_so_far()
    yield from not_applicable(m, case)
    yield from _on_services(m, case, values)
    yield from _stated_rate(m)
    yield from _on_money(m, case, values)
    yield from _on_replacements(m, values)
    yield from _on_later_savings(m, values)
    yield from _unit_slips(m, values)
    if not case.has_reference:
        message = "No reference system is described, so there is no NPV, IRR or payback period."
        yield Finding("no-reference-system", Severity.NOTE, message, source="FROnT 5")


def _on_services(m: ProjectModel, case: Case, values: Evaluation) -> Iterator[Finding]:
    shown = partial(_shown, m, values)
    for service, entry in case.services.items():
        if service in case.technology.unlisted:
            message = (
                f"FROnT does not list {service.name} among the services of a "
                f"{case.technology.name.lower()}. It is counted: check that this model gives it."
            )
            yield Finding("unlisted-service", Severity.WARNING, message, entry.cell, "FROnT 6.4")
    if case.technology is system.AIR_SOURCE and len(case.services) == len(demand.SERVICES):
        message = "Few air-source heat pumps give all three services. Check that this model does."
        yield _about(m, system.TECHNOLOGY, "all-three-services", Severity.NOTE, message)
    if case.is_solar and values["collector_output"] > values["hot_water_demand"]:
        message = (
            f"The collectors could give {shown('collector_output')}, but only the hot water "
            f"demand of {shown('hot_water_demand')} counts."
        )
        yield _about(m, system.COLLECTOR_AREA, "surplus-heat", Severity.NOTE, message)
    if not case.is_solar and values["total_demand"] > values["maximum_output"]:
        message = (
            f"The demand is {shown('total_demand')}, but the system gives at most "
            f"{shown('maximum_output')}. Every figure covers only what it gives."
        )
        yield _about(m, system.POWER, "demand-not-met", Severity.WARNING, message)
    if case.has_reference and case.cools and not case.reference_cools:
        message = (
            "The reference system does not cool, so it is compared with the heating share "
            f"({shown('heating_share')}) of the system's costs, resource use and emissions."
        )
        cell = case.services[demand.COOLING].cell
        yield Finding("heating-weighted", Severity.NOTE, message, cell, "FROnT Equation 14")


def _stated_rate(m: ProjectModel) -> Iterator[Finding]:
    entry, rate = m.submission.entry(investor.WACC), m.as_submitted["wacc"]
    if entry and abs(entry.number - rate) > max(entry.precision / 2, _RATE_ROUNDING):
        message = (
            f"The discount rate is given as {entry.number:.2%}, but its parts give {rate:.2%}, "
            "which is used. To use yours, leave the parts empty."
        )
        yield _about(m, investor.WACC, "discount-rate-differs", Severity.WARNING, message)


def _on_money(m: ProjectModel, case: Case, values: Evaluation) -> Iterator[Finding]:
    flat = [f"“{each.label}”" for each in _GROWTH if each.name in m and not m.gives(each)]
    if flat:
        message = f"Not given, and so taken as 0: {', '.join(flat)}."
        yield Finding("flat-prices", Severity.NOTE, message, source="FROnT 2.6")
    for entry in m.submission.lines(costs.INVESTMENT):
        if _WITH_VAT.search(entry.label):
            message = f"“{entry.label}” is taken to be without VAT. Give it without."
            yield Finding("includes-vat", Severity.WARNING, message, entry.cell, "FROnT 2.7")
    subsidy = investor.INVESTMENT_SUBSIDY
    if subsidy.name in m and values[subsidy.name] > values["investment_paid"]:
        message = "The investment subsidy is more than the investment."
        yield _about(m, subsidy, "subsidy-too-large", Severity.WARNING, message)
    period = investor.DEPRECIATION_YEARS
    if period.name in m and values[period.name] > values["last_year"]:
        message = "Depreciation runs past the last year of use. What is left then saves no tax."
        yield _about(m, period, "depreciation-cut-short", Severity.NOTE, message)
    if case.is_chp and case.user.counts(investor.TAX_RATE):
        message = (
            "The CHP credit is an incentive, which Equation 13 does not tax. Check that the "
            "selling price is given net of corporate tax."
        )
        yield _about(m, costs.CHP_PRICE, "chp-untaxed", Severity.NOTE, message)


def _on_replacements(m: ProjectModel, values: Evaluation) -> Iterator[Finding]:
    for amount, interval in (
        (costs.REPLACEMENT_SHARE, costs.REPLACEMENT_INTERVAL),
        (reference.REPLACEMENT_COST, reference.REPLACEMENT_INTERVAL),
    ):
        if interval.name not in m or not values[interval.name]:
            continue
        if not values[amount.name]:
            message = (
                f"“{interval.label}” is given without “{amount.label}”, so nothing is replaced."
            )
            yield _about(m, interval, "no-replacement", Severity.WARNING, message)
        elif values[interval.name] >= values["last_year"]:
            message = f"“{amount.label}” is never paid: none falls due before the last year of use."
            yield _about(m, interval, "no-replacement", Severity.NOTE, message)


def _on_later_savings(m: ProjectModel, values: Evaluation) -> Iterator[Finding]:
    later = costs.COUNT_LATER_SAVINGS
    if later.name not in m or not values[later.name]:
        return
    if not values["later_savings_value"]:
        message = "It does not pay to run on after the economic life, so that adds no value."
        yield _about(m, later, "no-later-savings", Severity.NOTE, message)
        return
    without = _shown(m, values.with_overrides({later.name: 0}), "levelised_cost")
    message = (
        "The levelised cost is net of the savings after the economic life, so it depends on the "
        f"reference system. Without those years it is {without}."
    )
    yield _about(m, later, "later-savings", Severity.NOTE, message)


def _unit_slips(m: ProjectModel, values: Evaluation) -> Iterator[Finding]:
    auxiliary = system.AUXILIARY_ELECTRICITY
    if auxiliary.name in m and values[auxiliary.name] > values["first_year_energy"]:
        message = (
            f"{auxiliary.label} is {_shown(m, values, auxiliary.name)}, more than the "
            f"{_shown(m, values, 'first_year_energy')} that the system gives. Check its unit."
        )
        yield _about(m, auxiliary, "unit-slip", Severity.WARNING, message)
    if values["levelised_cost"] not in _USUAL_COST:
        message = (
            f"The levelised cost comes to {_shown(m, values, 'levelised_cost')}, which is unusual. "
            "Check the units of the demand and the costs, and all that is set against them."
        )
        yield Finding("unusual-cost", Severity.WARNING, message)


def _shown(m: ProjectModel, values: Evaluation, name: str) -> str:
    return m[name].unit.describe(values[name], m.symbols)


def _about(m: ProjectModel, field: Field, code: str, severity: Severity, message: str) -> Finding:
    entry = m.submission.entry(field)
    return Finding(code, severity, message, entry.cell if entry else None, field.source)
