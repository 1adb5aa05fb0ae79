"""A small stand-in for the Commission's GHG calculator, with the labels that we read it by."""

from collections.abc import Mapping, Sequence

from ifcosts.model.notation import column_letters
from ifcosts.reading.files import load_sheets
from ifcosts.writing import looks
from ifcosts.writing.book import Book

_Row = Sequence[str | float | None]

_YEARS = [f"Year {year}" for year in range(1, 11)]
_NOTE = "A made-up stand-in. The Commission's own calculator is in the call's submission system."
_FORMATS = {"Summary!A13": "0.0%", "Emissions!C8": "0.000", "Emissions!C9": "0.000"}


def ghg_calculator(quantities: Sequence[float], reference: float, project: float) -> bytes:
    """Ten years' tonnes of product, and the tCO2e of a tonne in each of the two scenarios."""
    sheets = {"Summary": _summary(), "Emissions": _emissions(quantities, reference, project)}
    # Written twice, so that each formula stores its value.
    calculated = load_sheets(_written(sheets, {}), "")
    stored = {
        f"{sheet.name}!{column_letters(column - 1)}{row}": content.value
        for sheet in calculated
        for row, cells in sheet.rows.items()
        for column, content in cells.items()
        if isinstance(content.value, float | int | str)
    }
    return _written(sheets, stored)


def _summary() -> list[_Row]:
    return [
        ("Category", "EII"),
        ("Calculator version", "v7.0"),
        (),
        ("Absolute GHG emission avoidance", "Reference emissions", "Project emissions"),
        ("∆GHGabs", "tCO2e", "tCO2e"),
        ("=B9-C9", "=Emissions!M11", "=Emissions!M12"),
        (),
        ("Relative GHG emission avoidance",),
        ("∆GHGrel",),
        ("=A9/B9",),
        (),
        ("The years add up to the total", '=IF(ROUND(A9-Emissions!M13,2)=0,"OK","ERR")'),
    ]


def _emissions(quantities: Sequence[float], reference: float, project: float) -> list[_Row]:
    def yearly(label: str, row: int, formula: str) -> _Row:
        columns = (column_letters(index + 2) for index in range(len(_YEARS)))
        return (label, "tCO2e", *map(formula.format, columns), f"=SUM(C{row}:L{row})")

    return [
        ("Parameter", "Unit of measure", *_YEARS, "Total"),
        ("Quantity of Principal Product", "t", *quantities, "=SUM(C5:L5)"),
        (),
        ("Emissions of a tonne",),
        ("Reference", "tCO2e/t", reference),
        ("Project", "tCO2e/t", project),
        (),
        yearly("Reference emissions", 11, "={0}5*$C$8"),
        yearly("Project emissions", 12, "={0}5*$C$9"),
        yearly("∆GHGabs", 13, "={0}11-{0}12"),
    ]


def _written(sheets: dict[str, list[_Row]], stored: Mapping[str, float | str]) -> bytes:
    book = Book("GHG calculator (fictional)")
    for name, rows in sheets.items():
        page = book.page(name)
        page.title(f"GHG calculator: {name.lower()}", _NOTE)
        page.widths([34, 20, *[18 if name == "Summary" else 11] * 11])
        for row, cells in enumerate(rows, 3):
            if str(next(iter(cells), "")).startswith(("Absolute", "Relative", "Parameter")):
                page.header(row, map(str, cells), right=range(1, len(cells)))
                continue
            for column, value in enumerate(cells):
                place = f"{name}!{column_letters(column)}{row + 1}"
                look = looks.PLAIN + looks.number_format(_FORMATS.get(place, "#,##0"))
                if isinstance(value, str) and value.startswith("="):
                    page.formula(row, column, value, stored.get(place, 0), look)
                else:
                    page.value(row, column, value, look if column else looks.PLAIN)
        page.finish(len(rows) + 3, max(map(len, rows)))
    return book.to_bytes()
