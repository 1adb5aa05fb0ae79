"""Each route, through Flask's test client."""

import re
from io import BytesIO
from zipfile import ZipFile

import openpyxl
import pytest

import ifcosts
from ifcosts.examples.application import application_files
from ifcosts.methods import all_methods, method_named
from ifcosts.methods.compose import compose
from ifcosts.web import batches, pages
from ifcosts.writing.audit import audit_workbook
from ifcosts.writing.template import template_workbook
from tests.report.markup import by_id, parse, text
from tests.sensitivity.plain_projects import ANNUITY, PLANT, slides_cost
from tests.sensitivity.plain_projects import SLIDES as SLIDES_INPUTS
from tests.support.projects import CASES, ROOT, SLIDES
from tests.web.forms import MARKUP, cost, file, rows_of, send, slides_address
from tests.web.serving import ERROR_CELL, expected_cost, zipped


def filled(method, inputs):
    method = method_named(method)
    return BytesIO(template_workbook(method, compose(method, inputs))), "project.xlsx"


def saved(book, name):
    book.save(buffer := BytesIO())
    return BytesIO(buffer.getvalue()), name


def test_the_start_page_offers_every_method(client):
    links = {each.get("href") for each in parse(client.get("/").text).iter("a")}
    assert {f"/templates/{name}.xlsx" for name in all_methods()} <= links


def test_a_template_from_the_decision_tree_holds_the_answers(client):
    links = (each.get("href") for each in parse(client.get("/").text).iter("a"))
    link = next(each for each in links if each.startswith("/templates/lcop.xlsx?"))
    sheet = openpyxl.load_workbook(BytesIO(client.get(link).data))["Inputs"]
    values = {label: str(value).lower() for label, value, *_ in sheet.values}
    assert values["Does the product have a reliable market price?"] == "yes"
    assert values["Is the product electricity or heat?"] == "no"
    assert values["Construction cost"] == "none"


@pytest.mark.parametrize("name", ["reference-plant", "peer-wacc", "wind-lcoe", "heat-lcohc"])
def test_an_example_of_each_kind_opens_and_follows_its_first_assumption(client, name):
    response = send(client, example=name)
    page = parse(response.text)
    box = by_id(page, "what-if").find(".//input")
    higher = 1.05 * float(re.sub("[,%]", "", box.get("placeholder")))
    changed = send(client, response.request.path, **{box.get("name"): f"{higher:.4f}"})
    assert changed.status_code == 200
    before, after = (parse(each.text).find(".//*[@data-result]") for each in (response, changed))
    assert text(before) != text(after)


def test_a_separate_summary_sheet_is_reconciled(client):
    whole = CASES / "summary" / "capex-15-percent-lower.xlsx"
    inputs, summary = (openpyxl.load_workbook(whole, data_only=True) for _ in range(2))
    inputs.remove(inputs.worksheets[1])
    summary.remove(summary.worksheets[0])
    assert "summary-capex" not in text(
        by_id(parse(send(client, files=saved(inputs, "Plant.xlsx")).text), "findings")
    )
    for by_name in (True, False):
        workbook, sheet = saved(inputs, "Plant.xlsx"), saved(summary, "Plant summary.xlsx")
        form = {"files": [sheet, workbook]} if by_name else {"files": workbook, "summary": sheet}
        page = parse(send(client, **form).text)
        assert "summary-capex" in text(by_id(page, "findings"))
        assert "CAPEX" in text(by_id(page, "part-reconciliation"))


def test_an_application_is_dropped_whole_or_given_in_slots_and_opens_with_its_grounds(client):
    def upload(file):
        return BytesIO(file.data), file.name

    workbook, ghg, model = application_files()
    alone = text(by_id(parse(send(client, files=upload(workbook)).text), "grounds"))
    assert "not checkable The GHG calculator passes its own checks" in alone
    together = send(client, files=[upload(each) for each in (model, workbook, ghg)])
    in_slots = send(client, files=upload(workbook), ghg=upload(ghg), model=upload(model))
    for page in (parse(each.text) for each in (together, in_slots)):
        assert "Passes on all" in text(by_id(page, "sinkers"))
        assert {text(row[1]) for row in by_id(page, "grounds").iter("li")} == {"passed"}
        assert model.name in text(by_id(page, "basis"))


