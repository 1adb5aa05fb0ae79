"""Where each quantity stands. All places are settled first, since formulas look both ways."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import TypeVar

from ifcosts.methods import Method
from ifcosts.methods.project_model import FIRST_CALENDAR_YEAR, ProjectModel, by_column
from ifcosts.model import Axis, Figure, Input, Quantity, Rank, Style
from ifcosts.model.notation import Place
from ifcosts.model.outline import Stage, outline
from ifcosts.schema import Entry
from ifcosts.schema.audit_format import (
    AUDIT_SHEET,
    FIRST_YEAR_COLUMN,
    INPUTS_SHEET,
    MACHINERY_SHEET,
    Heading,
)

HEADER_ROW = 3
VALUE_COLUMN = 2
ORIGIN = Place(MACHINERY_SHEET, 2, VALUE_COLUMN)  # of the calendar, where the model has one
COLUMN_OF = {heading: column for column, heading in enumerate(Heading)}

_CALCULATED = "Calculated figures that you may override"
_DESCRIPTION = "Names, dates and choices"
_UNUSED = "Read for the checks only"

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Block:
    """The rows of an input that is given year by year: heading, submitted, override, used, flag.

    One that needs no more than its submitted values has them beside its heading.
    """

    sheet: str
    top: int
    axis: Axis
    item: Input | Entry
    submitted: list[float | None]  # a year that was left empty stays so, to be read back as given

    @property
    def is_overridable(self) -> bool:
        return isinstance(self.item, Input) and self.item.overridable

    @property
    def height(self) -> int:
        if self.is_overridable:
            return 5
        # Formulas need a number in every year, since MIN and MAX pass over an empty cell.
        return 3 if isinstance(self.item, Input) and None in self.submitted else 1

    def row(self, offset: int) -> Place:
        return Place(self.sheet, self.top + offset, FIRST_YEAR_COLUMN, len(self.axis))


@dataclass
class Layout:
    """Lists of rows hold a section's title as a string."""

    model: ProjectModel
    method: Method
    places: dict[str, Place] = field(default_factory=dict)
    override_places: dict[str, Place] = field(default_factory=dict)
    input_rows: dict[int, Quantity | Entry | str] = field(default_factory=dict)
    blocks: dict[str, Block] = field(default_factory=dict)
    axis_headers: dict[str, dict[int, Axis]] = field(default_factory=dict)  # by sheet and row
    figure_rows: dict[str, dict[int, Figure | str]] = field(default_factory=dict)
    step_rows: dict[int, Figure | Stage] = field(default_factory=dict)
    steps: dict[str, Place] = field(default_factory=dict)  # where Audit tells each figure

    def __post_init__(self) -> None:
        self._place_single_inputs()
        self._place_annual_inputs()
        self._place_figures()
        self._place_steps()

    def told_at(self, name: str) -> Place:
        """A figure's step on Audit, or else its own cell."""
        return self.steps.get(name) or self.places[name]

    @property
    def _unused_entries(self) -> list[Entry]:
        model = self.model
        return [
            entry
            for entry in model.submission.entries
            if entry.name not in model or not isinstance(model[entry.name], Input)
        ]

    def _place_single_inputs(self) -> None:
        model = self.model
        titles = dict.fromkeys(part.title for part in model.form.parts)
        titles |= dict.fromkeys(each.section for each in model.inputs if each.overridable)
        titles |= dict.fromkeys(each.section for each in model.inputs)
        order = {title: position for position, title in enumerate(titles)}
        fields = {name: position for position, name in enumerate(model.form.fields)}

        def as_on_the_template(each: Input) -> tuple[int, int]:
            own = model.field_of(each.name)
            position = fields.get(own.name, 0) if own and not own.in_table else len(fields)
            return order.get(each.section, len(order)), position

        inputs = sorted(model.inputs, key=as_on_the_template)
        sections: list[tuple[Quantity | Entry, str]] = [(each, each.section) for each in inputs]
        sections += [(figure, _CALCULATED) for figure in model.figures if figure.overridable]
        entries = self._unused_entries
        sections += [(entry, _DESCRIPTION) for entry in entries if not entry.field.is_number]
        sections += [(entry, _UNUSED) for entry in entries if entry.field.is_number]
        self.input_rows = dict(enumerate(_headed(sections), HEADER_ROW + 1))
        for row, item in self.input_rows.items():
            if isinstance(item, Quantity) and item.axis is None:
                self.places[item.name] = Place(INPUTS_SHEET, row, COLUMN_OF[Heading.USED])
                if item.overridable:
                    override = Place(INPUTS_SHEET, row, COLUMN_OF[Heading.OVERRIDE])
                    self.override_places[item.name] = override

    def _place_annual_inputs(self) -> None:
        by_axis: dict[Axis, list[Input | Entry]] = {}
        for row in self.model.inputs:
            if row.axis is not None:
                by_axis.setdefault(row.axis, []).append(row)
        by_axis |= _axes_for([entry for entry in self._unused_entries if entry.is_row])
        next_rows: dict[str, int] = {}
        for axis, items in by_axis.items():
            sheet = axis.input_sheet
            top = next_rows.get(sheet, HEADER_ROW)
            self.axis_headers.setdefault(sheet, {})[top] = axis
            top += 1
            for item in items:
                block = self.blocks[item.name] = Block(
                    sheet, top, axis, item, self._given(item, axis)
                )
                if block.is_overridable:
                    self.override_places[item.name] = block.row(2)
                if isinstance(item, Input):
                    self.places[item.name] = block.row(min(block.height - 1, 3))
                top += block.height
            next_rows[sheet] = top + 2

    def _given(self, item: Input | Entry, axis: Axis) -> list[float | None]:
        if isinstance(item, Entry):
            given = item.by_year
            return [given.get(int(year)) for year in axis.headers]
        assert isinstance(item.value, tuple)
        entry = self.model.submission.by_name.get(item.name)
        if entry is None:
            return list(item.value)
        first = axis.headers[0] if isinstance(axis.headers[0], int) else 1
        by_calendar = first >= FIRST_CALENDAR_YEAR
        filled = by_column(entry, first if by_calendar else self.model.first_calendar_year)
        return [value if value or n in filled else None for n, value in enumerate(item.value, 1)]

    def _place_figures(self) -> None:
        for sheet, figures in groupby(self.model.figures, key=lambda figure: figure.sheet):
            ordered = sorted(figures, key=lambda f: (f.rank.value, f.unit.style is Style.CHECK))
            rows = dict(enumerate(_headed((f, _heading(f)) for f in ordered), HEADER_ROW + 1))
            self.figure_rows[sheet] = rows
            for row, figure in rows.items():
                if isinstance(figure, Figure):
                    self.places[figure.name] = (
                        Place(sheet, row, VALUE_COLUMN)
                        if figure.axis is None
                        else Place(sheet, row, FIRST_YEAR_COLUMN, len(figure.axis))
                    )

    def _place_steps(self) -> None:
        told = outline(self.model, self.method.stages, self.method.results)
        items: list[Figure | Stage] = []
        for stage, figures in told:
            items += [stage, *figures]
        self.step_rows = dict(enumerate(items, HEADER_ROW + 1))
        for row, item in self.step_rows.items():
            if isinstance(item, Figure):
                self.steps[item.name] = Place(AUDIT_SHEET, row, 0)


def _heading(figure: Figure) -> str:
    if figure.rank is not Rank.WORKING:
        return figure.section
    return "Our checks" if figure.unit.style is Style.CHECK else f"Workings · {figure.section}"


def _headed(items: Iterable[tuple[_Item, str]]) -> Iterator[_Item | str]:
    for title, group in groupby(items, key=lambda pair: pair[1]):
        yield title
        yield from (item for item, _ in group)


def _axes_for(rows: list[Entry]) -> dict[Axis, list[Input | Entry]]:
    """Rows that the model does not use keep their own years."""
    axes: dict[Axis, list[Input | Entry]] = {}
    for label, by_calendar in (("Year", False), ("Calendar year", True)):
        group = [row for row in rows if (row.start >= FIRST_CALENDAR_YEAR) == by_calendar]
        if group:
            years = [year for row in group for year in (row.start, *row.by_year)]
            axes[Axis(label, tuple(range(min(years), max(years) + 1)))] = [*group]
    return axes
