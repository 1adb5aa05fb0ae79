"""What every layer shares: the inputs asked for, those submitted, and what is said of them."""

from ifcosts.schema.exhibits import Column, Exhibit, Plot
from ifcosts.schema.fields import Field, Form, Lines, Range, Role, Section, Table, Yearly
from ifcosts.schema.findings import Cell, Finding, Problem, Refusal, Severity
from ifcosts.schema.questions import Account, Candidate, Guess, Question, Use
from ifcosts.schema.submission import Companion, Derivation, Entry, Operand, Submission

__all__ = [
    "Account",
    "Candidate",
    "Cell",
    "Column",
    "Companion",
    "Derivation",
    "Entry",
    "Exhibit",
    "Field",
    "Finding",
    "Form",
    "Guess",
    "Lines",
    "Operand",
    "Plot",
    "Problem",
    "Question",
    "Range",
    "Refusal",
    "Role",
    "Section",
    "Severity",
    "Submission",
    "Table",
    "Use",
    "Yearly",
]
