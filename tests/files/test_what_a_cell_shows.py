"""Fonts, durations, data tables and passwords, in each format that tells of them."""

import re
from datetime import date
from functools import cache
from io import BytesIO
from pathlib import Path
from struct import pack

import pytest
import xlwt
from msoffcrypto.format.ooxml import OOXMLFile

from ifcosts.reading.files import load_sheets
from ifcosts.reading.files.book import NOT_CALCULATED
from ifcosts.reading.grid import Area
from ifcosts.reading.values.formats import display_of
from tests.files.builders import (
    RELATIONS,
    SHEET,
    cells,
    edited,
    raw_ods,
    raw_xlsx,
    record,
    refusal,
    unzipped,
    values,
    wide,
    written,
    xlsb,
    xlsb_cell,
    xlsb_row,
    zipped,
)
from tests.support.recalculation import saved_by_libreoffice

# Runs are set apart by |, and ^ raises, _ lowers and ~ strikes one.
TEXTS = {
    "25|^1": "25",
    "10|^2": "10",
    "7.5|^(a)|%": "7.5 %",
    "CAPEX|^1, 2": "CAPEX",
    "  Kiln|^3| and mill": "  Kiln and mill",
    "EURm|^2": "EURm",
    "Platform|^2": "Platform",
    "EUR/m|^2": "EUR/m²",
    "Nm|^3|/h": "Nm³/h",
    "kNm|^3|/h": "kNm³/h",
    "EUR m|^2": "EUR m",
    "10|^3| t": "10³ t",
    "2.5×10|^4": "2.5×10⁴",
    "EUR t|^-1": "EUR t⁻¹",
    "tCO|_2|e": "tCO2e",
    "tCO|^2": "tCO2",
    "25|_1": "25₁",
    "31|^st| March 2027": "31st March 2027",
    "~20| 25": "25",
    "Old |~and new |kiln": "Old kiln",
    "~Old |~kiln": "Old kiln",
}
STEPPED = '[<1000]0;[<1000000]0.0,"k";0.0,,"M"'
ACCOUNTING = '_(* #,##0,_);_(* (#,##0,);_(* "-"_);_(@_)'


def fill(book, sheet):
    fonts = {
        "^": book.add_format({"font_script": 1}),
        "_": book.add_format({"font_script": 2}),
        "~": book.add_format({"font_strikeout": True}),
    }
    for row, text in enumerate(TEXTS):
        runs = [[fonts[run[0]], run[1:]] if run[0] in fonts else [run] for run in text.split("|")]
        sheet.write_rich_string(row, 0, *(piece for run in runs for piece in run))
    sheet.write("B1", 5, fonts["~"])
    sheet.write("B2", "Kiln", fonts["~"])
    sheet.write_formula("B3", "=B1+RAND()*0", fonts["~"], 5)
    hours = book.add_format({"num_format": "[h]:mm;@"})
    sheet.write("C1", 8000.5 / 24, hours)
    sheet.write("C2", 0.25, hours)
    sheet.write_formula("C3", "=C1*24", book.add_format({"num_format": "0.0"}), 8000.5)
    sheet.write("D1", 25e6, book.add_format({"num_format": ACCOUNTING}))
    sheet.write("C4", 1.5, book.add_format({"num_format": "h:mm"}))
    sheet.write("C5", -1.5, hours)
    sheet.write_column("E1", [500, 25e3, 25e6], book.add_format({"num_format": STEPPED}))
    sheet.write("E4", 25e3, book.add_format({"num_format": '[=0]"-";#,##0,'}))
    sheet.write_formula("E5", "=E3*2", book.add_format({"num_format": STEPPED}))
    sheet.write_comment("D1", "Finance:\nfor each kiln")
    sheet.write("F1", 46387, book.add_format({"num_format": "mmm-yy"}))
    sheet.write_column("G1", ["1", "(2)", 7.5, 3], fonts["^"])
    sheet.write_row("B34", [1, None, 2], book.add_format({"align": "center_across"}))
    for row in (30, 31, 32):
        sheet.merge_range(row, 1, row, 2, "same")


