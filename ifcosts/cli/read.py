"""ifcosts read"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ifcosts.cli import options
from ifcosts.cli.terminal import print_json, say, say_wrapped, show_finding

if TYPE_CHECKING:
    from ifcosts.reading.reading import Statement
    from ifcosts.review.survey import Survey
    from ifcosts.schema import Cell, Entry, Submission

_LONGEST_TEXT = 44
_MOST_OF_A_USE = 8
_MOST_RANGES = 3


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Any workbook, complete or not.")],
    summary: options.Summary = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "-o",
            "--output",
            metavar="MARKED.xlsx",
            help="Write a copy, coloured by each cell's use.",
        ),
    ] = None,
    save_map: Annotated[
        Path | None,
        typer.Option(
            "--save-map", metavar="OUT.toml", help="Write a map file, with the questions."
        ),
    ] = None,
    as_json: options.Json = False,
    rules: options.Rules = None,
    method: options.Method = None,
    basis: options.Basis = None,
    map_file: options.Map = None,
    settings: options.Settings = None,
) -> None:
    """Show how a workbook is read, and what is asked.

    Exit 0 for any file that opens.
    """
    from ifcosts import api

    survey = api.survey(
        file,
        output,
        summary=summary,
        method=method,
        rules=rules,
        map=map_file,
        basis=basis,
        settings=settings,
        save_map=save_map,
    )
    if as_json:
        print_json(survey.to_dict())
        return
    say(file.name, bold=True)
    _show(survey)
    for name, path in (("Marked copy", output), ("Map file", save_map)):
        if path:
            say(f"{name}: {path}")


def _show(survey: Survey) -> None:
    from ifcosts.cli.questions import show_questions

    reading, draft = survey.reading, survey.reading.draft
    facts = f"Method: {survey.method or 'not known'} · Currency: {survey.currency or 'not stated'}"
    say(facts + " · Basis: the statements" * (draft.basis == "statements"))
    inputs = [entry for entry in draft.entries if not entry.name.startswith("summary_")]
    _show_table("Inputs", [_input(entry, draft) for entry in inputs])
    _show_table("Statements", [_statement(*line) for line in reading.statements.items()])
    _show_set_aside(survey)
    asked = {question.finding for question in draft.questions}
    if remarks := [finding for finding in draft.findings if finding not in asked]:
        say()
        say(f"Remarks: {len(remarks)}", bold=True)
        for finding in sorted(remarks, key=lambda finding: finding.rank):
            show_finding(finding)
    say()
    show_questions(draft.questions, in_full=True)
    say()
    if survey.problems:
        say("This is not yet enough for an audit.", bold=True, colour="red")
        for problem in survey.problems:
            if not any(problem.message in question.message for question in draft.questions):
                say_wrapped(f"- {problem}", "  ")
    else:
        say(f"This is enough for {'a provisional' if draft.questions else 'an'} audit.", bold=True)


def _show_set_aside(survey: Survey) -> None:
    seen: Counter[str] = Counter()
    lines = []
    for account in sorted(survey.unused, key=lambda account: account.use):
        seen[account.use] += 1
        if seen[account.use] <= _MOST_OF_A_USE:
            lines.append((account.use.value, account.label, account.shown, _places(account.cells)))
    _show_table("Set aside", lines, len(survey.unused))
    if more := [f"{n - _MOST_OF_A_USE:,} {use}" for use, n in seen.items() if n > _MOST_OF_A_USE]:
        say_wrapped(f"And {', '.join(more)}. -o and --json show them all.", "  ")


def _input(entry: Entry, draft: Submission) -> tuple[str, ...]:
    if entry.is_row:
        value = _years(list(entry.by_year))
    elif isinstance(entry.value, int | float):
        value = entry.unit.describe(entry.value, draft.symbols)
    else:
        value = str(entry.value)
    origin = "given by you" if entry.is_typed else entry.origin
    return entry.field.name, entry.title, value, origin


def _statement(name: str, line: Statement) -> tuple[str, ...]:
    total = f"{sum(line.by_year.values()):z,.0f} in all"
    return (
        name,
        _years([year for year, value in line.by_year.items() if value]),
        total,
        _places(line.cells),
    )


def _years(years: Sequence[int]) -> str:
    ends = dict.fromkeys(str(end(years)) for end in (min, max)) if years else ()
    return f"year{'s' * (len(ends) > 1)} {' to '.join(ends)}" if ends else "empty"


def _places(cells: Sequence[Cell]) -> str:
    from ifcosts.review.survey import ranges

    places = ranges(cells)
    return ", ".join(places[:_MOST_RANGES]) + ", …" * (len(places) > _MOST_RANGES)


def _show_table(title: str, lines: Sequence[tuple[str, ...]], count: int = 0) -> None:
    """The last column, which names the cells, is never cut short."""
    say()
    say(f"{title}: {count or len(lines) or 'none'}", bold=True)
    widths = [min(max(map(len, column)), _LONGEST_TEXT) for column in zip(*lines, strict=True)]
    for *texts, place in lines:
        cut = (
            text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 1]}…"
            for text in texts
        )
        say("  " + "  ".join((*map(str.ljust, cut, widths), place)))
