"""What the ceilings on the cost of capital rest on, and a WACC that comes without its parts."""

import pytest

from ifcosts.review.assessment import assess_submission
from ifcosts.schema import Refusal
from tests.checks.projects import assess, found, relevant_cost, remarks
from tests.reading.drawing import plain, read
from tests.reading.test_reference_plant import PROJECT as TWO_PLANTS
from tests.reading.test_reference_plant import REFERENCE
from tests.summary.layouts import assessed, rows_of
from tests.summary.model import PROJECT

STEEL = {"sector": "Steel", "country": "Germany", "indexation": 0.009}
TIDAL = {"technology": "Tidal", "country": "France", "indexation": 0.009}
ALONE = dict.fromkeys(("cost_of_equity", "cost_of_debt", "equity_share", "debt_share"))
MARKET = 1.39 * 0.052  # steel's beta, and Germany's premium


def worth(given, method="lcop", **reset):
    return pytest.approx(relevant_cost(method, **given) - relevant_cost(method, **given | reset))


def test_the_base_rate_is_the_risk_free_rate():
    assessment = assess(**STEEL, cost_of_equity=None, base_rate=0.02)
    assert assessment.calculation.values["cost_of_equity"] == pytest.approx(0.02 + MARKET)
    assert remarks(**STEEL, cost_of_equity=None, base_rate=0.02) == []
    assert remarks(**STEEL, cost_of_equity=0.02 + MARKET, base_rate=0.02) == []


@pytest.mark.parametrize("stated", [0.125, None])
def test_a_risk_free_rate_above_the_base_rate_is_worth_the_ceiling_that_it_lifts(stated):
    given = STEEL | {"cost_of_equity": stated, "base_rate": 0.0065, "risk_free_rate": 0.08}
    (finding,) = remarks(**given)
    assert finding.code == "risk-free-rate-differs"
    assert finding.impact == worth(given, cost_of_equity=0.0065 + MARKET)
    outcomes = {each.clause.name: each.outcome for each in assess(**given).clauses}
    assert (outcomes["financing"], outcomes["cost_of_equity"]) == ("failed", "not checkable")


def test_a_base_rate_above_the_risk_free_rate_is_worth_the_margin_that_it_hides():
    given = {"cost_of_debt": 0.12, "base_rate": 0.08, "risk_free_rate": 0.01}
    (finding,) = found("risk-free-rate-differs", **given)
    assert finding.impact == worth(given, cost_of_debt=0.01 + 0.065)


def test_a_high_rate_given_once_is_priced_too():
    given = STEEL | {"cost_of_equity": None, "base_rate": 0.08, "cost_of_debt": 0.12}
    (finding,) = found("base-rate-unusual", **given)
    assert finding.impact == worth(given, base_rate=0.0065, cost_of_debt=0.0065 + 0.065)


def test_a_stores_swap_rate_need_not_be_the_risk_free_rate():
    assert not found("risk-free-rate-differs", "lcos", base_rate=0.002, risk_free_rate=0.01)


@pytest.mark.parametrize(
    ("method", "given", "asks_for"),
    [
        ("lcop", {}, "“Sector”, and the country"),
        ("lcop", TIDAL, "“Sector”."),
        ("no-reference", {"technology": "Green hydrogen"}, "“Sector”"),
        ("lcoe", {}, "“Technology”"),
        ("lcoe", TIDAL, None),
        ("lcos", {}, None),
        ("lcop", STEEL, None),
    ],
)
def test_with_no_default_to_check_against_the_audit_says_so(method, given, asks_for):
    messages = [finding.message for finding in found("sector-missing", method, **given)]
    assert [asks_for in message for message in messages] == [True] * bool(asks_for)


