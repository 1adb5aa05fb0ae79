"""How fast costs and revenues grow, whether by a stated rate or along a row."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from ifcosts.methods.annex_b.fields import costs, income, timing
from ifcosts.methods.annex_b.fields import reference_plant as plant
from ifcosts.methods.common_fields import COUNTRY
from ifcosts.review.checks.case import CENT, Case, exceeds
from ifcosts.review.checks.trends import LEEWAY, trend_of
from ifcosts.schema import Entry, Field, Finding, Severity

_RUNNING_COSTS = (costs.VARIABLE_OPEX, costs.FIXED_OPEX, costs.ASSOCIATED_OM, costs.CHARGING)
_ABOVE = "indexation-above-default"
_SOURCE = timing.INDEXATION.source


def check(case: Case) -> Iterator[Finding]:
    tables, area = case.rules.defaults, case.submission.text(COUNTRY) or "EU"
    inflation = tables.inflation(area) if tables else None
    if inflation is None:
        yield from _without_default(case, area)
    else:
        where = "the EU (no country is given)" if area == "EU" else area
        usual = f"the two-year average of {inflation:.2%} for {where}"
        yield from _indexation(case, inflation, usual)
        yield from _steep_rows(case, inflation, usual)
    if not case.is_levelised:
        cost_growth = _growth(case, timing.INDEXATION, *_RUNNING_COSTS)
        yield from _slow_revenues(case, cost_growth)
        yield from _reference_plant(case, cost_growth)


def _indexation(case: Case, inflation: float, usual: str) -> Iterator[Finding]:
    field = timing.INDEXATION
    rate, entry, reset = case.values[field.name], case.entry(field), {field.name: inflation}
    if not case.is_stated(field):
        if message := _not_given(case):
            message += f" Annex B advises {usual}."
            yield case.deviation("indexation-not-given", message, None, _SOURCE, reset)
    elif exceeds(rate, inflation):
        message = (
            f"Costs are indexed at {rate:.2%}, above {usual}. Use that, or justify the higher rate."
        )
        yield case.deviation(_ABOVE, message, entry, _SOURCE, reset)
    elif exceeds(inflation - LEEWAY, rate) and case.gains_by_keeping(reset):
        message = (
            f"Costs are indexed at {rate:.2%}, under {usual}, which here raises the relevant cost. "
            "Use that, or justify the lower rate."
        )
        yield case.deviation("indexation-below-default", message, entry, _SOURCE, reset)


def _without_default(case: Case, area: str) -> Iterator[Finding]:
    field = timing.INDEXATION
    if not case.is_stated(field):
        if message := _not_given(case):
            yield case.finding("indexation-not-given", Severity.WARNING, message, None, _SOURCE)
        return
    rate = case.values[field.name]
    if case.rules.defaults and rate > 0:
        message = (
            f"Annex B gives no inflation for {area}, so the indexation of {rate:.2%} could not be "
            "checked. Compare it with the country's two-year average."
        )
        yield case.finding("default-missing", Severity.NOTE, message, case.entry(field), _SOURCE)
    yield from _steep_rows(case, rate, f"the file's own indexation rate of {rate:.2%}")


def _not_given(case: Case) -> str:
    field = timing.INDEXATION
    if abs(case.impact({field.name: 0.01}) or 0) < CENT:
        return ""  # every cost is given year by year
    return f"No indexation is given, so costs stay flat. Add a row “{field.label}”."


def _steep_rows(case: Case, most: float, usual: str) -> Iterator[Finding]:
    for entry in case.lines(*_RUNNING_COSTS, costs.LIFECYCLE, costs.CONVENTIONAL_OPEX):
        # Flat later years must not hide a steep first ten.
        spans = {case.years, min(case.years, case.rules.counted_years)}
        trends = filter(None, (trend_of(case, entry, years) for years in spans))
        trend = max(trends, key=lambda each: each.rate, default=None)
        if trend and trend.rate > most + trend.leeway:
            message = (
                f"{entry.title} is given year by year and grows by {trend.rate:.1%} a year net of "
                f"volume, above {usual}. Use that, justify the faster growth or, if it comes from "
                "more output, give the output year by year."
            )
            reset = {entry.name: trend.held_below(most)}
            yield case.deviation(_ABOVE, message, entry, _SOURCE, reset)


def _growth(case: Case, index: Field, *fields: Field) -> float:
    """Of these fields' lines together, each weighted by its amounts in the years that count."""
    stated, entries = case.values[index.name], case.lines(*fields)
    if not any(entry.is_row for entry in entries):
        return stated
    rates, weights = [], []
    for entry in entries:
        if (trend := trend_of(case, entry)) or not entry.is_row:
            rates.append(trend.rate if trend else stated)
            weights.append(abs(case.values.array(f"flow_{entry.name}")[: int(case.years)].sum()))
    return float(np.average(rates, weights=weights)) if any(weights) else stated


