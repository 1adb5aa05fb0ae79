"""Numbers on a sheet of inputs that were not used. Each is asked about, unless it cannot count."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice

from ifcosts.methods import Method, all_methods
from ifcosts.reading.formulas import PICKING, Formula, Made
from ifcosts.reading.meaning.lexicon import listed, subject_of
from ifcosts.reading.meaning.match import As, Match, is_in_money, is_money, measure_of
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.ledger import Aside, Change, Context, Ledger
from ifcosts.reading.values.labels import key, words
from ifcosts.reading.values.unit_words import COUNT, PLAIN, SUBSTANCES
from ifcosts.reading.values.units import parse_unit, split_unit
from ifcosts.reading.wording import listing, short
from ifcosts.schema import Candidate, Cell, Field, Finding, Question, Role, Severity, Use, Yearly

_LISTED = 5  # more of a kind than this make one question
_COUNT = 200  # a bare whole number below this is taken for one
_MOST_TRIED = 200
_PROBE = 3
_PRODUCT = re.compile(r"=?[\w$]+\*[\w$]+(?:[*/]1(?:000)+)?")  # and at most a change of scale
_CODE = "unused-input"


def of_no_account(ledger: Ledger, context: Context) -> Iterator[Change]:
    """Noughts, and what the file works out from its other numbers."""
    matches = (state.match for state in ledger.states.values())
    told = {match.line.place for match in matches if match.fields or match.use is not Use.INPUT}
    for each in (aside for aside in ledger.asides if aside.use is Use.ASKED):
        match, line = each.match, each.match.line
        formula = context.formulas.of(line)
        # What is picked from a table of cases is as good as typed.
        is_picked = PICKING.match(formula.text)
        is_worked_out = not is_picked and any(source.place in told for source in formula.lines)
        is_derived = is_worked_out or (line.timeline and formula.text)
        if line.values and all(t.is_number and not t.number for t in line.tokens):
            yield replace(each, use=Use.UNRELATED, reason="it is 0", is_told=False)
        elif formula.made is Made.TOTAL and match.kind is not As.OWN:
            yield replace(each, use=Use.TOTAL, is_told=False)
        elif is_derived and (_is_counted(formula, ledger) or not _may_be_cost(match, formula)):
            yield replace(each, use=Use.DERIVED, is_told=False)


def _is_counted(formula: Formula, ledger: Ledger) -> bool:
    """Whether it multiplies the very cells that a counted amount is made from."""
    if not _PRODUCT.fullmatch(formula.text):
        return False
    cells = {source.token for source in formula.sources}
    return any(cells == set(each.tokens[:2]) for each in ledger.amounts)


def _may_be_cost(match: Match, formula: Formula) -> bool:
    """One that is calculated, or fetched from another sheet."""
    line, measure = match.line, measure_of(match.line)
    is_fetched = any(source.place.sheet != line.place.sheet for source in formula.lines)
    is_yearly = measure and measure.per and not line.timeline
    is_likely = match.hints or match.fields or is_yearly or is_fetched
    return match.kind is As.OWN or bool(is_in_money(line) and is_likely)


def beside_the_point(ledger: Ledger, context: Context) -> Iterator[Change]:
    """A size or a count cannot be a cost. But what the file's own result rests on may be."""
    claims = (t for e in ledger.figures if e.field.role is Role.CLAIM for t in e.tokens)
    counted = context.formulas.workings(claims) if ledger.asides else set()
    for each in ledger.asides:
        match, line = each.match, each.match.line
        if each.use in (Use.ASKED, Use.UNRELATED) and (
            cost := _may_multiply(match, ledger, context)
        ):
            reason = f"it may be what “{cost.match.title}” is paid on"
            yield replace(each, use=Use.ASKED, reason=reason)
        elif not counted.isdisjoint(line.numbers):
            is_typed = context.formulas.of(line).made is Made.TYPED
            if (
                each.use is Use.UNRELATED
                and is_typed
                and is_in_money(line)
                and line.numbers[0].number
            ):
                yield replace(each, use=Use.ASKED)
        elif each.use is Use.ASKED and not each.reason and _is_a_size(match, ledger, context):
            yield replace(each, use=Use.UNRELATED, is_told=True)


