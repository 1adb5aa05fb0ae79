"""Amounts that were given and do not count. They have no impact, as they are already left out."""

from collections.abc import Iterator

from ifcosts.methods.annex_b.cost_efficiency import is_grant
from ifcosts.methods.annex_b.fields import costs, excluded
from ifcosts.model.units import MONEY, MONEY_A_YEAR
from ifcosts.review.checks.case import Case
from ifcosts.schema import Entry, Finding, Role, Severity

_CODE = "excluded-item"


def check(case: Case) -> Iterator[Finding]:
    for entry in case.submission.entries:
        is_contingency = entry.field.name == costs.CONTINGENCIES.name
        if is_contingency and not case.rules.counts_contingencies and entry.has_amount:
            why = f"contingencies are not CAPEX under the {case.rules.name} rules"
            yield _left_out(case, entry, Severity.WARNING, why, "Take it out of your own figures.")
        elif entry.field.role is Role.EXCLUDED and entry.has_amount:
            yield _never_counted(case, entry)
    yield from _late_decommissioning(case)


def _never_counted(case: Case, entry: Entry) -> Finding:
    if entry.field.name == excluded.PROJECT_SUPPORT.name:
        adds = case.rules.cost_efficiency.counts_project_support
        effect = "is added to the grant" if adds else "counts as the applicant's own contribution"
        if adds and not is_grant(entry, case.rules):
            effect = "does not count"
        elif adds and entry.is_row:
            effect += f" up to operating year {case.rules.counted_years}"
        elif adds and entry.unit is MONEY_A_YEAR:
            effect += f" for {min(case.values['lifetime'], case.rules.counted_years):g} years"
        why = "support for this project alone does not lower it"
        return _left_out(case, entry, Severity.NOTE, why, f"For cost efficiency it {effect}.")
    kind = "it" if entry.title == entry.field.label else f"“{entry.field.label}”"
    why = f"Annex B excludes {kind}"
    if entry.field.on_template:
        return _left_out(case, entry, Severity.NOTE, why, "Keep it out of your own figures too.")
    # Such a line is known by a word in its label, so the applicant should see that it was dropped.
    cure = "Take it out of your own figures or, if it is something else, rename it."
    return _left_out(case, entry, Severity.WARNING, why, cure)


def _left_out(case: Case, entry: Entry, severity: Severity, why: str, cure: str) -> Finding:
    amount = case.amount(sum(entry.numbers), MONEY if entry.is_row else entry.unit)
    message = f"{entry.title}, {amount}, is left out of the relevant cost: {why}. {cure}"
    return case.finding(_CODE, severity, message, entry, entry.field.source)


def _late_decommissioning(case: Case) -> Iterator[Finding]:
    field, last = costs.DECOMMISSIONING, case.rules.counted_years
    cost = case.values.array(field.name)
    if cost.ndim:
        late, when = float(cost[last:].sum()), f"after operating year {last}"
    else:
        year = case.number(costs.DECOMMISSIONING_YEAR) or case.values["lifetime"]
        late, when = float(cost) * (year > last), f"in operating year {year:g}"
    if late:
        message = (
            f"Decommissioning of {case.amount(late)} {when} is left out of the relevant cost: it "
            f"counts only in the first {last} years. Keep it out of your own figures too."
        )
        yield case.finding(_CODE, Severity.NOTE, message, case.entry(field), field.source)
