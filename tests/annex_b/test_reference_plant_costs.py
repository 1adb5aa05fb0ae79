"""The reference plant's own ramp-up, lifecycle costs, decommissioning and contingencies."""

from dataclasses import replace

import pytest

import ifcosts
from ifcosts.review.assessment import assess_submission
from ifcosts.writing.audit import audit_workbook
from tests.support.projects import as_template, codes, failed_checks, submitted
from tests.support.recalculation import (
    ENGINES,
    assert_recalculates,
    grids,
    recalculated,
    with_overrides,
)
from tests.support.workbook_rules import broken_rules

# With nothing discounted, the project costs 5,000 + 10 × (300 − 400) = 4,000 and the reference
# plant 1,000 + 10 × (200 − 400) = −1,000.
PLAIN = {
    "capex": 5000,
    "construction_years": 2,
    "lifetime": 10,
    "capacity": 100,
    "fixed_opex": 300,
    "income": 400,
    "wacc": 0,
    "reference_capex": 1000,
    "reference_construction_years": 1,
    "reference_opex": 200,
    "reference_income": 400,
    "reference_wacc": 0,
}
GAP = 5000
OVERHAUL = {"reference_lifecycle_cost": 70, "reference_lifecycle_frequency": 4}
PER_TONNE = OVERHAUL | {"reference_lifecycle_cost": {"value": 2, "unit": "EUR/t"}}
EVERYTHING = OVERHAUL | {
    "indexation": 0.02,
    "degradation": 0.01,
    "ramp_up": [0.5, 0.8],
    "wacc": 0.08,
    "reference_wacc": 0.05,
    "reference_ramp_up": [0.9],
    "reference_decommissioning_cost": 150,
    "reference_decommissioning_year": 9,
    "reference_contingencies": 60,
}
BY_YEAR = {
    "reference_ramp_up": [1, 1, 1, 0.5],
    "reference_lifecycle_cost": [0, 0, 30],
    "reference_decommissioning_cost": [0, 0, 0, 0, 40],
}
OVERRIDES = {
    "reference_ramp_up": [0.4, 0.6],
    "reference_lifecycle_cost": 90,
    "reference_lifecycle_frequency": 3,
    "reference_decommissioning_cost": 250,
    "reference_decommissioning_year": 7,
    "reference_contingencies": 80,
}


def project(rules="2020", **changes):
    return assess_submission(replace(submitted("reference-plant", **PLAIN | changes), rules=rules))


def relevant_cost(**changes):
    return project(**changes).results["relevant_cost"]


def found(assessment, code):
    return [finding for finding in assessment.findings if finding.code == code]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, GAP),
        (OVERHAUL, GAP - 2 * 70),
        (OVERHAUL | {"lifetime": 20}, GAP - 2 * 70),
        (OVERHAUL | {"reference_lifecycle_frequency": 5}, GAP - 2 * 70),
        (OVERHAUL | {"lifecycle_cost": 100, "lifecycle_frequency": 3}, GAP + 300 - 140),
        (
            OVERHAUL | {"reference_wacc": 0.1},
            3000 + 200 * (1 - 1.1**-10) / 0.11 - 70 * (1.1**-5 + 1.1**-9),
        ),
        (PER_TONNE, GAP - 2 * 200),
        (PER_TONNE | {"reference_ramp_up": [1, 1, 1, 0.5]}, GAP - 100 - 100 - 200),
        ({"reference_decommissioning_cost": 150}, GAP - 150),
        ({"reference_decommissioning_cost": 150, "lifetime": 11}, GAP),
        ({"reference_decommissioning_cost": 150, "reference_decommissioning_year": 11}, GAP),
        ({"reference_decommissioning_cost": 150, "decommissioning_year": 11}, GAP - 150),
        (BY_YEAR, GAP - 100 - 30 - 40),
        # Half a year's output costs the project 200 of revenue, and the plant 100 of margin.
        ({"ramp_up": [0.5]}, GAP + 200 - 100),
        ({"ramp_up": [0.5], "reference_ramp_up": [1]}, GAP + 200),
        ({"reference_ramp_up": [0.5]}, GAP - 100),
        ({"annual_output": [50, *[100] * 9], "reference_ramp_up": [1]}, GAP + 200),
        (
            {"lifetime": 2, "degradation": 0.1, "reference_ramp_up": [0.5]},
            5000 + 600 - 400 * 1.9 - (1000 - 200 * 1.4),
        ),
        ({"reference_contingencies": 60}, GAP),
        ({"reference_contingencies": 60, "rules": "2025"}, GAP - 60),
        (
            {
                "reference_contingencies": {"Civil": 60, "Kiln": 5},
                "contingencies": 9,
                "rules": "2025",
            },
            GAP - 56,
        ),
    ],
)
def test_each_input_counts_as_the_projects_does(changes, expected):
    assert relevant_cost(**changes) == pytest.approx(expected)


def by_hand(ramp_up, overhaul, every, closure, closing_year, contingencies):
    cost = 5000 - 1000 - contingencies
    for year in range(1, 11):
        wear = 0.99 ** (year - 1)
        ours, theirs = (wear * [*ramp, *[1] * 10][year - 1] for ramp in ([0.5, 0.8], ramp_up))
        cost += (300 * 1.02 ** (2 + year) - 400 * ours) / 1.08 ** (2 + year)
        spent = 200 * theirs + overhaul * (year % every == 0) + closure * (year == closing_year)
        cost -= (spent * 1.02 ** (1 + year) - 400 * theirs) / 1.05 ** (1 + year)
    return cost


