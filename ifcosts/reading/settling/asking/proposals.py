"""Unused numbers that are taken for now, each with a question."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ifcosts.model import Style
from ifcosts.reading.meaning.lexicon import gist, listed
from ifcosts.reading.meaning.match import As, Match, measure_of
from ifcosts.reading.meaning.rivals import is_rivals
from ifcosts.reading.meaning.statements import meaning_of
from ifcosts.reading.meaning.vocabulary import MISSPELT, speaks_of_rival
from ifcosts.reading.settling.asking.unused import method_that_asks_for, reads_as, setting_for
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.ledger import Context, Ledger
from ifcosts.reading.values.labels import unnumbered
from ifcosts.reading.values.unit_words import PERCENT
from ifcosts.reading.values.units import split_unit
from ifcosts.schema import Candidate, Field, Finding, Problem, Question, Severity, Use

_MOST_TRIED = 200


@dataclass(frozen=True)
class Proposal:
    matches: tuple[Match, ...]
    remark: Question | Finding


def spare_lines(ledger: Ledger) -> list[Match]:
    asides = (each for each in ledger.asides if each.use is Use.ASKED and not each.reason)
    spare = (each.match for each in asides if each.match.line.numbers)
    # A row such as "Tax" is known for what it is, though not as an input.
    return [m for m in spare if not (m.line.timeline and meaning_of(m.line.label).field)][
        :_MOST_TRIED
    ]


def candidates_for(
    problem: Problem, spare: Sequence[Match], context: Context
) -> list[tuple[Match, Field]]:
    """The unused lines that fit a missing input by unit and size. Any with a like label win."""
    fields = [
        context.known.form.fields[n] for n in problem.missing if n in context.known.form.fields
    ]
    alike, fitting = [], []
    for match in spare:
        close = context.known.suggestion(match.line.label, MISSPELT)
        is_rival = bool(match.if_own) or speaks_of_rival(match.line.label)
        for field in fields:
            if field in match.hints or field is close:
                alike += [(match, field)] * bool(reads_as(match, field, context, exactly=False))
            elif not (match.hints or close) and is_rivals(field, context.known) == is_rival:
                is_year = field.unit.style is Style.WHOLE and not all(
                    t.number % 1 == 0 for t in match.line.numbers
                )
                fitting += [(match, field)] * bool(
                    not is_year and reads_as(match, field, context, exactly=True)
                )
    return alike or fitting


def for_missing(
    problems: Sequence[Problem], ledger: Ledger, context: Context
) -> Iterator[Proposal]:
    """Where one line alone fits. Taking one may leave one alone for the next."""
    spare, open_ = spare_lines(ledger), [each for each in problems if each.missing]
    solves = Counter(name for problem in open_ for name in problem.missing)
    found = {problem: candidates_for(problem, spare, context) for problem in open_}
    # Rates all look alike, so one with a label that tells nothing is taken only if it is the last.
    rates = [m for m in spare if (measure := measure_of(m.line)) and measure.kind == (PERCENT,)]
    for candidates in found.values() if len(rates) > 1 else ():
        if any(match in rates and field not in match.hints for match, field in candidates):
            candidates.clear()
    while guess := _surest(found, solves):
        match, field = guess
        yield _guess(match, field, context, Severity.ERROR)
        found = {
            problem: [each for each in candidates if each[0] is not match]
            for problem, candidates in found.items()
            if field.name not in problem.missing
        }


def _surest(
    found: Mapping[Problem, list[tuple[Match, Field]]], solves: Counter[str]
) -> tuple[Match, Field] | None:
    for is_hinted in (True, False):
        for candidates in found.values():
            if len({match for match, _ in candidates}) != 1:
                continue
            match, field = max(candidates, key=lambda each: solves[each[1].name])
            others = [
                p
                for p, c in found.items()
                if field.name not in p.missing and {m for m, _ in c} == {match}
            ]
            if (field in match.hints) if is_hinted else not others:
                return match, field
    return None


def for_optional(ledger: Ledger, taken: Sequence[Match], context: Context) -> Iterator[Proposal]:
    """A label like an input that the file does not give, or an amount that ends a list."""
    lines = {match.line for match in taken}
    spare = {match.line: match for match in spare_lines(ledger) if match.line not in lines}
    given = {*ledger.by_field, *(match.fields[0].name for match in taken)}
    hinted = Counter(field.name for match in spare.values() for field in match.hints)
    wanted = {name for name in listed("proposed") if hinted[name] == 1} - given
    above: Field | None = None  # of the line on the row before
    for line, state in ledger.states.items() if spare else ():
        before, above = None if line.gap else above, None
        if isinstance(state, Figure):
            above = state.field
        elif (match := spare.get(line)) and not method_that_asks_for(line.label, context.method):
            fields = (
                *(f for f in match.hints if f.name in wanted),
                *_homes(match, before, context),
            )
            if above := next(
                (f for f in fields if reads_as(match, f, context, exactly=True)), None
            ):
                yield _guess(match, above, context, Severity.WARNING)


def _homes(match: Match, before: Field | None, context: Context) -> list[Field]:
    """What an amount may be a line of, by the word "cost" or by the line above it."""
    said, fields = gist(match.line.label), context.known.form.fields
    if "cost" in said:
        return [field for field in (*match.hints, before) if field and field.name.endswith("opex")]
    if not (before and before.name.endswith(("opex", "income"))) or said & {"price", "tariff"}:
        return []
    is_running = before.name in ("fixed_opex", "variable_opex")
    return [before, *(fields[name] for name in ("variable_opex", "fixed_opex") if is_running)]


def _guess(match: Match, field: Field, context: Context, severity: Severity) -> Proposal:
    is_line = field.lines and (severity is Severity.WARNING or field.name.endswith("opex"))
    name = match.name or unnumbered(split_unit(match.line.label)[0])
    taken = replace(
        match, kind=As.KNOWN if is_line else As.OWN, fields=(field,), name=name, heading=None
    )
    what = f"{'a line of ' * bool(is_line)}“{field.label}”"
    why = ", which is missing otherwise" if severity is Severity.ERROR else ""
    message = f"“{match.title}” is taken as {what}{why}. Is that right?"
    candidates = (
        Candidate(f"It is {what}", (setting_for(match, field, context),), match.line.cell),
        context.leaving_out(match, label="It is not an input"),
    )
    typed = "" if is_line else field.name
    question = Question(
        "guessed-input", match.title, message, match.line.cell, candidates, typed, severity
    )
    return Proposal((taken,), question)
