"""Labels that we know, on sheets that hold the rest of a model and not its inputs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ifcosts.reading.layout import Holds
from ifcosts.reading.meaning.examples import as_row
from ifcosts.reading.meaning.match import As, Match, is_in_money, is_percent
from ifcosts.reading.meaning.vocabulary import MISSPELT
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.counting.repeats import projection
from ifcosts.reading.settling.counting.sums import ROUNDING
from ifcosts.reading.settling.ledger import Change, Context, Ledger, ask
from ifcosts.reading.settling.sheets import Sheets, Survey
from ifcosts.reading.values.labels import key
from ifcosts.reading.wording import listing
from ifcosts.schema import Candidate, Finding, Problem, Question, Role, Severity

_CODE = "unused-input"
# It holds for all sheets, so it often stands on none of them.
_ANYWHERE = frozenset(("indexation",))
_MOST_READ = 200
_LOST = (
    "Not used, as they are not on an input sheet: {}. "
    "Copy any that should count to the sheet of inputs."
)
_DIFFERING = (
    "These differ from the inputs, and were not used as they are not on an input sheet: {}. "
    "Check that the inputs are up to date."
)


@dataclass(frozen=True)
class Loan:
    matches: tuple[Match, ...]
    remark: Question | Finding


def borrowed(
    problems: Sequence[Problem],
    sheets: Sheets,
    ledger: Ledger,
    context: Context,
    *,
    with_rows: bool,
) -> Iterator[Loan]:
    """Inputs that we cannot do without, from the first sheet that has them."""
    needed = {name for problem in problems for name in problem.missing}
    wanted = needed | (_ANYWHERE - ledger.by_field.keys())
    for survey in (each for each in sheets.others if not each.is_what_if):
        found = [
            match
            for match in _inputs_on(survey)
            if not wanted.isdisjoint(field.name for field in match.fields) and match.line.numbers
            if (with_rows or len(match.line.values) == 1)
            and isinstance(context.read(match), Figure)
        ]
        if not found:
            continue
        names = listing([match.title for match in found])
        message = (
            f"Taken from the sheet “{survey.page.name}”, which does not look like a sheet of "
            f"inputs: {names}. Check that it is the one meant."
        )
        cell = found[0].line.cell
        is_sure = all(
            len(m.line.values) == 1 and not m.is_loose and m.fields[0].name in needed for m in found
        )
        note = Finding("doubtful-input", Severity.NOTE, message, cell)
        yield Loan(
            tuple(found), note if is_sure else ask(note.code, survey.page.name, message, cell)
        )
        given = {field.name for match in found for field in match.fields}
        wanted -= given | {
            name for p in problems if not given.isdisjoint(p.missing) for name in p.missing
        }


def left_elsewhere(sheets: Sheets, ledger: Ledger, context: Context) -> Iterator[Change]:
    """Inputs and lines that the reading lacks, amounts that we do not know, and other values."""
    names = {key(each.entry.label) for each in ledger.figures}
    for survey in sheets.others:
        lost, differing = [], []
        for match in (m for m in _inputs_on(survey)[:_MOST_READ] if m.line not in ledger.states):
            ours = [each for field in match.fields for each in ledger.by_field.get(field.name, ())]
            is_calculated = any(token.content.formula for token in match.line.numbers[-2:])
            same = [e for e in ours if e.match.subject == match.subject and not e.entry.is_row]
            if len(match.line.values) > 1 and same and match.kind is not As.TOTAL:
                row = context.read(match) if match.line.timeline and not is_calculated else None
                if isinstance(row, Figure) and row.entry.is_row and not survey.shows_results:
                    yield from (
                        c
                        for c in projection(row, same[0], ledger, context)
                        if isinstance(c, Question)
                    )
            elif ours and match.kind in (As.OWN, As.TOTAL):
                differing += [match] * (not is_calculated and _differs(match, ours, context))
            elif match.kind is As.OWN:
                lost += [match] * (
                    not match.fields[0].claim_of and not (is_calculated and match.line.timeline)
                )
            elif match.kind is As.TOTAL:
                lost += [match] * (len(match.line.values) == 1)
            elif (
                key(match.name) not in names
                and (not is_calculated or _is_new_cost(match, ledger, context))
                and not (match.is_loose and match.line.timeline)
            ):
                lost.append(match)
        lost += [
            match
            for match in survey.loose_ends
            if is_in_money(match.line)
            or context.known.suggestion(match.line.label, MISSPELT)
            or _may_hold_for_all(match, ledger)
        ]
        for matches, message in ((lost, _LOST), (differing, _DIFFERING)):
            if matches := [
                m for m in matches if any(t.number or not t.is_value for t in m.line.tokens)
            ]:
                yield _told(message, matches, survey, sheets)


def _may_hold_for_all(match: Match, ledger: Ledger) -> bool:
    """As "Our costs rise by 2%" does, on a cover sheet."""
    lacking = _ANYWHERE - ledger.by_field.keys()
    odds = as_row(match.line.label) if lacking and is_percent(match.line) else {}
    return max(odds, key=odds.__getitem__, default="") in lacking


def _is_new_cost(match: Match, ledger: Ledger, context: Context) -> bool:
    """One that is calculated, but from no amount of its kind: insurance, from the CAPEX."""
    if match.line.timeline or not match.fields[0].name.endswith("opex"):
        return False
    workings = context.formulas.workings(match.line.numbers)
    sources = {e.field.name for e in ledger.amounts if not workings.isdisjoint(e.tokens)}
    return "capex" in sources and not any(name.endswith("opex") for name in sources)


def _inputs_on(survey: Survey) -> list[Match]:
    kinds = (As.OWN, As.KNOWN, As.TOTAL, *[As.LINE] * survey.is_mostly_known)
    return [
        match
        for match in survey.recognised
        if match.kind in kinds and match.fields[0].role is Role.INPUT and match.is_labelled_number
    ]


def _differs(match: Match, ours: Sequence[Figure], context: Context) -> bool:
    there = context.read(match) if match.kind is As.OWN and len(match.line.values) == 1 else None
    if not isinstance(there, Figure) or not there.fit or there.entry.is_row:
        return False
    if any(
        each.entry.unit != there.entry.unit or each.entry.is_row or each.entry.by_user
        for each in ours
    ):
        return False
    slack = max(there.entry.precision / 2, ROUNDING * abs(there.size))
    return all(
        abs(size - abs(there.size)) > slack for size in (ours[0].size, sum(e.size for e in ours))
    )


def _told(message: str, matches: Sequence[Match], survey: Survey, sheets: Sheets) -> Change:
    names = listing([f"“{each.title}” ({each.line.cell})" for each in matches])
    name, cell = survey.page.name, matches[0].line.cell
    has_cases = message is _LOST and matches[0].line.header.positions(Holds.BASE)
    if survey.is_what_if and not has_cases:
        return Finding(_CODE, Severity.WARNING, message.format(names), cell)
    read = (*(each.page.name for each in sheets.inputs), name)
    too = Candidate(f"“{name}” holds inputs too", tuple(f"sheets={each}" for each in read))
    question = ask(_CODE, f"{matches[0].title} on {name}", message.format(names), cell, too)
    leave = replace(question.candidates[0], label="Leave them out")
    return replace(question, candidates=(leave, too))
