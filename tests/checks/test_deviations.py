"""Each check with a limit: a case beyond it, one just inside, and the impact by a second model."""

from dataclasses import dataclass, field, replace

import pytest

from ifcosts.review.assessment import assess_submission
from tests.checks.projects import assess, found, project, relevant_cost, remarks

METHODS = ("lcoe", "lcop", "lcos", "reference-plant", "no-reference")
STEEL = {"sector": "Steel", "country": "Germany", "indexation": 0.009}  # 0.65 + 1.39 × 5.2 = 7.878%
TIDAL = {"technology": "Tidal", "country": "France", "indexation": 0.009}  # group 3
BASE = {"base_rate": 0.01}
WACC_ALONE = dict.fromkeys(("cost_of_equity", "cost_of_debt", "equity_share", "debt_share"))
RICH_PLANT = {"reference_income": 9e6}
NO_EQUITY = {"cost_of_equity": None}


@dataclass
class Limit:
    code: str
    name: str
    beyond: object
    inside: object  # also the value that the impact is measured against
    method: str = "lcop"
    given: dict = field(default_factory=dict)
    severity: str = "warning"

    def inputs(self, value):
        return {"method": self.method, **self.given, self.name: value}


EQUITY, MARGIN = "cost-of-equity-above-default", "debt-margin-out-of-range"
PLANT, OPTION_2 = "reference-plant-financing", "reference-plant"
LIMITS = [
    Limit("carbon-price-low", "carbon_price", 24.80, 24.81),
    Limit("carbon-price-low", "carbon_price", 10, 24.81, "no-reference"),
    Limit("carbon-price-low", "carbon_price", [20, 20] + [30] * 18, [24.81] * 2 + [30] * 18),
    Limit("indexation-above-default", "indexation", 0.0106, 0.0105),
    Limit("indexation-above-default", "indexation", 0.035, 0.034, given={"country": "Hungary"}),
    Limit("indexation-above-default", "indexation", 0, -0.004, given={"country": "Greece"}),
    Limit("indexation-not-given", "indexation", None, 0.0105),
    Limit(EQUITY, "cost_of_equity", 0.161, 0.16),
    Limit(EQUITY, "cost_of_equity", 0.151, 0.15, "lcos"),
    Limit(EQUITY, "cost_of_equity", 0.146, 0.145, "lcoe", TIDAL),
    Limit(EQUITY, "cost_of_equity", 0.079, 0.07878, given=STEEL),
    Limit(EQUITY, "cost_of_equity", 0.14, 0.07878, given=TIDAL | STEEL),
    Limit(EQUITY, "cost_of_equity", 0.12, 0.09228, given=STEEL | {"risk_free_rate": 0.02}),
    Limit(EQUITY, "cost_of_equity", 0.12, 0.09878, given=STEEL | {"innovation_premium": 0.02}),
    Limit(EQUITY, "beta", 1.5, 1.39, given=STEEL | NO_EQUITY),
    Limit("cost-of-equity-below-range", "cost_of_equity", 0.079, 0.08, "lcos"),
    Limit("cost-of-equity-below-range", "cost_of_equity", 0.079, 0.08, "lcoe"),
    Limit(MARGIN, "cost_of_debt", 0.0751, 0.075, given=BASE),
    Limit(MARGIN, "cost_of_debt", 0.0249, 0.025, given=BASE),
    Limit(MARGIN, "debt_margin", 0.07, 0.065, given=BASE | {"cost_of_debt": None}),
    Limit(MARGIN, "cost_of_debt", 0.056, 0.055, "lcos", BASE),
    Limit("innovation-premium", "innovation_premium", 0.04, 0, given=STEEL | NO_EQUITY),
    Limit(
        "innovation-premium", "innovation_premium", 0.0401, 0, "lcop", STEEL | NO_EQUITY, "error"
    ),
    Limit("reference-price-low", "reference_price", 99.99, 100, given={"average_price": 100}),
    Limit("reference-price-low", "reference_price", 44.99, 45, "lcoe", {"average_price": 50}),
    Limit("price-reduction", "premium", -1, 0),
    Limit(PLANT, "reference_debt_share", 0.69, 0.7, OPTION_2, severity="error"),
    Limit(PLANT, "reference_equity_share", 0.5, 0.3, OPTION_2, severity="error"),
    Limit(PLANT, "reference_cost_of_debt", 0.031, 0.03, OPTION_2),
    Limit(PLANT, "reference_debt_margin", 0.021, 0.02, OPTION_2),
    Limit(PLANT, "reference_cost_of_equity", 0.089, 0.09, OPTION_2, TIDAL),
    Limit(PLANT, "reference_cost_of_equity", 0.083, 0.08228, OPTION_2, STEEL),  # base rate of 1%
    Limit(PLANT, "reference_cost_of_equity", 0.141, 0.14, OPTION_2),
    Limit("lifetime-unusual", "lifetime", 19, 20, "lcoe"),
    Limit("lifetime-unusual", "lifetime", 31, 30),
    Limit("lifetime-unusual", "lifetime", 9, 10, "no-reference"),
    Limit("revenues-flat", "revenue_indexation", None, 0.01, "no-reference"),
    Limit("revenues-flat", "revenue_indexation", 0, 0.01, OPTION_2),
    Limit("revenues-flat", "revenue_indexation", -0.02, 0.01, "no-reference"),
    Limit("revenues-flat", "revenue_indexation", 0.009, 0.01, "no-reference"),
    Limit("reference-plant-growth", "revenue_indexation", 0.05, 0.01, OPTION_2, RICH_PLANT),
    Limit("indexation-below-default", "indexation", 0, 0.0105, OPTION_2, {"reference_opex": 2e7}),
    Limit("cost-of-equity-below-range", "cost_of_equity", 0.02, 0.08, "no-reference"),
    Limit(PLANT, "reference_cost_of_equity", 0.01, 0.06, OPTION_2, RICH_PLANT),
]
each_limit = pytest.mark.parametrize(
    "limit", LIMITS, ids=lambda limit: f"{limit.code}-{limit.method}-{limit.name}"
)


