"""The reference price of Options 1a and 1b: one price, or the average over several products."""

from collections.abc import Iterator

from ifcosts.methods.annex_b.fields import income
from ifcosts.methods.project_model import ProjectModel
from ifcosts.methods.validation import require
from ifcosts.model import Expr, Quantity
from ifcosts.model.functions import add_up, ratio, weighted_sum
from ifcosts.model.units import OUTPUT_A_YEAR, PRICE
from ifcosts.schema import Field, Problem, Submission


def gives_volumes(submission: Submission) -> bool:
    """Whether the products' volumes are amounts, which add up to the output, and not shares."""
    volumes = submission.lines(income.PRODUCT_VOLUME)
    return bool(volumes) and all(volume.unit is OUTPUT_A_YEAR for volume in volumes)


def total_volume(m: ProjectModel) -> Expr:
    return add_up(_volumes(m).values())


def declare_reference_price(m: ProjectModel, full_output: Quantity) -> Quantity:
    if not m.gives(income.PRODUCT_PRICE):
        return m.given(income.REFERENCE_PRICE)
    volumes = _volumes(m)
    prices = {price.label: price for price in m.submission.lines(income.PRODUCT_PRICE)}
    sales = weighted_sum((volume, m.entered(prices[name])) for name, volume in volumes.items())
    return m.figure(
        "reference_price",
        "Reference price",
        PRICE,
        source="Annex B 4.1.2.5 vi",
        value=ratio(sales, add_up(volumes.values())),
        overridable=True,
    )


def price_problems(submission: Submission, single_price: Field) -> Iterator[Problem]:
    volumes, prices = (
        submission.lines(income.PRODUCT_VOLUME),
        submission.lines(income.PRODUCT_PRICE),
    )
    if not prices:
        yield from require(submission, single_price)
    for given, others, lacking in ((volumes, prices, "price"), (prices, volumes, "volume")):
        labels = [other.label for other in others]
        for entry in given:
            if labels.count(entry.label) != 1:
                yield Problem(
                    f"The product “{entry.label}” needs exactly one {lacking}.",
                    "Give each product its own name, a volume and a price.",
                    entry.cell,
                )
    if volumes and not any(volume.has_amount for volume in volumes):
        yield Problem("Every product has a volume of 0.", "Give their volumes.", volumes[0].cell)
    if len({volume.unit for volume in volumes}) > 1:
        yield Problem(
            "Some product volumes are shares and some are amounts.",
            "Give them all in the same way.",
            volumes[0].cell,
        )


def _volumes(m: ProjectModel) -> dict[str, Quantity]:
    entries = m.submission.lines(income.PRODUCT_VOLUME)
    return {each.label: m[each.name] if each.name in m else m.entered(each) for each in entries}
