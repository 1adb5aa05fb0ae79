"""The largest grant that the relevant cost allows, and the grant asked for."""

from ifcosts.methods.annex_b.avoidance import declare_relative_avoidance
from ifcosts.methods.annex_b.cost_efficiency import declare_cost_efficiency
from ifcosts.methods.annex_b.fields import award, capital
from ifcosts.methods.annex_b.payments import declare_payments
from ifcosts.methods.project_model import ProjectModel
from ifcosts.model import Expr, Quantity
from ifcosts.model.functions import maximum, minimum, ratio
from ifcosts.model.units import MONEY, RATE


def declare_grant(m: ProjectModel, relevant_cost: Quantity) -> None:
    source = m.rules.clauses.grant
    m.section("Grant", source=source)
    rate = m.constant(
        "max_grant_rate", "Maximum funding rate", RATE, m.rules.max_grant_rate, source=source
    )
    fundable = maximum(relevant_cost, 0)
    cap = _cap(m)
    most = rate * fundable if cap is None else minimum(rate * fundable, cap)
    m.figure("max_grant", "Maximum grant", MONEY, value=most)
    requested = _requested_grant(m, fundable, cap)
    declare_payments(m, requested)
    declare_cost_efficiency(m, requested)
    declare_relative_avoidance(m)


def _cap(m: ProjectModel) -> Quantity | None:
    topic = m.rules.topic(m.submission.text(award.TOPIC))
    if topic is None or topic.max_grant is None:
        return None
    label = f"Largest grant in the topic “{topic.name}”"
    return m.constant(
        "topic_max_grant", label, MONEY, topic.max_grant, source=m.rules.clauses.grant
    )


def _requested_grant(m: ProjectModel, fundable: Expr, cap: Quantity | None) -> Quantity:
    field = capital.GRANT_SHARE
    if m.gives(capital.REQUESTED_GRANT):
        requested = m.given(capital.REQUESTED_GRANT)
        m.figure(field.name, field.label, RATE, value=ratio(requested, fundable))
        return requested
    share = m.given(field, m.rules.max_grant_rate, why=f"the maximum, {m.rules.clauses.grant}")
    # Whoever states no request asks for the maximum, and so for no more than the cap.
    amount = share * fundable if cap is None or m.gives(field) else minimum(share * fundable, cap)
    return m.figure("requested_grant", "Requested grant", MONEY, value=amount, overridable=True)
