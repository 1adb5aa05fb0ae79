"""The published figures of TNO's study of the WACC by technology and country."""

import csv
import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path

from ifcosts.parameters.countries import COUNTRY_CODES, country_named

_FOLDER = Path(__file__).parent
# The report covers two countries that cannot apply to the Innovation Fund.
_OTHER_COUNTRIES = {"CH": ("Switzerland", "CHE"), "UK": ("United Kingdom", "GB", "GBR")}


@dataclass(frozen=True)
class Screening:
    least_revenue_share: float
    widest_spread: float
    lowest_rating: str
    fewest_peers: int
    months: int


@dataclass(frozen=True)
class Technology:
    name: str
    label: str
    debt_to_equity: float
    tax_rate: float
    debt_premium: float
    covers: Sequence[str] = ()  # other names, and narrower technologies
    peers_of: str = ""  # for one with no listed peers, the technology that lends its own
    premium: float = 0.0  # on top of the WACC of those peers
    premium_range: Sequence[float] = ()  # with government support, and without
    caveat: str = ""


@dataclass(frozen=True)
class Study:
    reference: str
    as_of: date
    country: str
    risk_free_rate: float
    equity_risk_premium: float
    inflation: float
    uniform_wacc: float
    screening: Screening
    technologies: dict[str, Technology]

    @property
    def dated(self) -> str:
        return f"{self.as_of.day} {self.as_of:%B %Y}"


@dataclass(frozen=True)
class PublishedPeer:
    company: str
    revenue_share: float
    capacity_share: float | None
    bid_ask_spread: float
    rating: str
    asset_beta: float | None
    included_because: str


@dataclass(frozen=True)
class Country:
    code: str
    name: str


def _load() -> Study:
    data = tomllib.loads((_FOLDER / "study.toml").read_text(encoding="utf-8"))
    data["screening"] = Screening(**data["screening"])
    data["technologies"] = {
        name: Technology(name, **figures) for name, figures in data["technologies"].items()
    }
    return Study(**data)


STUDY = _load()


def technology_named(text: str) -> Technology | None:
    for technology in STUDY.technologies.values():
        if _words(text) in map(_words, (technology.name, *technology.covers)):
            return technology
    return None


def find_country(text: str) -> Country | None:
    if name := country_named(text):
        return Country(COUNTRY_CODES[name], name)
    for code, spellings in _OTHER_COUNTRIES.items():
        if _words(text) in map(_words, (code, *spellings)):
            return Country(code, spellings[0])
    return None


def published_peers(technology: Technology) -> list[PublishedPeer]:
    """Every company that the report considered, those that it screened out too."""
    return [
        PublishedPeer(
            row["company"],
            _fraction(row["revenue_share_pct"]),
            _fraction(row["capacity_share_pct"]) if row["capacity_share_pct"] else None,
            _fraction(row["bid_ask_spread_pct"]),
            row["rating"],
            float(row["asset_beta"]) if row["asset_beta"] else None,
            row["included_because"],
        )
        for row in _rows("peers.csv")
        if row["technology"] == (technology.peers_of or technology.name)
    ]


def published_waccs(technology: Technology) -> dict[str, float]:
    """Table 3.10, by country code."""
    return {row["country"]: _fraction(row[technology.name]) for row in _rows("wacc_by_country.csv")}


@cache
def _rows(file_name: str) -> list[dict[str, str]]:
    with (_FOLDER / file_name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _fraction(per_cent: str) -> float:
    return float(f"{per_cent}e-2")


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W_]+", text.casefold())) - {"the"}
