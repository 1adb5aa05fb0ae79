"""XlsxWriter's worksheet, with a short cut for its columns, rows, cells and links.

It rests on XlsxWriter's internals, so the version is pinned, and a test holds it to the XML that
XlsxWriter writes alone.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, groupby, repeat
from typing import Any, TypeAlias

from xlsxwriter.worksheet import Worksheet

from ifcosts.model.notation import LAST_COLUMN, THIS_COLUMN, column_letters

Stored: TypeAlias = float | str | None
# A value, or a list of numbers for the cells from here to the right; their formula; their format.
Cells: TypeAlias = tuple[Stored | list[float | None], str, Any]

_POINTS_A_PIXEL = 0.75


class QuickWorksheet(Worksheet):  # type: ignore[misc]  # XlsxWriter has no stubs
    """Takes its cells in `cells`, by row and column, and not through `write`.

    Links within the workbook go in `links`, with their target and text. Each format has its index
    as `number`.
    """

    def __init__(self, endings: "Endings") -> None:
        super().__init__()
        self.cells: defaultdict[int, dict[int, Cells]] = defaultdict(dict)
        self.links: dict[tuple[int, int], tuple[str, str]] = {}
        self._endings = endings
        self._charted: dict[int, dict[int, Stored]] = {}

    def settle(
        self, widths: Sequence[float], heights: Mapping[int, float], bands: Mapping[int, Any]
    ) -> tuple[int, int]:
        """Turn the rows into XML, once all are there. Gives the number of rows and of columns."""
        rows, columns = extent(self.cells)
        self._check_dimensions(0, 0)
        self._check_dimensions(rows - 1, columns - 1)
        self._letters = _letters(columns)
        self._pixels = [
            int(width * self.max_digit_width + 0.5) + self.cell_padding for width in widths
        ]
        xml = []
        for row in sorted(self.cells.keys() | heights.keys() | bands.keys()):
            start = f'<row r="{row + 1}"'
            if row in bands:
                start += f' s="{bands[row].number}" customFormat="1"'
            if row in heights:
                pixels = int(heights[row] / _POINTS_A_PIXEL + 0.5)
                self.row_sizes[row] = pixels, False  # by which charts are placed
                start += f' ht="{pixels * _POINTS_A_PIXEL:g}" customHeight="1"'
            xml.append(f"{start}>{self._cells_of(str(row + 1), self.cells.get(row, {}))}</row>")
        self._rows = "".join(xml)
        return rows, columns

    def _cells_of(self, row: str, cells: dict[int, Cells]) -> str:
        xml: list[str] = []
        letters, endings = self._letters, self._endings
        free, index_of = 0, self.str_table._get_shared_string_index
        for column in sorted(cells):
            if column < free:
                raise ValueError(f"{self.name}!{letters[column]}{row} is written twice")
            value, formula, style = cells[column]
            if isinstance(value, str):
                if formula:
                    body = f' t="str"><f>{escaped(formula)}</f><v>{escaped(value)}</v></c>'
                else:
                    body = f' t="s"><v>{index_of(value)}</v></c>'
            elif isinstance(value, list):
                free = column + len(value)
                opening = f'<c r="{THIS_COLUMN}{row}" s="{style.number}"'
                run = _across(opening, formula, letters, column, free)
                xml += chain.from_iterable(zip(run, map(endings.__getitem__, value), strict=True))
                continue
            elif formula:
                body = f"><f>{escaped(formula)}</f{endings[value]}"
            else:
                body = endings[value]
            xml.append(f'<c r="{letters[column]}{row}" s="{style.number}"{body}')
        return "".join(xml)

    def _size_col(self, column: int, anchor: int = 0) -> Any:
        return self._pixels[column] if column < len(self._pixels) else self.default_col_width

    def _write_cols(self) -> None:
        xml, first = "", 1
        for pixels, run in groupby(self._pixels):
            last, width = first + len(list(run)) - 1, pixels * 256 // self.max_digit_width / 256
            xml += f'<col min="{first}" max="{last}" width="{width:.16g}" customWidth="1"/>'
            first = last + 1
        self.fh.write(xml and f"<cols>{xml}</cols>")

    def _write_rows(self) -> None:
        self.fh.write(self._rows)

    def _write_string(self, row: int, column: int, text: str, style: Any = None) -> int:
        return 0  # only `write_url` comes here, and a link's text is among the cells

    def _write_hyperlinks(self) -> None:
        if self.hyperlinks or not self.links:  # a sheet that links to files takes the long way
            for (row, column), (target, text) in self.links.items():
                self.write_url(row, column, f"internal:{target}", None, text)
            super()._write_hyperlinks()
            return
        links = [
            f'<hyperlink ref="{self._letters[column]}{row + 1}" location="{target}" '
            f'display="{self._escape_attributes(text)}"/>'
            for (row, column), (target, text) in sorted(self.links.items())
        ]
        self.fh.write(f"<hyperlinks>{''.join(links)}</hyperlinks>")

    def _get_range_data(self, top: int, left: int, bottom: int, right: int) -> list[Stored]:
        """What a chart stores of the cells that it is drawn from."""
        data: list[Stored] = []
        for row in range(top, bottom + 1):
            data += map(self._stored(row).get, range(left, right + 1))
        return data

    def _stored(self, row: int) -> dict[int, Stored]:
        """By column. It is kept, since each series of a chart asks for the same rows."""
        if row not in self._charted:
            stored = self._charted[row] = {}
            for first, (held, _, _) in self.cells.get(row, {}).items():
                if isinstance(held, list):
                    stored.update(enumerate(held, first))
                else:
                    stored[first] = "" if held is None else held
        return self._charted[row]


class Endings(dict[float | None, str]):
    """What follows the last tag's name and attributes in a cell with this number.

    Most numbers come again, and spelling one is slow.
    """

    def __missing__(self, number: float | None) -> str:
        digits = "" if number is None else repr(float(number) + 0.0).removesuffix(".0")
        ending = self[number] = f"><v>{digits}</v></c>" if digits else "/>"
        return ending


def _across(
    opening: str, formula: str, letters: Sequence[str], first: int, end: int
) -> Iterator[str]:
    """Each cell of a run, up to its ending."""
    pieces = (f"{opening}><f>{escaped(formula)}</f" if formula else opening).split(THIS_COLUMN)
    cells = map(str.join, letters[first:end], repeat(pieces))
    if LAST_COLUMN not in formula:
        return cells
    return map(str.replace, cells, repeat(LAST_COLUMN), letters[first - 1 :])


@cache
def _letters(columns: int) -> tuple[str, ...]:
    return tuple(map(column_letters, range(columns)))


def extent(cells: Mapping[int, Mapping[int, Cells]]) -> tuple[int, int]:
    """The number of rows and of columns."""
    columns = 1
    for row in cells.values():
        held = row[last := max(row)][0]
        end = last + (len(held) if type(held) is list else 1)
        if end > columns:
            columns = end
    return max(cells, default=0) + 1, columns


def escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
