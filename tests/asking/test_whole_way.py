"""From a question to its answer, as a user goes: on the command line, in Python and in a batch."""

import re
import shlex

import openpyxl
import pytest

import ifcosts
from ifcosts.cli import questions
from ifcosts.schema import Use
from ifcosts.writing.marked import KINDS
from tests.batch.calls import project
from tests.support.running import run

# The project's relevant cost is 40m. Ten years of this row are 5m more, or 5m less.
ODD_ROW = "Zeta $1;500;EURk/year\n"
AS_A_COST = "lines.fixed_opex=Zeta $1"


@pytest.fixture
def saved(tmp_path):
    def save(data):
        (path := tmp_path / "kiln.csv").write_bytes(data)
        return path

    return save


@pytest.fixture
def doubtful(saved):
    return saved(project(more=ODD_ROW))


@pytest.fixture
def without_wacc(saved):
    return saved(project().replace(b"WACC;0%\n", b""))


def test_a_clean_file_asks_nothing(saved):
    done = run("audit", saved(project()), "--strict")
    assert done.code == 0
    assert not re.search("provisional|question", done.out, re.IGNORECASE)


def test_the_word_the_count_and_the_reach_stand_beside_the_figure(doubtful):
    standing = "Provisional: 1 open question, which could move it by 5,000,000 EUR"
    assert re.search(f"Relevant cost +40,000 EURk\n +{standing}\n", run("audit", doubtful).out)
    assert standing in run("explain", doubtful, "relevant_cost").out
    assert f"New: {standing}" in run("diff", doubtful, doubtful).out
    result = run("audit", doubtful, "--json").json
    (question,) = result["questions"]
    assert list(question) == ["code", "message", "cell", "candidates", "impact"]
    assert (result["provisional"], question["cell"], question["impact"]) == (True, "kiln!B9", 5e6)


@pytest.mark.parametrize("command", ["audit FILE", "explain FILE wacc", "diff FILE FILE"])
def test_only_strict_makes_a_provisional_result_fail(doubtful, command):
    arguments = [doubtful if word == "FILE" else word for word in command.split()]
    assert (run(*arguments).code, run(*arguments, "--strict").code) == (0, 1)


def test_each_printed_answer_can_be_pasted_and_makes_the_result_final(doubtful):
    printed = re.findall(r"--set .*Zeta.*", run("audit", doubtful).out)
    results = [run("audit", doubtful, "--json", *shlex.split(each)).json for each in printed]
    assert {each["results"]["relevant_cost"] for each in results} == {35e6, 40e6, 45e6}
    assert not any(each["provisional"] for each in results)


@pytest.mark.parametrize(
    ("system", "setting", "quoted"),
    [
        ("nt", "wacc=7%", "wacc=7%"),
        ("nt", "ignore=P&L!B2", '"ignore=P&L!B2"'),
        ("nt", "ignore=It's $1", "'ignore=It''s $1'"),
        ("posix", "ignore=P&L!B2", "'ignore=P&L!B2'"),
    ],
)
def test_an_answer_is_quoted_for_the_users_shell(monkeypatch, system, setting, quoted):
    with monkeypatch.context() as patch:
        patch.setattr(questions.os, "name", system)
        found = questions._quoted(setting)
    assert found == quoted


def test_a_refusal_says_how_to_give_what_is_missing_and_the_value_shows_as_given(without_wacc):
    refused = run("audit", without_wacc)
    assert (refused.code, refused.err.count("--set wacc=VALUE")) == (2, 1)
    assert "Given by you: WACC." in run("audit", without_wacc, "--set", "wacc=0%").out
    result = ifcosts.assess(without_wacc, settings={"wacc": 0.1}).to_dict()
    assert (result["inputs"]["wacc"]["cell"], result["inputs"]["wacc"]["by_user"]) == (None, True)
    annuity = sum(1.1**-year for year in range(2, 12))
    assert result["results"]["relevant_cost"] == pytest.approx(20e6 + 2e6 * annuity)


