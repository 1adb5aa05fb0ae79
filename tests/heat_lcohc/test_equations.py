"""FROnT prints no worked example, so each equation is checked by plain arithmetic."""

import pytest
from pytest import approx

from tests.heat_lcohc.buildings import (
    BOILER,
    COLLECTORS,
    COMPANY,
    GAS,
    HEAT_PUMP,
    PERSON,
    TWO_YEARS,
    calculated,
    figures,
    told,
)

WATER = {"hot_water_volume": 200, "hot_water_temperature": 60, "cold_water_temperature": 10}
INCENTIVES = {
    "investment_subsidy": 2000,
    "production_incentive": 5,
    "incentive_years": 1,
    "tax_credit": 330,
}


def test_demand_follows_equations_2_to_4():
    values = figures(HEAT_PUMP, WATER, cooling_requirement=30)
    kilojoules = 200 * 4.187 * 50 * 365
    assert values["hot_water_demand"] == approx(kilojoules / 3.6e6, rel=1e-4)
    assert (values["space_heating_demand"], values["space_cooling_demand"]) == (100, 30)
    assert values["annual_generation"] == approx(130 + kilojoules / 3.6e6, rel=1e-5)


def test_a_boiler_gives_the_demand_up_to_its_power_all_year():
    assert figures(BOILER)["capacity_factor"] == approx(100_000 / (50 * 8760))
    small = calculated(BOILER, GAS, nominal_power=10)
    assert small.values["annual_generation"] == approx(87.6)
    assert small.values.array("reference_fuel_use")[1] == approx(87.6 / 0.8)
    assert told(small, "demand-not-met")


def test_collectors_give_their_yield_up_to_the_hot_water_demand():
    assert list(figures(COLLECTORS).array("generation")[:4]) == [0, 6, 6, 0]
    large = calculated(
        COLLECTORS, GAS, space_heating_demand=90, collector_area=24, degradation=0.1, lifetime=4
    )
    assert large.values.array("generation")[1:5] == approx([10, 10, 9.72, 8.748])
    assert told(large, "surplus-heat")


def test_a_regulatory_body_counts_no_tax_and_no_incentive():
    values = figures(BOILER, INCENTIVES, vat_rate=0.2, tax_rate=0.25)
    assert values["levelised_cost"] == approx((10_000 + 6000 * TWO_YEARS) / (100 * TWO_YEARS))


def test_a_natural_person_pays_vat_and_gets_subsidies_but_no_tax_credit():
    costs = 12_000 - 2000 + 7200 * TWO_YEARS - 500 / 1.1
    assert figures(BOILER, PERSON, INCENTIVES)["levelised_cost"] == approx(costs / TWO_YEARS / 100)


def test_energy_may_have_a_vat_rate_of_its_own():
    values = figures(BOILER, PERSON, energy_vat_rate=0.05)
    assert values.array("operating_costs")[1] == approx(5250 + 1200)


def test_a_corporation_follows_equation_13():
    costs = 10_000 - 2000 + (6000 * 0.75 - 5000 * 0.25) * TWO_YEARS - (500 + 330) / 1.1
    values = figures(BOILER, COMPANY, INCENTIVES, vat_rate=0.2)
    assert values["levelised_cost"] == approx(costs / (100 * TWO_YEARS))


@pytest.mark.parametrize(("user", "wacc"), [(COMPANY, 0.04 + 0.0225), (PERSON, 0.1), ({}, 0.1)])
def test_only_a_corporation_borrows(user, wacc):
    values = figures(BOILER, user, cost_of_equity=0.1, debt_share=0.6, cost_of_debt=0.05)
    assert values["wacc"] == approx(wacc)


def test_prices_grow_from_year_0_and_efficiency_falls_from_year_2():
    values = figures(
        HEAT_PUMP,
        electricity_price_growth=0.05,
        cost_growth=0.02,
        degradation=0.2,
        auxiliary_electricity=1,
        variable_maintenance=2,
    )
    first = 26 * 210 + 1200 * 1.02
    second = (100 / 3.2 + 1) * 220.5 + 1200 * 1.02**2
    assert values.array("operating_costs")[:4] == approx([0, first, second, 0])


def test_replacements_fall_at_each_interval_but_not_in_the_last_year():
    values = figures(
        BOILER,
        lifetime=6,
        technical_life=9,
        replacement_share=0.1,
        replacement_interval=2,
        cost_growth=0.1,
    )
    assert values.array("replacements")[:9] == approx([0, 0, 1210, 0, 1464.1, 0, 0, 0, 0])


