"""Lines about the plant that the project is compared with. None may pass for the project's own."""

from dataclasses import replace

from ifcosts.reading.meaning.match import As, Fields, Match
from ifcosts.reading.meaning.parts import RIVAL
from ifcosts.reading.meaning.vocabulary import Vocabulary, speaks_of_rival
from ifcosts.schema import Field, Role

_PREFIXES = ("Reference plant", "Reference system", "Reference", "Conventional")
_NOT_THE_PROJECTS = "it is about what the project is compared with, and not about the project"


def is_rivals(field: Field, known: Vocabulary) -> bool:
    section = known.form.section_of.get(field.name)
    return speaks_of_rival(section) if section else field.name.startswith(RIVAL)


def for_rival(match: Match, label: str, known: Vocabulary) -> Match:
    """Under "Reference plant", "Construction cost" is that plant's or it is nothing."""

    own, match = match, replace(match, hints=theirs(match.hints, known), if_own=match)
    if not match.fields:
        return Match(match.line, As.OWN, fields) if (fields := _labelled(known, label)) else match
    first = match.claim or match.fields[0]
    is_spelt_out = match.kind is As.OWN and speaks_of_rival(label) and known.named(label)
    if is_spelt_out or is_rivals(first, known):
        return match if match.kind is As.PART else own
    if (
        fields := (_labelled(known, label) if match.kind is As.OWN else ())
        or _twins(first, known)
        or _twins(match.fields[0], known)
    ):
        return replace(
            match, fields=tuple(dict.fromkeys(fields + theirs(match.fields[1:], known))), claim=None
        )
    if fields := _wider(match.fields[0], known):
        kind = {As.TOTAL: As.SUB_TOTAL, As.OWN: As.KNOWN}.get(match.kind, match.kind)
        return replace(match, kind=kind, fields=fields, name=match.name or label, claim=None)
    return Match(match.line, why_not=_NOT_THE_PROJECTS, if_own=own)


def theirs(fields: Fields, known: Vocabulary) -> Fields:
    """The reference plant's fields that answer to these of the project."""
    found = (_twins(each, known) or _wider(each, known) for each in fields)
    return tuple(dict.fromkeys(field for some in found for field in some))


def _labelled(known: Vocabulary, *labels: str) -> Fields:
    found = (known.exactly(prefix, label) for label in labels for prefix in _PREFIXES)
    return next(filter(None, found), ())


def _twins(field: Field, known: Vocabulary) -> Fields:
    part = tuple(each for each in known.parts if each.name == RIVAL + field.name)
    return part or _labelled(known, field.label, *field.aliases)


def _wider(field: Field, known: Vocabulary) -> Fields:
    """The plant has one field for all its running costs."""
    totals = (total for total in known.sub_totals if field.name in total.total_of)
    found = _labelled(known, *(text for total in totals for text in total.aliases))
    return found if found and found[0].lines and field.role is Role.INPUT else ()
