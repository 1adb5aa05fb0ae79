"""The call's limits in time: no cost or financial close too early, and enough operation."""

from collections.abc import Iterator
from datetime import date

from ifcosts.methods.annex_b.fields import award, timing
from ifcosts.methods.annex_b.topic import topic_of
from ifcosts.methods.project_model import FIRST_CALENDAR_YEAR
from ifcosts.methods.summary_sheet import lines
from ifcosts.review.checks.case import Case
from ifcosts.schema import Finding, Severity


def check(case: Case) -> Iterator[Finding]:
    yield from _years_of_operation(case)
    yield from _stated_early_costs(case)
    if case.rules.opening:
        submitted = case.submission.day(award.SUBMISSION_DATE)
        yield from _early_close(case, submitted, case.rules.opening)
        yield from _early_capex(case, submitted, case.rules.opening)


def eligible_from(submitted: date) -> date:
    """The first day of the next month."""
    return date(submitted.year + submitted.month // 12, submitted.month % 12 + 1, 1)


def _years_of_operation(case: Case) -> Iterator[Finding]:
    topic, lifetime = topic_of(case.model), case.values["lifetime"]
    if lifetime < topic.least_years_of_operation:
        message = (
            f"The project operates for {lifetime:g} years, and the topic “{topic.name}” needs at "
            f"least {topic.least_years_of_operation}. Check the lifetime and the topic."
        )
        entry, source = case.entry(timing.LIFETIME), case.rules.clauses.duration
        yield case.finding("operation-too-short", Severity.ERROR, message, entry, source)


def _stated_early_costs(case: Case) -> Iterator[Finding]:
    entry = case.entry(award.EARLY_COSTS)
    if entry and entry.has_amount:
        cure = "See that no CAPEX line holds them too."
        if not case.rules.opening:
            cure = f"The {case.rules.name} rules set no such date: to count them, add a CAPEX line."
        message = (
            f"{entry.title}, {case.amount(entry.number)}, are left out of the relevant cost. {cure}"
        )
        severity = Severity.NOTE if case.rules.opening else Severity.WARNING
        source = case.rules.clauses.early_costs or None
        yield case.finding("excluded-item", severity, message, entry, source)


def _early_close(case: Case, submitted: date | None, opening: date) -> Iterator[Finding]:
    """With no date of submission, the file may only be an older one tried under these rules."""
    close = case.submission.day(timing.FINANCIAL_CLOSE)
    if close is None or close > (submitted or opening):
        return
    limit = f"submission on {submitted}" if submitted else f"the call's opening on {opening}"
    yield case.finding(
        "close-before-submission",
        Severity.ERROR if submitted else Severity.WARNING,
        f"Financial close on {close} is not after {limit}, and a project that has reached it "
        "cannot be funded. Check the dates and the rule set.",
        case.entry(timing.FINANCIAL_CLOSE),
        case.rules.clauses.early_close,
    )


def _early_capex(case: Case, submitted: date | None, opening: date) -> Iterator[Finding]:
    """CAPEX of the statements' years that end before the eligible date."""
    first_day = eligible_from(submitted or opening)
    year_end = case.submission.number(lines.YEAR_END) or 12
    early = [
        (amount, row.cell_of(year))
        for row in case.submission.lines(lines.CAPEX)
        for year, amount in row.by_year.items()
        if amount
        and (FIRST_CALENDAR_YEAR, 0) < (year, year_end) < (first_day.year, first_day.month)
    ]
    spent = sum(amount for amount, _ in early)
    excess = spent - (case.submission.number(award.EARLY_COSTS) or 0)
    if early and excess > case.values["summary_tolerance"] * spent:
        yield Finding(
            "costs-too-early",
            Severity.ERROR if submitted else Severity.WARNING,
            f"The financial model spends {case.amount(spent)} of CAPEX in years that end before "
            f"{first_day}, the {'first' if submitted else 'earliest'} day on which costs are "
            f"eligible. Move it from the CAPEX to a row “{award.EARLY_COSTS.label}”.",
            early[0][1],
            case.rules.clauses.early_costs,
            excess,
        )
