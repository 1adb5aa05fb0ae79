"""The Audit sheet: the source's steps in its own order, each as a person would check it."""

from ifcosts.methods.project_model import FIRST_CALENDAR_YEAR
from ifcosts.model import Axis, Expr, Figure
from ifcosts.model.functions import sum_product, total
from ifcosts.model.notation import Place
from ifcosts.model.outline import Stage
from ifcosts.model.units import YEARS
from ifcosts.schema.audit_format import AUDIT_SHEET
from ifcosts.writing import looks
from ifcosts.writing.audit.draft import Draft
from ifcosts.writing.audit.layout import HEADER_ROW
from ifcosts.writing.audit.numbers import Numbers
from ifcosts.writing.book import Look
from ifcosts.writing.excel_limits import clipped

_WIDTHS = (30, 46, 48, 14, 16, 14, 23)
_LABEL, _WORDS, _NUMBERS, _RESULT, _UNIT, _ALL_YEARS, _SOURCE, _PRECEDENTS = range(len(_WIDTHS) + 1)
_WIDEST_LABEL, _WIDEST_LINK, _LONGEST_WORDS = 46, 100, 600
_SURELY_FITS = 0.85  # letters, to a digit of a column's width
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
    page.widths(sheet.widths)
    page.finish(max(rows) + 1, _PRECEDENTS, frozen=(HEADER_ROW + 1, 1), by_sections=True)


def _over_all_years(draft: Draft, figure: Figure, stage: Stage | None) -> Expr | None:
    """A row's present value as its stage discounts, or with no stage its total."""
    if not figure.has_total:
        return None
    if stage is None:
        return total(figure)
    factors = [draft.model[name] for name in stage.discounting if name in draft.model]
    fits = bool(factors) and all(factor.axis is figure.axis for factor in factors)
    return sum_product(figure, *factors) if fits else None


def _unit_in_period(unit: str, axis: Axis, column: int) -> str:
    """Such as "EUR in year 1", "in month 7" or "years, at 2027"."""
    period = axis.headers[column]
    if isinstance(period, int) and period < FIRST_CALENDAR_YEAR:
        period = f"{axis.label.split()[-1].lower()} {period}"
    return f"{unit}, at {period}" if unit == YEARS.symbol else f"{unit} in {period}".lstrip()


class _Steps:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.page = draft.pages[AUDIT_SHEET]
        self.numbers = Numbers(draft, draft.formulas(self.page))
        figures = [item for item in draft.layout.step_rows.values() if isinstance(item, Figure)]
        self.widths = widths = [*map(float, _WIDTHS), *[_WIDTHS[_LABEL]] * _MOST_LINKS]
        longest = max(len(figure.label) for figure in figures)
        widths[_LABEL] = min(max(widths[_LABEL], 0.9 * longest), _WIDEST_LABEL)
        widths[_RESULT] = widths[_ALL_YEARS] = looks.width_for(
            max(abs(draft.totals[figure.name]) for figure in figures), widths[_RESULT]
        )

    def write(self, row: int, figure: Figure, over_all_years: Expr | None) -> None:
        draft, page = self.draft, self.page
        place, values = draft.layout.places[figure.name], draft.numbers[figure.name]
        column = next((column for column, value in enumerate(values) if value), 0)
        weight = _KEY_FIGURE if figure.name in draft.assessment.method.results else Look()
        strong = weight + looks.BOLD if weight else weight
        unit = figure.unit.symbol_after(draft.model.symbols)
        if figure.axis is not None:
            unit = _unit_in_period(unit, figure.axis, column)

        page.band(row, looks.RULED)
        self._write_label(row, figure, place, _LINK + looks.WRAP + strong)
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
            if len(label) > self.widths[_SOURCE + number]:
                self.widths[_SOURCE + number] = min(len(label), _WIDEST_LINK)

    def _write_label(self, row: int, figure: Figure, place: Place, look: Look) -> None:
        self.page.link(row, _LABEL, figure.label, place, look)
        if len(figure.label.encode()) > _SURELY_FITS * self.widths[_LABEL]:
            # LibreOffice never wraps a link on a text, but it does wrap one on a formula.
            label = Place(place.sheet, place.row, 0).absolute()
            self.page.formula(row, _LABEL, label, figure.label, look)
