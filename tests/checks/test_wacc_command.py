"""ifcosts wacc"""

import json
import shlex

import pytest

from tests.support.running import run

DEBT = "--debt-share 60% --tax-rate 0.25"


def wacc(arguments):
    return run("wacc", *shlex.split(arguments))


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("--sector 'Chemical (Diversified)' --country DE", 0.0065 + 1.79 * 0.052),
        ("--sector metals-and-mining --country Greece", 0.0065 + 1.28 * 0.0964),
        ("--sector steel --country Serbia", 0.0065 + 1.39 * 0.0875),
        ("--technology offshore-wind --country 'Czech Republic'", 0.11),
        ("--technology floating-offshore-wind --country cy", 0.15),
        ("--technology 'Biomass (Advanced Technologies)' --country Norway", 0.11),
    ],
)
def test_with_no_debt_named_the_wacc_is_the_cost_of_equity_and_says_so(arguments, expected):
    code, out, _ = wacc(f"{arguments} --json")
    answer = json.loads(out)
    assert code == 0
    assert list(answer)[:6] == ["schema", "method", "rules", "inputs", "results", "findings"]
    assert answer["results"] == pytest.approx({"cost_of_equity": expected, "wacc": expected})
    assert answer["findings"][0]["code"] == "all-equity-assumed"


def test_the_options_complete_the_wacc_of_the_project_and_the_reference_plant():
    debt = f"{DEBT} --base-rate 1% --debt-margin 300bps"
    _, out, _ = wacc(f"--technology tidal --country FR {debt} --reference-plant --json")
    answer = json.loads(out)
    assert answer["results"]["wacc"] == pytest.approx(0.4 * 0.145 + 0.6 * 0.04 * 0.75)
    assert answer["results"]["reference_wacc"] == pytest.approx(0.3 * 0.09 + 0.7 * 0.03 * 0.75)
    assert answer["findings"] == []


def test_storage_shows_its_default_margin():
    _, out, _ = wacc(
        f"--technology storage --country ES --cost-of-equity 10% --base-rate 1.5% {DEBT}"
    )
    assert "4.50%  default: storage" in out
    assert "6.70%" in out  # 40% × 10% + 60% × 6% × 75%


def test_a_premium_above_the_bound_exits_with_1():
    code, out, _ = wacc("--sector steel --country DE --innovation-premium 5%")
    assert code == 1
    assert "error: innovation-premium" in out


def test_an_option_that_changes_nothing_is_reported():
    _, out, _ = wacc("--technology wave --country DE --risk-free-rate 1%")
    assert "--risk-free-rate is not used" in out


def test_tno_gives_its_published_wacc_for_wind():
    _, out, _ = wacc("--source tno --technology wind --country DE --json")
    assert f"{json.loads(out)['results']['wacc']:.1%}" == "4.9%"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--country DE", "--technology or --sector"),
        ("--sector steel --country BG", "no equity risk premium for Bulgaria"),
        ("--sector chemicals --country DE", "Chemical (Basic), Chemical (Diversified)"),
        ("--sector steel --country Atlantis", "Choose from Austria"),
        ("--technology storage --country ES", "8% to 15%"),
        ("--technology solar-pv --country ES", "--source tno"),
        ("--sector steel --country DE --cost-of-debt 4%", "Give --debt-share"),
        ("--sector steel --country DE --risk-free-rate 0.65", "such as 4.5%"),
        ("--sector steel --country DE --debt-share nan%", "not possible"),
        ("--sector steel --country DE --debt-share 120%", "at most 100%"),
        ("--sector steel --country DE --reference-plant", "Give --base-rate"),
        ("--source tno --technology wind --country DE --tax-rate 25%", "Leave out --tax-rate"),
    ],
)
def test_what_cannot_be_answered_is_refused_with_a_cure(arguments, words):
    code, out, err = wacc(arguments)
    assert (code, out) == (2, "")
    assert words in err


def test_a_technologys_rate_in_place_of_a_sectors_is_an_error():
    code, out, _ = wacc("--technology tidal --sector steel --country BG")
    assert code == 1
    assert "error: sector-missing" in out
