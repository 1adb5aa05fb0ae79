"""A submission: the values found in a file, in standard units, each with the cell it came from."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, TypeAlias

from ifcosts.model.units import Unit
from ifcosts.schema.fields import Field
from ifcosts.schema.findings import Cell, Finding
from ifcosts.schema.questions import Account, Question

if TYPE_CHECKING:
    import pandas as pd

Series: TypeAlias = tuple[float | None, ...]  # None is an empty cell


@dataclass(frozen=True)
class Operand:
    """A number or a date of the file, or with no cell a constant, that an input is made from."""

    label: str
    value: float | date  # in standard units: EUR, not EURk
    unit: str = ""
    cell: Cell | None = None


@dataclass(frozen=True)
class Derivation:
    """How a single input follows from its operands: "{0}*{1}", or "{0}/({0}+{1})".

    The formula has the four operators and brackets alone. A date counts as its serial number.
    """

    formula: str
    operands: tuple[Operand, ...]


@dataclass(frozen=True)
class Entry:
    """One value of a field, one named line of it, or one year-by-year row."""

    field: Field
    label: str  # the name of the line, or the field's own label
    value: float | str | date | Series
    unit: Unit  # one of the field's units
    cell: Cell | None = None  # of a row, the first
    cells: tuple[Cell | None, ...] = ()  # of a row, one for each value
    start: int = 1  # of a row, the header of its first value: year 1, or 2027
    as_typed: str = ""  # what the cell said, and the conversion: "25,000 EURk × 1,000"
    precision: float = 0.0  # one step of the last digit shown, in `unit`: 1,000 for 10,831 EURk
    justification: str = ""
    low: float | None = None
    high: float | None = None
    derivation: Derivation | None = None  # where the file gives its parts, not the value
    by_user: bool = False  # typed or pointed at in an answer, not found by the reader
    name: str = ""  # unique in the submission, which sets it

    @property
    def title(self) -> str:
        """The label, made clear where a table has several values for the one name."""
        return f"{self.label}: {self.field.in_table}" if self._is_cell_of_table else self.label

    @property
    def _is_cell_of_table(self) -> bool:
        return bool(self.field.in_table) and self.label != self.field.label

    @property
    def is_typed(self) -> bool:
        """By the user, so that the file does not hold it."""
        return self.by_user and self.cell is None

    @property
    def is_row(self) -> bool:
        return isinstance(self.value, tuple)

    @property
    def number(self) -> float:
        if not isinstance(self.value, int | float):
            raise TypeError(f"{self.label} is not a single number")
        return self.value

    @cached_property
    def by_year(self) -> dict[int, float]:
        """The filled cells of a row, by their header."""
        values = self.value if isinstance(self.value, tuple) else ()
        return {year: value for year, value in enumerate(values, self.start) if value is not None}

    @property
    def numbers(self) -> list[float]:
        """Its one number, or the filled cells of its row."""
        return list(self.by_year.values()) if self.is_row else [self.number]

    @property
    def has_amount(self) -> bool:
        """Whether any of its numbers is other than 0."""
        return any(self.numbers)

    @property
    def has_range(self) -> bool:
        return self.low is not None or self.high is not None

    @property
    def ends(self) -> list[float]:
        """In order, since a "low case" often holds the higher cost. A missing end is the value."""
        return sorted(self.number if end is None else end for end in (self.low, self.high))

    def cell_of(self, year: int) -> Cell | None:
        """Where a row's value for that year stood."""
        index = year - self.start
        return self.cells[index] if 0 <= index < len(self.cells) else None

    @property
    def origin(self) -> str:
        cells = [cell for cell in self.cells if cell]
        if len(cells) > 1:
            return f"{cells[0]}:{cells[-1].address}"
        return str(self.cell) if self.cell else "given"


class _Named(tuple[Entry, ...]):
    """Entries that have their names, which a copy of their submission need not give them again."""


CALCULATOR, MODEL = "GHG calculator", "Financial model"


@dataclass(frozen=True)
class Companion:
    """Another workbook of the same application."""

    title: str  # CALCULATOR or MODEL
    name: str
    sha256: str  # empty where the file could not be read
    is_usable: bool


