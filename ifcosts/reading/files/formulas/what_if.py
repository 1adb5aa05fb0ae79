"""What a book would hold with other formulas in some of its cells."""

from collections.abc import Mapping
from functools import cached_property

from ifcosts.reading.files.book import NOT_CALCULATED, Book
from ifcosts.reading.files.formulas.analysis import Analyser, Analysis
from ifcosts.reading.files.formulas.engine import Result, calculate
from ifcosts.reading.files.formulas.freshness import agrees, can_calculate
from ifcosts.reading.files.formulas.graph import Graph, Place
from ifcosts.reading.files.number_formats import GENERAL
from ifcosts.reading.grid import Content, ErrorValue, Freshness


class CannotRecalculateError(Exception):
    """`reason` completes a sentence that starts with the cell."""

    def __init__(self, place: Place, reason: str) -> None:
        super().__init__(place, reason)
        self.place, self.reason = place, reason


class WhatIf:
    """Vouches for the wanted cells. Any other that the engine cannot calculate keeps its value."""

    def __init__(self, book: Book, graph: Graph, wanted: set[Place]) -> None:
        self._book, self._graph = book, graph
        self._analyser = Analyser(book)
        self._sources = graph.upstream(wanted)

    def with_formulas(self, formulas: Mapping[Place, str]) -> dict[Place, Content]:
        """The cells that are calculated anew: none where no wanted cell depends on these.

        Raises `CannotRecalculateError`.
        """
        graph = self._graph
        readers = [reader for place in formulas for reader in graph.readers(place)]
        moved = {node for node in graph.downstream(readers) if len(node) == 3}
        self._rule_out_unseen_paths(moved | formulas.keys())
        needed = (moved | formulas.keys()) & self._sources
        needed |= {place for place in formulas if not self._content_if_any(place)}  # may be wanted
        if not needed:
            return {}
        new = {place: self._analyser.analyse(text, place[0]) for place, text in formulas.items()}
        needed |= moved & graph.upstream(self._read_by(new)) | new.keys()
        old = {place: graph.formulas[place] for place in self._order if place in moved}
        if circular := needed - old.keys() - new.keys():
            raise CannotRecalculateError(min(circular), "rests on a circular reference")
        self._prove_engine({place: each for place, each in old.items() if place in needed})
        results = self._calculate(new | old | new)
        for place in sorted(needed):
            result = results.get(place)
            if result is None or (isinstance(result, ErrorValue) and place in new):
                raise CannotRecalculateError(place, "then gives no value")
        return {p: self._holding(result, p, formulas.get(p)) for p, result in results.items()}

    def _rule_out_unseen_paths(self, moved: set[Place]) -> None:
        sheets = {place[0] for place in moved}
        for place, analysis in self._opaque:
            reads_anywhere = "INDIRECT" in analysis.functions or "[" in analysis.text
            if reads_anywhere or any(sheet in sheets for sheet, _ in analysis.areas):
                raise CannotRecalculateError(place, "has references that cannot be followed")
        if self._stale:
            raise CannotRecalculateError(self._stale[0], "does not give the value stored in it")

    def _prove_engine(self, formulas: dict[Place, Analysis]) -> None:
        """It must give the model's own figures before it is trusted with others."""
        if all(self._content(p).freshness is not Freshness.UNCHECKED for p in formulas):
            return
        results = self._calculate(formulas)
        for place in formulas:
            if place not in results:
                raise CannotRecalculateError(place, "has a formula that our engine lacks")
            if not agrees(self._content(place), results[place], self._book):
                raise CannotRecalculateError(place, "does not give the value stored in it")

    def _calculate(self, formulas: dict[Place, Analysis]) -> dict[Place, Result]:
        able = {
            place: analysis
            for place, analysis in formulas.items()
            if can_calculate(analysis, has_value=False, is_linked=False)
        }
        values = {p: self._content(p).value for p in self._read_by(able) if p not in able}
        for place in values.keys() & self._sources:
            if values[place] is NOT_CALCULATED:
                raise CannotRecalculateError(place, "has no value")
        return calculate(self._book, values, {place: each.text for place, each in able.items()})

    def _holding(self, result: Result, place: Place, formula: str | None) -> Content:
        beside = (*place[:2], place[2] - 1)
        old = self._content_if_any(place) or self._content_if_any(beside) or Content("")
        shown = old.number_format or GENERAL
        value = self._book.number(result, shown) if isinstance(result, float) else result
        return Content(value, old.number_format, formula or old.formula, struck=old.struck)

    def _read_by(self, formulas: dict[Place, Analysis]) -> set[Place]:
        areas = {area for analysis in formulas.values() for area in analysis.areas}
        return {place for sheet, area in areas for place in self._graph.within(sheet, area)}

    def _content(self, place: Place) -> Content:
        sheet, row, column = place
        return self._book.sheets[sheet].rows[row][column]

    def _content_if_any(self, place: Place) -> Content | None:
        sheet, row, column = place
        return self._book.sheets[sheet].rows.get(row, {}).get(column)

    @cached_property
    def _order(self) -> list[Place]:
        return list(self._graph.in_order())

    @cached_property
    def _opaque(self) -> list[tuple[Place, Analysis]]:
        """The formulas behind the wanted cells that may read more than they name."""
        unread = Analysis("[", understood=False)  # past the limits of the graph
        analyses = (
            (place, self._graph.formulas.get(place, unread))
            for place in sorted(self._sources)
            if self._content(place).formula
        )
        return [
            (place, each)
            for place, each in analyses
            if not (each.understood or each.linked) or each.functions & {"INDIRECT", "OFFSET"}
        ]

    @cached_property
    def _stale(self) -> list[Place]:
        return sorted(p for p in self._sources if self._content(p).freshness is Freshness.STALE)
