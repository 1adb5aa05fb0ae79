"""What is taken for now, the surest first. `guesses` asks about each."""

from collections.abc import Iterable, Iterator, Sequence, Set

from ifcosts.reading.meaning.match import Match, day_of, is_percent
from ifcosts.reading.meaning.parts import RIVAL
from ifcosts.reading.settling.asking.implied import has_benefits, implied
from ifcosts.reading.settling.asking.likely import EVIDENT, TELLING, likely, serves
from ifcosts.reading.settling.asking.options import Option, options_for, spare_lines
from ifcosts.reading.settling.ledger import Context, Ledger
from ifcosts.schema import Field, Problem, Severity, Use

_FAINT = 0.02  # odds enough for a missing input, if no other line comes near
_MILESTONES = ("financial_close", "operation_start", "operation_end")
_FOR_OUTPUT = ("capacity_factor", "full_load_hours")
_PARTNERS = {  # a file that has the one has the other
    "lifecycle_frequency": "lifecycle_cost",
    "carbon_allowances": "carbon_price",
    "carbon_price": "carbon_allowances",
    "storage_efficiency": "charging_price",
    "fixed_opex": "indexation",
}


def proposed(
    problems: Sequence[Problem], ledger: Ledger, context: Context, *, only_missing: bool
) -> list[Match]:
    """What one way of looking finds. The next is tried only if that is nothing."""
    unread = {field.name for each in ledger.unread for field in each.match.fields}
    gaps = [each.missing for each in problems if each.missing and unread.isdisjoint(each.missing)]
    missing = {name for gap in gaps for name in gap}
    partners = {
        _PARTNERS[name] for name in _PARTNERS if name in ledger.by_field and not only_missing
    }
    partners -= {*ledger.by_field, *unread}
    wanted = (missing | partners) - ({"income"} if has_benefits(ledger) else set())
    spare = [each for each in spare_lines(ledger) if not each.guess]
    spare += (m for m in context.matches if not m.fields and m.hints and day_of(m.line))
    overhaul = [("lifecycle_cost",)] * ("lifecycle_cost" in partners)
    return (
        _guesses(likely(spare, wanted, ledger, context, only_wanted=only_missing), missing)
        or _guesses(_clearest(gaps, spare, context), missing)
        or _guesses(_milestones(missing, context), missing)
        or list(implied(missing, spare, ledger, context))
        or _guesses(_clearest(gaps + overhaul, _spare_guesses(ledger), context), missing)
    )


def _guesses(options: Iterable[Option], missing: Set[str]) -> list[Match]:
    """A field for each line, and a line for each single value, the likeliest first."""
    taken: dict[Match, Option] = {}
    filled: set[tuple[Field, int | None]] = set()
    for each in sorted(options, key=lambda each: -each.odds):
        if each.match not in taken and (each.field.lines or (each.field, each.year) not in filled):
            taken[each.match] = each
            filled.add((each.field, each.year))
    has_output = any(field.name == "annual_output" for field, _ in filled)
    return [
        each.as_guess(Severity.ERROR if serves(each.field, missing) else Severity.WARNING)
        for each in taken.values()
        if not (has_output and each.field.name in _FOR_OUTPUT)
    ]


def _spare_guesses(ledger: Ledger) -> list[Match]:
    """The guesses that the method could do without, and a frequency of no cost."""
    idle = [
        each.match
        for plant in ("", RIVAL)
        if f"{plant}lifecycle_cost" not in ledger.by_field
        for each in ledger.by_field.get(f"{plant}lifecycle_frequency", ())
        if each.match.is_loose
    ]
    return idle + [
        each.match
        for each in ledger.figures
        if each.match.guess
        if each.match.guess is Severity.WARNING or len(ledger.by_field[each.field.name]) > 1
    ]


def _clearest(
    gaps: Iterable[Iterable[str]], spare: Sequence[Match], context: Context
) -> Iterator[Option]:
    """For each gap, the one line that fits it far better than any other does."""
    fields = context.known.form.fields
    for gap in gaps:
        if options := options_for([fields[n] for n in gap if n in fields], spare, context):
            best = options[0]
            second = next((each for each in options if each.match is not best.match), None)
            is_clear = not second or best.odds > min(2 * second.odds, TELLING)
            # Any file has rates to spare, but few other figures fit a gap by chance.
            is_sole = not second and not (is_percent(best.match.line) and best.match.odds)
            is_other = max(best.match.odds.values(), default=0) > EVIDENT
            if (is_clear and best.odds >= _FAINT) or (is_sole and not is_other):
                yield best


def _milestones(missing: Set[str], context: Context) -> Iterator[Option]:
    """Dates are the milestones in their order, if there are no more of them than those."""
    ours = [m for m in context.matches if not m.if_own and (m.fields or m.use is Use.ASKED)]
    days = {match: day for match in ours if (day := day_of(match.line))}
    is_wanted = "construction_years" in missing and context.known.parts
    if is_wanted and len(days) == 2 + ("lifetime" in missing):
        for match, name in zip(sorted(days, key=days.__getitem__), _MILESTONES, strict=False):
            if not match.fields:
                yield Option(match, context.known.fields_and_parts[name], 0)
