"""Lines that one sign would misplace, and that their unit, formula or company puts right."""

import pytest

from ifcosts.reading.settling.workbook import Workbook
from tests.reading.drawing import (
    NO_CAPEX,
    PLAIN_VALUES,
    asked,
    drawn,
    lines,
    plain,
    read,
    values,
)
from tests.reading.test_further_layouts import DISCHARGED, INCOME, STORE
from tests.reading.test_never_wrong_and_final import NO_REFERENCE, WIND, said


@pytest.mark.parametrize(
    ("rows", "without"),
    [
        (
            "Operating span | 20 | years\nExecution period | 12 | months",
            ("Project", "Construction d"),
        ),
        ("Tax on profits | 28%\nLoan coupon | 4%", ("Corporation", "Cost of debt")),
        ("Owner's equity | 10 | EURm\nInvestment loan | 15 | EURm", ("Equity", "Debt")),
    ],
)
def test_usual_wordings_need_no_question(rows, without):
    submission = read(plain(rows, without=without))
    expected = {name: value for name, value in PLAIN_VALUES.items() if name != "debt_share"}
    assert (values(submission).items() >= expected.items(), asked(submission)) == (True, [])


def test_a_contingency_among_the_capex_needs_no_question():
    rows = "CAPEX\nKiln | 25000 | EURk\nContingency reserve | 2000 | EURk"
    submission = read(plain(rows, without=NO_CAPEX))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES | {"contingencies": 2e6}, [])


@pytest.mark.parametrize(
    ("rows", "without"),
    [
        ("Durations, years\nProduction | 20", "Project lifetime"),
        (
            "Fixed yearly expenses | 1500000 | EUR\nTotal purchase cost of the plant | 25 | EURm",
            ("Fixed", "Construction cost"),
        ),
        (
            "Item | Unit | Draft (June 2025) | Filed (March 2026)\n"
            "Construction cost | EURk | 21000 | 25000",
            NO_CAPEX,
        ),
        (
            "Cash items | € | When\nKiln, installed | 25000000 | up front\n"
            "Maintenance agreement | 1500000 | each year\nNew lining | 0 | every 7 years",
            ("Fixed", "Construction cost"),
        ),
        (
            "# Budget\nSo Option 3 is used. EUR thousand, nominal (inflation included).\n\n"
            "Construction cost | 25000",
            NO_CAPEX,
        ),
        (
            "Building blocks | €k\nKiln | 20000\nSilo | 5000\nTotal to build | 25000\n\n"
            "Deployment time | 1 | years",
            ("Construction",),
        ),
        (
            "Item | One-off (EURk) | Each year (EURk)\nKiln | 25000\nFixed staff | | 1500",
            ("Fixed", "Construction cost"),
        ),
        (
            "Part | Up-front (EURm) | Fixed (EURm a year)\nKiln | 20 | 1\nMill | 5 | 0.5\n"
            "Whole project | 25 =SUM(B14:B15) | 1.5 =SUM(C14:C15)",
            ("Fixed", "Construction cost"),
        ),
        (
            "Code | Assumption | Unit | Last submission | Current submission | Remark\n"
            "M.1 | Site | | Quarry | Harbour | Moved\n"
            "I.1 | Construction cost | EURk | 21000 | 25000 | Tender result",
            NO_CAPEX,
        ),
    ],
)
def test_the_plain_project_in_other_ways(rows, without):
    assert values(read(plain(rows, without=without))).items() >= PLAIN_VALUES.items()


def test_the_farms_size_counts_beside_that_of_one_turbine():
    sizes = "Turbine size | 5 | MW\nWind farm nameplate | 50 | MW"
    submission = read(plain(sizes, base=WIND, without=("Capacity |",)))
    assert values(submission)["capacity"] == 50


def test_a_price_per_kw_of_the_capex_is_no_running_cost():
    sizes = "Inverter power | 25000 | kW\nPower conversion and BoP | 2400 | EUR/kW"
    sheets = drawn(sizes, STORE.replace("60000", "60000 =B1*B2/1000"), DISCHARGED, INCOME)
    found = values(read(sheets))
    assert (found["capex"], found.get("variable_opex")) == (60e6, None)


def test_the_price_of_charging_is_not_multiplied_by_the_discharge():
    rows = """
        Yearly energy out | 50000 | MWh/year
        Energy discharged | 50000 | MWh/year
        Price of energy in | 45 | EUR/MWh
        RTE | 75%
    """
    found = values(read(drawn(STORE, rows, INCOME)))
    assert (found.get("charging_price"), found.get("variable_opex")) == (45, None)


