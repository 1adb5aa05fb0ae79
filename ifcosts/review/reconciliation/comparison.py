"""One comparison of the Reconciliation sheet, read back from the model to be put in words."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from ifcosts.methods.summary_sheet import summary_years, year_name
from ifcosts.model import Quantity
from ifcosts.review.calculation import Calculation
from ifcosts.review.reconciliation.names import TITLE, named
from ifcosts.review.reconciliation.placement import Amounts
from ifcosts.schema import Cell, Field


@dataclass(frozen=True)
class Comparison:
    calculation: Calculation
    key: str
    given: Quantity
    expected: Quantity

    @classmethod
    def of(cls, calculation: Calculation, key: str) -> "Comparison | None":
        model = calculation.model
        if named(key, "given") not in model:
            return None
        return cls(calculation, key, model[named(key, "given")], model[named(key, "expected")])

    @classmethod
    def every(cls, calculation: Calculation) -> "Iterator[Comparison]":
        for figure in calculation.model.figures:
            if figure.sheet == TITLE and figure.name.endswith("_given"):
                key = figure.name.removeprefix(named("")).removesuffix("_given")
                if comparison := cls.of(calculation, key):
                    yield comparison

    def _array(self, name: str) -> Amounts:
        return np.atleast_1d(self.calculation.values.array(name))

    @property
    def theirs(self) -> Amounts:
        return self._array(self.given.name)

    @property
    def ours(self) -> Amounts:
        return self._array(self.expected.name)

    @property
    def gaps(self) -> Amounts:
        return self.theirs - self.ours

    @property
    def flags(self) -> Amounts:
        return np.abs(np.sign(self._array(named(self.key, "gap"))))

    @property
    def differs(self) -> bool:
        return bool(self.flags.any())

    @property
    def worst(self) -> int:
        return int(np.argmax(np.abs(self.gaps) * self.flags))

    def show(self, amount: float) -> str:
        return self.given.unit.describe(amount, self.calculation.model.symbols)

    def contrast(self) -> str:
        """The two amounts where they are furthest apart."""
        theirs, ours = self.theirs[self.worst], self.ours[self.worst]
        is_near = ours and 0 < theirs / ours < 10
        share = f" ({theirs / ours - 1:+.1%})" if is_near else ""
        return f"{self.show(theirs)} against {self.show(ours)}{share}"


def is_capex_late(calculation: Calculation) -> bool:
    name = named("late_capex", "gap")
    return name in calculation.model and bool(calculation.values[name])


def years_where(calculation: Calculation, flags: Amounts) -> str:
    years = summary_years(calculation.submission)
    return spans(years[index] for index in np.flatnonzero(flags))


def spans(years: Iterable[int]) -> str:
    """ "2024 to 2026, 2030"."""
    runs = [
        [year for _, year in run] for _, run in groupby(enumerate(years), lambda p: p[1] - p[0])
    ]
    ends = (dict.fromkeys(map(year_name, (run[0], run[-1]))) for run in runs)
    return ", ".join(" to ".join(names) for names in ends)


def cell_at(calculation: Calculation, index: int, *lines: Field) -> Cell | None:
    """The cell of a year, in the first of these lines that is given: its largest, if several."""
    submission = calculation.submission
    year = summary_years(submission)[index]
    entries = next(filter(None, map(submission.lines, lines)), [])
    if not entries:
        return None
    entry = max(entries, key=lambda each: abs(each.by_year.get(year, 0)))
    return entry.cell_of(year) or entry.cell
