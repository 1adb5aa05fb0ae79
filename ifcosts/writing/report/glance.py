"""What stands beside the figure on the first screen: what would sink it, and what moves it."""

from collections.abc import Iterator
from dataclasses import dataclass

from ifcosts.review.assessment import Assessment
from ifcosts.review.clauses import Outcome, Verdict
from ifcosts.schema import Exhibit, Finding, Severity
from ifcosts.writing.report.numbers import brief, signed

_MOST = 3


@dataclass(frozen=True)
class Mover:
    """An input from the low to the high end of its range, and what that does to the figure."""

    label: str
    ends: str
    changes: str


@dataclass(frozen=True)
class Glance:
    grounds: list[Verdict]  # for rejection: the failed first, the passed last
    errors: list[Finding]  # the worst few
    more_errors: int
    warnings: int
    movers: list[Mover]


def glance_at(assessment: Assessment) -> Glance:
    """An open question is no fault of the application: the figure's standing tells of those."""
    asked = {(question.code, question.message) for question in assessment.submission.questions}
    faults = [each for each in assessment.findings if (each.code, each.message) not in asked]
    errors = [each for each in faults if each.severity is Severity.ERROR]
    warnings = sum(each.severity is Severity.WARNING for each in faults)
    tornadoes = (each for each in assessment.exhibits if each.name == "tornado")
    movers = [mover for tornado in tornadoes for mover in _movers(tornado)]
    grounds = sorted(assessment.grounds, key=lambda each: list(Outcome).index(each.outcome))
    return Glance(grounds, errors[:_MOST], len(errors[_MOST:]), warnings, movers)


def _movers(tornado: Exhibit) -> Iterator[Mover]:
    for number, row in enumerate(tornado.rows[:_MOST]):
        label, symbol = str(row[0]), str(row[6])
        at_low, at_high, low, _, high = (float(each or 0) for each in row[1:6])
        ends = " to ".join(brief(end, tornado.row_units[number]) for end in (low, high))
        changes = (signed(brief(each, tornado.columns[1].unit), each) for each in (at_low, at_high))
        after = symbol.removeprefix("%").strip()
        yield Mover(label, f"{ends} {after}".strip(), " to ".join(changes))
