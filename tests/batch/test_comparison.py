import json
import math
import random

import pytest

from ifcosts.review.calculation import calculate
from ifcosts.review.comparison import compare
from tests.support.projects import submitted

# With no discounting and no indexation, the relevant cost is 20m + 10 × (3m − 1m) = 40m.
PLANT = {
    "construction_years": 1,
    "lifetime": 10,
    "capex": 20e6,
    "fixed_opex": 3e6,
    "income": 1e6,
    "wacc": 0,
}
COMPONENTS = {
    "cost_of_equity": 0.1,
    "cost_of_debt": 0.04,
    "equity_share": 0.5,
    "debt_share": 0.5,
    "tax_rate": 0,
}


def plant(method="no-reference", **changes):
    return calculate(submitted(method, **PLANT | changes))


def product(**changes):
    return plant("lcop", **{"income": None, "capacity": 1e4, "reference_price": 100} | changes)


def effects(old, new):
    return {step.label: pytest.approx(step.effect) for step in compare(old, new).steps}


def annuity(rate):
    return sum((1 + rate) ** -(1 + year) for year in range(1, 11))


def test_a_submission_does_not_differ_from_itself():
    comparison = compare(plant(), plant(capex=20e6 * (1 + 1e-15)))
    assert (comparison.changes, comparison.steps) == ((), ())


def test_each_changed_input_is_a_step_in_the_order_of_the_template():
    steps = compare(plant(), plant(fixed_opex=2.5e6, capex=23e6, lifetime=8)).steps
    assert [(step.label, step.before, step.after) for step in steps] == [
        ("Project lifetime", 40e6, 36e6),
        ("Construction cost", 36e6, 39e6),
        ("Fixed operating costs", 39e6, 35e6),
    ]


def two_plants(ours, theirs, **changes):
    reference = {"reference_capex": 1e6, "reference_construction_years": 1, "reference_wacc": 0}
    costs = {"fixed_opex": ours, "reference_opex": theirs, "reference_income": 0}
    return plant("reference-plant", **reference | costs | changes)


def test_under_option_2_a_change_to_one_plant_says_which():
    old = two_plants({"Gas": 3e6, "Staff": 1e6}, {"Gas": 2e6, "Staff": 5e5})
    new = two_plants({"Gas": 4e6, "Staff": 1e6}, {"Gas": 2.2e6}, reference_capex=4e6)
    assert effects(old, new) == {
        "Project: Gas": 10e6,
        "Reference plant construction cost": -3e6,
        "Reference plant: Gas": -2e6,
        "Reference plant: Staff": 5e6,
    }


def test_under_option_2_an_override_says_so_too_and_an_input_of_both_plants_does_not():
    new = two_plants(3e6, {"Gas": 2e6}, indexation=0.02, overrides={"reference_opex": 1e6})
    changes = compare(two_plants(3e6, {"Gas": 2e6}), new).changes
    assert [each.label for each in changes] == [
        "Indexation rate",
        "Reference plant: Override of Gas",
    ]


def test_lines_may_be_added_removed_and_renamed():
    old = plant(capex={"Kiln": 15e6, "Road": 4e6, "Permits": 1e6})
    new = plant(capex={"Licences": 1e6, "Silo": 2e6, "Kiln": 15e6})
    labels = [change.label for change in compare(old, new).changes]
    assert labels == ["Licences (was “Permits”)", "Silo", "Road"]
    assert effects(old, new) == {"Silo": 2e6, "Road": -4e6}


def test_a_single_amount_may_become_a_year_by_year_row():
    row = [3e6] * 9 + [8e6]
    assert effects(plant(), plant(fixed_opex=row)) == {"Fixed operating costs": 5e6}


def test_an_input_that_was_left_out_shows_its_default():
    (change,) = compare(plant(), plant(indexation=0.02)).changes
    assert (change.old.value, change.old.is_default, change.new.value) == (0, True, 0.02)


def test_a_change_that_moves_nothing_is_listed_and_makes_no_step():
    comparison = compare(plant(project_name="Alpha"), plant(project_name="Beta"))
    assert [change.name for change in comparison.changes] == ["project_name"]
    assert comparison.steps == ()


def test_the_shares_of_equity_and_debt_move_together():
    old = plant(wacc=None, **COMPONENTS)
    new = plant(wacc=None, **COMPONENTS | {"equity_share": 0.25, "debt_share": 0.75}, capex=21e6)
    assert effects(old, new) == {
        "Construction cost": 1e6,
        "Equity percentage; Debt percentage": 2e6 * (annuity(0.055) - annuity(0.07)),
    }


@pytest.mark.parametrize("sign", [1, -1])
def test_a_wacc_and_the_components_that_replace_it_are_one_step(sign):
    (step,) = compare(*[plant(), plant(wacc=None, **COMPONENTS)][::sign]).steps
    assert {change.name for change in step.changes} >= {"wacc", "cost_of_equity"}
    assert step.effect == pytest.approx(sign * 2e6 * (annuity(0.07) - 10))


def test_a_change_of_method_takes_only_the_inputs_that_belong_to_one_method():
    # The product sells for 10,000 t × 150 EUR/t, which is 0.5m a year more than the income.
    assert effects(plant(), product(capex=25e6, reference_price=150)) == {
        "Construction cost": 5e6,
        "Methodology, with the inputs that go with it": -5e6,
    }


def test_the_same_product_in_another_unit_makes_no_step():
    in_kilos = product(output_unit="kg", capacity=1e7, reference_price=0.1, capex=21e6)
    assert effects(product(), in_kilos) == {"Construction cost": 1e6}


def test_an_evaluators_override_is_a_change_of_its_own():
    old, new = plant(overrides={"lifetime": 5}), plant(overrides={"capex": 18e6})
    assert effects(old, new) == {
        "Override of Project lifetime": 10e6,
        "Override of Construction cost": -2e6,
    }


def random_project(chance):
    def amount(size):
        return round(chance.uniform(0.5, 1.5) * size)

    equity = chance.choice([0.3, 0.4, 1])
    components = COMPONENTS | {"wacc": None, "equity_share": equity, "debt_share": 1 - equity}
    lifetime = chance.randint(5, 25)
    return chance.choice([plant, product])(
        lifetime=lifetime,
        indexation=chance.choice([None, 0.02]),
        capex={name: amount(1e7) for name in chance.sample("ABCD", chance.randint(1, 3))},
        fixed_opex=chance.choice([amount(3e6), [amount(3e6) for _ in range(lifetime)]]),
        **chance.choice([{"wacc": 0.08}, components]),
    )


@pytest.mark.parametrize("seed", range(25))
def test_the_steps_add_up_between_any_two_projects(seed):
    chance = random.Random(seed)
    old, new = random_project(chance), random_project(chance)
    told = json.loads(json.dumps(compare(old, new).to_dict()))
    gap = new.results["relevant_cost"] - old.results["relevant_cost"]
    assert math.fsum(step["effect"] for step in told["steps"]) == pytest.approx(gap, abs=1e-6)
    assert len(told["steps"]) > 1
