"""Which public support joins the grant in the ratio of cost efficiency."""

from collections.abc import Iterator

from ifcosts.methods.annex_b.cost_efficiency import is_grant, support_in_time
from ifcosts.methods.annex_b.fields import excluded, timing
from ifcosts.methods.summary_sheet import lines
from ifcosts.model.units import MONEY_A_YEAR
from ifcosts.review.checks.case import CENT, Case
from ifcosts.schema import Entry, Finding, Severity

_TOLERANCE = 0.01


def check(case: Case) -> Iterator[Finding]:
    if not (case.rules.cost_efficiency.counts_project_support and "cost_efficiency" in case.model):
        return
    entries = case.submission.lines(excluded.PROJECT_SUPPORT)
    for entry in entries:
        if entry.has_amount:
            yield from _line(case, entry)
    yield from _in_the_model(case, entries)


def _line(case: Case, entry: Entry) -> Iterator[Finding]:
    source = case.rules.clauses.cost_efficiency
    if not is_grant(entry, case.rules):
        message = (
            f"“{entry.title}” is taken for a tax measure, a tariff or a contract for difference, "
            "so it does not join the grant in the ratio of cost efficiency. It may lower the "
            "relevant cost: if so, give it as an operational benefit. If it is a grant, say so."
        )
        yield case.finding("support-not-a-grant", Severity.WARNING, message, entry, source)
    elif entry.is_row:
        yield from _years(case, entry)


def _years(case: Case, row: Entry) -> Iterator[Finding]:
    years, source = case.rules.counted_years, case.rules.clauses.cost_efficiency
    counted = support_in_time(row, case.submission, years)
    if counted is None:
        message = (
            f"All of “{row.title}” counts towards cost efficiency, though nothing after operating "
            f"year {years} should. To place its years, add a row “{timing.FINANCIAL_CLOSE.label}”."
        )
        severity = Severity.WARNING if len(row.numbers) > years else Severity.NOTE
        yield case.finding("support-years", severity, message, row, source)
    elif (late := sum(row.numbers) - counted) > CENT:
        message = (
            f"Of “{row.title}”, {case.amount(counted)} counts towards cost efficiency. The "
            f"{case.amount(late)} that comes after operating year {years} does not."
        )
        yield case.finding("support-years", Severity.NOTE, message, row, source)


def _in_the_model(case: Case, entries: list[Entry]) -> Iterator[Finding]:
    """Support that the financial model counts on must be in the ratio."""
    rows = case.submission.lines(lines.OTHER_SUPPORT)
    modelled = sum(sum(row.numbers) for row in rows)
    lifetime = case.values["lifetime"]
    declared = sum(
        sum(entry.numbers) * (lifetime if entry.unit is MONEY_A_YEAR and not entry.is_row else 1)
        for entry in entries
    )
    if modelled - declared > _TOLERANCE * modelled > 0:
        message = (
            f"The financial model counts on {case.amount(modelled)} of other public support, and "
            f"the inputs give {case.amount(declared)}. Grants must join the ratio of cost "
            f"efficiency: add them as “{excluded.PROJECT_SUPPORT.aliases[0]}”."
        )
        source = case.rules.clauses.cost_efficiency
        yield case.finding("support-not-counted", Severity.WARNING, message, rows[0], source)
