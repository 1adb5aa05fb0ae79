import os
from pathlib import Path, PurePosixPath

import pytest

from ifcosts import Refusal, audit_batch
from ifcosts.batch.plan import plan
from ifcosts.batch.sources import Item
from tests.batch.calls import folder_of, project, statuses, written

pytestmark = pytest.mark.usefixtures("tasks")


def planned(*names):
    return plan([Item(name, PurePosixPath(name), bytes) for name in names])


def pairs(*names):
    return {job.submission.name: job.summary and job.summary.name for job in planned(*names)}


def test_every_file_gets_a_row_and_sub_folders_are_mirrored(call, out):
    files = {"b.csv": project(), "Spain/ñ 1.2.csv": project(30), "letter.pdf": b"%PDF-1.7"}
    portfolio = audit_batch(folder_of(call, files), out)
    assert statuses(portfolio) == {"b.csv": "ok", "letter.pdf": "refused", "Spain/ñ 1.2.csv": "ok"}
    assert [row.results.get("relevant_cost") for row in portfolio.rows] == [40e6, None, 50e6]
    assert written(out) == ["Spain/ñ 1.2.audit.xlsx", "b.audit.xlsx"]


def test_litter_is_skipped(call, out):
    litter = ["~$a.xlsx", "._a.csv", ".DS_Store", "__MACOSX/a.csv", "x/Thumbs.db", ".git/HEAD"]
    folder_of(call, dict.fromkeys(litter, b"\0") | {"a.csv": project()})
    assert statuses(audit_batch(call, out)) == {"a.csv": "ok"}


@pytest.mark.parametrize(
    ("names", "audits"),
    [
        (["a.xlsx", "a.ods"], ["a.xlsx", "a.ods"]),
        (["portfolio.csv/a.ods"], ["_portfolio.csv/a"]),
        (["a.pdf", "a.xlsx"], ["a.pdf", "a"]),
        (["a.audit.xlsx", "b.audit.xlsx", "B.ods"], ["a", "b.audit.xlsx", "B.ods"]),
        (["A.xlsx", "a.xlsx"], ["A.xlsx", "a.xlsx (2)"]),
        (["X/a.xlsx", "x/a.ods", "y/a.ods"], ["X/a.xlsx", "x/a.ods", "y/a"]),
        (["a.ods", "a.xlsx", "a.xlsx.xlsx"], ["a.ods", "a.xlsx", "a.xlsx (2)"]),
        (["e\u0301.xlsx", "\u00e9.ods"], ["e\u0301.xlsx", "\u00e9.ods"]),
    ],
)
def test_no_two_results_share_a_name_on_any_file_system(names, audits):
    assert [str(job.audit) for job in planned(*names)] == [f"{a}.audit.xlsx" for a in audits]


@pytest.mark.parametrize(
    "summary",
    [
        "Kiln 2.summary.xlsx",
        "kiln_2_Summary.ods",
        "Kiln 2 - Financial Model Summary Sheet.xlsx",
        "Kiln 2 (FMSS).xls",
    ],
)
def test_a_summary_is_paired_by_its_name(summary):
    assert pairs("Kiln 2.xlsx", "Kiln.xlsx", summary) == {"Kiln 2.xlsx": summary, "Kiln.xlsx": None}


@pytest.mark.parametrize("summary", ["Kiln/summary.xlsx", "Kiln/Kiln summary.xlsx"])
def test_in_an_applicants_own_folder_the_only_two_spreadsheets_are_paired(summary):
    found = pairs("Kiln/costs.xlsx", "Kiln/letter.pdf", summary)
    assert found == {"Kiln/costs.xlsx": summary, "Kiln/letter.pdf": None}


@pytest.mark.parametrize(
    "names",
    [
        ("a.xlsx", "b.summary.xlsx"),
        ("a.xlsx", "b.xlsx", "summary.xlsx"),
        ("a.xlsx", "other/a.summary.xlsx"),
        ("a.xlsx", "a.summary.xlsx", "a.summary.ods"),
        ("a.xlsx", "a.summary.pdf"),
    ],
)
def test_a_summary_is_never_paired_by_a_guess(names):
    assert pairs(*names) == dict.fromkeys(names)


