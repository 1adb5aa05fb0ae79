"""From Annex B's LCOE to Megavind's for the developer before tax, on the same inputs.

Time runs from financial close, which stands for Megavind's FID year and price year. The
indexation rate stands for its inflation.
"""

from ifcosts.methods.annex_b.cash_flows import total_capex
from ifcosts.methods.annex_b.fields import costs
from ifcosts.methods.project_model import ProjectModel
from ifcosts.methods.wind_lcoe.formulas import growth, levelised, nominal_discount, real_discount
from ifcosts.model import Expr, Quantity, Step, Waterfall
from ifcosts.model.functions import flag, highest, maximum, minimum, sum_product, when
from ifcosts.model.units import FACTOR, MONEY, OUTPUT, PRICE


def extend(m: ProjectModel) -> None:
    if m.submission.method != "lcoe":
        return
    m.sheet("Megavind", m["year"].axis)
    capex = total_capex(m)
    discount = m["discount_factor"]

    m.section("The same project as Megavind counts it", source="Megavind 2.2")
    discounted_capex = _discounted_capex(m, capex)
    counted_closure = sum_product(m["decommissioning"], discount)
    late_closure = m.figure(
        "bridge_late_decommissioning",
        "Discounted decommissioning that Annex B leaves out",
        MONEY,
        source="Megavind 2.4",
        value=_discounted_decommissioning(m) - counted_closure,
    )
    discounted_opex = m.figure(
        "bridge_discounted_opex",
        "Discounted OPEX before benefits",
        MONEY,
        value=sum_product(m["opex"], discount),
    )
    all_costs = m.figure(
        "bridge_discounted_costs",
        "All discounted costs",
        MONEY,
        value=discounted_capex + discounted_opex + late_closure,
    )
    real_factor = m.row(
        "bridge_real_discount_factor",
        "Discount factor at the real WACC",
        FACTOR,
        value=real_discount(discount, m["price_index"]),
    )
    energy = m.figure(
        "bridge_discounted_energy",
        "Energy discounted at the real WACC",
        OUTPUT,
        value=sum_product(m["units"], real_factor),
    )

    m.section("From Annex B's LCOE to Megavind's, for information", source="Megavind 2.3, box 1")
    start = m.figure("bridge_start", "LCOE by Annex B", PRICE, value=m["levelised_cost"])
    steps = [Step("Annex B", start, "total")]
    nominal: Expr = start
    for name, label, money in (
        ("benefits", "Benefits not deducted", discounted_opex - m["discounted_net_opex"]),
        ("decommissioning", "Late decommissioning", late_closure),
        ("capex_timing", "Timing of CAPEX", discounted_capex - capex),
    ):
        value = levelised(money, m["discounted_units"])
        steps.append(Step(label, m.figure(f"bridge_{name}", label, PRICE, value=value), "add"))
        nominal += steps[-1].quantity
    to_real = m.figure(
        "bridge_real_terms",
        "Real instead of nominal",
        PRICE,
        value=levelised(all_costs, energy) - levelised(all_costs, m["discounted_units"]),
    )
    end = m.figure(
        "megavind_lcoe",
        "LCOE by Megavind: developer, pre-tax, in prices of financial close",
        PRICE,
        value=nominal + to_real,
    )
    steps += [Step(to_real.label, to_real, "add"), Step("Megavind", end, "total")]
    m.chart(Waterfall("From Annex B's LCOE to Megavind's", tuple(steps)))


def _discounted_capex(m: ProjectModel, capex: Quantity) -> Quantity:
    """Annex B keeps no phasing, so CAPEX is taken as paid evenly, at the end of each year."""
    year, duration = m["year"], m["construction_years"]
    part = maximum(minimum(year, duration) - (year - 1), 0)
    spent = m.row(
        "bridge_capex_spent",
        "CAPEX spread evenly, by year of construction",
        MONEY,
        source="Our reading",
        value=capex * when(duration > 0, part / duration, flag(year.equals(1))),
    )
    factor = m.row(
        "bridge_capex_discount_factor",
        "Discount factor, by year of construction",
        FACTOR,
        value=nominal_discount(growth(m["wacc"], minimum(year, duration))),
    )
    m.check(
        "construction_fits",
        "The years of construction fit the columns",
        holds=flag(duration <= highest(year)),
    )
    return m.figure(
        "bridge_discounted_capex", "Discounted CAPEX", MONEY, value=sum_product(spent, factor)
    )


def _discounted_decommissioning(m: ProjectModel) -> Expr:
    amount = m[costs.DECOMMISSIONING.name]
    if amount.axis is not None or costs.DECOMMISSIONING_YEAR.name not in m:
        return sum_product(m["decommissioning_due"], m["discount_factor"])
    # A year of its own may lie beyond the last column.
    time = m["construction_years"] + m[costs.DECOMMISSIONING_YEAR.name]
    return amount * growth(m["indexation"], time) * nominal_discount(growth(m["wacc"], time))
