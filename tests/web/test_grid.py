"""The workbook's sheets on the page."""

from io import BytesIO

import openpyxl
import pytest

from ifcosts.reading.grid import Content
from ifcosts.web.grid import text_of
from tests.report.markup import by_id, parse, text
from tests.sensitivity.plain_projects import slides_cost
from tests.support.projects import SLIDES
from tests.web.browsing import PHONE, cell, choose, fits_the_screen, tab_to, wait_for_cost
from tests.web.forms import MARKUP, send, slides_address
from tests.web.serving import expected_cost
from tests.web.workbooks import saved


def window(client, address, **view):
    view = {"sheet": "Inputs", "rows": 30, "width": 900} | view
    return parse(client.get(f"{address}/cells", query_string=view).text)


def address_of(client, sheets):
    page = parse(send(client, files=(BytesIO(saved(sheets)), "a.xlsx")).text)
    return by_id(page, "state").get("data-address")


def test_a_cell_shows_its_use(client):
    cells = window(client, slides_address(client))
    label, capex = (by_id(cells, f"cell-{address}") for address in ("B8", "C8"))
    assert (text(label), label.get("data-use")) == ("Construction cost", None)
    assert (text(capex), capex.get("data-use")) == ("25000", "Construction cost")
    assert "taken" in capex.get("class")


def test_only_what_is_in_view_is_sent_with_the_labels_that_are_not(client):
    rows = [*[[]] * 199, ["Row 200", *range(20_000, 20_060)]]
    address = address_of(client, {"Inputs": rows})
    cells = window(client, address, top=200, left=27, rows=3, width=100)
    assert [text(row) for row in cells.iter("tr")][:2] == ["AA AB", "200 Row 200 20025 20026"]
    assert len(list(cells.iter("td"))) == 6
    assert len(list(window(client, address, rows=10**6, width=10**9).iter("td"))) < 20_000


def test_the_applicants_text_stays_text(client):
    address = address_of(client, {"<b>": [[MARKUP, 1], ['"><img src=x>', 2]]})
    for page in (window(client, address, sheet="<b>"), parse(client.get(address).text)):
        assert page.find(".//img") is None
    assert MARKUP in text(window(client, address, sheet="<b>"))


@pytest.mark.parametrize(
    ("value", "number_format", "shown"),
    [
        (0.0733, "0.0%", "7.3%"),
        (25_000_000, "#,##0,", "25,000"),
        (-0.001, "0.00", "0.00"),
        (2027, "General", "2027"),
        (0.1 + 0.2, None, "0.3"),
        (True, None, "TRUE"),
    ],
)
def test_a_number_is_shown_as_in_the_spreadsheet(value, number_format, shown):
    assert text_of(Content(value, number_format)) == shown


def test_a_figure_leads_to_its_cell_where_the_keyboard_corrects_it(page):
    choose(page, SLIDES)
    page.get_by_role("heading", name="Inputs", exact=True).click()
    page.locator("#q-lifetime").get_by_role("link", name="Inputs!C10").click()
    page.locator("#cell-C10[aria-selected=true]").wait_for()

    tab_to(page, "Correct Project lifetime")
    page.keyboard.press("Enter")
    frequency = next(
        row for row in openpyxl.load_workbook(SLIDES).active if "once every" in str(row[1].value)
    )[2]
    for _ in range(frequency.row - 10):  # which is out of view at first
        page.keyboard.press("ArrowDown")
    page.locator(f"#cell-{frequency.coordinate}[aria-selected=true]").wait_for()
    page.keyboard.press("Enter")
    wait_for_cost(page, f"{slides_cost(lifetime=frequency.value):,.0f}")

    tab_to(page, "Undo")
    page.keyboard.press("Enter")
    wait_for_cost(page, expected_cost(SLIDES))


def test_a_drag_selects_and_the_far_corner_is_one_key_away(page, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(saved({"Plan": [list(range(40))] * 400}))
    choose(page, tmp_path / "a.xlsx")
    cell(page, "B2").drag_to(cell(page, "E3"))
    assert page.get_by_label("Selected cells").input_value() == "Plan!B2:E3"
    page.keyboard.press("Control+End")
    assert cell(page, "AN400").inner_text() == "39"
    page.set_viewport_size(PHONE)
    assert fits_the_screen(page)