@each_limit
def test_a_value_beyond_the_limit_is_worth_the_difference_of_two_calculations(limit):
    beyond, inside = limit.inputs(limit.beyond), limit.inputs(limit.inside)
    (finding,) = found(limit.code, **beyond)
    assert finding.severity == limit.severity
    assert finding.source.startswith("Annex B")
    assert finding.impact == pytest.approx(relevant_cost(**beyond) - relevant_cost(**inside))
    assert abs(finding.impact) > 1


@each_limit
def test_a_value_at_the_limit_passes(limit):
    assert found(limit.code, **limit.inputs(limit.inside)) == []


@pytest.mark.parametrize("method", METHODS)
def test_a_clean_project_has_no_finding(method):
    assert remarks(method) == []


def test_a_stated_cost_of_equity_includes_the_innovation_premium():
    (finding,) = found("innovation-premium", innovation_premium=0.05)
    assert relevant_cost(innovation_premium=0.05) == relevant_cost()
    assert finding.impact == pytest.approx(relevant_cost() - relevant_cost(cost_of_equity=0.09))
    excess = relevant_cost() - relevant_cost(cost_of_equity=0.13)
    assert f"{excess:,.0f} EUR" in finding.message
    assert "on top, give a cost of equity of 19.00%" in finding.message


