"""Excel is not here to try, so its documented limits and Microsoft's validator stand in for it."""

import json
import subprocess
from io import BytesIO
from zipfile import ZipFile

import pytest

import ifcosts
from ifcosts.examples import example, example_names
from ifcosts.methods import all_methods
from ifcosts.model.notation import THIS_COLUMN, Place
from ifcosts.review.portfolio.digest import digest
from ifcosts.writing import excel_limits, looks
from ifcosts.writing.audit import audit_workbook
from ifcosts.writing.book import Book
from ifcosts.writing.portfolio import portfolio_workbook
from ifcosts.writing.template import template_workbook
from tests.support.projects import as_template, assessed
from tests.support.recalculation import assert_recalculates
from tests.support.tools import program
from tests.workbooks.test_audit_workbook import SMALL
from tests.workbooks.test_readable_audit import provisional


def test_four_hundred_products_fit_in_a_formula():
    names = [f'Grade "{number}"' for number in range(400)]
    products = {
        "product_volume": dict.fromkeys(names, 0.25),
        "product_price": {name: 1 + number % 2 for number, name in enumerate(names)},
    }
    assessment = assessed("lcop", **SMALL | {"reference_price": None} | products)
    assert assessment.results["reference_price"] == pytest.approx(1.5)
    assert_recalculates(assessment, "formualizer")


@pytest.mark.parametrize(
    ("formula", "limit"),
    [
        ("+".join(["A1"] * 2731), "8,193 characters in its formula"),
        (f'"{"x" * 256}"', "256 characters in one text"),
        (f"SUM({','.join('1' * 256)})", "256 arguments"),
        ("ABS(" * 65 + "1" + ")" * 65, "65 nested functions"),
    ],
    ids=lambda text: text[:12],
)
def test_a_formula_past_a_limit_is_refused_with_its_cell(formula, limit):
    page = Book("").page("Sums")
    with pytest.raises(ifcosts.Refusal, match=f"Sums!C2 .* would have {limit}"):
        page.formula(1, 2, formula, 0, looks.PLAIN)


def test_a_formula_across_a_row_is_measured_in_its_last_column():
    page, formula = Book("").page("Sums"), "+".join([f"{THIS_COLUMN}1"] * 2500)
    page.across(Place("Sums", 1, 0), [0] * 26, looks.PLAIN, formula)
    with pytest.raises(ifcosts.Refusal, match="characters in its formula"):
        page.across(Place("Sums", 2, 0), [0] * 27, looks.PLAIN, formula)


def test_a_text_past_the_limit_is_refused_and_not_cut_short():
    assessment = assessed("lcop", **SMALL | {"applicant": "🙂" * 16_384})
    with pytest.raises(ifcosts.Refusal, match="characters, and Excel allows 32,767"):
        audit_workbook(assessment)


def test_too_many_links_are_refused(monkeypatch):
    monkeypatch.setattr(excel_limits, "MOST_LINKS", 50)
    with pytest.raises(ifcosts.Refusal, match=r"The sheet Audit .* links, and Excel allows 50"):
        audit_workbook(assessed("lcop", **SMALL))


@pytest.fixture
def faults(tmp_path):
    validator = program("ooxml-validator")

    def found(workbook):
        (path := tmp_path / "book.xlsx").write_bytes(workbook)
        run = subprocess.run([validator, path], capture_output=True, check=False, timeout=120)
        return json.loads(run.stdout)["errors"]

    return found


@pytest.mark.parametrize("name", example_names())
def test_the_validator_passes_each_template_and_audit_workbook(name, faults):
    if name in all_methods():
        assert faults(template_workbook(all_methods()[name])) == []
    assert faults(as_template(example(name)).data) == []
    assert faults(audit_workbook(ifcosts.assess(example(name)))) == []


def test_the_validator_passes_a_portfolio_and_a_provisional_audit(faults):
    rows = [digest(ifcosts.assess(example(name)), f"{name}.xlsx") for name in example_names()]
    assert faults(portfolio_workbook(rows, {})) == []
    assert faults(provisional()) == []


def test_the_validator_can_fail(faults):
    spoilt = BytesIO()
    with ZipFile(BytesIO(provisional())) as source, ZipFile(spoilt, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b't="str"', b't="words"'))
    assert faults(spoilt.getvalue()) != []
