"""A question for each counted line whose label, remarks, heading or notes cast doubt on it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import cache, lru_cache, partial

from ifcosts.reading.grid import Sheet
from ifcosts.reading.meaning.remarks import remarks_on
from ifcosts.reading.settling.asking.caveat_words import CAVEATS, Caveat, Seen
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.ledger import Change, Context, Ledger, ask
from ifcosts.reading.values.formats import display_of
from ifcosts.reading.values.labels import LONGEST_LABEL
from ifcosts.reading.wording import listing, short


def questions(ledger: Ledger, context: Context) -> Iterator[Change]:
    """One for a line, and one for all the lines of a heading."""
    notes = cache(partial(_notes_on, context.sheets))
    found: dict[tuple[Caveat, str], list[Figure]] = defaultdict(list)
    for each in (figure for figure in ledger.amounts if figure.entry.cell):
        seen = Seen(each, ledger, context)
        said = (
            (caveat, text)
            for where, text in _texts_about(each, context, notes)
            for caveat in _caveats_in(where, text)
        )
        if first := next((pair for pair in said if pair[0].applies(seen)), None):
            found[first].append(each)
    for (caveat, text), figures in found.items():
        matches, field = [each.match for each in figures], figures[0].field
        names = listing([f"“{match.title}”" for match in matches])
        what = "its name" if text == matches[0].line.label else f"“{short(text)}”"
        counted = f"{'are' if matches[1:] else 'is'} counted as “{field.label}”"
        ways = [context.leaving_out(*matches)] if field.lines or not field.required else []
        yield ask(
            "doubtful-line" if field.lines else "doubtful-input",
            f"{matches[0].title} as it stands",
            f"{names} {counted}, though {what} suggests that {caveat.doubt}.",
            figures[0].entry.cell,
            *ways,
            field="" if field.lines or matches[1:] else field.name,
        )


def _texts_about(
    figure: Figure, context: Context, notes: Callable[[str], list[str]]
) -> Iterator[tuple[str, str]]:
    match, line = figure.match, figure.match.line
    is_template = context.on_template(match)
    if line.label != figure.field.label:
        yield "label", line.label
    yield from (("remarks", text) for text in remarks_on(line, is_template=is_template))
    for token in line.numbers[:1]:
        yield "remarks", display_of(token.content.number_format).unit
    inserted = (text for text in match.above[:1] if not context.known.is_title(text))
    yield from (("headings", text) for text in (inserted if is_template else match.above))
    if not is_template:
        yield from (("notes", text) for text in notes(line.place.sheet))


def _notes_on(sheets: Mapping[str, Sheet], name: str) -> list[str]:
    """Those of its rows without a figure that any caveat is found in."""
    rows = ([each.value for each in row.values()] for row in sheets[name].rows.values())
    texts = (" ".join(map(str, row)) for row in rows if all(isinstance(each, str) for each in row))
    return [text for text in texts if _caveats_in("notes", text)]


@lru_cache(maxsize=8192)
def _caveats_in(where: str, text: str) -> tuple[Caveat, ...]:
    said = text[: 2 * LONGEST_LABEL]
    return tuple(each for each in CAVEATS if where in each.where and each.pattern.search(said))
