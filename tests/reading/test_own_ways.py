"""Habits of people who have never seen our template."""

import pytest

from tests.reading.drawing import PLAIN_VALUES, asked, drawn, lines, plain, read, values

NO_CAPEX = ("Construction cost",)
REMOVAL = """
    Methodology | Option 3
    Construction cost | 20 | EURm
    Construction duration | 1 | years
    Project lifetime | 15 | years
    WACC | 9%
"""


@pytest.mark.parametrize(
    "rows",
    [
        "| Year 1 | Year 2 | Year 3 on\nRamp-up | 40% | 70% | 90%",
        "Operating year | 1 | 2 | 3+\nRamp-up | 40% | 70% | 90%",
        "Ramp-up, year 1 | 40%\nRamp-up, year 2 | 70%\nRamp-up, year 3 onwards | 90%",
    ],
)
def test_the_value_of_a_year_and_those_after_it_holds_to_the_end(rows):
    expected = {1: 0.4, 2: 0.7} | dict.fromkeys(range(3, 21), 0.9)
    assert values(read(plain(rows)))["ramp_up"] == expected


def test_an_outline_s_numbers_are_no_values():
    budget = """
        # Budget
        1 | Capital expenditure | EUR m
        1.1.1 | Kiln | 11.5
        1.1.2 | Mill | 6.2
        1.1.3 | Silos | 2.3
        1.1 | Subtotal works | 20
        1.2.1 | Rail siding | 4
        1.2.2 | Permits | 1
        1.2 | Subtotal site | 5
    """
    submission = read(plain(budget, without=NO_CAPEX))
    assert (values(submission)["capex"], asked(submission)) == (25e6, [])


def test_the_caption_over_the_labels_is_their_heading():
    budget = "# Budget\nID | Capital item | Amount (EURk)\nA | Kiln | 20000\nB | Silos | 5000"
    assert lines(read(plain(budget, without=NO_CAPEX)), "capex") == {"Kiln": 20e6, "Silos": 5e6}


def test_a_column_of_dates_beside_the_values_is_a_remark():
    register = """
        # Register
        Description | Units | Taken as | Signed off
        Construction cost | EURk | 25000 | 2021-04-06
        Project lifetime | years | 20 | 2021-04-07
    """
    submission = read(plain(register, without=(*NO_CAPEX, "Project lifetime")))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, [])


def test_a_cost_per_tonne_that_is_only_guessed_calls_for_the_tonnes():
    rows = "Revenues | 3 | EURm/year\nRock treated | 40000 | t/year\nMilling power | 47 | EUR/t"
    found = values(read(drawn(REMOVAL, rows)))
    assert (found["annual_output"], found["variable_opex"]) == (40_000, 47)


def test_each_price_per_tonne_of_carbon_takes_the_same_tonnes():
    rows = """
        Revenues | 3 | EURm/year
        CO2 captured | 10 | kt/year
        Energy (EUR/t CO2) | 20
        Transport fee (EUR/t CO2) | 30
    """
    assert values(read(drawn(REMOVAL, rows)))["variable_opex"] == (20 + 30) * 10_000


def test_a_project_that_lives_on_allowances_is_asked_whether_it_has_no_income():
    rows = """
        Fixed OPEX | 2 | EURm/year
        Allowances sold | 9000 | tCO2/year
        Price per allowance | 40 | EUR/tCO2
    """
    submission = read(drawn(REMOVAL, rows))
    found = values(submission)
    assert (found["income"], found["carbon_price"]) == (0, 40)
    assert asked(submission) == ["guessed-input"]


def test_a_ratio_under_the_capex_does_not_take_its_place():
    submission = read(plain("Capital cost per tonne of yearly capacity | 250 | EUR"))
    assert values(submission) == PLAIN_VALUES


def test_a_store_discharges_its_power_for_its_hours():
    store = REMOVAL.replace("Option 3", "Option 1c") + (
        "    Rated power | 25 | MW\n    Full-load hours of discharge | 1800 | h/a\n"
        "    Fixed OPEX | 1 | EURm/year\n    Reference price | 90 | EUR/MWh"
    )
    assert values(read(drawn(store)))["annual_output"] == 25 * 1800
