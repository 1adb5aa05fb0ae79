"""The applicant's own results against ours, before any evaluator's override."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from ifcosts.methods.annex_b.equity import MARKET_FIELDS, market_return
from ifcosts.methods.annex_b.fields import benchmarks, capital
from ifcosts.methods.annex_b.fields import reference_plant as plant
from ifcosts.model import Evaluation, Input, Overrides
from ifcosts.review.checks.case import Case
from ifcosts.review.checks.mistakes import usual_mistakes
from ifcosts.schema import Entry, Finding, Role, Severity

CODE = "claimed-result-differs"
_MOST_CAUSES = 3
_RATES = (capital.WACC.name, plant.REFERENCE_WACC.name)
_RATE_DIGITS = 4  # a WACC is commonly carried on as 7.33%
ROUNDING = 0.005  # the most that rounding on the way may add up to
_ARITHMETIC = 1e-6  # two spreadsheets need not agree on the last digits


def check(case: Case) -> Iterator[Finding]:
    entries = case.submission.entries
    claims = {entry.field.claim_of: entry for entry in entries if _is_claim(case, entry)}
    values = case.calculation.submitted_values
    agreed = {name: claim.number for name, claim in claims.items() if _agrees(claim, values[name])}
    unstated = (name for name in _RATES if name in case.model and name not in claims)
    rounded = {name: round(values[name], _RATE_DIGITS) for name in unstated} | agreed

    def is_rounding(name: str, claim: Entry) -> bool:
        is_close = math.isclose(claim.number, values[name], rel_tol=ROUNDING)
        return name in agreed or (is_close and _is_carried_rounding(claim, values, rounded))

    wrong = [claim for name, claim in claims.items() if not is_rounding(name, claim)]
    for claim, mistakes in zip(wrong, _mistakes_behind(case, wrong, rounded), strict=True):
        yield _difference(case, claim, _cause(case, claim, mistakes, wrong, rounded))
    yield from _built_up_equity(case)


def _agrees(claim: Entry, ours: float) -> bool:
    """Whether ours rounds to the claim."""
    return abs(claim.number - ours) <= _rounding(claim) + _ARITHMETIC * abs(ours)


def _rounding(claim: Entry) -> float:
    """Half the last digit shown. Noughts at the end, as in 10,831,000, allow a little more."""
    digits, _, exponent = f"{claim.number:.11e}".partition("e")
    last_digit = 10.0 ** (int(exponent) - len(digits.partition(".")[2].rstrip("0")))
    return max(claim.precision / 2, min(last_digit / 2, ROUNDING * abs(claim.number)))


def _is_claim(case: Case, entry: Entry) -> bool:
    field = entry.field
    if field.claim_of not in case.model or field.total_of or entry.is_row:
        return False
    is_used = entry.name in case.model and isinstance(case.model[entry.name], Input)
    return field.role is Role.CLAIM or not is_used


def _follows(claim: Entry, values: Evaluation, changes: Overrides) -> bool:
    return bool(changes) and _agrees(claim, values.with_overrides(changes)[claim.field.claim_of])


def _is_carried_rounding(claim: Entry, values: Evaluation, rounded: Overrides) -> bool:
    """Whether the applicant went on with an earlier result as they had rounded it."""
    singly = ({name: value} for name, value in rounded.items())
    return any(_follows(claim, values, changes) for changes in (*singly, _rates(rounded), rounded))


def _rates(rounded: Overrides) -> Overrides:
    return {name: rounded[name] for name in _RATES if name in rounded}


def _mistakes_behind(case: Case, wrong: list[Entry], rounded: Overrides) -> list[list[str]]:
    """For each claim, the usual mistakes that give it, and that give the most others too."""
    values = case.calculation.submitted_values
    fitting = [
        {
            mistake: None
            for mistake, changes in usual_mistakes(case.model, values)
            if _follows(claim, values, changes)
            or _follows(claim, values, {**_rates(rounded), **changes})
        }
        for claim in wrong
    ]
    reach = Counter(mistake for mistakes in fitting for mistake in mistakes)
    return [
        [mistake for mistake in mistakes if reach[mistake] == max(map(reach.__getitem__, mistakes))]
        for mistakes in fitting
    ]


def _difference(case: Case, claim: Entry, cause: str) -> Finding:
    name, values = claim.field.claim_of, case.calculation.submitted_values
    ours = values[name]
    stated, audited = case.amount(claim.number, claim.unit), case.amount(ours, claim.unit)
    if stated == audited:
        stated, audited = f"{claim.number:,.8g}", f"{ours:,.8g}"
    message = f"{claim.title} is given as {stated}, but the inputs give {audited}, which is used. "
    impact = claim.number - ours if name == "relevant_cost" else None
    if is_rate := name in _RATES and "relevant_cost" in case.model:
        theirs = values.with_overrides({name: claim.number})["relevant_cost"]
        impact = theirs - values["relevant_cost"]
        message += f"At {stated}, the relevant cost would be {case.amount(theirs)}. "
    message += (
        f"{cause} Correct it." if cause else "Correct it, or look for an input that is missing."
    )
    finding = case.finding(CODE, Severity.WARNING, message, claim, case.model[name].source, impact)
    return replace(finding, is_indicative=is_rate)


def _cause(
    case: Case, claim: Entry, mistakes: list[str], wrong: list[Entry], rounded: Overrides
) -> str:
    name, values = claim.field.claim_of, case.calculation.submitted_values
    # A figure so round that many mistakes would give it points to none of them.
    if 0 < len(mistakes) <= _MOST_CAUSES:
        return f"The applicant's figure is what comes out when {', or when '.join(mistakes)}."
    if _is_carried_rounding(claim, values, rounded):
        return "It comes from going on with an earlier result after rounding it."
    for other in wrong:
        # The other claim is rounded too, so anything between its bounds will do.
        if other is not claim:
            ends = [other.number + side * _rounding(other) for side in (-1, 1)]
            results = values.with_overrides({other.field.claim_of: ends}).array(name)
            if _agrees(claim, min(max(claim.number, results.min()), results.max())):
                return f"It follows from the applicant's own “{other.title}”."
    if claim.number and any(_agrees(claim, values[name] * slip) for slip in (1e3, 1e6, 1e-3, 1e-6)):
        return "The digits agree, so its unit is likely to be wrong."
    return ""


def _built_up_equity(case: Case) -> Iterator[Finding]:
    """A stated cost of equity is used, but it should be what its stated parts come to."""
    field = capital.COST_OF_EQUITY
    stated = case.entry(field)
    parts = [entry.number for entry in map(case.entry, MARKET_FIELDS) if entry]
    if not stated or len(parts) < len(MARKET_FIELDS):
        return
    built = market_return(*parts) + (case.submission.number(benchmarks.INNOVATION_PREMIUM) or 0)
    if not _agrees(stated, built):
        message = (
            f"{stated.title} is given as {stated.number:.2%}, which is used, but the risk-free "
            f"rate, beta and premia beside it come to {built:.2%}. Make them agree."
        )
        impact = case.impact({field.name: built}) if field.name in case.model else None
        yield case.finding(CODE, Severity.WARNING, message, stated, field.source, impact)
