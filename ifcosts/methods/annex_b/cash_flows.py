"""CAPEX, OPEX and operational benefits. All five options share them, as does a reference plant."""

from collections.abc import Callable
from dataclasses import dataclass

from ifcosts.methods.annex_b.fields import costs, income
from ifcosts.methods.annex_b.plants import PROJECT, Plant
from ifcosts.methods.annex_b.production import Production
from ifcosts.methods.project_model import ProjectModel, by_column
from ifcosts.model import Expr, Input, Model, Quantity
from ifcosts.model.functions import add_up, flag, multiple_flag, when
from ifcosts.model.units import FLAG, MONEY, PRICE, WHOLE_YEARS
from ifcosts.schema import Field, Finding, Severity, Yearly


@dataclass(frozen=True)
class CashFlows:
    capex: Quantity
    opex: Quantity
    benefits: Quantity
    net_opex: Quantity


def declare_cash_flows(m: ProjectModel, production: Production) -> CashFlows:
    m.section("CAPEX and OPEX", source="Annex B 4.1.2.1, step 1")
    capex = declare_capex(m, PROJECT)
    opex = m.row("opex", "OPEX", MONEY, value=add_up(_opex_rows(m, production)))

    m.section("Operational benefits", source="Annex B 4.1.2.1, step 2")
    benefit_rows = _benefit_rows(m, production)
    benefits = m.row("benefits", "Operational benefits", MONEY, value=add_up(benefit_rows))
    net_of_benefits = opex - benefits
    if income.PREMIUM.name in m.form.fields:
        net_of_benefits -= m.row(
            "premium_flow",
            "Premium over the reference price",
            MONEY,
            source=income.PREMIUM.source,
            value=production.following_output(m.given(income.PREMIUM)),
        )
    net_opex = m.row("net_opex", "Net OPEX", MONEY, value=net_of_benefits)
    check_lifecycle(m, PROJECT)
    return CashFlows(capex, opex, benefits, net_opex)


def declare_capex(m: ProjectModel, plant: Plant) -> Quantity:
    """The total of a plant's lines. The field's name overrides its one line, or their total."""
    field = plant.capex
    counts_contingencies = m.rules.counts_contingencies and m.gives(plant.contingencies)
    contingencies = m.lines(plant.contingencies) if counts_contingencies else []
    lines = [*m.lines(field), *contingencies]
    is_one_line = field.name in m
    return m.figure(
        f"total_{field.name}" if is_one_line else field.name,
        plant.label("CAPEX"),
        MONEY,
        source="Annex B 4.1.1",
        value=add_up(lines),
        overridable=not is_one_line,
    )


def total_capex(m: Model, field: Field = costs.CAPEX) -> Quantity:
    """What `declare_capex` declared for the project, or for the reference plant."""
    total = f"total_{field.name}"
    return m[total if total in m else field.name]


def line_rows(m: ProjectModel, field: Field, amount: Callable[[Input], Expr]) -> list[Quantity]:
    """A row of yearly amounts for each line of a field."""
    lines = m.lines(m.form.fields[field.name])
    return [
        m.row(f"flow_{line.name}", line.label, MONEY, source=line.source, value=amount(line))
        for line in lines
    ]


def declare_row_coverage(m: ProjectModel, years_needed: Expr) -> None:
    """Check that a longer lifetime does not run past the rows that were given year by year."""
    ends = [
        max(by_column(entry, m.first_calendar_year))
        for entry in m.submission.entries
        if entry.is_row and entry.name in m and entry.field.yearly is Yearly.ALLOWED
    ]
    if ends:
        last = m.input(
            "last_year_given",
            "Last year of the year-by-year rows",
            WHOLE_YEARS,
            min(ends),
            origin="the shortest row; override it once you have extended them all",
            section="Timing",
        )
        m.check(
            "rows_cover_lifetime",
            "The year-by-year rows cover every year that counts",
            holds=flag(years_needed <= last),
        )


