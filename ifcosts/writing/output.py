"""Puts files on disk whole or not at all, and never over an input."""

import os
import secrets
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from errno import EINVAL, ENAMETOOLONG, ENOENT
from pathlib import Path

from ifcosts.schema import Refusal

PARTIAL_SUFFIX = ".partial"
# In characters, with the folders. Microsoft gives both; some versions of each allow more.
_LONGEST_FOR_WINDOWS, _LONGEST_FOR_EXCEL = 259, 218
_SHORTEN = "Choose a shorter name, or a folder nearer the top of the drive."


class LongPathWarning(UserWarning):
    """A file was written where Windows or Excel may not open it."""


def require_xlsx(path: Path) -> Path:
    if path.suffix.lower() != ".xlsx":
        raise Refusal.because(
            f"Excel would not open a workbook named {path}.", "Give a file name that ends in .xlsx."
        )
    return path


def write_file(path: Path, data: bytes, protect: Iterable[Path] = ()) -> None:
    write_files({path: data}, protect)


def write_files(files: Mapping[Path, bytes], protect: Iterable[Path] = ()) -> None:
    """Write each under a temporary name, and rename them once all are complete."""
    inputs = list(protect)
    partials: dict[Path, Path] = {}
    try:
        for path, data in files.items():
            with _explaining_failure(path):
                _refuse_unfit(path, inputs)
                path.parent.mkdir(parents=True, exist_ok=True)
                partials[path] = _partial(path.parent)
                partials[path].write_bytes(data)
        for path, partial in partials.items():
            with _explaining_failure(path):
                partial.replace(path)
            _remark_on_length(path)
    finally:
        for partial in partials.values():
            with suppress(OSError):
                partial.unlink(missing_ok=True)


def _partial(folder: Path) -> Path:
    return folder / f".{secrets.token_hex(6)}{PARTIAL_SUFFIX}"


def _length(path: Path) -> int:
    return len(os.path.abspath(path))  # noqa: PTH100 (Path.absolute keeps "..")


def _remark_on_length(path: Path) -> None:
    is_workbook = path.suffix.lower() in (".xlsx", ".csv")
    program, limit = (
        ("Excel", _LONGEST_FOR_EXCEL) if is_workbook else ("Windows", _LONGEST_FOR_WINDOWS)
    )
    if (length := _length(path)) > limit:
        message = (
            f"{program} may not open {path.name}: its full path has {length} characters, "
            f"and the limit is {limit}. {_SHORTEN}"
        )
        warnings.warn(message, LongPathWarning, stacklevel=1)


def _refuse_unfit(path: Path, inputs: Iterable[Path]) -> None:
    if not path.exists():
        return
    if not path.is_file():
        kind = "a folder" if path.is_dir() else "not an ordinary file"
        raise Refusal.because(f"{path} is {kind}.", "Give the name of the file to write.")
    if any(source.exists() and path.samefile(source) for source in inputs):
        raise Refusal.because(
            f"{path} is an input, and inputs are never overwritten.", "Choose another name."
        )
    # Windows refuses this for a file open in Excel, before any other output is replaced.
    os.close(os.open(path, os.O_WRONLY))


@contextmanager
def _explaining_failure(path: Path) -> Iterator[None]:
    try:
        yield
    except PermissionError:
        raise Refusal.because(
            f"{path} cannot be written: it is open in Excel or another program, or is read-only.",
            "Close it and try again, or choose another name.",
        ) from None
    except OSError as error:
        # Windows only says that it cannot find the path.
        length = max(_length(path), _length(_partial(path.parent)))
        if length > _LONGEST_FOR_WINDOWS and error.errno in (ENOENT, EINVAL, ENAMETOOLONG):
            message = f"{path} cannot be written: its path is too long."
            raise Refusal.because(message, _SHORTEN) from None
        raise Refusal.because(
            f"{path} cannot be written ({error.strerror}).",
            "Check the name, the folder and the free space, or choose another place.",
        ) from None
