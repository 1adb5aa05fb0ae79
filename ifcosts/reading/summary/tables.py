"""A sheet as tables of labelled rows under years, whichever way the years run."""

from collections.abc import Iterator

from ifcosts.methods.summary_sheet import lines
from ifcosts.reading.answers import Answers
from ifcosts.reading.grid import Sheet
from ifcosts.reading.inputs.tokens import Grid, Kind, Line, Token, grid_of, turned
from ifcosts.reading.summary.headers import Header, header_of, says_total
from ifcosts.reading.summary.rows import Row, RowReader, Table
from ifcosts.reading.summary.titles import money_in, volume_in
from ifcosts.reading.summary.vocabulary import statement_of
from ifcosts.reading.values.periods import names_periods
from ifcosts.reading.values.units import parse_unit

_STACK = 3  # headers this close together head the same table
_SURELY_ACROSS = 5  # with this many lines under years across, the years do not run down


def tables_of(sheet: Sheet, label_map: Answers) -> list[Table]:
    across = grid_of(sheet)
    tables = list(_tables(sheet, across, RowReader(label_map)))
    if _lines_found(tables) < _SURELY_ACROSS:
        reader = RowReader(label_map)
        down = [t for band in _bands(across) for t in _tables(sheet, turned(band), reader)]
        tables = down if _lines_found(down) > _lines_found(tables) or not tables else tables
    _apply_title_unit(tables, across, sheet.name)
    return tables


def _lines_found(tables: list[Table]) -> int:
    return sum(len(table.whole_lines) for table in tables)


def _bands(grid: Grid) -> Iterator[Grid]:
    """The sheet cut between statements that stand one under another, each with its years down."""
    headers = [header for stack in _header_stacks(turned(grid)) for header in stack.values()]
    end = max((header.positions[-1] for header in headers), default=max(grid, default=0))
    if end + 1 in grid and any(says_total(token.text) for token in grid[end + 1].values()):
        end += 1
    rest = {number: line for number, line in grid.items() if number > end}
    if rest and _header_stacks(turned(rest)):
        yield {number: line for number, line in grid.items() if number <= end}
        yield from _bands(rest)
    else:
        yield grid


def _tables(sheet: Sheet, grid: Grid, reader: RowReader) -> Iterator[Table]:
    stacks = _header_stacks(grid)
    owner = {number: stack for stack in stacks for number in stack}
    table: Table | None = None
    above: list[Token] = []
    for number, line in grid.items():
        stack = owner.get(number)
        if stack and number == min(stack):
            if table:
                yield table
            best = max(stack, key=lambda at: stack[at].rank)
            captions = {at: t for n in (*stack, best) for at, t in grid[n].items()}
            table = Table(sheet, stack[best], captions, {}, loose=[] if table else above)
        if table is None:
            reader.note_title(line)
            above += _label_of_number(line)
            continue
        table.lines[number] = line
        if stack:
            reader.start(table, line)
        else:
            reader.read(table, line, follows_gap=number - 1 not in grid)
    if table:
        yield table


def _label_of_number(line: Line) -> list[Token]:
    has_number = any(token.kind is Kind.NUMBER for token in line.values())
    return [token for token in line.values() if token.kind is Kind.TEXT][:1] if has_number else []


def _header_stacks(grid: Grid) -> list[dict[int, Header]]:
    stacks: list[dict[int, Header]] = []
    last_amounts = 0
    for number, line in grid.items():
        header = header_of(line, [grid.get(number + step, {}) for step in (-1, 1)])
        if header and stacks and _only_looks_like_years(line, header, stacks[-1]):
            header = None
        if header is None:
            if sum(token.kind is Kind.NUMBER for token in line.values()) > 1:
                last_amounts = number
        elif stacks and last_amounts < max(stacks[-1]) >= number - _STACK:
            stacks[-1][number] = header
        elif not (stacks and _counts_the_years_of(header, stacks[-1])):
            stacks.append({number: header})
    return stacks


def _only_looks_like_years(line: Line, header: Header, stack: dict[int, Header]) -> bool:
    """Staff costs of 2,000, 2,001 and 2,002 under the header of other years."""
    label = next(iter(line.values()))
    if label.kind is not Kind.TEXT or names_periods(label.text) or statement_of(label.text):
        return False
    is_bare = all(line[at].kind is Kind.NUMBER for at in header.positions if at in line)
    years = [other.columns.keys() for other in stack.values() if other.is_calendar]
    return is_bare and not header.is_dated and bool(years) and header.columns.keys() not in years


def _counts_the_years_of(header: Header, stack: dict[int, Header]) -> bool:
    """A row "Operating year" under calendar years starts no new table."""
    return not header.is_calendar and any(
        other.is_calendar and other.positions[-1] == header.positions[-1]
        for other in stack.values()
    )


def _apply_title_unit(tables: list[Table], grid: Grid, sheet_name: str) -> None:
    """Rows under no heading's unit take that of a title or a footnote, if these agree."""
    rows = [row for table in tables for row in table.rows]
    taken = {id(token) for row in rows for token in row.tokens.values() if _is_own(token, row)}
    texts = [
        token.text
        for line in grid.values()
        if not any(token.kind is Kind.NUMBER for token in line.values())
        for token in line.values()
        if id(token) not in taken
    ]
    units = {parse_unit(unit): unit for unit in map(money_in, (*texts, sheet_name)) if unit}
    money = next(iter(units.values())) if len(units) == 1 else ""
    volume = next(filter(None, map(volume_in, texts)), "")
    for row in rows:
        is_volume = row.meaning.field is lines.VOLUME
        row.default_unit = (is_volume and volume) or row.default_unit or money


def _is_own(token: Token, row: Row) -> bool:
    return token is row.unit or token.cell == row.cell
