"""ifcosts diff"""

from __future__ import annotations

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ifcosts.cli import options
from ifcosts.cli.terminal import print_json, say, say_wrapped

if TYPE_CHECKING:
    from ifcosts.review.comparison import Change, Comparison
    from ifcosts.review.comparison.changes import Side

_MOST_YEARS_SHOWN = 3
_LONGEST_LABEL = 60


def command(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="The earlier workbook, or its audit.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The later one.")],
    as_json: options.Json = False,
    rules: options.Rules = None,
    method: options.Method = None,
    basis: options.Basis = None,
    map_file: options.Map = None,
    settings: options.Settings = None,
    strict: options.Strict = False,
) -> None:
    """Show which inputs changed, and what each change is worth."""
    from ifcosts import api

    comparison = api.diff(
        old, new, method=method, rules=rules, map=map_file, basis=basis, settings=settings
    )
    if as_json:
        print_json(comparison.to_dict())
    else:
        _show(comparison)
    is_provisional = any(side.submission.questions for side in (comparison.old, comparison.new))
    raise typer.Exit(1 if strict and is_provisional else 0)


def _show(comparison: Comparison) -> None:
    from ifcosts.schema.questions import standing_of

    say(f"Inputs that changed: {len(comparison.changes) or 'none'}", bold=True)
    for change in comparison.changes:
        say_wrapped(f"{change.label}: {_described(change)}", "  ")
    if grant := comparison.grant:
        say()
        say_wrapped(str(grant))
    say()
    if comparison.figure:
        _show_bridge(comparison, comparison.figure)
    else:
        say_wrapped("There is no bridge: the two answers are not the same figure in the same unit.")
        for name, side in (("Old", comparison.old), ("New", comparison.new)):
            answer = side.answer
            value = answer.unit.describe(side.values[answer.name], side.model.symbols)
            say(f"  {name}: {answer.label}, {value}")
    for name, side in (("Old", comparison.old), ("New", comparison.new)):
        if side.submission.questions:
            say(f"{name}: {standing_of(side.submission.questions)}.", bold=True, colour="yellow")
        if side.submission.basis == "statements":
            say(f"{name}: the figures are taken from the statements.")
    for caveat in dict.fromkeys((*comparison.old.rules.caveats, *comparison.new.rules.caveats)):
        say_wrapped(caveat)


def _show_bridge(comparison: Comparison, figure: str) -> None:
    from ifcosts.model import Style

    model = comparison.new.model
    quantity = model[figure]
    scale = 100 if quantity.unit.style is Style.PERCENT else 1
    digits = 0 if quantity.unit.style is Style.AMOUNT else 3

    def shown(value: float) -> float:
        return round(value * scale, digits)

    def number(value: float, sign: str = "") -> str:
        return f"{value:{sign}z,.{digits}f}"

    # The running total is rounded, not each step, so that the printed steps add up too.
    total, end = shown(comparison.old.values[figure]), shown(comparison.new.values[figure])
    lines = [("Old", "", number(total))]
    for step in comparison.steps:
        before, total = total, end if step is comparison.steps[-1] else shown(step.after)
        lines.append((step.label, number(total - before, "+"), number(total)))
    lines.append(("New", "", number(end)))
    say(f"{quantity.label}, {quantity.unit.spell(model.symbols)}", bold=True)
    _show_table(lines)
    if len(comparison.steps) > 1:
        say_wrapped(
            "Each step is on top of those above it: in another order, their sizes would differ."
        )


def _show_table(lines: list[tuple[str, str, str]]) -> None:

    labels, effects, totals = (max(map(len, column)) for column in zip(*lines, strict=True))
    labels = min(labels, _LONGEST_LABEL)
    for label, effect, total in lines:
        *above, last = textwrap.wrap(label, labels) or [""]
        for part in above:
            say(f"  {part}")
        say(f"  {last:<{labels}}  {effect:>{effects}}  {total:>{totals}}", bold=not effect)


def _described(change: Change) -> str:
    from ifcosts.review.comparison.changes import years_changed

    old, new = change.old, change.new
    place = f" ({new.entry.origin})" if new and new.entry and new.entry.cell else ""
    if not (old and new and (years := years_changed(old, new))):
        return f"{_side(old)} -> {_side(new)}{place}"
    parts = [f"year {y}, {_amount(a, old)} -> {_amount(b, new)}" for y, (a, b) in years.items()]
    more = len(parts) - _MOST_YEARS_SHOWN
    return "; ".join(parts[:_MOST_YEARS_SHOWN]) + (f"; and {more} more" if more > 0 else "") + place


def _side(side: Side | None) -> str:
    if side is None:
        return "not given"
    if isinstance(side.value, str):
        return side.value
    if isinstance(side.value, dict):
        values = side.value.values() or [0.0]
        ends = dict.fromkeys(_amount(end(values), side) for end in (min, max))
        return f"year by year, {' to '.join(ends)}"
    return _amount(side.value, side) + (" by default" if side.is_default else "")


def _amount(value: float | None, side: Side) -> str:
    """With enough digits to show a small change."""
    from ifcosts.model import Style

    if value is None:
        return "empty"
    if side.unit.style is Style.FLAG:
        return side.unit.show(value)
    if side.unit.style is Style.PERCENT:
        return side.unit.exactly(value)
    return f"{value:,.12g} {side.symbol}".rstrip()
