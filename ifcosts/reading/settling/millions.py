"""“mil. EUR” is a million in Czech and a thousand in Spanish. The sizes may tell which."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ifcosts.reading.answers import Answers
from ifcosts.reading.layout import Page
from ifcosts.reading.values.units import parse_unit
from ifcosts.schema import Candidate, Question, Severity

_MIL = re.compile(r"(?i)\bmilj?\b\.?")
_LARGEST = 1000  # in thousands, no amount would then reach a million


def with_millions(pages: Sequence[Page], answers: Answers) -> tuple[Answers, list[Question]]:
    """With a question, as if the user had said so."""
    answered = {typed.casefold() for typed, _ in answers.units}
    found = [
        (text, line)
        for page in pages
        if any("mil" in text.lower() and _MIL.search(text) for text in page.texts)
        for line in page.sketch.lines
        for text in (line.unit.text if line.unit else line.column_unit,)
        if line.numbers and text.casefold() not in answered and _MIL.search(text)
        if (measure := parse_unit(_MIL.sub("million", text))) and measure.currency
    ]
    if not found or any(abs(t.number) >= _LARGEST for _, line in found for t in line.numbers):
        return answers, []
    (typed, line), *_ = found
    meanings = {
        scale: tuple({text: _MIL.sub(scale, text) for text, _ in found}.items())
        for scale in ("million", "billion" if "j" in typed.lower() else "thousand")
    }
    candidates = (
        Candidate(f"It is a {scale}", tuple(f"units.{text}={ours}" for text, ours in units))
        for scale, units in meanings.items()
    )
    message = f"“{typed}” is read as millions, which fits the size of a project. Is that right?"
    question = Question(
        "unit-assumed", typed, message, line.cell, tuple(candidates), severity=Severity.ERROR
    )
    return replace(answers, units=(*answers.units, *meanings["million"])), [question]
