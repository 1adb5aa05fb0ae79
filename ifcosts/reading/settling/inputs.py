"""A file's inputs, as one method reads them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ifcosts.methods import Method
from ifcosts.methods.annex_b.forms import RULES
from ifcosts.methods.common_fields import METHODOLOGY
from ifcosts.parameters.rule_sets import rule_set
from ifcosts.reading.answers import Answers
from ifcosts.reading.formulas import Formulas
from ifcosts.reading.layout import Line, Page
from ifcosts.reading.meaning.evidence import by_behaviour
from ifcosts.reading.meaning.match import As, Match
from ifcosts.reading.meaning.spelt_tables import spelt_cells
from ifcosts.reading.meaning.sums import by_their_totals
from ifcosts.reading.meaning.vocabulary import vocabulary_of
from ifcosts.reading.settling.asking import (
    caveats,
    doubts,
    elsewhere,
    guesses,
    proposals,
    refusals,
    sizes,
    unread,
    unused,
)
from ifcosts.reading.settling.asking.accounts import accounts_of
from ifcosts.reading.settling.asking.beside_statements import REPLACED, only_needed, spare_inputs
from ifcosts.reading.settling.asking.provenance import provenance
from ifcosts.reading.settling.asking.refusals import Obstacle
from ifcosts.reading.settling.converting.amounts import Amounts
from ifcosts.reading.settling.converting.complaints import Complaint
from ifcosts.reading.settling.converting.measures import Units
from ifcosts.reading.settling.counting import (
    derivations,
    lists,
    products,
    repeats,
    results,
    signs,
    totals,
    workings,
    years,
)
from ifcosts.reading.settling.given import with_given
from ifcosts.reading.settling.ledger import Aside, Context, Ledger, State, Step, Unread, ask
from ifcosts.reading.settling.lenience import leniences
from ifcosts.reading.settling.sheets import Sheets, sheets_of
from ifcosts.reading.wording import listing, short
from ifcosts.schema import (
    Account,
    Cell,
    Entry,
    Finding,
    Problem,
    Question,
    Severity,
    Submission,
    Use,
)

_MOST_ROUNDS = 6
_MOST_LENIENCES = 8


def _for_annex_b(*steps: Step) -> Iterator[Step]:
    """These know the inputs of Annex B by name, and the other methods have others."""

    def guarded(step: Step) -> Step:
        return lambda ledger, context: step(ledger, context) if context.known.parts else ()

    return map(guarded, steps)


_COUNTING: tuple[Step, ...] = (
    years.joined_years,
    years.overhauls_every_so_often,
    years.overhauls_without_years,
    signs.turned_signs,
    *_for_annex_b(
        results.own_calculation,
        products.output_from_power,
        products.consumption_at_prices,
        products.costs_per_unit,
        products.costs_per_capacity,
        results.own_calculation,  # again, for what rests on those products
        products.restated_by_products,
        derivations.output_from_hours,
        derivations.durations_from_dates,
    ),
    *totals.STEPS,
    *_for_annex_b(products.shares_of_capex, products.restated_by_products),
    repeats.repeated,
    lists.second_lists,
    *_for_annex_b(
        repeats.multiplied_out,
        derivations.less_contingencies,
        derivations.shares_from_amounts,
        derivations.nominal_wacc,
        derivations.spare_parts,
        years.operating_years,
        years.open_ends,
    ),
    unread.harmless,
    unused.of_no_account,
)
_ASKING: tuple[Step, ...] = (
    guesses.questions,
    unused.beside_the_point,
    doubts.unit_for_plant,
    unused.unused,
    provenance,
    doubts.assumptions,
    caveats.questions,
    doubts.doubtful_lines,
    lists.apart_from_the_rest,
    workings.on_top_of_their_bases,
    years.late_capex,
    sizes.slips,
)


@dataclass(frozen=True)
class Source:
    """A file, laid out, and what the user and the statements have decided of it."""

    pages: Sequence[Page]  # that may hold inputs
    formulas: Formulas
    answers: Answers
    rules: str | None = None
    rate: float | None = None  # of exchange
    replaced: frozenset[str] = frozenset()  # the fields that come from the statements
    skipped: frozenset[Cell] = frozenset()  # the places of the statements' lines


@dataclass(frozen=True)
class Inputs:
    submission: Submission  # with no findings or questions yet
    obstacles: Sequence[Obstacle]
    remarks: Sequence[Question | Finding]
    ledger: Ledger
    sheets: Sheets
    currency: str  # the file's own
    is_named: bool = True  # whether the user or the file named the method

    @property
    def questions(self) -> list[Question]:
        return [each for each in self.remarks if isinstance(each, Question)]

    @property
    def lines(self) -> set[Line]:
        """As the layout gave them."""
        pages = {each.page.name: each.page for each in (*self.sheets.inputs, *self.sheets.others)}
        rows = (each.tokens[0] for each in self.ledger.figures if each.match.line.timeline)
        found = (pages[t.sheet].line_at(t.row, t.column) for t in rows if t.sheet in pages)
        return set(filter(None, found))

    @property
    def is_blank(self) -> bool:
        is_read = any(
            each.fit and (each.entry.cell or each.entry.by_user) for each in self.ledger.figures
        )
        return not (is_read or self.ledger.unread)

    def accounts(self) -> list[Account]:
        pages = [[each.page for each in of] for of in (self.sheets.inputs, self.sheets.superseded)]
        return accounts_of(self.ledger, *pages)


def settle_inputs(source: Source, method: Method) -> Inputs:
    """A unit that is not understood is made out, with a question, where more is then counted."""
    inputs = _settled(source, method)
    is_troubled = inputs.obstacles or any(each.code == "unused-input" for each in inputs.questions)
    if not is_troubled or source.replaced or any(each.is_template for each in inputs.sheets.inputs):
        return inputs
    asked = []
    for each in islice(
        leniences(source.pages, source.answers, is_refused=bool(inputs.obstacles)), _MOST_LENIENCES
    ):
        lenient = replace(source, answers=source.answers + each.answers)
        if len((other := _settled(lenient, method)).ledger.amounts) > len(inputs.ledger.amounts):
            source, inputs = lenient, other
            asked.append(each.question)
    return replace(inputs, remarks=[*asked, *inputs.remarks])


def _settled(source: Source, method: Method) -> Inputs:
    """Counts what the labels say. What is then missing is looked for, and counted with the rest."""
    known = vocabulary_of(method, source.answers)
    sheets = sheets_of(source.pages, known, source.answers, source.skipped)
    matches, remarks = _without_false_rival(sheets.matches)
    matches = by_their_totals(
        [_screened(m, method, sheets) for m in matches], source.formulas, known
    )
    if cells := spelt_cells(matches, known):
        matches, remarks = (
            [cells.get(match, match) for match in matches],
            [*remarks, _as_table(cells, method)],
        )
    matches = with_given(matches, source.answers, source.pages, method.form)
    ledger, context = _counted(matches, source, sheets, method)
    problems = _problems(ledger, context, source)
    with_rows = "reference_price" in method.form.fields or not method.gives_relevant_cost
    borrowed = list(elsewhere.borrowed(problems, sheets, ledger, context, with_rows=with_rows))
    fresh = [match for each in borrowed for match in each.matches]
    for _ in range(_MOST_ROUNDS):  # a cost per tonne, once taken, calls for the tonnes
        fresh = fresh or proposals.proposed(
            problems, ledger, context, only_missing=bool(source.replaced)
        )
        if not fresh:
            break
        matches = list({match.line: match for match in (*matches, *fresh)}.values())
        matches = by_their_totals(matches, source.formulas, known)
        ledger, context = _counted(matches, source, sheets, method)
        problems, fresh = _problems(ledger, context, source), []
    if source.replaced:
        idle = (each for each in ledger.asides if each.use is Use.ASKED or each.is_told)
        ledger = ledger.after(Aside(each.match, Use.UNRELATED, REPLACED) for each in idle)
        ledger = ledger.after(spare_inputs(ledger, context, problems))
        problems = _problems(ledger, context, source)
    obstacles = [
        *refusals.unreadable(ledger, context),
        *refusals.unmet(problems, ledger, sheets, context),
    ]
    for step in _ASKING:
        ledger = ledger.after(step(ledger, context))
    left = () if source.replaced else elsewhere.left_elsewhere(sheets, ledger, context)
    remarks += (
        *sheets.remarks,
        *(each.remark for each in borrowed),
        *ledger.after(left).remarks,
    )
    return Inputs(
        _submission(ledger, context),
        obstacles,
        list(only_needed(remarks, ledger, context)) if source.replaced else remarks,
        ledger,
        sheets,
        context.units.main,
    )


def _counted(
    matches: Sequence[Match], source: Source, sheets: Sheets, method: Method
) -> tuple[Ledger, Context]:
    units = Units(method, matches, source.rate)
    context = Context(
        vocabulary_of(method, source.answers),
        source.answers,
        source.formulas,
        {page.name: page.sheet for page in source.pages},
        frozenset(each.page.name for each in sheets.inputs if each.is_template),
        matches,
        Amounts(matches, units, source.answers.decimal),
    )
    states = (_state(match, context, source.replaced) for match in matches)
    ledger = Ledger({state.match.line: state for state in states if state})
    for step in _COUNTING:
        ledger = ledger.after(step(ledger, context))
    return ledger, context


def _state(match: Match, context: Context, replaced: frozenset[str]) -> State | None:
    line = match.line
    if match.fields and match.fields[0].name in replaced and not match.by_user:
        return Aside(match, Use.UNRELATED, REPLACED)
    if match.fields and line.values:
        return context.read(by_behaviour(match, context.known))
    if match.by_user and match.fields and not line.row:
        cure = "Correct the map file, or type 0 or a dash in the cell."
        return Unread(match, Complaint("is empty where the map file puts it", cure, line.place))
    if match.use in (Use.INPUT, Use.IGNORED, Use.COPY):
        is_told = bool(match.why_not) and match.is_labelled_number
        return (
            Aside(match, match.use, match.why_not, is_told) if line.values or line.strays else None
        )
    return Unread(match) if match.is_labelled_number else None


def _screened(match: Match, method: Method, sheets: Sheets) -> Match:
    """Another method's input is not a line of whatever heading stands above it."""
    is_guess = match.kind in (As.LINE, As.PART) or (match.is_loose and match.kind is As.KNOWN)
    is_foreign = is_guess and unused.method_that_asks_for(match.line.label, method)
    if is_foreign and not any(each.is_template for each in sheets.inputs):
        return replace(match, kind=As.NOTHING, fields=(), hints=())
    return match


