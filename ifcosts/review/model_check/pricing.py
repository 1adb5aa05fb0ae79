"""What a fault is worth: its formula is put back, and the model is recalculated."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from ifcosts.methods import method_named
from ifcosts.reading.files.formulas.graph import Place
from ifcosts.reading.files.formulas.what_if import CannotRecalculateError, WhatIf
from ifcosts.reading.grid import Content
from ifcosts.reading.reader import read_sheets
from ifcosts.reading.reading import Reading
from ifcosts.reading.settling.statements import BASIS
from ifcosts.review.calculation import calculate
from ifcosts.review.model_check.model import Fault, Model, in_words
from ifcosts.schema import Cell, Refusal, Role, Submission

_LINES = {
    "revenues": "the revenues",
    "benefits": "the operational benefits",
    "opex": "the operating costs",
    "periodic_costs": "the lifecycle costs",
    "capex": "CAPEX",
}
_CELLS_TO_READ_AGAIN = 60_000  # in all, for the faults that move an input
_NOISE = 1e-9  # relative


class Price(NamedTuple):
    words: str = ""
    impact: float | None = None
    method: str = ""  # by which it was calculated
    is_provisional: bool = False

    def holds_for(self, application: Submission) -> bool:
        return self.method == application.method and not self.is_provisional


class Effect(NamedTuple):
    """What putting a formula back does."""

    price: Price  # by the model's own reading
    amounts: Mapping[Cell, float]  # the new ones, if the statements move


class Pricer:
    def __init__(self, model: Model, reading: Reading, rules: str | None) -> None:
        self._model, self._reading, self._rules = model, reading, rules
        self._cells_left = _CELLS_TO_READ_AGAIN
        # A fault in the workings moves no input, so the statements are tried too.
        self._stated = reading
        if not reading.answers.basis and reading.draft.basis != BASIS:
            stated = reading.answered(replace(reading.answers, basis=BASIS))
            self._stated = stated if stated.statements else reading
        statements = self._stated.statements
        self._lines = {
            words: model.places(statements[name].cells)
            for name, words in _LINES.items()
            if name in statements
        }
        self._inputs = model.places(_input_cells(reading)).difference(
            *(self._lines.values() if reading.draft.basis == BASIS else ())
        )

    @cached_property
    def feeders(self) -> dict[str, set[Place]]:
        """The cells behind each thing that the relevant cost is made of."""
        others = self._inputs.difference(*self._lines.values())
        ends = self._lines | {"an input of the relevant cost": others}
        return {name: self._model.graph.upstream(places) for name, places in ends.items()}

    def effect(self, fault: Fault) -> Effect:
        if not (self._lines or self._cost is not None):
            return Effect(Price("No figure: we find no revenues or costs. See ifcosts read."), {})
        try:
            changes = self._what_if.with_formulas(fault.repair)
        except CannotRecalculateError as error:
            cause = f"{self._model.cell(error.place)} {error.reason}"
            return Effect(Price(f"No figure: we cannot recalculate this model, since {cause}."), {})
        moved = {p: new for p, new in changes.items() if _differ(self._model.content(p), new)}
        if not self._years.isdisjoint(moved):
            return Effect(Price("No figure: it moves the periods that head the statements."), {})
        amounts = {
            self._model.cell(place): number
            for place, content in moved.items()
            if isinstance(number := content.value or 0, int | float)
        }
        if not (totals := self._moved_totals(amounts)):
            amounts = {}
        if self._cost is not None and not self._inputs.isdisjoint(moved):
            return Effect(self._read_again(changes, self._cost), amounts)
        if not amounts:
            is_known = self._cost is not None or self._own_draft is not None
            same = "With the formula put back, the relevant cost stays as it is."
            return Effect(Price(same * bool(changes), 0.0) if is_known else Price(), {})
        unknown = Price(
            f"Putting the formula back moves {totals} over all years. No figure for the relevant "
            "cost: ifcosts read --basis statements says what it lacks."
        )
        own = self._own_draft and self.in_statements(self._own_draft, amounts)
        return Effect(own or unknown, amounts)

    def in_statements(self, draft: Submission, amounts: Mapping[Cell, float]) -> Price | None:
        """With the method and the WACC of this submission, which may be another file's."""
        before, after = (
            _relevant_cost(self._stated.restated(draft, each).submission) for each in ({}, amounts)
        )
        if before is None or after is None:
            return None
        of_rows = (q for q in self._stated.questions if q.code.startswith("statement-"))
        asked = (*draft.questions, *of_rows)
        return _price(replace(draft, basis=BASIS, questions=asked), before - after)

    def _moved_totals(self, amounts: Mapping[Cell, float]) -> str:
        before, moves = self._stated.statements, []
        after = self._stated.restated(self._stated.draft, amounts).statements
        for name in (name for name in _LINES if name in before):
            if before[name].by_year != after[name].by_year:
                move = sum(after[name].by_year.values()) - sum(before[name].by_year.values())
                amount = f"{move:+z,.{0 if abs(move) >= 100 else 2}f} {self._stated.currency}"
                moves.append(f"{_LINES[name]} by {amount.strip()}")
        return in_words(moves)

    def _read_again(self, changes: Mapping[Place, Content], before: float) -> Price:
        if self._cells_left <= 0:
            return Price("No figure: a model of this size is not read again for every fault.")
        book = self._model.book.copy()
        self._cells_left -= book.cell_count
        for (sheet, row, column), content in changes.items():
            book.sheets[sheet].rows.setdefault(row, {})[column] = content
        reading = read_sheets(book.finished_sheets(), self._reading.answers, self._rules)
        after = _relevant_cost(None if reading.problems else reading.draft)
        if after is None or _outline(reading) != _outline(self._reading):
            return Price("No figure: with the formula put back, the file is read differently.")
        return _price(self._reading.draft, before - after)

    @cached_property
    def _cost(self) -> float | None:
        return _relevant_cost(None if self._reading.problems else self._reading.draft)

    @cached_property
    def _own_draft(self) -> Submission | None:
        """Where the model's statements give a relevant cost by themselves."""
        stated = self._stated
        return stated.draft if stated.draft.basis == BASIS and not stated.problems else None

    @cached_property
    def _years(self) -> set[Place]:
        """The cells that date the statements. While one is wrong, so is their reading."""
        lines = {self._model.line_at(place) for each in self._lines.values() for place in each}
        timelines = {line.timeline for line in lines if line and line.timeline}
        return self._model.places(token.cell for each in timelines for token in each.row.values())

    @cached_property
    def _what_if(self) -> WhatIf:
        wanted = self._inputs if self._cost is not None else set()
        wanted = wanted.union(self._years, *self._lines.values())
        return WhatIf(self._model.book, self._model.graph, wanted)


