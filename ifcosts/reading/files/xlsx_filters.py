"""The filters of an xlsx sheet and of its tables. A row says that it is hidden, but not why."""

from ifcosts.reading.files.addresses import parse_area
from ifcosts.reading.files.package import Attributes, local
from ifcosts.reading.grid import Area

_CRITERIA = {"filters", "customFilters", "top10", "dynamicFilter", "colorFilter", "iconFilter"}


class FilterParser:
    def __init__(self) -> None:
        self._in_force: set[Area] = set()
        self._reference = ""
        self._in_views = False  # a saved view keeps a filter that is not in force

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local(tag)
        if tag in ("customSheetViews", "table"):
            self._in_views = tag != "table"
        elif tag == "autoFilter":
            self._reference = "" if self._in_views else attributes.get("ref", "")
        elif tag in _CRITERIA and self._reference:
            self._in_force.add(parse_area(self._reference))

    def filtered(self, hidden_rows: set[int]) -> set[int]:
        areas = self._in_force
        return {row for row in hidden_rows if any(a.top < row <= a.bottom for a in areas)}
