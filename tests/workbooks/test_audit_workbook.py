"""What an evaluator does with an audit workbook, and that our checks on it can fail."""

import hashlib
from dataclasses import replace
from functools import cache
from io import BytesIO
from zipfile import ZipFile

import openpyxl
import pytest

import ifcosts
from ifcosts.examples import example
from ifcosts.writing.audit import audit_workbook
from tests.support.projects import SLIDES, as_template, assessed, codes
from tests.support.recalculation import (
    ENGINES,
    assert_recalculates,
    cells_named,
    edited,
    formula_differences,
    grids,
    named_values,
    recalculated,
    saved_by_libreoffice,
    variant,
    with_overrides,
)
from tests.support.workbook_rules import broken_rules

SLIDES_RELEVANT_COST = 10_830_984.977353325
SMALL = {
    "capex": 1000,
    "construction_years": 1,
    "lifetime": 3,
    "capacity": 100,
    "fixed_opex": 100,
    "reference_price": 1,
    "wacc": 0,
}


@cache
def slides():
    return audit_workbook(ifcosts.assess(SLIDES))


def after(change):
    [data] = recalculated("formualizer", edited(slides(), change))
    return data


def overridden(**overrides):
    [data] = recalculated("formualizer", variant(slides(), overrides))
    return data


def row_of(data, sheet, label):
    return next(row for row in grids(data)[sheet] if row[0] == label)


def cell_of(book, sheet, label, column):
    return next(row[column] for row in book[sheet].iter_rows() if row[0].value == label)


def reread(data):
    return ifcosts.assess(ifcosts.File("audit.xlsx", data))


def spoil(book):
    cell = cell_of(book, "Calculation", "Discount factor", 8)
    cell.value = cell.value.replace("1+", "1-")


def test_the_sheets_run_from_the_answer_to_its_sources():
    assert [*grids(audit_workbook(ifcosts.assess(example("lcop"))))] == [
        *("Summary", "Findings", "Audit", "Inputs", "Year by year", "Calculation"),
        *("Reconciliation", "Sensitivity", "Machinery", "About"),
    ]
    charts = [name for name in ZipFile(BytesIO(slides())).namelist() if "charts/chart" in name]
    assert len(charts) >= 2


def test_an_input_shows_its_cell_and_its_conversion():
    row = row_of(slides(), "Inputs", "Construction cost")
    assert row[1:8] == ["EUR", 25e6, "", 25e6, "the file", "Inputs!C8", "25,000 EURk × 1,000"]


def test_about_identifies_the_input():
    assert (
        row_of(slides(), "About", "SHA-256")[1] == hashlib.sha256(SLIDES.read_bytes()).hexdigest()
    )


def test_every_result_has_a_defined_name():
    results = ifcosts.assess(SLIDES).results
    assert named_values(slides(), *results) == pytest.approx(results, rel=1e-14)


def test_every_link_leads_to_the_figure_that_it_names():
    book = openpyxl.load_workbook(BytesIO(slides()), data_only=True)
    links = [cell for row in book["Audit"].iter_rows() for cell in row if cell.hyperlink]
    assert len(links) > 100
    for cell in links:
        sheet, address = cell.hyperlink.location.split("!")
        target = book[sheet.strip("'")][address]
        labels = [target.parent.cell(target.row - up, 1).value for up in (0, 3)]
        assert cell.value == labels[labels[0] == "Used"]


def test_the_same_input_gives_the_same_bytes():
    assert audit_workbook(ifcosts.assess(SLIDES)) == slides()


def test_summary_shows_the_submitted_result_beside_the_current_one():
    data = overridden(reference_price=110)
    more_sales = 10 * 962_397.9335473299 * (1 - 0.291500413385669)
    expected = [SLIDES_RELEVANT_COST, SLIDES_RELEVANT_COST - more_sales, -more_sales]
    assert row_of(data, "Summary", "Relevant cost")[1:4] == pytest.approx(expected)
    assert row_of(data, "Summary", "Overrides in use")[1] == 1
    check, reach = row_of(data, "Summary", "Master check")[1:3]
    assert (check, "cannot see a formula that was typed over" in reach) == (1, True)
    assert "cannot" not in row_of(slides(), "Summary", "Master check")[2]


@pytest.mark.parametrize(
    ("overrides", "is_stale"), [({}, 0), ({"capex": 1}, 1), ({"ramp_up": [None, 0]}, 1)]
)
def test_snapshots_flag_themselves_when_an_override_is_in_use(overrides, is_stale):
    assert grids(overridden(**overrides))["Findings"][1][0] == is_stale


@pytest.mark.parametrize(("lifetime", "check"), [(30, 1), (31, 0), (20.5, 0)])
def test_a_lifetime_past_the_last_column_fails_the_master_check(lifetime, check):
    assert named_values(overridden(lifetime=lifetime), "master_check") == {"master_check": check}


def test_overriding_equity_moves_debt_with_it():
    wacc = named_values(overridden(equity_share=0.5), "wacc")["wacc"]
    assert wacc == pytest.approx(0.5 * 0.14 + 0.5 * 0.04 * 0.72)


def test_a_total_of_several_lines_and_a_single_year_can_be_overridden():
    lines = {"capex": {"Kiln": 600, "Roads": 400}, "fixed_opex": [100, 110, 120]}
    overrides = {"capex": 700, "fixed_opex": [None, 0]}, {"capex__kiln": 0, "wacc": 0.1}
    assert_recalculates(assessed("lcop", **SMALL | lines), "formualizer", *overrides)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_spoilt_formula_is_caught_by_recalculation_and_by_the_master_check(engine):
    [data] = recalculated(engine, edited(slides(), spoil))
    assert any("Summary!C5" in each for each in formula_differences(slides(), data))
    assert named_values(data, "master_check") == {"master_check": 0}


