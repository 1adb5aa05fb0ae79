"""The inputs of Options 2 and 3 from the statements alone."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from math import ceil
from statistics import median
from typing import NamedTuple

from ifcosts.methods import method_named
from ifcosts.methods.annex_b.fields import costs, income, output, timing
from ifcosts.methods.annex_b.forms import RULES
from ifcosts.methods.project_model import FIRST_CALENDAR_YEAR
from ifcosts.methods.summary_sheet import lines, year_name
from ifcosts.parameters.rule_sets import rule_set
from ifcosts.reading.layout import Page
from ifcosts.reading.layout.timelines import YEAR
from ifcosts.reading.meaning import statements as says
from ifcosts.reading.settling.statements.choice import TRADING, Choice
from ifcosts.reading.settling.statements.faults import LAYOUT, Fault
from ifcosts.reading.settling.statements.finding import BASIS, lines_named
from ifcosts.reading.settling.statements.questions import INELIGIBLE, proposal
from ifcosts.reading.settling.statements.row import Amount, Row, every_row, within
from ifcosts.reading.values.numbers import without_dust
from ifcosts.reading.values.units import split_unit
from ifcosts.reading.wording import listing, short
from ifcosts.schema import (
    Candidate,
    Derivation,
    Entry,
    Field,
    Operand,
    Problem,
    Question,
    Role,
    Severity,
    Submission,
)

METHODS = ("no-reference", "reference-plant")
# The statements hold all of these, so an input of the kind would count twice.
REPLACED = frozenset(
    field.name
    for field in (
        *(costs.VARIABLE_OPEX, costs.FIXED_OPEX, costs.ASSOCIATED_OM, costs.LIFECYCLE),
        *(costs.LIFECYCLE_FREQUENCY, costs.DECOMMISSIONING, costs.DECOMMISSIONING_YEAR),
        *(income.INCOME, income.ALLOWANCES, income.CARBON_PRICE, income.MARKET_SUPPORT),
        *(income.OTHER_BENEFITS, costs.CAPEX, costs.CONTINGENCIES, timing.LIFETIME),
    )
)
_YEARLY = (
    (lines.REVENUES, income.INCOME),
    (lines.BENEFITS, income.OTHER_BENEFITS),
    (lines.OPEX, costs.FIXED_OPEX),
)
_INSTEAD = {
    lines.REVENUES.name: "give income=0 EUR/year if the project sells nothing",
    lines.OPEX.name: "give a yearly sum, as in fixed_opex=2 EURm/year",
    lines.CAPEX.name: "give the sum, as in capex=25 EURm",
}
_COUNTED = 10  # years of operation
_TOKEN = 0.1  # of the usual revenue
_JUMP = 1.3  # times what the years before lead one to expect
_UNTIL_OPERATION = "from the first period with CAPEX to the first with revenue or output"


class _Operation(NamedTuple):
    """From the first period with revenue or output to the last."""

    first: Amount
    last: Amount
    first_capex: Amount | None  # up to the end of the first

    @property
    def building(self) -> float:
        """In years."""
        return max(self.start - self.first_capex.span.start, 0) / YEAR if self.first_capex else 0

    @property
    def built(self) -> float:
        """When CAPEX ends. A plant bought as it starts to run is built in its first period."""
        return self.start if self.building else self.first.span.end

    @property
    def start(self) -> float:
        return self.first.span.start

    @property
    def lifetime(self) -> int:
        return ceil((self.last.span.end - self.start) / YEAR)

    @property
    def end(self) -> float:
        return self.start + YEAR * self.lifetime


def wrong_method() -> Fault:
    message = "Only Options 2 and 3 can be calculated from the statements alone."
    cure = "Choose the method no-reference or reference-plant, or leave out the basis."
    choices = tuple(Candidate(method_named(m).title, (f"method={m}",)) for m in METHODS)
    return Fault(Problem(message, cure), (), "statement-basis", "method", choices)


def proposed(draft: Submission, choice: Choice, missing: Sequence[Fault]) -> Iterator[Question]:
    if all(each.field == lines.CAPEX.name and not draft.gives(costs.CAPEX) for each in missing):
        method = () if draft.method in METHODS else (f"method={METHODS[0]}",)
        message = (
            f"The inputs are incomplete, but “{choice.page.name}” has revenues and costs by year. "
            "Is the relevant cost to be calculated from the statements alone, by Option 2 or 3?"
        )
        taken = Candidate("Calculate it from the statements", (f"basis={BASIS}", *method))
        yield Question("statement-basis", "basis", message, choice.rows[0].cell, (taken,), "basis")


def lacking(submission: Submission, rows: Sequence[Row]) -> Iterator[Fault]:
    """The lines without which these statements give no relevant cost."""
    may_be_nil = lines.REVENUES, lines.OPEX
    given = {r.field for r in rows if r.field in may_be_nil or r.has_amount or r.problems}
    inputs = (*_YEARLY, (lines.CAPEX, costs.CAPEX))
    given |= {line for line, field in inputs if any(e.by_user for e in submission.lines(field))}
    missing = [line for line in (*may_be_nil, lines.CAPEX) if line not in given]
    for line in missing if rows else missing[:1]:
        message = f"The statements have no row with figures for {line.label}."
        cure = f"Name its cells, as in cells.{line.name}=Sheet!C5:X5, or {_INSTEAD[line.name]}."
        if empty := next((row for row in rows if row.field is line), None):
            message += f" {empty.name} is 0 in every period."
        elif not rows:
            names = listing([each.label for each in missing])
            message, cure = f"No table by period was found for: {names}.", f"{LAYOUT} {cure}"
        names_of = tuple(each.name for each in ([line] if rows else missing))
        problem = Problem(message, cure, empty.cell if empty else None, missing=names_of)
        yield Fault(problem, (), "statement-missing", line.name)


def from_statements(submission: Submission, rows: Sequence[Row]) -> Submission:
    """The submission with the rows' figures in place of its own. What a user set stays."""
    if not (operation := _operation(rows)):
        return replace(submission, basis=BASIS)
    kept = [e for e in submission.entries if e.by_user or e.field.name not in REPLACED]
    durations = submission.lines(timing.CONSTRUCTION_YEARS)
    stated = next((each for each in durations if each.as_typed != _UNTIL_OPERATION), None)
    taken = [
        *_timing(rows, operation, stated),
        *_capex(rows, operation),
        *_yearly(rows, operation, method_named(submission.method).form.fields),
        *([] if _has_output_profile(submission) else _output(rows, operation)),
    ]
    answered = {entry.field.name for entry in kept if entry.by_user}
    taken = [entry for entry in taken if entry.field.name not in answered]
    superseded = {entry.field.name for entry in taken}
    if output.ANNUAL_OUTPUT.name in superseded:
        drivers = output.CAPACITY, output.RAMP_UP, output.DEGRADATION
        superseded |= {field.name for field in drivers} - answered
    kept = [_on_operating_years(e, operation) for e in kept if e.field.name not in superseded]
    return replace(submission, entries=(*kept, *taken), basis=BASIS)


