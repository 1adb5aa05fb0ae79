"""Layouts and wordings that workbooks by other hands have shown."""

import pytest

from tests.reading.drawing import (
    NO_CAPEX,
    PLAIN_VALUES,
    asked,
    drawn,
    lines,
    plain,
    read,
    reading,
    values,
)

STORE = """\
Methodology | Option 1c
Construction cost | 60000 | EURk
Construction duration | 1 | years
Project lifetime | 20 | years
Fixed operating costs | 800 | EURk/year
WACC | 7%
"""
DISCHARGED = "Total annual electricity discharged | 50000 | MWh/year"
INCOME = "Annual income streams | 3000 | EURk/year"
COSTS = ("Construction cost", "Fixed", "Variable")


@pytest.mark.parametrize(
    ("rows", "without"),
    [
        ("Fixed item | kEUR/a\nStaff | 1000\nInsurance | 500", "Fixed"),
        (
            "Item | Euros | When\nPlant | 25000000 | investment\nStaff | 1500000 | each year",
            COSTS[:2],
        ),
        (
            "Heading | One-off (EURm) | Recurring (EURm a year)\n"
            "Capex: kiln | 25\nOpex: fixed | | 1.5",
            COSTS[:2],
        ),
        (
            """
            Item | Investment (k€) | Fixed cost (k€/yr) | Variable cost (€/t)
            Kiln | 20000 | 400
            Hall | 5000 | 100
            Crew | | 1000
            Clay | | | 60
            """,
            COSTS,
        ),
        (
            "Item | Unit | Last forecast | Latest forecast\nCAPEX | EURk | 9000 | 25000",
            NO_CAPEX,
        ),
        (
            "Item | Unit | Rev A | Rev B (in force)\nConstruction cost | EURk | 9000 | 25000",
            NO_CAPEX,
        ),
        ("Project lifetime | 20 | anni / years", "Project"),
        ("Project lifetime | 20 | m. (years)", "Project"),
        ("Construction cost | 25 | millones de €", NO_CAPEX),
        ("Investment (construction) period | 1 | years", "Construction duration"),
        ("Rebuild period | 1 | years", "Construction duration"),
        ("Production | 20 | years", "Project"),
        ("Months needed to build | 12", "Construction duration"),
        ("Raw materials | 60 | euros a tonne", "Variable"),
        ("Item | Unit | First bid | This bid\nCAPEX | EURk | 9000 | 25000", NO_CAPEX),
        ("Production [a] | 20", "Project"),
        ("Construction cost (EURk) [a] | 25000", NO_CAPEX),
        ("Construction | 1 | years (2026 to 2027)", "Construction duration"),
        ("Cost | EUR | Basis\nCAPEX | 25000000 | one-off\nBuild | 12 | months", "Construction"),
        (
            "Running item | Variable (EUR/t) | Fixed (EURk a year)\nClay | 60 |\nStaff | | 1500",
            COSTS[1:],
        ),
        ("Staff | 1200 | EURk/year\nFacility running costs | 300 | EURk/year", "Fixed"),
        ("CAPEX\nKiln | 24000 | EURk\nStudies, lump sum | 1000 | EURk", NO_CAPEX),
        ("CAPEX (EURk)\nKiln | 25000\nBuilding time, months\nUntil delivery | 12", "Construction"),
        ("Item | Unit | Last year's bid | Present bid\nCAPEX | EURk | 9000 | 25000", NO_CAPEX),
        ("Power consumption | 1.5 | MWh/t\nPPA price | 40 | EUR/MWh", "Variable"),
        (
            "Site | Capacity [t/year] | Construction [months] | Operation [years]\n"
            "North quay | 100000 | 12 | 20",
            ("Capacity", "Construction duration", "Project"),
        ),
        (
            "Inputs | Quantity per t | Unit | Unit price | Price unit\n"
            "Clay | 200 | kg | 0.1 | EUR/kg\nPower | 500 | kWh | 80 | EUR/MWh",
            "Variable",
        ),
        ("Amounts in EUR\nElectrolyser 20 MW | 25000000", NO_CAPEX),
        ("For comparison: an older plant\nConstruction cost | 9000 | EURk", ()),
    ],
)
def test_the_same_project_in_another_form(rows, without):
    assert values(read(plain(rows, without=without))) == PLAIN_VALUES


def test_offers_with_a_column_for_each_kind_of_amount_are_not_added_up():
    table = "Offer | Investment (k€) | Fixed cost (k€/yr)\nAcme | 25000 | 1500\nBolt | 27000 | 1200"
    assert reading(plain(table, without=COSTS[:2])).questions


def test_a_list_whose_columns_run_backwards():
    rows = """
        Guidance | Unit | Value | Input
        All that is built, once. | EURk | 25000 | Construction cost
        From the day that it starts. | years | 20 | Project lifetime
    """
    submission = read(
        plain(f"# More inputs{rows}".replace("    ", ""), without=(*NO_CAPEX, "Project"))
    )
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, [])


