"""What the project earns: prices, income streams and operational benefits."""

from dataclasses import replace

from ifcosts.methods.annex_b.fields.costs import ASSOCIATED_OM
from ifcosts.model.units import CO2_A_YEAR, CO2_PRICE, MONEY_A_YEAR, OUTPUT_A_YEAR, PRICE, RATE
from ifcosts.schema import Field, Lines, Range, Table, Yearly
from ifcosts.schema.fields import ANY

REFERENCE_PRICE = Field(
    "reference_price",
    "Reference product price",
    PRICE,
    "Market price of the conventional product, carbon costs included: by default the average of "
    "the last two years. For several products or markets, use the Products sheet.",
    source="Annex B 4.1.2.5",
    aliases=(
        *("Reference price", "Reference levelised cost", "Market price", "Comparable unit cost"),
        *("Benchmark price", "Price of reference product", "Reference market price"),
    ),
    claim_of="reference_price",
)
REFERENCE_ENERGY_PRICE = replace(
    REFERENCE_PRICE,
    label="Reference levelised cost",
    help="Wholesale price of the power or heat: by default the average of the last two years. "
    "For several markets, use the Products sheet.",
    aliases=(
        *("Reference product price", "Wholesale price", "Wholesale electricity price"),
        *("Reference electricity price", "Reference LCOE", *REFERENCE_PRICE.aliases),
    ),
    usual=Range(5, 500),
)
REFERENCE_STORAGE_PRICE = replace(
    REFERENCE_PRICE,
    label="Reference price",
    aliases=("Reference product price", *REFERENCE_PRICE.aliases),
    source="Annex B 4.2.2.4",
    on_template=False,
)
PRODUCT_VOLUME = Field(
    "product_volume",
    "Volume by product",
    OUTPUT_A_YEAR,
    "Sold in a full year.",
    source="Annex B 4.1.2.5 v",
    other_units=(RATE,),
    lines=Lines(()),
    in_table="volume",
)
PRODUCT_PRICE = Field(
    "product_price",
    "Reference price by product",
    PRICE,
    "Market price of the conventional product.",
    source="Annex B 4.1.2.5 v",
    lines=Lines(()),
    in_table="price",
)
PRODUCTS = Table(
    "Products",
    ("Product or market", "Product", "Products", "Market", "Markets"),
    (
        (
            PRODUCT_VOLUME,
            ("Volume", "Annual volume", "Quantity", "Share", "Capacity", "Production"),
        ),
        (PRODUCT_PRICE, ("Reference price", "Price", "Market price", "Reference product price")),
    ),
    "Only for several products or markets, in one unit. Their volume-weighted average is the "
    "reference price. Give the sales of a by-product in another unit as an operational benefit.",
)
PREMIUM = Field(
    "premium",
    "Premium/(reduction) to reference",
    PRICE,
    "What your product fetches above the reference price. A reduction is negative.",
    source="Annex B 4.1.2.5 vi",
    aliases=(
        *("Premium", "Price premium", "Green premium", "Premium to reference"),
        *("Premium to reference price", "Premium/(reduction) to reference price"),
    ),
    default=0,
    limits=ANY,
    yearly=Yearly.ALLOWED,
)
INCOME = Field(
    "income",
    "Annual income streams",
    MONEY_A_YEAR,
    "Revenue in a full year, without carbon revenue and public support. All rows add up.",
    source="Annex B 4.3.2.3",
    aliases=("Income streams", "Revenues", "Annual revenues", "Annual income", "Sales", "Turnover"),
    other_units=(PRICE,),
    usual=Range(1e4, 1e10),
    lines=Lines(
        ("Revenues", "Income streams", "Annual income streams", "Income", "Revenue streams")
    ),
    yearly=Yearly.ALLOWED,
    in_table="revenue",
)
SERVICE_INCOME = replace(INCOME, source="Annex B 4.2.2.4", other_units=(), yearly=Yearly.NEVER)
SERVICES = Table(
    "Services",
    ("Service", "Services", "Income stream", "Revenue stream", "Use case"),
    (
        (SERVICE_INCOME, ("Revenue", "Income", "Annual revenue", "Annual income streams")),
        (ASSOCIATED_OM, ("O&M", "O&M costs", "Associated O&M costs", "OPEX")),
    ),
    "One row for each service that the store sells, in a full year. Their revenue over the "
    "energy discharged is the reference price.",
)
INCOME_TABLE = replace(
    SERVICES,
    title="Revenues",
    columns=((INCOME, SERVICES.columns[0][1]), SERVICES.columns[1]),
    spare=0,
)
ALLOWANCES = Field(
    "carbon_allowances",
    "Carbon allowances sold",
    CO2_A_YEAR,
    "Free EU ETS allowances that you need not surrender, in a full year.",
    source="Annex B 4.1.2.6",
    aliases=(
        *("Allowances sold", "EU ETS allowances sold", "Carbon allowances", "EUAs sold"),
        *("CO2 allowances sold", "ETS allowances sold", "Free allowances sold"),
    ),
    default=0,
    usual=Range(100, 1e7),
    yearly=Yearly.ALLOWED,
)
CARBON_PRICE = Field(
    "carbon_price",
    "Carbon price",
    CO2_PRICE,
    "At least the EU ETS average of the last two years. It is not indexed.",
    source="Annex B 4.1.2.6",
    aliases=(
        *("CO2 price", "EU ETS price", "ETS price", "EUA price", "Allowance price"),
        *("EU ETS carbon price", "Carbon allowance price", "Price of carbon"),
        *("ETS allowance price", "EU ETS allowance price"),
    ),
    usual=Range(1, 500),
    yearly=Yearly.ALLOWED,
)
MARKET_SUPPORT = Field(
    "market_support",
    "Public support related to the price or quantity sold",
    PRICE,
    "Support open to everyone in the market, such as a feed-in premium.",
    source="Annex B 3.3.3",
    aliases=(
        *("State aid subsidies received annually", "Feed-in premium"),
        *("Market-wide support", "Market-wide public support"),
    ),
    other_units=(MONEY_A_YEAR,),
    default=0,
    yearly=Yearly.ALLOWED,
)
MARKET_SUPPORT_A_YEAR = replace(MARKET_SUPPORT, unit=MONEY_A_YEAR, other_units=(PRICE,))
OTHER_BENEFITS = Field(
    "other_benefits",
    "Other operational benefits",
    MONEY_A_YEAR,
    "Preferential tariffs and the like, in a full year. They are not indexed. All rows add up.",
    source="Annex B Appendix 1",
    aliases=("Other benefits",),
    other_units=(PRICE,),
    lines=Lines(
        ("Operational benefits", "Benefits", "Other operational benefits"),
        known=("Other revenues", "Carbon revenue", "EU ETS revenue", "ETS revenue", "CO2 revenue"),
        spare=2,
    ),
    yearly=Yearly.ALLOWED,
)
