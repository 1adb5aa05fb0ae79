"""The output against the plant's capacity, and how soon and for how long it is reached."""

from collections.abc import Iterator

import numpy as np

from ifcosts.methods.annex_b.fields import output
from ifcosts.methods.annex_b.plants import REFERENCE
from ifcosts.methods.annex_b.production import HOURS
from ifcosts.model.units import MEGAWATTS, OUTPUT_A_YEAR
from ifcosts.parameters.defaults import Limits
from ifcosts.review.checks.case import Case, exceeds
from ifcosts.schema import Finding, Severity

_ROUNDING = 0.005
_NEARLY_FULL = 0.9  # output that is typed year by year wavers with maintenance and the weather


def check(case: Case) -> Iterator[Finding]:
    yield from _against_capacity(case)
    yield from _long_ramp_up(case)
    yield from _unlike_reference_plant(case)
    if case.rules.defaults:
        yield from _degradation(case, case.rules.defaults.limits)


def _against_capacity(case: Case) -> Iterator[Finding]:
    stated, rated = case.entry(output.ANNUAL_OUTPUT), case.entry(output.CAPACITY)
    if not (stated and rated and stated.name in case.model):
        return
    is_power = rated.unit is MEGAWATTS
    capacity = (case.number(output.CAPACITY) or 0) * (HOURS if is_power else 1)
    expected = float(case.values.array(stated.name).max())
    if not capacity or abs(expected / capacity - 1) <= _ROUNDING:
        return
    message = (
        f"{stated.title} {'reaches' if stated.is_row else 'is'} "
        f"{case.amount(expected, OUTPUT_A_YEAR)}, which is used, and is {expected / capacity:.0%} "
        f"of the {case.amount(capacity, OUTPUT_A_YEAR)} that the capacity allows."
    )
    if expected > capacity:
        code, severity = "output-above-capacity", Severity.WARNING
        message += " Correct one of them."
    elif is_power:
        return  # nothing runs at its rated power all year
    else:
        code, severity = "output-below-capacity", Severity.NOTE
    message += " The impact is against running at capacity."
    impact = case.impact({stated.name: case.values.array(stated.name) * capacity / expected})
    yield case.finding(code, severity, message, stated, stated.field.source, impact)


def _long_ramp_up(case: Case) -> Iterator[Finding]:
    year = case.values.array("year")
    late = (year > output.RAMP_UP_YEARS) & (year <= case.years)
    if output.RAMP_UP.name in case.model:
        name, entry = output.RAMP_UP.name, case.entry(output.RAMP_UP)
        profile = case.values.array(name)
        short = late & (profile < 1 - _ROUNDING)
    else:
        name, entry = "output_share", case.entry(output.ANNUAL_OUTPUT)
        profile = case.values.array(name)
        short = late & (np.maximum.accumulate(profile) < _NEARLY_FULL)
    if short.any():
        last = int(np.flatnonzero(short)[-1])
        message = (
            f"Output is still at {profile[last]:.0%} of a full year's in operating year "
            f"{last + 1}, where Annex B provides for a ramp-up of {output.RAMP_UP_YEARS} years. "
            "Shorten it, or justify it."
        )
        reset = {name: np.where(short, 1, profile)}
        yield case.deviation("ramp-up-long", message, entry, output.RAMP_UP.source, reset)


def _unlike_reference_plant(case: Case) -> Iterator[Finding]:
    name = REFERENCE.name("output_share")
    if name not in case.model:
        return
    ours, theirs = case.values.array("output_share"), case.values.array(name)
    differs = (np.abs(ours - theirs) > _ROUNDING) & (case.values.array("year") <= case.years)
    if differs.any():
        first = int(np.flatnonzero(differs)[0])
        message = (
            f"In operating year {first + 1} the reference plant makes {theirs[first]:.0%} of a "
            f"full year's output and the project {ours[first]:.0%}, where Annex B compares plants "
            "of the same output. Take out the reference plant's own ramp-up, or justify it."
        )
        entry, impact = case.entry(REFERENCE.ramp_up), case.impact({name: ours})
        yield case.finding(
            "reference-plant-output", Severity.WARNING, message, entry, "Annex B 3.2.2", impact
        )


def _degradation(case: Case, limits: Limits) -> Iterator[Finding]:
    field, most = output.DEGRADATION, limits.highest_degradation
    if field.name in case.model and exceeds(case.values[field.name], most):
        message = (
            f"Output falls by {case.show(field.name)} a year, where we take {most:.0%} as the most "
            "that is usual. Support it, for example by a supplier's warranty."
        )
        impact, entry = case.impact({field.name: most}), case.entry(field)
        yield case.finding("degradation-high", Severity.WARNING, message, entry, None, impact)
