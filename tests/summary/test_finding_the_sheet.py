"""The summary is found wherever it is, and is never mixed up with the relevant-cost inputs."""

import pytest

import ifcosts
from ifcosts.methods import method_named
from ifcosts.reading.files import load_sheets
from ifcosts.reading.reader import File
from ifcosts.schema import Refusal
from ifcosts.writing.template import template_workbook
from tests.summary.layouts import (
    alarms,
    amounts,
    finding,
    never_inputs,
    read,
    rows_of,
    sheet_of,
    workbook,
)
from tests.summary.model import LINES, PROJECT, changed, only
from tests.support.projects import CASES, as_template, codes
from tests.support.running import run

INPUTS = [
    ["Methodology", "Option 1b"],
    ["Financial close date", PROJECT.close],
    ["Construction duration", 2, "years"],
    ["Project lifetime", 12, "years"],
    ["Indexation rate", "2%"],
    ["Capacity", 100_000, "t/year"],
    ["Construction cost", 60, "EURm"],
    ["Variable operating costs", 40, "EUR/t"],
    ["Fixed operating costs", 2, "EURm/year"],
    ["Market-wide support", 12, "EUR/t"],
    ["Reference price", 100, "EUR/t"],
    ["Premium", 10, "EUR/t"],
    ["Cost of equity", "12%"],
    ["Cost of debt", "4%"],
    ["Debt percentage", "60%"],
    ["Tax rate", "25%"],
    ["Requested grant", 9, "EURm"],
    [None, "Year 1", "Year 2"],
    ["Production ramp-up", "60%", "100%"],
]
FAULTY = changed("Grant", 1.1, lines=only("Revenues", "EBITDA", "CAPEX", "Debt drawn", "Grant"))
SUMMARY = rows_of(FAULTY)


def audited(**sheets):
    result = ifcosts.assess(File("project.xlsx", workbook(**sheets)))
    assert result.results["relevant_cost"] == pytest.approx(PROJECT.relevant_cost())
    return result


@pytest.mark.parametrize(
    "sheets",
    [
        {"Inputs": INPUTS, "Financial_model_summary": SUMMARY[2:]},
        {"Sheet2": SUMMARY, "Sheet1": INPUTS},
        {"Inputs": INPUTS, "Summary": SUMMARY[2:]},
        {"Inputs": INPUTS, "Projections": SUMMARY[2:]},
        {"Inputs": INPUTS, "Projections": rows_of(FAULTY, down=True)[2:]},
        {"Inputs": [*INPUTS, [], *SUMMARY]},
        {"Inputs": [*INPUTS, [], *rows_of(FAULTY, unit="title", down=True)]},
        {"Summary": [*SUMMARY, [], *INPUTS]},
        {"Summary": [*rows_of(FAULTY, down=True), [], *INPUTS]},
        {
            "Inputs": INPUTS,
            "FMSS": [*SUMMARY, [], ["Construction cost", 1, "EURm"], ["WACC", "9%"]],
        },
    ],
)
def test_the_summary_is_found_and_none_of_its_rows_is_an_input(sheets):
    result = audited(**sheets)
    assert set(alarms(result)) == {"summary-grant"}
    assert "unused-input" not in codes(result)


def test_statements_on_sheets_of_their_own_make_one_summary():
    profit = rows_of(only("Revenues", "Operational benefits", "Operating costs", "EBITDA"))[2:]
    balance = changed("Total assets", 2, lines=LINES)
    balance = rows_of(
        only("Total assets", "Total liabilities", "Shareholders' equity", lines=balance)
    )
    result = audited(Inputs=INPUTS, Income_statement=profit, Balance_sheet=balance[2:])
    assert set(alarms(result)) == {"summary-balance"}
    assert amounts(result.submission, "revenues")


def test_the_named_sheet_wins_over_the_rest_of_the_model():
    result = audited(Inputs=INPUTS, Calc=rows_of(changed("CAPEX", 2))[2:], Model_summary=SUMMARY)
    assert set(alarms(result)) == {"summary-grant"}


def test_a_model_sheet_that_only_looks_like_a_summary_cannot_stop_the_audit():
    rows = [*SUMMARY[2:], ["Tax", "EURk", "#REF!", 1]]
    assert "#REF!" in finding(audited(Inputs=INPUTS, Calc=rows), "summary-unread").message
    with pytest.raises(Refusal, match="#REF!"):
        audited(Inputs=INPUTS, Summary=rows)


def test_a_sheet_of_inputs_that_mentions_the_summary_stays_one():
    financing = [["See the Financial Model Summary Sheet"], *INPUTS[12:17]]
    assert "no-summary-sheet" in codes(audited(Main=INPUTS[:12] + INPUTS[17:], Finance=financing))


def test_yearly_inputs_are_never_taken_for_a_summary():
    rows = [["EURk", "Year 1", "Year 2"], ["Revenues", 1, 2], ["OPEX", 1, 2], ["CAPEX", 1, 2]]
    for name in ("Year by year", "Annual inputs", "Sheet2"):
        assert not never_inputs(sheet_of(INPUTS, "Inputs"), sheet_of(rows, name))
        assert amounts(read(rows, name=name), "revenues") == {}


@pytest.mark.parametrize("path", sorted(CASES.glob("[fm]*/*.xlsx")), ids=lambda path: path.stem)
def test_a_workbook_of_inputs_alone_is_left_whole(path):
    assert not never_inputs(*load_sheets(path.read_bytes(), path.name))


def test_a_templates_blank_summary_counts_as_none():
    file = as_template(PROJECT.submission())
    assert "Financial model summary" in [sheet.name for sheet in load_sheets(file.data, file.name)]
    found = codes(ifcosts.assess(file))
    assert [code for code in found if "summary" in code] == ["no-summary-sheet"]


def test_a_summary_file_replaces_the_workbooks_own(tmp_path):
    project, summary = tmp_path / "project.xlsx", tmp_path / "summary.csv"
    project.write_bytes(workbook(Inputs=INPUTS, Summary=SUMMARY))
    rows = rows_of(only("CAPEX", lines=changed("CAPEX", 0.5)))[2:]
    summary.write_text("\n".join(";".join(map(str, row)) for row in rows), encoding="utf-8")
    findings = run("audit", project, "--summary", summary, "--json").json["findings"]
    assert {"summary-capex", "summary-grant"} & {f["code"] for f in findings} == {"summary-capex"}


@pytest.mark.parametrize(
    "data",
    [workbook(Inputs=INPUTS), template_workbook(method_named("lcop"))],
    ids=["other", "blank"],
)
def test_a_summary_file_with_no_summary_is_refused(data):
    with pytest.raises(Refusal, match="holds no summary sheet"):
        ifcosts.read(File("project.xlsx", workbook(Inputs=INPUTS)), summary=File("s.xlsx", data))
