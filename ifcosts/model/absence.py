"""Figures that an override may leave with no value, such as an IRR or a payback period."""

import numpy as np

from ifcosts.model.expressions import Call, Expr, Function, Notation, Scope, Value
from ifcosts.model.quantities import Figure, Quantity

NO_VALUE_TEXT = "n/a"


class _NoValue(Expr):
    """Text in a workbook, so that it cannot be taken for a figure; NaN in the engine."""

    def evaluate(self, scope: Scope) -> Value:
        return np.float64(np.nan)

    def render(self, notation: Notation) -> str:
        return f'"{NO_VALUE_TEXT}"'


NO_VALUE = _NoValue()
_IF_ABSENT = Function(
    f'IF({{}}="{NO_VALUE_TEXT}",{{}},{{}})'.format,
    lambda value, absent, present: np.where(np.isnan(value), absent, present),
    "(if {} has no value then {}, otherwise {})".format,
)


def may_be_absent(quantity: Quantity) -> bool:
    return isinstance(quantity, Figure) and NO_VALUE in quantity.expression.operands


def guarded(expression: Expr, *, reads: Quantity) -> Expr:
    """Keep an expression from doing arithmetic on a figure while that has no value."""
    return Call(_IF_ABSENT, reads, NO_VALUE, expression) if may_be_absent(reads) else expression
