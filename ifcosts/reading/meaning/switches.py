"""The cell in which a file selects its case."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from ifcosts.reading.layout import Column, Header, Holds, Line, Token
from ifcosts.reading.layout.headers import caption_of
from ifcosts.reading.meaning.lexicon import gist
from ifcosts.reading.values.ambiguity import only
from ifcosts.reading.values.labels import key, words
from ifcosts.reading.values.units import split_unit
from ifcosts.reading.wording import short

CASE_WORDS = frozenset(words("scenario case"))
_SELECTING = frozenset(
    words("selected select selection selector active live in use used chosen choose choice switch")
    + words("run running current number no index toggle applied model to a of name sensitivity")
    + words("submit submitted submission for shown reported application")
)
_ABOUT_CASES = CASE_WORDS | {"switch", "selector", "selected", "active", "chosen"}
_SUBJECTS = frozenset(("price", "capex", "opex", "cost", "revenue", "output"))
_MARKS = ("x", "✓", "✔")
_LEGEND = re.compile(r"\b(\d)(?:\s*[=:–-]\s*| )([^\d,;/)=]+)")
_LONGEST = 100  # label of a switch
_OTHER_CASE = re.compile(r"(?i)\b(?:low|high|downside|upside)\b[^.,;]{0,12}\b(?:case|scenario)\b")
_CASES = (Holds.LOW, Holds.BASE, Holds.HIGH)
NO_CASES = (Holds.CHANGE, Holds.RIVAL, Holds.PREVIOUS, Holds.TOTAL)


@dataclass(frozen=True)
class Selector:
    """A switch in the file, such as "Scenario in use | 3", or the user's answer."""

    choice: str
    token: Token | None = None
    legend: str = ""  # "1 = Low, 2 = Base"
    is_sure: bool = True  # its label speaks of a case
    subject: frozenset[str] = frozenset()  # "price", in "Price scenario"

    @property
    def said(self) -> str:
        """As the reason for a doubt."""
        return f"the file says “{self.choice}”"

    @property
    def case(self) -> str:
        """By name, if the legend gives one for its number."""
        legend: dict[str, str] = {
            number: name.strip() for number, name in _LEGEND.findall(self.legend)
        }
        return legend.get(self.choice, self.choice)


def selector_in(lines: Iterable[Line]) -> Selector | None:
    """By its label, or else by a value that is the caption of one of several columns."""
    note, answers, headers = None, list[tuple[Line, Token]](), set[Header]()
    switches, above = list[Selector](), ""
    for line in lines:
        if len(line.row) == 1 and caption_of(line.label) in _CASES and is_switch_label(above):
            switches.append(Selector(line.label, line.row[min(line.row)]))
        above = line.label if len(line.row) == 1 else ""
        headers.add(line.header)
        if not line.values and len(words(line.label)) > 4 and _OTHER_CASE.search(line.label):
            note = note or Selector(short(line.label))  # it selects none, and so casts doubt
        if len(line.numbers) > 1 or len(line.label) > _LONGEST or line.row in line.header.rows:
            continue
        if not _ABOUT_CASES.isdisjoint(words(line.label)):
            switches += filter(None, [_switch(line)])
        if line.answer and not (line.numbers or line.answer.is_unit):
            answers.append((line, line.answer))
    if switches:
        cases = {caption_of(each.choice) for each in switches} - {None}
        return replace(switches[0], is_sure=len(cases) < 2)
    columns = ([c for c in each.figures.values() if c.holds not in NO_CASES] for each in headers)
    several = (column for cases in columns if len(cases) > 1 for column in cases)
    captions = {name for column in several if column.has_numbers for name in names_of(column)}
    naming = (
        Selector(token.text, token, is_sure=not CASE_WORDS.isdisjoint(words(line.label)))
        for line, token in answers
        if key(token.text) in captions
    )
    return max(naming, key=lambda each: each.is_sure, default=note)


def is_switch_label(text: str) -> bool:
    """Such as "Selected scenario", which says more than a heading "Scenarios"."""
    said = set(words(text)) if "case" in text.lower() or "scenario" in text.lower() else set()
    return bool(said & CASE_WORDS and said & _SELECTING) and said <= CASE_WORDS | _SELECTING


def _switch(line: Line) -> Selector | None:
    label, _, rest = line.label.partition(":")
    said = set(words(re.split(r"[(\[]", label)[0]))
    marks = [at for at, token in line.row.items() if token.text.lower() in _MARKS]
    column = line.header.figures.get(only(marks) or 0)
    if column and said <= CASE_WORDS | _SELECTING:
        return Selector(column.caption, line.row[marks[0]])
    is_about_cases = not said.isdisjoint(CASE_WORDS) or said in ({"switch"}, {"selector"})
    if not is_about_cases or re.search(r"(?i)of (?:case|scenario)s", label):
        return None
    beside = [each for each in line.row.values() if caption_of(each.text) in _CASES]
    token = next(iter(line.numbers), line.answer) or only(beside)  # it may stand under "Unit"
    choice = token.shown if token else rest.strip()
    legend = " ".join(each.text for each in line.row.values() if each is not token)
    is_switch = (
        said <= CASE_WORDS | _SELECTING
        or caption_of(choice) in _CASES
        or len(_LEGEND.findall(legend)) > 1
    )
    subject = _SUBJECTS & gist(label)
    selector = Selector(choice, token or line.row[min(line.row)], legend, subject=subject)
    return selector if choice and is_switch else None


def is_selected(selector: Selector, name: str) -> bool:
    """Whether the switch names a sheet."""
    chosen = case_in(selector.case)
    return bool(chosen) and chosen <= case_in(name)


def names_of(column: Column) -> set[str]:
    """The column "C - realistic" may be called by either."""
    return {key(part) for part in (column.caption, *re.split(r" [-–] |: ", column.caption))} - {""}


def case_in(name: str) -> set[str]:
    return set(words(f"_ {split_unit(name)[0]}")) - CASE_WORDS  # a leading 2 is no numbering
