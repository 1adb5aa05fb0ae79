"""The foot of Inputs: what derived inputs are made from, and the numbers that were not used."""

import ast
import math
import operator
from collections.abc import Callable, Iterable, Sequence
from datetime import date

from ifcosts.model import Input
from ifcosts.model.notation import Place
from ifcosts.model.units import DATE
from ifcosts.schema import Cell, Entry
from ifcosts.schema.audit_format import INPUTS_SHEET, NOT_USED, Decider, Heading
from ifcosts.schema.submission import Operand
from ifcosts.writing import looks
from ifcosts.writing.audit.draft import Draft
from ifcosts.writing.audit.layout import COLUMN_OF
from ifcosts.writing.book import Page, serial_number
from ifcosts.writing.excel_limits import clipped

_TEXT = looks.PLAIN + looks.RULED + looks.WRAP
_ASIDE = _TEXT + looks.NOTE
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def decider(item: Input | Entry) -> Decider:
    if isinstance(item, Entry):
        return Decider.USER if item.by_user else Decider.FILE
    return Decider.DEFAULT if item.overridable else Decider.METHOD


def write_derivations(draft: Draft, row: int) -> tuple[dict[str, str], int]:
    """Gives the formula of each derived input, and the next free row."""
    page, formulas = draft.pages[INPUTS_SHEET], {}
    for entry in draft.submission.entries:
        if entry.derivation is None or not _follows(entry):
            continue
        page.section(row, f"{entry.title} is derived from")
        cells = []
        for operand in entry.derivation.operands:
            cells.append(_write_operand(page, row := row + 1, operand).absolute(page.name))
        formulas[entry.name] = entry.derivation.formula.format(*cells)
        row += 1
    return formulas, row


def _write_operand(page: Page, row: int, operand: Operand) -> Place:
    value, column = operand.value, COLUMN_OF[Heading.SUBMITTED]
    if isinstance(value, date):
        value, shown = serial_number(value), looks.shown_as(DATE)
    else:
        code = "0.00%" if operand.unit == "%" else "#,##0" if abs(value) >= 1000 else "General"
        shown = looks.number_format(code)
    page.band(row, looks.RULED)
    page.text(row, COLUMN_OF[Heading.LABEL], operand.label, _TEXT)
    page.text(row, COLUMN_OF[Heading.UNIT], operand.unit, _ASIDE)
    page.number(row, column, value, looks.GIVEN + looks.RULED + shown)
    page.text(row, COLUMN_OF[Heading.ORIGIN], str(operand.cell or ""), _ASIDE)
    return Place(page.name, row, column)


def _follows(entry: Entry) -> bool:
    """Whether its derivation gives its value still. If not, the formula would move the result."""
    assert entry.derivation is not None
    values = [
        serial_number(each.value) if isinstance(each.value, date) else float(each.value)
        for each in entry.derivation.operands
    ]
    arithmetic = ast.parse(entry.derivation.formula.format(*values), mode="eval").body
    try:
        return not entry.is_row and math.isclose(_value(arithmetic), entry.number, rel_tol=1e-12)
    except ZeroDivisionError:
        return False


def _value(node: ast.expr) -> float:
    if isinstance(node, ast.BinOp):
        return _OPERATORS[type(node.op)](_value(node.left), _value(node.right))
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        return -_value(node.operand)
    return float(ast.literal_eval(node))


def write_set_aside(draft: Draft, row: int) -> int:
    """Gives the next free row."""
    page, accounts = draft.pages[INPUTS_SHEET], draft.submission.set_aside
    if not accounts:
        return row
    page.section(row, NOT_USED)
    for account in accounts:
        page.band(row := row + 1, looks.RULED)
        texts: Iterable[tuple[Heading, str, looks.Look]] = (
            (Heading.LABEL, account.label, _TEXT),
            (Heading.SUBMITTED, account.shown, _ASIDE + looks.RIGHT),
            (Heading.USED, f"no: {account.use}", _ASIDE + looks.RIGHT),
            (Heading.ORIGIN, _span(account.cells), _ASIDE),
            (Heading.AS_TYPED, account.reason, _ASIDE),
        )
        for heading, text, look in texts:
            page.text(row, COLUMN_OF[heading], clipped(text), look)
    return row + 1


def _span(cells: Sequence[Cell]) -> str:
    return f"{cells[0]}:{cells[-1].address}" if len(cells) > 1 else "".join(map(str, cells))
