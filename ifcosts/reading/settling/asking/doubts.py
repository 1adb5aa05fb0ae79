"""Lines that were counted, where their author may have meant something else."""

import re
from collections.abc import Iterator

from ifcosts.reading.meaning.match import As, Match, is_power, measure_of
from ifcosts.reading.meaning.vocabulary import MISSPELT
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.ledger import Aside, Change, Context, Ledger, doubt, note
from ifcosts.reading.values.labels import key, mentions
from ifcosts.reading.values.periods import SAYS_YEARLY
from ifcosts.schema import Role, Use

_MOST_CHECKED = 100  # lines of one field
_CONTRARY = {"reference_opex": "income", "reference_income": "variable_opex"}
_RATING = re.compile(r"(?i)^(?:rated power|(?:power )?rating|size)$")
_UNITS = re.compile(
    r"(?i)^(?:number of|no\.? of|#) (?:wind )?(?:turbine|unit|device|module|stack)s"
)
_VARIANTS = (
    *("scenario", "case", "sensitivity", "old", "previous", "original", "revised", "estimate"),
    *("real", "nominal", "prices", "incl", "including", "excl", "excluding", "net", "gross"),
    *("discounted", "undiscounted", "indexed", "before", "after", "average"),
    *("low", "high", "base", "minimum", "maximum", "min", "max", "best", "worst"),
)


def assumptions(ledger: Ledger, context: Context) -> Iterator[Change]:
    return (note("assumed-reading", e, e.assumption) for e in ledger.figures if e.assumption)


def unit_for_plant(ledger: Ledger, context: Context) -> Iterator[Change]:
    """One turbine's rating, where their number or a larger power that we do not know is given."""
    capacity = ledger.single("capacity")
    if capacity and _may_be_one_units(capacity):
        counts = (each.match for each in ledger.asides if _UNITS.search(each.match.line.label))
        if count := next(
            (m for m in counts if m.line.numbers and m.line.numbers[0].number > 1), None
        ):
            reason = f"“{capacity.match.title}” is taken as the capacity of all of them together"
            yield Aside(count, Use.ASKED, reason)
    powers = [m for m in context.matches if m.line.numbers and not m.if_own and _megawatts(m)]
    for used in (m for m in powers if any(f.name == "capacity" for f in (*m.fields, *m.hints))):
        others = (m for m in powers if m.kind in (As.NOTHING, As.PART))
        larger = next((m for m in others if _megawatts(m) > _megawatts(used)), None)
        if larger and used.is_of_one_unit:
            reason = f"it may be the plant's capacity, where “{used.title}” is taken as that"
            yield Aside(larger, Use.ASKED, reason)


def _may_be_one_units(capacity: Figure) -> bool:
    is_typed = not any(token.content.formula for token in capacity.tokens)
    match = capacity.match
    return is_typed and (match.is_of_one_unit or bool(_RATING.search(match.line.label)))


def _megawatts(match: Match) -> float:
    line, measure = match.line, measure_of(match.line)
    return line.numbers[0].number * measure.factor if measure and is_power(line) else 0


def doubtful_lines(ledger: Ledger, context: Context) -> Iterator[Change]:
    lines = [each for each in ledger.amounts if each.field.lines and not each.match.is_cell]
    says_yearly = any(e.fit and e.fit.stated and e.fit.stated.measure.is_yearly for e in lines)
    warned = {remark.cell for remark in ledger.remarks if remark.code == "doubtful-line"}
    for each in (line for line in lines if line.entry.cell not in warned):
        said = _of_its_name(each, ledger, context) or _of_its_span(each, says_yearly=says_yearly)
        if said and not each.match.by_user:
            yield doubt("doubtful-line", each, said, context.leaving_out(each.match))
        elif each.kind is As.SUB_TOTAL and not each.match.line.label:
            yield note(
                "doubtful-line", each, f"is counted under “{each.field.label}”. Give it a name."
            )


def _of_its_name(each: Figure, ledger: Ledger, context: Context) -> str:
    match, field, known = each.match, each.field, context.known
    counted, others = f"is counted under “{field.label}”", ledger.by_field[field.name]
    for included in known.included_in(match.line.label):
        if included.role is Role.EXCLUDED:
            return f"is counted in full, but includes {included.label}. Give that its own line."
    if match.kind not in (As.LINE, As.KNOWN) or known.known_line(match.line.label):
        return ""
    is_prefixed = match.kind is As.KNOWN and match.name != match.line.label
    if is_prefixed and len(others) > 1 and any(mentions(match.name, word) for word in _VARIANTS):
        return f"{counted}, on top of its other lines. If it restates them, remove it."
    is_cost = field.name.endswith("opex") and not each.entry.derivation
    if is_cost and mentions(match.name, "price") and not context.on_template(match):
        return f"{counted} for each unit of output. If it is for each unit bought, give how many."
    lacks_price = "carbon_allowances" in ledger.by_field and "carbon_price" not in ledger.by_field
    if lacks_price and field.name == "other_benefits" and "{output}" in each.entry.unit.symbol:
        return f"{counted} for each unit of output, though it may be the allowances' price."
    if len(others) > _MOST_CHECKED:
        return ""
    wholes = (o for o in others if o.match.is_whole)
    whole = next((o for o in wholes if o.entry.unit == each.entry.unit), None)
    whole = None if context.on_template(match) else whole
    if (
        match.is_loose
        and whole
        and whole.size >= each.size
        and not context.formulas.of(match.line).sources
    ):
        cure = "If it is part of that, start its label with “of which”."
        return f"{counted}, on top of “{whole.match.title}”. {cure}"
    if match.kind is not As.LINE:
        return ""
    contrary = ledger.by_field.get(_CONTRARY.get(field.name, ""), [])
    if any(key(other.match.name) == key(match.name) for other in contrary[:_MOST_CHECKED]):
        return f"{counted}, though for the project it is a line of “{contrary[0].field.label}”."
    close = known.suggestion(match.name, MISSPELT)
    is_narrow = close and close.lines and close.lines.only_from
    if close and close is not field and not (close.total_of or is_narrow):
        return f"{counted}. Did you mean “{close.label}”?"
    apart = f"{counted}, though an empty row sets it apart. If it should not be, move it."
    return apart if match.is_set_apart else ""


def _of_its_span(each: Figure, *, says_yearly: bool) -> str:
    """A plain sum, counted as that of each year."""
    match = each.match
    if not each.fit or each.fit.is_exact or "/year" not in each.entry.unit.symbol:
        return ""
    is_said = any(map(SAYS_YEARLY.search, (match.line.label, *match.above[:1])))
    is_unheaded = match.is_loose and match.kind is As.KNOWN
    if says_yearly and (match.kind is As.LINE or is_unheaded) and not is_said:
        return (
            f"is counted every year under “{each.field.label}”, though unlike other rows its "
            "unit does not say “per year”."
        )
    return ""
