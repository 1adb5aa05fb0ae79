"""Small calls to audit, and a look at what a batch left behind."""

import csv
import os
import time
from functools import cache
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from ifcosts.batch import worker

# With no discounting, the relevant cost is the CAPEX plus 10 × (3m − 1m).
_PROJECT = """Methodology;no-reference
Project name;{name}
Construction duration;1;years
Project lifetime;10;years
Construction cost;{capex};EURm
Fixed operating costs;3;EURm/year
Revenues;1;EURm/year
WACC;0%
"""


def project(capex=20, name="Kiln", more=""):
    return (_PROJECT.format(capex=capex, name=name) + more).encode()


def folder_of(root, files):
    for name, data in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(data)
    return root


def zipped(entries, compression=ZIP_DEFLATED):
    with ZipFile(buffer := BytesIO(), "w", compression) as archive:
        for name, data in entries:
            archive.writestr(name, data)
    return buffer.getvalue()


@cache
def edited_workbook():
    return zipped([("xl/workbook.xml", "an evaluator's overrides")])


def written(output):
    paths = (path.relative_to(output).as_posix() for path in output.rglob("*") if path.is_file())
    return sorted(
        path for path in paths if not path.startswith((".ifcosts/", "portfolio.", "starter-"))
    )


def contents(output):
    names = [*written(output), "portfolio.csv", "portfolio.xlsx"]
    return {name: (output / name).read_bytes() for name in names}


def table(output):
    with (output / "portfolio.csv").open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def statuses(portfolio):
    return {row.file: row.status for row in portfolio.rows}


def audit_with_mishaps(task):
    """Runs in a worker, in place of the audit."""
    if "dies" in task.name:
        os._exit(9)
    if "hangs" in task.name:
        time.sleep(600)
    print("a library's chatter", flush=True)
    return worker.audit(task)