def _slow_revenues(case: Case, cost_growth: float) -> Iterator[Finding]:
    field = timing.REVENUE_INDEXATION
    is_estimate = cost_growth != case.values[timing.INDEXATION.name]
    least = cost_growth - LEEWAY * is_estimate
    slow: list[tuple[float, str, Entry | None]] = []
    reset: dict[str, ArrayLike] = {}
    for entry in case.lines(income.INCOME):
        if (trend := trend_of(case, entry)) and trend.rate + trend.leeway < least:
            slow.append((trend.rate, f"{entry.title}, net of volume,", entry))
            reset[entry.name] = trend.held_above(cost_growth)
        elif not entry.is_row and exceeds(least, case.values[field.name]):
            slow.append((case.values[field.name], "revenues", case.entry(field, timing.INDEXATION)))
            reset[field.name] = cost_growth
    impact = case.impact(reset) if slow else None
    if impact and abs(impact) >= 1:
        rate, what, place = min(slow, key=lambda each: each[0])
        cure = f"Give a “{field.label}” to match" if field.name in reset else "Index the row"
        message = (
            f"Costs grow by {cost_growth:z.2%} a year, but {what} by {rate:z.2%}. {cure}, or "
            "justify the prices. The impact is against revenues that grow like the costs."
        )
        yield case.finding("revenues-flat", Severity.WARNING, message, place, field.source, impact)


def _reference_plant(case: Case, cost_growth: float) -> Iterator[Finding]:
    """The better the conventional plant fares, the larger the gap."""

    def finding(entry: Entry | None, words: str, reset: dict[str, ArrayLike]) -> Iterator[Finding]:
        if case.gains_by_keeping(reset):
            message = f"{words}, which favours the reference plant. Align the two, or justify it."
            code, source = "reference-plant-growth", timing.REVENUE_INDEXATION.source
            yield case.finding(code, Severity.WARNING, message, entry, source, case.impact(reset))

    for entry in case.lines(plant.REFERENCE_OPEX):
        if (trend := trend_of(case, entry)) and trend.rate + trend.leeway < cost_growth:
            words = (
                f"{entry.title} grows by {trend.rate:z.1%} a year and the project's costs by "
                f"{cost_growth:z.1%}"
            )
            yield from finding(entry, words, {entry.name: trend.held_above(cost_growth)})
    field = timing.REVENUE_INDEXATION
    own = _growth(case, field, income.INCOME)
    for entry in case.lines(plant.REFERENCE_INCOME):
        if (trend := trend_of(case, entry)) and trend.rate - trend.leeway > own:
            words = (
                f"{entry.title} grows by {trend.rate:z.1%} a year and the project's revenues by "
                f"{own:z.1%}"
            )
            yield from finding(entry, words, {entry.name: trend.held_below(own)})
    if exceeds(rate := case.values[field.name], cost_growth + LEEWAY):
        words = f"Revenues are indexed at {rate:.2%} and costs grow by {cost_growth:z.2%}"
        yield from finding(case.entry(field), words, {field.name: cost_growth})
