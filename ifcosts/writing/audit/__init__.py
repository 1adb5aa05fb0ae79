"""The audit workbook: live formulas, an override for every input, and a trace of every figure."""

from ifcosts.review.assessment import Assessment
from ifcosts.writing.audit.about import write_about
from ifcosts.writing.audit.annual_inputs import write_annual_inputs
from ifcosts.writing.audit.calculation import write_calculation
from ifcosts.writing.audit.charts import ON_SUMMARY, write_charts
from ifcosts.writing.audit.draft import Draft
from ifcosts.writing.audit.exhibits import write_exhibits
from ifcosts.writing.audit.findings import write_findings
from ifcosts.writing.audit.inputs import write_inputs
from ifcosts.writing.audit.machinery import write_checks
from ifcosts.writing.audit.steps import write_steps
from ifcosts.writing.audit.summary import write_summary

__all__ = ["audit_workbook"]


def audit_workbook(assessment: Assessment) -> bytes:
    draft = Draft(assessment)
    overrides = write_inputs(draft, write_annual_inputs(draft))
    status, row = write_checks(draft, overrides)
    charts = write_charts(draft, row)
    write_calculation(draft, charts[ON_SUMMARY:])
    write_steps(draft)
    write_exhibits(draft, status)
    write_findings(draft, status)
    write_summary(draft, status, charts[:ON_SUMMARY])
    write_about(draft)
    for name in assessment.results:
        draft.book.define(name, draft.layout.places[name])
    for name, place in draft.layout.override_places.items():
        draft.book.define(f"override_{name}", place)
    draft.book.define("master_check", status.master_check.place)
    return draft.book.to_bytes()
