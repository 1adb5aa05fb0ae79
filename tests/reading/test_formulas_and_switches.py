"""Lines and columns that are calculated from others, and what a switch or a heading reaches."""

import pytest

from tests.reading.drawing import PLAIN, asked, drawn, read, values

TERMS = """
Methodology | Option 3
Construction duration | 1 | years
Project lifetime | 20 | years
WACC | 7%
Revenues | 8000 | EURk/year
"""
FIXED = "Fixed operating costs | 3000 | EURk/year"
CAPEX = "Construction cost | 60000 | EURk"
WIND = """
Methodology | Option 1a
Capacity | 50 | MW
Capacity factor | 40%
Reference price | 50 | EUR/MWh
Construction duration | 1 | years
Project lifetime | 20 | years
Fixed operating costs | 3000 | EURk/year
WACC | 7%
"""


def capex_of(rows, rest=TERMS + FIXED):
    """In EURk, and whether anything is asked. The rows start the sheet."""
    submission = read(drawn(rows + "\n ", rest))
    return values(submission)["capex"] / 1000, bool(submission.questions)


def listed(*rows):
    return "\n".join(("CAPEX", *(f"{row} | EURk" for row in rows)))


@pytest.mark.parametrize(
    ("rows", "capex", "is_asked"),
    [
        (listed("Plant | 500", "Erection | 100 =B2*B4") + "\nFactor | 0.2 | x", 600, False),
        (listed("Train 1 | 300", "Train 2 | 300 =B2", "Total | 600 =SUM(B2:B3)"), 600, False),
        (listed("Train 1 | 300", "Train 2 | 300 =B2"), 600, True),
        (listed("One stack | 60", "Stacks | 600 =B2*B4") + "\nNumber of stacks | 10", 600, False),
        (listed("One stack | 60", "Stacks | 600 =B2*10"), 600, True),
        (listed("Plant | 450", "Works | 140", "Contract | 600 =ROUNDUP(B2+B3,-2)"), 600, True),
    ],
)
def test_a_line_that_is_calculated_from_another(rows, capex, is_asked):
    rows = rows.replace("| EURk", "| EURm")
    assert capex_of(rows) == (capex * 1000, is_asked)


def test_a_calculated_cost_for_each_kilowatt_counts_beside_a_sum():
    rows = "CAPEX\nConstruction cost | 2800 =B4*1.12 | EUR/kW\nJetty | 10000 | EURk\nQuote | 2500"
    assert capex_of(rows, WIND)[0] == 2800 * 50 + 10000


CASES = "Item | Unit | {}\nConstruction cost | EURk | {}"


@pytest.mark.parametrize(
    ("rows", "is_asked"),
    [
        (CASES.format("Amount | Freight | Total", "50000 | 20000 | 70000 =C2+D2"), True),
        (CASES.format("Base | Uplift | Model input", "50000 | 40% | 70000 =C2*(1+D2)"), True),
        (CASES.format("Base | High | Mine", "50000 | 70000 | 70000 =CHOOSE(Z1,C2,D2)"), False),
        (CASES.format("Case | Base | High", "High | 50000 | 70000"), False),
        (CASES.format("Low | Value | High", "9000 | 50000 | 70000") + "\n\nScenario | High", False),
        (CASES.format("Base | High", "50000 | 70000") + "\n\nSelected scenario\nHigh", False),
        (CASES.format("Base | High", "50000 | 70000") + "\n\nPrice scenario | High", True),
    ],
)
def test_the_column_that_the_formulas_or_the_switch_choose_counts(rows, is_asked):
    assert capex_of(rows) == (70000, is_asked)


def test_a_switch_is_found_on_a_large_sheet_of_notes():
    notes = "\n".join(f"Note {number} | first | second" for number in range(80))
    rest = f"{TERMS}{FIXED}\n# Control\nSelected scenario | High\n{notes}"
    assert capex_of(CASES.format("Base | High", "50000 | 70000"), rest) == (70000, False)


def test_a_switch_is_never_proposed_as_an_input():
    submission = read(drawn(PLAIN, "Selected scenario | 3"))
    assert "annual_output" not in values(submission)


def test_a_previous_value_beside_an_empty_cell_is_asked_about():
    rows = CASES.format("Previous | Current", "50000 | 60000") + "\nInsurance | EURk/year | 400"
    assert capex_of(rows) == (60000, True)


