"""The clauses of Annex B, in its order, each with the findings that decide it."""

from collections.abc import Callable

from ifcosts.methods.annex_b import decision_tree
from ifcosts.methods.annex_b.equity import EquityDefaults
from ifcosts.methods.annex_b.fields import benchmarks, capital, costs, income, output, timing
from ifcosts.methods.annex_b.fields import reference_plant as plant
from ifcosts.methods.annex_b.market_rates import base_rate_field
from ifcosts.methods.common_fields import COUNTRY
from ifcosts.review.calculation import Calculation
from ifcosts.review.clauses import Clause
from ifcosts.schema import Role

_Test = Callable[[Calculation], bool]
_Gap = Callable[[Calculation], str]


def _under(*methods: str) -> _Test:
    return lambda calculation: calculation.method.name in methods


def _has(name: str) -> _Test:
    return lambda calculation: name in calculation.model


def _needs_defaults(gap: _Gap = lambda _: "") -> _Gap:
    def lacks(calculation: Calculation) -> str:
        rules = calculation.rules
        return gap(calculation) if rules.defaults else f"The {rules.name} rules set no figure."

    return lacks


def _follows_tree(calculation: Calculation) -> bool:
    return calculation.rules.follows_decision_tree


def _tree_gap(calculation: Calculation) -> str:
    answered = filter(None, map(calculation.submission.entry, decision_tree.QUESTIONS))
    left = decision_tree.methods_left({each.field.name: bool(each.number) for each in answered})
    return "" if len(left) == 1 else "The file does not answer the tree's questions."


def _claims_gap(calculation: Calculation) -> str:
    fields = (entry.field for entry in calculation.submission.entries)
    return "" if any(f.role is Role.CLAIM for f in fields) else "The file states no result."


def _summary_gap(calculation: Calculation) -> str:
    has_own_inputs = calculation.submission.basis == "inputs"
    return "" if has_own_inputs else "The inputs are taken from the model, so they cannot differ."


def _equity_gap(calculation: Calculation) -> str:
    project = EquityDefaults(calculation.submission, calculation.rules)
    if project.default() or project.is_storage:
        return ""
    return f"Only the usual range could be checked: {project.gap() or 'no sector is named'}."


def _has_company_wacc(calculation: Calculation) -> bool:
    return "equity_weight" not in calculation.model


def _has_equity(calculation: Calculation) -> bool:
    return "equity_weight" in calculation.model and calculation.values["equity_weight"] > 0


def _has_debt(calculation: Calculation) -> bool:
    return "debt_weight" in calculation.model and calculation.values["debt_weight"] > 0


def _margin_gap(calculation: Calculation) -> str:
    submission = calculation.submission
    is_known = base_rate_field(submission) or submission.gives(capital.DEBT_MARGIN)
    return "" if is_known else "Neither a base rate nor a margin is given."


def _plant_gap(calculation: Calculation) -> str:
    return "" if base_rate_field(calculation.submission) else "No base rate is given."


def _carbon_price_gap(calculation: Calculation) -> str:
    is_priced = calculation.values.array(income.ALLOWANCES.name).any()
    return "" if is_priced else "No allowances are given, so there is no price to check."


def _inflation_gap(calculation: Calculation) -> str:
    area, tables = calculation.submission.text(COUNTRY) or "EU", calculation.rules.defaults
    is_known = tables and tables.inflation(area) is not None
    return "" if is_known else f"Annex B gives no inflation for {area}."


def _adjustment_gap(calculation: Calculation) -> str:
    field = costs.CONVENTIONAL_OPEX
    return "" if calculation.submission.gives(field) else f"No “{field.label}” is given."


_DOUBTFUL_BASE = ("risk-free-rate-differs", "base-rate-unusual")
_LEVELISED = _has("levelised_cost")
_PRICED = _under("lcoe", "lcop")
_TEN_YEARS = _under("reference-plant", "no-reference")

