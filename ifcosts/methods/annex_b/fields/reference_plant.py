"""The conventional plant that Option 2 compares the project with."""

from dataclasses import replace

from ifcosts.methods.annex_b.fields import capital, costs, output, timing
from ifcosts.model.units import MONEY_A_YEAR
from ifcosts.schema import Field, Lines, Role, Yearly

REFERENCE_CAPEX = replace(
    costs.CAPEX,
    name="reference_capex",
    label="Reference plant construction cost",
    help="CAPEX of a conventional plant with the same output.",
    source="Annex B 4.3.1",
    aliases=("Reference plant CAPEX", "Reference CAPEX", "Reference plant investment cost"),
    lines=Lines(("Reference plant CAPEX",), spare=0),
)
REFERENCE_CONSTRUCTION_YEARS = replace(
    timing.CONSTRUCTION_YEARS,
    name="reference_construction_years",
    label="Reference plant construction duration",
    aliases=("Reference plant construction period", "Reference construction duration"),
)
REFERENCE_INCOME = Field(
    "reference_income",
    "Reference plant annual revenues",
    MONEY_A_YEAR,
    "In a full year, with any market-wide support. The reference plant sells no allowances.",
    source="Annex B 4.3.2.3",
    aliases=("Reference plant revenues", "Reference plant annual income", "Reference plant income"),
    required=True,
    lines=Lines(("Reference plant revenues",), spare=0),
    yearly=Yearly.ALLOWED,
)
REFERENCE_OPEX = Field(
    "reference_opex",
    "Reference plant annual costs",
    MONEY_A_YEAR,
    "Fixed and variable, in a full year, in prices of financial close, with no carbon cost.",
    source="Annex B 4.3.2.4",
    aliases=("Reference plant OPEX", "Reference plant operating costs"),
    required=True,
    lines=Lines(("Reference plant OPEX", "Reference plant operating costs"), spare=0),
    yearly=Yearly.ALLOWED,
)


def _twin(field: Field, guidance: str) -> Field:
    """One of the project's inputs, which the reference plant may have too."""
    label, *aliases = (f"Reference plant {text.lower()}" for text in (field.label, *field.aliases))
    return replace(
        field,
        name=f"reference_{field.name}",
        label=label,
        help=guidance,
        aliases=tuple(aliases),
        # With keywords, it would draw the project's lines.
        lines=field.lines and Lines((), spare=0),
        on_template=False,
    )


REFERENCE_CONTINGENCIES = _twin(
    costs.CONTINGENCIES, "As the project's: CAPEX under the 2025 rules, and left out under 2020's."
)
REFERENCE_RAMP_UP = _twin(
    output.RAMP_UP, "Its own ramp-up, if not the project's. An empty year then means 100%."
)
REFERENCE_LIFECYCLE = _twin(
    costs.LIFECYCLE_SUM, "Its own overhaul or replacement, as a sum each time or per unit."
)
REFERENCE_LIFECYCLE_FREQUENCY = _twin(
    costs.LIFECYCLE_FREQUENCY, "Needed with its lifecycle costs. The project's is not borrowed."
)
REFERENCE_DECOMMISSIONING = _twin(
    costs.DECOMMISSIONING,
    "As the project's: in prices of financial close, and only within the first ten years.",
)
REFERENCE_DECOMMISSIONING_YEAR = _twin(
    costs.DECOMMISSIONING_YEAR,
    "Counted from its own entry into operation. Empty means the last operating year.",
)
REFERENCE_COST_OF_EQUITY = replace(
    capital.COST_OF_EQUITY,
    name="reference_cost_of_equity",
    label="Reference plant cost of equity",
    help="Empty means Annex B's: for renewables, two points under offshore wind's in the country; "
    "for industry, the sector's, which is also the most allowed.",
    source="Annex B 4.3.2.1 ii",
    aliases=("Reference cost of equity",),
)
REFERENCE_COST_OF_DEBT = replace(
    capital.COST_OF_DEBT,
    name="reference_cost_of_debt",
    label="Reference plant cost of debt",
    source="Annex B 4.3.2.1 iii",
    aliases=("Reference cost of debt",),
    on_template=False,
)
REFERENCE_DEBT_MARGIN = replace(
    capital.DEBT_MARGIN,
    name="reference_debt_margin",
    label="Reference plant debt margin",
    help="Over the base rate.",
    source=REFERENCE_COST_OF_DEBT.source,
    aliases=("Reference debt margin", "Reference plant margin over base rate"),
    claim_of="",
    on_template=False,
)
REFERENCE_DEBT_SHARE = replace(
    capital.DEBT_SHARE,
    name="reference_debt_share",
    label="Reference plant debt percentage",
    source="Annex B 4.3.2.1 iv",
    aliases=(
        "Reference plant debt %",
        "Reference plant debt share",
        "Reference plant gearing",
        "Reference plant leverage",
        "Reference debt %",
    ),
    on_template=False,
)
REFERENCE_EQUITY_SHARE = replace(
    capital.EQUITY_SHARE,
    name="reference_equity_share",
    label="Reference plant equity percentage",
    source=REFERENCE_DEBT_SHARE.source,
    aliases=("Reference plant equity %", "Reference plant equity share", "Reference equity %"),
    role=Role.FACT,
    on_template=False,
)
REFERENCE_WACC = replace(
    capital.WACC,
    name="reference_wacc",
    label="Reference plant WACC",
    source="Annex B 4.3.2.1",
    aliases=("Reference WACC", "Reference plant discount rate"),
    claim_of="reference_wacc",
    on_template=False,
)
FIELDS = (
    REFERENCE_CAPEX,
    REFERENCE_CONTINGENCIES,
    REFERENCE_CONSTRUCTION_YEARS,
    REFERENCE_RAMP_UP,
    REFERENCE_INCOME,
    REFERENCE_OPEX,
    REFERENCE_LIFECYCLE,
    REFERENCE_LIFECYCLE_FREQUENCY,
    REFERENCE_DECOMMISSIONING,
    REFERENCE_DECOMMISSIONING_YEAR,
    REFERENCE_COST_OF_EQUITY,
    REFERENCE_COST_OF_DEBT,
    REFERENCE_DEBT_MARGIN,
    REFERENCE_DEBT_SHARE,
    REFERENCE_EQUITY_SHARE,
    REFERENCE_WACC,
)
