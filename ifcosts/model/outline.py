"""A model's figures in the order in which its source tells them, not that of calculation."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from ifcosts.model.model import Model
from ifcosts.model.quantities import Figure, Rank


@dataclass(frozen=True)
class Stage:
    """A step of the source. It holds the figures named, and those that only lead to them."""

    title: str
    source: str
    names: tuple[str, ...]  # those that the model lacks are passed over
    discounting: tuple[str, ...] = ()  # the rows that turn one of its rows into a present value


def outline(
    model: Model, stages: Sequence[Stage], results: Iterable[str]
) -> list[tuple[Stage, list[Figure]]]:
    """The stages with their figures, then whatever else the results rest on, by its section."""
    figures = model.figures
    claimed = {name for stage in stages for name in stage.names}
    told = []
    for stage in stages:
        own = _leading_to(model, stage.names, claimed)
        claimed |= own
        told.append((stage, [figure for figure in figures if figure.name in own]))
    rest = _leading_to(model, (name for name in results if name not in claimed), claimed)
    remaining = (figure for figure in figures if figure.name in rest)
    for title, section in groupby(remaining, key=lambda figure: figure.section):
        told.append((Stage(title, "", ()), list(section)))
    return [(stage, own) for stage, own in told if own]


def _leading_to(model: Model, ends: Iterable[str], taken: Collection[str]) -> set[str]:
    found: set[str] = set()
    waiting = [name for name in ends if name in model]
    while waiting:
        figure = model[waiting.pop()]
        if figure.name in model.counters:
            continue
        if isinstance(figure, Figure) and figure.rank is not Rank.WORKING:
            found.add(figure.name)
            waiting += [n for n in figure.precedents if n not in found and n not in taken]
    return found
