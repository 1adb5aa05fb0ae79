"""Sees that nothing submitted is lost on the way to the result without a word."""

from collections.abc import Iterator

from ifcosts.methods.annex_b.fields import timing
from ifcosts.methods.annex_b.plants import plant_of
from ifcosts.methods.project_model import by_column
from ifcosts.review.calculation import Calculation
from ifcosts.schema import Entry, Finding, Role, Severity, Yearly


def review(calculation: Calculation) -> Iterator[Finding]:
    yield from _overrides(calculation)
    yield from _failed_checks(calculation)
    yield from _unused_entries(calculation)
    if calculation.method.gives_relevant_cost:
        yield from _years_past_the_lifetime(calculation)


def _overrides(calculation: Calculation) -> Iterator[Finding]:
    model, answer = calculation.model, calculation.answer
    names = [n for n in calculation.submission.overrides if calculation.values.overridden(n).any()]
    if not names:
        return
    submitted = answer.unit.describe(calculation.submitted_values[answer.name], model.symbols)
    yield Finding(
        "override-in-use",
        Severity.WARNING,
        f"These figures follow overrides of {', '.join(model[name].label for name in names)}. "
        f"Without them, {answer.label} is {submitted}.",
    )


def _failed_checks(calculation: Calculation) -> Iterator[Finding]:
    for check in calculation.model.checks:
        if calculation.values[check.name] != 1:
            yield Finding(
                "check-failed",
                Severity.ERROR,
                f"The figures cannot be relied on, since this check fails: “{check.label}”. "
                "Correct the inputs or overrides that it names.",
            )


def _unused_entries(calculation: Calculation) -> Iterator[Finding]:
    model = calculation.model
    told = {finding.cell for finding in model.findings if finding.cell}
    for entry in calculation.submission.entries:
        is_counted = entry.name in model or entry.field is plant_of(entry.field).contingencies
        if not is_counted and entry.cell not in told and _would_matter(entry):
            yield Finding(
                "unused-input",
                Severity.WARNING,
                f"{entry.title} was read but is not used, because other inputs take its place or "
                "it needs one that is not given. Remove it, or give what goes with it.",
                entry.cell,
                entry.field.source or None,
            )


def _would_matter(entry: Entry) -> bool:
    field = entry.field
    if field.role is not Role.INPUT or field.claim_of or not field.is_number:
        return False
    return any(number != (field.default or 0) for number in entry.numbers)


def _years_past_the_lifetime(calculation: Calculation) -> Iterator[Finding]:
    model, lifetime = calculation.model, calculation.submission.number(timing.LIFETIME) or 0
    for entry in calculation.submission.entries:
        is_checked_elsewhere = entry.field is plant_of(entry.field).decommissioning
        if not entry.is_row or entry.field.role is not Role.INPUT or is_checked_elsewhere:
            continue
        given = by_column(entry, model.first_calendar_year)
        late = [year for year, value in given.items() if value and year > lifetime]
        if late and entry.field.yearly is not Yearly.ONLY:
            yield Finding(
                "unused-input",
                Severity.WARNING,
                f"{entry.title} runs to operating year {max(late)}, but the lifetime is "
                f"{lifetime:g} years, so the later amounts are not used. Check the lifetime.",
                entry.cell,
                timing.LIFETIME.source,
            )
