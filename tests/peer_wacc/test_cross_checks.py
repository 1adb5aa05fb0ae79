"""The benchmark beside an applicant's WACC, and the portfolio at a uniform one."""

import json
from dataclasses import asdict, replace

import pytest

from ifcosts.methods.peer_wacc import market
from ifcosts.review.calculation import calculate
from ifcosts.review.portfolio.uniform_wacc import LevelisedCosts, measure, rankings
from ifcosts.schema import Severity
from tests.peer_wacc.groups import group, peer
from tests.support.projects import submitted


def plant(capex=20e6, opex=1e6, wacc=0.08, **facts):
    inputs = {
        "construction_years": 0,
        "lifetime": 20,
        "annual_output": 50_000,
        "reference_price": 30,
        "capex": capex,
        "fixed_opex": opex,
        "wacc": wacc,
    }
    return submitted("lcoe", **inputs | facts)


def cost_by_annuity(capex, opex, wacc):
    return (capex * wacc / (1 - (1 + wacc) ** -20) + opex) / 50_000


def remarks(submission):
    return list(market.review(calculate(submission).model))


def test_an_audit_shows_the_dated_benchmark_beside_the_applicants_wacc():
    exhibit, note = remarks(plant(technology="Offshore floating wind", country="Poland"))
    assert exhibit.sheet == "Summary"
    assert [value for _, value in exhibit.rows] == pytest.approx([0.08, 0.095, -0.015])
    assert (note.code, note.severity, note.impact) == ("market-wacc", Severity.NOTE, None)
    assert "1.50 points below TNO's 9.50%" in note.message
    assert "31 December 2022 (published)" in note.message


def test_a_peer_group_is_held_against_the_benchmark_too():
    note = remarks(group({"A": peer()}, technology="Solar PV", country="Germany"))[-1]
    assert "5.80% is 0.84 points above TNO's 4.96%" in note.message
    assert "(calculated)" in note.message


@pytest.mark.parametrize(
    "facts",
    [
        {"technology": "Tidal", "country": "France"},
        {"technology": "Solar PV", "country": "Croatia"},
        {"technology": "Solar PV"},
        {"country": "France"},
    ],
)
def test_no_benchmark_is_borrowed_from_another_technology_or_country(facts):
    assert remarks(plant(**facts)) == []


def test_a_record_has_both_levelised_costs_and_survives_json():
    record = measure(calculate(plant()))
    assert record.at_own_wacc == pytest.approx(cost_by_annuity(20e6, 1e6, 0.08))
    assert record.at_uniform_wacc == pytest.approx(cost_by_annuity(20e6, 1e6, 0.10))
    assert record.unit == "EUR/MWh"
    assert LevelisedCosts(**json.loads(json.dumps(asdict(record)))) == record


def test_an_evaluators_other_overrides_hold_at_the_uniform_wacc():
    record = measure(calculate(replace(plant(), overrides={"capex": 30e6, "wacc": 0.05})))
    assert record.own_wacc == 0.05
    assert record.at_uniform_wacc == pytest.approx(cost_by_annuity(30e6, 1e6, 0.10))


def test_a_method_without_a_levelised_cost_has_no_record():
    assert measure(calculate(group({"A": peer()}))) is None


def test_a_capital_heavy_project_with_cheap_finance_loses_its_lead():
    projects = {"light": plant(10e6, 2.2e6, 0.12), "heavy": plant(35e6, 0.3e6, 0.04)}
    (table,) = rankings((name, measure(calculate(each))) for name, each in projects.items())
    assert [(row[0], *row[5:]) for row in table.rows] == [("heavy", 1, 2, -1), ("light", 2, 1, 1)]
    rise = cost_by_annuity(35e6, 0.3e6, 0.10) - cost_by_annuity(35e6, 0.3e6, 0.04)
    assert table.rows[0][4] == pytest.approx(rise)


def test_costs_of_different_units_or_methods_are_never_ranked_together():
    kinds = [("lcop", "EUR/t"), ("lcop", "EUR/{m}"), ("lcoe", "EUR/MWh"), ("lcos", "EUR/MWh")]
    tables = rankings(("P", LevelisedCosts(*kind, 0.08, 0.1, 50, 60)) for kind in kinds)
    assert [len(table.rows) for table in tables] == [1, 1, 1, 1]
    assert {table.columns[2].unit.spell({}) for table in tables} == {unit for _, unit in kinds}


def test_equal_costs_share_a_rank():
    costs = {"a": 1.0, "b": 0.1 + 0.2, "c": 0.3, "d": 0.1}
    (table,) = rankings(
        (name, LevelisedCosts("lcoe", "EUR/MWh", 0.1, 0.1, cost, cost))
        for name, cost in costs.items()
    )
    assert {row[0]: row[5] for row in table.rows} == {"d": 1, "b": 2, "c": 2, "a": 4}


def test_green_hydrogen_has_the_range_of_section_4():
    exhibit, _ = remarks(plant(technology="Green hydrogen", country="Germany"))
    assert [round(value, 3) for _, value in exhibit.rows[-2:]] == [0.069, 0.097]
