"""Which fields each row may belong to, going by its label and the heading above it."""

import re
from collections.abc import Iterable, Iterator

from ifcosts.reading.inputs.match import As, Match
from ifcosts.reading.inputs.outline import Outline
from ifcosts.reading.inputs.rivals import for_rival, names_rival
from ifcosts.reading.inputs.row import Row
from ifcosts.reading.inputs.tokens import Kind
from ifcosts.reading.inputs.vocabulary import (
    TOTAL_WORDS,
    Fields,
    Vocabulary,
    unmarked,
    without_rival,
)
from ifcosts.reading.values.formats import display_of
from ifcosts.reading.values.labels import key, mentions, unnumbered, words
from ifcosts.reading.values.numbers import is_placeholder
from ifcosts.reading.values.periods import parse_period, split_period
from ifcosts.reading.values.units import split_unit
from ifcosts.schema import Field, Role, Yearly

_OF_WHICH = re.compile(r"\W*(of which|thereof|o/w|incl\.|including)\s", re.IGNORECASE)
_AVERAGES = frozenset(map(key, ("Average", "Weighted average", "Mean", "Median")))
# Results and sources of funds, which often follow a list of costs with no heading of their own.
_NEVER_LINES = (
    *("EBITDA", "EBIT", "NPV", "net present value", "cash flow", "cashflow", "net income"),
    *("net profit", "gross profit", "operating profit", "gross margin", "funding gap"),
    *("equity", "debt", "loan", "share capital", "own funds"),
)


