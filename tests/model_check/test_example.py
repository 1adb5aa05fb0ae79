import pytest

from ifcosts import Refusal
from ifcosts.examples import example
from ifcosts.examples.application import application_files
from ifcosts.examples.financial_model import financial_model
from ifcosts.reading.files import load_sheets
from tests.model_check.models import check


@pytest.fixture(scope="module")
def model():
    return financial_model(example("application"))


def test_the_example_has_no_finding(model):
    assert check(model) == ()


def test_a_ghg_calculator_is_named_for_what_it_is():
    _, calculator, _ = application_files()
    with pytest.raises(Refusal, match="This is a GHG calculator"):
        check(calculator.data)


def test_its_balance_sheet_balances_and_its_sources_meet_its_uses(model):
    rows = {
        cells[1].value: [content.value for column, content in cells.items() if column > 2]
        for sheet in load_sheets(model, "model.xlsx")
        for cells in sheet.rows.values()
        if 1 in cells
    }
    assert rows["Total assets"][0] > 0
    assert rows["Total assets"] == pytest.approx(rows["Total liabilities and equity"], abs=1e-6)
    assert rows["Total sources"] == pytest.approx(rows["Total uses"])
