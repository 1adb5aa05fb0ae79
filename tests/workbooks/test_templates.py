"""Templates as an applicant fills them in, and the copies that are kept in the repository."""

import json

import pytest

import ifcosts
from ifcosts.methods import all_methods, method_named
from ifcosts.version import FORMAT_VERSION
from ifcosts.writing.template import template_workbook
from scripts.write_samples import samples
from tests.support.projects import ROOT
from tests.support.recalculation import edited, grids, saved_by_libreoffice

FROZEN = ROOT / "tests" / "frozen"


def test_the_templates_and_samples_in_the_repository_are_current():
    stale = [path.name for path, data in samples() if not _same(path.read_bytes(), data)]
    assert stale == [], "run: make samples"


def _same(kept, fresh):
    def rounded(data):
        return {
            name: [[f"{c:.9g}" if isinstance(c, float) else c for c in row] for row in rows]
            for name, rows in grids(data).items()
        }

    return rounded(kept) == rounded(fresh)


def test_a_block_begins_with_its_main_line():
    labels = [row[0] for row in grids(template_workbook(method_named("lcop")))["Inputs"]]
    block = labels[labels.index("Capital expenditure") : labels.index("Operating costs - variable")]
    assert (block[1], block[-1]) == ("Construction cost", "Contingencies")


def test_a_blank_template_filled_in_and_saved_by_libreoffice_gives_the_slides_result():
    typed = {
        "Capacity": 100_000,
        "Reference product price": 100,
        "Construction cost": 25,
        "Construction duration": 1,
        "Project lifetime": 20,
        "Indexation rate": 0.02,
        "Variable operating costs": 10,
        "Fixed operating costs": "=1500*1000",
        "Carbon allowances sold": 2660,
        "Carbon price": 25,
        "Cost of equity": 0.14,
        "Cost of debt": 0.04,
        "Equity percentage": 0.4,
        "Corporation tax rate": 0.28,
    }

    def fill_in(book):
        labels = {cell.value: cell for cell in book["Inputs"]["A"]}
        for label, value in typed.items():
            labels[label].offset(0, 1).value = value
        labels["Construction cost"].offset(0, 2).value = "EURm"
        spare = labels["Variable operating costs"].offset(1, 0)
        spare.value, spare.offset(0, 1).value = "Limestone", 50

    [saved] = saved_by_libreoffice(edited(template_workbook(method_named("lcop")), fill_in))
    assessment = ifcosts.assess(ifcosts.File("filled.xlsx", saved))
    assert round(assessment.results["relevant_cost"] / 1000) == 10_831
    assert assessment.submission.findings == ()


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
@pytest.mark.parametrize("method", all_methods())
@pytest.mark.parametrize("kind", [".xlsx", ".audit.xlsx"])
def test_a_file_of_every_released_format_still_opens_whole(version, method, kind):
    """The files never change. What they hold was recorded from the examples that filled them."""
    folder = FROZEN / f"format-{version}"
    recorded = json.loads((folder / "contents.json").read_text(encoding="utf-8"))[method]
    assessment = ifcosts.assess(folder / f"{method}{kind}")
    found = {}
    for entry in assessment.submission.entries:
        if entry.field.is_number and not entry.is_row:
            found[entry.field.name] = found.get(entry.field.name, 0) + entry.number
    assert found == pytest.approx(recorded["numbers"], rel=1e-12)
    rows = {entry.field.name for entry in assessment.submission.entries if entry.is_row}
    assert sorted(rows) == recorded["rows"]
    assert assessment.submission.findings == ()


@pytest.mark.parametrize(
    ("name", "asked"),
    [
        ("factory-with-training", ["Sector", "Staff and training"]),
        ("technology-overridden", ["technology_cost_of_equity"]),
    ],
)
def test_a_released_audit_that_rests_on_a_corrected_rule_opens_as_provisional(name, asked):
    assessment = ifcosts.assess(FROZEN / "format-1" / f"{name}.audit.xlsx")
    assert [question.subject for question in assessment.submission.questions] == asked
    assert assessment.results["relevant_cost"] > 0
