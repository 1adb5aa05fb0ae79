"""The grant of an application against the relevant cost as it is confirmed before operation."""

from dataclasses import asdict, dataclass

from ifcosts.review.calculation import Calculation


@dataclass(frozen=True)
class GrantCheck:
    """In EUR. `share` is None where no relevant cost is left."""

    grant: float
    relevant_cost: float
    share: float | None
    max_rate: float
    max_grant: float
    excess: float

    def to_dict(self) -> dict[str, float | None]:
        return asdict(self)

    def __str__(self) -> str:
        opening = f"The old file's grant of {self.grant:,.0f} EUR"
        if self.share is None:
            return f"{opening} is all in excess: the new figures leave no relevant cost."
        opening += f" is {self.share:.2%} of the new relevant cost"
        if not self.excess:
            return f"{opening}, and so within the limit of {self.max_rate:.0%}."
        return (
            f"{opening}, which exceeds {self.max_rate:.0%} by {self.excess:,.0f} EUR. If these are "
            f"the figures at entry into operation, it may be cut to {self.max_grant:,.0f} EUR."
        )


def grant_check(application: Calculation, actual: Calculation) -> GrantCheck | None:
    """By the rules of the application, whose grant is the one requested, up to its maximum."""
    if not (application.method.gives_relevant_cost and actual.method.gives_relevant_cost):
        return None
    grant = min(application.values["requested_grant"], application.values["max_grant"])
    if grant <= 0:
        return None
    cost, rate = actual.values["relevant_cost"], application.rules.max_grant_rate
    most = rate * max(cost, 0)
    excess = round(max(grant - most, 0), 2)
    return GrantCheck(grant, cost, grant / cost if cost > 0 else None, rate, most, excess)
