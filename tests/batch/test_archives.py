import struct
import tracemalloc
from zipfile import ZIP_BZIP2

import pytest

from ifcosts import Refusal, audit_batch
from ifcosts.batch import archive, is_archive
from ifcosts.reading.files import limits
from tests.batch.calls import contents, folder_of, project, statuses, written, zipped
from tests.support.projects import SLIDES

pytestmark = pytest.mark.usefixtures("tasks")


@pytest.fixture
def batch_of(tmp_path, out):
    def audit(data):
        (tmp_path / "call.zip").write_bytes(data)
        return audit_batch(tmp_path / "call.zip", out)

    return audit


def with_field(data, offset, form, value):
    """The zip with a field of its first entry's directory record changed."""
    changed = bytearray(data)
    struct.pack_into(form, changed, data.index(b"PK\1\2") + offset, value)
    return bytes(changed)


def test_a_zip_gives_the_same_results_as_its_folder(batch_of, call, out, tmp_path):
    files = {"x/é.csv": project(), "bad.xlsx": b"", "__MACOSX/x/._é.csv": b"\0"}
    batch_of(zipped([("x/", b""), *files.items()]))
    audit_batch(folder_of(call, files), tmp_path / "other")
    assert contents(out) == contents(tmp_path / "other")
    assert written(out) == ["x/é.audit.xlsx"]


def test_no_entry_writes_outside_the_output(batch_of, tmp_path):
    names = ["../a.csv", "x/../../b.csv", "..\\c.csv", f"{tmp_path}/d.csv", "C:/e.csv", "C:f.csv"]
    portfolio = batch_of(zipped((name, project()) for name in [*names, "./good.csv"]))
    assert [row.file for row in portfolio.rows if row.status == "ok"] == ["good.csv"]
    assert sum("points outside" in row.reason for row in portfolio.rows) == len(names)
    assert [path.name for path in tmp_path.rglob("*.audit.xlsx")] == ["good.audit.xlsx"]


def test_names_that_windows_forbids_are_mended(batch_of, out):
    batch_of(zipped((name, project()) for name in ["ab:c?.csv", "nul.csv", "x. \\y.csv"]))
    assert written(out) == ["_nul.audit.xlsx", "ab_c_.audit.xlsx", "x._/y.audit.xlsx"]


def test_every_spelling_of_a_device_is_renamed(batch_of, out):
    devices = ["COM¹", "CONIN$", "conout$", "nul "]
    batch_of(zipped((f"{name}.csv", project()) for name in [*devices, "null"]))
    assert set(written(out)) == {*(f"_{name}.audit.xlsx" for name in devices), "null.audit.xlsx"}


@pytest.mark.filterwarnings("ignore:Duplicate name")
def test_two_entries_with_one_name_are_both_audited(batch_of, out):
    portfolio = batch_of(zipped([("a.csv", project(20)), ("a.csv", project(30))]))
    assert [row.results["relevant_cost"] for row in portfolio.rows] == [40e6, 50e6]
    assert len(written(out)) == 2


def test_a_name_too_long_for_the_disk_costs_only_its_row(batch_of):
    portfolio = batch_of(zipped([("a.csv", project()), ("b" * 300 + ".csv", project())]))
    assert [row.status for row in portfolio.rows] == ["ok", "refused"]


def test_a_name_in_utf_8_without_its_flag_is_read_as_such(batch_of):
    data = zipped([("XX.csv", project())]).replace(b"XX.csv", "ł.csv".encode())
    assert statuses(batch_of(data)) == {"ł.csv": "ok"}


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda data: with_field(data, 8, "<H", 1), "password"),
        (lambda data: with_field(data, 10, "<H", ZIP_BZIP2), "compression"),
        (lambda data: with_field(data, 16, "<I", 0), "damaged"),
        (lambda data: with_field(data, 24, "<I", limits.MAX_FILE_BYTES + 1), "limit of 50 MB"),
    ],
)
def test_a_bad_entry_costs_only_its_row(batch_of, spoil, words):
    bad, good = batch_of(spoil(zipped([("a.csv", project()), ("b.csv", project())]))).rows
    assert (bad.status, good.status) == ("refused", "ok")
    assert words in bad.reason


def test_an_entry_that_understates_its_size_is_not_unpacked(batch_of):
    data = with_field(zipped([("a.csv", bytes(30 * limits.MEGABYTE))]), 24, "<I", 100)
    tracemalloc.start()
    try:
        (row,) = batch_of(data).rows
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert "damaged" in row.reason
    assert peak < 15 * limits.MEGABYTE


@pytest.mark.parametrize("limit", ["MAX_ENTRIES", "MAX_UNPACKED_GIGABYTES"])
def test_a_zip_past_a_limit_is_refused_whole(batch_of, out, monkeypatch, limit):
    monkeypatch.setattr(archive, limit, 0)
    with pytest.raises(Refusal, match="more than the limit"):
        batch_of(zipped([("a.csv", project())]))
    assert not out.exists()


def test_a_workbook_or_half_a_zip_is_no_archive(batch_of):
    whole = zipped([("a.csv", project())])
    assert is_archive(whole)
    for data in (SLIDES.read_bytes(), whole[:-30]):
        assert not is_archive(data)
        with pytest.raises(Refusal, match="ifcosts audit"):
            batch_of(data)
