"""What a question is worth, and when it may be dropped."""

from dataclasses import replace

import pytest

from ifcosts.reading.grid import Sheet
from ifcosts.review.pricing import priced
from ifcosts.schema import Severity, Use
from ifcosts.schema.questions import standing_of
from tests.asking.scripted import question, scripted


def impacts(*questions, **script):
    return [
        (each.subject, each.impact) for each in priced(scripted(*questions, **script)).questions
    ]


def test_a_question_is_worth_its_furthest_answer_and_the_costliest_leads():
    kiln = question("kiln", "", "capex=21e6", "capex=17e6")
    staff = question("staff", "", "fixed_opex=3.5e6")
    assert impacts(kiln, staff) == [("staff", 10 * 0.5e6), ("kiln", 3e6)]


def test_a_guess_of_unknown_reach_comes_before_any_other():
    guess = question("price", "", field="income", severity=Severity.ERROR)
    rest = question("the rest", severity=Severity.ERROR)  # has no answer yet
    ranked = impacts(rest, question("kiln", "", "capex=90e6"), guess)
    assert ranked == [("price", None), ("kiln", 70e6), ("the rest", None)]


def test_a_question_that_no_answer_could_move_is_dropped():
    reading = priced(scripted(question("kiln", "", "capex=20e6")))
    assert reading.questions == ()
    assert [each.use for each in reading.accounts + reading.draft.set_aside] == [Use.UNRELATED] * 2


@pytest.mark.parametrize(
    "asked",
    [
        question("no answer is on offer"),
        question("the only answer is to agree", ""),
        question("any value could be typed", "", "capex=20e6", field="capex"),
        question("one answer gives no figure", "", "capex=0"),
    ],
    ids=lambda asked: asked.subject,
)
def test_a_question_stays_open_unless_it_is_shown_to_be_harmless(asked):
    assert impacts(asked) == [(asked.subject, None)]


def test_an_answer_that_leads_to_another_question_shows_nothing():
    kiln = question("kiln", "", "capex=20e6")
    assert impacts(kiln, follow_up=question("its unit")) == [("kiln", None)]


def test_a_question_about_the_grant_alone_stays_with_a_reach_of_nothing():
    assert impacts(question("grant", "", "requested_grant=1e6")) == [("grant", 0)]


def test_with_no_figure_nothing_is_priced():
    assert impacts(question("kiln", "", "capex=5e6"), capex=None) == [("kiln", None)]


def test_questions_beyond_the_trials_allowed_stay_open():
    many = [question(f"line {row}", "", "capex=20e6", row=row) for row in range(1, 27)]
    assert impacts(*many) == [("line 25", None), ("line 26", None)]


def test_a_large_file_gets_fewer_trials():
    asked = [question(subject, "", "capex=21e6") for subject in ("kiln", "mill")]
    cells = dict.fromkeys(range(1000), dict.fromkeys(range(1000)))
    reading = priced(replace(scripted(*asked), sheets=(Sheet("Model", cells),)))
    assert [each.impact for each in reading.questions] == [1e6, None]


@pytest.mark.parametrize(
    ("reaches", "said"),
    [
        ([1500, -2000], "2 open questions, which could move it by 3,500 EUR"),
        ([1500, None], "2 open questions, which could move it by 1,500 EUR or more"),
        ([0, None], "2 open questions, of unknown reach"),
        ([0], "1 open question, which could move other results than the relevant cost"),
    ],
)
def test_the_standing_gives_the_count_and_the_reach(reaches, said):
    assert standing_of([question("", impact=each) for each in reaches]) == f"Provisional: {said}"
