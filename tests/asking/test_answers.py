"""Settings, their merging, and map files written back."""

import re
from dataclasses import fields

import pytest

from ifcosts.reading.answers import Answers, MappedCells, map_text, parse_map, parse_settings
from ifcosts.schema import Candidate, Cell, Question, Refusal

ODD = 'Kiln no. 2 = "new" \\ #1'
SETTINGS = [
    *("wacc=7%", "exchange_rate = 4.3", f"labels.lifetime={ODD}", "lines.capex=a=b.c"),
    *("headings.fixed_opex=Coûts", "cells.summary_revenues=P & L!C5:D5 EURk from 2027 as A!B2"),
    *("cells.tax_rate=B2", "units.T€ p.a.=EURk/year", f"unit_of.{ODD}=thousands"),
    *("ignore=Staff", "negate=Plan!C5", "case=Low", "sheets=A", "sheets=B", "statements=P & L"),
    *("confirm=guess: capex", "decimal=,", "method=Option 1b", "basis=statements"),
]
ALL = Answers(
    values=(("wacc", "7%"), ("exchange_rate", "4.3")),
    labels=(("lifetime", ODD),),
    lines=(("capex", "a=b.c"),),
    headings=(("fixed_opex", "Coûts"),),
    cells=(
        MappedCells(
            "summary_revenues", (Cell("P & L", 5, 3), Cell("P & L", 5, 4)), "EURk", "A!B2", 2027
        ),
        MappedCells("tax_rate", (Cell("", 2, 2),)),
    ),
    units=(("T€ p.a.", "EURk/year"),),
    unit_of=((ODD, "thousands"),),
    ignore=("Staff",),
    negate=("Plan!C5",),
    case="Low",
    sheets=("A", "B"),
    statements=("P & L",),
    confirm=("guess: capex",),
    decimal=",",
    method="lcop",
    basis="statements",
)


def settings(*given):
    return parse_settings(given)


def from_map(text):
    return parse_map(text.encode(), "map.toml")


def test_every_answer_can_be_set_merged_and_saved():
    assert all(getattr(ALL, field.name) for field in fields(Answers) if field.name != "replies")
    assert parse_settings(SETTINGS) == ALL
    assert Answers() + ALL == ALL + Answers() == ALL + ALL == ALL
    assert from_map(map_text(ALL)) == ALL


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("wacc=7%", "wacc=8%"),
        ("wacc=7%", "cells.wacc=A!B2"),
        ("cells.capex=A!B2", "capex=5 EURm"),
        ("cells.capex=A!B2", "cells.capex=A!B3"),
        ("cells.capex=A!B2", "ignore=A!B2"),
        ("ignore=A!B2", "cells.capex=A!B2"),
        ("ignore=kiln", "lines.capex=Kiln"),
        ("lines.capex=Kiln", "ignore=Kiln"),
        ("lines.capex=Kiln", "labels.fixed_opex=Kiln"),
        ("unit_of.Kiln=EUR", "unit_of.Kiln=EURk"),
        ("sheets=Old", "sheets=New"),
    ],
)
def test_the_later_answer_wins(earlier, later):
    assert settings(earlier) + settings(later) == settings(later)


def test_answers_about_different_things_both_stand():
    both = settings("labels.capex=CAPEX") + settings("labels.summary_capex=CAPEX")
    assert both.labels == (("capex", "CAPEX"), ("summary_capex", "CAPEX"))


def test_in_one_list_the_cells_of_lines_add_up_and_those_of_a_single_value_do_not():
    answers = settings("cells.capex=B1", "cells.wacc=B2", "cells.capex=B3", "cells.wacc=B4")
    assert [each.address for each in answers.cells] == ["B1", "B3", "B4"]


def test_a_number_in_a_map_file_keeps_its_one_meaning():
    answers = from_map("[values]\nexchange_rate = 1.125\nlifetime = 20\nwacc = 7e-5")
    assert dict(answers.values) == {"exchange_rate": "1.1250", "lifetime": "20", "wacc": "0.00007"}


def test_a_saved_question_is_answered_by_taking_away_one_character():
    line = Candidate("It is\nCAPEX", (f"lines.capex={ODD}", "negate=A!B2"))
    text = map_text(ALL, [Question("unused", ODD, "What is\nwacc = 1?", None, (line,))])
    assert from_map(text) == ALL
    assert from_map(text.replace('# "lines', '"lines')) == ALL + parse_settings(line.settings)


@pytest.mark.parametrize(
    ("setting", "said"),
    [
        ("wacc", "Write NAME=VALUE"),
        ("wacc=", "Write NAME=VALUE"),
        ("wac=7%", "Did you mean wacc?"),
        ("exchange-rate=4", "Did you mean exchange_rate?"),
        ("lines=Kiln", "Write lines.NAME=Kiln"),
        ("line.capex=Kiln", "no table 'line'"),
        ("cells.capex=Costs", "not a cell"),
        ("cells.capex=B2 12 ?", "not a unit"),
        ("basis=model", '"inputs" or "statements"'),
        ("method=4", "Choose one of"),
    ],
)
def test_a_mistaken_setting_is_refused_with_its_cure(setting, said):
    with pytest.raises(Refusal, match=re.escape(said)):
        settings(setting)
