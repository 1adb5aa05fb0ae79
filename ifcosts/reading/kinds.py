"""Which of an application's workbooks a file is, by what it holds."""

import re
from collections.abc import Sequence
from enum import Enum

from ifcosts.reading.answers import Answers
from ifcosts.reading.audit_workbook import is_audit_workbook
from ifcosts.reading.ghg_calculator import is_calculator
from ifcosts.reading.grid import Sheet
from ifcosts.reading.layout import Page
from ifcosts.reading.reading import Reading
from ifcosts.schema import Problem, Question, Severity, Submission

_FINANCE = re.compile(r"relevant.cost|capex|opex|(?:construction|operating) cost|wacc|equity")
_METHOD = re.compile(r"(?i)relevant.cost|option [123]|annex b")
_STATEMENTS = (
    re.compile(r"(?i)profit (and|&|or) loss|p ?& ?l|income statement|ebitda|net (income|profit)"),
    re.compile(r"(?i)cash.?flow"),
    re.compile(r"(?i)balance sheet|financial position|total assets"),
)
_LEAST_FORMULAS = 100  # of a detailed model


class Kind(Enum):
    """The earlier, the likelier to be the workbook that gives the relevant cost."""

    TEMPLATE = "a relevant-cost workbook"
    AUDIT = "an audit workbook"
    OTHER = "another kind of workbook"
    STATEMENTS = "a workbook with financial statements"  # an application, or its model
    MODEL = "a financial model"
    CALCULATOR = "a GHG calculator"


def kind_of(sheets: Sequence[Sheet]) -> Kind:
    if is_audit_workbook(sheets):
        return Kind.AUDIT
    if any(Page(sheet).template_format for sheet in sheets):
        return Kind.TEMPLATE
    if _is_only_calculator(sheets):
        return Kind.CALCULATOR
    labels = _labels(sheets)
    statements = sum(bool(title.search(labels)) for title in _STATEMENTS)
    if statements < len(_STATEMENTS) - 1:
        return Kind.OTHER
    contents = (each for sheet in sheets for row in sheet.rows.values() for each in row.values())
    is_detailed = sum(bool(content.formula) for content in contents) >= _LEAST_FORMULAS
    is_model = is_detailed and statements == len(_STATEMENTS) and not _METHOD.search(labels)
    return Kind.MODEL if is_model else Kind.STATEMENTS


def misplaced_calculator(sheets: Sequence[Sheet]) -> Problem | None:
    """For a file that should hold costs."""
    if not _is_only_calculator(sheets):
        return None
    return Problem(
        "This is a GHG calculator, which holds no costs.",
        "Drop it together with its relevant-cost workbook. In a terminal, give it with --ghg. "
        "In a batch, put the two in a folder of their own.",
    )


def reading_of_calculator(sheets: Sequence[Sheet], answers: Answers) -> Reading | None:
    """Its one problem is that it is a calculator, whatever is answered."""
    if not (problem := misplaced_calculator(sheets)):
        return None
    question = Question("wrong-file", "GHG calculator", str(problem), severity=Severity.ERROR)
    draft = Submission("", (), findings=(question.finding,), questions=(question,))
    reading: Reading = Reading(
        tuple(sheets), draft, (problem,), (), {}, "", answers, lambda _: reading
    )
    return reading


def _is_only_calculator(sheets: Sequence[Sheet]) -> bool:
    """An application may hold a copy of its sheets. The calculator itself names a default CAPEX."""
    return is_calculator(sheets) and len(set(_FINANCE.findall(_labels(sheets).lower()))) <= 2


def _labels(sheets: Sequence[Sheet]) -> str:
    return "\n".join(text for sheet in sheets for text in (sheet.name, *Page(sheet).texts))
