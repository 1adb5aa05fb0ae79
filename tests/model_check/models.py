"""A small, sound financial model, into which a test plants its faults."""

import re
from io import BytesIO

import xlsxwriter

import ifcosts

COLUMNS = "DEFGHIJKLMNO"  # 2027, the year of construction, and eleven of operation
PRICE, OUTPUT, FUEL, STAFF, INSURANCE, GROWTH, CAPEX, WACC = 80, 100, 30, 900, 150, 0.02, 4e4, 0.07

_INPUTS = [
    ("Price", PRICE, "EUR/t"),
    ("Output", OUTPUT, "kt"),
    ("Fuel", FUEL, "EUR/t"),
    ("Staff", STAFF, "EURk"),
    ("Insurance", INSURANCE, "EURk"),
    ("Inflation", GROWTH, "%"),
    ("Investment", CAPEX, "EURk"),
    ("WACC", WACC, "%"),
]
# The label, and the formulas of the first and later years: @ is the column, and < the one before.
_ROWS = {
    2: ("Year", 2027, "=<2+1"),
    3: ("Operating flag", "=IF(@2>$D2,1,0)", "=IF(@2>$D2,1,0)"),
    4: ("Index", 1, "=<4*(1+Inputs!$B$6)"),
    5: ("Revenues", *["=Inputs!$B$1*Inputs!$B$2*@3*@4"] * 2),
    6: ("Fuel", *["=Inputs!$B$3*Inputs!$B$2*@3*@4"] * 2),
    7: ("Staff", *["=Inputs!$B$4*@3*@4"] * 2),
    8: ("Insurance", *["=Inputs!$B$5*@3*@4"] * 2),
    9: ("Total operating costs", *["=SUM(@6:@8)"] * 2),
    10: ("EBITDA", *["=@5-@9"] * 2),
    11: ("CAPEX", *["=Inputs!$B$7*(1-@3)"] * 2),
    12: ("Net cash flow", *["=@10-@11"] * 2),
    13: ("Closing cash", "=@12", "=<13+@12"),
}
_PARTS = ("Sources and uses", "Profit and loss", "Cash flow", "Balance sheet", "Sensitivity")


def sound_cells():
    cells = {"Model!A1": "Projections, EURk", "Model!P2": "Total"}
    for row, line in enumerate(_INPUTS, 1):
        cells |= {f"Inputs!{column}{row}": each for column, each in zip("ABC", line, strict=True)}
    for row, (label, first, later) in _ROWS.items():
        cells[f"Model!A{row}"] = label
        for before, column in zip("C" + COLUMNS, COLUMNS, strict=False):
            content = first if column == COLUMNS[0] else later
            if isinstance(content, str):
                content = re.sub(r"<(?=\d)", before, content.replace("@", column))
            cells[f"Model!{column}{row}"] = content
        if 5 <= row <= 12:
            cells[f"Model!P{row}"] = f"=SUM(D{row}:O{row})"
    return cells | {f"Reports!A{row}": title for row, title in enumerate(_PARTS, 1)}


def along(row, formula, columns=COLUMNS):
    return {f"Model!{column}{row}": formula.replace("@", column) for column in columns}


def workbook(changes=None, hidden=()):
    """A change to None empties the cell. A pair is a formula and its stored value."""
    buffer = BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        for place, content in (sound_cells() | (changes or {})).items():
            name, address = place.split("!")
            sheet = book.get_worksheet_by_name(name) or book.add_worksheet(name)
            if isinstance(content, tuple):
                sheet.write_formula(address, content[0], None, content[1])
            else:
                sheet.write(address, content)
        for name in hidden:
            book.get_worksheet_by_name(name).hide()
    return buffer.getvalue()


def check(data, **options):
    return ifcosts.check_model(ifcosts.File("model.xlsx", data), **options).findings


def faults(changes=None, **options):
    """With the basis given: to work that out again takes five times as long as the check."""
    return check(workbook(changes, **options), basis="statements")


def found(changes=None, **options):
    return [(each.code, str(each.cell)) for each in faults(changes, **options)]
