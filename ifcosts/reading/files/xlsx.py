"""xlsx, xlsm and Strict Open XML: the parts that the worksheets share.

Only what a value needs is read, so a fault in a fill, a colour or a chart does no harm.
"""

import re
from contextlib import suppress
from xml.parsers.expat import ExpatError

from ifcosts.reading.files import limits, refusals
from ifcosts.reading.files.addresses import parse_area
from ifcosts.reading.files.book import Book
from ifcosts.reading.files.number_formats import BUILT_IN, EPOCH_1904, GENERAL
from ifcosts.reading.files.package import (
    Attributes,
    Package,
    is_true,
    local,
    parse_xml,
    part_of_kind,
)
from ifcosts.reading.files.styles import Font, Style, Text
from ifcosts.reading.files.xlsx_filters import FilterParser
from ifcosts.reading.files.xlsx_sheet import SheetParser
from ifcosts.reading.files.xlsx_text import TextParser, unescape, with_property


def read_xlsx(package: Package, workbook_part: str) -> Book:
    book = Book()
    relations = package.relations(workbook_part)
    tabs = [
        (tab, relations[_relation_id(tab)].part)
        for tab in _read_workbook(package, workbook_part, book)
        if _relation_id(tab) and relations[_relation_id(tab)].kind == "worksheet"
    ]
    parts = [part for _, part in tabs]
    if len(set(parts)) < len(parts):
        raise refusals.damaged()
    package.check_cell_count(parts, {_cell_closing_tag(package, part) for part in parts})

    strings = _read_strings(package, part_of_kind(relations, "sharedStrings"))
    styles = _read_styles(package, part_of_kind(relations, "styles"))
    for tab, part in tabs:
        sheet = book.add_sheet(
            unescape(tab["name"]), hidden=tab.get("state", "visible") != "visible"
        )
        filters = FilterParser()
        SheetParser(book, sheet, strings, styles, filters).parse(package.chunks(part))
        for kind, other in package.relations(part).values():
            if kind == "comments" and other in package:
                sheet.comments = _read_comments(package, other)
            elif kind == "table" and other in package and sheet.hidden_rows:
                parse_xml(package.chunks(other), filters.start)
        if sheet.hidden_rows:
            book.filtered_rows[sheet.name] = filters.filtered(sheet.hidden_rows)
    return book


def _relation_id(tab: Attributes) -> str:
    return next((value for name, value in tab.items() if local(name) == "id"), "")


def _read_workbook(package: Package, part: str, book: Book) -> list[Attributes]:
    """Fills in the book's settings and names, and gives the attributes of each tab."""
    tabs: list[Attributes] = []
    name: Attributes = {}
    text: list[str] = []

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal name
        text.clear()
        match local(tag):
            case "sheet":
                tabs.append(attributes)
            case "workbookPr" if is_true(attributes.get("date1904")):
                book.epoch = EPOCH_1904
            case "calcPr":
                book.awaits_calculation = is_true(attributes.get("fullCalcOnLoad"))
            case "definedName":
                name = attributes

    def end(tag: str) -> None:
        if local(tag) == "definedName" and (index := int(name.get("localSheetId", -1))) < len(tabs):
            scope = unescape(tabs[index]["name"]) if index >= 0 else None
            book.names[scope, name["name"].lower()] = "".join(text)

    parse_xml(package.chunks(part), start, end, text.append)
    return tabs


def _cell_closing_tag(package: Package, part: str) -> bytes:
    """`</c>`, with the prefix that the part gives its tags. An empty cell has none."""
    root = re.search(rb"<(\w{1,40}:)worksheet", next(package.chunks(part, 1024), b""))
    return b"</%bc>" % (root[1] if root else b"")


def _read_strings(package: Package, part: str | None) -> list[Text]:
    strings: list[Text] = []
    characters: list[str] = []
    parser = TextParser()

    def start(tag: str, attributes: Attributes) -> None:
        characters.clear()
        if tag not in ("si", "t"):
            parser.start(local(tag), attributes)

    def end(tag: str) -> None:
        if (tag := local(tag)) != "si":
            parser.end(tag, characters)
        elif len(strings) < limits.MAX_CELLS:
            strings.append(parser.take())
        else:
            raise refusals.too_many_cells()

    if part and part in package:
        parse_xml(package.chunks(part), start, end, characters.append)
    return strings


def _read_comments(package: Package, part: str) -> dict[tuple[int, int], str]:
    """Excel keeps a copy of each threaded comment here too."""
    comments: dict[tuple[int, int], list[str]] = {}
    text: list[str] = []

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal text
        if local(tag) == "comment":
            text = []
            with suppress(ValueError):  # its cell is gone
                comments[parse_area(attributes.get("ref", "#REF!"))[:2]] = text

    with suppress(ExpatError):  # the cells are whole, and so are the comments before the fault
        parse_xml(package.chunks(part), start, text=lambda characters: text.append(characters))
    return {place: unescape("".join(each)).strip() for place, each in comments.items()}


def _read_styles(package: Package, part: str | None) -> dict[str, Style]:
    """Each cell style, by its index as a cell spells it."""
    codes = dict(BUILT_IN)
    fonts: dict[str, Font] = {}
    styles: list[Attributes] = []
    section = ""

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal section
        match local(tag):
            case "numFmts" | "fonts" | "cellStyleXfs" | "cellXfs" | "dxfs" | "extLst" as name:
                section = name
            case "numFmt" if section == "numFmts":
                codes[int(attributes["numFmtId"])] = attributes.get("formatCode", GENERAL)
            case "font" if section == "fonts":
                fonts[str(len(fonts))] = Font()
            case "strike" | "vertAlign" as name if section == "fonts" and fonts:
                last = str(len(fonts) - 1)
                fonts[last] = with_property(fonts[last], name, attributes)
            case "xf" if section == "cellXfs":
                styles.append(attributes)
            case "alignment" if section == "cellXfs" and styles:
                styles[-1] |= attributes

    if part and part in package:
        parse_xml(package.chunks(part), start)
    return {
        str(index): Style(
            codes.get(int(style.get("numFmtId", 0)), GENERAL),
            fonts.get(style.get("fontId", "0"), Font()),
            style.get("horizontal") == "centerContinuous",
        )
        for index, style in enumerate(styles)
    }
