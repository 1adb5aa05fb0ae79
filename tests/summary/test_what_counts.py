"""Statements as the basis, where a row holds more, or less, than its label says."""

import pytest

from tests.summary.full_models import (
    CAPEX,
    COSTS,
    EBITDA,
    HEADER,
    PLAIN,
    REVENUE,
    across,
    asked,
    by_hand,
    relevant_cost,
    settled,
)
from tests.support.projects import submitted

RIGHT = by_hand(5000, 1, [-600, -640, -680])
DEARER = [-520, -560, -600]  # by 80 a year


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


WITH_SALE = [
    plus("Product sales", REVENUE, 0),
    ["Terminal value", 0, 0, 0, 5000],
    ["Total revenues", 0, 900, 950, 6000],
]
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
    "a running total beside": [[*HEADER, "Cumulative"], *([*r, sum(r[1:])] for r in PLAIN[1:])],
    "discounting below": [["Discounted cash flow"], *PLAIN, ["Discount factor", 1, 0.9, 0.8, 0.7]],
    "results below": [*PLAIN, [], ["Present values"], ["NPV", -3559]],
    "results between": [*PLAIN[:-1], ["Present values"], ["NPV", 9], *[[]] * 3, ["Plant"], CAPEX],
    "harmless titles": [["Undiscounted, 100% share"], ["Loan at 5% interest"], [], *PLAIN],
    "costs without VAT": with_costs(["OPEX excl. VAT and depreciation", *COSTS[1:]]),
    "an open note": [["Checked by", "tbc"], [], *PLAIN],
    "a tax credit": [*PLAIN, flat("Annual PTC value", 80)],
    "the owners' profit": [*PLAIN, flat("Profit share of investors", 80)],
    "a typed repeat": [HEADER, ["Trading"], *PLAIN[1:], [], ["Tax computation"], REVENUE],
    "a linked repeat": [HEADER, ["Kiln"], *PLAIN[1:], [], ["Lenders"], across("Revenue", "=#3")],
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
        ("Terminal value", [HEADER, *WITH_SALE, COSTS, CAPEX]),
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
LONGER = [[*row, row[-1]] for row in PLAIN[1:]]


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
        ("Cumulative", {"Cumulative": PLAIN}),
        ("50% share", {"Model": [*PLAIN, [], ["Note: all figures are our 50% share"]]}),
        ("Monthly rent", {"Model": with_costs(plus("Fuel", COSTS, 5), flat("Monthly rent", -5))}),
        ("by equity", {"Model": [*PLAIN[:-1], built("CAPEX funded by equity", 2000)]}),
        ("Net CAPEX", {"Model": [*PLAIN[:-1], built("Net CAPEX", 2000)]}),
        ("3,125 times", {"Model": with_costs(["OPEX", 0, 0.3, 0.31, 0.32])}),
        ("Security", {"Model": PLAIN, "Site": [["USD", *HEADER[1:]], flat("Security", 40)]}),
        ("the years", {"Model": [*PLAIN, [], ["EUR", "Year 1", "Year 2"], ["Security", 40, 41]]}),
        ("Model!A4", {"Model": with_costs(COSTS, ["Insurance", "tbc"])}),
        ("Catalyst", {"Model": with_costs(COSTS, ["Catalyst", 0, "TBD", "TBD", "TBD"])}),
        ("feedstock", {"Model": with_costs(["OPEX excl. feedstock", *COSTS[1:]])}),
        (
            "Feedstock",
            {"Model": with_costs(["OPEX ex feedstock", *COSTS[1:]], flat("Feedstock", 9))},
        ),
        ("2026 heads", {"Model": [["EUR", 2024, 2025, 2026, 2026, 2027], *LONGER]}),
        (
            "Model!C2",
            {"Model": [HEADER, ["Revenue", 0, 5, 950, 1000], LATE[2], ["CAPEX", 900, 800]]},
        ),
        ("terminal value", {"Model": [HEADER, [*REVENUE[:-1], 1800], COSTS, CAPEX]}),
        ("Antwerp", {"Ghent": PLAIN, "Antwerp": PLAIN}),
        ("Interest", {"Model": [*PLAIN[:-1], built("CAPEX", "=Budget!B3*1")], "Budget": BUDGET}),
    ],
)
def test_what_the_rows_do_not_show_is_asked_about_once(cause, sheets):
    [question] = settled(**sheets).submission.questions
    assert cause in question.message
    assert asked(settled(*question.candidates[0].settings, **sheets)) == []