def _opex_rows(m: ProjectModel, production: Production) -> list[Quantity]:
    timeline = production.timeline
    index = timeline.price_index

    def fixed(line: Input) -> Expr:
        return production.amount(line, scale=timeline.operating, index=index)

    # The flags come first so that the amounts stand on adjacent rows, under one SUM.
    overhaul = overhaul_flag(m, PROJECT, production)
    closure = closure_due(m, PROJECT, production)
    rows = line_rows(m, costs.VARIABLE_OPEX, lambda line: production.following_output(line, index))
    rows += line_rows(m, costs.FIXED_OPEX, fixed)
    if m.gives(costs.ASSOCIATED_OM):
        rows += line_rows(m, costs.ASSOCIATED_OM, fixed)
    if costs.CHARGING.name in m.form.fields:
        rows += line_rows(m, costs.CHARGING, lambda line: _charging(m, production, line))
    rows += lifecycle_rows(m, PROJECT, production, overhaul)
    return [*rows, counted_closure(m, PROJECT, production, closure)]


def _charging(m: ProjectModel, production: Production, price: Input) -> Expr:
    cost = production.following_output(price, production.timeline.price_index)
    return cost / m.given(costs.STORAGE_EFFICIENCY) if price.unit is PRICE else cost


def overhaul_flag(m: ProjectModel, plant: Plant, production: Production) -> Quantity | None:
    entry = m.submission.entry(plant.lifecycle)
    if entry and entry.is_row:
        return None
    timeline = production.timeline
    frequency = m.given(plant.lifecycle_frequency)
    return m.row(
        plant.name("overhaul"),
        plant.label("Lifecycle year"),
        FLAG,
        source=plant.lifecycle.source,
        value=timeline.operating * multiple_flag(timeline.year, frequency),
    )


def lifecycle_rows(
    m: ProjectModel, plant: Plant, production: Production, overhaul: Quantity | None
) -> list[Quantity]:
    timeline = production.timeline

    def due(cost: Input) -> Expr:
        amount = production.amount(cost, scale=timeline.operating, index=timeline.price_index)
        return amount if overhaul is None else amount * overhaul

    return line_rows(m, plant.lifecycle, due)


def check_lifecycle(m: ProjectModel, plant: Plant) -> None:
    if plant.lifecycle_frequency.name in m:
        cost, frequency = m[plant.lifecycle.name], m[plant.lifecycle_frequency.name]
        m.check(
            plant.name("lifecycle_falls_due"),
            f"Any {plant.label('Lifecycle cost').lower()} has a frequency",
            holds=when(cost.equals(0), 1, flag(frequency >= 1)),
        )


def closure_due(m: ProjectModel, plant: Plant, production: Production) -> Quantity:
    timeline = production.timeline
    amount: Expr = m.given(plant.decommissioning)
    if amount.axis is None:
        year: Quantity = timeline.lifetime
        if m.gives(plant.decommissioning_year):
            year = m.given(plant.decommissioning_year)
        amount = amount * timeline.price_index * flag(timeline.year.equals(year))
    return m.row(
        plant.name("decommissioning_due"),
        plant.label("Decommissioning due"),
        MONEY,
        source=plant.decommissioning.source,
        value=amount,
    )


def counted_closure(
    m: ProjectModel, plant: Plant, production: Production, due: Quantity
) -> Quantity:
    return m.row(
        plant.name("decommissioning"),
        plant.label("Decommissioning that counts"),
        MONEY,
        source=plant.decommissioning.source,
        value=due * production.timeline.counted,
    )


def _benefit_rows(m: ProjectModel, production: Production) -> list[Quantity]:
    allowances = m.given(income.ALLOWANCES)
    carbon_revenue = m.row(
        "carbon_revenue",
        "Carbon revenue",
        MONEY,
        source=income.ALLOWANCES.source,
        value=production.following_output(allowances) * _carbon_price(m),
    )
    rows = [carbon_revenue, *line_rows(m, income.MARKET_SUPPORT, production.following_output)]
    if m.gives(income.OTHER_BENEFITS):
        rows += line_rows(m, income.OTHER_BENEFITS, production.following_output)
    return rows


def _carbon_price(m: ProjectModel) -> Input:
    field, default = income.CARBON_PRICE, m.rules.carbon_price
    if default is None:
        return m.given(field, 0)
    allowances = m.submission.entry(income.ALLOWANCES)
    if allowances and allowances.has_amount and not m.gives(field):
        m.findings.append(
            Finding(
                "default-used",
                Severity.WARNING,
                f"Allowances are sold but no carbon price is given, so {default} EUR/tCO2, the "
                "least that Annex B advises, was used. State the price.",
                allowances.cell,
                field.source,
            )
        )
    return m.given(field, default, why="EU ETS average, Annex B 4.1.2.6")
