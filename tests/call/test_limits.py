"""The 2025 call's limits on the grant, the topic, the dates and the emissions avoided."""

from datetime import date

import pytest

import ifcosts
from tests.call.projects import assess, found, plant, severities
from tests.support.projects import as_template

LARGE_PILOT = {"topic": "Pilots", "capex": 80e6}  # a relevant cost of 100m
SUBMITTED = {"submission_date": date(2026, 12, 15), "financial_close": date(2027, 12, 31)}


def test_a_pilots_cap_bounds_the_maximum_grant_and_the_default_request():
    capped = assess(**LARGE_PILOT, requested_grant=None)
    assert (capped.results["max_grant"], capped.results["requested_grant"]) == (40e6, 40e6)
    assert not found(capped, "grant-above-cap")
    assert assess(capex=80e6).results["max_grant"] == pytest.approx(60e6)
    assert assess(topic="Pilots").results["max_grant"] == pytest.approx(30e6)


@pytest.mark.parametrize("asked", [{"requested_grant": 45e6}, {"grant_share": 0.45}])
def test_a_pilot_may_not_ask_for_more_than_its_cap(asked):
    (error,) = found(assess(**LARGE_PILOT | {"requested_grant": None} | asked), "grant-above-cap")
    assert "5,000,000 EUR above" in error.message
    assert "cap of the topic “Pilots”" in error.message


@pytest.mark.parametrize("ineligible", ["vat", "early_costs"])
def test_costs_that_are_not_eligible_decide_the_topic_and_not_the_relevant_cost(ineligible):
    result = assess(topic="Small-scale", capex=19e6, **{ineligible: 2e6})
    assert "21,000,000 EUR" in found(result, "capex-above-band")[0].message
    assert result.results["relevant_cost"] == pytest.approx(39e6)


@pytest.mark.parametrize(
    ("topic", "least"), [("Medium-scale", 5), ("Manufacturing", 5), ("Pilots", 3)]
)
def test_a_project_operates_long_enough(topic, least):
    assert severities(assess(topic=topic, lifetime=least - 1), "operation-too-short") == ["error"]
    assert not found(assess(topic=topic, lifetime=least), "operation-too-short")


def test_financial_close_comes_after_submission():
    code, early = "close-before-submission", {"financial_close": date(2025, 6, 30)}
    assert not found(assess(**SUBMITTED), code)
    assert severities(assess(**SUBMITTED | early), code) == ["error"]
    assert severities(assess(**early), code) == ["warning"]
    assert not found(assess(**early, rules="2020"), code)


def test_capex_of_the_statements_before_the_eligible_date_is_priced():
    statements = {"capex": [2, 0, 28]}
    (error,) = found(assess(statements, 2026, **SUBMITTED), "costs-too-early")
    assert (error.severity, str(error.cell), error.impact) == ("error", "Model!B2", 2e6)
    assert "2027-01-01" in error.message
    assert not found(assess(statements, 2026, **SUBMITTED, early_costs=2e6), "costs-too-early")
    in_november = SUBMITTED | {"submission_date": date(2026, 11, 30)}
    assert not found(assess(statements, 2026, **in_november), "costs-too-early")


@pytest.mark.parametrize(
    ("relative", "topic", "points", "verdict"),
    [
        (0.499, None, 2.5, ["error"]),
        (0.5, None, 2.5, []),
        (0.74, "Pilots", 3.5, ["error"]),
        (0.75, "Pilots", 4, []),
        (2, None, 5, []),
    ],
)
def test_relative_avoidance_scores_and_has_a_minimum(relative, topic, points, verdict):
    result = assess(relative_ghg_avoidance=relative, topic=topic)
    assert result.results["relative_ghg_avoidance"] == relative
    assert result.results["relative_ghg_points"] == points
    assert severities(result, "ghg-relative-low") == verdict


def numerator(result):
    return result.results["cost_efficiency"] * result.submission.by_name["ghg_avoidance"].number


@pytest.mark.parametrize(
    ("label", "counts"),
    [
        ("Regional grant", True),
        ("Aid for electric taxis", True),
        ("Grant paid by the tax office", True),
        ("Investment tax credit", False),
        ("Carbon contracts-for-difference", False),
        ("Feed-in tariff", False),
    ],
)
def test_only_grants_join_the_numerator(label, counts):
    result = assess(ghg_avoidance=1e6, project_support={label: 3e6})
    assert numerator(result) == pytest.approx(23e6 if counts else 20e6)
    assert bool(found(result, "support-not-a-grant")) != counts


@pytest.mark.parametrize(
    ("start", "close", "counted"),
    [(1, None, 10), (2029, date(2027, 12, 31), 10), (2028, date(2027, 6, 30), 10.5)],
)
def test_support_given_year_by_year_counts_for_ten_years(start, close, counted):
    support = {"Operating grant": {"value": [1e6] * 12, "start": start}}
    result = assess(ghg_avoidance=1e6, project_support=support, financial_close=close)
    assert numerator(result) == pytest.approx(20e6 + counted * 1e6, abs=1e4)
    assert severities(result, "support-years") == ["note"]


def test_calendar_years_that_cannot_be_placed_all_count_with_a_warning():
    support = {"Operating grant": {"value": [1e6] * 12, "start": 2029}}
    result = assess(ghg_avoidance=1e6, project_support=support)
    assert numerator(result) == pytest.approx(32e6)
    assert severities(result, "support-years") == ["warning"]


def test_a_row_of_support_keeps_its_years_in_a_workbook():
    given = plant(ghg_avoidance=1e6, project_support={"Operating grant": [1e6] * 12})
    assert numerator(ifcosts.assess(as_template(given))) == pytest.approx(30e6)


def test_support_in_the_statements_must_be_in_the_ratio():
    statements = {"other_support": [3, 0]}
    assert found(assess(statements, ghg_avoidance=1e6), "support-not-counted")
    declared = assess(statements, ghg_avoidance=1e6, project_support=3e6)
    assert not found(declared, "support-not-counted")