SITE = [HEADER, flat("Security", 40), flat("Cleaning", 40)]
INDEXED = [HEADER, across("Revenue", "=(#1>2024)*(#1-2007)*50*Macro!#2"), *PLAIN[2:]]


@pytest.mark.parametrize(
    ("place", "sheets"),
    [
        ("Site costs", {"Site_costs": SITE}),
        ("Extra", {"Extra": SITE, "Model": with_costs(COSTS)}),
        ("Site costs", {"Site_costs": [*SITE, across("Total", "=#2+#3")]}),
        ("grid charges", {"Land_and_grid_charges": [["Year", *HEADER[1:]], flat("Easement", 80)]}),
        ("Business rates", {"Model": [*PLAIN, flat("Business rates", -80)]}),
        ("Profit share", {"Model": [*PLAIN, across("Profit share to landowner", "=(#4>0)*80")]}),
        ("Royalty", {"Model": [*PLAIN, across("Royalty", "=(#2>0)*80")]}),
        (
            "Security",
            {
                "Model": INDEXED,
                "Macro": [["Year", *HEADER[1:]], ["CPI", 1, 1, 1, 1]],
                "Site": [HEADER, across("Security", "=(#1>2024)*80*Macro!#2")],
            },
        ),
    ],
)
def test_costs_that_the_statements_omit_are_asked_about_once(place, sheets):
    sheets = {"Model": PLAIN, **sheets}
    [question] = settled(**sheets).submission.questions
    added = next(c for c in question.candidates if c.label.endswith("to Operating costs"))
    assert place in question.message
    for answer, cost in ((question.candidates[0], RIGHT), (added, by_hand(5000, 1, DEARER))):
        answered = settled(*answer.settings, **sheets)
        assert (asked(answered), relevant_cost(answered)) == ([], pytest.approx(cost))


@pytest.mark.parametrize(
    "rows",
    [
        [HEADER, flat("Guards", 200), ["Coke", 0, 100, 110, 120]],
        [["Worst case"], HEADER, plus("Revenue", REVENUE, -90)],
        [HEADER, across("To investors", "=Model!#4*0.7")],
        [["Year", *HEADER[1:]], ["CPI", 1, 1.02, 1.04, 1.06], flat("Headcount", 12)],
    ],
)
def test_a_sheet_of_details_results_or_drivers_asks_nothing(rows):
    result = settled(Model=PLAIN, Other=rows)
    assert (asked(result), relevant_cost(result)) == ([], pytest.approx(RIGHT))


@pytest.mark.parametrize(
    "title",
    [
        "Cumulative values",
        "Discounted cash flows",
        "Present values at 8%",
        "Project cash flows (50% share)",
        "Our share",
        "Figures shown at 50%",
        "NPV of cash flows",
        "Figures per tonne of product",
        "Cash flow, 2024 prices",
    ],
)
def test_a_title_that_tells_of_other_amounts_is_asked_about_once(title):
    rows = [[title], [], *PLAIN]
    [question] = settled(Model=rows).submission.questions
    assert f"“Model” says “{title}”" in question.message
    assert asked(settled(*question.candidates[0].settings, Model=rows)) == []


@pytest.mark.parametrize("between", [[], [HEADER]])
def test_two_plants_with_the_same_figures_raise_one_question(between):
    rows = [HEADER, ["North"], *PLAIN[1:], [], ["South"], *between, *PLAIN[1:]]
    [question] = settled(Model=rows).submission.questions
    assert "“South”" in question.message
    for plants, answer in enumerate(question.candidates, 1):
        answered = settled(*answer.settings, Model=rows)
        assert (asked(answered), relevant_cost(answered)) == ([], pytest.approx(plants * RIGHT))


@pytest.mark.parametrize("sales", [[200, 600, 1800], [300, 950, 1000], [80, 950, 1000]])
def test_growth_or_a_short_first_year_asks_nothing(sales):
    result = settled(Model=[HEADER, ["Revenue", 0, *sales], flat("OPEX", 300), CAPEX])
    expected = by_hand(5000, 1, [300 - each for each in sales])
    assert (asked(result), relevant_cost(result)) == ([], pytest.approx(expected))
