"""The calendar, the causes and the impacts."""

from dataclasses import replace
from datetime import date, datetime
from io import BytesIO

import openpyxl
import pytest

from ifcosts.examples import example
from ifcosts.methods.summary_sheet import lines as fields
from ifcosts.reading.answers import Answers
from ifcosts.reading.reader import File, read_workbook
from ifcosts.review.assessment import assess_submission
from ifcosts.writing.audit import audit_workbook
from tests.summary.layouts import alarms, amounts, assessed, finding, read, rows_of
from tests.summary.model import FIRST_YEAR, LINES, PROJECT, changed, only
from tests.support.projects import ANNEX_B, submitted
from tests.support.recalculation import (
    ENGINES,
    assert_recalculates,
)

OPERATIONS = ("Production volume", "Revenues", "Operational benefits", "Operating costs")


@pytest.mark.parametrize("by_days", [False, True])
@pytest.mark.parametrize("close", [date(2023, 2, 28), date(2023, 6, 30), date(2023, 9, 30)])
def test_a_close_within_the_year_is_pro_rata_by_months_or_by_days(close, by_days):
    project = PROJECT.but(close=close)
    first, lines = project.statements(by_days)
    assert alarms(assessed(rows_of(lines, first), project.submission())) == {}
    faulty = changed("Revenues", 1.03, 2030, lines)
    assert "summary-revenue" in alarms(assessed(rows_of(faulty, first), project.submission()))


def test_whole_years_do_not_pass_for_a_close_in_june():
    found = alarms(assessed(rows_of(), PROJECT.but(close=date(2023, 6, 30)).submission()))
    assert {"summary-timing", "summary-volume"} <= found.keys()


def test_a_close_on_new_years_day_is_a_close_at_the_year_end():
    assert alarms(assessed(rows_of(), PROJECT.but(close=date(2024, 1, 1)).submission())) == {}


@pytest.mark.parametrize(
    "header",
    [
        lambda year, _: datetime(year, 6, 30),
        lambda year, _: datetime(year - 1, 7, 1),
        lambda year, _: f"{year - 1}/{year % 100}",
    ],
)
def test_financial_years_that_end_in_june_are_placed_by_their_dates(header):
    submission = PROJECT.but(close=date(2023, 6, 30)).submission()
    assert alarms(assessed(rows_of(header=header), submission)) == {}


@pytest.mark.parametrize("first", [-1, 0, 1])
def test_counted_years_may_start_at_close_or_at_operation(first):
    rows = rows_of(first=first, header=lambda year, _: f"Year {year}")
    result = assessed(rows)
    assert alarms(result) == {}
    assert ("summary-calendar" in [each.code for each in result.findings]) == (first != 1)


def test_with_no_date_of_close_the_summary_sets_the_calendar_and_we_say_so():
    result = assessed(rows_of(changed("Revenues", 1.1)), PROJECT.submission(financial_close=None))
    assert set(alarms(result)) == {"summary-revenue", "summary-ebitda"}
    assert "No date of financial close" in finding(result, "summary-calendar").message


def test_a_summary_of_the_first_years_only_is_compared_in_those():
    result = assessed(rows_of({label: row[:7] for label, row in LINES.items()}))
    assert alarms(result) == {}
    assert "ends in 2030 and the project in 2037" in finding(result, "summary-partial").message


def _as_if(label, **changes):
    """The summary with one line as it is in another project."""
    return LINES | only(label, lines=PROJECT.but(**changes).statements()[1])


@pytest.mark.parametrize(
    ("code", "label", "changes"),
    [
        ("summary-capex", "CAPEX", {"capex": 51e6}),
        ("summary-opex", "Operating costs", {"fixed": 3e6}),
        ("summary-opex", "Operating costs", {"indexation": 0}),
        ("summary-volume", "Production volume", {"capacity": 120_000}),
        ("summary-revenue", "Revenues", {"premium": 25}),
        ("summary-benefits", "Operational benefits", {"support": 5}),
    ],
)
def test_the_impact_is_the_relevant_cost_less_that_on_the_summarys_figures(code, label, changes):
    result = assessed(rows_of(_as_if(label, **changes), money=("EUR", 1, 2)))
    other = PROJECT.but(**changes).relevant_cost()
    assert result.results["relevant_cost"] == pytest.approx(PROJECT.relevant_cost())
    assert alarms(result)[code].impact == pytest.approx(PROJECT.relevant_cost() - other)
    assert f"the relevant cost would be {other:,.0f} EUR" in alarms(result)[code].message


def test_the_impact_holds_where_years_are_pro_rata():
    project = PROJECT.but(close=date(2023, 3, 31))
    first, lines = project.but(support=6).statements()
    found = alarms(assessed(rows_of(lines, first, money=("EUR", 1, 2)), project.submission()))
    expected = project.relevant_cost() - project.but(support=6).relevant_cost()
    assert found["summary-benefits"].impact == pytest.approx(expected)


