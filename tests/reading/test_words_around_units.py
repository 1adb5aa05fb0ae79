"""Units and typed values with words around them, and the words that must not be passed over."""

from datetime import date

import pytest

from ifcosts.reading.layout.titles import money_in
from ifcosts.reading.values.dates import parse_date
from ifcosts.reading.values.units import parse_unit
from tests.reading.drawing import PLAIN_VALUES, plain, read, reading, refusal, values


def replaced(row):
    label = row.split(" | ")[0].split(" (")[0]
    return plain(row, without=(label,))


@pytest.mark.parametrize(
    "row",
    [
        "Construction cost | 25 | €m lump sum",
        "Construction cost | 25000 | k€ excl. tax",
        "Construction cost | 25000 | kEUR at closing prices",
        "Construction cost | 25000 | x € 1.000",
        "Construction cost (EURk, turnkey) | 25000",
        "Construction duration | 12 | months from FC",
        "Construction duration | 12 months from financial close",
        "Cost of debt | 4% all-in, before tax",
        "Fixed operating costs | 1500 | t.€/year (1.000 €)",
        "Fixed operating costs | 1500 | tys. EUR/rok (thousand a year)",
        "Fixed operating costs | 125 | tys. EUR miesięcznie",
        "Fixed operating costs | 375 | k€ quarterly",
    ],
)
def test_words_that_leave_a_unit_alone_are_passed_over(row):
    assert values(read(replaced(row))) == pytest.approx(PLAIN_VALUES)


@pytest.mark.parametrize(
    "text",
    [
        *("EUR tūkstančiais", "EUR, kuukaudessa", "EUR (hundreds)", "EUR net, rounded to k"),
        *("EUR/year until repayment", "EUR/year from year 3", "EUR (whole lifetime)"),
        *("EUR incl. VAT", "EUR flat for each shift", "% real", "EUR, our half"),
    ],
)
def test_words_that_may_change_a_unit_are_not(text):
    assert parse_unit(text) is None


@pytest.mark.parametrize(
    "row",
    [
        "Fixed operating costs | 1500 | k€ one-off",
        "Fixed operating costs | 1500 | k€ per exchange",
        "Project lifetime | 21 | years from financial close",
        "Cost of debt | 3% after tax",
    ],
)
def test_a_figure_that_its_words_make_another_is_refused(row):
    assert refusal(replaced(row)).problems


def test_a_cost_for_each_unit_of_capacity_is_not_taken_as_one_of_output_unasked():
    assert read(replaced("Variable operating costs | 60 | EUR/t of capacity")).questions


@pytest.mark.parametrize("unit", ["n./y", "pcs/year", "1/a"])
def test_allowances_may_be_counted(unit):
    sheets = plain(f"Carbon allowances sold | 2000 | {unit}", "Carbon price | 25 | EUR/pc")
    assert values(read(sheets))["carbon_allowances"] == 2000


@pytest.mark.parametrize(
    ("note", "factor"),
    [
        ("Option 2 of the call. k€ unless stated, income flat.", 1e3),
        ("Thous. EUR, in current prices (2,5 % is inside). Minus means out.", 1e3),
        ("Amounts in EUR, CAPEX in EUR million", None),
        ("Amounts in EUR, volumes in thousand tonnes", 1),
        ("Currency: EUR. All figures in thousands.", None),
        ("Investment in mil. EUR", None),
    ],
)
def test_a_note_sets_a_unit_only_if_it_leaves_no_doubt(note, factor):
    measure = parse_unit(money_in(note))
    assert (measure and measure.factor) == factor


@pytest.mark.parametrize(
    "rows",
    [
        "Running costs per month\nFixed operating costs | 125",
        "Running costs per month\nFixed operating costs | 125 | EURk",
        "Fixed operating costs per month (two shifts) | 125",
        "Item | Value | Comment\nFixed operating costs | 1.5 | EURm/year",
    ],
)
def test_the_sheets_unit_gives_way_to_what_is_said_nearer(rows):
    sheets = plain("# More inputs\nAll amounts in EURk", rows, without=("Fixed",))
    assert values(reading(sheets).draft)["fixed_opex"] == 1_500_000


@pytest.mark.parametrize("text", ["end of 2027", "4Q 2027", "31.12.2027 (planned)"])
def test_a_date_may_have_a_word_with_it(text):
    assert parse_date(text).day == date(2027, 12, 31)
