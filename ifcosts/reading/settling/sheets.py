"""Which sheets hold inputs, which are other versions of those, and which are the model."""

import re
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property

from ifcosts.reading.answers import Answers
from ifcosts.reading.layout import Holds, Page
from ifcosts.reading.layout.headers import caption_of
from ifcosts.reading.meaning.columns import Columns, Piece
from ifcosts.reading.meaning.lexicon import listed
from ifcosts.reading.meaning.match import As, Match
from ifcosts.reading.meaning.matching import Matcher
from ifcosts.reading.meaning.switches import Selector, is_selected, is_switch_label, selector_in
from ifcosts.reading.meaning.vocabulary import Vocabulary
from ifcosts.reading.settling.given import Named, with_units
from ifcosts.reading.settling.ledger import ask
from ifcosts.reading.settling.odds import with_odds
from ifcosts.reading.values.labels import key, words
from ifcosts.reading.wording import listing
from ifcosts.schema import Candidate, Cell, Finding, Question, Role, Severity, Use

_TEMPLATE_SHEETS = frozenset(map(key, ("Inputs", "Year by year")))
_LISTS = "Choices"
_INPUT_WORDS = frozenset(words("input assumption parameter common shared"))
_WHAT_IF_WORDS = frozenset(words("sensitivity scenario"))
_RESULT_WORDS = _WHAT_IF_WORDS | {
    *words("summary result output dashboard calc calculation check chart")
}
_OLD = re.compile(
    r"(?<![a-z])(?:old|previous|prev|prior|superseded|backup|bak|archived?|obsolete|outdated|"
    r"deprecated|do not use|not used|no longer)(?![a-z])",
    re.IGNORECASE,
)
_SUPERSEDED = re.compile(
    r"(?i)superseded|obsolete|outdated|archived|do not use|replaced by|(?:old|previous) version\b"
    r"|not valid|^old ?[-–:]|(?-i:\bOLD\b)"
)
_OF_ANOTHER = re.compile(
    r"(?i)replaces|supersedes|(?:from|since|against|with) the (?:old|previous)"
)
_PLACES = frozenset(words("site line plant unit phase train"))
_ESSENTIAL = frozenset(("capex", "fixed_opex", "variable_opex", "annual_output", "income"))
_TERMS = frozenset(("construction_years", "lifetime", "wacc"))
_ALIKE = {"capacity": "annual_output", "cost_of_equity": "wacc"}
_PHASING = 6  # columns
_SMALL = 200  # cells
_LONG_LIST = 500  # labels
_SERIAL = re.compile(r"\b(?!(?:19|20)\d\d\b)\d{3,}\b")  # and no year
_FEW_NUMBERS = 20  # more on a sheet with no label of ours are the inputs of some other model
_UNRECOGNISED = (As.NOTHING, As.PART)
_ENOUGH_INPUTS = 3  # to make an input sheet of one that holds much else


