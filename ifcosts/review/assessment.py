"""Everything that can be said of one submission: its figures, findings and snapshots."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, Any

from ifcosts.methods import Method, all_additions
from ifcosts.methods.common_fields import APPLICANT, COUNTRY, PROJECT_NAME
from ifcosts.methods.project_model import ProjectModel
from ifcosts.methods.summary_sheet import summary_frame
from ifcosts.model import Input, Quantity
from ifcosts.model.notation import Words
from ifcosts.review import (
    call,
    checks,
    clauses,
    completeness,
    reconciliation,
    sensitivity,
)
from ifcosts.review.calculation import Calculation, Extension, calculate
from ifcosts.review.call.grounds import answer_to_call, grounds
from ifcosts.review.checks import clause_list
from ifcosts.review.clauses import Clause, Verdict
from ifcosts.review.sensitivity import SCENARIOS, SEED, Sensitivity, analyse
from ifcosts.schema import Entry, Exhibit, Finding, Severity, Submission
from ifcosts.schema.findings import tally
from ifcosts.schema.questions import standing_of
from ifcosts.version import JSON_SCHEMA

if TYPE_CHECKING:
    import pandas as pd


Reviewer = Callable[[Calculation], Iterable[Finding | Exhibit]]


def _review_by_methods(calculation: Calculation) -> Iterable[Finding | Exhibit]:
    return (remark for each in all_additions() for remark in each.review(calculation.model))


_EXTENSIONS: tuple[Extension, ...] = (
    reconciliation.extend,
    *(each.extend for each in all_additions()),
)
_REVIEWERS: tuple[Reviewer, ...] = (
    completeness.review,
    checks.review,
    reconciliation.review,
    call.review,
    _review_by_methods,
    sensitivity.review,
)
_CLAUSES: tuple[Clause, ...] = (*clause_list.CLAUSES,)
_FROM_STATEMENTS = (
    "CAPEX, revenues, benefits and operating costs are taken from the statements of the financial "
    "model, as they stand."
)


@dataclass(frozen=True)
class Assessment:
    """The figures of a submission, and what an evaluator should know about them."""

    calculation: Calculation
    findings: tuple[Finding, ...]  # the worst first
    exhibits: tuple[Exhibit, ...]
    clauses: tuple[Verdict, ...] = ()  # each rule that applies, with its outcome
    grounds: tuple[Verdict, ...] = ()  # for rejection, where the rule set lists any

    @property
    def submission(self) -> Submission:
        return self.calculation.submission

    @property
    def method(self) -> Method:
        return self.calculation.method

    @property
    def results(self) -> dict[str, float]:
        """The main figures by name: money in EUR, rates as fractions, nothing rounded."""
        return dict(self.calculation.results)

    @property
    def title(self) -> str:
        submission = self.submission
        return submission.text(PROJECT_NAME) or submission.file_name or self.method.title

    @property
    def subtitle(self) -> str:
        rules = f"{self.calculation.rules.name} rules" if self.method.gives_relevant_cost else ""
        facts = (*map(self.submission.text, (APPLICANT, COUNTRY)), self.method.title, rules)
        return " · ".join(filter(None, facts))

    @property
    def caveats(self) -> tuple[str, ...]:
        """What every output must say about the rule set and the basis."""
        basis = (_FROM_STATEMENTS,) if self.submission.basis == "statements" else ()
        return (*self.calculation.rules.caveats, *basis) if self.method.gives_relevant_cost else ()

    @property
    def ranked_results(self) -> list[Quantity]:
        """The headline results, then the others."""
        names = dict.fromkeys((*self.method.headline, *self.results))
        return [self.calculation.model[name] for name in names if name in self.results]

    @property
    def tally(self) -> str:
        """The findings counted in words: "1 error, 2 notes"."""
        return tally(self.findings)

    @property
    def provisional(self) -> bool:
        """Whether an open question could move the result."""
        return bool(self.submission.questions)

    @property
    def standing(self) -> str:
        """What must stand beside a provisional figure, or nothing."""
        return standing_of(self.submission.questions)

    @property
    def answer_to_call(self) -> str:
        """How it fares on the grounds for rejection, in a sentence, or nothing."""
        return answer_to_call(self.grounds, is_provisional=self.provisional)

    @property
    def has_errors(self) -> bool:
        return any(finding.severity is Severity.ERROR for finding in self.findings)

    @property
    def inputs(self) -> pd.DataFrame:
        """A row for each single value that was read, with its unit, sheet and cell."""
        return self.submission.inputs

    @property
    def figures(self) -> pd.DataFrame:
        """A row for each calculated single figure: label, value, unit, formula, source."""
        import pandas as pd

        model, values = self.calculation.model, self.calculation.values
        words = Words(model)
        records = {
            figure.name: {
                "label": figure.label,
                "value": values[figure.name],
                "unit": figure.unit.spell(model.symbols),
                "formula": words.of_figure(figure),
                "source": figure.source,
            }
            for figure in model.figures
            if figure.axis is None
        }
        return pd.DataFrame.from_dict(records, orient="index").rename_axis("name")

    @property
    def annual(self) -> pd.DataFrame:
        """A row for each year, spare ones included, and a column for each annual line."""
        import pandas as pd

        model, values = self.calculation.model, self.calculation.values
        axis = model.main_axis
        if axis is None:
            return pd.DataFrame()
        rows = {row.name: values.array(row.name) for row in model.figures if row.axis is axis}
        return pd.DataFrame(rows, index=pd.Index(axis.headers, name=axis.label))

    @property
    def summary_sheet(self) -> pd.DataFrame:
        """The Financial Model Summary Sheet by line and year: `["value"]` and `["cell"]`."""
        return summary_frame(self.submission)

    def sensitivity(self, *, scenarios: int = SCENARIOS, seed: int = SEED) -> Sensitivity:
        """The tornado, break-even, price grid and simulation, as frames."""
        return analyse(self.calculation, scenarios=scenarios, seed=seed)

    def to_dict(self) -> dict[str, Any]:
        """What `ifcosts audit --json` prints."""
        return {
            "schema": JSON_SCHEMA,
            "method": self.method.name,
            "rules": self.calculation.rules.name,
            "inputs": inputs_as_json(self.submission, self.calculation.model),
            "results": self.results,
            "findings": [finding.to_dict() for finding in self.findings],
            "grounds": [verdict.to_dict() for verdict in self.grounds],
            "clauses": [verdict.to_dict() for verdict in self.clauses],
            "provisional": self.provisional,
            "questions": [question.to_dict() for question in self.submission.questions],
        } | basis_as_json(self.submission)


def inputs_as_json(submission: Submission, model: ProjectModel | None) -> dict[str, dict[str, Any]]:
    """Those given, and the defaults that the model took."""
    symbols = submission.symbols
    given = {
        entry.name: {
            "label": entry.title,
            "value": _json_value(entry),
            "unit": entry.unit.spell(symbols),
            "cell": entry.origin if entry.cell else None,
        }
        | ({"by_user": True} if entry.is_typed else {})
        for entry in submission.entries
    }
    defaults = {
        default.name: {
            "label": default.label,
            "value": default.value,
            "unit": default.unit.spell(symbols),
            "cell": None,
        }
        for default in (model.inputs if model else ())
        if default.name not in given and _is_single_default(default)
    }
    return given | defaults


def basis_as_json(submission: Submission) -> dict[str, str]:
    return {} if submission.basis == "inputs" else {"basis": submission.basis}


def calculate_in_full(submission: Submission, rules: str | None = None) -> Calculation:
    """With every sheet of the audit workbook, since an override may belong to any of them."""
    return calculate(submission, rules, _EXTENSIONS)


def assess_submission(submission: Submission, rules: str | None = None) -> Assessment:
    calculation = calculate_in_full(submission, rules)
    remarks = [remark for review in _REVIEWERS for remark in review(calculation)]
    findings = [
        *submission.findings,
        *calculation.model.findings,
        *(remark for remark in remarks if isinstance(remark, Finding)),
    ]
    ranked = tuple(sorted(dict.fromkeys(findings), key=lambda finding: finding.rank))
    verdicts = clauses.judge(_CLAUSES, calculation, ranked)
    exhibits = (remark for remark in remarks if isinstance(remark, Exhibit))
    tables = (*exhibits, *clauses.exhibits(verdicts))
    return Assessment(calculation, ranked, tables, verdicts, grounds(calculation, ranked))


def _is_single_default(quantity: Input) -> bool:
    return quantity.overridable and quantity.axis is None


def _json_value(entry: Entry) -> object:
    if entry.is_row:
        return {str(year): value for year, value in entry.by_year.items()}
    return entry.value.isoformat() if isinstance(entry.value, date) else entry.value
