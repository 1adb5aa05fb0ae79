"""Sheets that grew by hand: several small tables, side calculations, and words of their own."""

import pytest

from ifcosts.reading.grid import Area, Content
from tests.reading.drawing import PLAIN, PLAIN_VALUES, asked, drawn, lines, plain, read, values

OPTION_3 = """
    Methodology | Option 3
    Construction duration | 1 | years
    Project lifetime | 15 | years
    WACC | 9%
"""
NO_COSTS = ("Variable", "Fixed")


def test_a_price_per_kw_is_for_the_capacity_and_not_for_one_turbine():
    farm = """
        Turbine rating | 8 | MW
        Installed capacity | 48 | MW
        Capacity factor | 40%
        Reference price | 50 | EUR/MWh
        Fixed OPEX | 3 | EURm/year
        CAPEX
        Turbines | 1500 | EUR/kW
    """
    (sheet,) = drawn(OPTION_3.replace("Option 3", "Option 1a"), farm)
    sheet.rows[6][2] = Content(48, formula="=6*B5")
    assert values(read([sheet]))["capex"] == 1500 * 48_000


def test_a_sum_is_not_counted_by_being_the_base_of_a_yearly_cost():
    (sheet,) = plain("", "Year of the study | 2021", "Jetty | 5000 | EURk")
    sheet.rows[9][2] = Content(1500, formula="=0.05*(B4+B16)")
    assert any("Jetty" in question.message for question in read([sheet]).questions)


def test_a_line_after_one_sub_total_belongs_to_the_next():
    costs = """
        Sorbent | 800 | EURk/year
        Subtotal variable OPEX | 800 | EURk/year
        Site audits | 300 | EURk/year
        Staff | 1200 | EURk/year
        Subtotal fixed OPEX | 1500 | EURk/year
    """
    (sheet,) = plain(costs, without=NO_COSTS)
    sheet.rows[17][2] = Content(1500, formula="=SUM(B15:B16)")
    assert lines(read([sheet]), "fixed_opex") == {"Site audits": 300e3, "Staff": 1200e3}


def test_a_cell_beside_a_cost_says_whether_it_is_variable():
    costs = """
        # Running
        Operating costs | Behaviour | EUR a year
        Black mass | Variable | 900000
        Electricity | Fixed | 200000
    """
    found = values(read(plain(costs, without=NO_COSTS)))
    assert (found["variable_opex"], found["fixed_opex"]) == (900e3, 200e3)


def test_a_numbered_line_whose_value_is_1_heads_no_years():
    rows = [f"{number} | {line}" for number, line in enumerate(PLAIN.splitlines()[3:], 1)]
    sheets = drawn("No. | Item | Value | Unit", *rows, "# More", *PLAIN.splitlines()[:3])
    assert values(read(sheets)) == PLAIN_VALUES


def test_a_list_may_follow_a_table_of_quantities_and_prices():
    sheet = """
        Revenues | t/year | EUR/t | EUR/year
        Glass | 11000 | 40 | 440000
        Metal | 2000 | 900 | 1800000

        Fixed OPEX (EURk/year) | 700
        Construction cost (EURm) | 20
    """
    submission = read(drawn(sheet, OPTION_3.replace(" | years", " years")))
    found = values(submission)
    assert (found["income"], found["fixed_opex"], found["lifetime"]) == (2_240_000, 700e3, 15)
    assert asked(submission) == []


def test_a_rate_under_the_costs_of_the_funds_is_proposed():
    funds = "# Funds\nSource | EURk | Rate\nEquity | 10000 | 14%\nLoan | 15000 | 4%\nTax | | 28%"
    submission = read(sheets := plain(funds, without=("Cost of", "Equity", "Debt", "Corporation")))
    assert values(submission).items() >= {"tax_rate": 0.28, "cost_of_debt": 0.04}.items()
    assert set(asked(submission)) == {"guessed-input"}
    confirmed = read(sheets, *(each.candidates[0].settings[0] for each in submission.questions))
    assert (values(confirmed), asked(confirmed)) == (values(submission), [])


def test_yearly_amounts_under_an_unknown_heading_are_no_capex():
    rows = """
        Investment
        Pumps | 20000 | EURk
        In a normal year
        Heat sales | 4000 | EURk/year
        Maintenance | 700 | EURk/year
    """
    found = values(read(drawn(OPTION_3, rows)))
    assert (found["capex"], found["income"], found["fixed_opex"]) == (20e6, 4e6, 700e3)


