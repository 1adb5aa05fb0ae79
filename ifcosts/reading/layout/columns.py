"""Which cells of a row are its label, its values and its unit, by header or else by habit."""

import re
from dataclasses import dataclass, replace

from ifcosts.reading.layout.habits import Habits
from ifcosts.reading.layout.headers import Header, Holds
from ifcosts.reading.layout.line import Line
from ifcosts.reading.layout.timelines import Timeline
from ifcosts.reading.layout.tokens import Kind, Row, Token
from ifcosts.reading.values.labels import indent
from ifcosts.reading.values.numbers import is_placeholder
from ifcosts.reading.values.units import combine, is_unclear_unit, parse_unit

_TYPE_NAMES = ("text", "date", "list", "name", "dd/mm/yyyy", "dd.mm.yyyy", "yyyy-mm-dd")
_CODE = re.compile(r"[A-Za-z#]{0,4}[-._ ]?\d[\d.]*[a-z]?|[A-Za-z][.)]?")
_RARE = 4  # a column with this many times fewer values than another is no column of values


@dataclass(frozen=True)
class Columns:
    """What is in force at one row."""

    habits: Habits
    header: Header
    timeline: Timeline | None  # only if the row's figures stand under it
    is_form: bool  # a value in the wrong column is then a mistake, and not another layout

    def line_of(self, row: Row) -> Line:
        texts = self._leading_texts(row)
        group = next((row[at] for at in self.header.positions(Holds.GROUP) if at in row), None)
        if tuple(texts[:2]) in self.habits.groups and max(row) > texts[1]:
            group = row[texts.pop(0)]
        names = [at for at in texts if not _CODE.fullmatch(row[at].text)]
        start = next(iter(names or texts), None)
        label = None if start is None else row[start]
        rest = {
            at: token
            for at, token in row.items()
            if token is not label and token is not group
            if start is None or at > start or self._belongs_before_a_label(at, token)
        }
        values = self._values(rest)
        others = {at: token for at, token in rest.items() if at not in values}
        is_single = len(values) == 1 and not self.habits.single_values.isdisjoint(values)
        figures = [token for token in values.values() if token.kind is Kind.NUMBER]
        is_struck = bool(figures) and all(token.content.struck for token in figures)
        return Line(
            label.text if label else "",
            (label or next(iter(row.values()))).cell,
            row,
            self._spread(values),
            self.timeline,
            bool(self.timeline) and is_single and not any(t.merged for t in values.values()),
            self.header,
            self._answer(rest),
            self._unit(others),
            self._column_unit(values),
            group=group.text if group else "",
            notes=tuple(row[at] for at in names[1:] if at not in values),
            strays=self._strays(others, has_values=bool(values)),
            depth=(start or 0, indent(str(label.content.value)) if label else 0),
            is_struck=is_struck or bool(label and label.content.struck),
        )

    def _holds(self, position: int) -> Holds | None:
        is_period = self.timeline and position in self.timeline.periods
        return None if is_period else self.header.holds(position)

    def _is_for_figures(self, position: int) -> bool:
        is_period = self.timeline is not None and position in self.timeline.periods
        return is_period or position in self.header.figures

    def _leading_texts(self, row: Row) -> list[int]:
        """The positions of the texts before the first value. One of them is the label."""
        captioned = [at for at in self.header.positions(Holds.LABEL) if at in row and row[at].text]
        if captioned and (self.is_form or captioned[0] > min(self.header.figures, default=10**6)):
            return captioned[:1]
        texts: list[int] = []
        for at, token in row.items():
            after = row.get(at + 1)
            if self._is_for_figures(at) and (texts or token.is_value or self.is_form):
                break
            if token.is_value and (texts or (after and self._is_unit(at + 1, after))):
                break
            is_aside = at in self.header.asides and self._holds(at)
            if is_aside and (texts or self.is_form or len(row) > 1):
                continue
            if token.kind is Kind.TEXT or (
                token.kind is Kind.UNIT and not self._is_unit(at, token)
            ):
                texts.append(at)
        return texts

    def _is_unit(self, position: int, token: Token) -> bool:
        """A label such as "Cost per tonne" would pass for one, but for where it stands."""
        if token.kind is not Kind.UNIT or self._holds(position) is Holds.LABEL:
            return False
        is_placed = position in self.habits.units or self._holds(position) is Holds.UNIT
        return is_placed or position >= min(self.habits.values, default=0)

    def _belongs_before_a_label(self, position: int, token: Token) -> bool:
        return position in self.header.figures or self._is_unit(position, token)

    def _values(self, rest: Row) -> Row:
        if self.timeline:
            return {at: token for at, token in rest.items() if at in self.timeline.periods}
        free = {at: token for at, token in rest.items() if at not in self.header.asides}
        values = {at: token for at, token in free.items() if at in self.header.figures}
        if not values and not (self.is_form and self.header.figures):
            values = self._by_habit(free)
        if len(rest) == 1 and not self.is_form and all(map(_is_money_unit, values.values())):
            return {}  # "Fixed costs | EUR/year" heads some lines
        if not values:
            return values
        if any(token.kind is Kind.NUMBER and not token.content.struck for token in values.values()):
            values = {at: token for at, token in values.items() if not token.content.struck}
        return values | self._spilt_digits(values, rest)

    def _by_habit(self, free: Row) -> Row:
        numbers = {at: t for at, t in free.items() if t.is_value and t.kind is not Kind.NOTHING}
        if not numbers:
            return self._in_place_of_a_number(free)
        first, usual, seen = min(numbers), self.habits.usual_value, self.habits.values
        is_odd = seen[first] * _RARE < seen[usual]
        if is_odd and any(usual < at < first and at in self.habits.units for at in free):
            # It stands among the remarks, after the value's cell and the unit.
            return {at: token for at, token in free.items() if at == usual}
        # Words where the value belongs are not passed over for a number further along.
        return {at: t for at, t in free.items() if at < first and is_placeholder(t.text)} | numbers

    def _in_place_of_a_number(self, free: Row) -> Row:
        """In a row with no number, the words or the dash that stand where one belongs."""
        units = sum(token.kind is Kind.UNIT for token in free.values())
        for at, token in free.items():
            is_its_unit = token.kind is Kind.UNIT and token.text.lower() not in ("no", "y", "x")
            is_its_unit = is_its_unit and (units == 1 or at in self.habits.units)
            if (at in self.habits.values and not is_its_unit) or is_placeholder(token.text):
                return {at: token}
        return {}

    def _spilt_digits(self, values: Row, rest: Row) -> Row:
        """The 500 of a CSV file's unquoted 1,500. Taken along, it stops the 1 from being read."""
        return {
            at + 1: after
            for at, token in values.items()
            if token.text.lstrip("-").isdecimal() and (after := rest.get(at + 1))
            if after.kind is Kind.NUMBER and after.text[:1].isdecimal()
            if at + 1 not in self.header.figures
        }

    def _spread(self, values: Row) -> Row:
        spanned = {
            at + step: token
            for at, token in values.items()
            if (area := token.merged) and token.is_value
            for step in range(
                1 + (area.right - area.left if at == token.column else area.bottom - area.top)
            )
            if self._is_for_figures(at) and self._is_for_figures(at + step)
        }
        return dict(sorted((values | spanned).items())) if spanned else values

    def _answer(self, rest: Row) -> Token | None:
        free = {at: token for at, token in rest.items() if at not in self.header.asides}
        if not free:
            return None
        if self.header.positions(Holds.VALUE):
            captioned = {at: t for at, t in free.items() if self.header.holds(at) is Holds.VALUE}
            free = captioned if captioned or self.is_form else free
        said = [
            at
            for at, token in free.items()
            if token.text.lower() not in _TYPE_NAMES
            if token.kind is not Kind.NOTHING or len(free) == 1
        ]
        said.sort(key=lambda at: (free[at].kind is not Kind.DATE, at not in self.habits.values))
        return free[said[0]] if said else None

    def _strays(self, others: Row, *, has_values: bool) -> tuple[Token, ...]:
        if not (numbers := [at for at, token in others.items() if token.kind is Kind.NUMBER]):
            return ()
        explained = (Holds.JUSTIFICATION, Holds.TOTAL, *(Holds.REMARK,) * has_values)
        return tuple(others[at] for at in numbers if self._holds(at) not in explained)

    def _column_unit(self, values: Row) -> str:
        columns = () if self.timeline else filter(None, map(self.header.columns.get, values))
        return next((column.unit for column in columns if column.unit), self.header.unit)

    def _unit(self, others: Row) -> Token | None:
        """Where a unit must be, a text that we do not understand is taken too."""
        free = {
            at: token
            for at, token in others.items()
            if token.kind is not Kind.NOTHING
            if self._holds(at) in (None, Holds.UNIT, Holds.LABEL)
            or (at in self.header.figures and _is_money_unit(token))
        }
        sure = (t for at, t in free.items() if self._holds(at) is Holds.UNIT or t.kind is Kind.UNIT)
        placed = (
            token
            for at, token in free.items()
            if (at in self.habits.units and _may_be_unit(token)) or is_unclear_unit(token.text)
        )
        if not (unit := next(sure, None) or next(placed, None)):
            return None
        for token in [
            each for each in free.values() if each is not unit and each.kind is Kind.UNIT
        ]:
            unit = _joined(unit, token)
        return unit if unit.text else replace(unit, text=unit.shown)


def _joined(unit: Token, other: Token) -> Token:
    """A unit may be spread over two cells: "EUR" and "thousands", or "EURk" and "per year"."""
    first, second = parse_unit(unit.text), parse_unit(other.text)
    if not (first and second) or (first.top.dimension and second.top.dimension):
        return unit
    if combine(first, second) == first:
        return unit
    texts = (other.text, unit.text) if first.per else (unit.text, other.text)
    return replace(unit, text=" ".join(texts))


def _is_money_unit(token: Token) -> bool:
    return token.kind is Kind.UNIT and bool(
        (measure := parse_unit(token.text)) and measure.currency
    )


def _may_be_unit(token: Token) -> bool:
    """A few words, or any number of them that start with a unit."""
    if token.kind is not Kind.TEXT:
        return False
    first, *others = token.text.split()
    start = parse_unit(first) if len(first) > 1 else None
    return (len(token.text) < 30 and len(others) < 3) or bool(start and start.is_familiar)
