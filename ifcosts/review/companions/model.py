"""What the applicant's detailed financial model adds to a submission."""

from collections.abc import Callable
from dataclasses import replace

from ifcosts.reading.answers import Answers
from ifcosts.reading.kinds import Kind, kind_of
from ifcosts.reading.reader import File
from ifcosts.schema import Refusal, Submission

_NO_MODELS = (Kind.TEMPLATE, Kind.AUDIT, Kind.CALCULATOR)


def open_model(
    file: File, answers: Answers, rules: str | None
) -> Callable[[Submission], Submission]:
    from ifcosts.review.model_check import check_model  # slow to import

    check = check_model(file, answers, rules)
    if (kind := kind_of(check.sheets)) in _NO_MODELS:
        cure = "Give it with --ghg." if kind is Kind.CALCULATOR else "Give your detailed model."
        raise Refusal.because(f"It is {kind.value}, not a financial model.", cure)
    findings = [replace(f, message=f"In the financial model: {f.message}") for f in check.findings]
    return lambda submission: replace(submission, findings=(*submission.findings, *findings))
