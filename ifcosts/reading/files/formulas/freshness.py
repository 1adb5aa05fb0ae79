"""Weighs each formula's stored value against its recalculation."""

import math
from dataclasses import replace
from datetime import date, time

from ifcosts.reading.files import limits
from ifcosts.reading.files.book import NOT_CALCULATED, Book, may_be_placeholder
from ifcosts.reading.files.formulas.analysis import Analysis
from ifcosts.reading.files.formulas.engine import Result, calculate, has_function
from ifcosts.reading.files.formulas.graph import Graph, Place, formula_cells
from ifcosts.reading.files.number_formats import GENERAL, serial_number
from ifcosts.reading.grid import CellValue, Content, ErrorValue, Freshness

LINK_WITHOUT_VALUE = ErrorValue("a link to another workbook with no stored value")

# These change by themselves, read cells that they do not name, or can build results of any size.
_NEVER_CALCULATED = {
    "NOW", "TODAY", "RAND", "RANDBETWEEN", "RANDARRAY", "CELL", "INFO", "INDIRECT", "OFFSET",
    "SHEET", "SHEETS", "ISFORMULA", "FORMULATEXT", "SEQUENCE", "MAKEARRAY", "EXPAND", "MUNIT",
    "REPT",
}  # fmt: skip
# These depend on the user's locale or on filtered rows, so a stored value is the better one.
_LAST_RESORT = {
    "TEXT", "VALUE", "DATEVALUE", "TIMEVALUE", "NUMBERVALUE", "FIXED", "DOLLAR", "SUBTOTAL",
    "AGGREGATE",
}  # fmt: skip
_TOLERANCE = 1e-6  # above the noise of rounding, and of iterations such as IRR
_NEGLIGIBLE = 1e-9  # anything larger replaces a placeholder


def recalculate(book: Book, effort: int = 1) -> Graph:
    graph = Graph(book, effort)
    book.awaits_calculation |= _was_never_calculated(graph)
    linked = graph.downstream(p for p, cell in graph.cells.items() if graph.is_link(p, cell))
    formulas = {
        place: graph.formulas[place].text
        for place in graph.in_order()
        if can_calculate(
            graph.formulas[place], _has_value(graph.cells[place], book), place in linked
        )
    }
    results = _sound_results(book, graph, formulas)
    partly_checked = graph.downstream(
        place for place, content in graph.cells.items() if content.formula and place not in formulas
    )
    for index, sheet in enumerate(book.sheets):
        for row, column, content in formula_cells(sheet):
            place = index, row, column
            is_linked = place in linked or graph.is_link(place, content)
            if place not in results:
                content = _as_stored(content, book, is_linked=is_linked)
            else:
                content = _compared(content, results[place], book)
                if is_linked:
                    content = replace(content, freshness=Freshness.LINKED)
                elif content.freshness is Freshness.STORED and place in partly_checked:
                    content = replace(content, freshness=Freshness.UNCHECKED)
            sheet.rows[row][column] = content
    return graph


def _sound_results(book: Book, graph: Graph, formulas: dict[Place, str]) -> dict[Place, Result]:
    """The results that rest on nothing missing. Other formulas count for their stored values."""
    near = {place for place in graph.cells if place[2] <= limits.MAX_RECALCULATED_COLUMN}
    values = {
        place: content.value
        for place, content in graph.cells.items()
        if place in near and place not in formulas and _has_value(content, book)
    }
    results = calculate(book, values, {p: text for p, text in formulas.items() if p in near})
    unsound = graph.downstream(
        place
        for place, content in graph.cells.items()
        if place not in values and _failed(results.get(place), content, book)
    )
    return {place: result for place, result in results.items() if place not in unsound}


def _as_stored(content: Content, book: Book, *, is_linked: bool) -> Content:
    value = content.value
    if not _has_value(content, book):
        value = LINK_WITHOUT_VALUE if is_linked else NOT_CALCULATED
    freshness = Freshness.LINKED if is_linked else Freshness.UNCHECKED
    return Content(value, content.number_format, content.formula, freshness, struck=content.struck)


def can_calculate(analysis: Analysis, has_value: bool, is_linked: bool) -> bool:
    return (
        analysis.understood
        and analysis.functions.isdisjoint(_NEVER_CALCULATED)
        and not (has_value and (is_linked or analysis.functions & _LAST_RESORT))
        and all(map(has_function, analysis.functions))
    )


def _was_never_calculated(graph: Graph) -> bool:
    """A link is no evidence: it cannot be calculated anywhere without the other workbook."""
    own = [place for place, analysis in graph.formulas.items() if not analysis.linked]
    results = (graph.cells[place].value for place in graph.formulas)
    return bool(own) and all(map(may_be_placeholder, results))


def _has_value(content: Content, book: Book) -> bool:
    if content.formula and book.awaits_calculation:
        return not may_be_placeholder(content.value)
    return content.value is not NOT_CALCULATED


def _failed(result: Result | None, content: Content, book: Book) -> bool:
    """Where Excel found a value and the engine an error, the fault is likely the engine's."""
    if isinstance(result, ErrorValue) and result.code not in ("#DIV/0!", "#REF!"):
        return _has_value(content, book) and not isinstance(content.value, ErrorValue)
    return result is None


def _compared(content: Content, result: Result, book: Book) -> Content:
    tolerance = _TOLERANCE if _has_value(content, book) else _NEGLIGIBLE
    if content.value is not NOT_CALCULATED and _agree(content.value, result, tolerance, book):
        return content
    number_format = content.number_format or GENERAL
    value = book.number(result, number_format) if isinstance(result, float) else result
    if may_be_placeholder(content.value):
        return replace(content, value=value, freshness=Freshness.RECALCULATED)
    return replace(content, freshness=Freshness.STALE, recalculated=value)


def agrees(content: Content, result: Result, book: Book) -> bool:
    return _agree(content.value, result, _TOLERANCE, book)


def _agree(stored: CellValue, result: Result, tolerance: float, book: Book) -> bool:
    if isinstance(stored, date | time):
        stored = serial_number(stored, book.epoch)
    if isinstance(stored, int | float) and isinstance(result, int | float):
        return math.isclose(stored, result, rel_tol=tolerance, abs_tol=tolerance)
    if isinstance(stored, ErrorValue):
        return isinstance(result, ErrorValue)
    return stored == result
