"""What the report says, in its order. The templates only lay it out."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from ifcosts.model import Chart, Figure, FlowChart, Quantity
from ifcosts.model.units import CHECK, MONEY
from ifcosts.review.assessment import Assessment
from ifcosts.schema import Exhibit, Finding, Severity
from ifcosts.schema.audit_format import SUMMARY_SHEET
from ifcosts.schema.submission import slug
from ifcosts.writing.report.charts import draw_chart, draw_exhibit
from ifcosts.writing.report.drawing import Drawing
from ifcosts.writing.report.figures import Figures, Line, line_of_entry
from ifcosts.writing.report.glance import Glance, glance_at
from ifcosts.writing.report.numbers import shown, signed
from ifcosts.writing.report.tables import Table, exhibit_table, years_down

# Where a cell such as Inputs!B7 is on show, or nothing; given the name or code that refers to it.
AddressOf = Callable[[str, str], str]


@dataclass(frozen=True)
class Panel:
    """A chart, a table, or a chart with its figures."""

    title: str
    drawing: Drawing | None
    table: Table | None
    note: str = ""


@dataclass(frozen=True)
class Group:
    title: str
    lines: list[Line]


@dataclass(frozen=True)
class Part:
    """What the audit workbook has on one sheet."""

    title: str
    panels: list[Panel] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list)
    is_machinery: bool = False  # its working is shown and printed only on request

    @property
    def anchor(self) -> str:
        return f"part-{slug(self.title)}"

    @property
    def preview(self) -> str:
        """What it holds, to be read while it is closed."""
        titles = (*(each.title for each in self.panels), *(each.title for each in self.groups))
        return " · ".join(dict.fromkeys(filter(None, titles)))


@dataclass(frozen=True)
class Contents:
    assessment: Assessment
    glance: Glance
    address_of: AddressOf
    lines: dict[str, Line]
    headline: list[Line]
    other_results: list[Line]
    overrides: list[Line]
    failed_checks: list[Line]
    counts: list[tuple[Severity, int]]
    findings: list[tuple[Finding, str]]  # each with its impact as printed
    parts: list[Part]
    inputs: list[Group]
    not_calculated_with: list[Line]


def contents_of(
    assessment: Assessment, address_of: AddressOf = lambda cell, subject: ""
) -> Contents:
    calculation, submission = assessment.calculation, assessment.submission
    model, method = calculation.model, assessment.method
    figures = Figures(calculation)
    lines = {quantity.name: figures.line(quantity) for quantity in model}
    parts = _parts(assessment, figures, lines)
    results = [_result(lines[each.name], figures) for each in assessment.ranked_results]
    counts = Counter(finding.severity for finding in assessment.findings)
    used = {quantity.name for quantity in model.inputs}
    return Contents(
        assessment,
        glance_at(assessment),
        address_of,
        lines=lines,
        headline=[line for line in results if line.name in method.headline],
        other_results=[line for line in results if line.name not in method.headline],
        overrides=[lines[name] for name in submission.overrides],
        failed_checks=[lines[c.name] for c in model.checks if not calculation.values[c.name]],
        counts=[(severity, counts[severity]) for severity in Severity if counts[severity]],
        findings=[(finding, _impact(finding)) for finding in assessment.findings],
        parts=[part for part in parts.values() if part.panels or part.groups],
        inputs=_grouped(_by_section(model.inputs), lines),
        not_calculated_with=[
            line_of_entry(entry, figures.symbols)
            for entry in submission.entries
            if entry.name not in used
        ],
    )


def _result(line: Line, figures: Figures) -> Line:
    """With its submitted value, where overrides have moved it."""
    calculation = figures.calculation
    before = shown(calculation.submitted_values[line.name], calculation.model[line.name].unit)
    return replace(line, submitted=None if before == line.value else before)


def _impact(finding: Finding) -> str:
    impact = finding.impact
    return "" if impact is None else signed(shown(round(impact), MONEY), round(impact))


def _parts(assessment: Assessment, figures: Figures, lines: dict[str, Line]) -> dict[str, Part]:
    """What an evaluator reads first comes before the long calculation."""
    model = assessment.calculation.model
    homes = [each.sums_up or each.sheet for each in assessment.exhibits]
    first = (SUMMARY_SHEET, *(sheet for sheet in model.sheets if sheet in homes), *homes)
    own_sheets = _own_sheets(assessment)
    parts = {t: Part(t, is_machinery=t not in own_sheets) for t in (*first, *model.sheets)}
    parts[SUMMARY_SHEET] = Part("Overview")
    for chart in model.charts:
        later = (sheet for sheet in _sheets_of(chart) if sheet not in own_sheets)
        table = years_down(chart.rows, figures) if isinstance(chart, FlowChart) else None
        panel = Panel(chart.title, draw_chart(chart, figures), table)
        parts[next(later, SUMMARY_SHEET)].panels.append(panel)
    for home, exhibit in zip(homes, assessment.exhibits, strict=True):
        parts[home].panels.append(_panel(exhibit, figures))
    for sheet in model.sheets:
        steps = (each for each in model.figures if each.sheet == sheet and each.unit is not CHECK)
        parts[sheet].groups.extend(_grouped(steps, lines))
        if checks := [lines[check.name] for check in model.checks if check.sheet == sheet]:
            parts[sheet].groups.append(Group("Integrity checks", checks))
    return parts


def _own_sheets(assessment: Assessment) -> list[str]:
    """The sheets up to the one that holds the answer."""
    model = assessment.calculation.model
    sheets, answer = list(model.sheets), assessment.calculation.answer
    return sheets[: sheets.index(answer.sheet) + 1] if isinstance(answer, Figure) else sheets


def _sheets_of(chart: Chart) -> Iterator[str]:
    return (each.sheet for each in chart.quantities if isinstance(each, Figure))


def _panel(exhibit: Exhibit, figures: Figures) -> Panel:
    drawing = draw_exhibit(exhibit, figures.symbols)
    return Panel(exhibit.title, drawing, exhibit_table(exhibit, figures.symbols), exhibit.note)


def _by_section(inputs: Sequence[Quantity]) -> list[Quantity]:
    """Inputs are declared as they are needed, so one section's may lie apart."""
    order = list(dict.fromkeys(each.section for each in inputs))
    return sorted(inputs, key=lambda each: (not each.overridable, order.index(each.section)))


def _grouped(quantities: Iterable[Quantity], lines: dict[str, Line]) -> list[Group]:
    return [
        Group(section, [lines[quantity.name] for quantity in members])
        for section, members in groupby(quantities, key=lambda quantity: quantity.section)
    ]
