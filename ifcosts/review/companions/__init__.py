"""The other workbooks of an application. One that cannot be used costs only its own checks."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import reduce
from hashlib import sha256

from ifcosts.reading.answers import Answers
from ifcosts.reading.reader import File
from ifcosts.review.companions.calculator import open_calculator
from ifcosts.review.companions.model import open_model
from ifcosts.schema import Companion, Finding, Refusal, Severity, Submission
from ifcosts.schema.submission import CALCULATOR, MODEL

Join = Callable[[Submission], Submission]


@dataclass(frozen=True)
class Unread:
    """A file whose bytes could not be had."""

    name: str
    refusal: Refusal


def open_companions(
    *,
    ghg: File | Unread | None = None,
    model: File | Unread | None = None,
    answers: Answers | None = None,
    rules: str | None = None,
) -> tuple[Join, ...]:
    """Does the slow work once, however often the submission is read again."""
    openers: dict[str, tuple[File | Unread | None, Callable[[File], Join]]] = {
        CALCULATOR: (ghg, open_calculator),
        MODEL: (model, lambda file: open_model(file, answers or Answers(), rules)),
    }
    return tuple(_opened(title, file, opener) for title, (file, opener) in openers.items() if file)


def joined(submission: Submission, companions: Iterable[Join]) -> Submission:
    """With what the companions add: inputs, findings and their own names."""
    return reduce(lambda so_far, join: join(so_far), companions, submission)


def _opened(title: str, file: File | Unread, opener: Callable[[File], Join]) -> Join:
    digest = sha256(file.data).hexdigest() if isinstance(file, File) else ""
    try:
        if isinstance(file, Unread):
            raise file.refusal
        add, is_usable = opener(file), True
    except Refusal as refusal:
        add, is_usable = _unusable(f"{title} “{file.name}”", refusal), False
    companion = Companion(title, file.name, digest, is_usable)
    return lambda submission: add(
        replace(submission, companions=(*submission.companions, companion))
    )


def _unusable(name: str, refusal: Refusal) -> Join:
    problem = refusal.problems[0]
    message = f"{name} was not used, and its checks were not made. {problem.message} {problem.cure}"
    finding = Finding("companion-unusable", Severity.WARNING, message, problem.cell)
    return lambda submission: replace(submission, findings=(*submission.findings, finding))
