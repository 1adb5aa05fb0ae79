"""Which of several columns of values counts: Low, Base or High; the previous or the current."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from ifcosts.reading.formulas import PICKING, reads
from ifcosts.reading.layout import Column, Header, Holds, Line
from ifcosts.reading.layout.headers import caption_of
from ifcosts.reading.meaning.lexicon import gist
from ifcosts.reading.meaning.switches import CASE_WORDS, NO_CASES, Selector, case_in, names_of
from ifcosts.reading.values.ambiguity import only
from ifcosts.reading.values.dates import parse_date
from ifcosts.reading.values.labels import key, words
from ifcosts.reading.values.units import is_for_sums, parse_unit

_NUMBER = re.compile(r"(?<![\d.,+-])\d+(?![\d.,]| ?%)")
_MONTH = re.compile(r"\b[A-Za-z]{3,9} 20\d\d\b")
_AMOUNT_WORDS = frozenset(words("cost amount value budget capex opex"))
_GROSS = frozenset(words("incl including included inclusive with gross"))
_NET = frozenset(words("net without excl excluding ex before"))
_OWN = (Holds.OTHER, Holds.PROJECT)
_FINAL = frozenset(words("model input final adjusted effective resulting"))


@dataclass(frozen=True)
class Choice:
    position: int | None  # None where nothing tells
    doubt: str = ""  # why it is only a guess
    selected: int | None = None  # the case that a live column stands for


def cases_of(header: Header) -> dict[int, Column]:
    """The columns that might each hold the inputs."""
    taxed = taxed_columns(header)
    captioned = ((at, c) for at, c in header.figures.items() if c.caption and at not in taxed)
    return {at: column for at, column in captioned if column.holds not in NO_CASES}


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
        doubt = in_file.said if in_file and is_other else ""
        return Choice(live, doubt, selected.position if selected else None)
    own = only(header.positions(Holds.PROJECT)) or only(header.positions(Holds.VALUE))
    if at := (own if not selected or selected.doubt else None) or in_euros(header):
        return Choice(at)
    if selected:
        return selected
    if usual := only(header.positions(Holds.BASE)):
        is_unclear = in_file and len(cases) > 1
        return Choice(usual, in_file.said if in_file and is_unclear else "")
    numeric = [at for at, column in cases.items() if column.has_numbers]
    priced = [at for at in numeric if _is_amount(cases[at])]
    totals = [at for at in header.positions(Holds.TOTAL) if at not in taxed_columns(header)]
    at = only(totals) or only(numeric) or only(priced)
    return Choice(at) if at else _latest({at: cases[at] for at in numeric})


def _latest(versions: dict[int, Column]) -> Choice:
    """Of columns that are each captioned with a month and its year."""
    dates = {at: _MONTH.search(column.caption) for at, column in versions.items()}
    days = {typed.day: at for at, said in dates.items() if said and (typed := parse_date(said[0]))}
    if len(days) == len(versions) == 2:
        return Choice(days[max(days)], "only its date says that it replaces the other")
    return Choice(None)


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
        at for at in line.row if at in columns and {*words(columns[at].caption)} <= CASE_WORDS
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
        is_case = CASE_WORDS & {word for at in own for word in words(header.columns[at].caption)}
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
    if (at := column_named(selector.case, cases)) is not None:
        return Choice(at, "" if selector.is_sure and is_its_table else selector.said)
    if not selector.choice.isdecimal():
        return None
    if numbered := [at for at, c in cases.items() if selector.choice in _NUMBER.findall(c.caption)]:
        return Choice(numbered[0])
    places = [at for at, column in cases.items() if column.has_numbers]
    if 0 < int(selector.choice) <= len(places) and len({cases[at].unit for at in places}) == 1:
        doubt = f"the switch says {selector.choice}, and the columns were counted from the left"
        return Choice(places[int(selector.choice) - 1], doubt)
    return None


def column_named(name: str, columns: dict[int, Column]) -> int | None:
    spelt = [at for at, column in columns.items() if case_in(column.caption) == case_in(name)]
    spelt = spelt or [at for at, column in columns.items() if key(name) in names_of(column)]
    return only(spelt) or only([at for at, c in columns.items() if c.holds is caption_of(name)])


def _is_amount(column: Column) -> bool:
    """Beside a quantity, a share or a price."""
    said, is_sum = set(words(column.caption)) - {"annual", "total"}, is_for_sums(column.unit)
    return bool(is_sum or (said and said <= _AMOUNT_WORDS)) and said.isdisjoint(("price", "unit"))