def test_a_chp_plant_is_credited_with_its_electricity_whoever_owns_it():
    values = figures(BOILER, chp_ratio=0.25, chp_price=80)
    assert values["chp_incentive"] == 20
    assert values["levelised_cost"] == approx(figures(BOILER)["levelised_cost"] - 20)
    growing = figures(BOILER, chp_ratio=0.25, chp_price=80, chp_price_growth=0.1)
    assert growing.array("chp_credit")[:4] == approx([0, 2200, 2420, 0])


def test_a_chp_plants_heat_may_bear_its_share_of_the_costs_instead():
    aid = {"production_incentive": 5, "incentive_years": 2, "investment_subsidy": 2000}
    values = figures(
        BOILER, PERSON, aid, vat_rate=0, chp_ratio=0.25, chp_price=80, removal_cost=121
    )
    costs = 10_000 - 2000 + 6000 * TWO_YEARS + 100
    assert values["chp_shared_levelised_cost"] == approx(0.8 * costs / (100 * TWO_YEARS) - 5)


@pytest.mark.parametrize(
    ("gas_price", "residual"), [(20, -5000), (43.6, -50 * TWO_YEARS - 5000 / 1.21)]
)
def test_removal_is_put_off_only_together_with_the_later_losses(gas_price, residual):
    later = {"reference_fuel_price": gas_price, "count_later_savings": True}
    assert figures(BOILER, GAS, later, removal_cost=5000)["residual_value"] == approx(residual)


def test_the_residual_value_counts_once_in_the_last_year():
    costs = 10_000 + 6000 * TWO_YEARS - 1000 / 1.21
    values = figures(BOILER, resale_value=1200, removal_cost=200)
    assert values["levelised_cost"] == approx(costs / (100 * TWO_YEARS))


@pytest.mark.parametrize(("user", "left"), [(COMPANY, 750), (PERSON, 1200 - 240)])
def test_resale_is_taxed_and_removal_bears_vat(user, left):
    values = figures(BOILER, user, resale_value=1200, removal_cost=200)
    assert values["residual_value"] == approx(left)


def test_savings_up_to_the_technical_life_are_a_residual_value_on_request():
    assert figures(BOILER, GAS)["residual_value"] == 0
    values = figures(BOILER, GAS, count_later_savings=True, resale_value=1000)
    residual = 7000 * TWO_YEARS + 1000 / 1.21
    assert values["residual_value"] == approx(residual)
    assert values["discounted_costs"] == approx(10_000 + 6000 * TWO_YEARS - residual / 1.21)


def test_later_losses_are_no_residual_value():
    dear = calculated(BOILER, GAS, reference_fuel_price=20, count_later_savings=True)
    assert dear.values["residual_value"] == 0
    assert told(dear, "no-later-savings")


@pytest.mark.parametrize("rate", [0, 0.03, 0.12])
@pytest.mark.parametrize("system", [BOILER, HEAT_PUMP | PERSON, COLLECTORS])
def test_equations_15_17_and_18_equal_equation_12_under_their_assumptions(system, rate):
    values = figures(system, cost_of_equity=rate, lifetime=17, technical_life=20)
    simplified = ("cost_by_investment", "cost_by_annuity", "levelised_cost")
    for name in simplified:
        assert values[f"simplified_{name}"] == approx(values["levelised_cost"], rel=1e-12)


def test_equation_18_takes_the_annuity_and_the_first_year_only():
    values = figures(BOILER, degradation=0.1, resale_value=500)
    annuity = 10_000 * 0.1 * 1.21 / 0.21
    assert values["investment_annuity"] == approx(annuity)
    assert values["simplified_levelised_cost"] == approx((annuity + 6000) / 100)
    assert values["levelised_cost"] != approx(values["simplified_levelised_cost"])


@pytest.mark.parametrize("user", [COMPANY, PERSON, {}])
def test_the_parts_add_up_to_the_levelised_cost(user):
    calculation = calculated(
        BOILER,
        GAS,
        INCENTIVES,
        user,
        count_later_savings=True,
        replacement_share=0.1,
        replacement_interval=1,
        auxiliary_electricity=2,
        electricity_price=150,
    )
    *parts, whole = calculation.model.charts[0].steps
    signs = {"add": 1, "subtract": -1}
    added = sum(signs[part.effect] * calculation.values[part.quantity.name] for part in parts)
    assert added == approx(calculation.values[whole.quantity.name])
