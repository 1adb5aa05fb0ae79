"""The statements among the workings of a full model."""

from datetime import datetime

import pytest

from ifcosts.reading.answers import Answers
from ifcosts.reading.reader import File, read_workbook
from tests.summary.full_models import (
    CAPEX,
    COSTS,
    EBITDA,
    HEADER,
    PLAIN,
    REVENUE,
    across,
    asked,
    settled,
    totals,
)
from tests.summary.layouts import workbook

YEAR_ENDS = [datetime(year, 12, 31) for year in range(2023, 2028)]
STAFF, FUEL = ["Staff", 0, 200, 200, 200], ["Fuel", 0, 100, 110, 120]
LINKED = "Revenue", "COGS", "Wastage"

# Each has revenues of 2,850, operating costs of 930 and CAPEX of 5,000, and nothing else to count.
MODELS = {
    "EBITDA's formula names rows of unknown labels": {
        "Model": [
            HEADER,
            ["Electricity", *REVENUE[1:]],
            ["Betrieb", 0, 300, 310, 320],
            across("EBITDA", "=#2-#3"),
            CAPEX,
        ]
    },
    "a gross profit on the way to EBITDA": {
        "Model": [
            HEADER,
            ["Gross revenue", 0, 1000, 1050, 1100],
            ["Less: discounts", 0, -100, -100, -100],
            ["Net revenue", *REVENUE[1:]],
            ["Total COGS", 0, -100, -110, -120],
            ["Gross profit", 0, 800, 840, 880],
            ["Total OPEX", 0, -200, -200, -200],
            EBITDA,
            CAPEX,
        ]
    },
    "the cost of sales, and no EBITDA": {
        "Model": [
            HEADER,
            REVENUE,
            ["Cost of goods sold", *FUEL[1:]],
            ["Operating expenses", *STAFF[1:]],
            ["Operating profit", *EBITDA[1:]],
            CAPEX,
        ]
    },
    "costs before indexation": {
        "Model": [
            HEADER,
            ["Operating costs", 0, 300, 300, 300],
            ["Escalation", 0, 0, 10, 20],
            REVENUE,
            across("Operating costs", "=#2+#3"),
            across("EBITDA", "=#4-#5"),
            CAPEX,
        ]
    },
    "a total column under the opening date": {
        "Model": [
            ["Period end", *YEAR_ENDS],
            ["EUR", "Sum"],
            *([row[0], sum(row[1:]), *row[1:]] for row in PLAIN[1:]),
        ]
    },
    "years under a label of their own": {"Model": [["Project/contract year", "units", 0, 1, 2, 3]]},
    "a sheet for each statement, and others for the sub-lines": {
        "Summary": [["Project IRR", 0.07], HEADER[:3], REVENUE[:3]],
        "OPEX": [HEADER, STAFF, FUEL, ["Total", 0, 300, 310, 320]],
        "Income_statement": [HEADER, REVENUE, COSTS, EBITDA],
        "Cash_flow": [HEADER, ["CFO", 0, 500, 500, 500], CAPEX],
    },
    "an overhaul that is inside the costs": {
        "Workings": [HEADER, ["Overhaul", 0, 0, 10, 20], ["Staff", 0, 300, 300, 300]],
        "Cash_flow": [
            HEADER,
            REVENUE,
            across("Operating costs", "=Workings!#2+Workings!#3"),
            across("EBITDA", "=#2-#3"),
            CAPEX,
        ],
    },
    "two plants and their sum": {
        "Model": [
            HEADER,
            *(["North"], ["Revenue", 0, 500, 500, 500], ["OPEX", *STAFF[1:]]),
            ["EBITDA", 0, 300, 300, 300],
            *(["South"], ["Revenue", 0, 400, 450, 500], ["OPEX", *FUEL[1:]]),
            ["EBITDA", 0, 300, 340, 380],
            *(["Both"], across("Revenue", "=#3+#7"), across("OPEX", "=#4+#8")),
            *(across("EBITDA", "=#11-#12"), CAPEX),
        ]
    },
    "rates, balances and fees that share the words": {
        "Model": [
            *PLAIN,
            ["Revenue per tonne (EUR)", 0, 9, 9.5, 10],
            ["EUR/MWh", 0, 3, 3.1, 3.2],
            ["Opex escalation", 1, 1.02, 1.04, 1.06],
            ["Cumulative CAPEX", 5000, 5000, 5000, 5000],
            ["Arrangement fee", 45, 0, 0, 0],
            ["Revenue receivable", 0, 75, 79, 83],
            ["Terminal value", 0, 0, 0, 700],
        ]
    },
    "a list of sums beside the years": {
        "Model": [
            *PLAIN,
            [],
            ["Debt", 3000, None, "EPC contract", 4000],
            ["Equity", 2000, None, "Development", 1000],
        ]
    },
    "costs that take in depreciation": {
        "Model": [
            *(HEADER, REVENUE, STAFF, FUEL, ["Depreciation", 0, 50, 50, 50]),
            *(["Total costs", 0, 350, 360, 370], CAPEX),
        ]
    },
    "working capital among the investments": {
        "Model": [
            *PLAIN[:-1],
            *(["Investment"], ["Kiln", 4000, 0, 0, 0], ["Hall", 1000, 0, 0, 0]),
            *(["Working capital", 300, 0, 0, 0], ["Total investment", 5300, 0, 0, 0]),
        ]
    },
    "a list of costs with no total": {"Model": [HEADER, REVENUE, STAFF, FUEL, CAPEX]},
    "depreciation inside a sub-total of the costs": {
        "Model": [
            *(HEADER, REVENUE, FUEL, STAFF, ["Depreciation", 0, 50, 50, 50]),
            *(across("Total fixed costs", "=#4+#5"), across("Total costs", "=#3+#6"), CAPEX),
        ]
    },
    "a schedule that repeats the revenues and one of the costs": {
        "Model": [HEADER, REVENUE, STAFF, FUEL, ["Cash profit (EBITDA)", *EBITDA[1:]], CAPEX],
        "Stocks": [HEADER, REVENUE, FUEL],
    },
    "a grant among the income": {
        "Model": [
            *(HEADER, REVENUE, ["Grant income", 0, 70, 70, 70], COSTS),
            *(["EBITDA", 0, 670, 710, 750], CAPEX),
        ]
    },
    "a scale with no currency, and a remark in a label": {
        "Operations": [HEADER, REVENUE, ["OPEX (inflated)", *COSTS[1:]]],
        "Construction": [["Year", *HEADER[1:]], ["Capex spend (thousands)", 5, 0, 0, 0]],
    },
    "workings that share the names of the statements": {
        "Calculations": [HEADER, REVENUE, ["COGS", *FUEL[1:]], ["Wastage", *STAFF[1:]]],
        "Income_statement": [
            HEADER,
            *(across(name, f"=Calculations!#{n}") for n, name in enumerate(LINKED, 2)),
            across("EBITDA", "=#2-#3-#4"),
            ["Purchases of non-current assets", *CAPEX[1:]],
        ],
    },
    "counters under the dates, which fall back to 0": {
        "Model": [
            ["Period end", *YEAR_ENDS[1:], *(datetime(y, 12, 31) for y in (2028, 2029, 2030))],
            ["Operating flag", 0, 1, 1, 1, 1, 0, 0],
            [],
            ["Operation period", 0, 1, 2, 3, 4, 0, 0],
            ["Amounts in EUR"],
            *PLAIN[1:],
        ]
    },
    "the units sold beside the total that they make": {
        "Model": [
            *(HEADER, ["Revenues"], ["Crates", 0, 90, 95, 100]),
            *(across("Total takings", "=#3*10"), [], COSTS, CAPEX),
        ]
    },
    "results and sub-totals that share the words": {
        "Model": [
            *(HEADER, REVENUE, ["Running costs"], ["Staff", 0, 200, 200, 200]),
            *(["Fuel", 0, 100, 100, 100], across("Total", "=#4+#5"), ["Uplift", 0, 0, 10, 20]),
            *(across("Total OPEX", "=(#4+#5+#7)*1"), across("EBITDA", "=#2-#8"), CAPEX),
            across("Cash receipts", "=#2*0.9"),
        ]
    },
    "a label after its number, under a list with two labels": {
        "Model": [["Plant", "Kiln", 4], [7, "Mills", 2], [], *PLAIN]
    },
    "the dates on another sheet, in the same columns": {
        "Timing": [["Period end", *YEAR_ENDS[1:]]],
        "Model": [["All amounts in EUR"], *PLAIN[1:]],
    },
}
MODELS["years under a label of their own"]["Model"] += [[r[0], "EUR", *r[1:]] for r in PLAIN[1:]]


