"""The applicant's sheets as the page shows them: only the cells in view, each with its use."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time
from functools import cached_property
from itertools import islice

from ifcosts.model.notation import column_letters
from ifcosts.reading.files.addresses import parse_area
from ifcosts.reading.grid import Area, Content, ErrorValue, Sheet
from ifcosts.reading.reading import Reading
from ifcosts.reading.values.formats import display_of
from ifcosts.schema import Account, Cell, Use

_MOST_ROWS, _MOST_PIXELS = 120, 6000  # of one window: more than any screen holds
_ROWS_THAT_SET_WIDTHS = 80
_NARROWEST, _WIDEST, _CHARACTER, _PADDING = 40, 300, 7, 20  # pixels
_LONGEST_TEXT = 500

# Several uses share a colour: the user needs to know only whether a number counts.
_LOOKS = {
    Use.INPUT: "taken",
    Use.STATEMENT: "statement",
    Use.ASKED: "asked",
    Use.EXCLUDED: "left-out",
    Use.IGNORED: "left-out",
}
_OTHERWISE = "passed"


@dataclass(frozen=True)
class Shown:
    """A cell in view."""

    column: int
    text: str = ""
    in_full: str = ""  # its formula, or all its digits
    looks: str = ""
    account: Account | None = None


@dataclass(frozen=True)
class Row:
    number: int
    is_hidden: bool
    label: str  # where that has scrolled out of view
    cells: list[Shown]


@dataclass(frozen=True)
class Window:
    sheet: Sheet
    extent: Area
    heading: int  # the width of the row numbers, with any labels beside them
    columns: list[tuple[str, int]]  # the letters and the width of each
    rows: list[Row]


class Grid:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self.sheets = {sheet.name: sheet for sheet in reading.sheets}
        self._extents: dict[str, Area] = {}

    def locate(self, place: str) -> tuple[Sheet, Area] | None:
        """Of `Inputs!B7` or `Plan!C5:E5`, if the workbook has such a sheet."""
        name, _, address = place.rpartition("!")
        try:
            return self.sheets[name], parse_area(address)
        except (KeyError, ValueError):
            return None

    def accounts_in(self, sheet: Sheet, row: int) -> list[Account]:
        return self._by_row.get((sheet.name, row), [])

    def window(self, sheet: Sheet, top: int, left: int, rows: int, pixels: int) -> Window:
        """From that corner: so many rows, and the columns that fill so many pixels."""
        numbers = range(top, top + min(rows, _MOST_ROWS))
        sample = [
            *islice(sheet.rows.values(), _ROWS_THAT_SET_WIDTHS),
            *(sheet.rows.get(number, {}) for number in numbers),
        ]
        widths: list[int] = []
        while sum(widths) < min(pixels, _MOST_PIXELS):
            widths.append(_width(sample, left + len(widths)))
        columns = range(left, left + len(widths))
        shown = [self._row(sheet, number, columns) for number in numbers]
        heading = _CHARACTER * len(str(numbers.stop)) + _PADDING
        return Window(
            sheet,
            self._extent(sheet),
            heading + min(pixels // 4, _WIDEST) * any(row.label for row in shown),
            [(column_letters(c - 1), width) for c, width in zip(columns, widths, strict=True)],
            shown,
        )

    def _row(self, sheet: Sheet, number: int, columns: range) -> Row:
        contents = sheet.rows.get(number, {})
        accounts = {
            cell.column: account
            for account in self.accounts_in(sheet, number)
            for cell in account.cells
            if cell.row == number and cell.sheet == sheet.name
        }
        cells = []
        for column in columns:
            if (content := contents.get(column)) is None:
                cells.append(Shown(column))
                continue
            account = accounts.get(column)
            looks = _looks(content, account, Cell(sheet.name, number, column) in self._asked)
            in_full = (content.formula or str(content.value))[:_LONGEST_TEXT]
            cells.append(Shown(column, text_of(content), in_full, " ".join(looks), account))
        passed = (each.value for column, each in contents.items() if column < columns.start)
        label = next((value for value in passed if isinstance(value, str)), "")
        return Row(number, number in sheet.hidden_rows, label[:_LONGEST_TEXT], cells)

    def _extent(self, sheet: Sheet) -> Area:
        if sheet.name not in self._extents:
            right = max((next(reversed(row), 1) for row in sheet.rows.values()), default=1)
            self._extents[sheet.name] = Area(1, 1, next(reversed(sheet.rows), 1), right)
        return self._extents[sheet.name]

    @cached_property
    def _by_row(self) -> dict[tuple[str, int], list[Account]]:
        """Those in use come last, and so give a cell that has two accounts its colour."""
        by_row = defaultdict(list)
        for account in sorted(self._reading.accounts, key=lambda account: account.is_used):
            for row in {(cell.sheet, cell.row) for cell in account.cells}:
                by_row[row].append(account)
        return by_row

    @cached_property
    def _asked(self) -> set[Cell | None]:
        questions = self._reading.questions
        guessed = {guess.cell for each in questions for guess in each.guesses}
        return {each.cell for each in questions} | guessed


def text_of(content: Content) -> str:
    """Much as the spreadsheet shows it."""
    match content.value:
        case str(text):
            return text[:_LONGEST_TEXT]
        case bool(truth):
            return str(truth).upper()
        case ErrorValue(code):
            return code
        case datetime() | date() | time() as moment:
            return str(moment).removesuffix(" 00:00:00")
        case number:
            display = display_of(content.number_format)
            grouping = "," if "," in (content.number_format or "") else ""
            digits = ".10g" if display.decimals is None else f".{display.decimals}f"
            value = number * (100 if display.is_percent else 1) / display.divisor
            return f"{value:z{grouping}{digits}}{'%' * display.is_percent} {display.unit}".strip()


def _looks(content: Content, account: Account | None, is_asked: bool) -> Iterator[str]:
    if is_asked:
        yield _LOOKS[Use.ASKED]
    elif account:
        yield _LOOKS.get(account.use, _OTHERWISE)
    if not isinstance(content.value, str):
        yield "number"
    if content.struck:
        yield "struck"


def _width(rows: Iterable[dict[int, Content]], column: int) -> int:
    """A text that is the last of its row runs on over the empty cells, and so needs no room."""
    longest = max(
        (
            len(text_of(content))
            for row in rows
            if (content := row.get(column))
            and not (isinstance(content.value, str) and column == next(reversed(row)))
        ),
        default=0,
    )
    return max(_NARROWEST, min(_CHARACTER * longest + _PADDING, _WIDEST))
