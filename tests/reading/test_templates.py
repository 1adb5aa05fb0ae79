"""Our own templates, filled in as an applicant would."""

from copy import deepcopy
from functools import cache

import pytest

from ifcosts.examples import example
from ifcosts.methods import all_methods, method_named
from ifcosts.reading.answers import Answers
from ifcosts.reading.files import load_sheets
from ifcosts.reading.reader import File, read_workbook
from ifcosts.version import FORMAT_VERSION
from ifcosts.writing.template import template_workbook
from tests.reading.drawing import (
    PLAIN,
    PLAIN_VALUES,
    codes,
    content,
    drawn,
    lines,
    read,
    refusal,
    values,
)


@cache
def blank(method):
    return load_sheets(template_workbook(method_named(method)), "blank.xlsx")


class Filling:
    """The LCOP template with the plain project in it."""

    def __init__(self):
        self.sheets = deepcopy(blank("lcop"))
        for line in PLAIN.splitlines()[1:]:
            self.type(line.split(" | ")[0], line)

    def type(self, label, cells, *, down=0, sheet="Inputs"):
        """Type over the row with this label, or one below it. `.` clears a cell."""
        rows = next(each for each in self.sheets if each.name == sheet).rows
        number = next(n for n, row in rows.items() if 1 in row and row[1].value == label) + down
        row = rows.get(number, {})
        row |= {at: content(c.strip()) for at, c in enumerate(cells.split("|"), 1) if c.strip()}
        rows[number] = {at: row[at] for at in sorted(row) if row[at].value != "."}
        for each in sorted(rows):
            rows[each] = rows.pop(each)
        return self


@pytest.mark.parametrize("method", all_methods())
def test_a_blank_template_is_refused_as_blank(method):
    assert str(refusal(blank(method))).startswith("This template has not been filled in.")


@pytest.mark.parametrize("method", all_methods())
def test_each_example_reads_back_with_no_finding(method):
    given = example(method)
    submission = read_workbook(
        File("a.xlsx", template_workbook(method_named(method), given)), Answers()
    ).submission()
    assert (submission.method, codes(submission)) == (method, [])
    assert values(submission) == values(given)


def test_units_may_be_changed():
    submission = read(Filling().type("Construction duration", "| 12 | months").sheets)
    assert (values(submission), codes(submission)) == (PLAIN_VALUES, [])


@pytest.mark.parametrize("name", ["Kiln", "Unit 2", "Capacity upgrade", "Source", "Low", "20 MW"])
def test_a_spare_row_takes_any_name(name):
    submission = read(Filling().type("Construction cost", f"{name} | 900000", down=3).sheets)
    assert lines(submission, "capex") == {"Construction cost": 25e6, name: 900_000}
    assert codes(submission) == []


def test_a_spare_row_with_no_name_counts_and_is_noted():
    submission = read(Filling().type("Construction cost", "| 900000", down=3).sheets)
    assert (values(submission)["capex"], codes(submission)) == (25.9e6, ["doubtful-line"])


def test_a_total_typed_in_a_spare_row_is_not_a_line():
    filling = Filling().type("Construction cost", "Kiln | 5 | EURm", down=1)
    submission = read(filling.type("Construction cost", "Total | 30 | EURm", down=4).sheets)
    assert (values(submission)["capex"], codes(submission)) == (30e6, [])


def test_a_loan_typed_in_a_spare_row_is_not_counted_silently():
    submission = read(Filling().type("Construction cost", "Bank loan | 900000", down=3).sheets)
    assert (values(submission), codes(submission)) == (PLAIN_VALUES, ["unused-input"])


def test_justification_low_and_high_are_kept():
    filling = Filling().type("Indexation rate", "| | | | 2021 | 1% | 3.5%")
    entry = read(filling.sheets).by_name["indexation"]
    assert (entry.justification, entry.low, entry.high) == ("2021", 0.01, 0.035)


def test_a_line_may_be_given_on_the_year_by_year_sheet():
    row = "Staff | EURk/year | " + " | ".join(map(str, range(101, 121)))
    filling = Filling().type("Operating costs - fixed", row, down=1, sheet="Year by year")
    filling.type("Decommissioning costs", "| EURm | | | | 2", sheet="Year by year")
    submission = read(filling.sheets)
    assert lines(submission, "fixed_opex")["Staff"] == tuple(range(101_000, 121_000, 1000))
    assert (values(submission)["decommissioning_cost"], codes(submission)) == ({4: 2e6}, [])


