"""Workbooks laid out with no knowledge of our labels. The right values were worked out apart."""

import json

import pytest

import ifcosts
from tests.support.projects import CASES
from tests.support.running import run

EXPECTED = {
    f"{folder}/{name}": case
    for folder in ("applicants", "models", "spreadsheets")
    for name, case in json.loads((CASES / folder / "expected.json").read_text("utf-8")).items()
}


def having(key):
    return [name for name, case in EXPECTED.items() if key in case]


@pytest.mark.parametrize("name", having("results"))
def test_each_gives_its_right_figure_and_asks_nothing_that_it_need_not(name):
    case, path = EXPECTED[name], CASES / name
    assessment = ifcosts.assess(path, map=path.with_name(case["map"]) if "map" in case else None)
    results = {key: assessment.results[key] for key in case["results"]}
    assert results == pytest.approx(case["results"], rel=1e-8)
    assert case.get("may_ask") or not assessment.provisional


@pytest.mark.parametrize("name", having("inputs"))
def test_each_gives_its_right_inputs(name):
    found = run("read", CASES / name, "--json").json["inputs"]
    expected = EXPECTED[name]["inputs"]
    assert {key: found[key]["value"] for key in expected} == expected


@pytest.mark.parametrize("name", having("never_says") + having("most_questions"))
def test_no_reason_misleads_and_few_are_given(name):
    case, questions = EXPECTED[name], run("read", CASES / name, "--json").json["questions"]
    assert 0 < len(questions) <= case.get("most_questions", 10)
    assert not [each for each in questions if case.get("never_says", "\0") in each["message"]]
