"""Writes templates/ and sample_workbooks/ afresh. `make samples` runs it."""

from collections.abc import Iterator
from pathlib import Path

from ifcosts.examples import application, example, example_names
from ifcosts.methods import all_methods, method_named
from ifcosts.writing.output import write_file
from ifcosts.writing.template import template_workbook

ROOT = Path(__file__).parents[1]


def samples() -> Iterator[tuple[Path, bytes]]:
    for name, method in all_methods().items():
        yield ROOT / "templates" / f"{name}.xlsx", template_workbook(method)
    for file in application.application_files():
        yield ROOT / "sample_workbooks" / application.NAME / file.name, file.data
    for name in sorted(set(example_names()) - {application.NAME}):
        filled = example(name)
        workbook = template_workbook(method_named(filled.method), filled)
        yield ROOT / "sample_workbooks" / f"{name}.xlsx", workbook


if __name__ == "__main__":
    for path, data in samples():
        write_file(path, data)
        print(path.relative_to(ROOT))
