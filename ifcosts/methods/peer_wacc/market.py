"""A submission's WACC beside TNO's, where the report covers its technology and country."""

from collections.abc import Iterator

from ifcosts.methods.common_fields import COUNTRY
from ifcosts.methods.peer_wacc.benchmark import ENDS, dated_benchmark
from ifcosts.methods.peer_wacc.group_fields import TECHNOLOGY
from ifcosts.methods.project_model import ProjectModel
from ifcosts.model.units import RATE
from ifcosts.parameters.tno import STUDY, find_country, technology_named
from ifcosts.schema import Column, Exhibit, Finding, Severity

_LIMITS = (
    "It reflects established companies and the interest rates of that date: "
    "a first-of-a-kind project may well need more."
)


def review(m: ProjectModel) -> Iterator[Finding | Exhibit]:
    submission = m.submission
    technology = technology_named(submission.text(TECHNOLOGY))
    country = find_country(submission.text(COUNTRY))
    if not (technology and country and (found := dated_benchmark(technology, country))):
        return
    own = m.values_so_far()["wacc"]
    market = found.results["wacc"]
    yield Exhibit(
        "market_wacc",
        found.title,
        "Summary",
        f"{found.explanation} {_LIMITS}",
        (Column("Nominal, after tax"), Column("WACC", RATE)),
        (
            ("This submission", own),
            (f"TNO, {STUDY.dated} ({found.basis})", market),
            ("Difference", own - market),
            *(
                (label, found.results[name])
                for name, label in ENDS.items()
                if name in found.results
            ),
        ),
    )
    entry = submission.by_name.get("wacc") or submission.entry(TECHNOLOGY)
    yield Finding(
        "market-wacc",
        Severity.NOTE,
        f"The WACC of {RATE.show(own)} is {_gap(own - market)} TNO's {RATE.show(market)} for "
        f"{technology.label} in {country.name} at {STUDY.dated} ({found.basis}). "
        "This is a cross-check and changes no figure.",
        entry.cell if entry else None,
        "TNO Table 3.9" if found.basis == "calculated" else "TNO Table 3.10",
    )


def _gap(difference: float) -> str:
    points = round(difference * 100, 2)
    if not points:
        return "the same as"
    return f"{abs(points):.2f} points {'above' if points > 0 else 'below'}"
