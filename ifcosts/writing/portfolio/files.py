"""The two long tables: every file, and every finding."""

from collections.abc import Iterable, Sequence

from ifcosts.model import Style
from ifcosts.review.portfolio import Group, Measure, Row, Status
from ifcosts.writing import looks
from ifcosts.writing.book import Book, Look
from ifcosts.writing.portfolio.flat import COMPANIONS, OF_THE_CALL, result_names
from ifcosts.writing.portfolio.table import (
    Content,
    Heading,
    Styled,
    Tables,
    file_of,
    number,
    standing_cells,
    status_of,
)

_TOP = 3
_MOST_NAMED = 12
_CAPTION = looks.PLAIN + looks.BOLD + looks.WRAP + looks.RIGHT + Look.of(valign="bottom")
_LEADING = ("relevant_cost", "max_grant", "requested_grant", "cost_efficiency")
_REASON = Heading("reason", wraps=True)
_FIRST = {Heading("file", wraps=True): 34, Heading("status"): 9}
_BEFORE = {
    Heading("project", wraps=True): 32,
    Heading("method"): 15,
    _REASON: 60,
    Heading("errors", Style.WHOLE): 11,
    Heading("warnings", Style.WHOLE): 14,
    Heading("notes", Style.WHOLE): 11,
    Heading("provisional"): 15,
    Heading("questions", Style.WHOLE): 14,
    Heading("reach", Style.AMOUNT): 15,
}
_AFTER = {
    Heading("currency"): 13,
    Heading("output_unit"): 15,
    Heading("rules"): 9,
    Heading("basis"): 12,
    Heading("country"): 16,
    Heading("applicant", wraps=True): 32,
    Heading("summary_file", wraps=True): 34,
}


def write_files_sheet(book: Book, rows: Sequence[Row]) -> None:
    """Its columns are named as in the CSV file, with each result's label and unit above."""
    columns = _result_columns(rows)
    results = {Heading(name, each[0].style): _width(name, each) for name, each in columns.items()}
    grounds, companions = _texts_in_use(rows, OF_THE_CALL), _texts_in_use(rows, COMPANIONS)
    before = _FIRST | grounds | _BEFORE | ({} if any(row.reason for row in rows) else {_REASON: 10})
    widths = before | results | _AFTER | companions
    page = book.page("Files")
    page.title("Files", "Click a file's name to open its audit workbook.")
    for column, measures in enumerate(columns.values(), len(before)):
        page.text(_TOP - 1, column, _caption(measures), _CAPTION)
    page.text(_TOP - 1, len(before) - 1, "Answers could move it by\nEUR", _CAPTION)
    cells = [_file_cells(row, grounds, columns, companions) for row in rows]
    end = Tables(page, list(widths.values())).write(_TOP, list(widths), cells, filtered=True)
    pages_wide = 1 + int(sum(widths.values()) // 240)
    page.finish(end, len(widths), frozen=(_TOP + 1, 1), pages_wide=pages_wide)


def write_findings(book: Book, rows: Sequence[Row]) -> None:
    columns = {
        Heading("File", wraps=True): 30,
        Heading("Project", wraps=True): 28,
        Heading("Severity"): 10,
        Heading("Code"): 30,
        Heading("Impact\nEUR", Style.AMOUNT): 16,
        Heading("Finding", wraps=True): 90,
        Heading("Cell", wraps=True): 20,
        Heading("Source", wraps=True): 26,
    }
    found = [(row, finding) for row in rows for finding in row.findings]
    cells: list[list[Content]] = [
        [
            file_of(row),
            row.project,
            Styled(finding.severity.value, looks.SEVERITY[finding.severity]),
            finding.code,
            finding.impact,
            finding.message,
            str(finding.cell or ""),
            finding.source,
        ]
        for row, finding in sorted(found, key=lambda pair: pair[1].rank)
    ]
    page = book.page("Findings")
    page.title(
        "Findings",
        "The worst first. The impact is the relevant cost as submitted, less what it would be with "
        "that item at its default.",
    )
    end = Tables(page, list(columns.values())).write(_TOP, list(columns), cells, filtered=True)
    page.finish(end, len(columns), frozen=(_TOP + 1, 1))


def write_questions(book: Book, groups: Sequence[Group]) -> None:
    columns = {
        Heading("Files", Style.WHOLE): 9,
        Heading("Reach\nEUR", Style.AMOUNT): 16,
        Heading("Code"): 26,
        Heading("Question, as the first file asks it", wraps=True): 90,
        Heading("Cell", wraps=True): 20,
        Heading("Which files", wraps=True): 60,
    }
    cells: list[list[Content]] = [
        [
            *(len(group.files), group.question.impact, group.question.code),
            *(group.question.message, str(group.question.cell or "")),
            ", ".join(group.files[:_MOST_NAMED]) + ", …" * (len(group.files) > _MOST_NAMED),
        ]
        for group in groups
    ]
    page = book.page("Questions")
    page.title(
        "Open questions",
        "Each is asked once for the files that share it. Answer it in the starter map, beside this "
        "workbook.",
    )
    end = Tables(page, list(columns.values())).write(_TOP, list(columns), cells)
    page.finish(end, len(columns), frozen=(_TOP + 1, 1))


def _result_columns(rows: Sequence[Row]) -> dict[str, list[Measure]]:
    columns = {
        name: [row.figures[name] for row in rows if name in row.figures]
        for name in (*_LEADING, *result_names(rows))
    }
    return {name: measures for name, measures in columns.items() if measures}


def _caption(measures: Sequence[Measure]) -> str:
    label, style = min(measure.label for measure in measures), measures[0].style
    units = {measure.unit for measure in measures}
    unit = units.pop() if len(units) == 1 else "(units vary)"
    return f"{label}\n{unit}" if unit and style is not Style.PERCENT else label


def _width(name: str, measures: Sequence[Measure]) -> float:
    for_words = max(15, len(name) + 5, len(measures[0].label) // 2 + 4)  # the label on two lines
    return looks.width_for(max(abs(measure.value) for measure in measures), least=for_words)


def _texts_in_use(rows: Sequence[Row], names: Iterable[str]) -> dict[Heading, int]:
    used = (name for name in names if any(getattr(row, name) for row in rows))
    return {Heading(name, wraps=True): 34 for name in used}


def _file_cells(
    row: Row, grounds: Iterable[Heading], results: Iterable[str], companions: Iterable[Heading]
) -> list[Content]:
    figures = (row.figures.get(name) for name in results)
    return [
        *(file_of(row), status_of(row)),
        *(getattr(row, heading.label) for heading in grounds),
        *(row.project, row.method, row.reason),
        *(None if row.status is Status.REFUSED else count for count in row.counts.values()),
        *standing_cells(row),
        *(number(figure.value, figure.style) if figure else None for figure in figures),
        *(row.currency, row.output_unit, row.rules, row.basis),
        *(row.country, row.applicant, row.summary_file),
        *(getattr(row, heading.label) for heading in companions),
    ]
