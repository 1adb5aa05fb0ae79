"""When the grant is paid, against the call's limits."""

from ifcosts.methods.annex_b.avoidance import declare_reduction
from ifcosts.methods.annex_b.fields import award
from ifcosts.methods.annex_b.work_packages import declare_work_packages
from ifcosts.methods.project_model import ProjectModel
from ifcosts.model import Quantity
from ifcosts.model.functions import add_up, maximum, ratio
from ifcosts.model.units import MONEY, RATE
from ifcosts.schema import Field


def declare_payments(m: ProjectModel, grant: Quantity) -> None:
    source = m.rules.clauses.payments
    if any(map(m.gives, award.PACKAGES)):
        sums = declare_work_packages(m, grant)
        m.section("Payment schedule", source=source)
    elif stages := [field for field in award.PAYMENTS if m.gives(field)]:
        m.section("Payment schedule", source=source)
        sums = {field: _declare_stage(m, field, grant) for field in stages}
    else:
        return
    rest = m.figure(
        "unscheduled_grant", "Grant not in the schedule", MONEY, value=grant - add_up(sums.values())
    )
    close, construction, entry = award.PAYMENTS
    limits = m.rules.payments
    # A stage that is left out gets the rest: at most, or for certain if it is the only one.
    early = sums.get(close, rest if construction in sums and entry in sums else None)
    if early is not None:
        most = m.constant(
            "most_up_to_close",
            "Most of the grant up to financial close",
            RATE,
            limits.most_up_to_close,
            source=source,
        )
        m.figure(
            "excess_up_to_close",
            "Paid too early, up to financial close",
            MONEY,
            value=maximum(early - most * grant, 0),
        )
    if limits.least_after_entry:
        least = m.constant(
            "least_after_entry",
            "Least of the grant after entry into operation",
            RATE,
            limits.least_after_entry,
            source=source,
        )
        m.figure(
            "shortfall_after_entry",
            "Shortfall after entry into operation",
            MONEY,
            value=maximum(least * grant - sums.get(entry, rest), 0),
        )
    if early is not None and limits.full_from_avoidance:
        declare_reduction(m, maximum(grant - early, 0))


def _declare_stage(m: ProjectModel, field: Field, grant: Quantity) -> Quantity:
    """The stage's sum. Whichever of its sum and its share is not given is calculated."""
    given = m.given(field)
    if given.unit is RATE:
        return m.figure(f"{field.name}_sum", f"{field.label}, as a sum", MONEY, value=given * grant)
    m.figure(f"{field.name}_share", f"{field.label}, as a share", RATE, value=ratio(given, grant))
    return given
