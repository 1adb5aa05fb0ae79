"""The worksheet functions that a model may use, each with its numpy twin and its wording."""

from collections.abc import Callable, Iterable
from functools import reduce
from operator import mul

import numpy as np

from ifcosts.model.expressions import (
    Call,
    Condition,
    Expr,
    Function,
    Literal,
    Operand,
    Overridden,
    OverrideSwitch,
    Previous,
    Reference,
    Sum,
    Value,
    WeightedSum,
    WholeRow,
)

_SETTLED = 1e-15  # a step of Newton's method that changes nothing


def _named(name: str) -> Callable[..., str]:
    return lambda *arguments: f"{name}({','.join(arguments)})"


def _listing(opening: str, joint: str) -> Callable[..., str]:
    return lambda *arguments: f"{opening}({joint.join(arguments)})"


def _choose(met: Value, then: Value, otherwise: Value) -> Value:
    if met.ndim:
        return np.where(met, then, otherwise)
    return then if met else otherwise


def _round_half_away(value: Value) -> Value:
    # Excel works to 15 digits, so 2.4999999999999996 is 2.5 to it and rounds up.
    whole: Value = np.copysign(np.floor(np.abs(value).round(12) + 0.5), value)
    return whole


def _sum_product(*rows: Value) -> Value:
    products = reduce(np.multiply, rows)
    # With one scenario it is a plain number, with which all that follows is quicker.
    total: Value = products.sum(axis=-1, keepdims=True) if products.ndim > 1 else products.sum()
    return total


def _look_up(values: Value, keys: Value, key: Value) -> Value:
    matches = np.atleast_1d(key)[..., :, None] == np.atleast_1d(keys)[..., None, :]
    first = matches & (matches.cumsum(axis=-1) == 1)
    found = np.where(first, np.atleast_1d(values)[..., None, :], 0).sum(axis=-1)
    return np.where(matches.any(axis=-1), found, np.nan)


def _internal_rate(flows: Value, guess: Value) -> Value:
    """Newton's method, from the guess, within the 20 tries that Excel allows."""
    years, rate = np.arange(np.shape(flows)[-1]), guess
    for _ in range(20):
        discounted = flows / (1 + rate) ** years
        step = (1 + rate) * _sum_product(discounted) / _sum_product(discounted * years)
        rate = rate + step
        if not (np.abs(step) > _SETTLED).any():
            break
    return np.where((np.abs(step) < 1e-10) & (rate > -1), rate, np.nan)


_IF = Function(_named("IF"), _choose, "(if {} then {}, otherwise {})".format)
_RATIO = Function(_named("IF"), _choose, "({2})".format)
_FLAG = Function("IF({},1,0)".format, lambda met: met.astype(float), "(1 if {})".format)
_MIN = Function(_named("MIN"), lambda *of: reduce(np.minimum, of), _listing("least of ", "; "))
_MAX = Function(_named("MAX"), lambda *of: reduce(np.maximum, of), _listing("greatest of ", "; "))
_MOD = Function(_named("MOD"), np.mod, "remainder of ({} ÷ {})".format)
_MULTIPLE = Function(
    "IF({1}>0,IF(MOD({0},MAX({1},1))=0,1,0),0)".format,
    lambda number, of: np.where((of > 0) & (np.mod(number, np.maximum(of, 1)) == 0), 1.0, 0.0),
    "(1 if {} is a multiple of {})".format,
)
_ABS = Function(_named("ABS"), np.abs, "size of ({})".format)
_ROUND = Function("ROUND({},0)".format, _round_half_away, "nearest whole number to ({})".format)
_TOTAL = Function(_named("SUM"), _sum_product, "total of {}".format, reduces=True, adds_up=True)
_SUMPRODUCT = Function(
    _named("SUMPRODUCT"), _sum_product, _listing("total of ", " × "), reduces=True, adds_up=True
)
_LOWEST = Function(_named("MIN"), lambda row: row.min(-1, keepdims=True), "lowest {}".format, True)
_PEAK = Function(_named("MAX"), lambda row: row.max(-1, keepdims=True), "highest {}".format, True)
_LOOKUP = Function("INDEX({0},MATCH({2},{1},0))".format, _look_up, "({} where {} = {})".format)
_IRR = Function(
    _named("IRR"), _internal_rate, "internal rate of return of {}, from {}".format, True
)


def when(condition: Condition, then: Operand, otherwise: Operand) -> Expr:
    is_switch = Overridden in map(type, condition.leaves())
    return (OverrideSwitch if is_switch else Call)(_IF, condition, then, otherwise)


def flag(condition: Condition) -> Expr:
    """1 where the condition holds, else 0."""
    return Call(_FLAG, condition)


def all_of(*conditions: Condition) -> Expr:
    """1 where every condition holds, else 0."""
    return reduce(mul, map(flag, conditions))


def is_whole(number: Expr) -> Condition:
    return number.equals(rounded(number))


def minimum(*terms: Operand) -> Expr:
    return Call(_MIN, *terms)


def maximum(*terms: Operand) -> Expr:
    return Call(_MAX, *terms)


def remainder(dividend: Operand, divisor: Operand) -> Expr:
    return Call(_MOD, dividend, divisor)


def multiple_flag(number: Reference, of: Reference) -> Expr:
    """1 where the number is a multiple of the other, and never where that is 0."""
    return Call(_MULTIPLE, number, of)


def absolute(term: Expr) -> Expr:
    return Call(_ABS, term)


def rounded(term: Expr) -> Expr:
    """To a whole number, halves away from zero."""
    return Call(_ROUND, term)


def ratio(numerator: Operand, denominator: Expr) -> Expr:
    """A quotient that is 0, not an error, where there is nothing to divide by."""
    return Call(_RATIO, denominator.equals(0), 0, numerator / denominator)


def add_up(terms: Iterable[Expr]) -> Expr:
    listed = list(terms)
    if len(listed) > 1:
        return Sum(listed)
    return listed[0] if listed else Literal(0)


def weighted_sum(pairs: Iterable[tuple[Reference, Reference]]) -> Expr:
    """Each amount times its weight, added up."""
    return WeightedSum(list(pairs))


def total(row: Reference) -> Expr:
    return Call(_TOTAL, WholeRow(row))


def sum_product(*rows: Reference) -> Expr:
    if len({row.axis for row in rows}) != 1:
        raise TypeError("the rows of a sum of products must share an axis")
    return Call(_SUMPRODUCT, *map(WholeRow, rows))


def lowest(row: Reference) -> Expr:
    return Call(_LOWEST, WholeRow(row))


def highest(row: Reference) -> Expr:
    return Call(_PEAK, WholeRow(row))


def look_up(values: Reference, keys: Reference, key: Expr) -> Expr:
    """The value in the first column whose key equals `key`. Guard it where there may be none."""
    return Call(_LOOKUP, WholeRow(values), WholeRow(keys), key)


def internal_rate(flows: Reference, guess: Expr) -> Expr:
    """The root beside `guess`. A spreadsheet shows an error where it finds none: guard it."""
    return Call(_IRR, WholeRow(flows), guess)


def previous(row: Reference) -> Expr:
    """Last year's value; 0 in the first year. For a row not yet declared, see `Model.previous`."""
    if row.axis is None:
        raise TypeError(f"{row.name} is a single figure and has no previous year")
    return Previous(row.name, row.axis)


def overridden(quantity: Reference) -> Expr:
    return Overridden(quantity)
