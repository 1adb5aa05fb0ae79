"""Which formulas to recalculate, and which cells they depend on."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TypeAlias

from ifcosts.reading.files import limits
from ifcosts.reading.files.book import Book, CellFinder
from ifcosts.reading.files.formulas.analysis import Analyser, Analysis
from ifcosts.reading.grid import Area, Content, Sheet

Place: TypeAlias = tuple[int, int, int]  # the sheet's index, the row and the column
_Node: TypeAlias = Place | tuple[int, Area]  # an area is a node, so that formulas can share it

# In arithmetic, the text 1.500 is one and a half or fifteen hundred, as the user's locale has it.
_LOCAL_NUMBER = re.compile(r"[\W\d]*\d[.,/'\s-]\d[\W\d]*")
_LONGEST_NUMBER = 40  # characters


class Graph:
    """Every formula of a usual workbook; of a large one, as many as the limits allow.

    It then starts from the sheets with the fewest formulas, which is where inputs are kept.
    `effort` multiplies the limits.
    """

    def __init__(self, book: Book, effort: int = 1) -> None:
        self.formulas: dict[Place, Analysis] = {}
        self.cells: dict[Place, Content] = {}  # those formulas, and all that they read
        self._dependents: dict[_Node, list[_Node]] = defaultdict(list)
        self._sheets = book.sheets
        self._finders = [CellFinder(sheet) for sheet in book.sheets]
        self._analyser = Analyser(book)
        self._reads_left = limits.MAX_RECALCULATION_READS * effort
        most_formulas = limits.MAX_RECALCULATED_FORMULAS * effort

        for place in _starting_places(book, most_formulas):
            self.cells[place] = self._content(place)
        queue = deque(self.cells)
        while queue and len(self.formulas) < most_formulas:
            place = queue.popleft()
            analysis = self._analyser.analyse(self.cells[place].formula or "", place[0])
            self.formulas[place] = analysis
            for sheet, area in analysis.areas:
                if (sheet, area) not in self._dependents:
                    if not self._can_afford(sheet, area):
                        analysis.understood = False
                        continue
                    queue.extend(self._add_area(sheet, area))
                self._dependents[sheet, area].append(place)
                if self._depends_on_locale(sheet, area):
                    analysis.understood = False

    def is_link(self, place: Place, content: Content) -> bool:
        """Whether a cell, in the graph or not, itself names another workbook."""
        if place in self.formulas:
            return self.formulas[place].linked
        formula = content.formula or ""
        return "[" in formula and self._analyser.analyse(formula, place[0]).linked

    def downstream(self, sources: Iterable[Place]) -> set[_Node]:
        """The sources and whatever depends on them, however indirectly."""
        found: set[_Node] = set(sources)
        pending = list(found)
        while pending:
            for node in self._dependents.get(pending.pop(), ()):
                if node not in found:
                    found.add(node)
                    pending.append(node)
        return found

    def upstream(self, results: Iterable[Place]) -> set[Place]:
        """The results and the cells that they rest on, however indirectly."""
        found = set(results)
        pending, seen = list(found), set()
        while pending:
            for sheet, area in self.areas_read_by(pending.pop()):
                if (sheet, area) not in seen:
                    seen.add((sheet, area))
                    new = [place for place in self.within(sheet, area) if place not in found]
                    found.update(new)
                    pending += new
        return found

    def areas_read_by(self, place: Place) -> list[tuple[int, Area]]:
        """Without those that were too large to take in."""
        areas = self.formulas[place].areas if place in self.formulas else []
        return [each for each in areas if each in self._dependents]

    def precedents(self, place: Place) -> Iterator[Place]:
        for sheet, area in self.areas_read_by(place):
            yield from self.within(sheet, area)

    def within(self, sheet: int, area: Area) -> list[Place]:
        if area[:2] == area[2:]:
            is_filled = area.left in self._sheets[sheet].rows.get(area.top, ())
            return [(sheet, area.top, area.left)] if is_filled else []
        return [(sheet, row, column) for row, column in self._finders[sheet].within(area)]

    def readers(self, place: Place) -> list[Place]:
        """The formulas that name a cell, which may be typed or empty."""
        sheet, row, column = place
        areas = [
            Area(row, column, row, column),
            *(area for area in self._ranges[sheet] if area.holds(row, column)),
        ]
        nodes = (node for area in areas for node in self._dependents.get((sheet, area), ()))
        return [node for node in nodes if len(node) == 3]

    @cached_property
    def _ranges(self) -> dict[int, list[Area]]:
        ranges = defaultdict(list)
        for node in self._dependents:
            if len(node) == 2 and node[1][:2] != node[1][2:]:
                ranges[node[0]].append(node[1])
        return ranges

    def circles(self, candidates: set[Place]) -> list[set[Place]]:
        """Those of the candidates that depend on themselves. Circles that are joined are one."""
        nodes: set[_Node] = {area for place in candidates for area in self.areas_read_by(place)}
        nodes.update(candidates)
        onward = {node: nodes.intersection(self._dependents.get(node, ())) for node in nodes}
        back: dict[_Node, set[_Node]] = {node: set() for node in onward}
        for node, dependents in onward.items():
            for dependent in dependents:
                back[dependent].add(node)
        pending = list(onward)
        while pending:  # peel off whatever only leads into a circle, or out of one
            node = pending.pop()
            if node in onward and not (onward[node] and back[node]):
                for other in onward.pop(node):
                    back[other].remove(node)
                    pending.append(other)
                for other in back.pop(node):
                    onward[other].remove(node)
                    pending.append(other)
        circles = []
        while onward:
            pending, members = [next(iter(onward))], set()
            while pending:
                if (node := pending.pop()) in onward:
                    pending += [*onward.pop(node), *back[node]]
                    if len(node) == 3:
                        members.add(node)
            circles.append(members)
        return circles

    def in_order(self) -> Iterator[Place]:
        """Each formula after those that it reads, leaving out all that a circle leads to."""
        waiting = Counter(node for nodes in self._dependents.values() for node in nodes)
        ready = deque(node for node in self._dependents | self.formulas if not waiting[node])
        while ready:
            node = ready.popleft()
            if len(node) == 3 and node in self.formulas:
                yield node
            for dependent in self._dependents.get(node, ()):
                waiting[dependent] -= 1
                if not waiting[dependent]:
                    ready.append(dependent)

    def _depends_on_locale(self, sheet: int, area: Area) -> bool:
        content = self.cells.get((sheet, area.top, area.left))
        return (
            content is not None
            and isinstance(content.value, str)
            and (area.top, area.left) == (area.bottom, area.right)  # text in a range is passed over
            and bool(_LOCAL_NUMBER.fullmatch(content.value[:_LONGEST_NUMBER]))
        )

    def _can_afford(self, sheet: int, area: Area) -> bool:
        """The engine spends memory on empty cells too, but ends a whole column at the last row."""
        height = area.bottom - area.top + 1
        if height == limits.LAST_ROW:
            height = self._finders[sheet].last_row
        return (
            self._reads_left >= 0
            and height * (area.right - area.left + 1) <= limits.MAX_RECALCULATED_AREA
        )

    def _add_area(self, sheet: int, area: Area) -> list[Place]:
        """Takes in the cells of an area, and gives the formulas among them that are new."""
        finder = self._finders[sheet]
        reads_before = finder.reads
        formulas = []
        for row, column in finder.within(area):
            place = sheet, row, column
            content = self._content(place)
            if content.formula or column > limits.MAX_RECALCULATED_COLUMN:  # either may fail
                self._dependents[place].append((sheet, area))
            if content.formula and place not in self.cells:
                formulas.append(place)
            self.cells[place] = content
        self._reads_left -= finder.reads - reads_before
        return formulas

    def _content(self, place: Place) -> Content:
        sheet, row, column = place
        return self._sheets[sheet].rows[row][column]


def formula_cells(sheet: Sheet) -> Iterator[tuple[int, int, Content]]:
    for row, cells in sheet.rows.items():
        for column, content in cells.items():
            if content.formula:
                yield row, column, content


def _starting_places(book: Book, room: int) -> Iterator[Place]:
    counts = [sum(1 for _ in formula_cells(sheet)) for sheet in book.sheets]
    if sum(counts) > room:
        room //= 2  # the other half is for the formulas that these depend on
    for index in sorted(range(len(counts)), key=counts.__getitem__):
        for row, column, _ in formula_cells(book.sheets[index]):
            if (room := room - 1) < 0:
                return
            yield index, row, column