def test_the_walk_for_modelling_rules_can_fail():
    faults = {"=0.9": "constant 0.9", "=NPV(1,1)": "uses NPV", "=1/0": "is an error"}

    def change(book):
        for column, formula in enumerate(faults, 8):
            cell_of(book, "Calculation", "Discount factor", column).value = formula

    broken = " ".join(broken_rules(after(change)))
    assert [rule for rule in (*faults.values(), "not one formula") if rule not in broken] == []
    assert "stores no value" in " ".join(broken_rules(edited(slides(), change)))


def test_overrides_are_read_back_and_announced():
    typed = with_overrides(slides(), {"capex": 30e6, "ramp_up": [None, 0.5]})
    [saved] = saved_by_libreoffice(typed)
    again = reread(saved)
    assert again.results == pytest.approx(named_values(saved, *again.results), rel=1e-9)
    assert "override-in-use" in codes(again)
    assert "workbook-edited" not in codes(again)
    rewritten = audit_workbook(again)
    assert row_of(rewritten, "Inputs", "Construction cost")[2:5] == [25e6, 30e6, 30e6]
    assert_recalculates(again, "formualizer")


def test_an_audit_workbook_remembers_its_rule_set():
    first = ifcosts.assess(example("no-reference"), rules="2025")
    assert reread(audit_workbook(first)).to_dict()["rules"] == "2025"


@pytest.mark.parametrize(
    ("label", "column", "value", "sign"),
    [
        ("Degradation", 2, 0.01, "a default may have been typed over"),
        ("Project lifetime", 4, 15, "A formula"),
        ("Project lifetime", 2, 15, "Relevant cost as submitted at 10,830,985 EUR"),
    ],
)
def test_typing_beside_an_override_is_not_lost_in_silence(label, column, value, sign):
    def change(book):
        cells_named(book, "override_capex")[0].value = 30e6
        cell_of(book, "Inputs", label, column).value = value

    [finding] = [f for f in reread(after(change)).findings if f.code == "workbook-edited"]
    assert sign in finding.message


def test_an_edit_that_moves_no_result_is_noticed_too():
    def change(book):
        cell_of(book, "Calculation", "Operating cash flow", 8).value = 0

    assert "workbook-edited" in codes(reread(after(change)))


@pytest.mark.parametrize("overrides", [{"capex": -5}, {"degradation": 1}, {"ramp_up": [0, 2]}])
def test_an_impossible_override_that_was_pasted_fails_the_master_check(overrides):
    assert named_values(overridden(**overrides), "master_check") == {"master_check": 0}


def test_an_override_past_the_last_year_is_refused_with_its_cell():
    def change(book):
        cells_named(book, "override_ramp_up")[-1].offset(0, 1).value = 0.5

    with pytest.raises(ifcosts.Refusal, match="Year by year!AI7: This cell changes nothing"):
        reread(after(change))


def test_a_long_lifetime_can_be_cleared_while_a_year_stays_overridden():
    long = ifcosts.assess(SLIDES, overrides={"lifetime": 45, "ramp_up": [0.5]})
    again = reread(with_overrides(audit_workbook(long), {"lifetime": None}))
    assert again.submission.overrides == {"ramp_up": (0.5,)}


def test_the_colours_of_the_waterfall_follow_an_override():
    rise, fall = slice(8, 10), slice(10, 12)
    before, dear = (
        row_of(data, "Machinery", "OPEX after ten years")
        for data in (slides(), overridden(reference_price=200))
    )
    assert (any(before[rise]), any(before[fall])) == (False, True)
    assert (any(dear[rise]), any(dear[fall])) == (True, False)


def test_words_in_an_override_are_refused_with_their_cell():
    book = openpyxl.load_workbook(BytesIO(slides()))
    address = cells_named(book, "override_capex")[0].coordinate
    with pytest.raises(ifcosts.Refusal, match=f"Inputs!{address}: “tbd” is not a number"):
        reread(with_overrides(slides(), {"capex": "tbd"}))


def test_a_later_format_is_refused():
    def change(book):
        book["About"]["A2"] = "ifcosts audit workbook, format 99"

    with pytest.raises(ifcosts.Refusal, match="upgrade"):
        reread(edited(slides(), change))


@pytest.mark.parametrize(
    "text", ["=1+1", "{=A1}", "http://example.org/x", "<r>a&b</r>", "@SUM(A1)"]
)
def test_the_applicants_text_stays_text(text):
    submission = assessed(
        "lcop", **SMALL | {"project_name": text, "capex": {text: 1000}}
    ).submission
    submission = replace(submission, files=((text, ""),))
    for data in (audit_workbook(ifcosts.assess(submission)), as_template(submission).data):
        book = openpyxl.load_workbook(BytesIO(data))
        cells = [c for sheet in book for row in sheet.iter_rows() for c in row if c.value == text]
        assert len(cells) >= 2
        assert {cell.data_type for cell in cells} == {"s"}
        assert broken_rules(data) == []


def test_an_amount_a_thousand_times_too_large_still_fits_the_summary():
    data = audit_workbook(assessed("lcop", **SMALL | {"capex": 900e9}))
    column = openpyxl.load_workbook(BytesIO(data))["Summary"].column_dimensions["B"]
    assert column.width > len("900,000,000,000") * 14 / 11 + 1  # in 14 points, not 11
