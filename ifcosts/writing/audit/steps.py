"""The Audit sheet: the source's steps in its own order, each as a person would check it."""

from ifcosts.methods.project_model import FIRST_CALENDAR_YEAR
from ifcosts.model import Axis, Expr, Figure
from ifcosts.model.functions import sum_product, total
from ifcosts.model.outline import Stage
from ifcosts.schema.audit_format import AUDIT_SHEET
from ifcosts.writing import looks
from ifcosts.writing.audit.draft import Draft
from ifcosts.writing.audit.layout import HEADER_ROW
from ifcosts.writing.audit.numbers import Numbers
from ifcosts.writing.book import Look
from ifcosts.writing.excel_limits import clipped

_WIDTHS = (30, 46, 48, 14, 14, 14, 23)
_LABEL, _WORDS, _NUMBERS, _RESULT, _UNIT, _ALL_YEARS, _SOURCE, _PRECEDENTS = range(len(_WIDTHS) + 1)
_WIDEST_LABEL, _LINK_WIDTH, _LONGEST_WORDS = 46, 30, 600
_MOST_LINKS = 30  # in a row
_TEXT = looks.PLAIN + looks.RULED + looks.WRAP
_ASIDE = _TEXT + looks.NOTE + looks.INDENT
_LINK = looks.LINK + looks.RULED
_KEY_FIGURE = Look.of(bg_color=looks.PALE)


def write_steps(draft: Draft) -> None:
    sheet = _Steps(draft)
    page, rows = sheet.page, draft.layout.step_rows
    is_discounted = any(stage.discounting for stage in draft.assessment.method.stages)
    page.title(
        AUDIT_SHEET,
        "Each step, live. Numbers are shown rounded and calculated in full. Click a name for its "
        "formula, or a link on the right for what it rests on.",
        "An annual line is worked for its first year with an amount, and its "
        f"{'present value covers the years that count' if is_discounted else 'total covers all'}.",
    )
    labels = ("Figure", "In words", "With the numbers put in", "Result", "Unit")
    page.band(HEADER_ROW, looks.HEADER)
    page.header(
        HEADER_ROW,
        (*labels, "Present value" if is_discounted else "Total", "Clause", "Rests on"),
        right=(_RESULT, _ALL_YEARS),
        indented=(_NUMBERS, _UNIT, _SOURCE),
    )
    stage = Stage("", "", ())
    for row, item in rows.items():
        if isinstance(item, Stage):
            stage = item
            page.section(row, stage.title)
            page.text(row, _SOURCE, stage.source, looks.SECTION + looks.INDENT)
        else:
            sheet.write(row, item, _over_all_years(draft, item, stage if is_discounted else None))
    figures = [item for item in rows.values() if isinstance(item, Figure)]
    widths: list[float] = list(_WIDTHS)
    widths[_LABEL] = min(
        max(_WIDTHS[_LABEL], *(0.9 * len(f.label) for f in figures)), _WIDEST_LABEL
    )
    widths[_RESULT] = widths[_ALL_YEARS] = looks.width_for(
        max(abs(draft.totals[figure.name]) for figure in figures), _WIDTHS[_RESULT]
    )
    page.widths(widths + [_LINK_WIDTH] * _MOST_LINKS)
    page.finish(max(rows) + 1, _PRECEDENTS, frozen=(HEADER_ROW + 1, 1))


def _over_all_years(draft: Draft, figure: Figure, stage: Stage | None) -> Expr | None:
    """A row's present value as its stage discounts, or with no stage its total."""
    if not figure.has_total:
        return None
    if stage is None:
        return total(figure)
    factors = [draft.model[name] for name in stage.discounting if name in draft.model]
    fits = bool(factors) and all(factor.axis is figure.axis for factor in factors)
    return sum_product(figure, *factors) if fits else None


def _period(axis: Axis, column: int) -> str:
    """Such as "year 1", "month 7" or "2027"."""
    header = axis.headers[column]
    is_count = isinstance(header, int) and header < FIRST_CALENDAR_YEAR
    return f"{axis.label.split()[-1].lower()} {header}" if is_count else str(header)


class _Steps:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.page = draft.pages[AUDIT_SHEET]
        self.numbers = Numbers(draft, draft.formulas(self.page))

    def write(self, row: int, figure: Figure, over_all_years: Expr | None) -> None:
        draft, page = self.draft, self.page
        place, values = draft.layout.places[figure.name], draft.numbers[figure.name]
        column = next((column for column, value in enumerate(values) if value), 0)
        weight = _KEY_FIGURE if figure.name in draft.assessment.method.results else Look()
        strong = weight + looks.BOLD if weight else weight
        unit = figure.unit.symbol_after(draft.model.symbols)
        if figure.axis is not None:
            unit = f"{unit} in {_period(figure.axis, column)}".lstrip()

        page.band(row, looks.RULED)
        page.link(row, _LABEL, figure.label, place, _LINK + looks.WRAP + strong)
        page.text(row, _WORDS, clipped(draft.words(figure), _LONGEST_WORDS), _TEXT + weight)
        numbers = self.numbers.of_step(figure, column)
        page.formula(row, _NUMBERS, *numbers, _TEXT + looks.INDENT + weight)
        look = looks.PLAIN + looks.RULED + weight
        shown = looks.shown_as(figure.unit, values[column])
        page.formula(
            row, _RESULT, place.cell(column).absolute(), values[column], look + strong + shown
        )
        page.text(row, _UNIT, unit, _ASIDE + weight)
        if over_all_years is not None:
            draft.live(page, row, _ALL_YEARS, over_all_years, look + shown)
        elif weight:
            page.blank(row, _ALL_YEARS, look)
        page.text(row, _SOURCE, figure.source, _ASIDE + weight)
        formula, precedents = figure.formula_in_force(draft.values), figure.precedents
        if formula is not figure.expression:
            precedents = tuple(name for name in formula.reads() if name != figure.name)
        for number, name in enumerate(precedents[:_MOST_LINKS], 1):
            more = len(precedents) - number if number == _MOST_LINKS else 0
            label = draft.model[name].label + f", and {more} more" * bool(more)
            page.link(row, _SOURCE + number, label, draft.layout.told_at(name), _LINK)
