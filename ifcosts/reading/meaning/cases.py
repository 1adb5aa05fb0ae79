"""Which of several columns of values counts: Low, Base or High; the previous or the current."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ifcosts.reading.formulas import PICKING, reads
from ifcosts.reading.layout import Column, Header, Holds, Line, Token
from ifcosts.reading.layout.headers import caption_of
from ifcosts.reading.meaning.lexicon import gist
from ifcosts.reading.values.ambiguity import only
from ifcosts.reading.values.labels import key, words
from ifcosts.reading.values.units import parse_unit, split_unit
from ifcosts.reading.wording import short

_CASE_WORDS = frozenset(words("scenario case"))
_SELECTING = frozenset(
    words("selected select selection selector active live in use used chosen choose choice switch")
    + words("run running current number no index toggle applied model to a of name sensitivity")
    + words("submit submitted submission for shown reported application")
)
_NUMBER = re.compile(r"(?<![\d.,+-])\d+(?![\d.,]| ?%)")
_SUBJECTS = frozenset(("price", "capex", "opex", "cost", "revenue", "output"))
_MARKS = ("x", "✓", "✔")
_LEGEND = re.compile(r"\b(\d)(?:\s*[=:–-]\s*| )([^\d,;/)=]+)")
_LONGEST = 100  # label of a switch
_OTHER_CASE = re.compile(r"(?i)\b(?:low|high|downside|upside)\b[^.,;]{0,12}\b(?:case|scenario)\b")
_AMOUNT_WORDS = frozenset(words("cost amount value budget capex opex"))
_GROSS = frozenset(words("incl including included inclusive with gross"))
_NET = frozenset(words("net without excl excluding ex before"))
_CASES = (Holds.LOW, Holds.BASE, Holds.HIGH)
_OWN = (Holds.OTHER, Holds.PROJECT)
_FINAL = frozenset(words("model input final adjusted effective resulting"))
_NO_CASES = (Holds.CHANGE, Holds.RIVAL, Holds.PREVIOUS, Holds.TOTAL)


@dataclass(frozen=True)
class Selector:
    """A switch in the file, such as "Scenario in use | 3", or the user's answer."""

    choice: str
    token: Token | None = None
    legend: str = ""  # "1 = Low, 2 = Base"
    is_sure: bool = True  # its label speaks of a case
    subject: frozenset[str] = frozenset()  # "price", in "Price scenario"


@dataclass(frozen=True)
class Choice:
    position: int | None  # None where nothing tells
    doubt: str = ""  # why it is only a guess
    selected: int | None = None  # the case that a live column stands for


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
        switches += filter(None, [_switch(line)])
        if line.answer and not (line.numbers or line.answer.is_unit):
            answers.append((line, line.answer))
    if switches:
        cases = {caption_of(each.choice) for each in switches} - {None}
        return replace(switches[0], is_sure=len(cases) < 2)
    several = (cases for cases in map(cases_of, headers) if len(cases) > 1)
    captions = {
        name for cases in several for c in cases.values() if c.has_numbers for name in _names(c)
    }
    naming = (
        Selector(token.text, token, is_sure=not _CASE_WORDS.isdisjoint(words(line.label)))
        for line, token in answers
        if key(token.text) in captions
    )
    return max(naming, key=lambda each: each.is_sure, default=note)


def is_switch_label(text: str) -> bool:
    """Such as "Selected scenario", which says more than a heading "Scenarios"."""
    said = set(words(text)) if "case" in text.lower() or "scenario" in text.lower() else set()
    return bool(said & _CASE_WORDS and said & _SELECTING) and said <= _CASE_WORDS | _SELECTING


def _switch(line: Line) -> Selector | None:
    label, _, rest = line.label.partition(":")
    said = set(words(re.split(r"[(\[]", label)[0]))
    marks = [at for at, token in line.row.items() if token.text.lower() in _MARKS]
    if (
        said <= _CASE_WORDS | _SELECTING
        and said
        and (column := line.header.figures.get(only(marks) or 0))
    ):
        return Selector(column.caption, line.row[marks[0]])
    is_about_cases = not said.isdisjoint(_CASE_WORDS) or said in ({"switch"}, {"selector"})
    if not is_about_cases or re.search(r"(?i)of (?:case|scenario)s", label):
        return None
    beside = (each for each in line.row.values() if caption_of(each.text) in _CASES)
    token = next(iter(line.numbers), line.answer) or next(beside, None)  # it may stand under "Unit"
    choice = token.shown if token else rest.strip()
    legend = " ".join(each.text for each in line.row.values() if each is not token)
    is_switch = (
        said <= _CASE_WORDS | _SELECTING
        or caption_of(choice) in _CASES
        or len(_LEGEND.findall(legend)) > 1
    )
    subject = _SUBJECTS & gist(label)
    selector = Selector(choice, token or line.row[min(line.row)], legend, subject=subject)
    return selector if choice and is_switch else None


