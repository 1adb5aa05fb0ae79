"""What is proposed and asked, that each answer settles its question, and that no number is lost."""

from dataclasses import replace

import pytest

from ifcosts.reading.answers import parse_settings
from ifcosts.reading.layout import Kind, Page
from ifcosts.schema import Severity, Use
from tests.reading.drawing import (
    NO_CAPEX,
    PLAIN,
    PLAIN_VALUES,
    asked,
    drawn,
    lines,
    plain,
    read,
    reading,
    refusal,
    values,
)

YEARS = "| " + " | ".join(f"Year {year}" for year in range(1, 21))
DOUBTFUL = {
    "a guess": plain("Total eligible investment | 25 | EURm", without=NO_CAPEX),
    "an unknown amount": plain("Grid fee | 40 | EURk/year"),
    "many unknown amounts": plain(*(f"Thing {n}x | {n} | EURk/year" for n in range(1, 9))),
    "an unknown cost": plain("Royalty cost | 40 | EURk/year"),
    "a slip in a minor line": plain("Premium | 4800 | EUR/t"),
    "a slip in a line of several": plain("Fixed OPEX\nStaff | 900 | EURk/a\nRent | 60 | EUR/a"),
    "a sum that does not say so": plain(
        "CAPEX\nKiln | 15 | EURm\nMill | 10 | EURm\nWorks | 25 | EURm", without=NO_CAPEX
    ),
    "a total above its lines": plain(
        "CAPEX\nKiln | 15 | EURm\nTotal | 25 | EURm", without=NO_CAPEX
    ),
    "a row that is no projection": plain("# Plan", YEARS, "Fixed OPEX (EURk)" + " | 2900" * 20),
    "a sheet of another method": plain(
        "# Services\nService | Revenue (EURk/year) | O&M (EURk/year)\nReserve | 900 | 40"
    ),
    "an input on a sheet of results": plain("# Summary\nCarbon price | 50 | EUR/tCO2"),
    "no unit": plain("Construction cost | 25000", without=NO_CAPEX),
    "an unknown unit": plain("Construction cost | 25 | mil. EUR", without=NO_CAPEX),
    "two readings": plain("Capacity | '97.000 | tpa", without=("Capacity",)),
    "two numbers": plain("Project lifetime | 20 | 25 | years", without=("Project lifetime",)),
    "given twice": plain("Inflation | 3%"),
    "a rebate": plain("Feedstock | -5 | EUR/t"),
    "two lines that fit": plain("Ofen | 15 | EURm\nTiefbau | 10 | EURm", without=NO_CAPEX),
    "two that fit": plain("Alpha | 20 | Jahre\nOmega | 25 | Jahre", without=("Project",)),
    "two methods": plain("Revenues | 9000 | EURk/year", without=("Methodology",)),
}


@pytest.mark.parametrize("name", DOUBTFUL)
def test_each_answer_on_offer_settles_its_question(name):
    before = reading(DOUBTFUL[name])
    question = before.questions[0]
    assert question.candidates
    for candidate in question.candidates:
        after = before.answered(parse_settings(candidate.settings))
        assert question.key not in [each.key for each in after.questions], candidate


@pytest.mark.parametrize("name", DOUBTFUL)
def test_every_number_on_the_sheet_of_inputs_has_one_account(name):
    sheets = DOUBTFUL[name]
    rows = Page(sheets[0]).grid.values()
    numbers = [token.cell for row in rows for token in row.values() if token.kind is Kind.NUMBER]
    told = [cell for account in reading(sheets).accounts for cell in account.cells]
    assert [told.count(cell) for cell in numbers] == [1] * len(numbers)


def test_a_clean_file_asks_nothing():
    rows = "Headcount | 45\nProject IRR | 9%\nDepreciation period | 15 | years\nGrid fee | 0 | EUR"
    assert asked(read(plain(rows))) == []


def test_a_guess_at_a_required_input_is_an_error_until_it_is_confirmed():
    sheets = plain("Wholesale power price | 100 | EUR/t", without=("Reference",))
    submission = read(sheets)
    (question,) = submission.questions
    assert (values(submission), question.severity) == (PLAIN_VALUES, Severity.ERROR)
    assert question.finding in submission.findings
    confirmed = read(sheets, *question.candidates[0].settings)
    assert (values(confirmed), confirmed.findings) == (PLAIN_VALUES, ())


def test_a_number_that_fits_by_unit_and_size_alone_is_guessed():
    sheets = plain(
        "Laufzeit | 20 | Jahre\nBauzeit | 1 | Jahre", without=("Project", "Construction d")
    )
    assert asked(read(sheets, "construction_years=1", "ignore=Bauzeit")) == ["guessed-input"]
    assert values(read(sheets)) == PLAIN_VALUES


