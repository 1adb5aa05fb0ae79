"""Workbooks that each turn on one clause. Their figures come from a separate implementation."""

import json

import pytest

import ifcosts
from tests.reading.drawing import lines, plain, read, refusal
from tests.support.projects import CASES, codes

FOLDER = CASES / "clauses"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_each_case_gives_its_figures_and_findings(name):
    assessment, expected = ifcosts.assess(FOLDER / name), EXPECTED[name]
    results = expected.get("results", {})
    assert {key: assessment.results[key] for key in results} == pytest.approx(results, rel=1e-9)
    assert expected.get("no_finding") not in codes(assessment)
    assert "finding" not in expected or expected["finding"] in codes(assessment)


@pytest.mark.parametrize(
    ("rows", "field"),
    [
        (("Fixed operating costs", "Staff and training | 40 | EURk/year"), "fixed_opex"),
        (("Fixed operating costs", "Insurance premiums | 40 | EURk"), "fixed_opex"),
        (("Fixed OPEX: marketing | 40 | EURk/year",), "fixed_opex"),
        (("Training | 40 | EURk/year",), "fixed_opex"),
        (("Training | 40 | EURk",), "training"),
        (("CAPEX", "Insurance premiums in construction | 40 | EURk"), "insurance_premiums"),
        (("CAPEX: launch marketing | 40 | EURk",), "marketing"),
        (("Fixed operating costs", "Land lease | 40 | EURk/year"), "land_lease"),
        (("Fixed operating costs", "VAT on services | 40 | EURk/year"), "vat"),
    ],
)
def test_appendix_1_strikes_training_from_capex_alone_and_vat_everywhere(rows, field):
    assert 40_000 in lines(read(plain(*rows)), field).values()


def test_products_in_different_units_are_never_averaged():
    rows = (
        "Product | Volume | Price",
        "Methanol | 100000 t/year | 400 EUR/t",
        "Heat | 50000 MWh/year | 20 EUR/MWh",
    )
    assert "MWh" in str(refusal(plain(*rows, without=("Capacity", "Reference"))))
