"""Three workbooks as one application: the grounds for rejection, the slots and the pairing."""

from datetime import date
from functools import partial
from pathlib import PurePosixPath

import pytest

import ifcosts
from ifcosts.batch import audit_batch
from ifcosts.batch.plan import one_application, plan
from ifcosts.batch.sources import Item
from ifcosts.examples.application import application_files
from ifcosts.reading.reader import File
from tests.call.projects import assess, found, plant
from tests.support.projects import CASES, SLIDES, as_template
from tests.support.recalculation import edited
from tests.support.running import run

WORKBOOK, GHG, MODEL = application_files()


def named(assessment, outcome):
    return {verdict.clause.name for verdict in assessment.grounds if verdict.outcome == outcome}


@pytest.fixture
def paths(tmp_path):
    (folder := tmp_path / "in").mkdir()
    for file in (WORKBOOK, GHG, MODEL):
        (folder / file.name).write_bytes(file.data)
    return [folder / file.name for file in (WORKBOOK, GHG, MODEL)]


def test_the_example_passes_on_every_ground(paths):
    done = run("audit", paths[0], "--ghg", paths[1], "--model", paths[2], "--json")
    assert done.code == 0
    assert [ground["outcome"] for ground in done.json["grounds"]] == ["passed"] * 15
    assert all("p. " in ground["source"] for ground in done.json["grounds"])
    assert {finding["severity"] for finding in done.json["findings"]} == {"note"}


def test_what_the_files_do_not_show_never_passes():
    result = assess()
    assert named(result, "passed") == {"method", "relevant_cost", "grant", "capex", "duration"}
    assert result.answer_to_call.startswith("Passes on 5 of the 15")
    assert "10 cannot be checked" in result.answer_to_call
    assert (assess(rules="2020").grounds, assess(rules="2020").answer_to_call) == ((), "")


@pytest.mark.parametrize(
    ("changes", "grounds"),
    [
        ({"income": 9e6, "requested_grant": None}, {"relevant_cost"}),
        ({"requested_grant": 31e6}, {"grant"}),
        ({"topic": "Large-scale"}, {"capex"}),
        ({"lifetime": 4}, {"duration"}),
        ({"financial_close": date(2025, 1, 1)}, {"financial_close"}),
        ({"relative_ghg_avoidance": 0.4}, {"relative_avoidance"}),
        ({"ghg_avoidance": 9e4}, {"cost_efficiency"}),
        ({"ghg_avoidance": 9e3, "topic": "Pilots"}, set()),
        ({"ghg_avoidance": 1e6, "claimed_cost_efficiency": 18}, {"ratio"}),
        ({"claimed_relevant_cost": {"value": 53e6, "justification": "Ours."}}, {"errors"}),
        ({"claimed_relevant_cost": 51e6}, set()),
        ({"statements": {"capex": [20, 0]}}, {"errors"}),
        ({"paid_up_to_close": 0.5}, {"payments"}),
        ({"package_entry": 17e6, "package_year_1": 3e6}, {"work_packages"}),
    ],
)
def test_each_fault_fails_its_own_ground(changes, grounds):
    result = assess(**changes)
    assert named(result, "failed") == grounds
    assert result.answer_to_call.startswith("Fails on 1 " if grounds else "Passes")


def test_a_wacc_that_is_stated_but_not_used_leaves_the_ground_of_errors_open():
    result = assess(wacc=0.1, cost_of_equity=0, equity_share=1, claimed_relevant_cost=50e6)
    assert "errors" in named(result, "not checkable")


def test_a_fault_of_the_model_fails_its_ground_and_says_where_it_is():
    data = edited(MODEL.data, lambda book: book["Workings"].cell(9, 12, 123))
    result = ifcosts.assess(WORKBOOK, model=File("model.xlsx", data))
    (finding,) = found(result, "model-hardcoded")
    assert str(finding.cell) == "Workings!L9"
    assert finding.message.startswith("In the financial model: ")
    assert "financial_model" in named(result, "failed")


def test_a_model_of_another_plant_is_a_substantial_error():
    def dearer(book):
        (row,) = (row for row in book["Assumptions"].rows if row[0].value == "Construction cost")
        row[2].value += 10_000

    result = ifcosts.assess(WORKBOOK, model=File("model.xlsx", edited(MODEL.data, dearer)))
    assert found(result, "model-differs")[0].impact == pytest.approx(-10e6)
    assert named(result, "failed") == {"errors"}
    assert not found(result, "summary-capex")


