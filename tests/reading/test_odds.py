"""Lines whose labels are not listed are proposed by their odds, and always with a question."""

import re
import tomllib
from pathlib import Path

import pytest

from ifcosts.reading.grid import Content
from ifcosts.reading.meaning.examples import as_heading, as_row
from tests.reading.drawing import PLAIN_VALUES, asked, drawn, lines, plain, read, refusal, values

EXAMPLES = Path(__file__).parents[2] / "scripts" / "label_examples.toml"
NO_COSTS = ("Variable", "Fixed")
OPTION_3 = "Methodology | Option 3\nWACC | 9%"


def confirmed(sheets):
    guesses = [each for each in read(sheets).questions if each.code == "guessed-input"]
    return read(sheets, *(setting for each in guesses for setting in each.candidates[0].settings))


@pytest.mark.parametrize(("table", "scores"), [("rows", as_row), ("headings", as_heading)])
def test_the_weights_have_been_learnt_from_the_examples_as_they_stand(table, scores):
    for kind, labels in tomllib.loads(EXAMPLES.read_text(encoding="utf-8"))[table].items():
        found = [scores(label) for label in re.split(r"[|\n]", labels)]
        among_best = sum(kind in sorted(each, key=each.get)[-3:] for each in found)
        assert among_best > 0.95 * len(found), f"Run “make labels” for {kind}"


@pytest.mark.parametrize(
    ("row", "in_place_of"),
    [
        ("How fast our expenses climb | 2%", "Indexation"),
        ("Return that the founders insist on | 14%", "Cost of equity"),
        ("Baukosten der Anlage | 25 | Mio. €", "Construction cost"),
        ("Site stays open for business during | 20 | years", "Project lifetime"),
        ("What the usual grey product fetches | 100 | EUR/t", "Reference product"),
        ("Opex inflater | 2%", "Indexation"),
    ],
)
def test_a_label_that_no_example_has_is_proposed_until_it_is_confirmed(row, in_place_of):
    sheets = plain(row, without=in_place_of)
    assert (values(read(sheets)), asked(read(sheets))) == (PLAIN_VALUES, ["guessed-input"])
    assert (values(confirmed(sheets)), asked(confirmed(sheets))) == (PLAIN_VALUES, [])


def test_labels_that_say_nothing_are_not_guessed_to_be_costs():
    rows = "Xq | 300 | EURk/year\nZv | 500 | EURk/year"
    assert "Fixed operating costs is missing" in str(refusal(plain(rows, without=NO_COSTS)))


def test_a_list_with_no_headings_is_parted_into_capex_and_running_costs():
    rows = """
        Calciner and cyclones | 20 | EURm
        Conveyors | 5 | EURm
        Both together come to | 25 | EURm
        Clay and gypsum | 60 | EUR/t
        Shift teams | 1500 | EURk/year
    """
    submission = read(plain(rows, without=("Construction cost", *NO_COSTS)))
    assert values(submission) == PLAIN_VALUES
    assert list(lines(submission, "capex")) == ["Calciner and cyclones", "Conveyors"]


def test_a_sheet_with_no_label_of_ours_may_hold_the_capex():
    budget = "# Budget\nLot | k€\nRotary kiln | 21000\nSilos | 4000\nOperator training | 300"
    found = values(read(plain(budget, without="Construction cost")))
    assert (found["capex"], found["training"]) == (25e6, 300e3)


def test_a_heading_ends_where_a_text_speaks_of_something_else():
    rows = "Running costs\nClay | 60 | EUR/t\nMarket\nPortland cement, bulk | 100 | EUR/t"
    assert values(read(plain(rows, without=("Variable", "Reference")))) == PLAIN_VALUES


@pytest.mark.parametrize(
    "row",
    [
        "Allowance for the unforeseen | 2000 | EURk",
        "Burner, second offer | 2000 | EURk | rejected, too dear",
    ],
)
def test_what_does_not_count_is_not_final_capex_for_standing_under_that_heading(row):
    submission = read(plain("CAPEX\nKiln | 25000 | EURk", row, without="Construction cost"))
    assert (values(submission)["capex"], len(submission.questions)) == (25e6, 1)


