"""A file to a reading, whether it is an applicant's workbook or one of our audits.

Each stage goes from one value to the next: `files` gives cells, `layout` lines, `formulas` how
those depend on each other, `meaning` what each may be, and `settling` what is taken and asked.
"""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

from ifcosts.reading.answers import Answers
from ifcosts.reading.audit_workbook import is_audit_workbook, read_audit_workbook
from ifcosts.reading.files import load_sheets
from ifcosts.reading.files.loading import collector_paused
from ifcosts.reading.grid import Sheet
from ifcosts.reading.kinds import misplaced_calculator, reading_of_calculator
from ifcosts.reading.reading import Reading
from ifcosts.reading.settling.workbook import Workbook, settle_stored, settle_workbook
from ifcosts.schema import Refusal, Submission


@dataclass(frozen=True)
class File:
    """A workbook in memory, such as an upload."""

    name: str
    data: bytes

    def __repr__(self) -> str:
        return f"File({self.name!r}, {len(self.data):,} bytes)"


def read_workbook(
    file: File, answers: Answers, *, summary: File | None = None, rules: str | None = None
) -> Reading:
    """Raises `Refusal` only where the file does not open."""
    files = tuple(
        (each.name, hashlib.sha256(each.data).hexdigest()) for each in (file, summary) if each
    )
    beside = cache(partial(_summary_file, summary)) if summary else None
    with collector_paused():
        return read_sheets(load_sheets(file.data, file.name), answers, rules, files, beside)


def read_sheets(
    sheets: Sequence[Sheet],
    answers: Answers,
    rules: str | None = None,
    files: tuple[tuple[str, str], ...] = (),
    summary: Callable[[], Workbook] | None = None,
) -> Reading:
    if misplaced := reading_of_calculator(sheets, answers):
        return misplaced
    book, is_audit = Workbook.of(sheets), is_audit_workbook(sheets)

    def stored(answers: Answers) -> Submission:
        return read_audit_workbook(sheets, answers.method or None, keep_summary=summary is None)

    def answered(answers: Answers) -> Reading:
        if is_audit:
            settled = settle_stored(stored, answers, summary)
        else:
            settled = settle_workbook(book, answers, rules, summary)
        draft = replace(settled.submission, files=files, rules=rules or settled.submission.rules)
        return Reading(
            tuple(sheets),
            draft,
            settled.problems,
            settled.accounts,
            settled.statements,
            settled.currency,
            answers,
            answered,
            settled.restated,
        )

    return answered(answers)


def _summary_file(file: File) -> Workbook:
    try:
        sheets = load_sheets(file.data, file.name)
        if problem := misplaced_calculator(sheets):
            raise Refusal([problem])
    except Refusal as refusal:
        raise refusal.within(file.name) from None
    return Workbook.of(sheets, file.name)
