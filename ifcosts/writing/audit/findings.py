"""The Findings sheet: what is still asked, what was found, and how each clause came out."""

from collections.abc import Iterable
from itertools import groupby

from ifcosts.model.notation import Place
from ifcosts.model.units import MONEY
from ifcosts.review.clauses import Outcome, Verdict
from ifcosts.schema import Cell, Entry, Finding, Question
from ifcosts.schema.audit_format import FINDINGS_SHEET, INPUTS_SHEET, Asked
from ifcosts.writing import looks
from ifcosts.writing.audit.draft import Draft
from ifcosts.writing.audit.exhibits import mark_as_snapshot
from ifcosts.writing.audit.machinery import Status
from ifcosts.writing.excel_limits import clipped

OUTCOME_LOOKS = {
    Outcome.FAILED: looks.SEVERITY["error"],
    Outcome.NOT_CHECKABLE: looks.SEVERITY["warning"],
    Outcome.JUDGEMENT: looks.PLAIN,
    Outcome.PASSED: looks.PLAIN + looks.GOOD,
}
_WIDTHS = (72, 21, 14, 20, 46, 26)
_MESSAGE, _SEVERITY, _IMPACT, _CELL, _DETAIL, _CODE = range(len(_WIDTHS))
_FIRST_ROW = 3
_AROUND_A_LINK = 4  # for its indent, and for letters wider than a digit
_CHARACTERS = sum(_WIDTHS)
_TEXT = looks.PLAIN + looks.RULED + looks.WRAP
_ASIDE = _TEXT + looks.NOTE
_ON_QUESTIONS = (
    "The result is provisional until these are answered: audit the applicant's own file again, "
    "with --set or a map file. Reach is how far an answer could move the relevant cost."
)
_ON_FINDINGS = (
    "An error breaks a rule. A warning needs a justification or a look. A cell is that of the "
    "submitted file; its link leads to the same input here."
)
_ON_IMPACT = (
    "Impact is the relevant cost as submitted, less what it would be with that one item at its "
    "default, its nearest allowed value or the summary sheet's figure."
)


def write_findings(draft: Draft, status: Status) -> None:
    sheet, assessment = _Findings(draft), draft.assessment
    sheet.page.title(FINDINGS_SHEET)
    mark_as_snapshot(draft, sheet.page, 1, status)
    if questions := draft.submission.questions:
        sheet.head(Asked, _ON_QUESTIONS)
        for question in questions:
            sheet.remark(question, _answers(question), question.key)
        sheet.row += 1

    notes = (_ON_FINDINGS, _ON_IMPACT) if assessment.method.gives_relevant_cost else (_ON_FINDINGS,)
    sheet.head(("Finding", "Severity", "Impact (EUR)", "Cell", "Clause", "Code"), *notes)
    asked = {(question.code, question.message) for question in questions}
    findings = [each for each in assessment.findings if (each.code, each.message) not in asked]
    for finding in findings:
        sheet.remark(finding, finding.source or "", finding.code)
    if not findings:
        sheet.page.text(sheet.row, _MESSAGE, f"Nothing{' else' * bool(asked)} was found.")
        sheet.row += 1

    judged = (*assessment.grounds, *assessment.clauses)
    for group, verdicts in groupby(judged, lambda verdict: verdict.clause.group):
        sheet.row += 1
        sheet.head((group, "Outcome", "Clause", "", "Detail", ""), right=False)
        for verdict in verdicts:
            sheet.verdict(verdict)
    sheet.page.widths(sheet.widths)
    sheet.page.finish(sheet.row, len(_WIDTHS), frozen=(2, 0))


def _answers(question: Question) -> str:
    lines = [
        " ".join((f"{each.label}:", *(f'--set "{setting}"' for setting in each.settings)))
        for each in question.candidates
    ]
    return "\n".join(lines) or (f"--set {question.field}=…" if question.field else "")


class _Findings:
    def __init__(self, draft: Draft) -> None:
        self.page = draft.pages[FINDINGS_SHEET]
        self.row = _FIRST_ROW
        self.widths = list(_WIDTHS)
        self._places = _places_by_cell(draft)

    def head(self, labels: Iterable[str], *notes: str, right: bool = True) -> None:
        for note in notes:
            self.row = self.page.paragraph(self.row, note, _CHARACTERS, looks.NOTE)
        self.page.header(self.row, labels, [_IMPACT] * right, indented=(_SEVERITY, _CELL))
        self.row += 1

    def remark(self, remark: Finding | Question, detail: str, code: str) -> None:
        page, row = self.page, self.row
        page.text(row, _MESSAGE, clipped(remark.message), _TEXT)
        look = looks.SEVERITY[remark.severity] + looks.RULED + looks.INDENT
        page.text(row, _SEVERITY, remark.severity, look)
        page.value(
            row, _IMPACT, remark.impact, looks.SNAPSHOT + looks.RULED + looks.shown_as(MONEY)
        )
        look = _TEXT + looks.INDENT
        cell = str(remark.cell or "")
        if remark.cell in self._places:
            page.link(row, _CELL, cell, self._places[remark.cell], look + looks.LINK)
            # LibreOffice never wraps a link, so its column must hold it whole.
            self.widths[_CELL] = max(self.widths[_CELL], len(cell) + _AROUND_A_LINK)
        else:
            page.text(row, _CELL, cell, look)
        page.text(row, _DETAIL, clipped(detail), _ASIDE)
        page.text(row, _CODE, clipped(code), _ASIDE)
        self.row += 1

    def verdict(self, verdict: Verdict) -> None:
        page, row = self.page, self.row
        page.text(row, _MESSAGE, verdict.clause.rule, _TEXT)
        look = OUTCOME_LOOKS[verdict.outcome] + looks.RULED + looks.INDENT
        page.text(row, _SEVERITY, verdict.outcome, look)
        page.text(row, _IMPACT, verdict.clause.source, looks.NOTE + looks.RULED)
        page.text(row, _DETAIL, clipped(verdict.in_brief), _ASIDE)
        for column in (_CELL, _CODE):
            page.blank(row, column, _ASIDE)
        self.row += 1


def _places_by_cell(draft: Draft) -> dict[Cell | None, Place]:
    """Where Inputs has the cells that the findings and questions may cite."""
    remarks: list[Finding | Question] = [*draft.assessment.findings, *draft.submission.questions]
    cited_rows = {remark.cell.row for remark in remarks if remark.cell}
    places: dict[Cell | None, Place] = {}
    for row, item in draft.layout.input_rows.items():
        entry = None if isinstance(item, str) else draft.submission.by_name.get(item.name)
        if isinstance(entry, Entry):
            for cell in (entry.cell, *entry.cells):
                if cell and cell.row in cited_rows:
                    places[cell] = Place(INPUTS_SHEET, row, 0)
    return places
