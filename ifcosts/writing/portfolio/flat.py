"""The portfolio as one flat table."""

import codecs
import csv
import re
from collections.abc import Sequence
from io import StringIO

from ifcosts.methods import all_methods
from ifcosts.review.portfolio import Row, Status

OF_THE_CALL = ("answer_to_call", "failed_grounds")
COMPANIONS = ("ghg_file", "model_file")

_FIRST = ("file", "status", "reason", "project", "method")
_LAST = (
    *("applicant", "country", "rules", "currency", "output_unit"),
    *("summary_file", "audit", "sha256"),
)
_LONGEST_TEXT = 16_000  # a longer one may not fit a cell, and Excel would spill it over rows
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")
# Where a spreadsheet could start a formula. In much of Europe, Excel splits at semicolons.
_FORMULA_START = re.compile(r"""(^|;)(?=[\s"]*[-=+@＝＋－＠])""")


def result_names(rows: Sequence[Row]) -> list[str]:
    """All of Annex B's, so that a script can count on them, and any others that occur."""
    used = {row.method for row in rows}
    methods = all_methods().values()
    names = (name for m in methods if m.gives_relevant_cost or m.name in used for name in m.results)
    return list(dict.fromkeys(names))


def records(rows: Sequence[Row]) -> list[dict[str, str | float | None]]:
    names = result_names(rows)
    return [_record(row, names) for row in rows]


def portfolio_csv(rows: Sequence[Row]) -> bytes:
    table = records(rows)
    text = StringIO()
    writer = csv.writer(text)
    writer.writerow(table[0])
    for record in table:
        writer.writerow(_inert(each) if isinstance(each, str) else each for each in record.values())
    return text.getvalue().encode("utf-8-sig", "replace")  # Excel needs the byte order mark


def is_portfolio_csv(data: bytes) -> bool:
    return data.removeprefix(codecs.BOM_UTF8).startswith(",".join(_FIRST).encode())


def _record(row: Row, names: Sequence[str]) -> dict[str, str | float | None]:
    results, is_refused = row.results, row.status is Status.REFUSED
    return {
        **{name: str(getattr(row, name)) for name in _FIRST},
        **{name: results.get(name) for name in names},
        **{f"{kind}s": None if is_refused else count for kind, count in row.counts.items()},
        **{name: getattr(row, name) for name in _LAST},
        "provisional": None if is_refused else row.provisional,
        "questions": len(row.questions),
        "reach": row.reach,
        **{name: getattr(row, name) for name in ("basis", *OF_THE_CALL, *COMPANIONS)},
    }


def _inert(text: str) -> str:
    return _FORMULA_START.sub(r"\1'", _CONTROL.sub(" ", text[:_LONGEST_TEXT]))
