"""What keeps a model from being recalculated and followed: errors, circles, links and the like."""

import re
from collections import defaultdict
from collections.abc import Iterator

from ifcosts.reading.files.book import NOT_CALCULATED
from ifcosts.reading.files.formulas.freshness import LINK_WITHOUT_VALUE
from ifcosts.reading.files.formulas.graph import Place
from ifcosts.reading.grid import Content, ErrorValue, Freshness
from ifcosts.review.model_check.model import Fault, Model, quoted
from ifcosts.schema import Severity

# These ask where a cell is and not what it holds, so naming their own cell makes no circle.
_ASK_FOR_A_PLACE = {"ROW", "ROWS", "COLUMN", "COLUMNS", "CELL", "OFFSET", "ISFORMULA", "SHEET"}
_EQUALITY = re.compile(r"<>|(?<![<>])=")
_WORKBOOK = re.compile(r"\[[^\[\]]+\]")


def errors(model: Model, feeding: set[Place]) -> Iterator[Fault]:
    """Each where it starts. One that a formula only passes on is counted with it."""
    codes = {
        place: content.value.code
        for place, content in model.cells()
        if isinstance(content.value, ErrorValue)
        and content.value not in (NOT_CALCULATED, LINK_WITHOUT_VALUE)
    }
    graph = model.graph
    codes |= {place: "#REF!" for place, each in graph.formulas.items() if "#REF!" in each.text}
    causes: dict[tuple[int, str, bool], list[Place]] = defaultdict(list)
    for place, code in codes.items():
        analysis = graph.formulas.get(place)
        if analysis and "NA" in analysis.functions and code == "#N/A" and place not in feeding:
            continue  # the way to leave a gap in a chart
        if "#REF!" in model.formula(place) or codes.keys().isdisjoint(graph.precedents(place)):
            causes[place[0], code, place in feeding].append(place)
    for (_, code, feeds), places in causes.items():
        readers = [
            r for place in places if place not in graph.formulas for r in graph.readers(place)
        ]
        spread = len(codes.keys() & graph.downstream([*places, *readers]) - set(places))
        message = f"{code} arises in {model.listed(places)}"
        if formula := model.formula(min(places)):
            message += f", from {quoted(formula)}"
        message += f", and spreads to {spread:,} more." if spread else "."
        severity = Severity.ERROR if feeds else Severity.WARNING
        yield Fault("model-error", message, tuple(sorted(places)), severity)


def circles(model: Model) -> Iterator[Fault]:
    graph = model.graph
    unordered = graph.formulas.keys() - set(graph.in_order())
    candidates = {p for p in unordered if graph.formulas[p].functions.isdisjoint(_ASK_FOR_A_PLACE)}
    causes: list[set[Place]] = []
    for circle in graph.circles(candidates):  # a circle in each period is one circle, copied
        same = next((each for each in causes if _is_copy(circle, each)), None)
        if same is None:
            causes.append(circle)
        else:
            same |= circle
    for places in causes:
        message = (
            f"A circular reference runs through {model.listed(places)}. What rests on it depends "
            "on how the last iteration ended, and cannot be checked by recalculation."
        )
        yield Fault("model-circular", message, tuple(sorted(places)))


def _is_copy(circle: set[Place], other: set[Place]) -> bool:
    return any(
        {(place[0], place[axis]) for place in circle} == {(p[0], p[axis]) for p in other}
        for axis in (1, 2)
    )


def links(model: Model) -> Iterator[Fault]:
    by_workbook = defaultdict(list)
    for place, analysis in model.graph.formulas.items():
        if analysis.linked:
            workbook = _WORKBOOK.search(analysis.text)
            by_workbook[workbook and workbook[0]].append(place)
    for places in by_workbook.values():
        message = (
            f"Another workbook is read in {model.listed(places)}, as in "
            f"{quoted(model.formula(min(places)))}. Its figures cannot be checked: bring them in."
        )
        yield Fault("model-external-link", message, tuple(sorted(places)))


def hidden_sheets(model: Model) -> Iterator[Fault]:
    sheets = model.book.sheets
    if not any(sheet.hidden for sheet in sheets):
        return
    shown = (place for place in model.graph.formulas if not sheets[place[0]].hidden)
    sources = model.graph.upstream(shown)
    for index, sheet in enumerate(sheets):
        if sheet.hidden and (places := sorted(p for p in sources if p[0] == index)):
            message = (
                f"The sheet {sheet.name} is hidden, yet the visible sheets rest on "
                f"{model.listed(places)}. Unhide it."
            )
            yield Fault("model-hidden-sheet", message, tuple(places))


def stale_values(model: Model) -> Iterator[Fault]:
    stale = {p: content for p, content in model.cells() if content.freshness is Freshness.STALE}
    if not stale:
        return
    doubtful = model.graph.downstream(p for p, cell in model.cells() if _tests_equality(cell))
    stale = {place: content for place, content in stale.items() if place not in doubtful}
    roots = [place for place in stale if stale.keys().isdisjoint(model.graph.precedents(place))]
    if roots:
        first = stale[roots[0]]
        result = first.recalculated
        message = (
            f"The file stores {quoted(first.value)} here, but {quoted(first.formula)} gives "
            f"{quoted(result.code if isinstance(result, ErrorValue) else result)}."
            f"{f' {len(stale):,} stored values differ in all.' * (len(stale) > 1)} "
            "Recalculate the model in full, and save it."
        )
        yield Fault("model-stale", message, tuple(roots))


def _tests_equality(content: Content) -> bool:
    """And came out otherwise. Excel overlooks a difference in the last bits, and we do not."""
    return (
        content.freshness in (Freshness.STALE, Freshness.RECALCULATED)
        and content.value in (0, 1)
        and bool(_EQUALITY.search(content.formula or "", 1))
    )


def unchecked(model: Model) -> Iterator[Fault]:
    """So that silence is not taken for a clean bill."""
    beyond = [p for p, cell in model.cells() if cell.formula and p not in model.graph.formulas]
    if beyond:
        message = (
            f"The model is too large to trace in full: {len(beyond):,} formulas were only "
            "compared with their neighbours."
        )
        yield Fault("model-unread", message)
    valueless = [place for place, cell in model.cells() if cell.value is NOT_CALCULATED]
    if valueless and model.graph.formulas:  # what a circle leads to is counted with the circle
        valueless = sorted(set(model.graph.in_order()).intersection(valueless))
    if valueless:
        message = (
            f"No value is stored in {model.listed(valueless)}, and we could not calculate one. "
            "Recalculate the model in Excel, and save it."
        )
        yield Fault("model-unread", message, tuple(valueless[:1]))
