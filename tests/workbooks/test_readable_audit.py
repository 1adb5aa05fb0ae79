"""The audit workbook as someone reads it who has only Annex B in hand."""

import re
from dataclasses import replace
from datetime import date
from functools import cache
from io import BytesIO

import openpyxl
import pytest

import ifcosts
from ifcosts.examples import example
from ifcosts.schema import Account, Candidate, Cell, Question, Severity, Use
from ifcosts.schema.submission import Derivation, Operand
from ifcosts.writing.audit import audit_workbook
from ifcosts.writing.pagination import page_starts
from tests.support.projects import SLIDES, as_template, assessed, codes
from tests.support.recalculation import (
    assert_recalculates,
    edited,
    grids,
    named_values,
    recalculated,
    saved_by_libreoffice,
    variant,
)
from tests.workbooks.test_audit_workbook import SMALL, cell_of, overridden, reread, row_of, slides

QUESTIONS = (
    Question(
        "unused-number",
        "Kiln: spare parts",
        "Is “Kiln: spare parts” a cost?",
        Cell("Costs", 4, 2),
        (Candidate("It is CAPEX", ("lines.capex=Kiln: spare parts",)),),
        impact=1_200_000,
    ),
    Question("guessed", "wacc", "“Rate” was taken as the WACC.", severity=Severity.ERROR),
)


@cache
def lcop():
    return audit_workbook(ifcosts.assess(example("lcop")))


def changed(submission, name, **changes):
    entries = (replace(e, **changes) if e.name == name else e for e in submission.entries)
    return replace(submission, entries=tuple(entries))


@cache
def provisional():
    submission = replace(
        changed(assessed("no-reference", **SMALL | _NO_PRICE).submission, "wacc", by_user=True),
        questions=QUESTIONS,
        findings=tuple(question.finding for question in QUESTIONS),
        set_aside=(Account("Canteen", Use.IGNORED, (Cell("Costs", 9, 2),), "Not ours.", "5 EURk"),),
        basis="statements",
    )
    return audit_workbook(ifcosts.assess(submission))


_NO_PRICE = {"reference_price": None, "income": 50}


def test_audit_tells_the_nine_steps_in_order_and_briefly():
    labels = [row[0] for row in grids(lcop())["Audit"]]
    assert [int(step[1]) for each in labels if (step := re.match(r"Step (\d)", each))] == [
        *range(1, 10)
    ]
    assert len(labels) <= 80


def test_a_step_shows_the_published_numbers_put_in():
    words, numbers, result, unit, _, clause = row_of(slides(), "Audit", "Levelised cost")[1:7]
    assert (words, unit) == ("Discounted costs ÷ Discounted units", "EUR/t")
    assert re.fullmatch(r"111,52[67],\d{3} EUR ÷ 962,398 t", numbers)
    assert (round(result, 2), clause) == (115.88, "Annex B 4.1.2.1, step 5")


def test_an_annual_line_shows_its_first_year_and_its_present_value():
    row = row_of(slides(), "Audit", "Units produced")
    assert row[2:5] == ["100,000 t/year × 100.00%", 100_000, "t in year 1"]
    assert round(row[5]) == 962_398


def test_the_numbers_put_in_follow_overrides():
    data = overridden(reference_price=110, equity_share=0.25)
    assert row_of(data, "Audit", "Gap per unit")[2].endswith("EUR/t − 110.00 EUR/t")
    assert row_of(data, "Audit", "Weight of debt")[2] == "1 − 25.00%"
    assert row_of(overridden(wacc=0.05), "Audit", "WACC")[2:4] == ["overridden on Inputs", 0.05]


def test_every_figure_is_compared_with_the_engine():
    agreements = [row for row in grids(lcop())["Machinery"] if row[4] == 0 and row[1] == ""]
    figures = ifcosts.assess(example("lcop")).calculation.model.figures
    assert sorted(row[0] for row in agreements) == sorted(figure.label for figure in figures)


def test_calendar_years_follow_the_construction_time():
    """Financial close is on 31 December 2022, and construction takes two years."""
    [later] = recalculated("formualizer", variant(lcop(), {"construction_years": 3}))
    assert grids(lcop())["Calculation"][2][4:6] == [2025, 2026]
    assert grids(later)["Calculation"][2][4:6] == [2026, 2027]


def test_the_cash_flow_chart_begins_with_capex_and_ends_with_the_lifetime():
    rows = grids(lcop())["Machinery"]
    assert [each for each in row_of(lcop(), "Machinery", "Annual cash flows")[3:] if each] == [
        *("Build", *range(2025, 2045))
    ]
    assert rows[-1][:4] == ["CAPEX", "EUR", "", -216e6]


def test_summary_findings_and_audit_print_on_six_pages():
    def keep_three(book):
        for sheet in book.worksheets[3:]:
            sheet.print_area = "A1"

    [pdf] = saved_by_libreoffice(edited(lcop(), keep_three), to="pdf")
    assert 3 <= len(re.findall(rb"/Type\s*/Page\b", pdf)) - 7 <= 6


@pytest.mark.parametrize(
    ("headings", "starts"),
    [((), [10, 19]), ((9,), [9, 18]), ((8,), [8, 17]), ((3,), [10, 19]), ((10, 18), [10, 18])],
)
def test_a_section_that_begins_at_the_foot_of_a_page_moves_to_the_next(headings, starts):
    assert page_starts([10] * 25, headings, room=100, repeated=10) == starts


def test_no_page_of_inputs_ends_with_a_heading():
    sheet = openpyxl.load_workbook(BytesIO(lcop()))["Inputs"]
    last_rows = [each.id for each in sheet.row_breaks.brk]
    assert last_rows
    assert not any(sheet.cell(row, 1).font.bold for row in last_rows)


