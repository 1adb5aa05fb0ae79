"""The topic of the call that a project falls in, and the CAPEX that decides it."""

from ifcosts.methods.annex_b.cash_flows import total_capex
from ifcosts.methods.annex_b.fields import award, excluded
from ifcosts.methods.project_model import ProjectModel
from ifcosts.model.units import MONEY
from ifcosts.parameters.rule_sets import RuleSet, Topic
from ifcosts.schema import Submission

_NO_OUTLAYS = (excluded.PROJECT_SUPPORT.name, "terminal_value", "write_down")


def ineligible_capex(submission: Submission, rules: RuleSet) -> float:
    """The one-off costs that stay out of the relevant cost, where they count for the topic."""
    if not rules.topic_counts_ineligible_costs:
        return 0
    outlays = [field for field in excluded.EXCLUDED if field.name not in _NO_OUTLAYS]
    entries = (
        entry for field in (*outlays, award.EARLY_COSTS) for entry in submission.lines(field)
    )
    return sum(abs(sum(entry.numbers)) for entry in entries if entry.unit is MONEY)


def topic_of(m: ProjectModel) -> Topic:
    """The one named, or the first that the CAPEX fits. Too small a project is held to the first."""
    if named := m.rules.topic(m.submission.text(award.TOPIC)):
        return named
    capex = m.values_so_far()[total_capex(m).name] + ineligible_capex(m.submission, m.rules)
    return next((topic for topic in m.rules.topics if topic.fits(capex)), m.rules.topics[0])
