"""Runs the benchmarks, and prints their figures as Markdown."""

import argparse
import compileall
import os
import platform
import subprocess
from pathlib import Path
from shutil import which
from tempfile import TemporaryDirectory

import ifcosts
from benchmarks import against_libreoffice, checking, reading, stages
from benchmarks.call import write_call
from benchmarks.measuring import print_table

_PARTS = ("batch", "stages", "simulation", "reading", "limits", "model")


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--size", type=int, default=311, help="submissions in the call")
    parser.add_argument("--only", nargs="+", choices=_PARTS, default=_PARTS, help="these parts")
    arguments = parser.parse_args()
    parts = set(arguments.only)
    if arguments.size < 2:
        parser.error("--size must be 2 or more")
    machine = f"{os.cpu_count()} cores ({platform.machine()}), {platform.system()}"
    software = f"Python {platform.python_version()}, ifcosts {ifcosts.__version__}"
    print(f"{machine}, {software}{f', {_libreoffice()}' if 'batch' in parts else ''}.\n")

    # As an installation does. Python may have been told not to keep bytecode by itself.
    compileall.compile_dir(Path(ifcosts.__file__).parent, quiet=1)
    with TemporaryDirectory() as folder:
        call = Path(folder, "call")
        if parts & {"batch", "stages"}:
            write_call(call, arguments.size)
        if "batch" in parts:
            rows = against_libreoffice.rows(call, Path(folder))
            print_table("Against LibreOffice", against_libreoffice.HEADERS, rows)
        if "stages" in parts:
            print_table("Where the time goes", stages.HEADERS, stages.rows(call))
        if "model" in parts:
            print_table("Checking a financial model", checking.HEADERS, checking.rows(Path(folder)))
    if "simulation" in parts:
        title = f"A simulation of {stages.SCENARIOS:,} scenarios"
        print_table(title, stages.SIMULATION_HEADERS, stages.simulation_rows())
    if "reading" in parts:
        print_table("Reading larger files", reading.HEADERS, reading.growth_rows())
        print_table("Against openpyxl", reading.OPENPYXL_HEADERS, reading.openpyxl_rows())
    if "limits" in parts:
        print_table("A large model, and files past a limit", reading.HEADERS, reading.limit_rows())


def _libreoffice() -> str:
    program = which("soffice") or which("libreoffice")
    if program is None:
        raise SystemExit("The batch is measured against LibreOffice: install it, or use --only.")
    words = subprocess.run([program, "--version"], capture_output=True, text=True, check=True)
    return " ".join(words.stdout.split()[:2])


if __name__ == "__main__":
    main()
