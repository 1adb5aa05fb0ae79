"""A whole file: its inputs, its statements, and which of the two the result rests on."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ifcosts.methods import method_named
from ifcosts.methods.annex_b.forms import RULES
from ifcosts.parameters.rule_sets import rule_set
from ifcosts.reading.answers import EXCHANGE_RATE, Answers
from ifcosts.reading.formulas import Formulas
from ifcosts.reading.grid import Sheet
from ifcosts.reading.layout import Page, page_named
from ifcosts.reading.settling import statements
from ifcosts.reading.settling.asking.refusals import Obstacle, obstacle
from ifcosts.reading.settling.inputs import Inputs, Source
from ifcosts.reading.settling.ledger import ask
from ifcosts.reading.settling.method import settle_by_method
from ifcosts.reading.settling.statements import BASIS, METHODS, REPLACED, Settled
from ifcosts.reading.values.numbers import parse_number
from ifcosts.reading.wording import listing
from ifcosts.schema import Account, Cell, Finding, Question, Refusal, Severity, Submission, Use
from ifcosts.version import FORMAT_VERSION

MOST_QUESTIONS = 10  # at a time
_DECISIVE = ("basis", "statements", "method", EXCHANGE_RATE)  # these may settle the other questions
_FAR_FROM_WHOLE = 3  # reasons to refuse the inputs, or questions on those of a full model


@dataclass(frozen=True)
class Workbook:
    """What is worked out once, whatever the answers."""

    pages: Sequence[Page]
    formulas: Formulas
    name: str = ""

    @classmethod
    def of(cls, sheets: Sequence[Sheet], name: str = "") -> "Workbook":
        pages = [Page(sheet) for sheet in sheets]
        return cls(pages, Formulas(pages), name)

    @cached_property
    def summary(self) -> frozenset[Cell]:
        """The places of the lines that say they are the summary sheet's."""
        return frozenset(line.place for line in statements.summary_lines(self.pages))

    @cached_property
    def statements(self) -> frozenset[Cell]:
        """With those of tables that have results, such as EBITDA."""
        lines = statements.summary_lines(self.pages, also_evident=True)
        return frozenset(line.place for line in lines)


Summary = Callable[[], Workbook] | None  # a file of its own, opened when first needed


def settle_workbook(
    book: Workbook, answers: Answers, rules: str | None, summary: Summary
) -> Settled:
    try:
        _check_format(book)
        source = _source(book, answers, rules)
        inputs = settle_by_method(source)
        settled = _with_statements(inputs, source, book, summary)
        if not _are_whole(inputs, book) and answers.basis != BASIS:
            settled = _otherwise(inputs, source, book, summary, settled) or settled
        settled = _with_method_questions(settled, rules)
    except Refusal as refusal:
        settled = _refused(refusal, answers)
    return _finished(settled, answers)


def settle_stored(
    read: Callable[[Answers], Submission], answers: Answers, summary: Summary
) -> Settled:
    """An audit workbook, whose inputs are settled already."""
    try:
        draft = read(answers)
        if names := [name for name, _ in answers.values]:
            message = (
                f"An audit workbook is read as it stands, so these values were not used: "
                f"{listing(names)}. Type them in its Override column, or audit the original file."
            )
            asked = ask("unused-input", "Values beside an audit workbook", message, None)
            draft = replace(draft, questions=(*draft.questions, asked))
        settled = _with_summary_file(draft, summary(), answers) if summary else Settled(draft)
    except Refusal as refusal:
        settled = _refused(refusal, answers)
    return _finished(settled, answers, is_stored=True)


def _check_format(book: Workbook) -> None:
    for page in book.pages:
        if (page.template_format or 0) > FORMAT_VERSION:
            raise Refusal.because(
                f"This template is in format {page.template_format}, and this version of ifcosts "
                f"reads up to format {FORMAT_VERSION}.",
                "Please upgrade ifcosts.",
            )


def _source(book: Workbook, answers: Answers, rules: str | None) -> Source:
    chosen = list(dict.fromkeys(page_named(name, book.pages) for name in answers.sheets))
    replaced = REPLACED if answers.basis == BASIS else frozenset()
    skipped = frozenset() if chosen else book.statements
    return Source(
        chosen or book.pages, book.formulas, answers, rules, _rate(answers), replaced, skipped
    )


