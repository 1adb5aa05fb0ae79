"""A small case for each fault that was met in public financial models."""

import json

import pytest

from tests.support.projects import CASES
from tests.support.running import run

FOLDER = CASES / "models"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", [n for n in EXPECTED if "statement_totals" in EXPECTED[n]])
def test_the_statements(name):
    case, found = EXPECTED[name], run("read", FOLDER / name, "--json").json["statements"]
    by_year = {line: found.get(line, {}).get("by_year", {}) for line in case["statement_totals"]}
    totals = {line: sum(amounts.values()) for line, amounts in by_year.items()}
    assert totals == pytest.approx(case["statement_totals"])
    if "years" in case:
        years = list(map(int, by_year["revenues"]))
        assert [years[0], years[-1]] == case["years"]
