"""Tells a file's format from its content, and hands it to that format's reader."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PureWindowsPath

from ifcosts.reading.files import limits, refusals
from ifcosts.reading.files.book import Book
from ifcosts.reading.files.delimited import read_delimited
from ifcosts.reading.files.encryption import EncryptedError, decrypted
from ifcosts.reading.files.ods import read_ods
from ifcosts.reading.files.package import Package, part_of_kind
from ifcosts.reading.files.xlsb import read_xlsb
from ifcosts.reading.files.xlsx import read_xlsx
from ifcosts.reading.grid import Sheet
from ifcosts.schema import Refusal

_ZIP = b"PK\x03\x04", b"PK\x05\x06"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_OTHER_SIGNATURES = {
    b"%PDF-": "a PDF document",
    b"{\\rtf": "a text document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"GIF8": "an image",
    b"II*\x00": "an image",
    b"MM\x00*": "an image",
    b"\x1f\x8b": "a compressed archive",
    b"7z\xbc\xaf": "a compressed archive",
    b"Rar!": "a compressed archive",
}
# VBA, Excel 4 macro sheets, and LibreOffice's modules and scripts, but not its empty libraries.
_MACRO_PART = re.compile(r".*vbaproject\.bin|.*macrosheets/.+|basic/.+/(?!script-lb).+|scripts/.+")
_MACRO_STORAGE = "_VBA_PROJECT_CUR".encode("utf-16-le")
_OTHER_MAIN_PARTS = {"word": "a Word document", "ppt": "a PowerPoint presentation"}


def load_sheets(data: bytes, name: str) -> list[Sheet]:
    """The worksheets of a file, in order. `name` only names the one sheet of a CSV file."""
    with _guarded():
        book = load_book(data, name)
        if book.has_formulas:
            from ifcosts.reading.files.formulas import recalculate  # slow to import

            recalculate(book)
        return book.finished_sheets()


def load_book(data: bytes, name: str) -> Book:
    """The cells as they are stored, with nothing calculated."""
    if not data:
        raise refusals.empty()
    if len(data) > limits.MAX_FILE_BYTES:
        raise refusals.file_too_large()
    with _guarded():
        try:
            book = _read(data, PureWindowsPath(name))
        except EncryptedError:
            book = _read(decrypted(data), PureWindowsPath(name))
    if not book.sheets:
        raise Refusal.because(
            "The workbook has no worksheet.", "Give the workbook that holds the inputs."
        )
    return book


@contextmanager
def _guarded() -> Iterator[None]:
    try:
        with collector_paused():
            yield
    except (Refusal, ImportError):  # a broken installation is not the file's fault
        raise
    except Exception as error:  # zip, XML and binary parsers each fail in ways of their own
        raise refusals.damaged() from error


@contextmanager
def collector_paused() -> Iterator[None]:
    """Every cell is kept, so collecting garbage meanwhile would only walk them again and again."""
    if was_running := gc.isenabled():  # or else another thread may be about to start it again
        gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


def _read(data: bytes, name: PureWindowsPath) -> Book:
    if data.startswith(_ZIP):
        package = Package(data)
        return replace(_read_package(package), has_macros=package.has_part_like(_MACRO_PART))
    if data.startswith(_COMPOUND_FILE):
        from ifcosts.reading.files.xls import read_xls  # slow to import

        return replace(read_xls(data), has_macros=_MACRO_STORAGE in data)
    for signature, kind in _OTHER_SIGNATURES.items():
        if data.startswith(signature):
            raise refusals.not_a_spreadsheet(kind)
    if name.name.startswith("~$") and b"\x00" in data:
        raise refusals.not_a_spreadsheet("Excel's marker for a workbook that is open")
    return read_delimited(data, name.stem or "CSV")


def _read_package(package: Package) -> Book:
    if "mimetype" in package or "content.xml" in package:
        media_type = next(package.chunks("mimetype"), b"") if "mimetype" in package else b""
        if media_type and b"spreadsheet" not in media_type:
            raise refusals.not_a_spreadsheet("a text document, a drawing or a presentation")
        return read_ods(package)
    main = part_of_kind(package.relations(), "officeDocument") or "xl/workbook.xml"
    if kind := _OTHER_MAIN_PARTS.get(main.partition("/")[0]):
        raise refusals.not_a_spreadsheet(kind)
    if main in package:
        return (read_xlsb if main.endswith(".bin") else read_xlsx)(package, main)
    if "[Content_Types].xml" in package:
        raise refusals.damaged()
    if "Index/Document.iwa" in package:
        raise refusals.unsupported("an Apple Numbers or Pages document")
    raise refusals.not_a_spreadsheet("a zip archive")
