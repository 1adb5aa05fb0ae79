"""The headings in force at each line of a block, and how far each one reaches."""

import re
from dataclasses import replace

from ifcosts.reading.layout import Header, Holds, Line
from ifcosts.reading.layout.headers import caption_of
from ifcosts.reading.layout.lines import LONGEST_GAP
from ifcosts.reading.layout.titles import money_in
from ifcosts.reading.meaning.examples import as_heading
from ifcosts.reading.meaning.match import As, Heading, Match, measure_of
from ifcosts.reading.meaning.parts import RIVAL
from ifcosts.reading.meaning.vocabulary import Vocabulary, speaks_of_rival, unmarked, without_rival
from ifcosts.reading.values.labels import key, unnumbered, words
from ifcosts.reading.values.unit_words import YEAR
from ifcosts.reading.values.units import parse_unit, split_unit

_CURRENCY = re.compile("(?i)€|eur")
_LONGEST_INPUT = 12  # words
_OTHER = 0.8  # so likely to head something else, a text ends the heading above it
_YEARLY = frozenset(words("year annual running operation operating exploitation"))
_ENDS_RIVAL = frozenset(words("project innovative innovation proposed common shared general both"))


class Outline:
    def __init__(
        self, vocabulary: Vocabulary, *, is_template: bool, sheet: str, rival: str = ""
    ) -> None:
        self._known = vocabulary
        self._is_template = is_template
        self.heading: Heading | None = None  # of lines
        self.above = Heading("")  # the last line with a label only
        self._nearest = ""  # the same, even where it only divides the lines of a heading
        self.is_just_above = False  # no line of values stands between that one and this
        self.rival = Heading(rival) if rival else None  # what the project is compared with
        self.is_what_if = False  # the lines vary the inputs, and do not set them
        self._what_if_goes_on = False
        self._rival_has_headings = bool(rival)
        self._rival_is_spelt_out = False  # its lines say whose they are, so others are not its own
        self._headings_seen: set[str] = set()
        self._kinds_seen = {False: set[str](), True: set[str]()}  # of amounts, by whether its own
        self._group = ""
        self._header: Header | None = None
        self._loose_unit = ""  # of a heading that we do not know, which may be a title
        self._narrowest_gap: int | None = None  # between the lines of the heading
        self._has_had_lines = False
        # A sheet called "CAPEX" is a heading for as long as it has no other.
        self._of_sheet = (
            Heading(sheet, fields)
            if (fields := vocabulary.heading(sheet)) and not is_template
            else None
        )
        self.heading = self._of_sheet

    def reach(self, line: Line) -> None:
        if line.gap and not self.is_just_above and line.header is not self._header:
            self._nearest = ""  # another table has begun
        self._header = line.header
        usual = self._narrowest_gap
        if usual is not None and line.gap > max(LONGEST_GAP, usual) and not self._is_template:
            self.heading = None
        if line.group and (line.group != self._group or not self.heading):
            self.rival = None
            self.pass_label(Line(line.group, line.place))
        self._group = line.group

    def heading_of(self, line: Line) -> Heading | None:
        """Sums paid once end where a heading that we do not know has amounts for each year."""
        if (heading := self.heading) and self.is_just_above and self.above.text != heading.text:
            measure = measure_of(line) or parse_unit(self.above.unit)
            is_yearly = measure and measure.currency and measure.is_yearly
            if heading.is_paid_once and is_yearly and not line.timeline:
                self._open(None, None)
        return self.heading

    def units_for(self, match: Match) -> tuple[str, ...]:
        """What a line with no unit of its own may be in, the nearest statement first."""
        heading, line = self.heading or self.above, match.line
        is_neighbour = heading.is_tentative and not (match.kind is As.PART and heading.unit)
        is_inner = self.above.unit and not self.above.fields and self.above.depth > heading.depth
        nearest = self.above.unit if is_neighbour or is_inner else heading.unit
        return tuple(filter(None, (line.column_unit, nearest, line.title_unit, self._loose_unit)))

    def texts_over(self, line: Line) -> tuple[str, ...]:
        captions = (
            line.header.columns[at].caption for at in line.header.figures if at in line.values
        )
        over_labels = (line.header.columns[at].caption for at in line.header.positions(Holds.LABEL))
        funds = (text for text in over_labels if key(text) == "source")
        return tuple(filter(None, (self._nearest, *captions, *funds, line.place.sheet)))

    def pass_label(self, line: Line) -> None:
        """Take note of a line with no value."""
        known, text = self._known, line.label
        self._nearest = text
        if known.is_title(unmarked(text)):
            text = unmarked(text)
        beside = line.unit.text if line.unit and not self._is_template else ""
        unit = beside if money_in(beside) else split_unit(text)[1] or beside or money_in(text)
        if not beside and len(_CURRENCY.findall(text)) > 1:
            unit = money_in(text)  # which is none for "OPEX in EUR; the rest in EURk"
        is_corner = line.header.corner is not None and line.header.corner.cell == line.place
        if self.is_just_above and is_corner:
            unit = unit or self.above.unit  # a table's corner, under its title
        fields = known.heading(self.above.text, text) or known.heading(text)
        if not (fields or self._is_template or known.named(text)):
            fields = known.any_heading(text)
        is_title = bool(fields) or known.is_title(text)
        heads_values = bool(line.unit) and line.answer is line.unit and not known.knows(text)
        heads_values |= line.heads_values and not (known.named(text) or known.known_line(text))
        is_input = known.knows(text) and len(words(text)) <= _LONGEST_INPUT and not heads_values
        measure = parse_unit(unit) if len(line.row) == 1 and not self._is_template else None
        is_apart = is_input and line.gap and not (is_title or is_corner)
        # "Building time, months" ends a list of amounts, as "End of life, EUR" does after a gap.
        if measure and (measure.kind == (YEAR,) or (is_apart and measure.currency)):
            self._open(None, None)
            self.above, self.is_just_above = Heading(text, (), line.depth, unit), True
            return
        if not (is_title or is_corner) and (is_input or (line.unit and not heads_values)):
            # An input left empty. Its unit is nobody else's.
            self.above, self.is_just_above = Heading(text, (), line.depth), True
            return
        if self._is_template and line.unit:
            return
        if not (is_title or self._is_template):
            self._loose_unit = money_in(text) or self._loose_unit
        # "Previous version" holds for the headings under it, if it has any.
        self._what_if_goes_on = (
            bool(fields) and self.is_what_if and (self.is_just_above or self._what_if_goes_on)
        )
        self.is_what_if = self._what_if_goes_on or (_heads_what_ifs(text) and bool(line.row))
        self._follow_rival(line)
        if known.is_rival(text):
            fields = known.heading(text) or known.heading(without_rival(text))
        is_firm = self.heading and not self.heading.is_tentative
        inner = self.heading and is_firm and _is_within(self.heading, line, has_unit=bool(unit))
        if fields:
            self._open(Heading(text, fields, line.depth, unit), None)
        elif not (inner and text and not is_title):
            self.heading = None if is_title else self._of_sheet
        if not (fields and self.above.fields and not known.heading(text)):
            self.above = Heading(text, fields, line.depth, unit)
        self.is_just_above = True

    def _open(self, heading: Heading | None, gap: int | None) -> None:
        self.heading, self._narrowest_gap, self._has_had_lines = heading, gap, False

    def _follow_rival(self, line: Line) -> None:
        text, rival = line.label, self.rival
        if self._known.is_rival(text):
            self._rival_has_headings &= rival is not None and not rival.depth[0]  # a whole sheet
            self.rival = rival if self._rival_has_headings else Heading(text, (), line.depth)
            self._rival_is_spelt_out = False
            return
        is_ours = not _ENDS_RIVAL.isdisjoint(words(text))
        if self._is_template:
            self.rival = None if self._known.is_title(text) else rival
        elif rival and text and (self._known.is_title(text) or self._known.any_heading(text)):
            self._rival_has_headings |= self.is_just_above and self.above.text == rival.text
            is_its_own = self._rival_has_headings or key(text) in self._headings_seen
            kinds = {f.name.rpartition("_")[2] for f in self._known.any_heading(text)}
            is_its_own |= bool(kinds & (self._kinds_seen[False] - self._kinds_seen[True]))
            if is_ours or not (is_its_own or line.depth > rival.depth):
                self.rival = None
        elif rival and text and len(words(re.split(r":| [-–] ", text)[0])) < 5:
            is_next = self._rival_is_spelt_out and line.depth <= rival.depth
            if is_next or (is_ours and key(text) not in self._headings_seen and rival.depth[0]):
                self.rival = None
        self._headings_seen.add(key(text))

    def placed(self, match: Match) -> Match:
        """The match with its heading, whose reach ends where a line shows that its own are over."""
        heading, line = self.heading, match.line
        self.is_just_above = False
        self._rival_is_spelt_out |= match.kind is As.OWN and speaks_of_rival(line.label)
        is_read = match.kind is not As.NOTHING
        for field in match.fields[:1]:
            self._kinds_seen[field.name.startswith(RIVAL)].add(field.name.rpartition("_")[2])
        if heading and is_read and self._belongs(match, heading):
            gap = line.gap if self._narrowest_gap is None else self._narrowest_gap
            match.heading, match.is_set_apart = heading, line.gap > gap and not self._is_template
            self._narrowest_gap = min(gap, line.gap)
            if match.kind is As.TOTAL and self._has_had_lines and not self._is_template:
                self.heading = None
            self._has_had_lines = match.kind is not As.TOTAL
            if not heading.is_tentative or match.kind not in (As.OWN, As.TOTAL):
                return match
        is_firm = heading is not None and not heading.is_tentative
        if is_firm and (self._is_template or not is_read):
            return match
        self._open(None, None)
        with_lines = tuple(
            field
            for field in match.fields[: 1 if match.is_loose else None]
            if field.lines and field.lines.headings
        )
        if with_lines and match.kind in (As.OWN, As.TOTAL):
            unit = match.label_unit or (line.unit.text if line.unit else "")
            self._open(Heading(line.label, with_lines, line.depth, unit, is_tentative=True), 0)
            return replace(match, heading=self.heading)
        return match

    def _belongs(self, match: Match, heading: Heading) -> bool:
        if match.kind not in (As.OWN, As.TOTAL):
            return True
        section_of = self._known.form.section_of
        sections = {section_of.get(field.name) for field in heading.fields}
        first = match.fields[:1] if match.kind is As.OWN else match.fields
        return any(
            section_of.get(field.name) in sections or (field.lines and field.lines.keywords)
            for field in first
        ) and (not heading.is_tentative or not any(f in heading.fields for f in match.fields))


def _heads_what_ifs(text: str) -> bool:
    said = words(text)
    is_sensitivity = "sensitivity" in said and "key" not in said and len(said) < 5
    return is_sensitivity or said[:2] == ("for", "comparison") or caption_of(text) is Holds.PREVIOUS


def _is_within(heading: Heading, line: Line, *, has_unit: bool) -> bool:
    """Whether a heading that we do not know only divides the lines of one that we do."""
    is_numbered = all(unnumbered(text) != text for text in (heading.text, line.label))
    if heading.is_paid_once and not _YEARLY.isdisjoint(words(line.label)):
        return False
    if line.depth > heading.depth:
        return True
    # Costs are costs, whether fixed or variable.
    own = {field.name.rpartition("_")[2] for field in heading.fields}
    other = (
        odds for kind, odds in as_heading(line.label).items() if kind.rpartition("_")[2] not in own
    )
    return not (line.gap or has_unit or is_numbered or sum(other) > _OTHER)