def doubts(submission: Submission, rows: Sequence[Row]) -> Iterator[Question]:
    """About when the amounts fall."""
    operation, capex = _operation(rows), submission.lines(costs.CAPEX)
    if not operation:
        return
    duration = submission.entry(timing.CONSTRUCTION_YEARS)
    for row in _of(rows, lines.CAPEX)[:1]:
        if row.is_lump_sum and not row.is_sure:
            message = f"No row gives CAPEX by period. Is it {row.name}, {row.shown(row.total)}?"
            question = proposal("statement-capex", row, message, "It is")
            yield replace(question, field=costs.CAPEX.name, severity=Severity.ERROR)
        is_derived = duration and duration.as_typed == _UNTIL_OPERATION
        if duration and is_derived and (row.is_lump_sum or not duration.number):
            taken = "a year" if duration.number else "no time"
            message = f"The CAPEX does not show how long construction takes. Does it take {taken}?"
            kept, name = f"It takes {taken}", duration.field.name
            yield proposal("statement-construction", row, message, kept, field=name)
        elif (
            duration and not (duration.by_user or row.is_lump_sum) and _belies(operation, duration)
        ):
            message = (
                f"Construction is said to take {duration.number:g} years, in {duration.cell}, but "
                f"CAPEX starts {operation.building:g} years before operation. Which holds?"
            )
            other = Candidate("The CAPEX", (f"{duration.field.name}={operation.building:.4f}",))
            yield proposal("statement-construction", row, message, "What is said", other)
    spending = _of(rows, lines.CAPEX)
    later = _sum(within(spending, operation.built))
    if operation.building and later >= 2 * _sum(within(spending, end=operation.built)):
        message = f"Most of {spending[0].name} falls in operation. Is it spent then, or a balance?"
        yield proposal("statement-capex", spending[0], message, "It is spent then", field="capex")
    for row in (row for row in spending if row.total > 0):
        if receipts := [each for each in within([row], end=operation.built) if each.value < 0]:
            message = (
                f"{row.name} has the opposite sign in {receipts[0].cell}, which was taken off. "
                "A grant or a sale of assets does not lower the CAPEX. Is it a refund of costs?"
            )
            yield proposal(
                INELIGIBLE, row, message, "It is", field="capex", on=f"Sign of {row.label}"
            )
    yield from _of_periods(rows, operation)
    yield from _of_ends(rows, operation)
    running = _of(rows, lines.OPEX, lines.PERIODIC_COSTS)
    spent = [row for row in running if within([row], end=operation.start)]
    if spent and not any(entry.by_user for entry in capex):
        early = _sum(within(spent, end=operation.start))
        message = (
            f"The statements have {early:,.0f} EUR of operating costs before the first revenue "
            "or output. They were left out. Are they part of CAPEX?"
        )
        total = early + sum(sum(entry.numbers) for entry in capex)
        counted = Candidate("Count them as CAPEX", (f"capex={total:.2f} EUR",))
        yield proposal("costs-before-operation", spent[0], message, "Leave them out", counted)


