"""The public functions. Each raises `Refusal` where no figure can be given."""

import os
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from ifcosts.reading.answers import load_map
from ifcosts.reading.files import read_file
from ifcosts.reading.reader import File, read_submission
from ifcosts.review.assessment import Assessment, assess_submission
from ifcosts.review.comparison import Comparison, compare
from ifcosts.schema import Problem, Refusal, Submission
from ifcosts.schema.submission import Series
from ifcosts.writing.output import require_xlsx, write_files

PathLike: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = PathLike | File
Overrides: TypeAlias = Mapping[str, float | Collection[float | None]]

AUDIT_SUFFIX = ".audit.xlsx"


def read(
    source: Source,
    *,
    summary: Source | None = None,
    method: str | None = None,
    rules: str | None = None,
    map: PathLike | None = None,
) -> Submission:
    """Read a workbook's inputs, each with its unit, sheet and cell.

    `summary` is a Financial Model Summary Sheet in a file of its own. `method` and `rules` win
    over what the workbook says. `map` is a TOML file with further labels or exact cells.
    """
    return read_submission(
        _file(source),
        summary=None if summary is None else _file(summary),
        method=method,
        rules=rules,
        label_map=None if map is None else load_map(Path(map)),
    )


def assess(
    source: Source | Submission,
    *,
    summary: Source | None = None,
    method: str | None = None,
    rules: str | None = None,
    map: PathLike | None = None,
    overrides: Overrides | None = None,
) -> Assessment:
    """Calculate and check a workbook or a submission, and write nothing.

    `overrides` replaces inputs by name, as the override cells of the audit workbook do.
    """
    if not isinstance(source, Submission):
        source = read(source, summary=summary, method=method, rules=rules, map=map)
    elif any(option is not None for option in (summary, method, map)):
        raise TypeError("summary, method and map apply to reading: pass them to read()")
    typed = {name: _plain(value) for name, value in (overrides or {}).items()}
    return assess_submission(replace(source, overrides={**source.overrides, **typed}), rules)


def audit(
    source: Source | Submission,
    output: PathLike | None = None,
    *,
    summary: Source | None = None,
    method: str | None = None,
    rules: str | None = None,
    map: PathLike | None = None,
    overrides: Overrides | None = None,
    html: PathLike | None = None,
) -> Assessment:
    """Assess, and write the audit workbook to `output`: by default NAME.audit.xlsx, beside it."""
    from ifcosts.writing.audit import audit_workbook

    if output is None and isinstance(source, File | Submission):
        raise TypeError("name an output, since this source has no folder to put it in")
    assessment = assess(
        source, summary=summary, method=method, rules=rules, map=map, overrides=overrides
    )
    inputs = [Path(each) for each in (source, summary, map) if isinstance(each, str | os.PathLike)]
    workbook = audit_path(inputs[0]) if output is None else require_xlsx(Path(output))
    files = {workbook: audit_workbook(assessment)}
    if html is not None:
        from ifcosts.writing.report import html_report

        if Path(html).resolve() == workbook.resolve():
            raise Refusal.because(
                "The workbook and the report have one name.", "Give each its own."
            )
        files[Path(html)] = html_report(assessment).encode("utf-8", "replace")
    write_files(files, protect=inputs)
    return assessment


def diff(
    old: Source | Submission,
    new: Source | Submission,
    *,
    method: str | None = None,
    rules: str | None = None,
    map: PathLike | None = None,
) -> Comparison:
    """Which inputs changed, and a bridge from the old relevant cost to the new."""
    calculations = []
    problems: list[Problem] = []
    for which, source in (("old", old), ("new", new)):
        try:
            calculations.append(assess(source, method=method, rules=rules, map=map).calculation)
        except Refusal as refusal:
            problems += refusal.within(f"the {which} file").problems
    if problems:
        raise Refusal(problems)
    return compare(*calculations)


def audit_path(source: Path) -> Path:
    return source.parent / (source.stem + AUDIT_SUFFIX)


def _plain(override: Any) -> float | Series:
    """A number or a tuple, from a list, a numpy array or a pandas series too."""
    return tuple(override) if np.ndim(override) else float(override)


def _file(source: Source) -> File:
    return source if isinstance(source, File) else File(Path(source).name, read_file(Path(source)))
