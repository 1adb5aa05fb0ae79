"""Rows that say what the columns below them hold."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from enum import IntEnum, auto
from functools import cached_property, lru_cache

from ifcosts.reading.layout.titles import money_in
from ifcosts.reading.layout.tokens import CODE, Kind, Row, Token, has_values
from ifcosts.reading.values.labels import key, words
from ifcosts.reading.values.numbers import is_placeholder
from ifcosts.reading.values.periods import EVERY, SAYS_YEARLY
from ifcosts.reading.values.unit_words import DIMENSIONS
from ifcosts.reading.values.units import parse_unit, split_unit


class Holds(IntEnum):
    LABEL = auto()
    GROUP = auto()  # the heading of each line, beside it
    UNIT = auto()
    REMARK = auto()  # never a value, a label or a unit
    JUSTIFICATION = auto()
    # The rest hold figures.
    VALUE = auto()
    TOTAL = auto()
    LOW = auto()
    BASE = auto()
    HIGH = auto()
    LIVE = auto()  # the case that is selected, or the current version
    PREVIOUS = auto()
    CHANGE = auto()
    PROJECT = auto()
    RIVAL = auto()  # what the project is compared with
    OTHER = auto()  # a caption of the applicant's own


_WORDS_ONLY = (Holds.LABEL, Holds.GROUP, Holds.UNIT, Holds.REMARK, Holds.JUSTIFICATION)
_CAPTIONS = {
    key(caption): holds
    for holds, captions in {
        Holds.LABEL: "Input|Parameter|Item|Label|Name|Line|Line item|Assumption|Input parameter"
        "|Variable|Cost item|Component|Key input|Driver|Designation|Position|Hypothesis|Metric"
        "|Input name|Particulars|Specification",
        Holds.GROUP: "Category|Family|Group|Section|Block|Area|Type|Cost type|Cost category|Class"
        "|Cost group"
        "|Applies to|Topic area|Theme",
        Holds.VALUE: "Value|Amount|Input value|Constant|Figure|Assumed value|Wert|Valeur",
        Holds.UNIT: "Unit|UoM|U.M.|Unit of measure|Unit of measurement|Currency|Einheit|Unité"
        "|Unidad",
        Holds.REMARK: "Guidance|Help|Note|Comment|Remark|Source|Explanation|Reference|Ref|Clause|ID"
        "|No|Nr|Code|Sign|Status|Owner|Confidence|Basis|Evidence|Source / comment|Notes / source"
        "|Last updated|Page|Description|Details|Definition|Data source|Pos|WBS|Reason|Symbol",
        Holds.LIVE: "In use|Case in use|Scenario in use|Value in use",
        Holds.JUSTIFICATION: "Justification|Rationale",
        Holds.TOTAL: "Total|Sum|Total cost|Row total|Total amount|Lifetime total",
    }.items()
    for caption in captions.split("|")
}
_DESCRIPTIONS = frozenset(map(key, ("Description", "Details", "Definition")))
# A caption is one of these words, and any of the fillers.
_VERSIONS = {
    word: holds
    for holds, said in {
        Holds.CHANGE: "change delta δ difference diff variance deviation movement",
        Holds.LIVE: "live active selected chosen applied used running current new revised"
        " updated latest final resubmission now present valid approved corrected",
        Holds.PREVIOUS: "previous old prior original last former earlier superseded initial"
        " replaced outdated obsolete cancelled withdrawn",
        Holds.LOW: "low lower min minimum downside pessimistic worst",
        Holds.HIGH: "high higher upper max maximum upside optimistic best",
        Holds.BASE: "base central mid medium expected likely realistic",
        Holds.RIVAL: "reference conventional counterfactual benchmark",
        Holds.PROJECT: "project innovative innovation proposed",
    }.items()
    for word in words(said)
}
_FILLERS = frozenset(
    words("case scenario value input in version submission application estimate model most bound")
    + words("round call bid issue forecast budget")
    + words("rev plant technology system process if our this vs to percentage assumption figure")
)
_IN_FORCE = re.compile(
    r"(?i)\((?:in force|current|adopted|to be submitted)\)|(?:^|\()this (?:submission|bid|app)"
)
_FOR_A_YEAR = re.compile(rf"(?i)^(?!.*\b(?:semi|bi|half|non)).*(?:{SAYS_YEARLY.pattern[4:]})")
_NUMBERED = re.compile(r"v?\d+")
_IDENTIFIER = re.compile(r"[^\W_]+(?:_[^\W_]+)+")  # "cpx_kiln"
_NO_UNIT = re.compile(r"[A-Z]|a|(?i:no)")  # more likely a code or an answer
_LONGEST_CAPTION = 70
_DISTINCT = 0.8  # of the labels in a column, which may repeat for another plant
SAMPLE = 8  # rows under a header that tell what its columns hold


@dataclass(frozen=True)
class Column:
    holds: Holds
    token: Token
    caption: str  # without its unit
    unit: str = ""
    has_numbers: bool = False  # in the first rows below

    @property
    def has_figures(self) -> bool:
        return self.holds not in _WORDS_ONLY


@dataclass(frozen=True, eq=False)
class Header:
    columns: Mapping[int, Column] = field(default_factory=dict)  # by position
    corner: Token | None = None  # a text before the captions: a heading, or what the rows are
    unit: str = ""  # that the corner sets
    rows: tuple[Row, ...] = ()
    tier: Row = field(default_factory=dict)  # captions above these, each over several columns

    def holds(self, position: int) -> Holds | None:
        return column.holds if (column := self.columns.get(position)) else None

    def positions(self, *holds: Holds) -> Sequence[int]:
        if holds not in self._positions:
            self._positions[holds] = [at for at, c in self.columns.items() if c.holds in holds]
        return self._positions[holds]

    @cached_property
    def _positions(self) -> dict[tuple[Holds, ...], Sequence[int]]:
        return {}

    @cached_property
    def asides(self) -> frozenset[int]:
        """The positions of units, remarks and the like, where no label or value stands."""
        return frozenset(self.positions(Holds.UNIT, Holds.REMARK, Holds.JUSTIFICATION, Holds.GROUP))

    @cached_property
    def figures(self) -> dict[int, Column]:
        return {at: column for at, column in self.columns.items() if column.has_figures}

    @cached_property
    def is_table(self) -> bool:
        """Whether only the applicant's own captions tell its figures apart."""
        held = {column.holds for column in self.figures.values()}
        return held - {Holds.TOTAL} == {Holds.OTHER}

    @cached_property
    def is_for_lists(self) -> bool:
        """Whether lines of any kind could stand under it, as under "Value" but not "EURk"."""
        own = (Holds.OTHER, Holds.TOTAL)
        return any(column.caption and column.holds not in own for column in self.figures.values())

    def goes_on_in(self, row: Row) -> bool:
        """Whether a row of words is an entry of this register, with a text for its value."""
        filled = {self.holds(at) for at in row}
        is_entry = filled > {Holds.LABEL, Holds.REMARK} and filled & {Holds.VALUE, Holds.LIVE}
        said = {caption_of(row[at].text) for at in row if at in self.figures}
        return bool(is_entry) and said <= {None, Holds.RIVAL}  # the method may be "Reference plant"

    def with_units(self, row: Row) -> "Header | None":
        """The header with the row of units under it, if that is what the row is."""
        under = {at: token for at, token in row.items() if at in self.figures}
        is_units = all(token.kind in (Kind.UNIT, Kind.NOTHING) for token in under.values())
        if not (under and is_units) or any(
            caption_of(token.text) is not Holds.UNIT for at, token in row.items() if at not in under
        ):
            return None
        units = {
            at: replace(self.columns[at], unit=t.text) for at, t in under.items() if not t.is_value
        }
        return replace(self, columns={**self.columns, **units}, rows=(*self.rows, row))

    def under(self, above: "Header") -> "Header":
        """A column is that of the case or the plant which is named above it, unless it is old."""
        spanned = {
            at + step: column
            for at, column in above.figures.items()
            for step in range(_width(column.token))
        }
        named = {
            at: replace(upper, unit=column.unit or upper.unit, has_numbers=column.has_numbers)
            for at, column in self.columns.items()
            if column.holds in (Holds.VALUE, Holds.LIVE, Holds.OTHER) and (upper := spanned.get(at))
        }
        captions = {key(self.columns[at].caption) for at in named}
        is_a_plant = any(column.holds is Holds.RIVAL for column in named.values())
        is_each = len({column.token for column in named.values()}) == len(named) > 1
        if not (is_each and (is_a_plant or len(captions) == 1)):
            return replace(self, tier={at: column.token for at, column in above.figures.items()})
        asides = {at: above.columns[at] for at in above.asides}
        return replace(self, columns=dict(sorted({**asides, **self.columns, **named}.items())))


