"""Each main job once, through every dependency, using nothing but the installed package.

scripts/check_floors.py runs these outside the checkout.
"""

import json
import subprocess
import sys
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import openpyxl
import pandas as pd
import pytest
import xlwt
from distributed import LocalCluster
from msoffcrypto.format.ooxml import OOXMLFile

import ifcosts
from ifcosts.cli import app, main

COMMAND = Path(sys.executable).with_name("ifcosts")
EXAMPLE = "call/example.xlsx"


def run(*arguments, code=0):
    done = subprocess.run([COMMAND, *arguments], capture_output=True, text=True, timeout=120)
    assert (done.returncode, "Traceback" in done.stderr) == (code, False), done.stderr
    return done


def relevant_cost(*arguments):
    return json.loads(run("audit", *arguments, "--json").stdout)["results"]["relevant_cost"]


@pytest.fixture(scope="module", autouse=True)
def example():
    assert Path(ifcosts.__file__).is_relative_to(sys.prefix)
    run("new", "lcop", "--example", "-o", EXAMPLE)


@pytest.mark.parametrize("name", [command.name for command in app.registered_commands])
def test_help(name):
    assert "Usage" in run(name, "--help").stdout


def test_a_missing_argument_is_named():
    assert "Missing argument" in run("audit", code=2).stderr


def test_an_audit_workbook_is_written_and_read_back():
    first = relevant_cost(EXAMPLE, "-o", "first.xlsx", "--html", "first.html")
    assert relevant_cost("first.xlsx", "-o", "second.xlsx") == pytest.approx(first)
    assert "Relevant cost" in Path("first.html").read_text(encoding="utf-8")


def test_the_built_in_password():
    OOXMLFile(BytesIO(Path(EXAMPLE).read_bytes())).encrypt("VelvetSweatshop", locked := BytesIO())
    Path("locked.xlsx").write_bytes(locked.getvalue())
    assert "Relevant cost" in run("explain", "locked.xlsx", "relevant_cost").stdout


def test_xls():
    book = xlwt.Workbook()
    for tab in openpyxl.load_workbook(EXAMPLE, data_only=True):
        sheet = book.add_sheet(tab.title)
        for cell in (cell for row in tab for cell in row if cell.value is not None):
            style = xlwt.easyxf(num_format_str=cell.number_format)
            sheet.write(cell.row - 1, cell.column - 1, cell.value, style)
    book.save("old.xls")
    assert relevant_cost("old.xls") == pytest.approx(relevant_cost(EXAMPLE, "-o", "new.xlsx"))


def test_a_formula_with_no_stored_value_is_calculated_or_the_lack_of_an_engine_is_told():
    inputs = ifcosts.read(EXAMPLE).inputs
    book = openpyxl.load_workbook(EXAMPLE)
    cell = book[inputs.sheet["lifetime"]][inputs.cell["lifetime"]]
    cell.value = f"={cell.value}+0"
    book.save("formula.xlsx")
    if find_spec("formualizer"):
        assert relevant_cost("formula.xlsx") == relevant_cost(EXAMPLE, "-o", "typed.xlsx")
    else:
        told = " ".join(run("audit", "formula.xlsx", code=2).stderr.split())
        assert "formulas are not recalculated" in told
        assert cell.coordinate in told


def test_a_model_is_checked_and_marked_with_or_without_an_engine():
    book = openpyxl.load_workbook(EXAMPLE)
    book.create_sheet("Workings").append(["Price", "=#REF!*2"])
    book.save("model.xlsx")
    checked = subprocess.run([COMMAND, "check-model", "model.xlsx", "--json"], capture_output=True)
    assert "Workings!B1" in [finding["cell"] for finding in json.loads(checked.stdout)["findings"]]
    run("read", "model.xlsx", "-o", "marked.xlsx", "--save-map", "map.toml")
    assert openpyxl.load_workbook("marked.xlsx")["Workings"]["B1"].comment


def test_a_batch_here_and_on_a_cluster():
    run("batch", "call", "-o", "here")
    with LocalCluster(
        n_workers=1, processes=False, host="127.0.0.1", protocol="tcp://", dashboard_address=None
    ) as cluster:
        run("batch", "call", "-o", "there", "--scheduler", cluster.scheduler_address)
    for folder in ("here", "there"):
        assert pd.read_csv(f"{folder}/portfolio.csv")["status"].tolist() == ["ok"]
    assert not pd.read_excel("here/portfolio.xlsx").empty


def test_a_progress_bar(monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with pytest.raises(SystemExit, match="0"):
        main(["batch", "call", "-o", "watched", "--jobs", "1"])


def test_frames():
    assessment = ifcosts.assess(ifcosts.read(EXAMPLE))
    assert assessment.figures.value["relevant_cost"] == assessment.results["relevant_cost"]
    assert not assessment.sensitivity(scenarios=100).percentiles.empty


def test_the_page():
    with subprocess.Popen(
        [COMMAND, "serve", "--no-browser"], stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            address = server.stdout.readline().split()[-1]
            direct = build_opener(ProxyHandler({}))
            with direct.open(f"{address}results", b"example=lcop", timeout=60) as page:
                assert b"Relevant cost" in page.read()
        finally:
            server.terminate()