def _input_cells(reading: Reading) -> list[Cell]:
    entries = [entry for entry in reading.draft.entries if entry.field.role is Role.INPUT]
    operands = (each for e in entries if e.derivation for each in e.derivation.operands)
    cells = (cell for entry in entries for cell in (entry.cell, *entry.cells))
    return list(filter(None, (*cells, *(each.cell for each in operands))))


def _differ(old: Content | None, new: Content) -> bool:
    if old and isinstance(old.value, int | float) and isinstance(new.value, int | float):
        return abs(old.value - new.value) > _NOISE * abs(old.value)
    return old is None or old.value != new.value


def _relevant_cost(submission: Submission | None) -> float | None:
    try:
        return calculate(submission).results.get("relevant_cost") if submission else None
    except Refusal:
        return None


def _outline(reading: Reading) -> object:
    """If this changes, a difference is the reader's and not the fault's."""
    draft = reading.draft
    inputs = (entry for entry in draft.entries if entry.field.role is Role.INPUT)
    return draft.method, draft.basis, {entry.name for entry in inputs}


def _price(draft: Submission, impact: float) -> Price:
    source = f" from the statements ({method_named(draft.method).title})" * (draft.basis == BASIS)
    change = f"{'falls' if impact > 0 else 'rises'} by {abs(impact):,.0f} EUR"
    words = (
        f"With the formula put back, the relevant cost{source} "
        f"{change if round(impact) else 'stays as it is'}."
    )
    if is_provisional := any(question.field != "basis" for question in draft.questions):
        words += " That is provisional: ifcosts read shows the open questions."
    return Price(words, impact, draft.method, is_provisional)
