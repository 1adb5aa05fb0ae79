"""Cells to lines. This stage knows how people lay out a sheet, and nothing of finance.

`tokens` sorts the cells, and `blocks` cuts a sheet where lists stand side by side or years run
down. `timelines` and `headers` say what the columns hold, `titles` what unit holds throughout, and
`lines` gives each label its values and its unit. `prose` makes lines of sentences. A `Page` does
all this once, when first asked.
"""

from ifcosts.reading.layout.headers import Column, Header, Holds
from ifcosts.reading.layout.line import Line
from ifcosts.reading.layout.page import Page, page_named
from ifcosts.reading.layout.timelines import Period, Timeline
from ifcosts.reading.layout.tokens import Kind, Token

__all__ = [
    "Column",
    "Header",
    "Holds",
    "Kind",
    "Line",
    "Page",
    "Period",
    "Timeline",
    "Token",
    "page_named",
]
