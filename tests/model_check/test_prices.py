"""Each expected price is the cash flow that the fault changes, discounted by hand."""

from dataclasses import replace

import pytest

import ifcosts
from ifcosts.examples.application import application_files
from tests.call.projects import plant
from tests.model_check.models import (
    FUEL,
    GROWTH,
    INSURANCE,
    OUTPUT,
    PRICE,
    STAFF,
    WACC,
    along,
    check,
    faults,
    workbook,
)
from tests.support.projects import SLIDES, as_template
from tests.support.recalculation import edited


def indexed(amount, year):
    return amount * (1 + GROWTH) ** year


def today(thousands, year, wacc=WACC, construction=1):
    return 1000 * thousands / (1 + wacc) ** (construction + year)


REVENUES_4 = indexed(PRICE * OUTPUT, 4)  # column H is operating year 4
PRICES = {
    "lower revenues": ({"Model!H5": 5000}, today(REVENUES_4 - 5000, 4)),
    "lower costs": ({"Model!H6": 1000}, today(1000 - indexed(FUEL * OUTPUT, 4), 4)),
    "CAPEX": ({"Model!D11": 43_000}, 3_000_000),
    "a gap in the workings": ({"Model!H7": None}, -today(indexed(STAFF, 4), 4)),
    "a gap in the statements": ({"Model!H5": None}, today(REVENUES_4, 4)),
    "short sums": (
        along(9, "=SUM(@6:@7)"),
        -sum(today(indexed(INSURANCE, year), year) for year in range(1, 11)),
    ),
    "past the tenth year": ({"Model!O5": 5000}, 0),
    "below the statements": ({"Model!H13": 5000}, 0),
}


@pytest.mark.parametrize(("changes", "impact"), PRICES.values(), ids=PRICES)
def test_the_price_is_how_far_the_fault_raises_the_relevant_cost(changes, impact):
    (finding,) = faults(changes)
    assert finding.impact == pytest.approx(impact, abs=0.01)


def test_costs_that_are_shown_negative_are_priced_alike():
    negative = along(9, "=-SUM(@6:@8)") | along(10, "=@5+@9")
    (finding,) = check(workbook(negative | {"Model!H7": 0}))
    assert finding.impact == pytest.approx(-today(indexed(STAFF, 4), 4))


def test_a_fault_that_moves_an_input_is_priced_too():
    parts = {"Rates!A1": 0.03, "Rates!A2": 0.02, "Rates!A3": 0.02, "Rates!A4": "=SUM(A1:A2)"}
    (finding,) = check(workbook(parts | {"Inputs!B8": "=Rates!A4"}))
    margin = (PRICE - FUEL) * OUTPUT - STAFF - INSURANCE
    low, right = (sum(today(indexed(margin, y), y, r) for y in range(1, 11)) for r in (0.05, 0.07))
    assert finding.impact == pytest.approx(right - low)


def test_what_feeds_the_relevant_cost_comes_first_and_the_dearest_leads():
    findings = faults({"Model!F13": 1, "Model!H7": 900, "Model!K5": 1000})
    assert [each.cell.address for each in findings] == ["K5", "H7", "F13"]
    assert "It feeds the revenues." in findings[0].message
    assert "feeds" not in findings[2].message


def test_a_model_that_cannot_be_recalculated_gets_no_figure():
    opaque = along(8, "=Inputs!$B$5*@3*@4+$Q$1")
    (finding,) = check(workbook(opaque | {"Model!H7": 0, "Model!Q1": ('=INDIRECT("H7")', 1)}))
    assert finding.impact is None
    assert "we cannot recalculate this model, since Model!Q1" in finding.message


def test_a_fault_in_the_years_gets_no_figure():
    (finding,) = check(workbook({"Model!K2": 2040}))
    assert (finding.code, finding.impact) == ("model-hardcoded", None)


def test_with_no_wacc_the_statements_move_and_the_relevant_cost_gets_no_figure():
    (finding,) = check(workbook({"Model!H5": 5000, "Inputs!A8": None, "Inputs!B8": None}))
    assert finding.impact is None
    assert f"moves the revenues by +{1000 * (REVENUES_4 - 5000):,.0f} EUR" in finding.message


def test_in_an_audit_a_fault_is_priced_at_the_wacc_of_the_application():
    application, *_ = application_files()
    model = replace(application, name="model.xlsx", data=workbook({"Model!H5": 5000}))
    assessment = ifcosts.assess(application, model=model)
    (finding,) = (each for each in assessment.findings if each.code == "model-hardcoded")
    expected = today(REVENUES_4 - 5000, 4, assessment.results["wacc"], construction=2)
    assert finding.impact == pytest.approx(expected)


def ground_of_errors(application, fault):
    model = ifcosts.File("model.xlsx", workbook(fault))
    assessment = ifcosts.assess(application, model=model, rules="2025")
    (finding,) = (each for each in assessment.findings if each.code == "model-hardcoded")
    assert finding.impact > 0.05 * assessment.results["relevant_cost"]
    (verdict,) = (each for each in assessment.grounds if each.clause.name == "errors")
    return finding, verdict


def test_only_a_final_price_by_the_applications_own_method_is_a_substantial_error():
    fault, sure = {"Model!H5": 0}, as_template(plant())
    finding, verdict = ground_of_errors(sure, fault)
    assert finding in verdict.findings

    finding, verdict = ground_of_errors(SLIDES, fault)
    assert "Option 3" in finding.message
    assert finding not in verdict.findings

    odd_row = ["Grid fee", 50_000, "EUR/year"]
    unsure = replace(sure, data=edited(sure.data, lambda book: book.worksheets[0].append(odd_row)))
    finding, verdict = ground_of_errors(unsure, fault)
    assert "provisional" in finding.message
    assert finding not in verdict.findings


def test_the_json_marks_a_price_that_is_provisional():
    def finding_of(changes):
        model = ifcosts.File("model.xlsx", workbook({"Model!H5": 0} | changes))
        (finding,) = (f for f in ifcosts.check_model(model).to_dict()["findings"] if f["impact"])
        return finding

    assert "provisional" not in finding_of({})
    without_a_unit = finding_of({"Model!A1": "Projections"})
    assert "That is provisional" in without_a_unit["message"]
    assert without_a_unit["provisional"] is True
