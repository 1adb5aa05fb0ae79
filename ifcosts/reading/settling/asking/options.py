"""Which unused lines could be a given input, by their units and sizes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ifcosts.model import Style
from ifcosts.reading.meaning.lexicon import typical
from ifcosts.reading.meaning.match import As, Match, is_date, unit_in_force
from ifcosts.reading.meaning.parts import RIVAL
from ifcosts.reading.meaning.rivals import is_rivals
from ifcosts.reading.meaning.statements import meaning_of
from ifcosts.reading.meaning.vocabulary import MISSPELT
from ifcosts.reading.settling.asking.unread import WORKING
from ifcosts.reading.settling.asking.unused import reads_as
from ifcosts.reading.settling.ledger import Aside, Context, Ledger
from ifcosts.reading.values.labels import unnumbered
from ifcosts.reading.values.periods import split_period
from ifcosts.reading.values.unit_words import YEAR
from ifcosts.reading.values.units import split_unit
from ifcosts.schema import Field, Range, Severity, Use, Yearly

_MOST_TRIED = 200
_SUMS = ("{money}", "{money}/year")
_AMOUNT = Range(500)  # a smaller number under a title in euros is a count
_FOR_EACH_UNIT = ("reference_opex", "reference_income")
_FOR_EACH_MEGAWATT = ("capex", "opex", "fixed_opex", "lifecycle_cost", "decommissioning_cost")


@dataclass(frozen=True)
class Option:
    match: Match
    field: Field
    odds: float

    @property
    def year(self) -> int | None:
        return _year(self.match, self.field)

    def as_guess(self, severity: Severity) -> Match:
        return replace(
            self.match,
            kind=As.KNOWN if self.field.lines else As.OWN,
            fields=(self.field,),
            name=self.match.name or unnumbered(split_unit(self.match.line.label)[0]),
            heading=None,
            year=self.year,
            is_loose=False,
            guess=severity,
        )


def spare_lines(ledger: Ledger) -> list[Match]:
    """With the file's workings and the like, if their labels are like an input's."""
    spare = (
        each.match
        for each in ledger.asides
        if each.use is Use.ASKED or (each.match.hints and _is_idle(each))
        if each.match.line.values and (not each.reason or each.reason == WORKING)
    )
    # A row such as "Tax" is known for what it is, though not as an input.
    unknown = (
        m for m in spare if m.hints or not (m.line.timeline and meaning_of(m.line.label).field)
    )
    return list(unknown)[:_MOST_TRIED]


def _is_idle(aside: Aside) -> bool:
    """A column's total may be the only place where the output is given."""
    line = aside.match.line
    is_column = aside.use is Use.TOTAL and line.place == line.cell
    return is_column or aside.use in (Use.DERIVED, Use.UNRELATED)


def options_for(fields: Sequence[Field], spare: Sequence[Match], context: Context) -> list[Option]:
    """The likeliest first. A line whose label tells nothing must state its unit."""
    options = []
    for match in spare:
        close = context.known.suggestion(match.line.label, MISSPELT)
        for field in fields:
            is_like = field is close or field in match.hints
            is_of_plant = (match.if_own is not None) == is_rivals(field, context.known)
            if (
                (is_of_plant or "price" in field.name)
                and fits(match, field, context)
                and (is_like or reads_as(match, field, context, exactly=True))
            ):
                odds = 1.0 if field is close else match.odds.get(field, 0)
                options.append(Option(match, field, odds))
    return sorted(options, key=lambda each: -each.odds)


def fits(match: Match, field: Field, context: Context) -> bool:
    """A cost for each kW or the like is given a try, and may yet find nothing to multiply."""
    if field.unit.style is Style.DATE:
        return is_date(match.line)
    if figure := reads_as(replace(match, year=_year(match, field)), field, context, exactly=False):
        size = _AMOUNT if figure.entry.unit.symbol in _SUMS else typical(field.name)
        numbers = (
            [abs(each) for each in figure.entry.numbers if each]
            if size is _AMOUNT
            else figure.entry.numbers
        )
        return not size or all(each in size for each in numbers)
    measure = unit_in_force(match)
    per = set(measure.kind[1:]) - {YEAR} if measure and measure.currency else set()
    is_store = "energy_capacity" in context.known.form.fields and field.name == "capex"
    may_set_output = not context.units.stated_output and field.name in ("variable_opex", "income")
    if ((field.name in _FOR_EACH_UNIT or may_set_output) and per - {"MW"}) or (
        is_store and "MWh" in per
    ):
        return True
    is_sum = field.name.removeprefix(RIVAL) in _FOR_EACH_MEGAWATT
    return is_sum and ("MW" in per or match.is_of_capex)


def _year(match: Match, field: Field) -> int | None:
    """That of "Output in the first year", if the input is given only by year."""
    is_yearly = (
        field.yearly is Yearly.ONLY and len(match.line.values) == 1 and not match.line.timeline
    )
    return match.year or (split_period(match.line.label)[1] or 1 if is_yearly else None)
