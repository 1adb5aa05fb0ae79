"""A reading laid open, whether or not it is complete: what `ifcosts read` shows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ifcosts.reading.answers import map_text
from ifcosts.reading.grid import ErrorValue
from ifcosts.reading.reading import Reading
from ifcosts.review.assessment import basis_as_json, inputs_as_json
from ifcosts.review.calculation import Calculation, calculate
from ifcosts.schema import Account, Cell, Problem, Refusal, Use
from ifcosts.version import JSON_SCHEMA

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Survey:
    """What was taken from a file, what was set aside and why, and what is asked."""

    reading: Reading

    @property
    def method(self) -> str | None:
        return self.reading.draft.method or None

    @property
    def currency(self) -> str | None:
        return self.reading.currency or None

    @property
    def problems(self) -> tuple[Problem, ...]:
        """Why an audit would be refused."""
        return self._calculated.problems if isinstance(self._calculated, Refusal) else ()

    @cached_property
    def _calculated(self) -> Calculation | Refusal:
        try:
            return calculate(self.reading.submission())
        except Refusal as refusal:
            return refusal

    @cached_property
    def unused(self) -> list[Account]:
        return [account for account in self.reading.accounts if not account.is_used]

    @cached_property
    def account_of(self) -> dict[Cell, Account]:
        """Where a cell has several, its use comes before any reason to set it aside."""
        accounts = sorted(self.reading.accounts, key=lambda account: account.is_used)
        return {cell: account for account in accounts for cell in account.cells}

    @property
    def inputs(self) -> pd.DataFrame:
        """A row for each single value that was taken, with its unit, sheet and cell."""
        return self.reading.draft.inputs

    @property
    def annual_inputs(self) -> pd.DataFrame:
        """A row for each value that was taken year by year."""
        return self.reading.draft.annual_inputs

    @property
    def statements(self) -> pd.DataFrame:
        """By line and year, in the file's own currency, with costs positive."""
        import pandas as pd

        lines = {name: dict(line.by_year) for name, line in self.reading.statements.items()}
        by_year = pd.DataFrame(lines, dtype=float).sort_index()
        return by_year.T.rename_axis(index="line", columns="year")

    @property
    def questions(self) -> pd.DataFrame:
        """The costliest first: code, message, cell, candidates, impact."""
        records = [question.to_dict() for question in self.reading.questions]
        return _frame(records, "code message cell candidates impact").astype({"impact": float})

    @property
    def set_aside(self) -> pd.DataFrame:
        """A row for each line that was not used: label, use, reason, shown, cells."""
        return _frame(list(map(_account_as_json, self.unused)), "label use reason shown cells")

    @property
    def cells(self) -> pd.DataFrame:
        """A row for every cell that is not empty. Labels and unread sheets have an empty use."""
        return _frame(list(self._cells()), "sheet cell row column value use field label reason")

    def _cells(self) -> Iterator[tuple[object, ...]]:
        for sheet in self.reading.sheets:
            for row, contents in sheet.rows.items():
                for column, content in contents.items():
                    cell, value = Cell(sheet.name, row, column), content.value
                    shown = value.code if isinstance(value, ErrorValue) else value
                    its = self.account_of.get(cell)
                    use = (its.use.value, its.field, its.label, its.reason) if its else ("",) * 4
                    yield sheet.name, cell.address, row, column, shown, *use

    def to_dict(self) -> dict[str, Any]:
        """What `ifcosts read --json` prints."""
        draft = self.reading.draft
        model = self._calculated.model if isinstance(self._calculated, Calculation) else None
        return {
            "schema": JSON_SCHEMA,
            "method": self.method,
            "currency": self.currency,
            "inputs": inputs_as_json(draft, model),
            "statements": {
                name: {
                    "cells": list(map(str, line.cells)),
                    "by_year": {str(year): value for year, value in line.by_year.items()},
                }
                for name, line in self.reading.statements.items()
            },
            "questions": [question.to_dict() for question in draft.questions],
            "set_aside": list(map(_account_as_json, self.unused)),
        } | basis_as_json(draft)

    def to_map(self) -> str:
        """A map file that gives this reading again, with the open questions as comments."""
        reading = self.reading
        labels = dict.fromkeys((*reading.answers.labels, *self._sure_labels()))
        labelled = replace(reading.answers, labels=tuple(labels))
        is_same = _essence(reading.answered(labelled)) == _essence(reading)
        heading = f"How ifcosts read {reading.draft.file_name or 'the file'}."
        return map_text(labelled if is_same else reading.answers, reading.questions, heading)

    def _sure_labels(self) -> Iterator[tuple[str, str]]:
        """Not those of lines, which a heading places; nor of a guess, which a map would confirm."""
        reading = self.reading
        doubted = {cell for question in reading.questions if (cell := question.cell)}
        labels = [account.label for account in reading.accounts]
        for entry in reading.draft.entries:
            account = self.account_of.get(entry.cell) if entry.cell else None
            if (
                account
                and account.use is Use.INPUT
                and account.label.strip()
                and labels.count(account.label) == 1
                and doubted.isdisjoint(account.cells)
                and not (entry.field.lines or entry.derivation or entry.by_user)
            ):
                yield entry.field.name, account.label


def ranges(cells: Sequence[Cell]) -> list[str]:
    """Neighbours in a row or a column as one: Plan!C5:E5."""
    runs: list[tuple[Cell, Cell]] = []
    for cell in cells:
        first, last = runs[-1] if runs else (cell, cell)
        is_next = (cell.row, cell.column) in (
            (first.row, last.column + 1) if first.row == last.row else None,
            (last.row + 1, first.column) if first.column == last.column else None,
        )
        if is_next and cell.sheet == last.sheet:
            runs[-1] = first, cell
        else:
            runs.append((cell, cell))
    return [str(first) if first == last else f"{first}:{last.address}" for first, last in runs]


def _essence(reading: Reading) -> object:
    draft = reading.draft
    return (
        draft.method,
        [(entry.name, entry.value, entry.unit, entry.cell) for entry in draft.entries],
        [(finding.code, finding.cell) for finding in draft.findings],
        reading.problems,
        reading.statements,
    )


def _account_as_json(account: Account) -> dict[str, Any]:
    return {
        "label": account.label,
        "use": account.use.value,
        "reason": account.reason,
        "shown": account.shown,
        "cells": list(map(str, account.cells)),
    }


def _frame(records: Sequence[Any], columns: str) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(list(records), columns=columns.split())
