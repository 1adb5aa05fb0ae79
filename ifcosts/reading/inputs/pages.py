"""A file's sheets, with what can be known of each before a method is chosen."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from ifcosts.reading.answers import Answers
from ifcosts.reading.grid import Content, Sheet
from ifcosts.reading.inputs.tokens import Grid, grid_of
from ifcosts.reading.values.labels import LONGEST_LABEL, nearest
from ifcosts.schema import Refusal
from ifcosts.version import FORMAT_VERSION

_STAMP = re.compile(r"ifcosts template, format (\d{1,6})")
_SMALL, _LARGE = 200, 5000  # cells
_SKETCHED = 3  # numbers of each run, on a large sheet


class Page:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.name = sheet.name
        self.is_chosen = False  # by a map file

    @cached_property
    def short_texts(self) -> set[str]:
        """All that could be labels."""
        values = (content.value for row in self.sheet.rows.values() for content in row.values())
        return {value for value in values if isinstance(value, str) and len(value) <= LONGEST_LABEL}

    @cached_property
    def grid(self) -> Grid:
        return grid_of(self.sheet)

    @cached_property
    def cell_count(self) -> int:
        return sum(map(len, self.sheet.rows.values()))

    @property
    def is_small(self) -> bool:
        return self.cell_count <= _SMALL

    @property
    def is_large(self) -> bool:
        return self.cell_count > _LARGE

    @cached_property
    def sketch(self) -> Grid:
        """The sheet with its long runs of numbers cut short: enough to tell what it holds."""
        if not self.is_large:
            return self.grid
        rows = {number: dict(_run_starts(row)) for number, row in self.sheet.rows.items()}
        return grid_of(Sheet(self.name, rows))

    @cached_property
    def template_format(self) -> int | None:
        stamps = (_STAMP.fullmatch(text.strip()) for text in self.short_texts if "ifcosts" in text)
        return next((int(stamp[1]) for stamp in stamps if stamp), None)


def _run_starts(row: dict[int, Content]) -> Iterator[tuple[int, Content]]:
    run = 0
    for column, content in row.items():
        run = 0 if isinstance(content.value, str) else run + 1
        if run <= _SKETCHED:
            yield column, content


def pages_of(sheets: Sequence[Sheet], label_map: Answers) -> list[Page]:
    pages = [Page(sheet) for sheet in sheets]
    for page in pages:
        if (page.template_format or 0) > FORMAT_VERSION:
            raise Refusal.because(
                f"This template is in format {page.template_format}, and this version of ifcosts "
                f"reads up to format {FORMAT_VERSION}.",
                "Please upgrade ifcosts.",
            )
    chosen = [page_named(name, pages) for name in label_map.sheets]
    for page in chosen:
        page.is_chosen = True
    return list(dict.fromkeys(chosen)) or pages


def page_named(name: str, pages: Sequence[Page]) -> Page:
    for page in pages:
        if not name or page.name.strip().casefold() == name.strip().casefold():
            return page
    names = [page.name for page in pages]
    close = nearest(name, names)
    raise Refusal.because(
        f"The map file names a sheet “{name}”, which is not among those read.",
        f"Did you mean “{close}”?" if close else f"Choose from {', '.join(names)}.",
    )
