"""The ranking by cost efficiency, with the cumulative grant."""

from collections.abc import Sequence

from ifcosts.model import Style
from ifcosts.model.notation import column_letters
from ifcosts.review.portfolio import Row
from ifcosts.review.portfolio.ranking import Ranked, rankings, why_unranked
from ifcosts.writing.book import Book
from ifcosts.writing.native_charts import ROWS
from ifcosts.writing.portfolio import charts
from ifcosts.writing.portfolio.charts import MILLIONS, Cells, Scale
from ifcosts.writing.portfolio.table import (
    Content,
    Formula,
    Heading,
    Tables,
    file_of,
    standing_cells,
    status_of,
)

_COLUMNS = {
    Heading("Rank", Style.WHOLE): 7,
    Heading("File", wraps=True): 36,
    Heading("Project", wraps=True): 36,
    Heading("Status"): 9,
    Heading("Cost efficiency\nEUR/tCO2e", Style.DECIMAL): 16,
    Heading("Requested grant\nEUR", Style.AMOUNT): 18,
    Heading("Cumulative grant\nEUR", Style.AMOUNT): 19,
    Heading("Relevant cost\nEUR", Style.AMOUNT): 18,
    Heading("Points", Style.DECIMAL): 9,
    Heading("Standing"): 13,
    Heading("Open questions", Style.WHOLE): 11,
    Heading("Their reach\nEUR", Style.AMOUNT): 15,
    Heading("Grounds for rejection failed", wraps=True): 26,
}
_RATIO, _GRANT, _CUMULATIVE = 4, 5, 6
_WIDE_SPREAD = 30  # highest over lowest ratio, past which a linear scale hides most projects


def write_ranking(book: Book, rows: Sequence[Row]) -> None:
    page = book.page("Ranking")
    page.title(
        "Ranking by cost efficiency",
        "The lowest ratio first. This is one award criterion of several, and submissions with "
        "errors are included.",
    )
    tables, top = Tables(page, list(_COLUMNS.values())), 3
    for rules, ranked in rankings(rows).items():
        page.section(top, f"Under the {rules} rules", len(_COLUMNS))
        header = top + 2 + ROWS
        body = range(header + 1, header + 1 + len(ranked))
        cells = [_cells(*each, body[0]) for each in zip(ranked, body, strict=True)]
        page.sheet.insert_chart(top + 2, 0, _curve(tables, body, ranked))
        top = tables.write(header, list(_COLUMNS), cells) + 1
    left_out = [row for row in rows if "relevant_cost" in row.figures and why_unranked(row)]
    if left_out:
        page.section(top, "Not ranked", len(_COLUMNS))
        reasons: list[list[Content]] = [
            [None, file_of(row), row.project, status_of(row), why_unranked(row)] for row in left_out
        ]
        headings = [Heading("", Style.WHOLE), *list(_COLUMNS)[1:_RATIO], Heading("Why")]
        top = tables.write(top + 1, headings, reasons)
    elif top == 3:
        page.text(top, 0, "No submission has a relevant cost to rank.")
    page.finish(top + 1, len(_COLUMNS))


def _cells(place: Ranked, index: int, first: int) -> list[Content]:
    row, results = place.row, place.row.results
    grant, total = column_letters(_GRANT), column_letters(_CUMULATIVE)
    so_far = f"{total}{index}+" if index > first else ""
    return [
        *(place.rank, file_of(row), row.project, status_of(row), place.ratio, place.grant),
        Formula(f"={so_far}{grant}{index + 1}", place.cumulative_grant),
        results["relevant_cost"],
        results.get("cost_efficiency_points"),
        *standing_cells(row),
        row.failed_grounds,
    ]


def _curve(tables: Tables, body: range, ranked: Sequence[Ranked]) -> object:
    is_wide = 0 < _WIDE_SPREAD * ranked[0].ratio < ranked[-1].ratio
    return charts.points(
        "How far a budget goes",
        Cells(tables.page, body, _CUMULATIVE),
        Cells(tables.page, body, _RATIO),
        (Scale("Cumulative grant, EUR", MILLIONS), Scale("EUR/tCO2e", "#,##0", is_wide)),
        width=1200,
    )
