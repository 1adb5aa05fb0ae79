"""What the five options report, and the choices in them that are our reading of Annex B."""

SOURCE = "Annex B: Methodology for Relevant Costs calculation, version 3.1 (23 April 2021)"

RESULTS = (
    "wacc",
    "reference_wacc",
    "discounted_costs",
    "discounted_units",
    "levelised_cost",
    "reference_price",
    "opex_share_after_10y",
    "relevant_cost_default_adjustment",
    "relevant_cost_detailed_adjustment",
    "relevant_cost",
    "max_grant",
    "requested_grant",
    "cost_efficiency",
    "cost_efficiency_points",
    "relative_ghg_avoidance",
    "relative_ghg_points",
)
HEADLINE = ("relevant_cost", "max_grant")

_ALL = (
    "Construction may take no time or part of a year. Operating year n ends that long plus n years "
    "after financial close, and its flows fall at its end.",
    "The output share is the ramp-up (100% where not given) times (1 − degradation) for each year "
    "after the first. A ramp-up column headed Construction is not an operating year.",
    "Variable OPEX, allowances, support and other benefits given as an amount a year are scaled by "
    "the output share. Fixed OPEX is not.",
    "Per-unit support, the premium and other benefits are flat. An indexation rate that is not "
    "given is 0.",
    "Lifecycle costs fall in each operating year that is a multiple of their frequency, the last "
    "year included, and are indexed.",
    "Decommissioning is indexed, and falls in the last operating year unless a year is given.",
    "Training, marketing, insurance premiums and reorganisation are left out of CAPEX, and count "
    "as running costs. VAT and land lease never count, nor do contingencies under the 2020 rules.",
    "A row given year by year is nominal: it is not indexed or ramped again. Output given year by "
    "year sets the output share.",
    "A WACC given without its components is used as it is. Beside them, it is a claim to check.",
    "A stated cost of equity includes any innovation premium. One built from a technology or a "
    "sector has the premium added.",
    "Where no grant is stated, the maximum is taken as requested. A stated sum wins over a stated "
    "proportion.",
)
LEVELISED_CONVENTIONS = (
    *_ALL,
    "The share of OPEX after ten years removes at most the whole gap, and never turns its sign.",
    "The detailed OPEX adjustment is the lifetime gap less the discounted excess of the project's "
    "net OPEX over conventional OPEX after ten years. Conventional OPEX is indexed and follows the "
    "output share. The default adjustment counts unless the applicant opts in.",
)
TEN_YEAR_CONVENTIONS = (
    *_ALL,
    "Revenues count, as the text of 4.3.1 and 4.4.2 says, although the printed formulas omit them.",
    "Income streams are scaled by the output share, and are flat unless a revenue indexation is "
    "given. Their associated O&M is fixed OPEX.",
)