def test_depreciation_among_the_running_costs_is_left_out_with_a_question():
    rows = "Fixed costs\nWages | 1500 | EURk/year\nDepreciation of the kiln | 900 | EURk/year"
    submission = read(plain(rows, without="Fixed"))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, ["unused-input"])


def test_a_contingency_within_the_capex_is_taken_out_of_it():
    rows = "Investment | 27000 | EURk\nthereof contingency | 2000 | EURk"
    submission = read(plain(rows, without="Construction cost"))
    assert values(submission) == PLAIN_VALUES | {"contingencies": 2e6}
    assert asked(submission) == ["derived-input"]


def test_mil_is_a_million_where_thousands_would_be_too_little():
    submission = read(plain("CAPEX | 25 | mil. €", without="Construction cost"))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, ["unit-assumed"])
    large = plain("CAPEX | 25000 | mil. €", without="Construction cost")
    assert "a thousand or a million" in str(refusal(large))


def test_a_figure_in_a_sentence_is_proposed_and_can_be_confirmed():
    sheets = plain("All running costs go up by 2 % a year.", without="Indexation")
    assert (values(read(sheets)), asked(read(sheets))) == (PLAIN_VALUES, ["guessed-input"])
    assert (values(confirmed(sheets)), asked(confirmed(sheets))) == (PLAIN_VALUES, [])


def test_durations_are_proposed_from_the_years_of_a_table():
    table = """
        EURk | 2027 | 2028 | 2029 | 2030 | 2031 | 2032 | 2033 | 2034
        CAPEX | 900 | 800
        Revenues | | | 300 | 300 | 300 | 300 | 300 | 300
        Fixed OPEX | | | 200 | 200 | 200 | 200 | 200 | 200
    """
    submission = confirmed(sheets := drawn(OPTION_3, table))
    assert "guessed-input" in asked(read(sheets))
    assert (values(submission)["construction_years"], values(submission)["lifetime"]) == (2, 6)


def test_sales_that_are_worked_out_from_a_counted_price_count_once():
    rows = """
        Construction duration | 1 | years
        Project lifetime | 15 | years
        CAPEX | 9 | EURm
        Fixed OPEX | 1 | EURm/year
        Annual production | 1000 | t/year
        Revenues
        Pump price | 700 | EUR/t
        Fuel sold | 700000 | EUR/year
        Loyalty bonus | 50 | EUR/t
    """
    (sheet,) = drawn(OPTION_3, rows)
    sheet.rows[10][2] = Content(700000, formula="=B9*B7")
    assert lines(read([sheet]), "income") == {"Pump price": 700, "Loyalty bonus": 50}


@pytest.mark.parametrize("title", ["Gas boilers (reference)", "Variant B: conventional dryer"])
def test_the_reference_plant_may_be_named_in_other_words(title):
    plant = "CAPEX | {} | EURm\nConstruction duration | 1 | years\nWACC | 8%\n"
    plant += "Revenues | 5 | EURm/year\nFixed OPEX | 3 | EURm/year"
    head = "Methodology | Option 2\nProject lifetime | 20 | years"
    found = values(read(drawn(head, plant.format(25), title, plant.format(10))))
    assert (found["capex"], found["reference_capex"]) == (25e6, 10e6)


@pytest.mark.parametrize(
    "header",
    ["No. | Description | Input | UoM", "WBS | Area | Value | Unit", "Pos. | What | Figure | Unit"],
)
def test_the_wordiest_column_has_the_labels_whatever_its_caption(header):
    rows = "1 | Construction cost | 25000 | EURk\n2 | Project lifetime | 20 | years"
    sheets = plain("# More", header, rows, without=("Construction cost", "Project"))
    assert values(read(sheets)) == PLAIN_VALUES


