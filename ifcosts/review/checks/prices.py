"""The reference price, and what the product fetches beside it."""

from collections.abc import Iterator

import numpy as np

from ifcosts.methods.annex_b.fields import benchmarks, income, output
from ifcosts.model.units import OUTPUT_A_YEAR, PRICE
from ifcosts.parameters.defaults import Defaults
from ifcosts.review.checks.case import ARITHMETIC, Case
from ifcosts.schema import Finding, Severity

_ROUNDING = 0.005


def check(case: Case) -> Iterator[Finding]:
    yield from _product_volumes(case)
    if case.rules.defaults and case.is_levelised:
        yield from _reference_price(case, case.rules.defaults)
        yield from _price_reduction(case)


def _reference_price(case: Case, tables: Defaults) -> Iterator[Finding]:
    field, average = income.REFERENCE_PRICE, case.submission.number(benchmarks.AVERAGE_PRICE)
    entry = case.entry(income.PRODUCT_PRICE, field)
    if average is None:
        if benchmarks.AVERAGE_PRICE.name in case.model.form.fields:
            message = (
                f"The reference price of {case.show(field.name)} went unchecked: it must be at "
                "least the market's average of the last two years, which the file does not give. "
                f"Add a row “{benchmarks.AVERAGE_PRICE.label}”."
            )
            source = benchmarks.AVERAGE_PRICE.source
            yield case.finding("reference-price-unchecked", Severity.NOTE, message, entry, source)
        return
    share = tables.limits.lowest_ppa_share if case.submission.method == "lcoe" else 1
    least = share * average
    if case.values[field.name] >= least * (1 - ARITHMETIC):
        return
    floor = f"the two-year average of {case.amount(average, PRICE)}"
    if share < 1:
        floor = f"{case.amount(least, PRICE)}, the {share:.0%} that a PPA may fetch of {floor}"
    message = (
        f"The reference price of {case.show(field.name)} is under {floor}. Raise it, or justify "
        "it, for example by futures prices."
    )
    yield case.deviation("reference-price-low", message, entry, field.source, {field.name: least})


def _price_reduction(case: Case) -> Iterator[Finding]:
    field = income.PREMIUM
    premium = case.values.array(field.name)
    if premium.min() < 0:
        message = (
            f"The product is to sell {'up to ' * premium.ndim}{case.amount(-premium.min(), PRICE)} "
            "under the reference price. Support that, for example by an off-take contract."
        )
        reset = {field.name: np.maximum(premium, 0)}
        yield case.deviation("price-reduction", message, case.entry(field), field.source, reset)


def _product_volumes(case: Case) -> Iterator[Finding]:
    if not (volumes := case.submission.lines(income.PRODUCT_VOLUME)):
        return
    unit, total = volumes[0].unit, sum(volume.number for volume in volumes)
    whole = case.calculation.submitted_values["full_output"] if unit is OUTPUT_A_YEAR else 1
    if abs(total - whole) <= _ROUNDING * whole:
        return
    message = (
        f"The products add up to {case.amount(total, unit)}, but a full year's output is "
        f"{case.amount(whole, unit)}. They only weight the reference price. Make the two agree."
    )
    impact, price = None, income.REFERENCE_PRICE.name
    # A bulky, cheap by-product pulls the average down, while its own sales go uncounted.
    if total > whole:
        message += " The impact is against counting the sales of them all."
        impact = case.impact({price: case.values[price] * total / whole})
    source = output.CAPACITY.source
    yield case.finding("volumes-differ", Severity.WARNING, message, volumes[0], source, impact)
