"""A table spelt out in labels: "Clinker volume", "Clinker price", "Cement volume" and so on."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ifcosts.reading.meaning.match import As, Match
from ifcosts.reading.meaning.vocabulary import Vocabulary
from ifcosts.reading.values.labels import key, unnumbered
from ifcosts.reading.values.units import split_unit
from ifcosts.schema import Field

_PUNCTUATION = " -–—:,()"


def spelt_cells(matches: Sequence[Match], known: Vocabulary) -> dict[Match, Match]:
    """Each line as a cell, if several names each stand beside two of one table's captions."""
    vague = [m for m in matches if m.is_loose or m.kind in (As.NOTHING, As.PART)]
    for table, by_caption in known.tables if len(vague) > 3 else ():
        cells = {m: c for m in vague if len(m.line.values) == 1 and (c := _cell(m, by_caption))}
        columns: dict[str, set[Field]] = defaultdict(set)
        for cell in cells.values():
            columns[cell.name].add(cell.fields[0])
        cells = {match: cell for match, cell in cells.items() if len(columns[cell.name]) > 1}
        # Beside a reference price, volumes and prices are those of what is bought.
        others = (m.fields[0].name for m in matches if m.fields and m not in cells)
        is_given = table.title == "Products" and "reference_price" in others
        if len({cell.name for cell in cells.values()}) > 1 and not is_given:
            return cells
    return {}


def _cell(match: Match, by_caption: Mapping[str, Field]) -> Match | None:
    said = unnumbered(split_unit(match.line.label)[0]).split()
    for length in range(min(len(said) - 1, 4), 0, -1):
        for caption, rest in ((said[:length], said[length:]), (said[-length:], said[:-length])):
            name = " ".join(rest).strip(_PUNCTUATION)
            is_caption = name and caption[0][0].isalpha() and len(caption[0]) > 1
            if is_caption and (column := by_caption.get(key(" ".join(caption)))):
                cell = replace(match, kind=As.KNOWN, fields=(column,), name=name, heading=None)
                return replace(cell, is_cell=True, is_loose=False)
    return None
