"""The questions that only ask whether lines were rightly taken, so that several can be ticked."""

from collections.abc import Sequence
from typing import NamedTuple

from ifcosts.reading.reading import Reading
from ifcosts.schema import Cell, Guess, Question
from ifcosts.writing.report.figures import line_of_entry


class Taken(NamedTuple):
    """A guess, with all that the user needs to judge it."""

    cell: Cell
    label: str
    value: str
    meaning: str


def plain_guesses(reading: Reading) -> dict[Question, Sequence[Taken]]:
    """A question is left out unless every line of it can be shown."""
    shown = {
        question: [taken for each in question.guesses if (taken := _taken(each, reading))]
        for question in reading.questions
    }
    return {q: lines for q, lines in shown.items() if lines and len(lines) == len(q.guesses)}


def _taken(guess: Guess, reading: Reading) -> Taken | None:
    """With its value as it counts, since the unit may have been misread too."""
    accounts = [each for each in reading.accounts if each.is_used and guess.cell in each.cells]
    if len({(each.label, each.shown) for each in accounts}) != 1:  # a sentence may give several
        return None
    account, draft = accounts[0], reading.draft
    value = account.shown
    for entry in draft.entries:
        is_its_own = set(filter(None, entry.cells)) <= set(account.cells)
        if (entry.cell, entry.field.name) == (guess.cell, guess.field) and is_its_own:
            line = line_of_entry(entry, draft.symbols)
            counted = f"{line.value} {line.unit}".strip()
            value = f"{account.shown}, making {counted}" if entry.derivation else counted
    return Taken(guess.cell, account.label, value, guess.meaning)
