"""Lines that could not be read: which are evidently no inputs, and which stand in the way."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ifcosts.reading.meaning.lexicon import is_among, listed
from ifcosts.reading.meaning.match import As, Match, is_in_money, is_plain_sum, is_power, measure_of
from ifcosts.reading.meaning.naming import methods_meant
from ifcosts.reading.settling.converting.complaints import Complaint, Misfit
from ifcosts.reading.settling.ledger import Aside, Change, Context, Ledger
from ifcosts.reading.values.labels import words
from ifcosts.schema import Field, Role, Use

WORKING = "an input is calculated from it"
# These may be calculated from any number, and still it does not count towards the relevant cost.
_BY_THE_WAY = ("_share", "_grant", "_avoidance")
_FEW_WORDS = 3  # and no more are in "to be confirmed"
_POINTER = re.compile(r"(?i)(?:see|as) (?:above|below)|calculated|derived|computed")


def harmless(ledger: Ledger, context: Context) -> Iterator[Change]:
    """Sets aside all but those for which the file is refused."""
    if not ledger.unread:
        return
    amounts = [each for each in ledger.amounts if not each.field.name.endswith(_BY_THE_WAY)]
    sums = [each for each in amounts if each.entry.unit.symbol == "{money}"]
    in_sums, in_any = (
        context.formulas.workings(token for each in figures for token in each.tokens[-2:])
        for figures in (sums, amounts)
    )
    given = [each for each in ledger.figures if each.kind is not As.PART]
    subjects = {(e.field.name, e.match.subject) for e in given if e.kind is not As.TOTAL}
    fields = {each.field.name: each.field for each in given}
    for each in ledger.unread:
        match, complaint = each.match, each.complaint
        is_sure = match.by_user or (match.kind is As.OWN and not match.is_loose)
        # A sum is not counted by being the base of a yearly cost.
        workings = in_sums if is_plain_sum(match) else in_any
        if match.line.is_prose and not match.fields:
            yield Aside(match, Use.ASKED if _may_be_news(match, ledger) else Use.UNRELATED)
        elif not is_sure and not workings.isdisjoint(match.line.row.values()):
            yield Aside(match, Use.DERIVED, WORKING)
        elif match.if_own and not is_sure and _is_as_the_projects(match, match.if_own, ledger):
            yield Aside(match, Use.COPY, "it is the same as the project's")
        elif not complaint:
            yield _unknown(match, ledger)
        elif match.by_user:
            continue
        elif match.guess:
            yield Aside(replace(match, kind=As.NOTHING, fields=()), Use.ASKED)
        elif match.fields[0].claim_of and (
            _POINTER.match(said := match.line.tokens[0].text) or methods_meant(said)
        ):
            yield Aside(match, Use.UNRELATED)
        elif _is_explained_away(match):
            yield Aside(match, Use.ASKED, f"it {complaint.fault}")
        elif isinstance(complaint, Misfit) and _is_only_a_size(match, fields, context):
            yield Aside(match, Use.UNRELATED, "the calculation does not need it")
        elif (
            (match.kind is As.LINE and match.hints and not complaint.is_money)
            and match.line.numbers
            and isinstance(complaint, Misfit)
        ):
            yield Aside(match, Use.ASKED)
        elif isinstance(complaint, Misfit) and _is_worked_out(match, ledger, context):
            yield Aside(match, Use.ASKED, f"it {complaint.fault}, and is calculated from inputs")
        elif match.kind is As.PART or _was_only_like(match, complaint, fields, context):
            hinted = replace(match, hints=match.fields) if match.kind is As.OWN else match
            is_terms = is_among("financing", match.line.label) and not is_in_money(match.line)
            is_asked = match.is_labelled_number and not is_terms  # "Loan tenor"
            yield Aside(hinted, Use.ASKED if is_asked else Use.UNRELATED)
        elif isinstance(complaint, Misfit) and _is_something_else(
            match, complaint, fields, subjects
        ):
            field = match.fields[0]
            use = Use.ASKED if field.role is Role.INPUT or field.choices else Use.UNRELATED
            use = Use.RESULT if field.role is Role.CLAIM else use
            yield Aside(match, use, f"it {complaint.fault}", is_told=True)


def _is_explained_away(match: Match) -> bool:
    """Whether a sentence with no figure stands in place of an input that can be done without."""
    said = " ".join(token.text or "0" for token in match.line.tokens)
    is_optional = match.fields[0].name in listed("proposed")
    return is_optional and len(said.split()) > _FEW_WORDS and not re.search(r"\d", said)


def _may_be_news(sentence: Match, ledger: Ledger) -> bool:
    """Most sentences only repeat what the rows say."""
    if not sentence.hints or (field := sentence.hints[0]).role is not Role.INPUT:
        return False
    if not field.lines:
        return field.name not in ledger.by_field and field.name in listed("proposed")
    said = {e.tokens[0].number for e in ledger.figures if e.tokens}
    return sentence.line.numbers[0].number not in said and sentence.odds.get(field, 0) > 0.8


def _is_worked_out(match: Match, ledger: Ledger, context: Context) -> bool:
    """A row of the file's own calculation, which takes in lines of its kind that are counted."""
    sources = context.formulas.workings(match.line.numbers[-1:])
    alike = (e for e in ledger.figures if context.known.are_alike(e.field, *match.fields[:1]))
    return any(not sources.isdisjoint(e.tokens) for e in alike)


def _is_only_a_size(match: Match, given: dict[str, Field], context: Context) -> bool:
    """A rated power beside an annual output, or where nothing is counted by the unit."""
    is_needed = "reference_price" in context.known.form.fields
    is_given = any(map(_is_output, given.values()))
    return _is_output(match.fields[0]) and is_power(match.line) and (is_given or not is_needed)


def _unknown(match: Match, ledger: Ledger) -> Aside:
    if match.fields:
        return Aside(match, Use.ASKED, "its number is not in the column of values")
    if is_power(match.line) and not {"capacity", "annual_output"}.isdisjoint(ledger.by_field):
        return Aside(match, Use.UNRELATED, "the calculation does not need it")
    reason = match.why_not or ("" if match.line.label else "it has no label")
    # A result that is typed in, as so much a year, is known only by its name.
    measure = measure_of(match.line)
    is_typed = not any(token.content.formula for token in match.line.numbers)
    is_flow = is_typed and measure and measure.currency and measure.is_yearly
    return Aside(match, match.use, reason, bool(match.use is Use.UNRELATED or reason or is_flow))


def _is_as_the_projects(match: Match, if_own: Match, ledger: Ledger) -> bool:
    """A line of the reference plant, such as its lifetime, for which it has no input."""
    shown = [token.shown for token in match.line.tokens]
    ours = (each for each in map(ledger.single, ledger.by_field) if each and not each.field.lines)
    return any(
        each.field in if_own.fields[:1] or each.match.line.label == match.line.label
        for each in ours
        if shown == [token.shown for token in each.tokens[:1]]
    )


def _was_only_like(
    match: Match, complaint: Complaint, given: dict[str, Field], context: Context
) -> bool:
    """A label that is only like an input's is trusted as far as its unit and value bear it out."""
    field = match.fields[0]
    if field in context.known.parts:
        return True
    if not match.is_loose or complaint.field:
        return False
    if match.odds and not field.lines and match.odds.get(field, 0) < 0.01:
        return True
    if complaint.fault == "has no unit":
        return match.kind is As.KNOWN and "capex" in given
    has_no_figure = not (match.line.numbers or field.lines)
    return isinstance(complaint, Misfit) or field.name in given or has_no_figure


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
