import gc
import os
import subprocess
import sys
import sysconfig
import venv
from concurrent.futures import Future
from contextlib import nullcontext
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("tests.support")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")

_OUTCOMES = {}  # many tests audit the same few files


def pytest_configure():
    # Python may be set to keep no bytecode, and each process of a test would then compile anew.
    sys.dont_write_bytecode = False
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle threads would spin on another's core
    gc.set_threshold(100_000)  # a loaded workbook is many small objects, and none of them garbage


def pytest_collection_modifyitems(items):
    """The browser's tests are the longest. Left to the end, they would keep one core waiting."""
    items.sort(key=lambda item: "browser" not in item.fixturenames)


def pytest_collection_finish():
    gc.freeze()  # the modules and tests last to the end, so no collection need look at them


@pytest.fixture
def tasks(monkeypatch):
    """Audits in this process, which is quicker, and lists what was audited."""
    from ifcosts.batch import pool, worker

    seen = []

    def submit(task):
        seen.append(task)
        future = Future()
        outcome = _OUTCOMES.get(task) or worker.audit(task)
        if outcome.is_final:
            _OUTCOMES[task] = outcome
        future.set_result(outcome)
        return future

    monkeypatch.setattr("ifcosts.batch.local_pool", lambda *_: nullcontext(pool.Pool(submit, 1)))
    return seen


@pytest.fixture(scope="session")
def install(tmp_path_factory):
    """Installs ifcosts in a new environment, which borrows only its dependencies from this one."""

    def install_from(source):
        home = tmp_path_factory.mktemp("environment")
        venv.create(home, symlinks=os.name != "nt")
        paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
        Path(paths["purelib"], "dependencies.pth").write_text(sysconfig.get_path("purelib"))
        suffix = ".exe" if os.name == "nt" else ""
        pip = [Path(paths["scripts"], f"python{suffix}"), "-m", "pip", "install", "--quiet"]
        offline = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
        subprocess.run([*pip, *offline, "--no-compile", source], check=True, cwd=home)
        return Path(paths["scripts"], f"ifcosts{suffix}")

    return install_from


@pytest.fixture(scope="session")
def installed_command(install, tmp_path_factory, pytestconfig):
    """The `ifcosts` script, installed from a freshly built wheel."""
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "-d", folder]
    subprocess.run(build, check=True, cwd=pytestconfig.rootpath, capture_output=True)
    return install(next(folder.glob("*.whl")))
