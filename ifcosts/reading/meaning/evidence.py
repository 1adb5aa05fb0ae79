"""What one line is, by its label, its unit and the heading that it stands under."""

import re
from dataclasses import dataclass, replace

from ifcosts.model import Style
from ifcosts.reading.layout import Holds, Kind, Line
from ifcosts.reading.meaning.examples import as_row
from ifcosts.reading.meaning.lexicon import Fit, changes_meaning, gist, is_among
from ifcosts.reading.meaning.match import (
    As,
    Fields,
    Heading,
    Match,
    is_date,
    is_in_money,
    is_money,
    is_percent,
    measure_of,
)
from ifcosts.reading.meaning.vocabulary import TOTAL_WORDS, Vocabulary, unmarked
from ifcosts.reading.values.labels import key, unnumbered, words
from ifcosts.reading.values.numbers import is_placeholder
from ifcosts.reading.values.periods import EVERY
from ifcosts.reading.values.unit_words import YEAR
from ifcosts.reading.values.units import parse_unit, split_unit
from ifcosts.schema import Role, Severity, Use

OF_WHICH = re.compile(r"(?:.* / )?\W*(of which|thereof|o/w|incl\.|including)\s", re.IGNORECASE)
_GLOSS = re.compile(r"(?i)\(total ([^()]+)\)$")  # "Works and fees (total CAPEX)"
_LARGEST_RATE = 100  # or number of years
_TELLING = 6  # the logarithm of the odds
_EMPTY = frozenset(words("cost of to the or and price"))
_BEHAVIOURS = {
    key(f"{word}{noun}"): name
    for name, said in (("fixed_opex", "fixed fix"), ("variable_opex", "variable var"))
    for word in said.split()
    for noun in ("", " cost", " opex")
}


