"""Writes tests/frozen/format-N for the present format. Run it until that format is released."""

import json
from pathlib import Path
from typing import Any

from ifcosts import File, assess
from ifcosts.examples import example
from ifcosts.methods import all_methods
from ifcosts.schema import Submission
from ifcosts.version import FORMAT_VERSION
from ifcosts.writing.audit import audit_workbook
from ifcosts.writing.output import write_file
from ifcosts.writing.template import template_workbook

FOLDER = Path(__file__).parents[1] / "tests" / "frozen" / f"format-{FORMAT_VERSION}"


def contents(filled: Submission) -> dict[str, Any]:
    """Taken from the example, not from what is read back."""
    numbers: dict[str, float] = {}
    for entry in filled.entries:
        if entry.field.is_number and not entry.is_row:
            numbers[entry.field.name] = numbers.get(entry.field.name, 0) + entry.number
    return {"numbers": numbers, "rows": sorted({e.field.name for e in filled.entries if e.is_row})}


if __name__ == "__main__":
    recorded = {}
    for name, method in all_methods().items():
        filled = example(name)
        template = File(f"{name}.xlsx", template_workbook(method, filled))
        write_file(FOLDER / template.name, template.data)
        write_file(FOLDER / f"{name}.audit.xlsx", audit_workbook(assess(template)))
        recorded[name] = contents(filled)
    write_file(FOLDER / "contents.json", f"{json.dumps(recorded, indent=1)}\n".encode())
    print(FOLDER)
