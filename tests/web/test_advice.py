"""A question on the page is answered on the page."""

import re
from io import BytesIO

import pytest

from ifcosts.schema import Question
from ifcosts.web.advice import beside_answers
from tests.report.markup import parse, text
from tests.web.forms import send
from tests.web.workbooks import saved

CAPEX = ["Construction cost", 25_000, "EURk"]
FILES = {
    "no inputs": [["Apples", 3]],
    "an input twice": [["Methodology", "Option 1b"], CAPEX, ["WACC", "7%"], ["WACC", "8%"]],
    "more than ten questions": [
        ["Methodology", "Option 2"],
        *([label, "#REF"] for label in ("Construction cost", "Capacity")),
        ["Indexation rate", 2, "tonnes"],
        ["Degradation", 1, "EUR"],
        ["Cost of equity", "9%"],
        ["Cost of debt", "4%"],
    ],
}


@pytest.mark.parametrize("rows", FILES.values(), ids=FILES)
def test_no_question_sends_the_user_to_a_terminal_or_back_to_the_file(client, rows):
    page = parse(send(client, files=(BytesIO(saved({"Inputs": rows})), "draft.xlsx")).text)
    (side,) = page.iterfind(".//div[@class='side']")
    assert "question" in text(side)
    assert not re.findall(r"--map|--set|ifcosts new|Add a row|Remove one", text(side))


@pytest.mark.parametrize(
    "message",
    [
        "It is odd. Is it “Old. Remove one --kiln”?",
        "It is given twice. Remove one of them.",
    ],
)
def test_the_users_own_words_stay_and_so_does_the_only_cure(message):
    assert beside_answers(Question("unreadable-input", "Kiln", message)) == message