DATA_TABLE = raw_xlsx(
    '<row r="1"><c r="A1"><v>2</v></c></row><row r="5"><c r="I5"><f>A1*3</f><v>6</v></c></row>'
    '<row r="6"><c r="H6"><v>10</v></c>'
    '<c r="I6"><f t="dataTable" ref="I6:I7" dt2D="0" dtr="0" r1="A1"/><v>30</v></c></row>'
    '<row r="7"><c r="H7"><v>20</v></c><c r="I7"><v>60</v></c></row>'
)


@cache
def saved_as(kind):
    originals = written(fill, date_1904=True), DATA_TABLE
    return originals if kind == "xlsx" else saved_by_libreoffice(*originals, to=kind)


@pytest.fixture(params=["xlsx", "ods", "xls"])
def kind(request):
    return request.param


def test_footnote_marks_and_struck_words_are_left_out_and_powers_stay(kind):
    found = values(saved_as(kind)[0])
    assert {text: found[f"A{row}"] for row, text in enumerate(TEXTS, 1)} == TEXTS


def test_a_cell_is_struck_by_its_font_or_by_all_of_its_runs(kind):
    struck = {address for address, content in cells(saved_as(kind)[0]).items() if content.struck}
    assert struck == {"B1", "B2", "B3", f"A{len(TEXTS)}"}


def test_a_comment_is_kept_apart_from_its_cell(kind):
    (sheet,) = load_sheets(saved_as(kind)[0], f"inputs.{kind}")
    assert (sheet.comments, sheet.rows[1][4].value) == ({(1, 4): "Finance:\nfor each kiln"}, 25e6)


@pytest.mark.parametrize(("old", "new"), [('ref="D1"', 'ref="#REF!"'), ("</comments>", "<")])
def test_a_faulty_comment_does_no_harm(old, new):
    assert values(edited(saved_as("xlsx")[0], "xl/comments1.xml", old, new))["D1"] == 25e6


def test_a_comment_in_an_xlsb_file():
    relation = f'<Relationship Id="a" Type="{RELATIONS}/comments" Target="../comments1.bin"/>'
    comment = record(635, pack("<5I", 0, 2, 2, 1, 1) + bytes(16))
    comment += record(637, b"\x01" + wide("for each kiln") + pack("<I", 0)) + record(636)
    parts = unzipped(xlsb(b"")) | {
        "xl/worksheets/_rels/sheet1.bin.rels": f"<Relationships>{relation}</Relationships>",
        "xl/comments1.bin": comment,
    }
    assert load_sheets(zipped(parts), "inputs.xlsb")[0].comments == {(3, 2): "for each kiln"}


def test_a_duration_is_a_number_of_hours_but_days_to_a_formula(kind):
    found = cells(saved_as(kind)[0])
    assert [found[f"C{row}"].value for row in range(1, 6)] == [8000.5, 6, 8000.5, 36, -36]
    assert (found["C1"].number_format, found["C3"].recalculated) == ('General" h"', None)


def test_an_accounting_format_keeps_its_scale(kind):
    assert "#,##0," in cells(saved_as(kind)[0])["D1"].number_format


def test_a_format_with_conditions_scales_each_number_by_its_own_part(kind):
    found = cells(saved_as(kind)[0])
    shown = [display_of(found[f"E{row}"].number_format) for row in range(1, 6)]
    expected = [(1, ""), (1e3, "k"), (1e6, "M"), (1e3, ""), (1e6, "M")]
    assert [(each.divisor, each.unit) for each in shown] == expected


def test_a_date_tells_that_it_shows_no_day(kind):
    assert re.fullmatch(r"mmm\W+y+", cells(saved_as(kind)[0])["F1"].number_format)