class Matcher:
    """Walks down one block's rows."""

    def __init__(self, vocabulary: Vocabulary, *, is_template: bool, rival: str = "") -> None:
        self._known = vocabulary
        self._is_template = is_template
        self._outline = Outline(vocabulary, is_template=is_template, rival=rival)

    def matches(self, rows: Iterable[Row]) -> Iterator[Match]:
        outline = self._outline
        for row in rows:
            outline.reach(row)
            if key(split_unit(row.label)[0]) in self._known.ignored:
                continue
            if row.is_aside:
                yield Match(row, As.NOTHING)
                continue
            if self._is_remark(row):
                outline.pass_label(row)
                continue
            if outline.is_what_if and not self._is_template:
                yield Match(row, As.NOTHING, why_not=f"it stands under “{outline.above.text}”")
                continue
            match = self._in_table(row, row.table_field) if row.table_field else self._match(row)
            bare, unit = split_unit(row.label)
            if row.table_field and not _is_money(row.table_field):
                unit = ""  # "Air Liquide (EUR)" is a name
            if key(bare) == key(row.label) or not self._known.exactly(row.label):
                match.label_unit = match.label_unit or unit  # but the % of "Equity %" is no unit
            match.default_units = outline.units_for(match)
            if not row.rival:
                outline.pass_values(match)
            yield match

    def _is_remark(self, row: Row) -> bool:
        if not row.values:
            return not row.strays
        said = row.values[0]
        is_words = len(row.values) == 1 and said.kind is Kind.TEXT and not is_placeholder(said.text)
        if not is_words or row.unit or row.table_field:
            return False
        return self._known.is_title(row.label) and not self._known.named(row.label)

    def _in_table(self, row: Row, field: Field) -> Match:
        said = words(row.label)
        if key(row.label) in _AVERAGES:
            return Match(row, As.TOTAL, (field,))
        if TOTAL_WORDS.isdisjoint(said) or not field.lines:
            return Match(row, As.KNOWN, (field,), row.label or f"Unnamed line {row.place.row}")
        if set(said) <= TOTAL_WORDS | self._known.table_words and "subtotal" not in said:
            return Match(row, As.TOTAL, (field,), claim=self._known.total_for((field,)))
        return Match(row, As.SUB_TOTAL, (field,), row.label)  # or a firm called "Total Eren"

    def _match(self, row: Row) -> Match:
        known, outline = self._known, self._outline
        label, year, unit = row.label, None, ""
        if not label and outline.is_just_above and self._is_label_of(outline.above.text, row):
            label = outline.above.text
        elif row.periods is None and all(f.yearly is Yearly.ONLY for f in known.named(label)):
            name, named_year = split_period(label, known.form.period)
            if (year := parse_period(label, known.form.period)) is not None:
                label = outline.above.text
            elif named_year is not None and known.knows(name):
                label, year = name, named_year
        if label == outline.above.text != row.label:
            unit = split_unit(label)[1]
        rival = row.rival or (outline.rival.text if outline.rival else "")
        match = self._unless_running(self._by_label(row, label))
        if rival or (not known.named(label) and names_rival(label, known)):
            match = for_rival(match, label, rival, known)
        match.year, match.label_unit = year, unit
        return match

    def _unless_running(self, match: Match) -> Match:
        """Training is struck from CAPEX, and is a line like any other under another heading."""
        if not (match.fields and (lines := match.fields[0].lines) and lines.only_from):
            return match
        heading = self._outline.heading
        home = tuple(field for field in match.fields if not (field.lines and field.lines.only_from))
        home = home or (heading.fields if heading and not heading.is_tentative else ())
        if not home:
            running = tuple(self._known.form.fields[name] for name in lines.otherwise)
            return Match(match.row, As.KNOWN, running + match.fields, match.name)
        if home[0].name in lines.only_from:
            return match
        return Match(match.row, As.KNOWN if match.kind is As.KNOWN else As.LINE, home, match.name)

    def _is_label_of(self, above: str, row: Row) -> bool:
        """Whether a row of values with no label belongs to the input named just above it."""
        fields = self._known.named(above)
        if not fields or self._is_template or row.gap:
            return False
        return not fields[0].lines or (bool(row.periods) and fields[0].yearly is not Yearly.NEVER)

    def _by_label(self, row: Row, label: str) -> Match:
        known, heading = self._known, self._outline.heading
        bare = split_unit(label)[0]
        name = bare if self._is_template else unnumbered(bare).rstrip(" :*")
        below = heading.fields if heading else ()
        if not known.named(label) and names_rival(label, known):
            label = bare = without_rival(label)
        fields = known.named(label)
        if not fields and bare and not below:
            fields = known.exactly(self._outline.above.text, bare)
        if fields := fields or self._as_percentage(row, bare):
            return self._as_own(row, fields, name)
        if _OF_WHICH.match(label):
            return Match(row, As.NOTHING if known.by_keyword(label) else As.DETAIL)
        if fields := known.known_line(label):
            return Match(row, As.KNOWN, self._in_order(fields, below), name)
        if total := self._as_total(row, unmarked(bare), below):
            return total
        prefixed, line = known.prefixed_line(bare)
        if prefixed:
            return Match(row, As.KNOWN, known.by_keyword(line) + prefixed, line)
        if fields := known.heading(bare):
            return Match(row, As.TOTAL, fields, claim=known.total_for(fields))
        return self._as_line(row, label, name) if _may_be_line(row) else Match(row, As.NOTHING)

    def _as_own(self, row: Row, fields: Fields, name: str) -> Match:
        heading = self._outline.heading
        if fields[0].total_of:
            return Match(row, As.TOTAL, self._known.parts_of(fields[0]), claim=fields[0])
        may_be_line = heading and not (heading.is_tentative or self._outline.rival or row.rival)
        may_be_line = may_be_line and len(words(name)) == 1
        if heading and may_be_line and row.is_in_money and not any(map(_is_money, fields)):
            # "Capacity", in EUR a year, under "Revenues"
            return Match(row, As.LINE, heading.fields, name)
        return Match(row, As.OWN, fields, name)

    def _as_line(self, row: Row, label: str, name: str) -> Match:
        heading, pulled = self._outline.heading, self._known.by_keyword(label)
        if not heading or heading.is_tentative:
            if pulled and pulled[0].role is Role.EXCLUDED and row.is_in_money:
                return Match(row, As.KNOWN, pulled, name)
            if not heading:
                return Match(row, As.NOTHING)
        if not label:
            return Match(row, As.SUB_TOTAL, heading.fields, f"Unnamed line {row.place.row}")
        if not pulled and _has_foreign_word(label, heading.text):
            return Match(row, As.NOTHING, why_not=f"it is not a line of “{heading.text}”")
        kind = As.PART if heading.is_tentative else As.LINE
        return Match(row, kind, pulled + heading.fields, name)

    def _in_order(self, known: Fields, below: Fields) -> Fields:
        """Fuel is a variable cost wherever it stands, but for a heading of fixed costs."""
        heading = self._outline.heading
        if not heading or heading.is_tentative:
            return known
        names = {field.name for field in (*known, *below)}
        are_alike = any(names <= set(total.total_of) for total in self._known.sub_totals)
        if not are_alike:
            return known
        return below + known if len(below) == 1 else known + below

    def _as_percentage(self, row: Row, label: str) -> Fields:
        """A row "Equity" with a value of 40% is the equity percentage."""
        units = (row.unit.text if row.unit else "", *(token.text for token in row.values[:1]))
        shown = (display_of(token.content.number_format).is_percent for token in row.values[:1])
        is_percent = any("%" in unit for unit in units) or any(shown)
        return self._known.exactly(label, "%") if is_percent and label else ()

    def _as_total(self, row: Row, label: str, below: Fields) -> Match | None:
        if TOTAL_WORDS.isdisjoint(words(label)):
            return None
        known = self._known
        rest = " ".join(word for word in words(label) if word not in TOTAL_WORDS)
        own = known.named(rest)
        if own and not any(field.lines or field.total_of for field in own):
            return Match(row, As.OWN, own)
        fields = known.heading(rest) or tuple(field for field in own if field.lines)
        if not rest and "subtotal" not in words(label):
            fields = below
        if fields:
            return Match(row, As.TOTAL, fields, claim=known.total_for(fields))
        return Match(row, As.SUB_TOTAL, below, label) if below else None


def _may_be_line(row: Row) -> bool:
    """A line is an amount: "Supplier | Acme" is not one, but "Kiln | tbd" is meant to be."""
    return row.unit is not None or any(
        token.kind in (Kind.NUMBER, Kind.ERROR)
        or is_placeholder(token.text)
        or (token.kind is Kind.TEXT and bool(re.search(r"\d", token.text)))
        for token in row.values
    )


def _has_foreign_word(label: str, heading: str) -> bool:
    return any(mentions(label, word) and not mentions(heading, word) for word in _NEVER_LINES)


def _is_money(field: Field) -> bool:
    return field.unit.symbol.startswith("{money}")
