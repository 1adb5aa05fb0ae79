"""What a formula refers to, and whether it can be handed to the calculation engine."""

import re
from dataclasses import dataclass, field

from ifcosts.reading.files.addresses import AREA_PATTERN, parse_area
from ifcosts.reading.files.book import Book, CellFinder
from ifcosts.reading.files.formulas.subtotals import SUBTOTALS, counted_ranges
from ifcosts.reading.files.limits import LAST_COLUMN, MAX_RECALCULATION_READS
from ifcosts.reading.grid import Area

TOKEN = re.compile(
    rf"""
      "[^"]*" | \#[A-Z/0]+[!?]? | [0-9.]+[eE][+-]?[0-9]+
    | (?P<function>[\w.]+)\(
    | (?:(?P<sheet>'(?:[^']|'')+'|\[[^\[\]]+\][\w.]*|[\w.]+)!)?
      (?:(?P<area>{AREA_PATTERN})|(?P<name>(?:[^\W\d]|\\)[\w.\\?]*))
    | [0-9.]+ | (?P<sign>[(),:\[#!@])
    """,
    re.VERBOSE,
)
_OTHER_WORKBOOK = re.compile(r"\[.+\]|\.(xl[a-z]{1,2}|ods|csv)$", re.IGNORECASE)
_RELATIVE = re.compile(r"(?<![$A-Za-z])[A-Za-z]|(?<![$0-9])[0-9]")
_LONGEST_FORMULA = 8192  # as in Excel
_DEEPEST_NAME = 8

# Given a range, these and the operators take the cell in line with the formula in older versions
# of Excel, and all of the cells in the engine.
_ONE_VALUE_FUNCTIONS = {
    "IF", "IFS", "IFERROR", "IFNA", "CHOOSE", "ABS", "INT", "MOD", "POWER", "ROUND", "ROUNDUP",
    "ROUNDDOWN", "SQRT", "EXP", "LN", "NOT", "N", "DATE", "YEAR", "MONTH", "DAY", "EDATE",
    "EOMONTH", "ISBLANK", "ISNUMBER", "ISERROR", "TEXT", "VALUE",
}  # fmt: skip


@dataclass
class Analysis:
    text: str = ""  # with each defined name replaced by its definition
    areas: list[tuple[int, Area]] = field(default_factory=list)  # with the index of their sheet
    functions: set[str] = field(default_factory=set)
    linked: bool = False  # it names another workbook
    understood: bool = True  # `areas` is all that it reads, and it gives one value


@dataclass
class _Call:
    """A bracket that is open, with the function before it if there is one."""

    function: str
    first_area: int  # its index among those of the formula
    arguments: int = 1
    opening: str = ""  # its first characters, from the function on


class Analyser:
    def __init__(self, book: Book) -> None:
        self._book = book
        self._finders: dict[int, CellFinder] = {}
        self._sheet_indexes = {sheet.name.lower(): i for i, sheet in enumerate(book.sheets)}

    def analyse(self, formula: str, sheet: int) -> Analysis:
        analysis = Analysis(understood=formula.startswith("="))  # an array's starts with a brace
        analysis.text = self._expand(formula, sheet, analysis, calls=[], depth=0)
        if len(analysis.text) > _LONGEST_FORMULA:
            analysis.understood = False
        return analysis

    def _expand(self, text: str, home: int, found: Analysis, calls: list[_Call], depth: int) -> str:
        """Notes what `text` refers to."""
        if depth > _DEEPEST_NAME or len(text) > _LONGEST_FORMULA:
            found.understood = False
            return ""
        room = _LONGEST_FORMULA

        def visit(token: re.Match[str]) -> str:
            nonlocal room
            if function := token["function"]:
                function = function.upper().removeprefix("_XLFN.").removeprefix("_XLWS.")
                found.functions.add(function)
                opening = text[token.start() : token.end() + 10]
                calls.append(_Call(function, len(found.areas), opening=opening))
            elif token["sign"] == "(":
                calls.append(_Call("", len(found.areas)))
            elif token["sign"] == "," and calls:
                calls[-1].arguments += 1
            elif token["sign"] == ")" and calls:
                _add_implied_area(calls.pop(), found)
            elif token["sign"]:  # a table, a spill, or a range with a calculated end
                found.understood = False
            elif token["area"] or token["name"]:
                sheet = self._sheet_index(token["sheet"], found) if token["sheet"] else home
                if sheet is None:
                    found.understood = False
                elif token["area"] and (area := parse_area(token["area"])).right <= LAST_COLUMN:
                    found.areas.append((sheet, area))
                    relative_name = depth and _RELATIVE.search(token["area"])
                    if relative_name or (":" in token["area"] and _wants_one_value(calls)):
                        found.understood = False
                    elif calls and calls[-1].function in SUBTOTALS and calls[-1].arguments > 1:
                        return self._counted(token, sheet, calls[-1], found)
                elif (name := (token["name"] or token["area"]).lower()) not in ("true", "false"):
                    definition = self._definition(name, sheet)
                    if definition is None or room < 0:
                        found.understood = False
                        return token[0]
                    expansion = self._expand(definition, sheet, found, calls, depth + 1)
                    room -= len(expansion)
                    return expansion if TOKEN.fullmatch(definition) else f"({expansion})"
            return token[0]

        return TOKEN.sub(visit, text)

    def _counted(self, reference: re.Match[str], index: int, call: _Call, found: Analysis) -> str:
        """A reference in a subtotal, without the cells that the subtotal passes over."""
        sheet = self._book.sheets[index]
        if index not in self._finders:
            self._finders[index] = CellFinder(sheet)
        finder, ranges = self._finders[index], None
        if finder.reads <= MAX_RECALCULATION_READS:
            area = parse_area(reference["area"])
            filtered = self._book.filtered_rows.get(sheet.name, set())
            ranges = counted_ranges(call.opening, area, sheet, finder, filtered)
        if ranges is None:
            found.understood = False
            return reference[0]
        prefix = reference[0].removesuffix(reference["area"])
        return ",".join(prefix + each for each in ranges)

    def _sheet_index(self, spelling: str, found: Analysis) -> int | None:
        name = spelling[1:-1].replace("''", "'") if spelling.startswith("'") else spelling
        index = self._sheet_indexes.get(name.lower())
        if index is None and _OTHER_WORKBOOK.search(name):
            found.linked = True
        return index

    def _definition(self, name: str, sheet: int) -> str | None:
        names = self._book.names
        return names.get((self._book.sheets[sheet].name, name)) or names.get((None, name))


def _wants_one_value(calls: list[_Call]) -> bool:
    return all(not call.function or call.function in _ONE_VALUE_FUNCTIONS for call in calls)


def _add_implied_area(call: _Call, found: Analysis) -> None:
    """SUMIF(A1:A9,1,B1) adds up B1:B9: the last range takes the shape of the first."""
    if call.function not in ("SUMIF", "AVERAGEIF") or call.arguments < 3:
        return
    if areas := found.areas[call.first_area :]:
        (_, shape), (sheet, (top, left, _, _)) = areas[0], areas[-1]
        bottom, right = top + shape.bottom - shape.top, left + shape.right - shape.left
        found.areas.append((sheet, Area(top, left, bottom, right)))
