"""Which cells of a row are its label, its values and its unit, by header or else by habit."""

from dataclasses import replace

from ifcosts.reading.layout.habits import Habits
from ifcosts.reading.layout.headers import Header, Holds, caption_of, is_code
from ifcosts.reading.layout.line import Line
from ifcosts.reading.layout.timelines import Timeline
from ifcosts.reading.layout.titles import money_in
from ifcosts.reading.layout.tokens import CODE, Kind, Row, Token, first_at
from ifcosts.reading.values.labels import indent
from ifcosts.reading.values.numbers import is_placeholder
from ifcosts.reading.values.units import combine, is_currency, is_unclear_unit, parse_unit

_TYPE_NAMES = ("text", "date", "list", "name", "dd/mm/yyyy", "dd.mm.yyyy", "yyyy-mm-dd")
_DATE = Kind.DATE
_RARE = 4  # a column with this many times fewer values than another is no column of values


class Columns:
    """What is in force over some rows."""

    def __init__(
        self, habits: Habits, header: Header, timeline: Timeline | None, *, is_form: bool
    ) -> None:
        """`timeline` is given only if the figures stand under it."""
        self._habits, self._header, self._timeline = habits, header, timeline
        self._is_form = is_form  # a value in the wrong column is a mistake, not another layout
        self._periods = timeline.periods if timeline else {}
        self._for_figures = {*self._periods, *header.figures}
        self._holds = {at: c.holds for at, c in header.columns.items() if at not in self._periods}
        self._asides = header.asides - self._periods.keys()
        self._groups, self._labels = header.positions(Holds.GROUP), header.positions(Holds.LABEL)
        self._captioned_values = header.positions(Holds.VALUE)
        self._for_units = {at for at, holds in self._holds.items() if holds is Holds.UNIT}
        self._not_for_units = self._holds.keys() - self._for_units - set(self._labels)

    def line_of(self, row: Row) -> Line:
        texts, rest = self._leading_texts(row), dict(row)
        group = first_at(self._groups, row)
        if len(texts) > 1 and tuple(texts[:2]) in self._habits.groups and max(row) > texts[1]:
            group = row[texts.pop(0)]
        names = [at for at in texts if not CODE.fullmatch(row[at].text)]
        if names[1:]:
            names.sort(key=lambda at: is_code(row[at].text))
        start = (names or texts or [0])[0]
        label = rest.pop(start, None)
        for at, token in row.items():
            if token is group or (at < start and not self._belongs_before_a_label(at, token)):
                rest.pop(at, None)
        free = {at: token for at, token in rest.items() if at not in self._header.asides}
        values = self._values(rest, free)
        others = {at: token for at, token in rest.items() if at not in values}
        column_unit = self._column_unit(values)
        unit = self._unit(others, is_money=bool(money_in(column_unit))) if others else None
        return Line(
            label.text if label else "",
            (label or next(iter(row.values()))).cell,
            row,
            self._spread(values) if values else values,
            self._timeline,
            bool(self._timeline) and self._may_be_single(values),
            self._header,
            self._answer(free) if free else None,
            unit,
            column_unit,
            group=group.text if group else "",
            notes=tuple(row[at] for at in names[1:] if at not in values) if names[1:] else (),
            strays=self._strays(others, has_values=bool(values)),
            depth=(start, indent(str(label.content.value)) if label else 0),
            is_struck=bool(label and label.content.struck) or _are_struck(values),
            heads_values=not values
            and unit is not None
            and unit.column in self._habits.single_values,
        )

    def _may_be_single(self, values: Row) -> bool:
        is_single = len(values) == 1 and not self._habits.single_values.isdisjoint(values)
        return is_single and not any(token.merged for token in values.values())

    def _leading_texts(self, row: Row) -> list[int]:
        """The positions of the texts before the first value. One of them is the label."""
        captioned = [at for at in self._labels if at in row and row[at].text]
        if captioned and (self._is_form or captioned[0] > min(self._header.figures, default=10**6)):
            return captioned[:1]
        if (after := self._habits.label_after) in row and next(iter(row.values())).is_value:
            return [after]
        texts: list[int] = []
        for at, token in row.items():
            if at in self._for_figures and (texts or token.is_value or self._is_form):
                break
            if token.is_value and (texts or (at + 1 in row and self._is_unit(at + 1, row[at + 1]))):
                break
            if at in self._asides and (texts or self._is_form or len(row) > 1):
                continue
            if token.is_text or (token.is_unit and not self._is_unit(at, token)):
                texts.append(at)
        return texts

    def _is_unit(self, position: int, token: Token) -> bool:
        """A label such as "Cost per tonne" would pass for one, but for where it stands."""
        if not token.is_unit or self._holds.get(position) is Holds.LABEL:
            return False
        is_placed = position in self._habits.units or position in self._for_units
        return is_placed or position >= min(self._habits.values, default=0)

    def _belongs_before_a_label(self, position: int, token: Token) -> bool:
        is_value = position in self._header.figures or bool(self._habits.label_after)
        return is_value or self._is_unit(position, token)

    def _values(self, rest: Row, free: Row) -> Row:
        """`free` is the rest, less what stands under "Unit", "Source" and the like."""
        if self._timeline:
            return {at: token for at, token in rest.items() if at in self._periods}
        if not free:
            return {}
        values = {at: token for at, token in free.items() if at in self._for_figures}
        if not values and not (self._is_form and self._for_figures):
            values = self._by_habit(free)
        if len(rest) == 1 and not self._is_form and all(map(_is_money_unit, values.values())):
            return {}  # "Fixed costs | EUR/year" heads some lines
        if len(values) > 1 and any(t.is_number and not t.content.struck for t in values.values()):
            values = {at: token for at, token in values.items() if not token.content.struck}
        return values | self._spilt_digits(values, rest)

    def _by_habit(self, free: Row) -> Row:
        numbers = {at: token for at, token in free.items() if token.is_figure}
        if not numbers:
            return self._in_place_of_a_number(free)
        first, usual, seen = min(numbers), self._habits.usual_value, self._habits.values
        is_odd = seen[first] * _RARE < seen[usual]
        if is_odd and any(usual < at < first and at in self._habits.units for at in free):
            # It stands among the remarks, after the value's cell and the unit.
            return {at: token for at, token in free.items() if at == usual}
        # Words where the value belongs are not passed over for a number further along.
        return {at: t for at, t in free.items() if at < first and is_placeholder(t.text)} | numbers

    def _in_place_of_a_number(self, free: Row) -> Row:
        """In a row with no number, the words or the dash that stand where one belongs."""
        units = sum(token.is_unit for token in free.values())
        for at, token in free.items():
            is_its_unit = token.is_unit and token.text.lower() not in ("no", "y", "x")
            is_its_unit = is_its_unit and (units == 1 or at in self._habits.units)
            if (at in self._habits.values and not is_its_unit) or is_placeholder(token.text):
                return {at: token}
        return {}

    def _spilt_digits(self, values: Row, rest: Row) -> Row:
        """The 500 of a CSV file's unquoted 1,500. Taken along, it stops the 1 from being read."""
        return {
            at + 1: after
            for at, token in values.items()
            if token.text.lstrip("-").isdecimal() and (after := rest.get(at + 1))
            if after.is_number and after.text[:1].isdecimal()
            if at + 1 not in self._for_figures
        }

    def _spread(self, values: Row) -> Row:
        spanned = {
            at + step: token
            for at, token in values.items()
            if (area := token.merged) and token.is_value
            for step in range(
                1 + (area.right - area.left if at == token.column else area.bottom - area.top)
            )
            if at in self._for_figures and at + step in self._for_figures
        }
        return dict(sorted((values | spanned).items())) if spanned else values

    def _answer(self, free: Row) -> Token | None:
        """A date, or else what stands where values do."""
        if self._captioned_values:
            captioned = {at: t for at, t in free.items() if at in self._captioned_values}
            free = captioned if captioned or self._is_form else free
        said = {
            at: token
            for at, token in free.items()
            if token.is_number or _says_something(token, is_alone=len(free) == 1)
        }
        likeliest = {at: token for at, token in said.items() if token.kind is _DATE} or said
        return first_at((*filter(self._habits.values.get, likeliest), *likeliest), likeliest)

    def _strays(self, others: Row, *, has_values: bool) -> tuple[Token, ...]:
        if not (numbers := [at for at, token in others.items() if token.is_number]):
            return ()
        explained = (Holds.JUSTIFICATION, Holds.TOTAL, *(Holds.REMARK,) * has_values)
        return tuple(others[at] for at in numbers if self._holds.get(at) not in explained)

    def _column_unit(self, values: Row) -> str:
        for at in () if self._timeline else values:
            if (column := self._header.columns.get(at)) and column.unit:
                return column.unit
        return self._header.unit

    def _is_remark_on_money(self, position: int, token: Token) -> bool:
        """Beside "Amount (EUR)", a column "When" says "each year" or "at the start"."""
        column = self._header.columns.get(position)
        is_other = column is not None and caption_of(column.token.text) is not Holds.UNIT
        return is_other and token.is_text and not is_unclear_unit(token.text)

    def _unit(self, others: Row, *, is_money: bool) -> Token | None:
        """Where a unit must be, a text that we do not understand is taken too."""
        free = {
            at: token
            for at, token in others.items()
            if at not in self._not_for_units
            or (at in self._for_figures and _is_money_unit(token))
            or (is_money and token.text.lower() in ("years", "months"))  # under "Basis", say
            if token.is_figure or not token.is_value
            if not (is_money and self._is_remark_on_money(at, token))
        }
        units = [t for at, t in free.items() if at in self._for_units or t.is_unit] or [
            token
            for at, token in free.items()
            if (at in self._habits.units and _may_be_unit(token)) or is_unclear_unit(token.text)
        ]
        if not units:
            return None
        unit = units[0]
        for token in units[1:]:
            unit = _joined(unit, token) if token.is_unit else unit
        return unit if unit.text else replace(unit, text=unit.shown)


def _are_struck(values: Row) -> bool:
    struck = [token.content.struck for token in values.values() if token.is_number]
    return bool(struck) and all(struck)


def _says_something(token: Token, *, is_alone: bool) -> bool:
    return token.text.lower() not in _TYPE_NAMES and (is_alone or token.kind is not Kind.NOTHING)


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
    return token.is_unit and is_currency(token.text)


def _may_be_unit(token: Token) -> bool:
    """A few words, or any number of them that start with a unit."""
    if not token.is_text:
        return False
    first, *others = token.text.split()
    start = parse_unit(first) if len(first) > 1 else None
    return (len(token.text) < 30 and len(others) < 3) or bool(start and start.is_familiar)
