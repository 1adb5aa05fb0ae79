"""The method that a file names, or else the one whose form it fits."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ifcosts.methods import Method, all_methods
from ifcosts.methods.common_fields import METHODOLOGY
from ifcosts.reading.answers import Answers
from ifcosts.reading.inputs.attempt import Attempt
from ifcosts.reading.inputs.pages import Page, page_named
from ifcosts.reading.inputs.tokens import Grid, Kind, Token
from ifcosts.reading.inputs.vocabulary import unmarked, vocabulary_of
from ifcosts.reading.values.labels import key, mentions, tidy, words
from ifcosts.reading.values.units import split_unit
from ifcosts.reading.wording import short
from ifcosts.schema import Cell, Refusal

_ENOUGH_LABELS = 8
_NEAR = 3  # cells
_CURE = "Name it in a row labelled “Methodology”, or with --method: {}."


@dataclass(frozen=True)
class Naming:
    text: str
    cell: Cell
    methods: tuple[Method, ...]  # that the text may mean


def naming_in(pages: Sequence[Page], label_map: Answers, *, must_agree: bool) -> Naming | None:
    """What the file says its method is."""
    namings = list(_namings(pages, label_map))
    clear = [naming for naming in namings if len(naming.methods) == 1]
    for other in clear[1:]:
        if must_agree and other.methods != clear[0].methods:
            raise Refusal.because(
                f"The methodology is given twice: “{short(other.text)}” here, and "
                f"“{short(clear[0].text)}” in {clear[0].cell}.",
                "Remove one of them.",
                other.cell,
            )
    return next(iter(clear or namings), None)


def _namings(pages: Sequence[Page], label_map: Answers) -> Iterator[Naming]:
    for mapped in label_map.cells:
        if mapped.field == METHODOLOGY.name:
            cell = mapped.cells[0]
            if token := page_named(cell.sheet, pages).grid.get(cell.row, {}).get(cell.column):
                yield Naming(token.shown, token.cell, methods_meant(token.shown))
                return
    extra = [label for name, label in label_map.labels if name == METHODOLOGY.name]
    labels = {key(label) for label in (METHODOLOGY.label, *METHODOLOGY.aliases, *extra)}
    sure = {key(label) for label in (METHODOLOGY.label, *extra)}
    for page in pages:
        texts = {tidy(text) for text in page.short_texts if _label_key(text) in labels}
        for label, text, token in _labelled_texts(page, texts) if texts else ():
            methods = methods_meant(text)
            # A model may have an "Option" 3 and a "Method" of depreciation.
            is_sure = label in sure or "methodology" in label or len(pages) == 1
            if (methods and (is_sure or not text.isdigit())) or (label in sure and token):
                yield Naming(text, token.cell, methods)


def _label_key(text: str) -> str:
    return key(unmarked(text.partition(":")[0]))


def _labelled_texts(page: Page, texts: set[str]) -> Iterator[tuple[str, str, Token]]:
    for number, line in page.sketch.items():
        for position, token in line.items():
            if token.text not in texts:
                continue
            if words(rest := token.text.partition(":")[2]):
                yield _label_key(token.text), rest.strip(), token
            elif answer := _answer_beside(page.sketch, number, position):
                yield _label_key(token.text), answer.shown, answer


def _answer_beside(grid: Grid, number: int, position: int) -> Token | None:
    """The nearby cell that names a method, or else the one that was meant to."""
    line = grid[number]
    after = [token for at, token in line.items() if at > position][:_NEAR]
    if len(after) > 1 and after[0].shown.isdigit() and words(after[1].text)[:1] == ("option",):
        del after[0]  # the number of a note
    around = (grid.get(number + 1, {}).get(position), line.get(position - 1))
    for token in (*after, *(each for each in around if each and not each.shown.isdigit())):
        if methods_meant(token.shown):
            return token
    near = (token for at, token in line.items() if position < at <= position + _NEAR)
    meant = next(near, None)
    return meant if meant and len(meant.shown) < 40 and meant.kind is not Kind.NOTHING else None


@lru_cache(maxsize=256)
def methods_meant(text: str) -> tuple[Method, ...]:
    """Several for "Option 1", and none for a text that names no method."""
    if len(text) > 100:
        return ()
    text = re.sub(r"\b1\W{1,2}([abc])\b\)?", r"1\1", text, flags=re.IGNORECASE)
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
    said = " ".join(word for word in words(text) if word not in ("method", "methodology"))
    begun = [
        m
        for m in methods
        if len(said) > 7 and any(" ".join(words(n)).startswith(said) for n in names[m.name])
    ]
    return tuple(exact or mentioned or begun)


def unknown_method(naming: Naming) -> Refusal:
    cure = f"Write one of {', '.join(all_methods())}, or give it with --method."
    return Refusal.because(f"There is no methodology “{short(naming.text)}”.", cure, naming.cell)


def best_fit(
    candidates: Sequence[Method],
    pages: Sequence[Page],
    attempt: Callable[[Method], Attempt],
    label_map: Answers,
) -> Attempt:
    """Reading is slow beside counting labels, so only the likeliest methods are tried."""
    if len(candidates) == 1:
        return attempt(candidates[0])
    # A large model's own sheets speak of revenues and tax, whatever the method.
    for counted in ([page for page in pages if not page.is_large], pages):
        said = {key(split_unit(text)[0]) for page in counted for text in page.short_texts}
        known = {m.name: len(said & vocabulary_of(m.name, label_map).keys) for m in candidates}
        if max(known.values()) >= _ENOUGH_LABELS:
            break
    most = max(known.values())
    attempts = [attempt(each) for each in candidates if known[each.name] == most]
    if not any(each.is_flawless for each in attempts):
        attempts += [attempt(each) for each in candidates if most / 2 <= known[each.name] < most]
    return _best_of(attempts)


def _best_of(attempts: Sequence[Attempt]) -> Attempt:
    """The reading that makes sense of most rows. Refuses to choose between two sound ones."""

    def merit(attempt: Attempt) -> tuple[int, int, bool]:
        is_specific = attempt.method.output_unit is not None and not attempt.problem_count
        return attempt.rows_understood, -attempt.problem_count, is_specific

    best = max(attempts, key=merit)
    rivals = [attempt.method for attempt in attempts if merit(attempt) == merit(best)]
    if len(rivals) > 1 and not best.problem_count:
        titles = " and ".join(method.title for method in rivals)
        cure = _CURE.format(" or ".join(method.name for method in rivals))
        raise Refusal.because(f"No methodology is named, and the inputs fit {titles} alike.", cure)
    return best
