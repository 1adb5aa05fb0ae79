"""The method that a file names: in a row of its own, or else in a title."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, pairwise

from ifcosts.methods import Method, all_methods
from ifcosts.methods.common_fields import METHODOLOGY
from ifcosts.reading.answers import Answers
from ifcosts.reading.layout import Kind, Page, Token, page_named
from ifcosts.reading.layout.tokens import Grid
from ifcosts.reading.meaning.vocabulary import unmarked
from ifcosts.reading.values.labels import key, mentions, tidy, words
from ifcosts.schema import Cell

_NEAR = 3  # cells
_TITLE_ROWS = 6
_NAMING = re.compile("method|option|approach|relevant cost")
_CHOOSING = re.compile(
    f"{_NAMING.pattern}|calculat|procedure|variant|assessment|basis|route|chose|model"
)
_LEVELISED = {
    **dict.fromkeys(("energy", "electricity", "generation"), "lcoe"),
    **dict.fromkeys(("product", "production"), "lcop"),
    "storage": "lcos",
}
_NAMING_WORDS = frozenset(
    words("option method methodology approach model comparing comparison compare")
)


@dataclass(frozen=True)
class Naming:
    text: str
    cell: Cell
    methods: tuple[Method, ...]  # that the text may mean


def namings_in(pages: Sequence[Page], answers: Answers) -> Iterator[Naming]:
    """What stands beside the label "Methodology"."""
    for mapped in answers.cells:
        if mapped.field == METHODOLOGY.name:
            cell = mapped.cells[0]
            if token := page_named(cell.sheet, pages).grid.get(cell.row, {}).get(cell.column):
                yield Naming(token.shown, token.cell, methods_meant(token.shown))
                return
    extra = [label for name, label in answers.labels if name == METHODOLOGY.name]
    labels = {key(label) for label in (METHODOLOGY.label, *METHODOLOGY.aliases, *extra)}
    sure = {key(label) for label in (METHODOLOGY.label, *extra)}
    for page in pages:
        likely = (text for text in page.texts if extra or _NAMING.search(text.lower()))
        texts = {tidy(text) for text in likely if _label_key(text) in labels}
        for label, text, token in _labelled_texts(page.grid, texts) if texts else ():
            methods = methods_meant(text)
            # A model may have an "Option" 3 and a "Method" of depreciation.
            is_sure = label in sure or "methodology" in label or len(pages) == 1
            if (methods and (is_sure or not text.isdigit())) or label in sure:
                yield Naming(text, token.cell, methods)


def titles_in(pages: Sequence[Page]) -> Iterator[Naming]:
    """Such as "Green methanol: Option 1b". "Reference plant" alone heads that plant's figures."""
    for page in pages:
        for row in islice(page.sheet.rows, _TITLE_ROWS):
            cells = page.sheet.rows[row]
            texts = {at: c.value for at, c in cells.items() if isinstance(c.value, str)}
            for column, text in texts.items() if len(texts) == len(cells) <= 2 else ():
                methods = methods_meant(text)
                is_plant = [each.name for each in methods] == ["reference-plant"]
                if methods and not (is_plant and _NAMING_WORDS.isdisjoint(words(text))):
                    yield Naming(text, Cell(page.name, row, column), methods)
        yield from _in_other_words(page)


def _in_other_words(page: Page) -> Iterator[Naming]:
    """Such as "Calculation approach used | Option 1b", which says no more than a title."""
    likely = (text for text in page.texts if len(text) < 50 and _CHOOSING.search(text.lower()))
    labels = {tidy(text) for text in likely if not methods_meant(text)}
    for row in page.grid.values() if labels else ():
        for label, answer in pairwise(row.values()):
            if (
                label.text in labels
                and not answer.is_value
                and (meant := methods_meant(answer.text))
            ):
                yield Naming(answer.text, answer.cell, meant)


def _label_key(text: str) -> str:
    return key(unmarked(text.partition(":")[0]))


def _labelled_texts(grid: Grid, texts: set[str]) -> Iterator[tuple[str, str, Token]]:
    for number, row in grid.items():
        for position, token in row.items():
            if token.text not in texts:
                continue
            if words(rest := token.text.partition(":")[2]):
                yield _label_key(token.text), rest.strip(), token
            elif answer := _answer_beside(grid, number, position):
                yield _label_key(token.text), answer.shown, answer


def _answer_beside(grid: Grid, number: int, position: int) -> Token | None:
    """The nearby cell that names a method, or else the one that was meant to."""
    row = grid[number]
    after = [token for at, token in row.items() if at > position][:_NEAR]
    if len(after) > 1 and after[0].shown.isdigit() and words(after[1].text)[:1] == ("option",):
        del after[0]  # the number of a note
    around = (grid.get(number + 1, {}).get(position), row.get(position - 1))
    for token in (*after, *(each for each in around if each and not each.shown.isdigit())):
        if methods_meant(token.shown):
            return token
    near = (token for at, token in row.items() if position < at <= position + _NEAR)
    meant = next(near, None)
    return meant if meant and len(meant.shown) < 40 and meant.kind is not Kind.NOTHING else None


@lru_cache(maxsize=256)
def methods_meant(text: str) -> tuple[Method, ...]:
    """Several for "Option 1", and none for a text that names no method."""
    if len(text) > 160:
        return ()
    text = re.sub(r"\b1\W{1,2}([abc])\b\)?", r"1\1", text, flags=re.IGNORECASE)
    text = re.sub(r"(?i)\b(?:without|non)(?: an?| any)?(?=\W+reference)", "no", text)
    text = f"_ {text}"  # so that a leading "1b" or "2" is not taken for numbering
    methods = all_methods().values()
    names = {m.name: (m.name, m.title, *m.aliases) for m in methods}
    exact = [m for m in methods if key(text) in (key(f"_ {name}") for name in names[m.name])]
    within = {
        m.name: [name for name in names[m.name] if not name.isdigit() and mentions(text, name)]
        for m in methods
    }
    every = [name for found in within.values() for name in found]
    # "No reference plant" mentions "reference plant", and does not mean it.
    mentioned = [
        m
        for m in methods
        if any(
            not any(mentions(longer, name) and key(longer) != key(name) for longer in every)
            for name in within[m.name]
        )
    ]
    numbered = [m for m in mentioned if any("option" in words(n) for n in within[m.name])]
    said = " ".join(word for word in words(text) if word not in ("method", "methodology"))
    begun = [
        m
        for m in methods
        if len(said) > 7 and any(" ".join(words(n)).startswith(said) for n in names[m.name])
    ]
    # "Levelised product cost"
    about = {_LEVELISED.get(word) for word in words(text)} if "levelised" in words(text) else set()
    return tuple(exact or numbered or mentioned or begun or (m for m in methods if m.name in about))