@dataclass(frozen=True, eq=False)
class Survey:
    """The lines of one sheet, as one method reads them."""

    page: Page
    matches: Sequence[Match]
    known: Vocabulary
    is_template: bool
    remarks: tuple[Question | Finding, ...]

    @cached_property
    def numbers(self) -> list[Match]:
        """Without results and the like, which speak neither for a sheet nor against it."""
        return [m for m in self.matches if m.fields or (m.line.numbers and m.use is Use.ASKED)]

    @cached_property
    def recognised(self) -> list[Match]:
        return [each for each in self.numbers if each.kind not in _UNRECOGNISED]

    @property
    def loose_ends(self) -> list[Match]:
        """On a short list, the typed figures that we do not know."""
        if self.shows_results or len(self.numbers) > _FEW_NUMBERS:
            return []
        unknown = (each for each in self.numbers if each.kind is As.NOTHING and each.line.label)
        return [e for e in unknown if not (e.line.timeline or e.line.numbers[0].content.formula)]

    @cached_property
    def singles(self) -> set[str]:
        return self._fields(by_year=False)

    @cached_property
    def rows(self) -> set[str]:
        return self._fields(by_year=True)

    def _fields(self, *, by_year: bool) -> set[str]:
        counted = (m for m in self.recognised if m.fields[0].role is not Role.CLAIM)
        return {m.fields[0].name for m in counted if (len(m.line.values) > 1) == by_year}

    @property
    def is_mostly_known(self) -> bool:
        return len(self.recognised) > 0.75 * len(self.numbers)

    @property
    def is_named_for_inputs(self) -> bool:
        return not _INPUT_WORDS.isdisjoint(words(self.page.name)) or self.is_template

    @property
    def is_what_if(self) -> bool:
        return not _WHAT_IF_WORDS.isdisjoint(words(self.page.name))

    @property
    def shows_results(self) -> bool:
        """Whether its name says that it repeats or varies the inputs, and does not set them."""
        said = set(words(self.page.name))
        is_section = self.known.is_title(self.page.name) and "result" not in said
        return bool(said & _RESULT_WORDS) and not is_section and not self.is_named_for_inputs

    @cached_property
    def is_old(self) -> bool:
        titles = (line.label for line in self.page.lines[:3] if not line.values)
        is_said = any(_SUPERSEDED.search(each) and not _OF_ANOTHER.search(each) for each in titles)
        return is_said or bool(_OLD.search(self.page.name))

    @cached_property
    def typed(self) -> set[str]:
        """The inputs that it sets, and does not calculate."""
        found = (
            m for m in self.recognised if not any(t.content.formula for t in m.line.numbers[-2:])
        )
        return {m.fields[0].name for m in found if m.fields[0].role is Role.INPUT}

    def holds_inputs(self, main: "Survey", given: set[str]) -> bool:
        """`given` names the fields on the sheets that are not named for results."""
        if self is main or self.is_template or "reference_capex" in self.likely - main.likely:
            return True
        if self.is_named_for_inputs:
            return bool(self.recognised) or len(self.numbers) <= _FEW_NUMBERS
        if self.shows_results:
            fields = self.known.form.fields
            own = {
                name for name in self.singles if name in fields and fields[name].role is Role.INPUT
            }
            is_new = len(own) >= _ENOUGH_INPUTS and given.isdisjoint(own)
            if is_new and (not self.is_what_if or "capex" in own):
                return True
            return not self.is_what_if and self._adds_to(given | self.singles)
        if self._adds_to(main.likely) or (self.rows and "capex" in self.typed - main.likely):
            return True
        if self._only_borrows_from(main):
            return False
        new = self.typed & _ESSENTIAL
        if (
            new
            and new.isdisjoint(main.singles | main.rows)
            and 2 * len(self.recognised) > len(self.numbers)
            and not self._repeats(main)
        ):
            return True
        if self.recognised and not self.typed and self.rows:
            return False
        if len(self.rows) > len(self.singles):
            # A model's projections repeat the inputs, or stand among rows that are no inputs.
            return self.is_mostly_known and not self._repeats(main)
        return len(self.singles) >= _ENOUGH_INPUTS or 2 * len(self.recognised) >= max(
            len(self.numbers), 1
        )

    @cached_property
    def _typed_likely(self) -> list[str]:
        """What each line most likely is, but for those that are calculated year by year."""
        lines = (each for each in self.numbers if not _is_projection(each))
        fields = ((*(f for f in m.odds if m.odds[f] > 0.5), *m.fields) for m in lines)
        return [_ALIKE.get(found[0].name, found[0].name) for found in fields if found]

    @cached_property
    def likely(self) -> set[str]:
        return set(self._typed_likely)

    def _adds_to(self, given: Set[str]) -> bool:
        """Whether it is a short list of likely inputs, with one that cannot be done without."""
        is_list = len(self.numbers) <= min(2 * len(self._typed_likely), _SMALL)
        return is_list and not (self.likely & (_ESSENTIAL | _TERMS)) <= given

    def _repeats(self, main: "Survey") -> bool:
        """Whether a row by year may be the projection of one of the main sheet's values."""
        subjects = {each.subject for each in main.recognised if len(each.line.values) == 1}
        return any(
            each.subject in subjects
            if self.known.known_line(each.line.label)
            else each.fields[0].name in main.singles
            for each in self.recognised
            if len(each.line.values) > 1
        )

    def _only_borrows_from(self, main: "Survey") -> bool:
        """A schedule of debt or depreciation has its own rate or life, among its workings."""
        return (
            any(len(match.line.values) > 1 and not match.fields for match in self.matches)
            and all(match.kind is As.OWN for match in self.recognised)
            and {match.fields[0].name for match in self.recognised} <= main.singles
        )


def _is_projection(match: Match) -> bool:
    numbers = match.line.numbers
    return len(numbers) > _PHASING and any(token.content.formula for token in numbers)


@dataclass(frozen=True)
class Sheets:
    inputs: Sequence[Survey] = ()
    others: Sequence[Survey] = ()  # that are small, or have a label that we know
    superseded: Sequence[Survey] = ()
    remarks: tuple[Question | Finding, ...] = ()

    @property
    def matches(self) -> list[Match]:
        """With the applicant's own results and notes, wherever those stand."""
        claims = (
            match
            for each in self.others
            for match in (each.recognised if each.shows_results else ())
            if match.kind is As.OWN and match.fields[0].role is Role.CLAIM
            if len(match.line.values) == len(match.line.numbers) == 1
        )
        notes = (each.matches for each in self.others if not (each.is_old or each.shows_results))
        prose = (match for matches in notes for match in matches if match.line.is_prose)
        return [*(match for each in self.inputs for match in each.matches), *claims, *prose]