@pytest.mark.parametrize(
    "row", ["Staff | EURk/year | 900 | same", "Staff (both) | EURk/year | 900"]
)
def test_one_figure_may_serve_both_plants(row):
    table = f"""
        Methodology | Option 2
        Project lifetime | 20 | years

        Item | Unit | Project | Reference plant
        Construction cost | EURk | 60000 | 20000
        Construction duration | years | 1 | 1
        WACC | % | 7% | 6%
        Revenues | EURk/year | 8000 | 7000
        Insurance | EURk/year | 100 | 200
        {row}
    """
    found = values(read(drawn(table)))
    assert (found["fixed_opex"], found["reference_opex"]) == (1e6, 1.1e6)


@pytest.mark.parametrize(
    "sheets",
    [
        "# Scenarios\nItem | Unit | Low | Base | High\nDecommissioning costs | EURk | 1 | 2 | 3",
        "# Calculations\nInsurance | 600 =Inputs!B1*0.01 | EURk/year",
        "# Backup boiler\nCAPEX\nBoiler | 8000 | EURk\nCivil works | 2000 | EURk",
    ],
)
def test_what_stands_only_on_a_sheet_that_is_left_out_is_asked_about(sheets):
    assert capex_of(CAPEX, f"{TERMS}{FIXED}\n{sheets}") == (60000, True)


def test_a_sheet_that_speaks_of_the_previous_version_is_not_that_version():
    sheet = "# OPEX\nChanges from the previous version are in red\nStaff | 2500 | EURk/year"
    found = values(read(drawn(CAPEX, TERMS, "Insurance | 500 | EURk/year", sheet)))
    assert found["fixed_opex"] == 3e6


def test_the_same_line_under_two_headings_may_be_two():
    areas = ("CAPEX - hall", "CAPEX - store")
    rows = "\n\n".join(f"{area}\nCivil works | 5000 | EURk" for area in areas)
    assert asked(read(drawn(rows + "\n ", TERMS + FIXED))) == ["repeated-line"]


def test_a_previous_version_goes_on_under_its_own_headings():
    old, new = listed("Machinery | 18000"), listed("Equipment | 60000")
    assert capex_of(f"Previous version\n{old}\n\nCurrent version\n{new}") == (60000, False)


def test_a_nearer_heading_with_another_scale_is_asked_about():
    rows = "CAPEX (EURk)\nEquipment | 60000\nOwner's costs (EURm)\nPermits | 400"
    assert "unit-slip" in asked(read(drawn(rows + "\n ", TERMS + FIXED)))


@pytest.mark.parametrize(
    ("rows", "doubt"),
    [
        ("Construction cost | 2500 | EUR/kWp\nDC power | 60 | MWp", "is paid on"),
        ("CAPEX\nTurbines | 2800 | EUR/kW\nBattery (10 MW) | 900 | EUR/kW", "a size of its own"),
        (f"{CAPEX}\nFuel cost | 20 | EUR/MWh\nFuel consumption | 4000 | MWh/year", "is paid on"),
    ],
)
def test_a_rate_that_may_be_for_another_quantity_is_asked_about(rows, doubt):
    assert any(doubt in each.message for each in read(drawn(rows + "\n ", WIND)).questions)


def test_a_total_that_multiplies_its_lines_out_is_not_added_to_them():
    rows = """
        Turbines, specific investment | 2800 | EUR/kW
        Development costs | 10000 | EURk
        Overall investment | 150000 =B1*50+B2 | EURk
    """
    assert capex_of(rows, WIND)[0] == 150000


def test_running_costs_by_year_that_are_calculated_from_the_inputs_are_not_added():
    years = " | ".join(f"Year {year}" for year in range(1, 21))
    rows = "Staff | 2000 | EURk/year\nFeedstock | 1000 | EURk/year\n\n"
    rows += f"Item | {years}\nRunning costs, EURk {'| 3000 =B1+B2 ' * 20}\n "
    found = values(read(drawn(rows, TERMS, CAPEX)))
    assert (found["fixed_opex"], found["variable_opex"]) == (2e6, 1e6)


def test_a_small_row_by_year_that_is_calculated_from_two_costs_comes_on_top():
    years = " | ".join(f"Year {year}" for year in range(1, 21))
    rows = "Staff | 2000 | EURk/year\nFeedstock | 1000 | EURk/year\n\n"
    rows += f"Item | {years}\nInsurance and security, EURk {'| 300 =(B1+B2)*0.1 ' * 20}\n "
    counted = {each.label: each for each in read(drawn(rows, TERMS, CAPEX)).entries}
    assert counted["Insurance and security"].numbers[0] == 300_000