def test_amounts_that_look_like_years_and_a_date_are_no_timeline():
    log = """
        No. | Description | Unit | Current value | Prior value | Last reviewed
        1 | CAPEX: plant | EURk | 22800 | 21000 | 2026-02-11
        2 | CAPEX: licence | EURk | 2200 | 2200 | 2025-11-03
        3 | Fixed operating costs | EURk/year | 1500 | 1400 | 2026-01-20
    """
    assert values(read(plain(log, without=COSTS[:2]))) == PLAIN_VALUES


def test_the_unit_of_output_may_stand_only_over_the_prices():
    rows = """
        Per cubic metre | EUR/m3
        Substrate feedstock | 60
        Market price of foam boards | 100

        Boards produced | 100000 | m3/year
    """
    found = values(read(plain(rows, without=("Capacity", "Reference", "Variable"))))
    assert (found["variable_opex"], found["annual_output"]) == (60, 100_000)


def test_without_a_reference_plant_is_not_with_one():
    rows = STORE.replace("Option 1c", "Without reference plant")
    assert read(drawn(rows, INCOME)).method == "no-reference"


def test_a_rate_that_is_used_for_discounting_is_no_result():
    rows = STORE.replace("WACC |", "Discounted at a WACC of |")
    assert values(read(drawn(rows, DISCHARGED, INCOME)))["wacc"] == 0.07


def test_what_a_store_pays_for_electricity_is_for_charging():
    rows = "Storage efficiency | 80%\nCost of electricity bought | 30 | EUR/MWh"
    assert values(read(drawn(STORE, DISCHARGED, INCOME, rows)))["charging_price"] == 30


def test_a_number_of_discharges_is_no_energy():
    rows = "Energy capacity | 100 | MWh\nNumber of discharges | 500 | per year\nDoD | 90%"
    assert values(read(drawn(STORE, INCOME, rows)))["discharges_a_year"] == 500


def test_a_table_of_services_ends_where_its_rows_hold_no_money():
    table = """
        Service | Unit | Annual income | Extra O&M for this service (on top of plant costs)
        Trading | EURk/year | 2000 | 20
        Reserve | EURk/year | 1000 | 10
        Electricity returned to grid | GWh p.a. | 50
    """
    found = values(read(drawn(STORE, table)))
    assert [found[name] for name in ("income", "associated_om", "annual_output")] == [3e6, 3e4, 5e4]


def test_a_price_of_allowances_in_plain_euros_is_for_one():
    rows = "Carbon allowances | 9000 | tCO2/year\nEUA price | 80 | EUR"
    assert values(read(plain(rows)))["carbon_price"] == 80


def test_what_is_said_to_be_shared_serves_both_plants():
    table = """
        Methodology | Option 2
        Common to both plants
        Revenues | 3000 | EURk/year

        Item | Conventional plant | Our project | Unit
        Construction cost | 10000 | 25000 | EURk
        Construction duration | 1 | 2 | years
        Operating costs | 2000 | 1500 | EURk/year
        WACC | 5% | 7%
        Shared: project lifetime | 20 | | years
    """
    submission = read(drawn(table))
    assert values(submission)["lifetime"] == 20
    assert [*lines(submission, "reference_income").values()] == [3e6]


def test_a_heading_with_its_unit_ends_the_yearly_costs_above_it():
    rows = "Fixed costs | EUR/year\nStaff | 900000\nRepairs | 600000\n\nEnd of life | EUR\n"
    found = values(read(plain(rows + "Dismantling | 650000", without="Fixed")))
    assert (found["fixed_opex"], found["decommissioning_cost"]) == (1.5e6, 650_000)


def test_a_column_of_uses_is_no_column_of_units_for_the_headings_further_down():
    rows = """
        Material | Use per tonne | Unit | Price (EUR per unit)
        Clay | 0.2 | t | 100
        Power | 0.5 | MWh | 80

        Investment | EUR million
        Plant | 25

        Fixed costs | EUR million per year
        Staff | 1.5
    """
    assert values(read(plain(rows, without=COSTS))) == PLAIN_VALUES


def test_the_reference_plant_too_may_be_priced_by_the_kilowatt():
    table = """
        Methodology | Option 2

        Item | Unit | Project | Reference plant
        Peak power | kW | 1000 | 1000
        Unit capex | EUR/kW | 1200 | 700
        Construction duration | years | 1 | 1
        Project lifetime | years | 20 | 20
        Fixed operating costs | EUR/year | 30000 | 20000
        Revenues | EUR/year | 90000 | 90000
        WACC | % | 7 | 5
    """
    found = values(read(drawn(table)))
    assert (found["reference_capex"], found["reference_opex"]) == (700_000, 20_000)


def test_what_the_reference_plants_turnover_is_calculated_from_is_no_cost():
    plant = """
        Olefins make | 1000 | t/year
        Netback on olefins | 900 | EUR/t
        Turnover | 900000 =B1*B2 | EUR/year
        Construction cost | 9000 | EURk
        Construction duration | 1 | years
        Project lifetime | 20 | years
        Fixed operating costs | 100 | EURk/year
        WACC | 7%
    """
    found = values(read(drawn("# Project vessel", plant, "# Reference vessel", plant)))
    assert (found["reference_income"], found["reference_opex"]) == (900_000, 100_000)


