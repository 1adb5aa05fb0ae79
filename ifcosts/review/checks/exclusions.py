"""Amounts that were given and do not count. They have no impact, as they are already left out."""

from collections.abc import Iterator

import numpy as np

from ifcosts.methods.annex_b.cost_efficiency import is_grant
from ifcosts.methods.annex_b.fields import costs, excluded
from ifcosts.methods.annex_b.plants import PLANTS, Plant, plant_of
from ifcosts.model import Overrides
from ifcosts.model.units import MONEY, MONEY_A_YEAR
from ifcosts.review.checks.case import Case
from ifcosts.review.checks.uncounted import if_closure_counted, if_counted, is_sum
from ifcosts.schema import Entry, Finding, Role, Severity

_CODE = "excluded-item"


def check(case: Case) -> Iterator[Finding]:
    for entry in case.submission.entries:
        is_contingency = entry.field.name == plant_of(entry.field).contingencies.name
        if is_contingency and not case.rules.counts_contingencies and entry.has_amount:
            why = (
                "the glossary does not list contingencies as CAPEX, so in our reading they are out"
            )
            yield _left_out(case, entry, Severity.WARNING, why, "Take it out of your own figures.")
        elif entry.field.role is Role.EXCLUDED and entry.has_amount:
            yield _never_counted(case, entry)
    for plant in PLANTS:
        if plant.decommissioning.name in case.model:
            yield from _late_decommissioning(case, plant)
    yield from _marketing(case)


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
    if entry.field.lines and entry.field.lines.only_from:
        why += " from development costs"
    elif entry.field in excluded.NEVER_COSTS and entry.unit is not MONEY:
        why += " from CAPEX and, in our reading, from OPEX too"
    if entry.field.on_template:
        return _left_out(case, entry, Severity.NOTE, why, "Keep it out of your own figures too.")
    # Such a line is known by a word in its label, so the applicant should see that it was dropped.
    cure = "Take it out of your own figures or, if it is something else, rename it."
    return _left_out(case, entry, Severity.WARNING, why, cure)


def _left_out(case: Case, entry: Entry, severity: Severity, why: str, cure: str) -> Finding:
    amount = case.amount(sum(entry.numbers), MONEY if entry.is_row else entry.unit)
    worth = _worth(case, if_counted(case.values, entry), "CAPEX" if is_sum(entry) else "OPEX")
    message = f"{entry.title}, {amount}, is left out of the relevant cost: {why}. {worth}{cure}"
    return case.finding(_CODE, severity, message, entry, entry.field.source)


def _worth(case: Case, counted: Overrides, kind: str) -> str:
    impact = case.impact(counted) if counted else None
    if impact is None:
        return ""
    effect = "taken off" if impact > 0 else "added"
    return f"Counted with the {kind}, it would have {effect} {case.amount(abs(impact))}. "


def _late_decommissioning(case: Case, plant: Plant) -> Iterator[Finding]:
    field, last = plant.decommissioning, case.rules.counted_years
    cost = case.values.array(field.name)
    if cost.ndim:
        years, when = case.values.array("year"), f"after operating year {last}"
    else:
        years = np.array(case.number(plant.decommissioning_year) or case.values["lifetime"])
        when = f"in operating year {years:g}"
    late = cost * (years > last)
    if late.any():
        worth = _worth(case, if_closure_counted(case.values, plant, late, years), "OPEX")
        message = (
            f"{plant.label('Decommissioning')} of {case.amount(late.sum())} {when} is left out of "
            f"the relevant cost: it counts only in the first {last} years. {worth}Keep it out of "
            "your own figures too."
        )
        yield case.finding(_CODE, Severity.NOTE, message, case.entry(field), field.source)


def _marketing(case: Case) -> Iterator[Finding]:
    for entry in case.lines(costs.FIXED_OPEX, costs.VARIABLE_OPEX, costs.ASSOCIATED_OM):
        if entry.has_amount and excluded.is_named_as(entry.label, excluded.MARKETING):
            message = (
                f"{entry.title} is counted as a running cost. Annex B strikes marketing from "
                "development costs alone, but OPEX is for operation and maintenance. Show that "
                "the plant needs it, or take it out."
            )
            source, impact = excluded.MARKETING.source, case.impact({entry.name: 0})
            yield case.finding(
                "marketing-counted", Severity.WARNING, message, entry, source, impact
            )
