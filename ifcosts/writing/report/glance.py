"""What stands beside the figure on the first screen: what could sink it, and what moves it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ifcosts.review.assessment import Assessment
from ifcosts.review.clauses import Outcome, Verdict
from ifcosts.schema import Exhibit, Finding, Severity
from ifcosts.writing.report.numbers import brief, signed

_MOST = 3


@dataclass(frozen=True)
class Mover:
    """An input from the low to the high end of its range, and what that does to the figure."""

    name: str
    label: str
    ends: str
    changes: str


@dataclass(frozen=True)
class Standing:
    """How the clauses came out, in a word and in a sentence."""

    look: str
    word: str
    sentence: str


@dataclass(frozen=True)
class Glance:
    grounds: list[Verdict]  # for rejection: the failed first, the passed last
    clauses: Standing | None
    errors: list[Finding]  # the worst few
    more_errors: int
    warnings: int
    movers: list[Mover]


def glance_at(assessment: Assessment) -> Glance:
    """An open question is no fault of the application: the figure's standing tells of those."""
    asked = {question.finding for question in assessment.submission.questions}
    faults = [each for each in assessment.findings if each not in asked]
    errors = [each for each in faults if each.severity is Severity.ERROR]
    warnings = sum(each.severity is Severity.WARNING for each in faults)
    tornadoes = (each for each in assessment.exhibits if each.is_tornado and each.row_names)
    movers = [mover for tornado in tornadoes for mover in _movers(tornado)]
    grounds = sorted(assessment.grounds, key=lambda each: list(Outcome).index(each.outcome))
    clauses = _on_clauses(assessment.clauses) if assessment.clauses else None
    return Glance(grounds, clauses, errors[:_MOST], len(errors[_MOST:]), warnings, movers)


def _on_clauses(verdicts: Sequence[Verdict]) -> Standing:
    """A clause also fails on a warning that is not justified, which is less than a breach."""
    counts = Counter(verdict.outcome for verdict in verdicts)
    failed, unchecked = counts[Outcome.FAILED], counts[Outcome.NOT_CHECKABLE]
    fails = f"It fails {failed or 'none'} of the {len(verdicts)} clauses of Annex B that we list"
    causes = (each for v in verdicts if v.outcome is Outcome.FAILED for each in v.findings)
    if any(finding.severity is Severity.ERROR for finding in causes):
        return Standing("error", "failed", f"{fails}.")
    if failed:
        sentence = f"{fails}, on warnings alone: justify or correct them."
        return Standing("warning", "to justify", sentence)
    gaps = [f"{unchecked} cannot be checked on this file"] if unchecked else []
    if to_judge := counts[Outcome.JUDGEMENT]:
        gaps.append(f"{to_judge} {'are' if to_judge > 1 else 'is'} for human judgement")
    rest = f" Of them, {' and '.join(gaps)}." if gaps else ""
    return Standing("ok", "none failed", f"{fails}.{rest}")


def _movers(tornado: Exhibit) -> Iterator[Mover]:
    for number, row in enumerate(tornado.rows[:_MOST]):
        label, symbol = str(row[0]), str(row[6])
        at_low, at_high, low, _, high = (float(each or 0) for each in row[1:6])
        ends = " to ".join(brief(end, tornado.row_units[number]) for end in (low, high))
        changes = (signed(brief(each, tornado.columns[1].unit), each) for each in (at_low, at_high))
        after = symbol.removeprefix("%").strip()
        yield Mover(
            tornado.row_names[number], label, f"{ends} {after}".strip(), " to ".join(changes)
        )
