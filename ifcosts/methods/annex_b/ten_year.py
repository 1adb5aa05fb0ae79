"""Options 2 and 3: CAPEX plus the discounted net cost of the first ten operating years."""

from dataclasses import dataclass

from ifcosts.methods.annex_b.cash_flows import (
    declare_cash_flows,
    declare_row_coverage,
    line_rows,
)
from ifcosts.methods.annex_b.fields import income, output, timing
from ifcosts.methods.annex_b.financing import declare_wacc, discount_factor
from ifcosts.methods.annex_b.grant import declare_grant
from ifcosts.methods.annex_b.production import Production, declare_production, states_full_output
from ifcosts.methods.annex_b.timeline import declare_timeline
from ifcosts.methods.project_model import ProjectModel
from ifcosts.model import Expr, FlowChart, Quantity, Step, Waterfall
from ifcosts.model.functions import add_up, minimum, sum_product
from ifcosts.model.units import FACTOR, MONEY


@dataclass(frozen=True)
class TenYearCost:
    production: Production
    cost: Expr
    steps: tuple[Step, ...]


def declare_project_cost(m: ProjectModel, source: str) -> TenYearCost:
    timeline = declare_timeline(m)
    runs_at_capacity = m.gives(output.CAPACITY) and not states_full_output(m)
    capacity = m.given(output.CAPACITY) if runs_at_capacity else None
    production = declare_production(m, timeline, capacity)
    flows = declare_cash_flows(m, production)

    m.section("Revenues", source=income.INCOME.source)
    growth = (1 + m.given(timing.REVENUE_INDEXATION)) ** timeline.time
    index = m.row("revenue_index", "Revenue index", FACTOR, value=growth)
    streams = line_rows(m, income.INCOME, lambda line: production.following_output(line, index))
    revenues = m.row("revenues", "Revenues", MONEY, value=add_up(streams))
    operating_flow = m.row(
        "operating_cash_flow", "Operating cash flow", MONEY, value=revenues - flows.net_opex
    )
    earned, spent = (revenues, flows.benefits), (flows.opex,)
    m.chart(FlowChart("Annual cash flows", earned, spent, operating_flow, outlay=flows.capex))
    wacc = declare_wacc(m)

    m.section("Discounting over ten years", source=source)
    discount = discount_factor(m, "discount_factor", "Discount factor", wacc, timeline.time)

    def discounted(row: Quantity, label: str) -> Quantity:
        value = sum_product(row, timeline.counted, discount)
        return m.figure(f"discounted_{row.name}", f"Discounted {label}", MONEY, value=value)

    opex = discounted(flows.opex, "OPEX")
    sales = discounted(revenues, "revenues")
    benefits = discounted(flows.benefits, "operational benefits")
    steps = (
        Step("CAPEX", flows.capex, "add"),
        Step("OPEX", opex, "add"),
        Step("Revenues", sales, "subtract"),
        Step("Benefits", benefits, "subtract"),
    )
    return TenYearCost(production, flows.capex + opex - sales - benefits, steps)


def declare_result(m: ProjectModel, result: TenYearCost, source: str) -> None:
    m.section("Relevant cost", source=source)
    relevant_cost = m.figure("relevant_cost", "Relevant cost", MONEY, value=result.cost)
    declare_row_coverage(m, minimum(m["lifetime"], m["counted_years"]))
    declare_grant(m, relevant_cost)
    steps = (*result.steps, Step("Relevant cost", relevant_cost, "total"))
    m.charts.insert(0, Waterfall("From CAPEX to relevant cost", steps))