@dataclass(slots=True)
class Evidence:
    line: Line
    label: str  # less its year and the name of its plant, or borrowed from the row above
    known: Vocabulary
    heading: Heading | None
    above: Heading  # the last label with no value
    is_template: bool

    def match(self) -> Match:
        """The surest sign decides."""
        match = self._listed() or self._detail() or self._total() or self._periodic()
        match = match or self._worded() or self._prefixed()
        return self._unless_running(match if match and not self._is_sum(match) else self._as_line())

    def _is_sum(self, match: Match) -> bool:
        """Under a unit of money, "Loan interest | 590" is no rate."""
        line, field = self.line, match.fields[0] if match.kind is As.OWN else None
        is_small = field and (field.unit.style is Style.PERCENT or field.unit.symbol == "years")
        is_large = line.numbers and abs(line.numbers[0].number) > _LARGEST_RATE
        return bool(is_small and is_large) and is_in_money(line, (self.above.unit,))

    @property
    def _bare(self) -> str:
        return split_unit(self.label)[0]

    @property
    def _name(self) -> str:
        return self._bare if self.is_template else unnumbered(self._bare).rstrip(" :*")

    @property
    def _below(self) -> Fields:
        """Those of a heading proper, and not of an input's own row."""
        return self.heading.fields if self.heading and not self.heading.is_tentative else ()

    @property
    def _is_time(self) -> bool:
        measure = measure_of(self.line) or parse_unit(self.above.unit)
        return bool(self.known.parts and measure and measure.kind == (YEAR,))

    def _listed(self) -> Match | None:
        known, label, bare = self.known, self.label, self._bare
        fields = known.named(label)
        if (
            fields
            and "{output}" in fields[0].unit.symbol
            and self._is_time
            and not self.is_template
        ):
            return self._unknown()  # "Production | 10 | years"
        if fields and fields[0].unit.style is Style.TEXT and self.line.numbers and self.line.unit:
            return None  # "Project | 25 | EURm" is no name
        if not fields and bare and not self.heading:
            fields = known.exactly(self.above.text, bare)
        if not fields and bare and is_percent(self.line):
            fields = known.exactly(bare, "%")  # "Equity | 40%"
        if fields:  # the unit may yet tell "Discharge per annum" from "Discharges per annum"
            alike = () if self.is_template else known.like(label, Fit.SAME)
            return self._as_own(tuple(dict.fromkeys((*fields, *alike))))
        if fields := known.known_line(label):
            is_taught = key(label) in known.taught or key(bare) in known.taught
            return Match(
                self.line, As.KNOWN, fields if is_taught else self._placed(fields), self._name
            )
        return None

    def _detail(self) -> Match | None:
        if not OF_WHICH.match(self.label):
            return None
        struck = self.known.by_keyword(self.label)
        if struck and struck[0].name == "contingencies" and not self.is_template:
            return Match(self.line, As.KNOWN, struck[:1], self._name)
        why_not = "it is part of the amount above it" * bool(struck)
        return Match(self.line, use=Use.ASKED if struck else Use.COPY, why_not=why_not)

    def _total(self) -> Match | None:
        known, label, said = self.known, unmarked(self._bare), words(unmarked(self._bare))
        if TOTAL_WORDS.isdisjoint(said) or (is_percent(self.line) and known.like(label, Fit.SAME)):
            return None
        if is_among("financing", label):
            return self._unknown()
        rest = " ".join(word for word in said if word not in TOTAL_WORDS)
        own = known.named(rest) or known.like(label, Fit.SAME) or known.like(rest, Fit.SAME)
        is_sub_total = "subtotal" in said
        if own and not any(field.lines or field.total_of for field in own) and not is_sub_total:
            return Match(self.line, As.OWN, own, is_loose=not known.named(rest))
        fields = known.heading(rest) or tuple(field for field in own if field.lines)
        if not fields and (gloss := _GLOSS.search(label)):
            fields = known.heading(gloss[1])
        is_all = not rest or (self._below and set(known.any_heading(rest)) == set(self._below))
        if not fields and is_all and not is_sub_total:
            fields = self.heading.fields if self.heading else ()
        if fields and not (is_sub_total and self.heading):
            return Match(self.line, As.TOTAL, fields, claim=known.total_for(fields))
        if fields and self.heading and set(fields).isdisjoint(self.heading.fields):
            return Match(self.line, As.SUB_TOTAL, fields, label)
        if self.heading and (self._below or not rest or is_sub_total or self.is_template):
            return Match(self.line, As.SUB_TOTAL, self.heading.fields, label)
        return self._unknown()

    def _periodic(self) -> Match | None:
        """Whatever is paid every so many years is a lifecycle cost."""
        field, measure = self.known.form.fields.get("lifecycle_cost"), measure_of(self.line)
        is_sum = measure.currency and not measure.per if measure else EVERY.search(self.label)
        texts = (token.text for token in self.line.row.values())
        if field and is_sum and not self.is_template and any(map(EVERY.search, texts)):
            return Match(self.line, As.OWN, (field,), self._name, is_loose=True)
        return None

    def _worded(self) -> Match | None:
        """An input in the applicant's own words."""
        known, line, label, below = self.known, self.line, self.label, self._below
        if (self.is_template and below) or is_among("results", label):
            claims = tuple(
                f for f in known.like(label, Fit.SAME) if f.role is Role.CLAIM and f.claim_of
            )
            return self._as_own(claims) if claims else self._relabelled()
        dates = tuple(f for f in known.like(label, *Fit) if f.unit.style is Style.DATE)
        if dates and is_date(line):
            return Match(line, As.OWN, dates, is_loose=True)
        fields = tuple(field for field in known.like(label, Fit.SAME) if field not in dates)
        if not fields or known.by_keyword(label)[:1] not in ((), fields[:1]):
            return self._relabelled()
        if below and is_in_money(line):
            if fields[0] in below:  # "Variable O&M cost" under "OPEX"
                return Match(line, As.KNOWN, fields, self._name) if len(below) > 1 else None
            if fields[0].total_of or not any(map(is_money, fields)):
                return None
        match = replace(self._as_own(fields), is_loose=True, hints=known.like(label, Fit.LIKE))
        # The unit may yet show it to be a line: "Sale of allowances" in EUR a year.
        others = (*known.like(label, Fit.LINE), *below) if match.kind is As.OWN else ()
        return replace(match, fields=tuple(dict.fromkeys((*match.fields, *others))))

    def _relabelled(self) -> Match | None:
        """A row of our template is known by its guidance. A rate under another name may differ."""
        guidance = self.line.under(Holds.REMARK) if self.is_template else None
        fields = self.known.guided_by(guidance.text) if guidance else ()
        if not fields or fields[0] in self._below:
            return None
        if fields[0].unit.style is Style.PERCENT and changes_meaning(self.label):
            return Match(self.line, why_not=f"it may not be the same as “{fields[0].label}”")
        field, said, odds = fields[0], gist(self.label), as_row(self.label)
        # A row that was not needed is often used for something else.
        is_kept = field.required or (field.lines and field.lines.headings) or not field.is_number
        is_like = (
            field in self.known.like(self.label, *Fit)
            or said & gist(field.label) - _EMPTY
            or odds.get(field.name, 0) >= max(_TELLING, *odds.values())
        )
        guess = None if is_kept or is_like else Severity.WARNING
        return Match(
            self.line, As.KNOWN if field.lines else As.OWN, fields, self._name, guess=guess
        )

    def _prefixed(self) -> Match | None:
        known = self.known
        fields, name = known.prefixed_line(self._bare)
        if self._is_time:
            return None  # "Investment (construction) period"
        if fields and not is_among("results", self.label):
            said = [field for field in known.like(self.label, Fit.LINE) if field in fields]
            return Match(self.line, As.KNOWN, (*known.by_keyword(name), *said, *fields), name)
        if fields := known.heading(self._bare):
            return Match(self.line, As.TOTAL, fields, claim=known.total_for(fields))
        return None

    def _as_own(self, fields: Fields) -> Match:
        if fields[0].total_of:
            return Match(self.line, As.TOTAL, self.known.parts_of(fields[0]), claim=fields[0])
        may_be_line = self._below and len(words(self._name)) == 1 and is_in_money(self.line)
        if may_be_line and not any(map(is_money, fields)):
            # "Capacity", in EUR a year, under "Revenues"
            return Match(self.line, As.LINE, self._below, self._name)
        return Match(self.line, As.OWN, fields, self._name)

    def _as_line(self) -> Match:
        known, line, label, heading = self.known, self.line, self.label, self.heading
        if not _may_be_line(line):
            return Match(line)
        pulled, worded = known.by_keyword(label), known.like(label, Fit.LINE)
        hints = known.like(label, Fit.LIKE)
        is_barred = is_among("never_lines", label) and not (
            heading and is_among("never_lines", heading.text)
        )
        if not self._below or (is_barred and not pulled):
            is_sum = is_in_money(line, (line.title_unit,))
            if pulled and pulled[0].role is Role.EXCLUDED and is_sum:
                return Match(line, As.KNOWN, pulled, self._name)
            may_be_worded = not (is_among("results", label) or (is_barred and self.is_template))
            if worded and may_be_worded and (not is_barred or worded[0] in known.parts):
                return Match(line, As.KNOWN, pulled + worded, self._name, hints, is_loose=True)
        if (
            not heading
            or (is_barred and not pulled)
            or (not self._below and is_among("results", label))
        ):
            why_not = f"it is not a line of “{heading.text}”" if heading and self._below else ""
            return replace(self._unknown(), why_not=why_not if is_in_money(line) else "")
        if not (heading.is_paid_once or self.is_template) and is_among("not_running", label):
            return Match(line, why_not="depreciation and interest are no running costs")
        if not label:
            return Match(line, As.SUB_TOTAL, heading.fields, f"Unnamed line {line.place.row}")
        if not (self._below or self.is_template):
            return Match(line, As.PART, pulled + heading.fields, self._name, self._unknown().hints)
        # Carbon revenue is a benefit, also among the revenues, and fuel is variable among the OPEX.
        benefit = (field for field in worded[:1] if field.name == "other_benefits")
        first = (field for field in (*worded, *hints) if field in heading.fields)
        fields = tuple(dict.fromkeys((*pulled, *benefit, *first, *heading.fields)))
        return Match(line, As.LINE, fields, self._name, hints)

    def _unknown(self) -> Match:
        hints = self.known.like(self.label, Fit.LIKE)
        return replace(unknown(self.line), name=self._name, hints=hints)

    def _placed(self, fields: Fields) -> Fields:
        """Fuel is a variable cost wherever it stands, but for a heading of fixed costs."""
        below = self._below
        if not (below and self.known.are_alike(*fields, *below)):
            return fields
        return below + fields if len(below) == 1 else fields + below

    def _unless_running(self, match: Match) -> Match:
        """Training is struck from CAPEX, and is a line like any other under another heading."""
        if not (match.fields and (lines := match.fields[0].lines) and lines.only_from):
            return match
        home = tuple(field for field in match.fields if not (field.lines and field.lines.only_from))
        if not (home := self._below or (() if match.is_loose else home)):
            running = tuple(self.known.form.fields[name] for name in lines.otherwise)
            return Match(
                match.line, As.KNOWN, running + match.fields[:1], match.name, is_loose=True
            )
        if home[0].name in lines.only_from:
            return match
        return Match(match.line, As.KNOWN if match.kind is As.KNOWN else As.LINE, home, match.name)


