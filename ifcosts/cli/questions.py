"""Open questions in the terminal, each with the options that would answer it."""

import os
import re
import shlex
from collections.abc import Sequence

from ifcosts.cli.terminal import say, say_wrapped
from ifcosts.reading.answers import ways_to_answer
from ifcosts.schema import Question, Refusal
from ifcosts.schema.questions import Unsettled

_MOST_SHOWN = 12


def show_questions(
    questions: Sequence[Question], *, in_full: bool = False, err: bool = False
) -> None:
    say(f"Questions: {len(questions) or 'none'}", bold=True, err=err)
    shown = questions if in_full else questions[:_MOST_SHOWN]
    for number, question in enumerate(shown, 1):
        reach = question.impact is not None and f"could move it by {question.impact:,.0f} EUR"
        details = ", ".join(str(each) for each in (question.cell, reach) if each)
        heading = f"  {number}. {question.severity}: {question.code}"
        say(f"{heading} ({details})" if details else heading, colour="yellow", err=err)
        say_wrapped(question.message, "     ", err=err)
        show_ways(question, err=err)
    if more := len(questions) - len(shown):
        say(f"  `ifcosts read` lists {more} more.", err=err)


def show_refusal(refusal: Refusal) -> None:
    """A reason that is also a question has its answers under it."""
    questions = list(refusal.questions) if isinstance(refusal, Unsettled) else []
    count = len(refusal.problems)
    say(f"Refused{f', for {count} reasons' if count > 1 else ''}:", colour="red", err=True)
    for problem in refusal.problems:
        say(f"  - {problem}", err=True)
        if same := next((each for each in questions if problem.message in each.message), None):
            questions.remove(same)
            show_ways(same, err=True)
    if questions:
        say(err=True)
        show_questions(questions, err=True)


def show_ways(question: Question, *, err: bool = False) -> None:
    for way in ways_to_answer(question):
        options = " ".join(f"--set {_quoted(setting)}" for setting in way.settings)
        say(f"     - {way.label}: {options}", err=err)


def _quoted(setting: str) -> str:
    """To be pasted into a shell, which must not act on anything in an applicant's label."""
    if re.fullmatch(r"[\w.=/-]+%?", setting, re.ASCII):
        return setting
    is_windows = os.name == "nt"
    if not re.search('["“”„$`]' if is_windows else r'["$`\\!]', setting):
        return f'"{setting}"'  # the only quotes that cmd.exe knows
    if is_windows:
        return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", setting) + "'"  # PowerShell's
    return shlex.quote(setting)