def _width(token: Token) -> int:
    return token.merged.right - token.merged.left + 1 if token.merged else 1


@dataclass(frozen=True)
class Below:
    """What the first rows under a header hold, by position."""

    numbers: Set[int] = frozenset()
    units: Set[int] = frozenset()
    texts: Mapping[int, list[str]] = field(default_factory=dict)
    dates: Set[int] = frozenset()  # and nothing else


def what_is_below(top: Row, rows: Sequence[Row]) -> Below:
    """As far as the next row of captions, or the next list. A register may start with words."""
    is_sure = known_captions(top) > 2
    if rows and sum(bool(t.merged) for t in top.values()) > 1 and not has_values(rows[0]):
        rows = rows[1:]  # each caption has several under it
    numbers: set[int] = set()
    texts: dict[int, list[str]] = defaultdict(list)
    units, dates, others = Counter[int](), set[int](), set[int]()
    for row in rows:
        figures = {at for at, token in row.items() if token.is_value and len(row) > 1}
        figures -= {at for at in figures if row[at].text and EVERY.match(row[at].text)}
        worded = [at for at, token in row.items() if token.is_text]
        is_captions = not figures and len(worded) > 1 and (numbers or len(row) > 2)
        if not numbers and len({row[at].text for at in worded}) == 2 < len(worded):
            continue  # one answer, the same in every column
        is_captions = is_captions and (not is_sure or known_captions(row) > 2)
        if is_captions or (figures and any(row[at].is_unit for at in numbers & row.keys())):
            break
        is_by_unit = all(at in top and top[at].is_unit for at in numbers | figures)
        numbers |= figures if numbers <= figures or is_by_unit else set()
        for at in figures:
            (dates if row[at].kind is Kind.DATE else others).add(at)
        for at in worded if figures else ():
            texts[at].append(row[at].text)
        units.update(at for at, t in row.items() if t.is_unit and not _NO_UNIT.fullmatch(t.text))
    in_units = {at for at, count in units.items() if count > 1 and count >= len(texts.get(at, ()))}
    worded_at = {at: texts[at] for at in sorted(texts) if at not in in_units}
    return Below(numbers, in_units, worded_at, dates - others if others else set())


