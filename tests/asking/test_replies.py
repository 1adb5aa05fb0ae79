"""Answers for the files of one layout that ask one question, and the groups that ask."""

from dataclasses import replace

import pytest

from ifcosts.reading.answers import Answers, Reply, parse_map, parse_settings
from ifcosts.reading.files import load_sheets
from ifcosts.reading.replies import is_same_layout, layout_of, with_replies
from ifcosts.review.portfolio import Row, Status
from ifcosts.review.portfolio.groups import groups_of, provisional_in, starter_map
from ifcosts.schema import Refusal
from tests.asking.scripted import question, scripted
from tests.support.projects import CASES

ONE, OTHER = "000001000002", "00000a00000b"  # two layouts
KILN = question("kiln", "", "capex=25e6")


def layout(data, name):
    return layout_of(load_sheets(data, name))


def row(file, *questions, layout=ONE, status=Status.OK):
    return Row(file, status, questions=questions, layout=layout)


def test_other_numbers_names_and_a_row_more_make_no_other_layout():
    labels = [f"{kind} {part}" for kind in ("Cost of", "Price of") for part in "abcdefghij"]
    one = "Project;Kiln\n" + "".join(f"{label} (2021);1\n" for label in labels)
    like = "Project;Mill\nStaff;7\n" + "".join(f"{label} (2025);2\n" for label in labels)
    assert is_same_layout(layout(one.encode(), "a.csv"), layout(like.encode(), "b.csv"))
    other = layout((CASES / "methods" / "lcop.xlsx").read_bytes(), "c.xlsx")
    assert not is_same_layout(layout(one.encode(), "a.csv"), other)


@pytest.mark.parametrize(
    ("key", "its_layout", "applies"),
    [(KILN.key, "", True), ("", "", True), ("asked: mill", "", False), (KILN.key, OTHER, False)],
)
def test_a_reply_applies_only_where_it_is_meant_to(key, its_layout, applies):
    answers = Answers(replies=(Reply(key, its_layout, ("capex=25e6",)),))
    reading, met = with_replies(scripted(KILN, answers=answers))
    assert reading.draft.by_name["capex"].value == (25e6 if applies else 20e6)
    assert met == {KILN.key}


def test_a_reply_reaches_a_question_that_only_an_earlier_one_raises():
    unit = question("its unit", "capex=25e3")
    replies = (Reply(each.key, "", each.candidates[0].settings) for each in (unit, KILN))
    answers = Answers(replies=tuple(replies))
    reading, met = with_replies(scripted(KILN, follow_up=unit, answers=answers))
    assert (reading.questions, reading.draft.by_name["capex"].value) == ((), 25e3)
    assert met == {KILN.key, unit.key}


def test_a_group_has_one_layout_one_question_and_the_answers_that_suit_all():
    fewer = replace(KILN, candidates=KILN.candidates[:1], impact=2e6)
    rows = [row("a", question("mill")), row("b", replace(KILN, impact=5e6)), row("c", fewer)]
    kiln, mill, elsewhere = groups_of([*rows, row("d", KILN, layout=OTHER), row("e")])
    assert [kiln.files, mill.files, elsewhere.files] == [("b", "c"), ("a",), ("d",)]
    assert (kiln.question.candidates, kiln.question.impact) == (fewer.candidates, 7e6)
    assert kiln.title == "2 files, such as b"


def test_a_refused_file_has_no_figure_to_be_provisional():
    rows = [row("a", replace(KILN, impact=5e6)), row("b", KILN, status=Status.REFUSED), row("c")]
    assert provisional_in(rows) == (
        "Provisional total: 1 file has 1 open question, which could move it by 5,000,000 EUR."
    )
    assert provisional_in(rows[1:]) == ""


def test_a_starter_map_keeps_the_answers_so_far_and_takes_more():
    kiln, mill = groups_of([row("a", KILN, question("mill", ""))])
    so_far = parse_settings(["wacc=7%"]) + mill.reply(["ignore=Mill"])
    text = starter_map(so_far, [kiln])
    assert parse_map(text.encode(), "map.toml") == so_far
    filled = text.replace('# "confirm=asked: kiln", "capex', '"confirm=asked: kiln", "capex')
    assert parse_map(filled.encode(), "m") == so_far + kiln.reply(KILN.candidates[1].settings)


@pytest.mark.parametrize("reply", ['set = ["wac=7%"]', 'sett = ["wacc=7%"]'])
def test_a_mistaken_reply_is_refused_before_any_file_is_read(reply):
    with pytest.raises(Refusal, match=r"map\.toml"):
        parse_map(f"[[reply]]\n{reply}".encode(), "map.toml")
