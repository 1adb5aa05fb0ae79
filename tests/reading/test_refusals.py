"""What is refused, and that each refusal names the cell, the fault and the cure."""

import pytest

from tests.reading.drawing import PLAIN_VALUES, codes, drawn, plain, read, refusal, values


@pytest.mark.parametrize(
    ("row", "address", "fault"),
    [
        ("Fixed operating costs | #REF! | EURk/year", "B14", "holds #REF!"),
        ("Construction cost | tbd | EURk", "B14", "holds “tbd”"),
        ("Construction cost | ~25000 | EURk", "B14", "is not a number"),
        ("Project lifetime | 20-25 | years", "B14", "is not a number"),
        ("Indexation rate | 2020-02-01", "B14", "is not a number"),
        ("Degradation | #DIV/0!", "B15", "holds #DIV/0!"),
        ("Degradation | low", "B15", "holds “low”"),
        ("Decommissioning costs | see annex | EURk", "B15", "holds “see annex”"),
        ("Decommissioning costs | million | EURk", "B15", "holds “million”"),
        ("Financial close date | soon", "B15", "is not a date"),
        ("Construction cost | 25000", "B14", "has no unit"),
        ("Construction cost | 25000 | MW", "C14", "wrong kind of unit"),
        ("Construction cost | 25000 | EURk/year", "C14", "wrong kind of unit"),
        ("Project lifetime | 20 | EUR", "C14", "wrong kind of unit"),
        ("Capacity | 20 | MW", "C14", "wrong kind of unit"),
        ("Capacity | 300 | t/day", "C14", "wrong kind of unit"),
        ("Variable operating costs | 60 | EUR/MWh", "C14", "wrong kind of unit"),
        ("Feedstock | 38 | MW", "C15", "wrong kind of unit"),
        ("Degradation | 2 | EUR", "C15", "wrong kind of unit"),
        ("Carbon allowances sold | 2000 | MWh", "C15", "wrong kind of unit"),
        ("Terminal value | 5 | MW", "C15", "wrong kind of unit"),
        ("Capacity | 0.1 | mt", "C14", "is not understood"),
        ("Construction cost | € 25m | EURk", "C14", "has two units"),
        ("Construction cost | 25 | USDm", "C14", "is in USD"),
        ("Construction cost | £25m", "B14", "is in GBP"),
        ("Capacity | 0 | tpa", "B14", "must be above 0"),
        ("Feedstock | (25) | EUR/t", "B15", "must be at least 0"),
        ("Project lifetime | 0 | years", "B14", "at least 1 and at most 100"),
        ("Project lifetime | 101 | years", "B14", "at least 1 and at most 100"),
        ("Project lifetime | 20.5 | years", "B14", "a whole number"),
        ("Cost of equity | 1400%", "B14", "is 1400%"),
        ("Debt percentage | 50%", "B14", "add up to 90"),
        ("CAPEX | 26 | EURm", "B15", "is given twice"),
        ("Inflation | 3%", "B15", "is given twice"),
        ("Methodology | Option 4", "B14", "no methodology “Option 4”"),
    ],
)
def test_a_bad_input_is_refused_at_its_cell_and_for_that_alone(row, address, fault):
    (problem,) = refusal(plain(row, without=(row.split(" | ")[0] + " |",))).problems
    assert problem.cell.address == address
    assert fault in str(problem) and problem.cure


def test_an_input_in_a_wrong_unit_is_refused_though_its_field_has_other_lines():
    rows = "Variable operating costs | 10 | MW\nFeedstock | 50 | EUR/t"
    assert "wrong kind of unit" in str(refusal(plain(rows, without=("Variable",))))


def test_a_title_that_sets_another_currency_is_refused():
    rows = "All amounts in USD thousands\nConstruction cost | 25000"
    assert "is in USD" in str(refusal(plain(rows, without=("Construction cost",))))


def test_every_problem_is_listed_at_once():
    sheets = plain(
        "Degradation | tbd",
        "Project lifetime | 200 | years",
        "Fixed operating costs | 1500 | USDk/year",
        without=("Project lifetime", "Fixed", "Construction"),
    )
    firsts = {
        problem.message.split(" is ")[0].split(" holds")[0] for problem in refusal(sheets).problems
    }
    assert firsts == {
        *("Degradation", "Project lifetime", "Fixed operating costs"),
        *("Construction cost", "Construction duration"),
    }


def test_an_input_given_twice_on_two_sheets_names_both_cells():
    (problem,) = refusal(plain("# Timing", "Project lifetime | 25 | years")).problems
    assert str(problem.cell) == "Timing!B1" and "Inputs!B6" in problem.message


def test_an_input_given_twice_with_one_value_counts_once():
    submission = read(plain("CAPEX | 25 | EURm"))
    assert (values(submission), codes(submission)) == (PLAIN_VALUES, [])


@pytest.mark.parametrize("text", ["", "Shopping\nApples | 3\nPears | 4"])
def test_a_file_with_no_inputs_is_refused_and_points_to_map_files(text):
    (problem,) = refusal(drawn(text)).problems
    assert problem.message.startswith("No inputs were found") and "--map" in problem.cure


@pytest.mark.parametrize(
    "rows",
    [
        "Fixed OPEX | 1500 | EURk/year\nBenefits\nCarbon allowances sold | 2660 | EURk",
        "Fixed OPEX | 1500 | kg\nTotal OPEX | 7500 | EURk/year",
    ],
)
def test_a_heading_or_a_total_does_not_excuse_a_wrong_unit(rows):
    assert "wrong kind of unit" in str(refusal(plain(rows, without=("Fixed",))))
