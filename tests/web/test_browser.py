"""What a user does, from end to end, in headless Chromium."""

import re
from zipfile import ZipFile

import openpyxl
from pytest import approx

import ifcosts
from ifcosts.examples import example
from tests.sensitivity.plain_projects import slides_cost
from tests.support.projects import CASES, SLIDES
from tests.web.browsing import (
    PHONE,
    choose,
    download,
    drop,
    fits_the_screen,
    named_value,
    tab_to,
    wait_for_cost,
)
from tests.web.serving import ERROR_CELL, expected_cost, zipped

LCOE = CASES / "methods" / "lcoe.xlsx"


def test_a_dropped_workbook_gives_its_report_and_an_audit_workbook_that_reopens(page, tmp_path):
    drop(page, SLIDES)
    wait_for_cost(page, expected_cost(SLIDES))
    page.get_by_role("heading", name="Sensitivity").click()
    assert page.get_by_role("img", name="Relevant cost: what moves it").is_visible()

    path = download(page, "Download the audit workbook", tmp_path)
    assert path.name == "slides-lcop.audit.xlsx"
    assert named_value(path, "relevant_cost") == approx(slides_cost())
    page.get_by_role("link", name="ifcosts").click()
    choose(page, path)
    wait_for_cost(page, expected_cost(SLIDES))


def test_in_a_saved_report_a_figure_unfolds_to_its_source_cell(page, tmp_path):
    choose(page, SLIDES)
    page.goto(download(page, "Save this report", tmp_path).as_uri())
    page.get_by_role("link", name="Levelised cost").click()
    line = page.locator("#q-levelised_cost")
    for label in ("Discounted costs", "CAPEX"):
        line = line.locator("> .working > details", has_text=re.compile(rf"^\s*{label}"))
        line.locator("> summary").click()

    sheet = openpyxl.load_workbook(SLIDES).active
    cell = next(cell for row in sheet.iter_rows() for cell in row if cell.value == 25_000)
    assert line.locator(".cell").inner_text() == f"{sheet.title}!{cell.coordinate}"
    assert page.evaluate("getComputedStyle(document.body).color") == "rgb(27, 42, 58)"


def test_the_result_and_the_download_follow_a_changed_assumption(page, tmp_path):
    choose(page, SLIDES)
    page.get_by_text("Change the main assumptions").click()
    page.get_by_role("textbox", name="Construction cost").fill("30m")
    wait_for_cost(page, f"{slides_cost(capex=30e6):,.0f}")
    assert page.evaluate("document.activeElement.name") == "capex"
    assert page.get_by_text("This is a what-if").is_visible()

    path = download(page, "Download the audit workbook", tmp_path)
    assert path.name == "slides-lcop.what-if.audit.xlsx"
    assert named_value(path, "override_capex") == 30e6
    assert named_value(path, "relevant_cost") == approx(slides_cost(capex=30e6))

    page.get_by_role("textbox", name="Project lifetime").fill("12.5")
    page.get_by_text("It must be a whole number").wait_for()
    assert page.get_by_role("status").inner_text().startswith("Not recalculated")
    assert page.locator("#downloads").evaluate("links => links.inert")
    page.get_by_role("button", name="Back to the submitted values").click()
    wait_for_cost(page, expected_cost(SLIDES))


def test_a_number_that_could_mean_two_things_is_asked_about(page):
    choose(page, SLIDES)
    page.get_by_text("Change the main assumptions").click()
    page.get_by_role("textbox", name="Construction cost").fill("1.500m")
    page.get_by_role("button", name="1,500,000", exact=True).click()
    wait_for_cost(page, f"{slides_cost(capex=1.5e6):,.0f}".replace("-", "−"))


def test_the_first_screen_says_what_matters_and_the_rest_is_folded(page):
    page.set_viewport_size({"width": 1280, "height": 720})
    choose(page, SLIDES)
    for name in ("standing", "sinkers", "movers"):
        box = page.locator(f"#{name}").bounding_box()
        assert box["y"] + box["height"] < 720
    assert page.evaluate("document.documentElement.scrollHeight") < 2 * 720