def test_the_files_own_product_of_a_price_and_a_quantity_is_not_asked_about():
    rows = """
        Naphtha demand | 1.5 | t/t
        Naphtha price | 40 | EUR/t
        Naphtha cost | 60 =B14*B15 | EUR/t
    """
    submission = read(plain(rows, without=("Variable",)))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, [])


def test_an_output_that_is_calculated_from_the_capacity_is_proposed():
    sheets = plain("Saturation | 0.9\nExpected rPET production | 90000 =B2*B15 | t/year")
    assert values(read(sheets))["annual_output"] == 90_000


def test_a_total_whose_range_takes_in_a_duration_is_asked_about():
    rows = """
        Project lifetime | 20 | years
        Civil works | 20000 | EURk
        Equipment | 5000 | EURk
        CAPEX | 25020 =SUM(B13:B15) | EURk
    """
    sheets = plain(rows, without=("Construction cost", "Project"))
    assert "“CAPEX” is calculated from it" in said(sheets)


def test_stack_sales_are_not_all_the_sales():
    rows = "Stack sales | 2500 | EURk/year\nService income | 500 | EURk/year"
    assert values(read(plain(rows, base=NO_REFERENCE, without=("Revenues",))))["income"] == 3e6


def test_a_removal_that_stands_last_among_the_running_costs_is_no_yearly_cost():
    rows = "OPEX\nStaff | 1500 | EURk/year\nSite restoration | 4200 | EURk"
    found = values(read(plain(rows, without=("Fixed", "Variable"))))
    assert (found["fixed_opex"], found["decommissioning_cost"]) == (1.5e6, 4.2e6)


def test_a_decommissioning_cost_of_a_named_year_may_be_in_that_years_money():
    assert "not to be indexed" in said(plain("Decommissioning in year 8 | 450 | EURk"))


def test_a_sentence_in_place_of_an_optional_input_is_asked_about():
    sheets = plain("Inflation | Already in the yearly figures", without=("Indexation",))
    assert "“Inflation” was not used" in said(sheets)


def test_years_may_be_spelt_out():
    rows = "Ramp-up in year one | 50%\nRamp-up in year two | 80%"
    assert values(read(plain(rows)))["ramp_up"] == {1: 0.5, 2: 0.8}


def test_allowances_may_be_counted_in_thousands():
    rows = "Allowances sold | 15 | thousand p.a.\nCarbon price | 40 | EUR/t"
    assert values(read(plain(rows)))["carbon_allowances"] == 15_000


def test_the_one_sum_of_each_service_is_its_revenue():
    table = """
        # Stack
        Service | MWh/year | EUR/MWh | EUR/year
        Peak supply | 40000 | 60 | 2400000
        Regulation | 10000 | 90 | 900000
    """
    submission = read(drawn(STORE, DISCHARGED, table))
    assert lines(submission, "income") == {"Peak supply": 2.4e6, "Regulation": 0.9e6}
    assert asked(submission) == []


def test_the_discharge_may_stand_only_in_the_services_total():
    table = """
        # Services
        Service | Energy discharged (MWh/year) | Revenue (EUR/year)
        Arbitrage | 40000 | 2400000
        Reserve | 10000 | 900000
        Total | 50000 =SUM(B2:B3) | 3300000 =SUM(C2:C3)
    """
    assert values(read(drawn(STORE, table)))["annual_output"] == 50_000


def test_quantities_and_prices_of_materials_are_no_products():
    table = """
        # Purchases
        Material | Annual quantity | Unit | Unit price (EUR)
        Straw | 100000 | t | 50
        Enzymes | 500 | t | 2000
    """
    found = values(read(plain(table, without=("Variable",))))
    assert (found["variable_opex"], found.get("product_volume")) == (6e6, None)


def test_a_yearly_budget_that_alone_has_the_capex_holds_inputs():
    years = "| " + " | ".join(str(2027 + year) for year in range(21))
    budget = f"""
        # Budget
        EURk {years}
        Investments | 25000
        Price index | {" | 1 =Inputs!B6/Inputs!B6" * 20}
        Alumina and anodes | {" | 6000 =6000*C3" * 20}
        Smelting power | {" | 900 =900*C3" * 20}
        Labour and other fixed | {" | 1500 =1500*C3" * 20}
    """
    submission = read(plain(budget, without=("Construction cost", "Fixed", "Variable")))
    found = values(submission)
    assert found["capex"] == 25e6
    assert found["variable_opex"][10] + found["fixed_opex"][10] == 8.4e6


PLANT = """\
CAPEX | {} | EURm
Construction duration | 1 | years
Revenues | 5 | EURm/year
Fixed OPEX | 3 | EURm/year"""
OPTION_2 = "Methodology | Option 2\nProject lifetime | 20 | years\n"


