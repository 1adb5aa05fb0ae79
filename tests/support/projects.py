"""Projects to test with."""

import json
from dataclasses import replace
from pathlib import Path

from ifcosts.methods import method_named
from ifcosts.methods.compose import compose
from ifcosts.reading.reader import File
from ifcosts.review.assessment import assess_submission
from ifcosts.writing.template import template_workbook

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))
SLIDES = CASES / "methods" / "slides-lcop.xlsx"
ANNEX_B = ("lcoe", "lcop", "lcos", "reference-plant", "no-reference")
# Most of the examples do not pay their way, which is why they ask for a grant.
LOSSES = {"npv-negative", "debt-cover-low", "operating-cash-flow-negative"}


def submitted(method, *, overrides=None, output_unit="t", currency="EUR", **inputs):
    """Inputs by field name, as `compose` takes them. None leaves one out."""
    given = {name: value for name, value in inputs.items() if value is not None}
    submission = compose(method_named(method), given, output_unit=output_unit, currency=currency)
    return replace(submission, overrides=overrides or {})


def assessed(method, **inputs):
    return assess_submission(submitted(method, **inputs))


def as_template(submission, name="project.xlsx"):
    return File(name, template_workbook(method_named(submission.method), submission))


def failed_checks(calculation):
    return [check.name for check in calculation.model.checks if not calculation.values[check.name]]


def codes(assessment):
    return [finding.code for finding in assessment.findings]
