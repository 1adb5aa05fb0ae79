"""Where the what-if tables stand. Their numbers are trials, never inputs."""

import re

from ifcosts.reading.files.addresses import parse_area
from ifcosts.reading.grid import Area

_CELL = r"(\$?[A-Z]+\$?\d+)"
# It names the formula to try, then each input with the cell of its trial value.
_TRIAL = re.compile(rf"=MULTIPLE\.OPERATIONS\({_CELL},[^,]+,{_CELL}(?:,[^,]+,{_CELL})?\)")


def with_trial_values(results: Area) -> Area:
    """A data table, from the cells that hold its results."""
    return results._replace(top=max(results.top - 1, 1), left=max(results.left - 1, 1))


class Trials:
    """LibreOffice's data tables, of which it saves a formula in each cell, in ods and xlsx."""

    def __init__(self) -> None:
        self._by_corner: dict[tuple[int, int], Area] = {}

    def note(self, formula: str, row: int, column: int) -> None:
        if trial := _TRIAL.fullmatch(formula):
            edges = [parse_area(edge) for edge in trial.groups() if edge]
            corner = min(edge.top for edge in edges), min(edge.left for edge in edges)
            # A formula that stands elsewhere says nothing of where the table begins.
            table = self._by_corner.get(corner, with_trial_values(Area(row, column, row, column)))
            self._by_corner[corner] = table._replace(bottom=row, right=column)

    def take(self) -> list[Area]:
        tables, self._by_corner = list(self._by_corner.values()), {}
        return tables
