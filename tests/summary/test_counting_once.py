"""Rows that could be counted twice, counted as the wrong line, or dropped."""

from datetime import date

import pytest

from tests.summary.layouts import alarms, amounts, assessed, finding, read, rows_of
from tests.summary.model import LINES, only
from tests.support.projects import submitted


def table(*rows):
    return [["EURk", 2024, 2025], *map(list, rows)]


def thousands(rows, name):
    return [amount / 1000 for amount in amounts(read(rows), name).values()]


@pytest.mark.parametrize("empty", ["Operational benefits", "Carbon revenues", "Total revenues"])
def test_a_line_left_empty_is_no_heading_for_the_costs_under_it(empty):
    rows = table([empty], ("Variable costs", 5, 6), ("Fixed costs", 2, 2))
    assert thousands(rows, "opex") == [7, 8]
    assert thousands(rows, "benefits") == thousands(rows, "revenues") == []


def test_an_overhaul_that_is_said_to_be_inside_the_costs_is_not_added_to_them():
    rows = table(("Operating costs", 10, 15), ("of which lifecycle costs", 0, 4))
    assert thousands(rows, "opex") == [10, 15]
    assert thousands(rows, "periodic_costs") == []


def test_benefits_that_are_said_to_be_inside_the_revenues_are_taken_out():
    rows = table(("Revenues", 10, 15), ("o/w carbon revenue", 3, 4))
    assert thousands(rows, "revenues") == [7, 11]
    assert thousands(rows, "benefits") == [3, 4]


def test_an_overhaul_above_a_wrong_total_is_still_inside_it():
    rows = table(("Fixed costs", 100, 100), ("Overhaul", 0, 40), ("Total OPEX", 120, 160))
    assert thousands(rows, "periodic_costs") == []
    assert "“Overhaul”" in finding(read(rows), "summary-subtotal").message


@pytest.mark.parametrize(("ebitda", "opex"), [((400, 390), [600, 610]), ((700, 700), [300, 300])])
def test_an_unknown_row_is_a_cost_if_ebitda_says_so(ebitda, opex):
    costs = ("Feedstock", 300, 300), ("Catalysts", 300, 310)
    rows = table(("Revenues", 1000, 1000), *costs, ("EBITDA", *ebitda))
    assert thousands(rows, "opex") == opex


def test_operating_expenses_come_on_top_of_the_cost_of_sales():
    rows = table(("Cost of sales", 50, 60), ("Operating expenses", 20, 20))
    assert thousands(rows, "opex") == [70, 80]


def test_a_lone_row_taken_to_be_inside_a_total_is_listed():
    rows = table(("Operating costs", 50, 60), ("Feedstock", 20, 20))
    assert "“Feedstock”" in finding(read(rows), "summary-unrecognised").message


def test_statements_one_under_another_with_the_years_down_are_all_read():
    first, second = only("Revenues", "Operating costs", "EBITDA"), only("CAPEX", "Grant")
    submission = read([*rows_of(first, down=True), [], *rows_of(second, down=True)])
    assert list(amounts(submission, "capex").values()) == pytest.approx(LINES["CAPEX"])
    assert sum(amounts(submission, "revenues").values()) == pytest.approx(sum(LINES["Revenues"]))


def test_a_balance_of_working_capital_is_taken_at_the_end_of_the_second_half():
    rows = [
        ["EURk", "H1 2024", "H2 2024", "H1 2025", "H2 2025"],
        ["EBITDA", 50, 50, 50, 50],
        ["Working capital", 10, 20, 25, 30],
        ["Free cash flow", 40, 40, 45, 45],
    ]
    assert thousands(rows, "working_capital") == [20, 10]


def test_a_total_of_nothing_is_not_faulted_for_binary_dust():
    rows = [["EURk", 2024, 2025, "Total"], ["Change in working capital", 1 / 3, -1 / 3, 1e-9]]
    assert not read(rows).findings


def test_with_no_construction_the_first_counted_year_may_hold_only_the_capex():
    inputs = {"construction_years": 0, "lifetime": 3, "capex": 9e6, "fixed_opex": 1e6, "wacc": 0.1}
    inputs |= {"financial_close": date(2023, 12, 31), "indexation": 0, "income": 0}
    project = submitted("no-reference", **inputs)
    lines = {"CAPEX": [9e6, 0, 0, 0], "Operating costs": [0, 1e6, 1e6, 1e6]}
    result = assessed(rows_of(lines, 1, header=lambda year, _: f"Year {year}"), project)
    assert alarms(result) == {}
    assert "Year 1 ends at financial close" in finding(result, "summary-calendar").message


def test_each_statement_on_an_untitled_sheet_keeps_its_own_heading_and_unit():
    flows = table(("Revenues", 9, 9), ("OPEX", 4, 4), ("EBITDA", 5, 5))
    balances = [["Balance sheet, in EURm"], [None, 2024, 2025], ["Cash", 7, 8]]
    submission = read([*flows, [], *balances], name="Model")
    assert amounts(submission, "ebitda") == {2024: 5e3, 2025: 5e3}
    assert amounts(submission, "cash") == {2024: 7e6, 2025: 8e6}