@lru_cache(maxsize=8192)
def is_code(text: str) -> bool:
    """Whether a text only numbers a line or stands for it, if another names it."""
    return bool(CODE.fullmatch(text) or _IDENTIFIER.fullmatch(text))


def known_captions(row: Row) -> int:
    return sum(bool(caption_of(token.text)) for token in row.values())


@lru_cache(maxsize=8192)
def caption_of(text: str) -> Holds | None:
    if len(text) > _LONGEST_CAPTION:
        return None
    bare = split_unit(text)[0]
    for spelling in (bare, bare.partition("(")[0]):
        said = {word for word in words(spelling) if not _NUMBERED.fullmatch(word)} - _FILLERS
        if holds := _CAPTIONS.get(key(spelling)):
            return holds
        if said and said <= _VERSIONS.keys():
            return next(holds for word, holds in _VERSIONS.items() if word in said)
    return Holds.REMARK if text == "#" else None


def header_of(row: Row, below: Below, *, heads_periods: bool = False) -> Header | None:
    if has_values(row):
        return None
    columns = {at: _column(token) for at, token in row.items()}
    start, first = next(iter(row.items()), (0, None))
    if first and len(row) == 2 and CODE.fullmatch(first.text) and max(row) in below.texts:
        return None  # "II. | Revenues, EURk" is a heading
    corner = None
    is_caption = first and columns[start].holds in (*_WORDS_ONLY, Holds.VALUE)
    under = below.texts.get(start, ())
    is_caption = is_caption and bool(columns[start].caption or not under)  # "EURk", over the labels
    after = below.texts.get(start + 1, ())
    has_labels = any(c.holds is Holds.LABEL and at in below.texts for at, c in columns.items())
    has_labels |= len(set(after)) == len(under) and len(row) > 2
    if has_labels and not is_caption and 2 * len(set(under)) <= len(under) > 0:
        columns[start] = replace(columns[start], holds=Holds.GROUP)  # "Plant", before "Item"
    elif first and start not in below.numbers and not is_caption:
        corner = first
        del columns[start]
    columns = _in_company(_by_content(columns, below), below.numbers)
    if not (heads_periods or _is_header(columns)):
        return None
    if below.texts and below.numbers and below.texts.keys() <= columns.keys():
        columns = _with_labels(columns, below)
    own = (c.token for c in columns.values() if c.holds is Holds.LABEL)
    named = next((token for token in own if not caption_of(token.text)), None)
    corner = (named or corner) if under and all(map(is_code, under)) else (corner or named)
    if heads_periods:
        columns = {at: column for at, column in columns.items() if column.holds is not Holds.OTHER}
    units = (t.text if t.is_unit and not caption_of(t.text) else "" for t in row.values())
    unit = next(filter(None, (money_in(token.text) for token in row.values())), "")
    if heads_periods:
        return Header(columns, corner, unit or next(filter(_is_no_span, units), ""), (row,))
    return Header(columns, corner, money_in(first.text) if first else "", (row,))


