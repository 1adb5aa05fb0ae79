"""Down a block, a match for each line: with its year, its plant, its heading and its units."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from ifcosts.model import Style
from ifcosts.reading.grid import Content
from ifcosts.reading.layout import Holds, Kind, Line
from ifcosts.reading.layout.headers import caption_of
from ifcosts.reading.layout.tokens import token_at
from ifcosts.reading.meaning.columns import Piece
from ifcosts.reading.meaning.evidence import OF_WHICH, Evidence, unknown
from ifcosts.reading.meaning.lexicon import Fit, without_remarks
from ifcosts.reading.meaning.match import As, Match, is_date, is_money, is_percent, measure_of
from ifcosts.reading.meaning.outline import Outline
from ifcosts.reading.meaning.remarks import dismissal_of
from ifcosts.reading.meaning.rivals import for_rival
from ifcosts.reading.meaning.vocabulary import (
    TOTAL_ROW_WORDS,
    TOTAL_WORDS,
    Vocabulary,
    speaks_of_rival,
    without_rival,
)
from ifcosts.reading.values.dates import parse_date
from ifcosts.reading.values.labels import key, words
from ifcosts.reading.values.numbers import is_placeholder
from ifcosts.reading.values.periods import parse_period, split_period
from ifcosts.reading.values.unit_words import PERCENT
from ifcosts.reading.values.units import split_unit
from ifcosts.reading.wording import short
from ifcosts.schema import Field, Role, Use, Yearly

_AVERAGES = frozenset(map(key, ("Average", "Mean", "Median")))
_IN_WORDS = (Style.TEXT, Style.DATE, Style.FLAG)
_TABLE_WORDS = frozenset(words("all of stack or and weighted average mean blended"))
_OTHER_SHARES = ("capacity_factor", "degradation", "reference_ramp_up")
_PER = re.compile(r"(?i)\bper (?:t|tonne|kg|[km]wh?)\b")
_OF_THE_PROJECT = re.compile(r"(?i)^wacc (?:of|for) (?:the |our )?project$|\(project\)$")
_OF_CAPEX = re.compile(
    r"[(\[,]?\s*(?:as |in )?(?:a )?(?:%|percent(?:age)?|share)?(?: p\.? ?a\.?| per year|/y\w*)?\s*"
    r"(?:\bof|(?<=%))\s*(?:the |total |initial |installed )*"
    r"(?:capex|investment(?: costs?)?|(?:capital|installed|plant) costs?)\b[^()\[\]]*[)\]]?",
    re.IGNORECASE,
)


class Matcher:
    """Walks down one block."""

    def __init__(
        self, vocabulary: Vocabulary, *, is_template: bool, sheet: str, rival: str = ""
    ) -> None:
        self._known = vocabulary
        self._is_template = is_template
        self._outline = Outline(vocabulary, is_template=is_template, sheet=sheet, rival=rival)

    def matches(self, pieces: Iterable[Piece]) -> Iterator[Match]:
        outline = self._outline
        for piece in pieces:
            if piece.line.is_prose:
                yield Match(piece.line, use=Use.UNRELATED)
                continue
            line = piece.line if piece.field or piece.is_aside else self._prepared(piece.line)
            outline.reach(line)
            if line.header.positions(Holds.RIVAL):
                outline.rival = None  # the columns tell the plants apart
            if piece.is_aside:
                yield unknown(line)
            elif self._is_remark(line) and not piece.field:
                if line.label or not line.timeline:
                    outline.pass_label(line)
            elif outline.is_what_if and not self._is_template:
                why_not = f"it stands under “{outline.above.text}”"
                yield Match(line, use=Use.OTHER_CASE, why_not=why_not)
            else:
                match = (
                    self._in_table(line, piece.field)
                    if piece.field
                    else self._listed_or_dated(line, piece.rival)
                )
                match = self._with_units(self._unless_dismissed(match))
                yield match if piece.rival else outline.placed(match)

    def _unless_dismissed(self, match: Match) -> Match:
        """Where the rules decide whether a line counts, a remark that it does not is no news."""
        field = match.fields[0] if match.fields else None
        is_ruled = field and (
            field.role is not Role.INPUT or (field.lines and field.lines.keywords)
        )
        is_idle = not field and match.use is not Use.ASKED
        if self._is_template or is_ruled or is_idle or not (remark := dismissal_of(match.line)):
            return match
        return Match(match.line, why_not=f"“{short(remark)}” stands beside it")

    def _prepared(self, line: Line) -> Line:
        """With what only the vocabulary can tell of its layout."""
        known = self._known
        if not (line.values or line.answer or ":" in line.label):
            return line
        if line.notes and line.values and not (self._is_template or known.knows(line.label)):
            label = next((note for note in line.notes if known.knows(note.text)), None)
            line = replace(line, label=label.text, place=label.cell) if label else line
        head, _, rest = line.label.partition(":")
        if rest and len(line.row) == 1 and not self._is_template and (fields := known.named(head)):
            value = token_at(line.place.sheet, line.place.row, line.place.column, Content(rest))
            if value and (value.is_value or not fields[0].is_number):
                return replace(line, label=head, values={0: value}, answer=value)
        fields = known.named(line.label) or known.like(line.label, Fit.SAME)
        if not fields and line.answer and not line.numbers and parse_date(line.answer.shown):
            fields = tuple(f for f in known.like(line.label, *Fit) if f.unit.style is Style.DATE)
        if fields and all(field.unit.style in _IN_WORDS for field in fields):
            return replace(line, values={0: line.answer} if line.answer else {}, timeline=None)
        is_constant = fields and all(field.yearly is Yearly.NEVER for field in fields)
        if (
            is_constant
            and line.timeline
            and line.strays
            and line.strays[0].column < line.cell.column
        ):
            # A constant stands before the periods, and its flags under them.
            return replace(line, values={0: line.strays[0]}, timeline=None, strays=line.strays[1:])
        is_other_span = line.timeline and line.timeline.counts not in (known.form.period, "Period")
        if is_other_span and len(line.numbers) > 1 and is_percent(line):  # a ramp-up by month
            return replace(line, timeline=None, values={}, strays=tuple(line.numbers))
        return replace(line, timeline=None) if is_other_span else line

    def _listed_or_dated(self, line: Line, rival: str) -> Match:
        """One value under the first year is a single value, unless its field has none."""
        if line.may_be_single and not self._is_template:
            match = self._match(replace(line, timeline=None), rival)
            if match.year or not any(field.yearly is Yearly.ONLY for field in match.fields):
                return match
        return self._match(line, rival)

    def _is_remark(self, line: Line) -> bool:
        if not line.values:
            return not line.strays
        said = line.tokens[0]
        is_words = len(line.values) == 1 and not said.is_value and not is_placeholder(said.text)
        if is_words and caption_of(said.text) is Holds.TOTAL:
            return True
        if not is_words or line.unit:
            return False
        return self._known.is_title(line.label) and not self._known.named(line.label)

    def _with_units(self, match: Match) -> Match:
        label, known = match.line.label, self._known
        bare, unit = split_unit(label)
        by_user = key(label) in known.taught or key(bare) in known.taught
        if match.is_cell and not is_money(match.fields[0]):
            unit = ""  # "Air Liquide (EUR)" is a name
        if key(bare) != key(label) and known.exactly(label) and not by_user:
            unit = ""  # the % of "Equity %" is no unit
        per = None if unit else _PER.search(bare)
        if per and (stated := measure_of(match.line)) and stated.currency and not stated.per:
            unit = per[0]  # "Cost per tonne of steel | 80 | EUR"
        match.label_unit, match.by_user = match.label_unit or unit, by_user
        match.default_units = self._outline.units_for(match)
        match.above = self._outline.texts_over(match.line)
        return match

    def _in_table(self, line: Line, field: Field) -> Match:
        said, kind = set(words(line.label)), As.SUB_TOTAL  # or a firm called "Total Eren"
        captions = {word for caption in self._known.captions for word in caption.split()}
        captions |= set(words(self._known.form.section_of[field.name]))
        if key(line.label) in _AVERAGES or "weighted" in said:
            return Match(line, As.TOTAL, (field,), is_cell=True)
        if OF_WHICH.match(line.label):
            return Match(line, use=Use.COPY)
        if TOTAL_ROW_WORDS.isdisjoint(said) or not field.lines:
            kind = As.KNOWN
        elif said <= TOTAL_WORDS | _TABLE_WORDS | captions and "subtotal" not in said:
            claim = self._known.total_for((field,))
            return Match(line, As.TOTAL, (field,), claim=claim, is_cell=True)
        name = line.label or f"Unnamed line {line.place.row}"
        return Match(line, kind, (field,), name, is_cell=True)

    def _match(self, line: Line, rival: str) -> Match:
        known, outline = self._known, self._outline
        line, is_of_capex = _without_share_of_capex(line)
        label, year = self._label_and_year(line)
        unit = split_unit(label)[1] if label == outline.above.text != line.label else ""
        bare, names_rival = split_unit(label)[0], self._names_rival(label)
        said = without_rival(bare) if names_rival else label
        heading = outline.heading_of(line)
        match = Evidence(line, said, known, heading, outline.above, self._is_template).match()
        match = match if self._is_template else _astray(match)
        if names_rival and match.name:
            match = replace(match, name=bare)
        if is_percent(line) and (year or (line.timeline and (match.is_loose or not match.fields))):
            # "Output, year 1 | 60%"
            ramp_up = tuple(f for f in known.like(label, *Fit) if f.yearly is Yearly.ONLY)
            is_other = match.fields and match.fields[0].name in _OTHER_SHARES
            match = Match(line, As.OWN, ramp_up) if ramp_up and not is_other else match
        if rival or names_rival or (outline.rival and not _OF_THE_PROJECT.search(label)):
            match = for_rival(match, label, known)
        if (year, unit, is_of_capex) == (match.year, match.label_unit, match.is_of_capex):
            return match
        return replace(match, year=year, label_unit=unit, is_of_capex=is_of_capex)

    def _label_and_year(self, line: Line) -> tuple[str, int | None]:
        known, label, above = self._known, line.label, self._outline.above.text
        if not label and self._outline.is_just_above and self._is_label_of(above, line):
            return above, None
        if line.timeline or any(field.yearly is not Yearly.ONLY for field in known.named(label)):
            return label, None
        if (year := parse_period(label, known.form.period)) is not None:
            return above, year
        name, year = split_period(label, known.form.period)
        is_known = known.knows(name) or (is_percent(line) and known.like(name, Fit.LIKE))
        return (
            (name, year) if year is not None and is_known and not is_date(line) else (label, None)
        )

    def _names_rival(self, label: str) -> bool:
        """As "Conventional plant CAPEX" does, wherever it stands. A reference price does not."""
        known = self._known
        if not speaks_of_rival(label) or known.named(label) or key(label) in known.taught:
            return False
        if any(field.name == "reference_price" for field in known.like(label, *Fit)):
            return False
        is_said = speaks_of_rival(without_remarks(label)) or len(words(label)) < 6
        is_input = self._outline.rival or known.knows(without_rival(split_unit(label)[0]))
        return (is_said and bool(is_input)) or "plant" in words(label)

    def _is_label_of(self, above: str, line: Line) -> bool:
        """Whether values with no label belong to the input named just above them."""
        fields = self._known.named(above)
        if not fields or self._is_template or line.gap:
            return False
        return not fields[0].lines or (bool(line.timeline) and fields[0].yearly is not Yearly.NEVER)


def _astray(match: Match) -> Match:
    """An input whose one number is in another column than the values may yet be proposed."""
    line = match.line
    if line.values or len(line.strays) != 1 or line.header.is_for_lists or line.timeline:
        return match
    if line.strays[0].column not in line.header.figures:
        return match
    line = replace(line, values={0: line.strays[0]}, strays=(), column_unit="")
    return Match(line, name=match.name, hints=(*match.fields, *match.hints))


@lru_cache(maxsize=4096)
def _is_of_capex(text: str) -> bool:
    return len(text) < 80 and ("%" in text or "of " in text) and bool(_OF_CAPEX.search(text))


def _without_share_of_capex(line: Line) -> tuple[Line, bool]:
    """The line as a plain percentage, if its label or a cell beside it says "% of CAPEX"."""
    said = next((token for token in line.row.values() if _is_of_capex(token.text)), None)
    if not said or not line.numbers:
        return line, False
    measure = measure_of(line)
    if (measure and measure.top.dimension != PERCENT) or not (measure or "%" in said.text):
        return line, False
    label = _OF_CAPEX.sub("", line.label).strip() or line.label
    return replace(line, label=label, unit=replace(said, text="%", kind=Kind.UNIT)), True
