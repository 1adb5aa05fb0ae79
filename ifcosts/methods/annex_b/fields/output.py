"""How much the project produces."""

from dataclasses import replace

from ifcosts.model.units import (
    MEGAWATT_HOURS,
    MEGAWATTS,
    NUMBER,
    OUTPUT_A_YEAR,
    RATE,
)
from ifcosts.schema import Field, Range, Role, Yearly
from ifcosts.schema.fields import POSITIVE, SHARE

RAMP_UP_YEARS = 3  # Table 3.1
_SOME_OR_ALL = Range(0, 1, above_low=True)

CAPACITY = Field(
    "capacity",
    "Capacity",
    OUTPUT_A_YEAR,
    "Output in a full year. If it is not in tonnes, change the unit here and in every price.",
    source="Annex B Table 3.1",
    aliases=(
        *("Production capacity", "Plant capacity", "Annual capacity", "Nameplate capacity"),
        "Installed capacity",
    ),
    limits=POSITIVE,
)
OPTIONAL_CAPACITY = replace(
    CAPACITY, help="Output in a full year. Needed only if a cost or revenue is given per unit."
)
POWER = Field(
    "capacity",
    "Capacity",
    MEGAWATTS,
    "Rated electrical or thermal power.",
    source="Annex B Table 3.1",
    aliases=("Installed capacity", "Rated power", "Plant capacity", "Nameplate capacity"),
    limits=POSITIVE,
    usual=Range(0.1, 5000),
)
CAPACITY_FACTOR = Field(
    "capacity_factor",
    "Capacity factor",
    RATE,
    "A full year's output as a share of running at rated power for all 8,760 hours.",
    source="Annex B Table 3.1",
    aliases=("Load factor", "Net capacity factor"),
    limits=_SOME_OR_ALL,
    usual=Range(0.05, 1),
)
ANNUAL_OUTPUT = Field(
    "annual_output",
    "Expected annual production",
    OUTPUT_A_YEAR,
    "In a full year, or year by year. Empty means that the plant runs at its capacity.",
    source="Annex B 3.3.2",
    aliases=(
        *("Annual production", "Annual output", "Production volume", "Annual generation"),
        *("Production", "Annual energy production", "AEP"),
    ),
    limits=POSITIVE,
    yearly=Yearly.ALLOWED,
    claim_of="full_output",
)
ANNUAL_GENERATION = replace(
    ANNUAL_OUTPUT, help="Only if you give no capacity, or give output year by year."
)
ANNUAL_DISCHARGE = replace(
    ANNUAL_OUTPUT,
    label="Total annual electricity discharged",
    help="In a full year. Or leave it empty and fill in the next three rows.",
    source="Annex B Table 3.1",
    aliases=(
        *("Annual electricity discharged", "Electricity discharged", "Annual discharge"),
        "Energy discharged",
    ),
)
ENERGY_CAPACITY = Field(
    "energy_capacity",
    "Energy capacity",
    MEGAWATT_HOURS,
    "What the store holds when full.",
    source="Annex B 4.2.2.4",
    aliases=("Capacity", "Storage capacity", "Energy storage capacity"),
    limits=POSITIVE,
)
DISCHARGES = Field(
    "discharges_a_year",
    "Discharges per annum",
    NUMBER,
    "Number of discharges in a full year.",
    source="Annex B 4.2.2.4",
    aliases=(
        *("Discharges per year", "Discharges a year", "Discharges in a year"),
        *("Cycles per year", "Cycles per annum"),
    ),
    limits=POSITIVE,
    usual=Range(2, 20_000),
)
DEPTH_OF_DISCHARGE = Field(
    "depth_of_discharge",
    "Depth of discharge",
    RATE,
    "Share of the energy capacity that one discharge delivers.",
    source="Annex B 4.2.2.4",
    aliases=("DoD",),
    limits=_SOME_OR_ALL,
    usual=Range(0.05, 1),
)
STORAGE_POWER = replace(
    POWER,
    label="Power capacity",
    help="For information. The calculation runs on the energy discharged.",
    aliases=("Capacity", *POWER.aliases),
    role=Role.FACT,
)
DEGRADATION = Field(
    "degradation",
    "Degradation",
    RATE,
    "Loss of output each year after the first.",
    source="Annex B Table 3.1",
    aliases=("Degradation rate", "Annual degradation"),
    default=0,
    limits=Range(0, 1, below_high=True),
    usual=Range(0, 0.1),
)
RAMP_UP = Field(
    "ramp_up",
    "Production ramp-up",
    RATE,
    "Share of full output in this operating year. Empty means 100%.",
    source="Annex B Table 3.1",
    aliases=("Production ramp-up for first 3 years", "Ramp-up", "Ramp-up profile"),
    default=1,
    limits=SHARE,
    usual=Range(0.05, 1),
    yearly=Yearly.ONLY,
)
