"""The GHG calculator, on a stand-in and, where it is at hand, on the Commission's own."""

import os
import warnings
from dataclasses import replace
from io import BytesIO
from itertools import count
from pathlib import Path

import openpyxl
import pytest

import ifcosts
from ifcosts.examples.ghg_calculator import ghg_calculator
from ifcosts.reading.files import load_sheets
from ifcosts.reading.ghg_calculator import read_calculator
from ifcosts.reading.grid import ErrorValue, Freshness, Sheet
from ifcosts.reading.reader import File
from ifcosts.review.assessment import assess_submission
from ifcosts.review.companions import joined, open_companions
from ifcosts.writing.audit import audit_workbook
from tests.call.projects import found, plant, severities
from tests.support.recalculation import edited

OFFICIAL = os.environ.get("IFCOSTS_GHG_CALCULATOR", "")
TONNES = [100_000] * 10
STAND_IN = ghg_calculator(TONNES, reference=1, project=0.2)  # 800,000 t avoided, or 80%
# A margin of 10 EUR a tonne, undiscounted.
MAKER = {"annual_output": 100_000, "income": {"value": 10, "unit": "EUR/t"}}


def assess(data=STAND_IN, **changes):
    companions = open_companions(ghg=File("ghg.xlsx", data))
    return assess_submission(joined(plant(**MAKER | changes), companions))


def changed(**cells):
    def change(book):
        for place, value in cells.items():
            sheet, address = place.split("_")
            book[sheet][address] = value

    return edited(STAND_IN, change)


def ghg_codes(result):
    return [f.code for f in result.findings if f.code.startswith(("ghg-", "companion-"))]


def test_cost_efficiency_and_points_rest_on_the_calculator():
    result = assess()
    assert result.results["cost_efficiency"] == pytest.approx(20e6 / 800_000)
    assert result.results["relative_ghg_avoidance"] == pytest.approx(0.8)
    assert result.results["relative_ghg_points"] == 4
    assert ghg_codes(result) == []


def test_an_audit_workbook_keeps_its_figures():
    result = assess(ghg_calculator([50_000] * 10, 1, 0.2))
    again = ifcosts.assess(File("again.xlsx", audit_workbook(result)))
    assert again.results == pytest.approx(result.results)
    assert ghg_codes(again) == ghg_codes(result) == ["ghg-volume"]


def test_inserted_rows_change_nothing():
    spread = [
        Sheet(sheet.name, {3 * row: cells for row, cells in sheet.rows.items()})
        for sheet in load_sheets(STAND_IN, "")
    ]
    calculator = read_calculator(spread)
    assert (calculator.absolute.value, calculator.relative.value) == pytest.approx((800_000, 0.8))
    assert [each.value for each in calculator.by_year.values()] == pytest.approx([80_000] * 10)
    assert [each.value for each in calculator.quantities.values()] == TONNES


def test_a_check_is_taken_as_its_formula_gives_it():
    sheets = load_sheets(STAND_IN, "")
    row = sheets[0].rows[15]
    row[2] = replace(row[2], value="ERR", freshness=Freshness.STALE, recalculated="OK")
    assert read_calculator(sheets).open_checks == ()
    row[2] = replace(row[2], value=ErrorValue("#REF!"), freshness=Freshness.STORED)
    assert [check.result for check in read_calculator(sheets).open_checks] == ["#REF!"]


def test_a_typed_avoidance_gives_way_and_is_reported_if_it_differs():
    result = assess(ghg_avoidance=1e6, relative_ghg_avoidance=0.8)
    (warning,) = found(result, "ghg-avoidance-differs")
    assert "1,000,000 tCO2" in warning.message
    assert result.results["cost_efficiency"] == pytest.approx(25)


def test_other_quantities_are_priced():
    (warning,) = found(assess(changed(Emissions_E5=150_000)), "ghg-volume")
    assert str(warning.cell) == "Emissions!E5"
    assert warning.impact == pytest.approx(50_000 * 10)


def test_quantities_past_the_lifetime_differ_too():
    assert "in 4 of 10 years" in found(assess(lifetime=6), "ghg-volume")[0].message


@pytest.mark.parametrize(
    ("data", "codes"),
    [
        (
            edited(
                ghg_calculator([100] * 10, 1000, 200), lambda b: b["Emissions"].cell(5, 2, "kt")
            ),
            [],
        ),
        (changed(Emissions_B5="t of cement/year"), []),
        (changed(Emissions_B5="[Please specify]"), []),
        (changed(Emissions_B5="MWh"), ["ghg-volume-unchecked"]),
        (changed(Emissions_A5="Cement"), ["ghg-volume-unchecked"]),
        (changed(Emissions_C9=0.51), ["ghg-relative-low"]),
        (changed(Emissions_M13=1), ["ghg-check-failed"]),
        (changed(Summary_B15='=IF(1/0,"OK","ERR")'), ["ghg-check-unknown"]),
        (changed(Summary_B4="RES"), ["ghg-untried"]),
        (changed(Summary_B5="v6.1"), ["ghg-version"]),
        (changed(Summary_B5="v7.1"), []),
    ],
    ids=count(),
)
def test_each_fault_is_one_finding(data, codes):
    assert ghg_codes(assess(data)) == codes


def test_a_project_that_emits_more_is_rejected_and_has_no_ratio():
    result = assess(changed(Emissions_C9=1.5), ghg_avoidance=1e6)
    assert severities(result, "ghg-relative-low") == ["error"]
    assert "cost_efficiency" not in result.results


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (changed(Emissions_C8=0, Emissions_C9=0, Summary_A13=0), "It is blank"),
        (changed(Summary_A9="=1/0"), "#DIV/0!"),
        (changed(Emissions_D5="1.500", Emissions_D11=0, Emissions_D12=0), "Emissions!D5"),
        (STAND_IN[:900], "damaged"),
    ],
    ids=count(),
)
def test_a_bad_calculator_costs_only_its_own_checks(data, words):
    result = assess(data, ghg_avoidance=1e6)
    assert ghg_codes(result) == ["companion-unusable"]
    assert words in found(result, "companion-unusable")[0].message
    assert result.results["cost_efficiency"] == pytest.approx(20)


@pytest.mark.skipif(not OFFICIAL, reason="IFCOSTS_GHG_CALCULATOR names no blank EII calculator")
def test_the_commissions_own_blank_and_filled():
    blank = Path(OFFICIAL).read_bytes()
    assert "It is blank" in found(assess(blank), "companion-unusable")[0].message
    with pytest.raises(ifcosts.Refusal, match="This is a GHG calculator"):
        ifcosts.read(OFFICIAL)
    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(OFFICIAL)
    book["Summary"]["B6"], book["Summary"]["B7"] = "Cement & Lime", "Steel"
    for name, emitted in (("Reference emissions EII", 100_000), ("Project emissions EII", 20_000)):
        for year in range(10):
            book[name].cell(17, 7 + year, 100_000)
            book[name].cell(27, 20 + year, emitted)
    book.save(filled := BytesIO())
    result = assess(filled.getvalue())
    assert result.results["cost_efficiency"] == pytest.approx(25)
    assert ghg_codes(result)[0] == "ghg-check-failed"
    assert str(found(result, "ghg-check-failed")[0].cell) == "Summary!E6"
