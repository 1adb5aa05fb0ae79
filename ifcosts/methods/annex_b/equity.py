"""The cost of equity: as stated, from Table 4.1, or as risk-free rate + beta × risk premium."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeVar

from ifcosts.methods.annex_b.fields import benchmarks, capital
from ifcosts.methods.annex_b.fields import reference_plant as plant
from ifcosts.methods.annex_b.market_rates import risk_free_field
from ifcosts.methods.common_fields import COUNTRY
from ifcosts.methods.project_model import ProjectModel
from ifcosts.methods.validation import missing
from ifcosts.model import Expr, Quantity
from ifcosts.model.units import RATE
from ifcosts.parameters.defaults import Defaults
from ifcosts.parameters.rule_sets import RuleSet
from ifcosts.schema import Field, Finding, Problem, Question, Severity, Submission

_Rate = TypeVar("_Rate", float, Expr)
_NO_COUNTRY = "Annex B's default depends on the country, which is not given"
_NO_SECTOR = "a factory takes the rate of its sector, whatever it makes, and none is named"
SECTOR_MISSING = "sector-missing"
MARKET_FIELDS = (benchmarks.RISK_FREE_RATE, benchmarks.BETA, benchmarks.RISK_PREMIUM)


def market_return(risk_free: _Rate, beta: _Rate, risk_premium: _Rate) -> _Rate:
    return risk_free + beta * risk_premium


@dataclass(frozen=True)
class Default:
    value: float
    basis: str  # "Steel in Spain, Annex B Appendix 2"


class EquityDefaults:
    """What a rule set's tables say of this project's technology, sector and country."""

    def __init__(self, submission: Submission, rules: RuleSet) -> None:
        self._submission, self._rules, self._tables = submission, rules, rules.defaults
        self.country = submission.text(COUNTRY)
        self.sector = submission.text(benchmarks.SECTOR)
        self.technology = "" if self._is_industry else submission.text(benchmarks.TECHNOLOGY)
        self.is_renewable = self.technology in benchmarks.RENEWABLES or submission.method == "lcoe"
        self.is_storage = submission.method == "lcos" or self.technology == benchmarks.STORAGE

    @property
    def _is_industry(self) -> bool:
        """A factory that makes wind turbines is industry, not wind (4.1.2.3 ii)."""
        method = self._submission.method
        if method in ("lcoe", "lcop", "lcos"):
            return method == "lcop"
        return bool(self.sector) and self.sector not in benchmarks.ENERGY_SECTORS

    def of_technology(self, technology: str | None = None) -> Default | None:
        technology = technology or self.technology
        value = self._tables and self._tables.cost_of_equity(technology, self.country)
        return Default(value, f"{technology} in {self.country}, Table 4.1") if value else None

    def stand_in(self) -> Default | None:
        """Table 4.1's rate for what a factory makes, until something gives the factory's own."""
        is_stated = self._submission.gives(capital.COST_OF_EQUITY)
        if is_stated or self.technology or self.has_market_figures:
            return None
        return self.of_technology(self._submission.text(benchmarks.TECHNOLOGY))

    def reference_stand_in(self) -> Default | None:
        """Likewise for the reference plant of a factory that makes a renewable technology."""
        given, tables = self._submission, self._tables
        is_known = given.gives(plant.REFERENCE_COST_OF_EQUITY) or self.has_market_figures
        makes_renewables = given.text(benchmarks.TECHNOLOGY) in benchmarks.RENEWABLES
        if is_known or self.is_renewable or not (tables and makes_renewables):
            return None
        return self.of_technology(tables.limits.reference_technology)

    def of_mature_renewables(self) -> Default | None:
        """The technology that a renewable project's reference plant is measured from."""
        if not (self._tables and self.is_renewable):
            return None
        return self.of_technology(self._tables.limits.reference_technology)

    def of_market(self) -> dict[str, Default]:
        """Those of the three market figures that the tables hold, by field name."""
        if not self._tables:
            return {}
        found = (
            (self._tables.limits.risk_free_rate, "Annex B Figure 4.1"),
            (self._tables.betas.get(self.sector), f"{self.sector}, Annex B Appendix 2"),
            (self._tables.equity_risk_premium(self.country), f"{self.country}, Annex B Appendix 2"),
        )
        return {
            field.name: Default(value, basis)
            for field, (value, basis) in zip(MARKET_FIELDS, found, strict=True)
            if value is not None
        }

    def of_sector(self, risk_free: float | None) -> Default | None:
        market = self.of_market()
        if len(market) < len(MARKET_FIELDS):
            return None
        usual_risk_free, beta, premium = (each.value for each in market.values())
        risk_free = usual_risk_free if risk_free is None else risk_free
        return Default(
            market_return(risk_free, beta, premium),
            f"{self.sector} in {self.country}: {risk_free:.2%} + {beta:.2f} × {premium:.2%}",
        )

    def default(self) -> Default | None:
        """The cost of equity that Annex B sets for this project, at the rates that it states."""
        field = risk_free_field(self._submission)
        risk_free = self._submission.number(field) if field else None
        return self.of_technology() or self.of_sector(risk_free)

    @property
    def has_market_figures(self) -> bool:
        known = {*self.of_market(), *(f.name for f in MARKET_FIELDS if self._submission.gives(f))}
        if risk_free_field(self._submission):
            known.add(benchmarks.RISK_FREE_RATE.name)
        return len(known) == len(MARKET_FIELDS)

    def gap(self) -> str:
        """Why the tables give no cost of equity for what is named. Empty if nothing is named."""
        if not (self.sector or self._submission.gives(benchmarks.TECHNOLOGY)):
            return ""
        if not self._tables:
            return f"the {self._rules.name} rules have no default for it"
        if not (self.sector or self.technology):
            return _NO_SECTOR
        if self.is_storage and not self.sector:
            low, high = self._tables.limits.storage_cost_of_equity
            return f"for storage Annex B gives only a range, {low:.0%} to {high:.0%}"
        if not (self.sector or self.technology in self._tables.technologies):
            return f"Annex B gives no single value for {self.technology}"
        if not self.country:
            return _NO_COUNTRY
        lacking = "equity risk premium" if self.sector else "country group"
        return f"Annex B gives no {lacking} for {self.country}"


