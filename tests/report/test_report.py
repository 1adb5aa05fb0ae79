from dataclasses import replace

import pytest
from pytest import approx

from ifcosts.examples import example, example_names
from ifcosts.methods.summary_sheet import lines as summary_lines
from ifcosts.model.units import MONEY, RATE
from ifcosts.review.assessment import assess_submission
from ifcosts.schema import Account, Cell, Column, Exhibit, Finding, Plot, Question, Severity, Use
from ifcosts.writing.report import html_report
from ifcosts.writing.report.numbers import brief
from tests.report.markup import by_id, parse, result, text
from tests.sensitivity.plain_projects import ANNUITY, between, plant, slides, slides_cost

MARKUP = '<img src=x onerror="alert(1)">&amp;{{ 7*7 }}'


def report(calculation, rules=None, **changes):
    assessment = assess_submission(calculation.submission, rules)
    return parse(html_report(replace(assessment, **changes)))


def chart(page, title):
    return page.find(f".//svg[@aria-label='{title}']")


def extents(svg):
    """Where each horizontal bar starts and ends, as a share of the width."""
    boxes = [(float(r.get("x")[:-1]), float(r.get("width")[:-1])) for r in svg.iter("rect")]
    return [end / 100 for x, width in boxes for end in (x, x + width)]


def test_the_result_is_that_of_the_slides():
    page = report(slides())
    assert result(page, "relevant_cost") == f"{slides_cost():,.0f}"
    assert (result(page, "wacc"), result(page, "levelised_cost")) == ("7.33%", "115.88")


def test_a_step_has_its_figure_its_formula_and_its_clause():
    step = text(by_id(report(slides()), "q-levelised_cost").find("summary"))
    for part in ("115.88 EUR/t", "Discounted costs ÷ Discounted units", "Annex B 4.1.2.1, step 5"):
        assert part in step


def test_a_row_shows_its_years_and_not_the_spare_ones():
    cells = text(by_id(report(slides()), "q-opex").find(".//ol"))
    assert cells.endswith(f"20 {7.5e6 * 1.02**21:,.0f}")


def test_a_finding_has_its_cell_its_source_and_its_impact():
    finding = Finding("dear", Severity.ERROR, "Too dear.", Cell("Inputs", 7, 2), "4.1", -1234567.4)
    page = report(slides(), findings=(finding,))
    words = text(by_id(page, "findings").find(".//li"))
    assert words == "error Too dear. Inputs!B7 4.1 · dear −1,234,567 EUR impact"
    assert "1 error" in text(by_id(page, "result"))


def test_the_first_screen_names_the_three_inputs_that_move_it_most():
    movers = [text(each) for each in by_id(report(plant()), "movers").iter("li")]
    assert len(movers) == 3
    assert movers[0] == "Construction cost from 45m to 55m EUR −5m to +5m EUR"


def test_the_first_screen_has_the_worst_errors_and_counts_the_rest():
    errors = tuple(Finding("x", Severity.ERROR, f"Fault {number}.") for number in range(5))
    page = report(slides(), findings=(*errors, Finding("y", Severity.WARNING, "Odd.")))
    assert text(by_id(page, "sinkers")).endswith("Fault 2. 2 more errors, and 1 warning to look at")


def test_an_open_question_makes_the_figure_provisional_and_is_no_fault():
    guess = Question("guess", "Kiln", "Is it CAPEX?", severity=Severity.ERROR, impact=2e6)
    asking = replace(slides().submission, questions=(guess,), findings=(guess.finding,))
    page = parse(html_report(assess_submission(asking)))
    assert text(by_id(page, "standing")).startswith("Provisional: 1 open question")
    assert "Is it CAPEX?" not in text(by_id(page, "sinkers"))
    assert text(by_id(report(slides()), "standing")).startswith("Final")


def test_the_waterfall_is_drawn_to_scale():
    opex, revenues = 3e6 * ANNUITY, 5e6 * ANNUITY
    peak = 50e6 + opex
    built, left = 50e6 / peak, (peak - revenues) / peak
    svg = chart(report(plant()), "From CAPEX to relevant cost")
    assert extents(svg) == approx([0, built, built, 1, left, 1, left, left, 0, left], abs=2e-4)


def test_the_tornado_has_savings_on_the_left():
    svg = chart(report(plant()), "Relevant cost: what moves it")
    words = [text(each) for each in svg.iter("text")][:2]
    starts = extents(svg)[:4:2]
    assert dict(zip(words, starts, strict=True)) == approx({"−5m": 0, "+5m": 0.5})


def test_annual_revenues_stand_on_the_axis_and_costs_hang_from_it():
    svg = chart(report(plant()), "Annual cash flows")
    axis = float(svg.find("line[@class='axis']").get("y1"))
    bars = [(float(each.get("y")), float(each.get("height"))) for each in svg.iter("rect")]
    (capex_top, capex), (revenue_top, revenue), (cost_top, cost) = bars[:3]
    assert (revenue_top + revenue, cost_top, revenue / cost) == approx((axis, axis, 5 / 3))
    assert (capex_top, capex / cost) == approx((axis, 50 / 3))
    assert len(bars) == 1 + 2 * 15


def test_a_simulation_is_shown_with_its_percentiles():
    page = report(plant(capex=between(40e6, 50e6, 60e6)))
    rows = [text(row) for row in by_id(page, "part-sensitivity").iter("tr")]
    median = next(row for row in rows if row.startswith("P50")).split()[1]
    assert float(median.replace(",", "")) == approx(50e6 - 2e6 * ANNUITY, rel=1e-3)


