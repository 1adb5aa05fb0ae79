"""The grant, its payment and its cost efficiency, under each rule set."""

import shutil

import pytest

from ifcosts.parameters import rule_sets
from tests.checks.projects import assess, found, relevant_cost, remarks

CALL_2025 = {"method": "no-reference", "rules": "2025"}
SUPPORT = {"Capital grant": 2e6, "Operating aid": {"value": 1e5, "unit": "EUR/year"}}


def severities(code, **inputs):
    return [finding.severity for finding in found(code, **inputs)]


def test_the_grant_is_at_most_sixty_percent():
    most = 0.6 * relevant_cost()
    assert severities("grant-above-cap", requested_grant=most + 1) == ["error"]
    assert severities("grant-above-cap", grant_share=0.601) == ["error"]
    assert remarks(requested_grant=most) == []
    assert remarks(grant_share=0.6) == []


def test_a_maximum_grant_rounded_up_is_only_noted():
    def codes(value, precision):
        requested = {"value": value, "precision": precision}
        findings = assess(indexation=0.02, requested_grant=requested).findings
        return [finding.code for finding in findings if finding.code.startswith("grant")]

    assert codes(6_499_000, 1000) == ["grant-rounded-up"]
    assert codes(6_500_000, 1000) == ["grant-above-cap"]


@pytest.mark.parametrize(
    ("rules", "topic", "threshold"),
    [("2020", None, 7.5e6), ("2025", None, 2.5e6), ("2025", "Large-scale", 100e6)],
)
def test_capex_must_be_above_the_threshold(rules, topic, threshold):
    inputs = {"method": "no-reference", "rules": rules, "topic": topic}
    assert severities("capex-below-threshold", **inputs, capex=threshold) == ["error"]
    assert severities("capex-below-threshold", **inputs, capex=threshold + 1) == []


@pytest.mark.parametrize(
    ("capex", "band"),
    [(20e6, "Small"), (20e6 + 1, "Medium"), (100e6, "Medium"), (100e6 + 1, "Large")],
)
def test_the_band_follows_from_the_capex(capex, band):
    (finding,) = found("capex-band", **CALL_2025, capex=capex)
    assert f"“{band}-scale”" in finding.message


def test_a_named_topic_must_fit():
    assert severities("capex-above-band", **CALL_2025, topic="Small-scale") == ["error"]
    assert severities("capex-above-band", **CALL_2025, topic="Pilots", capex=500e6) == []
    assert severities("topic-unknown", topic="Pilots") == ["warning"]


def test_no_relevant_cost_breaks_a_rule_only_in_2025():
    assert severities("no-relevant-cost", method="no-reference", income=20e6) == ["warning"]
    assert severities("no-relevant-cost", **CALL_2025, income=20e6) == ["error"]
    break_even = assess().results["levelised_cost"]
    assert found("no-relevant-cost", reference_price=break_even)
    assert not found("no-relevant-cost", reference_price=break_even - 0.01)


@pytest.mark.parametrize(
    ("rules", "schedule", "faults"),
    [
        ("2020", (0.4, 0.6, 0), 0),
        ("2020", (0.401, None, None), 1),
        ("2020", (None, 0.3, 0.29), 1),
        ("2020", (None, 0.3, None), 0),
        ("2020", (0.4, 0.3, 0.2), 1),
        ("2020", (0.4, 0.7, None), 1),
        ("2025", (0.4, 0.5, 0.1), 0),
        ("2025", (0.4, 0.501, 0.099), 1),
        ("2025", (0.4, 0.55, None), 1),
        ("2025", (0.4, None, None), 0),
        ("2025", (0.5, 0.5, 0), 2),
    ],
)
@pytest.mark.parametrize(("unit", "scale"), [("%", 1), ("EUR", 10e6)])
def test_the_payment_schedule_keeps_to_its_limits(rules, schedule, faults, unit, scale):
    names = ("paid_up_to_close", "paid_in_construction", "paid_after_entry")
    stages = {
        name: {"value": share * scale, "unit": unit}
        for name, share in zip(names, schedule, strict=True)
        if share is not None
    }
    inputs = {"method": "no-reference", "rules": rules, "requested_grant": 10e6}
    assert severities("payment-schedule", **inputs, **stages) == ["error"] * faults


