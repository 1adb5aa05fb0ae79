"""Which pages, or which tables of a page, may hold the statements."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import islice

from ifcosts.methods import all_methods
from ifcosts.methods.annex_b.fields import timing
from ifcosts.reading.answers import Answers
from ifcosts.reading.layout import Line, Page, page_named
from ifcosts.reading.meaning import statements as says
from ifcosts.reading.settling.statements.tables import Table, tables_of
from ifcosts.reading.values.labels import key
from ifcosts.reading.values.units import split_unit
from ifcosts.schema import Field, Role, Yearly

BASIS = "statements"
_TITLE_ROWS = 6
_ENOUGH_LINES = 3  # to make statements of a table that does not say what it is
_LARGEST_UNNAMED = 30_000  # cells; a larger sheet is the model itself, and no summary of it


def is_titled(page: Page) -> bool:
    """Whether it goes by the summary sheet's full name. A mere "Summary" may be of anything."""
    top = (c.value for row in islice(page.sheet.rows.values(), _TITLE_ROWS) for c in row.values())
    return any(says.SUMMARY_TITLE(text) for text in (page.name, *top) if isinstance(text, str))


def is_named(page: Page) -> bool:
    return says.SUMMARY(page.name) or is_titled(page)


def summary_lines(pages: Sequence[Page], *, also_evident: bool = False) -> set[Line]:
    """Those that say they are the summary's, and so are never inputs.

    Other tables are evident statements by their results, such as EBITDA. They may be inputs too.
    """
    found: set[Line] = set()
    for page in pages:
        if _is_all_summary(page, pages):
            found.update(page.lines)
            continue
        for table in _evident(page, pages):
            known = [at for at, each in enumerate(table.lines) if _is_line(each.line.label)]
            claimed = table.lines[: known[-1] + 1]  # inputs may follow under the same years
            if also_evident or claimed[0].is_under_title:
                found.update(each.line for each in claimed)
                found.update(x for x in page.lines if x.timeline is table.timeline and not x.values)
    return found


def candidates(pages: Sequence[Page], answers: Answers, *, anywhere: bool) -> list[Table]:
    """Beside complete inputs, only evident statements are looked for."""
    chosen = [page_named(name, pages) for name in answers.statements]
    taught = {key(label) for _, label in answers.labels + answers.lines}
    found, unknown = [], []
    for page in chosen or pages:
        if chosen or _is_all_summary(page, pages):
            found += tables_of(page, pages)
        elif not anywhere or page.template_format or says.REFERENCE_PLANT(page.name):
            found += _evident(page, pages)
        elif any(_is_line(text) or key(text) in taught for text in (page.name, *page.texts)):
            found += tables_of(page, pages)
        elif answers.basis == BASIS and page.cell_count <= _LARGEST_UNNAMED:
            unknown += tables_of(page, pages)  # a cost may go by any name
    return found and found + unknown


def lines_named(pages: Sequence[Page], fits: Callable[[str], bool]) -> Iterator[tuple[Page, Line]]:
    """Those with figures, on any sheet. Only one that has such a label is laid out."""
    for page in (page for page in pages if any(map(fits, page.texts))):
        yield from ((page, line) for line in page.lines if line.numbers and fits(line.label))


def _is_line(label: str) -> bool:
    return bool(says.meaning_of(label).field)


def _is_all_summary(page: Page, pages: Sequence[Page]) -> bool:
    if not is_named(page) or _is_for_inputs(page, pages):
        return False
    if says.SUMMARY_TITLE(page.name) or any(t.whole_lines for t in tables_of(page)):
        return True
    # A note such as "See the summary sheet" may head a sheet of inputs.
    return is_titled(page) and _labels(page).isdisjoint(_own_inputs(yearly_only=False))


def _is_for_inputs(page: Page, pages: Sequence[Page]) -> bool:
    """Every sheet of relevant-cost inputs gives the lifetime and the construction duration."""

    def has_timing(page: Page) -> bool:
        labels = _labels(page)
        return all(labels & _names(f) for f in (timing.LIFETIME, timing.CONSTRUCTION_YEARS))

    others = (other for other in pages if other is not page)
    return says.INPUTS(page.name) or (has_timing(page) and not any(map(has_timing, others)))


def _evident(page: Page, pages: Sequence[Page]) -> list[Table]:
    if page.template_format or page.cell_count > _LARGEST_UNNAMED:
        return []
    if says.REFERENCE_PLANT(page.name) or not any(map(says.TELLTALE, page.texts)):
        return []
    found: list[Table] = []
    for table in tables_of(page, pages):
        labels = {key(split_unit(each.line.label)[0]) for each in table.lines}
        if not (named := table.whole_lines):
            continue
        is_full = says.statement_of(page.name) or len(named) >= _ENOUGH_LINES
        is_sure = is_full and len(named & says.RESULTS) > _is_for_inputs(page, pages)
        # The balance sheet under a cash flow statement need not prove itself again.
        is_sequel = found and table.spans == found[0].spans
        has_inputs = not labels.isdisjoint(_own_inputs(yearly_only=True))
        if not has_inputs and (is_sure or is_sequel or table.lines[0].is_under_title):
            found.append(table)
    return found


def _labels(page: Page) -> set[str]:
    return {key(split_unit(text)[0]) for text in page.texts}


def _names(field: Field) -> set[str]:
    return {key(name) for name in (field.label, *field.aliases)}


@cache
def _own_inputs(*, yearly_only: bool) -> frozenset[str]:
    """Labels of inputs that are no line of the statements, such as the ramp-up."""
    fields = (field for method in all_methods().values() for field in method.form.fields.values())
    inputs = (field for field in fields if field.role is Role.INPUT)
    wanted = (field for field in inputs if not (yearly_only and field.yearly is Yearly.NEVER))
    names = (name for field in wanted for name in (field.label, *field.aliases))
    return frozenset(key(name) for name in names if not _is_line(name))
