"""Carbon revenue, and benefits that seem to be counted twice."""

import math
import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from ifcosts.methods.annex_b.fields import benchmarks, income
from ifcosts.model.units import CO2_PRICE, PRICE
from ifcosts.review.checks.case import ARITHMETIC, Case
from ifcosts.schema import Entry, Finding, Severity

_ALLOWANCES = re.compile(
    r"\b(ETS|EUAs?|allowances?|(carbon|CO[2₂])[ -](revenue|income|credit|certificate)s?)\b", re.I
)
_TARIFF = re.compile(r"\b((?i:feed[ -]?in tariffs?)|FiT|FIT)\b")
_SAME = 0.001


def check(case: Case) -> Iterator[Finding]:
    yield from _carbon_price(case)
    yield from _carbon_revenue(case)
    yield from _support(case)


def _carbon_price(case: Case) -> Iterator[Finding]:
    field, least, values = income.CARBON_PRICE, case.rules.carbon_price, case.values
    if least is None:
        return
    price = values.array(field.name)
    sold = values.array(income.ALLOWANCES.name) * (values.array("year") <= case.years)
    lowest = float(np.where(sold > 0, price, np.inf).min())
    if lowest < least - ARITHMETIC:
        message = (
            f"The carbon price {'falls to' if price.ndim else 'is'} "
            f"{case.amount(lowest, CO2_PRICE)}, under the two-year EU ETS average of "
            f"{case.amount(least, CO2_PRICE)}. Use at least that."
        )
        reset = {field.name: np.maximum(price, least)}
        yield case.deviation("carbon-price-low", message, case.entry(field), field.source, reset)


def _carbon_revenue(case: Case) -> Iterator[Finding]:
    field, entry = income.ALLOWANCES, case.entry(income.ALLOWANCES)
    earnings = [
        each for each in case.lines(income.OTHER_BENEFITS, income.INCOME) if each.has_amount
    ]
    sums = [each for each in earnings if _ALLOWANCES.search(each.label)]
    if case.values.array("carbon_revenue").any():
        for each in sums:
            yield _twice(case, each, f"the revenue from “{field.label}”", 0)
        return
    # The statements' row of benefits need not say what it holds.
    may_hold_it = case.submission.basis == "statements" and case.values.array("benefits").any()
    if sums or may_hold_it or (entry and entry.justification):
        return
    if case.values.array(field.name).any():
        if case.rules.carbon_price is None:
            message = "Allowances are sold, but they earn nothing. Give their price."
            price = case.entry(income.CARBON_PRICE)
            yield case.finding("no-carbon-revenue", Severity.WARNING, message, price, field.source)
        return
    # Table 3.1 asks for allowances in every option but those for energy and storage.
    if case.project.is_renewable or case.project.is_storage:
        return
    message = (
        "No allowances are sold. A plant that emits less than its EU ETS benchmark must count the "
        f"free allowances that it saves. Give “{field.label}”, or 0 with a justification."
    )
    entry = case.entry(field, income.CARBON_PRICE)
    yield case.finding("no-carbon-revenue", Severity.WARNING, message, entry, field.source)


def _support(case: Case) -> Iterator[Finding]:
    for entry in case.lines(income.MARKET_SUPPORT, income.OTHER_BENEFITS):
        if not entry.has_amount:
            continue
        given, sales = case.values.array(entry.name), _sales_like(case, entry)
        is_support = entry.field.name == income.MARKET_SUPPORT.name
        is_tariff = _TARIFF.search(entry.label) or (
            is_support and given.max() >= sales * (1 - _SAME)
        )
        if sales > 0 and is_tariff:
            what = (
                f"the reference price of {case.show('reference_price')}, if it is a tariff that "
                "takes the place of the market's price"
            )
            yield _twice(case, entry, what, np.maximum(given - sales, 0))
        elif is_support and sales > 0 and _is_in_the_price(case, given.max() / sales):
            yield _twice(case, entry, "what the reference price has over the two-year average", 0)
        elif is_support and (twin := _twin(case, entry)):
            yield _twice(case, entry, f"“{twin.title}”", 0)


def _sales_like(case: Case, entry: Entry) -> float:
    """The reference price, on the entry's own basis: per unit, or for a full year."""
    if not case.is_levelised:
        return 0
    price = case.values["reference_price"]
    return price if entry.unit is PRICE else price * case.values["full_output"]


def _is_in_the_price(case: Case, share_of_price: float) -> bool:
    price, average = case.values["reference_price"], case.number(benchmarks.AVERAGE_PRICE)
    return average is not None and math.isclose(1 - average / price, share_of_price, rel_tol=_SAME)


def _twin(case: Case, support: Entry) -> Entry | None:
    """Another line with the same amounts, or an income stream that is called a tariff."""
    given = case.values.array(support.name)
    for other in case.lines(income.PREMIUM, income.INCOME, income.OTHER_BENEFITS):
        amounts = case.values.array(other.name)
        is_same = other.unit is support.unit and np.allclose(amounts, given, rtol=_SAME)
        is_income = other.field.name == income.INCOME.name and amounts.any()
        if is_same or (is_income and _TARIFF.search(other.label)):
            return other
    return None


def _twice(case: Case, entry: Entry, what: str, once: ArrayLike) -> Finding:
    message = (
        f"{entry.title} is counted, but may repeat {what}. If so, give only what comes on top."
    )
    impact = case.impact({entry.name: once})
    return case.finding("counted-twice", Severity.WARNING, message, entry, None, impact)
