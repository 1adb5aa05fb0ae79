"""A call converted on one core, beside the release and two spreadsheet programs; then on all."""

import csv
import shutil
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from benchmarks.measuring import (
    Usage,
    batches_in_turns,
    met,
    on_one_core,
    processor_seconds,
    run,
    seconds,
    watched,
)
from benchmarks.versions import Version, Versions
from tests.support.recalculation import saved_by_ironcalc, saved_by_libreoffice

CORE_HEADERS = ("On one core", "For a file", "Our rate over it", "Target", "Met")
HEADERS = ("What", "Measured", "Target", "Met")

_COLD_RUNS = 3
_SAMPLE = 10  # audit workbooks for the spreadsheet programs: two of each option
_SMALL_BATCH = 28


def core_rows(versions: Versions, call: Path, scratch: Path) -> Iterator[Sequence[str]]:
    size = len(list(call.iterdir()))
    outputs = {versions.released: scratch / "released-out", versions.present: scratch / "core-out"}
    with on_one_core():
        released, ours = (taken / size for taken in batches_in_turns(outputs, call))
        for output in outputs.values():
            _check_audited(output)
        written = sorted(outputs[versions.present].glob("*.audit.xlsx"))
        audits = [path.read_bytes() for path in written[:_SAMPLE]]
        saved_by_libreoffice(audits[0])  # its first start sets up a profile
        starting = processor_seconds(partial(saved_by_libreoffice, audits[0]))
        libreoffice = processor_seconds(partial(saved_by_libreoffice, audits[0], *audits))
        ironcalc = processor_seconds(lambda: list(map(saved_by_ironcalc, audits)))
    yield f"`ifcosts batch`, {size} files", f"{ours * 1000:.0f} ms", "", "", ""
    for what, each, least in (
        ("The release, on the same call", released, 2),
        ("Warm LibreOffice, on our audit workbooks", (libreoffice - starting) / len(audits), 4),
        ("ironcalc, on the same", ironcalc / len(audits), None),
    ):
        target = (f"at least {least}×", met(each / ours >= least)) if least else ("", "")
        yield what, f"{each * 1000:,.0f} ms", f"{each / ours:.2f}×", *target


def rows(version: Version, call: Path, scratch: Path) -> Iterator[Sequence[str]]:
    files, audit = sorted(call.iterdir())[:_SMALL_BATCH], scratch / "one.xlsx"
    ours = seconds(partial(run, version, "audit", files[0], "-o", audit), _COLD_RUNS)
    theirs = seconds(partial(saved_by_libreoffice, audit.read_bytes()), _COLD_RUNS)
    help_ = seconds(partial(run, version, "--help"), _COLD_RUNS)
    yield "Cold LibreOffice on one audit workbook", f"{theirs:.2f} s", "", ""
    yield _at_most("Cold `ifcosts audit` that writes it", ours, theirs, "{:.2f} s")
    yield _at_most("`ifcosts --help`", help_, theirs / 3, "{:.2f} s")

    for copy in range(10):
        (folder := scratch / "tenfold" / str(copy)).mkdir(parents=True)
        for file in files:
            shutil.copy(file, folder)
    small = _batch(version, folder, scratch / "small-out")
    large, again = (_batch(version, folder.parent, scratch / "large-out") for _ in range(2))
    yield f"Batch of {10 * len(files)} files, on all cores", f"{large.seconds:.1f} s", "", ""
    yield _at_most("Its time over a tenth's", large.seconds / small.seconds, 11, "{:.1f}×")
    yield _at_most("Its largest worker", large.worker_megabytes, 300, "{:.0f} MB")
    yield "Its parent process", f"{large.own_megabytes:.0f} MB", "", ""
    yield "The same batch again, with nothing to do", f"{again.seconds:.1f} s", "", ""


def _batch(version: Version, source: Path, output: Path) -> Usage:
    usage = watched(version, "batch", source, "-o", output)
    _check_audited(output)
    return usage


def _check_audited(output: Path) -> None:
    """A batch that refused its files would be quick, so that is ruled out."""
    with (output / "portfolio.csv").open(encoding="utf-8-sig", newline="") as table:
        refused = [row["file"] for row in csv.DictReader(table) if row["status"] == "refused"]
    if unexpected := [name for name in refused if "cut-short" not in name]:
        raise SystemExit(f"{len(unexpected)} files were refused, first {unexpected[0]}.")


def _at_most(what: str, value: float, most: float, form: str) -> Sequence[str]:
    return what, form.format(value), f"at most {form.format(most)}", met(value <= most)
