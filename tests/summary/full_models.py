"""Small financial models, settled as the statements alone."""

from ifcosts.reading.answers import parse_settings
from ifcosts.reading.files import load_sheets
from ifcosts.reading.formulas import Formulas
from ifcosts.reading.layout import Page
from ifcosts.reading.settling.statements import settle
from ifcosts.review.assessment import assess_submission
from tests.summary.layouts import workbook
from tests.support.projects import submitted

HEADER = ["EUR", 2024, 2025, 2026, 2027]
CAPEX = ["CAPEX", -5000, 0, 0, 0]
REVENUE = ["Revenue", 0, 900, 950, 1000]
COSTS = ["Operating costs", 0, -300, -310, -320]
EBITDA = ["EBITDA", 0, 600, 640, 680]
PLAIN = [HEADER, REVENUE, COSTS, EBITDA, CAPEX]


def across(label, formula):
    """A row with the formula under each year of HEADER; # stands for its column."""
    return [label, *(formula.replace("#", column) for column in "BCDE")]


def settled(*settings, rate=None, draft=None, **sheets):
    pages = [Page(sheet) for sheet in load_sheets(workbook(**sheets), "model.xlsx")]
    answers = parse_settings(["basis=statements", *settings])
    draft = draft or submitted("no-reference", wacc=0.1)
    return settle(pages, Formulas(pages), answers, draft, rate=rate)


def totals(result, *names):
    lines = (result.statements.get(name) for name in names)
    return [round(sum(line.by_year.values()), 6) if line else 0 for line in lines]


def asked(result):
    return [question.code for question in result.submission.questions]


def relevant_cost(result):
    assert not result.problems
    return assess_submission(result.submission).results["relevant_cost"]


def by_hand(capex, building, net_costs):
    """At a WACC of 10%, over the first ten years of operation."""
    return capex + sum(net / 1.1 ** (building + n) for n, net in enumerate(net_costs[:10], 1))
