"""The questions that were open when an audit workbook was written. They are open still."""

from itertools import dropwhile, takewhile

from ifcosts.reading.audit_workbook.rows import START_AGAIN, Row, rows_of
from ifcosts.reading.grid import Sheet
from ifcosts.schema import Question, Refusal, Severity
from ifcosts.schema.audit_format import Asked

_COLUMN = {heading: column for column, heading in enumerate(Asked, 1)}


def open_questions(findings: Sheet | None, count: str) -> tuple[Question, ...]:
    """`count` is what About says, so that deleting a question does not make a figure final."""
    table = list(dropwhile(lambda row: row.text(1) != Asked.MESSAGE, rows_of(findings)))
    rows = takewhile(lambda row: row.text(_COLUMN[Asked.SEVERITY]) in list(Severity), table[1:])
    questions = tuple(map(_question, rows))
    if count.removesuffix(".0") != str(len(questions)):
        raise Refusal.because(
            f"The Findings sheet has {len(questions)} of the workbook's {count} open questions. "
            "They are answered when the applicant's own workbook is audited, not here.",
            START_AGAIN,
        )
    return questions


def _question(row: Row) -> Question:
    code, _, subject = row.text(_COLUMN[Asked.KEY]).partition(": ")
    impact = row.value(_COLUMN[Asked.IMPACT])
    return Question(
        code,
        subject,
        row.text(_COLUMN[Asked.MESSAGE]),
        row.cell(_COLUMN[Asked.MESSAGE]),
        severity=Severity(row.text(_COLUMN[Asked.SEVERITY])),
        impact=float(impact) if isinstance(impact, int | float) else None,
    )
