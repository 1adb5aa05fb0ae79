"""Cells picked in the grid, as an answer. It names their labels where that gives the same cells,
so that it still holds in a file with a row inserted."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ifcosts.reading.answers import parse_settings
from ifcosts.reading.answers.record import STATEMENT_PREFIX
from ifcosts.reading.reading import Reading
from ifcosts.schema import Account, Cell, Field, Refusal
from ifcosts.web.grid import Grid
from ifcosts.web.steps import Step

_MOST_ROWS = 200


class Pick:
    def __init__(self, reading: Reading, grid: Grid, place: str) -> None:
        self._reading = reading
        self._labels = Counter(account.label.casefold() for account in reading.accounts)
        if (found := grid.locate(place)) is None:
            raise Refusal.because("No cells are selected.", "Click or drag over them in the sheet.")
        sheet, area = found
        rows = [row for row in sheet.rows if area.top <= row <= area.bottom]
        if len(rows) > _MOST_ROWS:
            raise Refusal.because(f"{place} has {len(rows):,} rows.", "Select fewer.")
        self._cells = [
            Cell(sheet.name, row, column)
            for row in rows
            for column in sheet.rows[row]
            if area.left <= column <= area.right
        ]
        if not self._cells:
            raise Refusal.because(f"{place} is empty.", "Select the cells that hold the value.")
        nearby = (account for row in rows for account in grid.accounts_in(sheet, row))
        self._accounts = self._touched(list({id(each): each for each in nearby}.values()))
        self._place = place

    def left_out(self) -> Step:
        settings = (f"ignore={name}" for name in self._names())
        return Step.of_settings(f"{self._title}: not an input", *settings)

    def negated(self) -> Step:
        settings = (f"negate={name}" for name in self._names())
        return Step.of_settings(f"{self._title}: the sign is turned round", *settings)

    def taken_as(self, field: Field, *, adding: bool, unit: str = "", start: str = "") -> Step:
        """In place of what gives that input now, or else beside it."""
        words = f"{field.label}{' includes' if adding else ':'} {self._title}"
        before = [each for each in self._reading.accounts if _gives(each, field)]
        kept = before if adding else []
        by_label = [] if start else list(self._by_label(field, unit, before, kept))
        by_cell = [
            *(_cells_setting(field, each.cells, "", "", each.label) for each in kept),
            *(_cells_setting(field, cells, unit, start, label) for label, cells in self._runs()),
        ]
        wanted = {cell for each in (*kept, *self._accounts) for cell in each.cells}
        for settings in by_label:
            if self._cells_of(field, settings) == wanted:
                return Step.of_settings(words, *settings)
        # Where neither way gives a value yet, as for want of a unit, the label lasts better.
        is_stuck = by_label and not self._cells_of(field, by_cell)
        return Step.of_settings(words, *(by_label[-1] if is_stuck else by_cell))

    def _touched(self, nearby: Sequence[Account]) -> list[Account]:
        """A click on a label stands for the numbers to its right."""
        picked = set(self._cells)
        if touched := [each for each in nearby if not picked.isdisjoint(each.cells)]:
            return touched
        ordered = sorted(nearby, key=lambda account: account.cells[0])
        beside = (
            next((a for a in ordered if a.cells[0].row == cell.row and a.cells[0] > cell), None)
            for cell in self._cells
        )
        return list(dict.fromkeys(filter(None, beside)))

    @property
    def _title(self) -> str:
        return ", ".join(f"“{each.label}”" for each in self._accounts if each.label) or self._place

    def _names(self) -> list[str]:
        return [self._name(each) for each in self._accounts] or list(map(str, self._cells))

    def _name(self, account: Account) -> str:
        is_unique = account.label and self._labels[account.label.casefold()] == 1
        return account.label if is_unique else str(account.cells[0])

    def _runs(self) -> Iterator[tuple[str, Sequence[Cell]]]:
        """Each line's label and cells. One cell of a row stands for it all, and several do not."""
        picked = set(self._cells)
        for account in self._accounts:
            part = [cell for cell in account.cells if cell in picked]
            yield account.label, part if len(part) > 1 else account.cells
        if not self._accounts:
            yield "", self._cells

    def _by_label(
        self, field: Field, unit: str, before: Sequence[Account], kept: Sequence[Account]
    ) -> Iterator[list[str]]:
        """The settings to try: first the labels alone, then with the present rows set aside."""
        accounts = self._accounts
        if not accounts or not all(account.label for account in accounts):
            return
        if [tuple(cells) for _, cells in self._runs()] != [account.cells for account in accounts]:
            return
        table = "lines" if kept or len(accounts) > 1 or (field.lines and before) else "labels"
        if table == "lines" and not _takes_lines(field):
            return
        settings = [f"{table}.{field.name}={account.label}" for account in accounts]
        settings += [f"unit_of.{account.label}={unit}" for account in accounts if unit]
        yield settings
        if replaced := [each for each in before if each not in (*kept, *accounts)]:
            yield [*(f"ignore={self._name(each)}" for each in replaced), *settings]

    def _cells_of(self, field: Field, settings: Sequence[str]) -> set[Cell]:
        tried = self._reading.answered(self._reading.answers + parse_settings(settings))
        return {cell for each in tried.accounts if _gives(each, field) for cell in each.cells}


def fields_with_lines(reading: Reading) -> set[str]:
    """More cells for one of these may add to it or replace it, so the user must say which."""
    doubted = {(question.field, question.cell) for question in reading.questions}
    return {
        entry.field.name
        for entry in reading.draft.entries
        if _takes_lines(entry.field) and (entry.field.name, entry.cell) not in doubted
    }


def _takes_lines(field: Field) -> bool:
    return field.lines is not None or field.name.startswith(STATEMENT_PREFIX)


def _gives(account: Account, field: Field) -> bool:
    return account.is_used and account.field == field.name and bool(account.cells)


def _cells_setting(field: Field, cells: Sequence[Cell], unit: str, start: str, label: str) -> str:
    first, last = cells[0], cells[-1]
    place = str(first) if first == last else f"{first}:{last.address}"
    name = label if _takes_lines(field) else ""
    details = (place, unit, start and f"from {start}", name and f"as {name}")
    return f"cells.{field.name}={' '.join(filter(None, details))}"
