"""The five forms, put together from the sections that they share."""

from ifcosts.methods import common_fields as common
from ifcosts.methods.annex_b import decision_tree
from ifcosts.methods.annex_b.fields import (
    award,
    benchmarks,
    capital,
    claims,
    costs,
    excluded,
    income,
    output,
    timing,
)
from ifcosts.model.units import TEXT
from ifcosts.parameters.rule_sets import DEFAULT_RULES, rule_set_names
from ifcosts.schema import Field, Form, Role, Section, Table

RULES = Field(
    "rules",
    "Rule set",
    TEXT,
    "The year of the call whose rules apply.",
    aliases=("Rules",),
    default=DEFAULT_RULES,
    choices=rule_set_names(),
    role=Role.FACT,
)
_PROJECT = Section(
    "Project",
    (
        common.METHODOLOGY,
        RULES,
        award.TOPIC,
        common.PROJECT_NAME,
        common.APPLICANT,
        common.COUNTRY,
        benchmarks.TECHNOLOGY,
        benchmarks.SECTOR,
    ),
)
_CHOICE = Section(
    "Choice of method",
    (*decision_tree.QUESTIONS, decision_tree.JUSTIFICATION),
    aliases=("Decision tree",),
)
_TIMING = (timing.FINANCIAL_CLOSE, timing.CONSTRUCTION_YEARS, timing.LIFETIME, timing.INDEXATION)
_CAPEX = Section("Capital expenditure", (costs.CAPEX, costs.CONTINGENCIES))
_FIXED_OPEX = Section("Operating costs - fixed", (costs.FIXED_OPEX,))
FINANCING = Section(
    "Cost of capital",
    (
        capital.COST_OF_EQUITY,
        benchmarks.INNOVATION_PREMIUM,
        benchmarks.RISK_FREE_RATE,
        benchmarks.BETA,
        benchmarks.RISK_PREMIUM,
        capital.COST_OF_DEBT,
        capital.BASE_RATE,
        capital.DEBT_MARGIN,
        capital.EQUITY_SHARE,
        capital.DEBT_SHARE,
        capital.TAX_RATE,
        capital.WACC,
    ),
    aliases=("WACC calculation", "Financing"),
)
_GRANT = Section(
    "Grant",
    (
        *(capital.GRANT_SHARE, capital.REQUESTED_GRANT),
        *(award.GHG_AVOIDANCE, award.RELATIVE_AVOIDANCE, *award.FROM_CALCULATOR),
        *(award.SUBMISSION_DATE, award.EARLY_COSTS, *award.PAYMENTS),
    ),
    aliases=("Cost efficiency", "Payment schedule"),
)
_EXCLUDED = Section("Not counted", excluded.EXCLUDED)
_PERIOD_HELP = (
    "Year 1 is the first operating year. "
    "Give nominal amounts: they are not indexed or ramped again."
)


def levelised_form(
    output_fields: tuple[Field, ...],
    price_fields: tuple[Field, ...],
    table: Table,
    *more: Section,
) -> Form:
    sells_services = table is income.SERVICES
    sub_totals = (*claims.SUB_TOTALS, *((claims.INCOME_TOTAL,) if sells_services else ()))
    market = () if sells_services else (benchmarks.AVERAGE_PRICE,)
    return Form(
        (
            _PROJECT,
            _CHOICE,
            Section("Timing", _TIMING),
            _output(*output_fields),
            Section("Reference price", (*price_fields, *market, income.PREMIUM)),
            table,
            _CAPEX,
            Section("Operating costs - variable", (costs.VARIABLE_OPEX,)),
            _FIXED_OPEX,
            *more,
            _periodic(costs.LIFECYCLE),
            _benefits(income.MARKET_SUPPORT),
            FINANCING,
            Section(
                "OPEX after ten years", (costs.CONVENTIONAL_OPEX, costs.USE_DETAILED_ADJUSTMENT)
            ),
            _GRANT,
            _EXCLUDED,
            _results(*sub_totals, *claims.LEVELISED_RESULTS),
        ),
        period_help=_PERIOD_HELP,
    )


def ten_year_form(*more: Section) -> Form:
    return Form(
        (
            _PROJECT,
            _CHOICE,
            Section("Timing", (*_TIMING, timing.REVENUE_INDEXATION)),
            _output(output.OPTIONAL_CAPACITY, output.ANNUAL_OUTPUT),
            _CAPEX,
            Section("Operating costs - variable", (costs.VARIABLE_OPEX_A_YEAR,)),
            _FIXED_OPEX,
            _periodic(costs.LIFECYCLE_SUM),
            Section("Revenues", (income.INCOME,)),
            Section("O&M of income streams", (costs.ASSOCIATED_OM,)),
            income.INCOME_TABLE,
            _benefits(income.MARKET_SUPPORT_A_YEAR),
            FINANCING,
            *more,
            _GRANT,
            award.WORK_PACKAGES,
            _EXCLUDED,
            _results(*claims.SUB_TOTALS, claims.INCOME_TOTAL),
        ),
        period_help=_PERIOD_HELP,
    )


def _output(*fields: Field) -> Section:
    return Section("Output", (*fields, output.DEGRADATION, output.RAMP_UP), aliases=("Production",))


def _periodic(lifecycle: Field) -> Section:
    return Section(
        "Lifecycle and decommissioning",
        (lifecycle, costs.LIFECYCLE_FREQUENCY, costs.DECOMMISSIONING, costs.DECOMMISSIONING_YEAR),
        aliases=("Lifecycle",),
    )


def _benefits(support: Field) -> Section:
    fields = (income.ALLOWANCES, income.CARBON_PRICE, support, income.OTHER_BENEFITS)
    return Section("Operational benefits", fields)


def _results(*fields: Field) -> Section:
    results = (*fields, *claims.RESULTS, award.CLAIMED_EFFICIENCY)
    return Section("Your own results", results, aliases=("Results",))
