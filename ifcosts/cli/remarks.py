"""Remarks on this computer, which hold for any command. They go to standard error."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any

from ifcosts.cli.terminal import say

_MOST_SHOWN = 3
_NO_ENGINE = (
    "formualizer is not installed (there is none for Windows on ARM), so formulas are not "
    "recalculated: a stored result that is out of date goes unnoticed, and a formula with no "
    "stored result cannot be read. Calculate and save each workbook in Excel first."
)


def remark_on_installation() -> None:
    if find_spec("formualizer") is None:
        _remark(_NO_ENGINE)


@contextmanager
def our_warnings_as_remarks() -> Iterator[None]:
    """They come last, and in brief: a batch may have one for every file."""
    ours: list[str] = []
    show_other = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if category.__module__.startswith("ifcosts."):
            ours.append(str(message))
        else:
            show_other(message, category, *place, **more)

    with warnings.catch_warnings():
        warnings.showwarning = show
        try:
            yield
        finally:
            for message in ours[:_MOST_SHOWN]:
                _remark(message)
            if more := len(ours[_MOST_SHOWN:]):
                _remark(f"The same holds for {more:,} more.")


def _remark(text: str) -> None:
    say(text, colour="yellow", err=True)
