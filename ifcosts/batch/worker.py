"""One audit, from bytes to bytes. It touches no disk, so it can run on any machine."""

from dataclasses import dataclass

from ifcosts.reading.answers import Answers
from ifcosts.reading.reader import File, read_submission
from ifcosts.review.assessment import assess_submission
from ifcosts.review.portfolio import Row, Status
from ifcosts.review.portfolio.digest import digest
from ifcosts.schema import Refusal
from ifcosts.writing.audit import audit_workbook


@dataclass(frozen=True)
class Options:
    method: str | None = None
    rules: str | None = None
    label_map: Answers | None = None


@dataclass(frozen=True)
class Task:
    name: str
    file: File
    summary: File | None
    options: Options


@dataclass(frozen=True)
class Outcome:
    row: Row
    workbook: bytes = b""
    is_final: bool = True  # False if the same task might fare better another time


def refused(name: str, refusal: Refusal, *, is_final: bool) -> Outcome:
    reason = " ".join(map(str, refusal.problems))
    return Outcome(Row(name, Status.REFUSED, reason), is_final=is_final)


def audit(task: Task) -> Outcome:
    options = task.options
    try:
        submission = read_submission(
            task.file,
            summary=task.summary,
            method=options.method,
            rules=options.rules,
            label_map=options.label_map,
        )
        assessment = assess_submission(submission)
        return Outcome(digest(assessment, task.name), audit_workbook(assessment))
    except Refusal as refusal:
        return refused(task.name, refusal, is_final=True)
    except Exception as error:  # a fault of ours must not cost the other files their audits
        fault = Refusal.because(
            f"ifcosts failed on this file ({type(error).__name__}: {error}).",
            "Please report this, with the file if you may share it.",
        )
        return refused(task.name, fault, is_final=False)
