"""Files with familiar labels only, where something beside them changes what a figure means."""

import pytest

from tests.reading.drawing import (
    NO_CAPEX,
    PLAIN_VALUES,
    asked,
    drawn,
    lines,
    plain,
    read,
    refusal,
    values,
)

CAPEX = "CAPEX\nEquipment | 20000 | EURk\nCivil works | 5000 | EURk"
FIXED = "Fixed operating costs\nStaff | 1000 | EURk/year\nMaintenance | 500 | EURk/year"
NO_REFERENCE = """\
Methodology | Option 3
Construction cost | 25000 | EURk
Construction duration | 1 | years
Project lifetime | 20 | years
Indexation rate | 2%
WACC | 7%
Fixed operating costs | 1500 | EURk/year
Revenues | 3000 | EURk/year
"""
WIND = """\
Methodology | Option 1a
Capacity | 50 | MW
Capacity factor | 40%
Reference price | 50 | EUR/MWh
Construction cost | 150000 | EURk
Construction duration | 2 | years
Project lifetime | 20 | years
Fixed operating costs | 3000 | EURk/year
WACC | 7%
"""
YEARS = " | ".join(f"Year {year}" for year in range(1, 21))


def said(sheets):
    return " ".join(question.message for question in read(sheets).questions)


@pytest.mark.parametrize(
    "remark", ["not included", "Out of scope", "included in Equipment", "for information only"]
)
def test_a_line_whose_remark_dismisses_it_is_left_out_with_a_question(remark):
    sheets = plain(f"{CAPEX}\nGrid connection | 3000 | EURk | {remark}", without=NO_CAPEX)
    assert values(read(sheets)) == PLAIN_VALUES
    assert f"“{remark}” stands beside it" in said(sheets)


def test_a_no_under_a_caption_is_such_a_remark():
    table = "CAPEX\nItem | Cost (EURk) | Include?\nKiln | 25000 | Yes\nSilo | 3000 | No"
    submission = read(plain(table, without=NO_CAPEX))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, ["unused-input"])


@pytest.mark.parametrize(
    "row",
    [
        "Equipment | 25000 | EURk | VAT not included",
        "Equipment | 25000 | EURk | included in the application",
        "Equipment | 25000 | EURk | 2 lines, 12.5m per line",
        "Item | Cost (EURk) | VAT\nEquipment | 25000 | excluded",
        "Item | Cost (EURk) | Included in EPC?\nEquipment | 25000 | No",
        "Equipment | 25000 | EURk | Quote of March, for each of which we hold a letter",
        "Equipment | 25000 | EURk\nContingency | 2000 | EURk | not eligible",
    ],
)
def test_other_remarks_ask_nothing(row):
    submission = read(plain(f"CAPEX\n{row}", without=NO_CAPEX))
    assert (values(submission)["capex"], asked(submission)) == (25e6, [])


