"""A map file: how to read a layout or a language that we have never seen."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from ifcosts.methods import all_methods
from ifcosts.methods.summary_sheet import FIELDS as SUMMARY_FIELDS
from ifcosts.reading.files.addresses import column_number
from ifcosts.reading.values.labels import nearest
from ifcosts.reading.values.units import parse_unit
from ifcosts.schema import Cell, Field, Problem, Refusal

_KEYS = ("sheets", "ignore", "decimal", "labels", "lines", "headings", "units", "cells")
_CELL_KEYS = ("cell", "unit", "label", "start")
_ADDRESS = r"\$?([A-Z]{1,3})\$?([1-9]\d{0,6})"
_RANGE = re.compile(rf"(?:(.+)!)?{_ADDRESS}(?::{_ADDRESS})?", re.IGNORECASE)
_LONGEST_ROW = 2000

Pairs = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class MappedCells:
    """Where a field's value stands, or its year-by-year row. An empty sheet name is the first."""

    field: str
    cells: tuple[Cell, ...]
    unit: str = ""
    label: str = ""  # of a named line
    start: int = 1  # the year of a row's first cell


@dataclass(frozen=True)
class Answers:
    sheets: tuple[str, ...] = ()  # the only sheets to read
    ignore: tuple[str, ...] = ()  # labels, or cells such as Sheet!C5, to pass over
    decimal: str = ""  # the decimal mark of numbers typed as text
    labels: Pairs = ()  # a field's name and one more label for it
    lines: Pairs = ()  # a field's name and the label of a line of it, wherever that stands
    headings: Pairs = ()  # a field's name and one more heading for its lines
    units: Pairs = ()  # a unit as typed, and as we spell it
    cells: tuple[MappedCells, ...] = ()  # of an input or of a statement line
    values: Pairs = ()  # a field's name, or exchange_rate, and its value as typed: "7%"
    unit_of: Pairs = ()  # a row's label, a cell or a sheet's name, and the unit of its amounts
    negate: tuple[str, ...] = ()  # labels or cells whose sign is to be turned round
    case: str = ""  # the head of the column to read, among several cases
    statements: tuple[str, ...] = ()  # the only sheets to take statement lines from
    confirm: tuple[str, ...] = ()  # the keys of questions whose proposal is right
    method: str = ""
    basis: str = ""


class _Mistake(Exception):
    """What is wrong with one setting, and the cure."""


def load_map(path: str | PathLike[str]) -> Answers:
    file = Path(path)
    try:
        data = file.read_bytes()
        encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        settings = tomllib.loads(data.decode(encoding))
    except OSError as error:
        message = f"The map file {file} cannot be opened: {error.strerror}."
        raise Refusal.because(message, "Check its name and folder.") from error
    except UnicodeError as error:
        message = f"The map file {file.name} is not in UTF-8."
        raise Refusal.because(message, "Save it again with that encoding.") from error
    except tomllib.TOMLDecodeError as error:
        message = f"The map file {file.name} is not valid TOML: {error}."
        raise Refusal.because(message, "Put each text in double quotes.") from error

    parts, problems = {}, []
    for name, given in settings.items():
        try:
            parts[name] = _setting(name, given)
        except _Mistake as mistake:
            problems.append(Problem(f"In {file.name}, {mistake.args[0]}", mistake.args[1]))
    if problems:
        raise Refusal(problems)
    return Answers(**parts)


def _setting(name: str, given: object) -> Any:
    match name:
        case "sheets" | "ignore":
            return _texts(name, given)
        case "decimal":
            if given not in (".", ","):
                raise _Mistake(f"decimal is {given!r}.", 'Write "." or ",".')
            return given
        case "labels" | "lines" | "headings":
            also = SUMMARY_FIELDS.values() if name == "labels" else ()
            return tuple(
                (_field(field, with_lines=name != "labels", also=also), label)
                for field, labels in _table(name, given).items()
                for label in _texts(f"{name}.{field}", labels)
            )
        case "units":
            return tuple((typed, _unit(ours)) for typed, ours in _table(name, given).items())
        case "cells":
            return tuple(_all_cells(_table(name, given)))
    raise _Mistake(f"there is no setting {name!r}.", f"Choose from {', '.join(_KEYS)}.")


def _table(name: str, given: object) -> Mapping[str, object]:
    if not isinstance(given, dict):
        raise _Mistake(f"{name} is not a table.", f"Put its entries under a line [{name}].")
    return given


def _texts(name: str, given: object) -> tuple[str, ...]:
    texts = given if isinstance(given, list) else [given]
    if not all(isinstance(text, str) and text.strip() for text in texts):
        raise _Mistake(f"{name} is not text.", 'Write "one text" or ["one", "another"].')
    return tuple(map(str, texts))


def _field(name: str, *, with_lines: bool = False, also: Iterable[Field] = ()) -> str:
    fields = (field for method in all_methods().values() for field in method.form.fields.values())
    fitting = [field for field in (*fields, *also) if field.lines or not with_lines]
    if any(field.name == name for field in fitting):
        return name
    names = {text: field.name for field in fitting[::-1] for text in (field.label, field.name)}
    close = nearest(name, names)
    raise _Mistake(
        f"there is no input {name!r}{' that takes lines' if with_lines else ''}.",
        f"Did you mean {names[close]}?"
        if close
        else 'Put its name first, as in capex = "Investissements". The manual lists the names.',
    )


def _unit(given: object) -> str:
    if not isinstance(given, str) or not parse_unit(given):
        raise _Mistake(f"{given!r} is not a unit.", 'Write one such as "EURk/year" or "EUR/t".')
    return given


def _all_cells(table: Mapping[str, object]) -> Iterator[MappedCells]:
    for field, given in table.items():
        for each in given if isinstance(given, list) else [given]:
            details = each if isinstance(each, dict) else {"cell": each}
            label, start = details.get("label", ""), details.get("start", 1)
            if details.keys() - _CELL_KEYS or not isinstance(label, str) or type(start) is not int:
                raise _Mistake(
                    f"cells.{field} is not understood.",
                    'Write { cell = "Sheet!C5", unit = "EURk" }, with label and start if needed.',
                )
            unit = _unit(details["unit"]) if "unit" in details else ""
            yield MappedCells(_field(field), _cells(details.get("cell")), unit, label, start)


def _cells(given: object) -> tuple[Cell, ...]:
    if isinstance(given, str) and (found := _RANGE.fullmatch(given.strip())):
        sheet = (found[1] or "").removeprefix("'").removesuffix("'").replace("''", "'")
        rows = range(int(found[3]), int(found[5] or found[3]) + 1)
        columns = range(column_number(found[2]), column_number(found[4] or found[2]) + 1)
        if 1 in (len(rows), len(columns)) and 0 < len(rows) * len(columns) <= _LONGEST_ROW:
            return tuple(Cell(sheet, row, column) for row in rows for column in columns)
    raise _Mistake(
        f"{given!r} is not a cell, a row or a column.", 'Write "Sheet!C5" or "Sheet!C5:E5".'
    )
