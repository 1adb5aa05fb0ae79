"""Fits the weights of `reading/meaning/examples.py` to the labels of `label_examples.toml`."""

import re
import tomllib
from pathlib import Path

import numpy as np
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.linear_model import LogisticRegression

from ifcosts.reading.meaning import examples

EXAMPLES = Path(__file__).with_name("label_examples.toml")
_TRUST = 60  # in the examples, against small weights
_FAINT = 2  # steps. Without the weights under this, the file is a third of the size


def learn(name: str, labels: dict[str, str]) -> None:
    pairs = [(label, kind) for kind in labels for label in re.split(r"[|\n]", labels[kind])]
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
    print(f"{name}: {len(texts)} examples of {len(labels)} kinds")


if __name__ == "__main__":
    for name, labels in tomllib.loads(EXAMPLES.read_text(encoding="utf-8")).items():
        learn(name, labels)
