"""The Summary sheet: the answer, whether to trust it, and what to look at first."""

import textwrap
from collections.abc import Sequence

from ifcosts.model import Quantity
from ifcosts.model.absence import guarded
from ifcosts.model.notation import Place
from ifcosts.model.units import CHECK, COUNT
from ifcosts.review.call import grounds
from ifcosts.review.clauses import Outcome
from ifcosts.schema import Severity
from ifcosts.schema.audit_format import AUDIT_SHEET, FINDINGS_SHEET, INPUTS_SHEET, SUMMARY_SHEET
from ifcosts.writing import looks, native_charts
from ifcosts.writing.audit.charts import Drawn
from ifcosts.writing.audit.draft import Draft
from ifcosts.writing.audit.exhibits import mark_as_snapshot, write_exhibit
from ifcosts.writing.audit.findings import OUTCOME_LOOKS
from ifcosts.writing.audit.machinery import MASTER_CHECK, Status
from ifcosts.writing.book import Look, Page

_COLUMNS = {"Result": 44, "As submitted": 20, "Current": 20, "Change": 18, "Unit": 17}
_LABEL, _SUBMITTED, _CURRENT, _CHANGE, _UNIT = range(len(_COLUMNS))
_CHART_COLUMN = len(_COLUMNS) + 1
_HEADER_ROW = 3
_CHARACTERS = 122  # in a line across the table
_FINDINGS_SHOWN = 4
_ROW = looks.PLAIN + looks.RULED + Look.of(valign="vcenter")
_HEADLINE = _ROW + Look.of(bold=True, font_size=14, font_color=looks.NAVY, bg_color=looks.PALE)
_HEADLINE_SCALE = 1.2  # of its digits, less what its separators save
_GREY = Look.of(font_color=looks.GREY)
_PROVISIONAL = _ROW + looks.CAUTION + Look.of(bg_color=looks.CREAM)
_BASES = {"inputs": "the applicant's inputs", "statements": "the financial model's statements"}
_SEES_ALL = "Tests the workbook's formulas, not the project."
_SEES_LESS = "With an override, it cannot see a formula that was typed over."
_CHART_PIXELS = native_charts.HEIGHT + 10


def write_summary(draft: Draft, status: Status, charts: Sequence[Drawn]) -> None:
    page, assessment = draft.pages[SUMMARY_SHEET], draft.assessment
    page.title(_shortened(assessment.title, 110), assessment.subtitle)
    page.widths([*_widths(draft), 2, 89])
    top = _write_grounds(draft, page, status) if assessment.grounds else _HEADER_ROW
    row = _write_results(draft, page, top)
    row = _write_status(draft, page, row + 1, status)
    if caveats := " ".join(assessment.caveats):
        row = page.paragraph(row + 1, caveats, _CHARACTERS, looks.PLAIN + looks.CAUTION)
    mark_as_snapshot(draft, page, row + 1, status)
    row = _write_findings(draft, page, row + 2)
    for exhibit in draft.exhibits:
        if exhibit.sheet == SUMMARY_SHEET:
            row = write_exhibit(draft, page, row + 1, exhibit, len(_COLUMNS), _CHARACTERS)
    for number, chart in enumerate(charts):
        options = {"y_offset": number * _CHART_PIXELS, "object_position": 3}
        page.sheet.insert_chart(
            _HEADER_ROW, _CHART_COLUMN, chart.native, {**options, "description": chart.title}
        )
    rows = max(row, _HEADER_ROW + len(charts) * native_charts.ROWS)
    page.finish(rows, _CHART_COLUMN + 1 if charts else len(_COLUMNS), frozen=(2, 0), one_page=True)


def _widths(draft: Draft) -> list[float]:
    largest = max(
        abs(values[name])
        for values in (draft.values, draft.submitted)
        for name in draft.assessment.results
    )
    amounts = _HEADLINE_SCALE * looks.width_for(largest)
    return [
        max(width, amounts) if column in (_SUBMITTED, _CURRENT, _CHANGE) else width
        for column, width in enumerate(_COLUMNS.values())
    ]


def _write_grounds(draft: Draft, page: Page, status: Status) -> int:
    """The failed ones first. Gives the next free row."""
    assessment, row = draft.assessment, _HEADER_ROW + 1
    verdicts = sorted(assessment.grounds, key=lambda verdict: list(Outcome).index(verdict.outcome))
    mark_as_snapshot(draft, page, _HEADER_ROW - 1, status)
    page.section(_HEADER_ROW, grounds.TITLE, len(_COLUMNS))
    row = page.paragraph(
        row, assessment.answer_to_call, _CHARACTERS - 10, OUTCOME_LOOKS[verdicts[0].outcome]
    )
    for verdict in verdicts:
        page.text(row, _LABEL, verdict.clause.rule, _ROW)
        for column in (_SUBMITTED, _CURRENT):
            page.blank(row, column, _ROW)
        look = OUTCOME_LOOKS[verdict.outcome] + looks.RULED + looks.RIGHT
        page.text(row, _CHANGE, verdict.outcome, look)
        page.text(row, _UNIT, verdict.clause.source, _ROW + looks.WRAP + looks.INDENT + _GREY)
        row += 1
    return row + 1


