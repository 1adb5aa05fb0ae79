"""Option 1: from the levelised cost over the whole lifetime to the relevant cost."""

from collections.abc import Callable

from ifcosts.methods.annex_b.cash_flows import (
    CashFlows,
    declare_cash_flows,
    declare_row_coverage,
)
from ifcosts.methods.annex_b.fields import costs
from ifcosts.methods.annex_b.financing import declare_wacc, discount_factor
from ifcosts.methods.annex_b.grant import declare_grant
from ifcosts.methods.annex_b.production import Production, declare_production
from ifcosts.methods.annex_b.timeline import declare_timeline
from ifcosts.methods.project_model import ProjectModel
from ifcosts.model import Expr, FlowChart, Quantity, Step, Waterfall
from ifcosts.model.functions import flag, ratio, sum_product, when
from ifcosts.model.units import FLAG, MONEY, OUTPUT, PRICE, RATE


def _step(number: int) -> str:
    return f"Annex B 4.1.2.1, step {number}"


def declare_levelised(
    m: ProjectModel,
    full_output: Callable[[ProjectModel], Expr | None],
    market_price: Callable[[ProjectModel, Quantity], Quantity],
) -> None:
    """Options 1a, 1b and 1c differ only in a full year's output and in their reference price."""
    timeline = declare_timeline(m)
    production = declare_production(m, timeline, full_output(m))
    units, full_year = production.units, production.full_output
    assert units is not None and full_year is not None, "no output is refused"
    flows = declare_cash_flows(m, production)
    wacc = declare_wacc(m)

    m.section("Discounting", source=_step(4))
    discount = discount_factor(m, "discount_factor", "Discount factor", wacc, timeline.time)
    discounted_opex = m.figure(
        "discounted_net_opex",
        "Discounted net OPEX",
        MONEY,
        value=sum_product(flows.net_opex, discount),
    )
    discounted_units = m.figure(
        "discounted_units", "Discounted units", OUTPUT, value=sum_product(units, discount)
    )
    m.check("has_output", "There is output to spread costs over", holds=flag(discounted_units > 0))

    m.section("Levelised cost", source=_step(5))
    discounted_costs = m.figure(
        "discounted_costs", "Discounted costs", MONEY, value=flows.capex + discounted_opex
    )
    levelised_cost = m.figure(
        "levelised_cost", "Levelised cost", PRICE, value=ratio(discounted_costs, discounted_units)
    )

    m.section("Gap to the reference price", source=_step(6))
    reference_price = market_price(m, full_year)
    unit_gap = m.figure("unit_gap", "Gap per unit", PRICE, value=levelised_cost - reference_price)
    lifetime_gap = m.figure(
        "lifetime_gap", "Lifetime gap", MONEY, source=_step(7), value=unit_gap * discounted_units
    )

    m.section("OPEX after ten years", source=_step(8))
    late = m.row("late", "After the first ten years", FLAG, value=1 - timeline.counted)
    late_opex = m.figure(
        "late_opex",
        "Discounted net OPEX after ten years",
        MONEY,
        value=sum_product(flows.net_opex, late, discount),
    )
    late_share = m.figure(
        "opex_share_after_10y",
        "OPEX share after ten years",
        RATE,
        value=ratio(late_opex, discounted_costs),
    )

    m.section("Relevant cost", source=_step(9))
    # Or two minus signs would give a grant to a project with no cost gap.
    early_gap = when(late_share > 1, 0, unit_gap * (1 - late_share))
    cost_gap = m.figure("cost_gap", "Cost gap", PRICE, value=early_gap)
    result = cost_gap * discounted_units
    if m.gives(costs.CONVENTIONAL_OPEX):
        result = _chosen_adjustment(m, production, result, lifetime_gap - late_opex, late, discount)
    relevant_cost = m.figure("relevant_cost", "Relevant cost", MONEY, value=result)
    declare_row_coverage(m, timeline.lifetime)
    declare_grant(m, relevant_cost)
    _declare_charts(m, flows, units, reference_price)


def _chosen_adjustment(
    m: ProjectModel,
    production: Production,
    by_default: Expr,
    gap_less_late_opex: Expr,
    late: Quantity,
    discount: Quantity,
) -> Expr:
    source = costs.CONVENTIONAL_OPEX.source
    conventional = m.row(
        "flow_conventional_opex",
        "OPEX of the conventional technology",
        MONEY,
        source=source,
        value=production.following_output(
            m.given(costs.CONVENTIONAL_OPEX), production.timeline.price_index
        ),
    )
    default = m.figure(
        "relevant_cost_default_adjustment",
        "Relevant cost, default OPEX adjustment",
        MONEY,
        value=by_default,
    )
    detailed = m.figure(
        "relevant_cost_detailed_adjustment",
        "Relevant cost, detailed OPEX adjustment",
        MONEY,
        source=source,
        value=gap_less_late_opex + sum_product(conventional, late, discount),
    )
    return when(m.given(costs.USE_DETAILED_ADJUSTMENT).equals(1), detailed, default)


def _declare_charts(
    m: ProjectModel, flows: CashFlows, units: Quantity, reference_price: Quantity
) -> None:
    m.section("Cash flows at the reference price, for information", source="Annex B 4.1.1")
    sales = m.row(
        "reference_sales", "Sales at the reference price", MONEY, value=units * reference_price
    )
    revenues = m.row("revenues", "Revenues", MONEY, value=sales + m["premium_flow"])
    operating_flow = m.row(
        "operating_cash_flow",
        "Operating cash flow",
        MONEY,
        value=revenues + flows.benefits - flows.opex,
    )
    discounted_sales = m.figure(
        "discounted_reference_sales",
        "Discounted sales at the reference price",
        MONEY,
        value=reference_price * m["discounted_units"],
    )
    adjustment = m.figure(
        "opex_adjustment",
        "Adjustment for OPEX after ten years",
        MONEY,
        value=m["lifetime_gap"] - m["relevant_cost"],
    )
    steps = (
        Step("CAPEX", flows.capex, "add"),
        Step("Net OPEX", m["discounted_net_opex"], "add"),
        Step("Levelised cost × units", m["discounted_costs"], "total"),
        Step("Reference price × units", discounted_sales, "subtract"),
        Step("OPEX after ten years", adjustment, "subtract"),
        Step("Relevant cost", m["relevant_cost"], "total"),
    )
    m.chart(Waterfall("From levelised cost to relevant cost", steps))
    earned, spent = (revenues, flows.benefits), (flows.opex,)
    m.chart(FlowChart("Annual cash flows", earned, spent, operating_flow, outlay=flows.capex))