def test_a_long_label_on_audit_has_room():
    label = "Limestone, clay and other raw materials, delivered by barge to the northern quay"
    data = audit_workbook(assessed("lcop", **SMALL | {"fixed_opex": {label: 10}}))
    row = 1 + [cells[0] for cells in grids(data)["Audit"]].index(label)
    sheet = openpyxl.load_workbook(BytesIO(data))["Audit"]
    assert sheet.cell(row, 1).data_type == "f"  # the only kind of link that LibreOffice wraps
    assert sheet.cell(row, 1).hyperlink and sheet.row_dimensions[row].height >= 30
    assert sheet["H"][row - 1].value == label
    assert sheet.column_dimensions["H"].width >= len(label)
    assert "workbook-edited" not in codes(reread(data))


def test_a_time_is_not_said_to_be_years_in_a_year():
    assert row_of(lcop(), "Audit", "Years since financial close")[4] == "years, at year 1"


def test_findings_has_room_for_each_link_on_one_line(tmp_path):
    path = tmp_path / "lcop.xlsx"
    path.write_bytes(as_template(example("lcop")).data)
    sheet = openpyxl.load_workbook(BytesIO(audit_workbook(ifcosts.assess(path))))["Findings"]
    longest = max((cell.value for cell in sheet["D"] if cell.hyperlink), key=len)
    assert longest == "Financial model summary!D21"
    assert sheet.column_dimensions["D"].width > len(longest)


def test_findings_gives_each_clause_its_outcome():
    assert (
        row_of(lcop(), "Findings", "The grant is at most 60% of the relevant cost")[1] == "passed"
    )


def test_under_the_2025_rules_summary_opens_with_the_grounds_for_rejection():
    data = audit_workbook(ifcosts.assess(example("lcoe"), rules="2025"))
    title, answer, first = grids(data)["Summary"][3:6]
    assert (title[0], answer[0][:8]) == ("Grounds for rejection", "Fails on")
    assert (first[0], first[3]) == ("The method is one that the call allows", "failed")
    assert "method-not-allowed" in row_of(data, "Findings", first[0])[4]
    assert "workbook-edited" not in codes(reread(data))


def test_only_a_provisional_figure_is_called_so():
    assert "rovisional" not in str(grids(lcop()))
    figure, standing = grids(provisional())["Summary"][4:6]
    assert (figure[0], figure[4]) == ("Relevant cost", "EUR, provisional")
    assert standing[0].startswith("Provisional: 2 open questions, which could move it by 1,200,000")
    assert "statements" in row_of(provisional(), "Summary", "See each step")[1]
    assert row_of(provisional(), "Findings", QUESTIONS[0].message)[2:5] == [
        *(1_200_000, "Costs!B4", 'It is CAPEX: --set "lines.capex=Kiln: spare parts"')
    ]


def test_auditing_it_again_and_again_does_not_make_a_figure_final():
    again = reread(audit_workbook(reread(provisional())))
    submission = again.submission
    assert again.provisional
    assert again.has_errors
    assert {(q.key, q.message, q.severity, q.impact) for q in submission.questions} == {
        (q.key, q.message, q.severity, q.impact) for q in QUESTIONS
    }
    assert submission.basis == "statements"
    assert [entry.name for entry in submission.entries if entry.by_user] == ["wacc"]
    assert [(a.label, a.use, a.reason, a.shown) for a in submission.set_aside] == [
        ("Canteen", Use.IGNORED, "Not ours.", "5 EURk")
    ]


@pytest.mark.parametrize(
    "change",
    [lambda book: book["Findings"].delete_rows(6), lambda book: book.remove(book["Findings"])],
)
def test_nor_does_deleting_its_questions(change):
    with pytest.raises(ifcosts.Refusal, match="of the workbook's 2 open questions"):
        reread(edited(provisional(), change))


def test_inputs_says_who_decided_each():
    labels = ("Construction cost", "WACC", "Indexation rate", "Years of OPEX that count")
    assert [row_of(provisional(), "Inputs", label)[5] for label in labels] == [
        *("the file", "the user", "our default", "the method")
    ]


def derived(name, formula, *operands):
    derivation = Derivation(formula, tuple(Operand(*each) for each in operands))
    return ifcosts.assess(changed(ifcosts.read(SLIDES), name, derivation=derivation))


def test_a_derived_input_is_a_live_formula_of_its_parts():
    assessment = derived("capex", "{0}*{1}", ("Size", 50_000, "kW"), ("Cost per kW", 500, "EUR/kW"))
    assert_recalculates(assessment, "formualizer")
    written = audit_workbook(assessment)
    assert "workbook-edited" not in codes(reread(written))

    def dearer(book):
        cell_of(book, "Inputs", "Cost per kW", 2).value = 600

    [data] = recalculated("formualizer", edited(written, dearer))
    assert row_of(data, "Audit", "CAPEX")[3] == 30e6
    assert named_values(data, "master_check") == {"master_check": 0}


def test_a_duration_is_derived_from_dates():
    days = ("Start", date(2021, 1, 1)), ("End", date(2022, 1, 1)), ("Days a year", 365)
    assessment = derived("construction_years", "({1}-{0})/{2}", *days)
    assert_recalculates(assessment, "formualizer")
    book = openpyxl.load_workbook(BytesIO(audit_workbook(assessment)))
    assert cell_of(book, "Inputs", "Construction duration", 2).data_type == "f"


def test_a_derivation_that_gives_another_value_is_not_written():
    data = audit_workbook(derived("capex", "{0}*{1}", ("Size", 3), ("Cost", 4)))
    book = openpyxl.load_workbook(BytesIO(data))
    assert cell_of(book, "Inputs", "Construction cost", 2).value == 25e6