def test_a_refused_file_asks_about_the_cell_and_takes_another(page):
    sheet = openpyxl.load_workbook(ERROR_CELL, data_only=True).active
    cell = next(cell for row in sheet.iter_rows() for cell in row if cell.data_type == "e")
    choose(page, ERROR_CELL)
    question = page.locator(".asking", has_text=cell.value)
    assert f"{sheet.title}!{cell.coordinate}" in question.inner_text()
    assert page.locator("[data-result]").count() == 0
    choose(page, SLIDES)
    wait_for_cost(page, expected_cost(SLIDES))


def test_a_dropped_folder_shows_its_progress_and_gives_a_portfolio(page, tmp_path):
    files = {"a/plant.xlsx": SLIDES, "b/plant.xlsx": LCOE, "broken.xlsx": ERROR_CELL}
    (tmp_path / "call.zip").write_bytes(zipped(files))
    with ZipFile(tmp_path / "call.zip") as archive:
        archive.extractall(tmp_path / "call")
    drop(page, tmp_path / "call")
    page.get_by_role("progressbar").wait_for()

    portfolio = download(page, "Download the portfolio", tmp_path)
    rows = page.locator("tbody tr").all_inner_texts()
    assert expected_cost(SLIDES) in rows[0]
    assert expected_cost(LCOE) in rows[1]
    assert "refused" in rows[2]
    book = openpyxl.load_workbook(portfolio)
    cells = {cell for sheet in book for row in sheet.values for cell in row}
    assert {f"call/{name}" for name in files} <= cells
    audit = download(page, "Download the audit of call/a/plant.xlsx", tmp_path)
    assert named_value(audit, "relevant_cost") == approx(slides_cost())
    page.set_viewport_size(PHONE)
    assert fits_the_screen(page)


def test_too_large_an_upload_is_stopped_before_it_is_sent(page, tmp_path):
    with (tmp_path / "huge.zip").open("wb") as file:
        file.truncate(251 * 2**20)
    choose(page, tmp_path / "huge.zip")
    assert "over the limit of 250 MB" in page.get_by_role("status").inner_text()


def test_the_keyboard_alone_finds_a_template(page, tmp_path):
    tab_to(page, "2020")
    page.keyboard.press("Space")
    for key in ("ArrowRight", "Space", "Space"):  # not storage; a market price; energy
        tab_to(page, "Yes")
        page.keyboard.press(key)
    tab_to(page, "Download the template")
    with page.expect_download() as started:
        page.keyboard.press("Enter")
    assert started.value.suggested_filename == "lcoe.xlsx"


def test_the_keyboard_alone_audits_a_workbook_and_tries_a_what_if(page):
    with page.expect_file_chooser() as chooser:
        tab_to(page, "Choose files")
        page.keyboard.press("Space")
    chooser.value.set_files(SLIDES)
    wait_for_cost(page, expected_cost(SLIDES))
    page.wait_for_load_state()
    tab_to(page, "Change the main assumptions")
    page.keyboard.press("Enter")
    tab_to(page, "WACC")
    page.keyboard.type("9,5\n")
    wait_for_cost(page, f"{slides_cost(wacc=0.095):,.0f}")
    tab_to(page, "Back to the submitted values")
    page.keyboard.press("Enter")
    wait_for_cost(page, expected_cost(SLIDES))


def test_an_example_takes_one_click_and_every_page_fits_a_phone(page):
    unfold = "for (e of document.querySelectorAll('details:not(.line), #q-opex')) e.open = true"
    page.set_viewport_size(PHONE)
    page.evaluate(unfold)
    assert fits_the_screen(page)

    page.get_by_role("button", name="Try an example").click()
    wait_for_cost(page, f"{ifcosts.assess(example('application')).results['relevant_cost']:,.0f}")
    page.evaluate(unfold)
    assert fits_the_screen(page)

    page.get_by_role("link", name="ifcosts").click()
    choose(page, ERROR_CELL)
    page.locator("#grid td").first.wait_for()
    assert fits_the_screen(page)
