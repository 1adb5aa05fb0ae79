"""Answers as a TOML file, which serves every workbook of one layout."""

import json
import textwrap
import tomllib
from collections.abc import Iterable, Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from ifcosts.reading.answers.grammar import SETTINGS, TABLES, Mistake, checked, texts
from ifcosts.reading.answers.record import Answers, MappedCells, Reply
from ifcosts.reading.answers.settings import parse_settings, ways_to_answer
from ifcosts.schema import Problem, Question, Refusal

HOW_TO_ANSWER = "To answer an open question, take away the # before one of its lines."

_SET = "set"  # a list of settings as `--set` takes them, which win over the rest of the file
_REPLY = "reply"
_WIDTH = 94


def load_map(path: str | PathLike[str]) -> Answers:
    file = Path(path)
    try:
        return parse_map(file.read_bytes(), file.name)
    except OSError as error:
        message = f"The map file {file} cannot be opened: {error.strerror}."
        raise Refusal.because(message, "Check its name and folder.") from error


def parse_map(data: bytes, file_name: str) -> Answers:
    parts: dict[str, Any] = {}
    settings, problems = Answers(), []
    for name, given in _toml(data, file_name).items():
        try:
            if name == _SET:
                settings = parse_settings(texts(name, given))
            elif name == _REPLY:
                parts["replies"] = tuple(each for each in _replies(given) if each.settings)
            else:
                parts[name] = checked(name, given)
        except Mistake as mistake:
            problems.append(Problem(f"In {file_name}, {mistake.args[0]}", mistake.args[1]))
        except Refusal as refusal:
            problems += refusal.within(file_name).problems
    if problems:
        raise Refusal(problems)
    return Answers(**parts) + settings


def _replies(given: object) -> Iterator[Reply]:
    for table in given if isinstance(given, list) else [given]:
        match {"question": "", "layout": "", **table} if isinstance(table, dict) else None:
            case {"question": str(question), "layout": str(layout), "set": listed, **rest} if (
                not rest
            ):
                settings = texts(_SET, listed)
                parse_settings(settings)  # so that a mistake is found once, not in each file
                yield Reply(question, layout, settings)
            case _:
                cure = f"Under each line [[{_REPLY}]], give question, layout and {_SET}."
                raise Mistake(f"a {_REPLY} is not understood.", cure)


def _toml(data: bytes, file_name: str) -> dict[str, object]:
    encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    try:
        return tomllib.loads(data.decode(encoding))
    except UnicodeError as error:
        message = f"The map file {file_name} is not in UTF-8."
        raise Refusal.because(message, "Save it again with that encoding.") from error
    except tomllib.TOMLDecodeError as error:
        message = f"The map file {file_name} is not valid TOML: {error}."
        raise Refusal.because(message, "Put each text in double quotes.") from error


def map_text(answers: Answers, questions: Sequence[Question] = (), heading: str = "") -> str:
    """A map file that gives these answers, with each open question as comments to fill in."""
    given = {name: value for name in SETTINGS if (value := getattr(answers, name))}
    paragraphs = [
        _comment(heading),
        [f"{name} = {_value(value)}" for name, value in given.items() if name not in TABLES],
        [f"# {HOW_TO_ANSWER}", *_to_fill_in(questions)] if questions else [],
        *([f"[{name}]", *_entries(given[name])] for name in TABLES if name in given),
        *(
            [*_reply_head(each.question, each.layout), f"{_SET} = {_value(each.settings)}"]
            for each in answers.replies
        ),
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines) + "\n"


def reply_to_fill_in(question: Question, layout: str, heading: str) -> str:
    """To follow a map's text."""
    to_fill_in = _to_fill_in([question], for_many=True)
    lines = (*_comment(heading), *_reply_head(question.key, layout), *to_fill_in)
    return "\n" + "\n".join(lines) + "\n"


def _reply_head(question: str, layout: str) -> list[str]:
    return [f"[[{_REPLY}]]", f"question = {_value(question)}", f"layout = {_value(layout)}"]


def _to_fill_in(questions: Iterable[Question], *, for_many: bool = False) -> Iterator[str]:
    yield f"{_SET} = ["
    for index, question in enumerate(questions):
        place = f"{question.cell}: " if question.cell else ""
        lines = _comment(place + question.message)
        for candidate in ways_to_answer(question, for_many=for_many):
            settings = " ".join(f"{_value(setting)}," for setting in candidate.settings)
            lines.append(f"# {settings}  # {_printable(candidate.label)}")
        yield from [""] * bool(index) + [f"    {line}" for line in lines]
    yield "]"


def _entries(table: Iterable[tuple[str, str] | MappedCells]) -> Iterator[str]:
    by_key: dict[str, list[str | MappedCells]] = {}
    for entry in table:
        key, value = (entry.field, entry) if isinstance(entry, MappedCells) else entry
        by_key.setdefault(key, []).append(value)
    for key, values in by_key.items():
        name = key if key.isascii() and key.isidentifier() else _value(key)
        yield f"{name} = {_value(values[0] if len(values) == 1 else values)}"


def _value(value: str | int | MappedCells | Sequence[str | MappedCells]) -> str:
    if isinstance(value, str | int):
        # TOML's strings are JSON's, but for the character DEL.
        return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")
    if isinstance(value, MappedCells):
        plain = MappedCells(value.field, value.cells)
        details = [
            f"{key} = {_value(getattr(value, key))}"
            for key in ("unit", "label", "start")
            if getattr(value, key) != getattr(plain, key)
        ]
        cell = _value(value.address)
        return f"{{ cell = {cell}, {', '.join(details)} }}" if details else cell
    items = list(map(_value, value))
    if sum(map(len, items)) < _WIDTH * 2 // 3:
        return f"[{', '.join(items)}]"
    return "[\n" + "".join(f"    {item},\n" for item in items) + "]"


def _comment(text: str) -> list[str]:
    return [f"# {line}" for line in textwrap.wrap(_printable(text), _WIDTH)]


def _printable(text: str) -> str:
    """A line break in an applicant's label must not end the comment that quotes it."""
    return "".join(character if character.isprintable() else " " for character in text)
