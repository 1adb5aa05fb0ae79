"""Cells picked in the grid, as an answer. It names their labels where that gives the same cells,
so that it still holds in a file with a row inserted."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ifcosts.reading.answers import parse_settings
from ifcosts.reading.answers.record import STATEMENT_PREFIX
from ifcosts.reading.reading import Reading
from ifcosts.schema import Account, Cell, Field, Question, Refusal, Yearly
from ifcosts.web.grid import Grid
from ifcosts.web.steps import Step

_MOST_ROWS = 200
_MOST_CASES = 3  # more numbers than this in a row are years, not Low, Base and High


class _Run(NamedTuple):
    """Cells that give one line."""

    label: str
    cells: Sequence[Cell]


class Pick:
    def __init__(self, reading: Reading, grid: Grid, place: str) -> None:
        if (found := grid.locate(place)) is None:
            raise Refusal.because("No cells are selected.", "Click or drag over them in the sheet.")
        sheet, area = found
        rows = [row for row in sheet.rows if area.top <= row <= area.bottom]
        if len(rows) > _MOST_ROWS:
            raise Refusal.because(f"{place} has {len(rows):,} rows.", "Select fewer.")
        contents = {
            Cell(sheet.name, row, column): content.value
            for row in rows
            for column, content in sheet.rows[row].items()
            if area.left <= column <= area.right
        }
        if not contents:
            raise Refusal.because(f"{place} is empty.", "Select the cells that hold the value.")
        nearby = list(dict.fromkeys(each for row in rows for each in grid.accounts_in(sheet, row)))
        texts = {value for value in contents.values() if isinstance(value, str)}
        self._reading, self._place, self._cells = reading, place, list(contents)
        touched = [each for each in nearby if not contents.keys().isdisjoint(each.cells)]
        # Of a label's several cases, the one in use comes last, and so is the one that is kept.
        named = {
            each.label: each
            for each in nearby
            if each.label and any(text.strip().startswith(each.label) for text in texts)
        }
        self._accounts = touched or list(named.values())

    def is_asked_about_in(self, question: Question) -> bool:
        lines = (cell for each in self._accounts for cell in each.cells)
        return question.cell in {*self._cells, *lines}

    def left_out(self) -> Step:
        return Step.of_settings(f"{self._title}: not an input", *self._each("ignore"))

    def negated(self) -> Step:
        return Step.of_settings(f"{self._title}: the sign is turned round", *self._each("negate"))

    def taken_as(self, field: Field, *, adding: bool, unit: str = "", start: str = "") -> Step:
        """In place of what gives that input now, or else beside it."""
        others = [each for each in _giving(self._reading, field) if each not in self._accounts]
        kept = others if adding and _takes_lines(field) else []
        words = f"{field.label}{' includes' if kept else ':'} {self._title}"
        runs = list(self._runs(field))
        by_label = [] if start else list(self._by_label(field, unit, others, kept))
        by_cell = [_cells_setting(field, run, unit, start) for run in runs]
        wanted = [*(each.cells for each in kept), *(run.cells for run in runs)]
        tried = []
        for settings in (*by_label, by_cell):
            answers = self._reading.answers + parse_settings(settings)
            tried.append(_giving(self._reading.answered(answers), field))
            if _is_just(wanted, tried[-1]):
                return Step.of_settings(words, *settings)
        if kept:
            restated = (_cells_setting(field, _Run(each.label, each.cells)) for each in kept)
            return Step.of_settings(words, *restated, *by_cell)
        # Where neither way gives a value yet, as for want of a unit, the label lasts better.
        return Step.of_settings(words, *(by_label[-1] if by_label and not any(tried) else by_cell))

    @property
    def _title(self) -> str:
        return ", ".join(f"“{each.label}”" for each in self._accounts if each.label) or self._place

    def _each(self, setting: str) -> list[str]:
        names = self._names(self._accounts) or map(str, self._cells)
        return [f"{setting}={name}" for name in names]

    def _names(self, accounts: Sequence[Account]) -> list[str]:
        """By label, unless another line has it too."""
        counts = Counter(each.label.casefold() for each in self._reading.accounts if each.label)
        return [a.label if counts[a.label.casefold()] == 1 else str(a.cells[0]) for a in accounts]

    def _runs(self, field: Field) -> Iterator[_Run]:
        """A label stands for its whole row, and so does one year of it."""
        picked = set(self._cells)
        for account in self._accounts:
            part = [cell for cell in account.cells if cell in picked]
            is_yearly = field.yearly is not Yearly.NEVER and len(account.cells) > _MOST_CASES
            yield _Run(account.label, part if len(part) > is_yearly else account.cells)
        if not self._accounts:
            yield _Run("", self._cells)

    def _by_label(
        self, field: Field, unit: str, others: Sequence[Account], kept: Sequence[Account]
    ) -> Iterator[list[str]]:
        """The settings to try: first the labels alone, then with the present rows set aside."""
        accounts = self._accounts
        are_lines = bool(field.lines or kept or accounts[1:])
        if not accounts or not all(each.label for each in accounts):
            return
        if are_lines and not _takes_lines(field):
            return
        table = "lines" if are_lines else "labels"
        settings = [f"{table}.{field.name}={account.label}" for account in accounts]
        settings += [f"unit_of.{account.label}={unit}" for account in accounts if unit]
        yield settings
        if others and not kept:
            yield [*(f"ignore={name}" for name in self._names(others)), *settings]


def fields_with_lines(reading: Reading) -> set[str]:
    """More cells for one of these may add to it or replace it, so the user must say which."""
    fields = {entry.field for entry in reading.draft.entries if _takes_lines(entry.field)}
    return {field.name for field in fields if _giving(reading, field)}


def _takes_lines(field: Field) -> bool:
    return field.lines is not None or field.name.startswith(STATEMENT_PREFIX)


def _giving(reading: Reading, field: Field) -> list[Account]:
    """Not the reader's guesses, which give way to an answer by themselves."""
    guessed = {question.cell for question in reading.questions if question.code == "guessed-input"}
    return [
        each
        for each in reading.accounts
        if each.is_used and each.field == field.name and each.cells and each.cells[0] not in guessed
    ]


def _is_just(wanted: Sequence[Sequence[Cell]], taken: Sequence[Account]) -> bool:
    """Whether each wanted line is taken, and no other cell."""
    cells = {cell for account in taken for cell in account.cells}
    meant = {cell for line in wanted for cell in line}
    return cells <= meant and not any(map(cells.isdisjoint, wanted))


def _cells_setting(field: Field, run: _Run, unit: str = "", start: str = "") -> str:
    first, last = run.cells[0], run.cells[-1]
    place = str(first) if first == last else f"{first}:{last.address}"
    name = run.label if _takes_lines(field) else ""
    details = (place, unit, start and f"from {start}", name and f"as {name}")
    return f"cells.{field.name}={' '.join(filter(None, details))}"