def cases_of(header: Header) -> dict[int, Column]:
    """The columns that might each hold the inputs."""
    taxed = taxed_columns(header)
    captioned = ((at, c) for at, c in header.figures.items() if c.caption and at not in taxed)
    return {at: column for at, column in captioned if column.holds not in _NO_CASES}


def taxed_columns(header: Header) -> set[int]:
    """The VAT and the sums that include it, if another column has the sums without it."""
    said = {at: set(words(column.token.text)) for at, column in header.figures.items()}
    taxed = {at for at, column in header.figures.items() if _is_taxed(column)}
    if (
        taxed
        and header.holds(last := max(said)) in (Holds.TOTAL, Holds.OTHER)
        and last - 1 in taxed
    ):
        taxed |= (
            {last} if said[last] & {"total", "gross", "sum"} and not said[last] & _NET else set()
        )
    return taxed if len(taxed) < len(said) else set()


def _is_taxed(column: Column) -> bool:
    """Whether a column holds the tax itself, or a sum that includes it."""
    said = {word for word in words(column.caption) if not word.isdecimal()}
    is_tax = said <= {"vat", "percentage", "amount"}
    return "vat" in said and (is_tax or not said.isdisjoint(_GROSS))


def chosen_column(
    header: Header, lines: Sequence[Line], in_file: Selector | None, answer: str
) -> Choice:
    if answer and (at := column_named(answer, header.figures)) is not None:
        return Choice(at)
    cases, rows = cases_of(header), [x for x in lines if x.values and not x.timeline]
    selected = _selected(in_file, cases, rows) if in_file and len(cases) > 1 else None
    if live := only(header.positions(Holds.LIVE)) or _picking(cases, rows):
        is_other = in_file and selected and not selected.doubt and _differ(rows, live, selected)
        doubt = f"the file says “{in_file.choice}”" if in_file and is_other else ""
        return Choice(live, doubt, selected.position if selected else None)
    own = only(header.positions(Holds.PROJECT)) or only(header.positions(Holds.VALUE))
    if at := (own if not selected or selected.doubt else None) or in_euros(header):
        return Choice(at)
    if selected:
        return selected
    if usual := only(header.positions(Holds.BASE)):
        is_unclear = in_file and len(cases) > 1
        return Choice(usual, f"the file says “{in_file.choice}”" if in_file and is_unclear else "")
    numeric = [at for at, column in cases.items() if column.has_numbers]
    priced = [at for at in numeric if _is_amount(cases[at])]
    totals = [at for at in header.positions(Holds.TOTAL) if at not in taxed_columns(header)]
    return Choice(only(totals) or only(numeric) or only(priced))


def _picking(cases: dict[int, Column], rows: Sequence[Line]) -> int | None:
    """A live column, whatever its caption: its formulas pick one of the others."""
    picks = {
        at
        for row in rows
        for at, token in row.values.items()
        if at in cases and PICKING.match(token.content.formula or "")
        if sum(reads(token, other) for other in row.tokens) > 1
    }
    return only([*picks])


def _differ(rows: Sequence[Line], at: int, other: Choice) -> bool:
    pairs = ((row.values.get(at), row.values.get(other.position or 0)) for row in rows)
    return any(one.shown != two.shown for one, two in pairs if one and two)


def worked_out_from(header: Header, lines: Sequence[Line], chosen: int) -> Choice | None:
    """A last column that is calculated from the chosen one, in its unit, is the one that counts."""
    last = max(header.figures)
    column = header.columns[last]
    is_alike = column.unit in ("", header.columns[chosen].unit) and last not in taxed_columns(
        header
    )
    is_final = column.holds is Holds.TOTAL or not _FINAL.isdisjoint(words(column.caption))
    pairs = [(x.values[last], x.values[chosen]) for x in lines if x.values.keys() >= {last, chosen}]
    if (
        is_alike
        and is_final
        and any(reads(*pair) and pair[0].shown != pair[1].shown for pair in pairs)
    ):
        return Choice(last, f"it is calculated from “{header.columns[chosen].token.text}”")
    return None


