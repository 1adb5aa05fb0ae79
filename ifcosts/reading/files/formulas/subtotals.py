"""The rows that SUBTOTAL and AGGREGATE pass over, which the engine would count."""

import re
from itertools import groupby

from ifcosts.model.notation import column_letters
from ifcosts.reading.files.book import CellFinder
from ifcosts.reading.grid import Area, Sheet

SUBTOTALS = ("SUBTOTAL", "AGGREGATE")
_SUBTOTAL = re.compile(rf"\b({'|'.join(SUBTOTALS)})\(", re.IGNORECASE)
_VISIBLE_ONLY = re.compile(r"SUBTOTAL\(\s*1(0[1-9]|1[01])\s*,", re.IGNORECASE)
_HIDDEN_TOO = re.compile(r"SUBTOTAL\(\s*([1-9]|1[01])\s*,", re.IGNORECASE)


def counted_ranges(
    call: str, area: Area, sheet: Sheet, finder: CellFinder, *, has_filter: bool
) -> list[str] | None:
    """The parts of an area that a call counts, from the call's name on. None if we cannot tell."""
    cells = list(finder.within(area))
    left_out = {(r, c) for r, c in cells if _SUBTOTAL.search(sheet.rows[r][c].formula or "")}
    hidden = {(row, column) for row, column in cells if row in sheet.hidden_rows}
    if _VISIBLE_ONLY.match(call):
        left_out |= hidden
    elif _HIDDEN_TOO.match(call):
        if hidden and has_filter:  # rows hidden by hand count, and filtered ones do not
            return None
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
