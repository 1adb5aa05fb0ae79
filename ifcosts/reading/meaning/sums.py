"""What a formula that adds lines up tells of those that have no label of ours."""

from collections.abc import Sequence
from dataclasses import replace

from ifcosts.reading.formulas import Formulas, Made
from ifcosts.reading.meaning.match import As, Fields, Match
from ifcosts.reading.meaning.vocabulary import Vocabulary
from ifcosts.reading.values.labels import unnumbered
from ifcosts.reading.values.units import split_unit
from ifcosts.schema import Role, Use

_UNPLACED = (As.NOTHING, As.PART)


def by_their_totals(matches: Sequence[Match], formulas: Formulas, known: Vocabulary) -> list[Match]:
    """A term of "Total OPEX" is a running cost, and so is what EBITDA takes away along with one."""
    owners = {token: match for match in matches for token in match.line.numbers}
    placed: dict[Match, Fields] = {}
    for total in matches:
        formula = formulas.of(total.line)
        if formula.made is not Made.TOTAL:
            continue
        terms = [
            (owners[source.token], source.sign * source.token.number > 0)
            for source in formula.sources
            if source.token in owners and source.token.number
        ]
        for term, is_added in terms:
            if term.kind in _UNPLACED and term.use is Use.ASKED and not term.why_not:
                beside = [other for other, way in terms if way == is_added]
                is_part = len(beside) == len(terms) and total.kind is not As.NOTHING
                fields = _shared([total] if is_part else beside, known)
                if fields and formulas.of(term.line).made is not Made.TOTAL:
                    placed.setdefault(term, fields)
    return [
        replace(match, kind=As.KNOWN, fields=placed[match], name=_name(match), is_loose=True)
        if match in placed
        else match
        for match in matches
    ]


def _shared(matches: Sequence[Match], known: Vocabulary) -> Fields:
    """The fields that these are lines of, if all are of one kind."""
    read = [match for match in matches if match.kind not in _UNPLACED]
    firsts = [match.fields[0] for match in read if match.fields[0].role is Role.INPUT]
    if not firsts or not all(field.lines and field.lines.headings for field in firsts):
        return ()
    if not known.are_alike(*firsts):
        return ()
    widest = max(
        (known.parts_of(total) for total in known.sub_totals if firsts[0].name in total.total_of),
        key=len,
        default=(),
    )
    return tuple(dict.fromkeys((*firsts[:1] * (len(set(firsts)) == 1), *widest)))


def _name(match: Match) -> str:
    return unnumbered(split_unit(match.line.label)[0]) or f"Unnamed line {match.line.place.row}"