def behaviour_in(label: str) -> str:
    """The name of the running costs that a label says it is about, fixed or variable."""
    named = gist(label) & {"fixed", "variable"}
    return f"{min(named)}_opex" if len(named) == 1 else ""


def by_behaviour(match: Match, known: Vocabulary) -> Match:
    """A running cost, or a cell beside it, may say "Fixed" or "Variable"."""
    is_line = match.kind in (As.LINE, As.KNOWN, As.PART) and not match.by_user
    if is_line and match.fields[0].name in _BEHAVIOURS.values():
        texts = [token.text for token in match.line.row.values() if token.is_text]
        said = [_BEHAVIOURS.get(key(text)) for text in texts]
        said += [behaviour_in(match.line.label)] if match.fields[1:] else []
        if name := next(filter(None, said), None):
            fields = (known.form.fields[name], *match.fields)
            return replace(match, fields=tuple(dict.fromkeys(fields)))
    return match


def unknown(line: Line) -> Match:
    is_rate = "wacc" in words(line.label) and is_percent(line)  # "Discounted at a WACC of"
    if is_among("results", line.label) and not is_rate:
        return Match(line, use=Use.RESULT)
    is_unrelated = is_among("financing", line.label) or (
        is_among("unrelated", line.label) and not is_in_money(line)
    )
    return Match(line, use=Use.UNRELATED if is_unrelated else Use.ASKED)


def _may_be_line(line: Line) -> bool:
    """A line is an amount: "Supplier | Acme" is not one, but "Kiln | tbd" is meant to be."""
    return line.unit is not None or any(
        token.kind in (Kind.NUMBER, Kind.ERROR)
        or is_placeholder(token.text)
        or (token.is_text and bool(re.search(r"\d", token.text)))
        for token in line.tokens
    )
