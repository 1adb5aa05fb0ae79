"""Lines that could not be read: which are evidently no inputs, and which stand in the way."""

from collections.abc import Iterator
from dataclasses import replace

from ifcosts.reading.meaning.match import As, Match
from ifcosts.reading.settling.converting.complaints import Complaint, Misfit
from ifcosts.reading.settling.ledger import Aside, Change, Context, Ledger
from ifcosts.reading.values.labels import words
from ifcosts.schema import Field, Role, Use


def harmless(ledger: Ledger, context: Context) -> Iterator[Change]:
    """Sets aside all but those for which the file is refused."""
    if not ledger.unread:
        return
    workings = context.formulas.workings(t for each in ledger.figures for t in each.tokens[-2:])
    given = [each for each in ledger.figures if each.kind is not As.PART]
    subjects = {(e.field.name, e.match.subject) for e in given if e.kind is not As.TOTAL}
    fields = {each.field.name: each.field for each in given}
    for each in ledger.unread:
        match, complaint = each.match, each.complaint
        is_sure = match.kind is As.OWN and not match.is_loose
        if not is_sure and not workings.isdisjoint(match.line.row.values()):
            yield Aside(match, Use.DERIVED, "an input is calculated from it")
        elif not complaint:
            yield _unknown(match, ledger)
        elif match.kind is As.PART or (
            match.is_loose and _is_beside_the_point(match, complaint, fields, context)
        ):
            yield Aside(replace(match, hints=match.fields * (match.kind is As.OWN)), Use.ASKED)
        elif isinstance(complaint, Misfit) and _is_something_else(
            match, complaint, fields, subjects
        ):
            can_count = match.fields[0].role is Role.INPUT or match.fields[0].choices
            use = (
                Use.ASKED
                if can_count
                else Use.RESULT
                if match.fields[0].claim_of
                else Use.UNRELATED
            )
            yield Aside(match, use, f"it {complaint.fault}", is_told=True)


def _unknown(match: Match, ledger: Ledger) -> Aside:
    own = match.if_own and match.if_own.fields and ledger.single(match.if_own.fields[0].name)
    if own and [token.shown for token in match.line.tokens] == [own.tokens[0].shown]:
        return Aside(match, Use.COPY, "it is the same as the project's")
    if match.fields:
        return Aside(match, Use.ASKED, "its number is not in the column of values")
    reason = match.why_not or ("" if match.line.label else "it has no label")
    return Aside(match, match.use, reason, is_told=match.use is Use.UNRELATED or bool(reason))


def _is_beside_the_point(
    match: Match, complaint: Complaint, given: dict[str, Field], context: Context
) -> bool:
    """A label that is only like an input's is trusted no further than its unit and value bear it out."""
    if complaint.field or complaint.fault == "has no unit":
        return (
            match.fields[0] in context.known.parts
            or match.kind is As.KNOWN
            and not complaint.field
            and "capex" in given
        )
    return (
        isinstance(complaint, Misfit)
        or match.fields[0].name in given
        or match.fields[0] in context.known.parts
        or not match.line.numbers
        and not match.fields[0].lines
    )


def _is_something_else(
    match: Match, misfit: Misfit, given: dict[str, Field], subjects: set[tuple[str, str]]
) -> bool:
    """Whether the line is evidently not the input that its label or its place suggests."""
    field, is_rate = match.fields[0], "%" in misfit.fault
    if field.role in (Role.FACT, Role.CLAIM) or "avoidance" in words(field.label):
        return True
    if field.role is Role.EXCLUDED:
        return not misfit.is_money and (is_rate or not field.on_template)
    if match.kind is As.TOTAL:
        return any(each.name in given for each in match.fields)
    if match.is_cell or (field.lines and misfit.is_money):
        return False
    if match.kind in (As.LINE, As.SUB_TOTAL):
        return not is_rate or field.name in given
    # "Feedstock" in tonnes beside "Feedstock cost", or a rated power beside an annual output.
    is_repeated = any((each.name, match.subject) in subjects for each in match.fields)
    return is_repeated or (_is_output(field) and any(map(_is_output, given.values())))


def _is_output(field: Field) -> bool:
    return field.unit.symbol.startswith("{output}") and not field.lines