def _may_multiply(match: Match, ledger: Ledger, context: Context) -> Figure | None:
    """The counted rate that an unused power or consumption fits, as well as what it was put to."""
    measure = measure_of(match.line) if len(match.line.numbers) == 1 else None
    if not measure or measure.top.dimension not in SUBSTANCES or context.on_template(match):
        return None
    dimension, size = measure.top.dimension, match.line.numbers[0].number * measure.factor
    if not (measure.kind == ("MW",) or "consumption" in words(match.line.label)):
        return None
    is_yearly_output = dimension == context.units.output and measure.is_yearly

    def fits(cost: Figure) -> object:
        if made := cost.entry.derivation:
            rate, *others = made.operands
            is_other = all(other.value != size for other in others)
            return is_other and dimension in re.findall(r"/(\w+)", rate.unit)
        is_per_unit = is_yearly_output and "/{output}" in cost.entry.unit.symbol
        return is_per_unit and subject_of(cost.match.name) & subject_of(match.name)

    return next((each for each in ledger.amounts if is_money(each.field) and fits(each)), None)


def _is_a_size(match: Match, ledger: Ledger, context: Context) -> bool:
    line, measure = match.line, measure_of(match.line)
    if not line.numbers or not context.known.parts or "capex" not in ledger.by_field:
        return False
    if line.place == line.cell:  # a whole column, such as "Number" beside the costs
        return False
    if match.kind is As.LINE:  # "Power, MWh" among the costs may be what the power costs
        return False
    needs_output = any("/{output}" in each.entry.unit.symbol for each in ledger.amounts)
    absent = (
        f
        for f in match.hints
        if f.name not in ledger.by_field and (needs_output or "{output}" not in f.unit.symbol)
    )
    if any(reads_as(match, field, context, exactly=False) for field in absent):
        return False
    if measure is None:
        is_small = all(
            token.number % 1 == 0 and 1 < token.number < _COUNT for token in line.numbers
        )
        return is_small and not (match.default_units or match.fields or line.unit)
    is_per_unit = any(term.dimension == context.units.output for term in measure.per)
    lacks_tonnes = "carbon_price" in ledger.by_field and "carbon_allowances" not in ledger.by_field
    is_carbon = measure.top.dimension in ("t", COUNT, PLAIN) and lacks_tonnes
    is_physical = measure.top.dimension in (*SUBSTANCES, COUNT, PLAIN) and not measure.currency
    return is_physical and not (is_per_unit or is_carbon)


def unused(ledger: Ledger, context: Context) -> Iterator[Change]:
    by_sheet: dict[tuple[str, bool], list[Aside]] = defaultdict(list)
    for each in ledger.asides:
        if each.use is Use.ASKED or each.is_told:
            by_sheet[each.match.line.place.sheet, each.use is Use.ASKED].append(each)
    for (sheet, is_asked), asides in by_sheet.items():
        # The likely losses are told one by one, however many other numbers there are.
        hints = {each: _hint(each, context, len(asides)) for each in asides}
        likely = [each for each in asides if hints[each] or is_in_money(each.match.line)]
        alone = asides if len(asides) <= _LISTED else likely if len(likely) <= _LISTED else []
        for each in alone:
            name = f"“{short(each.match.line.label)}”" if each.match.line.label else "A number"
            hint = hints[each] or (". Should it count?" if is_asked else ".")
            yield _told(f"{name} was not used{hint}", [each], ledger, context, is_asked=is_asked)
        if rest := [each for each in asides if each not in alone]:
            names = listing([f"“{short(e.match.line.label)}” ({_cell(e).address})" for e in rest])
            message = f"On the sheet “{sheet}”, these labelled numbers were not used: {names}."
            message += " Check that none of them should count."
            yield _told(message, rest, ledger, context, is_asked=is_asked)


def _told(
    message: str, asides: Sequence[Aside], ledger: Ledger, context: Context, *, is_asked: bool
) -> Change:
    first = asides[0].match
    if not is_asked:
        severity = Severity.NOTE if asides[0].use is Use.RESULT else Severity.WARNING
        return Finding(_CODE, severity, message, _cell(asides[0]))
    matches = [each.match for each in asides]
    label = "It is not an input" if len(matches) == 1 else "None of them is an input"
    leave = context.leaving_out(*matches, label=label)
    if not first.line.values:
        leave = replace(leave, settings=(f"ignore={_cell(asides[0])}",))
    uses = _uses(matches, ledger, context)
    subject = context.handle(first)
    subject += " and others" * (len(matches) > 1)
    field = first.fields[0].name if first.kind is As.OWN and len(matches) == 1 else ""
    return Question(_CODE, subject, message, _cell(asides[0]), (leave, *uses), field)


