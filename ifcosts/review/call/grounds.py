"""The grounds for rejection that figures can show, each decided by the findings of the checks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from ifcosts.methods.annex_b.fields import award, timing
from ifcosts.methods.annex_b.topic import topic_of
from ifcosts.methods.summary_sheet import lines
from ifcosts.review.calculation import Calculation
from ifcosts.review.checks.claims import CODE as CLAIM_DIFFERS
from ifcosts.review.clauses import Clause, Outcome, Verdict, judge
from ifcosts.schema import Finding, Severity
from ifcosts.schema.submission import CALCULATOR, MODEL

TITLE = "Grounds for rejection"
_PRICED_ERRORS = (
    *(CLAIM_DIFFERS, "costs-too-early", "model-hardcoded", "model-inconsistent", "model-differs"),
    "model-external-link",
    *("summary-capex", "summary-opex", "summary-volume", "summary-revenue", "summary-benefits"),
)


@dataclass(frozen=True)
class _Ground:
    name: str  # its key in the rule set's table of pages
    rule: str
    failed_by: tuple[str, ...]
    lacks: str = ""  # why these files cannot show it, if so
    only: Callable[[Finding], bool] = lambda _: True  # narrows those codes


def grounds(calculation: Calculation, findings: Sequence[Finding]) -> tuple[Verdict, ...]:
    """None under a rule set that lists none. No justification lifts a ground."""
    pages = calculation.rules.grounds
    if not (pages and calculation.method.gives_relevant_cost):
        return ()
    grave = [replace(f, justification="") for f in findings if f.severity is not Severity.NOTE]
    listed = (*_eligibility(calculation), *_quality(calculation, grave), *_plan(calculation))
    return tuple(
        _verdict(ground, pages[ground.name], calculation, grave)
        for ground in listed
        if ground.name in pages
    )


def answer_to_call(verdicts: Sequence[Verdict], *, is_provisional: bool) -> str:
    if not verdicts:
        return ""
    failed, unchecked = (
        sum(verdict.outcome is outcome for verdict in verdicts)
        for outcome in (Outcome.FAILED, Outcome.NOT_CHECKABLE)
    )
    tests = f"the {len(verdicts)} grounds for rejection that we test"
    if failed:
        answer = f"Fails on {failed} of {tests}"
    elif unchecked:
        answer = f"Passes on {len(verdicts) - unchecked} of {tests}"
    else:
        answer = f"Passes on all {len(verdicts)} grounds for rejection that we test"
    rest = f"; {unchecked} cannot be checked on these files" if unchecked else ""
    return f"{answer}{rest}.{' This is provisional, as questions are open.' * is_provisional}"


def _verdict(
    ground: _Ground, page: str, calculation: Calculation, findings: Sequence[Finding]
) -> Verdict:
    clause = Clause(
        ground.name, page, ground.rule, ground.failed_by, lacks=lambda _: ground.lacks, group=TITLE
    )
    (verdict,) = judge([clause], calculation, list(filter(ground.only, findings)))
    return verdict


def _eligibility(calculation: Calculation) -> Iterator[_Ground]:
    rules, submission = calculation.rules, calculation.submission
    topic = topic_of(calculation.model)
    cap = f", and {topic.max_grant:,.0f} EUR" if topic.max_grant else ""
    dates = (timing.FINANCIAL_CLOSE, award.SUBMISSION_DATE)
    absent = " or ".join(f"“{field.label}”" for field in dates if not submission.gives(field))
    yield _Ground("method", "The method is one that the call allows", ("method-not-allowed",))
    yield _Ground("relevant_cost", "The relevant cost is above zero", ("no-relevant-cost",))
    yield _Ground(
        "grant",
        f"The grant is at most {rules.max_grant_rate:.0%} of the relevant cost{cap}",
        ("grant-above-cap",),
    )
    yield _Ground(
        "capex",
        f"The CAPEX fits the topic “{topic.name}”",
        ("capex-below-threshold", "capex-above-band"),
    )
    yield _Ground(
        "duration",
        f"The project operates for at least {topic.least_years_of_operation} years",
        ("operation-too-short",),
    )
    yield _Ground(
        "financial_close",
        "Financial close comes after submission",
        ("close-before-submission",),
        f"No {absent} is given." if absent else "",
    )


def _quality(calculation: Calculation, findings: Sequence[Finding]) -> Iterator[_Ground]:
    rules, submission, model = calculation.rules, calculation.submission, calculation.model
    no_calculator = _without(calculation, CALCULATOR)
    no_ratio = "" if "cost_efficiency" in model else "No tonnes avoided are given."
    yield _Ground(
        "relative_avoidance",
        f"Relative GHG avoidance is at least {topic_of(model).least_relative_avoidance:.0%}",
        ("ghg-relative-low",),
        "" if award.RELATIVE_AVOIDANCE.name in model else no_calculator,
    )
    yield _Ground(
        "ghg_calculator",
        "The GHG calculator passes its own checks",
        ("ghg-check-failed",),
        no_calculator or _said(calculation, "ghg-check-unknown"),
    )
    is_compared = submission.gives(award.GHG_VOLUME) and "units" in model
    yield _Ground(
        "ghg_volume",
        "The GHG calculator's quantities are the production that is costed",
        ("ghg-volume",),
        "" if is_compared else no_calculator or "The two could not be compared.",
    )
    scoring = rules.scoring(submission.text(award.TOPIC))
    if scoring and scoring.rejects_above_limit:
        yield _Ground(
            "cost_efficiency",
            f"Cost efficiency is at most {scoring.limit:,g} EUR a tonne",
            ("cost-efficiency-above-limit",),
            no_ratio,
        )
    claim = award.CLAIMED_EFFICIENCY
    yield _Ground(
        "ratio",
        "The applicant's cost-efficiency ratio is right",
        (CLAIM_DIFFERS, "ghg-avoidance-differs", "support-not-counted"),
        no_ratio or ("" if submission.gives(claim) else f"No “{claim.label}” is given."),
        only=lambda f: f.code != CLAIM_DIFFERS or f.source == rules.clauses.cost_efficiency,
    )
    yield _substantial_errors(calculation, findings)
    yield _Ground(
        "financial_model",
        "The financial model has formulas, no hard-coded figures or macros, and every part",
        ("model-values-only", "model-hardcoded", "model-macros", "model-part-missing"),
        _without(calculation, MODEL) or _said(calculation, "model-unread"),
    )


def _substantial_errors(calculation: Calculation, findings: Sequence[Finding]) -> _Ground:
    share, submission = calculation.rules.substantial_error, calculation.submission
    limit = share * abs(calculation.values["relevant_cost"])
    is_claimed = any(entry.field.claim_of == "relevant_cost" for entry in submission.entries)
    is_modelled = submission.basis == "inputs" and all(
        map(submission.gives, (lines.CAPEX, lines.REVENUES, lines.OPEX))
    )
    is_modelled |= not (_without(calculation, MODEL) or _said(calculation, "model-not-compared"))

    def is_large(finding: Finding) -> bool:
        return abs(finding.impact or 0) > limit

    lacks = ""
    if not (is_claimed or is_modelled):
        lacks = "No stated relevant cost, summary sheet or model could be compared."
    elif doubt := next((f for f in findings if f.is_indicative and is_large(f)), None):
        lacks = f"This price shows only a size. {doubt.message}"
    return _Ground(
        "errors",
        f"The relevant cost has no substantial error (above {share:.0%}, as we read it)",
        (*_PRICED_ERRORS, "check-failed"),
        lacks,
        only=lambda f: f.code == "check-failed" or (is_large(f) and not f.is_indicative),
    )


def _plan(calculation: Calculation) -> Iterator[_Ground]:
    limits, model = calculation.rules.payments, calculation.model
    is_scheduled = "excess_up_to_close" in model and "shortfall_after_entry" in model
    yield _Ground(
        "payments",
        f"At most {limits.most_up_to_close:.0%} is paid up to financial close, and at least "
        f"{limits.least_after_entry:.0%} in operation",
        ("payment-schedule",),
        "" if is_scheduled else "No payment schedule is given.",
    )
    yield _Ground(
        "work_packages",
        f"Each of {topic_of(model).least_years_of_operation} or more years of operation has a "
        "work package",
        ("work-packages",),
        "" if "package_years" in model else "No work packages are given.",
    )


def _without(calculation: Calculation, title: str) -> str:
    """Why that companion shows nothing, if so."""
    given = [each for each in calculation.submission.companions if each.title == title]
    if not given:
        return f"{title}: none is given."
    return "" if given[-1].is_usable else f"{title}: “{given[-1].name}” could not be used."


def _said(calculation: Calculation, code: str) -> str:
    return next((each.message for each in calculation.submission.findings if each.code == code), "")
