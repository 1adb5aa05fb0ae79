"""Megavind's levelised cost of wind energy, for the developer and for society."""

from ifcosts.methods.method import Addition, Method
from ifcosts.methods.project_model import ProjectModel
from ifcosts.methods.wind_lcoe import bridge
from ifcosts.methods.wind_lcoe.cash_flows import (
    declare_cash_flows,
    declare_earnings,
    declare_rate_coverage,
)
from ifcosts.methods.wind_lcoe.fields import FORM
from ifcosts.methods.wind_lcoe.perspectives import declare_perspectives
from ifcosts.methods.wind_lcoe.problems import problems
from ifcosts.methods.wind_lcoe.remarks import remarks
from ifcosts.methods.wind_lcoe.tax import declare_tax
from ifcosts.methods.wind_lcoe.timeline import declare_timeline
from ifcosts.methods.wind_lcoe.valuation import (
    declare_investment_per_mw,
    declare_return,
    declare_valuation,
)
from ifcosts.model import FlowChart


def _declare(m: ProjectModel) -> None:
    timeline = declare_timeline(m)
    flows = declare_cash_flows(m, timeline)
    costs = tuple(cost.flow for cost in flows.costs)
    declare_investment_per_mw(m, flows)
    ebitda = declare_earnings(m, timeline, flows)
    if ebitda is None:
        valuation = None
        declare_rate_coverage(m, timeline, flows.energy, *costs)
    else:
        valuation = declare_valuation(m, timeline, flows, ebitda, declare_tax(m, flows, ebitda))
        declare_rate_coverage(m, timeline, flows.energy, *costs, ebitda)
    declare_perspectives(m, timeline, flows, valuation)
    if valuation:
        declare_return(m, valuation.after_tax)
        earned, spent = (valuation.revenue,), (*costs, valuation.tax)
        m.chart(FlowChart("Annual cash flows, nominal", earned, spent, valuation.after_tax))
    else:
        m.chart(FlowChart("Annual costs, nominal", costs))
    m.findings += remarks(m)


_PERSPECTIVES = (
    "lcoe_developer_pre_tax",
    "lcoe_developer_post_tax",
    "lcoe_society_pre_tax",
    "lcoe_society_post_tax",
)
_CONVENTIONS = (
    "Each year's flows fall in its middle, and are discounted to the middle of the price year of "
    "the results, which is the FID year unless another is given. Earlier flows are compounded.",
    "The developer premium is revenue less all costs: EBITDA less DEVEX, CAPEX and ABEX.",
    "The post-tax figures use the tax payable after depreciation and losses, as the model's "
    "calculation sheet does. Its printed formulas abridge that to the premium times the tax rate.",
    "Earnings as a share of investment are those of the whole lifetime, in real terms, spread "
    "evenly over the years that have OPEX.",
    "DEVEX and CAPEX are depreciated as one pool. ABEX is not deductible.",
    "Linear depreciation spreads the balance over the operating years that are left. The declining "
    "balance starts in the first operating year, and the last takes what remains. Immediate "
    "depreciation falls in the year of spending.",
    "Losses are carried forward without limit or interest, and are never carried back.",
    "Investment per MW is DEVEX plus CAPEX, undiscounted and in the prices of the results.",
    "The IRR is that of the nominal free cash flow after tax. Of several, it is the first in the "
    "direction that a spreadsheet's search takes from 10%.",
)

WIND_LCOE = Method(
    name="wind-lcoe",
    title="Megavind: levelised cost of wind energy",
    source="Megavind's LCOE model, version 2.1 (March 2015): documentation and instructions",
    aliases=("Megavind", "Megavind LCOE"),
    form=FORM,
    declare=_declare,
    own_problems=problems,
    results=(
        *_PERSPECTIVES,
        *(f"lcoe_{part}" for part in ("devex", "capex", "opex", "abex", "premium", "tax")),
        "discounted_units",
        "output_price_year",
        "investment_per_mw",
        "npv_before_tax",
        "npv_after_tax",
        "irr",
    ),
    headline=("lcoe_developer_pre_tax",),
    conventions=_CONVENTIONS,
    output_unit="MWh",
    currencies=("EUR", "DKK", "GBP"),
)

METHODS = (WIND_LCOE,)
ADDITIONS = (Addition(extend=bridge.extend),)
