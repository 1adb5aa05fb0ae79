from dataclasses import replace

import pytest
from pytest import approx

from ifcosts.reading.files import load_sheets
from ifcosts.review.calculation import calculate
from ifcosts.schema import Refusal
from tests.reading import drawing
from tests.support.projects import CASES
from tests.wind_lcoe.farms import farm

SMALL_FARM = """\
FID year,2030,year
Price basis input,Nominal
"WACC (nominal, after tax)",10%
Inflation,2%
Turbine - number,2
Turbine - capacity,0.5,MW
Turbine - rotor diameter,40,m
Corporate tax rate,25%
Tax depreciation method,Linear

Parameter,Unit,2029,2030,2031,2032,2033,2034
Net AEP,GWh,,,4,4,3
Earnings (EBITDA),EURm,,,0.2,0.6,0.7
DEVEX,EURm,0.06
CAPEX,EURm,,0.84
OPEX,EURm,,,0.05,0.05,0.06
ABEX,EURm,,,,,,0.04
"""


def read(text):
    return drawing.read(load_sheets(text.encode(), "farm.csv"))


@pytest.mark.parametrize("currency", ["EUR", "DKK", "GBP"])
def test_a_sheet_in_megavinds_own_labels_and_units_is_read_as_a_wind_farm(currency):
    submission = read(SMALL_FARM.replace("EUR", currency))
    assert (submission.method, submission.currency) == ("wind-lcoe", currency)
    assert [finding.code for finding in submission.findings] == ["method-inferred"]
    assert calculate(submission).results == approx(farm().results)


@pytest.mark.parametrize(
    "categories",
    [
        "CAPEX\nTurbines,EURm,,0.6\nCables,EURm,,0.24\nTotal,EURm,,0.84",
        "CAPEX,EURm,,0.84\n  Turbines,EURm,,0.6\n  Cables,EURm,,0.24",
        "CAPEX: Turbines,EURm,,0.6\nCAPEX: Cables,EURm,,0.24",
    ],
)
def test_categories_are_read_and_their_total_is_not_counted_again(categories):
    calculation = calculate(read(SMALL_FARM.replace("CAPEX,EURm,,0.84", categories)))
    assert calculation.values["discounted_capex__cables"] == approx(240_000)
    assert calculation.results == approx(farm().results)


def test_mixed_currencies_are_refused():
    with pytest.raises(Refusal, match="is in GBP"):
        read(SMALL_FARM.replace("ABEX,EURm", "ABEX,GBPm"))


def test_an_amount_in_a_column_that_is_no_year_is_refused():
    headers = "Construction,Year 1,Year 2,Year 3,Year 4,Year 5"
    text = "First calendar year,2030\n" + SMALL_FARM.replace(
        "2029,2030,2031,2032,2033,2034", headers
    )
    with pytest.raises(Refusal, match="DEVEX has an amount during construction"):
        read(text)


def _without_methodology(sheet):
    rows = {
        number: row
        for number, row in sheet.rows.items()
        if not any("method" in str(content.value).lower() for content in row.values())
    }
    return replace(sheet, rows=rows)


@pytest.mark.parametrize("name", ["lcoe", "lcop", "lcos", "no-reference", "reference-plant"])
def test_an_annex_b_workbook_that_names_no_method_is_not_taken_for_a_wind_farm(name):
    path = CASES / "methods" / f"{name}.xlsx"
    sheets = [_without_methodology(sheet) for sheet in load_sheets(path.read_bytes(), path.name)]
    assert drawing.read(sheets).method == name
