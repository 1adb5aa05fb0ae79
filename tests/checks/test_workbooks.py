"""The checks from file to file: findings name their cells, and the new figures are live."""

import json

import openpyxl
import pytest

from ifcosts import api
from ifcosts.examples import example
from ifcosts.reading.reader import File
from ifcosts.writing.audit import audit_workbook
from ifcosts.writing.template import template_workbook
from tests.checks.projects import assess
from tests.support.projects import LOSSES
from tests.support.recalculation import assert_recalculates
from tests.support.running import run
from tests.support.workbook_rules import broken_rules

SCORED = {
    "method": "no-reference",
    "rules": "2025",
    "ghg_avoidance": 400_000,
    "project_support": {"Capital grant": 2e6, "Operating aid": {"value": 1e5, "unit": "EUR/year"}},
    "paid_up_to_close": 0.45,
    "paid_after_entry": {"value": 1e6, "unit": "EUR"},
}
BUILT = {
    "method": "reference-plant",
    "country": "France",
    "debt_margin": 0.03,
    "innovation_premium": 0.02,
    **dict.fromkeys(("cost_of_equity", "cost_of_debt", "reference_cost_of_equity")),
}


@pytest.fixture
def slides(pytestconfig):
    return pytestconfig.rootpath / "tests/cases/methods/slides-lcop.xlsx"


def audited(path, tmp_path):
    code, out, _ = run("audit", path, "--json", "-o", tmp_path / "out.xlsx")
    return code, {each["code"]: each for each in json.loads(out)["findings"]}


def test_the_slides_example_has_no_error_and_one_deviation(slides, tmp_path):
    code, findings = audited(slides, tmp_path)
    assert code == 0
    unchecked = {"sector-missing", "reference-price-unchecked", "no-summary-sheet"}
    assert set(findings) == {"indexation-above-default", "method-inferred", *unchecked}


def test_each_finding_names_the_cell_that_caused_it(slides, tmp_path):
    rows = {
        "innovation-premium": ("Innovation premium", 5, "%"),
        "excluded-item": ("Terminal value", 5000, "EURk"),
        "grant-above-cap": ("Requested grant", 7000, "EURk"),
        "payment-schedule": ("Grant paid up to financial close", 50, "%"),
        "debt-margin-out-of-range": ("Debt margin", 700, "bps"),
    }
    book = openpyxl.load_workbook(slides)
    for row in rows.values():
        book.active.append((None, *row))
    book.save(tmp_path / "in.xlsx")
    code, findings = audited(tmp_path / "in.xlsx", tmp_path)
    assert code == 1
    for name, (_, value, _) in rows.items():
        assert book.active[findings[name]["cell"].removeprefix("Inputs!")].value == value


@pytest.mark.parametrize("name", ["lcoe", "lcop", "lcos", "reference-plant", "no-reference"])
def test_an_example_read_from_its_template_has_no_noise(name):
    submission = example(name)
    filled = template_workbook(api.assess(submission).method, submission)
    findings = [
        f for f in api.assess(File("example.xlsx", filled)).findings if f.code not in LOSSES
    ]
    assert {finding.severity for finding in findings} <= {"note"}
    assert len(findings) <= 3


@pytest.mark.parametrize(
    ("inputs", "overrides"),
    [
        (SCORED, {"ghg_avoidance": 150_000, "requested_grant": 9e6, "target_points": 11}),
        (BUILT | {"sector": "Steel"}, {"beta": 1.1, "innovation_premium": 0, "base_rate": 0.02}),
        (BUILT | {"technology": "Tidal"}, {"technology_cost_of_equity": 0.1, "debt_margin": 0.05}),
    ],
)
def test_the_wacc_the_score_and_the_schedule_are_live_and_read_back(inputs, overrides):
    assessment = assess(**inputs)
    assert_recalculates(assessment, "formualizer", overrides)
    written = audit_workbook(assessment)
    assert broken_rules(written) == []
    again = api.assess(File("audit.xlsx", written))
    assert again.results == pytest.approx(assessment.results)
    assert [each.code for each in again.findings] == [each.code for each in assessment.findings]


@pytest.mark.parametrize(
    ("case", "row", "code", "is_raised"),
    [
        ("lcoe", ("Average price of the past two years", 50, "EUR/MWh"), "reference-price-low", 1),
        ("lcop", ("Grant applied for", 41, "EURm"), "grant-above-cap", 1),
        ("lcop", ("Grant up to financial close", 41, "%"), "payment-schedule", 1),
        ("no-reference", ("Justification for Option 3", "It is new."), "method-not-justified", 0),
    ],
)
def test_a_row_in_annex_b_words_reaches_its_check(slides, tmp_path, case, row, code, is_raised):
    book = openpyxl.load_workbook(slides.with_stem(case))
    book.active.append((None, *row))
    book.save(tmp_path / "in.xlsx")
    codes = [finding.code for finding in api.assess(tmp_path / "in.xlsx").findings]
    assert codes.count(code) == is_raised
