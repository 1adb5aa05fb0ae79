"""The base rate is the risk-free rate (footnote 26), so either row will do for both."""

from ifcosts.methods.annex_b.fields.benchmarks import RISK_FREE_RATE
from ifcosts.methods.annex_b.fields.capital import BASE_RATE
from ifcosts.schema import Field, Submission


def base_rate_field(submission: Submission) -> Field | None:
    return next(filter(submission.gives, (BASE_RATE, RISK_FREE_RATE)), None)


def risk_free_field(submission: Submission) -> Field | None:
    return next(filter(submission.gives, (RISK_FREE_RATE, BASE_RATE)), None)
