"""Answers for one workbook, and for a whole call."""

from io import BytesIO

import openpyxl
import pytest

from ifcosts.web import batches
from tests.report.markup import by_id, parse, text
from tests.sensitivity.plain_projects import slides_cost
from tests.support.projects import SLIDES
from tests.web.forms import answer, cost, file, rows_of, send
from tests.web.serving import ERROR_CELL, expected_cost
from tests.web.workbooks import saved

ROWS = list(openpyxl.load_workbook(SLIDES).active.values)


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


def test_a_file_with_no_figure_keeps_its_status_and_offers_no_audit(client):
    response = send(client, files=file(ERROR_CELL))
    address = by_id(parse(response.text), "state").get("data-address")
    assert response.status_code == client.post(address).status_code == 422
    assert client.get(f"{address}/audit.xlsx").status_code == 404
    assert "No figure yet" in client.get(f"{address}?view=report").text


def test_a_cancelled_batch_keeps_what_is_done_and_goes_on(client, monkeypatch):
    def cancel_after_one(batch, done, total):
        if done:
            client.post(f"/results/{next(iter(results._by_token))}/cancel")

    results = client.application.extensions["results"]
    with monkeypatch.context() as patch:
        patch.setattr(batches.Batch, "_advance", cancel_after_one)
        stopped = send(client, files=[file(SLIDES, f"{number}.xlsx") for number in range(12)])
    done = [row for row in rows_of(stopped) if expected_cost(SLIDES) in row]
    assert 0 < len(done) < 12
    assert f"{12 - len(done)} of 12 files are not audited yet" in stopped.text

    finished = send(client, f"{stopped.request.path}/answers")
    assert [expected_cost(SLIDES) in row for row in rows_of(finished)] == [True] * 12
    assert results.batch(finished.request.path.split("/")[-1]).portfolio.reused == len(done)
