"""Several cases, or an old version beside the new: only one counts."""

from dataclasses import replace

import pytest

from tests.reading.drawing import PLAIN, PLAIN_VALUES, asked, drawn, plain, read, refusal, values

CASES = """
    Input | Unit | Low | Base | High
    Construction cost | EURk | 20000 | 25000 | 32000
    Decommissioning costs | EURk | 900
"""
OLD = PLAIN.replace("25000", "21000")


def with_cases(*rows, table=CASES):
    return plain(*rows, table, without=("Construction cost",))


@pytest.mark.parametrize(
    ("switch", "capex"),
    [
        ("", 25e6),
        ("Selected scenario | Low", 20e6),
        ("Active case: High case", 32e6),
        ("Scenario (1 = High, 2 = Base, 3 = Low) | 1", 32e6),
        ("Case switch | 3 | | 1 = Low, 2 = Base, 3 = High", 32e6),
    ],
)
def test_the_case_that_the_file_selects_counts(switch, capex):
    submission = read(with_cases(switch))
    assert values(submission) == PLAIN_VALUES | {"capex": capex, "decommissioning_cost": 900_000}
    assert asked(submission) == []


def test_a_switch_on_another_sheet_selects_too():
    assert values(read(with_cases() + drawn("# Control\nScenario | Low")))["capex"] == 20e6


@pytest.mark.parametrize(("choice", "capex"), [("1", 20e6), ("Stress", 25e6)])
def test_a_switch_that_names_no_column_is_asked_about(choice, capex):
    submission = read(sheets := with_cases(f"Scenario | {choice}"))
    assert (values(submission)["capex"], asked(submission)) == (capex, ["case-chosen"])
    answered = read(sheets, "case=High")
    assert (values(answered)["capex"], asked(answered)) == (32e6, [])


def test_cases_with_names_of_their_own_need_a_switch_or_an_answer():
    table = CASES.replace("Low | Base | High", "Lean | Bankable | Gold-plated")
    assert "a column for each of Lean, Bankable" in str(refusal(with_cases(table=table)))
    assert values(read(with_cases("Scenario | Lean", table=table)))["capex"] == 20e6
    assert values(read(with_cases(table=table), "case=Gold-plated"))["capex"] == 32e6


@pytest.mark.parametrize(
    "captions",
    [
        "Previous | Current | Change",
        "Old value | New value | Delta",
        "2021 application | Value | Difference",
        "Original submission | Resubmission | Change (%)",
    ],
)
def test_the_current_column_counts_beside_the_previous(captions):
    table = f"Input | Unit | {captions}\nConstruction cost | EURk | 21000 | 25000 | 4000"
    assert values(read(with_cases(table=table))) == PLAIN_VALUES


def test_a_line_that_only_the_previous_version_had_does_not_count():
    table = "CAPEX | Unit | Previous | Current\nKiln | EURk | 9 | 25000\nDryer | EURk | 700 |"
    assert values(read(with_cases(table=table))) == PLAIN_VALUES


@pytest.mark.parametrize(
    "old", ["# Inputs (old)", "# Inputs_backup", "# Inputs 2\nSuperseded - do not use"]
)
def test_a_sheet_that_is_marked_as_superseded_is_passed_over(old):
    for sheets in (drawn(PLAIN, old, OLD), drawn(old, OLD, "# Inputs", PLAIN)):
        submission = read(sheets)
        assert (values(submission), asked(submission)) == (PLAIN_VALUES, [])


@pytest.mark.parametrize(("new", "old"), [("Inputs", "Inputs (2)"), ("Model v10", "Model v9")])
def test_an_unmarked_copy_of_a_sheet_is_asked_about(new, old):
    sheets = drawn(f"# {old}", OLD, f"# {new}", PLAIN)
    submission = read(sheets)
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, ["sheet-chosen"])
    answered = read(sheets, *submission.questions[0].candidates[1].settings)
    assert (values(answered)["capex"], asked(answered)) == (21e6, [])


def test_a_sheet_for_each_case_follows_the_switch():
    sheets = drawn("# Base case", PLAIN, "# Low case", OLD)
    assert values(read(sheets))["capex"] == 25e6
    submission = read(sheets + drawn("# Cover\nSelected case | Low"))
    assert (values(submission)["capex"], asked(submission)) == (21e6, [])


def test_a_block_for_each_case_is_never_read_against_the_switch_in_silence():
    rows = "Scenario | Low\nBase case\nCAPEX | 25 | EURm\nLow case\nCAPEX | 20 | EURm"
    assert "given twice" in str(refusal(plain(rows, without=("Construction cost",))))


def test_a_value_that_is_struck_through_gives_way_to_the_one_beside_it():
    sheets = plain("Construction cost | 21000 | 25000 | EURk", without=("Construction cost",))
    sheets[0].rows[14][2] = replace(sheets[0].rows[14][2], struck=True)
    assert values(read(sheets)) == PLAIN_VALUES


@pytest.mark.parametrize(
    ("switch", "questions"),
    [
        ("Scenario to submit (1 Lean, 2 Base, 3 Board) | 3", 0),
        ("Case that the bank approved | Board", 0),
        ("Version approved | Board", 1),
    ],
)
def test_a_switch_in_other_words_still_selects(switch, questions):
    table = CASES.replace("Low", "Lean").replace("High", "Board")
    submission = read(with_cases(switch, table=table))
    assert (values(submission)["capex"], len(asked(submission))) == (32e6, questions)


def test_a_cell_picked_from_another_case_keeps_the_unit_of_its_row():
    assert values(read(with_cases(), "cells.capex=Inputs!E15"))["capex"] == 32e6
