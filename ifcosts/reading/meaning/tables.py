"""Which of a form's tables, such as its products or services, some captions belong to."""

from collections.abc import Sequence

from ifcosts.reading.layout import Column, Header, Holds, Line
from ifcosts.reading.meaning.bills import bill_of
from ifcosts.reading.meaning.lexicon import gist, is_among, without_remarks
from ifcosts.reading.meaning.match import is_money
from ifcosts.reading.meaning.plants import are_plants
from ifcosts.reading.meaning.vocabulary import Vocabulary
from ifcosts.reading.values.labels import key, mentions, words
from ifcosts.reading.values.units import is_for_sums, parse_unit, split_unit
from ifcosts.schema import Field, Table

_FURTHER_WORDS = 5  # of a caption
_BOUGHT = frozenset(words("purchase material feedstock consumption consumable utility"))
_SPENT = frozenset(words("cost opex om capex fee contract purchase budget"))
_SOLD = frozenset(words("market reference selling sale benchmark fossil"))


def table_of(
    header: Header, rows: Sequence[Line], above: str, known: Vocabulary
) -> tuple[Table, dict[int, Field]] | None:
    """With the field of each column."""
    corner = split_unit(header.corner.text)[0] if header.corner else ""
    for table, by_caption in known.tables if rows[0].label else ():
        found = {
            at: field
            for at, column in header.columns.items()
            if column.holds is not Holds.UNIT and not _is_for_each(column)
            if (field := by_caption.get(key(column.token.text)))
            or (field := _captioned(column.caption, by_caption))
        }
        if header.corner and (first := by_caption.get(key(corner))) not in found.values():
            found |= {header.corner.column: first} if first and not first.is_number else {}
        is_named = key(corner) in map(key, (*table.row_headers, table.title))
        if len(found) == 1:
            found |= _by_units(header, found, table, is_named=is_named)
        rest = [at for at, c in header.figures.items() if at not in found and is_for_sums(c.unit)]
        about = " ".join((above, rows[0].place.sheet, *(header.columns[at].caption for at in rest)))
        is_sold = is_named and not found and _SPENT.isdisjoint(gist(about))
        is_open = is_sold or [*found.values()] == [table.fields[-1]]
        if is_open and len(rest) == 1 and is_money(table.fields[0]):
            # The one sum of each service, beside any O&M, is its revenue.
            found[rest[0]] = table.fields[0]
        others = (c.caption for at, c in header.figures.items() if at not in found)
        # "Services that we sell | Revenue"
        earns = table.fields[0] in found.values() and is_money(table.fields[0])
        is_hinted = earns and any(mentions(corner, text) for text in table.row_headers)
        signs = len(set(found.values())) + (is_named or is_hinted)
        if signs < 2 or sum(map(known.knows, others)) > len(found):
            continue
        # Quantities and prices under "Operating costs" are no products, nor is a bill of them.
        homes = (*known.heading(above), *known.heading(corner))
        homes += tuple(field for line in rows for field in known.known_line(line.label))
        has_pieces = any("unit" in words(column.caption) for column in header.figures.values())
        is_other = (has_pieces and bill_of(header, rows)) or are_plants(header, rows, known)
        is_other = is_other or not _BOUGHT.isdisjoint(words(f"{corner} {rows[0].place.sheet}"))
        if is_named or (not set(homes).isdisjoint(table.fields) if homes else not is_other):
            return table, found
    return None


def _is_for_each(column: Column) -> bool:
    """As "Quantity per m2" is, which is consumed and not sold."""
    measure = parse_unit(column.unit)
    return bool(measure and not measure.currency and measure.in_one_year().per)


def _captioned(caption: str, by_caption: dict[str, Field]) -> Field | None:
    """By the longest caption of a table that this one has all the words of: "Service O&M"."""
    said = set(words(without_remarks(caption)))
    if is_among("results", caption) or not gist(caption).isdisjoint({"total", "indexation"}):
        return by_caption.get(key(caption))
    within = [
        known
        for known in by_caption
        if set(known.split()) <= said | gist(caption)
        and len(said) - len(known.split()) <= _FURTHER_WORDS
    ]
    return by_caption[max(within, key=len)] if within else None


def _by_units(
    header: Header, found: dict[int, Field], table: Table, *, is_named: bool
) -> dict[int, Field]:
    """Beside a product's price per tonne, the one column in tonnes is its volume."""
    ((at, field),) = found.items()
    price = header.columns.get(at)
    measure = parse_unit(price.unit) if price and field is table.fields[-1] else None
    if not (price and measure and measure.currency and len(measure.per) == 1):
        return {}
    measures = {at: parse_unit(column.unit) for at, column in header.figures.items()}
    volumes = [
        at
        for at, each in measures.items()
        if each and each.in_one_year().kind == (measure.per[0].dimension,)
    ]
    is_sold = is_named or not _SOLD.isdisjoint(words(price.caption))
    return {volumes[0]: table.fields[0]} if is_sold and len(volumes) == 1 else {}
