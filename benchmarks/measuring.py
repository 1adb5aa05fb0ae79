"""Timing a command as a user would meet it, and printing what was found."""

import os
import subprocess
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

import psutil

from benchmarks.versions import Version
from ifcosts.reading.files.limits import MEGABYTE

_SECONDS_BETWEEN_LOOKS = 0.1
_SECONDS_OF_A_TURN = 0.25


class Usage(NamedTuple):
    seconds: float
    own_megabytes: float  # the most that was resident
    worker_megabytes: float  # the same, of the largest child


@contextmanager
def on_one_core() -> Iterator[None]:
    """For this process and those that it starts. macOS has no way to ask for it."""
    process = psutil.Process()
    bind = getattr(process, "cpu_affinity", lambda *_: [0])
    cores = bind()
    bind(cores[-1:])
    try:
        yield
    finally:
        bind(cores)


def processor_seconds(action: Callable[[], object], *, is_own: bool = True) -> float:
    """Of the processes that end meanwhile, and our own. On Windows only the clock can tell."""
    start, before = time.perf_counter(), os.times()
    action()
    if os.name == "nt":
        return time.perf_counter() - start
    first = 0 if is_own else 2
    return sum(os.times()[first:4]) - sum(before[first:4])


def run(version: Version, *arguments: object) -> None:
    """The command line."""
    command = version.command("-m", "ifcosts", *arguments)
    _check(subprocess.run(**command, stdout=subprocess.DEVNULL, check=False).returncode)


def batches_in_turns(outputs: Mapping[Version, Path], call: Path) -> list[float]:
    """Processor seconds of each. The one behind goes next, so all meet the same slow spells."""
    running = {}
    for version, output in outputs.items():
        command = version.command("-m", "ifcosts", "batch", call, "-o", output, "--jobs", 1)
        running[version] = psutil.Popen(**command, stdout=subprocess.DEVNULL)
        running[version].suspend()
    taken = dict.fromkeys(outputs, 0.0)
    while running:
        behind = min(running, key=lambda each: len([*outputs[each].glob("*")]))
        taken[behind] += processor_seconds(partial(_take_turn, running[behind]), is_own=False)
        if (code := running[behind].returncode) is not None:
            _check(code)
            del running[behind]
    return [*taken.values()]


def _take_turn(process: psutil.Popen) -> None:
    _tell_family(process, psutil.Process.resume)
    time.sleep(_SECONDS_OF_A_TURN)
    _tell_family(process, psutil.Process.suspend)
    process.poll()


def _tell_family(process: psutil.Process, order: Callable[[psutil.Process], None]) -> None:
    with suppress(psutil.NoSuchProcess):
        order(process)
        for child in process.children(recursive=True):
            with suppress(psutil.NoSuchProcess):
                order(child)


def watched(version: Version, *arguments: object) -> Usage:
    """The same, with its memory."""
    start = time.perf_counter()
    command = version.command("-m", "ifcosts", *arguments)
    process = psutil.Popen(**command, stdout=subprocess.DEVNULL)
    own = worker = 0
    while True:
        with suppress(psutil.Error):  # it may end at any moment
            own = max(own, process.memory_info().rss)
            worker = max([worker, *(each.memory_info().rss for each in process.children())])
        with suppress(psutil.TimeoutExpired):
            _check(process.wait(_SECONDS_BETWEEN_LOOKS))
            return Usage(time.perf_counter() - start, own / MEGABYTE, worker / MEGABYTE)


def seconds(action: Callable[[], object], repeats: int = 1) -> float:
    """The median, by the clock on the wall."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return median(times)


def print_table(title: str, headers: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """As Markdown, for docs/speed.md."""
    print(f"### {title}\n\n| {' | '.join(headers)} |\n|{'---|' * len(headers)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
    print(flush=True)


def met(is_met: bool) -> str:
    return "yes" if is_met else "**no**"


def _check(code: int | None) -> None:
    if code not in (0, 1):
        raise SystemExit(f"ifcosts ended with code {code}, so there is nothing to measure.")
