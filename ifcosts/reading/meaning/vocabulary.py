"""The words by which a form's fields, lines and headings are known."""

import re
from collections.abc import Iterable, Mapping, Set
from functools import lru_cache

from ifcosts.methods import Method, method_named
from ifcosts.model import Style
from ifcosts.reading.answers import Answers
from ifcosts.reading.answers.record import Pairs
from ifcosts.reading.meaning.examples import as_heading
from ifcosts.reading.meaning.lexicon import (
    Fit,
    Likeness,
    fits,
    gist,
    heads,
    names_equipment,
    without_remarks,
)
from ifcosts.reading.meaning.match import Fields
from ifcosts.reading.meaning.parts import parts_for
from ifcosts.reading.values.labels import LONGEST_LABEL, key, mentions, nearest, words
from ifcosts.reading.values.periods import split_period
from ifcosts.reading.values.units import split_unit
from ifcosts.schema import Field, Role

TOTAL_WORDS = frozenset(
    words("total subtotal sum grand altogether together tot totale totaal totalt summe summa")
    + words("suma gesamt celkem spolu razem skupaj ukupno összesen yhteensä kokku kopā")
)
TOTAL_ROW_WORDS = TOTAL_WORDS | {"all"}  # in a table: "All services"
MISSPELT = 0.88  # this alike, a label is more likely a slip than a name

# Words that leave a label's meaning as it is.
_FILLER = frozenset(words("project expected estimated assumed nominal optional required input"))
_CLAIMED = frozenset(words("claimed calculated applicant's own"))
_LISTING = frozenset(words("breakdown of line item annual assumption split detail by"))
_LEFT_OUT = re.compile(r"\b(?:excl?\b|excluding|without|net of|before)[^,;()]*", re.IGNORECASE)
_TAKEN_IN = re.compile(r"\b(?:incl?\b|including|with)[^,;()]*", re.IGNORECASE)
# A footnote's number that has lost its raised type, or the input's symbol in a formula.
_MARK = re.compile(
    r"(?<=[a-z]{2}|[A-Z]{2}(?<!CO)|.[%)…])(?:\^?\d| ?\d\))$| ?\((?:[A-Za-z]|[KRT][cde]|[DE]/V)\)$"
)
_NUMBERED_LINE = re.compile(r"(.+?) ((?:(?:phase|stage|line|item|no\.?) )?\d)", re.IGNORECASE)
_REMEMBERED = 10_000  # labels
_WITHOUT_VAT = re.compile(r"\b(?:excl?\.?|excluding|without|net of) VAT\b", re.IGNORECASE)
_GUIDANCE = 40  # characters of it tell one row of a template from another

# The plant or system that the project is compared with.
_RIVAL = frozenset(words("reference conventional counterfactual benchmark"))
_RIVAL_NOUNS = frozenset(
    words("plant case scenario technology system project process input data assumption of for")
    + words("cash flow cf facility installation solution variant alternative traditional")
)


