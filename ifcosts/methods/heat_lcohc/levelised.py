"""The residual value and the levelised costs: Equations 11 to 13."""

from dataclasses import dataclass
from typing import Literal

from ifcosts.methods.heat_lcohc.costs import Costs
from ifcosts.methods.heat_lcohc.energy import Energy
from ifcosts.methods.heat_lcohc.fields import costs as fields
from ifcosts.methods.heat_lcohc.financing import Investor
from ifcosts.methods.heat_lcohc.reference import Comparison
from ifcosts.methods.heat_lcohc.units import ENERGY
from ifcosts.methods.project_model import ProjectModel
from ifcosts.model import Expr, Figure, Quantity, Step, Waterfall
from ifcosts.model.functions import add_up, flag, ratio, sum_product, when
from ifcosts.model.units import FACTOR, FLAG, MONEY, PRICE, RATE

_DISPOSAL = "Value of resale less removal"


@dataclass(frozen=True)
class Levelised:
    cost: Figure
    compared_residual: Expr  # the part of the residual value that the comparison counts


def declare_levelised(
    m: ProjectModel, investor: Investor, energy: Energy, costs: Costs, comparison: Comparison | None
) -> Levelised:
    residual, compared_residual = _residual_value(m, investor, comparison)

    m.section("Levelised cost", source=f"FROnT Equation {13 if investor.tax else 12}")
    discounted_residual = m.figure(
        "discounted_residual_value",
        "Discounted residual value",
        MONEY,
        value=residual * investor.present_value(investor.timeline.final),
    )
    discounted_costs = m.figure(
        "discounted_costs",
        "Discounted costs",
        MONEY,
        source="FROnT Equation 11",
        value=investor.present_value(costs.net) - discounted_residual,
    )
    units = m.figure(
        "discounted_units",
        "Discounted energy generated",
        ENERGY,
        source="FROnT Equation 11",
        value=investor.present_value(energy.generation),
    )
    cost = m.figure(
        "levelised_cost",
        "Levelised cost of heating and cooling",
        PRICE,
        value=ratio(discounted_costs, units),
    )
    m.check("has_output", "There is energy to spread costs over", holds=flag(units > 0))
    if comparison:
        _declare_rivals(m, investor, comparison, discounted_costs)
    _declare_breakdown(m, investor, costs, discounted_residual, units, cost)
    if "chp_credit" in m:
        _declare_heat_share(m, investor, costs, units)
    return Levelised(cost, compared_residual)


def _residual_value(
    m: ProjectModel, investor: Investor, comparison: Comparison | None
) -> tuple[Quantity, Expr]:
    """As of the end of the economic life: all of it, and the part that is compared."""
    m.section("Residual value, at the end of the economic life", source="FROnT 2.10")
    timeline = investor.timeline
    to_the_end = m.row(
        "later_discount_factor",
        "Discount factor to the end of the economic life",
        FACTOR,
        value=flag(timeline.year >= timeline.lifetime)
        / (1 + investor.wacc) ** (timeline.year - timeline.lifetime),
    )
    proceeds = m.given(fields.RESALE_VALUE) - investor.with_vat(m.given(fields.REMOVAL_COST))
    is_last = flag(timeline.year.equals(timeline.last_year))
    disposal_flow = m.row(
        "disposal",
        "Resale less removal",
        MONEY,
        value=investor.after_tax(proceeds * timeline.cost_index * is_last),
    )
    value = sum_product(disposal_flow, to_the_end)
    if not comparison:
        disposal = m.figure("disposal_value", _DISPOSAL, MONEY, value=value)
        return m.figure("residual_value", "Residual value", MONEY, value=disposal), disposal

    later = m.row(
        "later_savings",
        "Savings after the economic life",
        MONEY,
        value=comparison.savings * (1 - timeline.counted),
    )
    at_once = m.figure(
        "disposal_at_once",
        "Resale less removal, at the end of the economic life",
        MONEY,
        value=investor.after_tax(proceeds * sum_product(timeline.cost_index, timeline.final)),
    )
    savings = sum_product(later, to_the_end)
    # Removal is put off only together with the later years' gains or losses.
    pays = flag(timeline.last_year > timeline.lifetime) * flag(savings + value > at_once)
    runs_on = m.figure("runs_on", "It pays to run on to the technical life", FLAG, value=pays)
    disposal = m.figure("disposal_value", _DISPOSAL, MONEY, value=when(runs_on > 0, value, at_once))
    label = "Value of savings after the economic life"
    worth = m.figure("later_savings_value", label, MONEY, value=when(runs_on > 0, savings, 0))
    residual = m.figure("residual_value", "Residual value", MONEY, value=disposal + worth)
    return residual, comparison.weighted(disposal) + worth


def _declare_heat_share(m: ProjectModel, investor: Investor, costs: Costs, units: Expr) -> None:
    """A CHP plant's second treatment: heat bears its share of the costs, and sells no power."""
    m.section("CHP: costs shared by output, for information", source="FROnT 3.1")
    present_value = investor.present_value
    ratio_to_heat = m[fields.CHP_RATIO.name]
    share = m.figure(
        "chp_heat_share", "Heat's share of output", RATE, value=1 / (1 + ratio_to_heat)
    )
    paid = "production_incentive_received"
    for_heat = [present_value(m[paid])] if paid in m else []
    disposal = m["disposal_value"] * present_value(investor.timeline.final)
    joint = m.figure(
        "chp_joint_costs",
        "Discounted costs of heat and power together",
        MONEY,
        value=add_up([present_value(costs.net), present_value(m["chp_credit"]), *for_heat])
        - disposal,
    )
    m.figure(
        "chp_shared_levelised_cost",
        "Levelised cost, with costs shared by output",
        PRICE,
        value=ratio(joint * share - add_up(for_heat), units),
    )


def _declare_rivals(m: ProjectModel, investor: Investor, comparison: Comparison, own: Expr) -> None:
    units = m.figure(
        "discounted_compared_energy",
        "Discounted energy compared",
        ENERGY,
        value=investor.present_value(comparison.delivered),
    )
    m.figure(
        "reference_levelised_cost",
        "Levelised cost of the reference system",
        PRICE,
        value=ratio(investor.present_value(comparison.net_cost), units),
    )
    if comparison.backup:
        m.figure(
            "hybrid_levelised_cost",
            "Levelised cost of the solar hybrid",
            PRICE,
            source="FROnT 6.4",
            value=ratio(own + investor.present_value(comparison.backup.net_cost), units),
        )


def _declare_breakdown(
    m: ProjectModel, investor: Investor, costs: Costs, residual: Expr, units: Expr, cost: Quantity
) -> None:
    m.section("Parts of the levelised cost", source="FROnT Equations 12 and 13")
    steps = []

    def part(label: str, effect: Literal["add", "subtract"], amount: Expr) -> None:
        name = f"levelised_{label.lower().replace(' ', '_')}"
        figure = m.figure(name, f"Levelised {label.lower()}", PRICE, value=ratio(amount, units))
        steps.append(Step(label, figure, effect))

    present_value = investor.present_value
    part("Investment", "add", costs.investment)
    if costs.energy:
        part("Energy", "add", add_up(map(present_value, costs.energy)))
    part("Maintenance", "add", present_value(costs.maintenance))
    part("Replacements", "add", present_value(costs.replacements))
    for label, row in (("Tax relief", costs.tax_relief), ("Incentives", costs.incentives)):
        if row is not None:
            part(label, "subtract", present_value(row))
    part("Residual value", "subtract", residual)
    m.chart(Waterfall("Parts of the levelised cost", (*steps, Step("LCoHC", cost, "total"))))
