"""One workbook on the page: how it is read under the answers so far, and what that gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath

from ifcosts.batch.plan import Application
from ifcosts.reading.answers import Answers, map_text
from ifcosts.reading.reader import read_workbook
from ifcosts.reading.reading import Reading
from ifcosts.reading.replies import with_replies
from ifcosts.review.assessment import Assessment, assess_submission, calculate_in_full
from ifcosts.review.companions import Join, joined, open_companions
from ifcosts.review.pricing import priced
from ifcosts.schema import Problem, Question, Refusal, Submission
from ifcosts.web.grid import Grid
from ifcosts.web.steps import Steps, answers_of
from ifcosts.web.uploads import Options
from ifcosts.writing.audit import audit_workbook
from ifcosts.writing.report import html_report


@dataclass(frozen=True)
class Audit:
    """An answer or a what-if gives a new audit, so a page's downloads always hold what it shows."""

    files: Application
    options: Options
    companions: tuple[Join, ...]
    steps: Steps
    reading: Reading
    submission: Submission
    problems: Sequence[Problem]  # for which there is no figure yet
    call: str = ""  # the token of the batch that the file was opened from
    typed: Mapping[str, str] = field(default_factory=dict)  # the what-if form, as it was sent

    @classmethod
    def of(cls, files: Application, steps: Steps, options: Options, call: str = "") -> "Audit":
        """Raises `Refusal` only where the workbook does not open."""
        answers, rules = answers_of(steps), options.rules
        opened = read_workbook(files.workbook, answers, summary=files.summary, rules=rules)
        reading = _in_turn(opened, steps) if answers.replies else opened
        others = open_companions(ghg=files.ghg, model=files.model, answers=answers, rules=rules)
        return cls(files, options, others, steps, *_outcome(reading, others), call)

    def answered(self, steps: Steps) -> "Audit":
        outcome = _outcome(_in_turn(self.reading, steps), self.companions)
        return Audit(self.files, self.options, self.companions, steps, *outcome, self.call)

    @property
    def questions(self) -> Sequence[Question]:
        return self.reading.questions

    @property
    def unasked_problems(self) -> list[Problem]:
        """Those that only the calculation finds. The reader's own are asked, in turn."""
        return [each for each in self.problems if each not in self.reading.problems]

    @cached_property
    def grid(self) -> Grid:
        return Grid(self.reading)

    def shows(self, cell: str, subject: str) -> bool:
        """Whether the grid has the cell of this input or finding, and not just one of its name."""
        files = self.files
        parts = (("summary", files.summary), ("ghg", files.ghg), ("model", files.model))
        is_elsewhere = "companion" in subject or any(file and w in subject for w, file in parts)
        return not is_elsewhere and self.grid.locate(cell) is not None

    def assess(self) -> Assessment:
        """Not kept, since to assess it again takes no time."""
        return assess_submission(self.submission)

    def file(self, name: str) -> bytes | None:
        match name:
            case "map.toml":
                heading = f"The answers given for {self.files.workbook.name}."
                text = map_text(self.reading.answers, self.questions, heading)
                return text.encode(errors="replace")
            case "audit.xlsx" if not self.problems:
                return audit_workbook(self.assess())
            case "report.html" if not self.problems:
                return html_report(self.assess()).encode()
        return None

    def file_name(self, ending: str) -> str:
        stem = PurePosixPath(self.files.workbook.name).stem.removesuffix(".audit")
        what_if = ".what-if" if self.submission.overrides else ""
        return f"{stem.removesuffix('.what-if')}{what_if}.{ending}"


def _in_turn(reading: Reading, steps: Steps) -> Reading:
    """A reply needs its question, which an answer given after it may have changed."""
    turn = max((number for number, step in enumerate(steps, 1) if step.answers.replies), default=0)
    replied = (
        with_replies(reading.answered(answers_of(steps[:turn])))[0].answers if turn else Answers()
    )
    return reading.answered(replied + answers_of(steps[turn:]))


def _outcome(
    opened: Reading, companions: Sequence[Join]
) -> tuple[Reading, Submission, Sequence[Problem]]:
    reading = priced(opened)
    try:
        submission = joined(reading.submission(), companions)
        calculate_in_full(submission)
    except Refusal as refusal:
        return reading, reading.draft, refusal.problems
    return reading, submission, ()
