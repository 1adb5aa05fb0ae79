"""Calculation by formualizer.

It is given cells, not the file: it rejects a whole file for one formula that it cannot read.
"""

from __future__ import annotations

from contextlib import suppress
from datetime import date, time
from functools import lru_cache
from importlib.util import find_spec
from typing import Any

from ifcosts.reading.files import limits
from ifcosts.reading.files.book import Book
from ifcosts.reading.files.formulas.graph import Place
from ifcosts.reading.files.number_formats import EPOCH_1904, serial_number
from ifcosts.reading.grid import CellValue, ErrorValue

IS_INSTALLED = find_spec("formualizer") is not None  # it is not, on Windows on ARM
if IS_INSTALLED:
    import formualizer

Result = float | str | bool | ErrorValue

# Any other kind of error says that the engine failed, not what Excel would show.
_ERROR_CODES = {"Div": "#DIV/0!", "Na": "#N/A", "Num": "#NUM!", "Ref": "#REF!", "Value": "#VALUE!"}
_ERROR_KINDS = {code: kind for kind, code in _ERROR_CODES.items()}


def calculate(
    book: Book, values: dict[Place, CellValue], formulas: dict[Place, str]
) -> dict[Place, Result]:
    """The result of each formula that the engine can calculate. Dates are serial numbers.

    Each formula should come after those that it reads: otherwise time grows with their square.
    """
    if not IS_INSTALLED:
        return {}
    try:
        return _calculate(book, values, formulas)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in Rust is not an Exception
        return {}


def _calculate(
    book: Book, values: dict[Place, CellValue], formulas: dict[Place, str]
) -> dict[Place, Result]:
    engine = _new_workbook(is_1904=book.epoch == EPOCH_1904)
    names = [sheet.name for sheet in book.sheets]
    for name in names:
        engine.add_sheet(name)
        engine.set_value(name, 1, 1, None)  # or it fills in everything up to the first cell given
    for (sheet, row, column), value in values.items():
        engine.set_value(names[sheet], row, column, _literal(value, book))
    accepted = []
    for (sheet, row, column), formula in formulas.items():
        with suppress(RuntimeError):  # it cannot be parsed
            engine.set_formula(names[sheet], row, column, formula)
            accepted.append((sheet, row, column))
    engine.evaluate_all()
    return {
        (sheet, row, column): result
        for sheet, row, column in accepted
        if (result := _result(engine.get_value(names[sheet], row, column))) is not None
    }


@lru_cache(maxsize=1024)
def has_function(name: str) -> bool:
    """Asked beforehand, since IFERROR would hide the lack of one behind a wrong result."""
    if not IS_INSTALLED:
        return False
    engine = _new_workbook(is_1904=False)
    engine.add_sheet("Sheet")
    try:
        engine.set_formula("Sheet", 1, 1, f"={name}()")
        result = engine.evaluate_cell("Sheet", 1, 1)
    except (RuntimeError, formualizer.ExcelEvaluationError):
        return False
    return not (isinstance(result, dict) and result["kind"] == "Name")


def _new_workbook(*, is_1904: bool) -> formualizer.Workbook:
    settings = formualizer.EvaluationConfig()
    settings.enable_parallel = False  # a batch already has a process on each core
    settings.date_system = "1904" if is_1904 else "1900"
    settings.max_eval_time_ms = limits.MAX_RECALCULATION_SECONDS * 1000
    engine = formualizer.Workbook(
        config=formualizer.WorkbookConfig(
            mode=formualizer.WorkbookMode.Ephemeral, eval_config=settings
        )
    )
    engine.set_temporal_egress("serial")
    return engine


def _literal(value: CellValue, book: Book) -> object:
    if isinstance(value, ErrorValue):
        return formualizer.LiteralValue.error(_ERROR_KINDS.get(value.code, "Value"), None)
    if isinstance(value, date | time):
        return serial_number(value, book.epoch)
    return value if isinstance(value, bool | str) else float(value)


def _result(value: Any) -> Result | None:
    if isinstance(value, dict):
        code = _ERROR_CODES.get(value.get("kind", ""))
        return ErrorValue(code) if code else None
    if isinstance(value, bool | str):
        return value
    return float(value) if isinstance(value, int | float) else None
