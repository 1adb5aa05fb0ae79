"""What was dropped on the page: one submission, or a batch."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import PurePosixPath

from werkzeug.datastructures import FileStorage

from ifcosts.batch import is_archive
from ifcosts.batch.plan import plan
from ifcosts.batch.sources import Item
from ifcosts.methods import method_named
from ifcosts.reading.answers import Answers
from ifcosts.reading.reader import File
from ifcosts.schema import Refusal
from ifcosts.web.steps import Step, Steps


@dataclass(frozen=True)
class Options:
    """What was chosen beside the files. A refusal offers the same again for the next try."""

    method: str | None = None
    rules: str | None = None
    has_summary: bool = False


@dataclass(frozen=True)
class Single:
    workbook: File
    summary: File | None = None


def files_of(uploads: Iterable[FileStorage]) -> list[File]:
    """A file field that was left empty is sent too, with no name."""
    return [File(upload.filename, upload.read()) for upload in uploads if upload.filename]


def is_map(file: File) -> bool:
    """Not one within a folder: that may be an applicant's, and must not steer the whole call."""
    return file.name.lower().endswith(".toml") and "/" not in file.name


def first_steps(maps: Sequence[File], method: str | None) -> Steps:
    """The chosen method wins over a map's."""
    steps = [Step.of_map(file) for file in maps]
    if chosen := method and method_named(method):
        steps.append(Step(f"Method: {chosen.title}", Answers(method=chosen.name)))
    return tuple(steps)


def as_single(files: Sequence[File], summaries: Sequence[File]) -> Single | None:
    """None where the files are a batch."""
    if not files:
        raise Refusal.because("No workbook was chosen.", "Choose one, or drop it on the page.")
    if len(files) == 1 and not is_archive(files[0].data):
        return Single(files[0], *summaries[:1])
    if summaries:
        raise Refusal.because(
            "A separate summary sheet was given with several submissions.",
            "Add it to the others, named after its workbook: “Plant summary.xlsx” for "
            "“Plant.xlsx”.",
        )
    return _paired(files) if len(files) == 2 else None


def _paired(files: Sequence[File]) -> Single | None:
    """A workbook with its summary sheet, by the rule that pairs them in a batch."""
    file_of = {
        Item(file.name, PurePosixPath(file.name), partial(bytes, file.data)): file for file in files
    }
    job = plan(list(file_of))[0]
    return Single(file_of[job.submission], file_of[job.summary]) if job.summary else None
