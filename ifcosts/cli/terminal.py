"""Printing. Whatever a file says reaches the terminal as plain text, never as markup or codes."""

from __future__ import annotations

import codecs
import json
import re
import shutil
import textwrap
import traceback
from typing import TYPE_CHECKING

import typer

if TYPE_CHECKING:
    from ifcosts.schema import Finding

# Control characters, and those that turn the direction of the text.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_COLOURS = {"error": "red", "warning": "yellow", "note": None}
_WIDEST = 110
_PLAIN_SIGNS = {
    "−": "-",
    "–": "-",
    "×": "*",
    "÷": "/",
    "≤": "<=",
    "≥": ">=",
    "…": "...",
    "“": '"',
    "”": '"',
    "€": "EUR",
}

NEAREST_CHARACTER = "ifcosts-nearest"


def _nearest_character(error: UnicodeError) -> tuple[str, int]:
    """Output that is redirected on Windows goes through a code page, which lacks the minus sign."""
    assert isinstance(error, UnicodeEncodeError)
    return _PLAIN_SIGNS.get(error.object[error.start], "?"), error.start + 1


codecs.register_error(NEAREST_CHARACTER, _nearest_character)


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text)


def say(
    text: str = "", *, bold: bool = False, colour: str | None = None, err: bool = False
) -> None:
    typer.secho(printable(text), bold=bold, fg=colour, err=err)


def say_wrapped(text: str, indent: str = "", *, err: bool = False) -> None:
    width = min(shutil.get_terminal_size((_WIDEST, 0)).columns - 1, _WIDEST)
    for line in textwrap.wrap(
        printable(text), max(width - len(indent), 30), break_on_hyphens=False
    ):
        say(indent + line, err=err)


def print_json(data: object) -> None:
    typer.echo(json.dumps(data, indent=2, allow_nan=False))


def show_finding(finding: Finding) -> None:
    impact = None if finding.impact is None else f"impact {finding.impact:+z,.0f} EUR"
    details = ", ".join(str(each) for each in (finding.cell, finding.source, impact) if each)
    heading = f"  {finding.severity}: {finding.code}{f' ({details})' if details else ''}"
    say(heading, colour=_COLOURS[finding.severity])
    say_wrapped(finding.message, "    ")


def show_failure(error: Exception) -> None:
    from ifcosts.cli.questions import show_refusal
    from ifcosts.schema import Refusal

    if isinstance(error, Refusal):
        show_refusal(error)
        return
    for line in "".join(traceback.format_exception(error)).splitlines():
        say(line, err=True)
    say("This is a fault in ifcosts, not in your file. Please report it.", colour="red", err=True)
