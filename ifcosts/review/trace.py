"""The tree of figures behind a figure, down to the cells of the submitted file."""

from __future__ import annotations

from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np

from ifcosts.model import Figure, Input, Quantity, Style
from ifcosts.model.notation import Words
from ifcosts.review.calculation import Calculation
from ifcosts.schema import Refusal
from ifcosts.schema.submission import slug

_YEARS_SHOWN = 3


@dataclass(frozen=True)
class Step:
    name: str
    label: str
    value: str
    reason: str  # a figure's formula in words, or where an input came from
    source: str
    steps: tuple[Step, ...] = ()
    is_input: bool = False
    is_repeat: bool = False  # it is unfolded where it first appears


def trace(calculation: Calculation, figure: str) -> Step:
    """`figure` is a name or a label, in any case."""
    return _unfold(calculation, _find(calculation, figure), set())


def _find(calculation: Calculation, wanted: str) -> Quantity:
    model = calculation.model
    known = {slug(each.label): each for each in model} | {each.name: each for each in model}
    if (found := known.get(wanted, known.get(slug(wanted)))) is not None:
        return found
    close = [known[each].name for each in get_close_matches(slug(wanted), known, cutoff=0.7)]
    hint = f"Did you mean {' or '.join(dict.fromkeys(close))}? " if close else ""
    raise Refusal.because(
        f"There is no figure {wanted!r} in this calculation.",
        f"{hint}The results are {', '.join(calculation.results)}.",
    )


def _unfold(calculation: Calculation, quantity: Quantity, seen: set[str]) -> Step:
    model, name = calculation.model, quantity.name
    heading = name, quantity.label, _value(calculation, quantity)
    note = "overridden; submitted: " if calculation.values.overridden(name).any() else ""
    if isinstance(quantity, Input):
        entry = calculation.submission.by_name.get(name)
        typed = f", typed as {entry.as_typed}" if entry and entry.as_typed else ""
        return Step(*heading, f"{note}{quantity.origin}{typed}", quantity.source, is_input=True)
    assert isinstance(quantity, Figure)
    if name in seen:
        return Step(*heading, "", quantity.source, is_repeat=True)
    seen.add(name)
    formula = quantity.formula_in_force(calculation.values)
    steps = (_unfold(calculation, model[each], seen) for each in formula.reads() if each != name)
    return Step(*heading, note + Words(model).of(formula), quantity.source, tuple(steps))


def _value(calculation: Calculation, quantity: Quantity) -> str:
    unit, symbols = quantity.unit, calculation.model.symbols
    if quantity.axis is None:
        return unit.describe(calculation.values[quantity.name], symbols)
    row = calculation.values.array(quantity.name)
    if unit.style is Style.FLAG:
        return f"yes in {np.count_nonzero(row)} of {len(row)} columns"
    symbol = "" if unit.style is Style.PERCENT else unit.spell(symbols)
    return f"{'; '.join(map(unit.show, row[:_YEARS_SHOWN]))}; … {symbol}".rstrip()
