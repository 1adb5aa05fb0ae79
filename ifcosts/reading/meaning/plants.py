"""Which figures of a table are the project's, which the reference plant's, and which neither's."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ifcosts.reading.layout import Column, Header, Holds, Line, Token
from ifcosts.reading.layout.tokens import first_at
from ifcosts.reading.meaning.cases import column_named, in_euros
from ifcosts.reading.meaning.lexicon import Fit
from ifcosts.reading.meaning.remarks import NOT_COUNTED
from ifcosts.reading.meaning.vocabulary import Vocabulary, speaks_of_rival
from ifcosts.reading.values.ambiguity import only
from ifcosts.reading.values.labels import LONGEST_LABEL, words

_DROPPED = re.compile(rf"(?i)\b(?:{NOT_COUNTED})")
_OURS = frozenset(words("project our proposed innovative innovation chosen selected applied"))
_AGAINST = re.compile(
    r"(?i)\b(?:(?:re|dis)plac|substitut|instead|in place|versus|vs\b|against|than\b)"
)
BOTH = re.compile(r"(?i)\b(?:both|common|shared|same|either)\b")
_SEVERAL = re.compile(rf"{BOTH.pattern}|[+&/]|\b(?:and|all)\b")
_FOR_BOTH = re.compile(r"(?i)^(?:shared|common):|\bboth (?:plants|cases)\b|\(both\)")
_DITTO = re.compile(r'(?i)same(?: as .*)?|as (?:the )?(?:project|reference)|ditto|idem|[="]')
_LEGEND = re.compile(r"(\w+) ?= ?([^,;=(]+)")
_USUAL = frozenset(words("gas diesel coal oil fossil existing traditional classic standard bau"))
_NO_PLANTS = frozenset(
    words("phase stage year case scenario price cost amount value quantity share rate total")
)
_MOST_PLANTS = 6
_LONGEST_STATUS = 5  # words
_FEW = 3  # words of a cell that names a plant; rows that make a column a plant's


def role_of(text: str) -> Holds:
    if _DROPPED.search(text):
        return Holds.PREVIOUS
    if _AGAINST.search(text):
        return Holds.OTHER  # "Replaces the conventional boiler"
    if speaks_of_rival(text):
        return Holds.RIVAL
    return Holds.OTHER if _OURS.isdisjoint(words(text)) else Holds.PROJECT


def are_plants(header: Header, rows: Sequence[Line], known: Vocabulary) -> bool:
    """Whether a few rows stand under captions like inputs. Beyond two, one must name its role."""
    if not (1 < len(rows) <= _MOST_PLANTS and header.is_table and len(header.figures) >= _FEW):
        return False
    if any(known.knows(row.label) and role_of(row.label) is Holds.OTHER for row in rows):
        return False
    is_said = any(role_of(t.text) is Holds.RIVAL for row in rows for t in row.row.values())
    inputs = {_inputs_like(column.token.text, known) for column in header.figures.values()} - {()}
    return len(inputs) >= _FEW and (is_said or (len(rows) == 2 and _compares_plants(known)))


def status_columns(rows: Sequence[Line]) -> set[int]:
    """Where a word beside its name tells what a row is: "Reference plant", "Dropped"."""
    cells = ((line, at, token) for line in rows for at, token in line.row.items())
    telling = (
        at
        for line, at, token in cells
        if token.is_text and token.cell != line.place and len(words(token.text)) <= _LONGEST_STATUS
        if role_of(token.text) is not Holds.OTHER
    )
    return set(telling) - {at for line in rows for at, t in line.row.items() if t.is_number}


def legend_in(lines: Sequence[Line]) -> dict[str, str]:
    """Such as "P = project, R = reference plant"."""
    notes = (line.label[:LONGEST_LABEL] for line in lines if "=" in line.label and not line.values)
    return {name: meaning for note in notes for name, meaning in _LEGEND.findall(note)}


def with_roles(header: Header, said: Mapping[str, str]) -> Header:
    """By their captions, or by what a status or a legend says of those."""
    roles = {
        at: role_of(f"{column.caption} {said.get(column.token.text, '')}")
        for at, column in _plants(header).items()
    }
    if {Holds.RIVAL, Holds.PREVIOUS}.isdisjoint(roles.values()) and len(roles) != 2:
        return header
    return _recast(header, {at: role for at, role in roles.items() if role is not Holds.OTHER})


def with_guessed_rival(
    header: Header, rows: Sequence[Line], known: Vocabulary, answer: str
) -> tuple[Header, str]:
    """Where a method needs two plants and a table has two. With the doubt, until answered."""
    plants = _plants(header)
    if len(plants) != 2 or header.positions(Holds.RIVAL) or not _compares_plants(known):
        return header, ""
    numbers = {at: [abs(r.values[at].number) for r in rows if at in r.values] for at in plants}
    inputs = {fields for row in rows if (fields := _inputs_like(row.label, known))}
    if min(map(len, numbers.values())) < _FEW or len(inputs) < 2:
        return header, ""
    answered = column_named(answer, plants) if answer else None

    def novelty(at: int) -> tuple[bool, bool, bool, float]:
        is_new = _USUAL.isdisjoint(words(plants[at].caption))
        return at == answered, plants[at].holds is Holds.PROJECT, is_new, max(numbers[at])

    ours, theirs = sorted(plants, key=novelty, reverse=True)
    doubt = f"it is a guess that “{plants[theirs].caption}” is the reference plant"
    return _recast(header, {ours: Holds.PROJECT, theirs: Holds.RIVAL}), "" if answered else doubt


def for_both(line: Line, ours: int | None) -> Line:
    """One figure serves two plants, if the label or the other's cell says so."""
    is_said = _FOR_BOTH.search(line.label) and len(line.values) == 1
    is_ditto = any(_DITTO.fullmatch(token.text) for token in line.tokens)
    if not (ours and len(line.numbers) == 1 and (is_said or is_ditto)) or line.timeline:
        return line
    both = sorted((ours, *line.header.positions(Holds.RIVAL)))
    values = dict.fromkeys(both, line.numbers[0])
    return replace(line, values=values, row=line.row | values)


