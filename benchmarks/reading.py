"""Time and memory to read a file, at one size and at ten times that size.

Each file is read in a new process. Memory is how far that process grows while it reads.
"""

import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from io import BytesIO
from itertools import repeat
from pathlib import Path
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl

from benchmarks.measuring import met, seconds
from benchmarks.versions import Version, Versions
from ifcosts.model.notation import column_letters
from ifcosts.reading.files import limits, load_sheets

HEADERS = ("File", "Size", "Time", "Memory", "Outcome", "Target", "Met")
OPENPYXL_HEADERS = ("File to cells", "ifcosts", "openpyxl, read-only", "Ratio")
_LETTERS = [column_letters(column) for column in range(2, 42)]  # a column for each of 40 years
_NAMESPACE = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_MOST_GROWTH = 12
_LEAST_MEGABYTES = 5  # below this, growth is mostly how memory happens to be handed out
_LARGE_MODEL_ROWS = 30_000


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    outcome: str


class Files:
    """Made-up applications: a filled template, with a model on a further sheet."""

    def __init__(self, template: Path, scratch: Path) -> None:
        book = openpyxl.load_workbook(template)
        book.create_sheet("Model")
        book.save(saved := BytesIO())
        self.template = template.read_bytes()
        self._book, self._part = saved.getvalue(), f"xl/worksheets/sheet{len(book.sheetnames)}.xml"
        self._path, self._small = scratch / "application.xlsx", scratch / "small.xlsx"
        self._small.write_bytes(self.with_rows(model(2, formulas=True)))

    def with_rows(self, rows: Iterable[str]) -> bytes:
        """Writes the model's XML directly, which is far quicker than cell by cell."""
        buffer = BytesIO()
        with ZipFile(BytesIO(self._book)) as source, ZipFile(buffer, "w", ZIP_DEFLATED) as target:
            for name in source.namelist():
                with target.open(name, "w") as part:
                    if name != self._part:
                        part.write(source.read(name))
                        continue
                    part.write(b'<worksheet xmlns="%b"><sheetData>' % _NAMESPACE)
                    for row in rows:
                        part.write(row.encode())
                    part.write(b"</sheetData></worksheet>")
        return buffer.getvalue()

    def cost(self, version: Version, action: str, data: bytes) -> Cost:
        self._path.write_bytes(data)
        return Cost(*version.probe(action, self._path, self._small))


def model(rows: int, *, formulas: bool) -> Iterator[str]:
    """Labelled lines under a row of years. Every other line may be formulas."""
    chance = random.Random(1)

    def line(row: int, label: str, cells: Iterable[str]) -> str:
        placed = (f'<c r="{c}{row}">{cell}</c>' for c, cell in zip(_LETTERS, cells, strict=False))
        text = f'<c r="A{row}" t="inlineStr"><is><t>{label}</t></is></c>'
        return f'<row r="{row}">{text}{"".join(placed)}</row>'

    yield line(1, "Factor", ["<v>1.5</v>"])
    yield line(2, "Year", (f"<v>{2025 + year}</v>" for year in range(len(_LETTERS))))
    for row in range(3, rows + 3):
        if row % 2 or not formulas:
            numbers = [chance.uniform(1, 1e6) for _ in _LETTERS]
            cells = [f"<v>{number}</v>" for number in numbers]
        else:
            cells = [
                f"<f>IF({letter}{row - 1}&gt;0,{letter}{row - 1}*$C$1,0)</f><v>{n * 1.5}</v>"
                for letter, n in zip(_LETTERS, numbers, strict=True)
            ]
        yield line(row, f"Working {row}", cells)


def growth_rows(version: Version, files: Files) -> Iterator[Sequence[str]]:
    sizes: dict[str, tuple[str, Callable[[int], bytes]]] = {
        "A model of 4,000 formulas": (
            "read",
            lambda scale: files.with_rows(model(200 * scale, formulas=True)),
        ),
        "A model of 30,000 numbers": (
            "read",
            lambda scale: files.with_rows(model(750 * scale, formulas=False)),
        ),
        "A CSV of 10,000 lines": ("cells", lambda scale: b"Cost;1.234,5;EURk\n" * 10_000 * scale),
    }
    for label, (action, build) in sizes.items():
        small, large = build(1), build(10)
        one, ten = (files.cost(version, action, data) for data in (small, large))
        times = ten.seconds / one.seconds, ten.megabytes / max(one.megabytes, _LEAST_MEGABYTES)
        yield _row(label, small, one)
        target = f"{times[0]:.1f}× and {times[1]:.1f}×: at most {_MOST_GROWTH}×"
        yield _row("… ten times that", large, ten, target, met(max(times) <= _MOST_GROWTH))


def large_rows(versions: Versions, files: Files) -> Iterator[Sequence[str]]:
    data = files.with_rows(model(_LARGE_MODEL_ROWS, formulas=True))
    then, now = (files.cost(version, "read", data) for version in versions)
    yield _row("A large model, by the release", data, then)
    yield _row("… now", data, now, "no slower", met(now.seconds <= then.seconds))
    wide_row = f"<row>{'<c><v>1234.5678901234567</v></c>'.ljust(75) * 1000}</row>"
    past_a_limit: dict[str, Callable[[], bytes]] = {
        "Too large": lambda: bytes(limits.MAX_FILE_BYTES + 1),
        "Unpacks too large": lambda: files.with_rows(
            repeat(" " * 1024, limits.MAX_UNPACKED_BYTES // 1024)
        ),
        "Too many cells": lambda: files.with_rows(repeat(wide_row, limits.MAX_CELLS // 1000 + 1)),
        "Too many cells, CSV": lambda: b"12345678;" * (limits.MAX_CELLS + 9),
    }
    for label, build in past_a_limit.items():
        data = build()
        yield _row(label, data, files.cost(versions.present, "cells", data))


def openpyxl_rows(files: Files) -> Iterator[Sequence[str]]:
    """On files without formulas, since we also recalculate those."""

    def with_openpyxl(data: bytes) -> object:
        book = openpyxl.load_workbook(BytesIO(data), read_only=True)
        for sheet in book:
            sheet.reset_dimensions()
        return [[(c.value, c.number_format) for c in row] for sheet in book for row in sheet.rows]

    numbers = files.with_rows(model(750, formulas=False))
    for label, data in {"A template": files.template, "30,000 numbers": numbers}.items():
        ours = seconds(partial(load_sheets, data, label), repeats=3)
        theirs = seconds(partial(with_openpyxl, data), repeats=3)
        yield label, f"{ours * 1000:.0f} ms", f"{theirs * 1000:.0f} ms", f"{theirs / ours:.1f}×"


def _row(label: str, data: bytes, cost: Cost, target: str = "", is_met: str = "") -> Sequence[str]:
    size, time = f"{len(data) / limits.MEGABYTE:.2f} MB", f"{cost.seconds * 1000:,.0f} ms"
    return label, size, time, f"{cost.megabytes:.0f} MB", cost.outcome, target, is_met
