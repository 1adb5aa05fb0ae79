"""The points for relative GHG avoidance, and the grant that is lost where avoidance falls short."""

from ifcosts.methods.annex_b.fields import award
from ifcosts.methods.project_model import ProjectModel
from ifcosts.model import Expr
from ifcosts.model.functions import flag, maximum, minimum, rounded
from ifcosts.model.units import MONEY, NUMBER, RATE


def declare_relative_avoidance(m: ProjectModel) -> None:
    if not m.gives(award.RELATIVE_AVOIDANCE):
        return
    relative, scale = m.given(award.RELATIVE_AVOIDANCE), m.rules.relative_avoidance
    if scale is None:
        return
    source = m.rules.clauses.ghg
    m.section("Relative GHG avoidance", source=source)
    label = "Most points for relative GHG avoidance"
    most = m.constant("relative_ghg_max_points", label, NUMBER, scale.max_points, source=source)
    label = "Step in which points for relative GHG avoidance are given"
    step = m.constant("relative_ghg_step", label, NUMBER, scale.step, source=source)
    m.figure(
        "relative_ghg_points",
        "Relative GHG avoidance points",
        NUMBER,
        value=rounded(most * minimum(relative, 1) / step) * step,
    )


def declare_reduction(m: ProjectModel, paid_after_close: Expr) -> None:
    """The call cuts the grant "proportionally" and does not say to what, so both are shown."""
    source = m.rules.clauses.reduction
    m.section("If less is avoided than planned", source=source)
    achieved = m.input(
        "avoidance_achieved",
        "Share of the planned GHG avoidance that is reached",
        RATE,
        1,
        origin="default: all of it; override it to see what would be lost",
        source=source,
        section=m.form.section_of[award.GHG_AVOIDANCE.name],
    )
    threshold = m.constant(
        "full_from_avoidance",
        "Share of the planned avoidance from which the grant is paid in full",
        RATE,
        m.rules.payments.full_from_avoidance,
        source=source,
    )
    at_risk = m.figure(
        "grant_at_risk", "Grant paid after financial close", MONEY, value=paid_after_close
    )
    m.figure(
        "grant_lost",
        "Grant lost, if cut in proportion to the plan",
        MONEY,
        value=flag(achieved < threshold) * at_risk * (1 - maximum(achieved, 0)),
    )
    m.figure(
        "grant_lost_at_least",
        "Grant lost, if cut in proportion to the threshold",
        MONEY,
        value=at_risk * maximum(1 - maximum(achieved, 0) / threshold, 0),
    )
