"""A question is asked once for a call, and its answer reruns only the files that asked."""

import openpyxl
import pytest

from ifcosts import audit_batch
from tests.batch.calls import folder_of, project, table
from tests.support.running import run

ODD_ROW = "Zeta;500;EURk/year\n"  # worth 5m over ten years
FILES = {
    "a.csv": project(20, more=ODD_ROW),
    "b.csv": project(30, "Mill", "Applicant;Millers\n" + ODD_ROW),
    "clean.csv": project(),
    "no wacc.csv": project(21).replace(b"WACC;0%\n", b""),
}


@pytest.fixture(autouse=True)
def submissions(call, tasks):
    folder_of(call, FILES)


def test_the_terminal_and_the_portfolio_ask_once_and_say_what_is_provisional(call, out):
    done = run("batch", call, "-o", out)
    assert done.out.count("“Zeta”") == 1
    assert "2 files, such as a.csv" in done.out
    standing = "2 files have 2 open questions, which could move it by 10,000,000 EUR"
    assert standing in done.out
    assert [(row["provisional"], row["questions"], row["reach"]) for row in table(out)] == [
        *[("True", "1", "5000000.0")] * 2,
        ("False", "0", ""),
        ("", "1", ""),
    ]
    book = openpyxl.load_workbook(out / "portfolio.xlsx")
    assert any(standing in str(row[0]) for row in book["Summary"].values)
    assert [row[:2] for row in book["Questions"].values][4:] == [(2, 10e6), (1, None)]
    assert [row.count("provisional") for row in book["Files"].values][4:] == [1, 1, 0, 0]


def test_only_strict_makes_a_provisional_call_fail(call, out):
    options = ("batch", call, "-o", out, "--set", "wacc=0%")
    assert (run(*options).code, run(*options, "--strict").code) == (0, 1)
    notes = [row[0] for row in openpyxl.load_workbook(out / "portfolio.xlsx")["Summary"].values]
    assert "WACC: given by the user, for 4 files." in notes


def test_each_answer_in_the_starter_map_reruns_only_the_files_that_asked(call, out, tasks):
    def answer(map_file, line, filled):
        text = map_file.read_text(encoding="utf-8").replace(f'# "{line}"', f'"{filled}"')
        map_file.write_text(text, encoding="utf-8")
        tasks.clear()
        portfolio = audit_batch(call, out, map=map_file)
        assert map_file.read_text(encoding="utf-8") == text
        return portfolio, [task.name for task in tasks]

    first = audit_batch(call, out)
    second, audited = answer(first.starter_map, "lines.fixed_opex=Zeta", "lines.fixed_opex=Zeta")
    assert (audited, second.provisional) == (["a.csv", "b.csv"], False)
    third, audited = answer(second.starter_map, "wacc=VALUE", "wacc=10%")
    assert (audited, third.starter_map) == (["no wacc.csv"], None)
    assert [row.results["wacc"] for row in third.rows] == [0, 0, 0, 0.1]
    assert [row.results["relevant_cost"] for row in third.rows[:3]] == [45e6, 55e6, 40e6]


def test_a_shared_refusal_is_told_once_and_answered_by_label(call, out):
    lacking = FILES["no wacc.csv"]
    done = run("batch", folder_of(call, {"nor this.csv": b"Applicant;Ours\n" + lacking}), "-o", out)
    assert done.out.count("cost of capital is missing") == 1
    text = (out / "starter-map.toml").read_text(encoding="utf-8")
    assert ("labels.wacc=LABEL" in text, "cells." in text) == (True, False)
