import re
from collections import defaultdict
from dataclasses import replace
from io import BytesIO
from zipfile import ZipFile

import pytest
from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from ifcosts import assess
from ifcosts.examples import example
from ifcosts.model.notation import Formulas, Place
from ifcosts.review.portfolio.digest import digest
from ifcosts.writing import book, looks
from ifcosts.writing.audit import audit_workbook
from ifcosts.writing.portfolio import portfolio_workbook
from ifcosts.writing.quick_formats import OPTIONS
from ifcosts.writing.quick_workbook import QuickWorkbook
from ifcosts.writing.quick_worksheet import extent
from tests.support.projects import as_template


class PlainWorksheet(Worksheet):
    """Hands each cell to XlsxWriter through its public methods."""

    def __init__(self):
        super().__init__()
        self.cells, self.links = defaultdict(dict), {}

    def write_url(self, *arguments):
        self.ignore_write_string = True  # as when it links a number
        return super().write_url(*arguments)

    def settle(self, widths, heights, bands):
        for column, width in enumerate(widths):
            self.set_column(column, column, width)
        for row in heights.keys() | bands.keys():
            self.set_row(row, heights.get(row), bands.get(row))
        for (row, column), (target, text) in self.links.items():
            self.write_url(row, column, f"internal:{target}", None, text)
        for row in sorted(self.cells):
            for first, (held, formula, style) in sorted(self.cells[row].items()):
                for column, value in enumerate(held if isinstance(held, list) else [held], first):
                    if formula:
                        self.write_formula(
                            row, column, Formulas.in_column(formula, column), style, value
                        )
                    elif isinstance(value, str):
                        self.write_string(row, column, value, style)
                    else:
                        self.write(row, column, value, style)
        return extent(self.cells)


class PlainWorkbook(Workbook):
    worksheet_class = PlainWorksheet

    def __init__(self):
        super().__init__(BytesIO(), OPTIONS)

    def format_of(self, look):
        return self.add_format(dict(look))

    def _extract_named_ranges(self, names):
        return []

    def to_bytes(self):
        self.close()
        return self.filename.getvalue()


def odd_texts_and_looks():
    page = book.Book("").page("Odd")
    for row, text in enumerate([" a", "b\t", "c\nd", "_x0041_", "<&>", "\x01", "e\xa0", "🙂"]):
        page.text(row, 0, text)
    page.number(0, 1, 1, looks.PLAIN + looks.Look.of(num_format="General"))  # the same as PLAIN
    page.link(0, 2, '"<a>\n&', Place("Odd", 1, 1))
    page.band(9, looks.RULED)
    page.number(10, 0, 1e-20)
    page.finish(1, 1)
    mixed = page.book.page("Two kinds of link")
    mixed.link(1, 0, "Back", Place("Odd", 0, 0))
    mixed.sheet.write_url(0, 0, "external:other.xlsx")
    mixed.finish(2, 1)
    return page.book.to_bytes()


def parts(workbook):
    with ZipFile(BytesIO(workbook)) as package:
        return {name: plainly(package.read(name).decode()) for name in package.namelist()}


def plainly(xml):
    """Without a row's optional hint of its columns, and with numbers to XlsxWriter's 16 digits."""
    xml = re.sub(r' spans="[\d:]+"', "", xml)
    xml = re.sub(r"(<row [^>]*)/>", r"\1></row>", xml)
    return re.sub(r"(?<=v>)-?\d[\d.]*([eE][+-]\d+)?(?=<)", lambda n: f"{float(n[0]):z.16g}", xml)


@pytest.mark.parametrize("name", ["lcop", "wind-lcoe", "peer-wacc"])
def test_the_short_cut_writes_the_same_xml_as_xlsxwriter_alone(name, monkeypatch):
    assessment = assess(example(name))

    def written_with(kind):
        monkeypatch.setattr(book, "QuickWorkbook", kind)
        return [
            parts(odd_texts_and_looks()),
            parts(audit_workbook(assessment)),
            parts(as_template(assessment.submission).data),
            parts(portfolio_workbook([digest(assessment, "a.xlsx")], {})),
        ]

    for quick, plain in zip(written_with(QuickWorkbook), written_with(PlainWorkbook), strict=True):
        assert [part for part in quick | plain if quick.get(part) != plain.get(part)] == []


def test_a_workbook_takes_nothing_over_from_the_one_before(monkeypatch):
    first = example("lcop")
    audit_workbook(assess(first))
    second = assess(replace(first, overrides={"lifetime": 15, "capex": 300e6}))
    quick = parts(audit_workbook(second))
    monkeypatch.setattr(book, "QuickWorkbook", PlainWorkbook)
    assert quick == parts(audit_workbook(second))


def test_a_cell_is_never_written_twice():
    page = book.Book("").page("Sheet")
    page.across(Place("Sheet", 0, 1), [1, 2, 3], looks.PLAIN)
    page.number(0, 2, 4)
    page.number(0, 9, 5)
    with pytest.raises(ValueError, match="Sheet!C1 is written twice"):
        page.finish(1, 1)
