"""A WACC by Annex B without a project, from the same declarations and checks as in an audit."""

from collections.abc import Iterator, Mapping

from ifcosts.methods import Method
from ifcosts.methods.annex_b import financing, reporting
from ifcosts.methods.annex_b.fields import benchmarks, capital
from ifcosts.methods.annex_b.fields import reference_plant as plant
from ifcosts.methods.annex_b.forms import FINANCING
from ifcosts.methods.common_fields import COUNTRY
from ifcosts.methods.compose import compose
from ifcosts.methods.project_model import ProjectModel
from ifcosts.model import Figure, Input
from ifcosts.model.notation import Words
from ifcosts.model.units import CHECK
from ifcosts.parameters.defaults import Defaults
from ifcosts.parameters.rule_sets import DEFAULT_RULES, RuleSet, rule_set
from ifcosts.review.assessment import Assessment
from ifcosts.review.calculation import Calculation
from ifcosts.review.checks import cost_of_debt, cost_of_equity, market_rates
from ifcosts.review.checks import reference_plant as plant_checks
from ifcosts.review.checks.case import Case
from ifcosts.schema import Finding, Form, Problem, Section, Severity, Submission

FORM = Form(
    (
        Section("Project", (COUNTRY, benchmarks.TECHNOLOGY, benchmarks.SECTOR)),
        FINANCING,
        Section(
            "Reference plant",
            (
                plant.REFERENCE_COST_OF_EQUITY,
                plant.REFERENCE_DEBT_MARGIN,
                plant.REFERENCE_DEBT_SHARE,
            ),
        ),
    )
)
_WEIGHTS = ("equity_weight", "debt_weight")
_WORKINGS = (capital.EQUITY_SHARE.name, capital.DEBT_SHARE.name, "share_tolerance")
_DEBT = (capital.DEBT_SHARE, capital.COST_OF_DEBT, capital.DEBT_MARGIN)


def build_wacc(inputs: Mapping[str, float | str], *, reference_plant: bool = False) -> Assessment:
    """`inputs` are by field name. If they name no debt there is none, and a finding says so."""
    names_debt = any(field.name in inputs for field in _DEBT)
    inputs = inputs if names_debt else {**inputs, capital.DEBT_SHARE.name: 0}
    has_debt = inputs.get(capital.DEBT_SHARE.name) != 0
    method = _method(has_debt=has_debt, reference_plant=reference_plant)
    submission, rules = compose(method, inputs), rule_set(DEFAULT_RULES)
    model = method.build(submission, rules)
    case = Case(Calculation(submission, method, rules, model))
    topics = (market_rates, cost_of_equity, cost_of_debt, plant_checks)
    findings = [*model.findings, *(each for topic in topics for each in topic.check(case))]
    findings += [each.finding for each in financing.financing_questions(submission, rules)]
    if rules.defaults:
        findings += _advice(case, rules.defaults, names_debt=names_debt)
    findings += _unused(case)
    return Assessment(case.calculation, tuple(sorted(findings, key=lambda each: each.rank)), ())


def steps_of(built: Assessment) -> Iterator[tuple[str, str, str]]:
    """The label, the value, and the origin or formula of each figure that a reader needs."""
    model, values = built.calculation.model, built.calculation.values
    words = Words(model)
    for each in model:
        is_unused = isinstance(each, Input) and each.origin == "default: not given"
        if is_unused or each.unit is CHECK or each.name in _WORKINGS:
            continue
        basis = each.origin if isinstance(each, Input) else ""
        if isinstance(each, Figure):
            basis = "" if each.name in _WEIGHTS else words.of_figure(each)
        yield each.label, each.unit.show(values[each.name]), basis


def _method(*, has_debt: bool, reference_plant: bool) -> Method:
    def declare(m: ProjectModel) -> None:
        financing.declare_wacc(m)
        if reference_plant:
            financing.declare_reference_wacc(m)

    def problems(submission: Submission, rules: RuleSet) -> Iterator[Problem]:
        yield from financing.financing_problems(submission, rules)
        if reference_plant:
            yield from financing.reference_financing_problems(submission, rules)

    return Method(
        name="wacc",
        title="WACC by Annex B",
        source=reporting.SOURCE,
        aliases=(),
        form=FORM,
        declare=declare,
        own_problems=problems,
        results=(
            *("cost_of_equity", *["cost_of_debt"] * has_debt, "wacc"),
            *("reference_cost_of_equity", "reference_cost_of_debt", "reference_wacc"),
        ),
        headline=("wacc",),
        conventions=(),
    )


def _advice(case: Case, tables: Defaults, *, names_debt: bool) -> Iterator[Finding]:
    """What Annex B says of the parts that were left out."""
    limits, premium = tables.limits, benchmarks.INNOVATION_PREMIUM
    if not names_debt:
        margin = cost_of_debt.usual_margin(case.project, limits)
        message = (
            "Annex B gives no gearing, tax rate or cost of debt, so this is the WACC of a project "
            f"with no debt. For yours, give “{capital.DEBT_SHARE.label}”, "
            f"“{capital.TAX_RATE.label}” and “{capital.COST_OF_DEBT.label}”, which is by default "
            f"{margin} over the base rate."
        )
        yield Finding("all-equity-assumed", Severity.WARNING, message, None, capital.WACC.source)
    if benchmarks.BETA.name in case.model and not case.submission.gives(premium):
        studies = tables.size_premia.items()
        smallest = ", ".join(f"{max(bands.values()):.2%} ({study})" for study, bands in studies)
        message = (
            f"You may add up to {limits.max_innovation_premium:.0%} as “{premium.label}”. Annex B "
            f"bases it on size premia, which for the smallest companies are {smallest}."
        )
        yield Finding("innovation-premium-open", Severity.NOTE, message, None, premium.source)


def _unused(case: Case) -> Iterator[Finding]:
    for entry in case.submission.entries:
        is_in_stated_cost = entry.field is benchmarks.INNOVATION_PREMIUM
        if entry.field.is_number and entry.name not in case.model and not is_in_stated_cost:
            message = f"“{entry.label}” is not used, because of what else is given."
            yield Finding("unused-input", Severity.WARNING, message)
