"""Lines about the plant that the project is compared with. None may pass for the project's own."""

from dataclasses import replace

from ifcosts.reading.meaning.match import As, Fields, Match
from ifcosts.reading.meaning.vocabulary import Vocabulary, speaks_of_rival
from ifcosts.schema import Field, Role

_PREFIXES = ("Reference plant", "Reference system", "Reference", "Conventional")
_NOT_THE_PROJECTS = "it is about what the project is compared with, and not about the project"


def is_rivals(field: Field, known: Vocabulary) -> bool:
    return speaks_of_rival(known.form.section_of.get(field.name, ""))


def for_rival(match: Match, label: str, known: Vocabulary) -> Match:
    """Under "Reference plant", "Construction cost" is that plant's or it is nothing."""

    def twins(*labels: str) -> Fields:
        found = (known.exactly(prefix, label) for label in labels for prefix in _PREFIXES)
        return next(filter(None, found), ())

    def twins_of(field: Field) -> Fields:
        totals = [total for total in known.sub_totals if field.name in total.total_of]
        wider = twins(*(text for total in totals for text in total.aliases))
        is_line = wider and wider[0].lines and field.role is Role.INPUT
        return twins(field.label, *field.aliases) or (wider if is_line else ())

    if not match.fields:
        hints = tuple(dict.fromkeys(twin for hint in match.hints for twin in twins_of(hint)))
        fields = twins(label)
        return (
            Match(match.line, As.OWN, fields)
            if fields
            else replace(match, hints=hints, if_own=match)
        )
    first = match.claim or match.fields[0]
    is_spelt_out = match.kind is As.OWN and speaks_of_rival(label) and known.named(label)
    if is_spelt_out or is_rivals(first, known):
        return match
    spellings = [label] if match.kind is As.OWN else []
    if fields := twins(*spellings, first.label, *first.aliases):
        return replace(match, fields=fields, claim=None, if_own=match)
    if fields := twins_of(match.fields[0]):
        kind = {As.TOTAL: As.SUB_TOTAL, As.OWN: As.KNOWN}.get(match.kind, match.kind)
        name = match.name or label
        return replace(match, kind=kind, fields=fields, name=name, claim=None, if_own=match)
    return Match(match.line, why_not=_NOT_THE_PROJECTS, if_own=match)