def test_a_cell_of_the_financial_model_does_not_lead_to_its_namesake_in_the_application(client):
    book = openpyxl.Workbook()
    book.active.title, book.active["C8"] = "Inputs", "=1/0"
    page = parse(send(client, files=file(SLIDES), model=saved(book, "model.xlsx")).text)
    for part, tag in (("findings", "span"), ("inputs", "a")):
        cells = by_id(page, part).iterfind(".//*[@class='cell']")
        assert {each.tag for each in cells if text(each) == "Inputs!C8"} == {tag}


def test_the_chosen_rules_outlast_a_refusal(client):
    options = by_id(parse(send(client, files=file(ERROR_CELL), rules="2025").text), "options")
    assert "open" in options.attrib
    assert [each.get("value") for each in options.iterfind(".//*[@selected]")] == ["2025"]


def test_the_chosen_rules_outlast_a_what_if(client):
    first = send(client, files=filled("no-reference", PLANT), rules="2025")
    assert "have not seen the 2025 guidance" in send(client, first.request.path, wacc="9").text


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ({"capex": "30,000,000"}, {"capex": 30e6}),
        ({"capex": "30.000.000"}, {"capex": 30e6}),
        ({"capex": " 27,5 M"}, {"capex": 27.5e6}),
        ({"wacc": "8.125", "indexation": "0"}, {"wacc": 0.08125, "indexation": 0}),
        ({"wacc": "8,125"}, {"wacc": 0.08125}),
        ({"indexation": "−0,5 %"}, {"indexation": -0.005}),
        ({"lifetime": "60", "capex": ""}, {"lifetime": 60}),
    ],
)
def test_a_what_if_gives_a_new_result_and_leaves_the_old(client, typed, meant):
    first = slides_address(client)
    assert cost(send(client, first, **typed)) == f"{slides_cost(**meant):,.0f}".replace("-", "−")
    assert cost(client.get(first)) == expected_cost(SLIDES)


@pytest.mark.parametrize(
    ("name", "typed", "cure"),
    [
        ("capex", MARKUP, "Type a number"),
        ("capex", "30 USD", "Type a number"),
        ("capex", "10%", "Type a number"),
        ("capex", "nan", "Type a number"),
        ("capex", "1.500", "Which do you mean? 1.5 1500"),
        ("capex", "1,500", "Which do you mean? 1.5 1500"),
        ("capex", "1,234m", "Which do you mean? 1,234,000 1,234,000,000"),
        ("capex", "-1", "It must be at least 0"),
        ("wacc", "150", "below 100%"),
        ("lifetime", "1e9", "at most 100"),
    ],
)
def test_a_mistake_is_shown_at_its_box_and_changes_nothing(client, name, typed, cure):
    response = send(client, slides_address(client), **{name: typed})
    page = parse(response.text)
    assert (response.status_code, cost(response)) == (422, expected_cost(SLIDES))
    assert cure in text(by_id(page, f"about-{name}"))
    assert by_id(page, f"set-{name}").get("value") == typed


def test_an_audit_workbook_with_another_reconciliation_tolerance_is_taken(client):
    sample = ROOT / "sample_workbooks" / "slides-lcop.xlsx"
    workbook = audit_workbook(ifcosts.assess(sample, overrides={"summary_tolerance": 0.05}))
    first = send(client, files=(BytesIO(workbook), "lenient.xlsx"))
    assert cost(first) == "10,830,985"
    changed = send(client, first.request.path, wacc="8.125", summary_tolerance="5")
    assert cost(changed) == f"{slides_cost(0.08125):,.0f}"


def test_the_overrides_of_an_audit_workbook_are_shown_and_kept(client):
    first = send(client, slides_address(client), wacc="8.125")
    workbook = client.get(f"{first.request.path}/audit.xlsx").data
    again = send(client, files=(BytesIO(workbook), "again.xlsx"))
    assert cost(again) == f"{slides_cost(0.08125):,.0f}"
    assert by_id(parse(again.text), "set-wacc").get("value") == "8.125"