def case_of_row(line: Line) -> int | None:
    """The column that a row names for itself, under "Case"."""
    columns = line.header.columns
    captioned = (
        at for at in line.row if at in columns and {*words(columns[at].caption)} <= _CASE_WORDS
    )
    names = (line.row[at].text for at in captioned if line.row[at].is_text and columns[at].caption)
    return next(filter(None, (column_named(name, line.header.figures) for name in names)), None)


def unexplained(header: Header, lines: Sequence[Line], chosen: int) -> str:
    """Why a total, a base or a current column may not be the one: another has other figures."""
    own = [
        at
        for at, c in cases_of(header).items()
        if c.holds in _OWN and c.has_numbers and at != chosen
    ]
    holds = header.holds(chosen)
    if not own or holds not in (Holds.TOTAL, Holds.LIVE, Holds.BASE):
        return ""
    rows = [
        (line.values[chosen], [line.values[at].number for at in own if at in line.values])
        for line in lines
        if chosen in line.values and not line.timeline
    ]
    if holds is Holds.TOTAL:
        is_told = all(
            math.isclose(sum(parts), total.number, rel_tol=0.01) for total, parts in rows if parts
        )
    else:
        is_case = _CASE_WORDS & {word for at in own for word in words(header.columns[at].caption)}
        is_picked = all(token.number in others for token, others in rows if others)
        is_told = bool(is_case or is_picked or len(cases_of(header)) > 2)
    return "" if is_told else f"“{header.columns[own[0]].caption}” stands beside it"


def is_by_unit(header: Header) -> bool:
    """Whether nothing but their units tells its columns of figures apart."""
    columns = header.figures.values()
    captions = {key(column.caption) for column in columns if column.caption != column.unit} - {""}
    units = {column.unit for column in columns}
    return len(captions) < 2 and len(units - {""}) == len(columns) > 1


def in_euros(header: Header) -> int | None:
    """Of the same amounts in several currencies."""
    measures = {at: parse_unit(column.unit) for at, column in header.figures.items()}
    money = {at: measure.currency for at, measure in measures.items() if measure}
    is_each = is_by_unit(header) and len(set(money.values()) - {None}) == len(measures)
    return only([at for at, currency in money.items() if currency == "EUR"]) if is_each else None


def _selected(selector: Selector, cases: dict[int, Column], rows: Sequence[Line]) -> Choice | None:
    """A switch for the prices may not be one for the costs."""
    is_its_table = not selector.subject or any(selector.subject & gist(row.label) for row in rows)
    legend = {number: name.strip() for number, name in _LEGEND.findall(selector.legend)}
    if (at := column_named(legend.get(selector.choice, selector.choice), cases)) is not None:
        return Choice(
            at, "" if selector.is_sure and is_its_table else f"the file says “{selector.choice}”"
        )
    if not selector.choice.isdecimal():
        return None
    if numbered := [at for at, c in cases.items() if selector.choice in _NUMBER.findall(c.caption)]:
        return Choice(numbered[0])
    places = [at for at, column in cases.items() if column.has_numbers]
    if 0 < int(selector.choice) <= len(places) and len({cases[at].unit for at in places}) == 1:
        doubt = f"the switch says {selector.choice}, and the columns were counted from the left"
        return Choice(places[int(selector.choice) - 1], doubt)
    return None


def is_selected(selector: Selector, name: str) -> bool:
    """Whether the switch names a sheet."""
    legend = {number: case.strip() for number, case in _LEGEND.findall(selector.legend)}
    chosen = _case(legend.get(selector.choice, selector.choice))
    return bool(chosen) and chosen <= _case(name)


def column_named(name: str, columns: dict[int, Column]) -> int | None:
    spelt = [at for at, column in columns.items() if _case(column.caption) == _case(name)]
    spelt = spelt or [at for at, column in columns.items() if key(name) in _names(column)]
    return only(spelt) or only([at for at, c in columns.items() if c.holds is caption_of(name)])


def _names(column: Column) -> set[str]:
    """The column "C - realistic" may be called by either."""
    return {key(part) for part in (column.caption, *re.split(r" [-–] |: ", column.caption))} - {""}


def _case(name: str) -> set[str]:
    return set(words(f"_ {split_unit(name)[0]}")) - _CASE_WORDS  # a leading 2 is no numbering


def _is_amount(column: Column) -> bool:
    """Beside a quantity, a share or a price."""
    said, measure = set(words(column.caption)) - {"annual", "total"}, parse_unit(column.unit)
    is_sum = measure and measure.currency and not measure.in_one_year().per
    return bool(is_sum or (said and said <= _AMOUNT_WORDS)) and said.isdisjoint(("price", "unit"))
