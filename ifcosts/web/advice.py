"""Advice as the page gives it: none for a terminal, and none to edit what can be answered here."""

import re
from itertools import filterfalse

from ifcosts.schema import Question

_SENTENCE_END = re.compile(r"(?<=[.?]) (?=[A-Z“])(?![^“]*”)")  # not within a quoted label
_QUOTED = re.compile(r"“(?!ifcosts )[^”]*”")
_FOR_A_TERMINAL = re.compile(r" --[a-z]|“ifcosts |as in [\w.]+=")
_TO_EDIT_THE_FILE = re.compile(r"^(Add a row|Fill in|Remove one|Correct the map)|, remove (it|one)")


def beside_answers(question: Question) -> str:
    """Its first sentence says what is wrong, and so always stays."""
    first, *advice = _SENTENCE_END.split(question.message)
    can_answer = bool(question.candidates or question.field)

    def is_out_of_place(sentence: str) -> bool:
        ours = _QUOTED.sub("", sentence)
        return bool(_FOR_A_TERMINAL.search(ours) or (can_answer and _TO_EDIT_THE_FILE.search(ours)))

    return " ".join((first, *filterfalse(is_out_of_place, advice)))
