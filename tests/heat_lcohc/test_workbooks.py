"""Each technology and user type, through the template, the reader and both engines."""

from functools import cache

import pytest

import ifcosts
from ifcosts.examples import example
from ifcosts.reading.reader import File
from ifcosts.review.assessment import assess_submission
from ifcosts.writing.audit import audit_workbook
from tests.heat_lcohc.buildings import (
    BOILER,
    COLLECTORS,
    COMPANY,
    GAS,
    HEAT_PUMP,
    PERSON,
    submission_of,
)
from tests.support.projects import ANNEX_B, as_template, codes
from tests.support.recalculation import (
    ENGINES,
    assert_recalculates,
    edited,
    formula_differences,
    recalculated,
    variant,
)

WATER = {"hot_water_volume": 400, "hot_water_temperature": 55, "cold_water_temperature": 11}
LONG = {"lifetime": 15, "technical_life": 20, "degradation": 0.01, "cost_growth": 0.02}
OLD_BOILER = GAS | {
    "reference_fuel_price_growth": 0.03,
    "reference_fuel_emission_factor": 0.2,
    "reference_degradation": 0.01,
    "reference_investment": 600,
    "reference_replacement_cost": 500,
    "reference_replacement_interval": 7,
}
CASES = {
    "a company's CHP plant": submission_of(
        BOILER | COMPANY | LONG | OLD_BOILER,
        chp_ratio=0.2,
        chp_price=70,
        chp_price_growth=0.01,
        production_incentive=12,
        incentive_years=7,
        variable_maintenance=2,
        resale_value=900,
        biomass_emission_factor=0.02,
    ),
    "a household's solar hybrid": submission_of(
        COLLECTORS | PERSON | LONG | WATER | OLD_BOILER,
        hot_water_demand=None,
        space_heating_demand=14,
        energy_vat_rate=0.1,
        investment={"Collectors": 5200, "Tank": 1500},
        collector_yield={"value": 500, "low": 400, "high": 650},
        count_later_savings=True,
    ),
    "a regulator's heat pump that never pays": submission_of(
        HEAT_PUMP | LONG | WATER | OLD_BOILER,
        cooling_requirement=30,
        reference_cooling_cop=3,
        reference_fuel_price=25,
        electricity_emission_factor=0.25,
    ),
    "a company's collectors with nothing to compare": submission_of(COLLECTORS | COMPANY),
}


@cache
def audit_of(case):
    return audit_workbook(assess_submission(CASES[case]))


def numbers_of(submission):
    entries = (entry for entry in submission.entries if entry.field.is_number)
    return {entry.name: entry.value for entry in entries}


@pytest.mark.parametrize("case", CASES)
def test_a_filled_template_and_its_audit_workbook_read_back(case):
    expected = assess_submission(CASES[case])
    for file in (as_template(CASES[case]), File("audit.xlsx", audit_of(case))):
        read = ifcosts.assess(file)
        assert numbers_of(read.submission) == pytest.approx(numbers_of(CASES[case]))
        assert read.results == pytest.approx(expected.results)
        assert set(codes(read)) - {"method-inferred"} == set(codes(expected))


@pytest.mark.parametrize("engine", ENGINES)
def test_an_engine_agrees_with_every_formula_of_every_case(engine):
    written = [variant(audit_of(case), {}) for case in CASES]
    for ours, theirs in zip(written, recalculated(engine, *written), strict=True):
        assert formula_differences(ours, theirs) == []


def test_the_workbook_follows_overrides_that_stretch_the_life_or_end_the_irr():
    assert_recalculates(
        assess_submission(CASES["a household's solar hybrid"]),
        "formualizer",
        {"lifetime": 25, "technical_life": 30, "wacc": 0, "range_high": 900},
        {"reference_fuel_price": 10},
    )


def without_its_method(submission):
    def unname(book):
        [row] = (row for row in book["Inputs"].iter_rows() if row[0].value == "Methodology")
        row[1].value = None

    return File("unnamed.xlsx", edited(as_template(submission).data, unname))


@pytest.mark.parametrize("method", [*ANNEX_B, "heat-lcohc"])
def test_a_workbook_that_names_no_method_is_taken_for_heat_only_if_it_is(method):
    assert ifcosts.read(without_its_method(example(method))).method == method


def test_a_households_own_list_is_read_in_the_reports_units():
    rows = """User type,natural person
Heating technology,air source heat pump
Living area,100,m2
Heating requirement,90,kWh/m2
Economic life,15,years
Technical life,18,years
Nominal thermal power,8,kW
SCOP,3
Initial investment,15,EURk
O&M costs,200,EUR/year
Electricity price,0.2,EUR/kWh
Discount rate,0%
VAT rate,20%
Reference system
Efficiency,90%
Fuel price,9,ct/kWh
Operation and maintenance,100,EUR/year
Investment,3000,EUR"""
    results = ifcosts.assess(File("home.csv", rows.encode())).results
    assert results["levelised_cost"] == pytest.approx(1.2 * (1000 + 200 + 600) / 9)
    assert results["reference_levelised_cost"] == pytest.approx(1.2 * (200 + 100 + 900) / 9)


@pytest.mark.parametrize("field", ["maintenance", "investment_subsidy", "tax_credit"])
def test_a_share_typed_where_a_sum_is_asked_for_is_doubted(field):
    book = as_template(submission_of(BOILER, COMPANY, **{field: 0.3}))
    assert "unit-slip" in codes(ifcosts.assess(book))
