"""XlsxWriter's worksheet, with a short cut for its columns, rows, cells and links.

It rests on XlsxWriter's internals, so the version is pinned, and a test holds it to the XML that
XlsxWriter writes alone.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import groupby, repeat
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
        xml: list[str] = []
        for row in sorted(self.cells.keys() | heights.keys() | bands.keys()):
            band = f' s="{bands[row].number}" customFormat="1"' if row in bands else ""
            height = ""
            if row in heights:
                self.row_sizes[row], height = _sized(heights[row])  # charts are placed by them
            xml.append(f'<row r="{row + 1}"{band}{height}>')
            if row in self.cells:
                self._add_cells(str(row + 1), self.cells[row], xml)
            xml.append("</row>")
        self._rows = "".join(xml)
        self.str_table.count += self._rows.count('" t="s"><')
        return rows, columns

    def _add_cells(self, row: str, cells: dict[int, Cells], xml: list[str]) -> None:
        letters, endings, free = self._letters, self._endings, 0
        for column in sorted(cells):
            if column < free:
                raise ValueError(f"{self.name}!{letters[column]}{row} is written twice")
            value, formula, style = cells[column]
            if isinstance(value, list):
                free = column + len(value)
                opening = f'<c r="{THIS_COLUMN}{row}" s="{style.number}"'
                run = [""] * (2 * len(value))
                run[::2] = _across(opening, formula, letters, column, free)
                run[1::2] = map(endings.__getitem__, value)
                xml += run
            elif not formula:
                xml.append(f'<c r="{letters[column]}{row}" s="{style.number}"{endings[value]}')
            elif isinstance(value, str):
                xml.append(
                    f'<c r="{letters[column]}{row}" s="{style.number}" t="str">'
                    f"<f>{escaped(formula)}</f><v>{escaped(value)}</v></c>"
                )
            else:
                xml.append(
                    f'<c r="{letters[column]}{row}" s="{style.number}">'
                    f"<f>{escaped(formula)}</f{endings[value]}"
                )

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
        links = [_link_xml(*cell, *link) for cell, link in sorted(self.links.items())]
        self.fh.write(f"<hyperlinks>{''.join(links)}</hyperlinks>")

    def stored_in(self, top: int, left: int, bottom: int, right: int) -> list[Stored]:
        """What a chart stores of the cells that it is drawn from."""
        data: list[Stored] = []
        for row in range(top, bottom + 1):
            cells = self.cells.get(row, {})
            stored: dict[int, Stored] = {}
            for first in (left,) if left == right and left in cells else cells:
                if isinstance(held := cells[first][0], list):
                    stored.update(enumerate(held, first))
                else:
                    stored[first] = "" if held is None else held
            data += map(stored.get, range(left, right + 1))
        return data


class Endings(dict[Stored, str]):
    """What follows the last tag's name and attributes in a cell with this value.

    Most values come again, and spelling a number is slow. A text joins the workbook's `texts`.
    """

    def __init__(self, texts: Any) -> None:
        self._texts = texts
        self[None] = "/>"

    def __missing__(self, value: float | str) -> str:
        if isinstance(value, str):
            texts = self._texts
            index = texts.string_table[value] = texts.unique_count
            texts.unique_count += 1
            ending = f' t="s"><v>{index}</v></c>'
        else:
            ending = f"><v>{repr(float(value) + 0.0).removesuffix('.0')}</v></c>"
        self[value] = ending
        return ending


@lru_cache(maxsize=256)
def _sized(points: float) -> tuple[tuple[int, bool], str]:
    """A row's height as XlsxWriter notes it, and as XML."""
    pixels = int(points / _POINTS_A_PIXEL + 0.5)
    return (pixels, False), f' ht="{pixels * _POINTS_A_PIXEL:g}" customHeight="1"'


def _link_xml(row: int, column: int, target: str, text: str) -> str:
    shown = escaped(text).replace('"', "&quot;").replace("\n", "&#xA;")
    cell = f"{column_letters(column)}{row + 1}"
    return f'<hyperlink ref="{cell}" location="{target}" display="{shown}"/>'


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
    if "&" in text or "<" in text or ">" in text:
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return text