class Vocabulary:
    def __init__(self, method: Method, labels: Pairs, lines: Pairs, headings: Pairs) -> None:
        self.method = method
        self.form = form = method.form
        self.parts = parts_for(form) if method.gives_relevant_cost else ()
        self.labels: dict[str, Field] = {}  # as spelt, for suggestions
        self.sub_totals = [field for field in form.fields.values() if field.total_of]
        self.fields_and_parts = {field.name: field for field in self.parts} | form.fields
        self._own: dict[str, Fields] = {}
        self._known_lines: dict[str, Fields] = {}
        self._headings: dict[str, Fields] = {}
        self._guided: dict[str, Fields] = {}
        self._keywords: list[tuple[str, Field]] = []
        self._titles = {key(part.title) for part in form.parts}
        self._titles |= {key(alias) for section in form.sections for alias in section.aliases}
        self.tables = [
            (table, {key(text): column for column, texts in table.columns for text in texts})
            for table in form.tables
        ]
        self.captions = {caption for _, by_caption in self.tables for caption in by_caption}
        self.heading = lru_cache(_REMEMBERED)(self._heading)
        self.is_rival = lru_cache(_REMEMBERED)(self._is_rival)
        self._fits = lru_cache(_REMEMBERED)(self._find_fits)
        self.named = lru_cache(_REMEMBERED)(self._named)
        self.knows = lru_cache(_REMEMBERED)(self._knows)
        self.is_title = lru_cache(_REMEMBERED)(self._is_title)
        self.by_keyword = lru_cache(_REMEMBERED)(self._by_keyword)
        self.suggestion = lru_cache(_REMEMBERED)(self._suggestion)
        for field in form.fields.values():
            self._learn(field)
        for total in self.sub_totals:
            for label in (total.label, *total.aliases):
                self._headings.setdefault(key(label), self.parts_of(total))
        for text, field in self.labels.items():
            if field.lines and field.lines.headings and field.role is Role.INPUT:
                self._headings.setdefault(key(text), (field,))
        self.taught = {
            key(text)
            for name, text in (*labels, *lines, *headings)
            if form.fields.get(name)
            not in (*self._own.get(key(text), ()), *self._known_lines.get(key(text), ()))
        }
        for pairs, index in (
            (labels, self._own),
            (lines, self._known_lines),
            (headings, self._headings),
        ):
            taught = {
                key(spelling): (form.fields[name],)
                for name, text in pairs
                if name in form.fields
                for spelling in (text, split_unit(text)[0])
            }
            index.update(taught)
            if index is self._known_lines:  # the user's word is the last
                self._own = {label: of for label, of in self._own.items() if label not in taught}

    def _learn(self, field: Field) -> None:
        spellings = (field.label, *field.aliases)
        self.labels.update({label: field for label in spellings if label not in self.labels})
        _index(self._own, spellings, field)
        _index(self._guided, [field.help[:_GUIDANCE]], field)
        if field.lines:
            _index(self._known_lines, field.lines.known, field)
            _index(self._headings, field.lines.headings, field)
            self._keywords += [(keyword, field) for keyword in field.lines.keywords]

    def _named(self, label: str) -> Fields:
        """The fields that this is the label of. The unit decides between them."""
        if len(label) > LONGEST_LABEL:
            return ()
        return self.exactly(label) or _look_up(label, self._own) or self._reworded(label)

    def exactly(self, *parts: str) -> Fields:
        return self._own.get(key(*parts), ())

    def _reworded(self, label: str) -> Fields:
        bare = unmarked(split_unit(label)[0])
        if found := self._own.get(_key_without(bare, _CLAIMED)):
            return tuple(field for field in found if field.claim_of)
        return _said_twice(bare, self._own)

    def known_line(self, label: str) -> Fields:
        return self._known_lines.get(key(label)) or _look_up(label, self._known_lines)

    def like(self, label: str, *wanted: Fit) -> Fields:
        """The fields that the lexicon, which is that of Annex B, finds in a label."""
        return tuple(
            field for field, likeness in self._fits(label).items() if likeness.fit in wanted
        )

    def _find_fits(self, label: str) -> dict[Field, Likeness]:
        if not self.parts or len(label) > LONGEST_LABEL:
            return {}
        bare = unmarked(split_unit(label)[0])
        found = fits(bare) or fits(label)  # "Cycles a year" ends in no unit
        if gist(bare) in ({"price"}, {"full", "load"}):
            found = fits(label)  # nor do "Price per allowance" and "Full-load hours a year"
        named = self.fields_and_parts
        fields = {named[name]: each for name, each in found.items() if name in named}
        # "Relevant cost (from our model)"
        claims = (
            f for f in self.exactly(without_remarks(bare)) if f.role is Role.CLAIM and f.claim_of
        )
        # "Furnace campaign (project lifetime)"
        glosses = (self.exactly(text) for text in re.findall(r"\((\w+ [\w ]+)\)$", bare))
        is_open = all(each.fit is Fit.LIKE for each in fields.values())
        glossed = (f for each in glosses for f in each if is_open and f in fields and not f.lines)
        same = Likeness(Fit.SAME, 0)
        return dict.fromkeys(claims, same) | fields | dict.fromkeys(glossed, same)

    def guided_by(self, guidance: str) -> Fields:
        """The field whose row of the template has this guidance."""
        return self._guided.get(key(guidance.removeprefix("Required. ")[:_GUIDANCE]), ())

    def _heading(self, *parts: str) -> Fields:
        """The fields whose lines may stand under this heading."""
        bare = [split_unit(part)[0] for part in parts]
        if (found := self._headings.get(key(*bare), ())) or len(bare) > 1:
            return found
        for text in (bare[0], re.sub(r"(?i)( stack)? ?(\(.*)?$", "", bare[0])):
            if found := self._headings.get(_key_without(text, _LISTING), ()):
                return found
        alike = (self._headings.get(key(e.label), ()) for e in self.like(bare[0], Fit.SAME))
        return _said_twice(bare[0], self._headings) or next(alike, ())

    def any_heading(self, text: str) -> Fields:
        """As `heading`, but in any words. It is for a text that is known to have no value."""
        if (found := self.heading(text)) or key(text) in self._titles or not self.parts:
            return found
        field = self.form.fields.get(heads(split_unit(text)[0]))
        return self._headings.get(key(field.label), ()) if field else ()

    def _is_title(self, text: str) -> bool:
        """Whether the text heads a section, a table or some lines."""
        return key(text) in self._titles or bool(self.heading(text)) or self.is_rival(text)

    def prefixed_line(self, label: str) -> tuple[Fields, str]:
        """The fields and the name of a line such as "CAPEX: kiln", "Kiln (CAPEX)" or "CAPEX 2"."""
        for gap in re.finditer(r"\s*(?::|\s[-–—/]\s|[(,])\s*", label[:LONGEST_LABEL]):
            head, name = label[: gap.start()], label[gap.end() :]
            if (fields := self._with_lines(head)) and words(name):
                return fields, name.removesuffix(")") if "(" in gap[0] else name
            if "(" in gap[0] and words(head) and (fields := self._with_lines(name)):
                return fields, head
        numbered = _NUMBERED_LINE.fullmatch(label)
        return self._with_lines(numbered[1]) if numbered else (), label

    def _with_lines(self, text: str) -> Fields:
        return self.heading(text) or tuple(field for field in self.exactly(text) if field.lines)

    def _by_keyword(self, label: str) -> Fields:
        said = _TAKEN_IN.sub("", _LEFT_OUT.sub("", label))
        return tuple(field for keyword, field in self._keywords if mentions(said, keyword))

    def included_in(self, label: str) -> Fields:
        """The fields that a label says its amount includes: "Equipment incl. VAT"."""
        phrases = " ".join(_TAKEN_IN.findall(label))
        return tuple(f for keyword, f in self._keywords if phrases and mentions(phrases, keyword))

    def _knows(self, label: str) -> bool:
        if len(label) > LONGEST_LABEL:
            return False
        return bool(
            self.named(label)
            or self.known_line(label)
            or self.like(label, Fit.SAME, Fit.LINE)
            or self.prefixed_line(label)[0]
            or self.named(split_period(label, self.form.period)[0])
        )

    def parts_of(self, total: Field) -> Fields:
        """The fields that a sub-total's lines may belong to, unless their labels say otherwise."""
        fields = (self.form.fields.get(name) for name in total.total_of)
        return tuple(field for field in fields if field and field.lines and field.lines.headings)

    def total_for(self, fields: Fields) -> Field | None:
        """The narrowest sub-total of these fields."""
        names = {field.name for field in fields}
        fitting = (
            total
            for total in self.sub_totals
            if names <= set(total.total_of) and fields[0].name == total.total_of[0]
        )
        return min(fitting, key=lambda total: len(total.total_of), default=None)

    def are_alike(self, *fields: Field) -> bool:
        """Whether one total could add them all up."""
        names = {field.name for field in fields}
        return len(names) == 1 or any(names <= set(each.total_of) for each in self.sub_totals)

    def _is_rival(self, text: str) -> bool:
        """Whether a heading names what the project is compared with, and nothing else."""
        if len(text) > LONGEST_LABEL:
            return False
        said = set(words(re.split(r"[(:,]|\s[-–]\s", split_unit(text)[0])[0]))
        rest = " ".join(sorted(said - _RIVAL - _RIVAL_NOUNS))
        is_plant = "plant" in said or len(said & _RIVAL) > 1 or names_equipment(said)
        is_plant = is_plant and len(said) < 5 and said.isdisjoint(_NO_PLANT)
        if said & _RIVAL and (rest in ("", "cost") or rest in self._headings or is_plant):
            return True
        # Where there must be such a plant: "Variant B: gas boilers (reference)".
        said = set(words(text))
        is_named = said & _RIVAL and said.isdisjoint(_NO_PLANT | _COMPARING) and len(said) < 10
        is_expected = is_named and "reference_capex" in self.form.fields
        return bool(is_expected) and as_heading(text)["rival"] > 0.5

    def _suggestion(self, label: str, likeness: float) -> Field | None:
        close = nearest(split_unit(label)[0], self.labels, likeness)
        return self.labels[close] if close else None