def _uses(matches: Sequence[Match], ledger: Ledger, context: Context) -> list[Candidate]:
    """What the lines could be, going by their units."""
    fields = context.known.form.fields
    with_lines = [
        f for f in fields.values() if f.lines and f.lines.headings and f.role is Role.INPUT
    ]
    if len(matches) > 1:
        settings = {
            field.name: [
                setting_for(match, field, context)
                for match in matches[:_MOST_TRIED]
                if is_in_money(match.line) and reads_as(match, field, context, exactly=True)
            ]
            for field in with_lines
        }
        return [
            Candidate(f"{len(found)} of them are lines of “{fields[name].label}”", tuple(found))
            for name, found in settings.items()
            if found
        ]
    match = matches[0]
    close = context.known.suggestion(match.line.label, 0.75)
    likely = [f for f in (*match.hints, close) if f and f.name in fields and not f.total_of]
    absent = [f for f in fields.values() if f.role is Role.INPUT and f.name not in ledger.by_field]
    # In another language the label tells nothing, and the unit all.
    is_foreign = not likely and "capex" not in ledger.by_field
    others = (f for f in absent if f.on_template and (is_foreign or f.name in listed("proposed")))
    offered = (*likely, *with_lines, *others)
    fitting = [
        f for f in dict.fromkeys(offered) if reads_as(match, f, context, exactly=f not in likely)
    ]
    return [
        Candidate(
            f"It is {'a line of ' if field.lines else ''}“{field.label}”",
            (setting_for(match, field, context),),
            match.line.cell,
        )
        for field in fitting[:8]
    ]


def reads_as(match: Match, field: Field, context: Context, *, exactly: bool) -> Figure | None:
    """The line as this field, if its unit, which it must then state, and its size allow that."""
    line = match.line
    if len(line.values) > _PROBE:  # most rows fail at their first values
        start = dict(islice(((at, t) for at, t in line.values.items() if t.number), _PROBE))
        probe = replace(match, line=replace(line, values=start, strays=()))
        if start and not reads_as(probe, field, context, exactly=exactly):
            return None
    is_headed = line.timeline or line.values.keys() <= line.header.figures.keys()
    if len(line.numbers) > 1 and not is_headed and field.yearly is not Yearly.ONLY:
        return None  # nothing says which is meant, so none need be converted
    kind = As.KNOWN if field.lines and match.name else As.OWN
    figure = (
        context.read(replace(match, kind=kind, fields=(field,), claim=None))
        if match.line.values
        else None
    )
    if not isinstance(figure, Figure) or not figure.fit:
        return None
    is_exact = figure.fit.is_exact or not {"annual", "yearly"}.isdisjoint(words(line.label))
    if exactly and not (figure.fit.stated and is_exact):
        return None
    is_whole = figure.entry.unit == field.unit and not field.lines
    bounds = field.usual if field.usual and is_whole else field.limits
    sizes = [
        abs(number) if is_money(field) else number for number in figure.entry.numbers if number
    ]
    return figure if all(size in bounds for size in sizes) else None


def by_label(match: Match, field: Field) -> str:
    return f"{'lines' if field.lines else 'labels'}.{field.name}={match.line.label}"


def setting_for(match: Match, field: Field, context: Context) -> str:
    """By its label if that is its alone, and else by its cells."""
    line = match.line
    is_in_place = not (match.is_cell or match.is_astray or line.place == line.cell)
    if is_in_place and context.handle(match) == line.label:
        return by_label(match, field)
    figure = reads_as(match, field, context, exactly=False)
    stated = figure.fit.stated.text if figure and figure.fit and figure.fit.stated else ""
    unit = f" {stated}" if parse_unit(stated) else ""
    span = f":{line.tokens[-1].cell.address}" * (len(line.values) > 1)
    start = f" from {line.periods[0].number}" if line.timeline else ""
    name = f" as {match.title}" if field.lines and match.title else ""
    return f"cells.{field.name}={line.cell}{span}{unit}{start}{name}"


def _cell(aside: Aside) -> Cell:
    line = aside.match.line
    return line.strays[0].cell if line.strays and not line.values else line.cell


def _hint(aside: Aside, context: Context, among: int) -> str:
    label, method = aside.match.line.label, context.method
    if aside.reason:
        return f": {aside.reason}."
    if other := method_that_asks_for(label, method):
        return f": it is an input of {other.title}, and this file is read as {method.title}."
    if among > _MOST_TRIED:
        return ""
    close = context.known.suggestion(label, 0.75 if among <= _LISTED else 0.85)
    return f". Did you mean “{close.label}”?" if close else ""


def method_that_asks_for(label: str, method: Method) -> Method | None:
    """Another method of the same source that has an input with this label."""
    return _inputs_of_others(method.name).get(key(split_unit(label)[0]))


@cache
def _inputs_of_others(name: str) -> dict[str, Method]:
    method = all_methods()[name]
    return {
        key(label): other
        for other in reversed(all_methods().values())
        if other.source == method.source
        for field in other.form.fields.values()
        if field.name not in method.form.fields
        for label in (field.label, *field.aliases)
    }
