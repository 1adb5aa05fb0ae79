"""The colours and notes of a marked copy: each number's use, the questions, a model's faults."""

from collections.abc import Iterator

from ifcosts.review.model_check import ModelCheck
from ifcosts.review.survey import Survey
from ifcosts.schema import Finding, Use
from ifcosts.writing.marked.workbook import Kind, Mark, marked_copy

KINDS = {
    use: Kind(use.capitalize(), colour, meaning)
    for use, colour, meaning in (
        (Use.ASKED, "FFC552", "There is an open question about it: see the note on the cell."),
        (Use.INPUT, "A9DFB0", "Taken as an input."),
        (Use.STATEMENT, "A8CFF5", "Taken as a line of the financial statements."),
        (Use.TOTAL, "E0F2DF", "A total of what is used."),
        (Use.COPY, "DDF1F3", "The same as another cell."),
        (Use.DERIVED, "E6EAF7", "The file's own workings."),
        (Use.RESULT, "D9C8F0", "One of the file's own results."),
        (Use.OTHER_CASE, "EADFCB", "Another case, or an earlier version."),
        (Use.EXCLUDED, "F5C0BC", "Left out, as the rules require."),
        (Use.IGNORED, "C9CDD3", "Passed over: you said so, or it is struck through."),
        (Use.UNRELATED, "EDEDED", "Nothing that the method could count."),
    )
}
_BREAKS = {
    "model-hardcoded": Kind("Typed over", "FF8F85", "A typed number in a run of formulas."),
    "model-inconsistent": Kind(
        "Odd formula", "F2A3E0", "A formula that breaks its pattern, or a sum that stops short."
    ),
}
_OTHER_FAULT = Kind("Other fault", "FFF099", "Another finding about the model: see the note.")


def marked_model(data: bytes, check: ModelCheck) -> bytes:
    return marked_copy(data, check.sheets, (_fault_mark(check, each) for each in check.findings))


def _fault_mark(check: ModelCheck, finding: Finding) -> Mark:
    return Mark(_BREAKS.get(finding.code, _OTHER_FAULT), check.cells[finding], finding.message)


def marked_reading(data: bytes, survey: Survey, check: ModelCheck) -> bytes:
    """A fault that may span a whole sheet keeps its note, and leaves the colour to the use."""
    faults = [_fault_mark(check, each) for each in check.findings if each.cell]
    marks = [
        *(mark for mark in faults if mark.kind is _OTHER_FAULT),
        *_reading_marks(survey),
        *(mark for mark in faults if mark.kind is not _OTHER_FAULT),
    ]
    draft = survey.reading.draft
    remarks = ["The figures are taken from the statements."] * (draft.basis == "statements")
    remarks += ["A number with no colour was not used."]
    return marked_copy(data, survey.reading.sheets, marks, remarks)


def _reading_marks(survey: Survey) -> Iterator[Mark]:
    for use, kind in KINDS.items():
        if cells := tuple(cell for cell, its in survey.account_of.items() if its.use is use):
            yield Mark(kind, cells)
    for question in survey.reading.questions:
        reach = (
            f" It could move the result by {question.impact:,.0f} EUR." if question.impact else ""
        )
        cells = (question.cell,) if question.cell else ()
        yield Mark(KINDS[Use.ASKED], cells, question.message + reach)
