"""A rule set holds the parameters of one call. Each file under `rules/` is one."""

import math
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from ifcosts.parameters.defaults import Defaults
from ifcosts.schema import Refusal

DEFAULT_RULES = "2020"
_FOLDER = Path(__file__).parent / "rules"


@dataclass(frozen=True)
class Clauses:
    """What to cite for each kind of rule."""

    methods: str
    capex: str
    grant: str
    payments: str
    cost_efficiency: str
    ghg: str = ""
    duration: str = ""
    work_packages: str = ""
    reduction: str = ""
    early_costs: str = ""
    early_close: str = ""
    viability: str = ""


@dataclass(frozen=True)
class ReferencePlantFinancing:
    debt_share: float
    debt_margin: float


@dataclass(frozen=True)
class PaymentLimits:
    """As shares of the grant."""

    most_up_to_close: float
    least_after_entry: float = 0
    full_from_avoidance: float = 0  # below this share of the planned avoidance, the grant is cut


@dataclass(frozen=True)
class AvoidancePoints:
    """Points rise in proportion to the relative avoidance, to `max_points` at 100%."""

    max_points: float
    step: float


@dataclass(frozen=True)
class Scoring:
    """Points fall in a straight line from `max_points` at a ratio of 0 to none at `limit`."""

    max_points: float
    step: float
    limit: float
    rejects_above_limit: bool


@dataclass(frozen=True)
class CostEfficiency:
    counts_project_support: bool
    scoring: Scoring | None = None
    not_grants: tuple[str, ...] = ()  # words that mark a line of support as no grant


@dataclass(frozen=True)
class Topic:
    name: str
    capex_above: float
    capex_up_to: float = math.inf
    max_grant: float | None = None
    least_years_of_operation: int = 0
    least_relative_avoidance: float = 0
    scoring: Scoring | None = None
    codes: tuple[str, ...] = ()  # by which the call itself names it

    def fits(self, capex: float) -> bool:
        return self.capex_above < round(capex, 2) <= self.capex_up_to


@dataclass(frozen=True)
class RuleSet:
    name: str
    title: str
    source: str
    clauses: Clauses
    methods: tuple[str, ...]
    follows_decision_tree: bool
    counted_years: int
    max_grant_rate: float
    counts_contingencies: bool
    needs_positive_relevant_cost: bool
    reference_plant: ReferencePlantFinancing
    payments: PaymentLimits
    cost_efficiency: CostEfficiency
    topics: tuple[Topic, ...]
    topic_counts_ineligible_costs: bool = False
    opening: date | None = None  # no proposal is submitted before it
    relative_avoidance: AvoidancePoints | None = None
    ghg_calculator_version: str = ""  # the one published with the call
    substantial_error: float = math.inf  # as a share of the relevant cost
    grounds: Mapping[str, str] = field(default_factory=dict, hash=False)  # each one's page
    carbon_price: float | None = None
    defaults: Defaults | None = None
    caveats: tuple[str, ...] = ()  # every output repeats these

    def topic(self, name: str) -> Topic | None:
        return next((topic for topic in self.topics if topic.name == name), None)

    def scoring(self, topic_name: str) -> Scoring | None:
        topic = self.topic(topic_name)
        return (topic and topic.scoring) or self.cost_efficiency.scoring


def rule_set_names() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in _FOLDER.glob("*.toml")))


def all_rule_sets() -> tuple[RuleSet, ...]:
    return tuple(map(rule_set, rule_set_names()))


@cache
def rule_set(name: str) -> RuleSet:
    if name not in rule_set_names():
        raise Refusal.because(
            f"There is no rule set {name!r}.", f"Choose {' or '.join(rule_set_names())}."
        )
    data = tomllib.loads((_FOLDER / f"{name}.toml").read_text(encoding="utf-8"))
    efficiency = data["cost_efficiency"]
    efficiency["not_grants"] = tuple(efficiency.get("not_grants", ()))
    usual_scoring = efficiency.get("scoring", {})
    usual_topic = data.pop("every_topic", {})

    def scored(table: dict[str, Any]) -> dict[str, Any]:
        """A topic's scoring need only say where it differs from the call's."""
        if "scoring" not in table:
            return table
        return table | {"scoring": Scoring(**usual_scoring | table["scoring"])}

    data |= {
        "clauses": Clauses(**data["clauses"]),
        "methods": tuple(data["methods"]),
        "reference_plant": ReferencePlantFinancing(**data["reference_plant"]),
        "payments": PaymentLimits(**data["payments"]),
        "cost_efficiency": CostEfficiency(**scored(efficiency)),
        "topics": tuple(
            Topic(**usual_topic | scored(topic) | {"codes": tuple(topic.get("codes", ()))})
            for topic in data["topics"]
        ),
        "caveats": tuple(data.get("caveats", ())),
    }
    if "relative_avoidance" in data:
        data["relative_avoidance"] = AvoidancePoints(**data["relative_avoidance"])
    if "defaults" in data:
        data["defaults"] = Defaults(Path(__file__).parent / data["defaults"])
    return RuleSet(name=name, **data)
