"""Answers of one line each, as `--set` takes them: `wacc=7%`, `lines.capex=Kiln`."""

import re
from collections.abc import Iterable
from dataclasses import replace

from ifcosts.reading.answers.grammar import RANGE, SETTINGS, TABLES, Mistake, checked, inputs
from ifcosts.reading.answers.record import EXCHANGE_RATE, STATEMENT_PREFIX, Answers
from ifcosts.schema import Candidate, Problem, Question, Refusal

_CELLS = re.compile(
    rf"(?P<cell>{RANGE})(?: +(?P<unit>[^!]+?))??"
    r"(?: +from (?P<start>-?\d+))?(?: +as (?P<label>.+))?",
    re.DOTALL,
)


def parse_settings(settings: Iterable[str]) -> Answers:
    """The later wins, but sheets, and the cells of an input that has lines, add up."""
    answers, problems = Answers(), []
    for setting in settings:
        try:
            name, given = _as_in_a_map(setting)
            answers += _extending(answers, Answers(**{name: checked(name, given)}))
        except Mistake as mistake:
            problems.append(Problem(f"In {setting!r}, {mistake.args[0]}", mistake.args[1]))
    if problems:
        raise Refusal(problems)
    return answers


def ways_to_answer(question: Question, *, for_many: bool = False) -> list[Candidate]:
    """Its candidates, then the settings that the user would have to complete.

    Among many files of one layout a row may have moved, so it is then named by its label.
    """
    name, ways = question.field, list(question.candidates)
    is_statement = name.startswith(STATEMENT_PREFIX)
    # A value or a cell takes the place of every line that the reader found.
    it = "all of it" if is_statement or (name in inputs() and _adds_up(name)) else "it"
    if name in inputs() or name == EXCHANGE_RATE or (name in SETTINGS and not ways):
        ways.append(Candidate(f"Give {it} yourself", (f"{name}=VALUE",)))
    is_unplaced = question.code == "unused-input" and question.cell and not name
    if for_many and (name in inputs() or is_statement or is_unplaced):
        ways.append(Candidate("Name the input and its row", (f"labels.{name or 'NAME'}=LABEL",)))
    elif name in inputs() or is_statement:
        cells = "C5:Z5" if is_statement else "C5"
        ways.append(Candidate(f"Say where {it} stands", (f"cells.{name}=SHEET!{cells}",)))
    elif is_unplaced:
        ways.append(Candidate("It is the whole of another input", (f"cells.NAME={question.cell}",)))
    return ways


def _as_in_a_map(setting: str) -> tuple[str, object]:
    # A label may hold "=", and a unit or a field's name may not.
    is_keyed_by_label = setting.lstrip().startswith(("units.", "unit_of."))
    left, _, right = setting.rpartition("=") if is_keyed_by_label else setting.partition("=")
    name, _, key = (part.strip() for part in left.partition("."))
    if not name or not (right := right.strip()):
        raise Mistake("a name or a value is missing.", "Write NAME=VALUE, as in wacc=7%.")
    if name in TABLES:
        if not key:
            raise Mistake(f"{name} needs a name after it.", f"Write {name}.NAME={right}.")
        return name, {key: _cell_details(right) if name == "cells" else right}
    if key:
        raise Mistake(f"there is no table {name!r}.", f"Choose from {', '.join(TABLES)}.")
    return (name, right) if name in SETTINGS else ("values", {name: right})


def _cell_details(text: str) -> object:
    """Of `Plan!E20:X20 EURk from 2027 as Maintenance`, all but the cells may be left out."""
    if not (found := _CELLS.fullmatch(text)):
        return text
    given = {key: value for key, value in found.groupdict().items() if value}
    return {key: int(value) if key == "start" else value for key, value in given.items()}


def _extending(earlier: Answers, one: Answers) -> Answers:
    adding = {each.field for each in one.cells if _adds_up(each.field)}
    return replace(
        one,
        sheets=tuple(dict.fromkeys(earlier.sheets + one.sheets)),
        statements=tuple(dict.fromkeys(earlier.statements + one.statements)),
        cells=(*(each for each in earlier.cells if each.field in adding), *one.cells),
    )


def _adds_up(name: str) -> bool:
    """A line of the statements does, too."""
    return name not in inputs() or inputs()[name].lines is not None