def test_a_model_with_no_statements_bears_nothing_out():
    model = File("model.csv", b"Price;95\nTonnes;400000\n")
    result = ifcosts.assess(as_template(plant()), model=model)
    assert found(result, "model-not-compared")
    assert named(result, "failed") == {"financial_model"}
    assert "errors" in named(result, "not checkable")


def test_files_in_each_others_slots_are_named_and_cost_only_their_own_checks():
    result = ifcosts.assess(WORKBOOK, ghg=MODEL, model=GHG)
    as_ghg, as_model = (finding.message for finding in found(result, "companion-unusable"))
    assert "It is a financial model, not a GHG calculator. Give it with --model." in as_ghg
    assert "It is a GHG calculator, not a financial model. Give it with --ghg." in as_model
    assert named(result, "not checkable") == {"ghg_calculator", "ghg_volume", "financial_model"}
    assert result.results == ifcosts.assess(WORKBOOK).results


@pytest.mark.parametrize("step", ["read_calculator", "_joined"])
def test_a_fault_of_ours_on_a_companion_does_not_cost_the_audit(step, monkeypatch):
    monkeypatch.setattr(f"ifcosts.review.companions.calculator.{step}", lambda *_: 1 / 0)
    result = ifcosts.assess(WORKBOOK, ghg=GHG)
    assert "ZeroDivisionError" in found(result, "companion-unusable")[0].message
    assert "ghg_calculator" in named(result, "not checkable")


def test_a_companion_that_is_not_there_is_reported(tmp_path):
    (warning,) = found(ifcosts.assess(WORKBOOK, ghg=tmp_path / "no.xlsx"), "companion-unusable")
    assert "“no.xlsx”" in warning.message


def test_a_calculator_in_place_of_the_costs_is_refused_for_that_one_reason(paths):
    for source, summary in ((GHG, None), (WORKBOOK, GHG)):
        with pytest.raises(ifcosts.Refusal) as refusal:
            ifcosts.read(source, summary=summary)
        (problem,) = refusal.value.problems
        assert "This is a GHG calculator" in problem.message
    assert run("read", paths[1]).code == 0


def test_a_companion_is_never_written_over(paths):
    assert run("audit", paths[0], "--ghg", paths[1], "-o", paths[1]).code == 2
    assert paths[1].read_bytes() == GHG.data


CONTENTS = {
    "costs": WORKBOOK.data,
    "slides": SLIDES.read_bytes(),
    "statements": (CASES / "summary" / "agrees.xlsx").read_bytes(),
    "ghg": GHG.data,
    "model": MODEL.data,
    "junk": b"PK\x03\x04",
}


@pytest.mark.parametrize(
    ("files", "jobs"),
    [
        ("1=model 2=ghg 3=costs", "3+2+1"),
        ("1=ghg 2=slides", "2+1"),
        ("1=model 2=slides", "2+1"),
        ("1=costs 2=ghg 3=junk", "1+2 3"),
        ("1=costs 2=ghg 3=model summary=junk", "1+summary+2+3"),
        ("a/1=costs a/2=ghg b/1=costs b/2=model", "a/1+a/2 b/1+b/2"),
        ("a=costs a_GHG=ghg a-model=statements b=costs b.ghg=ghg", "a+a_GHG+a-model b+b.ghg"),
        ("a=costs a_ghg=ghg b=statements", "a+a_ghg b"),
        ("1=costs 2=statements", "1 2"),
        ("1=costs 2=slides 3=ghg", "1 2 3"),
        ("1=costs 2=ghg 3=ghg", "1 2 3"),
    ],
)
def test_companions_are_known_by_content_and_never_guessed(files, jobs):
    items = [
        Item(name, PurePosixPath(f"{name}.xlsx"), partial(bytes, CONTENTS[kind]))
        for name, kind in (each.split("=") for each in files.split())
    ]
    planned = ("+".join(item.name for item in job.items if item) for job in plan(items))
    assert " ".join(planned) == jobs


def test_files_dropped_together_are_one_application():
    assert one_application([MODEL, WORKBOOK, GHG]) == (WORKBOOK, None, GHG, MODEL)
    assert one_application([WORKBOOK, File("other.xlsx", WORKBOOK.data)]) is None


@pytest.mark.usefixtures("tasks")
def test_a_batch_uses_them_and_audits_again_when_one_changes(paths, tmp_path):
    def ratios():
        return [*audit_batch(paths[0].parent, tmp_path / "out", jobs=1).table["cost_efficiency"]]

    assert ratios() == pytest.approx([24e6 / (3_920_000 * 0.42)])
    paths[1].write_bytes(edited(GHG.data, lambda book: book["Emissions"].cell(9, 3, 0.2)))
    assert ratios() == pytest.approx([24e6 / (3_920_000 * 0.5)])
