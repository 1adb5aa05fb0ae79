"""A file to a reading, whether it is an applicant's workbook or one of our audits.

Each stage goes from one value to the next: `files` gives cells, `layout` lines, `formulas` how
those depend on each other, `meaning` what each may be, and `settling` what is taken and asked.
"""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

from ifcosts.reading.answers import Answers
from ifcosts.reading.audit_workbook import is_audit_workbook, read_audit_workbook
from ifcosts.reading.files import File, load_sheets
from ifcosts.reading.files.loading import collector_paused
from ifcosts.reading.grid import Sheet
from ifcosts.reading.kinds import misplaced_calculator, reading_of_calculator
from ifcosts.reading.reading import Reading
from ifcosts.reading.settling.workbook import Workbook, settle_stored, settle_workbook
from ifcosts.schema import Refusal, Submission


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
    book = Workbook.of(sheets)
    is_template = any(page.template_format for page in book.pages)
    if not is_template and (misplaced := reading_of_calculator(sheets, answers)):
        return misplaced
    return _Opened(tuple(sheets), book, rules, files, summary).answered(answers)


@dataclass(frozen=True)
class _Opened:
    """A file that is opened and laid out once, however often it is answered."""

    sheets: tuple[Sheet, ...]
    book: Workbook
    rules: str | None
    files: tuple[tuple[str, str], ...]
    summary: Callable[[], Workbook] | None

    def answered(self, answers: Answers) -> Reading:
        if self._is_audit:
            settled = settle_stored(self._stored, answers, self.summary)
        else:
            settled = settle_workbook(self.book, answers, self.rules, self.summary)
        draft = settled.submission
        return Reading(
            self.sheets,
            replace(draft, files=self.files, rules=self.rules or draft.rules),
            settled.problems,
            settled.accounts,
            settled.statements,
            settled.currency,
            answers,
            self.answered,
            settled.restated,
        )

    @cached_property
    def _is_audit(self) -> bool:
        return is_audit_workbook(self.sheets)

    def _stored(self, answers: Answers) -> Submission:
        method = answers.method or None
        return read_audit_workbook(self.sheets, method, keep_summary=self.summary is None)


def _summary_file(file: File) -> Workbook:
    try:
        sheets = load_sheets(file.data, file.name)
        if problem := misplaced_calculator(sheets):
            raise Refusal([problem])
    except Refusal as refusal:
        raise refusal.within(file.name) from None
    return Workbook.of(sheets, file.name)
