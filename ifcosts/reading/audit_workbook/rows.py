"""The rows of an audit workbook's sheets."""

from collections.abc import Iterator
from typing import NamedTuple

from ifcosts.reading.grid import CellValue, Sheet
from ifcosts.schema import Cell

START_AGAIN = "Undo the change, or audit the applicant's own workbook again."


class Row(NamedTuple):
    sheet: Sheet
    number: int

    def value(self, column: int) -> CellValue | None:
        content = self.sheet.rows.get(self.number, {}).get(column)
        return None if content is None or content.value == "" else content.value

    def text(self, column: int) -> str:
        value = self.value(column)
        return "" if value is None else str(value)

    def cell(self, column: int) -> Cell:
        return Cell(self.sheet.name, self.number, column)

    def below(self, rows: int) -> "Row":
        return Row(self.sheet, self.number + rows)

    def filled_columns(self) -> list[int]:
        return [column for column in self.sheet.rows.get(self.number, {}) if self.text(column)]


def rows_of(sheet: Sheet | None) -> Iterator[Row]:
    if sheet is not None:
        yield from (Row(sheet, number) for number in sheet.rows)