def _by_content(columns: dict[int, Column], below: Below) -> dict[int, Column]:
    """A caption that we do not know is judged by what stands under it."""
    has_codes = len(below.texts) > 1 and all(map(is_code, below.texts[min(below.texts)]))
    if len(columns) < 3 - bool(below.units or has_codes) or not below.numbers:
        return columns
    texts = {at: each for at, each in below.texts.items() if at < max(below.numbers)}
    texts = texts or dict(below.texts)  # the labels may follow the values
    names = [at for at, each in texts.items() if len(set(each)) > max(1, _DISTINCT * len(each))]
    names = [at for at in names if at not in columns or columns[at].holds not in _WORDS_ONLY[1:]]
    codes = [at for at, each in texts.items() if not _names(each)]
    codes += [at for at in names[:-1] if all(map(is_code, texts[at]))]
    names = [at for at in names if at not in codes]
    margin = names[0] if names and names[0] < max(below.numbers) else 0
    is_described = any(key(c.caption) in _DESCRIPTIONS for at, c in columns.items() if at in texts)
    settled = dict(columns)
    for at, column in columns.items():
        is_open = column.holds is Holds.OTHER and at not in below.numbers
        if at in below.units and (is_open or column.holds is Holds.REMARK):  # as "Basis" may be
            settled[at] = replace(column, holds=Holds.UNIT)
        elif (
            column.holds is Holds.LABEL
            and is_described
            and at == min(columns)
            and not _names(texts.get(at, ()))
        ):
            settled[at] = replace(column, holds=Holds.REMARK)  # "Item" over 2.1, 2.2
        elif column.holds is not Holds.OTHER and at not in below.dates:
            continue
        elif at in below.dates or (at < margin and at in below.numbers):
            settled[at] = replace(column, holds=Holds.REMARK)  # "Reviewed", or "Pos." over 1, 2
        elif names and at == names[0] and min(*columns, *codes) < at:
            settled[at] = replace(column, holds=Holds.LABEL)
        elif at in texts and at not in (*names, *below.numbers) and below.units:
            settled[at] = replace(column, holds=Holds.GROUP)
        elif at in texts and at not in below.numbers and at > min(names or texts):
            settled[at] = replace(column, holds=Holds.REMARK)  # "Supplier"
        elif at > max(below.numbers) and (
            _are_remarks(below.texts.get(at, ()))
            or caption_of(column.caption.partition(" ")[0]) is Holds.REMARK
        ):
            settled[at] = replace(column, holds=Holds.REMARK)
    return settled


def _with_labels(columns: dict[int, Column], below: Below) -> dict[int, Column]:
    """Figures need labels. Failing any other column, the wordiest has them."""
    before = [at for at in below.texts if at < max(below.numbers)]
    after = (at for at in below.texts if columns[at].holds is Holds.LABEL)
    if any(columns[at].holds not in _WORDS_ONLY[1:] for at in (*before, *after)):
        return columns
    at = max(before, key=lambda at: len("".join(set(below.texts[at]))), default=None)
    return columns | {at: replace(columns[at], holds=Holds.LABEL)} if at else columns


def _names(texts: Sequence[str]) -> bool:
    return not all(map(CODE.fullmatch, texts))


def _are_remarks(texts: Sequence[str]) -> bool:
    """And not values that are still to come, or badly typed."""
    return len(texts) > 1 and not any(is_placeholder(t) or re.search(r"\d", t) for t in texts)


def _is_no_span(unit: str) -> bool:
    return bool(unit) and not {"year", "month", "period"} & set(words(unit))


def _column(token: Token) -> Column:
    caption, unit = split_unit(token.text)
    holds = caption_of(token.text)
    if not holds and token.is_unit and money_in(token.text):
        return Column(Holds.VALUE, token, "", token.text)  # "Item | EURk"
    if _FOR_A_YEAR.search(caption) and (money := parse_unit(unit)) and money.currency:
        unit += "" if money.per else "/year"  # "Each year (EURk)"
    measure = parse_unit(token.text) if token.is_unit and not holds else None
    if measure and measure.per and measure.top.dimension in DIMENSIONS:
        caption = unit = token.text  # "EUR/t"
    return Column(holds or Holds.OTHER, token, caption, unit)


