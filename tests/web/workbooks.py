"""Made-up workbooks that the reader cannot finish without asking."""

from io import BytesIO

import openpyxl
from openpyxl.utils import get_column_letter

from tests.sensitivity.plain_projects import ANNUITY, slides_cost

POLISH = {  # where each input stands in that workbook
    "capacity": "B4",
    "reference_price": "B5",
    "capex": "B6",
    "construction_years": "B7",
    "lifetime": "B8",
    "variable_opex": "B9",
    "fixed_opex": "B10",
    "indexation": "B11",
    "wacc": "B12",
}


def saved(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer := BytesIO())
    return buffer.getvalue()


def polish():
    """A product with a market price, in Polish."""
    rows = [
        ["Wytwórnia spoiwa: założenia"],
        [],
        ["Pozycja", "Wartość", "Jednostka"],
        ["Zdolność produkcyjna", 100_000, "t/rok"],
        ["Cena rynkowa", 100, "EUR/t"],
        ["Nakłady inwestycyjne", 25_000, "tys. EUR"],
        ["Okres budowy", 1, "lata"],
        ["Okres eksploatacji", 20, "lata"],
        ["Surowce", 60, "EUR/t"],
        ["Koszty stałe", 1_500, "tys. EUR/rok"],
        ["Waloryzacja", "2%"],
        ["Stopa dyskontowa", "7,5%"],
    ]
    return saved({"Założenia": rows})


def polish_cost():
    return slides_cost(0.075, carbon_allowances=0)


def boxed_form(capex, rows_inserted):
    """A call's own form, whose amounts are known only by the names of their boxes."""
    rows = [
        ["Option 3: no reference scenario"],
        *[["Applicant's remark"]] * rows_inserted,
        [],
        ["Construction duration", 0, "years"],
        ["Project lifetime", 15, "years"],
        ["WACC", "8%"],
        ["Box Alpha", capex, "EUR"],
        ["Box Bravo", 3_000_000, "EUR/year"],
        ["Box Charlie", 5_000_000, "EUR/year"],
    ]
    return saved({"Form": rows})


def boxed_form_cost(capex):
    """Alpha is the CAPEX, Bravo the fixed costs and Charlie the income."""
    return capex + (3e6 - 5e6) * ANNUITY


def swedish_model():
    """Assumptions, workings and three statements, in kronor and with no cost of capital."""
    columns = [get_column_letter(column) for column in range(3, 19)]

    def row(label, formula, unit="SEKm"):
        pairs = zip(columns, ["B", *columns], strict=False)
        return [label, unit, *(formula.format(c=this, b=before) for this, before in pairs)]

    years = ["Year", None, *range(2027, 2043)]
    return saved(
        {
            "Drivers": [
                ["Drivers"],
                ["Order book", 330, "SEKm"],
                ["Site budget", 260, "SEKm"],
                ["Growth", 0.02],
                ["Aurora", 990, "SEKm"],
            ],
            "Workings": [
                years,
                row("Operating flag", "=IF({c}1>2027,1,0)", "flag"),
                row("Index", "={c}2*(1+Drivers!$B$4)^({c}1-2028)", "index"),
            ],
            "Income statement": [
                years,
                row("Revenues", "=Drivers!$B$2*Workings!{c}3"),
                row("Operating costs", "=-Drivers!$B$3*Workings!{c}3"),
                row("EBITDA", "={c}2+{c}3"),
                row("Depreciation", "=-Drivers!$B$5/15*Workings!{c}2"),
                row("Net income", "={c}4+{c}5"),
            ],
            "Cash flow": [
                years,
                row("EBITDA", "='Income statement'!{c}4"),
                row("Project Aurora", "=-Drivers!$B$5*(1-Workings!{c}2)"),
                row("Equity paid in", "=-{c}3"),
                row("Net cash flow", "=SUM({c}2:{c}4)"),
            ],
            "Balance sheet": [
                years,
                row("Fixed assets", "=N({b}2)-'Cash flow'!{c}3+'Income statement'!{c}5"),
                row("Cash", "=N({b}3)+'Cash flow'!{c}5"),
                row("Equity", "=N({b}4)+'Cash flow'!{c}4+'Income statement'!{c}6"),
            ],
        }
    )


def swedish_cost(wacc, kronor_to_the_euro):
    """Option 3: CAPEX, less ten years of discounted margins that follow a year of building."""
    margins = sum(70e6 * 1.02 ** (year - 1) / (1 + wacc) ** (1 + year) for year in range(1, 11))
    return (990e6 - margins) / kronor_to_the_euro