@pytest.mark.usefixtures("tasks")
def test_the_applicants_words_stay_words_on_every_page(client):
    project = SLIDES_INPUTS | {"project_name": MARKUP, "variable_opex": {MARKUP: 50, "Fuel": 10}}
    responses = [
        send(client, files=filled("lcop", project)),
        send(client, files=file(ERROR_CELL, f"{MARKUP}.xlsx")),
        send(client, files=[filled("lcop", project), file(ERROR_CELL, f"{MARKUP}.xlsx")]),
    ]
    for page in (parse(response.text) for response in responses):
        assert MARKUP in text(page)
        assert page.find(".//img") is None


@pytest.mark.usefixtures("tasks")
def test_a_zip_gives_every_audit_with_the_portfolio(client):
    archive = zipped({"Île/plant #1.xlsx": SLIDES, "broken.xlsx": ERROR_CELL})
    response = send(client, files=(BytesIO(archive), "call.zip"))
    everything = ZipFile(BytesIO(client.get(f"{response.request.path}/audits.zip").data))
    audit = "Île/plant #1.audit.xlsx"
    assert set(everything.namelist()) == {audit, "portfolio.csv", "portfolio.xlsx"}
    link = parse(response.text).find(".//tbody//a").get("href")
    assert client.get(link).data == everything.read(audit)
    assert client.get(f"{response.request.path}/other.xlsx").status_code == 404


@pytest.mark.usefixtures("tasks")
def test_files_of_one_name_each_get_a_row_under_the_chosen_rules(client):
    files = [filled("no-reference", PLANT | {"capex": capex}) for capex in (50e6, 60e6)]
    response = send(client, files=files, rules="2025")
    numbered, first = rows_of(response)
    assert f"{50e6 - 2e6 * ANNUITY:,.0f}" in first
    assert f"{60e6 - 2e6 * ANNUITY:,.0f}" in numbered
    assert "have not seen the 2025 guidance" in response.text


def test_a_batch_that_fails_says_so_and_does_not_wait_for_ever(client, monkeypatch):
    def fail(*arguments, **options):
        raise OSError("the disk is full")

    monkeypatch.setattr(batches, "audit_batch", fail)
    assert "the disk is full" in send(client, files=[file(SLIDES), file(SLIDES)]).text


@pytest.mark.parametrize(
    ("data", "name", "words"),
    [(b"", "", "No workbook was chosen"), (b"", "a.xlsx", "empty"), (zipped({}), "a.zip", "")],
)
def test_an_upload_with_nothing_in_it_is_refused(client, data, name, words):
    problems = parse(send(client, files=(BytesIO(data), name)).text).find(".//ol")
    assert words in text(problems)
    assert "ifcosts-" not in text(problems)  # the temporary folder means nothing to the user


def test_too_large_an_upload_is_told_the_limit(client):
    size = {"CONTENT_LENGTH": str(pages.MAX_UPLOAD_MEGABYTES * 2**20 + 1)}
    response = client.post("/results", data={"files": file(SLIDES)}, environ_overrides=size)
    assert response.status_code == 413
    assert "over the limit of 250 MB" in text(parse(response.text).find(".//ol"))


def test_the_same_file_never_gets_the_same_address(client):
    first, second = (slides_address(client) for _ in range(2))
    assert first != second
    assert re.fullmatch(r"/results/[\w-]{32}", first)


def test_the_browser_is_told_to_keep_nothing_and_load_nothing_else(client):
    path = slides_address(client)
    for response in (client.get(path), client.get(f"{path}/audit.xlsx")):
        assert response.headers["Cache-Control"] == "no-store"
        assert response.headers["Content-Security-Policy"].startswith("default-src 'self';")


@pytest.mark.parametrize("path", ["/results/old", "/templates/other.xlsx", "/static/app.py"])
def test_an_unknown_address_leads_back_to_the_start(client, path):
    response = client.get(path)
    assert response.status_code == 404
    assert "Back to the start" in response.text
