import pytest
from pytest import approx

from ifcosts.methods.wind_lcoe import bridge
from ifcosts.review.calculation import calculate
from tests.support.projects import failed_checks, submitted
from tests.wind_lcoe.farms import farm

PROJECT = {
    "construction_years": 2,
    "lifetime": 12,
    "indexation": 0.02,
    "wacc": 0.08,
    "capacity": 10,
    "capacity_factor": 0.5,
    "degradation": 0.01,
    "reference_price": 50,
    "premium": 2,
    "market_support": 5,
    "capex": 30e6,
    "fixed_opex": 600_000,
    "variable_opex": 3,
    "decommissioning_cost": 2e6,
}
ENERGY = [43_800 * 0.99**n for n in range(12)]
UNITS = sum(energy / 1.08**t for t, energy in enumerate(ENERGY, 3))


def bridged(method="lcoe", overrides=None, extensions=(bridge.extend,), **changes):
    submission = submitted(method, overrides=overrides, **PROJECT | changes)
    return calculate(submission, extensions=extensions)


def by_megavind(capex, closing_year=12):
    """The same project, in prices of 2030, when it reaches financial close."""
    idle = [0] * len(capex)
    return farm(
        first_year=2030,
        price_basis="Real",
        input_price_year=2030,
        wacc=0.08,
        devex=None,
        earnings=None,
        capex=[paid / 1.02**t for t, paid in enumerate(capex)],
        net_aep=idle + ENERGY,
        opex=idle + [600_000 + 3 * energy for energy in ENERGY],
        abex=idle + [0] * (closing_year - 1) + [2e6],
    ).results["lcoe_developer_pre_tax"]


@pytest.mark.parametrize(
    ("changes", "capex", "closing_year"),
    [
        ({}, [0, 15e6, 15e6], 12),
        ({"construction_years": 0}, [30e6], 12),
        ({"overrides": {"construction_years": 3}}, [0, 10e6, 10e6, 10e6], 12),
        ({"capex": {"Turbines": 20e6, "Cables": 10e6}}, [0, 15e6, 15e6], 12),
        ({"decommissioning_year": 8}, [0, 15e6, 15e6], 8),
        ({"decommissioning_year": 45}, [0, 15e6, 15e6], 45),
        ({"decommissioning_cost": [None] * 12 + [2e6 * 1.02**15]}, [0, 15e6, 15e6], 13),
    ],
)
def test_the_bridge_ends_at_what_wind_lcoe_gives_for_the_same_project(changes, capex, closing_year):
    calculation = bridged(**changes)
    assert calculation.values["megavind_lcoe"] == approx(by_megavind(capex, closing_year), 1e-12)
    assert failed_checks(calculation) == []


def test_each_step_is_that_worked_by_hand():
    values = bridged().values
    assert values["bridge_benefits"] == approx(5 + 2)
    assert values["bridge_decommissioning"] == approx(2e6 * (1.02 / 1.08) ** 14 / UNITS)
    assert values["bridge_capex_timing"] == approx((15e6 / 1.08 + 15e6 / 1.08**2 - 30e6) / UNITS)
    assert values["bridge_real_terms"] < 0
    assert bridged(indexation=0).values["bridge_real_terms"] == 0


def test_part_of_a_year_of_construction_takes_its_part_of_the_capex():
    values = bridged(construction_years=1.5).values
    assert values["bridge_discounted_capex"] == approx(20e6 / 1.08 + 10e6 / 1.08**1.5)


def test_the_waterfall_starts_at_annex_b_and_its_steps_add_up_to_its_end():
    calculation = bridged()
    *steps, end = (calculation.values[s.quantity.name] for s in calculation.model.charts[-1].steps)
    assert steps[0] == calculation.results["levelised_cost"]
    assert sum(steps) == end == calculation.values["megavind_lcoe"]


def test_the_bridge_changes_no_result():
    assert bridged().results == bridged(extensions=()).results


def test_no_other_option_has_a_bridge():
    assert "Megavind" not in bridged("lcop", capacity_factor=None).model.sheets
