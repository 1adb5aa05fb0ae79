import pytest
from openpyxl import load_workbook

from tests.files.builders import unzipped, zipped
from tests.model_check.models import COLUMNS, along, check, faults, found, sound_cells, workbook
from tests.support.running import run

SOUND = {
    "as it is": {},
    "an opening balance": {"Model!D13": 500},
    "another formula in the first year": {"Model!D12": "=-D11"},
    "an average among the totals": {"Model!P8": "=AVERAGE(D8:O8)"},
    "a sum of the first five years": {"Model!Q5": "=SUM(D5:H5)"},
    "an NPV of ten years": {
        "Model!A15": "NPV of the first ten years",
        "Model!B15": "=NPV(Inputs!B8,E12:N12)",
    },
    "a volume above the amounts that are summed": {
        "Model!A15": "Output (t)",
        "Model!A16": "Water (EURk)",
        "Model!A17": "Waste (EURk)",
        **{f"Model!{column}{row}": row for column in COLUMNS for row in (15, 16, 17)},
        **along(18, "=SUM(@16:@17)"),
    },
    "a breakdown between a range and its sum": {"Model!A8": "of which pensions"}
    | along(9, "=SUM(@6:@7)"),
    "a first year that is not yet indexed": {"Model!D7": "=Inputs!$B$4*D3"},
    "a first discount factor of 1": along(14, "=1/(1+Inputs!$B$8)^@3") | {"Model!D14": 1},
    "a typed base for the later years": along(14, "=$D14*@4") | {"Model!D14": 55},
    "a running sum": along(14, "=SUM($D12:@12)"),
    "years counted in the formulas": {
        f"Model!{column}14": f"={column}12/(1+Inputs!$B$8)^{n}"
        for n, column in enumerate(COLUMNS, 10)
    },
    "two years of actual figures": {
        f"Model!{column}{row}": 7 * row for column in "DE" for row in (5, 6, 7, 8, 11)
    },
    "a change of unit": along(14, "=@12/1000/12"),
    "a gap in a chart": along(14, "=IF(@3=0,NA(),@5)"),
    "an equality that rests on the last bit": {
        "Inputs!D1": 0.1,
        "Inputs!D2": 0.2,
        "Inputs!D3": 0.3,
        "Inputs!E1": ("=IF(D1+D2=D3,1,2)", 1),
    },
}
TYPED, ODD = "model-hardcoded", "model-inconsistent"
FAULTS = {
    "a typed number": ({"Model!H5": 9000}, TYPED, "H5"),
    "a number typed as text": ({"Model!H5": "9000"}, TYPED, "H5"),
    "a typed 0": ({"Model!H7": 0}, TYPED, "H7"),
    "a typed last year": ({"Model!O6": 1}, TYPED, "O6"),
    "a typed first year": ({"Model!D11": 4e4}, TYPED, "D11"),
    "a typed total": ({"Model!P7": 11_000}, TYPED, "P7"),
    "arithmetic on typed numbers": ({"Model!H5": "=80*110"}, TYPED, "H5"),
    "three typed years": ({f"Model!{c}5": 9000 for c in "HIJ"}, TYPED, "H5"),
    "a pasted block": ({f"Model!{c}{r}": 1 for c in "HI" for r in (6, 7, 8)}, TYPED, "H6"),
    "the year before": ({"Model!H10": "=G5-H9"}, ODD, "H10"),
    "a sign": ({"Model!O10": "=O5+O9"}, ODD, "O10"),
    "a sign in the first year": ({"Model!D10": "=D5+D9"}, ODD, "D10"),
    "a plug": ({"Model!H10": "=H5-H9+275"}, ODD, "H10"),
    "a lost index, dragged on": (along(7, "=Inputs!$B$4*@3", "KLMNO"), ODD, "K7"),
    "a gap": ({"Model!H7": None}, ODD, "H7"),
    "one short sum": ({"Model!H9": "=SUM(H6:H7)"}, ODD, "H9"),
    "a row of short sums": (along(9, "=SUM(@6:@7)"), ODD, "D9"),
    "a short total": ({"Model!P5": "=SUM(D5:N5)"}, ODD, "P5"),
    "totals of half the years": (
        {f"Model!P{r}": f"=SUM(D{r}:I{r})" for r in range(5, 13)},
        ODD,
        "P5",
    ),
    "a short NPV": ({"Model!B15": "=NPV(Inputs!B8,D12:N12)"}, ODD, "B15"),
    "short sums after a whole one": (along(9, "=SUM(@6:@7)", COLUMNS[1:]), ODD, "E9"),
    "another formula from midway": (along(5, "=@6*Inputs!$B$4/@4", "KLMNO"), ODD, "K5"),
    "short totals": ({f"Model!P{r}": f"=SUM(D{r}:N{r})" for r in range(5, 13)}, ODD, "P5"),
    "a buried number": (along(14, "=@10*0.25"), "model-buried-number", "D14"),
    "an error that spreads": (along(8, "=#REF!*@3"), "model-error", "D8"),
    "a circle in each year": (along(8, "=@9*Inputs!$B$6"), "model-circular", "D8"),
    "a link": ({"Model!B15": ("=[1]Prices!B2", 80)}, "model-external-link", "B15"),
    "a slip that errs": ({"Model!H8": "=#REF!*H3*H4"}, "model-error", "H8"),
    "a slip that circles": ({"Model!H8": "=Inputs!$B$5*H3*H9"}, "model-circular", "H8"),
    "a slip that links": ({"Model!H8": ("=[1]Costs!H8", 160)}, "model-external-link", "H8"),
    "a stale value": ({"Model!H5": (sound_cells()["Model!H5"], 123)}, "model-stale", "H5"),
}


