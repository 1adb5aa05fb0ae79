"""A WACC built inside the model, from a technology or a sector."""

import pytest

from ifcosts.schema import Refusal
from tests.checks.projects import assess, found, relevant_cost

CHEMICALS = {"cost_of_equity": None, "sector": "Chemical (Diversified)", "country": "Germany"}
WAVE = {"cost_of_equity": None, "technology": "Wave", "country": "Portugal"}
DEBT = 0.6 * 0.04 * 0.72


def value(name, method="lcop", **changes):
    return assess(method, **changes).calculation.values[name]


def test_the_example_of_figure_4_1_is_reproduced():
    assert f"{value('cost_of_equity', **CHEMICALS):.2%}" == "9.96%"
    assert relevant_cost(**CHEMICALS) == pytest.approx(relevant_cost(cost_of_equity=0.09958))


def test_the_example_s_risk_free_rate_is_never_used_silently():
    (finding,) = found("default-used", **CHEMICALS)
    assert "0.65%" in finding.message
    assert found("default-used", **CHEMICALS, risk_free_rate=0.01) == []


def test_the_innovation_premium_is_added_to_a_built_cost_of_equity():
    built = value("wacc", **CHEMICALS, risk_free_rate=0.01, innovation_premium=0.03)
    assert built == pytest.approx(0.4 * (0.01 + 1.79 * 0.052 + 0.03) + DEBT)


def test_a_renewable_project_takes_its_cost_of_equity_from_the_table():
    assert value("wacc", "lcoe", **WAVE) == pytest.approx(0.4 * 0.13 + DEBT)


def test_a_factory_takes_its_sector_and_not_its_technology():
    factory = WAVE | {"sector": "Machinery"}
    assert value("cost_of_equity", **factory) == pytest.approx(0.0065 + 1.31 * 0.0737)
    assert value("cost_of_equity", "lcoe", **factory) == 0.13


def test_storage_borrows_at_the_swap_rate_plus_450_basis_points():
    assert value("cost_of_debt", "lcos", cost_of_debt=None, base_rate=-0.002) == pytest.approx(
        0.043
    )


@pytest.mark.parametrize(("basis", "equity"), [(WAVE, 0.095 - 0.02), (CHEMICALS, 0.01 + 0.09308)])
def test_the_reference_plant_is_financed_by_the_rule(basis, equity):
    inputs = basis | {"reference_cost_of_equity": None, "innovation_premium": 0.02}
    expected = 0.3 * equity + 0.7 * (0.01 + 0.02) * 0.72
    assert value("reference_wacc", "reference-plant", **inputs) == pytest.approx(expected)
    assert found("reference-plant-financing", "reference-plant", **inputs) == []


def test_a_company_wacc_beside_a_sector_alone_is_used_as_it_is():
    alone = dict.fromkeys(("cost_of_debt", "equity_share", "debt_share"))
    assert value("wacc", **CHEMICALS, **alone, wacc=0.06) == 0.06


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        (CHEMICALS | {"country": "Bulgaria"}, "no equity risk premium for Bulgaria"),
        (CHEMICALS | {"country": None}, "depends on the country"),
        (WAVE | {"technology": "Solar PV"}, "no single value for Solar PV"),
        (CHEMICALS | {"rules": "2025"}, "the 2025 rules have no default"),
        ({"cost_of_debt": None, "debt_margin": 0.03}, "“Base rate”"),
    ],
)
def test_a_default_that_is_missing_is_a_reason_to_refuse(changes, reason):
    with pytest.raises(Refusal, match=reason):
        assess("no-reference", **changes)


def test_own_market_figures_need_no_table():
    own = {"risk_free_rate": 0.03, "beta": 1.2, "equity_risk_premium": 0.05, "rules": "2025"}
    assert value("cost_of_equity", "no-reference", cost_of_equity=None, **own) == pytest.approx(
        0.09
    )
