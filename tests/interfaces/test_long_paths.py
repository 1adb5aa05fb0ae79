"""Output at a path that Excel or Windows cannot open."""

import shutil

import pytest

import ifcosts
from tests.support.projects import SLIDES
from tests.support.running import run


def path_of(length, folder, suffix=".xlsx"):
    return folder / ("a" * (length - len(str(folder)) - 1 - len(suffix)) + suffix)


@pytest.mark.parametrize(("length", "is_remarked"), [(218, False), (219, True)])
def test_a_workbook_too_deep_for_excel_is_written_with_a_remark(tmp_path, length, is_remarked):
    done = run("audit", SLIDES, "-o", output := path_of(length, tmp_path), "--json")
    assert (done.code, done.json["method"], output.exists()) == (0, "lcop", True)
    assert ("its full path has 219 characters" in done.err) is is_remarked


def test_in_python_it_is_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="Excel may not open"):
        ifcosts.audit(SLIDES, path_of(230, tmp_path))


def test_a_batch_names_a_few_and_counts_the_rest(tmp_path, tasks):
    (call := tmp_path / "call").mkdir()
    for name in "abc":
        shutil.copy(SLIDES, call / f"{name}.xlsx")
    done = run("batch", call, "-o", path_of(215, tmp_path, ""), "--jobs", "1")
    assert done.err.count("Excel may not open") == 3
    assert "The same holds for 2 more." in done.err


def test_a_path_too_long_to_write_is_called_so(tmp_path):
    done = run("audit", SLIDES, "-o", tmp_path / f"{'a' * 300}.xlsx")
    assert (done.code, "its path is too long" in done.err) == (2, True)
