"""What is counted, what is left out, and what seems to be counted twice."""

import pytest

from tests.checks.projects import assess, found, relevant_cost, remarks
from tests.support.recalculation import assert_recalculates

WACC = 0.4 * 0.14 + 0.6 * 0.04 * 0.72


def yearly(amount):
    return {"value": amount, "unit": "EUR/year"}


def fixed(**lines):
    return {"fixed_opex": {"Maintenance": 1.5e6, **lines}}


@pytest.mark.parametrize("method", ["lcop", "no-reference"])
@pytest.mark.parametrize(
    ("left_out", "counted"),
    [
        ({"vat": 2e6}, {"capex": 27e6}),
        ({"contingencies": 2e6}, {"capex": 27e6}),
        ({"land_lease": yearly(4e5)}, {"fixed_opex": 1.9e6}),
        ({"project_support": 2e6}, {"capex": 23e6}),
        ({"terminal_value": 2e6}, {"capex": 25e6 - 2e6 / (1 + WACC) ** 21}),
    ],
)
def test_an_amount_that_is_left_out_says_what_it_would_have_added(method, left_out, counted):
    (finding,) = found("excluded-item", method, **left_out)
    change = relevant_cost(method, **counted) - relevant_cost(method)
    assert f"{'added' if change > 0 else 'taken off'} {abs(change):,.0f} EUR" in finding.message


def test_late_decommissioning_says_what_it_would_have_added():
    (finding,) = found("excluded-item", "no-reference", decommissioning_cost=2e6)
    assert f"added {2e6 * (1.01 / (1 + WACC)) ** 21:,.0f} EUR" in finding.message


def test_running_marketing_counts_with_a_warning_and_training_without():
    (finding,) = remarks(**fixed(Marketing=4e5))
    assert finding.code == "marketing-counted"
    assert finding.impact == pytest.approx(relevant_cost(fixed_opex=1.9e6) - relevant_cost())
    assert remarks(**fixed(Training=4e5)) == []


def test_a_late_share_above_the_whole_gives_no_grant_in_the_live_formulas_either():
    cheap = {"market_support": 109, "lifetime": 30, "indexation": 0.03, "capex": 1e7}
    assessment = assess(**cheap, carbon_allowances=0)
    assert assessment.results["levelised_cost"] < 100
    assert assessment.results["opex_share_after_10y"] > 1
    assert (assessment.results["relevant_cost"], assessment.results["max_grant"]) == (0, 0)
    assert_recalculates(assessment, "formualizer")


@pytest.mark.parametrize(
    ("output", "code", "severity"),
    [(85_000, "output-below-capacity", "note"), (120_000, "output-above-capacity", "warning")],
)
def test_the_expected_production_is_used_and_held_against_the_capacity(output, code, severity):
    assert relevant_cost(annual_output=output) == pytest.approx(relevant_cost(capacity=output))
    (finding,) = remarks(annual_output=output)
    assert (finding.code, finding.severity) == (code, severity)
    assert finding.impact == pytest.approx(relevant_cost(capacity=output) - relevant_cost())
    assert remarks(annual_output=100_000) == []


def test_no_plant_gives_more_than_its_power_all_year():
    assert found("output-above-capacity", "lcoe", capacity_factor=None, annual_output=90_000)
    assert not found("output-above-capacity", "lcoe", capacity_factor=None, annual_output=80_000)
    assert found("output-above-capacity", "lcos", capacity=2)


@pytest.mark.parametrize(
    ("method", "name", "label"),
    [("lcop", "other_benefits", "Carbon revenue"), ("no-reference", "income", "Sale of EUAs")],
)
def test_carbon_revenue_may_be_a_sum_but_not_beside_the_allowances(method, name, label):
    as_sum = {name: {label: 66_500}}
    assert remarks(method, **as_sum, carbon_allowances=None, carbon_price=None) == []
    assert found("counted-twice", method, **as_sum)


@pytest.mark.parametrize(
    ("method", "twice", "once"),
    [
        ("lcoe", {"market_support": 50}, {"market_support": 0}),
        ("lcoe", {"market_support": 80}, {"market_support": 30}),
        (
            "lcoe",
            {"other_benefits": {"Feed-in tariff": 2e6}},
            {"other_benefits": {"Feed-in tariff": 2e6 - 50 * 35_040}},
        ),
        ("lcoe", {"average_price": 38, "market_support": 12}, {"market_support": 0}),
        ("lcop", {"premium": 7, "market_support": 7}, {"market_support": 0}),
        ("no-reference", {"market_support": 5e6}, {"market_support": 0}),
        (
            "no-reference",
            {"income": {"FiT sales": 5e6}, "market_support": 1e6},
            {"market_support": 0},
        ),
    ],
)
def test_a_tariff_that_is_both_price_and_support_is_priced(method, twice, once):
    (finding,) = found("counted-twice", method, **twice)
    expected = relevant_cost(method, **twice) - relevant_cost(method, **twice | once)
    assert finding.impact == pytest.approx(expected)


def test_a_premium_on_top_of_the_price_is_counted_once():
    assert remarks("lcoe", market_support=20, premium=3) == []


def test_a_cheap_by_product_that_dilutes_the_price_is_priced():
    products = {
        "reference_price": None,
        "product_volume": {"Hydrogen": 1e5, "Oxygen": 8e5},
        "product_price": {"Hydrogen": 100, "Oxygen": 1},
    }
    (finding,) = found("volumes-differ", **products)
    expected = relevant_cost(reference_price=12) - relevant_cost(reference_price=108)
    assert finding.impact == pytest.approx(expected)


def test_a_reference_price_with_no_average_is_said_to_be_unchecked():
    def outcome(**changes):
        clauses = assess(**changes).clauses
        return next(each.outcome for each in clauses if each.clause.name == "price_level")

    assert found("reference-price-unchecked")
    assert not found("reference-price-unchecked", "lcos")
    outcomes = [outcome(average_price=price) for price in (None, 100, 101)]
    assert outcomes == ["not checkable", "passed", "failed"]