def _of_periods(rows: Sequence[Row], operation: _Operation) -> Iterator[Question]:
    for line in TRADING:
        # A plant may sell nothing for a year, and say so with a 0. It still has costs.
        own = _of(rows, line)
        given = (a for row in own for a in row.amounts if a.value or line is lines.REVENUES)
        years = {(each.span.start - operation.start) // YEAR for each in given}
        filled = [year in years for year in range(min(operation.lifetime, _COUNTED))]
        if any(filled) and not all(filled[filled.index(True) :]):
            year = filled.index(False, filled.index(True)) + 1
            message = f"There are no {line.label.lower()} in operating year {year}. Is that meant?"
            yield proposal("statement-periods", own[0], message, "It is", on=line.label)
    for table, row in {row.table: row for row in _of(rows, *says.COUNTED)[::-1]}.items():
        heads = Counter(table.timeline.periods[at] for at in table.spans)
        twice = [head for head, times in heads.items() if times > 1]
        if len(twice) == 1 < len(heads) and not twice[0].is_part:  # real half-years recur
            message = (
                f"On “{row.cell.sheet}”, {year_name(twice[0].number)} heads more than one period, "
                "and they were read as parts of one year. Are they? If not, mend the headings."
            )
            yield proposal("statement-periods", row, message, "They are", on=row.cell.sheet)


def _of_ends(rows: Sequence[Row], operation: _Operation) -> Iterator[Question]:
    """A first revenue that may be of trials, and a last that may hold a terminal value."""
    sales = _of(rows, lines.REVENUES)
    if not (amounts := within(sales)):
        return
    by_span = groupby(amounts, lambda each: each.span)
    sold = {span: _sum(list(own)) / span.length for span, own in by_span}
    least = _TOKEN * median(sold.values())
    start = next((span.start for span in sold if sold[span] >= least), 0)
    if within(_of(rows, lines.CAPEX), operation.start, start):
        message = (
            f"Operation was taken to start with {operation.first.cell}, where revenues are slight "
            "and CAPEX is still spent. Does it? If they are test sales, clear them and any output."
        )
        yield proposal("statement-periods", sales[0], message, "It does", on="First revenue")
    ends = (operation.end - YEAR * back for back in (2, 1, 0))
    first, second, last = (_sum(within(sales, end - YEAR, end)) for end in ends)
    is_counted = operation.lifetime <= _COUNTED and min(first, second) > 0
    is_asked = any(says.never_counts(row.label, lines.REVENUES) for row in every_row(sales))
    if is_counted and not is_asked and last > _JUMP * max(first, second, second**2 / first):
        message = (
            f"Revenues rise {last / second:.1f} times in the last year ({amounts[-1].cell}). "
            "Are they free of a terminal value, which never counts? If not, take it out of them."
        )
        yield proposal(INELIGIBLE, sales[0], message, "They are", on="Last revenue")


def against_inputs(
    submission: Submission, rows: Sequence[Row], pages: Sequence[Page], rules: str | None
) -> Iterator[Question]:
    """What the model says elsewhere, and its rows do not show."""
    operation, rule = _operation(rows), rule_set(rules or submission.text(RULES))
    answered = {entry.field.name for entry in submission.entries if entry.by_user}
    if not operation:
        return
    lives = [line for _, line in lines_named(pages, _names_lifetime) if not line.timeline]
    counted = {min(t.number, rule.counted_years) for x in lives for t in x.numbers if t.number >= 1}
    is_belied = counted and min(operation.lifetime, rule.counted_years) not in counted
    if is_belied and timing.LIFETIME.name not in answered:
        message = (
            f"The statements show {operation.lifetime} years of operation, but “{lives[0].label}” "
            f"is {lives[0].numbers[0].shown}, in {lives[0].cell}. The first {rule.counted_years} "
            "count. Do the statements show the years that the project runs, and only those?"
        )
        yield proposal("statement-periods", rows[0], message, "They do", on=lives[0].label)
    spending = [] if costs.CAPEX.name in answered else _of(rows, lines.CAPEX)
    for row in [] if rule.counts_contingencies else spending[:1]:
        spare = [x for _, x in lines_named(pages, says.CONTINGENCY) if not x.is_struck]
        if submission.gives(costs.CONTINGENCIES) or says.NO_CONTINGENCY(row.label):
            # The model shows where they are, so only "Works and contingency" is left in doubt.
            own = {part.line for part in every_row(spending) if not part.parts}
            spare = [line for line in spare if line in own and says.JOINED(line.label)]
        if line := next((x for x in spare if any(t.number for t in x.numbers)), None):
            message = (
                f"The model has “{short(line.label)}” ({line.place}), and under the {rule.name} "
                f"rules contingencies do not count. Is {row.name} free of them?"
            )
            yield proposal(INELIGIBLE, row, message, "It is", field="capex", on=line.label)


def _names_lifetime(label: str) -> bool:
    return says.is_bare(label, timing.LIFETIME.label, *timing.LIFETIME.aliases)


def _belies(operation: _Operation, duration: Entry) -> bool:
    """Construction may start or end within a period, but not a whole period away."""
    period = operation.first.span.length / YEAR
    return bool(operation.first_capex) and abs(duration.number - operation.building) >= period


def _of(rows: Iterable[Row], *fields: Field) -> list[Row]:
    return [row for row in rows if row.field in fields]


def _sum(amounts: Iterable[Amount]) -> float:
    return without_dust(sum(each.value for each in amounts))


def _operation(rows: Sequence[Row]) -> _Operation | None:
    """A project that sells nothing operates while it has benefits or running costs."""
    active = within(_of(rows, lines.REVENUES, lines.VOLUME))
    if not (active := active or within(_of(rows, lines.BENEFITS, lines.OPEX))):
        return None
    spent = within(_of(rows, lines.CAPEX), end=active[0].span.end)
    return _Operation(active[0], max(active, key=lambda a: a.span.end), next(iter(spent), None))


def _timing(rows: Sequence[Row], operation: _Operation, stated: Entry | None) -> Iterator[Entry]:
    def entry(field: Field, value: float, amount: Amount, how: str) -> Entry:
        return Entry(field, field.label, value, field.unit, amount.cell, as_typed=how)

    how = "from the first period with revenue or output to the last"
    yield entry(timing.LIFETIME, operation.lifetime, operation.last, how)
    if first := operation.first_capex:
        period = first.span.length / YEAR
        counts_periods = stated and period < 1 and stated.number * period == operation.building
        if counts_periods or not stated:
            yield entry(timing.CONSTRUCTION_YEARS, operation.building, first, _UNTIL_OPERATION)


def _capex(rows: Sequence[Row], operation: _Operation) -> Iterator[Entry]:
    """The rule set decides whether contingencies count, so they come out of their totals."""
    spending = _of(rows, lines.CAPEX)
    firm = [_less(row, list(_contingencies([row]))) for row in spending]
    for field, own in ((costs.CAPEX, firm), (costs.CONTINGENCIES, list(_contingencies(spending)))):
        for row, label in _addable([replace(row, field=lines.CAPEX) for row in own], lines.CAPEX):
            if _sum(spent := within([row], end=operation.built)):
                operands = tuple(
                    Operand(f"{label}, amount {number}", each.value, "EUR", each.cell)
                    for number, each in enumerate(spent, 1)
                )
                added = Derivation("+".join(f"{{{at}}}" for at in range(len(spent))), operands)
                entry = Entry(field, label, _sum(spent), field.unit, spent[0].cell)
                how = row.as_typed("up to entry into operation")
                yield replace(entry, as_typed=how, derivation=added if spent[1:] else None)


def _contingencies(rows: Iterable[Row]) -> Iterator[Row]:
    for row in rows:
        if not says.CONTINGENCY(row.label) or says.JOINED(row.label):
            yield from _contingencies(row.parts)
        elif row.total > 0 or says.EXCERPT(row.label):
            yield row.turned() if row.total < 0 else row


def _less(row: Row, parts: Sequence[Row]) -> Row:
    taken = (amount for part in parts for amount in part.turned().amounts)
    return row.having([] if row in parts else [*row.amounts, *taken])


def _yearly(rows: Sequence[Row], operation: _Operation, form: dict[str, Field]) -> Iterator[Entry]:
    start, end = operation.start, operation.end
    for line, field in _YEARLY:
        for row, label in _addable(rows, line):
            yield _by_year(form[field.name], label, row, start, end)
    later, closing = [], []
    for row in _of(rows, lines.OPEX, lines.CAPEX, lines.PERIODIC_COSTS):
        last = start if row.field is lines.PERIODIC_COSTS and says.CLOSURE(row.label) else end
        first = operation.built if row.field is lines.CAPEX else start
        closing += within([row], last)
        later += [] if row.field is lines.OPEX else within([row], first, last)
    for field, label, amounts in (
        (costs.LIFECYCLE, "CAPEX and replacements in operation", later),
        (costs.DECOMMISSIONING, "Costs of closing", closing),
    ):
        # A sale of the assets is a terminal value, which never counts.
        if paid := [each for each in amounts if each.value > 0]:
            row = replace(rows[0].having(paid), unit="", steps=())
            yield _by_year(
                form[field.name], label, row, start, max(end, *(a.span.end for a in paid))
            )


def _addable(rows: Sequence[Row], line: Field) -> list[tuple[Row, str]]:
    """The rows of a line. No input is negative, so rows with a deduction among them become one."""
    own = _of(rows, line)
    amounts = [each for row in own for each in row.amounts]
    if own[1:] and any(each.value < 0 for each in amounts):
        return [(replace(own[0].having(amounts), steps=(f"{len(own)} rows added",)), line.label)]
    return [(row, split_unit(row.label)[0] or line.label) for row in own]


def _has_output_profile(submission: Submission) -> bool:
    """Its own, which a reference plant's revenues and costs follow."""
    stated = submission.entry(output.ANNUAL_OUTPUT)
    is_shaped = submission.gives(output.RAMP_UP) or submission.gives(output.DEGRADATION)
    return submission.method == "reference-plant" and (is_shaped or bool(stated and stated.is_row))


def _output(rows: Sequence[Row], operation: _Operation) -> Iterator[Entry]:
    if volumes := [row for row in rows if row.field is lines.VOLUME and row.has_amount]:
        row = volumes[0].having(within(volumes))
        field = output.ANNUAL_OUTPUT
        yield _by_year(field, field.label, row, operation.start, operation.end)


def _by_year(field: Field, label: str, row: Row, start: float, end: float) -> Entry:
    """By operating year. A year of several periods names the first of their cells."""
    starts = (start + YEAR * year for year in range(ceil((end - start) / YEAR)))
    years = [within([row], month, month + YEAR) for month in starts]
    cells = tuple(year[0].cell if year else None for year in years)
    unit = next(unit for unit in field.units if not unit.symbol.endswith("/{output}"))
    first = next(filter(None, cells), row.cell)
    return Entry(field, label, tuple(map(_sum, years)), unit, first, cells, as_typed=row.as_typed())


def _on_operating_years(entry: Entry, operation: _Operation) -> Entry:
    """The statements tell which calendar year is the first of the reference plant's rows."""
    is_dated = entry.is_row and entry.field.role is Role.INPUT and entry.start > FIRST_CALENDAR_YEAR
    first, month = divmod(operation.start, YEAR)
    if is_dated and first > FIRST_CALENDAR_YEAR and not month:
        return replace(entry, start=entry.start - int(first) + 1)
    return entry
