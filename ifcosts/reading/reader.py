"""A file to a submission, whether it is an applicant's workbook or one of our audits."""

import hashlib
from dataclasses import dataclass, replace

from ifcosts.reading.answers import Answers
from ifcosts.reading.audit_workbook import is_audit_workbook, read_audit_workbook
from ifcosts.reading.files import load_sheets
from ifcosts.reading.grid import Sheet
from ifcosts.reading.inputs import read_inputs
from ifcosts.reading.kinds import misplaced_calculator, reading_of_calculator
from ifcosts.reading.reading import Reading
from ifcosts.reading.summary import separate, with_summary
from ifcosts.schema import Account, Problem, Refusal, Submission, Use


@dataclass(frozen=True)
class File:
    """A workbook in memory, such as an upload."""

    name: str
    data: bytes

    def __repr__(self) -> str:
        return f"File({self.name!r}, {len(self.data):,} bytes)"


def read_submission(
    file: File,
    *,
    summary: File | None = None,
    method: str | None = None,
    rules: str | None = None,
    label_map: Answers | None = None,
) -> Submission:
    """The submission, or a `Refusal` with the problems of its inputs and its summary together."""
    sheets = load_sheets(file.data, file.name)
    problems: list[Problem] = []
    summary_sheets: list[Sheet] = []
    try:
        if is_audit_workbook(sheets):
            submission = read_audit_workbook(sheets, method, keep_summary=summary is None)
        else:
            input_sheets, summary_sheets = separate(sheets, label_map)
            submission = read_inputs(input_sheets, method=method, rules=rules, label_map=label_map)
    except Refusal as refusal:
        problems += refusal.problems
        submission = Submission("no-reference", ())  # lets the summary show its own problems
    try:
        if summary:
            submission = _with_summary_file(submission, summary, label_map)
        elif summary_sheets:
            submission = with_summary(
                submission, summary_sheets, is_own_file=False, label_map=label_map
            )
    except Refusal as refusal:
        problems += refusal.problems
    if problems:
        raise Refusal(problems)
    files = tuple(
        (each.name, hashlib.sha256(each.data).hexdigest()) for each in (file, summary) if each
    )
    return replace(submission, files=files, rules=rules or submission.rules)


def _with_summary_file(submission: Submission, file: File, label_map: Answers | None) -> Submission:
    try:
        sheets = load_sheets(file.data, file.name)
        if problem := misplaced_calculator(sheets):
            raise Refusal([problem])
        return with_summary(submission, sheets, is_own_file=True, label_map=label_map)
    except Refusal as refusal:
        raise refusal.within(file.name) from None


def read_workbook(
    file: File, answers: Answers, *, summary: File | None = None, rules: str | None = None
) -> Reading:
    """Raises `Refusal` only where a file does not open."""
    sheets = tuple(load_sheets(file.data, file.name))
    if misplaced := reading_of_calculator(sheets, answers):
        return misplaced

    def answered(answers: Answers) -> Reading:
        problems: tuple[Problem, ...] = ()
        try:
            draft = read_submission(
                file, summary=summary, method=answers.method or None, rules=rules, label_map=answers
            )
        except Refusal as refusal:
            draft, problems = Submission("", ()), refusal.problems
        accounts = tuple(
            Account(
                e.title, Use.INPUT, tuple(filter(None, e.cells or [e.cell])), field=e.field.name
            )
            for e in draft.entries
        )
        return Reading(sheets, draft, problems, accounts, {}, draft.currency, answers, answered)

    return answered(answers)
