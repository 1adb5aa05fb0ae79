"""The reader's guesses are shown together, and only those that are ticked are confirmed."""

from io import BytesIO

import pytest

from tests.report.markup import by_id, parse, text
from tests.web.forms import MARKUP, answer, cost, rows_of, send
from tests.web.workbooks import polish, polish_cost, saved

TICKED = {"ticked": ""}


def without_income():
    rows = [["Option 3"], ["Construction duration", 0, "years"], ["Project lifetime", 15, "years"]]
    rows += [[], ["WACC", "8%"], ["Box Alpha", 5e7, "EUR"]]
    rows += [["Limestone bought", 3e6, "EUR/year"], ["Bunkers", 5e6, "EUR/year"]]
    return saved({"Form": rows})


def dropped(client, data, **form):
    return send(client, files=(BytesIO(data), "plant.xlsx"), **form)


def guesses(response):
    """What each says, by the value of its box."""
    rows = parse(response.text).iterfind(".//div[@class='guess']")
    return {row.find("input").get("value"): text(row.find(".//summary")) for row in rows}


def boxes(response, *labels):
    return [box for box, words in guesses(response).items() if words.startswith(labels)]


def part(response, name):
    return text(by_id(parse(response.text), name))


def test_each_line_of_a_guess_shows_its_label_cell_value_and_meaning(client):
    page = dropped(client, without_income())
    assert list(guesses(page).values()) == [
        "Box Alpha B6 50,000,000 EUR taken as “Construction cost”",
        "Limestone bought B7 3,000,000 EUR/year Bunkers B8 5,000,000 EUR/year "
        "each taken as a line of “Variable operating costs”",
    ]
    assert "checked" not in page.text


def test_only_the_ticked_are_confirmed_and_each_can_be_undone(client):
    page = dropped(client, polish(), method="lcop")
    assert any("B6 25,000,000 EUR taken as" in words for words in guesses(page).values())
    some = answer(client, page, **TICKED, guess=boxes(page, "Okres", "Surowce"))
    assert (len(guesses(page)), len(guesses(some))) == (9, 6)
    assert boxes(some, "Okres", "Surowce") == []
    assert "“Okres budowy”: “Construction duration”" in part(some, "answers")
    assert len(guesses(answer(client, some, undo=1))) == 7

    rest = answer(client, some, **TICKED, guess=list(guesses(some)))
    saved_map = BytesIO(client.get(f"{rest.request.path}/map.toml").data), "saved.toml"
    again = client.get(f"{dropped(client, polish(), map=saved_map).request.path}?view=sheets")
    for each in (rest, again):
        assert (part(each, "standing")[:5], cost(each)) == ("Final", f"{polish_cost():,.0f}")


def test_a_question_of_another_kind_has_no_box_and_stays_open(client):
    page = dropped(client, without_income())
    after = answer(client, page, **TICKED, guess=list(guesses(page)))
    assert "1 question Annual income streams is missing" in part(after, "questions")


def test_guesses_that_would_decide_the_method_wait_for_it(client):
    page = dropped(client, polish())
    refused = answer(client, page, **TICKED, guess=list(guesses(page)))
    assert refused.status_code == 422
    assert "it would also settle this: No methodology is named" in refused.text
    assert (guesses(refused), "None yet" in part(refused, "answers")) == (guesses(page), True)


@pytest.mark.parametrize("ticked", [[], ["2"], ["0", "-1"], ["missing-input: income"]])
def test_nothing_is_confirmed_unless_all_that_is_ticked_was_shown(client, ticked):
    refused = answer(client, dropped(client, without_income()), **TICKED, guess=ticked)
    assert (refused.status_code, len(guesses(refused))) == (422, 2)
    assert "No guess was confirmed" in refused.text


def test_a_label_stays_text(client):
    rows = [["Option 3"], ["Construction duration", 0, "years"], ["Project lifetime", 15, "years"]]
    rows += [["WACC", "8%"], [f"Box {MARKUP}", 5e7, "EUR"], ["Box Bravo", 3e6, "EUR/year"]]
    page = dropped(client, saved({"Form": rows}))
    after = answer(client, page, **TICKED, guess=boxes(page, "Box <img"))
    assert "<img" in part(after, "answers")
    assert "<img" not in page.text + after.text


@pytest.mark.usefixtures("tasks")
def test_guesses_confirmed_in_one_file_hold_for_the_whole_call(client):
    files = [(BytesIO(polish()), f"{name}.xlsx") for name in "ab"]
    call = send(client, files=files, method="lcop")
    assert ["provisional" in row.lower() for row in rows_of(call)] == [True, True]
    page = send(client, f"{call.request.path}/open", file="a.xlsx")
    confirmed = answer(client, page, **TICKED, guess=list(guesses(page)))
    taught = answer(client, confirmed, **{"whole-call": ""})
    assert ["provisional" in row.lower() for row in rows_of(taught)] == [False, False]
