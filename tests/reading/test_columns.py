"""Tables whose columns are not simply a label, a value and a unit."""

import pytest

from ifcosts.reading.layout import Page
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

NO_OPEX = ("Variable", "Fixed")
BUILT = {"Kiln": 20e6, "Hall": 5e6}
PLANTS = {
    "capex": 9e6,
    "reference_capex": 4e6,
    "construction_years": 2,
    "reference_construction_years": 1,
    "fixed_opex": 3e5,
    "reference_opex": 5e5,
}
SHARED = """
    Methodology | Option 2
    Project lifetime | 20 | years
    WACC | 8%
    Reference plant WACC | 6%
    Annual income streams | 900 | EURk/year
    Reference plant annual revenues | 900 | EURk/year
"""
ACROSS = "Construction cost (EURk) | Construction duration (years) | Fixed OPEX (EURk/year)"
DOWN = """
    Construction cost | EURk | 4000 | 9000
    Construction duration | years | 1 | 2
    Fixed OPEX | EURk/year | 500 | 300
"""


def of_plants(submission):
    return {name: value for name, value in values(submission).items() if name in PLANTS}


@pytest.mark.parametrize(
    "table",
    [
        f"Option | {ACROSS}\nBoiler (reference) | 4000 | 1 | 500\nHeat pump | 9000 | 2 | 300",
        f"""Option | {ACROSS} | Status
        Boiler | 4000 | 1 | 500 | Reference plant
        Engine | 7000 | 3 | 800 | Rejected
        Heat pump | 9000 | 2 | 300 | Selected""",
        """Plant | Item | Value | Unit
        Project | Construction cost | 9000 | EURk
        Reference | Construction cost | 4000 | EURk
        Project | Construction duration | 2 | years
        Reference | Construction duration | 1 | years
        Project | Fixed OPEX | 300 | EURk/year
        Reference | Fixed OPEX | 500 | EURk/year""",
    ],
)
def test_plants_that_say_which_they_are_may_stand_in_rows(table):
    submission = read(drawn(SHARED, table))
    assert (of_plants(submission), asked(submission)) == (PLANTS, [])


@pytest.mark.parametrize(
    "table",
    [
        f"Item | Unit | Boiler | Heat pump{DOWN}",
        f"Option | {ACROSS}\nBoiler | 4000 | 1 | 500\nHeat pump | 9000 | 2 | 300",
    ],
)
def test_plants_named_only_by_technology_are_guessed_with_a_question(table):
    guessed = read(drawn(SHARED, table))
    assert (of_plants(guessed), asked(guessed)) == (PLANTS, ["case-chosen"])
    answered = read(drawn(SHARED, table), "case=Boiler")
    assert (values(answered)["capex"], asked(answered)) == (4e6, [])


def test_two_phases_are_not_taken_for_two_plants():
    assert reading(drawn(SHARED, f"Item | Unit | Phase 1 | Phase 2{DOWN}")).problems


def test_a_legend_may_explain_the_codes_of_the_plants():
    table = """
        Key: N = new project, K = reference kiln, B = both
        Code | Item | Value | Unit
        N | Construction cost | 9000 | EURk
        K | Construction cost | 4000 | EURk
        B | Construction duration | 2 | years
        B | Fixed OPEX | 300 | EURk/year
    """
    submission = read(drawn(SHARED, table))
    both = {"reference_construction_years": 2, "reference_opex": 3e5}
    assert (of_plants(submission), asked(submission)) == (PLANTS | both, [])


@pytest.mark.parametrize(
    "table",
    [
        "CAPEX | Qty | EUR each | Total EUR\nKiln | 2 | 10000000 | 20000000\n"
        "Hall, m2 | 5000 | 1000 | 5000000",
        "CAPEX | Unit | Qty | Unit price, EUR | Net | VAT | With VAT\n"
        "Kiln | pcs | 2 | 10000000 | 20000000 | 4000000 | 24000000\n"
        "Hall | m2 | 5000 | 1000 | 5000000 | 1000000 | 6000000",
        "CAPEX (EURk) | Net | VAT | Gross\nKiln | 20000 | 4000 | 24000\nHall | 5000 | 1000 | 6000",
        "CAPEX | PLN | EUR | Note\nKiln | 86000000 | 20000000\nHall | 21500000 | 5000000",
        "CAPEX\nItem | Description | Value | Unit\nA1 | Kiln | 20 | EURm\nA2 | Hall | 5 | EURm",
        "CAPEX\ncpx_a | Kiln | 20 | EURm\ncpx_b | Hall | 5 | EURm",
    ],
)
def test_the_amount_is_found_among_quantities_taxes_currencies_and_codes(table):
    submission = read(plain(table, without=NO_CAPEX))
    assert (lines(submission, "capex"), asked(submission)) == (BUILT, [])


