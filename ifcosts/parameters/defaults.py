"""Default values and ranges, from a folder of tables. What a table lacks is None, never a guess."""

import tomllib
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

Span = tuple[float, float]


@dataclass(frozen=True)
class Limits:
    source: str
    risk_free_rate: float
    cost_of_equity: Span
    debt_margin: Span
    max_innovation_premium: float
    lowest_ppa_share: float
    inflation_years: tuple[int, ...]
    storage_cost_of_equity: Span
    storage_debt_margin: float
    reference_technology: str
    reference_equity_discount: float
    renewable_lifetime: Span
    other_lifetime: Span
    material_share: float
    base_rate: Span
    highest_degradation: float


@dataclass(frozen=True)
class Defaults:
    """Countries are spelt as in `countries`. Rates are fractions. A table is read when needed."""

    folder: Path

    @cached_property
    def limits(self) -> Limits:
        data = self._table("limits").items()
        values: dict[str, Any] = {key: tuple(v) if isinstance(v, list) else v for key, v in data}
        return Limits(**values)

    @property
    def technologies(self) -> tuple[str, ...]:
        return tuple(self._table("cost_of_equity")["percent"])

    @property
    def betas(self) -> dict[str, float]:
        return dict(self._table("betas")["betas"])

    @property
    def size_premia(self) -> dict[str, dict[float, float]]:
        """Each study's premium by the largest market capitalisation of its band, in USD m."""
        studies = self._table("size_premia")["studies"].items()
        return {name: {size: _fraction(each) for size, each in bands} for name, bands in studies}

    @property
    def countries_with_risk_premium(self) -> tuple[str, ...]:
        return tuple(self._table("equity_risk_premia")["percent"])

    def country_group(self, country: str) -> int | None:
        group: int | None = self._table("cost_of_equity")["groups"].get(country)
        return group

    def cost_of_equity(self, technology: str, country: str) -> float | None:
        by_group = self._table("cost_of_equity")["percent"].get(technology)
        group = self.country_group(country)
        return _fraction(by_group[group - 1]) if by_group and group else None

    def equity_risk_premium(self, country: str) -> float | None:
        percent = self._table("equity_risk_premia")["percent"].get(country)
        return None if percent is None else _fraction(percent)

    def inflation(self, area: str) -> float | None:
        """The mean over the years that are advised, for a country or for "EU"."""
        table = self._table("inflation")
        if area not in table["percent"]:
            return None
        by_year = dict(zip(table["years"], table["percent"][area], strict=True))
        years = self.limits.inflation_years
        return _fraction(sum(by_year[year] for year in years) / len(years))

    def _table(self, name: str) -> dict[str, Any]:
        return _read(self.folder, name)


@cache
def _read(folder: Path, name: str) -> dict[str, Any]:
    return tomllib.loads((folder / f"{name}.toml").read_text(encoding="utf-8"))


def _fraction(percent: float) -> float:
    # Rounded, so that 5.2% is the same number as a typed 0.052.
    return round(percent / 100, 12)
