"""What each line is to the others, by its formulas: typed, a link, a total, or derived."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from ifcosts.reading.files.addresses import parse_area
from ifcosts.reading.files.book import Book, CellFinder
from ifcosts.reading.files.formulas.analysis import TOKEN, Analyser
from ifcosts.reading.grid import Area
from ifcosts.reading.layout import Line, Page, Token

_ADDING = re.compile(r"SUM\(|SUBTOTAL\((?:9|109),|N\(", re.IGNORECASE)
PICKING = re.compile(r"(?i)=?(?:INDEX|CHOOSE|OFFSET|SWITCH|IFS?|[HVX]LOOKUP)\([^*/]*$")
_MOST_CELLS = 2000  # of one range
_MOST_LINES = 2000  # upstream of some results


class Made(Enum):
    TYPED = auto()
    LINK = auto()  # another line's cell, or minus it
    TOTAL = auto()  # other lines, added or taken away
    DERIVED = auto()


@dataclass(frozen=True)
class Source:
    line: Line
    token: Token  # the first of its cells that is read, or of its numbers
    sign: int = 0  # in a link or a total


@dataclass(frozen=True)
class Formula:
    made: Made
    sources: tuple[Source, ...] = ()  # one for each other line that it reads
    text: str = ""  # with each defined name spelt out

    @property
    def lines(self) -> list[Line]:
        return [source.line for source in self.sources]


_TYPED = Formula(Made.TYPED)


def reads(token: Token, other: Token) -> bool:
    """Whether a cell's formula names another cell of its sheet, alone or as a range's end."""
    formula = (token.content.formula or "").replace("$", "")
    return bool(formula and re.search(rf"(?<![\w!]){other.cell.address}\b", formula))


class Formulas:
    """Looks at a line only when asked, so a large model costs only the lines that matter."""

    def __init__(self, pages: Sequence[Page]) -> None:
        self._pages = pages
        self._indexes = {page.name.lower(): index for index, page in enumerate(pages)}
        self._finders: dict[int, CellFinder] = {}
        self._of_lines: dict[Line, Formula] = {}
        self._known: dict[tuple[str, int, int], Formula] = {}

    def of(self, line: Line) -> Formula:
        """By the middle one of its figures, since the first and the last are often special."""
        if line not in self._of_lines:
            figures = [token for token in line.numbers if token.content.value] or line.numbers
            calculated = [token for token in figures if token.content.formula]
            is_typed = 2 * len(calculated) < len(figures) or not calculated
            self._of_lines[line] = _TYPED if is_typed else self.at(calculated[len(calculated) // 2])
        return self._of_lines[line]

    def at(self, token: Token) -> Formula:
        if not token.content.formula:
            return _TYPED
        place = token.sheet, token.row, token.column
        if place not in self._known:
            self._known[place] = self._formula(token, token.content.formula)
        return self._known[place]

    def upstream(self, results: Iterable[Line]) -> set[Line]:
        """The lines that these rest on, however indirectly."""
        found: set[Line] = set()
        pending = list(results)
        while pending and len(found) < _MOST_LINES:
            new = [line for line in self.of(pending.pop()).lines if line not in found]
            found.update(new)
            pending += new
        return found

    def workings(self, results: Iterable[Token]) -> set[Token]:
        """A cell of each line that these cells rest on, however indirectly."""
        found: set[Token] = set()
        pending = list(results)
        while pending and len(found) < _MOST_LINES:
            new = [each.token for each in self.at(pending.pop()).sources if each.token not in found]
            found.update(new)
            pending += new
        return found

    @cached_property
    def _analyser(self) -> Analyser:
        sheets = [page.sheet for page in self._pages]
        book = Book(sheets)
        book.names = {(s.name, name): text for s in sheets for name, text in s.names.items()}
        return Analyser(book)

    def _formula(self, token: Token, formula: str) -> Formula:
        home = self._indexes[token.sheet.lower()]
        analysis = self._analyser.analyse(formula, home)
        own = self._pages[home].line_at(token.row, token.column)
        signed = None if analysis.linked else self._terms(analysis.text, home)
        areas = signed or [(0, sheet, area) for sheet, area in analysis.areas]
        sources: dict[Line, Source] = {}
        is_all_seen, reads_own = True, False
        for sign, sheet, area in areas:
            for line, cell in self._lines_in(sheet, area):
                if line and line is not own:
                    if line not in sources or (cell.is_number and not sources[line].token.is_value):
                        sources[line] = Source(line, cell, sign)
                elif cell.is_number:
                    is_all_seen, reads_own = False, reads_own or line is not None
        # A live column only picks one of its own line's cases, though it may look over all lines.
        is_live = own and reads_own and not own.timeline and PICKING.match(analysis.text)
        if is_live or not (sources or analysis.areas):
            return _TYPED
        made = Made.DERIVED
        if signed and sources and is_all_seen:
            area = signed[0][2]
            made = Made.LINK if len(signed) == 1 and area[:2] == area[2:] else Made.TOTAL
        if made is Made.TOTAL:  # a range may take in headings
            sources = {line: source for line, source in sources.items() if source.token.is_value}
        return Formula(made, tuple(sources.values()), analysis.text)

    def _lines_in(self, sheet: int, area: Area) -> Iterator[tuple[Line | None, Token]]:
        page = self._pages[sheet]
        if sheet not in self._finders:
            self._finders[sheet] = CellFinder(page.sheet)
        for _, (row, column) in zip(
            range(_MOST_CELLS), self._finders[sheet].within(area), strict=False
        ):
            if token := page.grid.get(row, {}).get(column):
                yield page.line_at(row, column), token

    def _terms(self, formula: str, home: int) -> list[tuple[int, int, Area]] | None:
        """The sign, sheet and area of each reference, if they are only added and taken away."""
        terms, outer, sign, end = [], [1], 1, 0
        text = _ADDING.sub("(", formula).removeprefix("=")
        for token in (*(each for each in TOKEN.finditer(text) if each["area"]), None):
            for symbol in text[end : token.start() if token else None]:
                if symbol == "(":
                    outer.append(outer[-1] * sign)
                elif symbol == ")" and len(outer) > 1:
                    outer.pop()
                elif symbol not in "+-, ":
                    return None
                sign = -sign if symbol == "-" else sign if symbol in "+ " else 1
            if token:
                name = (token["sheet"] or "").removeprefix("'").removesuffix("'").replace("''", "'")
                sheet = self._indexes.get(name.lower()) if name else home
                if sheet is None:
                    return None
                terms.append((outer[-1] * sign, sheet, parse_area(token["area"])))
                sign, end = 1, token.end()
        return terms
