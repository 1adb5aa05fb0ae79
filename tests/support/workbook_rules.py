"""The modelling rules that every workbook of ours keeps, checked on the file alone."""

import re
from functools import cache
from io import BytesIO
from zipfile import ZipFile

import openpyxl
from openpyxl.formula import Tokenizer
from openpyxl.formula.translate import Translator

from tests.support.parts import Parts

ALLOWED_FUNCTIONS = {
    *("SUM", "SUMPRODUCT", "IF", "MIN", "MAX", "MOD", "ABS", "ROUND", "INDEX", "MATCH", "IRR")
}
_CELL = r"\$?[A-Z]{1,3}\$?\d+"
_REFERENCE = rf"(?:(?:'[^'\[\]]+'|\w+)!)?{_CELL}(?::{_CELL})?"
_FIRST_YEAR_COLUMN = 5


def broken_rules(data):
    book, parts = openpyxl.load_workbook(BytesIO(data)), Parts(data)
    broken = [
        f"has the part {part}"
        for part in ZipFile(BytesIO(data)).namelist()
        if re.search("vba|externalLink", part)
    ]
    for sheet in book:
        broken += (f"{sheet.title}: {rule}" for rule in _of_sheet(sheet))
        stored, has_years = parts.stored(sheet.title), _has_years(sheet)
        for row in sheet.iter_rows():
            for cell in (cell for cell in row if cell.value is not None or cell.hyperlink):
                rules = _of_cell(cell, *stored[cell.coordinate])
                broken += (f"{sheet.title}!{cell.coordinate}: {rule}" for rule in rules)
            if has_years and not _is_one_formula(row[_FIRST_YEAR_COLUMN - 1 :]):
                broken.append(f"{sheet.title}: row {row[0].row} is not one formula across")
    return broken


def _of_sheet(sheet):
    if sheet.merged_cells.ranges:
        yield "has merged cells"
    lines = [*sheet.row_dimensions.values(), *sheet.column_dimensions.values()]
    if sheet.sheet_state != "visible" or any(line.hidden for line in lines):
        yield "hides something"
    if not sheet.print_area:
        yield "has no print area"


def _of_cell(cell, kind, stored):
    if kind == "e":
        yield "is an error"
    if cell.hyperlink and cell.hyperlink.target:
        yield "links out of the workbook"
    if cell.data_type != "f":
        return
    if not isinstance(cell.value, str):
        yield "is an array formula"
        return
    if not stored:
        yield "stores no value"
    if len(cell.value) > 8192:
        yield "is longer than Excel allows"
    if kind in ("s", "str"):  # words that show numbers, and that nothing calculates with
        functions = re.findall(r"([A-Z.]+)\(", re.sub(r'"[^"]*"', "", cell.value))
        yield from (f"uses {name}()" for name in set(functions) - {"FIXED", "IF"})
        return
    # Most formulas differ only in their cells, and taking one apart is slow.
    yield from _of_shape(re.sub(rf"\b{_CELL}\b(?!\()", "A1", cell.value.replace("$", "")))


@cache
def _of_shape(formula):
    return list(_of_formula(formula))


def _of_formula(formula):
    for token in Tokenizer(formula).items:
        if token.type == "FUNC" and token.subtype == "OPEN":
            if token.value[:-1] not in ALLOWED_FUNCTIONS:
                yield f"uses {token.value})"
        elif token.subtype == "NUMBER" and token.value not in ("0", "1"):
            yield f"has the constant {token.value}"
        elif token.subtype == "RANGE" and not re.fullmatch(_REFERENCE, token.value):
            yield f"has the reference {token.value}"
    for arguments in re.findall(r"SUMPRODUCT\(([^)]*)\)", formula):
        if not re.fullmatch(rf"{_REFERENCE}(,{_REFERENCE})*", arguments):
            yield "calculates inside SUMPRODUCT"


def _has_years(sheet):
    return sheet["B4"].value == "Unit" and sheet["D4"].value is None


def _is_one_formula(cells):
    filled = [cell for cell in cells if cell.value is not None]
    if not any(cell.data_type == "f" for cell in filled):
        return True
    if any(cell.data_type != "f" for cell in filled) or filled != list(cells[: len(filled)]):
        return False
    first = Translator(filled[0].value, filled[0].coordinate)
    return all(first.translate_formula(cell.coordinate) == cell.value for cell in filled)