@pytest.mark.parametrize(
    "table",
    [
        "Variable costs | Norm | Price | EUR/t\nClay (t) | 2 | 10 | 20\nGas (GJ) | 5 | 8 | 40",
        "Variable costs | Norm | Unit | Price | Unit\nClay | 2 | t/t | 10 | EUR/t\n"
        "Power | 0.5 | MWh/t | 80 | EUR/MWh",
        "Variable costs | Use per t | Unit | Price, EUR per unit\nClay | 2000 | kg | 0.01\n"
        "Power | 0.5 | MWh | 80",
    ],
)
def test_a_norm_and_its_price_make_a_cost_per_tonne(table):
    submission = read(plain(table, without=("Variable",)))
    assert values(submission) == pytest.approx(PLAIN_VALUES)


def test_each_cost_may_stand_in_the_column_of_its_unit():
    table = "Operating costs | EUR/t | EURk/year\nClay | 20\nPower | 40\nWages | | 1500"
    submission = read(plain(table, without=NO_OPEX))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, [])


def test_products_are_known_by_their_units_beside_a_market_price():
    table = "Range | t/year | Usual market price, EUR/t\nJars | 60000 | 90\nVials | 40000 | 115"
    submission = read(plain(table, without=("Capacity", "Reference")))
    assert lines(submission, "product_volume") == {"Jars": 60_000, "Vials": 40_000}


@pytest.mark.parametrize("header", ["", "How much | Of what | What it is"])
def test_labels_may_follow_their_values(header):
    rows = """
        100000 | tpa | Capacity
        100 | EUR/t | Reference product price
        25000 | EURk | Construction cost
        1 | years | Construction duration
        20 | years | Project lifetime
        1500 | EURk/year | Fixed operating costs
        8% | | WACC
    """
    found = values(read(drawn(header, rows), method="lcop"))
    assert (found["capex"], found["lifetime"], found["wacc"]) == (25e6, 20, 0.08)


@pytest.mark.parametrize(
    "table",
    [
        "Year of trading | Ramp-up\n1 | 50%\n2 | 80%\n3 | 100%",
        "Ramp-up | Year 1 | Year 2 | Year 3\nShare of full output | 50% | 80% | 100%",
    ],
)
def test_a_ramp_up_may_have_captions_of_its_own(table):
    assert values(read(plain(table)))["ramp_up"] == {1: 0.5, 2: 0.8, 3: 1}


def test_the_heading_of_a_side_list_may_start_before_it():
    rows = """
        CAPEX (EURk) | | Variable costs (EUR/t)
        Kiln | 20000 | | Clay | 20
        Hall | 5000 | | Power | 40
    """
    assert values(read(plain(rows, without=(*NO_CAPEX, "Variable")))) == PLAIN_VALUES


@pytest.mark.parametrize(
    ("row", "found"),
    [
        ("3. We discount at a WACC of 7,5 %.", {"We discount at a WACC of": "7,5 %"}),
        ("Upkeep is EUR 1 250 000 a year at most.", {"Upkeep is at most": "EUR 1 250 000 a year"}),
        ("We build for 2 years and run 15 years.", {"We build for": "2 years", "run": "15 years"}),
        ("Life | We count on 25 years", {"Life We count on": "25 years"}),
        ("The rate lies between 6% or 9% today.", {}),
        ("The CO2 terminal applies under Option 1a.", {}),
        ("Harbour plant of 40 MW", {}),
    ],
)
def test_a_sentence_with_one_figure_is_a_line_that_says_so(row, found):
    prose = [line for line in Page(drawn(row)[0]).lines if line.is_prose]
    assert {line.label: line.tokens[0].text for line in prose} == found
