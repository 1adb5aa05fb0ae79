"""Projects that raise no finding, and the means to change one thing about them."""

from ifcosts.review.assessment import assess_submission
from ifcosts.review.calculation import calculate
from tests.support.projects import submitted

_SHARED = {
    "construction_years": 1,
    "lifetime": 20,
    "indexation": 0.01,
    "capex": 25e6,
    "fixed_opex": 1.5e6,
    "cost_of_equity": 0.14,
    "cost_of_debt": 0.04,
    "equity_share": 0.4,
    "debt_share": 0.6,
    "tax_rate": 0.28,
}
_CARBON = {"carbon_allowances": 2660, "carbon_price": 25}
_TEN_YEARS = {
    **_CARBON,
    "method_justification": "Nobody sells this.",
    "variable_opex": 6e6,
    "income": 5e6,
    "revenue_indexation": 0.01,
}
_OWN = {
    "lcop": {"capacity": 100_000, "reference_price": 100, "variable_opex": 60, **_CARBON},
    "lcoe": {"capacity": 10, "capacity_factor": 0.4, "reference_price": 50},
    "lcos": {"annual_output": 20_000, "income": {"Arbitrage": 2e6}},
    "no-reference": _TEN_YEARS,
    "reference-plant": {
        **_TEN_YEARS,
        "reference_capex": 10e6,
        "reference_construction_years": 2,
        "reference_income": 4e6,
        "reference_opex": 5e6,
        "reference_cost_of_equity": 0.07,
        "base_rate": 0.01,
    },
}


def project(method="lcop", **changes):
    """A change to None leaves that input out."""
    return submitted(method, **_SHARED | _OWN[method] | changes)


def assess(method="lcop", **changes):
    return assess_submission(project(method, **changes))


def found(code, method="lcop", **changes):
    return [finding for finding in assess(method, **changes).findings if finding.code == code]


def remarks(method="lcop", **changes):
    """Every finding but those that say what these bare projects leave unchecked."""
    unchecked = ("no-summary-sheet", "sector-missing", "reference-price-unchecked")
    return [each for each in assess(method, **changes).findings if each.code not in unchecked]


def relevant_cost(method="lcop", **changes):
    """From a model that is built anew, with no override."""
    return calculate(project(method, **changes)).results["relevant_cost"]
