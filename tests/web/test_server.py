"""The server as a process: where it listens, whom it answers, and what it leaves behind."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from threading import Barrier
from urllib.parse import urlsplit
from zipfile import ZipFile

import psutil
import pytest
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from ifcosts.web import server
from tests.report.markup import parse, result, text
from tests.support.projects import CASES, ROOT, SLIDES
from tests.web.serving import FROM_SOURCE, expected_cost, serving, zipped

AS_A_BACKGROUND_JOB = ("sh", "-c", 'trap "" INT; exec "$@"', "sh", *FROM_SOURCE)


def ask(address, path, headers=None, body=None):
    connection = HTTPConnection(urlsplit(address).netloc, timeout=60)
    try:
        connection.request("GET" if body is None else "POST", path, body, headers or {})
        response = connection.getresponse()
        return response.status, response.headers, response.read()
    finally:
        connection.close()


def upload(address, path):
    """The path of the result."""
    with path.open("rb") as file:
        boundary, body = encode_multipart({"files": FileStorage(file, path.name)})
    kind = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
    return ask(address, "/results", kind, body)[1]["Location"]


def page_at(address, path):
    return parse(ask(address, path)[2].decode())


def test_eight_uploads_at_once_each_get_their_own_result(address):
    paths = [*(CASES / "methods").iterdir(), *sorted((CASES / "forms").iterdir())[1:3]]
    assert len(paths) == 8
    together = Barrier(len(paths))

    def audit(path):
        together.wait()
        return page_at(address, upload(address, path))

    with ThreadPoolExecutor(len(paths)) as pool:
        pages = list(pool.map(audit, paths))
    for path, page in zip(paths, pages, strict=True):
        assert result(page, "relevant_cost") == expected_cost(path)
        assert path.name in text(page.find(".//main//header"))


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:{port}"}, 200),
        ({"Origin": "http://127.0.0.1:{port}"}, 200),
        ({"Host": "other.example"}, 403),
        ({"Host": "localhost.other.example:{port}"}, 403),
        ({"Host": "other.example", "Origin": "http://other.example"}, 403),
        ({"Origin": "https://other.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_only_our_own_host_and_origin_are_answered(address, headers, status):
    headers = {name: value.format(port=urlsplit(address).port) for name, value in headers.items()}
    assert ask(address, "/", headers)[0] == status
    # An empty upload that gets past the guard is refused for being empty.
    assert ask(address, "/results", headers, b"")[0] == (422 if status == 200 else 403)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send these signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_it_listens_locally_and_leaves_nothing_when_stopped_during_a_batch(tmp_path, stop):
    (temporary := tmp_path / "temporary").mkdir()
    (tmp_path / "call.zip").write_bytes(zipped({f"{n}.xlsx": SLIDES for n in range(200)}))
    with serving(temporary, AS_A_BACKGROUND_JOB) as (process, address):
        sockets = psutil.Process(process.pid).net_connections()
        assert [each.laddr.ip for each in sockets if each.status == "LISTEN"] == ["127.0.0.1"]
        upload(address, tmp_path / "call.zip")
        while not any(temporary.iterdir()):
            time.sleep(0.01)
        process.send_signal(stop)
        assert process.wait(60) == 0
    assert list(temporary.iterdir()) == []


def test_a_large_upload_never_touches_the_disk(tmp_path):
    (temporary := tmp_path / "temporary").mkdir()
    (large := tmp_path / "large.xlsx").write_bytes(SLIDES.read_bytes())
    with ZipFile(large, "a") as archive:
        archive.writestr("xl/media/image.png", bytes(3 * 2**20))
    os.utime(temporary, (0, 0))  # Python's first use of the folder makes a file there, as a trial
    with serving(temporary) as (_, address):
        assert result(page_at(address, upload(address, large)), "relevant_cost") == expected_cost(
            SLIDES
        )
    assert temporary.stat().st_mtime == 0


def test_a_port_in_use_is_refused_with_a_cure(address):
    arguments = [*FROM_SOURCE, "serve", "--no-browser", "--port", str(urlsplit(address).port)]
    run = subprocess.run(arguments, cwd=ROOT, capture_output=True, text=True, timeout=60)
    assert run.returncode == 2
    assert "--port" in run.stderr


@pytest.mark.parametrize(("no_browser", "opened"), [(False, ["address"]), (True, [])])
def test_the_browser_is_opened_unless_asked_not_to(monkeypatch, no_browser, opened):
    from ifcosts.cli import serve

    addresses = []
    monkeypatch.setattr(server, "serve", lambda port, on_ready: on_ready("address"))
    monkeypatch.setattr(serve, "_open_in_browser", addresses.append)
    serve.command(no_browser=no_browser)
    assert addresses == opened


def test_the_page_works_from_an_installed_wheel(installed_command, tmp_path):
    with serving(tmp_path, [installed_command], folder=tmp_path) as (_, address):
        report = upload(address, SLIDES)
        assert result(page_at(address, report), "relevant_cost") == expected_cost(SLIDES)
        elements = [each for path in ("/", report) for each in page_at(address, path).iter()]
        assets = {e.get("src") or e.get("href") for e in elements if e.tag in ("link", "script")}
        assert len(assets) == 6
        for path in (*assets, f"{report}/report.html", "/templates/lcop.xlsx"):
            assert ask(address, path)[0] == 200, path