def test_of_two_names_that_read_alike_a_summary_goes_with_the_exact_one():
    found = pairs("a-1.xlsx", "A 1.xlsx", "a-1.summary.xlsx")
    assert found == {"a-1.xlsx": "a-1.summary.xlsx", "A 1.xlsx": None}


def test_a_summary_with_no_submission_is_refused_with_the_rule(call, out):
    (row,) = audit_batch(folder_of(call, {"a.summary.csv": b"Year;2024"}), out).rows
    assert row.status == "refused"
    assert "NAME.summary.xlsx" in row.reason


@pytest.mark.parametrize("inside", [".", "results", "a/results"])
def test_the_output_may_lie_in_the_folder_and_is_never_audited(call, inside):
    folder_of(call, {"a.csv": project(), "a/b.csv": project()})
    first, second = (audit_batch(call, call / inside) for _ in range(2))
    assert statuses(first) == statuses(second) == {"a.csv": "ok", "a/b.csv": "ok"}
    assert (second.reused, second.remarks) == (2, {})


def test_the_results_of_earlier_audits_are_passed_over_and_named(call, out):
    audit_batch(folder_of(call, {"a.csv": project()}), call / "old")
    folder_of(call, {"a.audit.xlsx": (call / "old/a.audit.xlsx").read_bytes()})
    portfolio = audit_batch(call, out)
    assert statuses(portfolio) == {"a.csv": "ok"}
    earlier = {"a.audit.xlsx", "old/a.audit.xlsx", "old/portfolio.csv", "old/portfolio.xlsx"}
    assert portfolio.remarks.keys() == earlier


def test_a_folder_of_audit_workbooks_can_itself_be_audited(call, out, tmp_path):
    audit_batch(folder_of(call, {"a.csv": project()}), out)
    (row,) = audit_batch(out, tmp_path / "again").rows
    assert (row.file, row.results["relevant_cost"]) == ("a.audit.xlsx", 40e6)
    assert written(tmp_path / "again") == ["a.audit.xlsx"]


def test_a_submission_named_portfolio_is_audited_and_never_overwritten(call, out):
    folder_of(call, {"portfolio.csv": project()})
    assert statuses(audit_batch(call, out)) == {"portfolio.csv": "ok"}
    with pytest.raises(Refusal, match="would be overwritten"):
        audit_batch(call, call)
    assert (call / "portfolio.csv").read_bytes() == project()


@pytest.mark.skipif(os.name == "nt", reason="needs links and pipes")
def test_what_cannot_be_read_gets_a_row_and_stops_nothing(call, out):
    folder_of(call, {"a.csv": project()})
    (call / "circle").symlink_to(call)
    (call / "gone.xlsx").symlink_to(call / "nowhere")
    os.mkfifo(call / "pipe.xlsx")
    refused = dict.fromkeys(["circle", "gone.xlsx", "pipe.xlsx"], "refused")
    assert statuses(audit_batch(call, out)) == {"a.csv": "ok", **refused}


def test_a_name_that_is_not_valid_text_does_no_harm(call, out):
    try:
        folder_of(call, {os.fsdecode(b"caf\xe9.csv"): project()})
    except (OSError, UnicodeError):
        pytest.skip("this file system allows no such name")
    assert statuses(audit_batch(call, out)) == {"caf?.csv": "ok"}


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        ("missing", {}, "no folder or zip"),
        ("empty", {}, "no submissions"),
        ("a.csv", {}, "ifcosts audit"),
        (".", {"method": "lcox"}, "no method"),
        (".", {"rules": "1999"}, "no rule set"),
        (".", {"map": Path("missing.toml")}, "map file"),
        (".", {"jobs": 0}, "1 or more"),
        (".", {"timeout": float("nan")}, "more than 0"),
    ],
)
def test_a_batch_that_cannot_run_is_refused_and_leaves_nothing(call, out, source, options, words):
    folder_of(call, {"a.csv": project(), "empty/.DS_Store": b""})
    with pytest.raises(Refusal, match=words):
        audit_batch(call / source, out, **options)
    assert not out.exists()
