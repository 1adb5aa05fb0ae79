"""Reads an audit workbook back: the submission as it was, and the overrides typed since."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from itertools import dropwhile
from typing import NamedTuple

from ifcosts.methods import Method, method_named, summary_sheet
from ifcosts.model import Style
from ifcosts.reading.audit_workbook.edits import sign_of_editing
from ifcosts.reading.audit_workbook.first_format import with_questions
from ifcosts.reading.audit_workbook.questions import open_questions
from ifcosts.reading.audit_workbook.rows import START_AGAIN, Row, rows_of
from ifcosts.reading.grid import ErrorValue, Sheet
from ifcosts.schema import Account, Cell, Entry, Field, Problem, Refusal, Submission, Use
from ifcosts.schema.audit_format import (
    ABOUT_SHEET,
    FINDINGS_SHEET,
    FIRST_YEAR_COLUMN,
    INPUTS_SHEET,
    NAME_COLUMN,
    NOT_USED,
    ROW_MARK,
    STAMP,
    Decider,
    Fact,
    Heading,
)
from ifcosts.schema.submission import Series
from ifcosts.version import FORMAT_VERSION


def _stamp(sheets: Sequence[Sheet]) -> str | None:
    texts = (row.text(1) for sheet in sheets if sheet.name == ABOUT_SHEET for row in rows_of(sheet))
    return next((text for text in texts if text.startswith(STAMP)), None)


def is_audit_workbook(sheets: Sequence[Sheet]) -> bool:
    return _stamp(sheets) is not None


def read_audit_workbook(
    sheets: Sequence[Sheet], method: str | None, *, keep_summary: bool
) -> Submission:
    version = (_stamp(sheets) or "").removeprefix(STAMP).strip()
    if version not in map(str, range(1, FORMAT_VERSION + 1)):
        raise Refusal.because(
            f"This audit workbook is in format {version}, and this version of ifcosts reads up to "
            f"format {FORMAT_VERSION}.",
            "Please upgrade ifcosts.",
        )
    by_name = {sheet.name: sheet for sheet in sheets}
    facts = {row.text(1): row.text(2) for row in rows_of(by_name[ABOUT_SHEET])}
    if version == "1":
        facts |= {Fact.BASIS: "inputs", Fact.QUESTIONS: "0"}
    if facts.get(Fact.BASIS) not in ("inputs", "statements"):
        facts.pop(Fact.BASIS, None)
    if lost := [fact for fact in Fact if fact not in facts]:
        raise Refusal.because(f"The About sheet has lost its row “{lost[0]}”.", START_AGAIN)
    own_method = method_named(facts[Fact.METHOD])
    if method and method_named(method) is not own_method:
        raise Refusal.because(
            f"This is an audit workbook for {own_method.title}.",
            "To use another method, audit the applicant's own workbook.",
        )
    symbols = {"money": facts[Fact.CURRENCY], "output": facts[Fact.OUTPUT_UNIT]}
    reader = _Reader(by_name, own_method, symbols)
    if reader.problems:
        raise Refusal(reader.problems)
    entries = [
        e for e in reader.entries if keep_summary or e.field.name not in summary_sheet.FIELDS
    ]
    questions = open_questions(by_name.get(FINDINGS_SHEET), facts[Fact.QUESTIONS])
    submission = Submission(
        own_method.name,
        tuple(entries),
        symbols["output"],
        symbols["money"],
        rules=facts[Fact.RULES],
        findings=tuple(question.finding for question in questions),
        overrides=reader.overrides,
        questions=questions,
        set_aside=tuple(reader.set_aside),
        basis=facts[Fact.BASIS],
    )
    if version == "1":
        submission = with_questions(submission, own_method)
    edited = sign_of_editing(by_name, own_method, submission)
    return replace(submission, findings=(*submission.findings, edited)) if edited else submission


class _Reader:
    def __init__(
        self, sheets: Mapping[str, Sheet], method: Method, symbols: Mapping[str, str]
    ) -> None:
        self.fields = summary_sheet.FIELDS | method.form.fields
        self.symbols = symbols
        self.problems: list[Problem] = []
        self.entries: list[Entry] = []
        self.overrides: dict[str, float | Series] = {}
        self.blocks = _annual_blocks(sheets)
        rows = list(rows_of(sheets.get(INPUTS_SHEET)))
        header = next((row for row in rows if row.text(1) == Heading.LABEL), None)
        self.columns = {header.text(n): n for n in header.filled_columns()} if header else {}
        if header is None or not self.columns.keys() >= set(Heading) - {Heading.DECIDER}:
            raise Refusal.because("The Inputs sheet or one of its columns is gone.", START_AGAIN)
        for row in rows[rows.index(header) + 1 :]:
            if name := self._text(row, Heading.NAME):
                self._read(row, name)
        last_part = dropwhile(lambda row: row.text(1) != NOT_USED, rows)
        self.set_aside = [account for row in last_part if (account := self._account(row))]

    def _text(self, row: Row, heading: Heading) -> str:
        return row.text(self.columns[heading]) if heading in self.columns else ""

    def _account(self, row: Row) -> Account | None:
        use = self._text(row, Heading.USED).removeprefix("no: ")
        if use not in list(Use):
            return None
        cell = row.cell(self.columns[Heading.SUBMITTED])
        reason, shown = self._text(row, Heading.AS_TYPED), row.text(cell.column)
        return Account(row.text(1), Use(use), (cell,), reason, shown)

    def _number(self, row: Row, column: int) -> float | None:
        value = row.value(column)
        if value is None or (isinstance(value, int | float) and not isinstance(value, bool)):
            return None if value is None else float(value)
        found = value.code if isinstance(value, ErrorValue) else f"“{value}”"
        cure = "Type a plain number, in the unit shown, or clear the cell."
        self.problems.append(Problem(f"{found} is not a number.", cure, row.cell(column)))
        return None

    def _read(self, row: Row, name: str) -> None:
        is_row = self._text(row, Heading.SUBMITTED) == ROW_MARK and name in self.blocks
        override = self._number(row, self.columns[Heading.OVERRIDE])
        if override is not None:
            if is_row or not self._text(row, Heading.OVERRIDDEN):
                self._refuse_stray(row.cell(self.columns[Heading.OVERRIDE]))
            self.overrides[name] = override
        if is_row:
            self._read_yearly_overrides(name, self.blocks[name])
        if field_name := self._text(row, Heading.FIELD):
            self._read_entry(row, field_name, self.blocks[name] if is_row else None)

    def _read_yearly_overrides(self, name: str, block: "_Block") -> None:
        row = block.heading.below(2)
        if row.text(1) != Heading.OVERRIDE or row.text(NAME_COLUMN + 1):
            return
        for column in row.filled_columns()[1:]:
            if column not in block.columns and isinstance(row.value(column), int | float):
                self._refuse_stray(row.cell(column))
        typed = [self._number(row, column) for column in block.columns]
        # Once an override of the lifetime is cleared, the model has fewer years than this row.
        while typed and typed[-1] is None:
            typed.pop()
        if typed:
            self.overrides[name] = tuple(typed)

    def _refuse_stray(self, cell: Cell) -> None:
        cure = "Clear it. Only cream cells are overrides."
        self.problems.append(Problem("This cell changes nothing.", cure, cell))

    def _read_entry(self, row: Row, field_name: str, block: "_Block | None") -> None:
        field = self.fields.get(field_name)
        units = {unit.spell(self.symbols): unit for unit in field.units} if field else {}
        unit = units.get(self._text(row, Heading.UNIT))
        label, column = self._text(row, Heading.LABEL), self.columns[Heading.SUBMITTED]
        value: float | str | date | Series | None = None
        cells: tuple[Cell, ...] = ()
        if block:
            submitted = block.submitted
            value = tuple(self._number(submitted, column) for column in block.columns)
            cells = tuple(map(submitted.cell, block.columns))
        elif field:
            value = self._single(row, column, field)
        if field is None or unit is None or value is None:
            message = f"The row of “{label}” has been changed."
            self.problems.append(Problem(message, START_AGAIN, row.cell(column)))
            return
        self.entries.append(
            Entry(
                field,
                label.removesuffix(f": {field.in_table}") if field.in_table else label,
                value,
                unit,
                cells[0] if cells else row.cell(column),
                cells,
                block.first_year if block else 1,
                as_typed=self._text(row, Heading.AS_TYPED),
                precision=self._number(row, self.columns[Heading.PRECISION]) or 0.0,
                justification=self._text(row, Heading.JUSTIFICATION),
                low=self._number(row, self.columns[Heading.LOW]),
                high=self._number(row, self.columns[Heading.HIGH]),
                by_user=self._text(row, Heading.DECIDER) == Decider.USER,
            )
        )

    def _single(self, row: Row, column: int, field: Field) -> float | str | date | None:
        if field.is_number:
            return self._number(row, column)
        if field.unit.style is not Style.DATE:
            return row.text(column)
        day = row.value(column)
        return day.date() if isinstance(day, datetime) else day if isinstance(day, date) else None


class _Block(NamedTuple):
    heading: Row
    columns: range
    first_year: int

    @property
    def submitted(self) -> Row:
        """A row that cannot be overridden may have its values beside its heading."""
        below = self.heading.below(1)
        is_own = below.text(1) == Heading.SUBMITTED and not below.text(NAME_COLUMN + 1)
        return below if is_own else self.heading


def _annual_blocks(sheets: Mapping[str, Sheet]) -> dict[str, _Block]:
    """Each year-by-year input by its name, under the last header above it."""
    blocks = {}
    name_column, first = NAME_COLUMN + 1, FIRST_YEAR_COLUMN + 1
    for sheet in sheets.values():
        header = None
        for row in rows_of(sheet):
            name = row.text(name_column)
            if name == Heading.NAME and row.text(2) == Heading.UNIT:
                header = row
            elif header and name:
                last = header.filled_columns()[-1]
                year = header.value(first)
                first_year = int(year) if isinstance(year, int | float) else 1
                blocks[name] = _Block(row, range(first, last + 1), first_year)
    return blocks
