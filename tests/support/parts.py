"""A workbook as the XML in its zip, for looks and edits that need no loading of every cell."""

import re
from io import BytesIO
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

from openpyxl.utils.cell import coordinate_to_tuple, range_to_tuple


class Parts:
    def __init__(self, data):
        with ZipFile(BytesIO(data)) as archive:
            self._parts = {name: archive.read(name) for name in archive.namelist()}
        book = fromstring(self._parts["xl/workbook.xml"])
        self._areas = {each.get("name"): each.text for each in book.iterfind(".//{*}definedName")}
        self._sheets = {
            each.get("name"): f"xl/worksheets/sheet{number}.xml"
            for number, each in enumerate(book.iterfind(".//{*}sheet"), 1)
        }

    def named(self, name):
        """The sheet, row and columns of a defined name, counted from 1."""
        sheet, (first, row, last, _) = range_to_tuple(self._areas[name])
        return sheet, row, range(first, last + 1)

    def formulas(self):
        """The sheet, address, row and column of each cell that has one."""
        for sheet, part in self._sheets.items():
            for cell in fromstring(self._parts[part]).iterfind(".//{*}f/.."):
                if address := cell.get("r"):  # a data bar, say, has formulas too
                    yield sheet, address, *coordinate_to_tuple(address)

    def stored(self, sheet):
        """By address, the type and the text of each value that is stored."""
        cells = fromstring(self._parts[self._sheets[sheet]]).iterfind("{*}sheetData/*/*")
        return {cell.get("r"): (cell.get("t", "n"), cell.findtext("{*}v")) for cell in cells}

    def fill_in(self, sheet, address, number):
        part, empty_cell = self._sheets[sheet], rf'(<c r="{address}"[^>]*)/>'.encode()
        filled = rf"\1><v>{number}</v></c>".encode()
        self._parts[part], found = re.subn(empty_cell, filled, self._parts[part])
        assert found == 1, f"{sheet}!{address} is no empty cell"

    def replace_in_sheets(self, pattern, replacement):
        for part in self._sheets.values():
            self._parts[part] = re.sub(pattern, replacement, self._parts[part])

    def to_bytes(self):
        with ZipFile(saved := BytesIO(), "w") as archive:
            for name, data in self._parts.items():
                archive.writestr(name, data)
        return saved.getvalue()