def by_plant(
    header: Header, lines: Sequence[Line], known: Vocabulary, said: Mapping[str, str]
) -> list[Line] | None:
    """A list with a column that says whose each row is, as a table with a column for each plant."""
    rows = [line for line in lines if line.values]
    own = only(list(header.figures)) or in_euros(header)
    if not own or any(row.timeline or own not in row.values for row in rows):
        return None
    for at in rows[0].row.keys() - header.figures.keys() - {rows[0].depth[0]}:
        if all(at in row.row for row in rows) and (tags := _tags(rows, at, known, said)):
            return _widened(header, lines, (at, own), tags)
    return None


def _tags(
    rows: Sequence[Line], at: int, known: Vocabulary, said: Mapping[str, str]
) -> dict[str, Token]:
    """The two names in a column, if they are a plant's each: by a word, or by an input of both."""
    tags, labels = dict[str, Token](), defaultdict[str, set[str]](set)
    for row in rows:
        tag = row.row[at]
        if not (tag.is_value or _SEVERAL.search(said.get(tag.text, tag.text))):
            tags.setdefault(tag.text, tag)
            labels[tag.text].add(row.label)
    if len(tags) != 2 or any(len(words(name)) > _FEW for name in tags):
        return {}
    is_said = {role_of(said.get(name, name)) for name in tags} == {Holds.PROJECT, Holds.RIVAL}
    twice = (field for label in set.intersection(*labels.values()) for field in known.named(label))
    is_shown = _compares_plants(known) and any(not field.lines for field in twice)
    return tags if is_said or is_shown else {}


def _widened(
    header: Header, lines: Sequence[Line], positions: tuple[int, int], tags: dict[str, Token]
) -> list[Line]:
    at, own = positions
    unit = header.columns[own].unit
    last = max(max(line.row) for line in lines)
    places = {name: place for place, name in enumerate(tags, max(last, *header.columns) + 1)}
    columns = {place: column for place, column in header.columns.items() if not column.has_figures}
    for name, place in places.items():
        columns[place] = Column(Holds.OTHER, tags[name], name, unit, True)
    wide, widened = replace(header, columns=columns), []
    groups = [each for each in header.positions(Holds.GROUP) if each != at]
    for line in lines:
        if line.values:
            name, group = line.row[at].text, first_at(groups, line.row)
            values = {
                places[each]: line.values[own] for each in tags if name not in tags or each == name
            }
            line = replace(line, values=values, group=group.text if group else "")
        widened.append(replace(line, header=wide, column_unit=unit or header.unit))
    return widened


def _plants(header: Header) -> dict[int, Column]:
    """The columns that may each be a plant's, if all are in one unit."""
    held = (Holds.OTHER, Holds.PROJECT, Holds.RIVAL)
    plants = {at: c for at, c in header.figures.items() if c.holds in held and c.has_numbers}
    is_other = any(
        (c.token.is_unit and len(c.caption) > 1) or not _NO_PLANTS.isdisjoint(words(c.caption))
        for c in plants.values()
        if c.holds is Holds.OTHER
    )
    is_alike = len({column.unit for column in plants.values()} - {""}) < 2
    has_value = header.positions(Holds.VALUE, Holds.LIVE, Holds.BASE, Holds.TOTAL)
    return plants if len(plants) > 1 and is_alike and not (is_other or has_value) else {}


def _recast(header: Header, roles: Mapping[int, Holds]) -> Header:
    changed = {at: replace(header.columns[at], holds=role) for at, role in roles.items()}
    is_same = all(header.holds(at) is role for at, role in roles.items())
    return header if is_same else replace(header, columns={**header.columns, **changed})


def _compares_plants(known: Vocabulary) -> bool:
    return "reference_capex" in known.form.fields


def _inputs_like(label: str, known: Vocabulary) -> tuple[str, ...]:
    return tuple(field.name for field in (known.named(label) or known.like(label, *Fit))[:1])
