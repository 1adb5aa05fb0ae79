"""Reasons to refuse that all five options share, beyond those of their forms."""

from collections.abc import Iterator

from ifcosts.methods.annex_b.fields import costs, income, output, timing
from ifcosts.methods.annex_b.financing import financing_problems
from ifcosts.methods.annex_b.plants import PLANTS, Plant
from ifcosts.methods.annex_b.timeline import first_operating_year
from ifcosts.methods.project_model import FIRST_CALENDAR_YEAR, by_column
from ifcosts.methods.validation import missing, require
from ifcosts.model.units import PRICE
from ifcosts.parameters.rule_sets import RuleSet
from ifcosts.schema import Entry, Problem, Role, Submission, Yearly


def levelised_problems(submission: Submission, rules: RuleSet) -> Iterator[Problem]:
    lifetime = _lifetime(submission)
    yield from _shared_problems(submission, rules, years_needed=lifetime)
    if submission.number(costs.USE_DETAILED_ADJUSTMENT):
        yield from require(
            submission, costs.CONVENTIONAL_OPEX, because="the detailed adjustment needs it"
        )
    profile = submission.entry(output.ANNUAL_OUTPUT)
    if not (profile and profile.is_row):
        profile = submission.entry(output.RAMP_UP)
    given = (profile and _by_operating_year(profile, submission)) or {}
    if profile and lifetime and all(given.get(year) == 0 for year in range(1, lifetime + 1)):
        yield Problem(
            f"{profile.label} is 0 in every operating year, so there is no output.",
            "Give the output that you expect.",
            profile.cell,
        )


def ten_year_problems(submission: Submission, rules: RuleSet) -> Iterator[Problem]:
    yield from _shared_problems(submission, rules, min(_lifetime(submission), rules.counted_years))
    yield from require(submission, income.INCOME, because="give 0 if the project earns nothing")
    for entry in submission.entries:
        if entry.unit is PRICE and entry.field.role is Role.INPUT and entry.has_amount:
            because = f"{entry.title} is given per unit"
            yield from require(submission, output.CAPACITY, output.ANNUAL_OUTPUT, because=because)
            break


def _lifetime(submission: Submission) -> int:
    """0 where it is missing or impossible, which is a problem of its own."""
    lifetime = submission.number(timing.LIFETIME) or 0
    return int(lifetime) if lifetime in timing.LIFETIME.limits else 0


def _shared_problems(
    submission: Submission, rules: RuleSet, years_needed: int
) -> Iterator[Problem]:
    yield from financing_problems(submission, rules)
    if not submission.gives(costs.ASSOCIATED_OM):
        yield from require(submission, costs.FIXED_OPEX, costs.VARIABLE_OPEX)
    allowances = submission.entry(income.ALLOWANCES)
    if allowances and allowances.has_amount and rules.carbon_price is None:
        because = f"allowances are sold, and the {rules.name} rules have no default"
        yield from require(submission, income.CARBON_PRICE, because=because)
    for plant in PLANTS:
        yield from _lifecycle_problems(submission, plant)
    for entry in submission.entries:
        if entry.is_row and entry.field.role is Role.INPUT:
            yield from _row_problems(entry, submission, years_needed)


def _lifecycle_problems(submission: Submission, plant: Plant) -> Iterator[Problem]:
    cost, frequency = submission.entry(plant.lifecycle), submission.entry(plant.lifecycle_frequency)
    if not cost or cost.is_row or not cost.has_amount:
        return
    if not frequency:
        yield missing(plant.lifecycle_frequency, because="there is a lifecycle cost")
    elif frequency.number == 0:
        yield Problem(
            f"{frequency.label} is 0, so the lifecycle cost would never fall due.",
            "Give the number of years from one to the next.",
            frequency.cell,
        )


def _by_operating_year(row: Entry, submission: Submission) -> dict[int, float] | None:
    first_year = first_operating_year(submission)
    if row.start >= FIRST_CALENDAR_YEAR and first_year is None:
        return None
    return by_column(row, first_year)


def _row_problems(row: Entry, submission: Submission, years_needed: int) -> Iterator[Problem]:
    given = _by_operating_year(row, submission)
    if given is None:
        yield Problem(
            f"{row.title} is given by calendar year, but the date of financial close and the "
            "construction duration do not show that operation starts at the turn of a year.",
            "Head the columns Year 1, Year 2… counted from entry into operation.",
            row.cell,
        )
        return
    if row.field.yearly is not Yearly.ONLY and any(given[year] for year in given if year < 1):
        yield Problem(
            f"{row.title} has an amount before the first operating year.",
            "Move it to CAPEX if it belongs to construction, or correct the column headers.",
            row.cell,
        )
    gaps = [year for year in range(1, years_needed + 1) if year not in given]
    if gaps and row.field.yearly is Yearly.ALLOWED:
        more = f" and {len(gaps) - 1} more" if len(gaps) > 1 else ""
        yield Problem(
            f"{row.title} is given year by year, but not for operating year {gaps[0]}{more}.",
            f"Fill in years 1 to {years_needed}, with 0 where there is nothing.",
            row.cell,
        )
