from dataclasses import replace

import pytest

from ifcosts.methods.peer_wacc.ratings import notch_of
from ifcosts.methods.peer_wacc.remarks import review
from ifcosts.review.calculation import calculate
from ifcosts.schema import Finding, Refusal
from tests.peer_wacc.groups import MARKET, SHARES, group, levered, peer, slope

REGRESSED = {"A": levered(returns=SHARES)}


def results(submission):
    return calculate(submission).results


def findings(submission):
    remarks = review(calculate(submission).model)
    return {each.code: each.message for each in remarks if isinstance(each, Finding)}


def test_a_small_group_gives_the_wacc_worked_by_plain_arithmetic():
    peers = {
        "A": levered(equity_beta=1.2, debt_to_equity=0.8, tax_rate=0.25, cds_spread=0.008),
        "B": levered(equity_beta=0.7, debt_to_equity=0.5, tax_rate=0.2, cds_spread=0.012),
        "C": peer(asset_beta=0.4, debt_to_equity=0.2, tax_rate=0.3),
        "Out": levered(equity_beta=3, debt_to_equity=4, cds_spread=0.05, revenue_share=0.1),
    }
    found = results(group(peers, debt_premium=None, debt_to_equity=None, tax_rate=None))
    asset_beta = (1.2 / 1.6 + 0.7 / 1.4 + 0.4) / 3
    cost_of_equity = 0.03 + asset_beta * (1 + 0.75 * 0.5) * 0.05
    wacc = 0.04 * 0.75 / 3 + cost_of_equity * 2 / 3
    assert found["asset_beta"] == pytest.approx(0.55)
    assert found["wacc"] == pytest.approx(wacc)
    assert found["real_wacc"] == pytest.approx((1 + wacc) / 1.02 - 1)


def test_a_typed_cost_of_debt_stands_in_for_the_premium():
    found = results(group({"A": peer()}, debt_premium=None, cost_of_debt=0.05))
    assert found["wacc"] == pytest.approx(0.5 * 0.05 * 0.8 + 0.5 * (0.03 + 0.6 * 1.8 * 0.05))


@pytest.mark.parametrize(
    ("given", "counts"),
    [
        ({"revenue_share": 0.5}, True),
        ({"revenue_share": 0.499}, False),
        ({"spread": 0.01}, True),
        ({"spread": 0.0101}, False),
        ({"rating": "BBB-"}, True),
        ({"rating": "BB+"}, False),
        ({"rating": "Baa3"}, True),
        ({"rating": "Ba1"}, False),
        ({"rating": "NR"}, True),
        ({"rating": None}, True),
        ({"capacity_share": 0.1}, True),
        ({"rating": "B", "exception": "Include", "reason": "Needed"}, True),
        ({"exception": "Exclude", "reason": "Under a takeover bid"}, False),
    ],
)
def test_a_peer_counts_if_it_passes_every_test_or_has_an_exception(given, counts):
    found = results(group({"A": peer(), "B": peer(asset_beta=1.0, **given)}))
    assert found["asset_beta"] == pytest.approx(0.8 if counts else 0.6)


def test_a_rating_may_be_typed_in_any_case_and_with_any_dash():
    assert {notch_of(text) for text in ("BBB-", "bbb −", "BBB–", "BAA3")} == {10}


def test_a_beta_is_the_least_squares_slope_and_wins_over_a_typed_one():
    peers = {"A": levered(returns=SHARES, equity_beta=2, asset_beta=2)}
    found = results(group(peers, market_returns=MARKET))
    assert found["asset_beta"] == pytest.approx(slope(MARKET, SHARES) / 1.6)


def test_a_month_missing_from_either_series_is_left_out_and_not_taken_as_zero():
    returns = {"value": [SHARES[1], None, *SHARES[3:], 0.3], "start": 2}
    found = results(group({"A": levered(returns=returns)}, market_returns=MARKET))
    expected = slope([MARKET[1], *MARKET[3:]], [SHARES[1], *SHARES[3:]])
    assert found["asset_beta"] == pytest.approx(expected / 1.6)


def test_each_peer_is_regressed_on_the_index_that_it_names():
    peers = {
        "A": levered(returns=SHARES, market_index="europe"),
        "B": levered(returns=SHARES, market_index="World"),
    }
    markets = {"World": MARKET[::-1], "Europe": MARKET}
    values = calculate(group(peers, market_returns=markets)).values
    assert values["equity_beta_of_a"] == pytest.approx(slope(MARKET, SHARES))
    assert values["equity_beta_of_b"] == pytest.approx(slope(MARKET[::-1], SHARES))


def test_names_with_no_latin_letters_stay_apart():
    peers = {"Τέρνα": peer(asset_beta=0.2), "후성": peer(), "Peer": peer(asset_beta=1.3)}
    assert results(group(peers))["asset_beta"] == pytest.approx(0.7)


def test_a_peer_selected_by_an_override_counts_only_once_it_has_a_beta():
    submission = group({"A": peer(), "B": peer(spread=0.02, asset_beta=None)})
    widened = replace(submission, overrides={"widest_spread": 0.03})
    assert results(widened)["asset_beta"] == pytest.approx(0.6)
    assert calculate(widened).values["peers_are_complete"] == 0
    assert "until its asset beta is given" in findings(widened)["peer-incomplete"]
    completed = replace(widened, overrides={**widened.overrides, "peer_asset_beta_of_b": 1.0})
    assert results(completed)["asset_beta"] == pytest.approx(0.8)
    assert calculate(completed).values["peers_are_complete"] == 1