def equity_problems(submission: Submission, rules: RuleSet) -> Iterator[Problem]:
    defaults = EquityDefaults(submission, rules)
    if submission.gives(capital.COST_OF_EQUITY):
        return
    if not (defaults.of_technology() or defaults.has_market_figures or defaults.stand_in()):
        is_unplaced = defaults.gap() == _NO_SECTOR
        others = (benchmarks.SECTOR, capital.WACC) if is_unplaced else (capital.WACC,)
        yield missing(capital.COST_OF_EQUITY, *others, because=defaults.gap())


def equity_questions(submission: Submission, rules: RuleSet) -> Iterator[Question]:
    defaults = EquityDefaults(submission, rules)
    is_overridden = submission.overrides.keys() & {capital.COST_OF_EQUITY.name, capital.WACC.name}
    if not is_overridden and (rate := defaults.stand_in()):
        field = capital.COST_OF_EQUITY if defaults.sector else benchmarks.SECTOR
        yield _for_now("The cost of equity", rate, field, submission, defaults.gap())


def reference_equity_questions(submission: Submission, rules: RuleSet) -> Iterator[Question]:
    defaults, field = EquityDefaults(submission, rules), plant.REFERENCE_COST_OF_EQUITY
    is_overridden = submission.overrides.keys() & {field.name, plant.REFERENCE_WACC.name}
    if not is_overridden and (rate := defaults.reference_stand_in()):
        yield _for_now("The reference plant's equity", rate, field, submission, defaults.gap())


