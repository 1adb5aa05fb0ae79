"""The submission under review, and the way a check reports on it."""

import math

from numpy.typing import ArrayLike

from ifcosts.methods.annex_b.equity import EquityDefaults
from ifcosts.methods.annex_b.fields.benchmarks import RISK_FREE_RATE
from ifcosts.methods.annex_b.market_rates import risk_free_field
from ifcosts.model import Overrides, Unit
from ifcosts.model.units import MONEY
from ifcosts.review.calculation import Calculation
from ifcosts.schema import Entry, Field, Finding, Severity

RATE_ROUNDING = 0.00005 + 1e-12  # 9.96% is how Annex B itself writes 9.958%
CENT = 0.005
ARITHMETIC = 1e-9  # 90% of a price is not exact in binary


class Case:
    def __init__(self, calculation: Calculation) -> None:
        self.calculation = calculation
        self.submission = calculation.submission
        self.rules = calculation.rules
        self.model = calculation.model
        self.values = calculation.values
        self.project = EquityDefaults(self.submission, self.rules)
        self.is_levelised = "levelised_cost" in self.model
        self.resets: dict[str, ArrayLike] = {}  # of every deviation reported so far

    def entry(self, *fields: Field) -> Entry | None:
        """That of the first field that is given."""
        return next(filter(None, map(self.submission.entry, fields)), None)

    def lines(self, *fields: Field) -> list[Entry]:
        """The entries of these fields that the model uses."""
        entries = (entry for field in fields for entry in self.submission.lines(field))
        return [entry for entry in entries if entry.name in self.model]

    @property
    def years(self) -> float:
        """The operating years that bear on the relevant cost."""
        lifetime = self.values["lifetime"]
        return lifetime if self.is_levelised else min(lifetime, self.rules.counted_years)

    def number(self, field: Field) -> float | None:
        """The value in use or, where the model has no use for it, the value given."""
        if field.name in self.model:
            return self.values[field.name]
        return self.submission.number(field)

    @property
    def risk_free_rate(self) -> float | None:
        return self.number(risk_free_field(self.submission) or RISK_FREE_RATE)

    def is_stated(self, field: Field) -> bool:
        """By the applicant, or by an evaluator's override."""
        return self.submission.gives(field) or field.name in self.submission.overrides

    def amount(self, value: float, unit: Unit = MONEY) -> str:
        return unit.describe(value, self.submission.symbols)

    def show(self, name: str) -> str:
        return self.amount(self.values[name], self.model[name].unit)

    def impact(self, overrides: Overrides) -> float | None:
        if "relevant_cost" not in self.model:
            return None  # only a WACC is being built
        impact = self.calculation.impact_of(overrides)
        return impact if math.isfinite(impact) else None

    def gains_by_keeping(self, overrides: Overrides) -> bool:
        """Whether the relevant cost is higher as it stands than with these overrides."""
        return (self.impact(overrides) or 0) >= 1

    def finding(
        self,
        code: str,
        severity: Severity,
        message: str,
        entry: Entry | None,
        source: str | None,
        impact: float | None = None,
    ) -> Finding:
        is_own = entry and entry.name not in self.submission.overrides
        reason = entry.justification if entry and is_own else ""
        if reason:
            message += f" The applicant's justification: “{reason}”"
        cell = entry.cell if entry else None
        return Finding(code, severity, message, cell, source, impact, reason)

    def deviation(
        self,
        code: str,
        message: str,
        entry: Entry | None,
        source: str,
        reset: Overrides,
        severity: Severity = Severity.WARNING,
    ) -> Finding:
        """A departure from a default, which `reset` undoes."""
        self.resets.update(reset)
        return self.finding(code, severity, message, entry, source, self.impact(reset))


def exceeds(rate: float, limit: float) -> bool:
    return rate - limit > RATE_ROUNDING


def points(rate: float) -> str:
    return f"{round(rate * 10_000, 1):g} basis points"