def test_a_table_with_no_ratings_at_all_gets_a_warning():
    assert "peer-ratings-absent" in findings(group({"A": peer(rating=None)}))
    assert "peer-ratings-absent" not in findings(group({"A": peer(rating="NR")}))


@pytest.mark.parametrize("errors", [1.95, 2.05])
def test_a_slope_within_two_standard_errors_of_zero_is_doubted(errors):
    market, noise = [0.02, 0.02, -0.02, -0.02] * 15, [0.05, -0.05] * 30
    standard_error = (60 * 0.05**2 / 58 / (60 * 0.02**2)) ** 0.5
    returns = [errors * standard_error * m + n for m, n in zip(market, noise, strict=True)]
    told = findings(group({"A": levered(returns=returns)}, market_returns=market))
    assert ("peer-beta-unclear" in told) == (errors < 2)


def test_a_limit_that_is_not_the_reports_is_told():
    told = findings(group({"A": peer(spread=0.04)}, widest_spread=0.05, fewest_peers=6))
    assert "is 5.00%, where TNO uses 1.00%" in told["peer-limit-changed"]


def test_a_margin_typed_as_the_cost_of_debt_is_doubted():
    told = findings(group({"A": peer()}, debt_premium=None, cost_of_debt=0.01))
    assert "below the risk-free rate of 3.00%" in told["peer-debt-cheap"]


def test_a_sound_group_of_six_has_no_findings_and_one_of_five_is_too_small():
    assert findings(group({name: peer() for name in "ABCDEF"})) == {}
    assert "5 of the 6" in findings(group({name: peer() for name in "ABCDE"}))["peer-group-small"]


@pytest.mark.parametrize(
    ("given", "code", "said"),
    [
        (peer(spread=0.02, rating="BB"), "peer-screened-out", "bid-ask spread and credit rating"),
        (peer(spread=0.02, exception="Include", reason="Near miss"), "peer-exception", "Near miss"),
        (peer(exception="Exclude", reason="Takeover"), "peer-exception", "excluded"),
        (peer(capacity_share=0.2), "peer-capacity-share", "20.00% of its capacity"),
        (levered(returns=SHARES), "peer-returns-short", "6 months"),
        (levered(returns=[1.0, 1.1, 1.05] * 8), "peer-returns-doubtful", "not prices"),
        (levered(returns=[0, 0, 0, *SHARES[3:]]), "peer-returns-doubtful", "3 months in a row"),
        (levered(returns=SHARES[::-1]), "peer-beta-unclear", "same months"),
        (levered(returns=[each / 100 for each in SHARES]), "peer-beta-unusual", "of 0.007"),
        (peer(asset_beta=6), "peer-beta-unusual", "of 6.000"),
        (peer(reason="Takeover"), "peer-exception", "a reason but no exception"),
    ],
)
def test_what_shaped_the_group_is_reported(given, code, said):
    assert said in findings(group({"A": peer(), "B": given}, market_returns=MARKET))[code]


@pytest.mark.parametrize(
    ("peers", "given", "said"),
    [
        ({}, {}, "No peers are listed"),
        ({f"P{n}": peer() for n in range(101)}, {}, "101 peers"),
        ({"A": peer()}, {"risk_free_rate": None}, "Risk-free rate is missing"),
        ({"A": peer()}, {"cost_of_debt": 0.04}, "Keep one"),
        ({"A": peer()}, {"debt_premium": None}, "no peer in the group has a CDS spread"),
        ({"A": peer()}, {"tax_rate": None}, "“A” is in the group, and has no tax rate"),
        ({"A": peer(asset_beta=None)}, {}, "has no asset beta"),
        ({"A": peer(equity_beta=1)}, {}, "no debt/equity ratio and no tax rate"),
        ({"A": peer(spread=None)}, {}, "no bid-ask spread"),
        ({"A": peer(revenue_share=1.2)}, {}, "120%, which is not possible"),
        ({"A": peer(revenue_share=0.2)}, {}, "No peer passes"),
        ({"A": peer(rating="good")}, {}, "not a rating"),
        ({"A": peer(exception="Include")}, {}, "has no reason"),
        ({"A": peer(exception="Maybe", reason="x")}, {}, "Write Include or Exclude"),
        ({"A S.A.": peer(), "a sa": peer()}, {}, "listed twice"),
        ({"A": peer()}, {"share_returns": {"Z": SHARES}}, "not among the peers"),
        (REGRESSED, {}, "Market returns is missing"),
        (REGRESSED, {"market_returns": {"X": MARKET, "Y": MARKET}}, "names no market index"),
        (REGRESSED, {"market_returns": MARKET[:2]}, "too few months"),
        (REGRESSED, {"market_returns": [0.01] * 6}, "one and the same return"),
        (REGRESSED, {"market_returns": {"value": MARKET, "start": 2018}}, "month by month"),
        (REGRESSED, {"market_returns": 0.01}, "month by month"),
        (
            {"A": levered(returns=SHARES, market_index="Y")},
            {"market_returns": {"X": MARKET}},
            "names “Y”, which has no returns",
        ),
    ],
)
def test_a_group_that_cannot_give_a_sound_figure_is_refused(peers, given, said):
    with pytest.raises(Refusal, match=said):
        calculate(group(peers, **given))
