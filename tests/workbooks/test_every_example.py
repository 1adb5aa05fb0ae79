"""Each example goes from template to audit workbook, through both engines, and back."""

from functools import cache

import pytest

import ifcosts
from ifcosts.examples import example, example_names
from ifcosts.methods import all_methods
from ifcosts.writing.audit import audit_workbook
from ifcosts.writing.template import template_workbook
from tests.support.projects import ANNEX_B, as_template
from tests.support.recalculation import ENGINES, assert_recalculates, saved_by_libreoffice
from tests.support.workbook_rules import broken_rules

EXAMPLES = example_names()
OVERRIDES = {
    "capex": 123_456_789,
    "lifetime": 27,
    "construction_years": 3.5,
    "cost_of_equity": 0.17,
    "indexation": 0.031,
}


@cache
def filled(name):
    return as_template(example(name))


@cache
def assessed(name):
    return ifcosts.assess(filled(name))


@cache
def written(name):
    return audit_workbook(assessed(name))


def test_every_method_has_an_example():
    assert set(all_methods()) <= set(EXAMPLES)


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_filled_template_reads_back_as_it_was_filled(name):
    submission = assessed(name).submission
    assert submission.findings == ()
    assert assessed(name).results == pytest.approx(ifcosts.assess(example(name)).results, rel=1e-12)


@pytest.mark.parametrize("name", all_methods())
def test_an_example_raises_no_error_or_warning(name):
    """But for a negative NPV, which is usual where a grant covers only part of the gap."""
    assert {each.code for each in assessed(name).findings if each.severity != "note"} <= {
        "npv-negative"
    }


@pytest.mark.parametrize("name", ANNEX_B)
def test_a_bank_would_lend_to_the_example(name):
    assert assessed(name).figures["value"]["reconciliation_lowest_cover"] >= 1.3


def test_templates_saved_by_libreoffice_read_back():
    saved = saved_by_libreoffice(*(filled(name).data for name in EXAMPLES))
    for name, data in zip(EXAMPLES, saved, strict=True):
        again = ifcosts.assess(ifcosts.File("saved.xlsx", data))
        assert again.results == pytest.approx(assessed(name).results, rel=1e-9), name
        assert again.submission.findings == (), name


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_audit_workbook_keeps_the_modelling_rules(name):
    assert broken_rules(written(name)) == []


@pytest.mark.parametrize("method", all_methods().values(), ids=list(all_methods()))
def test_a_blank_template_keeps_the_rules_and_is_refused_as_blank(method):
    blank = template_workbook(method)
    assert broken_rules(blank) == []
    with pytest.raises(ifcosts.Refusal, match="has not been filled in"):
        ifcosts.read(ifcosts.File("blank.xlsx", blank))


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", all_methods())
def test_another_engine_agrees_on_every_formula_before_and_after_overrides(name, engine):
    overrides = [OVERRIDES, {"lifetime": 6, "construction_years": 0}] if name in ANNEX_B else []
    assert_recalculates(assessed(name), engine, *overrides, whole=written(name))


@pytest.mark.parametrize("name", EXAMPLES)
def test_ironcalc_agrees_on_every_formula(name):
    assert_recalculates(assessed(name), "ironcalc", whole=written(name))


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_audit_workbook_is_valid_input(name):
    first = assessed(name)
    again = ifcosts.assess(ifcosts.File("audit.xlsx", written(name)))
    assert again.results == pytest.approx(first.results, rel=1e-12)
    assert _contents(again.submission) == _contents(first.submission)
    assert [each.code for each in again.findings] == [each.code for each in first.findings]


def _contents(submission):
    def digits(value):
        return f"{value:.12g}" if isinstance(value, int | float) else value

    return {
        entry.name: (
            entry.label,
            entry.unit,
            entry.justification,
            [digits(each) for each in (entry.low, entry.high, entry.precision)],
            [digits(n) for n in entry.by_year.values() if n != entry.field.default]
            if entry.is_row
            else digits(entry.value),
        )
        for entry in submission.entries
    }
