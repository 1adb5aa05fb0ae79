"""Made-up workbooks that the reader cannot finish without asking."""

from io import BytesIO

import openpyxl

from tests.sensitivity.plain_projects import slides_cost


def saved(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer := BytesIO())
    return buffer.getvalue()


def polish(capex=25_000, rows_inserted=0):
    """A product with a market price, and no word of English."""
    rows = [
        ["Wytwórnia spoiwa: założenia"],
        *[["Uwaga wnioskodawcy"]] * rows_inserted,
        [],
        ["Pozycja", "Wartość", "Jednostka"],
        ["Zdolność produkcyjna", 100_000, "t/rok"],
        ["Cena rynkowa", 100, "EUR/t"],
        ["Nakłady inwestycyjne", capex, "tys. EUR"],
        ["Okres budowy", 1, "lata"],
        ["Okres eksploatacji", 20, "lata"],
        ["Surowce", 60, "EUR/t"],
        ["Koszty stałe", 1_500, "tys. EUR/rok"],
        ["Waloryzacja", "2%"],
        ["Stopa dyskontowa", "7,5%"],
    ]
    return saved({"Założenia": rows})


def polish_cost(capex=25_000):
    return slides_cost(0.075, capex=capex * 1000, carbon_allowances=0)
