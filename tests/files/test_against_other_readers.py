"""Our readers against openpyxl and calamine, cell by cell, on whole workbooks."""

from datetime import date, datetime, time
from io import BytesIO

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from ifcosts.examples import example
from ifcosts.reading.files import load_sheets
from ifcosts.reading.grid import ErrorValue, Freshness
from ifcosts.review.assessment import assess_submission
from ifcosts.writing.audit import audit_workbook
from tests.support.projects import CASES, ROOT, as_template
from tests.support.recalculation import saved_by_libreoffice

BEYOND_OPENPYXL = ("strict.xlsx", "empty-fill.xlsx")
READ_AS_SHOWN = ("default-password.xlsx", "data-table.xlsx", "superscript.xlsx")
TINY = ("escalation-under-opex.xlsx", "solar-guessed-as-storage.xlsx")
WORKBOOKS = [
    path
    for path in sorted([*CASES.rglob("*.xlsx"), *ROOT.glob("sample_workbooks/*.xlsx")])
    if path.name not in BEYOND_OPENPYXL + READ_AS_SHOWN and ".audit" not in path.name
]


def ours(data):
    return {
        (sheet.name, row, column): content
        for sheet in load_sheets(data, "book")
        for row, contents in sheet.rows.items()
        for column, content in contents.items()
    }


def plain(value):
    if isinstance(value, ErrorValue):
        return value.code
    return datetime.combine(value, time()) if type(value) is date else value


def is_filled(value):
    return value is not None and str(value).strip() != ""


def by_openpyxl(data, **options):
    return {
        (sheet.title, cell.row, cell.column): cell
        for sheet in openpyxl.load_workbook(BytesIO(data), **options)
        for row in sheet.iter_rows()
        for cell in row
        if is_filled(cell.value)
    }


def assert_agrees_with_openpyxl(data, fewest=20):
    found = ours(data)
    stored = {
        place: (plain(content.value), content.number_format)
        for place, content in found.items()
        if content.freshness is not Freshness.RECALCULATED
    }
    theirs = by_openpyxl(data, data_only=True)
    assert len(stored) > fewest
    assert stored == {
        place: (cell.value, cell.number_format)
        for place, cell in theirs.items()
        if place in stored or place not in found
    }
    if formulas := {place: content.formula for place, content in found.items() if content.formula}:
        written = by_openpyxl(data)
        assert formulas == {place: written[place].value for place in formulas}


@pytest.mark.parametrize("path", WORKBOOKS, ids=lambda path: path.name)
def test_openpyxl_finds_the_same_values_formats_and_formulas(path):
    assert_agrees_with_openpyxl(path.read_bytes(), 5 if path.name in TINY else 20)


def test_openpyxl_agrees_on_an_audit_workbook_with_its_many_formulas():
    assert_agrees_with_openpyxl(audit_workbook(assess_submission(example("slides-lcop"))))


def assert_agrees_with_calamine(data):
    book = CalamineWorkbook.from_filelike(BytesIO(data))
    theirs = {
        (name, row, column): plain(value)
        for name in book.sheet_names
        for row, values in enumerate(book.get_sheet_by_name(name).to_python(False), 1)
        for column, value in enumerate(values, 1)
        if is_filled(value)
    }
    assert len(theirs) > 20
    assert {place: plain(content.value) for place, content in ours(data).items()} == theirs


@pytest.mark.parametrize("name", BEYOND_OPENPYXL)
def test_calamine_finds_the_same_values_where_openpyxl_fails(name):
    assert_agrees_with_calamine((CASES / "forms" / name).read_bytes())


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_calamine_finds_the_same_values_in_other_formats(kind):
    originals = (as_template(example("lcos")).data, (CASES / "summary/agrees.xlsx").read_bytes())
    for data in saved_by_libreoffice(*originals, to=kind):
        assert_agrees_with_calamine(data)
