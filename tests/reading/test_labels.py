"""How a label may be spelt, and what is only like one."""

import pytest

from tests.reading.drawing import (
    PLAIN,
    PLAIN_VALUES,
    codes,
    drawn,
    lines,
    plain,
    read,
    refusal,
    values,
)


@pytest.mark.parametrize(
    "label",
    [
        *("CONSTRUCTION COST", "construction costs:", "Construction\u00a0cost\u00a0"),
        *("1. Construction cost", "2.3 Construction cost", "(a) Construction cost"),
        *("A.1 Construction cost", "• Construction cost", "Construction cost*"),
        *("Construction cost¹", "Construction cost (1)", "Construction cost1"),
        *("Construction cost 2)", "Construction cost (excl. VAT)", "Construction cost (CAPEX)"),
        *("CAPEX", "Investment cost", "Capital expenditure", "Estimated project CAPEX"),
    ],
)
def test_a_label_may_have_any_case_numbering_mark_or_common_synonym(label):
    submission = read(plain(f"{label} | 25000 | EURk", without=("Construction cost",)))
    assert lines(submission, "capex") == {"Construction cost": 25e6}
    assert codes(submission) == []


@pytest.mark.parametrize(
    ("usual", "row"),
    [
        ("Cost of equity", "Cost of equity (Re) | 14%"),
        ("Equity", "Equity | 40%"),
        ("Indexation", "Inflation | 2%"),
        ("Project lifetime", "Project life time | 20"),
        ("Fixed", "Fixed OPEX | 1500 | EURk/year"),
    ],
)
def test_other_inputs_have_their_synonyms(usual, row):
    assert values(read(plain(row, without=(usual,)))) == PLAIN_VALUES


@pytest.mark.parametrize("label", ["Discount rate", "Discount rate (WACC)"])
def test_a_discount_rate_is_the_wacc(label):
    assert values(read(plain(f"{label} | 7%")))["wacc"] == 0.07


def test_a_misspelt_required_input_is_taken_as_a_guess():
    submission = read(plain("Constrution cost | 25000 | EURk", without=("Construction cost",)))
    assert (values(submission), codes(submission)) == (PLAIN_VALUES, ["guessed-input"])


@pytest.mark.parametrize("value", ["1000", "tbd", "#REF!"])
def test_a_misspelt_optional_input_is_suggested_and_not_taken(value):
    submission = read(plain(f"Decomissioning costs | {value} | EURk"))
    assert values(submission) == PLAIN_VALUES
    assert "Did you mean “Decommissioning costs”?" in submission.findings[0].message


@pytest.mark.parametrize(
    "row", ["Cost of debt (after tax) | 2.88%", "WACC (real) | 5%", "Debt/equity ratio | 60%"]
)
def test_a_label_that_means_something_else_is_not_taken(row):
    submission = read(plain(row))
    assert (values(submission), codes(submission)) == (PLAIN_VALUES, ["unused-input"])


@pytest.mark.parametrize("text", ["Germany", "germany", "DE", "DEU", "Deutschland", "Germany (DE)"])
def test_a_country_may_be_given_by_name_or_code(text):
    assert lines(read(plain(f"Country | {text}")), "country") == {"Country": "Germany"}


@pytest.mark.parametrize(
    ("code", "name"),
    [("NO", "Norway"), ("MT", "Malta"), ("EL", "Greece"), ("Czech Republic", "Czechia")],
)
def test_a_country_code_is_not_mistaken_for_a_word_or_a_unit(code, name):
    assert lines(read(plain(f"Country | {code}")), "country") == {"Country": name}


def test_a_misspelt_country_is_reported_with_the_nearest_one():
    submission = read(plain("Country | Germny"))
    assert lines(submission, "country") == {}
    assert "“Germany”" in submission.findings[0].message


@pytest.mark.parametrize(
    ("row", "field"),
    [
        ("Levelised Cost of Product (LCOP) | 116 | EUR/t", "claimed_levelised_cost"),
        ("Applicant's relevant cost | 116 | EUR", "claimed_relevant_cost"),
        ("Claimed maximum grant | 116 | EUR", "claimed_max_grant"),
    ],
)
def test_a_claimed_result_may_say_that_it_is_one(row, field):
    assert values(read(plain(row))) == PLAIN_VALUES | {field: 116}


def test_a_choice_with_further_words_is_taken_with_a_note():
    submission = read(plain("Technology | Offshore wind farm"))
    assert lines(submission, "technology") == {"Technology": "Offshore wind"}
    assert codes(submission) == ["assumed-reading"]


def test_a_country_with_further_words_is_another_country():
    assert lines(read(plain("Country | Northern Ireland")), "country") == {}


def test_an_unknown_choice_is_named_in_the_refusal_that_it_may_have_caused():
    sheets = plain("Sector | Cement\nCountry | Spain", without=("Cost of equity",))
    assert "Sector is “Cement”" in str(refusal(sheets))


def test_a_ratio_that_contradicts_the_shares_is_told():
    assert codes(read(plain("Debt to equity | 70:30"))) == ["unused-input"]
    assert codes(read(plain("Debt to equity | 60:40"))) == []


@pytest.mark.parametrize("mark", ["{}1", "{} 1)", "{}^2", "{}:*", "#7 {}", "07_{}", "(t) {}"])
def test_a_mark_on_every_label_changes_nothing(mark):
    rows = PLAIN.replace("Variable operating costs", "Feedstock").replace(" percentage", " %")
    marked = (
        f"{mark.format(label)} |{rest}"
        for label, _, rest in (row.partition(" |") for row in rows.splitlines())
    )
    submission = read(drawn(*marked))
    assert (values(submission), codes(submission)) == (PLAIN_VALUES, [])


@pytest.mark.parametrize("label", ["Post-tax WACC", "WACC (post-tax, nominal)", "WACC after tax"])
def test_a_wacc_may_say_that_it_is_after_tax(label):
    assert values(read(plain(f"{label} | 7%")))["wacc"] == 0.07


@pytest.mark.parametrize("label", ["Annual feedstock cost", "Estimated fuel costs"])
def test_a_known_line_may_have_words_that_leave_it_as_it_is(label):
    submission = read(plain(f"{label} | 900 | EURk/year"))
    assert (lines(submission, "variable_opex")[label], codes(submission)) == (900_000, [])


@pytest.mark.parametrize("label", ["Feedstock cost", "Feedstock¹"])
def test_one_line_under_two_spellings_is_given_twice(label):
    sheets = plain("Feedstock | 50 | EUR/t", f"{label} | 30 | EUR/t")
    assert f"Inputs!B16: {label} is given twice" in str(refusal(sheets))


@pytest.mark.parametrize("value", ["", "-", "n/a"])
def test_a_required_input_that_is_left_empty_is_refused_at_its_row(value):
    (problem,) = refusal(plain(f"CAPEX | {value} | EURk", without=("Construction cost",))).problems
    assert (str(problem.cell), problem.missing) == ("Inputs!A14", ("capex",))
