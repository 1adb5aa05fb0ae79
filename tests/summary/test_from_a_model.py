"""From a model's file to an audit workbook, with its own assumptions beside the statements."""

import pytest

import ifcosts
from ifcosts.examples.application import application_files
from ifcosts.reading.reader import File
from tests.summary.full_models import PLAIN, by_hand
from tests.summary.layouts import workbook
from tests.support.running import run

BASIS = "--method", "no-reference", "--basis", "statements"
EXPECTED = by_hand(5000, 1, [-600, -640, -680])
# They have our labels, and none could be taken as our input.
ASSUMPTIONS = [
    ["Total CAPEX", 1.2, "EUR/Wp"],
    ["Development costs", 5, "% of hard costs"],
    ["Capacity", 10, "MW"],
    ["Capacity factor", "20%"],
    ["Terminal value", 900],
    ["Equity percentage", "100%"],
    ["Debt percentage", "100%"],
    ["Base rate", 0.005, 2033, 72.75],
]


def test_a_models_own_assumptions_stop_nothing_and_the_audit_reads_back(tmp_path):
    model, audit = tmp_path / "model.xlsx", tmp_path / "audit.xlsx"
    model.write_bytes(workbook(Assumptions=ASSUMPTIONS, Model=PLAIN))
    result = run("audit", model, *BASIS, "--set", "wacc=10%", "--json", "-o", audit).json
    assert result["results"]["relevant_cost"] == pytest.approx(EXPECTED)
    assert (result["questions"], result["basis"]) == ([], "statements")
    assert ifcosts.assess(audit).results["relevant_cost"] == pytest.approx(EXPECTED)


def test_the_statements_give_the_unit_of_output_and_a_plants_power_does_not():
    rows = [*PLAIN, ["Production (MWh)", 0, 9, 9, 9]]
    data = workbook(Assumptions=[["WACC", "10%"], ["Plant capacity", 10, "MW"]], Model=rows)
    submission = ifcosts.read(File("model.xlsx", data), basis="statements")
    assert (submission.output_unit, submission.by_name["annual_output"].numbers) == ("MWh", [9] * 3)


def test_the_wacc_is_read_from_the_model_and_must_then_be_readable():
    def assessed(wacc):
        data = workbook(Assumptions=[["WACC", wacc], ["Terminal value", 900]], Model=PLAIN)
        return ifcosts.assess(File("model.xlsx", data), basis="statements")

    assert assessed("10%").results["relevant_cost"] == pytest.approx(EXPECTED)
    with pytest.raises(ifcosts.Refusal, match="WACC"):
        assessed("tbd")


def test_the_basis_is_proposed_where_there_are_no_inputs(tmp_path):
    (model := tmp_path / "model.xlsx").write_bytes(workbook(Model=PLAIN))
    result = run("audit", model, "--set", "wacc=10%", "--json", "-o", tmp_path / "audit.xlsx").json
    assert [question["code"] for question in result["questions"]] == ["statement-basis"]
    assert result["results"]["relevant_cost"] == pytest.approx(EXPECTED)


def test_the_examples_model_gives_what_its_inputs_give():
    inputs, _, model = application_files()
    result = ifcosts.assess(model, method="no-reference", basis="statements")
    cost = ifcosts.assess(inputs).results["relevant_cost"]
    assert result.results["relevant_cost"] == pytest.approx(cost)
    assert not result.provisional
    assert "unused-input" not in {finding.code for finding in result.findings}


@pytest.mark.parametrize("method", [None, "no-reference"])
def test_a_full_model_dropped_in_alone_is_asked_only_for_its_basis(method):
    inputs, _, model = application_files()
    result = ifcosts.assess(model, method=method)
    assert [question.code for question in result.submission.questions] == ["statement-basis"]
    cost = ifcosts.assess(inputs).results["relevant_cost"]
    assert result.results["relevant_cost"] == pytest.approx(cost)


@pytest.mark.parametrize("beside", [{}, {"Model": PLAIN}])
def test_plain_inputs_that_lack_one_unit_lead_with_it(beside):
    rows = [
        ["Methodology", "Option 3"],
        ["Construction cost", 5000],
        ["Construction duration", 1, "years"],
        ["Project lifetime", 3, "years"],
        ["Fixed operating costs", 400, "EURk/year"],
        ["Annual revenue", 1000, "EURk/year"],
        ["WACC", "10%"],
    ]
    with pytest.raises(ifcosts.Refusal) as refused:
        ifcosts.assess(File("inputs.xlsx", workbook(Inputs=rows, **beside)))
    first = refused.value.questions[0]
    assert (first.subject, "unit" in first.message) == ("Construction cost", True)
