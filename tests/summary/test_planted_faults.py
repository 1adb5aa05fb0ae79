"""In each layout, a clean summary raises nothing and a fault in any one line is found."""

from itertools import chain

import pytest

from ifcosts.review.calculation import calculate
from ifcosts.review.reconciliation import extend
from ifcosts.review.reconciliation.differences import differences
from ifcosts.review.reconciliation.inconsistencies import inconsistencies
from tests.checks.projects import project
from tests.summary.layouts import LAYOUTS, NAME, alarms, amounts, assessed, read, rows_of
from tests.summary.model import FIRST_YEAR, LINES, changed, only
from tests.support.projects import CASES
from tests.support.running import run

LATE = {label: [0, *row] for label, row in LINES.items()}


def planted(**faults):
    """The codes to expect, and the lines with all of these faults."""
    lines = LINES
    for fault in faults.values():
        lines = changed(*fault, lines=lines)
    return {f"summary-{name.replace('_', '-')}" for name in faults}, lines


# Faults share a sheet only where none of them can raise another's code.
FAULTS = (
    planted(
        capex=("CAPEX", 0.85),
        opex=("Operating costs", 1.03, 2030),
        volume=("Production volume", 0.97, 2027),
        revenue=("Revenues", 1.05),
        benefits=("Operational benefits", 0, 2033),
        gearing=("Debt drawn", 1.2),
        grant=("Grant", 1.1),
    ),
    planted(ebitda=("EBITDA", 1.04, 2029), balance=("Total assets", 1.03, 2028)),
    planted(
        net_income=("Depreciation", 1.2, 2029),
        cash_flow=("Free cash flow", 0.9, 2031),
        sources_uses=("Debt repaid", 0.5, 2031),
    ),
    ({"summary-timing"}, LATE),
)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_clean_twin_is_read_as_written_and_raises_nothing(layout):
    result = assessed(rows_of(**LAYOUTS[layout]))
    assert alarms(result) == {}
    assert not {"summary-unrecognised", "summary-partial"} & {f.code for f in result.findings}
    for name, label in (("opex", "Operating costs"), ("capex", "CAPEX"), ("cash", "Cash")):
        found = list(amounts(result.submission, name).values())
        assert found == pytest.approx(LINES[label], abs=5000)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_fault_in_each_line_is_found(layout):
    for codes, lines in FAULTS:
        calculation = calculate(read(rows_of(lines, **LAYOUTS[layout])), extensions=[extend])
        findings = chain(differences(calculation), inconsistencies(calculation))
        assert codes <= {each.code for each in findings if each.severity == "warning"}


@pytest.mark.parametrize("label", LINES)
def test_no_line_can_be_wrong_unnoticed(label):
    assert alarms(assessed(rows_of(changed(label, 1.15))))


@pytest.mark.parametrize("label", LINES)
def test_leaving_out_any_one_line_raises_nothing(label):
    kept = [each for each in LINES if each != label]
    if label == "Change in working capital":
        kept = [each for each in kept if each not in ("Free cash flow", "Cash")]
    assert alarms(assessed(rows_of(only(*kept)))) == {}


@pytest.mark.parametrize(
    ("label", "code"),
    [
        ("CAPEX", "summary-capex"),
        ("Operating costs", "summary-opex"),
        ("Production volume", "summary-volume"),
        ("Revenues", "summary-revenue"),
        ("Operational benefits", "summary-benefits"),
        ("Grant", "summary-grant"),
        ("EBITDA", "summary-ebitda"),
    ],
)
def test_a_sheet_of_one_line_is_reconciled_as_far_as_it_goes(label, code):
    clean = assessed(rows_of(only(label)))
    assert alarms(clean) == {}
    assert "summary-partial" in [finding.code for finding in clean.findings]
    assert set(alarms(assessed(rows_of(only(label, lines=changed(label, 1.2)))))) == {code}


@pytest.mark.parametrize(
    ("layout", "address"), [("years across", "I7"), ("years down", "E11"), ("half-years", "O7")]
)
def test_the_finding_names_the_worst_cell_and_every_year(layout, address):
    lines = changed("Operating costs", 1.02, 2027)
    lines = changed("Operating costs", 1.02, 2028, lines)
    lines = changed("Operating costs", 1.10, 2030, lines)
    found = alarms(assessed(rows_of(lines, **LAYOUTS[layout])))["summary-opex"]
    assert str(found.cell) == f"{NAME}!{address}"
    assert "in 2027 to 2028, 2030." in found.message


def test_a_difference_within_the_tolerance_passes():
    assert alarms(assessed(rows_of(changed("Production volume", 1.009)))) == {}
    assert set(alarms(assessed(rows_of(changed("Production volume", 1.011))))) == {"summary-volume"}


def test_rounding_to_millions_is_no_fault():
    assert alarms(assessed(rows_of(money=("EURm", 1e6, 1)))) == {}


def test_round_figures_in_thousands_earn_no_allowance_for_rounding():
    rows = [["Year", "Unit", FIRST_YEAR, FIRST_YEAR + 1], ["Grant", "EURk", 4600, 4600]]
    assert amounts(read(rows), "grant") == {2024: 4.6e6, 2025: 4.6e6}
    assert set(alarms(assessed(rows))) == {"summary-grant"}


@pytest.mark.parametrize(
    ("name", "expected"), [("agrees", set()), ("capex-15-percent-lower", {"summary-capex"})]
)
def test_the_sample_workbooks(name, expected, tmp_path):
    result = run("audit", CASES / "summary" / f"{name}.xlsx", "--json", "-o", tmp_path / "out.xlsx")
    findings = [f for f in result.json["findings"] if f["severity"] != "note"]
    assert {f["code"] for f in findings if f["code"].startswith("summary-")} == expected


def test_with_no_date_of_close_higher_late_revenues_raise_no_other_alarm():
    flat = project("no-reference", indexation=0, revenue_indexation=0, carbon_allowances=0)
    rows = [
        ["EURk", *range(2027, 2048)],
        ["CAPEX", 25_000, *[0] * 20],
        ["Revenues", 0, *[5000] * 10, *[7500] * 10],
        ["Operating costs", 0, *[7500] * 20],
    ]
    found = alarms(assessed(rows, flat))
    assert list(found) == ["summary-revenue"]
    assert found["summary-revenue"].impact == pytest.approx(0, abs=1)  # after the years that count
