"""A question for each input that rests on a proposal."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ifcosts.reading.meaning.match import Match
from ifcosts.reading.settling.asking.unused import setting_for
from ifcosts.reading.settling.ledger import Change, Context, Ledger
from ifcosts.reading.wording import listing
from ifcosts.schema import Candidate, Field, Question, Severity, Use

CODE = "guessed-input"
_MOST_OFFERED = 6


def questions(ledger: Ledger, context: Context) -> Iterator[Change]:
    counted = {each.match.line for each in ledger.figures}
    counted |= {each.match.line for each in ledger.asides if each.use is Use.INPUT}
    guesses = [m for m in context.matches if m.guess and m.line in counted]
    if noughts := [each.fields[0] for each in guesses if not each.line.place.sheet]:
        yield _no_revenues(noughts)
    by_field: dict[Field, list[Match]] = defaultdict(list)
    for each in guesses:
        if each.line.place.sheet:
            by_field[each.fields[0]].append(each)
    for field, matches in by_field.items():
        yield _question(field, matches, context)


def _question(field: Field, matches: Sequence[Match], context: Context) -> Question:
    is_needed = any(each.guess is Severity.ERROR for each in matches)
    what, is_several = f"“{field.label}”", len(matches) > 1
    if is_line := bool(field.lines) and (
        is_several or not is_needed or field.name.endswith("opex")
    ):
        what = f"lines of {what}" if is_several else f"a line of {what}"
    names = listing([f"“{each.title}”" for each in matches], 30)
    why = ", which is missing otherwise" * is_needed
    message = f"{names} {'are' if is_several else 'is'} taken as {what}{why}. Is that right?"
    subject = ", ".join(map(context.handle, matches[:_MOST_OFFERED]))
    settings = tuple(setting_for(each, field, context) for each in matches)
    if is_part := field in context.known.parts:  # no setting names one
        settings = (f"confirm={CODE}: {subject}",)
    cell = matches[0].line.cell
    others = (
        context.leaving_out(each, label=f"“{each.title}” is not an input")
        for each in matches[:_MOST_OFFERED]
    )
    return Question(
        CODE,
        subject,
        message,
        cell,
        (Candidate("That is right", settings, cell), *others),
        "" if is_line or is_part else field.name,
        Severity.ERROR if is_needed else Severity.WARNING,
    )


def _no_revenues(fields: Sequence[Field]) -> Question:
    message = (
        "Neither plant shows any revenue, so both are taken to have none."
        if len(fields) > 1
        else "The file shows benefits but no other income, so that is taken as 0."
    )
    none = Candidate("There is none", tuple(f"{field.name}=0" for field in fields))
    message += " Is that right?"
    return Question(CODE, "Revenues", message, None, (none,), fields[0].name, Severity.ERROR)
