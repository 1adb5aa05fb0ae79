"""Installs a built wheel beside the lowest declared versions, and runs the main jobs on it.

Each floor is installed exactly, so one that cannot stand beside another fails here too.
"""

import os
import shutil
import subprocess
import sys
import tomllib
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]


def floors() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = project["dependencies"] + project["optional-dependencies"]["cluster"]
    if unbounded := [each for each in declared if ">=" not in each]:
        sys.exit(f"No lowest version is declared for {', '.join(unbounded)}.")
    return [each.replace(">=", "==") for each in declared]


def main() -> None:
    with TemporaryDirectory(prefix="ifcosts-floors-") as name:
        folder = Path(name)
        python = folder / "env" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        pip = [sys.executable, "-m", "pip", "--python", str(python), "--quiet"]
        build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "-d", name]
        subprocess.run(build, check=True, cwd=ROOT)
        venv.create(folder / "env", symlinks=os.name != "nt")
        wheel = str(next(folder.glob("*.whl")))
        subprocess.run([*pip, "install", wheel, *floors(), "pytest", "xlwt"], check=True)

        shutil.copy(ROOT / "tests" / "interfaces" / "main_jobs.py", folder)
        jobs = [str(python), "-I", "-m", "pytest", "-q", "main_jobs.py"]
        subprocess.run(jobs, check=True, cwd=folder)
        print("Again without formualizer, as on Windows on ARM.", flush=True)
        subprocess.run([*pip, "uninstall", "--yes", "formualizer"], check=True)
        subprocess.run([*jobs, "-k", "audit or engine"], check=True, cwd=folder)


if __name__ == "__main__":
    main()
