"""The grant by work package and by beneficiary."""

from ifcosts.methods.annex_b.fields import award
from ifcosts.methods.annex_b.topic import topic_of
from ifcosts.methods.project_model import ProjectModel
from ifcosts.model import Expr, Quantity
from ifcosts.model.functions import add_up, flag, maximum, ratio
from ifcosts.model.units import MONEY, RATE, WHOLE_YEARS
from ifcosts.schema import Entry, Field, Submission


def beneficiary(entry: Entry) -> str:
    return "The applicant" if entry.label == entry.field.label else entry.label


def beneficiaries(submission: Submission) -> list[str]:
    entries = (entry for field in award.PACKAGES for entry in submission.lines(field))
    return list(dict.fromkeys(map(beneficiary, entries)))


def declare_work_packages(m: ProjectModel, grant: Quantity) -> dict[Field, Quantity]:
    """Gives the sums of the three stages of payment."""
    source = m.rules.clauses.work_packages or m.rules.clauses.payments
    m.section("Grant by work package", source=source)
    by_beneficiary: dict[str, list[Expr]] = {name: [] for name in beneficiaries(m.submission)}
    packages: dict[Field, Quantity] = {}
    for number, field in enumerate(award.PACKAGES, 1):
        amounts = []
        for entry in m.submission.lines(field):
            given = m.entered(entry)
            amounts.append(given * grant if given.unit is RATE else given)
            by_beneficiary[beneficiary(entry)].append(amounts[-1])
        if amounts:
            label = f"Work package {number}: {field.in_table}"
            packages[field] = m.figure(f"total_{field.name}", label, MONEY, value=add_up(amounts))

    m.section("Grant by beneficiary", source=source)
    for number, (name, amounts) in enumerate(by_beneficiary.items(), 1):
        m.figure(f"beneficiary_{number}_grant", f"Grant to {name}", MONEY, value=add_up(amounts))

    m.section("Grant by stage", source=source)
    stages: dict[Field, Quantity] = {}
    members = (award.PACKAGES[:1], award.PACKAGES[1:2], award.YEARLY_PACKAGES)
    for stage, fields in zip(award.PAYMENTS, members, strict=True):
        amount = add_up(packages[field] for field in fields if field in packages)
        stages[stage] = m.figure(f"{stage.name}_planned", stage.label, MONEY, value=amount)
        share = ratio(stages[stage], grant)
        m.figure(f"{stage.name}_share", f"{stage.label}, as a share", RATE, value=share)
    _declare_years(m, [packages[f] for f in award.YEARLY_PACKAGES if f in packages], source)
    return stages


def _declare_years(m: ProjectModel, yearly: list[Quantity], source: str) -> None:
    least = topic_of(m).least_years_of_operation
    if not least:
        return
    label = "Least number of years of operation with a work package"
    needed = m.constant("least_package_years", label, WHOLE_YEARS, least, source=source)
    paid = m.figure(
        "package_years",
        "Years of operation with a work package",
        WHOLE_YEARS,
        value=add_up(flag(package > 0) for package in yearly),
    )
    m.figure(
        "package_years_short",
        "Years of operation that still need a work package",
        WHOLE_YEARS,
        value=maximum(needed - paid, 0),
    )