def test_a_footnote_mark_in_a_cell_of_its_own_is_no_number(kind):
    found = values(saved_as(kind)[0])
    assert [found[address] for address in ("G1", "G2", "G3")] == ["¹", "(²)", 7.5]
    assert kind != "xlsx" or found["G4"] == "³"  # LibreOffice cannot raise a number


def test_a_sheet_tells_its_merges_its_epoch_and_its_data_tables(kind):
    (sheet,), (with_table,) = (load_sheets(data, "") for data in saved_as(kind))
    assert sheet.merged == [Area(row, 2, row, 3) for row in (31, 32, 33, 34)]
    assert (sheet.epoch, with_table.epoch) == (date(1904, 1, 1), date(1899, 12, 30))
    assert (sheet.data_tables, with_table.data_tables) == ([], [Area(5, 8, 7, 9)])


def test_a_data_table_that_libreoffice_saved_as_xlsx():
    trial = "<f>MULTIPLE.OPERATIONS(I$5,$A$1,$H{0})</f><v>1</v>"
    rows = (f'<row r="{r}"><c r="I{r}">{trial.format(r)}</c></row>' for r in (6, 7))
    assert load_sheets(raw_xlsx("".join(rows)), "")[0].data_tables == [Area(5, 8, 7, 9)]


def test_a_merge_in_a_repeated_ods_row_is_in_each_of_them():
    row = (
        '<table:table-row table:number-rows-repeated="2"><table:table-cell '
        'table:number-columns-spanned="2"><text:p>x</text:p></table:table-cell></table:table-row>'
    )
    assert load_sheets(raw_ods(row), "")[0].merged == [Area(1, 1, 1, 2), Area(2, 1, 2, 2)]


def test_a_run_with_no_font_of_its_own_has_the_cells():
    def struck_cell(book, sheet):
        sheet.write("A1", "x", book.add_format({"font_strikeout": True}))

    runs = '<r><t>20</t></r><r><rPr><strike val="0"/></rPr><t>25</t></r>'
    data = edited(written(struck_cell), SHEET, 't="s"><v>0</v>', f't="inlineStr"><is>{runs}</is>')
    assert (cells(data)["A1"].value, cells(data)["A1"].struck) == ("25", False)


def test_xlsb_tells_of_fonts_alignments_and_data_tables():
    def font(flags=0, script=0):
        return record(43, pack("<4H", 220, flags, 400, script) + bytes(13) + wide("Arial"))

    styles = [record(47, pack("<3H", 0, 0, font) + bytes(10)) for font in (0, 1)]
    styles.append(record(47, bytes(12) + pack("<HH", 6, 0)))
    rows = [
        xlsb_row(1),
        xlsb_cell(5, 1, pack("<d", 5), style=1),
        xlsb_cell(62, 2, b"\1" + wide("251") + pack("<IHH", 1, 2, 2)),
        xlsb_cell(5, 3, pack("<d", 7), style=2),
        xlsb_cell(1, 4, b"", style=2),
        record(428, pack("<4I", 5, 6, 8, 8) + bytes(17)),
    ]
    part = b"".join([font(), font(flags=8), font(script=1), record(617), *styles])
    data = zipped(unzipped(xlsb(rows)) | {"xl/styles.bin": part})
    assert [(each.value, each.struck) for each in cells(data).values()] == [
        (5, True),
        ("25", False),
        (7, False),
    ]
    assert Area(1, 3, 1, 4) in load_sheets(data, "")[0].merged
    assert load_sheets(data, "")[0].data_tables == [Area(5, 8, 7, 9)]


def with_subtotal(formula, hidden_by):
    def fill(book, sheet):
        sheet.write_formula("A1", formula)
        parts = book.add_worksheet("Parts")
        parts.write_column("A1", [1, 2, 4, "=SUBTOTAL(9,A3:A3)", 8, 16])
        parts.set_row(1, options={"hidden": True})
        book.define_name("parts", "=Parts!$A$1:$A$5")
        if "filter" in hidden_by:
            parts.autofilter("A1:A5")
            parts.filter_column("A", "x != 2")
        if hidden_by == "filter and hand":
            parts.set_row(5, options={"hidden": True})
        if "table" in hidden_by:
            parts.add_table("C1:C5")

    if hidden_by != "table":
        return written(fill)
    criteria = '<filterColumn colId="0"><filters><filter val="x"/></filters></filterColumn>'
    old, new = '<autoFilter ref="C1:C5"/>', f'<autoFilter ref="C1:C5">{criteria}</autoFilter>'
    return edited(written(fill), "xl/tables/table1.xml", old, new)


