"""An applicant's own results. The wrong ones are worked out here, by plain arithmetic."""

from dataclasses import replace

import pytest

from ifcosts.review.assessment import assess_submission
from tests.checks.projects import found, project

CODE = "claimed-result-differs"
SLIDES = {"indexation": 0.02}


def slides_by_hand(wacc=0.07328, capex=25e6, carbon=66_500, shift=0, adjust=True):
    times = [1 + year + shift for year in range(1, 21)]
    opex = [(7.5e6 * 1.02**t - carbon) / (1 + wacc) ** t for t in times]
    costs = capex + sum(opex)
    gap = costs - 100 * sum(100_000 / (1 + wacc) ** t for t in times)
    return gap * (1 - adjust * sum(opex[10:]) / costs)


def claim(value, precision=1000):
    return {"value": round(value / precision) * precision, "precision": precision}


def test_every_figure_printed_on_the_slides_agrees():
    printed = {
        "wacc": claim(0.0733, 0.0001),
        "claimed_discounted_costs": claim(111_527_000),
        "claimed_discounted_units": claim(962_398, 1),
        "claimed_levelised_cost": claim(115.88, 0.01),
        "claimed_unit_gap": claim(15.88, 0.01),
        "claimed_late_opex": claim(32_510_000),
        "claimed_opex_share_after_10y": claim(0.2915, 0.0001),
        "claimed_cost_gap": claim(11.25, 0.01),
        "claimed_relevant_cost": claim(10_831_000),
        "claimed_max_grant": claim(6_499_000),
        "claimed_opex": claim(7_500_000),
    }
    assert found(CODE, **SLIDES, **printed) == []


@pytest.mark.parametrize(
    ("name", "wrong", "precision"),
    [
        ("wacc", 0.0734, 0.0001),
        ("claimed_levelised_cost", 115.87, 0.01),
        ("claimed_relevant_cost", 10_829_000, 1000),
        ("claimed_max_grant", 6_498_000, 1000),
        ("claimed_opex", 7_501_000, 1000),
        ("claimed_capex", 25_001_000, 1000),
    ],
)
def test_one_step_off_in_the_last_digit_differs(name, wrong, precision):
    assert len(found(CODE, **SLIDES, **{name: claim(wrong, precision)})) == 1


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        ({"adjust": False}, "no ten-year adjustment"),
        ({"capex": 25e6 / 1.07328}, "CAPEX is discounted"),
        ({"shift": -1}, "all flows one year early"),
        ({"shift": 1}, "all flows one year late"),
        ({"carbon": 0}, "carbon revenue is forgotten"),
        ({"wacc": 0.4 * 0.14 + 0.6 * 0.04}, "tax relief"),
        ({"capex": 22e6}, "project-specific support is taken off"),
    ],
)
def test_a_usual_mistake_is_named(mistake, words):
    claimed = claim(slides_by_hand(**mistake))
    (finding,) = found(CODE, **SLIDES, project_support=3e6, claimed_relevant_cost=claimed)
    assert words in finding.message.split(", or when")[0]
    assert finding.impact == pytest.approx(claimed["value"] - slides_by_hand())


def test_counting_the_whole_lifetime_in_option_3_is_named():
    flows = ((2.5e6 * 1.01**t - 66_500) / 1.07328**t for t in range(2, 22))
    (finding,) = found(CODE, "no-reference", claimed_relevant_cost=claim(25e6 + sum(flows)))
    assert "no ten-year adjustment" in finding.message


def test_of_several_mistakes_that_fit_one_claim_the_one_that_fits_the_others_is_named():
    # Discounted CAPEX and two kinds of shift all give this levelised cost.
    cost = claim(slides_by_hand(capex=25e6 / 1.07328))
    levelised, _ = found(
        CODE, **SLIDES, claimed_levelised_cost=claim(114.11, 0.01), claimed_relevant_cost=cost
    )
    assert "CAPEX is discounted" in levelised.message
    assert "or when" not in levelised.message


