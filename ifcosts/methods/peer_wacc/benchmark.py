"""TNO's WACC for a technology and a country: calculated from its peers, or as published."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from ifcosts.methods.peer_wacc import group_fields
from ifcosts.methods.peer_wacc.betas import asset_beta
from ifcosts.methods.peer_wacc.declaration import PEER_WACC
from ifcosts.methods.peer_wacc.peers import Group, peers_of
from ifcosts.methods.peer_wacc.published import published_group
from ifcosts.model import Figure, Unit
from ifcosts.model.notation import Words
from ifcosts.model.units import RATE
from ifcosts.parameters.rule_sets import DEFAULT_RULES, rule_set
from ifcosts.parameters.tno import (
    STUDY,
    Country,
    Technology,
    find_country,
    published_waccs,
    technology_named,
)
from ifcosts.schema import Refusal
from ifcosts.version import JSON_SCHEMA

ENDS = {
    "wacc_low": "Low end of TNO's range, with government support",
    "wacc_high": "High end of TNO's range, without support",
}
_AVERAGE = "Average of the asset betas above"
_STEPS = (
    "asset_beta",
    "debt_to_equity",
    "tax_rate",
    "equity_beta",
    "risk_free_rate",
    "equity_risk_premium",
    "cost_of_equity",
    "debt_premium",
    "cost_of_debt",
    "cost_of_debt_after_tax",
    "gearing",
    "weighted_debt",
    "weighted_equity",
    "technology_premium",
    "wacc",
    "inflation",
    "real_wacc",
)


@dataclass(frozen=True)
class Step:
    name: str
    label: str
    value: float
    unit: Unit
    formula: str  # in words; empty for a given number
    source: str


@dataclass(frozen=True)
class Benchmark:
    technology: Technology
    country: Country
    basis: Literal["calculated", "published"]
    explanation: str
    results: dict[str, float]  # `wacc` is nominal and after tax
    steps: tuple[Step, ...]

    @property
    def title(self) -> str:
        return f"TNO's market WACC: {self.technology.label}, {self.country.name}"

    def to_dict(self) -> dict[str, Any]:
        """What `ifcosts wacc --source tno --json` prints."""
        keys = ("name", "label", "value", "formula", "source")
        return {
            "schema": JSON_SCHEMA,
            "source": "tno",
            "reference": STUDY.reference,
            "as_of": STUDY.as_of.isoformat(),
            "technology": self.technology.name,
            "country": self.country.code,
            "basis": self.basis,
            "explanation": self.explanation,
            "results": self.results,
            "steps": [{key: getattr(step, key) for key in keys} for step in self.steps],
        }


def benchmark(technology: str, country: str, risk_free_rate: float | None = None) -> Benchmark:
    """Refuses where the report has no figure: another country's is never borrowed."""
    known, place = technology_named(technology), find_country(country)
    if known is None:
        raise Refusal.because(
            f"TNO's report has no technology “{technology}”.",
            f"Choose from {', '.join(STUDY.technologies)}, "
            "or give your own peers with “ifcosts new peer-wacc”.",
        )
    codes = ", ".join(published_waccs(known))
    if place is None:
        raise Refusal.because(f"There is no country “{country}” here.", f"Choose from {codes}.")
    if risk_free_rate is not None:
        return _calculated(known, place, risk_free_rate, "the given")
    if found := dated_benchmark(known, place):
        return found
    raise Refusal.because(
        f"TNO's report has no WACC for {place.name}.",
        f"Give its risk-free rate with --risk-free-rate, or choose from {codes}.",
    )


def dated_benchmark(technology: Technology, country: Country) -> Benchmark | None:
    """The figure at the date of the report, if it has one."""
    if country.code == STUDY.country and not technology.peers_of:
        return _calculated(technology, country, STUDY.risk_free_rate, f"{country.name}'s")
    wacc = published_waccs(technology).get(country.code)
    if wacc is None:
        return None
    found, lender = (
        _published(technology, country, wacc),
        STUDY.technologies.get(technology.peers_of),
    )
    base = dated_benchmark(lender, country) if lender else None
    return _with_range(found, base.results["wacc"]) if base else found


def _calculated(technology: Technology, country: Country, rate: float, whose: str) -> Benchmark:
    group = Group(PEER_WACC.build(published_group(technology, rate), rule_set(DEFAULT_RULES)))
    explanation = (
        f"Calculated from {group.values['peer_count']:g} listed peers at {STUDY.dated}, "
        f"with {whose} risk-free rate of {RATE.show(rate)}."
    )
    if technology.peers_of:
        lender = STUDY.technologies[technology.peers_of].label.lower()
        explanation += f" It is the WACC of {lender} plus {technology.premium * 100:g} points."
    explanation = f"{explanation} {technology.caveat}".rstrip()
    results = {name: group.values[name] for name in PEER_WACC.results if name in group.model}
    found = Benchmark(technology, country, "calculated", explanation, results, _steps(group))
    return _with_range(found, results["wacc"] - technology.premium)


def _with_range(found: Benchmark, base: float) -> Benchmark:
    """Where other studies stand in for peers, they give a range over the WACC of the peers lent."""
    technology = found.technology
    if not technology.premium_range:
        return found
    lender = STUDY.technologies[technology.peers_of].label
    steps = tuple(
        Step(name, label, base + premium, RATE, f"{lender} + {premium * 100:g} points", "TNO 4")
        for (name, label), premium in zip(ENDS.items(), technology.premium_range, strict=True)
    )
    results = found.results | {step.name: step.value for step in steps}
    return replace(found, results=results, steps=(*found.steps, *steps))


def _steps(group: Group) -> tuple[Step, ...]:
    model, values = group.model, group.values
    peers = peers_of(group.submission)
    members = (peer for peer in peers if values[peer.quantity_name("membership")])
    quantities = (*(asset_beta(model, peer) for peer in members), *(model[name] for name in _STEPS))
    formulas = {q.name: Words(model).of_figure(q) for q in quantities if isinstance(q, Figure)}
    formulas["asset_beta"] = _AVERAGE
    return tuple(
        Step(q.name, q.label, values[q.name], q.unit, formulas.get(q.name, ""), q.source)
        for q in quantities
    )


def _published(technology: Technology, country: Country, wacc: float) -> Benchmark:
    real = (1 + wacc) / (1 + STUDY.inflation) - 1
    inflation = group_fields.INFLATION
    formula = f"(1 + Nominal WACC after tax) ÷ (1 + {inflation.label}) − 1"
    steps = (
        Step("wacc", "Nominal WACC after tax", wacc, RATE, "", "TNO Table 3.10"),
        Step(inflation.name, inflation.label, STUDY.inflation, RATE, "", inflation.source),
        Step("real_wacc", "Real WACC after tax", real, RATE, formula, inflation.source),
    )
    explanation = (
        f"As published in Table 3.10 for {STUDY.dated}, to the nearest half point. "
        f"{technology.caveat}"
    ).rstrip()
    results = {"wacc": wacc, "real_wacc": real}
    return Benchmark(technology, country, "published", explanation, results, steps)
