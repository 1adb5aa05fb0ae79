"""From the template, or a table of the user's own, to a live workbook."""

from io import BytesIO

import openpyxl
import pytest

import ifcosts
from ifcosts.examples import example
from ifcosts.methods.peer_wacc import PEER_WACC
from ifcosts.methods.peer_wacc.published import published_group
from ifcosts.parameters.tno import STUDY
from ifcosts.review.assessment import assess_submission
from ifcosts.schema import Refusal
from ifcosts.writing.template import template_workbook
from tests.peer_wacc.groups import MARKET, SHARES, group, levered, peer, slope
from tests.support.recalculation import ENGINES, assert_recalculates
from tests.support.running import run

OWN_TABLE = """\
Risk-free rate,2.14%
Cost of debt,3.0%
Debt/equity ratio,105%
Tax rate,25%

Company,Country,Technology/ total revenues (%),Bid-ask spread,Credit rating (S&P),Unlevered beta
One,Spain,100%,0.09%,A,0.5
Two,Spain,98%,0.80%,NR,0.6
Total Solar,France,68%,0.37%,BBB-,1.0
Illiquid,Norway,100%,121.67%,?,
Junk,Norway,66%,0.09%,BB+,2.0
"""


@pytest.mark.parametrize("engine", ENGINES)
def test_screening_and_regression_are_live_in_the_workbook(engine):
    assert_recalculates(
        assess_submission(example("peer-wacc")),
        engine,
        {"least_revenue_share": 0.7, "exception_of_solar_peer_f": -1, "risk_free_rate": 0.01},
        {"month_counts_of_solar_peer_a": [0, 0, 1, 0], "market_returns": [0.2, -0.1]},
        {"widest_spread": 0.05, "rating_notch_of_solar_peer_h": 10, "tax_rate": 0.3},
    )


@pytest.mark.parametrize("engine", ENGINES)
def test_the_published_peers_recalculate(engine):
    submission = published_group(STUDY.technologies["solar-pv"], 0.0214)
    etrion = {"exception_of_etrion_corporation": 1, "peer_asset_beta_of_etrion_corporation": 0.9}
    assert_recalculates(assess_submission(submission), engine, etrion)


def test_a_blank_template_filled_in_by_hand_gives_the_regression(tmp_path):
    book = openpyxl.load_workbook(BytesIO(template_workbook(PEER_WACC)))

    def cell_saying(text):
        cells = (cell for sheet in book for row in sheet.iter_rows() for cell in row)
        return next(cell for cell in cells if cell.value == text)

    cell_saying("Risk-free rate").offset(0, 1).value = 0.03
    columns = {
        "Peer": "7C Solar",
        "Revenue share (%)": 0.9,
        "Bid-ask spread (%)": 0.002,
        "Credit rating": "NR",
        "Debt/equity ratio (%)": 0.8,
        "Tax rate (%)": 0.25,
        "CDS spread (%)": 0.0087,
    }
    for header, value in columns.items():
        cell_saying(header).offset(1, 0).value = value
    series = {"Market returns": ("STOXX 600", MARKET), "Share returns": ("7C Solar", SHARES)}
    for heading, (name, returns) in series.items():
        label = cell_saying(heading).offset(1, 0)
        label.value = name
        for column, value in enumerate(returns, 2):
            label.offset(0, column).value = value
    book.save(tmp_path / "peers.xlsx")

    printed = run("audit", tmp_path / "peers.xlsx", "--json").json
    assert printed["results"]["equity_beta"] == pytest.approx(slope(MARKET, SHARES))
    assert printed["results"]["cost_of_debt"] == pytest.approx(0.0387)
    codes = {finding["code"] for finding in printed["findings"]}
    assert codes == {"peer-group-small", "peer-returns-short"}


def test_a_late_listing_under_date_headers_is_not_regressed_on_the_wrong_months(tmp_path):
    submission = group({"A": levered(returns=SHARES)}, market_returns=MARKET)
    book = openpyxl.load_workbook(BytesIO(template_workbook(PEER_WACC, submission)))
    cells = [cell for row in book["Year by year"].iter_rows() for cell in row]
    for month, header in enumerate(cell for cell in cells if str(cell.value).startswith("Month ")):
        header.value = f"Jan {1960 + month}"
    next(cell for cell in cells if cell.value == "A").offset(0, 2).value = None
    book.save(tmp_path / "peers.xlsx")
    with pytest.raises(Refusal, match=r"which month it is for\. The same goes for A"):
        ifcosts.assess(tmp_path / "peers.xlsx")


def test_a_table_laid_out_like_the_reports_is_known_without_naming_the_method(tmp_path):
    (tmp_path / "peers.csv").write_text(OWN_TABLE)
    printed = run("audit", tmp_path / "peers.csv", "--json").json
    assert printed["method"] == "peer-wacc"
    assert printed["results"]["asset_beta"] == pytest.approx((0.5 + 0.6 + 1.0) / 3)


def test_a_typed_beta_that_the_regression_replaces_is_reported():
    peers = {"A": levered(returns=SHARES, equity_beta=2), "B": peer()}
    findings = assess_submission(group(peers, market_returns=MARKET)).findings
    [unused] = [finding for finding in findings if finding.code == "unused-input"]
    assert "A: equity beta" in unused.message


def test_the_command_line_gives_table_3_9():
    printed = run("wacc", "--source", "tno", "--technology", "wind", "--country", "DE", "--json")
    assert (printed.code, printed.json["basis"]) == (0, "calculated")
    assert printed.json["results"]["wacc"] == pytest.approx(0.049, abs=0.0005)