@pytest.mark.parametrize(
    "table",
    [
        "Investment | 1000 €\nKiln | 21000\nSilos | 4000",
        "Chapter | Concept | Thousands of €\nPlant | Kiln | 21000\nPlant | Silos | 4000",
        "Spending plan in TEUR\nLot | 2027 | 2028\nKiln | 20000 | 1000\nSilos | 1000 | 3000",
    ],
)
def test_a_unit_over_a_table_holds_for_its_amounts(table):
    assert values(read(plain("# Budget", table, without="Construction cost"))) == PLAIN_VALUES


def test_a_switch_may_name_a_case_by_its_letter():
    cases = """
        # Cases
        Scenario handed in | C

        Item | Unit | A - hopeful | B - gloomy | C - sober
        Construction cost | EURk | 20000 | 30000 | 25000
        Project lifetime | years | 25 | 15 | 20
    """
    assert values(read(plain(cases, without=("Construction cost", "Project")))) == PLAIN_VALUES


@pytest.mark.parametrize(
    ("row", "in_place_of"),
    [
        ("Project lifetime | 240 | mėnesiai (months)", "Project"),
        ("Variable costs | 60 | EUR/t of that year's output", "Variable"),
    ],
)
def test_a_unit_is_made_out_from_the_words_that_are_understood(row, in_place_of):
    submission = read(sheets := plain(row, without=in_place_of))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, ["unit-assumed"])
    assert asked(read(sheets, *submission.questions[0].candidates[0].settings)) == []


def test_a_note_on_another_sheet_may_give_the_unit_of_the_amounts():
    notes = "# Notes\nThe budget is nominal, in EUR 000. Payments are gross."
    submission = read(plain("Construction cost | 25000", notes, without="Construction cost"))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, ["unit-assumed"])


def test_a_count_under_a_title_in_euros_is_not_guessed_to_be_an_amount():
    budget = "# Budget\nAll amounts in EUR\n\nKiln | 21000000\nSilos | 4000000\nContainers | 12"
    assert values(read(plain(budget, without="Construction cost"))) == PLAIN_VALUES


def test_a_register_may_call_its_labels_description_and_its_values_input():
    register = """
        # Data book
        ID | Description | Unit | Input | Source document | Owner
        DB.01 | Construction cost | EURk | 25000 | Estimate 2 | Finance
        DB.02 | Project lifetime | years | 20 | Study 7 | Process
    """
    assert values(read(plain(register, without=("Construction cost", "Project")))) == PLAIN_VALUES


def test_a_table_of_consumptions_ends_the_heading_above_it():
    rows = """
        Investment
        Kiln | 25000 | EURk

        Consumables | Use per t clinker | Unit | Price | Unit
        Power | 1.5 | MWh | 40 | EUR/MWh
    """
    assert values(read(plain(rows, without=("Construction cost", "Variable")))) == PLAIN_VALUES


def test_turnover_under_a_heading_of_costs_is_proposed_as_revenue():
    rows = """
        Construction duration | 1 | years
        Project lifetime | 15 | years
        CAPEX | 9 | EURm
        Recurring
        Paper turnover | 7 | EURm/year
        Staff | 2 | EURm/year
    """
    found = values(read(drawn(OPTION_3, rows)))
    assert (found["income"], found["fixed_opex"]) == (7e6, 2e6)


def test_the_reference_plant_is_proposed_to_sell_at_the_projects_price():
    plant = "CAPEX | {} | EURm\nConstruction duration | 1 | years\nWACC | 8%\n"
    plant += "Annual production | {} | t/year\nFixed OPEX | 3 | EURm/year"
    head = "Methodology | Option 2\nProject lifetime | 20 | years\nSelling price | 50 | EUR/t"
    sheets = drawn(head, plant.format(25, 1000), "Reference plant", plant.format(10, 900))
    assert (values(read(sheets))["reference_income"], asked(read(sheets))) == (
        50 * 900,
        ["guessed-input"],
    )
    assert (values(confirmed(sheets)), asked(confirmed(sheets))) == (values(read(sheets)), [])
