"""The user's own workbook, coloured by use."""

from io import BytesIO
from zipfile import ZipFile

import openpyxl
from openpyxl.styles import Font, PatternFill

from ifcosts.reading.files import load_sheets
from ifcosts.schema import Cell, Use
from ifcosts.writing.marked import KINDS
from ifcosts.writing.marked.workbook import Mark, marked_copy


def marked(data, *marks, name="theirs.xlsx"):
    return marked_copy(data, load_sheets(data, name), marks)


def saved(book):
    book.save(buffer := BytesIO())
    return buffer.getvalue()


def opened(data):
    return openpyxl.load_workbook(BytesIO(data))


def test_it_keeps_their_look_and_shows_what_was_hidden():
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append(["Costs"])
    sheet.append(["Kiln", 1500, "=B2*2"])
    sheet["A1"].font = Font(bold=True)
    sheet["A1"].fill = sheet["B2"].fill = PatternFill("solid", "FFFFFF00")
    sheet["B2"].number_format = "#,##0"
    sheet.merge_cells("A1:C1")
    sheet.column_dimensions["A"].width = 41
    sheet.row_dimensions[2].hidden = True
    copy = opened(marked(saved(book)))["Sheet"]
    assert [cell.value for cell in copy[2]] == ["Kiln", 1500, 3000]
    assert (copy["A1"].font.b, copy["A1"].fill.fgColor.rgb) == (True, "FFFFFF00")
    assert (copy["B2"].number_format, copy["B2"].fill.fill_type) == ("#,##0", None)
    assert (str(copy.merged_cells), copy.column_dimensions["A"].width) == ("A1:C1", 41)
    assert not copy.row_dimensions[2].hidden


def test_each_mark_has_its_colour_and_each_note_is_listed_with_a_link():
    book = openpyxl.Workbook()
    book.active.title = "Legend"  # the name of our own first sheet
    book.active.append(["Kiln", 15, 16])
    taken, asked = KINDS[Use.INPUT], KINDS[Use.ASKED]
    first, second = Cell("Legend", 1, 2), Cell("Legend", 1, 3)
    marks = Mark(taken, (first, second)), Mark(asked, (second,), "Is it?"), Mark(asked, (), "WACC?")
    legend, theirs = opened(marked(saved(book), *marks)).worksheets
    assert theirs.title == "Legend"
    assert [theirs[at].fill.fgColor.rgb[2:] for at in ("B1", "C1")] == [taken.colour, asked.colour]
    assert (theirs["B1"].comment, theirs["C1"].comment.text) == (None, "Is it?")
    lines = {text.value: name for name, text in legend.iter_rows()}
    assert lines["Is it?"].hyperlink.location == "'Legend'!C1"
    assert (lines["WACC?"].value, lines[taken.meaning].value) == ("No cell", "Input")


def test_their_text_stays_text_whatever_the_format():
    name = "a name: far longer than [Excel] allows a sheet.csv"
    data = b"Label;Value\n=1+1;@SUM(A1)\n"
    (sheet,) = load_sheets(data, name)
    copy = marked(data, Mark(KINDS[Use.ASKED], (Cell(sheet.name, 2, 1),), "=2+2"), name=name)
    theirs = opened(copy).worksheets[1]
    assert [(cell.value, cell.data_type) for cell in theirs[2]] == [
        ("=1+1", "s"),
        ("@SUM(A1)", "s"),
    ]
    assert len(theirs.title) <= 31
    with ZipFile(BytesIO(copy)) as parts:
        assert not any(b"<f>" in parts.read(part) for part in parts.namelist())
