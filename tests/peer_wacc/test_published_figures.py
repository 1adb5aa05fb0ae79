"""Against the tables of TNO 2023 P11395."""

import json

import numpy as np
import pytest

from ifcosts.methods.peer_wacc.benchmark import benchmark
from ifcosts.methods.peer_wacc.published import published_group
from ifcosts.parameters.tno import STUDY, published_waccs
from ifcosts.review.calculation import calculate
from ifcosts.schema import Refusal

WITH_PEERS = ("solar-pv", "wind", "nuclear", "grey-hydrogen")
TABLE_3_9 = {
    "risk_free_rate": ("2.1%", "2.1%", "2.1%", "2.1%"),
    "debt_premium": ("0.9%", "0.9%", "0.9%", "0.9%"),
    "cost_of_debt": ("3.0%", "3.0%", "3.0%", "3.0%"),
    "cost_of_debt_after_tax": ("2.3%", "2.1%", "2.4%", "2.2%"),
    "asset_beta": ("0.635", "0.616", "0.362", "0.704"),
    "equity_beta": ("1.14", "0.91", "0.61", "0.89"),
    "cost_of_equity": ("7.8%", "6.7%", "5.2%", "6.6%"),
    "gearing": ("51%", "40%", "46%", "26%"),
    "wacc": ("5.0%", "4.9%", "3.9%", "5.4%"),
    "real_wacc": ("2.9%", "2.8%", "1.9%", "3.4%"),
}


def rounds_to(value, printed):
    digits = printed.removesuffix("%")
    half_step = 0.5 * 10 ** -len(digits.partition(".")[2])
    return abs(value * (100 if "%" in printed else 1) - float(digits)) <= half_step + 1e-9


def values_for(technology):
    return calculate(published_group(STUDY.technologies[technology], 0.0214)).values


def test_table_3_9_is_reproduced_to_its_printed_digits_but_for_two_equity_betas():
    missed = set()
    for column, technology in enumerate(WITH_PEERS):
        steps = {step.name: step.value for step in benchmark(technology, "DE").steps}
        missed |= {
            (technology, name)
            for name, printed in TABLE_3_9.items()
            if not rounds_to(steps[name], printed[column])
        }
    assert missed == {("solar-pv", "equity_beta"), ("grey-hydrogen", "equity_beta")}


@pytest.mark.parametrize(
    ("technology", "unrounded", "printed_ratio", "printed_beta"),
    [("solar-pv", 1.054, "105%", "1.14"), ("grey-hydrogen", 0.354, "35%", "0.89")],
)
def test_those_two_lie_within_the_rounding_of_the_printed_debt_to_equity_ratio(
    technology, unrounded, printed_ratio, printed_beta
):
    values = values_for(technology).with_overrides({"debt_to_equity": unrounded})
    assert rounds_to(unrounded, printed_ratio)
    assert rounds_to(values["equity_beta"], printed_beta)


@pytest.mark.parametrize(
    ("technology", "count", "left_out"),
    [
        ("solar-pv", 6, {"etrion", "atlantica"}),
        ("wind", 8, {"nextera"}),
        ("nuclear", 7, set()),
        ("grey-hydrogen", 10, {"sol", "air"}),
    ],
)
def test_the_screening_gives_the_groups_of_the_report(technology, count, left_out):
    values = values_for(technology)
    flags = [each.name for each in values.model if each.name.startswith("membership_of_")]
    assert {name.split("_")[2] for name in flags if not values[name]} == left_out
    assert values["peer_count"] == count


def test_all_twelve_hydrogen_peers_would_not_give_the_printed_beta():
    values = values_for("grey-hydrogen").with_overrides({"least_revenue_share": 0.45})
    assert values["peer_count"] == 12
    assert rounds_to(values["asset_beta"], "0.632")


def test_each_country_of_table_3_10_follows_from_one_risk_free_rate():
    """The report does not print the rates, so this asks only that one fits all five figures."""
    rates = np.arange(0, 0.1, 0.00005)
    waccs = {
        name: values_for(name).with_overrides({"risk_free_rate": rates}).array("wacc")
        for name in STUDY.technologies
    }
    tables = {name: published_waccs(each) for name, each in STUDY.technologies.items()}
    unexplained = [
        country
        for country in tables["wind"]
        if not np.all([abs(waccs[n] - tables[n][country]) <= 0.0025 for n in waccs], axis=0).any()
    ]
    assert len(tables["wind"]) == 20
    assert unexplained == []


@pytest.mark.parametrize(
    ("technology", "country", "printed"),
    [
        ("wind", "IT", 0.065),
        ("solar-pv", "Hungary", 0.11),
        ("nuclear", "Czech Republic", 0.07),
        ("grey-hydrogen", "ch", 0.045),
        ("Offshore wind", "GB", 0.06),
        ("wind", "EL", 0.07),
        ("green-hydrogen", "SE", 0.07),
        ("green-hydrogen", "DE", 0.075),
    ],
)
def test_without_peers_or_a_rate_the_figure_is_the_published_one(technology, country, printed):
    found = benchmark(technology, country)
    assert (found.basis, found.results["wacc"]) == ("published", printed)
    assert found.results["real_wacc"] == pytest.approx((1 + printed) / 1.02 - 1)
    assert "Table 3.10" in found.explanation


@pytest.mark.parametrize("rate", [0.04, 0, -0.003])
def test_a_given_risk_free_rate_moves_both_debt_and_equity_in_any_country(rate):
    beta = 3.809 / 6 * (1 + 0.75 * 1.05)
    expected = (1.05 * (rate + 0.0086) * 0.75 + rate + 0.05 * beta) / 2.05
    printed = json.loads(json.dumps(benchmark("solar-pv", "Croatia", rate).to_dict()))
    assert printed["basis"] == "calculated"
    assert printed["results"]["wacc"] == pytest.approx(expected)


def test_green_hydrogen_at_a_given_rate_says_that_it_borrows_the_grey_peers():
    green, grey = (benchmark(f"{colour}-hydrogen", "NL", 0.03) for colour in ("green", "grey"))
    assert green.results["wacc"] - grey.results["wacc"] == pytest.approx(0.019)
    assert "grey hydrogen plus 1.9 points" in green.explanation


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("tidal", "DE"), "Choose from solar-pv, wind"),
        (("hydrogen", "DE"), "no technology"),
        (("wind", "Atlantis"), "no country"),
        (("wind", "HR"), "no WACC for Croatia. Give its risk-free rate"),
        (("wind", "DE", 2.14), "214%, which is not possible"),
        (("wind", "DE", float("nan")), "not possible"),
    ],
)
def test_what_the_report_does_not_cover_is_refused(arguments, said):
    with pytest.raises(Refusal, match=said):
        benchmark(*arguments)