def test_a_factory_has_the_rate_of_what_it_makes_only_until_it_names_its_sector():
    sheets = plain("Technology | Tidal", "Country | France", without="Cost of equity")
    for_now = assess_submission(read(sheets))
    assert for_now.calculation.values["cost_of_equity"] == pytest.approx(0.145)
    assert [question.field for question in for_now.submission.questions] == ["sector"]
    assert [f.severity for f in for_now.findings if f.code == "sector-missing"] == ["error"]
    answered = assess_submission(read(sheets, "sector=Steel"))
    assert answered.calculation.values["cost_of_equity"] == pytest.approx(0.0065 + 1.39 * 0.0569)
    assert not answered.provisional


def test_both_plants_have_rates_for_now_where_the_country_has_no_risk_premium():
    rows = ("Technology | Tidal", "Sector | Steel", "Country | Bulgaria", "Base rate | 1%")
    rows += ("Cost of debt | 4%", "Equity percentage | 40%", "Corporation tax rate | 10%")
    rival = ("# Reference plant", REFERENCE.removesuffix("WACC | 4%"))
    sheets = plain(*rows, *rival, without="WACC", base=TWO_PLANTS)
    for_now = assess_submission(read(sheets))
    assert for_now.calculation.values["reference_cost_of_equity"] == pytest.approx(0.11 - 0.02)
    asked = [question.field for question in for_now.submission.questions]
    assert asked == ["cost_of_equity", "reference_cost_of_equity"]
    assert len(read(sheets, "cost_of_equity=12%").questions) == 1
    assert not read(sheets, "cost_of_equity=12%", "reference_cost_of_equity=9%").questions


def test_a_factory_is_not_asked_for_its_sector_where_its_own_wacc_counts():
    rows = ("Technology | Tidal", "Country | France", "WACC | 8%")
    assert not read(plain(*rows, without=("Cost of", "Equity", "Debt"))).questions


def test_a_factory_with_no_rate_at_all_is_told_to_name_its_sector():
    with pytest.raises(Refusal, match=r"a factory takes the rate of its sector.*“Sector”"):
        assess(technology="Solar PV", country="France", cost_of_equity=None)


@pytest.mark.parametrize(("sector", "rate"), [("Steel", 0.0065 + 1.39 * 0.0569), ("Power", 0.145)])
def test_in_option_3_an_industrial_sector_wins_over_a_technology(sector, rate):
    assessment = assess("no-reference", **TIDAL, sector=sector, cost_of_equity=None)
    assert assessment.calculation.values["cost_of_equity"] == pytest.approx(rate)


@pytest.mark.parametrize(
    ("shown", "by_annex_b"),
    [
        ({}, 0.0065 + MARKET),
        ({"debt_share": 0.6}, 0.4 * (0.0065 + MARKET) + 0.6 * (0.0065 + 0.065) * 0.72),
        ({"equity_share": 0.4, "debt_margin": 0.02}, 0.4 * (0.0065 + MARKET) + 0.6 * 0.0265 * 0.72),
    ],
)
def test_a_company_wacc_is_priced_against_annex_bs_at_the_gearing_shown(shown, by_annex_b):
    given = STEEL | ALONE | shown | {"wacc": 0.095}
    (finding,) = found("company-wacc", **given)
    assert finding.severity == "warning"
    assert found("cost-of-equity-above-default", **given) == []
    assert finding.impact == worth(given, wacc=by_annex_b)


def test_the_statements_show_the_gearing_where_the_inputs_do_not():
    submission = PROJECT.submission(**ALONE | STEEL | {"wacc": 0.095, "cost_of_debt": 0.04})
    (finding,) = (f for f in assessed(rows_of(), submission).findings if f.code == "company-wacc")
    assert "60% debt by the statements" in finding.message
    assert f"at most {0.4 * (0.0065 + MARKET) + 0.6 * 0.04 * 0.75:.2%}" in finding.message


def test_a_company_wacc_with_a_reference_is_left_to_judgement():
    reasoned = {"value": 0.095, "justification": "Annual report 2020, page 88."}
    assessment = assess(**STEEL | ALONE, wacc=reasoned)
    (verdict,) = (each for each in assessment.clauses if each.clause.name == "company_wacc")
    assert verdict.outcome == "for human judgement"
    assert [finding.severity for finding in verdict.findings] == ["note"]
