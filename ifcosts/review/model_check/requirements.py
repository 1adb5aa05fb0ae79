"""What the call demands of the model as a whole: formulas, no macros, and five parts."""

from collections.abc import Iterator
from typing import NamedTuple

from ifcosts.reading.grid import Freshness
from ifcosts.reading.values.labels import words
from ifcosts.review.model_check.model import CALL, Fault, Model
from ifcosts.schema import Severity

_LONGEST_TITLE = 9  # words: a longer text only talks about a part


class _Part(NamedTuple):
    name: str
    titles: str  # any of these, in a sheet's name or a heading
    tabs: str  # or a sheet with just this name
    rows: tuple[str, ...] = ()  # or a label that starts so, for each of these groups


_PARTS = (
    _Part(
        "funding sources and uses",
        "sources and uses; uses and sources; sources uses; funding plan; financing plan",
        "S&U; SU; SnU",
        (
            "sources; total sources; funding sources; total funding",
            "uses; total uses; funding uses; funding requirement",
        ),
    ),
    _Part(
        "profit and loss statement",
        "profit and loss; profit or loss; profit loss; P&L; PnL; income statement",
        "IS; PL; Income",
        (
            "EBIT; EBT; PBT; operating profit; profit before tax; earnings before tax",
            "net income; net profit; net result; profit after tax; PAT; NPAT; profit for the year",
        ),
    ),
    _Part("cash flow statement", "cash flow; cashflow; cash waterfall", "CF; CFS"),
    _Part(
        "balance sheet",
        "balance sheet; financial position",
        "BS; Balance",
        ("total assets; net assets",),
    ),
    _Part("sensitivity analysis", "sensitivity; tornado; scenario analysis; stress test", "Sens"),
)


def formulas_and_macros(model: Model) -> Iterator[Fault]:
    if model.book.has_macros:
        message = "The file holds macros, which the call does not allow. We ran none of them."
        yield Fault("model-macros", message, severity=Severity.ERROR, source=CALL)
    if any(analysis.areas or analysis.linked for analysis in model.graph.formulas.values()):
        return
    if any(content.freshness is not Freshness.STORED for _, content in model.cells()):
        message = "We cannot read the formulas of this file, so none was checked. Save it as xlsx."
        yield Fault("model-unread", message)
    else:
        message = (
            "The file holds values only: no formula reads another cell. The call demands a model "
            "that calculates, so give the one that these figures came from."
        )
        yield Fault("model-values-only", message, severity=Severity.ERROR, source=CALL)


def missing_parts(model: Model) -> Iterator[Fault]:
    pages = [page for page in model.pages if len(page.sheet.rows) > 1]
    tabs = {words(page.name) for page in pages}
    labels = tabs.union(words(text) for page in pages for text in page.texts)
    text = "".join(f"\n {' '.join(each)} " for each in labels if len(each) <= _LONGEST_TITLE)

    def is_named(phrases: str, after: str = "") -> bool:
        return any(f"{after} {' '.join(words(each))} " in text for each in phrases.split("; "))

    for part in _PARTS:
        is_there = (
            is_named(part.titles)
            or not tabs.isdisjoint(map(words, part.tabs.split("; ")))
            or (part.rows and all(is_named(group, after="\n") for group in part.rows))
            or (part is _PARTS[-1] and any(page.sheet.data_tables for page in pages))
        )
        if not is_there:
            message = (
                f"We found no {part.name}, which the call demands. If the model has this part, "
                "head it so in English."
            )
            yield Fault("model-part-missing", message, source=CALL)
