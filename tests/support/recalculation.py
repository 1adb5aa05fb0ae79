"""Three spreadsheet engines that know nothing of ours, each forced to calculate every formula."""

import re
import subprocess
from functools import cache
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import formualizer
import ironcalc
import numpy as np
import openpyxl
import pytest
from openpyxl.utils import get_column_letter
from python_calamine import CalamineWorkbook

from ifcosts.methods import method_named
from ifcosts.model.absence import NO_VALUE_TEXT
from ifcosts.writing.audit import audit_workbook
from ifcosts.writing.audit.layout import Layout
from tests.support.parts import Parts
from tests.support.tools import program

ENGINES = ("formualizer", "libreoffice")  # ironcalc takes the empty cells that openpyxl saves for 0
_SHOWN_NUMBER = re.compile(r"-?\d[\d,]*\.?(\d*)")
TOLERANCE = 1e-9

# Always recalculate; and never take this for a new version, which begins by testing its graphics.
_SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
<item oor:path="/org.openoffice.Setup/Product">
<prop oor:name="ooSetupLastVersion" oor:op="fuse"><value>999.0</value></prop></item>
</oor:items>"""


@cache
def _profile():
    folder = TemporaryDirectory(prefix="ifcosts-libreoffice-")
    user = Path(folder.name, "user")
    user.mkdir()
    (user / "registrymodifications.xcu").write_text(_SETTINGS)
    return folder


def saved_by_libreoffice(*workbooks, to="xlsx"):
    """Each workbook opened, recalculated and saved, in one run."""
    soffice = program("soffice", "libreoffice")
    with TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number}.xlsx") for number in range(len(workbooks))]
        for path, data in zip(paths, workbooks, strict=True):
            path.write_bytes(data)
        profile = f"-env:UserInstallation={Path(_profile().name).as_uri()}"
        out = Path(folder, "out")
        command = [soffice, profile, "--headless", "--convert-to", to, "--outdir", out, *paths]
        subprocess.run(command, check=True, capture_output=True, timeout=300)
        return [(out / f"{path.stem}.{to}").read_bytes() for path in paths]


def saved_by_ironcalc(workbook):
    with TemporaryDirectory() as folder:
        source, saved = Path(folder, "source.xlsx"), Path(folder, "saved.xlsx")
        source.write_bytes(workbook)
        model = ironcalc.load_from_xlsx(str(source))
        model.evaluate()
        model.save_to_xlsx(str(saved))
        return saved.read_bytes()


def recalculated(engine, *workbooks):
    """The workbooks as `engine` calculates them, once their stored values are wiped."""
    if engine == "ironcalc":  # which complains of each formula that has no value
        return [saved_by_ironcalc(_wiped(data, b"<v>-7</v>")) for data in workbooks]
    wiped = [_wiped(data) for data in workbooks]
    if engine == "libreoffice":
        return saved_by_libreoffice(*wiped)
    return [formualizer.recalculate_xlsx_bytes(data)["bytes"] for data in wiped]


def _wiped(data, value=b""):
    parts = Parts(data)
    parts.replace_in_sheets(rb"</f><v>[^<]*</v>", b"</f>" + value)
    return parts.to_bytes()


def edited(data, change):
    """The workbook after `change(book)`. openpyxl keeps no stored value of any formula."""
    book = openpyxl.load_workbook(BytesIO(data))
    change(book)
    saved = BytesIO()
    book.save(saved)
    return saved.getvalue()


def cells_named(book, name):
    [(sheet, area)] = book.defined_names[name].destinations
    cells = book[sheet][area]
    return list(cells[0]) if isinstance(cells, tuple) else [cells]


def with_overrides(data, overrides):
    """The workbook with these overrides typed in: a number, or a list from the first year."""

    def type_in(book):
        for name, value in overrides.items():
            cells = cells_named(book, f"override_{name}")
            for cell, each in zip(cells, _listed(value), strict=False):
                cell.value = each

    return edited(data, type_in)


def variant(data, overrides):
    """Like `with_overrides`, but quick, and only for an engine to calculate.

    It lacks the charts and the looks of whole rows, which take most of LibreOffice's time.
    """
    parts = Parts(data)
    for name, value in overrides.items():
        sheet, row, columns = parts.named(f"override_{name}")
        for column, number in zip(columns, _listed(value), strict=False):
            if number is not None:
                parts.fill_in(sheet, f"{get_column_letter(column)}{row}", number)
    parts.replace_in_sheets(rb'<drawing [^>]*/>| s="\d+" customFormat="1"', b"")
    return parts.to_bytes()


def _listed(value):
    return value if isinstance(value, list | tuple) else [value]


def named_values(data, *names):
    grid, places = grids(data), zip(names, map(Parts(data).named, names), strict=True)
    return {name: grid[sheet][row - 1][columns[0] - 1] for name, (sheet, row, columns) in places}


def grids(data):
    book = CalamineWorkbook.from_filelike(BytesIO(data))
    return {
        name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        for name in book.sheet_names
    }


def formula_differences(written, calculated):
    """Each formula cell whose stored value is not what was calculated."""
    stored, fresh = grids(written), grids(calculated)
    formulas, differences = list(Parts(written).formulas()), []
    assert formulas
    for sheet, address, row, column in formulas:
        ours, theirs = (grid[sheet][row - 1][column - 1] for grid in (stored, fresh))
        if not _agree(ours, theirs, noise=_noise(stored, sheet)):
            differences.append(f"{sheet}!{address}: {ours!r} is not {theirs!r}")
    return differences


def figure_differences(values, calculated):
    """Each quantity of an `Evaluation` that is not what was calculated at its place."""
    fresh, differences = grids(calculated), []
    method = method_named(values.model.submission.method)
    for name, place in Layout(values.model, method).places.items():
        row = fresh[place.sheet][place.row][place.column : place.column + (place.width or 1)]
        ours = np.atleast_1d(values.array(name)).tolist()
        noise = _noise(fresh, place.sheet)
        if not all(_agree(a, b, noise) for a, b in zip(ours, row, strict=True)):
            differences.append(f"{name}: {ours} is not {row}")
    return differences


def _noise(grid, sheet):
    """What rounding leaves of the sheet's largest amounts where they cancel."""
    if (sheet,) not in grid:
        numbers = (abs(cell) for row in grid[sheet] for cell in row if isinstance(cell, float))
        grid[sheet,] = max(numbers, default=0) * 2e-15
    return grid[sheet,]