def test_the_impact_of_gearing_goes_through_the_wacc():
    other = PROJECT.but(debt_share=0.75)
    found = alarms(assessed(rows_of(other.statements()[1])))
    assert set(found) == {"summary-gearing"}
    expected = PROJECT.relevant_cost() - other.relevant_cost()
    assert found["summary-gearing"].impact == pytest.approx(expected)
    assert "75.0%" in found["summary-gearing"].message


def test_the_impact_of_a_late_start_is_that_of_a_longer_construction():
    found = alarms(assessed(rows_of(first=FIRST_YEAR + 1)))["summary-timing"]
    assert found.impact == pytest.approx(PROJECT.relevant_cost() - PROJECT.relevant_cost(3))
    assert "a year later" in found.message


def test_a_longer_life_on_the_summary_is_a_fault_of_timing():
    other = PROJECT.but(lifetime=15)
    found = alarms(assessed(rows_of(other.statements()[1])))["summary-timing"]
    assert found.impact == pytest.approx(PROJECT.relevant_cost() - other.relevant_cost())


OPEX = LINES["Operating costs"]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ([0, *OPEX[:-1]], "shifted: it runs a year later"),
        ([*OPEX[1:], 0], "shifted: it runs a year earlier"),
        ([amount * 1000 for amount in OPEX], "too high by a factor of 1,000"),
        ([amount / 1000 for amount in OPEX], "too low by a factor of 1,000"),
        (_as_if("Operating costs", indexation=0)["Operating costs"], "in real prices"),
        (_as_if("Operating costs", indexation=0.04)["Operating costs"], "seems to be nominal"),
        ([amount * 0.85 for amount in OPEX], "15.0% lower throughout"),
    ],
)
def test_a_pattern_is_given_its_cause(row, cause):
    found = alarms(assessed(rows_of(LINES | {"Operating costs": row})))
    assert cause in found["summary-opex"].message


def test_one_odd_year_is_given_no_cause():
    message = alarms(assessed(rows_of(changed("Revenues", 1.2, 2030))))["summary-revenue"].message
    assert "(+20.0%). On the summary's figures" in message


def test_capex_a_year_late_is_found_though_its_total_agrees():
    found = alarms(assessed(rows_of({"CAPEX": [0, *LINES["CAPEX"]]})))["summary-capex"]
    assert "30,000,000 EUR in 2026" in found.message
    assert found.impact == 0


def test_decommissioning_that_does_not_count_may_be_shown_or_not():
    submission = PROJECT.submission(decommissioning_cost=1e6)
    shown = [*OPEX[:-1], OPEX[-1] + 1e6 * 1.02**14]
    for row in (OPEX, shown):
        assert alarms(assessed(rows_of({"Operating costs": row}), submission)) == {}


@pytest.mark.parametrize("growth", [1, 1.02])
def test_a_land_lease_that_does_not_count_may_be_in_the_summarys_costs(growth):
    lease = [4e5 * growth ** (t + 1) * (cost > 0) for t, cost in enumerate(OPEX)]
    rows = rows_of({"Operating costs": [sum(pair) for pair in zip(OPEX, lease, strict=True)]})
    listed = PROJECT.submission(land_lease={"value": 4e5, "unit": "EUR/year"})
    assert alarms(assessed(rows, listed)) == {}
    assert set(alarms(assessed(rows))) == {"summary-opex"}
    assert_recalculates(assessed(rows, listed), "formualizer")


@pytest.mark.parametrize(
    ("lines", "outcome"),
    [
        (LINES, "passed"),
        (only("CAPEX", "Grant"), "not checkable"),
        ({label: row[:5] for label, row in LINES.items()}, "not checkable"),
    ],
)
def test_a_summary_that_is_too_thin_proves_nothing(lines, outcome):
    verdicts = assessed(rows_of(lines)).clauses
    assert next(v.outcome for v in verdicts if v.clause.name == "summary_sheet") == outcome


def test_an_overhaul_may_be_shown_as_capex_or_on_its_own_line():
    submission = PROJECT.submission(
        lifecycle_cost={"value": 5e6, "unit": "EUR"}, lifecycle_frequency=7
    )
    overhaul = [5e6 * 1.02**9 * (t == 8) for t in range(len(OPEX))]
    capex = [sum(pair) for pair in zip(LINES["CAPEX"], overhaul, strict=True)]
    for lines in ({"CAPEX": capex}, {"Major overhaul": overhaul}):
        assert alarms(assessed(rows_of(only(*OPERATIONS) | lines), submission)) == {}
    assert set(alarms(assessed(rows_of(only(*OPERATIONS)), submission))) == {"summary-opex"}


def test_contingencies_that_do_not_count_may_be_in_the_summarys_capex():
    rows = rows_of(only("CAPEX", lines=changed("CAPEX", 1.1)))
    assert alarms(assessed(rows, PROJECT.submission(contingencies=6e6))) == {}


