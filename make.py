"""Sets up a private environment in .venv and runs a task in it, on any system.

On Windows: py make.py demo. Elsewhere: python3 make.py demo, or make demo.
"""

import argparse
import os
import subprocess
import sys
import venv
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PRODUCT, TOOLS = ".", ".[dev]"
MARKS = {PRODUCT: [".product"], TOOLS: [".tools", ".product"]}  # files that say it is installed

# What each task does, what it needs, and the arguments that it gives to Python.
TASKS = {
    "demo": (
        "Audit the Commission's own example into demo/",
        PRODUCT,
        "-m ifcosts audit sample_workbooks/slides-lcop.xlsx"
        " -o demo/slides-lcop.audit.xlsx --html demo/slides-lcop.html",
    ),
    "serve": ("Open the page in your browser", PRODUCT, "-m ifcosts serve"),
    "test": ("Run the tests", TOOLS, "-m pytest -n auto --maxprocesses 4 --dist worksteal"),
    "lint": (
        "Check style and types",
        TOOLS,
        "-m ruff check .",
        "-m ruff format --check .",
        "-m mypy",
    ),
    "floors": ("Try a wheel on the lowest declared versions", TOOLS, "scripts/check_floors.py"),
    "samples": (
        "Write templates/ and sample_workbooks/ afresh",
        PRODUCT,
        "scripts/write_samples.py",
    ),
    "docs": ("Write the manual's generated parts afresh", PRODUCT, "scripts/write_reference.py"),
    "labels": ("Learn from the examples of labels afresh", TOOLS, "scripts/learn_labels.py"),
    "pictures": ("Take the manual's pictures afresh", TOOLS, "-m scripts.take_pictures"),
    "bench": ("Measure speed against the last release and others", TOOLS, "-m benchmarks"),
}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(f"{name:<9}{task[0]}" for name, task in TASKS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("task", choices=TASKS, nargs="?", default="demo")
    _, needs, *steps = TASKS[parser.parse_args().task]
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"ifcosts needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    install(needs)
    for step in steps:
        run(*step.split())


def install(needs: str) -> None:
    marks = [ENVIRONMENT / name for name in MARKS[needs]]
    if marks[0].exists() and marks[0].stat().st_mtime >= (ROOT / "pyproject.toml").stat().st_mtime:
        return
    print(f"Setting up {ENVIRONMENT}. The first time takes a minute or two.", flush=True)
    if not (ENVIRONMENT / ".product").exists():
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    run("-m", "pip", "install", "--quiet", "--editable", needs)
    for mark in marks:
        mark.touch()


def run(*arguments: str) -> None:
    with subprocess.Popen([PYTHON, *arguments], cwd=ROOT) as process:
        while process.returncode is None:
            with suppress(KeyboardInterrupt):  # the task hears it too, and needs time to tidy up
                process.wait()
    if process.returncode:
        sys.exit(process.returncode)


if __name__ == "__main__":
    main()
