"""The financial statements, on a summary sheet or anywhere in a full model.

`finding` and `tables` say where to look, `units` and `amounts` make rows of the lines, and `naming`
says what each is. `totals`, `earnings` and `choice` count each amount once, and `signs` makes costs
positive. `accounts`, `faults`, `questions`, `contents` and `remarks` tell the user; `entries` and
`basis` the method.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from ifcosts.methods import method_named
from ifcosts.methods.annex_b.fields import costs
from ifcosts.methods.summary_sheet import lines
from ifcosts.reading.answers import Answers
from ifcosts.reading.formulas import Formulas
from ifcosts.reading.layout import Line, Page
from ifcosts.reading.meaning.statements import COUNTED
from ifcosts.reading.reading import Restated, Restating, Statement, nothing_restated
from ifcosts.reading.settling.statements import basis, contents, entries, faults, questions, remarks
from ifcosts.reading.settling.statements.accounts import fates, other_numbers
from ifcosts.reading.settling.statements.amounts import rows_of
from ifcosts.reading.settling.statements.answered import pointed_at
from ifcosts.reading.settling.statements.basis import METHODS, REPLACED
from ifcosts.reading.settling.statements.choice import Choice, choose
from ifcosts.reading.settling.statements.faults import NO_UNIT, Fault
from ifcosts.reading.settling.statements.finding import BASIS, candidates, is_named, summary_lines
from ifcosts.reading.settling.statements.lump_sum import lump_sums, with_capex
from ifcosts.reading.settling.statements.signs import signed
from ifcosts.reading.settling.statements.totals import gap_to_parts
from ifcosts.schema import Account, Cell, Problem, Question, Submission

__all__ = ["BASIS", "METHODS", "REPLACED", "Settled", "other_numbers", "settle", "summary_lines"]


@dataclass(frozen=True)
class Settled:
    submission: Submission  # with the statements' entries, findings and questions
    problems: tuple[Problem, ...] = ()  # each is among the questions too
    statements: Mapping[str, Statement] = field(default_factory=dict)
    accounts: tuple[Account, ...] = ()
    currency: str = ""
    restated: Restating = nothing_restated


def settle(
    pages: Sequence[Page],
    formulas: Formulas,
    answers: Answers,
    draft: Submission,
    *,
    is_complete: bool = True,
    is_own_file: bool = False,
    inputs: Collection[Line] = (),
    rate: float | None = None,
    rules: str | None = None,
) -> Settled:
    """The draft with the statements, in place of any that it had.

    `is_complete` says that its own inputs give a result, and `inputs` are the lines that gave them.
    `is_own_file` says that the pages are those of a summary file.
    """
    is_basis = answers.basis == BASIS
    is_open = is_basis or not is_complete
    if is_basis and draft.method not in (*METHODS, ""):
        return _refused(draft, [basis.wrong_method()])
    if draft.method and not (method := method_named(draft.method)).gives_relevant_cost:
        message = f"{method.title} gives no relevant cost to reconcile a summary sheet with."
        fault = Fault(Problem(message, "Leave out the summary file."))
        return _refused(draft, [fault] if is_own_file else [])
    choice = _chosen(pages, formulas, answers, draft, is_open=is_open, is_own_file=is_own_file)
    missing = list(basis.lacking(draft, choice.rows if choice else ())) if is_open else []
    if not choice or not any(row.has_amount or row.problems for row in choice.rows):
        absent = faults.of_absence(pages, is_own_file=is_own_file)
        return _refused(draft, [*absent, *(missing if is_basis else ())])
    is_summary = is_own_file or is_named(choice.page)
    if not (is_open or is_summary) and any(row.line in inputs for row in choice.rows):
        return Settled(draft)

    found = list(faults.of_rows(choice, draft.output_unit, has_rate=rate is not None))
    asked = list(questions.of_place(choice)) if is_open else []
    if is_basis:
        # Amounts with no unit stand as typed, but only until that is answered.
        asked += (fault.question for fault in found if fault.code == NO_UNIT)
        found = [fault for fault in found if fault.code != NO_UNIT]
        binding = [f for f in found if any(row.field in COUNTED for row in f.rows)] + missing
    else:
        found += faults.given_twice(choice) if is_summary else ()
        binding = found if is_summary else []
        asked += (fault.question for fault in found if is_open and not is_summary)
        asked += basis.proposed(draft, choice, missing) if is_open else ()
    spoilt = {row.field for fault in found for row in fault.rows}
    sound = choice.with_rows(row for row in choice.rows if row.field not in spoilt)

    accounted = fates(choice, formulas, answers)
    findings = [*remarks.of_reading(sound, accounted, draft.output_unit)] if sound.rows else []
    findings += remarks.of_faults(
        [f for f in found if f not in binding and f.question not in asked]
    )
    for each in remarks.provenance(sound.rows):
        if is_basis and isinstance(each, Question):
            asked.append(each)
        else:
            findings.append(each.finding if isinstance(each, Question) else each)
    # Rows that do not add up to a total may not be inside it.
    sound = sound.with_rows(
        replace(r, parts=()) if gap_to_parts(r).any() else r for r in sound.rows
    )
    if rate and choice.currency != "EUR":
        sound = sound.with_rows(row.converted(rate) for row in sound.rows)
    submission = entries.with_statements(draft, sound)
    if is_basis and draft.method:
        submission = basis.from_statements(submission, sound.rows)
        asked += questions.of_amounts(choice)
        asked += contents.doubts(choice, formulas)
        asked += basis.doubts(submission, sound.rows)
        asked += basis.against_inputs(submission, sound.rows, pages, rules)
        asked += questions.of_unused(accounted, choice, answers.confirm, rate or 1)
    asked = [question for question in asked if question.key not in answers.confirm]
    is_asking = any(question.code == questions.UNUSED for question in asked)
    return Settled(
        replace(
            submission,
            findings=(*draft.findings, *findings),
            questions=(*(fault.question for fault in binding), *draft.questions, *asked),
        ),
        tuple(fault.problem for fault in binding),
        entries.statements_of(choice),
        tuple(each.account(is_asking=is_asking) for each in accounted),
        choice.currency,
        partial(_restated, choice, sound),
    )


def _refused(draft: Submission, causes: Sequence[Fault]) -> Settled:
    asked = (*(fault.question for fault in causes), *draft.questions)
    return Settled(replace(draft, questions=asked), tuple(fault.problem for fault in causes))


def _restated(
    found: Choice, in_euros: Choice, draft: Submission, numbers: Mapping[Cell, float]
) -> Restated:
    shown = entries.statements_of(found.with_rows(row.holding(numbers) for row in found.rows))
    rows = [row.holding(numbers) for row in in_euros.rows]
    is_enough = draft.method in METHODS and not any(basis.lacking(draft, rows))
    return Restated(shown, basis.from_statements(draft, rows) if is_enough else None)


def _chosen(
    pages: Sequence[Page],
    formulas: Formulas,
    answers: Answers,
    draft: Submission,
    *,
    is_open: bool,
    is_own_file: bool,
) -> Choice | None:
    """Rows that the user points at stand in for those that were found."""
    pointed = dict(pointed_at(pages, answers))
    tables = candidates(pages, answers, anywhere=is_open or is_own_file)
    needs_capex = is_open and not any(entry.by_user for entry in draft.lines(costs.CAPEX))
    sums = list(lump_sums(pages)) if needs_capex and tables else []
    output = entries.output_unit(draft)
    rows, currency = rows_of([*tables, *pointed, *sums], answers, output)
    if not rows:
        return None
    found = [row for row in rows if row.table in tables]
    choice = replace(choose(found or rows, formulas, answers), currency=currency)
    used = [row for row in choice.rows if found and row.field not in pointed.values()]
    named = (row for row in rows if row.table in pointed)
    used += (replace(row, field=pointed[row.table], is_whole=True, is_sure=True) for row in named)
    if not output and not all(row.fits for row in used if row.field is lines.VOLUME):
        # Inputs that measure no output give it nothing to clash with.
        used = [row for row in used if row.field is not lines.VOLUME]
    choice = with_capex(choice.with_rows(used), [row for row in rows if row.table in sums])
    return signed(choice, answers)
