"""What each setting may hold, whether it comes from a map file or from `--set`."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import fields
from datetime import date
from functools import cache
from typing import Any

import numpy as np

from ifcosts.methods import all_methods, method_named
from ifcosts.methods.summary_sheet import FIELDS as STATEMENT_FIELDS
from ifcosts.reading.answers.record import EXCHANGE_RATE, Answers, MappedCells
from ifcosts.reading.files.addresses import column_number
from ifcosts.reading.values.labels import nearest
from ifcosts.reading.values.units import parse_unit
from ifcosts.schema import Cell, Field, Refusal

SETTINGS = tuple(setting.name for setting in fields(Answers) if setting.name != "replies")
TABLES = ("values", "labels", "lines", "headings", "units", "unit_of", "cells")
BASES = ("inputs", "statements")

_ADDRESS = r"\$?([A-Za-z]{1,3})\$?([1-9]\d{0,6})"
RANGE = rf"(?:(.+?)!)?{_ADDRESS}(?::{_ADDRESS})?"
_CELL_KEYS = ("cell", "unit", "label", "start")
_LONGEST_ROW = 2000


class Mistake(Exception):
    """What is wrong with one setting, and the cure."""


def checked(name: str, given: object) -> Any:
    """The value that `Answers` holds for this setting."""
    match name:
        case "sheets" | "ignore" | "negate" | "statements" | "confirm":
            return texts(name, given)
        case "case":
            return _text(name, given)
        case "decimal":
            return _choice(name, given, (".", ","))
        case "basis":
            return _choice(name, given, BASES)
        case "method":
            return _method(_text(name, given))
        case "labels" | "lines" | "headings":
            return tuple(
                (_field(field, _named_by(name), " that takes lines" * (name != "labels")), label)
                for field, labels in _table(name, given).items()
                for label in texts(f"{name}.{field}", labels)
            )
        case "values":
            return tuple(_value(field, value) for field, value in _table(name, given).items())
        case "units":
            return tuple((typed, _unit(ours)) for typed, ours in _table(name, given).items())
        case "unit_of":
            return tuple((of, _text(name, unit)) for of, unit in _table(name, given).items())
        case "cells":
            return tuple(_all_cells(_table(name, given)))
    raise Mistake(f"there is no setting {name!r}.", f"Choose from {', '.join(SETTINGS)}.")


def texts(name: str, given: object) -> tuple[str, ...]:
    each = given if isinstance(given, list) else [given]
    if not all(isinstance(text, str) and text.strip() for text in each):
        raise Mistake(f"{name} is not text.", 'Write "one text" or ["one", "another"].')
    return tuple(map(str, each))


def as_typed(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        # The number 1.125 has one meaning. As text it could be over a thousand; 1.1250 could not.
        return re.sub(r"\.\d{3}$", r"\g<0>0", np.format_float_positional(value, trim="-"))
    return str(value)


@cache
def inputs() -> dict[str, Field]:
    """Those of every method, since one map may serve several."""
    methods = reversed(all_methods().values())
    return {name: field for method in methods for name, field in method.form.fields.items()}


def _named_by(table: str) -> Mapping[str, Field]:
    takes_any = table in ("labels", "cells")
    fitting = {name: field for name, field in inputs().items() if takes_any or field.lines}
    return STATEMENT_FIELDS | fitting


def _table(name: str, given: object) -> Mapping[str, object]:
    if not isinstance(given, dict):
        raise Mistake(f"{name} is not a table.", f"Put its entries under a line [{name}].")
    return given


def _text(name: str, given: object) -> str:
    if not isinstance(given, str) or not given.strip():
        raise Mistake(f"{name} is not text.", "Put it in double quotes.")
    return given


def _choice(name: str, given: object, choices: tuple[str, ...]) -> str:
    if given not in choices:
        quoted = (f'"{choice}"' for choice in choices)
        raise Mistake(f"{name} is {given!r}.", f"Write {' or '.join(quoted)}.")
    return str(given)


def _method(name: str) -> str:
    try:
        return method_named(name).name
    except Refusal as refusal:
        raise Mistake(f"there is no method {name!r}.", refusal.problems[0].cure) from None


def _field(name: str, among: Mapping[str, Field], kind: str = "", also: str = "") -> str:
    if name in among or (also and name == also):
        return name
    names = {text: field.name for field in among.values() for text in (field.label, field.name)}
    close = nearest(name, names := names | ({also: also} if also else {}))
    raise Mistake(
        f"there is no input {name!r}{kind}.",
        f"Did you mean {names[close]}?"
        if close
        else "Give its name, such as capex or wacc. The manual lists the names.",
    )


def _value(name: str, given: object) -> tuple[str, str]:
    typed = as_typed(given) if isinstance(given, int | float | date) else given
    return _field(name, inputs(), also=EXCHANGE_RATE), _text(f"the value of {name}", typed)


def _unit(given: object) -> str:
    if not isinstance(given, str) or not parse_unit(given):
        raise Mistake(f"{given!r} is not a unit.", 'Write one such as "EURk/year" or "EUR/t".')
    return given


def _all_cells(table: Mapping[str, object]) -> Iterator[MappedCells]:
    for name, given in table.items():
        for each in given if isinstance(given, list) else [given]:
            details = each if isinstance(each, dict) else {"cell": each}
            label, start = details.get("label", ""), details.get("start", 1)
            if details.keys() - _CELL_KEYS or not isinstance(label, str) or type(start) is not int:
                raise Mistake(
                    f"cells.{name} is not understood.",
                    'Write { cell = "Sheet!C5", unit = "EURk" }, with label and start if needed.',
                )
            unit = _unit(details["unit"]) if "unit" in details else ""
            field = _field(name, _named_by("cells"))
            yield MappedCells(field, _cells(details.get("cell")), unit, label, start)


def _cells(given: object) -> tuple[Cell, ...]:
    if isinstance(given, str) and (found := re.fullmatch(RANGE, given.strip())):
        sheet = (found[1] or "").removeprefix("'").removesuffix("'").replace("''", "'")
        rows = range(int(found[3]), int(found[5] or found[3]) + 1)
        columns = range(column_number(found[2]), column_number(found[4] or found[2]) + 1)
        if 1 in (len(rows), len(columns)) and 0 < len(rows) * len(columns) <= _LONGEST_ROW:
            return tuple(Cell(sheet, row, column) for row in rows for column in columns)
    raise Mistake(
        f"{given!r} is not a cell, a row or a column.", 'Write "Sheet!C5" or "Sheet!C5:E5".'
    )