def test_nothing_is_guessed_where_two_numbers_fit_and_the_refusal_names_both():
    said = str(refusal(DOUBTFUL["two that fit"]))
    assert "“Alpha”" in said and "“Omega”" in said


def test_after_one_of_two_is_named_the_other_is_still_asked_about():
    assert values(read(DOUBTFUL["two lines that fit"])) == PLAIN_VALUES
    submission = read(DOUBTFUL["two lines that fit"], "lines.capex=Ofen")
    assert (values(submission)["capex"], asked(submission)) == (25e6, ["guessed-input"])


def test_a_confirmed_doubt_stays_on_record_as_a_note():
    sheets = DOUBTFUL["a slip in a minor line"]
    (finding,) = read(sheets, *read(sheets).questions[0].candidates[0].settings).findings
    assert (finding.code, finding.severity) == ("unit-slip", Severity.NOTE)


def test_no_more_than_ten_questions_are_asked_at_once():
    costs = (f"Financing of pump {n}x | {n} | EURk/year" for n in range(10, 30))
    submission = read(plain("Fixed OPEX", *costs, without=("Fixed",)))
    assert (len(submission.questions), asked(submission)[-1]) == (10, "more-questions")


def test_one_cause_is_one_reason():
    rows = ("CAPEX", *(f"Package {n}x | {1000 + n}" for n in range(30)))
    (problem,) = refusal(plain(*rows, without=NO_CAPEX)).problems
    assert "has no unit" in problem.message
    assert (
        values(read(plain(*rows, without=NO_CAPEX), "unit_of.Inputs=EURk"))["capex"] == 30_435_000
    )


def test_another_currency_needs_a_stated_rate():
    sheets = drawn(PLAIN.replace("EUR", "PLN"), "Exchange rate | 4")
    refused = reading(sheets)
    assert len(refused.problems) == 1 and refused.questions[0].field == "exchange_rate"
    submission = read(sheets, *refused.questions[0].candidates[0].settings)
    assert (values(submission)["capex"], values(submission)["reference_price"]) == (6.25e6, 25)
    assert (refused.currency, submission.currency, asked(submission)) == ("PLN", "EUR", [])


def test_a_value_that_the_user_gives_has_no_cell_and_replaces_the_files():
    submission = read(plain(), "capex=30 EURm", "ramp_up=50%; 80%")
    capex = submission.by_name["capex"]
    assert (capex.value, capex.cell, capex.by_user) == (30e6, None, True)
    assert (values(submission)["ramp_up"], asked(submission)) == ({1: 0.5, 2: 0.8}, [])


def test_a_wacc_that_the_user_gives_is_not_overruled_by_the_files_parts():
    found = values(read(plain(), "wacc=7%"))
    assert found["wacc"] == 0.07 and "cost_of_equity" not in found


def with_formula(sheets, row, formula):
    sheets[0].rows[row][2] = replace(sheets[0].rows[row][2], formula=formula)
    return sheets


def test_a_formula_shows_a_total_whatever_it_is_called():
    rows = "CAPEX\nKiln | 15 | EURm\nMill | 10 | EURm\nWorks | 25 | EURm"
    submission = read(with_formula(plain(rows, without=NO_CAPEX), 17, "=B15+B16"))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, [])


def test_what_ebitda_takes_away_is_a_cost():
    rows = "Sales | 9 | EURm/year\nFixed OPEX | 1 | EURm/year\nHaulage | 2 | EURm/year\nEBITDA | 6"
    sheets = with_formula(
        plain(rows, without=("Methodology", "Fixed", "Reference")), 15, "=B12-B13-B14"
    )
    submission = read(sheets, method="no-reference")
    assert (lines(submission, "fixed_opex")["Haulage"], asked(submission)) == (2e6, [])


def test_what_an_input_is_calculated_from_is_a_working():
    rows = "Fixed OPEX\nCost of one shift | 300 | EURk/year\nShifts | 5\nStaff | 1500 | EURk/year"
    found = reading(with_formula(plain(rows, without=("Fixed",)), 17, "=B15*B16"))
    assert (values(found.submission()), found.questions) == (PLAIN_VALUES, ())
    assert [each.label for each in found.accounts if each.use is Use.DERIVED] == [
        *("Cost of one shift", "Shifts")
    ]


def test_lines_with_no_heading_are_known_by_the_total_below_them():
    rows = "Kiln | 15 | EURm\nMill | 10 | EURm\nContingency | 2 | EURm\nTotal CAPEX | 27 | EURm"
    submission = read(plain(rows, without=NO_CAPEX))
    assert (lines(submission, "capex"), asked(submission)) == ({"Kiln": 15e6, "Mill": 10e6}, [])


def test_a_projection_that_follows_from_the_input_asks_nothing():
    row = "".join(f" | {1500 * 1.02 ** (year + 1):.0f}" for year in range(1, 21))
    submission = read(plain("# Plan", YEARS, f"Fixed OPEX (EURk){row}"))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, [])
