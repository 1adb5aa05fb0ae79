"""A topic may be named as the call document names it."""

import pytest

from ifcosts.review.assessment import assess_submission
from tests.call.projects import found
from tests.reading.drawing import plain, read


@pytest.mark.parametrize(
    ("code", "topic"),
    [
        ("GENERAL-LSP", "Large-scale"),
        ("GENERAL-MSP", "Medium-scale"),
        ("general-ssp", "Small-scale"),
        ("CLEAN-TECH-MANUFACTURING - Clean-tech manufacturing", "Manufacturing"),
        ("PILOTS", "Pilots"),
        ("GENERAL-PILOTS", "Pilots"),
    ],
)
def test_the_calls_code_is_read_with_no_question(code, topic):
    submission = read(plain(f"Topic | INNOVFUND-2025-NZT-{code}"), rules="2025")
    assert submission.by_name["topic"].value == topic
    assert (submission.questions, submission.findings) == ((), ())


@pytest.mark.parametrize(("rules", "warnings"), [("2020", 1), ("2025", 0)])
def test_a_code_of_one_call_is_unknown_under_the_rules_of_another(rules, warnings):
    submission = read(plain("Topic | INNOVFUND-2025-NZT-GENERAL-LSP"), rules=rules)
    assert len(found(assess_submission(submission), "topic-unknown")) == warnings
