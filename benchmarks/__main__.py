"""Runs the benchmarks, and prints their figures as Markdown."""

import argparse
import os
import platform
import subprocess
from importlib.metadata import version
from pathlib import Path
from shutil import which
from tempfile import TemporaryDirectory

import ifcosts
from benchmarks import batch, checking, reading, stages
from benchmarks.measuring import print_table
from benchmarks.versions import RELEASE, both

_PARTS = ("core", "stages", "batch", "simulation", "reading", "large", "model")


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--size", type=int, default=168, help="submissions in the call")
    parser.add_argument("--only", nargs="+", choices=_PARTS, default=_PARTS, help="these parts")
    arguments = parser.parse_args()
    parts = set(arguments.only)
    if arguments.size < 2:
        parser.error("--size must be 2 or more")
    machine = f"{os.cpu_count()} cores ({platform.machine()}), {platform.system()}"
    software = f"Python {platform.python_version()}, ifcosts {ifcosts.__version__}"
    software += f" against {RELEASE}, ironcalc {version('ironcalc')}"
    print(f"{machine}, {software}{f', {_libreoffice()}' if parts & {'core', 'batch'} else ''}.\n")

    with TemporaryDirectory() as folder:
        scratch = Path(folder)
        versions, call = both(scratch), scratch / "call"
        versions.write_call(call, arguments.size)
        files = reading.Files(min(call.iterdir()), scratch)
        if "core" in parts:
            print_table(
                "Core for core", batch.CORE_HEADERS, batch.core_rows(versions, call, scratch)
            )
        if "stages" in parts:
            print_table("Where the time goes", stages.HEADERS, stages.rows(versions, call))
        if "batch" in parts:
            rows = batch.rows(versions.present, call, scratch)
            print_table("Starting up, and a larger call", batch.HEADERS, rows)
        if "simulation" in parts:
            title = f"A simulation of {stages.SCENARIOS:,} scenarios"
            print_table(title, stages.SIMULATION_HEADERS, stages.simulation_rows())
        if "reading" in parts:
            rows = reading.growth_rows(versions.present, files)
            print_table("Reading larger files", reading.HEADERS, rows)
            print_table("Against openpyxl", reading.OPENPYXL_HEADERS, reading.openpyxl_rows(files))
        if "large" in parts:
            rows = reading.large_rows(versions, files)
            print_table("A large model, and files past a limit", reading.HEADERS, rows)
        if "model" in parts:
            rows = checking.rows(versions.present, scratch)
            print_table("Checking a financial model", checking.HEADERS, rows)


def _libreoffice() -> str:
    program = which("soffice") or which("libreoffice")
    if program is None:
        raise SystemExit("The batch is measured against LibreOffice: install it, or use --only.")
    words = subprocess.run([program, "--version"], capture_output=True, text=True, check=True)
    return " ".join(words.stdout.split()[:2])


if __name__ == "__main__":
    main()