def _rate(answers: Answers) -> float | None:
    if not (text := dict(answers.values).get(EXCHANGE_RATE)):
        return None
    number = parse_number(text)
    # 4.300 is 4.3: no European currency goes a thousand times into a euro.
    rate = min(each.value for each in number.readings.values()) if number else 0
    if not (math.isfinite(rate) and rate > 0):
        cure = "Give the units of the file's currency for one euro, such as 4.3."
        raise Refusal.because(f"The exchange rate is “{text}”, which is not possible.", cure)
    return rate


def _are_whole(inputs: Inputs, book: Workbook) -> bool:
    """Beside a model's full statements, inputs that take much guessing are not."""
    is_guessed = any(each.code == "guessed-input" for each in inputs.questions)
    is_far = is_guessed and len(inputs.questions) >= _FAR_FROM_WHOLE
    return not (inputs.obstacles or (is_far and book.statements != book.summary))


def _otherwise(
    inputs: Inputs, source: Source, book: Workbook, summary: Summary, refused: Settled
) -> Settled | None:
    """What the inputs lack may stand among the statements, or those may take their place."""
    fuller = None
    if inputs.obstacles and source.skipped != book.summary and not source.answers.sheets:
        fuller = settle_by_method(wider := replace(source, skipped=book.summary))
        if not (fuller.obstacles or fuller.questions):
            return _with_statements(fuller, wider, book, summary)
    proposal = next((q for q in refused.submission.questions if q.code == "statement-basis"), None)
    lacks_flows = any(
        not (REPLACED - {"lifetime"}).isdisjoint(p.missing) for p, _ in inputs.obstacles
    )
    is_full_model = book.statements != book.summary and "capex" in refused.statements
    doubts = max(len(inputs.obstacles), len(inputs.questions) * is_full_model)
    is_far = doubts >= _FAR_FROM_WHOLE or inputs.is_blank
    may_switch = (
        (lacks_flows or is_far)
        if inputs.submission.method in METHODS
        else is_far and not inputs.is_named
    )
    is_read = fuller is not None and not fuller.obstacles
    if fuller and is_read and fuller.submission.method != "no-reference":
        may_switch = False  # the statements are those of one plant, and hold no output
    may_switch = may_switch and (is_far or "capex" in refused.statements)
    if proposal and may_switch and not source.answers.basis:
        source = _source(book, replace(source.answers, basis=BASIS), source.rules)
        settled = _with_statements(settle_by_method(source), source, book, summary)
        asked = (replace(proposal, severity=Severity.ERROR), *settled.submission.questions)
        is_other = (
            inputs.is_named
            and inputs.submission.method == "reference-plant" != settled.submission.method
        )
        if not (is_other or (settled.problems and is_read)):
            return replace(settled, submission=replace(settled.submission, questions=asked))
    return _with_statements(fuller, wider, book, summary) if fuller and is_read else None


def _with_statements(inputs: Inputs, source: Source, book: Workbook, summary: Summary) -> Settled:
    draft, answers = inputs.submission, source.answers
    try:
        if summary:
            settled = _with_summary_file(draft, summary(), answers)
        else:
            settled = statements.settle(
                book.pages,
                book.formulas,
                answers,
                draft,
                is_complete=_are_whole(inputs, book),
                inputs=inputs.lines,
                rate=source.rate,
                rules=source.rules,
            )
    except Refusal as refusal:
        settled = replace(
            refused := _refused(refusal, answers),
            submission=replace(draft, questions=refused.submission.questions),
        )
    obstacles, draft = list(inputs.obstacles), settled.submission
    if not (source.replaced or summary or settled.problems):
        # What was read as an input is not asked about as a line of the statements too.
        ours = {each.match.line.place for each in inputs.ledger.figures}
        asked = (q for q in draft.questions if q.cell not in ours or q.field == "basis")
        draft = replace(draft, questions=tuple(asked))
    if source.replaced and not (obstacles or settled.problems):
        obstacles = list(_unmet(draft, source))
    if any(each.field == EXCHANGE_RATE for each in draft.questions):
        obstacles = [each for each in obstacles if each[1].field != EXCHANGE_RATE]
    taken = [account.cells for account in settled.accounts if account.is_used]
    remarks = [
        each
        for each in inputs.remarks
        if each.code != "unused-input" or not any(each.cell in cells for cells in taken)
    ]
    own, theirs = _each_cell_once(inputs.accounts(), () if summary else settled.accounts)
    draft = replace(
        draft,
        findings=(*(each for each in remarks if isinstance(each, Finding)), *draft.findings),
        questions=(
            *(question for _, question in obstacles),
            *draft.questions,
            *(each for each in remarks if isinstance(each, Question)),
        ),
        set_aside=tuple(each for each in own if not each.is_used and each.use is not Use.EXCLUDED),
    )
    return replace(
        settled,
        submission=draft,
        problems=(*(problem for problem, _ in obstacles), *settled.problems),
        accounts=(*own, *theirs, *statements.other_numbers(book.pages, [*own, *theirs])),
        currency=settled.currency or inputs.currency,
    )