def test_the_projects_wacc_may_stand_below_the_reference_plant():
    rates = "WACC of the project | 8%\nWACC of the reference plant | 6%"
    found = values(
        read(drawn(OPTION_2, PLANT.format(25), "Reference plant", PLANT.format(10), rates))
    )
    assert (found["wacc"], found["reference_wacc"]) == (0.08, 0.06)


def test_a_long_heading_for_the_project_ends_the_reference_plant():
    theirs = f"Reference plant - gas kiln\n{PLANT.format(10)}\nWACC | 6%"
    ours = f"Innovative project - hydrogen roller kiln\n{PLANT.format(25)}\nWACC | 8%"
    found = values(read(drawn(OPTION_2, theirs, ours)))
    assert (found["capex"], found["reference_capex"]) == (25e6, 10e6)


def test_a_reference_plants_price_and_its_typed_revenue_count_once():
    theirs = """
        Reference plant
        CAPEX | 10 | EURm
        Construction duration | 1 | years
        WACC | 6%
        Fixed OPEX | 3 | EURm/year
        Annual production | 50000 | MWh/year
        Electricity sales price | 88 | EUR/MWh
        Revenue from power sales | 4400000 | EUR/year
    """
    ours = f"{PLANT.format(25)}\nWACC | 8%\nAnnual production | 50000 | MWh/year"
    assert values(read(drawn(OPTION_2, ours, theirs)))["reference_income"] == 50_000 * 88


def test_interest_under_a_unit_of_money_is_no_rate():
    rows = "Not in the above, EURk a year\nLoan interest | 590"
    assert "cost_of_debt" not in values(read(drawn(NO_REFERENCE, rows)))


def test_a_budget_of_the_capex_and_the_contingencies_is_their_total():
    rows = """
        Investment
        Kiln | 20000 | EURk
        Silo | 5000 | EURk
        Contingencies | 2000 | EURk
        Budget incl. contingencies | 27000 =SUM(B15:B16)+2000 | EURk
    """
    submission = read(plain(rows, without=NO_CAPEX))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES | {"contingencies": 2e6}, [])


def test_the_unit_tells_the_discharge_from_the_discharges():
    sheets = drawn(STORE, INCOME, "Discharge per annum | 50000 | MWh")
    assert values(read(sheets))["annual_output"] == 50_000


@pytest.mark.parametrize(
    ("rows", "without"),
    [
        (
            "CAPEX\nCivil works | 12000 | EURk\nEquipment | 13000 | EURk\n"
            "Contingencies | 1000 | EURk",
            NO_CAPEX,
        ),
        (
            "Part | Up-front (EURm) | Fixed (EURm a year)\nKiln | 20 =SUM(8,12) | 1 =SUM(1,0)\n"
            "Mill | 5 | 0.5\nTotal | 25 | 1.5",
            ("Fixed", "Construction cost"),
        ),
    ],
)
def test_a_line_that_looks_like_a_total_still_counts(rows, without):
    assert values(read(plain(rows, without=without))).items() >= PLAIN_VALUES.items()


def test_services_among_the_costs_are_bought():
    table = "Fixed operating costs\nService | Cost (EUR/year)\nMaintenance | 100000"
    found = values(read(plain(table, base=NO_REFERENCE, without=("Fixed",))))
    assert (found["income"], found["fixed_opex"]) == (3e6, 100_000)


@pytest.mark.parametrize(
    "rows",
    [
        "Naphtha demand | 1.5 | t/t\nNaphtha price | 40 | EUR/t\n"
        "Import duty | 3 =B14*B15*5% | EUR/t",
        "Variable OPEX | 60 | EUR/t\n\nItem | Semi-annual (EURk)\nMaintenance costs | 750",
    ],
)
def test_a_surcharge_or_a_half_years_cost_is_asked_about(rows):
    assert asked(read(plain(rows, without=("Variable",))))


def test_a_stores_revenue_for_each_mwh_is_proposed_as_its_reference_price():
    submission = read(drawn(STORE, DISCHARGED, "Average revenue from services | 112 | EUR/MWh"))
    assert (values(submission)["reference_price"], asked(submission)) == (112, ["guessed-input"])


def test_a_figure_with_a_unit_is_not_the_projects_name():
    rows = "Project - EUAs sold | 14500 | t/year\nProject - EUA price | 80 | EUR/t"
    found = values(read(plain(rows)))
    assert (found["carbon_allowances"], found["carbon_price"]) == (14_500, 80)
    assert "“Project”" in said(plain("Project | 2 | EURm"))


def test_a_total_is_followed_to_the_last_of_several_hundred_lines():
    rows = "\n".join(f"Material {number} | 1" for number in range(450))
    book = Workbook.of(drawn(rows, "Total | 450 =SUM(B1:B450)"))
    assert len(book.formulas.of(book.pages[0].lines[-1]).lines) == 450
