"""Reads the Financial Model Summary Sheet.

`selection` finds it; `headers`, `tables` and `rows` find its years and rows; `amounts` converts;
`vocabulary` and `meanings` name each row; `totals`, `earnings` and `choice` count each once.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ifcosts.methods import method_named
from ifcosts.methods.summary_sheet import FIELDS
from ifcosts.reading.answers import Answers
from ifcosts.reading.grid import Sheet
from ifcosts.reading.summary.entries import read_tables
from ifcosts.reading.summary.rows import Table
from ifcosts.reading.summary.selection import (
    Candidate,
    belongs_with,
    candidates_among,
    is_titled,
    separate,
)
from ifcosts.schema import Cell, Entry, Finding, Refusal, Severity, Submission

__all__ = ["separate", "with_summary"]

_LAYOUT = (
    "Head its columns, or its rows, with years such as 2024, FY24 or Year 3, and label its lines "
    "as the template does: Revenues, Operating costs, CAPEX."
)


def with_summary(
    submission: Submission,
    sheets: Sequence[Sheet],
    *,
    is_own_file: bool,
    label_map: Answers | None = None,
) -> Submission:
    """The submission with the summary's lines as further entries, in place of any that it had."""
    method = method_named(submission.method)
    if is_own_file and not method.gives_relevant_cost:
        message = f"{method.title} gives no relevant cost to reconcile a summary sheet with."
        raise Refusal.because(message, "Leave out the summary file.")
    if not method.gives_relevant_cost or not (sheets or is_own_file):
        return submission
    label_map = label_map or Answers()
    candidates = candidates_among(sheets, label_map)
    try:
        entries, findings = _read(candidates, submission, label_map)
    except Refusal as refusal:
        if is_own_file or candidates[0].is_named:
            raise
        entries, findings = [], [_unread(candidates[0], refusal)]
    if is_own_file and not entries:
        raise Refusal.because("The summary file holds no summary sheet with figures.", _LAYOUT)
    kept = [entry for entry in submission.entries if not entries or entry.field.name not in FIELDS]
    return replace(
        submission, entries=(*kept, *entries), findings=(*submission.findings, *findings)
    )


def _read(
    candidates: Sequence[Candidate], submission: Submission, label_map: Answers
) -> tuple[list[Entry], list[Finding]]:
    if not candidates:
        return [], []
    best, *others = candidates
    if not best.tables and is_titled(best.sheet) and (cell := _first_number(best.sheet)):
        raise Refusal.because("The summary sheet has figures, but no years.", _LAYOUT, cell)
    tables, passed_over = list(best.tables), []
    for other in others:
        if belongs_with(other, {name for table in tables for name in table.whole_lines}):
            tables += other.tables
        elif other.whole_lines:
            passed_over.append(other)
    tables = _on_one_calendar([table for table in tables if table.rows])
    if not tables:
        return [], []
    entries, findings = read_tables(tables, submission, label_map)
    return entries, [*findings, *_choice_of_sheet(best, passed_over)]


def _on_one_calendar(tables: Sequence[Table]) -> list[Table]:
    """Counted years and calendar years do not mix, so those of the fullest table hold."""
    fullest = max(tables, key=lambda table: len(table.whole_lines), default=None)
    return [t for t in tables if fullest and t.header.is_calendar == fullest.header.is_calendar]


def _first_number(sheet: Sheet) -> Cell | None:
    numbers = (
        Cell(sheet.name, number, column)
        for number, row in sheet.rows.items()
        for column, content in row.items()
        if isinstance(content.value, int | float) and content.value
    )
    return next(numbers, None)


def _choice_of_sheet(best: Candidate, passed_over: Sequence[Candidate]) -> Iterator[Finding]:
    if best.is_named and not any(other.is_named for other in passed_over):
        return
    message = f"The sheet “{best.sheet.name}” was read as the Financial Model Summary Sheet"
    if passed_over:
        message += f", and not {', '.join(f'“{other.sheet.name}”' for other in passed_over)}"
    cure = "To have another read, give it as the summary file."
    yield Finding("summary-sheet-chosen", Severity.NOTE, f"{message}. {cure}")


def _unread(candidate: Candidate, refusal: Refusal) -> Finding:
    """A sheet of the applicant's model that only looks like the summary must not stop the audit."""
    first = refusal.problems[0]
    message = (
        f"The sheet “{candidate.sheet.name}” looks like a Financial Model Summary Sheet, but "
        f"could not be read, so nothing was reconciled. {first.message} {first.cure}"
    )
    return Finding("summary-unread", Severity.WARNING, message, first.cell)
