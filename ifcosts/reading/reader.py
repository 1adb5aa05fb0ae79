"""A file to a submission, whether it is an applicant's workbook or one of our audits."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ifcosts.reading.answers import Answers
from ifcosts.reading.audit_workbook import is_audit_workbook, read_audit_workbook
from ifcosts.reading.files import load_sheets
from ifcosts.reading.formulas import Formulas
from ifcosts.reading.grid import Sheet
from ifcosts.reading.inputs import read_inputs
from ifcosts.reading.kinds import misplaced_calculator, reading_of_calculator
from ifcosts.reading.layout import Page
from ifcosts.reading.reading import Reading
from ifcosts.reading.settling.statements import Settled, settle, summary_lines
from ifcosts.schema import Account, Cell, Problem, Refusal, Submission, Use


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
    answers = label_map or Answers()
    answers = replace(answers, method=method or answers.method)
    return read_workbook(file, answers, summary=summary, rules=rules).submission()


def read_workbook(
    file: File, answers: Answers, *, summary: File | None = None, rules: str | None = None
) -> Reading:
    """Raises `Refusal` only where a file does not open."""
    sheets = tuple(load_sheets(file.data, file.name))
    if misplaced := reading_of_calculator(sheets, answers):
        return misplaced
    pages = [Page(sheet) for sheet in sheets]
    files = tuple(
        (each.name, hashlib.sha256(each.data).hexdigest()) for each in (file, summary) if each
    )

    def answered(answers: Answers) -> Reading:
        problems: tuple[Problem, ...] = ()
        is_audit, method = is_audit_workbook(sheets), answers.method or None
        try:
            if is_audit:
                draft = read_audit_workbook(sheets, method, keep_summary=summary is None)
            else:
                inputs = _without_statements(pages)
                draft = read_inputs(inputs, method=method, rules=rules, label_map=answers)
        except Refusal as refusal:
            draft, problems = Submission(answers.method, ()), refusal.problems
        accounts = tuple(
            Account(
                e.title, Use.INPUT, tuple(filter(None, e.cells or [e.cell])), field=e.field.name
            )
            for e in draft.entries
        )
        settled = Settled(draft)
        try:
            if summary:
                settled = _with_summary_file(draft, summary, answers)
            elif not is_audit:
                settled = settle(pages, Formulas(pages), answers, draft, is_complete=not problems)
        except Refusal as refusal:
            problems += refusal.problems
        draft = replace(settled.submission, files=files, rules=rules or draft.rules)
        problems, accounts = problems + settled.problems, accounts + settled.accounts
        currency = settled.currency or draft.currency
        statements = settled.statements
        return Reading(sheets, draft, problems, accounts, statements, currency, answers, answered)

    return answered(answers)


def _without_statements(pages: Sequence[Page]) -> list[Sheet]:
    lines = summary_lines(pages, also_evident=True)
    taken = {token.cell for line in lines for token in line.row.values()}
    sheets = []
    for sheet in (page.sheet for page in pages):
        if not any(cell.sheet == sheet.name for cell in taken):
            sheets.append(sheet)
            continue
        rows = {
            number: {at: c for at, c in row.items() if Cell(sheet.name, number, at) not in taken}
            for number, row in sheet.rows.items()
        }
        if any(rows.values()):
            sheets.append(replace(sheet, rows={n: row for n, row in rows.items() if row}))
    return sheets


def _with_summary_file(draft: Submission, file: File, answers: Answers) -> Settled:
    try:
        sheets = load_sheets(file.data, file.name)
        if problem := misplaced_calculator(sheets):
            raise Refusal([problem])
        pages = [Page(sheet) for sheet in sheets]
        settled = settle(pages, Formulas(pages), answers, draft, is_own_file=True)
    except Refusal as refusal:
        raise refusal.within(file.name) from None
    return replace(settled, problems=Refusal(settled.problems).within(file.name).problems)
