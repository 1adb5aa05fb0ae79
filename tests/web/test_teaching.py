"""Workbooks that the reader does not know are taken to their figures through the page alone."""

import csv

from pytest import approx

from tests.web.browsing import PHONE, cell, choose, download, fits_the_screen, named_value
from tests.web.workbooks import (
    POLISH,
    boxed_form,
    boxed_form_cost,
    polish,
    polish_cost,
    swedish_cost,
    swedish_model,
)


class Evaluator:
    """Counts each click, choice, drag and typed value as one action."""

    def __init__(self, page):
        self.page, self.actions = page, 0

    def do(self, action, *arguments):
        self.actions += 1
        action(*arguments)

    def send(self, action, *arguments):
        with self.page.expect_navigation():
            self.do(action, *arguments)

    def question(self, words):
        question = self.page.locator(".asking", has=self.page.locator("summary", has_text=words))
        if question.first.get_attribute("open") is None:
            self.do(question.first.locator("summary").click)
        return question.first

    def press(self, about, answer):
        self.send(self.question(about).get_by_role("button", name=answer).click)

    def type(self, about, value):
        self.send(self.question(about).get_by_role("textbox").press_sequentially, f"{value}\n")

    def answer_the_first_question(self, meanings):
        """In whatever order they come. `meanings` has each input's cell, by the input's name."""
        question = self.question("")
        asked, place = (question.get_attribute(f"data-{name}") for name in ("field", "cell"))
        meant = next(
            (name for name, at in meanings.items() if (place or "").endswith(f"!{at}")), None
        )
        if meant and meant != asked:
            self.do(question.get_by_role("combobox").select_option, meant)
            self.send(question.get_by_role("button", name="Use").last.click)
        elif meant:
            self.send(question.locator(".candidate button").first.click)
        else:
            self.send(cell(self.page, meanings[asked]).dblclick)


def standing(page):
    return page.locator("#standing").inner_text()


def figure(page):
    return page.locator("[data-result=relevant_cost]").inner_text()


def written(path, data):
    path.write_bytes(data)
    return path


def test_a_workbook_in_polish_goes_from_guesses_to_its_figure_in_4_actions(page, tmp_path):
    user = Evaluator(page)
    user.send(choose, page, written(tmp_path / "spoiwo.xlsx", polish()))
    assert standing(page).startswith("Provisional")
    user.press("methodology", "Option 1b")
    assert standing(page).startswith("Provisional")
    shown = page.locator(".guess .asking").evaluate_all(
        "all => all.map(each => ({...each.dataset}))"
    )
    assert {each["cell"] for each in shown} == {f"Założenia!{at}" for at in POLISH.values()}
    page.get_by_role("checkbox", name="Cena rynkowa").focus()
    assert page.get_by_label("Selected cells").input_value() == "Założenia!B5"
    user.do(page.get_by_label("Tick all").check)
    user.send(page.get_by_role("button", name="Confirm the ticked").click)
    assert figure(page) == f"{polish_cost():,.0f}"
    assert standing(page).startswith("Final")
    assert user.actions == 4


def test_a_full_financial_model_is_taken_to_a_relevant_cost(page, tmp_path):
    user = Evaluator(page)
    user.send(choose, page, written(tmp_path / "model.xlsx", swedish_model()))
    user.press("statements", "from the statements")
    assert "make one euro" in user.question("SEK").inner_text()
    user.type("SEK", "11")
    user.type("cost of capital", "7%")
    user.question("CAPEX")
    page.get_by_role("button", name="Cash flow").click()
    page.locator("#cell-A3", has_text="Project Aurora").drag_to(cell(page, "E3"))
    user.send(page.keyboard.press, "Enter")
    assert standing(page).startswith("Final")
    assert figure(page) == f"{swedish_cost(0.07, 11):,.0f}"

    page.get_by_role("link", name="See the report").click()
    audit = download(page, "Download the audit workbook", tmp_path)
    assert named_value(audit, "relevant_cost") == approx(swedish_cost(0.07, 11))


def test_the_files_of_a_call_are_audited_with_one_set_of_answers_and_again_with_none(
    page, tmp_path
):
    capexes = {f"{number:02}.xlsx": 50e6 + 1e6 * number for number in range(6)}
    files = [
        written(tmp_path / name, boxed_form(capex, rows_inserted=number % 3))
        for number, (name, capex) in enumerate(capexes.items())
    ]

    def assert_all_are_right_and_final():
        page.get_by_role("heading", name="Portfolio").wait_for()
        assert page.locator(".asking").count() == 0
        table = page.request.get(f"{page.url}/portfolio.csv").body().decode("utf-8-sig")
        costs = {r["file"]: float(r["relevant_cost"]) for r in csv.DictReader(table.splitlines())}
        assert costs == approx({name: boxed_form_cost(capex) for name, capex in capexes.items()})

    page.set_default_timeout(120_000)
    user = Evaluator(page)
    user.send(choose, page, *files)
    assert "6 files" in user.question("Box Alpha").inner_text()
    user.press("Box Alpha", "That is right")
    user.send(page.get_by_role("button", name="Answer in the sheets of 00.xlsx").first.click)
    while user.actions < 15 and page.locator(".asking").count():
        user.answer_the_first_question({"fixed_opex": "B7", "income": "B8"})
    user.send(page.get_by_role("button", name="Use these answers for the whole call").click)
    assert_all_are_right_and_final()
    page.set_viewport_size(PHONE)
    assert fits_the_screen(page)

    saved_map = download(page, "Save them as a map", tmp_path)
    page.get_by_role("link", name="ifcosts").click()
    choose(page, *files, saved_map)
    assert_all_are_right_and_final()