def sheets_of(
    pages: Sequence[Page], known: Vocabulary, answers: Answers, skipped: Set[Cell]
) -> Sheets:
    """Where the user names the sheets, `pages` are those and all hold inputs."""
    is_stamped = any(page.template_format for page in pages)
    ours = _TEMPLATE_SHEETS | {key(table.title[:31]) for table in known.form.tables}
    templates = [p for p in pages if p.template_format or (is_stamped and key(p.name) in ours)]
    filled = (p for p in pages if answers.sheets or not (is_stamped and _is_our_lists(p)))
    likely = [p for p in filled if answers.sheets or p in templates or _is_worth_a_look(p, known)]
    switched = (p for p in pages if p in likely or any(map(is_switch_label, p.texts)))
    selector = selector_in(line for page in switched for line in page.sketch.lines)

    def surveyed(page: Page, *, is_template: bool) -> Survey:
        return _survey(
            page,
            known,
            answers,
            selector,
            skipped,
            is_template=is_template,
            is_alone=len(pages) == 1,
        )

    surveys = {page: surveyed(page.sketch, is_template=page in templates) for page in likely}
    if not surveys:
        return Sheets()
    main = max(
        surveys.values(),
        key=lambda each: (
            bool(each.page.template_format),
            not each.page.sheet.hidden,
            not each.is_old,
            len(each.singles),
        ),
    )
    given = {
        n
        for each in surveys.values()
        if each is main or not each.shows_results
        for n in each.singles | each.likely
    }
    inputs, others = [], []
    for page, each in surveys.items():
        if answers.sheets or each.holds_inputs(main, given) or _is_version(each, main):
            inputs.append(
                each if each.page is page else surveyed(page, is_template=each.is_template)
            )
        else:
            others.append(each)
    sheets = Sheets(inputs, others)
    for each in () if answers.sheets else inputs:
        sheets = _without_copies(each, sheets, Selector(answers.case) if answers.case else selector)
    return replace(
        sheets, remarks=(*sheets.remarks, *(r for each in sheets.inputs for r in each.remarks))
    )


def _is_our_lists(page: Page) -> bool:
    """Those that fill a template's drop-downs, unless someone has put figures beside them."""
    values = (content.value for row in page.sheet.rows.values() for content in row.values())
    return page.name == _LISTS and all(isinstance(value, str) for value in values)


def _is_worth_a_look(page: Page, known: Vocabulary) -> bool:
    return (
        page.cell_count <= _SMALL
        or not _INPUT_WORDS.isdisjoint(words(page.name))
        or known.is_title(page.name)
        or any(
            known.knows(text.partition(":")[0]) or known.knows(text) or known.is_title(text)
            or key(text.partition("(")[0]) in known.captions
            for text in _kinds_of_label(page, known)
        )
    )  # fmt: skip


def _kinds_of_label(page: Page, known: Vocabulary) -> Set[str]:
    """In a long list, "Asset 417" stands for "Asset 418" too, unless the user may have named it."""
    if len(page.texts) < _LONG_LIST or known.taught:
        return page.texts
    return {_SERIAL.sub("100", text) for text in page.texts}


