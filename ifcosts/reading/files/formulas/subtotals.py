"""The rows that SUBTOTAL and AGGREGATE pass over, which the engine would count."""

import re
from itertools import groupby

from ifcosts.model.notation import column_letters
from ifcosts.reading.files.book import CellFinder
from ifcosts.reading.grid import Area, Sheet

SUBTOTALS = ("SUBTOTAL", "AGGREGATE")
_SUBTOTAL = re.compile(rf"\b({'|'.join(SUBTOTALS)})\(", re.IGNORECASE)
_AGGREGATE = r"(_XLFN\.)?AGGREGATE\(([1-9]|1[0-3]),"  # its other functions take no list of ranges
_VISIBLE_ONLY = re.compile(rf"SUBTOTAL\(1(0[1-9]|1[01]),|{_AGGREGATE}[1357],")
_UNFILTERED_ONLY = re.compile(r"SUBTOTAL\(([1-9]|1[01]),")
_SUBTOTALS_TOO = re.compile(rf"{_AGGREGATE}[4-7],")


def counted_ranges(
    call: str, area: Area, sheet: Sheet, finder: CellFinder, filtered_rows: set[int]
) -> list[str] | None:
    """The parts of an area that a call counts, from the call's name on. None if we cannot tell."""
    cells = list(finder.within(area))
    left_out = {(r, c) for r, c in cells if _SUBTOTAL.search(sheet.rows[r][c].formula or "")}
    hidden = {(row, column) for row, column in cells if row in sheet.hidden_rows}
    if _SUBTOTALS_TOO.match(call := call.upper().replace(" ", "")):
        left_out.clear()
    if _VISIBLE_ONLY.match(call):
        left_out |= hidden
    elif _UNFILTERED_ONLY.match(call):
        filtered = {(row, column) for row, column in hidden if row in filtered_rows}
        if filtered_rows and filtered != hidden:  # rows hidden by hand too: programs differ
            return None
        left_out |= filtered
    elif hidden or left_out:
        return None
    if not left_out:
        return [f"{_address(area.top, area.left)}:{_address(area.bottom, area.right)}"]
    ranges = []
    by_column = sorted(cells, key=lambda cell: cell[::-1])
    for (_, is_left_out), group in groupby(by_column, lambda cell: (cell[1], cell in left_out)):
        if not is_left_out:
            stretch = list(group)
            ranges.append(f"{_address(*stretch[0])}:{_address(*stretch[-1])}")
    return ranges or None


def _address(row: int, column: int) -> str:
    return f"{column_letters(column - 1)}{row}"
