"""Fits the weights of `reading/meaning/examples.py` to the labels of `label_examples.toml`."""

import random
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.linear_model import LogisticRegression

from ifcosts.reading.meaning import examples

EXAMPLES = Path(__file__).with_name("label_examples.toml")
_FILLED = 12  # times, each frame
_TRUST = 60  # in the examples, against small weights
_FAINT = 2  # steps. Without the weights under this, the file is a third of the size


def listed(labels: dict[str, str]) -> list[tuple[str, str]]:
    return [(label, kind) for kind in labels for label in re.split(r"[|\n]", labels[kind])]


def framed(frames: dict[str, str], rows: list[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    """Each frame around some short labels of the kind that it names: "Sale of {variable_opex}"."""
    chance = random.Random(0)
    for frame, kind in listed(frames):
        inner = frame.partition("{")[2].partition("}")[0]
        things = [label for label, of in rows if of == inner and len(label.split()) < 3]
        yield from (
            (frame.format_map({inner: each}), kind) for each in chance.sample(things, _FILLED)
        )


def learn(name: str, pairs: list[tuple[str, str]]) -> None:
    texts, kinds = zip(*pairs, strict=True)
    counter = TfidfVectorizer(analyzer=examples.features, use_idf=False)
    # With no intercept, a label that is like no example speaks for no kind.
    model = LogisticRegression(C=_TRUST, fit_intercept=False, max_iter=300)
    model.fit(counter.fit_transform(texts), kinds)
    table = np.round(model.coef_.T / examples.STEP)
    table[abs(table) < _FAINT] = 0
    np.savez_compressed(
        Path(examples.__file__).with_name(f"{name}.npz"),
        kinds=model.classes_,
        features=np.frombuffer("\n".join(counter.get_feature_names_out()).encode(), np.uint8),
        table=table.clip(-127, 127).astype(np.int8),
    )
    print(f"{name}: {len(texts)} examples of {len(set(kinds))} kinds")


if __name__ == "__main__":
    tables = tomllib.loads(EXAMPLES.read_text(encoding="utf-8"))
    rows = listed(tables["rows"])
    learn("rows", [*rows, *framed(tables["frames"], rows)])
    learn("headings", listed(tables["headings"]))
