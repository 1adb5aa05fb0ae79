"""Random projects in random forms, and random damage."""

import cProfile
import math
import pstats
from contextlib import suppress
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ifcosts.reading.files import load_sheets
from ifcosts.reading.values.dates import parse_date
from ifcosts.reading.values.numbers import parse_number
from ifcosts.reading.values.units import parse_unit, split_unit
from ifcosts.review.calculation import calculate
from ifcosts.schema import Refusal
from tests.reading.drawing import PLAIN, codes, drawn, plain, read, values
from tests.reading.scribe import Scribe, project


@pytest.mark.parametrize("seed", range(80))
def test_a_random_project_in_a_random_form_reads_back(seed):
    random = Random(seed)
    method, lines = project(random)
    submission = read(load_sheets(Scribe(random).write(method, lines), "project"))
    expected = {
        line.field: sum(other.value for other in lines if other.field == line.field)
        for line in lines
    }
    assert values(submission) == pytest.approx(expected, rel=1e-10)
    assert (submission.method, codes(submission)) == (method, [])


CELLS = (
    *("", "", "0", "1", "2021", "5%", "-3", "'1.500", "1e99", "tbd", "-", "#REF!", "2020-01-31"),
    *("EURk", "EUR/t", "%", "t/year", "years", "Year", "Year 1", "Year 2", "Construction"),
    *("Total", "Sub-total", "CAPEX", "OPEX", "Fixed OPEX", "Feedstock", "Ramp-up", "VAT", "Kiln"),
    *(
        "Value",
        "Unit",
        "Low",
        "Project",
        "Reference plant",
        "Product",
        "Volume",
        "Price",
        "Country",
    ),
    *("Revenues", "O&M", "Service", "Methodology", "Relevant cost", "of which kiln", "_Pump"),
)


def jumble(random):
    rows = [line.split(" | ") for line in PLAIN.splitlines()[random.randrange(2) :]]
    for _ in range(random.randint(1, 8)):
        rows.insert(random.randint(0, len(rows)), random.choices(CELLS, k=random.randint(1, 5)))
    return drawn(*(" | ".join(row) for row in rows))


def test_a_jumbled_sheet_ends_in_a_result_or_a_refusal():
    results = []
    for seed in range(120):
        with suppress(Refusal):
            results.append(calculate(read(jumble(Random(seed)))).results["relevant_cost"])
    assert len(results) > 10 and all(map(math.isfinite, results))


PIECES = (
    *"0123456789.,,..'’  \u00a0\u202f-−+()[]/%€$£eEkmMt²¹½٣१\x00\n:*",
    *("000", "EUR", "MWh", "year", "per", "CO2", "Dec", "Q4", "2021", "31", "p.a.", "e99", "bn"),
)
TEXTS = st.lists(st.sampled_from(PIECES), max_size=14).map("".join) | st.text(max_size=90)


@settings(max_examples=600, derandomize=True, deadline=None, database=None)
@given(TEXTS)
def test_any_text_parses_to_a_sound_value_or_to_nothing(text):
    if number := parse_number(text):
        assert all(math.isfinite(reading.value) for reading in number.readings.values())
        assert not number.unit or parse_unit(number.unit)
    if measure := parse_unit(text):
        assert 0 < measure.factor < math.inf
    if typed := parse_date(text):
        assert 1990 <= typed.day.year <= 2100
    unit = split_unit(text)[1]
    assert not unit or parse_unit(unit)


def many_lines(count):
    return ["Fixed OPEX", *(f"Item {n}x | {n * n % 997 + 1} | EURk/year" for n in range(count))]


def many_unknown_rows(count):
    return [f"Thing {n}x | {n} | EURk" for n in range(count)]


def many_years(count):
    header = " | ".join(f"Year {n}" for n in range(1, count + 1))
    return [f"| {header}", "Ramp-up | " + " | ".join(["90"] * count)]


def many_products(count):
    return ["Product | Volume (t/year) | Price (EUR/t)", *(f"P{n}x | 5 | 7" for n in range(count))]


def many_sub_totals(count):
    pairs = (f"Item {n}x | {n + 1} | EURk\nSub-total {n}x | {n + 1} | EURk" for n in range(count))
    return ["CAPEX", *pairs]


def many_model_rows(count):
    return ["# Model", *(f"{name} | 1 | 2 | 4" for name in ("CAPEX", "Tax") * count)]


def many_repeats(count):
    return ["Fixed operating costs | 1500 | EURk/year", "Total OPEX | 9 | EURm/year"] * count


@pytest.mark.parametrize(
    "rows",
    [
        *(many_lines, many_unknown_rows, many_years, many_products),
        *(many_sub_totals, many_model_rows, many_repeats),
    ],
)
def test_ten_times_the_rows_take_about_ten_times_the_steps(rows):
    def steps(count):
        profile = cProfile.Profile()
        profile.runcall(read, plain(*rows(count)))
        return pstats.Stats(profile).total_calls

    assert steps(400) < 20 * steps(40)  # work that grew with the square would be 100 times
