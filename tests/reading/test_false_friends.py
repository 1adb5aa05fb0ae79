"""Sheets that look like a usual layout and are not. Each is read rightly, or is asked about."""

import pytest

from tests.reading.drawing import PLAIN_VALUES, asked, drawn, plain, read, reading, values

NO_CAPEX = "Construction cost"
PLANTS = """
    Methodology | Option 2
    Project lifetime | 20 | years
    WACC | 7%
    Reference plant WACC | 5%

    Plant | CAPEX (EURk) | Construction duration (years) | OPEX (EURk/year) | Revenues (EURk/year) | Note
    Heat pump | 25000 | 1 | 1500 | 3000 | Replaces conventional boiler
    Gas boiler | 10000 | 1 | 2000 | 3000 | Existing
"""  # noqa: E501


def test_a_plant_that_replaces_the_conventional_one_is_not_the_reference():
    found = values(read(drawn(PLANTS)))
    assert (found["capex"], found["reference_capex"]) == (25e6, 10e6)


@pytest.mark.parametrize(
    ("row", "field", "value"),
    [
        ("Annual insurance | 60000 | EUR", "fixed_opex", 1_560_000),
        ("Decommissioning costs | 900 | EURk", "decommissioning_cost", 900_000),
    ],
)
def test_a_monthly_heading_holds_only_for_monthly_costs(row, field, value):
    costs = f"Fixed costs (EUR per month)\nWages | 125000\n{row}"
    assert values(read(plain(costs, without="Fixed")))[field] == value


@pytest.mark.parametrize("net", ["Cost w/o VAT", "Cost, VAT excluded", "Cost, no VAT"])
def test_a_column_without_vat_does_not_give_way_to_another(net):
    table = f"CAPEX\nItem | {net} (EURk) | Paid so far (EURk)\nKiln | 20000 | 80\nSilos | 5000 | 20"
    found = reading(plain(table, without=NO_CAPEX))
    assert found.problems or values(found.draft)["capex"] == 25e6


@pytest.mark.parametrize(
    "table",
    [
        "Item | Cost (EURk) | Funding rate | Grant (EURk)\nKiln | 20000 | 60% | 12000",
        "Item | Cost (EURk) | Years | Total (EURk)\nKiln | 1000 | 20 | 20000",
        "Item | Paid in EUR | Paid in USD\nKiln | 20000000 | 0\nBurner | 0 | 5500000",
    ],
)
def test_columns_that_only_look_like_a_bill_or_a_conversion_are_asked_about(table):
    assert "case-chosen" in asked(read(plain("CAPEX", table, without=NO_CAPEX)))


@pytest.mark.parametrize("unit", ["EURk, pcm", "EURk, whole project", "EURk, net of grant"])
def test_a_remark_on_a_unit_is_asked_about_unless_it_is_known_to_be_harmless(unit):
    submission = read(plain(f"Fixed operating costs | 1500 | {unit}", without="Fixed"))
    assert asked(submission)[0] == "unit-assumed"


def test_an_overhaul_priced_for_each_stack_is_not_taken_for_the_whole():
    rows = "Stack replacement | 200 | EURk/stack\nReplacement interval | 7 | years"
    found = reading(plain(rows))
    assert found.questions and "lifecycle_cost" not in values(found.draft)


def test_a_sentence_on_a_sheet_of_notes_may_give_the_indexation():
    sheets = plain("# Notes\nInflation is assumed to be 2% per year.", without="Indexation")
    assert (values(read(sheets)), asked(read(sheets))) == (PLAIN_VALUES, ["guessed-input"])


def test_an_amount_in_words_is_not_lost():
    assert asked(read(plain("Insurance | about EUR 300k per year")))


def test_a_contingency_within_the_running_costs_is_not_taken_out_of_the_capex():
    rows = "Fixed OPEX | 1500 | EURk/year\nof which contingency | 100 | EURk"
    assert values(read(plain(rows, without="Fixed"))) == PLAIN_VALUES


def test_a_guess_says_when_it_counts_a_plain_sum_every_year():
    guess, span = read(plain("Monatliche Fixkosten | 125000 | EUR", without="Fixed")).questions
    assert "(125,000 EUR/year)" in guess.message
    assert "not for a year" in span.message
