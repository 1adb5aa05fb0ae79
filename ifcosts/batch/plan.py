"""What is to be audited: each submission with its other files, and the name of its result."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import PurePosixPath
from typing import NamedTuple

from ifcosts.batch.companions import companions_among
from ifcosts.batch.sources import Item
from ifcosts.reading.files import File
from ifcosts.schema.audit_format import AUDIT_SUFFIX
from ifcosts.writing.portfolio import CSV_NAME, WORKBOOK_NAME

_SPREADSHEETS = {".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv"}
_SUMMARY = re.compile(r"(|.*? )(?:(?:financial model )?summary(?: sheet)?|fmss)")


@dataclass(frozen=True)
class Job:
    submission: Item
    summary: Item | None
    audit: PurePosixPath  # within the output folder
    ghg: Item | None = None
    model: Item | None = None

    @property
    def items(self) -> tuple[Item | None, ...]:
        """In the order of an `Application`."""
        return self.submission, self.summary, self.ghg, self.model


class Application(NamedTuple):
    workbook: File
    summary: File | None = None
    ghg: File | None = None
    model: File | None = None


def one_application(files: Sequence[File]) -> Application | None:
    """The files by their parts, or None where they are a batch."""
    if len(files) > len(Application._fields):
        return None
    file_of = {
        Item(file.name, PurePosixPath(file.name), partial(bytes, file.data)): file for file in files
    }
    jobs = plan(list(file_of))
    if len(jobs) != 1:
        return None
    others = (file_of[item] if item else None for item in jobs[0].items[1:])
    return Application(file_of[jobs[0].submission], *others)


def plan(items: Sequence[Item]) -> list[Job]:
    companions = companions_among(
        [item for item in items if _is_spreadsheet(item) and not is_named_as_summary(item)]
    )
    joined = {item for pair in companions.values() for item in pair}
    items = [item for item in items if item not in joined]
    summaries = _summaries(items)
    paired = set(summaries.values())
    submissions = [item for item in items if item not in paired]
    return [
        Job(item, summaries.get(item), audit, *companions.get(item, ()))
        for item, audit in zip(submissions, _audit_names(submissions), strict=True)
    ]


def is_named_as_summary(item: Item) -> bool:
    return _is_spreadsheet(item) and bool(_SUMMARY.fullmatch(_words(item.place.stem)))


def _summaries(items: Sequence[Item]) -> dict[Item, Item]:
    """The summary of each submission that has exactly one."""
    in_folder: dict[PurePosixPath, list[Item]] = defaultdict(list)
    by_name: dict[tuple[PurePosixPath, str], list[Item]] = defaultdict(list)
    for item in items:
        if _is_spreadsheet(item) and not is_named_as_summary(item):
            in_folder[item.place.parent].append(item)
            by_name[item.place.parent, _words(item.place.stem)].append(item)

    offers: dict[Item, list[Item]] = defaultdict(list)
    for summary in filter(_is_spreadsheet, items):
        if found := _SUMMARY.fullmatch(_words(summary.place.stem)):
            folder, name = summary.place.parent, found[1].strip()
            owners = by_name[folder, name]
            if len({owner.place.stem for owner in owners}) > 1:  # "Plant 1" and "plant-1"
                stem = summary.place.stem
                owners = [owner for owner in owners if stem.startswith(owner.place.stem)]
            if not owners and name in ("", _words(folder.name)) and len(in_folder[folder]) == 1:
                owners = in_folder[folder]
            for owner in owners:
                offers[owner].append(summary)
    return {owner: files[0] for owner, files in offers.items() if len(files) == 1}


def _audit_names(items: Sequence[Item]) -> Iterator[PurePosixPath]:
    """No two are the same, even on a file system that ignores case."""
    stems = Counter(_key(_stem(item)) for item in items if _is_spreadsheet(item))
    taken: set[str] = set()
    for item in items:
        # A spreadsheet keeps the short name beside a PDF of the same stem.
        rivals = stems[_key(_stem(item))] - _is_spreadsheet(item)
        name = base = str(item.place) if rivals else _stem(item)
        if _key(name).startswith((f"{CSV_NAME}/", f"{WORKBOOK_NAME}/")):
            name = base = f"_{name}"  # a folder of that name would keep the portfolio out
        number = 1
        while _key(name) in taken:
            number += 1
            name = f"{base} ({number})"
        taken.add(_key(name))
        yield PurePosixPath(name + AUDIT_SUFFIX)


def _stem(item: Item) -> str:
    """An audit workbook that is audited again keeps its name."""
    stem = item.place.name.removesuffix(AUDIT_SUFFIX)
    return str(item.place.parent / (item.place.stem if stem == item.place.name else stem))


def _is_spreadsheet(item: Item) -> bool:
    return item.place.suffix.lower() in _SPREADSHEETS


def _key(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _words(name: str) -> str:
    return re.sub(r"[\W_]+", " ", _key(name)).strip()