def _in_company(columns: dict[int, Column], over_figures: Set[int]) -> dict[int, Column]:
    """Some captions mean one thing or another, by what stands beside them."""
    # "Input" heads the labels, unless it stands over the figures.
    held = {
        c.holds
        for at, c in columns.items()
        if c.holds is not Holds.LABEL or at not in over_figures or at == min(columns)
    }
    has_values = not held.isdisjoint((Holds.VALUE, Holds.BASE, Holds.LIVE))
    figures = [
        at for at, c in columns.items() if at in over_figures and c.holds is not Holds.REMARK
    ]
    settled = dict(columns)
    for at, column in columns.items():
        said, holds = key(column.caption.partition("(")[0]), column.holds
        is_compared = Holds.PROJECT in held or (at in over_figures and not has_values)
        if (
            said == "reference"
            and is_compared
            and at != min(columns, default=0) * (len(figures) < 2)
        ):
            holds = Holds.RIVAL
        elif holds is Holds.LABEL and at in over_figures and column.unit:
            holds = Holds.OTHER  # "Variable (EUR/t)"
        elif holds is Holds.LABEL and at in over_figures and at != min(columns):
            holds = Holds.VALUE  # "Parameter | Unit | Input"
        elif said == "source" and at == min(columns) and at + 1 in over_figures:
            holds = Holds.LABEL  # of funds
        elif said in _DESCRIPTIONS and Holds.LABEL not in held:
            holds = Holds.LABEL
        elif holds is Holds.GROUP and Holds.LABEL not in held and at == min(columns):
            is_beside = any(key(other.caption) in _DESCRIPTIONS for other in columns.values())
            holds = Holds.GROUP if is_beside or at + 1 not in over_figures else Holds.LABEL
        elif holds is Holds.OTHER and figures == [at] and held & {Holds.LABEL, Holds.UNIT}:
            holds = Holds.VALUE  # "Component | Cost [k€]"
        elif holds is Holds.OTHER and at in figures and len(figures) > 1:
            holds = _hinted_at(column.caption)
        settled[at] = replace(column, holds=holds, has_numbers=at in over_figures)
    return settled


def _hinted_at(caption: str) -> Holds:
    """Beside other figures, one word is enough: "Blast furnace (reference)", "Earlier bid"."""
    said = set(words(caption))
    hints = {_VERSIONS.get(word) for word in said - {"initial", "last", "original"}}
    hints |= {Holds.PREVIOUS} if said >= {"not", "valid"} else set()
    if said & {"price", "cost", "year"}:
        return Holds.OTHER
    if _IN_FORCE.search(caption):
        return Holds.LIVE
    return next(
        (each for each in (Holds.CHANGE, Holds.RIVAL, Holds.PREVIOUS) if each in hints), Holds.OTHER
    )


def _is_header(columns: dict[int, Column]) -> bool:
    """One such word may be chance: "Scenario | Base" selects a case."""
    captioned = [column for column in columns.values() if column.caption]
    held = {column.holds for column in captioned} - {Holds.OTHER}
    if len(held) > 1 or Holds.VALUE in held:
        return True
    is_by_unit = sum(column.has_numbers and not column.caption for column in columns.values()) > 1
    if held and len(captioned) < len(columns) and held != {Holds.TOTAL} and not is_by_unit:
        # "Item | EURk" or "EURk | When", where "Unit | EURk" is a title
        first = columns[min(columns)]
        return held == {Holds.LABEL} or (
            first.has_numbers and (len(columns) > 2 or not first.caption)
        )
    if (
        not held
        and len(columns) > 1
        and any(c.has_numbers and not c.caption for c in columns.values())
    ):
        return True  # "Chapter | Concept | Thousands of EUR"
    is_short = all(len(c.caption) < 30 and c.token.is_text for c in captioned if c.has_figures)
    if Holds.UNIT in held and is_short:
        return True
    measured = {c.token for c in columns.values() if c.unit and c.caption not in ("", c.unit)}
    own = [c for c in columns.values() if c.has_figures and (c.has_numbers or c.token in measured)]
    is_distinct = len({(column.caption, column.unit) for column in own}) == len(own)
    has_unit = any(column.token in measured and column.has_numbers for column in own)
    is_brief = all(len(column.caption) <= _LONGEST_CAPTION for column in own)
    return is_distinct and is_brief and (len(own) > 1 or has_unit)
