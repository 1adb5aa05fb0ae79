"""What became of every number on the sheets of inputs."""

from collections.abc import Iterator, Sequence

from ifcosts.reading.layout import Holds, Kind, Line, Page, Token
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.ledger import Aside, Ledger, State
from ifcosts.reading.values.formats import display_of
from ifcosts.schema import Account, Cell, Role, Use

_BY_ROLE = {Role.CLAIM: Use.RESULT, Role.EXCLUDED: Use.EXCLUDED}
_BY_COLUMN = {
    **dict.fromkeys((Holds.LOW, Holds.BASE, Holds.HIGH, Holds.LIVE), Use.OTHER_CASE),
    **dict.fromkeys((Holds.PREVIOUS, Holds.OTHER, Holds.VALUE), Use.OTHER_CASE),
    Holds.CHANGE: Use.DERIVED,
    Holds.TOTAL: Use.TOTAL,
}
_FIGURES = (Kind.NUMBER, Kind.DATE, Kind.ERROR)


def accounts_of(ledger: Ledger, pages: Sequence[Page], superseded: Sequence[Page]) -> list[Account]:
    states = ledger.states.values()
    accounts = [account for state in states if (account := _account(state))]
    told = {token for state in states for token in _tokens(state.match.line)}
    ends = {token for state in states for token in _ends_of_range(state)}
    for page in pages:
        for line in page.lines:
            accounts += _beside(line, told, ends)
        accounts += _outside_lines(page, {(t.row, t.column) for t in told if t.sheet == page.name})
    for page in superseded:
        tokens = (token for row in page.grid.values() for token in row.values())
        cells = tuple(token.cell for token in tokens if token.kind in _FIGURES)
        accounts.append(Account(page.name, Use.OTHER_CASE, cells, "another sheet takes its place"))
    return accounts


def _tokens(line: Line) -> list[Token]:
    return [token for token in dict.fromkeys(line.tokens or line.strays) if token.sheet]


def _ends_of_range(state: State) -> Iterator[Token]:
    if isinstance(state, Figure) and state.field.role not in _BY_ROLE:
        for holds, end in ((Holds.LOW, state.entry.low), (Holds.HIGH, state.entry.high)):
            if end is not None and (token := state.match.line.under(holds)):
                yield token


def _account(state: State) -> Account | None:
    match, line = state.match, state.match.line
    tokens = _tokens(line)
    if isinstance(state, Figure):
        use = _BY_ROLE.get(state.field.role, Use.INPUT)
        reason = "the rules leave it out" if use is Use.EXCLUDED else ""
        field = state.field.name
    elif isinstance(state, Aside):
        use, reason = state.use, state.reason
        field = match.fields[0].name if use is Use.INPUT and match.fields else ""
    else:
        use, reason, field = Use.ASKED, f"it {state.complaint.fault}" if state.complaint else "", ""
    cells = tuple(token.cell for token in tokens)
    return (
        Account(match.title, use, cells, reason, _shown(tokens[0], line), field) if cells else None
    )


def _beside(line: Line, told: set[Token], ends: set[Token]) -> Iterator[Account]:
    """The numbers of a line that are not its values. Adds them to `told`."""
    groups: dict[tuple[Use, str], list[Token]] = {}
    for at, token in line.row.items():
        if token.kind in _FIGURES and token not in told:
            column = line.header.columns.get(at)
            if line.timeline and not line.values:
                why = Use.UNRELATED, "it heads a column"
            elif token in ends:
                why = Use.INPUT, "it is the input's range"
            elif token.content.struck:
                why = Use.IGNORED, "it is struck through"
            elif column and not (line.timeline and at in line.timeline.periods):
                why = (
                    _BY_COLUMN.get(column.holds, Use.UNRELATED),
                    f"it is under “{column.token.text}”",
                )
            else:
                why = (
                    Use.UNRELATED,
                    "it stands beside the value" if line.label else "it has no label",
                )
            groups.setdefault(why, []).append(token)
            told.add(token)
    for (use, reason), tokens in groups.items():
        yield Account(
            line.label, use, tuple(t.cell for t in tokens), reason, _shown(tokens[0], line)
        )


def _outside_lines(page: Page, told: set[tuple[int, int]]) -> Iterator[Account]:
    rest: dict[bool, list[Cell]] = {}
    for number, row in page.sheet.rows.items():
        for column, content in row.items():
            if type(content.value) in (int, float) and (number, column) not in told:
                is_trial = any(area.holds(number, column) for area in page.sheet.data_tables)
                rest.setdefault(is_trial, []).append(Cell(page.name, number, column))
    if True in rest:
        yield Account("What-if table", Use.RESULT, tuple(rest[True]), "its numbers are trials")
    if False in rest:
        yield Account("", Use.UNRELATED, tuple(rest[False]), "it heads a column")


def _shown(token: Token, line: Line) -> str:
    if token.is_number and not token.text:
        if display_of(token.content.number_format).is_percent:
            return f"{token.number * 100:.6g}%"
        return f"{token.number:,.10g} {line.unit.text if line.unit else line.column_unit}".strip()
    return token.shown
