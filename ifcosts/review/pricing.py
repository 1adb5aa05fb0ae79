"""What each open question is worth: every answer on offer is tried, and the result calculated."""

from collections.abc import Sequence
from dataclasses import replace

from ifcosts.reading.answers import parse_settings
from ifcosts.reading.reading import Reading
from ifcosts.review.calculation import calculate
from ifcosts.schema import Account, Candidate, Question, Refusal, Severity, Use

Results = dict[str, float]

_MOST_TRIALS = 48  # for one file. The reader lists its most important questions first
_MOST_CELLS_TRIED = 2_000_000  # each trial reads the file again, so a large one gets fewer
_HARMLESS = "No answer to the question about it would move the result."


def priced(reading: Reading) -> Reading:
    """With the costliest question first. One that cannot move any result is only a finding."""
    if not reading.questions or (results := _results(reading)) is None:
        return reading
    size = sum(len(row) for sheet in reading.sheets for row in sheet.rows.values())
    kept, dropped, trials_left = [], [], min(_MOST_TRIALS, _MOST_CELLS_TRIED // max(size, 1))
    for question in reading.questions:
        if len(question.candidates) > trials_left:
            kept.append(question)
            continue
        trials_left -= len(question.candidates)
        outcomes = [_outcome(reading, results, question, each) for each in question.candidates]
        is_idle = _is_exhaustive(question, outcomes) and all(each == results for each in outcomes)
        if is_idle and question.severity is not Severity.ERROR:
            dropped.append(question)
        else:
            kept.append(replace(question, impact=_impact(question, results, outcomes)))
    draft = replace(
        reading.draft,
        questions=tuple(sorted(kept, key=_rank)),
        set_aside=_unasked(reading.draft.set_aside, dropped, kept),
    )
    return replace(reading, draft=draft, accounts=_unasked(reading.accounts, dropped, kept))


def _results(reading: Reading) -> Results | None:
    try:
        return calculate(reading.submission()).results
    except Refusal:
        return None


def _outcome(
    reading: Reading, results: Results, question: Question, candidate: Candidate
) -> Results | None:
    """The results under this answer, where they can be known."""
    trial = reading.answered(reading.answers + parse_settings(candidate.settings))
    outcome = _results(trial)
    others = {each.key for each in reading.questions} - {question.key}
    # An answer that leads only to a further question has not shown that nothing moves.
    is_undecided = outcome == results and any(each.key not in others for each in trial.questions)
    return None if is_undecided else outcome


def _impact(
    question: Question, results: Results, outcomes: Sequence[Results | None]
) -> float | None:
    moves = [
        abs(outcome["relevant_cost"] - results["relevant_cost"])
        for outcome in outcomes
        if outcome and "relevant_cost" in outcome.keys() & results.keys()
    ]
    is_known = any(moves) or (moves and _is_exhaustive(question, outcomes))
    return max(moves) if is_known else question.impact


def _is_exhaustive(question: Question, outcomes: Sequence[Results | None]) -> bool:
    """Whether every answer was tried. A lone candidate leaves its alternative unspoken."""
    return len(outcomes) > 1 and None not in outcomes and not question.field


def _rank(question: Question) -> tuple[bool, bool, bool, float]:
    """Nothing bounds a guess of unknown reach, so it leads. What has no answer yet comes last."""
    is_unbounded = question.impact is None and question.severity is Severity.ERROR
    is_answerable = bool(question.candidates or question.field)
    return not is_answerable, not is_unbounded, question.impact == 0, -abs(question.impact or 0)


def _unasked(
    accounts: Sequence[Account], dropped: Sequence[Question], kept: Sequence[Question]
) -> tuple[Account, ...]:
    cells = {question.cell for question in dropped} - {question.cell for question in kept}
    return tuple(
        replace(account, use=Use.UNRELATED, reason=_HARMLESS)
        if account.use is Use.ASKED and not cells.isdisjoint(account.cells)
        else account
        for account in accounts
    )