_COMPARING = frozenset(words("versus against compared innovative our both"))
_NO_PLANT = frozenset(
    words("no method methodology option model approach comparison vs and with available price")
)


@lru_cache(maxsize=_REMEMBERED)
def unmarked(label: str) -> str:
    bare = _MARK.sub("", label.rstrip(": "))
    return bare if bare.count("(") == bare.count(")") else label  # "Capacity (line 1)"


def _look_up(label: str, index: Mapping[str, Fields]) -> Fields:
    bare = split_unit(label)[0]
    if found := index.get(key(bare)) or index.get(_key_without(unmarked(bare))):
        return found
    return tuple(filter(_is_yearly, index.get(_key_without(unmarked(bare), {"annual"}), ())))


def _said_twice(label: str, index: Mapping[str, Fields]) -> Fields:
    """The fields of a label such as "Discount rate (WACC)"."""
    if not (bracket := re.fullmatch(r"(.+?)[(\[](.+)[)\]]\W*", label[:LONGEST_LABEL])):
        return ()
    inside = index.get(key(bracket[2]), ())
    return tuple(field for field in index.get(key(bracket[1]), ()) if field in inside)


def _key_without(label: str, dropped: Set[str] = frozenset()) -> str:
    """The label's key, less these words and those that never matter."""
    return " ".join(sorted(set(words(_WITHOUT_VAT.sub("", label))) - _FILLER - dropped))


def speaks_of_rival(label: str) -> bool:
    return not _RIVAL.isdisjoint(words(label))


def without_rival(label: str) -> str:
    return " ".join(word for word in words(label) if word not in _RIVAL | _RIVAL_NOUNS)


def _index(index: dict[str, Fields], labels: Iterable[str], field: Field) -> None:
    for each in {key(label) for label in labels}:
        index[each] = (*index.get(each, ()), field)


def _is_yearly(field: Field) -> bool:
    return any("/year" in unit.symbol or unit.style is Style.PERCENT for unit in field.units)


def vocabulary_of(method: Method, answers: Answers) -> Vocabulary:
    return _vocabulary(method.name, answers.labels, answers.lines, answers.headings)


@lru_cache(maxsize=32)
def _vocabulary(method: str, labels: Pairs, lines: Pairs, headings: Pairs) -> Vocabulary:
    return Vocabulary(method_named(method), labels, lines, headings)
