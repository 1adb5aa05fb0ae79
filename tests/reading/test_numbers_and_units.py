"""Numbers typed as text, percentages, and conversions."""

from datetime import date

import pytest

from ifcosts.reading.grid import Content
from ifcosts.reading.values.dates import parse_date
from ifcosts.reading.values.numbers import parse_number
from ifcosts.reading.values.periods import parse_period
from ifcosts.reading.values.units import parse_unit
from tests.reading.drawing import PLAIN_VALUES, codes, lines, plain, read, refusal, values

ENERGY = """
    Methodology | Option 1a
    Capacity | 39 | MW
    Capacity factor | 31%
    Reference levelised cost | 40 | EUR/MWh
    Construction cost | 25000 | EURk
    Construction duration | 1 | years
    Project lifetime | 20 | years
    Fixed operating costs | 1500 | EURk/year
    WACC | 8%
"""


def replaced(row, *others, **options):
    return plain(row, *others, without=(row.split(" | ")[0] + " |",), **options)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *[(f"1{space}234,56", 1234.56) for space in " \u00a0\u202f\u2009"],
        *[(text, 1234.56) for text in ("1.234,56", "1,234.56", "1'234.56", "1’234.56", "1234,56")],
        ("(1,500.5)", -1500.5),
        ("−12,5", -12.5),
        ("12,5-", -12.5),
        ("1.234.567", 1234567),
        ("1,2E+3", 1200),
        ("€ 12,50 /t", 12.5),
        *[(text, 10) for text in ("10²", "10 ⁽¹⁾", "10†", "10 EUR/t¹")],
    ],
)
def test_a_number_may_be_typed_in_any_european_way(text, number):
    assert values(read(plain(f"Premium | '{text} | EUR/t")))["premium"] == number


@pytest.mark.parametrize("text", ["²", "(¹)", "EURm²", "€ m³", "10³", "2.5×10⁴", "25¹ EUR"])
def test_a_raised_digit_is_never_read_as_a_level_one(text):
    assert parse_number(text) is None


def test_a_typed_footnote_mark_is_no_part_of_a_unit_a_date_or_a_year():
    assert parse_unit("EURm²") == parse_unit("EUR million")
    assert parse_unit("EUR/m²") == parse_unit("EUR/m2")
    assert parse_date("31.12.2027¹").day == date(2027, 12, 31)
    assert parse_period("Year 1²") == 1


def test_an_accountants_brackets_are_read_by_the_files_decimal_mark():
    sheets = plain("Premium | (1,500) | EUR/t", "Carbon price | '25.5 | EUR/tCO2")
    assert values(read(sheets))["premium"] == -1500


@pytest.mark.parametrize("text", ["-", "–", "—", "n/a", "N.A.", "none"])
def test_a_dash_or_not_applicable_leaves_an_optional_input_out(text):
    submission = read(plain(f"Decommissioning costs | {text} | EURk", f"Degradation | {text}"))
    assert (values(submission), codes(submission)) == (PLAIN_VALUES, [])


@pytest.mark.parametrize(
    "row",
    [
        *(f"Construction cost | 25000 | {unit}" for unit in ("k€", "kEUR", "TEUR", "€'000")),
        *(f"Construction cost | 25 | {unit}" for unit in ("EURm", "M€", "MEUR", "Mio. €")),
        "Construction cost | 25000000 | EUR",
        "Construction cost | 0.025 | EUR bn",
        "Construction cost | € 25m",
        "Construction cost | 25000 | 1000 EUR",
        "Construction cost | EUR | 25 | million",
        "Construction cost | 25000 | EUR | in thousands",
        "Fixed operating costs | 125 | EURk | per month",
        "Fixed operating costs | 1500 | EURk/year | in thousands",
        "Construction cost | 25m | EUR",
        "Construction cost | 25000 | EURk (2020 prices)",
        "Construction cost | '25.000 | EURk",
        "Fixed operating costs | '1.500 | EURk/year",
        "Fixed operating costs | '1.500 | EURm/year",
        "Fixed operating costs | 1.5 | M€ p.a.",
        "Fixed operating costs | 125 | EURk/month",
        "Fixed operating costs | 1500 | EURk",
        "Capacity | 100 | kt",
        "Capacity | 100 | ktpa",
        "Capacity | 0.1 | Mt/year",
        "Capacity | 100000 | tonnes per annum",
        "Reference product price | 0.1 | EUR/kg",
        "Reference product price | 100 | k€/kt",
        "Construction duration | 12 | months",
        "Construction duration | 12 months | years",
        "Project lifetime | 240 | months",
        "Project lifetime | 20 | years of operation",
        *(f"Indexation rate | {typed}" for typed in ("2,0 %", "2 | %", "2", "0.02", "0.02 | [-]")),
        "Indexation rate | 200 | bps",
        "Indexation rate | 2% | % p.a.",
    ],
)
def test_each_spelling_and_unit_gives_the_same_value(row):
    submission = read(replaced(row))
    assert values(submission) == pytest.approx(PLAIN_VALUES, rel=1e-12)
    assert codes(submission) == []