@dataclass(frozen=True)
class Submission:
    """What a file says. `inputs` and `annual_inputs` give it as frames."""

    method: str
    entries: tuple[Entry, ...]
    output_unit: str = "t"
    currency: str = "EUR"
    rules: str | None = None  # where chosen other than by an entry
    files: tuple[tuple[str, str], ...] = ()  # name and SHA-256: the input's, then the summary's
    findings: tuple[Finding, ...] = ()  # what the reader has to say
    overrides: Mapping[str, float | Series] = field(default_factory=dict)
    questions: tuple[Question, ...] = ()  # still open; each is among the findings too
    set_aside: tuple[Account, ...] = ()  # the numbers of its input sheets that were not used
    basis: str = "inputs"  # or "statements": the annual figures come from the financial model
    companions: tuple[Companion, ...] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.entries, _Named):
            object.__setattr__(self, "entries", _Named(_named(self.entries)))

    @property
    def file_name(self) -> str:
        return self.files[0][0] if self.files else ""

    @property
    def sha256(self) -> str:
        return self.files[0][1] if self.files else ""

    @property
    def symbols(self) -> dict[str, str]:
        return {"money": self.currency, "output": self.output_unit}

    @property
    def given_by_user(self) -> tuple[str, ...]:
        """The labels of the inputs that the user typed."""
        return tuple(dict.fromkeys(entry.field.label for entry in self.entries if entry.is_typed))

    @cached_property
    def by_name(self) -> dict[str, Entry]:
        return {entry.name: entry for entry in self.entries}

    @cached_property
    def _by_field(self) -> dict[str, list[Entry]]:
        grouped: dict[str, list[Entry]] = {}
        for entry in self.entries:
            grouped.setdefault(entry.field.name, []).append(entry)
        return grouped

    def lines(self, of: Field) -> list[Entry]:
        return self._by_field.get(of.name, [])

    def entry(self, of: Field) -> Entry | None:
        lines = self._by_field.get(of.name)
        return lines[0] if lines else None

    def gives(self, of: Field) -> bool:
        return of.name in self._by_field

    def number(self, of: Field) -> float | None:
        entry = self.entry(of)
        return entry.number if entry else None

    def text(self, of: Field) -> str:
        entry = self.entry(of)
        return str(entry.value if entry else of.default or "")

    def day(self, of: Field) -> date | None:
        entry = self.entry(of)
        return entry.value if entry and isinstance(entry.value, date) else None

    @property
    def inputs(self) -> pd.DataFrame:
        """A row for each single value: field, label, value, unit, sheet, cell, as_typed."""
        import pandas as pd

        records = [
            (entry.name, *self._record(entry, entry.value, entry.cell), entry.as_typed)
            for entry in self.entries
            if not entry.is_row
        ]
        return pd.DataFrame(records, columns=["name", *_COLUMNS, "as_typed"]).set_index("name")

    @property
    def annual_inputs(self) -> pd.DataFrame:
        """A row for each value given year by year, indexed by name and year."""
        import pandas as pd

        records = []
        for entry in self.entries:
            for year, value in entry.by_year.items():
                records.append((entry.name, year, *self._record(entry, value, entry.cell_of(year))))
        frame = pd.DataFrame(records, columns=["name", "year", *_COLUMNS])
        return frame.set_index(["name", "year"])

    def _record(self, entry: Entry, value: object, cell: Cell | None) -> tuple[object, ...]:
        place = (cell.sheet, cell.address) if cell else (None, None)
        return entry.field.name, entry.label, value, entry.unit.spell(self.symbols), *place


_COLUMNS = ("field", "label", "value", "unit", "sheet", "cell")


@lru_cache(maxsize=4096)
def slug(text: str) -> str:
    """The text as part of a defined name."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9]+", "_", plain.lower().replace("&", ""))[:48].strip("_")


def _named(entries: tuple[Entry, ...]) -> Iterable[Entry]:
    """A field's only entry takes its name. Several are `<field>__<label>`, as no figure is."""
    counts = Counter(entry.field.name for entry in entries)
    taken: set[str] = set()
    for entry in entries:
        name = stem = entry.field.name
        if counts[stem] > 1:
            name = stem = f"{stem}__{slug(entry.label) or 'line'}"
        repeat = 1
        while name in taken:
            repeat += 1
            name = f"{stem}_{repeat}"
        taken.add(name)
        yield entry if entry.name == name else replace(entry, name=name)