def test_unknown_amounts_are_proposed_as_what_their_neighbours_are():
    rows = """
        Equipment | 18 | EURm
        Hall | 2 | EURm
        Revenues | 6 | EURm/year
        Energy | 3 | EURm/year
        Staff | 1 | EURm/year
    """
    submission = read(drawn(OPTION_3, rows))
    found = values(submission)
    assert (found["capex"], found["income"], found["variable_opex"]) == (20e6, 6e6, 3e6)
    assert asked(submission) == ["guessed-input"] * 2


def test_units_may_stand_under_the_caption_basis():
    costs = "# Running\nOperating costs | Rate | Basis\nWood | 60 | EUR/t\nStaff | 1.5 | MEUR/year"
    assert values(read(plain(costs, without=NO_COSTS))) == PLAIN_VALUES


@pytest.mark.parametrize("unit", ["e EUR", "miles €", "T€ (thousands)"])
def test_national_ways_to_say_thousands(unit):
    sheets = plain(f"Construction cost | 25000 | {unit}", without="Construction cost")
    assert values(read(sheets)) == PLAIN_VALUES


@pytest.mark.parametrize(
    "row",
    [
        "Relining, every 8 years | 900 | EURk",
        "Relining | 900 | EURk | each 8 years",
        "Relining in every 8th year | 900 | EURk",
    ],
)
def test_an_overhaul_s_frequency_may_stand_in_its_row(row):
    found = values(read(plain(row)))
    assert (found["lifecycle_cost"], found["lifecycle_frequency"]) == (900e3, 8)


def test_each_plant_may_have_an_old_and_a_current_column():
    (sheet,) = drawn(
        """
        Methodology | Option 2

        | | Our project | | Boiler house (reference)
        | Unit | Old offer | Plan | Old offer | Plan
        Construction cost | EURm | 19 | 21 | 8 | 9
        Revenues | EURm/year | 3 | 4 | 3 | 4
        Fixed OPEX | EURm/year | 1 | 2 | 2 | 3
        Construction duration | years | 2 | 2 | 1 | 1
        Project lifetime | years | 20 | 20 | 20 | 20
        WACC | % | 6 | 7 | 4 | 5
        """
    )
    sheet.merged = [Area(3, 3, 3, 4), Area(3, 5, 3, 6)]
    found = values(read([sheet]))
    assert (found["capex"], found["reference_capex"], found["reference_opex"]) == (21e6, 9e6, 3e6)


def test_a_cash_flow_with_no_unit_does_not_stop_the_inputs_that_it_is_made_from():
    rows = """
        Construction cost | 20 | EURm
        Fixed OPEX | 1 | EURm/year
        Revenues
        Berth fees | 3 | EURm/year

        Operating year | 1 | 2 | 3
        Revenue
    """
    (sheet,) = drawn(OPTION_3, rows)
    sheet.rows[11] |= {column: Content(3, formula="=$B$8") for column in (2, 3, 4)}
    assert values(read([sheet]))["income"] == 3e6


def test_years_in_a_label_are_its_unit_whatever_the_title_says():
    rows = "All amounts in EUR\n\nYears of construction | 2\nProduction years | 25"
    found = values(read(plain("# More", rows, without=("Construction duration", "Project life"))))
    assert (found["construction_years"], found["lifetime"], found["capex"]) == (2, 25, 25e6)


def test_two_dates_that_we_do_not_know_are_proposed_as_the_construction():
    sheets = plain("Go-ahead | 2022-01-01\nRibbon | 2023-07-01", without="Construction duration")
    submission = read(sheets)
    assert values(submission)["construction_years"] == 1.5
    confirmed = read(sheets, *(each.candidates[0].settings[0] for each in submission.questions))
    assert (asked(submission), asked(confirmed)) == (["guessed-input"] * 2, [])


def test_english_that_is_translated_word_for_word_is_proposed():
    rows = """
        Own means | 10 | EURm
        Foreign means | 15 | EURm
        Remuneration of proper funds | 14%
        Credit interest | 4%
    """
    submission = read(plain(rows, without=("Cost of", "Equity", "Debt")))
    assert values(submission) == {k: v for k, v in PLAIN_VALUES.items() if k != "debt_share"}
    assert asked(submission) == ["guessed-input"] * 4


def test_a_heading_about_each_year_ends_the_capex():
    rows = "All amounts in EURm\nA. Investment\nSails | 11\nB. Every year\nMaintenance | 0.3"
    found = values(read(drawn(rows, "Revenues | 2 | EURm/year", OPTION_3)))
    assert (found["capex"], found["fixed_opex"]) == (11e6, 0.3e6)