def test_free_cash_flow_may_include_the_grant_and_returns_count_it_once():
    flows = [sum(pair) for pair in zip(LINES["Free cash flow"], LINES["Grant"], strict=True)]
    plain, granted = (
        assessed(rows_of(each)) for each in (LINES, LINES | {"Free cash flow": flows})
    )
    assert alarms(granted) == {}
    name = "reconciliation_npv_without_grant"
    assert granted.calculation.values[name] == pytest.approx(plain.calculation.values[name])


def test_liabilities_may_take_in_the_equity():
    lines = only("Total assets") | {"Total liabilities": LINES["Total assets"]}
    assert alarms(assessed(rows_of(lines))) == {}
    faulty = changed("Total assets", 1.1, 2030, lines)
    assert set(alarms(assessed(rows_of(faulty)))) == {"summary-balance"}


def test_too_little_funding_is_found_without_a_cash_line():
    lines = only("CAPEX", "Grant", "Equity", "Debt drawn")
    short = changed("Equity", 0.9, lines=changed("Debt drawn", 0.9, lines=lines))
    assert alarms(assessed(rows_of(lines))) == {}
    assert set(alarms(assessed(rows_of(short)))) == {"summary-sources-uses"}


def test_revenues_are_compared_with_the_income_streams_in_option_3():
    submission = submitted(
        "no-reference",
        financial_close=date(2023, 12, 31),
        construction_years=1,
        lifetime=3,
        capex=9e6,
        fixed_opex=1e6,
        income={"Heat": 1e6, "Power": 2e6},
        wacc=0.1,
    )
    assert alarms(assessed(rows_of({"Revenues": [0, 3e6, 3e6, 3e6]}), submission)) == {}
    found = alarms(assessed(rows_of({"Revenues": [0, 3e6, 4e6, 3e6]}), submission))
    assert found["summary-revenue"].impact == pytest.approx(1e6 / 1.1**3)


def test_the_evaluator_can_change_the_tolerance():
    submission = read(rows_of(changed("Production volume", 1.03)))
    assert set(alarms(assess_submission(submission))) == {"summary-volume"}
    lenient = assess_submission(replace(submission, overrides={"summary_tolerance": 0.05}))
    assert alarms(lenient) == {}
    assert lenient.calculation.values["reconciliation_differences"] == 0


def test_a_submission_with_no_summary_is_audited_with_a_note():
    result = assess_submission(PROJECT.submission())
    assert finding(result, "no-summary-sheet").severity == "note"
    assert "Reconciliation" not in result.calculation.model.sheets


@pytest.mark.parametrize("name", ANNEX_B)
def test_each_example_has_a_full_summary_that_balances_to_the_euro(name):
    submission = example(name)
    shown = {line.name for line in fields.LINES if line.on_template}
    given = {entry.field.name for entry in submission.entries}
    assert shown - given <= {"summary_volume", "summary_other_support"}
    assets, owed, own = (amounts(submission, n) for n in ("assets", "liabilities", "book_equity"))
    assert assets == {year: owed[year] + own[year] for year in assets}
    assert alarms(assess_submission(submission)) == {}


def _faulty_in_june():
    project = PROJECT.but(close=date(2023, 6, 30))
    first, lines = project.statements()
    lines = changed("Operating costs", 1.05, lines=lines)
    return assessed(rows_of(lines, first, sub_lines="with no total"), project.submission())


def test_an_audit_workbook_gives_the_same_findings_again():
    before = _faulty_in_june()
    after = assess_submission(
        read_workbook(File("audit.xlsx", audit_workbook(before)), Answers()).submission()
    )
    said = [{code: (f.message, f.impact) for code, f in alarms(r).items()} for r in (before, after)]
    assert said[0].keys() == {"summary-opex", "summary-ebitda"}
    assert said[0]["summary-ebitda"] == said[1]["summary-ebitda"]
    assert said[0]["summary-opex"] == said[1]["summary-opex"]


@pytest.mark.parametrize("engine", ENGINES)
def test_both_engines_agree_on_the_live_sheet(engine):
    overrides = {"summary_tolerance": 0.1, "construction_years": 2.75, "lifetime": 14}
    assert_recalculates(_faulty_in_june(), engine, overrides)


def test_the_sheet_opens_with_what_differs_and_adds_up_no_balance():
    result = assessed(rows_of(changed("Production volume", 0.9, 2030)))
    book = openpyxl.load_workbook(BytesIO(audit_workbook(result)), data_only=True)
    rows = [(row[0], row[2]) for row in book["Reconciliation"].iter_rows(5, values_only=True)]
    assert rows[0][0] == "What differs"
    assert rows[1] == ("Production volume against the inputs, in the worst year", -10_000)
    assert dict(rows)["Comparisons that differ"] == 1
    assert dict(rows)["Cash"] is dict(rows)["Total assets"] is None
