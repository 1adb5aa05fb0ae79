"""The grant by work package and beneficiary, what puts it at risk, and its check at entry."""

import pytest

import ifcosts
from ifcosts.review.calculation import calculate
from ifcosts.review.comparison import compare
from tests.call.projects import assess, exhibit, found, plant
from tests.support.projects import as_template
from tests.support.recalculation import assert_recalculates
from tests.support.running import run


def packages(close=8, entry=10, years=(0.4,) * 5):
    """In millions, of a grant of 20. The institute takes 1 of the first package."""
    return {
        "package_close": {"Maker": (close - 1) * 1e6, "Institute": 1e6},
        "package_entry": {"Maker": entry * 1e6},
        **{f"package_year_{n}": {"Maker": sum_ * 1e6} for n, sum_ in enumerate(years, 1) if sum_},
    }


def faults(result):
    return [
        f.message for code in ("payment-schedule", "work-packages") for f in found(result, code)
    ]


def test_a_plan_at_its_limits_is_read_from_the_template_and_totalled():
    result = ifcosts.assess(as_template(plant(**packages())))
    rows = exhibit(result, "grant_plan")
    assert faults(result) == []
    assert rows[0][1:] == pytest.approx((7e6, 1e6, 8e6, 0.4))
    assert rows[-1][1:] == pytest.approx((19e6, 1e6, 20e6, 1))


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        (packages(close=8.5, entry=9.5), "500,000 EUR too much is paid up to financial close"),
        (packages(entry=10.5, years=(0.3,) * 5), "500,000 EUR too little is left"),
        (packages(entry=9), "add up to 95.00%"),
        (packages(years=(0.5,) * 4), "cover 4 of the 5 years"),
        (packages(years=(0.4, 0, 0.4, 0.4, 0.4, 0.4)), "Nothing is paid for operating year 2"),
        (packages(years=(0.25,) * 8) | {"lifetime": 7}, "Operating year 8 has a work package"),
    ],
)
def test_each_rule_of_the_plan_is_one_finding(plan, words):
    (message,) = faults(assess(**plan))
    assert words in message


def test_three_years_are_enough_for_a_pilot():
    assert faults(assess(**packages(years=(1, 0.5, 0.5)), topic="Pilots")) == []


def test_what_is_paid_after_close_is_cut_below_three_quarters_of_the_avoidance():
    lost = {share: amounts for share, *amounts in exhibit(assess(**packages()), "grant_lost")}
    assert lost[0.75] == [0, 0]
    assert lost[0.6] == pytest.approx([12e6 * 0.4, 12e6 * 0.2])
    assert lost[0] == pytest.approx([12e6, 12e6])


def test_the_plan_is_live_in_the_workbook():
    result = assess(**packages(), topic="Pilots", ghg_avoidance=1e6, relative_ghg_avoidance=0.8)
    overrides = {"avoidance_achieved": 0.5, "package_year_2": 0, "relative_ghg_avoidance": 0.6}
    assert_recalculates(result, "formualizer", overrides)


@pytest.mark.parametrize(
    ("capex", "income", "share", "excess"),
    [(30e6, 1e6, 0.4, 0), (10e6, 1e6, 2 / 3, 2e6), (10e6, 5e6, None, 20e6)],
)
def test_the_grant_applied_for_is_held_to_the_actual_relevant_cost(capex, income, share, excess):
    actual = plant(capex=capex, income=income, requested_grant=None)
    grant = compare(calculate(plant()), calculate(actual)).to_dict()["grant"]
    assert (grant["share"], grant["excess"]) == pytest.approx((share, excess))


def test_diff_says_by_how_much(tmp_path):
    for name, capex in (("old", 30e6), ("new", 10e6)):
        (tmp_path / f"{name}.xlsx").write_bytes(as_template(plant(capex=capex)).data)
    said = " ".join(run("diff", tmp_path / "old.xlsx", tmp_path / "new.xlsx").out.split())
    assert "is 66.67% of the new relevant cost, which exceeds 60% by 2,000,000 EUR" in said
