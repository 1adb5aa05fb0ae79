"""The application against its call: the grant plan, the emissions avoided, and viability."""

from collections.abc import Iterator

from ifcosts.review.calculation import Calculation
from ifcosts.review.call import avoidance, dates, grant_plan, support, viability
from ifcosts.review.checks.case import Case
from ifcosts.schema import Exhibit, Finding


def review(calculation: Calculation) -> Iterator[Finding | Exhibit]:
    if calculation.method.gives_relevant_cost:
        case = Case(calculation)
        for topic in (dates, support, grant_plan, avoidance, viability):
            yield from topic.check(case)
