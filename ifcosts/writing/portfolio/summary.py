"""The portfolio's first sheet: the call in a few numbers."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from ifcosts.methods import all_methods
from ifcosts.model import Style
from ifcosts.parameters.rule_sets import rule_set
from ifcosts.review.clauses import Outcome
from ifcosts.review.portfolio import Row, Status
from ifcosts.review.portfolio.grounds import outcomes_by_rule, rejections_in
from ifcosts.review.portfolio.groups import provisional_in
from ifcosts.schema import Severity
from ifcosts.version import __version__
from ifcosts.writing import looks
from ifcosts.writing.book import Book, Page
from ifcosts.writing.native_charts import ROWS
from ifcosts.writing.portfolio import charts
from ifcosts.writing.portfolio.charts import MILLIONS, Cells
from ifcosts.writing.portfolio.table import Content, Heading, Styled, Tables

_WIDTHS = (52, 12, 12, 12, 12, 22, 22, 22)
_MONEY = {
    "relevant_cost": "Relevant cost",
    "max_grant": "Maximum grant",
    "requested_grant": "Requested grant",
}
_FINDINGS = (
    Heading("Commonest errors and warnings"),
    Heading("Files", Style.AMOUNT),
    Heading("As an error", Style.AMOUNT),
)
_OUTCOMES = (Outcome.FAILED, Outcome.NOT_CHECKABLE, Outcome.PASSED)
_TOP = 3
_COMMONEST = 10
_LINE = 165  # characters across the sheet
_HALF = 590  # of the sheet, in pixels


def write_summary(book: Book, rows: Sequence[Row], remarks: Mapping[str, str]) -> None:
    page = book.page("Summary")
    page.title(
        "Portfolio",
        f"A snapshot by ifcosts {__version__}. It does not follow what is typed into an audit "
        "workbook afterwards.",
    )
    tables = Tables(page, _WIDTHS)
    start = _write_grounds(tables, rows)
    methods = _by_method(rows)
    headings = [
        Heading("Method"),
        *(Heading(label, Style.AMOUNT) for label in ("Files", "OK", "With errors", "Refused")),
        *(Heading(f"{label}\nEUR", Style.AMOUNT) for label in _MONEY.values()),
    ]
    lines = [[title, *_totals(group)] for title, group in methods.items()]
    total = [Styled(each or 0, looks.BOLD) for each in ("All", *_totals(rows))]
    top = tables.write(start, headings, [*lines, total])
    if standing := provisional_in(rows):
        page.text(top, 0, standing, looks.PLAIN + looks.CAUTION)
        top += 1
    page.text(top, 0, "A negative relevant cost counts as 0 in these totals.", looks.NOTE)
    top += 2

    funded = sum(any("relevant_cost" in row.figures for row in group) for group in methods.values())
    drawn = [_money_chart(page, range(start + 1, start + 1 + funded))] if funded else []
    if common := _commonest_findings(rows):
        bottom = tables.write(top, _FINDINGS, common)
        if len(common) > 1:
            drawn.append(_findings_chart(page, range(top + 1, bottom)))
        top = bottom + 1
    for place, chart in enumerate(drawn):
        page.sheet.insert_chart(top, 0, chart, {"x_offset": place * (_HALF + 10)})
    top += ROWS + 1 if drawn else 0

    if notes := list(_notes(rows, remarks)):
        page.section(top, "Notes", len(_WIDTHS))
        top += 1
        for note in notes:
            top = page.paragraph(top, note, _LINE)
    page.finish(top + 1, len(_WIDTHS))


def _write_grounds(tables: Tables, rows: Sequence[Row]) -> int:
    """Gives the next free row."""
    if not (sentence := rejections_in(rows)):
        return _TOP
    tables.page.text(_TOP, 0, sentence, looks.PLAIN + looks.BOLD)
    if not (counts := outcomes_by_rule(rows)):
        return _TOP + 2
    headings = [
        Heading("Ground for rejection", wraps=True),
        *(Heading(outcome.capitalize(), Style.AMOUNT) for outcome in _OUTCOMES),
    ]
    lines: list[list[Content]] = [
        [rule, *(files[outcome] for outcome in _OUTCOMES)] for rule, files in counts.items()
    ]
    return tables.write(_TOP + 1, headings, lines) + 1


def _money_chart(page: Page, body: range) -> object:
    money = {"Relevant cost": Cells(page, body, 5), "Requested grant": Cells(page, body, 7)}
    return charts.bars("By method, in EUR", Cells(page, body, 0), money, MILLIONS, _HALF)


def _findings_chart(page: Page, body: range) -> object:
    files = {"Files": Cells(page, body, 1)}
    return charts.bars("Files with each finding", Cells(page, body, 0), files, "0", _HALF)


def _by_method(rows: Sequence[Row]) -> dict[str, list[Row]]:
    """Those that give a relevant cost come first."""
    methods = all_methods().values()
    titles = {method.name: method.title for method in methods} | {"": "Not audited"}
    groups = {title: [row for row in rows if row.method == name] for name, title in titles.items()}
    return {title: group for title, group in groups.items() if group}


def _totals(rows: Sequence[Row]) -> list[float | None]:
    statuses = Counter(row.status for row in rows)
    funded = [row.figures for row in rows if "relevant_cost" in row.figures]
    return [
        len(rows),
        *(statuses[status] for status in Status),
        *(
            math.fsum(max(figures[name].value, 0) for figures in funded) if funded else None
            for name in _MONEY
        ),
    ]


def _commonest_findings(rows: Sequence[Row]) -> list[list[Content]]:
    def files_with(*severities: Severity) -> Counter[str]:
        codes = (
            {each.code for each in row.findings if each.severity in severities} for row in rows
        )
        return Counter(code for of_file in codes for code in sorted(of_file))

    errors, either = files_with(Severity.ERROR), files_with(Severity.ERROR, Severity.WARNING)
    return [[code, files, errors[code]] for code, files in either.most_common(_COMMONEST)]


def _notes(rows: Sequence[Row], remarks: Mapping[str, str]) -> Iterator[str]:
    for name in sorted({row.rules for row in rows if "relevant_cost" in row.figures}):
        rules = rule_set(name)
        yield " ".join((f"Rule set {name}: {rules.title}.", *rules.caveats))
    copies = defaultdict(list)
    for row in rows:
        if row.status is not Status.REFUSED:
            copies[row.sha256].append(row.file)
    for files in copies.values():
        if len(files) > 1:
            yield f"These are the same file, and each counts in the totals: {', '.join(files)}."
    if overridden := [row.file for row in rows if row.overridden]:
        yield f"The figures of these files are with their overrides: {', '.join(overridden)}."
    if modelled := [row.file for row in rows if row.basis == "statements"]:
        which = "every file" if len(modelled) == len(rows) else ", ".join(modelled)
        yield f"The figures are taken from the statements of the financial model in {which}."
    for label, count in Counter(label for row in rows for label in row.given).items():
        yield f"{label}: given by the user, for {count:,} file{'s' * (count > 1)}."
    for file, remark in remarks.items():
        yield f"{file}: {remark}"
