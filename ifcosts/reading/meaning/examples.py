"""What a label is like, going by several thousand examples.

`scripts/learn_labels.py` fits a logistic regression to them, on words and parts of words, so that
a misspelt, compound or foreign word counts too. Its weights only ever lead to a question.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ifcosts.reading.values.labels import LONGEST_LABEL, words
from ifcosts.reading.values.units import split_unit

STEP = 1 / 8  # of the weights, which are kept as whole numbers
_NOTHING = 10.0  # the odds that a text is none of the kinds
_PART = 4  # letters

Scores = Mapping[str, float]  # the logarithm of each kind's odds


@dataclass(frozen=True)
class _Weights:
    kinds: list[str]
    rows: dict[str, int]  # by feature
    table: NDArray[np.int8]

    def of(self, label: str) -> Scores:
        found = features(label[:LONGEST_LABEL])
        rows = [self.rows[each] for each in found if each in self.rows]
        scores = self.table[rows].sum(axis=0) / max(len(found), 1) ** 0.5
        return dict(zip(self.kinds, (scores * STEP).tolist(), strict=True))


def features(label: str) -> set[str]:
    said = [word for word in words(label) if not word.isdecimal()]
    marked = [f"<{word}>" for word in said]
    parts = (word[at : at + _PART] for word in marked for at in range(len(word) - _PART + 1))
    return {*marked, *map(" ".join, pairwise(said)), *parts}


@cache
def _weights(name: str) -> _Weights:
    with files(__package__).joinpath(f"{name}.npz").open("rb") as file, np.load(file) as stored:
        known = stored["features"].tobytes().decode().split("\n")
        rows = {feature: row for row, feature in enumerate(known)}
        return _Weights(stored["kinds"].tolist(), rows, stored["table"])


@lru_cache(maxsize=4096)
def as_row(label: str) -> Scores:
    """All are 0 for a label that is like no example."""
    return _weights("rows").of(label)


@lru_cache(maxsize=1024)
def as_heading(text: str) -> Mapping[str, float]:
    """The chance of each kind."""
    scores = _weights("headings").of(split_unit(text)[0])
    return shares_of({kind: math.exp(score) for kind, score in scores.items()})


def shares_of(odds: Mapping[str, float]) -> dict[str, float]:
    """They add up to less than 1, as a text may be none of the kinds."""
    whole = math.fsum(odds.values()) + _NOTHING
    return {kind: each / whole for kind, each in odds.items()}
