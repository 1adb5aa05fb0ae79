import re
import sys

import openpyxl
import pytest

from ifcosts import assess, audit, audit_batch
from ifcosts.cli import batch
from ifcosts.examples import example
from ifcosts.examples.application import application_files
from tests.batch.calls import folder_of, project, table, written
from tests.support.projects import CASES, EXPECTED, SLIDES, as_template
from tests.support.running import run

pytestmark = pytest.mark.usefixtures("tasks")


@pytest.mark.parametrize(
    ("second", "code", "tally"),
    [
        (project(), 0, "2 ok, 0 with errors, 0 refused"),
        (project(more="Requested grant;39;EURm"), 1, "1 ok, 1 with errors, 0 refused"),
        (b"", 1, "1 ok, 0 with errors, 1 refused"),
    ],
)
def test_batch_exits_1_if_a_file_is_refused_or_has_errors(call, out, second, code, tally):
    done = run("batch", folder_of(call, {"a.csv": project(), "b.csv": second}), "-o", out)
    assert (done.code, done.err) == (code, "")
    assert tally in done.out


def test_batch_exits_2_if_it_cannot_run(call, out):
    done = run("batch", call, "-o", out)
    assert (done.code, done.out) == (2, "")
    assert "no folder or zip" in done.err


def test_batch_hands_on_the_rules_the_method_and_the_map(call, out, tmp_path):
    translated = project().replace(b"Construction cost", b"Baukosten").replace(b"no-ref", b"x")
    (labels := tmp_path / "map.toml").write_text('[labels]\ncapex = "Baukosten"')
    options = ["--rules", "2025", "--method", "no-reference", "--map", labels]
    run("batch", folder_of(call, {"a.csv": translated}), "-o", out, *options)
    (row,) = table(out)
    assert (row["rules"], float(row["relevant_cost"])) == ("2025", 40e6)


def test_a_summary_in_a_file_of_its_own_is_reconciled_with_its_submission(call, out):
    summary = b"Summary sheet;EURm\nYear;Year 1;Year 2;Year 3\nOperating costs;30;30;30\n"
    folder_of(call, {"a.csv": project(), "a.summary.csv": summary})
    run("batch", call, "-o", out)
    (row,) = table(out)
    assert (row["file"], row["summary_file"]) == ("a.csv", "a.summary.csv")
    assert written(out) == ["a.audit.xlsx"]
    audit(call / "a.csv", alone := call / "alone.xlsx", summary=call / "a.summary.csv")
    assert alone.read_bytes() == (out / "a.audit.xlsx").read_bytes()


def test_a_terminal_gets_a_progress_bar(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    with batch._progress_bar() as progress:
        progress(3, 7)
    assert "3/7" in capsys.readouterr().err


def diff(call, old, new, *options):
    folder_of(call, {"old": old, "new": new})
    return run("diff", call / "old", call / "new", *options)


def test_diff_prints_the_changes_and_the_bridge(call):
    done = diff(call, project(20), project(23, name="Kiln \x1b[2J").replace(b";3;", b";2.5;"))
    assert done.code == 0
    assert "Construction cost: 20,000,000 EUR -> 23,000,000 EUR (new!B5)" in done.out
    assert [re.split(r"\s{2,}", line.strip()) for line in done.out.splitlines()[-5:-1]] == [
        ["Old", "40,000,000"],
        ["Construction cost", "+3,000,000", "43,000,000"],
        ["Fixed operating costs", "-5,000,000", "38,000,000"],
        ["New", "38,000,000"],
    ]
    assert "\x1b" not in done.out


@pytest.mark.parametrize("other", ["lcop", "lcoe", "lcos", "reference-plant"])
def test_the_printed_steps_add_up_to_the_euro(other):
    out = run("diff", SLIDES, CASES / "methods" / f"{other}.xlsx").out
    steps = re.findall(r"  ([+-][\d,]+) +-?[\d,]+$", out, re.MULTILINE)
    old, new = (
        round(EXPECTED[f"methods/{name}.xlsx"]["results"]["relevant_cost"])
        for name in ("slides-lcop", other)
    )
    assert len(steps) > 2
    assert old + sum(int(step.replace(",", "")) for step in steps) == new


def test_diff_names_the_years_of_a_row_that_changed(call):
    def with_ramp_up(second):
        return project(more=f";Year 1;Year 2\nProduction ramp-up;50%;{second}%")

    assert "year 2, 80% -> 90%" in diff(call, with_ramp_up(80), with_ramp_up(90)).out


@pytest.mark.parametrize("name", ["lcos", "wind-lcoe"])
def test_a_workbook_does_not_differ_from_its_audit(name, tmp_path):
    (original := tmp_path / "original.xlsx").write_bytes(as_template(example(name)).data)
    audit(original, tmp_path / "audit.xlsx")
    told = run("diff", original, tmp_path / "audit.xlsx", "--json").json
    assert (told["changes"], told["steps"]) == ([], [])


def test_a_change_of_rules_is_a_step(call):
    old = project(more="Contingencies;2;EURm\n")
    told = diff(call, old, old + b"Rule set;2025", "--json").json
    assert told["steps"] == [
        {"label": "Rule set", "changes": ["rules"], "effect": 2e6, "after": 42e6}
    ]


def test_there_is_no_bridge_between_answers_to_different_questions(call):
    wind = as_template(example("wind-lcoe"))
    assert "no bridge" in diff(call, project(), wind.data).out
    told = diff(call, project(), wind.data, "--json").json
    assert (told["figure"], told["new"]["results"]) == (None, assess(wind).results)


def test_diff_says_which_file_it_refuses(call):
    done = diff(call, project(), project("tbd"))
    assert (done.code, done.out) == (2, "")
    assert "the new file" in done.err
    assert "the old file" not in done.err


def test_the_portfolio_opens_with_the_grounds_for_rejection_and_names_the_companions(call, out):
    files = {f"cement/{file.name}": file.data for file in application_files()}
    files |= {"greedy.csv": project(more="Requested grant;39;EURm"), "thin.csv": project()}
    done = run("batch", folder_of(call, files), "-o", out, "--rules", "2025")
    said = "1 failing one or more, 1 passing all, 1 passing those"
    assert said in done.out
    cement, greedy, _ = table(out)
    assert (cement["ghg_file"], cement["model_file"]) == tuple(files)[1:3]
    assert (cement["failed_grounds"], greedy["failed_grounds"]) == ("", "grant")
    book = openpyxl.load_workbook(out / "portfolio.xlsx")
    sentence, _, commonest = list(book["Summary"].values)[3:6]
    assert said in sentence[0]
    assert commonest[:4] == ("The grant is at most 60% of the relevant cost", 1, 0, 2)
    assert book["Files"]["C6"].value == greedy["answer_to_call"] != ""
    assert audit_batch(call, out, rules="2025").rows[1].failed_grounds == "grant"  # from the ledger