def _write_results(draft: Draft, page: Page, top: int) -> int:
    page.header(top, _COLUMNS, right=(_SUBMITTED, _CURRENT, _CHANGE), indented=[_UNIT])
    assessment, row = draft.assessment, top + 1
    for result in assessment.ranked_results:
        is_headline = result.name in assessment.method.headline
        if is_headline:
            page.height(row, 27)
        _write_result(draft, page, row, result, _HEADLINE if is_headline else _ROW)
        row += 1
        if result is assessment.calculation.answer and assessment.provisional:
            page.link(row, _LABEL, assessment.standing, Place(FINDINGS_SHEET, 0, 0), _PROVISIONAL)
            for column in range(_SUBMITTED, len(_COLUMNS)):
                page.blank(row, column, _PROVISIONAL)
            row += 1
    page.link(row, _LABEL, "See each step", Place(AUDIT_SHEET, 0, 0))
    if assessment.method.gives_relevant_cost:
        page.text(row, _SUBMITTED, f"Basis: {_BASES[draft.submission.basis]}", looks.NOTE)
    return row + 1


def _write_result(draft: Draft, page: Page, row: int, result: Quantity, look: Look) -> None:
    value = draft.submitted[result.name]
    shown = looks.shown_as(result.unit, value)
    page.link(row, _LABEL, result.label, draft.layout.told_at(result.name), look + looks.WRAP)
    submitted = draft.fixed(page, row, _SUBMITTED, value, look + shown)
    current = draft.live(page, row, _CURRENT, result, look + shown)
    small = look + Look.of(bold=False, font_size=11)
    change = guarded(current - submitted, reads=result)
    draft.live(page, row, _CHANGE, change, small + looks.as_change(shown))
    is_open = draft.assessment.provisional and result.name in draft.assessment.method.headline
    unit = draft.spell(result.unit) + ", provisional" * is_open
    page.text(row, _UNIT, unit, small + looks.INDENT + _GREY)


def _write_status(draft: Draft, page: Page, row: int, status: Status) -> int:
    page.section(row, "This workbook", len(_COLUMNS))
    page.link(row + 1, _LABEL, MASTER_CHECK, status.master_check.place, _ROW)
    look = _ROW + looks.GOOD + looks.shown_as(CHECK)
    page.alarm(draft.live(page, row + 1, 1, status.master_check, look).place, unless=1)
    page.link(row + 2, _LABEL, "Overrides in use", Place(INPUTS_SHEET, 0, 0), _ROW)
    count = draft.live(page, row + 2, 1, status.overrides_in_use, _ROW + looks.shown_as(COUNT))
    in_use = f"{count.place.absolute(page.name)}>0"
    page.highlight((row + 2, 0, row + 2, 1), in_use, looks.CAUTION + Look.of(bg_color=looks.CREAM))
    aside = looks.NOTE + looks.INDENT
    reach = f'IF({in_use},"{_SEES_LESS}","{_SEES_ALL}")'
    page.formula(row + 1, 2, reach, _SEES_LESS if count.value else _SEES_ALL, aside)
    page.highlight((row + 1, 2, row + 1, 2), in_use, Look.of(font_color=looks.AMBER))
    page.text(row + 2, 2, "Type over any assumption on the Inputs sheet.", aside)
    return row + 3


def _write_findings(draft: Draft, page: Page, row: int) -> int:
    found = draft.assessment.findings
    page.section(row, f"Findings: {draft.assessment.tally}", len(_COLUMNS))
    row += 1
    serious = [finding for finding in found if finding.severity is not Severity.NOTE]
    for finding in serious[:_FINDINGS_SHOWN]:
        worth = f" (impact {finding.impact:+,.0f} EUR)" if round(finding.impact or 0) else ""
        text = f"{finding.severity.title()}{worth}: {finding.message}"
        colour = looks.RED if finding.severity is Severity.ERROR else looks.INK
        short = _shortened(text, 2 * _CHARACTERS - 20)
        row = page.paragraph(row, short, _CHARACTERS, looks.PLAIN + Look.of(font_color=colour))
    if found or draft.assessment.clauses:
        page.link(
            row,
            0,
            "See all findings and clauses" if draft.assessment.clauses else "See all findings",
            Place(FINDINGS_SHEET, 0, 0),
        )
        row += 1
    return row


def _shortened(text: str, characters: int) -> str:
    line = " ".join(text.split())
    return line if len(line) <= characters else textwrap.shorten(line, characters, placeholder="…")
