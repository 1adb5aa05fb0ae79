"""Option 3: no reference scenario."""

from ifcosts.methods.annex_b import reporting, stages
from ifcosts.methods.annex_b.financing import financing_questions
from ifcosts.methods.annex_b.forms import ten_year_form
from ifcosts.methods.annex_b.problems import ten_year_problems
from ifcosts.methods.annex_b.ten_year import declare_project_cost, declare_result
from ifcosts.methods.method import Method
from ifcosts.methods.project_model import ProjectModel


def _declare(m: ProjectModel) -> None:
    declare_result(m, declare_project_cost(m, "Annex B 4.4.2"), "Annex B 4.4.1")


NO_REFERENCE = Method(
    name="no-reference",
    title="Option 3: no reference scenario",
    source=reporting.SOURCE,
    aliases=("Option 3", "3", "No reference", "No reference plant", "No reference scenario"),
    form=ten_year_form(),
    declare=_declare,
    own_problems=ten_year_problems,
    questions=financing_questions,
    results=reporting.RESULTS,
    headline=reporting.HEADLINE,
    stages=stages.NO_REFERENCE,
    conventions=reporting.TEN_YEAR_CONVENTIONS,
)