@pytest.mark.parametrize(
    ("formula", "hidden_by", "expected"),
    [
        ("=SUBTOTAL(109,Parts!A1:A5)", "hand", 1 + 4 + 8),
        ("=SUBTOTAL(109,Parts!A:A)", "filter and hand", 1 + 4 + 8),
        ("=SUBTOTAL(101,parts)", "hand", 13 / 3),
        ("=SUBTOTAL(109,Parts!A1:A3)+SUM(Parts!A1:A3)", "hand", 5 + 7),
        ("=SUBTOTAL(9,Parts!A1:A5)", "hand", 1 + 2 + 4 + 8),
        ("=SUBTOTAL(9,Parts!A1:A5)", "hand, in a table", 1 + 2 + 4 + 8),
        ("=SUBTOTAL(9,Parts!A1:A5)", "filter", 1 + 4 + 8),
        ("=SUBTOTAL(9,Parts!A1:A5)", "table", 1 + 4 + 8),
        ("=SUBTOTAL(9,Parts!A1:A6)", "filter and hand", NOT_CALCULATED),
        ("=_xlfn.AGGREGATE(9,3,Parts!A1:A5)", "hand", 1 + 4 + 8),
        ("=_xlfn.AGGREGATE(9, 5, Parts!A1:A5)", "hand", 1 + 4 + 4 + 8),
        ("=_xlfn.AGGREGATE(14,5,Parts!A1:A3,2)", "hand", NOT_CALCULATED),
    ],
)
def test_a_subtotal_passes_over_hidden_rows_and_other_subtotals(formula, hidden_by, expected):
    assert values(with_subtotal(formula, hidden_by))["A1"] == expected


def test_ods_tells_a_filtered_row_from_one_hidden_by_hand():
    def subtotal(visibility):
        cell = '<table:table-cell office:value-type="float" office:value="{}"/>'.format
        total = '<table:table-cell table:formula="of:=SUBTOTAL(9;[.A1:.A2])"/>'
        rows = [("visible", cell(1)), (visibility, cell(2)), ("visible", total)]
        row = '<table:table-row table:visibility="{}">{}</table:table-row>'.format
        return values(raw_ods("".join(row(*each) for each in rows)))["A3"]

    assert (subtotal("filter"), subtotal("collapse")) == (1, 3)


def test_excels_default_password_is_no_obstacle_but_any_other_is():
    def encrypted(password):
        OOXMLFile(BytesIO(written(fill))).encrypt(password, buffer := BytesIO())
        return buffer.getvalue()

    assert values(encrypted("VelvetSweatshop"))["B2"] == "Kiln"
    assert "password-protected" in refusal(encrypted("another"))


def test_the_default_password_of_an_xls_file():
    saved = Path(__file__).with_name("samples") / "default-password.xls"  # by LibreOffice
    assert values(saved.read_bytes()) == {"A1": "CAPEX", "B1": 25000}


@pytest.mark.parametrize("stated", [0, 1, 9])
def test_an_xls_file_may_state_a_wrong_count_of_strings(stated):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Inputs")
    sheet.write(0, 0, "CAPEX")
    sheet.write(1, 0, "OPEX")
    book.save(buffer := BytesIO())
    right, wrong = (pack("<IIH", 2, count, 5) + b"\0CAPEX" for count in (2, stated))
    assert right in buffer.getvalue()
    assert values(buffer.getvalue().replace(right, wrong)) == {"A1": "CAPEX", "A2": "OPEX"}
