"""What differs between two submissions, input by input."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import product
from typing import Any

from ifcosts.methods.annex_b.forms import RULES
from ifcosts.methods.common_fields import METHODOLOGY
from ifcosts.methods.project_model import FIRST_CALENDAR_YEAR
from ifcosts.model import Input, Unit
from ifcosts.model.units import TEXT
from ifcosts.review.calculation import Calculation
from ifcosts.schema import Entry, Yearly

# 25 EURm and 25,000 EURk may differ in the last binary digit once converted.
_SAME_NUMBER = 1e-12

Value = float | str | dict[int, float]


class Topic(Enum):
    INPUT = auto()
    OVERRIDE = auto()
    RULES = auto()
    METHOD = auto()
    UNITS = auto()  # of output, or the currency


@dataclass(frozen=True)
class Side:
    """An input as one of the two submissions has it."""

    value: Value
    unit: Unit
    symbol: str = ""
    entry: Entry | None = None
    is_default: bool = False
    if_empty: float | None = None  # what a year that is left out of a row counts as

    def to_dict(self) -> dict[str, Any]:
        value = self.value
        return {
            "value": {str(year): value[year] for year in value}
            if isinstance(value, dict)
            else value,
            "unit": self.symbol,
            "cell": self.entry.origin if self.entry and self.entry.cell else None,
            "default": self.is_default,
        }


@dataclass(frozen=True, eq=False)
class Change:
    """A side is None where that submission neither gives the input nor has a default for it."""

    name: str
    label: str
    old: Side | None
    new: Side | None
    topic: Topic = Topic.INPUT

    @property
    def old_entry(self) -> Entry | None:
        return self.old.entry if self.old else None

    @property
    def new_entry(self) -> Entry | None:
        return self.new.entry if self.new else None

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "label": self.label,
            "old": self.old.to_dict() if self.old else None,
            "new": self.new.to_dict() if self.new else None,
        }


def changes_between(old: Calculation, new: Calculation) -> list[Change]:
    """Inputs in the order of the template, then overrides, the rule set and the method."""
    return [*_inputs(old, new), *_overrides(old, new), *_settings(old, new)]


def years_changed(old: Side, new: Side) -> dict[int, tuple[float | None, float | None]]:
    """Between two rows. An empty year is the same as one that holds what empty stands for."""
    if not (isinstance(old.value, dict) and isinstance(new.value, dict)):
        return {}
    years = sorted(old.value.keys() | new.value.keys())
    pairs = {y: (old.value.get(y, old.if_empty), new.value.get(y, new.if_empty)) for y in years}
    return {year: pair for year, pair in pairs.items() if not _same(*pair)}


def _alike(old: Side, new: Side) -> bool:
    if isinstance(old.value, dict) and isinstance(new.value, dict):
        return old.symbol == new.symbol and not years_changed(old, new)
    return old.symbol == new.symbol and _same(old.value, new.value)


def _same(one: object, other: object) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=_SAME_NUMBER)
    return one == other


def _inputs(old: Calculation, new: Calculation) -> Iterator[Change]:
    given = (*new.submission.entries, *old.submission.entries)
    fields = new.method.form.fields | {entry.field.name: entry.field for entry in given}
    for field in fields.values():
        if field.name in (METHODOLOGY.name, RULES.name):
            continue
        olds, news = old.submission.lines(field), new.submission.lines(field)
        for before, after in _paired(olds, news):
            entry = after or before
            assert entry
            was = _given(before, old, after) if before else _default(entry, old)
            now = _given(after, new, before) if after else _default(entry, new)
            label = (new if after else old).with_side(entry.title, entry.name)
            if before and after:
                is_named = max(len(olds), len(news)) > 1 or entry.field.in_table
                if is_named and before.label.casefold() != after.label.casefold():
                    label = f"{label} (was “{before.label}”)"
                elif was and now and _alike(was, now):
                    continue
            yield Change(entry.name, label, was, now)


def _paired(
    olds: Sequence[Entry], news: Sequence[Entry]
) -> list[tuple[Entry | None, Entry | None]]:
    """A field's lines, matched by their names, or else as renamed ones by their values."""
    if len(olds) == len(news) == 1:
        return [(olds[0], news[0])]
    partners: dict[str, Entry] = {}
    left = {entry.name: entry for entry in olds}
    for by_label, by_value in ((True, True), (True, False), (False, True)):
        for after, before in product(news, olds):
            if (
                after.name not in partners
                and before.name in left
                and (not by_label or before.label.casefold() == after.label.casefold())
                and (not by_value or _same(_value(before), _value(after)))
            ):
                partners[after.name] = left.pop(before.name)
    return [
        *((partners.get(after.name), after) for after in news),
        *((before, None) for before in left.values()),
    ]


def _value(entry: Entry) -> Value:
    if entry.is_row:
        return entry.by_year
    return float(entry.number) if entry.field.is_number else str(entry.value)


def _given(entry: Entry, calculation: Calculation, other: Entry | None) -> Side:
    value, first = _value(entry), calculation.model.first_calendar_year
    if (
        isinstance(value, dict)
        and first
        and other
        and entry.start < FIRST_CALENDAR_YEAR <= other.start
    ):
        value = {first + year - 1: each for year, each in value.items()}  # headed as the other is
    symbol = entry.unit.spell(calculation.submission.symbols)
    default = entry.field.default if entry.field.yearly is Yearly.ONLY else 0
    if_empty = float(default) if isinstance(default, int | float) else None
    return Side(value, entry.unit, symbol, entry, if_empty=if_empty)


def _default(absent: Entry, calculation: Calculation) -> Side | None:
    model, name = calculation.model, absent.field.name
    if name not in model or calculation.submission.gives(absent.field):
        return None
    quantity = model[name]
    if not (isinstance(quantity, Input) and isinstance(quantity.value, float)):
        return None
    return Side(quantity.value, quantity.unit, quantity.unit.spell(model.symbols), is_default=True)


def _overrides(old: Calculation, new: Calculation) -> Iterator[Change]:
    for name in {**old.submission.overrides, **new.submission.overrides}:
        was, now = _override(name, old), _override(name, new)
        if not (was and now and _alike(was, now)):
            owner = new if now else old
            label = owner.with_side(f"Override of {owner.model[name].label}", name)
            yield Change(f"override_{name}", label, was, now, Topic.OVERRIDE)


def _override(name: str, calculation: Calculation) -> Side | None:
    given = calculation.submission.overrides.get(name)
    if given is None:
        return None
    unit = calculation.model[name].unit
    value: Value
    if isinstance(given, tuple):
        value = {year: each for year, each in enumerate(given, 1) if each is not None}
    else:
        value = float(given)
    return Side(value, unit, unit.spell(calculation.model.symbols))


def _settings(old: Calculation, new: Calculation) -> Iterator[Change]:
    before, after = old.submission, new.submission
    for name, label, topic, was, now in (
        (RULES.name, RULES.label, Topic.RULES, old.rules.name, new.rules.name),
        (METHODOLOGY.name, METHODOLOGY.label, Topic.METHOD, old.method.name, new.method.name),
        ("output_unit", "Unit of output", Topic.UNITS, before.output_unit, after.output_unit),
        ("currency", "Currency", Topic.UNITS, before.currency, after.currency),
    ):
        if was != now:
            yield Change(name, label, Side(was, TEXT), Side(now, TEXT), topic)
