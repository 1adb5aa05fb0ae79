"""XlsxWriter's worksheet, with a short cut for the plain cells that we write by the thousand.

It rests on XlsxWriter's internals, so the version is pinned, and a test holds it to the XML that
XlsxWriter writes alone.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from xlsxwriter.worksheet import Worksheet

from ifcosts.model.notation import LAST_COLUMN, THIS_COLUMN, column_letters

Stored: TypeAlias = float | str | None
# A value, or a list of numbers for the cells from here to the right; their formula; their format.
Cells: TypeAlias = tuple[Stored | list[float | None], str, Any]


class QuickWorksheet(Worksheet):  # type: ignore[misc]  # XlsxWriter has no stubs
    """Takes its cells in `cells`, by row and column, and not through `write`.

    Each format has its index as `number`.
    """

    def __init__(self) -> None:
        super().__init__()
        self.cells: defaultdict[int, dict[int, Cells]] = defaultdict(dict)

    def settle(self) -> tuple[int, int]:
        """Turn the cells into XML, once all are there. Gives the number of rows and of columns."""
        rows, columns = extent(self.cells)
        self._check_dimensions(0, 0)
        self._check_dimensions(rows - 1, columns - 1)
        letters = [*map(column_letters, range(columns))]
        self._rows = {n: self._xml(str(n + 1), self.cells[n], letters) for n in sorted(self.cells)}
        return rows, columns

    def _write_string(self, row: int, column: int, text: str, style: Any = None) -> int:
        return 0  # only `write_url` comes here, and a link's text is among the cells

    def _write_rows(self) -> None:
        for row in sorted(self._rows.keys() | self.row_info.keys()):
            if row not in self._rows:
                self._write_empty_row(row, None, self.row_info[row])
            elif row in self.row_info:
                self._write_row(row, None, self.row_info[row])
                self.fh.write(f"{self._rows[row]}</row>")
            else:
                self.fh.write(f'<row r="{row + 1}">{self._rows[row]}</row>')

    def _get_range_data(self, top: int, left: int, bottom: int, right: int) -> list[Stored]:
        """What a chart stores of the cells that it is drawn from."""
        data: list[Stored] = []
        for row in range(top, bottom + 1):
            stored: dict[int, Stored] = {}
            for first, (held, formula, _) in self.cells.get(row, {}).items():
                if first > right or (first < left and not isinstance(held, list)):
                    continue
                for column, value in enumerate(held if isinstance(held, list) else [held], first):
                    is_as_held = formula or isinstance(value, str)
                    stored[column] = (
                        value if is_as_held else "" if value is None else f"{value:.16g}"
                    )
            data += map(stored.get, range(left, right + 1))
        return data

    def _xml(self, row: str, cells: dict[int, Cells], letters: list[str]) -> str:
        parts: list[str] = []
        free, index_of = 0, self.str_table._get_shared_string_index
        for column in sorted(cells):
            if column < free:
                raise ValueError(f"{self.name}!{letters[column]}{row} is written twice")
            value, formula, style = cells[column]
            rest = f'{row}" s="{style.number}"'
            if formula:
                formula = escaped(formula)
            if type(value) is list:
                free = column + len(value)
                parts += _across(letters[column - 1], letters[column:free], rest, formula, value)
                continue
            if not isinstance(value, str):
                if formula:
                    body = f"><f>{formula}</f><v>{value}</v></c>"
                else:
                    body = "/>" if value is None else f"><v>{value:.16G}</v></c>"
            elif formula:
                body = f' t="str"><f>{formula}</f><v>{escaped(value)}</v></c>'
            else:
                body = f' t="s"><v>{index_of(value)}</v></c>'
            parts.append(f'<c r="{letters[column]}{rest}{body}')
        return "".join(parts)


def _across(
    before: str, letters: list[str], rest: str, formula: str, values: Sequence[float | None]
) -> list[str]:
    if not formula:
        return [
            f'<c r="{here}{rest}/>' if n is None else f'<c r="{here}{rest}><v>{n:.16G}</v></c>'
            for here, n in zip(letters, values, strict=True)
        ]
    pieces = f'<c r="{THIS_COLUMN}{rest}><f>{formula}</f><v>'.split(THIS_COLUMN)
    cells = [f"{here.join(pieces)}{n}</v></c>" for here, n in zip(letters, values, strict=True)]
    if LAST_COLUMN not in formula:
        return cells
    pairs = zip(cells, (before, *letters), strict=False)
    return [cell.replace(LAST_COLUMN, last) for cell, last in pairs]


def extent(cells: Mapping[int, Mapping[int, Cells]]) -> tuple[int, int]:
    """The number of rows and of columns."""
    columns = 1
    for row in cells.values():
        held = row[last := max(row)][0]
        columns = max(columns, last + (len(held) if type(held) is list else 1))
    return max(cells, default=0) + 1, columns


def escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
