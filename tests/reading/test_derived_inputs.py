"""Inputs that a file gives by their parts, and costs with minus signs."""

from datetime import date

import pytest

from tests.reading.drawing import PLAIN_VALUES, asked, lines, plain, read, refusal, values

WIND = """
    Methodology | Option 1a
    Rated power | 40 | MW
    Full-load hours | 3504 | h/year
    Reference price | 45 | EUR/MWh
    CAPEX | 1500 | EUR/kW
    Fixed O&M | 30 | EUR/kW/year
    Construction duration | 1 | years
    Project lifetime | 20 | years
    WACC | 8%
"""
SHARES = ("Equity percentage", "Debt percentage")


def checked(submission):
    """Its values, once each derivation is shown to give its entry's."""
    for entry in (each for each in submission.entries if each.derivation):
        operands = (each.value for each in entry.derivation.operands)
        numbers = [each.toordinal() if isinstance(each, date) else each for each in operands]
        formula = entry.derivation.formula.format(*(f"({each!r})" for each in numbers))
        assert eval(formula) == pytest.approx(entry.number)
    return values(submission)


def test_costs_per_kw_and_full_load_hours():
    submission = read(plain(base=WIND))
    found = checked(submission)
    assert (found["capex"], found["fixed_opex"], found["capacity_factor"]) == (60e6, 1.2e6, 0.4)
    assert [str(each.cell) for each in submission.by_name["capex"].derivation.operands] == [
        *("Inputs!B5", "Inputs!B2")
    ]
    assert asked(submission) == []


@pytest.mark.parametrize(("total", "questions"), [(60, []), (66, ["unused-input"])])
def test_a_cost_per_kw_beside_its_sum_is_not_added(total, questions):
    submission = read(plain(f"Total investment | {total} | EURm", base=WIND))
    assert (values(submission)["capex"], asked(submission)) == (total * 1e6, questions)


def test_a_cost_per_kw_of_a_plant_whose_output_is_in_tonnes():
    rows = "Electrolyser capacity | 20 | MW\nCAPEX | 1250 | EUR/kW"
    submission = read(plain(rows, without=("Construction cost",)))
    assert (checked(submission), asked(submission)) == (PLAIN_VALUES, [])


def test_a_cost_per_kw_with_no_capacity_is_refused():
    sheets = plain("CAPEX | 1250 | EUR/kW", without=("Construction cost",))
    assert "wrong kind of unit" in str(refusal(sheets))


@pytest.mark.parametrize(
    ("rows", "cost"),
    [
        ("Electricity consumption | 0.5 | MWh/t\nElectricity price | 80 | EUR/MWh", 40),
        ("Power price | 8 | ct/kWh\nSpecific electricity use | 0.5 | kWh/kg", 40),
        ("Electricity demand | 50 | GWh/year\nElectricity tariff | 80 | EUR/MWh", 4e6),
        ("Variable costs\nElectricity | 0.5 | MWh/t\nElectricity price | 80 | EUR/MWh", 40),
        ("Item | Consumption | Unit | Price | Unit\nElectricity | 0.5 | MWh/t | 80 | EUR/MWh", 40),
    ],
)
def test_a_consumption_times_its_price(rows, cost):
    submission = read(plain(rows, without=("Variable",)))
    assert (checked(submission)["variable_opex"], asked(submission)) == (cost, [])


def test_each_consumption_takes_its_own_price():
    rows = (
        *("Gas consumption | 2 | MWh/t", "Electricity consumption | 0.5 | MWh/t"),
        *("Limestone consumption | 1.5 | t/t", "Limestone price | 10 | EUR/t"),
        *("Electricity price | 80 | EUR/MWh", "Gas price | 9 | EUR/GJ"),
    )
    submission = read(plain(*rows, without=("Variable",)))
    assert lines(submission, "variable_opex") == {"Gas": 64.8, "Electricity": 40, "Limestone": 15}


def test_a_consumption_and_its_price_beside_their_product_count_once():
    rows = "Gas consumption | 2 | MWh/t\nGas price | 30 | EUR/MWh\nGas cost | 60 | EUR/t"
    submission = read(plain(rows, without=("Variable",)))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, [])


def test_a_consumption_with_no_price_is_asked_about():
    assert asked(read(plain("Gas consumption | 2 | MWh/t"))) == ["unused-input"]


@pytest.mark.parametrize(
    "row", ["Fixed O&M | 6% | of CAPEX", "Fixed O&M (% of CAPEX) | 6%", "O&M | 6 | % of CAPEX p.a."]
)
def test_a_running_cost_as_a_share_of_the_capex(row):
    submission = read(plain(row, without=("Fixed",)))
    assert (checked(submission), asked(submission)) == (PLAIN_VALUES, [])


@pytest.mark.parametrize(
    "rows",
    [
        "Equity | 10 | EURm\nDebt | 15000 | EURk",
        "Sponsor equity | 10 | EURm\nSenior debt | 12 | EURm\nEIB loan | 3 | EURm",
        "Debt/equity | 60:40",
        "Debt to equity ratio | 1.5",
    ],
)
def test_the_shares_of_equity_and_debt_from_amounts_or_a_ratio(rows):
    submission = read(plain(rows, without=SHARES))
    found = checked(submission)
    equity = found["equity_share"] if "equity_share" in found else 1 - found["debt_share"]
    assert (equity, asked(submission)) == (pytest.approx(0.4), [])


def test_durations_from_dates():
    rows = "Financial close | 2024-06-30\nCOD | 2026-01-01\nEnd of operations | 2045-12-31"
    submission = read(plain(rows, without=("Construction duration", "Project lifetime")))
    assert checked(submission) == PLAIN_VALUES | {"construction_years": 1.5}
    assert asked(submission) == []


def test_dates_that_contradict_a_duration_are_asked_about():
    submission = read(plain("Financial close | 2024-06-30\nCOD | 2027-06-30"))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, ["unused-input"])


def test_a_real_wacc_is_made_nominal_with_a_question():
    submission = read(plain("Real WACC | 5%", without=("Cost of", "Corporation", *SHARES)))
    assert checked(submission)["wacc"] == pytest.approx(1.05 * 1.02 - 1)
    assert asked(submission) == ["derived-input"]


def negative(*labels):
    rows = {
        "Construction cost": "Construction cost | -25000 | EURk",
        "Variable": "Variable operating costs | -60 | EUR/t",
        "Fixed": "Fixed operating costs | (1500) | EURk/year",
    }
    return plain(*(rows[label] for label in labels), without=labels)


def test_costs_that_are_all_negative_are_costs():
    submission = read(negative("Construction cost", "Variable", "Fixed"))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, [])


def test_one_negative_cost_is_turned_round_with_a_question():
    submission = read(negative("Fixed"))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, ["sign-turned"])


def test_a_negative_premium_stays_a_reduction():
    sheets = negative("Construction cost", "Variable", "Fixed")
    assert values(read(sheets + plain(base="# Inputs 2\nPremium | -3 | EUR/t")))["premium"] == -3
