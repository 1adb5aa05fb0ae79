"""Sums in which financial models differ: free cash flow may be before or after tax, say."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ifcosts.model import Evaluation, Expr
from ifcosts.model.functions import add_up


@dataclass(frozen=True, eq=False)
class Term:
    """One amount in a sum. Where models differ on whether it belongs, it has a `remark`."""

    value: Expr | None  # None where the summary has no such line
    sign: int = 1
    remark: str = ""  # says that the summary departs from the usual
    is_usual: bool = True


def summed(terms: Iterable[Term]) -> Expr:
    result: Expr | None = None
    for term in terms:
        if term.value is None:
            continue
        if result is None:
            result = term.value if term.sign > 0 else -term.value
        else:
            result = result + term.value if term.sign > 0 else result - term.value
    return add_up(()) if result is None else result


def holds(terms: Sequence[Term], value: Expr | None) -> bool:
    return value is not None and any(term.value is value for term in terms)


def best_fit(values: Evaluation, given: Expr, terms: Sequence[Term], slack: Expr) -> list[Term]:
    """The terms that explain `given` in the most years, with the fewest departures."""
    amounts = {t: t.sign * values.of(t.value) for t in terms if t.value is not None}
    doubtful = [
        term for term, amount in amounts.items() if term.remark and np.count_nonzero(amount)
    ]
    target, allowed = values.of(given), values.of(slack)
    best: list[Term] = []
    fewest = np.size(target) + 1
    for count in range(len(doubtful) + 1):
        for departures in combinations(doubtful, count):
            option = [term for term in amounts if term.is_usual != (term in departures)]
            gap = target - sum(amounts[term] for term in option)
            misses = int(np.count_nonzero(np.abs(gap) > allowed))
            if not misses:
                return option
            if misses < fewest:
                best, fewest = option, misses
    return best


def remarks_on(chosen: Sequence[Term], offered: Sequence[Term]) -> str:
    """How the chosen terms depart from the usual, to end a label with."""
    departures = (t for t in offered if t.value is not None and (t in chosen) != t.is_usual)
    return "".join(f", {term.remark}" for term in departures)
