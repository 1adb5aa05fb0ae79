"""Every file in a folder or a zip, each with a way to read it."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

from ifcosts.batch.archive import entry_name, open_archive, read_entry
from ifcosts.reading.files import read_file
from ifcosts.schema import Refusal

_DEVICE = r"con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d¹²³]"
_NOT_ON_WINDOWS = re.compile(rf'[<>:"|?*\x00-\x1f]|[ .]$|^(?=({_DEVICE}) *(\.|$))', re.I)


@dataclass(frozen=True, eq=False)
class Item:
    name: str  # its path within the source, as the portfolio shows it
    place: PurePosixPath  # the same, safe to join to the output folder
    read: Callable[[], bytes]  # raises a Refusal
    path: Path | None = None  # None in a zip

    @property
    def base_name(self) -> str:
        return self.name.rpartition("/")[2]


@contextmanager
def items_of(source: Path) -> Iterator[list[Item]]:
    """In the order of their names."""
    if source.is_dir():
        yield _sorted(_in_folder(source))
    elif source.is_file():
        with open_archive(source) as archive:
            yield _sorted(
                Item(name, _safe(name), partial(read_entry, archive, entry))
                for entry in archive.infolist()
                if (name := entry_name(entry)) and not name.endswith("/")
            )
    else:
        raise Refusal.because(
            f"There is no folder or zip archive {source}.",
            "Check the name. Put quotes round a path that has spaces.",
        )


def _sorted(items: Iterator[Item]) -> list[Item]:
    return sorted(items, key=lambda item: (item.name.casefold(), item.name))


def _in_folder(root: Path) -> Iterator[Item]:
    def item(path: Path, read: Callable[[], bytes]) -> Item:
        place = PurePosixPath(path.relative_to(root).as_posix())
        return Item(str(place).encode(errors="replace").decode(), place, read, path)

    unreadable: list[OSError] = []
    for folder, folders, files in os.walk(root, onerror=unreadable.append):
        for path in (Path(folder, name) for name in files):
            yield item(path, partial(read_file, path))
        for path in (Path(folder, name) for name in folders):
            if path.is_symlink():  # it could lead round in a circle
                yield item(path, partial(_refuse_folder, "It is a link to a folder."))
    for error in unreadable:
        why = f"The folder cannot be listed ({error.strerror})."
        if Path(error.filename) == root:
            _refuse_folder(why)
        yield item(Path(error.filename), partial(_refuse_folder, why))


def _refuse_folder(why: str) -> bytes:
    raise Refusal.because(why, "Copy its files into an ordinary folder that you may read.")


def _safe(name: str) -> PurePosixPath:
    """A relative path that stays inside its folder and is allowed on every system."""
    parts = [_NOT_ON_WINDOWS.sub("_", part) for part in name.split("/") if part not in ("", ".")]
    return PurePosixPath(*parts or ["_"])