def _without_false_rival(matches: list[Match]) -> tuple[list[Match], list[Question | Finding]]:
    """A stray title such as "Reference" may have hidden all the project's inputs."""
    hidden = [each.if_own for each in matches if each.if_own and each.if_own.fields]
    is_essential = [m for m in matches if m.fields and not m.if_own and m.fields[0].required]
    if is_essential or sum(each.fields[0].required for each in hidden) < 3:
        return matches, []
    message = (
        "The rows under a title that names the reference are read by their labels alone, as the "
        "project's inputs would be missing otherwise. Check that they are the project's."
    )
    own = [
        replace(each.if_own, label_unit=each.label_unit, default_units=each.default_units)
        if each.if_own
        else each
        for each in matches
    ]
    return own, [ask("doubtful-input", "Reference", message, hidden[0].line.cell)]


def _as_table(cells: Mapping[Match, Match], method: Method) -> Finding:
    first, *_ = cells.values()
    names = listing(list(dict.fromkeys(short(cell.name) for cell in cells.values())))
    table = method.form.section_of[first.fields[0].name]
    message = f"These are read as the rows of the table “{table}”: {names}."
    return Finding("doubtful-input", Severity.NOTE, message, first.line.cell)


def _submission(ledger: Ledger, context: Context) -> Submission:
    entries = tuple(_entries(ledger, context.method))
    return Submission(context.method.name, entries, context.units.output, context.units.currency)


def _entries(ledger: Ledger, method: Method) -> Iterator[Entry]:
    """In the order of the form. The method is the one that was used, whatever was typed."""
    for name in method.form.fields:
        for each in ledger.by_field.get(name, ()):
            yield (
                replace(each.entry, value=method.title) if name == METHODOLOGY.name else each.entry
            )


def _problems(ledger: Ledger, context: Context, source: Source) -> list[Problem]:
    submission = _submission(ledger, context)
    rules = rule_set(source.rules or submission.text(RULES))
    supplied = source.replaced | {"construction_years"} if source.replaced else frozenset()
    return [
        each
        for each in context.method.problems(submission, rules)
        if supplied.isdisjoint(each.missing)
    ]