def test_cost_efficiency_counts_project_support_only_in_2025():
    inputs = {"requested_grant": 10e6, "ghg_avoidance": 200_000, "project_support": SUPPORT}
    old = assess("no-reference", **inputs).results
    assert old["cost_efficiency"] == pytest.approx(50)
    assert "cost_efficiency_points" not in old
    new = assess(**CALL_2025, **inputs).results
    assert new["cost_efficiency"] == pytest.approx((10e6 + 2e6 + 10 * 1e5) / 200_000)
    assert new["relevant_cost"] == old["relevant_cost"]
    short = assess(**CALL_2025, **inputs, lifetime=8).results
    assert short["cost_efficiency"] == pytest.approx((10e6 + 2e6 + 8 * 1e5) / 200_000)


@pytest.mark.parametrize(
    ("ratio", "topic", "points", "verdict"),
    [
        (0, None, 12, []),
        (50, None, 9, []),
        (62.5, None, 8.5, []),  # 8.25 rounds up
        (62.6, None, 8, []),
        (200, None, 0, []),
        (200.01, None, 0, ["error"]),
        (500, "Pilots", 9, []),
        (2001, "Pilots", 0, ["warning"]),
    ],
)
def test_points_fall_with_the_ratio(ratio, topic, points, verdict):
    inputs = CALL_2025 | {"topic": topic, "requested_grant": ratio * 1e4, "ghg_avoidance": 1e4}
    assert assess(**inputs).results["cost_efficiency_points"] == points
    assert severities("cost-efficiency-above-limit", **inputs) == verdict


def test_each_largest_grant_reaches_its_points_and_one_euro_more_does_not():
    inputs = CALL_2025 | {"ghg_avoidance": 100_003, "project_support": SUPPORT}
    (table,) = (each for each in assess(**inputs).exhibits if each.name == "grant_for_points")
    assert [row[0] for row in table.rows] == [half / 2 for half in range(24, -1, -1)]
    assert table.rows[0][2] is None
    for points, _, grant in table.rows[4:-1:5]:
        assert assess(**inputs, requested_grant=grant).results["cost_efficiency_points"] == points
        more = assess(**inputs, requested_grant=grant + 1)
        assert more.results["cost_efficiency_points"] == points - 0.5
    assert table.rows[-1][2] == 200 * 100_003 - 3e6


def test_the_table_of_grants_ends_at_the_maximum_grant():
    assessment = assess(**CALL_2025, ghg_avoidance=1e6)
    (table,) = (each for each in assessment.exhibits if each.name == "grant_for_points")
    assert table.rows[-1][2] == int(assessment.results["max_grant"])
    assert table.rows[-1][0] == assessment.results["cost_efficiency_points"]


@pytest.mark.parametrize("method", ["lcoe", "lcop", "lcos"])
def test_the_2025_call_has_no_levelised_method(method):
    assert severities("method-not-allowed", method=method, rules="2025") == ["error"]


def test_the_2025_rules_apply_no_2020_default_and_say_what_is_unverified():
    deviations = {"carbon_price": 5, "cost_of_equity": 0.3, "innovation_premium": 0.1}
    inputs = CALL_2025 | deviations | {"indexation": 0.05, "revenue_indexation": 0.05}
    findings = {each["code"]: each for each in assess(**inputs).to_dict()["findings"]}
    assert set(findings) == {
        "rules-caveat",
        "capex-band",
        "cost-efficiency-unknown",
        "no-summary-sheet",
    }
    assert "have not seen the 2025 guidance" in findings["rules-caveat"]["message"]
    assert "No 2020 default" in findings["rules-caveat"]["message"]


def test_contingencies_count_in_2025():
    added = relevant_cost(**CALL_2025, contingencies=2e6) - relevant_cost(**CALL_2025)
    assert added == pytest.approx(2e6)
    assert found("excluded-item", **CALL_2025, contingencies=2e6) == []


def test_a_new_rule_set_is_one_data_file(tmp_path, monkeypatch):
    folder = shutil.copytree(rule_sets._FOLDER, tmp_path / "rules")
    text = (folder / "2025.toml").read_text(encoding="utf-8")
    text = text.replace("0.60", "0.50").replace("max_points = 12", "max_points = 20")
    (folder / "2099.toml").write_text(text, encoding="utf-8")
    monkeypatch.setattr(rule_sets, "_FOLDER", folder)
    assessment = assess("no-reference", rules="2099", requested_grant=1e7, ghg_avoidance=1e5)
    assert assessment.results["max_grant"] == pytest.approx(relevant_cost("no-reference") / 2)
    assert assessment.results["cost_efficiency_points"] == 10
