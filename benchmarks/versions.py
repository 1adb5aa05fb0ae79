"""The two versions that are compared: this one, and the last release."""

import compileall
import json
import os
import subprocess
import sys
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import ZipFile

RELEASE = "3b82c83"
_ROOT = Path(__file__).parents[1]


class Version(NamedTuple):
    folder: Path

    def command(self, *arguments: object) -> dict[str, Any]:
        """For `subprocess`, to run Python on this version."""
        return {
            "args": [sys.executable, *map(str, arguments)],
            "cwd": self.folder,
            "env": os.environ | {"PYTHONPATH": str(self.folder)},
        }

    def probe(self, *arguments: object) -> Any:
        """What benchmarks/probe.py finds, in a new process."""
        command = self.command(Path(__file__).with_name("probe.py"), *arguments)
        return json.loads(subprocess.run(**command, stdout=subprocess.PIPE, check=True).stdout)


class Versions(NamedTuple):
    released: Version
    present: Version

    def write_call(self, folder: Path, size: int) -> None:
        """The release's made-up call, in its own templates, which both versions read."""
        script = "import sys, pathlib; from benchmarks.call import write_call; "
        script += "write_call(pathlib.Path(sys.argv[1]), int(sys.argv[2]))"
        subprocess.run(**self.released.command("-c", script, folder, size), check=True)


def both(scratch: Path) -> Versions:
    command = ["git", "archive", "--format=zip", RELEASE]
    archive = subprocess.run(command, cwd=_ROOT, capture_output=True, check=False)
    if archive.returncode:
        raise SystemExit(f"The benchmarks need a clone whose history has the commit {RELEASE}.")
    ZipFile(BytesIO(archive.stdout)).extractall(scratch / "released")
    versions = Versions(Version(scratch / "released"), Version(_ROOT))
    for version in versions:  # as an installation does; Python may be told not to by itself
        compileall.compile_dir(version.folder / "ifcosts", quiet=1)
    return versions