@pytest.mark.parametrize(("rules", "contingencies"), [("2020", 0), ("2025", 60)])
def test_all_are_indexed_and_discounted_on_the_plants_own_terms(rules, contingencies):
    assessment = project(rules, **EVERYTHING)
    expected = by_hand([0.9], 70, 4, 150, 9, contingencies)
    assert assessment.results["relevant_cost"] == pytest.approx(expected)
    assert "unused-input" not in codes(assessment)


@pytest.mark.parametrize("frequency", [None, 0])
def test_an_overhaul_needs_the_plants_own_frequency(frequency):
    with pytest.raises(ifcosts.Refusal, match="Reference plant lifecycle cost frequency is"):
        project(**OVERHAUL | {"reference_lifecycle_frequency": frequency}, lifecycle_frequency=5)


def test_an_override_that_takes_the_frequency_away_fails_a_check():
    assessment = project(**OVERHAUL, overrides={"reference_lifecycle_frequency": 0})
    assert failed_checks(assessment.calculation) == ["reference_lifecycle_falls_due"]


@pytest.mark.parametrize(
    "name", ["reference_lifecycle_frequency", "reference_decommissioning_year"]
)
def test_a_year_without_its_cost_is_reported(name):
    assert "unused-input" in codes(project(**{name: 5}))


def test_contingencies_that_are_left_out_are_priced_as_the_plants():
    [finding] = found(project(reference_contingencies=60), "excluded-item")
    assert finding.message.startswith("Reference plant contingencies, 60 EUR, is left out")
    assert "would have taken off 60 EUR" in finding.message


def test_late_decommissioning_is_priced_on_the_plants_terms():
    assessment = project(
        lifetime=11, reference_wacc=0.5, reference_decommissioning_cost=1.5**12 * 30
    )
    [finding] = found(assessment, "excluded-item")
    assert finding.message.startswith("Reference plant decommissioning of")
    assert "would have taken off 30 EUR" in finding.message


def test_a_claim_that_counts_both_plants_contingencies_is_explained():
    claim = {"claimed_relevant_cost": GAP + 900 - 200}
    assessment = project(contingencies=900, reference_contingencies=200, **claim)
    [finding] = found(assessment, "claimed-result-differs")
    assert "“Contingencies” is added to the CAPEX" in finding.message


def test_output_that_differs_from_the_projects_is_reported_with_its_effect():
    [finding] = found(project(ramp_up=[0.5], reference_ramp_up=[1]), "reference-plant-output")
    assert finding.impact == pytest.approx(100)
    assert "reference-plant-output" not in codes(project(ramp_up=[0.5], reference_ramp_up=[0.5]))


def test_an_audit_mentions_none_of_them_unless_they_are_given():
    def mentions(assessment):
        cells = (c for grid in grids(audit_workbook(assessment)).values() for r in grid for c in r)
        text = " ".join(map(str, cells))
        rows = (
            "production ramp-up",
            "output share",
            "lifecycle",
            "decommissioning",
            "contingencies",
        )
        conventions = ("a ramp-up of its own", "never takes the project's frequency")
        return {each in text for each in (*(f"Reference plant {r}" for r in rows), *conventions)}

    assert mentions(project("2025")) == {False}
    assert mentions(project("2025", **EVERYTHING)) == {True}


@pytest.mark.parametrize("engine", ENGINES)
def test_another_engine_agrees_before_and_after_overrides(engine):
    assert_recalculates(project("2025", **EVERYTHING), engine, OVERRIDES, {"lifetime": 6})


@pytest.mark.parametrize("changes", [EVERYTHING, BY_YEAR, PER_TONNE])
def test_the_workbook_keeps_the_rules_and_ironcalc_agrees(changes):
    assessment = project(**changes)
    assert broken_rules(audit_workbook(assessment)) == []
    assert_recalculates(assessment, "ironcalc")


@pytest.mark.parametrize(
    ("changes", "rules"),
    [
        (EVERYTHING, "2020"),  # the rules differ in contingencies alone
        (EVERYTHING, "2025"),
        (BY_YEAR, "2020"),
        (PER_TONNE, "2025"),
        ({"ramp_up": [0.5], "reference_ramp_up": [1]}, "2025"),
    ],
)
def test_they_come_back_from_an_audit_workbook_and_from_a_template(changes, rules):
    first = project(rules, **changes)
    audit = ifcosts.File("audit.xlsx", audit_workbook(first))
    again = ifcosts.assess(audit)
    assert codes(again) == codes(first)
    filled = ifcosts.assess(as_template(first.submission), rules=rules)
    for each in (again, filled):
        assert each.results == pytest.approx(first.results, rel=1e-12)
        assert set(first.submission.by_name) <= set(each.submission.by_name)


@pytest.mark.parametrize(("answer", "expected"), [(0, GAP - 400), (1, GAP)])
def test_a_ramp_up_of_noughts_is_asked_about_until_it_is_answered(answer, expected):
    def asked(assessment):
        return [each for each in assessment.submission.questions if each.code == "doubtful-input"]

    file = as_template(project(reference_ramp_up=[0, 0]).submission)
    [question] = asked(ifcosts.assess(file))
    answered = ifcosts.assess(file, settings=question.candidates[answer].settings)
    assert not asked(answered)
    assert answered.results["relevant_cost"] == pytest.approx(expected)


def test_overrides_typed_into_the_workbook_come_back():
    typed = with_overrides(audit_workbook(project("2025", **EVERYTHING)), OVERRIDES)
    again = ifcosts.assess(ifcosts.File("audit.xlsx", *recalculated("formualizer", typed)))
    assert again.results["relevant_cost"] == pytest.approx(by_hand([0.4, 0.6], 90, 3, 250, 7, 80))
    assert "workbook-edited" not in codes(again)