@pytest.mark.parametrize(
    ("row", "field", "value"),
    [
        ("Capacity | 39000 | kW", "capacity", 39),
        ("Capacity | 0.039 | GW", "capacity", 39),
        ("Reference levelised cost | 4 | ct/kWh", "reference_price", 40),
        ("Reference levelised cost | 10 | EUR/GJ", "reference_price", 36),
        ("Annual production | 106 | GWh", "annual_output", 106_000),
        ("Annual production | 0.106 | TWh/year", "annual_output", 106_000),
        ("Annual production | 106000000 | kWh/a", "annual_output", 106_000),
    ],
)
def test_power_and_energy_are_converted(row, field, value):
    assert values(read(replaced(row, base=ENERGY)))[field] == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(("other", "capacity"), [("25,5", 97_000), ("25.5", 97)])
def test_the_rest_of_the_file_settles_a_doubtful_separator(other, capacity):
    sheets = replaced("Capacity | '97.000 | tpa", f"Carbon price | '{other} | EUR/t")
    assert values(read(sheets))["capacity"] == capacity


@pytest.mark.parametrize(("number_format", "capacity"), [("#,##0", 97_000), ("0.000", 97)])
def test_the_cells_format_settles_a_doubtful_separator(number_format, capacity):
    sheets = plain()
    sheets[0].rows[2][2] = Content("97.000", number_format)
    assert values(read(sheets))["capacity"] == capacity


def test_a_separator_that_nothing_settles_is_refused_with_both_readings():
    assert "may be 97 or 97000" in str(refusal(replaced("Capacity | '97.000 | tpa")))


def test_a_separator_is_refused_where_the_file_and_the_plausible_range_disagree():
    sheets = replaced("Construction cost | '25,000 | EURk", "Carbon price | '25,5 | EUR/t")
    assert "may be 25 or 25000" in str(refusal(sheets))


def test_a_percentage_that_nothing_settles_is_refused_with_both_readings():
    assert "may mean 0.05% or 5%" in str(refusal(plain("Degradation | 0.05 | %")))


@pytest.mark.parametrize(("indexation", "degradation"), [("2", 0.0005), ("0.02", 0.05)])
def test_the_other_percentages_settle_a_doubtful_one(indexation, degradation):
    tax = 28 if indexation == "2" else 0.28
    rows = f"Indexation | {indexation} | %\nTax rate | {tax} | %\nDegradation | 0.05 | %"
    found = values(read(plain(rows, without=("Indexation", "Corporation"))))
    assert (found["indexation"], found["degradation"]) == pytest.approx((0.02, degradation))


@pytest.mark.parametrize(
    "text",
    [
        *("2021-12-31", "'2021-12-31", "31.12.2021", "31/12/21", "31-12-2021", "12/31/2021"),
        *("31 Dec 21", "31st December 2021", "31. Dezember 2021", "31 décembre 2021"),
        *("31 de diciembre de 2021", "December 31, 2021", "44561"),
    ],
)
def test_a_date_may_have_any_usual_spelling(text):
    submission = read(plain(f"Financial close date | {text}"))
    assert list(lines(submission, "financial_close").values()) == [date(2021, 12, 31)]
    assert codes(submission) == []


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("03/04/2021", date(2021, 4, 3)),
        ("Feb 2021", date(2021, 2, 28)),
        ("Q3 2021", date(2021, 9, 30)),
    ],
)
def test_what_had_to_be_assumed_of_a_date_is_told(text, day):
    submission = read(plain(f"Financial close date | {text}"))
    assert list(lines(submission, "financial_close").values()) == [day]
    assert codes(submission) == ["assumed-reading"]


@pytest.mark.parametrize("unit", ["ktCO2e over ten years", "kt CO₂e (10 years)", "ktCO2e/10 years"])
def test_emissions_may_say_that_they_are_for_ten_years(unit):
    submission = read(plain(f"Absolute GHG emission avoidance | 500 | {unit}"))
    assert values(submission)["ghg_avoidance"] == 500_000


def test_output_may_be_counted_in_any_unit():
    submission = read(
        plain(
            "Capacity | 20 | thousand panels/year",
            "Reference price | 150 | EUR/panel",
            without=("Capacity", "Reference", "Variable"),
        )
    )
    assert (submission.output_unit, values(submission)["capacity"]) == ("panel", 20_000)
