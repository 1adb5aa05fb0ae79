"""Whether the project pays its way, on its own statements."""

import pytest

from tests.call.projects import assess, found

CODES = (
    *("npv-negative", "debt-cover-low", "operating-cash-flow-negative"),
    *("cash-negative", "irr-far-above-wacc"),
)
# 100 out and 10 of grant in, then 33 a year for four years: an IRR of 17.3% with the grant.
SOUND = {
    "revenues": [0, 40, 40, 40, 40],
    "ebitda": [0, 33, 33, 33, 33],
    "capex": [100, 0, 0, 0, 0],
    "grant": [10, 0, 0, 0, 0],
    "debt_repaid": [0, 30, 30, 0, 0],
    "cash": [0, 3, 6, 39, 72],
}


def warnings(wacc=0.15, **lines):
    result = assess(SOUND | lines, wacc=wacc)
    return {code: finding for code in CODES for finding in found(result, code)}


def test_a_sound_project_is_left_alone():
    assert warnings() == {}


def test_a_negative_npv_with_the_grant_needs_the_shareholders():
    ((code, warning),) = warnings(wacc=0.2).items()
    npv = -90e6 / 1.2 + sum(33e6 / 1.2**year for year in range(2, 6))
    assert (code, warning.severity) == ("npv-negative", "warning")
    assert f"{npv:,.0f} EUR. The shareholders must confirm" in warning.message


@pytest.mark.parametrize(
    ("lines", "code", "cell", "words"),
    [
        ({"debt_repaid": [0, 30, 44, 0, 0]}, "debt-cover-low", "Model!D6", "0.75 at its lowest"),
        ({"cash": [0, -2, -5, 1, 1]}, "cash-negative", "Model!C7", "-5,000,000 EUR"),
        (
            {"ebitda": [-1, 50, 50, 33, -4]},
            *("operating-cash-flow-negative", "Model!F3", "by 4,000,000 EUR"),
        ),
    ],
)
def test_a_bad_year_is_named_by_its_cell(lines, code, cell, words):
    warning = warnings(**lines)[code]
    assert str(warning.cell) == cell
    assert words in warning.message


def test_a_return_far_above_the_wacc_is_doubted():
    assert list(warnings(wacc=0.12)) == ["irr-far-above-wacc"]
    assert warnings(wacc=0.125) == {}
