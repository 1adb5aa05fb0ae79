"""The usual mistakes in an applicant's own model, each as the overrides that would make it."""

from collections.abc import Iterator

from numpy.typing import ArrayLike

from ifcosts.methods.annex_b.cash_flows import total_capex
from ifcosts.methods.annex_b.fields import costs, excluded
from ifcosts.methods.annex_b.fields.reference_plant import REFERENCE_CAPEX
from ifcosts.methods.annex_b.plants import PLANTS
from ifcosts.methods.project_model import ProjectModel
from ifcosts.model import Evaluation, Overrides
from ifcosts.review.checks.uncounted import if_counted, is_sum

_WRONGLY_COUNTED = {
    excluded.PROJECT_SUPPORT.name: "project-specific support is taken off the {}",
    excluded.TERMINAL_VALUE.name: "the terminal value is counted",
}
Mistake = tuple[str, Overrides]  # the words complete "…what comes out when"


def usual_mistakes(model: ProjectModel, values: Evaluation) -> Iterator[Mistake]:
    """The likeliest first. One that concerns a figure that this method lacks is left out."""
    for find in (_horizon, _capex, _timing, _omissions):
        for words, changes in find(model, values):
            if all(name in model for name in changes):
                yield words, changes


def _horizon(model: ProjectModel, values: Evaluation) -> Iterator[Mistake]:
    words = "no ten-year adjustment is made, so that OPEX after ten years counts too"
    yield words, {"opex_share_after_10y": 0}
    if "relevant_cost_detailed_adjustment" in model:
        yield words, {"relevant_cost": values["lifetime_gap"]}
        other = 1 - values[costs.USE_DETAILED_ADJUSTMENT.name]
        yield "the other OPEX adjustment is used", {costs.USE_DETAILED_ADJUSTMENT.name: other}
    yield words, {"counted": 1}
    years = values["counted_years"]
    yield "the ten years end one year late", {"counted_years": years + 1}
    yield "the ten years end one year early", {"counted_years": years - 1}
    from_close = years - values["construction_years"]
    yield "the ten years are counted from financial close", {"counted_years": from_close}


def _capex(model: ProjectModel, values: Evaluation) -> Iterator[Mistake]:
    name = total_capex(model).name
    capex, growth, years = values[name], 1 + values["wacc"], values["construction_years"]
    words = "CAPEX is discounted, which it must not be"
    year_ends = range(1, max(round(years), 1) + 1)
    spread = sum(growth**-year for year in year_ends) / len(year_ends)
    for factor in (growth**-years, 1 / growth, growth ** (-years / 2), spread, spread * growth):
        yield words, {name: capex * factor}
    if "reference_wacc" in model:
        other = total_capex(model, REFERENCE_CAPEX).name
        discount = (1 + values["reference_wacc"]) ** values["reference_construction_years"]
        yield words, {name: capex * growth**-years, other: values[other] / discount}

    # Whoever counts one plant's contingencies counts the other's.
    contingencies = [plant.contingencies for plant in PLANTS]
    for fields in (*([field] for field in excluded.EXCLUDED), contingencies):
        field, given = fields[0], (line for each in fields for line in model.submission.lines(each))
        lines = [line for line in given if line.name not in model]
        if any(line.has_amount for line in lines):
            words = _WRONGLY_COUNTED.get(field.name, f"“{field.label}” is added to the {{}}")
            changes: dict[str, ArrayLike] = {}
            for line in lines:
                changes |= if_counted(values.with_overrides(changes), line)
            yield words.format("CAPEX" if all(map(is_sum, lines)) else "OPEX"), changes


def _timing(model: ProjectModel, values: Evaluation) -> Iterator[Mistake]:
    time, discount = values.array("time"), values.array("discount_factor")
    growth, inflation = 1 + values["wacc"], 1 + values["indexation"]
    for shift, way in ((-1, "early"), (1, "late")):
        shifted = f"there is a shift of one year, with {{}} one year {way}".format
        yield shifted("all flows"), {"time": time + shift}
        if "reference_time" in model:
            both = {"time": time + shift, "reference_time": values.array("reference_time") + shift}
            yield shifted("all flows"), both
        yield shifted("the discounting"), {"discount_factor": discount / growth**shift}
        yield shifted("the indexation"), {"price_index": inflation ** (time + shift)}
    yield "the construction period is ignored", {"construction_years": 0}
    first_year = inflation ** (values.array("year") - 1)
    yield "costs are indexed only from the first operating year", {"price_index": first_year}


def _omissions(model: ProjectModel, values: Evaluation) -> Iterator[Mistake]:
    yield "the carbon revenue is forgotten", {"carbon_revenue": 0}
    if (values.array("benefits") != values.array("carbon_revenue")).any():
        yield "the operational benefits are forgotten", {"benefits": 0}
    yield "the premium is forgotten", {"premium_flow": 0}
    yield "the revenues are forgotten", {"discounted_revenues": 0}
    yield "costs are not indexed", {"indexation": 0}
    yield "the ramp-up is forgotten", {"ramp_up": 1}
    yield "the tax relief on debt is forgotten", {"tax_rate": 0}
    if "equity_weight" in model:
        swapped = {"equity_weight": values["debt_weight"], "debt_weight": values["equity_weight"]}
        yield "the equity and debt percentages are swapped", swapped
    if "discounted_units" in model:
        yield "output is not discounted", {"discounted_units": values.array("units").sum()}
    yield (
        "the reference plant is discounted at the project's WACC",
        {"reference_wacc": values["wacc"]},
    )