def test_a_setting_that_changes_nothing_is_reported_unless_it_is_a_maps(doubtful, tmp_path):
    (map_file := tmp_path / "map.toml").write_text('ignore = ["Of another file"]')
    idle = ["case=Low", "ignore=Seta", "storage_efficiency=80%"]
    settings = [*idle, AS_A_COST, "lifetime=10", "basis=inputs"]
    findings = ifcosts.assess(doubtful, map=map_file, settings=settings).findings
    said = [each.message for each in findings if each.code == "setting-unused"]
    assert [re.findall("“(.*)”", each)[0] for each in said] == idle


def test_read_shows_a_file_that_an_audit_refuses(without_wacc):
    done = run("read", without_wacc)
    assert done.code == 0
    assert re.search(r"capex +Construction cost +20,000,000 EUR +kiln!B5", done.out)
    assert "not yet enough for an audit" in done.out
    result = run("read", without_wacc, "--json").json
    assert " ".join(result) == "schema method currency inputs statements questions set_aside"
    assert (result["inputs"]["capex"]["value"], len(result["questions"])) == (20e6, 1)


def test_read_refuses_only_what_does_not_open_and_overwrites_no_input(saved, tmp_path):
    assert run("read", saved(b"")).code == 2
    (map_file := tmp_path / "map.toml").write_text("# mine")
    assert run("read", saved(project()), "--map", map_file, "--save-map", map_file).code == 2
    assert map_file.read_text() == "# mine"


def test_the_frames_give_every_cell_its_use(doubtful):
    survey = ifcosts.survey(doubtful)
    cells = survey.cells.set_index("cell")
    assert len(cells) == len(re.findall("[^;\n]+", doubtful.read_text()))
    assert cells.loc["B5", ["value", "use", "field"]].tolist() == ["20", "input", "capex"]
    assert cells.loc[["A5", "B9"], "use"].tolist() == ["", "asked"]
    assert survey.questions["impact"].tolist() == [5e6]
    assert survey.set_aside["label"].tolist() == ["Zeta $1"]
    assert survey.inputs.loc["capex", "value"] == 20e6


def test_statements_are_shown_by_year_scaled_and_with_costs_positive(saved):
    rows = "EURk;2027;2028;2029\nRevenues;0;9;9\nOperating costs;0;-4;-5\nEBITDA;0;5;4\n"
    survey = ifcosts.survey(saved(rows.encode()))
    assert survey.statements.loc["opex", [2028, 2029]].tolist() == [4000, 5000]
    opex = survey.to_dict()["statements"]["opex"]
    assert (opex["by_year"]["2029"], opex["cells"][-1]) == (5000, "kiln!D3")


def test_the_marked_copy_colours_the_uses_and_notes_the_question(doubtful, tmp_path):
    run("read", doubtful, "-o", marked := tmp_path / "marked.xlsx")
    sheet = openpyxl.load_workbook(marked)["kiln"]
    colours = [sheet[cell].fill.fgColor.rgb[2:] for cell in ("B5", "B9")]
    assert colours == [KINDS[Use.INPUT].colour, KINDS[Use.ASKED].colour]
    assert "5,000,000 EUR" in sheet["B9"].comment.text


def test_a_saved_map_gives_the_same_reading_until_it_is_filled_in(doubtful, saved, tmp_path):
    map_file = tmp_path / "map.toml"
    first = run("read", doubtful, "--json", "--set", "lifetime=9", "--save-map", map_file).json
    assert run("read", doubtful, "--json", "--map", map_file).json == first
    text = map_file.read_text(encoding="utf-8")
    map_file.write_text(text.replace(f'# "{AS_A_COST}"', f'"{AS_A_COST}"'), encoding="utf-8")
    moved_down = ifcosts.assess(saved(b"Applicant;Ours\n" + doubtful.read_bytes()), map=map_file)
    assert (moved_down.results["relevant_cost"], moved_down.provisional) == (
        20e6 + 9 * 2.5e6,
        False,
    )
