"""The reference plant's rows, which have the same labels as the project's."""

from textwrap import dedent

import pytest

from tests.reading.drawing import codes, drawn, plain, read, values

PROJECT = """
    Methodology | Option 2
    Construction cost | 25000 | EURk
    Construction duration | 2 | years
    Project lifetime | 20 | years
    Annual revenues | 5000 | EURk/year
    Fixed operating costs | 7000 | EURk/year
    WACC | 8%
"""
REFERENCE = """\
Construction cost | 10000 | EURk
Construction duration | 1 | years
Annual revenues | 4500 | EURk/year
Variable operating costs | 3000 | EURk/year
Fixed operating costs | 1000 | EURk/year
WACC | 4%"""
EXPECTED = {
    **{"capex": 25e6, "construction_years": 2, "lifetime": 20, "income": 5e6},
    **{"fixed_opex": 7e6, "wacc": 0.08, "reference_capex": 10e6, "reference_income": 4.5e6},
    **{"reference_construction_years": 1, "reference_opex": 4e6, "reference_wacc": 0.04},
}
IN_COLUMNS = """
    Methodology | Option 2
    Input | Unit | Project | Reference plant
    Construction cost | EURk | 25000 | 10000
    Construction duration | years | 2 | 1
    Project lifetime | years | 20 | 20
    Annual revenues | EURk/year | 5000 | 4500
    Fixed operating costs | EURk/year | 7000 | 4000
    WACC | | 8% | 4%
"""


@pytest.mark.parametrize(
    "sheets",
    [
        drawn(PROJECT, "Reference plant", REFERENCE),
        drawn(PROJECT, "# Reference plant", REFERENCE),
        drawn("Reference plant", REFERENCE, "Project", PROJECT),
        drawn(PROJECT, *(f"Reference plant {row}" for row in REFERENCE.splitlines())),
        plain("Reference plant", REFERENCE, "Financing\nWACC | 8%", base=PROJECT, without="WACC"),
        drawn(IN_COLUMNS),
    ],
    ids=["heading", "sheet", "first", "prefix", "between", "columns"],
)
def test_the_reference_plant_may_be_set_apart_in_any_usual_way(sheets):
    submission = read(sheets)
    assert (values(submission), codes(submission)) == (EXPECTED, [])


def test_its_row_for_an_input_that_only_the_project_has_is_not_the_projects():
    submission = read(drawn(IN_COLUMNS, "# Inputs 2\nReference plant indexation | 3%"))
    assert (values(submission), codes(submission)) == (EXPECTED, ["unused-input"])


def test_a_conventional_plants_costs_are_not_the_projects_under_another_option():
    submission = read(plain("Conventional plant CAPEX | 9000 | EURk"))
    assert (values(submission)["capex"], codes(submission)) == (25e6, ["unused-input"])


def per_tonne(*rows):
    head = IN_COLUMNS.replace("Annual revenues | EURk/year | 5000 | 4500", "")
    return read(drawn(head, "Annual revenues | EURk/year | 0 | 0", *rows))


def test_a_cost_that_both_plants_share_is_not_taken_for_a_repeat():
    found = values(per_tonne("Capacity | t/year | 1000 | 1000", "Feedstock | EUR/t | 50 | 50"))
    assert (found["variable_opex"], found["reference_opex"]) == (50, 4e6 + 50 * 1000)


def test_a_guess_holds_for_both_plants_or_their_difference_would_be_false():
    submission = per_tonne("Bricks fired | t/year | 1000 | 1000", "Gas and power | EUR/t | 70 | 40")
    found = values(submission)
    assert (found["variable_opex"], found["reference_opex"]) == (70, 4e6 + 40 * 1000)
    assert codes(submission) == ["guessed-input"] * 3


def test_each_plant_s_cost_per_kilowatt_takes_its_own_capacity():
    table = IN_COLUMNS.replace("EURk | 25000 | 10000", "EUR/kW | 1000 | 200")
    found = values(read(drawn(table, "Thermal capacity | MW | 25 | 40")))
    assert (found["capex"], found["reference_capex"]) == (1000 * 25e3, 200 * 40e3)


def test_a_price_that_is_given_once_serves_both_plants():
    rows = "Capacity | t/year | 1000 | 1000\nGas consumption | MWh/t | 0.5 | 2"
    head = IN_COLUMNS.replace("Option 2", "Option 2\n    Gas price | 30 | EUR/MWh")
    found = values(read(drawn(head, rows)))
    assert (found["variable_opex"], found["reference_opex"]) == (0.5 * 30, 4e6 + 2 * 30 * 1000)


def test_the_plant_may_be_called_by_what_it_is():
    assert values(read(drawn(PROJECT, "Conventional kiln", REFERENCE))) == EXPECTED


@pytest.mark.parametrize("order", [1, -1])
def test_confirming_a_guess_for_both_plants_loses_no_other_cost(order):
    ours = f"Project\n{dedent(PROJECT).strip()}\nFuel and power | 300 | EURk/year"
    theirs = f"Reference plant\n{REFERENCE}\nFuel and power | 500 | EURk/year"
    sheets = drawn(*(ours, theirs)[::order])
    answers = [each for q in read(sheets).questions for each in q.candidates[0].settings]
    confirmed = read(sheets, *answers)
    assert (values(confirmed)["reference_opex"], confirmed.questions) == (4.5e6, ())


@pytest.mark.parametrize(
    ("row", "field", "expected"),
    [
        ("Contingency | EURk | 900 | 200", "reference_contingencies", 200e3),
        ("Decommissioning | EURk | 900 | 900", "reference_decommissioning_cost", 900e3),
        ("Decommissioning year | | 8 | 9", "reference_decommissioning_year", 9),
        (
            "Overhaul cost | EURk | 900 | 200\nOverhaul interval | years | 5 | 4",
            "reference_lifecycle_cost",
            200e3,
        ),
        ("Overhaul interval | years | 5 | 4", "reference_lifecycle_frequency", 4),
    ],
)
def test_periodic_costs_and_contingencies_have_twins(row, field, expected):
    assert values(read(drawn(dedent(IN_COLUMNS) + row)))[field] == expected


@pytest.mark.parametrize("label", ["ramp-up", "production ramp-up"])
def test_the_plants_ramp_up_is_not_taken_for_the_projects(label):
    row = f"Reference plant {label}, year 1 | 90%"
    found = values(read(drawn(PROJECT, "Reference plant", REFERENCE, row)))
    assert "reference_ramp_up" in found
    assert "ramp_up" not in found


def test_the_plants_overhaul_has_its_frequency_in_its_row_and_its_own_capex_for_a_share():
    rows = "Overhaul every 5 years | EURk | 900 | 400\nContingency | % | 10% | 5%"
    found = values(read(drawn(dedent(IN_COLUMNS) + rows)))
    assert (found["reference_lifecycle_cost"], found["reference_lifecycle_frequency"]) == (4e5, 5)
    assert (found["contingencies"], found["reference_contingencies"]) == (2.5e6, 0.5e6)
