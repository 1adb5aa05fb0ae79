import ast
import inspect

import numpy as np
import pandas as pd
import pytest

import ifcosts
from tests.support.projects import ROOT, SLIDES, codes

LAYERS = [
    {"version"},
    {"model"},
    {"schema"},
    {"parameters"},
    {"methods"},
    {"reading"},
    {"review"},
    {"writing"},
    {"examples"},
    {"api"},
    {"batch"},
    {"web"},
    {"cli"},
]


def test_the_inputs_frame_gives_each_value_its_unit_sheet_and_cell():
    row = ifcosts.read(SLIDES).inputs.loc["fixed_opex"]
    assert [*row[["value", "unit", "sheet", "cell"]]] == [1.5e6, "EUR/year", "Inputs", "C24"]


def test_the_annual_inputs_frame_gives_each_year_its_cell():
    assert [*ifcosts.read(SLIDES).annual_inputs.loc[("ramp_up", 1), ["value", "cell"]]] == [
        1,
        "D12",
    ]


def test_the_annual_frame_has_the_flows_of_each_operating_year():
    annual = ifcosts.assess(SLIDES).annual
    assert annual.loc[1, "opex"] == pytest.approx(7.5e6 * 1.02**2)
    assert annual.loc[21:, "opex"].eq(0).all()


def test_a_submission_can_be_assessed_again_with_overrides():
    assessment = ifcosts.assess(ifcosts.read(SLIDES), overrides={"lifetime": 45, "ramp_up": [0.5]})
    assert assessment.annual["units"].sum() == pytest.approx(44.5 * 100_000)
    assert "override-in-use" in codes(assessment)


@pytest.mark.parametrize("row", [np.array([0.5, 0.75]), pd.Series([0.5, 0.75], index=[1, 2])])
def test_a_row_of_overrides_may_be_an_array_or_a_series(row):
    assessment = ifcosts.assess(SLIDES, overrides={"ramp_up": row})
    assert list(assessment.annual["units"][:3]) == [50_000, 75_000, 100_000]


def test_an_assessments_submission_keeps_the_rule_set_that_was_chosen():
    submission = ifcosts.read(ROOT / "sample_workbooks" / "no-reference.xlsx")
    chosen = ifcosts.assess(submission, rules="2025").submission
    assert ifcosts.assess(chosen).to_dict()["rules"] == "2025"


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"capx": 1}, "no input 'capx'"),
        ({"lifetime": 0}, "at least 1"),
        ({"lifetime": float("inf")}, "at most 100"),
        ({"lifetime": 10**9}, "at most 100"),
        ({"capex": [1, 2]}, "a single number"),
        ({"ramp_up": [1] * 99}, "at most 30 values"),
    ],
)
def test_a_bad_override_is_refused(overrides, message):
    with pytest.raises(ifcosts.Refusal, match=message):
        ifcosts.assess(SLIDES, overrides=overrides)


def test_overrides_that_contradict_each_other_are_an_error():
    assessment = ifcosts.assess(SLIDES, overrides={"equity_share": 0.5, "debt_share": 0.7})
    assert codes(assessment)[0] == "check-failed"


def test_the_released_names_and_arguments_are_all_still_there():
    reading = ["method", "rules", "map"]
    released = {
        "read": ["source", "summary", *reading],
        "assess": ["source", "summary", *reading, "overrides"],
        "audit": ["source", "output", "summary", *reading, "overrides", "html"],
        "diff": ["old", "new", *reading],
        "audit_batch": ["source", "output", *reading, "jobs", "scheduler", "timeout", "progress"],
    }
    for name, arguments in released.items():
        assert set(arguments) <= set(inspect.signature(getattr(ifcosts, name)).parameters)
    assert all(getattr(ifcosts, name) for name in ifcosts.__all__)


def test_a_package_imports_only_from_the_layers_below_it():
    level = {name: number for number, layer in enumerate(LAYERS) for name in layer}
    upward = []
    for path in (ROOT / "ifcosts").rglob("*.py"):
        home = path.relative_to(ROOT / "ifcosts").parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("ifcosts"):
                other = [*node.module.split(".")[1:], node.names[0].name][0]
                if not home.startswith("__") and other != home and level[other] >= level[home]:
                    upward.append(f"{path.relative_to(ROOT)} imports {other}")
    assert upward == []
