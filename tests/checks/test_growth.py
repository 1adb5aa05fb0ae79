"""Growth that is typed out year by year is held to the same rules as a stated rate."""

import pytest

from tests.checks.projects import found, relevant_cost, remarks

ABOVE, FLAT = "indexation-above-default", "revenues-flat"
EU = 0.0105
RAMP = [0.3, 0.6, 0.8] + [1] * 17


def row(first, growth, volumes=(1,) * 20):
    return [first * (1 + growth) ** year * volume for year, volume in enumerate(volumes)]


def yearly(amounts):
    return {"value": amounts, "unit": "EUR/year"}


@pytest.mark.parametrize(
    ("method", "name", "first"),
    [
        ("lcop", "variable_opex", 60),
        ("lcop", "fixed_opex", 1e6),
        ("no-reference", "fixed_opex", 1e6),
    ],
)
def test_a_steep_row_is_worth_its_excess_over_inflation(method, name, first):
    steep, usual = {name: row(first, 0.09)}, {name: row(first, EU)}
    (finding,) = found(ABOVE, method, **steep)
    assert "9.0% a year" in finding.message
    expected = relevant_cost(method, **steep) - relevant_cost(method, **usual)
    assert finding.impact == pytest.approx(expected)
    assert found(ABOVE, method, **usual) == []


@pytest.mark.parametrize(
    "amounts",
    [
        [1e6 * 1.3 ** (year // 3) for year in range(20)],
        [1e6 * 1.09 ** min(year, 9) * 0.95 ** max(year - 9, 0) for year in range(20)],
        [1e6 * 1.09 ** max(year - 9, 0) for year in range(20)],
    ],
    ids=["in steps", "up and then down", "after ten years"],
)
def test_uneven_growth_is_found(amounts):
    (finding,) = found(ABOVE, fixed_opex=amounts)
    assert finding.impact > 1e5


@pytest.mark.parametrize(
    "changes",
    [
        {"fixed_opex": row(1e6, 0.01, RAMP)},
        {"fixed_opex": [a * (3 if year % 5 == 4 else 1) for year, a in enumerate(row(1e6, 0.01))]},
        {"fixed_opex": row(1e6, 0.01), "degradation": 0.02},
        {"annual_output": row(5e4, 0.03), "variable_opex": yearly(row(3e6, 0.04))},
    ],
    ids=["an unstated ramp-up", "overhauls", "a plant that wears", "more output"],
)
def test_what_is_no_inflation_passes(changes):
    assert found(ABOVE, **changes) == []


def test_a_variable_cost_that_does_not_fall_with_the_output_is_growing():
    assert found(ABOVE, variable_opex=yearly(row(6e6, 0.01)), degradation=0.02)


def test_with_no_default_a_row_is_held_to_the_files_own_rate():
    (finding,) = found(ABOVE, "no-reference", rules="2025", fixed_opex=row(1e6, 0.09))
    assert "own indexation rate of 1.00%" in finding.message


def test_a_flat_row_of_revenues_is_worth_what_it_lags_behind_the_costs():
    flat, indexed = ({"income": row(5e6, growth, RAMP)} for growth in (0, 0.01))
    (finding,) = found(FLAT, "no-reference", ramp_up=RAMP, **flat)
    costs = [relevant_cost("no-reference", ramp_up=RAMP, **each) for each in (flat, indexed)]
    assert finding.impact == pytest.approx(costs[0] - costs[1])
    assert remarks("no-reference", **indexed) == []


def test_costs_that_grow_along_a_row_leave_flat_revenues_behind():
    rows = {"fixed_opex": row(1e6, 0.01), "variable_opex": row(6e6, 0.01)}
    assert found(FLAT, "no-reference", **rows, indexation=None, revenue_indexation=None)


def test_falling_revenues_are_found_beside_flat_costs():
    assert found(FLAT, "no-reference", indexation=0, revenue_indexation=-0.02)
    assert not found(FLAT, "no-reference", indexation=0, revenue_indexation=0)


@pytest.mark.parametrize(
    ("name", "first", "growth"), [("reference_opex", 5e6, -0.05), ("reference_income", 4e6, 0.06)]
)
def test_a_reference_plant_that_fares_ever_better_is_found(name, first, growth):
    tilted, even = {name: row(first, growth)}, {name: row(first, 0.01)}
    (finding,) = found("reference-plant-growth", "reference-plant", **tilted)
    costs = [relevant_cost("reference-plant", **each) for each in (tilted, even)]
    assert finding.impact == pytest.approx(costs[0] - costs[1])
    assert remarks("reference-plant", **even) == []


def test_a_ramp_up_that_never_ends_is_worth_the_years_after_the_third():
    endless, usual = [0.5] * 20, [0.5] * 3
    (finding,) = found("ramp-up-long", ramp_up=endless)
    assert finding.impact == pytest.approx(
        relevant_cost(ramp_up=endless) - relevant_cost(ramp_up=usual)
    )
    assert remarks(ramp_up=usual) == []


def test_output_given_year_by_year_may_waver_but_not_ramp_up_for_ever():
    assert found("ramp-up-long", annual_output=[5e4] * 19 + [1e5])
    assert not found("ramp-up-long", annual_output=[5e4, 8e4, 9.5e4, 9.5e4, 1e5, 7e4] + [9e4] * 14)
