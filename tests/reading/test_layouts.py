"""Where labels, values and units may stand."""

from datetime import date

import pytest

from ifcosts.reading.grid import Content
from tests.reading.drawing import PLAIN, PLAIN_VALUES, codes, drawn, plain, read, refusal, values

ROWS = [[*line.split(" | "), ""][:3] for line in PLAIN.splitlines()]


def laid_out(pattern, rows=ROWS):
    return "\n".join(pattern.format(*row).replace(" []", "").replace(" ()", "") for row in rows)


LAYOUTS = {
    "titles and notes above": f"Green kiln\nPrepared by: Finance\nVersion | 3\n\n\n{PLAIN}",
    "empty rows": PLAIN.replace("\n", "\n\n\n\n\n"),
    "an empty first column": laid_out("| {0} | {1} | {2}"),
    "far from the corner": "x" + "\n" * 3000 + laid_out("|" * 200 + "{0} | {1} | {2}"),
    "empty columns between, as merged cells leave": laid_out("{0} | | | {1} | | {2}"),
    "the unit before the value": laid_out("{0} | {2} | {1}"),
    "the unit before the label": laid_out("{2} | {0} | {1}"),
    "the unit in square brackets": laid_out("{0} [{2}] | {1}"),
    "the unit in round brackets": laid_out("{0} ({2}): | {1}"),
    "the unit after a dash": laid_out("{0} - {2} | {1}").replace(" -  |", " |"),
    "a column of notes' numbers": "Item | Note | Value | Unit\n" + laid_out("{0} | 3 | {1} | {2}"),
    "the unit typed with the value": laid_out("{0} | {1} {2}"),
    "label and value in one cell": laid_out("{0}: {1} {2}"),
    "a column of row numbers": "\n".join(f"{n} | {x}" for n, x in enumerate(PLAIN.splitlines())),
    "a description after the label": laid_out("{0} | As in the FEED study | {1} | {2}"),
    "remarks after the unit": laid_out("{0} | {1} | {2} | Checked by the adviser in May"),
    "a header": "Parameter | Unit | Value | Source\n" + laid_out("{0} | {2} | {1} | 2019"),
    "a header with the labels last": "Unit | Value | Input\n" + laid_out("{2} | {1} | {0}"),
    "a header with the values first": "Value | Input | Unit\n" + laid_out("{1} | {0} | {2}"),
    "low and high cases": "Input | Low | Base case | High | Unit\n"
    + laid_out("{0} | | {1} | | {2}"),
    "two sheets": f"{laid_out('{0} | {1} | {2}', ROWS[:9])}\n# Financing\n"
    + laid_out("{0} | {1}", ROWS[9:]),
    "other sheets before and after": f"# Cover\nGreen kiln\n# Data\n{PLAIN}# Staff\nWelders | 12",
    "two lists side by side": "\n".join(
        " | ".join((*left, "", *right)) for left, right in zip(ROWS[:7], ROWS[7:], strict=True)
    ),
    "labels across and values below": "\n".join(
        " | ".join(cells) for cells in zip(*ROWS, strict=True)
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_inputs_and_no_finding(layout):
    submission = read(drawn(LAYOUTS[layout]))
    assert values(submission) == pytest.approx(PLAIN_VALUES)
    assert codes(submission) == []


@pytest.mark.parametrize(
    "header", ["Item | Value (EURk)", "Costs | EURk", "All amounts in EUR thousands", "Unit | k€"]
)
def test_a_header_or_a_title_gives_the_unit_of_the_amounts_below(header):
    rows = f"{header}\nConstruction cost | 25000\nFixed operating costs | 1500"
    submission = read(plain(rows, without=("Construction cost", "Fixed")))
    assert (values(submission), codes(submission)) == (PLAIN_VALUES, [])


@pytest.mark.parametrize("above", ["Construction cost | 25000 | EURk", "Terminal value | | EURk"])
def test_an_amount_does_not_take_the_unit_of_the_input_above_it(above):
    (problem,) = refusal(plain(above, "Decommissioning costs | 3")).problems
    assert problem.message == "Decommissioning costs has no unit."


def test_a_row_that_contradicts_its_columns_unit_is_read_by_its_own_and_reported():
    submission = read(plain("Item | Value (EURk)", "Decommissioning costs | 500 | EUR"))
    assert (values(submission)["decommissioning_cost"], codes(submission)) == (500, ["unit-slip"])


def test_a_unit_in_the_number_format_counts():
    sheets = plain("Construction cost | 0", without=("Construction cost",))
    sheets[0].rows[14][2] = Content(25, '0.0 "EURm"')
    assert values(read(sheets)) == PLAIN_VALUES


def test_euros_that_a_format_shows_as_thousands_are_not_multiplied_again():
    sheets = plain()
    sheets[0].rows[4][2] = Content(25_000_000, "#,##0,")
    assert values(read(sheets)) == PLAIN_VALUES


def test_low_and_high_columns_and_a_justification_are_kept_in_the_values_unit():
    sheets = plain(
        "Input | Value | Unit | Low | High | Justification",
        "Construction cost | 25 | EURm | 20 | 32 | Three quotes",
        without=("Construction cost",),
    )
    entry = read(sheets).by_name["capex"]
    assert (entry.low, entry.high, entry.justification) == (20e6, 32e6, "Three quotes")


def test_an_inputs_range_is_not_listed_among_the_numbers_that_were_not_used():
    sheets = plain(
        "Input | Value | Unit | Low | High | Previous",
        "Construction cost | 25 | EURm | 20 | 32 | 24",
        without=("Construction cost",),
    )
    assert [each.reason for each in read(sheets).set_aside] == ["it is under “Previous”"]


def test_two_numbers_with_no_header_to_choose_between_them_are_refused():
    sheets = plain("Construction cost | 20000 | 25000 | EURk", without=("Construction cost",))
    assert "has 2 numbers (20000, 25000)" in str(refusal(sheets))


def test_a_number_among_the_remarks_does_not_fill_an_empty_input():
    submission = read(plain("Decommissioning costs | | EURk | see section | 4"))
    assert (values(submission), codes(submission)) == (PLAIN_VALUES, ["unused-input"])


def test_an_unknown_list_to_the_right_is_reported_and_spoils_nothing():
    rows = "Construction cost | 25000 | EURk | | Headcount | 30"
    submission = read(plain(rows, without=("Construction cost",)))
    assert values(submission) == PLAIN_VALUES
    assert [finding.cell.address for finding in submission.findings] == ["F14"]


def test_each_value_keeps_its_cell_and_shows_its_conversion():
    entry = read(plain()).by_name["capex"]
    assert (str(entry.cell), entry.as_typed) == ("Inputs!B4", "25,000 EURk × 1,000")


@pytest.mark.parametrize("pattern", ["{0} | | | {1} | | {2}", "{0} | {1} | {2} |"])
def test_a_list_goes_on_below_a_row_of_years_in_its_own_columns(pattern):
    rows = [[label, value, unit or "-"] for label, value, unit in ROWS]
    ramp_up = "| Year 1 | Year 2 | Year 3\nRamp-up | 50% | 80% | 100%"
    below = [["Decommissioning costs", "900", "EURk"], *rows[9:]]
    for rest in (below, below[::-1]):
        sheets = drawn(laid_out(pattern, rows[:9]), ramp_up, laid_out(pattern, rest))
        assert values(read(sheets)) == PLAIN_VALUES | {
            "ramp_up": {1: 0.5, 2: 0.8, 3: 1},
            "decommissioning_cost": 900_000,
        }


def test_a_date_is_found_after_its_description():
    submission = read(plain("Financial close | As agreed with the lenders | 2020-12-31"))
    assert submission.by_name["financial_close"].value == date(2020, 12, 31)


def test_years_may_be_named_after_the_full_label_of_the_ramp_up():
    rows = (f"Production ramp-up for first 3 years - Year {n} | {30 * n}%" for n in (1, 2, 3))
    assert values(read(plain(*rows)))["ramp_up"] == {1: 0.3, 2: 0.6, 3: 0.9}


@pytest.mark.parametrize("corner", ["", "Annual income streams"])
def test_a_table_of_income_may_have_nothing_or_its_own_label_over_its_names(corner):
    table = f"{corner} | Revenue (EURk/year) | O&M (EURk/year)\nHeat | 40 | 3\nSteam | 20 | 1"
    found = values(read(plain(table, without=("Methodology", "Reference")), method="no-reference"))
    assert (found["income"], found["associated_om"]) == (60_000, 4000)


@pytest.mark.parametrize("title", ["Reference | IF-2020-123", "# Reference plant"])
def test_a_title_that_would_hide_all_the_projects_inputs_is_passed_over_with_a_warning(title):
    submission = read(drawn("Green kiln", title, PLAIN))
    assert (values(submission), codes(submission)) == (PLAIN_VALUES, ["doubtful-input"])


def test_a_reference_whose_rows_say_whose_they_are_ends_at_the_next_heading():
    rows = "Reference scenario\nReference price | 100 | EUR/t\nCarbon\nCarbon price | 30 | EUR/t"
    submission = read(plain(rows, without=("Reference",)))
    assert (values(submission), codes(submission)) == (PLAIN_VALUES | {"carbon_price": 30}, [])


def test_words_for_a_cost_are_refused_beside_a_column_of_row_numbers():
    numbered = LAYOUTS["a column of row numbers"].replace("| 1500 |", "| tbd |")
    assert "Inputs!C9: Fixed operating costs holds “tbd”" in str(refusal(drawn(numbered)))


def test_words_for_the_conventional_opex_are_refused_and_head_no_column():
    assert "holds “tbd”" in str(refusal(plain("C7 | Conventional OPEX | tbd | EUR/t")))
