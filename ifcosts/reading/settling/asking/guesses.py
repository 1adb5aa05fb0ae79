"""A question for each input that rests on a proposal."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ifcosts.reading.meaning.match import Match
from ifcosts.reading.settling.asking.unused import setting_for
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.ledger import Change, Context, Ledger
from ifcosts.reading.wording import listing
from ifcosts.schema import Candidate, Field, Guess, Question, Severity, Use

CODE = "guessed-input"
_MOST_OFFERED = 6


def questions(ledger: Ledger, context: Context) -> Iterator[Change]:
    counted = {each.match.line for each in ledger.figures}
    counted |= {each.match.line for each in ledger.asides if each.use is Use.INPUT}
    guesses = [m for m in context.matches if m.guess and m.line in counted]
    by_reason: dict[str, list[Match]] = defaultdict(list)
    by_field: dict[Field, list[Match]] = defaultdict(list)
    for each in guesses:
        (by_field[each.fields[0]] if each.line.place.sheet else by_reason[each.name]).append(each)
    yield from map(_implied, by_reason.values())
    for field, matches in by_field.items():
        yield _question(field, matches, ledger, context)


def _question(field: Field, matches: Sequence[Match], ledger: Ledger, context: Context) -> Question:
    is_needed = any(each.guess is Severity.ERROR for each in matches)
    what, is_several = f"“{field.label}”", len(matches) > 1
    if is_line := bool(field.lines) and (
        is_several or not is_needed or field.name.endswith("opex")
    ):
        what = f"lines of {what}" if is_several else f"a line of {what}"
    names = listing([_as_read(each, ledger, context) for each in matches], 30)
    why = ", which is missing otherwise" * is_needed
    message = f"{names} {'are' if is_several else 'is'} taken as {what}{why}. Is that right?"
    subject = ", ".join(map(context.handle, matches[:_MOST_OFFERED]))
    settings = tuple(setting_for(each, field, context) for each in matches)
    if not all(_can_be_set(each, context) for each in matches):
        subject += f" as {field.label}"
        settings = (f"confirm={CODE}: {subject}",)
    cell = matches[0].line.cell
    others = (
        context.leaving_out(each, label=f"“{each.title}” is not an input")
        for each in matches[:_MOST_OFFERED]
    )
    meaning = f"{'a line of ' * is_line}“{field.label}”"
    return Question(
        CODE,
        subject,
        message,
        cell,
        (Candidate("That is right", settings, cell), *others),
        "" if is_line or field in context.known.parts else field.name,
        Severity.ERROR if is_needed else Severity.WARNING,
        guesses=tuple(Guess(each.line.cell, field.name, meaning) for each in matches),
    )


def _as_read(match: Match, ledger: Ledger, context: Context) -> str:
    """A sum that counts every year says so, since its unit does not."""
    state = ledger.states[match.line]
    if not (isinstance(state, Figure) and state.fit) or state.fit.is_exact or state.entry.is_row:
        return f"“{match.title}”"
    unit = state.entry.unit.spell(context.units.symbols)
    return f"“{match.title}” ({state.size:,.0f} {unit})"


def _can_be_set(match: Match, context: Context) -> bool:
    """No setting names a part, a sentence, one year, a cost struck from CAPEX or a shared line."""
    field = match.fields[0]
    is_narrow = field.lines and field.lines.only_from
    is_shared = match.if_own and match.if_own.line is not match.line
    return not (
        is_shared or field in context.known.parts or match.line.is_prose or match.year or is_narrow
    )


def _implied(matches: Sequence[Match]) -> Question:
    field = matches[0].fields[0]
    settings = tuple(f"{each.fields[0].name}={each.line.tokens[0].shown}" for each in matches)
    is_none = field.name == "income"
    right = Candidate("There is none" if is_none else "That is right", settings)
    subject, message = "Revenues" if is_none else field.label, f"{matches[0].name} Is that right?"
    return Question(CODE, subject, message, None, (right,), field.name, Severity.ERROR)
