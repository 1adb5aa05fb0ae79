"""Missing inputs that have no cell, but that the rest of the file implies."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace

from ifcosts.reading.layout import Line
from ifcosts.reading.meaning.match import As, Match, is_in_money
from ifcosts.reading.meaning.parts import RIVAL
from ifcosts.reading.meaning.plants import BOTH
from ifcosts.reading.meaning.rivals import is_rivals
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.given import typed_in
from ifcosts.reading.settling.ledger import Context, Ledger
from ifcosts.schema import Severity, Yearly

_SHORTEST_LIFE = 5  # years. A shorter table may show a ramp-up only


def implied(
    missing: Set[str], spare: Sequence[Match], ledger: Ledger, context: Context
) -> Iterator[Match]:
    """Each has its reason for a name."""
    for name, value, why in (*_no_revenues(missing, spare, ledger), *_durations(ledger, context)):
        if name in missing:
            match = typed_in(context.known.form.fields[name], str(value))
            yield replace(match, name=why, by_user=False, guess=Severity.ERROR)
    if "reference_income" in missing:  # both plants sell the same thing
        prices = filter(_may_be_shared, ledger.by_field.get("income", ()))
        fields = (context.known.form.fields["reference_income"],)
        for own in (each.match for each in prices if not each.entry.derivation):
            yield replace(
                own,
                line=replace(own.line),
                kind=As.KNOWN,
                fields=fields,
                if_own=own,
                guess=Severity.ERROR,
            )


def _may_be_shared(income: Figure) -> bool:
    is_said = any(BOTH.search(text) for text in (income.match.line.label, *income.match.above))
    return is_said or "{output}" in income.entry.unit.symbol


def has_benefits(ledger: Ledger) -> bool:
    return not {"other_benefits", "carbon_allowances"}.isdisjoint(ledger.by_field)


def _no_revenues(
    missing: Set[str], spare: Sequence[Match], ledger: Ledger
) -> Iterator[tuple[str, int, str]]:
    if "reference_income" in missing:
        if "income" in missing and not any(is_in_money(m.line) and not m.hints for m in spare):
            why = "Neither plant shows any revenue, so both are taken to have none."
            yield from ((name, 0, why) for name in ("income", "reference_income"))
    elif has_benefits(ledger) and "reference_income" not in ledger.by_field:
        yield "income", 0, "The file shows benefits but no other income, so that is taken as 0."


def _durations(ledger: Ledger, context: Context) -> Iterator[tuple[str, int, str]]:
    """From the years in which a table has CAPEX, and those in which the plant runs."""
    for plant in ("", RIVAL):
        figures = [e for e in ledger.amounts if is_rivals(e.field, context.known) == bool(plant)]
        rows = [e for e in figures if e.match.line.timeline and e.field.yearly is Yearly.ALLOWED]
        years = [_years_of(each.match.line) for each in rows]
        running = [year for each in years for year in each]
        # Where a cost starts before the revenues do, the table does not show when operation begins.
        starts = [
            min(its) for each, its in zip(rows, years, strict=True) if "opex" not in each.field.name
        ]
        if starts and min(starts) > min(running):
            continue
        if not running or (span := max(running) - min(running) + 1) < _SHORTEST_LIFE:
            continue
        if not plant:
            why = f"The yearly amounts run for {span} years"
            yield "lifetime", span, f"{why}, so that is taken as the lifetime."
        spent = [year for each in figures for year, amount in each.phasing if amount and year]
        if spent and (lead := min(running) - min(spent)) > 0:
            why = f"The CAPEX starts {lead} year{'s' * (lead > 1)} before the yearly amounts"
            why += ", so that is taken as the construction duration."
            yield f"{plant}construction_years", lead, why


def _years_of(line: Line) -> list[int]:
    pairs = zip(line.periods, line.tokens, strict=True)
    return [period.number for period, token in pairs if token.number]
