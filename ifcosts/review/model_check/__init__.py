"""Checks an applicant's own financial model, and prices its faults. Only its formulas are run."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ifcosts.reading.answers import Answers
from ifcosts.reading.files import limits, load_book
from ifcosts.reading.files.formulas import recalculate
from ifcosts.reading.files.formulas.graph import Place
from ifcosts.reading.files.loading import collector_paused
from ifcosts.reading.grid import Sheet
from ifcosts.reading.reader import File, read_workbook
from ifcosts.reading.reading import Reading
from ifcosts.reading.replies import with_replies
from ifcosts.review.model_check import requirements, soundness
from ifcosts.review.model_check.constants import buried_numbers
from ifcosts.review.model_check.model import Fault, Model, in_words
from ifcosts.review.model_check.patterns import broken_runs
from ifcosts.review.model_check.sums import is_the_whole_sum, short_sums
from ifcosts.schema import Cell, Finding, Severity
from ifcosts.version import JSON_SCHEMA


@dataclass(frozen=True)
class ModelCheck:
    """What was found in a financial model."""

    # The worst first: by severity, then those that feed the relevant cost, then by impact.
    findings: tuple[Finding, ...]
    cells: dict[Finding, tuple[Cell, ...]] = field(repr=False)  # all those of each finding
    reading: Reading = field(repr=False)
    formulas: int

    @property
    def sheets(self) -> tuple[Sheet, ...]:
        return self.reading.sheets

    @property
    def has_errors(self) -> bool:
        return any(finding.severity is Severity.ERROR for finding in self.findings)

    def to_dict(self) -> dict[str, Any]:
        """What `ifcosts check-model --json` prints."""
        return {"schema": JSON_SCHEMA, "findings": [each.to_dict() for each in self.findings]}


def check_model(file: File, answers: Answers, rules: str | None = None) -> ModelCheck:
    """Raises `Refusal` only where the file does not open."""

    with collector_paused():
        book = load_book(file.data, file.name)
        model = Model(book, recalculate(book, limits.EFFORT_FOR_A_MODEL))
        reading, _ = with_replies(read_workbook(file, answers, rules=rules))
        used = (cell for entry in reading.draft.entries for cell in (entry.cell, *entry.cells))
        feeders = {"the relevant cost": model.graph.upstream(model.places(filter(None, used)))}
        faults = list(_faults(model, set[Place]().union(*feeders.values())))

    def fed_by(fault: Fault) -> list[str]:
        # An empty cell is in no graph, but those that read it are.
        readers = (r for p in fault.repair if not model.content(p) for r in model.graph.readers(p))
        places = {*fault.places, *readers}
        return [name for name, sources in feeders.items() if not sources.isdisjoint(places)]

    ranked = []
    for fault, fed in sorted(((f, fed_by(f)) for f in faults), key=lambda each: each[0].rank):
        feeds = f"It feeds {in_words(fed)}." if fed else ""
        message = " ".join(filter(None, (fault.message, feeds)))
        cells = tuple(map(model.cell, fault.places))
        first = cells[0] if cells else None
        finding = Finding(fault.code, fault.severity, message, first, fault.source)
        ranked.append(((fault.rank, not fed, finding.rank), finding, cells))
    ranked.sort(key=lambda each: each[0])
    cells_of = {finding: cells for _, finding, cells in ranked}
    count = sum(bool(content.formula) for _, content in model.cells())
    return ModelCheck(tuple(cells_of), cells_of, reading, count)


def slips(model: Model) -> list[Fault]:
    """The faults that one formula, put back, would mend."""
    breaks = list(broken_runs(model))
    sums = list(short_sums(model, {place for fault in breaks for place in fault.places}))
    return [*(fault for fault in breaks if not is_the_whole_sum(model, fault, sums)), *sums]


def _faults(model: Model, feeding: set[Place]) -> Iterator[Fault]:
    yield from requirements.formulas_and_macros(model)
    yield from (mendable := slips(model))
    yield from soundness.errors(model, feeding)
    yield from soundness.circles(model)
    yield from soundness.links(model)
    yield from soundness.hidden_sheets(model)
    yield from soundness.stale_values(model)
    yield from soundness.unchecked(model)
    yield from buried_numbers(model, feeding, {p for fault in mendable for p in fault.places})
    yield from requirements.missing_parts(model)