@pytest.mark.parametrize("stated", [0.12878, None])
def test_an_override_of_the_cost_of_equity_takes_the_premium_with_it(stated):
    submission = project(**STEEL, cost_of_equity=stated, innovation_premium=0.05)

    def overridden(rate):
        assessment = assess_submission(replace(submission, overrides={"cost_of_equity": rate}))
        (exhibit,) = (each for each in assessment.exhibits if each.name == "at_defaults")
        return {finding.code for finding in assessment.findings}, exhibit.rows[1][1]

    at_default = pytest.approx(relevant_cost(**STEEL, cost_of_equity=0.07878))
    for rate in (0.07878, 0.1):
        codes, at_defaults = overridden(rate)
        assert codes & {"innovation-premium", EQUITY} == ({EQUITY} if rate == 0.1 else set())
        assert at_defaults == at_default


def test_a_store_with_losses_and_no_charging_cost_is_queried():
    assert found("no-charging-cost", "lcos", storage_efficiency=0.85)
    assert not found("no-charging-cost", "lcos", storage_efficiency=0.85, charging_price=0)


def test_a_premium_within_a_company_wacc_is_weighted_by_the_equity():
    alone = WACC_ALONE | {"equity_share": 0.5}
    (finding,) = found("innovation-premium", **alone, wacc=0.08, innovation_premium=0.02)
    expected = relevant_cost(**alone, wacc=0.08) - relevant_cost(**alone, wacc=0.07)
    assert finding.impact == pytest.approx(expected)


def test_a_default_as_annex_b_rounds_it_passes():
    chemicals = STEEL | {"sector": "Chemical (Diversified)"}
    assert found(EQUITY, **chemicals, cost_of_equity=0.0996) == []


def test_a_deviation_carries_its_justification():
    reasoned = {"value": 0.03, "justification": "Wages are indexed by law."}
    (finding,) = found("indexation-above-default", indexation=reasoned)
    assert finding.message.endswith("“Wages are indexed by law.”")


def test_an_override_is_checked_in_place_of_the_submitted_value():
    def codes(submission, **overrides):
        assessment = assess_submission(replace(submission, overrides=overrides))
        return [finding.code for finding in assessment.findings]

    assert "carbon-price-low" in codes(project(), carbon_price=5)
    assert "carbon-price-low" not in codes(project(carbon_price=5), carbon_price=30)
    assert "indexation-not-given" not in codes(project(indexation=None), indexation=0.01)


def test_a_low_carbon_price_that_earns_nothing_is_not_reported():
    late = [30] * 10 + [5] * 10
    assert found("carbon-price-low", "no-reference", carbon_price=late) == []
    assert found("carbon-price-low", "lcoe", carbon_price=5) == []


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"country": "Norway", "indexation": 0.05}, "no inflation for Norway"),
        ({"country": "Bulgaria", "sector": "Steel"}, "no equity risk premium for Bulgaria"),
        ({"sector": "Steel"}, "depends on the country"),
    ],
)
def test_a_missing_default_is_reported_and_never_borrowed(changes, words):
    (finding,) = remarks(**changes)
    assert finding.code == "default-missing"
    assert words in finding.message


def test_a_cost_of_debt_that_may_be_out_of_range_asks_for_the_base_rate():
    assert found("base-rate-missing", cost_of_debt=0.066)
    assert not found("base-rate-missing", cost_of_debt=0.065)
    assert not found("base-rate-missing", cost_of_debt=0.2, equity_share=1, debt_share=0)


def test_a_reference_wacc_without_its_parts_cannot_be_checked():
    (finding,) = found(PLANT, OPTION_2, reference_cost_of_equity=None, reference_wacc=0.05)
    assert "cannot be checked" in finding.message


def test_the_summary_sets_all_deviations_back_together():
    deviations = {"carbon_price": 10, "indexation": 0.03, "innovation_premium": 0.02}
    assessment = assess(**STEEL | deviations)
    (exhibit,) = (each for each in assessment.exhibits if each.name == "at_defaults")
    expected = relevant_cost(carbon_price=24.81, indexation=0.009, cost_of_equity=0.07878)
    stands, at_defaults, worth = (row[1] for row in exhibit.rows)
    assert exhibit.sheet == "Summary"
    assert at_defaults == pytest.approx(expected)
    assert worth == pytest.approx(stands - expected)
