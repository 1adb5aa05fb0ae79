"""What the grant is judged by: the call's topic, the emissions avoided, and when it is paid."""

from dataclasses import replace

from ifcosts.model.units import CO2, CO2_A_YEAR, CO2_PRICE, DATE, MONEY, OUTPUT_A_YEAR, RATE, TEXT
from ifcosts.parameters.rule_sets import all_rule_sets
from ifcosts.schema import Field, Lines, Range, Role, Table, Yearly
from ifcosts.schema.fields import ANY, POSITIVE

_TOPICS = [topic for rules in all_rule_sets() for topic in rules.topics]
TOPIC = Field(
    "topic",
    "Call topic",
    TEXT,
    "Only where the call has several. Empty means the band that the CAPEX falls in.",
    aliases=("Topic", "Call window", "Project scale"),
    choices=tuple(dict.fromkeys(topic.name for topic in _TOPICS)),
    codes=tuple((code, topic.name) for topic in _TOPICS for code in topic.codes),
    role=Role.FACT,
)
SUBMISSION_DATE = Field(
    "submission_date",
    "Proposal submission date",
    DATE,
    "Under the 2025 rules, costs are eligible from the first day of the next month.",
    aliases=("Submission date", "Date of submission", "Date of proposal submission"),
    role=Role.FACT,
)
EARLY_COSTS = Field(
    "early_costs",
    "Costs incurred before the eligible date",
    MONEY,
    "Spent up to the end of the month of submission. Leave them out of the CAPEX: they never "
    "count, but under the 2025 rules they help to decide the topic.",
    aliases=(
        *("Costs incurred before submission", "Costs before the eligible date"),
        *("Costs before submission", "CAPEX incurred before submission"),
    ),
    role=Role.FACT,
)
GHG_AVOIDANCE = Field(
    "ghg_avoidance",
    "Absolute GHG emission avoidance",
    CO2,
    "Tonnes of CO2 equivalent over the first ten years of operation. It gives the cost efficiency.",
    source="Annex B 1",
    aliases=(
        *("GHG emission avoidance", "Absolute GHG avoidance", "GHG avoidance"),
        *("Absolute emission avoidance", "Absolute GHG emissions avoided", "GHG emissions avoided"),
        *(
            f"{what} {span} {ten} years"
            for what in (
                "Absolute GHG emission avoidance",
                "GHG emissions avoided",
                "Tonnes avoided",
            )
            for span in ("over", "in")
            for ten in ("ten", "10")
        ),
    ),
    limits=POSITIVE,
    usual=Range(1e3, 1e8),
)
RELATIVE_AVOIDANCE = Field(
    "relative_ghg_avoidance",
    "Relative GHG emission avoidance",
    RATE,
    "The tonnes avoided, as a share of the reference scenario's emissions.",
    aliases=("Relative GHG avoidance", "Relative emission avoidance"),
    usual=Range(0.05, 2),
)
YEARLY_AVOIDANCE = Field(
    "ghg_by_year",
    "GHG calculator: avoidance by year",
    CO2_A_YEAR,
    "From the Commission's GHG calculator.",
    limits=ANY,
    yearly=Yearly.SPARSE,
    role=Role.FACT,
    on_template=False,
)
GHG_VOLUME = replace(
    YEARLY_AVOIDANCE,
    name="ghg_volume",
    label="GHG calculator: quantity of the principal product",
    unit=OUTPUT_A_YEAR,
)
CALCULATOR_VERSION = Field(
    "ghg_calculator_version",
    "GHG calculator: version",
    TEXT,
    YEARLY_AVOIDANCE.help,
    role=Role.FACT,
    on_template=False,
)
FROM_CALCULATOR = (CALCULATOR_VERSION, YEARLY_AVOIDANCE, GHG_VOLUME)
CLAIMED_EFFICIENCY = Field(
    "claimed_cost_efficiency",
    "Cost efficiency ratio",
    CO2_PRICE,
    "If you have worked it out yourself. It is compared with the audited figure.",
    aliases=("Cost-efficiency ratio", "Grant per tonne avoided"),
    limits=ANY,
    role=Role.CLAIM,
    claim_of="cost_efficiency",
)


def _payment(name: str, help: str, *stages: str) -> Field:
    openings = (
        *("Grant paid", "Payment", "Grant payment", "Grant disbursed"),
        *("Share of grant paid", "Share of grant", "Proportion of grant paid"),
    )
    label, *aliases = (f"{opening} {stage}" for stage in stages for opening in openings)
    # "Grant during construction" could as well be someone else's grant.
    aliases += (f"Grant {stage}" for stage in stages if not stage.startswith("during"))
    return Field(
        name,
        label,
        RATE,
        f"Optional, as a share of the grant or as a sum. {help}".rstrip(),
        source="Regulation (EU) 2019/856",
        aliases=tuple(aliases),
        other_units=(MONEY,),
        usual=Range(0.02, 1),
    )


PAID_UP_TO_CLOSE = _payment(
    "paid_up_to_close",
    "At most 40%.",
    *("up to financial close", "at financial close", "by financial close"),
    *("before financial close", "until financial close"),
)
PAID_IN_CONSTRUCTION = _payment(
    "paid_in_construction",
    "",
    *("during construction", "between financial close and entry into operation"),
)
PAID_AFTER_ENTRY = _payment(
    "paid_after_entry",
    "At least 10% under the 2025 rules.",
    *("after entry into operation", "during operation"),
)
PAYMENTS = (PAID_UP_TO_CLOSE, PAID_IN_CONSTRUCTION, PAID_AFTER_ENTRY)


def _package(name: str, stage: str, *headers: str, help: str = "") -> tuple[Field, tuple[str, ...]]:
    field = Field(
        f"package_{name}",
        f"Work package: {stage}",
        MONEY,
        help,
        other_units=(RATE,),
        lines=Lines(()),
        in_table=stage,
    )
    return field, (stage.capitalize(), *headers)


_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth"
WORK_PACKAGES = Table(
    "Work packages",
    ("Beneficiary", "Beneficiaries", "Participant"),
    (
        _package("close", "up to financial close", help="At most 40% of the grant."),
        _package(
            "entry", "up to entry into operation", "From financial close to entry into operation"
        ),
        *(
            _package(f"year_{year}", f"{ordinal} year of operation", f"Year {year} of operation")
            for year, ordinal in enumerate(_ORDINALS.split(), 1)
        ),
    ),
    "Optional: the grant by beneficiary, in place of the three payments on the Inputs sheet. Under "
    "the 2025 rules, at least five years of operation (three for small-scale projects and pilots) "
    "take at least 10% of it.",
    spare=4,
)
PACKAGES = WORK_PACKAGES.fields
YEARLY_PACKAGES = PACKAGES[2:]
