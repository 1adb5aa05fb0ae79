"""What a total tells of those of its lines that have no label of ours."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ifcosts.reading.formulas import Formulas, Made
from ifcosts.reading.layout import Token
from ifcosts.reading.meaning.evidence import behaviour_in
from ifcosts.reading.meaning.lexicon import is_among
from ifcosts.reading.meaning.match import As, Fields, Match, measure_of
from ifcosts.reading.meaning.vocabulary import Vocabulary
from ifcosts.reading.values.labels import unnumbered
from ifcosts.reading.values.units import split_unit
from ifcosts.schema import Role, Use

_UNPLACED = (As.NOTHING, As.PART)
_MOST_TERMS = 40
_SURE = 0.9  # so likely to be something else, a term is not what its neighbours are
_ROUNDING = 0.002


def by_their_totals(matches: Sequence[Match], formulas: Formulas, known: Vocabulary) -> list[Match]:
    """A term of "Total OPEX" is a running cost, and so is what EBITDA takes away along with one."""
    owners = {token: match for match in matches for token in match.line.numbers}
    placed: dict[Match, Fields] = {}
    said: dict[Match, Fields] = {}
    for index, total in enumerate(matches):
        formula = formulas.of(total.line)
        if formula.made is Made.TOTAL:
            terms = list(_terms(total, owners, formulas))
        elif total.kind is As.TOTAL and formula.made is Made.TYPED:
            terms = [(each, True) for each in adding_up(matches, index)]
        else:
            continue
        for term, is_added in terms:
            if behaviour := _behaviour(total, term):
                said.setdefault(term, behaviour)
            if term.kind in _UNPLACED and term.use is Use.ASKED and not term.why_not:
                beside = [other for other, way in terms if way == is_added]
                is_part = len(beside) == len(terms) and total.kind is not As.NOTHING
                fields = _shared([total] if is_part else beside, known)
                is_other = any(term.odds[each] > _SURE for each in term.odds.keys() - set(fields))
                is_other = is_other and not is_part
                if fields and formulas.of(term.line).made is not Made.TOTAL and not is_other:
                    placed.setdefault(term, (*known.by_keyword(term.line.label), *fields))
    return [
        replace(match, kind=As.KNOWN, fields=placed[match], name=_name(match), hints=())
        if match in placed
        else replace(match, fields=said[match])
        if match in said
        else match
        for match in matches
    ]


def _behaviour(total: Match, term: Match) -> Fields:
    """A running cost that its heading leaves open is as fixed or as variable as its total."""
    is_open = term.kind in (As.LINE, As.KNOWN) and not term.by_user
    named = behaviour_in(total.line.label) if is_open else ""
    own = [field for field in term.fields[1:] if field.name == named]
    return tuple(dict.fromkeys((*own, *term.fields))) if own else ()


def _terms(
    total: Match, owners: Mapping[Token, Match], formulas: Formulas, sign: float = 1, depth: int = 2
) -> Iterator[tuple[Match, bool]]:
    """Each with whether it adds. A sub-total with no label of ours gives way to its own terms."""
    if is_among("financing", total.line.label):
        return  # "Total uses" has reserves and fees beside the CAPEX
    for source in formulas.of(total.line).sources:
        if (term := owners.get(source.token)) and source.token.number:
            if depth and term.kind in _UNPLACED and formulas.of(term.line).made is Made.TOTAL:
                yield from _terms(term, owners, formulas, sign * source.sign, depth - 1)
            else:
                yield term, sign * source.sign * source.token.number > 0


def adding_up(matches: Sequence[Match], index: int) -> list[Match]:
    """In a file of values only: the lines just above a total, in its unit, that come to it."""
    total, run = matches[index], list[Match]()
    measure, wanted = measure_of(total.line), sum(token.number for token in total.line.numbers)
    so_far = 0.0
    for match in reversed(matches[max(index - _MOST_TERMS, 0) : index]):
        is_alike = (
            measure_of(match.line) == measure and match.line.place.sheet == total.line.place.sheet
        )
        if match.kind is As.TOTAL or not is_alike:
            break
        run.append(match)
        so_far += sum(token.number for token in match.line.numbers)
        if len(run) > 1 and math.isclose(so_far, wanted, rel_tol=_ROUNDING):
            return run
    return []


def _shared(matches: Sequence[Match], known: Vocabulary) -> Fields:
    """The fields that these are lines of, if all are of one kind."""
    read = [match for match in matches if match.kind not in _UNPLACED]
    firsts = [match.fields[0] for match in read if match.fields[0].role is Role.INPUT]
    firsts = [field for field in firsts if not (field.lines and field.lines.keywords)] or firsts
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