def test_going_on_with_a_wacc_of_two_decimals_passes_though_it_is_not_stated():
    assert found(CODE, **SLIDES, claimed_relevant_cost=claim(slides_by_hand(wacc=0.0733))) == []


def test_a_gap_that_nothing_explains_names_no_mistake():
    (finding,) = found(CODE, **SLIDES, claimed_relevant_cost=claim(12_345_000))
    assert "comes out when" not in finding.message


def test_a_grant_that_follows_from_a_wrong_cost_says_so():
    claims = {"claimed_relevant_cost": claim(12_345_000), "claimed_max_grant": claim(7_407_000)}
    _, grant = found(CODE, **SLIDES, **claims)
    assert "follows from the applicant's own “Relevant cost”" in grant.message


def test_noughts_at_the_end_are_rounding_unless_the_gap_matters():
    assert found(CODE, **SLIDES, claimed_relevant_cost=claim(10_831_000, 1)) == []
    assert found(CODE, **SLIDES, claimed_relevant_cost=claim(10_800_000, 1)) == []
    assert found(CODE, **SLIDES, claimed_relevant_cost=claim(11_000_000, 1))


def test_a_claim_in_the_wrong_unit_is_named():
    (finding,) = found(CODE, **SLIDES, claimed_relevant_cost=claim(10_831, 1))
    assert "unit" in finding.message


def test_going_on_with_a_rounded_wacc_passes_unless_it_matters():
    def with_wacc(wacc, precision):
        cost = claim(slides_by_hand(wacc=wacc))
        return found(CODE, **SLIDES, wacc=claim(wacc, precision), claimed_relevant_cost=cost)

    assert with_wacc(0.0733, 0.0001) == []
    (finding,) = with_wacc(0.07, 0.01)
    assert "rounding" in finding.message


def test_a_total_may_include_lines_that_we_leave_out():
    assert found(CODE, claimed_capex=claim(28e6), contingencies=2e6, vat=1e6) == []
    assert found(CODE, claimed_capex=claim(25e6), contingencies=2e6) == []
    assert found(CODE, claimed_capex=claim(29e6), contingencies=2e6, vat=1e6)


def test_a_round_total_does_not_hide_a_missing_line():
    assert found(CODE, claimed_capex=claim(25e6), capex=24_950_000)


def test_a_total_per_unit_adds_sums_a_year_at_full_output():
    assert found(CODE, claimed_opex={"value": 75, "unit": "EUR/t"}) == []
    assert found(CODE, claimed_opex={"value": 60, "unit": "EUR/t"})


def test_a_proportion_beside_a_requested_sum_is_a_claim():
    half = {**SLIDES, "requested_grant": 5_415_000}
    assert found(CODE, **half, grant_share=claim(0.5, 0.01)) == []
    assert found(CODE, **half, grant_share=claim(0.6, 0.01))


def test_a_cost_of_equity_should_be_what_its_parts_come_to():
    parts = {"risk_free_rate": 0.0065, "beta": 1.79, "equity_risk_premium": 0.052}
    assert found(CODE, **parts, cost_of_equity=0.0996) == []
    assert found(CODE, **parts, cost_of_equity=0.101)


def test_an_override_does_not_make_the_applicant_wrong():
    submission = project(**SLIDES, claimed_relevant_cost=claim(10_831_000))
    findings = assess_submission(replace(submission, overrides={"capex": 30e6})).findings
    assert CODE not in [finding.code for finding in findings]


def test_a_stated_wacc_that_its_parts_do_not_give_is_priced():
    (finding,) = found(CODE, **SLIDES, wacc=claim(0.09, 0.0001))
    assert "7.33%, which is used" in finding.message
    assert finding.impact == pytest.approx(slides_by_hand(wacc=0.09) - slides_by_hand())