@pytest.mark.parametrize(
    ("rows", "without", "doubt"),
    [
        (f"{CAPEX}\nLess: supplier discount | 300 | EURk", NO_CAPEX, "to be taken off"),
        (f"{CAPEX}\nIDC | 300 | EURk", NO_CAPEX, "financing or tax"),
        (f"{CAPEX}\nJetty (not included) | 300 | EURk", NO_CAPEX, "does not count"),
        (f"{CAPEX}\nNon-eligible costs\nJetty | 300 | EURk", NO_CAPEX, "does not count"),
        (f"{CAPEX}\nJetty | 300 | EURk | paid by the port", NO_CAPEX, "does not count"),
        (f"{CAPEX}\nRepowering in 2040 | 300 | EURk", NO_CAPEX, "during operation"),
        ("CAPEX\nOption A | 25000 | EURk\nOption B | 17000 | EURk", NO_CAPEX, "alternative"),
        ("Construction cost per line | 12500 | EURk", NO_CAPEX, "one of several"),
        (f"{FIXED}\nEnergy savings | 300 | EURk/year", "Fixed", "no cost"),
        (f"{FIXED}\nSecurity (years 1-5) | 300 | EURk/year", "Fixed", "not for every year"),
        (f"{FIXED}\nMonthly rent | 30 | EURk/year", "Fixed", "not for a year"),
        (f"{FIXED}\nRent | 30 | EURk/year | not indexed", "Fixed", "not to be indexed"),
        ("Fixed operating costs | 1500 | EURk | total over 20 years", "Fixed", "for each year"),
        (f"Item | {YEARS}\nFixed costs (EURk, real) {'| 9 ' * 20}", "Fixed", "inflation"),
        ("Project lifetime (incl. construction) | 21 | years", "Project", "start of operation"),
        ("Cost of debt | 4% | after tax", "Cost of debt", "after tax"),
        ("Gearing (D/E) | 66%", ("Equity", "Debt"), "debt over equity"),
        ("Degradation | 10% | over the lifetime", (), "not for one year"),
        (
            "Carbon allowances purchased | 9000 | tCO2/year\nCarbon price | 80 | EUR/tCO2",
            (),
            "bought, not sold",
        ),
        ("Monthly fixed costs (EURk)\nStaff | 75\nInsurance | 50", "Fixed", "not for a year"),
        ("Fixed operating costs | 0.5% | of CAPEX per month", "Fixed", "not for a year"),
        (f"{CAPEX}\nStack replacement | 900 | EURk", NO_CAPEX, "during operation"),
        ("CAPEX\nItem | Cost (EURk) | Basis\nCable | 25000 | per km", NO_CAPEX, "one of several"),
        (f"{CAPEX}\nDismantling | 900 | EURk\nKiln | 9 | EURm", NO_CAPEX, "part of building"),
        ("Indexation rate | 1.02", "Indexation", "If it is a factor"),
        ("Equity | 400 | EURm\nDebt | 100 | EURm", ("Equity", "Debt"), "20 times the CAPEX"),
        ("| Year 1 | Year 2 | Year 3\nRamp-up | 50% | 90% | 90%", (), "levels off"),
        ("Other benefits\nCement sales | 9000 | EURk/year", (), "product's own sales"),
    ],
)
def test_words_that_make_a_figure_another_are_asked_about(rows, without, doubt):
    assert doubt in said(plain(rows, without=without))


def test_such_a_question_outlasts_the_answer_to_a_guess_and_can_be_confirmed():
    sheets = plain("Monatliche Fixkosten | 125000 | EUR", without="Fixed")
    guess = read(sheets).questions[0].candidates[0].settings
    (span,) = read(sheets, *guess).questions
    assert not read(sheets, *guess, *span.candidates[0].settings).questions


@pytest.mark.parametrize(
    ("rows", "without", "doubt"),
    [
        ("Indexation (costs and revenues) | 2%", "Indexation", "revenues grow too"),
        ("Price escalation | 2%", (), "growth of the revenues"),
        ("Revenues | 3000 | EURk/year | indexed with inflation", "Revenues", "it grows"),
        ("Note: the WACC is in real terms", (), "it is real"),
        ("All figures are for one line.", (), "one of several"),
    ],
)
def test_so_are_words_on_indexation_and_notes_on_the_sheet(rows, without, doubt):
    assert doubt in said(plain(rows, without=without, base=NO_REFERENCE))


def test_revenues_that_are_said_to_be_flat_ask_nothing():
    row = "Indexation rate | 2% | costs only, revenues are flat"
    assert not said(plain(row, without="Indexation", base=NO_REFERENCE))


@pytest.mark.parametrize(("label", "is_asked"), [("Rated power", True), ("Capacity", False)])
def test_a_rating_beside_a_number_of_turbines_may_be_one_turbines(label, is_asked):
    sheets = plain(f"{label} | 5 | MW", "Number of turbines | 10", without="Capacity |", base=WIND)
    assert ("all of them together" in said(sheets)) is is_asked


@pytest.mark.parametrize(
    ("formula", "total", "is_asked"),
    [
        ("=SUM(B15:B17)", 28000, False),
        ("=SUM(B15:B16)", 25000, True),
        ("=B15+B16-B17", 22000, True),
        ("=SUM(B15:B17)*1.25", 35000, True),
    ],
)
def test_a_total_by_formula_must_be_that_of_its_lines(formula, total, is_asked):
    rows = f"{CAPEX}\nJetty | 3000 | EURk\nTotal | {total} {formula} | EURk"
    assert asked(read(plain(rows, without=NO_CAPEX))) == ["sub-total"] * is_asked