@pytest.mark.parametrize("changes", SOUND.values(), ids=SOUND)
def test_a_sound_model_has_no_finding(changes):
    assert found(changes) == []


@pytest.mark.parametrize(("changes", "code", "address"), FAULTS.values(), ids=FAULTS)
def test_one_cause_is_one_finding_at_its_cell(changes, code, address):
    (finding,) = faults(changes)
    assert (finding.code, str(finding.cell)) == (code, f"Model!{address}")
    assert finding.severity != "note" or code == "model-buried-number"


def test_a_sound_model_needs_no_basis_to_be_found_so():
    assert check(workbook()) == ()


def test_a_finding_names_the_row_and_the_formula_that_belongs_there():
    (finding,) = faults({"Model!H10": 5250})
    assert finding.message.startswith("5,250 is typed in, where “EBITDA” calculates =H5-H9")


def test_a_long_formula_is_quoted_where_it_differs():
    long = along(14, "=" + "@5+" * 60 + "@6")
    (finding,) = faults(long | {"Model!H14": long["Model!H14"].replace("H6", "H7")})
    assert "H5+H7 breaks" in finding.message
    assert finding.message.endswith("H5+H6.")


def test_a_hidden_sheet_is_a_fault_only_if_something_rests_on_it():
    assert found({"Old!A1": 1}, hidden=["Old", "Inputs"]) == [("model-hidden-sheet", "Inputs!B1")]


def test_each_missing_part_is_named():
    findings = faults({"Reports!A1": None, "Reports!A5": None})
    assert [each.code for each in findings] == ["model-part-missing"] * 2
    assert "sources and uses" in findings[0].message
    assert "sensitivity" in findings[1].message


def test_a_file_of_values_only_is_one_error():
    pasted = {place: 1 for place, each in sound_cells().items() if str(each).startswith("=")}
    assert found(pasted) == [("model-values-only", "None")]


def test_macros_break_a_rule(tmp_path):
    (path := tmp_path / "model.xlsm").write_bytes(
        zipped(unzipped(workbook()) | {"xl/vbaProject.bin": b"\0"})
    )
    result = run("check-model", path, "--json")
    assert (result.code, result.json["schema"]) == (1, 1)
    assert [each["code"] for each in result.json["findings"]] == ["model-macros"]


def test_a_file_that_does_not_open_is_refused(tmp_path):
    (path := tmp_path / "model.xlsx").write_bytes(b"%PDF-1.7")
    result = run("check-model", path)
    assert result.code == 2
    assert "a PDF document" in result.err


@pytest.mark.parametrize("command", ["check-model", "read"])
def test_the_marked_copy_shows_the_cells(command, tmp_path):
    (path := tmp_path / "model.xlsx").write_bytes(workbook({"Model!H5": 9000, "Model!I5": 9000}))
    assert run(command, path, "-o", tmp_path / "marked.xlsx").code == 0
    sheet = load_workbook(tmp_path / "marked.xlsx")["Model"]
    sound, first, second = (sheet[f"{column}5"].fill.fgColor.rgb for column in "GHI")
    assert first == second != sound
    assert "9,000 is typed in" in sheet["H5"].comment.text


@pytest.mark.parametrize(
    ("row", "code"), [("=@9*Inputs!$B$6", "model-circular"), ("=#REF!*@3", "model-error")]
)
def test_a_slip_in_a_row_that_is_unsound_anyway_is_a_cause_of_its_own(row, code):
    slip = {"Model!H8": row.replace("@", "H").replace("*", "+")}
    assert set(found(along(8, row) | slip)) == {(code, "Model!D8"), (ODD, "Model!H8")}
