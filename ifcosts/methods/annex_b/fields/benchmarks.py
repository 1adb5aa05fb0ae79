"""What selects Annex B's default values, and the market data that inputs are checked against."""

from ifcosts.model.units import NUMBER, PRICE, RATE, TEXT
from ifcosts.parameters.rule_sets import all_rule_sets
from ifcosts.schema import Field, Range, Role

_TABLES = [rules.defaults for rules in all_rule_sets() if rules.defaults]
TABULATED = tuple(dict.fromkeys(name for tables in _TABLES for name in tables.technologies))
RENEWABLES = (*TABULATED, "Onshore wind", "Wind", "Solar PV", "Solar thermal", "Hydropower")
STORAGE = "Electricity storage"
ENERGY_SECTORS = ("Green & Renewable Energy", "Power", "Utility (General)")
# Some of these may not apply to the Fund, so a workbook cannot name them.
MARKETS = tuple(name for tables in _TABLES for name in tables.countries_with_risk_premium)

TECHNOLOGY = Field(
    "technology",
    "Technology",
    TEXT,
    "For an energy project. With the country, it gives Annex B's cost of equity, if there is one.",
    source="Annex B Table 4.1",
    aliases=("Renewable technology", "Technology type", "RES technology"),
    choices=(*RENEWABLES, STORAGE, "Green hydrogen", "Grey hydrogen", "Nuclear", "Other"),
    role=Role.FACT,
)
SECTOR = Field(
    "sector",
    "Sector",
    TEXT,
    "For industry and manufacturing. With the country, it gives Annex B's cost of equity.",
    source="Annex B Appendix 2",
    aliases=("Industry", "Industry name", "Industry sector", "Industrial sector", "Market sector"),
    choices=tuple(dict.fromkeys(name for tables in _TABLES for name in tables.betas)),
    role=Role.FACT,
)
RISK_FREE_RATE = Field(
    "risk_free_rate",
    "Risk-free rate",
    RATE,
    "For the sector's cost of equity. Empty means the base rate, or else Annex B's 0.65%.",
    source="Annex B Figure 4.1",
    aliases=("Riskfree rate", "Risk-free interest rate"),
    limits=Range(-0.05, 0.5),
    usual=Range(-0.01, 0.1),
    role=Role.FACT,
)
BETA = Field(
    "beta",
    "Beta",
    NUMBER,
    "In place of the sector's.",
    source="Annex B Figure 4.1",
    aliases=(
        "Sector beta",
        "Equity beta",
        "Unlevered beta",
        "Sector unlevered beta",
        "Market beta",
    ),
    limits=Range(0, 10),
    usual=Range(0.1, 4),
    role=Role.FACT,
    on_template=False,
)
RISK_PREMIUM = Field(
    "equity_risk_premium",
    "Equity risk premium",
    RATE,
    "In place of the country's.",
    source="Annex B Figure 4.1",
    aliases=("Market risk premium", "Total equity risk premium"),
    limits=Range(0, 0.5),
    usual=Range(0.01, 0.2),
    role=Role.FACT,
    on_template=False,
)
INNOVATION_PREMIUM = Field(
    "innovation_premium",
    "Innovation premium",
    RATE,
    "At most 4%. It is added to Annex B's cost of equity; one that you state must include it.",
    source="Annex B 4.1.2.3 ii",
    aliases=("Innovation risk premium",),
    default=0,
    limits=Range(0, 0.5),
    usual=Range(0, 0.1),
    role=Role.FACT,
)
_AVERAGES = (
    *("Two-year average {}", "2-year average {}", "Last two years average {}"),
    *("Two-year historic average {}", "Two-year historical average {}", "Historic average {}"),
    *("Average {} of the last two years", "Average {} of the past two years"),
    *("Average {} over the last two years", "Average {} 2019/20"),
)
_PRICES = (
    *("price", "market price", "wholesale price", "reference price", "product price"),
    *("reference product price", "wholesale electricity price", "electricity price"),
)
AVERAGE_PRICE = Field(
    "average_price",
    "Two-year average price",
    PRICE,
    "The market's average over the last two years. The reference price is checked against it.",
    source="Annex B 4.1.2.5 ii",
    aliases=(
        "Two-year average",
        "2-year average",
        "Two-year historic average",
        *(average.format(price) for average in _AVERAGES for price in _PRICES),
    ),
    role=Role.FACT,
)