def _survey(
    page: Page,
    known: Vocabulary,
    answers: Answers,
    selector: Selector | None,
    skipped: Set[Cell],
    *,
    is_template: bool,
    is_alone: bool,
) -> Survey:
    ignored, about = Named(answers.ignore), Named(listed("about_the_file"))
    with_unit = Named([name for name, _ in answers.unit_of])
    matches: list[Match] = []
    doubts: dict[str, Piece] = {}

    def kept(pieces: Iterator[Piece]) -> Iterator[Piece]:
        for piece in pieces:
            line = piece.line
            if selector and selector.token and selector.token in line.row.values():
                matches.append(Match(line, use=Use.INPUT))
            elif ignored.of(line) or line.is_struck or about.of(line):
                why = "it is struck through" * line.is_struck
                matches.append(
                    Match(
                        line, use=Use.IGNORED if why or ignored.of(line) else Use.COPY, why_not=why
                    )
                )
            else:
                if piece.choice and piece.choice.doubt:
                    doubts.setdefault(piece.choice.doubt, piece)
                answered = with_units(line, answers, with_unit)
                yield piece if answered is line else replace(piece, line=answered)

    title = next((line.label for line in page.lines[:1] if not line.values), "")
    headings = (line.label for line in page.lines if not line.values)
    is_rivals = known.is_rival(page.name) or (
        known.is_rival(title)
        and not any("project" in words(h)[:2] and len(words(h)) < 3 for h in headings)
    )
    rival = page.name if is_rivals and not is_alone else ""
    columns = Columns(known, selector, answers.case)
    for block in (each for each in page.blocks if not (is_template and each and each[0].is_prose)):
        pieces = columns.pieces(
            [line for line in block if line.place not in skipped] if skipped else block
        )
        matcher = Matcher(known, is_template=is_template, sheet=page.name, rival=rival)
        start = len(matches)
        for match in matcher.matches(kept(pieces)):  # `kept` adds those that it leaves out
            matches.append(match)
        matches[start:] = with_odds(matches[start:], known, is_template=is_template)
    remarks = tuple(_case_in_doubt(why, piece) for why, piece in doubts.items())
    return Survey(page, matches, known, is_template, remarks)


def _case_in_doubt(why: str, piece: Piece) -> Question:
    columns = piece.line.header.figures
    taken = columns[min(piece.line.values)]
    others = (c for c in columns.values() if c is not taken and c.has_numbers)
    candidates = (
        Candidate(f"Read “{c.caption}”", (f"case={c.caption}",), c.token.cell)
        for c in (taken, *others)
    )
    message = f"The column “{taken.caption}” is read, but {why}. Which case counts?"
    return Question("case-chosen", "Case", message, taken.token.cell, tuple(candidates), "case")


def _is_version(one: Survey, other: Survey) -> bool:
    """Whether two sheets give much the same inputs."""
    fields = [each.singles | each.rows for each in (one, other)]
    shared = len(one.singles & other.singles) + len(one.rows & other.rows)
    is_marked = one.is_old != other.is_old
    is_echo = (
        not is_marked and one.shows_results and not (one.is_what_if and caption_of(one.page.name))
    )
    return not is_echo and shared >= (
        1 if is_marked else max(_ENOUGH_INPUTS, 0.7 * max(map(len, fields)))
    )


def _without_copies(survey: Survey, sheets: Sheets, selector: Selector | None) -> Sheets:
    """Of several versions of one sheet, one counts."""
    versions = [each for each in sheets.inputs if each is survey or _is_version(each, survey)]
    if len(versions) < 2 or survey not in sheets.inputs:
        return sheets

    def evidence(each: Survey) -> tuple[bool, ...]:
        name = each.page.name
        is_chosen = selector is not None and is_selected(selector, name)
        return is_chosen, not each.is_old, caption_of(name) in (Holds.LIVE, Holds.BASE)

    def likelihood(each: Survey) -> tuple[object, ...]:
        name = each.page.name
        is_copy = bool(re.search(r"(?i)\(\d\)|copy|draft", name))
        is_latest = not {"final", "new", "current", "latest", "updated", "revised"}.isdisjoint(
            words(name)
        )
        numbers = [int(number) for number in re.findall(r"\d+", name)]
        return (
            *evidence(each),
            not each.page.sheet.hidden,
            is_latest,
            not is_copy,
            not numbers,
            numbers,
        )

    best, *rest = sorted(versions, key=likelihood, reverse=True)
    inputs = [each for each in sheets.inputs if each not in rest]
    names = listing([f"“{each.page.name}”" for each in rest])
    message = f"The sheet “{best.page.name}” is read, and not {names}, which has the same inputs."
    values = [[t.shown for m in each.recognised for t in m.line.tokens] for each in versions]
    remark: Question | Finding = Finding("sheet-chosen", Severity.NOTE, message)
    is_unselected = selector and not evidence(best)[0] and not rest[0].is_old
    is_open = evidence(best) == evidence(rest[0]) or is_unselected
    is_same = all(each == values[0] for each in values) and _PLACES.isdisjoint(words(names))
    ours, theirs = ({key(m.line.label) for m in each.numbers} for each in (best, rest[0]))
    if (is_open and not is_same) or ours.isdisjoint(theirs):
        kept = [each.page.name for each in inputs if each is not best]
        others = (
            Candidate(
                f"Read “{each.page.name}”",
                tuple(f"sheets={name}" for name in (*kept, each.page.name)),
            )
            for each in rest
        )
        remark = ask(remark.code, best.page.name, f"{message} Which one counts?", None, *others)
    return Sheets(inputs, sheets.others, (*sheets.superseded, *rest), (*sheets.remarks, remark))