def test_a_rise_in_costs_on_a_cover_sheet_is_not_passed_over():
    cover = "# Cover\nRunning costs of both ships rise by | 2.5% | a year"
    questions = read(drawn(STORE, DISCHARGED, INCOME, cover)).questions
    assert [str(each.cell) for each in questions] == ["Cover!B1"]


def test_a_budget_that_includes_the_reserve_is_no_further_line():
    rows = "Investment | EURk\nDrilling | 20000\nPower block | 5000\nContingency reserve | 2000\n"
    found = values(read(plain(rows + "Budget including reserve | 27000", without=NO_CAPEX)))
    assert (found["capex"], found["contingencies"]) == (25e6, 2e6)


def test_a_sum_at_the_end_of_life_does_not_join_the_yearly_costs_above():
    rows = "Operating costs in EURk per annum\nOperators | 900\nRepairs | 600\n\n"
    rows += "End-of-life cost in EURk\nDemolition in the last year of operation | 620"
    found = values(read(plain(rows, without="Fixed")))
    assert (found["fixed_opex"], found["decommissioning_cost"]) == (1.5e6, 620_000)


def test_what_a_store_holds_is_not_what_it_buys():
    rows = "Cavern energy content | 800 | MWh\nEnergy for compression | 44 | EUR/MWh"
    found = values(read(drawn(STORE, DISCHARGED, INCOME, rows, "Round-trip efficiency | 70%")))
    assert (found["charging_price"], "variable_opex" in found) == (44, False)


def test_the_energy_of_a_table_of_services_is_its_total():
    table = """
        Use case | MWh discharged a year | Income, EURk a year | O&M, EURk a year
        Firming | 11000 | 1090 | 210
        Reserve | 7000 | 385 | 75
        All use cases | 18000 | 1475 | 285
    """
    assert values(read(drawn(STORE, table)))["annual_output"] == 18_000


def test_a_bill_whose_caption_says_yearly_is_no_investment():
    table = """
        Consumable | Yearly need | Unit | Price, EUR per unit | Yearly cost, EUR
        Bark | 200000 | MWh | 20 | 4000000
        Sand | 10000 | t | 200 | 2000000
    """
    found = values(read(plain(table, without="Variable")))
    assert (found["capex"], found["variable_opex"]) == (25e6, 6e6)


def test_receipts_and_payments_under_one_heading_are_told_apart():
    rows = "Yearly receipts and payments | EUR per year\nTrading revenue | 760000\n"
    rows += "Maintenance contract | -215000"
    store = STORE.replace("Fixed operating costs | 800 | EURk/year\n", "")
    found = values(read(drawn(store, DISCHARGED + "\n ", rows)))
    assert (found["income"], found["fixed_opex"]) == (760_000, 215_000)


@pytest.mark.parametrize(("capacity", "is_asked"), [(100, False), (200, True)])
def test_a_reference_plant_of_another_size_is_asked_about(capacity, is_asked):
    table = f"""
        Methodology | Option 2

        Item | Unit | Project | Reference plant
        Capacity | t/year | 100 | {capacity}
        Construction cost | EURk | 1200 | 700
        Construction duration | years | 1 | 1
        Project lifetime | years | 20 | 20
        Fixed operating costs | EUR/year | 30000 | 20000
        Revenues | EUR/year | 90000 | 90000
        WACC | % | 7 | 5
    """
    said = " ".join(each.message for each in read(drawn(table)).questions)
    assert ("plants of the same output" in said) == is_asked


@pytest.mark.parametrize(
    ("rows", "without"),
    [
        ("CAPEX | EURk\nHall | 10000\nGrid | 2500\nKiln with preheater | 12500", NO_CAPEX),
        ("Fixed operating costs | 1500 | EURk/year (2028-2032)", "Fixed"),
    ],
)
def test_what_only_looks_like_a_known_form_is_not_taken_for_it(rows, without):
    assert reading(plain(rows, without=without)).questions


def test_a_cost_that_a_revenue_is_marked_up_from_still_counts():
    rows = "Gas consumption | 1000 | MWh/year\nGas price | 40 | EUR/MWh\n"
    rows += "Revenues | 48000 =B1*B2*1.2 | EUR/year"
    store = STORE.replace("Option 1c", "Option 3")
    assert values(read(drawn(rows, store)))["variable_opex"] == 40_000


def test_two_captions_over_two_figures_are_two_inputs():
    rows = "Overhaul (EURk each) | Overhaul repeats after (years)\n2800 | 5"
    found = values(read(plain(rows)))
    assert (found["lifecycle_cost"], found["lifecycle_frequency"]) == (2.8e6, 5)


def test_what_stands_beside_the_upkeep_of_services_is_their_revenue():
    table = "Services offered | Remuneration (EURk) | Annual O&M (EURk)\nTrading | 3000 | 40"
    found = values(read(drawn(STORE, DISCHARGED, table + "\nReserve | 1000 | 10")))
    assert (found["income"], found["associated_om"]) == (4e6, 50_000)
