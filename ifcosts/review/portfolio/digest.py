"""An assessment, boiled down to its row of the portfolio."""

from ifcosts.methods import common_fields as common
from ifcosts.methods.annex_b.cash_flows import total_capex
from ifcosts.methods.annex_b.fields.benchmarks import SECTOR, TECHNOLOGY
from ifcosts.model import Style
from ifcosts.review.assessment import Assessment
from ifcosts.review.calculation import Calculation
from ifcosts.review.portfolio import uniform_wacc
from ifcosts.review.portfolio.outliers import CAPEX_INTENSITY, YARDSTICKS
from ifcosts.review.portfolio.rows import Ground, Measure, Row, Status
from ifcosts.schema import Severity


def digest(assessment: Assessment, file: str) -> Row:
    calculation, submission = assessment.calculation, assessment.submission
    errors = [each.message for each in assessment.findings if each.severity is Severity.ERROR]
    return Row(
        file,
        Status.ERRORS if errors else Status.OK,
        reason=" ".join(errors),
        project=submission.text(common.PROJECT_NAME),
        applicant=submission.text(common.APPLICANT),
        country=submission.text(common.COUNTRY),
        activity=submission.text(TECHNOLOGY) or submission.text(SECTOR),
        method=assessment.method.name,
        rules=calculation.rules.name,
        currency=submission.currency,
        output_unit=submission.output_unit,
        figures={name: _measure(calculation, name) for name in assessment.results},
        assumptions=_assumptions(calculation) if assessment.method.gives_relevant_cost else {},
        findings=assessment.findings,
        levelised_costs=uniform_wacc.measure(calculation),
        overridden=bool(submission.overrides),
        basis=submission.basis,
        given=submission.given_by_user,
        questions=submission.questions,
        grounds=tuple(Ground(v.clause.name, v.clause.rule, v.outcome) for v in assessment.grounds),
        answer_to_call=assessment.answer_to_call,
    )


def _measure(calculation: Calculation, name: str) -> Measure:
    quantity = calculation.model[name]
    symbol = quantity.unit.spell(calculation.model.symbols)
    return Measure(calculation.values[name], quantity.label, symbol, quantity.unit.style)


def _assumptions(calculation: Calculation) -> dict[str, Measure]:
    model, values = calculation.model, calculation.values
    found = {
        name: _measure(calculation, name)
        for name in YARDSTICKS
        if name in model and model[name].axis is None
    }
    if "full_output" in model and values["full_output"] > 0:
        capex = values[total_capex(model).name]
        found[CAPEX_INTENSITY] = Measure(
            capex / values["full_output"],
            "CAPEX per unit of yearly output",
            "{money} per {output}/year".format_map(model.symbols),
            Style.DECIMAL,
        )
    # These two stand at a default of 0 where there is no debt, or no allowance to sell.
    return {
        name: measure
        for name, measure in found.items()
        if measure.value or name not in ("cost_of_debt", "carbon_price")
    }