def test_a_line_on_both_sheets_is_refused():
    row = "Fixed operating costs | EURk/year | " + " | ".join(["9"] * 20)
    filling = Filling().type("Operating costs - fixed", row, down=1, sheet="Year by year")
    assert "is given twice" in str(refusal(filling.sheets))


def test_a_tables_unit_may_be_changed_in_its_header():
    filling = Filling().type("Capacity", "| .").type("Reference product price", "| .")
    filling.type("Product or market", "| Volume (kt/year)", sheet="Products")
    filling.type("Product or market", "Clinker | 60 | 90", down=2, sheet="Products")
    submission = read(filling.sheets)
    assert (lines(submission, "product_volume"), codes(submission)) == ({"Clinker": 60_000}, [])


@pytest.mark.parametrize("cells", ["| | 500", "| | | 500", "| | | | | | | 500"])
def test_a_value_typed_in_the_wrong_column_is_not_lost_silently(cells):
    submission = read(Filling().type("Decommissioning costs", cells).sheets)
    assert (values(submission), codes(submission)) == (PLAIN_VALUES, ["unused-input"])


def test_a_template_of_a_later_format_asks_for_an_upgrade():
    filling = Filling().type(
        f"ifcosts template, format {FORMAT_VERSION}", "ifcosts template, format 99"
    )
    assert "upgrade" in str(refusal(filling.sheets))


def test_a_required_row_left_empty_is_refused_at_its_cell():
    filling = Filling().type("Project lifetime", "| .")
    (problem,) = refusal(filling.sheets).problems
    assert filling.sheets[0].rows[problem.cell.row][1].value == "Project lifetime"
    assert (problem.cell.column, problem.cure) == (2, "Fill in “Project lifetime”.")


@pytest.mark.parametrize("method", all_methods())
def test_each_examples_method_is_inferred_from_its_inputs_alone(method):
    sheets = load_sheets(template_workbook(method_named(method), example(method)), "a.xlsx")
    rows = sheets[0].rows
    del rows[next(n for n, row in rows.items() if 1 in row and row[1].value == "Methodology")]
    assert read(sheets).method == method


def test_a_caption_typed_above_the_header_does_not_hide_the_values():
    sheets = Filling().type("Input", "Values", down=-1).sheets
    assert values(read(sheets)).items() >= PLAIN_VALUES.items()


TWO_PLANTS = """\
ifcosts template, format 1
Input | Value | Unit
Methodology | Option 2
Construction cost | 25000 | EURk
Construction duration | 1 | years
Project lifetime | 20 | years
Fixed operating costs | 1500 | EURk/year
Annual income streams | 3000 | EURk/year
WACC | 7%
Reference plant
Reference plant construction cost | 9000 | EURk
Reference plant construction duration | 1 | years
Reference plant annual revenues | 3000 | EURk/year
Natural gas | 1600 | EURk/year
Boiler crew | 400 | EURk/year
Reference plant WACC | 5%
"""


def test_costs_put_under_the_reference_plants_revenues_are_proposed_as_costs():
    found = values(read(drawn(TWO_PLANTS)))
    assert (found["reference_income"], found["reference_opex"]) == (3e6, 2e6)


def test_a_revenue_of_the_project_under_the_reference_plants_costs_is_asked_about():
    heat = "Recovered heat | 400 | EURk/year\n"
    rows = TWO_PLANTS.replace("WACC | 7%", f"{heat}WACC | 7%")
    rows = rows.replace("Natural gas", "Reference plant annual costs")
    questions = read(drawn(rows.replace("Boiler crew", "Recovered heat"))).questions
    assert [each.subject for each in questions] == ["Recovered heat"]


def test_workings_beside_the_form_are_not_counted_again():
    filling = Filling().type("Variable operating costs", "| 1320 | EURk/year")
    filling.type("Variable operating costs", f"{'|' * 8} Wood consumption | 22000 | t/year", down=1)
    filling.type("Variable operating costs", f"{'|' * 8} Wood price | 60 | EUR/t", down=2)
    assert values(read(filling.sheets))["variable_opex"] == 1.32e6


def test_a_row_that_is_relabelled_as_something_else_is_asked_about():
    filling = Filling().type("Degradation", "Downtime | 3%")
    assert codes(read(filling.sheets)) == ["guessed-input"]


@pytest.mark.parametrize("second", ["| 25000 | EURk", "Mill | 25000 | EURk"])
def test_a_spare_row_that_equals_the_rows_above_it_is_asked_about(second):
    filling = Filling().type("Construction cost", "| 20000")
    filling.type("Construction cost", "Kiln | 5000 | EURk", down=1)
    filling.type("Construction cost", second, down=4)
    assert "sub-total" in codes(read(filling.sheets))
