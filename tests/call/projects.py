"""A project under the 2025 rules whose figures can be worked out in the head."""

from dataclasses import replace

from ifcosts.methods.summary_sheet import lines
from ifcosts.review.assessment import assess_submission
from ifcosts.schema import Cell, Entry
from tests.support.projects import submitted

# With no discounting and no indexation, the relevant cost is 30m + 10 × (3m − 1m) = 50m.
PLANT = {
    "rules": "2025",
    "construction_years": 1,
    "lifetime": 12,
    "capex": 30e6,
    "fixed_opex": 3e6,
    "income": 1e6,
    "carbon_allowances": 0,
    "wacc": 0,
    "requested_grant": 20e6,
}


def plant(**changes):
    return submitted("no-reference", **PLANT | changes)


def assess(statements=None, first_year=1, **changes):
    """`statements` are lines of the summary sheet by name, in millions."""
    rows = [
        Entry(
            line := getattr(lines, name.upper()),
            line.label,
            tuple(amount * 1e6 for amount in amounts),
            line.unit,
            cells=tuple(Cell("Model", row, column) for column in range(2, 2 + len(amounts))),
            start=first_year,
        )
        for row, (name, amounts) in enumerate((statements or {}).items(), 2)
    ]
    submission = plant(**changes)
    return assess_submission(replace(submission, entries=(*submission.entries, *rows)))


def found(assessment, code):
    return [finding for finding in assessment.findings if finding.code == code]


def severities(assessment, code):
    return [finding.severity for finding in found(assessment, code)]


def exhibit(assessment, name):
    (table,) = (each for each in assessment.exhibits if each.name == name)
    return table.rows