def _for_now(what: str, rate: Default, wanted: Field, submission: Submission, gap: str) -> Question:
    message = (
        f"{what} rests for now on {rate.value:.2%} ({rate.basis}), which Annex B "
        f"4.1.2.3 ii does not allow: {gap}. What is the {wanted.label.lower()}?"
    )
    entry = submission.entry(benchmarks.TECHNOLOGY)
    cell = entry.cell if entry else None
    return Question(SECTOR_MISSING, wanted.label, message, cell, (), wanted.name, Severity.ERROR)


def reference_equity_problems(submission: Submission, rules: RuleSet) -> Iterator[Problem]:
    defaults = EquityDefaults(submission, rules)
    if submission.gives(plant.REFERENCE_COST_OF_EQUITY) or defaults.of_mature_renewables():
        return
    if defaults.is_renewable or not (defaults.has_market_figures or defaults.reference_stand_in()):
        lacks_country = rules.defaults and defaults.is_renewable
        because = _NO_COUNTRY if lacks_country else defaults.gap()
        yield missing(plant.REFERENCE_COST_OF_EQUITY, because=because)


def declare_cost_of_equity(m: ProjectModel) -> Quantity:
    if m.gives(capital.COST_OF_EQUITY):
        return m.given(capital.COST_OF_EQUITY)
    defaults = EquityDefaults(m.submission, m.rules)
    tabulated = defaults.of_technology() or defaults.stand_in()
    base: Expr
    if tabulated and not (m.gives(benchmarks.BETA) and defaults.has_market_figures):
        base = _from_table(m, "technology_cost_of_equity", "Technology's cost of equity", tabulated)
    else:
        base = _from_market(m, defaults)
    return _cost(m, capital.COST_OF_EQUITY, base + m.given(benchmarks.INNOVATION_PREMIUM))


def declare_reference_cost_of_equity(m: ProjectModel) -> Quantity:
    field = plant.REFERENCE_COST_OF_EQUITY
    if m.gives(field):
        return m.given(field)
    defaults = EquityDefaults(m.submission, m.rules)
    mature = defaults.of_mature_renewables() or defaults.reference_stand_in()
    tables = m.rules.defaults
    if not (mature and tables):
        return _cost(m, field, _from_market(m, defaults))
    baseline = _from_table(m, "baseline_cost_of_equity", "Baseline cost of equity", mature)
    return _cost(m, field, baseline - _maturity_discount(m, tables))


def _cost(m: ProjectModel, field: Field, value: Expr) -> Quantity:
    return m.figure(
        field.name, field.label, RATE, value=value, source=field.source, overridable=True
    )


def _from_table(m: ProjectModel, name: str, label: str, default: Default) -> Quantity:
    return m.input(
        name,
        label,
        RATE,
        default.value,
        origin=f"default: {default.basis}",
        source=benchmarks.TECHNOLOGY.source,
        section=m.form.section_of[capital.COST_OF_EQUITY.name],
    )


def _from_market(m: ProjectModel, defaults: EquityDefaults) -> Expr:
    tabulated = defaults.of_market()
    field = benchmarks.RISK_FREE_RATE
    stated = risk_free_field(m.submission)
    if field.name not in m and stated is capital.BASE_RATE:
        _cost(m, field, m.shared(stated))
    elif field.name not in m and not stated:
        basis = m.submission.entry(benchmarks.SECTOR) or m.submission.entry(benchmarks.BETA)
        message = (
            f"No risk-free rate is given, so the {tabulated[field.name].value:.2%} of Annex B's "
            "example was used for the cost of equity. Give your country's if it differs."
        )
        cell = basis.cell if basis else None
        m.findings.append(Finding("default-used", Severity.NOTE, message, cell, field.source))
    figures: list[Expr] = [
        m.shared(each, usual.value, usual.basis)
        if (usual := tabulated.get(each.name))
        else m.shared(each)
        for each in MARKET_FIELDS
    ]
    return market_return(*figures)


def _maturity_discount(m: ProjectModel, tables: Defaults) -> Quantity:
    return m.constant(
        "reference_equity_discount",
        "Discount on equity for a mature technology",
        RATE,
        tables.limits.reference_equity_discount,
        source=plant.REFERENCE_COST_OF_EQUITY.source,
    )
