import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pytest

from ifcosts.cli import main
from ifcosts.methods import all_methods
from tests.support.projects import CASES, EXPECTED, ROOT, SLIDES
from tests.support.recalculation import edited
from tests.support.running import run


@pytest.fixture
def slides(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Path(shutil.copy(SLIDES, "slides.xlsx"))


def files_here():
    return sorted(path.name for path in Path().iterdir())


def with_row(path, *cells):
    path.write_bytes(edited(path.read_bytes(), lambda book: book.active.append([None, *cells])))


def test_audit_prints_the_result_and_writes_the_workbook_beside_the_input(slides):
    done = run("audit", slides)
    assert done.code == 0
    assert "10,831 EURk" in done.out
    assert "6,499 EURk" in done.out
    assert files_here() == ["slides.audit.xlsx", "slides.xlsx"]


def test_json_is_one_object_with_unrounded_results(slides):
    report = run("audit", slides, "--json").json
    released = ["schema", "method", "rules", "inputs", "results", "findings"]
    assert [*report] == [*released, "grounds", "clauses", "provisional", "questions"]
    assert (report["provisional"], report["questions"]) == (False, [])
    assert (report["schema"], report["method"], report["rules"]) == (1, "lcop", "2020")
    for name, value in EXPECTED["methods/slides-lcop.xlsx"]["results"].items():
        assert report["results"][name] == pytest.approx(value, rel=1e-12)
    capex = {"label": "Construction cost", "value": 25e6, "unit": "EUR", "cell": "Inputs!C8"}
    assert report["inputs"]["capex"] == capex
    assert [*report["findings"][0]] == ["code", "severity", "message", "cell", "source", "impact"]


def test_a_broken_rule_exits_1_and_still_writes_the_workbook(slides):
    with_row(slides, "Requested grant", 9000, "EURk")
    assert run("audit", slides).code == 1
    assert "slides.audit.xlsx" in files_here()


@pytest.mark.parametrize("flags", [[], ["--json"], ["--html", "report.html"]])
def test_a_refusal_exits_2_and_leaves_nothing(slides, flags):
    done = run("audit", CASES / "refused" / "no-capex.xlsx", "-o", "out.xlsx", *flags)
    assert (done.code, done.out) == (2, "")
    assert "Construction cost is missing" in done.err
    assert files_here() == ["slides.xlsx"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["-o", "slides.xlsx"], "never overwritten"),
        (["--html", "slides.xlsx"], "never overwritten"),
        (["-o", "out.xlsx", "--html", "out.xlsx"], "one name"),
        (["-o", "out.pdf"], "ends in .xlsx"),
        (["-o", "slides.xlsx/out.xlsx"], "cannot be written"),
        (["--rules", "2019"], "Choose 2020 or 2025"),
        (["--method", "lcoh"], "Choose one of"),
        (["--summary", "nowhere.xlsx"], "There is no file"),
    ],
)
def test_a_bad_option_is_refused_and_nothing_is_touched(slides, flags, message):
    done = run("audit", slides, *flags)
    assert done.code == 2
    assert message in done.err
    assert files_here() == ["slides.xlsx"]
    assert slides.read_bytes() == SLIDES.read_bytes()


def test_an_output_that_is_open_in_excel_is_named_and_kept(slides, monkeypatch):
    def as_windows_does(self, target):
        raise PermissionError(13, "The process cannot access the file")

    Path("slides.audit.xlsx").write_bytes(b"the evaluator's work")
    monkeypatch.setattr(Path, "replace", as_windows_does)
    done = run("audit", slides)
    assert done.code == 2
    assert "slides.audit.xlsx cannot be written: it is open in Excel" in done.err
    assert Path("slides.audit.xlsx").read_bytes() == b"the evaluator's work"
    assert files_here() == ["slides.audit.xlsx", "slides.xlsx"]


def test_a_fault_of_ours_never_passes_for_an_audit(slides, monkeypatch):
    monkeypatch.setattr("ifcosts.api.assess_submission", lambda *_: 1 / 0)
    done = run("audit", slides)
    assert done.code == 2
    assert "fault in ifcosts" in done.err


def test_the_applicants_text_reaches_the_terminal_as_text(slides):
    with_row(slides, "Project name", "[red]Kiln\x9b2J\u202e")
    assert run("audit", slides).out.splitlines()[0].rstrip() == "[red]Kiln 2J"


def test_output_survives_a_code_page_that_lacks_its_letters(slides):
    command = [sys.executable, "-m", "ifcosts", "explain", slides, "wacc"]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252", "PYTHONPATH": str(ROOT)}
    done = subprocess.run(command, env=environment, capture_output=True, check=True)
    assert "(1 - Corporation tax rate)" in done.stdout.decode("cp1252")


@pytest.mark.parametrize("figure", ["relevant_cost", "Relevant cost"])
def test_explain_goes_from_a_figure_down_to_the_cells(slides, figure):
    lines = run("explain", slides, figure).out.splitlines()
    assert lines[0].startswith("Relevant cost = 10,830,985 EUR")
    assert any("Construction cost = 25,000,000 EUR  <- Inputs!C8" in line for line in lines)
    assert files_here() == ["slides.xlsx"]


def test_explain_suggests_a_figure_for_a_near_miss(slides):
    done = run("explain", slides, "levelized_cost")
    assert done.code == 2
    assert "Did you mean levelised_cost" in done.err


@pytest.mark.parametrize("method", all_methods())
def test_a_new_example_can_be_audited_reported_and_explained(slides, method):
    assert run("new", method, "--example").code == 0
    report = run("audit", f"{method}-example.xlsx", "--json", "--html", "report.html").json
    assert report["method"] == method
    assert "<- " in run("explain", f"{method}-example.xlsx", next(iter(report["results"]))).out


def test_new_writes_the_rules_into_a_template_or_an_example(slides):
    assert run("new", "no-reference", "--rules", "2025").code == 0
    rows = openpyxl.load_workbook("no-reference.xlsx")["Inputs"].values
    assert [str(row[1]) for row in rows if row[0] == "Rule set"] == ["2025"]
    assert run("new", "no-reference", "--example", "--rules", "2025").code == 0
    assert run("audit", "no-reference-example.xlsx", "--json").json["rules"] == "2025"
    assert run("new", "lcoe", "--rules", "1999").code == 2
    assert "do not allow" in run("new", "lcoe", "--rules", "2025").err
    assert run("new", "wind-lcoe", "--rules", "2025").code == 2


def test_new_never_overwrites_a_filled_template(slides):
    assert [run("new", "lcop").code, run("new", "lcop").code] == [0, 0]
    assert run("new", "lcop", "-o", slides).code == 2
    assert slides.read_bytes() == SLIDES.read_bytes()


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "ifcosts", "--help"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"numpy", "pandas", "xlsxwriter", "flask"}


def test_on_windows_a_name_with_brackets_is_not_taken_for_a_pattern(slides, monkeypatch):
    shutil.copy(slides, "plant[1].xlsx")
    slides.rename("plant1.xlsx")
    monkeypatch.setattr("typer.core.os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr("sys.argv", ["ifcosts", "audit", "plant[1].xlsx"])
    with pytest.raises(SystemExit):
        main()
    assert files_here() == ["plant1.xlsx", "plant[1].audit.xlsx", "plant[1].xlsx"]
