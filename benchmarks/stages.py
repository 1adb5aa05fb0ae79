"""Where a worker's time goes, and how long a large simulation takes."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measuring import met, seconds
from benchmarks.versions import Versions
from ifcosts import assess
from ifcosts.examples import example

HEADERS = ("Stage, for a file", "Release", "Now", "Rate", "Target", "Met")
SIMULATION_HEADERS = ("Example", "Inputs with a range", "Time")
SCENARIOS = 100_000

_FILES, _ROUNDS = 28, 6  # the call repeats its mix of methods every 28 files
_LEAST_RATES = {
    "Reading the template": 1,
    "Figures, checks, reconciliation, what-ifs": None,
    "Writing the audit workbook": None,
    "All": 2,
}


def rows(versions: Versions, call: Path) -> Iterator[Sequence[str]]:
    files = sorted(call.iterdir())[:_FILES]
    runs = [[version.probe("stages", *files) for version in versions] for _ in range(_ROUNDS)]
    released, present = ([*each, each.sum()] for each in np.min(runs, axis=0).mean(axis=1))
    for (stage, least), then, now in zip(_LEAST_RATES.items(), released, present, strict=True):
        target = (f"at least {least}×", met(then / now >= least)) if least else ("", "")
        yield stage, f"{then * 1000:.0f} ms", f"{now * 1000:.0f} ms", f"{then / now:.2f}×", *target


def simulation_rows() -> Iterator[Sequence[str]]:
    for name in ("lcop", "lcoe"):
        assessment = assess(example(name))
        ranges = sum(entry.low is not None for entry in assessment.submission.entries)
        assessment.sensitivity()  # imports
        taken = seconds(partial(assessment.sensitivity, scenarios=SCENARIOS), repeats=3)
        yield name, str(ranges), f"{taken:.2f} s"