@pytest.mark.parametrize(
    "again",
    [
        "CAPEX by work package\nWP1 | 4000 | EURk\nWP2 | 21000 | EURk",
        "# CAPEX detail\nKiln | 12000 | EURk\nMill | 8000 | EURk",
    ],
)
def test_a_list_that_says_the_same_again_is_not_added(again):
    submission = read(plain(CAPEX, again, without=NO_CAPEX))
    assert (values(submission), set(asked(submission))) == (PLAIN_VALUES, {"unused-input"})


@pytest.mark.parametrize(("sheet", "is_asked"), [("Pilot 2023", True), ("Equipment", False)])
def test_amounts_on_a_sheet_that_is_not_named_for_them_are_asked_about(sheet, is_asked):
    sheets = plain(CAPEX, f"# {sheet}\nCAPEX\nKiln | 900 | EURk", without=NO_CAPEX)
    assert (f"on the sheet “{sheet}”" in said(sheets)) is is_asked


def test_the_reference_plants_block_goes_on_under_a_heading_that_it_still_lacks():
    block = """
        Reference plant WACC | 5%
        Reference plant
        Construction cost | 10000 | EURk
        Construction duration | 1 | years
        Revenues | 3000 | EURk/year
        Operating costs
        Fuel | 1500 | EURk/year
        Staff | 500 | EURk/year
    """
    submission = read(drawn(NO_REFERENCE.replace("Option 3", "Option 2"), block))
    assert lines(submission, "reference_opex") == {"Fuel": 1.5e6, "Staff": 0.5e6}


@pytest.mark.parametrize(
    ("captions", "figures", "is_asked"),
    [
        ("Total (EURk) | Of which project (EURk)", "30000 | 25000", True),
        ("Site A (EURk) | Site B (EURk) | Total (EURk)", "5000 | 20000 | 25000", False),
        ("Current (EURk) | Full scale (EURk)", "9000 | 25000", True),
        ("Cost (EURk) | Number", "5000 | 5", True),
    ],
)
def test_a_column_with_other_figures_beside_the_one_read(captions, figures, is_asked):
    sheets = plain(f"CAPEX\nItem | {captions}\nKiln | {figures}", without=NO_CAPEX)
    assert bool(said(sheets)) is is_asked


CASES = "Item | Unit | Low | Base | High\n{}Construction cost | EURk | 9000 | 15000 | 25000"


@pytest.mark.parametrize(
    "rows", [CASES.format("Selected | | | | x\n"), "Switch | 3\n\n" + CASES.format("")]
)
def test_a_mark_or_a_bare_switch_selects_a_case(rows):
    assert values(read(plain(rows, without=NO_CAPEX)))["capex"] == 25e6


def test_two_switches_that_disagree_are_asked_about():
    rows = "Price scenario | Base\nCAPEX scenario | High\n\n" + CASES.format("")
    assert "case-chosen" in asked(read(plain(rows, without=NO_CAPEX)))


def test_a_live_column_that_looks_over_all_rows_makes_no_workings_of_them():
    table = """
        Case | High
        Item | Unit | Low | High | Live
        Construction cost | EURk | 9000 | 25000 | 25000 =HLOOKUP(B14,C15:D17,2,FALSE)
        Mystery item | EUR/t | 1 | 2 | 2 =HLOOKUP(B14,C15:D17,3,FALSE)
    """
    assert "Mystery item" in said(plain(table, without=NO_CAPEX))


def test_costs_before_the_first_revenues_may_be_those_of_construction():
    table = f"Item | Unit | {YEARS}\nRevenues | EURk | 0 {'| 3000 ' * 19}"
    table += f"\nFixed operating costs | EURk | 100 {'| 1500 ' * 19}"
    sheets = plain(table, without=("Fixed", "Revenues"), base=NO_REFERENCE)
    assert "If operation starts later" in said(sheets)


def test_a_row_of_capex_that_runs_on_through_operation_is_asked_about():
    table = f"Item | Unit | {YEARS}\nCAPEX | EURk | 25000 {'| 300 ' * 19}"
    assert "after construction" in said(plain(table, without=NO_CAPEX))


def test_a_ramp_up_by_quarter_or_month_is_not_one_by_year():
    assert refusal(plain("Item | Q1 | Q2 | Q3\nRamp-up | 25% | 50% | 75%")).problems
    submission = read(plain("Month | 1 | 2 | 3 | 4\nRamp-up | 25% | 50% | 75% | 90%"))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, ["unused-input"])


