"""Which fields each line may belong to, going by its label and the heading above it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ifcosts.model import Style
from ifcosts.reading.grid import Content
from ifcosts.reading.layout import Holds, Kind, Line
from ifcosts.reading.layout.tokens import token_at
from ifcosts.reading.meaning.columns import Piece
from ifcosts.reading.meaning.lexicon import Fit, changes_meaning, is_among
from ifcosts.reading.meaning.match import As, Fields, Match, is_in_money, measure_of
from ifcosts.reading.meaning.outline import Outline
from ifcosts.reading.meaning.rivals import for_rival
from ifcosts.reading.meaning.vocabulary import (
    TOTAL_WORDS,
    Vocabulary,
    speaks_of_rival,
    unmarked,
    without_rival,
)
from ifcosts.reading.values.labels import key, unnumbered, words
from ifcosts.reading.values.numbers import is_placeholder
from ifcosts.reading.values.periods import parse_period, split_period
from ifcosts.reading.values.unit_words import PERCENT
from ifcosts.reading.values.units import split_unit
from ifcosts.schema import Field, Role, Use, Yearly

_OF_WHICH = re.compile(r"\W*(of which|thereof|o/w|incl\.|including)\s", re.IGNORECASE)
_AVERAGES = frozenset(map(key, ("Average", "Weighted average", "Mean", "Median")))
_IN_WORDS = (Style.TEXT, Style.DATE, Style.FLAG)
_TABLE_WORDS = frozenset(words("all of stack"))
_OF_CAPEX = re.compile(
    r"[(\[,]?\s*(?:as |in )?(?:a )?(?:%|percent(?:age)?|share)?(?: p\.? ?a\.?| per year|/y\w*)?\s*"
    r"(?:\bof|(?<=%))\s*(?:the |total |initial )*(?:capex|investment(?: costs?)?|capital costs?)\b"
    r"[^()\[\]]*[)\]]?",
    re.IGNORECASE,
)


class Matcher:
    """Walks down one block."""

    def __init__(self, vocabulary: Vocabulary, *, is_template: bool, rival: str = "") -> None:
        self._known = vocabulary
        self._is_template = is_template
        self._outline = Outline(vocabulary, is_template=is_template, rival=rival)

    def matches(self, pieces: Iterable[Piece]) -> Iterator[Match]:
        outline = self._outline
        for piece in pieces:
            line = piece.line if piece.field or piece.is_aside else self._prepared(piece.line)
            outline.reach(line)
            if line.header.positions(Holds.RIVAL):
                outline.rival = None  # the columns tell the plants apart
            if piece.is_aside:
                yield _unknown(line)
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
                match = self._with_units(match)
                yield match if piece.rival else outline.placed(match)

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
        if fields and all(field.unit.style in _IN_WORDS for field in fields):
            return replace(line, values={0: line.answer} if line.answer else {}, timeline=None)
        is_other_span = line.timeline and line.timeline.counts not in (known.form.period, "Period")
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
        if not is_words or line.unit:
            return False
        return self._known.is_title(line.label) and not self._known.named(line.label)

    def _with_units(self, match: Match) -> Match:
        label, known = match.line.label, self._known
        bare, unit = split_unit(label)
        by_user = key(label) in known.taught or key(bare) in known.taught
        if match.is_cell and not _is_money(match.fields[0]):
            unit = ""  # "Air Liquide (EUR)" is a name
        if key(bare) != key(label) and known.exactly(label) and not by_user:
            unit = ""  # the % of "Equity %" is no unit
        match = replace(match, label_unit=match.label_unit or unit, by_user=by_user)
        return replace(match, default_units=self._outline.units_for(match))

    def _in_table(self, line: Line, field: Field) -> Match:
        said, kind = set(words(line.label)), As.SUB_TOTAL  # or a firm called "Total Eren"
        captions = {word for caption in self._known.captions for word in caption.split()}
        captions |= set(words(self._known.form.section_of[field.name]))
        if key(line.label) in _AVERAGES:
            return Match(line, As.TOTAL, (field,), is_cell=True)
        if TOTAL_WORDS.isdisjoint(said) or not field.lines:
            kind = As.KNOWN
        elif said <= TOTAL_WORDS | _TABLE_WORDS | captions and "subtotal" not in said:
            claim = self._known.total_for((field,))
            return Match(line, As.TOTAL, (field,), claim=claim, is_cell=True)
        name = line.label or f"Unnamed line {line.place.row}"
        return Match(line, kind, (field,), name, is_cell=True)

    def _match(self, line: Line, rival: str) -> Match:
        known, outline = self._known, self._outline
        line, is_of_capex = _without_share_of_capex(line)
        label, year, unit = line.label, None, ""
        if not label and outline.is_just_above and self._is_label_of(outline.above.text, line):
            label = outline.above.text
        elif not line.timeline and all(f.yearly is Yearly.ONLY for f in known.named(label)):
            name, named_year = split_period(label, known.form.period)
            if (year := parse_period(label, known.form.period)) is not None:
                label = outline.above.text
            elif named_year is not None and known.knows(name):
                label, year = name, named_year
        if label == outline.above.text != line.label:
            unit = split_unit(label)[1]
        is_own = known.named(label) or known.like(label, Fit.SAME) or key(label) in known.taught
        names_rival = speaks_of_rival(label) and not is_own
        if names_rival and not (outline.rival or known.knows(without_rival(label))):
            names_rival = "plant" in words(label)
        bare = split_unit(label)[0]
        match = self._by_label(line, without_rival(bare) if names_rival else label)
        if names_rival and match.name:
            match = replace(match, name=bare)
        match = self._unless_running(match)
        if (
            (year or line.timeline)
            and _is_percent(line)
            and (match.is_loose or not match.fields or year)
        ):
            # "Output, year 1 | 60%"
            ramp_up = tuple(f for f in known.like(label, Fit.LIKE) if f.yearly is Yearly.ONLY)
            match = Match(line, As.OWN, ramp_up, is_loose=True) if ramp_up else match
        if rival or outline.rival or names_rival:
            match = for_rival(match, label, known)
        return replace(match, year=year, label_unit=unit, is_of_capex=is_of_capex)

    def _unless_running(self, match: Match) -> Match:
        """Training is struck from CAPEX, and is a line like any other under another heading."""
        if not (match.fields and (lines := match.fields[0].lines) and lines.only_from):
            return match
        heading = self._outline.heading
        home = tuple(field for field in match.fields if not (field.lines and field.lines.only_from))
        home = home or (heading.fields if heading and not heading.is_tentative else ())
        if not home:
            running = tuple(self._known.form.fields[name] for name in lines.otherwise)
            return Match(match.line, As.KNOWN, running + match.fields, match.name)
        if home[0].name in lines.only_from:
            return match
        return Match(match.line, As.KNOWN if match.kind is As.KNOWN else As.LINE, home, match.name)

    def _is_label_of(self, above: str, line: Line) -> bool:
        """Whether values with no label belong to the input named just above them."""
        fields = self._known.named(above)
        if not fields or self._is_template or line.gap:
            return False
        return not fields[0].lines or (bool(line.timeline) and fields[0].yearly is not Yearly.NEVER)

    def _by_label(self, line: Line, label: str) -> Match:
        known, heading = self._known, self._outline.heading
        bare = split_unit(label)[0]
        name = bare if self._is_template else unnumbered(bare).rstrip(" :*")
        below = heading.fields if heading else ()
        fields = known.named(label)
        if not fields and bare and not below:
            fields = known.exactly(self._outline.above.text, bare)
        if fields := fields or self._as_percentage(line, bare):
            return self._as_own(line, fields, name)
        if fields := known.known_line(label):
            is_taught = key(label) in known.taught or key(bare) in known.taught
            return Match(
                line, As.KNOWN, fields if is_taught else self._in_order(fields, below), name
            )
        if _OF_WHICH.match(label):
            is_left_in = bool(known.by_keyword(label))
            return Match(line, use=Use.ASKED if is_left_in else Use.COPY)
        if total := self._as_total(line, unmarked(bare), below):
            return total
        if match := self._as_worded(line, label, name):
            return match
        prefixed, rest = known.prefixed_line(bare)
        if prefixed:
            return Match(line, As.KNOWN, known.by_keyword(rest) + prefixed, rest)
        if (fields := known.heading(bare)) and not known.like(label, Fit.LINE)[
            1:
        ]:  # "O&M" is a line
            return Match(line, As.TOTAL, fields, claim=known.total_for(fields))
        return self._as_line(line, label, name) if _may_be_line(line) else Match(line)

    def _as_own(self, line: Line, fields: Fields, name: str) -> Match:
        heading = self._outline.heading
        if fields[0].total_of:
            return Match(line, As.TOTAL, self._known.parts_of(fields[0]), claim=fields[0])
        may_be_line = heading and not (heading.is_tentative or self._outline.rival)
        may_be_line = may_be_line and len(words(name)) == 1
        if heading and may_be_line and is_in_money(line) and not any(map(_is_money, fields)):
            # "Capacity", in EUR a year, under "Revenues"
            return Match(line, As.LINE, heading.fields, name)
        return Match(line, As.OWN, fields, name)

    def _as_worded(self, line: Line, label: str, name: str) -> Match | None:
        """An input in the applicant's own words."""
        known, heading = self._known, self._outline.heading
        below = heading.fields if heading and not heading.is_tentative else ()
        fields = () if self._is_template and below else known.like(label, Fit.SAME)
        if not fields or known.by_keyword(label)[:1] not in ((), fields[:1]):
            return self._as_relabelled(line, label, name) if self._is_template else None
        if below and is_in_money(line):
            if fields[0] in below:  # "Variable O&M cost" under "OPEX"
                return Match(line, As.KNOWN, fields, name) if len(below) > 1 else None
            if fields[0].total_of or not any(map(_is_money, fields)):
                return None
        lines = tuple(each for each in known.like(label, Fit.LINE) if each not in fields)
        match = self._as_own(line, fields, name)
        if match.kind is As.OWN and is_in_money(line) and not _is_money(fields[0]) and lines:
            return Match(line, As.KNOWN, lines, name, is_loose=True)  # "Sale of allowances"
        return replace(match, fields=match.fields + below * (match.kind is As.OWN), is_loose=True)

    def _as_relabelled(self, line: Line, label: str, name: str) -> Match | None:
        """A row of our template is known by its guidance. A rate under another name may differ."""
        guidance = line.under(Holds.REMARK)
        fields = self._known.guided_by(guidance.text) if guidance else ()
        heading = self._outline.heading
        if not fields or (heading and fields[0] in heading.fields and not heading.is_tentative):
            return None
        if fields[0].unit.style is Style.PERCENT and changes_meaning(label):
            return Match(line, why_not=f"it may not be the same as “{fields[0].label}”")
        return Match(line, As.KNOWN if fields[0].lines else As.OWN, fields, name)

    def _as_line(self, line: Line, label: str, name: str) -> Match:
        known, heading = self._known, self._outline.heading
        pulled, worded = known.by_keyword(label), known.like(label, Fit.LINE)
        if not heading or heading.is_tentative:
            if pulled and pulled[0].role is Role.EXCLUDED and is_in_money(line):
                return Match(line, As.KNOWN, pulled, name)
            if worded and not is_among("results", label):
                hints = known.like(label, Fit.LIKE)
                return Match(line, As.KNOWN, pulled + worded, name, hints, is_loose=True)
            if not heading or is_among("results", label):
                return replace(_unknown(line), name=name, hints=known.like(label, Fit.LIKE))
        if not label:
            return Match(line, As.SUB_TOTAL, heading.fields, f"Unnamed line {line.place.row}")
        if (
            not pulled
            and is_among("never_lines", label)
            and not is_among("never_lines", heading.text)
        ):
            if worded and worded[0] in known.parts and not self._is_template:
                return Match(line, As.KNOWN, worded, name, is_loose=True)
            return replace(_unknown(line), why_not=f"it is not a line of “{heading.text}”")
        is_firm = not heading.is_tentative or self._is_template
        # Carbon revenue is a benefit, also where it is listed among the revenues.
        first = tuple(f for f in worded[:1] if f.name == "other_benefits" and f.lines and is_firm)
        hints = known.like(label, Fit.LIKE)
        return Match(
            line, As.LINE if is_firm else As.PART, pulled + first + heading.fields, name, hints
        )

    def _in_order(self, known: Fields, below: Fields) -> Fields:
        """Fuel is a variable cost wherever it stands, but for a heading of fixed costs."""
        heading = self._outline.heading
        if not heading or heading.is_tentative or not self._known.are_alike(*known, *below):
            return known
        return below + known if len(below) == 1 else known + below

    def _as_percentage(self, line: Line, label: str) -> Fields:
        """A row "Equity" with a value of 40% is the equity percentage."""
        return self._known.exactly(label, "%") if label and _is_percent(line) else ()

    def _as_total(self, line: Line, label: str, below: Fields) -> Match | None:
        if TOTAL_WORDS.isdisjoint(words(label)):
            return None
        known = self._known
        rest = " ".join(word for word in words(label) if word not in TOTAL_WORDS)
        own = known.named(rest) or known.like(label, Fit.SAME) or known.like(rest, Fit.SAME)
        if own and not any(field.lines or field.total_of for field in own):
            return Match(line, As.OWN, own, is_loose=not known.named(rest))
        fields = known.heading(rest) or tuple(field for field in own if field.lines)
        if not rest and "subtotal" not in words(label):
            fields = below
        if fields:
            return Match(line, As.TOTAL, fields, claim=known.total_for(fields))
        heading = self._outline.heading
        if heading and (not heading.is_tentative or not rest or self._is_template):
            return Match(line, As.SUB_TOTAL, below, label)
        return replace(_unknown(line), name=label, hints=known.like(label, Fit.LIKE))


