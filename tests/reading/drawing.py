"""Sheets drawn as text: a line for each row, a bar between cells, `# Name` for another sheet.

`25000` is a stored number, `14%` one formatted as a percentage, `50 =B1*2` a formula with its
result, and `#REF!` an error. Anything else is text, and so is whatever follows an apostrophe. `_`
at the start of a cell is an indent.
"""

import re
from datetime import datetime
from textwrap import dedent

import pytest

from ifcosts.reading.answers import Answers, parse_settings
from ifcosts.reading.grid import Content, ErrorValue, Sheet
from ifcosts.reading.reader import read_sheets
from ifcosts.schema import Refusal

# The slides' example, without its carbon revenue.
PLAIN = """\
Methodology | Option 1b
Capacity | 100000 | tpa
Reference product price | 100 | EUR/t
Construction cost | 25000 | EURk
Construction duration | 1 | years
Project lifetime | 20 | years
Indexation rate | 2%
Variable operating costs | 60 | EUR/t
Fixed operating costs | 1500 | EURk/year
Cost of equity | 14%
Cost of debt | 4%
Equity percentage | 40%
Debt percentage | 60%
Corporation tax rate | 28%
"""
NO_CAPEX = ("Construction cost",)
PLAIN_VALUES = {
    "capacity": 100_000,
    "reference_price": 100,
    "capex": 25_000_000,
    "construction_years": 1,
    "lifetime": 20,
    "indexation": 0.02,
    "variable_opex": 60,
    "fixed_opex": 1_500_000,
    "cost_of_equity": 0.14,
    "cost_of_debt": 0.04,
    "equity_share": 0.4,
    "debt_share": 0.6,
    "tax_rate": 0.28,
}


def content(text):
    if re.fullmatch(r"-?\d+(\.\d+)?", text):
        return Content(float(text), "General")
    if re.fullmatch(r"-?\d+(\.\d+)?%", text):
        return Content(float(f"{text[:-1]}e-2"), "0.00%")
    if calculated := re.fullmatch(r"(-?[\d.]+) (=\S+)", text):
        return Content(float(calculated[1]), "General", calculated[2])
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        return Content(datetime.fromisoformat(text), "yyyy-mm-dd")
    if re.fullmatch(r"#[A-Z/0]+[!?]?", text):
        return Content(ErrorValue(text))
    return Content(re.sub("^_", "  ", text.removeprefix("'")), "General")


def drawn(*texts):
    sheets, number = [Sheet("Inputs", {})], 0
    for line in "\n".join(dedent(text).strip("\n") for text in texts if text).split("\n"):
        number += 1
        cells = [cell.strip(" ") for cell in line.split("|")]
        if line.startswith("# "):
            sheets.append(Sheet(line[2:], {}))
            number = 0
        elif row := {column: content(cell) for column, cell in enumerate(cells, 1) if cell}:
            sheets[-1].rows[number] = row
    return [sheet for sheet in sheets if sheet.rows]


def plain(*rows, without=(), base=PLAIN):
    """The plain project, less the rows whose labels start as given, and then these rows."""
    kept = [line for line in dedent(base).strip().split("\n") if not line.startswith(without)]
    return drawn("\n".join(kept), *rows)


def reading(sheets, *settings, method="", label_map=None, rules=None):
    answers = (label_map or Answers()) + Answers(method=method) + parse_settings(settings)
    return read_sheets(sheets, answers, rules)


def read(sheets, *settings, **options):
    return reading(sheets, *settings, **options).submission()


def refusal(sheets, *settings, **options):
    with pytest.raises(Refusal) as caught:
        read(sheets, *settings, **options)
    return caught.value


def values(submission):
    """Each numeric field's value, its lines added up; a row is given by year."""
    added = {}
    for entry in submission.entries:
        name = entry.field.name
        if entry.is_row:
            before = added.get(name)
            before = before if isinstance(before, dict) else {}
            added[name] = before | {y: v + before.get(y, 0) for y, v in entry.by_year.items()}
        elif entry.field.is_number:
            added[name] = added.get(name, 0) + entry.number
    return added


def lines(submission, field):
    return {entry.label: entry.value for entry in submission.entries if entry.field.name == field}


def codes(submission):
    return [finding.code for finding in submission.findings]


def asked(submission):
    return [question.code for question in submission.questions]