@pytest.mark.parametrize("name", MODELS)
def test_each_amount_is_counted_once_and_nothing_is_asked(name):
    result = settled(**MODELS[name])
    found = totals(result, "revenues", "opex", "capex", "benefits", "periodic_costs")
    assert (found, asked(result)) == ([2850, 930, 5000, 0, 0], [])


def test_a_form_whose_totals_lead_under_flags_signs_and_one_timeline():
    def line(sign, label, *cells, unit="k EUR"):
        formulas = [cells[0].replace("#", c) for c in "DEFG"] if len(cells) == 1 else cells
        return [sign, label, unit, *formulas]

    form = [
        [None, "Year", None, *HEADER[1:]],
        [None, "Currency unit", "k EUR", "Please keep to k EUR"],
        [],
        line(None, "Construction start", "=(#1=2024)*1", unit="Date"),
        ["Income"],
        line("(+)", "All revenues of the project", "=#7+#10"),
        line("(+)", "Pellets", "=#8*#9"),
        line(None, "Price", 0, 3, 3, 3, unit="k EUR/t"),
        line(None, "Volume", 0, 100, 200, 300, unit="t"),
        line("(+)", "Sale of emission allowances", 0, 10, 10, 10),
        ["Plus: savings"],
        line("(+)", "Total OPEX savings", "=SUM(#13:#14)"),
        line("(+)", "Heat", 0, 2, 2, 2),
        line("(+)", "Water", 0, 1, 2, 3),
        ["Less: expenses"],
        line("(-)", "Total COGS of the plant", 0, 50, 60, 70),
        line("(-)", "SG&A and other costs", 0, 7, 7, 7),
        ["Cash from investments"],
        line("(-)", "Total construction-related CAPEX", "=SUM(#20:#21)"),
        line("(-)", "EPC contract", 900, 0, 0, 0),
        line("(-)", "Licences", 100, 0, 0, 0),
        ["Maintenance CAPEX"],
        line("(-)", "Maintenance capital expenditures", 0, 0, 40, 0),
    ]
    found = totals(settled(Form=form), "revenues", "benefits", "opex", "capex", "periodic_costs")
    assert found == [1800e3, 42e3, 201e3, 1000e3, 40e3]


