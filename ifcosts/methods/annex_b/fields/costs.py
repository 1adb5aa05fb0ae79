"""What the project costs to build, run and take down."""

from dataclasses import replace

from ifcosts.model.units import FLAG, MONEY, MONEY_A_YEAR, PRICE, RATE, WHOLE_YEARS
from ifcosts.schema import Field, Lines, Range, Yearly
from ifcosts.schema.fields import ANY, SHARE

CAPEX = Field(
    "capex",
    "Construction cost",
    MONEY,
    "Design, equipment, installation and testing. Give site infrastructure, development and "
    "intangibles on rows of their own; all rows add up.",
    source="Annex B Appendix 1",
    aliases=(
        *("CAPEX", "Capital expenditure", "Investment cost", "Capital cost", "Investment"),
        *("Cost of construction", "Upfront costs of construction", "Initial investment"),
        "Capital investment",
    ),
    required=True,
    usual=Range(1e6, 1e10),
    lines=Lines(
        ("Capital expenditure", "CAPEX", "Investment costs", "Capital costs", "Construction costs"),
        known=(
            *("Site infrastructure costs", "Site infrastructure", "Development costs", "DEVEX"),
            *("Intangible assets", "Intangibles", "Purchase of land", "Land purchase"),
            *("Site preparation", "Other CAPEX", "Other capital costs"),
        ),
        spare=6,
    ),
    yearly=Yearly.SUMMED,
)
CONTINGENCIES = Field(
    "contingencies",
    "Contingencies",
    MONEY,
    "Counted as CAPEX under the 2025 rules, and left out under those of 2020.",
    source="Annex B Appendix 1, as we read it",
    aliases=("Contingency",),
    lines=Lines((), keywords=("contingency", "contingencies"), spare=0),
    yearly=Yearly.SUMMED,
)
VARIABLE_OPEX = Field(
    "variable_opex",
    "Variable operating costs",
    PRICE,
    "Costs that move with output, per unit or for a full year, in prices of financial close. "
    "Name feedstock, fuel and others on the rows below; all rows add up.",
    source="Annex B Table 3.1",
    aliases=(
        *("Variable OPEX", "Variable costs", "Variable O&M", "Variable annual OPEX"),
        *("Variable O&M costs", "Variable operating expenditure", "Variable operating expenses"),
    ),
    other_units=(MONEY_A_YEAR,),
    lines=Lines(
        (
            "Operating costs - variable",
            "Variable operating costs",
            "Variable OPEX",
            "Variable costs",
        ),
        known=(
            *("O&M and other variable costs", "Other variable costs", "Feedstock"),
            *("Feedstock cost", "Fuel", "Fuel cost", "Raw materials", "Raw material costs"),
            *("Materials cost", "Fuel and feedstock", "Other variable OPEX"),
        ),
    ),
    yearly=Yearly.ALLOWED,
)
VARIABLE_OPEX_A_YEAR = replace(VARIABLE_OPEX, unit=MONEY_A_YEAR, other_units=(PRICE,))
FIXED_OPEX = Field(
    "fixed_opex",
    "Fixed operating costs",
    MONEY_A_YEAR,
    "Costs that do not move with output, in prices of financial close. All rows add up.",
    source="Annex B Table 3.1",
    aliases=(
        *("Fixed OPEX", "Fixed costs", "Fixed O&M", "Fixed annual OPEX", "Fixed O&M costs"),
        *(
            "Fixed operating expenditure",
            "Fixed operating expenses",
            "Fixed operations and maintenance",
        ),
    ),
    usual=Range(1e4, 1e9),
    lines=Lines(
        ("Operating costs - fixed", "Fixed operating costs", "Fixed OPEX", "Fixed costs"),
        known=("Other fixed costs", "Other fixed OPEX"),
    ),
    yearly=Yearly.ALLOWED,
)
ASSOCIATED_OM = Field(
    "associated_om",
    "Associated O&M costs",
    MONEY_A_YEAR,
    "O&M that belongs to an income stream. It is treated as a fixed cost.",
    source="Annex B Table 3.1",
    aliases=("Associated O&M",),
    lines=Lines(("O&M of income streams", "Associated O&M costs"), spare=2),
    yearly=Yearly.ALLOWED,
    in_table="O&M",
)
CHARGING = Field(
    "charging_price",
    "Charging cost",
    PRICE,
    "Price of the electricity bought to charge, in prices of financial close.",
    source="Annex B 4.2.2.1",
    aliases=("Charging price", "Cost of charging", "Electricity price for charging"),
    other_units=(MONEY_A_YEAR,),
    default=0,
    limits=ANY,
    usual=Range(1, 500),
    yearly=Yearly.ALLOWED,
)
STORAGE_EFFICIENCY = Field(
    "storage_efficiency",
    "Storage efficiency",
    RATE,
    "Energy discharged as a share of energy charged.",
    source="Annex B 4.2.2.4",
    aliases=("Round-trip efficiency", "Efficiency"),
    default=1,
    limits=Range(0, 1, above_low=True),
    usual=Range(0.2, 1),
)
LIFECYCLE = Field(
    "lifecycle_cost",
    "Lifecycle costs",
    PRICE,
    "An overhaul or replacement, per unit of that year's output or as a sum each time.",
    source="Annex B Table 3.1",
    aliases=(
        *("Occasional lifecycle costs", "Non-annual periodic costs", "Replacement costs"),
        *("Overhaul cost", "Major overhaul"),
    ),
    other_units=(MONEY,),
    default=0,
    yearly=Yearly.SPARSE,
)
LIFECYCLE_SUM = replace(LIFECYCLE, unit=MONEY, other_units=(PRICE,))
LIFECYCLE_FREQUENCY = Field(
    "lifecycle_frequency",
    "Lifecycle cost frequency",
    WHOLE_YEARS,
    "7 means in operating years 7, 14, 21 and so on.",
    source="Annex B Table 3.1",
    aliases=(
        *("Lifecycle cost frequency - once every", "Lifecycle frequency", "Lifecycle interval"),
        *("Frequency of lifecycle costs", "Replacement interval", "Overhaul interval"),
    ),
    default=0,
    limits=Range(0, 100),
    usual=Range(0, 100),
)
DECOMMISSIONING = Field(
    "decommissioning_cost",
    "Decommissioning costs",
    MONEY,
    "In prices of financial close. It counts only within the first ten operating years.",
    source="Annex B 4.1.2.9",
    aliases=("Decommissioning", "Dismantling costs", "Cost of decommissioning"),
    default=0,
    yearly=Yearly.SPARSE,
)
DECOMMISSIONING_YEAR = Field(
    "decommissioning_year",
    "Decommissioning year",
    WHOLE_YEARS,
    "Counted from entry into operation, so 8 and not 2031. Empty means the last operating year.",
    source="Annex B 4.1.2.9",
    aliases=("Year of decommissioning",),
    limits=Range(1, 110),
    usual=Range(1, 110),
)
CONVENTIONAL_OPEX = Field(
    "conventional_opex",
    "Conventional OPEX",
    PRICE,
    "OPEX of the usual technology for the same output, for the detailed OPEX adjustment.",
    source="Annex B 4.1.2.10",
    aliases=(
        *("Conventional technology OPEX", "Conventional operating costs"),
        *(f"OPEX of the {w} conventional technology" for w in ("pre-dominant", "predominant")),
    ),
    other_units=(MONEY_A_YEAR,),
    yearly=Yearly.ALLOWED,
)
USE_DETAILED_ADJUSTMENT = Field(
    "use_detailed_adjustment",
    "Use the detailed OPEX adjustment",
    FLAG,
    "Both results are shown. The default adjustment counts unless you answer yes.",
    source="Annex B 4.1.2.10",
    aliases=("Detailed OPEX adjustment", "Apply detailed OPEX adjustment"),
    default=0,
    limits=SHARE,
)
