"""One summary, laid out in the ways that applicants do."""

from datetime import datetime
from io import BytesIO
from itertools import zip_longest

import openpyxl

from ifcosts.reading.answers import Answers
from ifcosts.reading.formulas import Formulas
from ifcosts.reading.grid import Content, Sheet
from ifcosts.reading.layout import Page
from ifcosts.reading.settling.statements import settle, summary_lines
from ifcosts.review.assessment import assess_submission
from ifcosts.schema import Refusal
from tests.summary.model import BALANCES, COSTS, FIRST_YEAR, LINES, PROJECT

NAME = "Financial Model Summary"
_SPLITS = {
    "Revenues": {"Bulk sales": 0.7, "Product A": 0.3},
    "Operating costs": {"Feedstock": 0.5, "Electricity": 0.3, "Staff": 0.2},
    "CAPEX": {"Kiln": 0.5, "Civil works": 0.5},
}


def rows_of(
    lines=LINES,
    first=FIRST_YEAR,
    *,
    header=lambda year, part: year,
    parts=(1,),
    sign=-1,
    unit="column",
    money=("EURk", 1e3, 1),
    total=False,
    sub_lines=None,
    typed=None,
    down=False,
):
    name, scale, decimals = money
    count = len(next(iter(lines.values())))
    heads = [header(first + t, part) for t in range(count) for part in range(1, len(parts) + 1)]
    title = "Financial Model Summary Sheet" + (
        f" (all amounts in {name})" if unit == "title" else ""
    )
    body = [["Year", *["Unit"] * (unit == "column"), *heads, *["Total"] * total]]
    for label, amounts, whole in _with_sub_lines(lines, sub_lines):
        is_volume = whole == "Production volume"
        own, divisor = ("t", 1) if is_volume else (name, scale * (sign if whole in COSTS else 1))
        shares = [1] * len(parts) if whole in BALANCES else parts
        cells = [round(a * share / divisor, decimals) + 0 for a in amounts for share in shares]
        cells += [round(sum(cells), decimals)] * (total and bool(cells))
        if cells and (unit == "label" or (unit == "title" and is_volume)):
            label = f"{label} [{own}]"
        units = [own] * (unit == "column" and bool(cells))
        body.append([label, *units, *map(typed or (lambda cell: cell), cells)])
    return [[title], [], *(map(list, zip_longest(*body)) if down else body)]


def _with_sub_lines(lines, style):
    for label, amounts in lines.items():
        if not style or label not in _SPLITS:
            yield label, amounts, label
            continue
        indent = "  " * (style == "indented below")
        parts = [
            (indent + name, [amount * share for amount in amounts], label)
            for name, share in _SPLITS[label].items()
        ]
        heading = (label, [], label)
        yield from {
            "above": [*parts, (f"Total {label}", amounts, label)],
            "below": [(label, amounts, label), *parts],
            "indented below": [(label, amounts, label), *parts],
            "under a heading": [heading, *parts, ("Total", amounts, label)],
            "with no total": [heading, *parts],
        }[style]


def _german(number):
    return f"{number:,.1f}".translate(str.maketrans(",.", ".,")) if number else "-"


def _bracketed(number):
    return f"({-number:,.1f})" if number < 0 else f"{number:,.1f}"


HALVES, QUARTERS = (0.45, 0.55), (0.25,) * 4
LAYOUTS = {
    "years across": {},
    "years down": {"down": True},
    "FY24": {"header": lambda year, _: f"FY{year % 100}"},
    "years as text": {"header": lambda year, _: str(year)},
    "period-end dates": {"header": lambda year, _: datetime(year, 12, 31)},
    "typed dates": {"header": lambda year, _: f"31.12.{year}"},
    "Year 3": {"header": lambda year, _: f"Year {year - FIRST_YEAR + 1}"},
    "half-years": {"header": lambda year, half: f"H{half} {year}", "parts": HALVES},
    "half-year dates": {
        "header": lambda year, half: datetime(year, 6 * half, 29 + half),
        "parts": HALVES,
    },
    "quarters": {"header": lambda year, part: f"{year}-Q{part}", "parts": QUARTERS},
    "total column": {"total": True},
    "costs positive": {"sign": 1},
    "unit in the title": {"unit": "title"},
    "unit in the label": {"unit": "label"},
    "millions": {"money": ("€m", 1e6, 2)},
    "decimal commas": {"typed": _german},
    "brackets": {"typed": _bracketed},
    "sub-lines above": {"sub_lines": "above"},
    "sub-lines below": {"sub_lines": "below"},
    "sub-lines indented": {"sub_lines": "indented below", "sign": 1},
    "sub-lines under a heading": {"sub_lines": "under a heading"},
    "sub-lines with no total": {"sub_lines": "with no total"},
    "all at once": {
        "header": lambda year, part: f"Q{part} FY{year % 100}",
        "parts": QUARTERS,
        "down": True,
        "total": True,
        "sign": 1,
        "unit": "title",
        "sub_lines": "above",
    },
}


def sheet_of(rows, name=NAME, **details):
    cells = {
        number: {
            column: value if isinstance(value, Content) else Content(value)
            for column, value in enumerate(row, 1)
            if value is not None
        }
        for number, row in enumerate(rows, 1)
    }
    return Sheet(name, {number: row for number, row in cells.items() if row}, **details)


def read(rows, submission=None, label_map=None, **details):
    pages = [Page(sheet_of(rows, **details))]
    draft = submission or PROJECT.submission()
    settled = settle(pages, Formulas(pages), label_map or Answers(), draft)
    if settled.problems:
        raise Refusal(settled.problems)
    return settled.submission


def never_inputs(*sheets):
    """The labels of the lines that are the summary's alone."""
    return {line.label for line in summary_lines([Page(sheet) for sheet in sheets])}


def assessed(rows, submission=None):
    return assess_submission(read(rows, submission))


def alarms(result):
    """The warnings and errors about the summary, by code."""
    found = [f for f in result.findings if f.code.startswith("summary-") and f.severity != "note"]
    assert len({f.code for f in found}) == len(found), "a line was reported twice"
    return {finding.code: finding for finding in found}


def finding(result, code):
    [found] = (each for each in result.findings if each.code == code)
    return found


def amounts(submission, name):
    """A line's amounts by year, its parts added."""
    rows = [entry.by_year for entry in submission.entries if entry.field.name == f"summary_{name}"]
    return {year: sum(row.get(year, 0) for row in rows) for year in sorted(set().union(*rows))}


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name.replace("_", " "))
        for row in rows:
            sheet.append(row)
    saved = BytesIO()
    book.save(saved)
    return saved.getvalue()