def _unknown(line: Line) -> Match:
    if is_among("results", line.label):
        return Match(line, use=Use.RESULT)
    is_unrelated = is_among("financing", line.label) or (
        is_among("unrelated", line.label) and not is_in_money(line)
    )
    return Match(line, use=Use.UNRELATED if is_unrelated else Use.ASKED)


def _without_share_of_capex(line: Line) -> tuple[Line, bool]:
    """The line as a plain percentage, if its label or a cell beside it says "% of CAPEX"."""
    texts = [token for token in line.row.values() if "%" in token.text or "of " in token.text]
    said = next((t for t in texts if len(t.text) < 80 and _OF_CAPEX.search(t.text)), None)
    if not said or not line.numbers:
        return line, False
    measure = measure_of(line)
    if (measure and measure.top.dimension != PERCENT) or not (measure or "%" in said.text):
        return line, False
    label = _OF_CAPEX.sub("", line.label).strip() or line.label
    return replace(line, label=label, unit=replace(said, text="%", kind=Kind.UNIT)), True


def _may_be_line(line: Line) -> bool:
    """A line is an amount: "Supplier | Acme" is not one, but "Kiln | tbd" is meant to be."""
    return line.unit is not None or any(
        token.kind in (Kind.NUMBER, Kind.ERROR)
        or is_placeholder(token.text)
        or (token.kind is Kind.TEXT and bool(re.search(r"\d", token.text)))
        for token in line.tokens
    )


def _is_percent(line: Line) -> bool:
    return (measure := measure_of(line)) is not None and measure.top.dimension == PERCENT


def _is_money(field: Field) -> bool:
    return field.unit.symbol.startswith("{money}")
