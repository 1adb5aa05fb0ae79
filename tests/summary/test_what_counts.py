"""Statements as the basis, where a row holds more, or less, than its label says."""

import pytest

from tests.summary.full_models import (
    CAPEX,
    COSTS,
    EBITDA,
    HEADER,
    PLAIN,
    REVENUE,
    asked,
    by_hand,
    relevant_cost,
    settled,
)
from tests.support.projects import submitted

RIGHT = by_hand(5000, 1, [-600, -640, -680])


def flat(label, amount):
    return [label, 0, amount, amount, amount]


def built(label, amount):
    return [label, amount, 0, 0, 0]


def plus(label, row, amount):
    return [label, 0, *(each + amount for each in row[2:])]


def in_revenues(label):
    parts = [
        plus("Product sales", REVENUE, 0),
        flat(label, 70),
        plus("Total revenues", REVENUE, 70),
    ]
    return [HEADER, *parts, COSTS, plus("EBITDA", EBITDA, 70), CAPEX]


def in_costs(label):
    parts = [plus("Staff", COSTS, 0), flat(label, -70), plus("Total OPEX", COSTS, -70)]
    return [HEADER, REVENUE, *parts, plus("EBITDA", EBITDA, -70), CAPEX]


def in_capex(label, amount=400):
    parts = [built("Kiln", -5000), built(label, -amount), built("Total CAPEX", -5000 - amount)]
    return [*PLAIN[:-1], *parts]


def with_costs(*rows):
    return [HEADER, REVENUE, *rows, CAPEX]


DEPRECIATION = flat("Depreciation", -200)
CLEAN = {
    "subsidy release": in_revenues("Subsidy release"),
    "gain on disposal": in_revenues("Gain on disposal"),
    "impairment": in_costs("Impairment"),
    "contingency": in_capex("Contingency"),
    "contingency, no total": [*PLAIN[:-1], built("EPC", 5000), built("Unforeseen", 400)],
    "of which": [*PLAIN[:-1], built("CAPEX", -5400), built("of which contingency", 400)],
    "balance of plant": [*PLAIN[:-1], built("EPC", 4000), built("Balance of plant", 1000)],
    "staff benefits": with_costs(plus("Fuel", COSTS, 90), flat("Salaries and benefits", -90)),
    "a rebate": [HEADER, plus("Sales", REVENUE, 70), flat("Sales rebates", -70), COSTS, CAPEX],
    "depreciation apart": with_costs(COSTS, DEPRECIATION, plus("EBIT", EBITDA, -200)),
    "harmless notes": [*PLAIN, [], ["All figures in EUR"], ["Costs exclude VAT"]],
    "a lifetime that agrees": [["Project lifetime", 3, "years"], [], *PLAIN],
    "a column of NPVs": [[*HEADER, "NPV"], *([*row, 77] for row in PLAIN[1:])],
    "two like lines": with_costs(
        *(["Line 1"], ["Staff", 0, 150, 155, 160], ["Line 2"], ["Staff", 0, 150, 155, 160])
    ),
}


@pytest.mark.parametrize("name", CLEAN)
def test_what_the_labels_settle_is_right_and_asks_nothing(name):
    result = settled(Model=CLEAN[name])
    assert (asked(result), relevant_cost(result)) == ([], pytest.approx(RIGHT))


def test_contingencies_are_converted_and_count_under_the_2025_rules():
    model = [["PLN", *HEADER[1:]], *in_capex("Contingency")[1:]]
    assert relevant_cost(settled(Model=model, rate=4)) == pytest.approx(RIGHT / 4)
    draft = submitted("no-reference", wacc=0.1, rules="2025")
    assert relevant_cost(settled(Model=in_capex("Contingency"), draft=draft)) == pytest.approx(
        RIGHT + 400
    )
    assert asked(settled(Model=PLAIN, Inputs=[["Contingency", 0.1]], draft=draft)) == []


def test_a_contingency_beside_the_capex_is_not_taken_off_it():
    result = settled(Model=[*PLAIN, built("Contingency", -400)])
    assert (relevant_cost(result), bool(asked(result))) == (pytest.approx(RIGHT), True)


@pytest.mark.parametrize(
    ("cause", "rows"),
    [
        ("Finance income", in_revenues("Finance income")),
        ("Sale of assets", in_revenues("Sale of assets")),
        ("Write-off", in_costs("Write-off of the old kiln")),
        ("Loan repayment", in_costs("Loan repayment")),
        ("Provision", in_costs("Provision for closure")),
        ("Training", in_capex("Training")),
        ("Grant", in_capex("Grant", -400)),
        ("Subsidy", in_capex("Subsidy", -400)),
        ("savings", with_costs(["OPEX"], plus("Staff", COSTS, -70), flat("Less: savings", -70))),
        ("Fuel", with_costs(plus("Staff", COSTS, 70), flat("Fuel", 70))),
        (
            "depreciation",
            with_costs(
                plus("Cost of sales", COSTS, -200), plus("EBIT", EBITDA, -200), DEPRECIATION
            ),
        ),
    ],
)
def test_a_question_names_the_cause_and_its_last_answer_gives_the_right_figure(cause, rows):
    [question] = settled(Model=rows).submission.questions
    answered = settled(*question.candidates[-1].settings, Model=rows)
    assert cause in question.message
    assert (asked(answered), relevant_cost(answered)) == ([], pytest.approx(RIGHT))


BUDGET = [["Kiln", 4600], ["Interest during construction", 400], ["All", "=B1+B2"]]
LATE = [HEADER, ["Revenue", 0, 0, 950, 1000], ["OPEX", 0, 0, 310, 320]]


@pytest.mark.parametrize(
    ("cause", "sheets"),
    [
        ("is 20", {"Inputs": [["Project lifetime", 20, "years"]], "Model": PLAIN}),
        ("Contingency", {"Inputs": [["Contingency", 0.1]], "Model": PLAIN}),
        ("Thereafter", {"Model": [[*HEADER, "Thereafter"], [*REVENUE, 7000], *PLAIN[2:]]}),
        ("year 3", {"Model": with_costs(COSTS[:-1])}),
        ("USD", {"Model": [*PLAIN, [], ["Note: all figures in USD thousands"]]}),
        ("constant", {"Model": [*PLAIN, [], ["Amounts in constant 2024 prices"]]}),
        ("VAT", {"Model": [*PLAIN, [], ["All amounts include VAT"]]}),
        ("Catalyst", {"Model": with_costs(COSTS, flat("Catalyst (USD)", 70))}),
        ("Grid capacity", {"Model": [*PLAIN, built("Grid capacity upgrade", 700)]}),
        ("opposite sign", {"Model": [*LATE, ["CAPEX", 5000, -900, 0, 0]]}),
        ("Antwerp", {"Ghent": PLAIN, "Antwerp": PLAIN}),
        ("Interest", {"Model": [*PLAIN[:-1], built("CAPEX", "=Budget!B3*1")], "Budget": BUDGET}),
    ],
)
def test_what_the_rows_do_not_show_is_asked_about_once(cause, sheets):
    [question] = settled(**sheets).submission.questions
    assert cause in question.message
    assert asked(settled(*question.candidates[0].settings, **sheets)) == []