def _each_cell_once(
    of_inputs: Sequence[Account], of_statements: Sequence[Account]
) -> tuple[Sequence[Account], Sequence[Account]]:
    """What was used as an input is that. Of any other number, the statements know better."""
    sheets = {each.cells[0].sheet for each in of_inputs if each.cells}
    if sheets.isdisjoint(each.cells[0].sheet for each in of_statements if each.cells):
        return [each for each in of_inputs if each.cells], of_statements
    used = {cell for account in of_inputs if account.is_used for cell in account.cells}
    theirs = [each for each in of_statements if used.isdisjoint(each.cells)]
    told = {cell for account in theirs for cell in account.cells}
    rest = ((each, tuple(cell for cell in each.cells if cell not in told)) for each in of_inputs)
    return [replace(each, cells=cells) for each, cells in rest if cells], theirs


def _with_method_questions(settled: Settled, rules: str | None) -> Settled:
    if settled.problems:
        return settled
    draft = settled.submission
    asked = method_named(draft.method).questions(draft, rule_set(rules or draft.text(RULES)))
    return replace(settled, submission=replace(draft, questions=(*draft.questions, *asked)))


def _unmet(draft: Submission, source: Source) -> Iterator[Obstacle]:
    """What the method still lacks, once the statements have given their figures."""
    method = method_named(draft.method)
    for problem in method.problems(draft, rule_set(source.rules or draft.text(RULES))):
        if problem.missing:
            field = method.form.fields[problem.missing[0]]
            yield obstacle(problem, "missing-input", field.label, field=field.name)
        else:
            yield obstacle(problem, "impossible-input", problem.message)


def _with_summary_file(draft: Submission, file: Workbook, answers: Answers) -> Settled:
    try:
        settled = statements.settle(
            file.pages, file.formulas, answers, draft, is_own_file=True, rate=_rate(answers)
        )
    except Refusal as refusal:
        raise refusal.within(file.name) from None
    return replace(settled, problems=Refusal(settled.problems).within(file.name).problems)


def _refused(refusal: Refusal, answers: Answers) -> Settled:
    questions = (obstacle(each, "unreadable-input", each.message)[1] for each in refusal.problems)
    return Settled(Submission(answers.method, (), questions=tuple(questions)), refusal.problems)


def _finished(settled: Settled, answers: Answers, *, is_stored: bool = False) -> Settled:
    """Each open question is a finding too. One that the user has confirmed stays as a note."""
    draft, confirmed = settled.submission, set(answers.confirm)

    def rank(question: Question) -> tuple[bool, bool]:
        is_error = question.severity is Severity.ERROR
        is_pressing = is_error or len(settled.problems) >= _FAR_FROM_WHOLE
        return not (is_pressing and question.field in _DECISIVE), not is_error

    questions = sorted(_once(draft.questions), key=rank)
    blocking = [problem.message for problem in settled.problems]
    closed = [
        q for q in questions if q.key in confirmed and not any(m in q.message for m in blocking)
    ]
    still_open = [each for each in questions if each not in closed]
    told = [each for each in draft.findings if all(each != q.finding for q in questions)]
    findings = (
        *told,
        *(each.finding for each in still_open),
        *(
            Finding(q.code, Severity.NOTE, f"Confirmed by the user: {q.message}", q.cell)
            for q in closed
        ),
    )
    shown = still_open if is_stored else _at_most_ten(still_open)
    return replace(settled, submission=replace(draft, findings=findings, questions=tuple(shown)))


def _once(questions: Iterable[Question]) -> list[Question]:
    return list({(each.key, each.cell): each for each in questions}.values())


def _at_most_ten(questions: Sequence[Question]) -> Sequence[Question]:
    if len(questions) <= MOST_QUESTIONS:
        return questions
    *first, _ = questions[:MOST_QUESTIONS]
    rest = questions[MOST_QUESTIONS - 1 :]
    message = (
        f"{len(rest)} more questions follow once some of the others are answered: "
        f"{listing([each.subject for each in rest], 12)}."
    )
    return [
        *first,
        Question("more-questions", "The rest", message, rest[0].cell, severity=rest[0].severity),
    ]