def test_the_reconciliation_shows_each_line_and_the_years_that_differ():
    submission = example("lcop")
    volume = submission.entry(summary_lines.VOLUME)
    year, agreed = list(volume.by_year.items())[-2]
    doubled = replace(volume, value=(*volume.value[:-2], 2 * agreed, volume.value[-1]))
    entries = tuple(doubled if each is volume else each for each in submission.entries)
    page = parse(html_report(assess_submission(replace(submission, entries=entries))))
    rows = [text(row) for row in by_id(page, "part-reconciliation").iterfind(".//tbody/tr")]
    assert [row.split()[0] for row in rows if "1 year differs" in row] == ["Volume"]
    assert rows[-1] == f"{year} {2 * agreed:,.0f} {agreed:,.0f} {agreed:,.0f}"


def test_a_what_if_says_so_and_keeps_the_submitted_result_in_sight():
    page = report(slides({"capex": 30e6}))
    assert result(page, "relevant_cost") == f"{slides_cost(capex=30e6):,.0f}"
    words = text(by_id(page, "result"))
    assert f"as submitted {slides_cost():,.0f}" in words
    assert "Construction cost is 30,000,000 EUR in place of 25,000,000." in words
    assert "what-if" not in text(by_id(report(slides()), "result"))


def test_a_failed_check_stands_above_the_figures():
    page = report(slides({"lifetime": 25}, fixed_opex=[1.5e6] * 20))
    assert text(by_id(page, "result")).startswith("Do not rely on these figures.")


def test_the_caveats_of_the_rules_and_our_conventions_are_stated():
    page = report(plant(), "2025")
    assert "We have not seen the 2025 guidance" in text(by_id(page, "result"))
    assert "Revenues count, as the text of 4.3.1" in text(by_id(page, "basis"))


def test_the_applicants_words_stay_words():
    line = {"value": 25e6, "justification": MARKUP}
    calculation = slides(project_name=f"{MARKUP}\x1b\u202e\ud800", capex={MARKUP: line})
    finding = Finding("x", Severity.NOTE, MARKUP, Cell(MARKUP, 1, 1))
    page = report(calculation, findings=(finding,))
    assert not [each for each in page.iter() if each.tag == "img" or "onerror" in each.attrib]
    assert text(page.find(".//h1")) == MARKUP + "\ufffd" * 3
    assert text(by_id(page, "q-capex")).count(MARKUP) == 2


@pytest.mark.parametrize("kind", ["tornado", "columns", "lines"])
@pytest.mark.parametrize("rows", [(), (("A", 0, None),), (("A", "n/a", -5), ("B", 2, 3))])
def test_an_exhibit_may_have_gaps_or_nothing_to_draw(kind, rows):
    columns = (Column("Item"), Column("Low", MONEY), Column("High", MONEY))
    exhibit = Exhibit("odd", "Odd", "Odds", "", columns, rows, Plot(kind, (1, 2)))
    part = by_id(report(slides(), exhibits=(exhibit,)), "part-odds")
    assert len(part.findall(".//tbody/tr")) == len(rows)
    assert not [value for each in part.iter() for value in each.attrib.values() if "nan" in value]


@pytest.mark.parametrize("name", example_names())
def test_every_method_gives_a_whole_report_that_needs_nothing_else(name):
    assessment = assess_submission(example(name))
    html = html_report(assessment)
    page = parse(html)
    ids = [each.get("id") for each in page.iterfind(".//*[@id]")]
    assert len(ids) == len(set(ids))
    assert {f"q-{quantity.name}" for quantity in assessment.calculation.model} <= set(ids)
    assert {each.get("href") for each in page.iterfind(".//*[@href]")} <= {f"#{i}" for i in ids}
    assert page.find(".//*[@src]") is None
    assert "url(" not in html and "@import" not in html
    titles = [each.title for each in (*assessment.calculation.model.charts, *assessment.exhibits)]
    captions = " ".join(text(each) for each in page.iter("figcaption"))
    assert [title for title in titles if title not in captions] == []


@pytest.mark.parametrize(
    ("value", "unit", "words"),
    [
        (10_830_985, MONEY, "10.8m"),
        (-999_700, MONEY, "−1m"),
        (2.5e9, MONEY, "2.5bn"),
        (100_000, MONEY, "100k"),
        (0, MONEY, "0"),
        (0.07328, RATE, "7.33%"),
    ],
)
def test_charts_shorten_their_numbers(value, unit, words):
    assert brief(value, unit) == words


def test_it_says_what_the_user_decided_and_what_was_set_aside():
    submission = slides().submission
    entries = tuple(replace(each, by_user=each.name == "lifetime") for each in submission.entries)
    cells = (Cell("Plan", 9, 3),)
    rent = Account("Rent", Use.IGNORED, cells, "You said that it is no input.", "80 EURk")
    page = parse(
        html_report(assess_submission(replace(submission, entries=entries, set_aside=(rent,))))
    )
    assert "given by the user" in text(by_id(page, "q-lifetime"))
    assert "the user" not in text(by_id(page, "q-capacity"))
    assert "Rent 80 EURk Plan!C9 You said that it is no input." in text(by_id(page, "set-aside"))