def test_operation_starts_on_the_later_of_two_dates():
    dates = """
        Financial close | 2026-01-01
        End of construction | 2027-01-01
        Entry into operation | 2028-01-01
    """
    submission = read(plain(dates, without="Construction duration"))
    assert (values(submission)["construction_years"], asked(submission)) == (2, ["derived-input"])


def test_a_ramp_up_that_starts_when_construction_ends_counts_from_there():
    submission = read(plain("| Year 1 | Year 2 | Year 3\nRamp-up | 0% | 50% | 80%"))
    ramp_up = values(submission)["ramp_up"]
    assert (ramp_up[1], ramp_up[2], asked(submission)) == (0.5, 0.8, ["assumed-reading"])


def test_costs_in_a_year_before_the_date_of_entry_into_operation_are_asked_about():
    years = " | ".join(map(str, range(2027, 2048)))
    table = f"Entry into operation | 2028-01-01\n\nEURk | {years}\nFixed costs {'| 1500 ' * 21}"
    assert "dated 2028-01-01" in said(plain(table, without="Fixed"))


@pytest.mark.parametrize(
    "row", ["All products | 100000 | 100", "of which export | 9000 | 90", "_Bagged | 9000 | 90"]
)
def test_sums_and_parts_in_a_table_are_no_further_products(row):
    table = "Product | Volume (t/year) | Reference price (EUR/t)\nCement | 60000 | 80\n"
    table += f"Lime | 40000 | 130\n{row}"
    submission = read(plain(table, without=("Capacity", "Reference")))
    assert lines(submission, "product_volume") == {"Cement": 60000, "Lime": 40000}


def test_each_plant_may_have_its_own_column_of_units():
    table = """
        Methodology | Option 2
        Project lifetime | 20 | years

        Item | Project | Unit | Reference plant | Unit
        CAPEX | 60000 | EURk | 20000 | EURk
        OPEX | 3000 | EURk/year | 4000 | EURk/year
        Revenues | 8000 | EURk/year | 7000 | EURk/year
        Construction duration | 1 | years | 6 | months
        WACC | 7% | % | 6% | %
    """
    assert values(read(drawn(table)))["reference_construction_years"] == 0.5


def test_lists_that_are_equal_by_chance_both_count_with_a_question():
    areas = "Line 1\nKiln | 12000 | EURk\nSilo | 500 | EURk\n"
    areas += "Line 2\nCooler | 9500 | EURk\nHall | 3000 | EURk"
    submission = read(plain("CAPEX", areas, without=NO_CAPEX))
    assert (values(submission), asked(submission)[-1]) == (PLAIN_VALUES, "sub-total")


@pytest.mark.parametrize(
    ("comment", "quoted"),
    [
        ("Finance:\nPer turbine.", "Per turbine."),
        ("Quote of March. Not included, see the annex", "Not included, see the annex"),
        ("Quote of March, checked by finance", None),
        ("VAT: excluded", None),
    ],
)
def test_a_comment_on_a_cell_is_a_remark(comment, quoted):
    (sheet,) = plain(CAPEX, without=NO_CAPEX)
    sheet.comments[max(sheet.rows), 2] = comment
    assert f"“{quoted}”" in said([sheet]) if quoted else not said([sheet])


@pytest.mark.parametrize(
    ("row", "questions"),
    [("Used kiln | EURk | 4000", ["doubtful-line"]), ("Silo | EURk | | 4000", [])],
)
def test_a_further_cost_under_low_alone_is_asked_about(row, questions):
    table = f"CAPEX\nItem | Unit | Low | Base | High\nMill | EURk | 9000 | 21000 | 30000\n{row}"
    submission = read(plain(table, without=NO_CAPEX))
    assert (values(submission), asked(submission)) == (PLAIN_VALUES, questions)


def test_a_line_below_the_reference_plant_is_asked_about_though_it_equals_a_total():
    theirs = """
        Reference plant
        Construction cost | 10000 | EURk
        Construction duration | 1 | years
        Revenues | 3000 | EURk/year
        Operating costs | 500 | EURk/year

        Fixed operating costs
        Fuel | 1500 | EURk/year
    """
    ours = NO_REFERENCE.replace("Option 3", "Option 2") + "Reference plant WACC | 5%"
    assert "below the reference plant's lines" in said(drawn(ours, theirs))
