"""Map files: other labels, exact cells and units."""

import re
from pathlib import Path

import pytest

from ifcosts.reading.answers import load_map
from ifcosts.schema import Refusal
from tests.reading.drawing import PLAIN_VALUES, codes, drawn, lines, plain, read, refusal, values

HERE = Path(__file__).parent
MANUAL = HERE.parents[1] / "docs" / "answers.md"
GERMAN = """
    # Annahmen
    Methode | 1b
    Kapazität | '97.000 | t/a
    Marktpreis | 100 | €/t
    Bauzeit | 18 | Monate
    Laufzeit | 20 | Jahre
    Mitarbeiter | 45
    Investitionen
    Ofen | 15 | Mio. €
    Tiefbau | 10000 | T€
    Variable Kosten | 5800 | Tsd. Euro jährlich
    # Finanzierung
    Zinssatz
    | 7.5%
    Hochlauf
    | 0% | 50% | 80%
    Fixkosten
    | 1200 | 300000
    # Alt
    Laufzeit | 25 | Jahre
"""


@pytest.fixture
def mapped(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "map.toml").write_text(text, encoding=encoding)
        return load_map(tmp_path / "map.toml")

    return load


def test_the_frozen_map_file_reads_a_german_workbook():
    submission = read(drawn(GERMAN), label_map=load_map(HERE / "maps" / "german.toml"))
    assert values(submission) == {
        **{"capacity": 97_000, "reference_price": 100, "construction_years": 1.5, "lifetime": 20},
        **{"capex": 25e6, "variable_opex": 5.8e6, "fixed_opex": 1.5e6, "wacc": 0.075},
        "ramp_up": {0: 0, 1: 0.5, 2: 0.8},
    }
    assert lines(submission, "fixed_opex") == {"Staff": 1.2e6, "Rent": 3e5}
    assert (submission.method, codes(submission)) == ("lcop", [])


def test_the_manuals_example_works(mapped):
    text = MANUAL.read_text(encoding="utf-8")
    table = re.findall(r"^\| \d+ \|(.*)\|$", text, re.MULTILINE)
    label_map = mapped(re.search(r"```toml\n(.*?)```", text, re.DOTALL)[1])
    submission = read(drawn("# Hypothèses", *table), label_map=label_map)
    assert values(submission) == {
        **{"capacity": 1e5, "reference_price": 100, "construction_years": 1.5, "lifetime": 20},
        **{"capex": 25e6, "variable_opex": 60, "fixed_opex": 1.5e6, "wacc": 0.073},
    }
    assert codes(submission) == []


def test_a_mapped_cell_replaces_the_labelled_row_and_says_so(mapped):
    label_map = mapped('[cells]\ncapex = { cell = "Inputs!B15", unit = "EURm" }')
    submission = read(plain("Revised | 30"), label_map=label_map)
    assert values(submission) == PLAIN_VALUES | {"capex": 30e6}
    assert "the map file gives other cells" in submission.findings[0].message


def test_a_mapped_cell_that_is_empty_is_refused(mapped):
    label_map = mapped('[cells]\ndegradation = "Inputs!H40"')
    (problem,) = refusal(plain(), label_map=label_map).problems
    assert str(problem.cell) == "Inputs!H40" and "is empty" in problem.message


def test_a_mapped_amount_still_needs_a_unit(mapped):
    sheets = plain("Revised | 30", without=("Construction cost",))
    assert "has no unit" in str(refusal(sheets, label_map=mapped('[cells]\ncapex = "B14"')))


def test_a_sheet_that_is_not_there_is_refused_with_the_nearest(mapped):
    assert "Did you mean “Inputs”?" in str(refusal(plain(), label_map=mapped('sheets = "Input"')))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_map_file_may_be_saved_by_notepad(mapped, encoding):
    assert mapped('ignore = "Größe"', encoding).ignore == ("Größe",)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("[labels]\ncapex = Kosten", "not valid TOML"),
        ('[labels]\ncapx = "Kosten"', "Did you mean capex?"),
        ('[headings]\nlifetime = "Zeit"', "that takes lines"),
        ('[lables]\ncapex = "Kosten"', "no setting 'lables'"),
        ('labels = "Kosten"', "not a table"),
        ("[labels]\ncapex = 3", "not text"),
        ('decimal = ";"', 'Write "." or ","'),
        ('[units]\nx = "12 ?"', "not a unit"),
        ('[cells]\ncapex = "A1:B2"', "not a cell, a row or a column"),
        ('[cells]\ncapex = { cel = "A1" }', "not understood"),
    ],
)
def test_a_mistake_in_a_map_file_is_refused_with_its_cure(mapped, text, said):
    with pytest.raises(Refusal, match=re.escape(said)):
        mapped(text)


def test_a_map_file_that_is_not_there_is_refused(tmp_path):
    with pytest.raises(Refusal, match="cannot be opened"):
        load_map(tmp_path / "none.toml")


def test_a_sheet_that_the_map_names_holds_inputs_whatever_it_is_called(mapped):
    sheets = plain("# Summary\nCarbon price | 50 | EUR/tCO2")
    submission = read(sheets, label_map=mapped('sheets = ["Inputs", "Summary"]'))
    assert (values(submission)["carbon_price"], codes(submission)) == (50, [])


def test_a_label_for_a_line_of_the_summary_sheet_does_not_disturb_the_inputs(mapped):
    label_map = mapped('[labels]\nsummary_revenues = "Umsatz"')
    assert label_map.labels == (("summary_revenues", "Umsatz"),)
    assert values(read(plain(), label_map=label_map)) == PLAIN_VALUES


def test_lines_add_up_where_two_labels_would_be_one_input_twice(mapped):
    sheets = plain("Strom | 10 | EUR/t", "Rohstoffe | 50 | EUR/t", without=("Variable",))
    setting = 'variable_opex = ["Strom", "Rohstoffe"]'
    submission = read(sheets, label_map=mapped(f"[lines]\n{setting}"))
    assert lines(submission, "variable_opex") == {"Strom": 10, "Rohstoffe": 50}
    assert "given twice" in str(refusal(sheets, label_map=mapped(f"[labels]\n{setting}")))


def test_an_inputs_label_in_place_of_its_name_is_refused_with_the_name(mapped):
    with pytest.raises(Refusal, match="Did you mean capex"):
        mapped('[labels]\n"Construction cost" = "Baukosten"')