CLAUSES = (
    Clause(
        "additional_cost",
        "Annex B 1",
        "The project has an additional cost",
        ("no-relevant-cost",),
    ),
    Clause(
        "funding_rate",
        "Annex B 1",
        "The grant is at most 60% of the relevant cost",
        ("grant-above-cap",),
    ),
    Clause(
        "reference_scenario",
        "Annex B 2",
        "The reference scenario is that of the GHG calculation",
        to_judge="Compare the two calculations.",
    ),
    Clause(
        "decision_tree",
        "Annex B 3.1",
        "The decision tree gives the method",
        ("method-differs-from-tree",),
        applies=_follows_tree,
        lacks=_tree_gap,
    ),
    Clause(
        "method_justified",
        "Annex B 3.1, 4.4.1",
        "Options 2 and 3 are used only where there is no reference price",
        ("method-not-justified",),
        applies=lambda calculation: _TEN_YEARS(calculation) and _follows_tree(calculation),
        to_judge="Does the applicant's reason hold?",
        inputs=(decision_tree.JUSTIFICATION,),
    ),
    Clause(
        "cost_estimates",
        "Annex B 3.3.2, Appendix 1",
        "CAPEX and OPEX are best estimates, within the project's boundaries",
        ("marketing-counted",),
        to_judge="Do studies or quotes bear out each cost, and the years in which it falls? Are "
        "intangibles needed, and bought at a verified price?",
        inputs=(
            *(costs.CAPEX, costs.CONTINGENCIES, costs.VARIABLE_OPEX, costs.FIXED_OPEX),
            *(costs.ASSOCIATED_OM, costs.LIFECYCLE, costs.LIFECYCLE_FREQUENCY),
            *(costs.DECOMMISSIONING, costs.DECOMMISSIONING_YEAR),
        ),
    ),
    Clause(
        "output",
        "Annex B 3.3.2",
        "The output and the time to build are those to be expected",
        ("output-above-capacity", "ramp-up-long", "degradation-high"),
        to_judge="Does the technical design bear them out, and does the GHG calculation use the "
        "same volumes? Less output raises the cost of each unit.",
        inputs=(
            *(output.CAPACITY, output.CAPACITY_FACTOR, output.ANNUAL_OUTPUT, output.DEGRADATION),
            *(output.RAMP_UP, output.ENERGY_CAPACITY, output.DISCHARGES),
            *(output.DEPTH_OF_DISCHARGE, timing.CONSTRUCTION_YEARS),
        ),
    ),
    Clause(
        "public_support",
        "Annex B 3.3.3",
        "Market-wide support is counted, and project-specific support is not",
        ("counted-twice",),
        to_judge="Is all support that is open to the whole market given, and none of it called "
        "project-specific?",
        inputs=(income.MARKET_SUPPORT, income.OTHER_BENEFITS),
    ),
    Clause(
        "calculation",
        "Annex B 4.1.2.1, 4.3.1",
        "The applicant's own results follow from the inputs",
        ("claimed-result-differs",),
        lacks=_claims_gap,
    ),
    Clause(
        "summary_sheet",
        "Annex B 4.1.1",
        "The financial model agrees with the inputs",
        (
            *("summary-capex", "summary-volume", "summary-revenue", "summary-opex"),
            *("summary-benefits", "summary-grant", "summary-gearing", "summary-timing"),
        ),
        unchecked_by=("no-summary-sheet", "summary-thin"),
        lacks=_summary_gap,
    ),
    Clause(
        "cost_of_equity",
        "Annex B 4.1.2.3, 4.2.2.3",
        "The cost of equity is that of the technology or the sector",
        ("cost-of-equity-above-default", "cost-of-equity-below-range"),
        unchecked_by=_DOUBTFUL_BASE,
        applies=_has_equity,
        lacks=_needs_defaults(_equity_gap),
    ),
    Clause(
        "company_wacc",
        "Annex B 4.1.2.3",
        "A company's own WACC comes with a reference",
        ("company-wacc",),
        applies=_has_company_wacc,
        to_judge="Does an annual report or the treasury bear it out?",
        inputs=(capital.WACC,),
    ),
    Clause(
        "risk_class",
        "Annex B 4.1.2.3",
        "The country, and the technology or sector, are the project's",
        to_judge="They set the default rates. Do they fit what the project does, and where?",
        inputs=(
            *(COUNTRY, benchmarks.TECHNOLOGY, benchmarks.SECTOR, benchmarks.BETA),
            *(benchmarks.RISK_PREMIUM, capital.COST_OF_EQUITY, benchmarks.INNOVATION_PREMIUM),
        ),
    ),
    Clause(
        "innovation_premium",
        "Annex B 4.1.2.3 ii",
        "An innovation premium is justified, and at most 4%",
        ("innovation-premium",),
        applies=lambda each: bool(each.submission.number(benchmarks.INNOVATION_PREMIUM)),
        lacks=_needs_defaults(),
    ),
    Clause(
        "debt_margin",
        "Annex B 4.1.2.3 i, 4.2.2.3",
        "The debt margin is 150 to 650 basis points; for storage, 450",
        ("debt-margin-out-of-range",),
        unchecked_by=_DOUBTFUL_BASE,
        applies=_has_debt,
        lacks=_needs_defaults(_margin_gap),
    ),
    Clause(
        "financing",
        "Annex B 4.1.2.3, 4.1.2.4",
        "The gearing is achievable, and the base rate and the tax rate are the country's",
        _DOUBTFUL_BASE,
        to_judge="Annex B has no table of them. Do the funders' terms and public sources agree?",
        inputs=(
            *(capital.EQUITY_SHARE, capital.DEBT_SHARE, capital.TAX_RATE, capital.BASE_RATE),
            *(benchmarks.RISK_FREE_RATE, capital.COST_OF_DEBT, capital.DEBT_MARGIN),
        ),
    ),
    Clause(
        "price_level",
        "Annex B 4.1.2.5 ii",
        "The reference price is at least the two-year average",
        ("reference-price-low",),
        applies=_PRICED,
        unchecked_by=("reference-price-unchecked",),
        lacks=_needs_defaults(),
    ),
    Clause(
        "reference_product",
        "Annex B 4.1.2.5 iii–vi",
        "The price is that of the right product, with its carbon costs and any premium",
        ("price-reduction", "volumes-differ"),
        applies=_PRICED,
        to_judge="Do market data or off-take contracts bear out the prices and the average?",
        inputs=(
            *(income.REFERENCE_PRICE, benchmarks.AVERAGE_PRICE, income.PREMIUM),
            *(income.PRODUCT_PRICE, income.PRODUCT_VOLUME),
        ),
    ),
    Clause(
        "carbon_price",
        "Annex B 4.1.2.6",
        "The carbon price is at least the two-year average",
        ("carbon-price-low",),
        applies=lambda calculation: not _carbon_price_gap(calculation),
        lacks=_needs_defaults(),
    ),
    Clause(
        "allowances",
        "Annex B 4.1.2.6",
        "The free allowances that the project saves are sold",
        ("no-carbon-revenue",),
        to_judge="Does their number follow from the ETS benchmark and the GHG calculation?",
        inputs=(income.ALLOWANCES, income.CARBON_PRICE),
    ),
    Clause(
        "lifetime",
        "Annex B 4.1.2.7",
        "The lifetime is the market's standard",
        ("lifetime-unusual",),
        to_judge="Is it the depreciation period of such assets?",
        inputs=(timing.LIFETIME,),
    ),
    Clause(
        "indexation",
        "Annex B 4.1.2.8",
        "Costs grow with the country's two-year average inflation",
        ("indexation-above-default", "indexation-below-default", "indexation-not-given"),
        lacks=_needs_defaults(_inflation_gap),
    ),
    Clause(
        "late_opex",
        "Annex B 4.1.2.1, steps 8 and 9",
        "The share of OPEX after ten years is taken off",
        ("late-opex-share-negative", "late-opex-share-above-whole"),
        applies=_LEVELISED,
    ),
    Clause(
        "opex_adjustment",
        "Annex B 4.1.2.10",
        "The detailed OPEX adjustment is used where it matters, and rests on reliable data",
        ("opex-adjustment-differs",),
        applies=_LEVELISED,
        lacks=_adjustment_gap,
        to_judge="Is the OPEX of the conventional technology reliable?",
        inputs=(costs.CONVENTIONAL_OPEX, costs.USE_DETAILED_ADJUSTMENT),
    ),
    Clause(
        "exclusions",
        "Annex B 4.1.2.9, 4.1.3, Appendix 1",
        "No terminal value, write-down, late decommissioning, VAT or land lease is counted",
        to_judge="Lines that are named so are left out. Does another line hide one?",
    ),
    Clause(
        "use_case",
        "Annex B 4.2.2",
        "The store's revenues are those of its best use case, and it pays for its charging",
        ("no-charging-cost",),
        applies=_under("lcos"),
        to_judge="Do auction or regulated prices bear out each service, and the charging cost?",
        inputs=(
            *(income.SERVICE_INCOME, income.REFERENCE_PRICE, income.PREMIUM),
            *(costs.CHARGING, costs.STORAGE_EFFICIENCY),
        ),
    ),
    Clause(
        "reference_plant",
        "Annex B 4.3.1",
        "The reference plant is the benchmark plant, with the same output",
        ("reference-plant-growth", "reference-plant-output"),
        applies=_under("reference-plant"),
        to_judge="Are its costs and revenues reliable? Each euro off its cost adds to the gap.",
        inputs=(
            *(plant.REFERENCE_CAPEX, plant.REFERENCE_CONSTRUCTION_YEARS),
            *(plant.REFERENCE_INCOME, plant.REFERENCE_OPEX),
            *(plant.REFERENCE_CONTINGENCIES, plant.REFERENCE_RAMP_UP),
            *(plant.REFERENCE_LIFECYCLE, plant.REFERENCE_LIFECYCLE_FREQUENCY),
            *(plant.REFERENCE_DECOMMISSIONING, plant.REFERENCE_DECOMMISSIONING_YEAR),
        ),
    ),
    Clause(
        "reference_financing",
        "Annex B 4.3.2.1",
        "The reference plant has 70% debt at the base rate plus 2%, and mature equity",
        ("reference-plant-financing",),
        applies=_under("reference-plant"),
        lacks=_needs_defaults(_plant_gap),
    ),
    Clause(
        "revenues",
        "Annex B 4.3.2.3, 4.4.2",
        "All revenues are counted, and only costs that the innovation needs",
        applies=_TEN_YEARS,
        to_judge="Do off-take contracts or market prices bear out each revenue? Is one missing?",
        inputs=(income.INCOME,),
    ),
    Clause(
        "revenue_growth",
        "Annex B 4.3.2.6, as we read it",
        "Revenues grow as fast as costs",
        ("revenues-flat",),
        applies=_TEN_YEARS,
    ),
)