def test_the_names_of_two_plants_under_their_captions_change_nothing():
    table = """
        | Our project | Reference plant | Unit
        Technology | Heat pump | Gas boiler
        Construction duration | 2 | 1 | years
        Project lifetime | 20 | 20 | years
        Construction cost | 38 | 8 | EURm
        Fixed OPEX | 5 | 6 | EURm/year
        Revenues | 8 | 8 | EURm/year
        WACC | 6% | 5%
    """
    found = values(read(drawn(table), method="reference-plant"))
    assert (found["capex"], found["reference_capex"]) == (38e6, 8e6)


def test_other_uses_of_funds_are_not_capex():
    (sheet,) = plain(
        "", "CAPEX | 25000 | EURk\nCash reserve | 800 | EURk\nTotal uses | 25800 | EURk"
    )
    sheet.rows[17][2] = Content(25800, formula="=B15+B16")
    assert values(read([sheet])) == PLAIN_VALUES


def test_of_several_quotes_the_column_that_is_added_up_counts():
    quotes = """
        # Quotes
        Investment (EURk) | Offer | Budgeted
        Kiln, first bid | 21000 | 21000
        Kiln, second bid | 23000
        Silos | 4000 | 4000
        Total | | 25000
    """
    assert values(read(plain(quotes, without="Construction cost")))["capex"] == 25e6


def test_allowances_counted_by_the_piece_are_asked_about():
    assert asked(read(plain("Carbon price | 30 | EUR/tCO2\nSaved and sold | 9000 | pcs/year")))


def test_what_is_not_used_but_sold_is_no_cost():
    rows = "Permits not used, for selling | 6000 | t/year\nPrice of a permit | 30 | EUR/t"
    submission = read(plain(rows))
    assert (values(submission)["variable_opex"], bool(asked(submission))) == (60, True)


def test_a_title_that_names_an_option_means_that_one():
    rows = "Construction cost | 9 | EURm\nRevenues | 1 | EURm/year\nFixed OPEX | 1 | EURm/year"
    title = "Neither a price nor a reference plant exists, so Option 3"
    found = read(drawn(title, OPTION_3.replace("Methodology | Option 3", ""), rows))
    assert (found.method, "Option 3" in found.findings[0].message) == ("no-reference", True)


def test_a_total_of_sub_totals_that_we_do_not_know_is_not_added_to_their_lines():
    budget = """
        Construction | 25000 | EURk
        Hot end | 20000 | EURk
        Kiln | 15000 | EURk
        Cooler | 5000 | EURk
        Civil works | 5000 | EURk
    """
    sheets = plain("# Budget", budget, without="Construction cost")
    sheets[1].rows[1][2] = Content(25000, formula="=B2+B5")
    sheets[1].rows[2][2] = Content(20000, formula="=B3+B4")
    assert values(read(sheets))["capex"] == 25e6


def test_a_column_of_codes_under_a_caption_of_its_own_holds_no_labels():
    rows = [f"A.{number} | {line}" for number, line in enumerate(PLAIN.splitlines()[1:], 1)]
    sheets = drawn("Crt. | Denomination | Value | Unit", *rows)
    assert values(read(sheets, method="lcop")) == PLAIN_VALUES


def test_vat_that_a_total_takes_in_is_still_left_out():
    budget = "# Budget\nAll in EURk\nKiln | 25000\nRecoverable VAT | 4000\nTotal CAPEX | 29000"
    found = values(read(plain(budget, without="Construction cost")))
    assert (found["capex"], found["vat"]) == (25e6, 4e6)


def test_a_number_is_not_counted_by_moving_the_grant_that_is_requested():
    (sheet,) = plain("Zeta | 32 | EUR/t", "Requested grant | 900 | EURk")
    sheet.rows[16][2] = Content(900, formula="=0.6*(B4-B15*B2/1000)")
    assert any("Zeta" in question.message for question in read([sheet]).questions)


def test_an_amount_among_the_costs_is_not_lost_for_a_unit_in_its_label():
    costs = "# Costs\nFixed OPEX (EUR/year)\nStaff | 900000\nPower, MWh (take or pay) | 600000"
    submission = read(plain(costs, without="Fixed"))
    assert any("Power" in question.message for question in submission.questions)


def test_a_running_cost_is_as_variable_as_its_sub_total():
    costs = """
        Operating costs
        Zeta | 800 | EURk/year
        Sorbent | 200 | EURk/year
        Subtotal variable OPEX | 1000 | EURk/year
        Staff | 1500 | EURk/year
    """
    (sheet,) = plain(costs, without=NO_COSTS)
    sheet.rows[16][2] = Content(1000, formula="=SUM(B14:B15)")
    assert lines(read([sheet]), "variable_opex") == {"Zeta": 800e3, "Sorbent": 200e3}