def _read_alike(ours, theirs):
    """Engines round a last digit of exactly one half differently, and some keep the sign of 0."""
    numbers = zip(_SHOWN_NUMBER.finditer(ours), _SHOWN_NUMBER.finditer(theirs), strict=False)
    return _SHOWN_NUMBER.sub("#", ours) == _SHOWN_NUMBER.sub("#", theirs) and all(
        float(b[0].replace(",", ""))
        == pytest.approx(float(a[0].replace(",", "")), rel=TOLERANCE, abs=1.1 / 10 ** len(a[1]))
        for a, b in numbers
    )


def _agree(ours, theirs, noise):
    if isinstance(ours, str):
        return isinstance(theirs, str) and _read_alike(ours, theirs)
    if theirs == NO_VALUE_TEXT:
        return np.isnan(ours)
    is_number = isinstance(theirs, int | float) and not isinstance(theirs, bool)
    if is_number and (ours == theirs or max(abs(ours), abs(theirs)) <= noise):
        return True
    return is_number and theirs == pytest.approx(ours, rel=TOLERANCE, abs=TOLERANCE)


def assert_recalculates(assessment, engine, *overrides, whole=None):
    """The engine agrees with every stored value, and with ours after each set of overrides.

    Given the `whole` audit workbook, it opens that with its charts and looks.
    """
    written = whole or audit_workbook(assessment)
    variants = (variant(written, each) for each in overrides)
    plain, *changed = recalculated(engine, whole or variant(written, {}), *variants)
    assert formula_differences(written, plain) == []
    assert named_values(plain, "master_check") == {"master_check": 1}
    values = assessment.calculation.values
    for each, calculated in zip(overrides, changed, strict=True):
        rows = {name: _padded(value, values.model[name].axis) for name, value in each.items()}
        assert figure_differences(values.with_overrides(rows), calculated) == []


def _padded(value, axis):
    return value if axis is None else np.array([*value, *[None] * (len(axis) - len(value))], float)
