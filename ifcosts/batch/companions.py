"""Finds each submission's GHG calculator and financial model, by what the files hold."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple

from ifcosts.batch.sources import Item
from ifcosts.reading.files import load_book
from ifcosts.reading.kinds import Kind, kind_of
from ifcosts.reading.values.labels import unaccented
from ifcosts.schema import Refusal

# What a file's name says of its part, where the rest of it names the project.
_PART = re.compile(
    r"ghg|eii|emissions?|avoidance|calculator|detailed|financial|model|relevant|costs?|application"
)
_MOST_FILES = 3


class Companions(NamedTuple):
    ghg: Item | None = None
    model: Item | None = None


def companions_among(spreadsheets: Sequence[Item]) -> dict[Item, Companions]:
    """An application's files share a folder of their own, or else the rest of their names.

    Only such files are opened, so a folder of unrelated submissions costs no time.
    """
    kind = cache(_kind)
    found: dict[Item, Companions] = {}
    for folder in _grouped(spreadsheets, lambda item: item.place.parent):
        if together := _application(folder, kind):
            found |= together
        else:
            for namesakes in _grouped(folder, _project):
                found |= _application(namesakes, kind)
    return found


def _grouped(items: Iterable[Item], key: Callable[[Item], object]) -> Iterable[list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups.values()


def _project(item: Item) -> tuple[str, ...]:
    words = re.findall(r"[^\W_]+", unaccented(item.place.stem))
    return tuple(word for word in words if not _PART.fullmatch(word))


def _kind(item: Item) -> Kind | None:
    try:
        return kind_of(load_book(item.read(), item.base_name).finished_sheets())
    except Refusal:
        return None  # its own row will say why


def _application(
    items: Sequence[Item], kind: Callable[[Item], Kind | None]
) -> dict[Item, Companions]:
    """Nothing where the files might be two submissions: each then gets a row of its own."""
    if not 1 < len(items) <= _MOST_FILES:
        return {}
    kinds = {item: its for item in items if (its := kind(item))}
    calculators = [item for item in kinds if kinds[item] is Kind.CALCULATOR]
    others = sorted(
        (item for item in kinds if item not in calculators),
        key=lambda item: (list(Kind).index(kinds[item]), _is_named_as_model(item)),
    )
    if len(calculators) > 1 or not 0 < len(others) < _MOST_FILES:
        return {}
    owner, ghg = others[0], next(iter(calculators), None)
    if len(others) == 1:
        return {owner: Companions(ghg)} if ghg else {}
    model = others[1]
    if kinds[model] not in (Kind.STATEMENTS, Kind.MODEL):
        return {}
    is_named = _is_named_as_model(model) and not _is_named_as_model(owner)
    is_namesake = _project(model) == _project(owner)
    # Beside "A" and "A GHG", a workbook "B" is another submission.
    is_third = ghg is not None and (is_namesake or _project(ghg) != _project(owner))
    stands_out = kinds[model] is not kinds[owner] or is_named
    belongs = kinds[model] is Kind.MODEL or is_third or (is_named and is_namesake)
    return {owner: Companions(ghg, model)} if stands_out and belongs else {}


def _is_named_as_model(item: Item) -> bool:
    return "model" in item.place.stem.lower()
