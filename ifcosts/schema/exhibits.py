"""Tables that cannot be live, such as what-ifs. Every output shows them as snapshots."""

from dataclasses import dataclass
from typing import Literal

from ifcosts.model.units import TEXT, Unit


@dataclass(frozen=True)
class Column:
    label: str
    unit: Unit = TEXT


@dataclass(frozen=True)
class Plot:
    """Columns of an exhibit, by position, drawn against its first column."""

    kind: Literal["tornado", "columns", "lines"]
    columns: tuple[int, ...]


@dataclass(frozen=True)
class Exhibit:
    name: str
    title: str
    # Exhibits that name the same sheet share it; a short one may name "Summary". One that names a
    # sheet of the model is for the report alone, as the workbook has those figures live.
    sheet: str
    note: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[float | str | None, ...], ...]
    plot: Plot | None = None
    row_units: tuple[Unit, ...] = ()  # where numbers differ in unit by row, not by column
    row_names: tuple[str, ...] = ()  # where each row is about a quantity of the model
    sums_up: str = ""  # a sheet of the model, whose part of the report it then opens

    @property
    def is_tornado(self) -> bool:
        return self.plot is not None and self.plot.kind == "tornado"

    def unit_at(self, row: int, column: int) -> Unit:
        """A column's own unit wins; one left as TEXT takes the row's."""
        unit = self.columns[column].unit
        return self.row_units[row] if self.row_units and unit is TEXT else unit