def test_the_schedules_of_several_loans_add_up():
    def loan(name, *repayments):
        return [[], [name], ["Opening balance", 0, 900, 600, 300], *repayments]

    senior = loan("Senior", ["Repayment", 0, 300, 300, 200], ["Cash sweep", 0, 0, 0, 100])
    result = settled(Model=[*PLAIN, *senior, *loan("Junior", ["Repayment", 0, 10, 10, 10])])
    assert totals(result, "debt_repaid") == [930]


def test_two_cases_that_are_calculated_apart_are_asked_about_though_they_agree():
    def case(row):
        sold = across("Revenue", f"=Inputs!$B${row}*(#1>2024)")
        return [HEADER, sold, across("OPEX", "=#2/3"), CAPEX]

    result = settled(Inputs=[["Power", 900], ["Heat", 900]], Power=case(1), Heat=case(2))
    assert asked(result) == ["statement-sheet"]


def test_a_sheet_of_scenarios_is_not_the_projects_though_it_earns_more():
    result = settled(Model=PLAIN, Scenarios=[HEADER, ["Revenue", 0, 990, 990, 990], COSTS, CAPEX])
    assert (totals(result, "revenues"), asked(result)) == ([2850], ["statement-sheet"])


def test_rows_that_ebitda_proves_are_the_basis_before_those_of_a_summary():
    result = settled(Summary=[HEADER, REVENUE, ["OPEX", *EBITDA[1:]]], Model=PLAIN)
    assert (totals(result, "opex"), asked(result)) == ([930], ["statement-sheet"])


def test_financing_that_a_link_brings_in_from_another_sheet_is_asked_about():
    uses = [HEADER, ["Kiln", 5000], ["Commitment fee", 80], across("All", "=#2+#3")]
    result = settled(Model=[*PLAIN[:-1], across("CAPEX", "=Build!#4")], Build=uses)
    [question] = result.submission.questions
    assert question.code == "statement-not-eligible"
    assert "“Commitment fee” (Build!A3)" in question.message


def test_a_row_of_another_sheet_can_be_added_to_a_line():
    flows = [HEADER, ["Purchase of intangible assets", -70, 0, 0, 0]]
    sheets = {"Model": PLAIN, "Cash_flow": flows}
    [question] = settled(**sheets).submission.questions
    result = settled(*question.candidates[1].settings, **sheets)
    assert (totals(result, "capex"), asked(result)) == ([5070], [])


def test_every_number_on_a_sheet_of_statements_is_accounted_for():
    rows = [["Project IRR", 0.07], [*HEADER, "Total"], *([*r, sum(r[1:])] for r in PLAIN[1:])]
    reading = read_workbook(File("model.xlsx", workbook(Model=rows)), Answers(basis="statements"))
    uses = {cell.address: each.use for each in reading.accounts for cell in each.cells}
    assert set(uses) == {"B1", *(f"{c}{r}" for c in "BCDEF" for r in range(2, 7))} - {"F2"}
    assert (uses["E3"], uses["F3"], uses["E2"]) == ("statement", "total", "unrelated")


def test_answers_name_a_row_its_unit_and_its_sign():
    rows = [HEADER, ["Umsatz", *REVENUE[1:]], ["Bau", 5, 0, 0, 0], COSTS, ["Rebate", 0, 9, 9, 9]]
    settings = "labels.summary_revenues=Umsatz", "cells.summary_capex=Plan!B3:E3 EURk"
    result = settled(*settings, "lines.summary_opex=Rebate", "negate=Rebate", Plan=rows)
    assert (totals(result, "revenues", "opex", "capex"), asked(result)) == ([2850, 903, 5000], [])
