"""Answers for one workbook, and for a whole call."""

from io import BytesIO

import openpyxl
import pytest

from ifcosts.web import batches
from tests.report.markup import by_id, parse, text
from tests.sensitivity.plain_projects import slides_cost
from tests.support.projects import SLIDES
from tests.web.forms import answer, cost, ended, file, rows_of, send, slides_address
from tests.web.serving import ERROR_CELL, expected_cost
from tests.web.workbooks import saved

ROWS = list(openpyxl.load_workbook(SLIDES).active.values)
WHOLE_CALL = {"whole-call": ""}


def portfolio_of(client, response):
    token = response.request.path.removeprefix("/results/")
    return client.application.extensions["results"].batch(token).portfolio


def sheets_of(client, upload):
    return client.get(f"{send(client, files=upload).request.path}?view=sheets")


def with_a_row_inserted():
    return BytesIO(saved({"Inputs": [["Second draft"], *ROWS]})), "draft.xlsx"


def printed(**changes):
    return f"{slides_cost(**changes):,.0f}".replace("-", "−")


def test_an_answer_is_saved_by_its_label_and_so_outlasts_an_inserted_row(client):
    first = sheets_of(client, file(SLIDES))
    left_out = answer(client, first, cells="Inputs!C21", action="ignore")
    left_out = answer(client, left_out, cells="Inputs!C22", action="ignore")
    left_out = answer(client, left_out, cells="Inputs!C25", action="ignore")
    assert cost(left_out) == printed(variable_opex=10)
    saved_map = client.get(f"{left_out.request.path}/map.toml").data
    for field in ("map", "files"):
        form = {"files": [with_a_row_inserted()], "map": []}
        form[field].append((BytesIO(saved_map), "saved.toml"))
        assert cost(send(client, **form)) == printed(variable_opex=10)


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ({"cells": "Nowhere!A1", "field": "capex"}, "No cells are selected"),
        ({"cells": "Inputs!Z99", "field": "capex"}, "Inputs!Z99 is empty"),
        ({"cells": "Inputs!C8"}, "No input is chosen"),
        ({"field": "wacc", "value": " "}, "No answer was given"),
        ({"set": "wac=7%"}, "Did you mean wacc?"),
        ({"map": (b"labels = [", "mine.toml")}, "mine.toml is not valid TOML"),
    ],
)
def test_a_mistaken_answer_is_explained_and_changes_nothing(client, form, words):
    if "map" in form:
        form = {"map": (BytesIO(form["map"][0]), form["map"][1])}
    response = answer(client, sheets_of(client, file(SLIDES)), **form)
    assert (response.status_code, cost(response)) == (422, expected_cost(SLIDES))
    assert words in text(parse(response.text).find(".//*[@role='alert']"))


def test_cells_picked_in_an_audit_workbook_are_not_passed_over_in_silence(client):
    audit = client.get(f"{slides_address(client)}/audit.xlsx").data
    page = sheets_of(client, (BytesIO(audit), "plant.audit.xlsx"))
    response = answer(client, page, cells="Inputs!A1:D12", action="ignore")
    assert response.status_code == 422
    assert "An audit workbook is read as it stands" in response.text


def test_a_file_with_no_figure_keeps_its_status_and_offers_no_audit(client):
    response = send(client, files=file(ERROR_CELL))
    address = by_id(parse(response.text), "state").get("data-address")
    assert response.status_code == client.post(address).status_code == 422
    assert client.get(f"{address}/audit.xlsx").status_code == 404
    assert "No figure yet" in client.get(f"{address}?view=report").text


def call_with_two_that_lack_a_lifetime(client):
    rows = [["Option 1b"], *(row for row in ROWS if row[1] != "Project lifetime")]
    lacking = [(BytesIO(saved({"Inputs": rows})), f"{name}.xlsx") for name in "ab"]
    return send(client, files=[*lacking, file(SLIDES, "c.xlsx")])


@pytest.mark.usefixtures("tasks")
def test_a_typed_value_reruns_only_the_files_that_ask_for_it_and_can_be_undone(client):
    asked = call_with_two_that_lack_a_lifetime(client)
    question = by_id(parse(asked.text), "questions").find("details")
    assert "2 files, such as a.xlsx: Project lifetime is missing" in text(question)
    form = {each.get("name"): each.get("value", "12") for each in question.iter("input")}
    answered = answer(client, asked, **form)
    for row, lifetime in zip(rows_of(answered), (12, 12, 20), strict=True):
        assert printed(lifetime=lifetime) in row
    assert portfolio_of(client, answered).reused == 1
    assert rows_of(answer(client, answered, undo=0)) == rows_of(asked)


@pytest.mark.usefixtures("tasks")
def test_a_value_typed_in_one_file_replaces_no_other_files_own(client):
    address = call_with_two_that_lack_a_lifetime(client).request.path
    opened = send(client, f"{address}/open", file="a.xlsx")
    typed = answer(client, opened, field="lifetime", value="12")
    for row, lifetime in zip(
        rows_of(answer(client, typed, **WHOLE_CALL)), (12, 12, 20), strict=True
    ):
        assert printed(lifetime=lifetime) in row
    refused = answer(client, answer(client, typed, field="indexation", value="3%"), **WHOLE_CALL)
    assert refused.status_code == 422
    assert "would replace every file's own value" in text(parse(refused.text))


@pytest.mark.usefixtures("tasks")
def test_a_cancelled_batch_keeps_what_is_done_and_goes_on(client, monkeypatch):
    def cancel_after_one(batch, done, total):
        if done:
            client.post(f"{started.location}/cancel")

    with monkeypatch.context() as patch:
        patch.setattr(batches.Batch, "_advance", cancel_after_one)
        files = [file(SLIDES, f"{number}.xlsx") for number in range(12)]
        started = client.post("/results", data={"files": files})
        stopped = ended(client, client.get(started.location))
    done = [row for row in rows_of(stopped) if expected_cost(SLIDES) in row]
    assert 0 < len(done) < 12
    assert f"{12 - len(done)} of 12 files are not audited yet" in stopped.text

    finished = send(client, f"{stopped.request.path}/answers")
    assert [expected_cost(SLIDES) in row for row in rows_of(finished)] == [True] * 12
    assert portfolio_of(client, finished).reused == len(done)
