"""A file read as one method: the submission, or the problems that stand in its way."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from ifcosts.methods import Method
from ifcosts.reading.answers import Answers
from ifcosts.reading.inputs import remarks
from ifcosts.reading.inputs.clues import Clues
from ifcosts.reading.inputs.complaints import Misfit, title_of
from ifcosts.reading.inputs.doubts import doubts
from ifcosts.reading.inputs.elsewhere import Elsewhere
from ifcosts.reading.inputs.mapped import mapped_rows, with_mapped
from ifcosts.reading.inputs.match import As, Match
from ifcosts.reading.inputs.outcome import Outcome
from ifcosts.reading.inputs.pages import Page
from ifcosts.reading.inputs.sheets import Survey, survey
from ifcosts.reading.inputs.spelt_tables import spelt_cells
from ifcosts.reading.inputs.vocabulary import vocabulary_of
from ifcosts.reading.wording import listing, short
from ifcosts.schema import Finding, Problem, Severity, Submission


class Attempt:
    def __init__(
        self,
        pages: Sequence[Page],
        method: Method,
        rules: str | None,
        label_map: Answers,
        *,
        has_rivals: bool = True,
    ) -> None:
        self.method = method
        self._pages = pages
        self._vocabulary = vocabulary_of(method.name, label_map, has_rivals=has_rivals)
        inputs, others = survey(pages, self._vocabulary)
        self.is_template = any(each.is_template for each in inputs)
        self._elsewhere = Elsewhere(others)
        rows = [match for each in inputs for match in self._screened(each)]
        mapped = list(mapped_rows(label_map, pages, method.form))
        self._rows = with_mapped([*rows, *self._elsewhere.claims], mapped)
        self._read = partial(
            Outcome,
            method=method,
            vocabulary=self._vocabulary,
            rules=rules,
            decimal_mark=label_map.decimal,
            is_template=self.is_template,
        )
        self._outcome = self._read(self._rows)
        self._notes: list[Finding] = []
        if self._lacks_inputs:
            self._try_spelt_tables()
            self._try_other_sheets()

    @classmethod
    def best(
        cls, method: Method, pages: Sequence[Page], rules: str | None, label_map: Answers
    ) -> "Attempt":
        """A stray title such as "Reference" may hide the project's inputs: then do without it."""
        first = cls(pages, method, rules, label_map)
        title = first._rival_title() if first._lacks_inputs else ""
        if not title:
            return first
        second = cls(pages, method, rules, label_map, has_rivals=False)
        if second.problem_count:
            return first
        message = (
            f"The rows under “{title}” are read by their labels alone, as the project's inputs "
            "would be missing otherwise. Check that none is about what it is compared with."
        )
        second._notes.append(Finding("doubtful-input", Severity.WARNING, message))
        return second

    @property
    def _lacks_inputs(self) -> bool:
        return any(problem.missing for problem in self._outcome.problems)

    def _rival_title(self) -> str:
        texts = (text for page in self._pages for text in (page.name, *sorted(page.short_texts)))
        known = self._vocabulary
        return next((text for text in texts if known.is_rival(text) and not known.named(text)), "")

    def _screened(self, sheet: Survey) -> Iterator[Match]:
        """Another method's input is not a line of whatever heading stands above it."""
        for match in sheet.matches:
            is_guess = match.kind in (As.LINE, As.PART) and not sheet.is_template
            if is_guess and remarks.method_that_asks_for(match.row.label, self.method):
                yield Match(match.row, As.NOTHING)
            else:
                yield match

    def _try_spelt_tables(self) -> None:
        unused = [each for each in self._rows if each.kind in (As.NOTHING, As.PART)]
        if not (cells := spelt_cells(unused, self._vocabulary)):
            return
        rows = [cells.get(each, each) for each in self._rows]
        outcome = self._read(rows)
        if len(outcome.problems) < len(self._outcome.problems):
            self._rows, self._outcome = rows, outcome
            first, *_ = cells.values()
            names = listing(list(dict.fromkeys(short(m.name) for m in cells.values())))
            table = self.method.form.section_of[first.fields[0].name]
            self._note(f"These are read as the rows of the table “{table}”: {names}.", first)

    def _try_other_sheets(self) -> None:
        if not (borrowed := self._elsewhere.cures_for(self._outcome.problems)):
            return
        self._outcome = self._read([*self._rows, *borrowed])
        for match in borrowed:
            self._note(
                f"{title_of(match)} is taken from the sheet “{match.row.place.sheet}”, which does "
                "not look like a sheet of inputs. Check that it is the one meant.",
                match,
            )

    def _note(self, message: str, match: Match) -> None:
        self._notes.append(Finding("doubtful-input", Severity.NOTE, message, match.row.cell))

    @property
    def rows_understood(self) -> int:
        report = self._outcome.report
        misfits = sum(isinstance(each, Misfit) for each in report.complaints)
        numbers = sum(match.is_labelled_number for match in self._rows)
        return numbers - len(report.unused_rows) - misfits

    @property
    def is_flawless(self) -> bool:
        return not (self.problem_count or self._outcome.report.unused_rows or self._notes)

    @property
    def is_blank(self) -> bool:
        gives_numbers = any(each.fit for each in self._outcome.found)
        return not gives_numbers and not self._outcome.report.complaints

    @property
    def problem_count(self) -> int:
        return len(self._outcome.report.complaints) + len(self._outcome.problems)

    def problems(self) -> list[Problem]:
        report = self._outcome.report
        complaints = sorted(report.complaints, key=lambda each: each.match.row.place)
        clues = Clues(self._pages, self._vocabulary, self._elsewhere, report.unused_rows)
        problems = clues.added_to(self._outcome.problems, is_template=self.is_template)
        # An unknown sector may be why there is no cost of equity.
        causes = report.unknown_choices if self._lacks_inputs else []
        return [*(each.problem for each in (*complaints, *causes)), *problems]

    def submission(self, *notes: Finding) -> Submission:
        outcome = self._outcome
        findings = (
            *notes,
            *self._notes,
            *outcome.report.findings,
            *remarks.unused_rows(outcome.report.unused_rows, self._vocabulary, self.method),
            *self._elsewhere.findings(outcome.submission, outcome.units),
            *remarks.provenance(outcome.found, {page.name: page.sheet for page in self._pages}),
            *doubts(outcome.found, self._vocabulary, outcome.units),
        )
        return replace(outcome.submission, findings=findings) if findings else outcome.submission
