"""What stands beside a figure, and whether it says that the figure does not count."""

import re

from ifcosts.reading.layout import Holds, Kind, Line
from ifcosts.reading.values.labels import tidy

_NO = frozenset(("no", "n", "false", "off"))
_PARTS = re.compile(r"\n|(?<=\.) ")
_LONGEST = 2000  # characters of a comment
_ABOUT_ANOTHER = re.compile(r"(?i)\b(?:vat|tax|included in (?!the |total|application))")
NOT_COUNTED = (
    r"(?:reject|cancell|dropp|abandon|discard|supersed|exclud)ed|withdrawn|ignore|g[ai]ven? up"
    r"|inactive|ineligible|out(?:side)? (?:of )?(?:the )?(?:project )?scope"
    r"|(?:not|non)[ -](?:yet )?(?:chosen|selected|included?|count(?:ed)?|eligible|claimed|pursued"
    r"|active|in use|(?:in|part of) (?:the |this )?(?:application|scope|project|total))"
    r"|(?:do not|don't|not to be) (?:count|use|include)e?d?(?: it| this)?"
    r"|(?:for )?info(?:rmation)? only|for information|memo(?: items?|$)"
)
# "Included in the application" says the opposite.
COUNTED_ELSEWHERE = (
    r"(?:already )?(?:included|counted|contained) (?:above|below|elsewhere|(?:in|under)"
    r"(?! (?:the |our |this )?(?:application|total|capex|opex|project|scope|relevant|calc|model"
    r"|table|yearly|annual|figures)))"
)
_DISMISSING = re.compile(
    rf"(?i)\W*(?:(?:{NOT_COUNTED})\s*(?:$|[,;.!?(–-]|(?<!luded):)|{COUNTED_ELSEWHERE})"
)


def remarks_on(line: Line, *, is_template: bool = False) -> list[str]:
    """A date or a "No" comes with its column's caption. A template's guidance is our own."""
    # A comment often opens with a line that names its author.
    comments = (token.comment[:_LONGEST] for token in line.row.values() if token.comment)
    said = [tidy(part) for comment in comments for part in _PARTS.split(comment)]
    if is_template:
        return [*said, token.text] if (token := line.under(Holds.JUSTIFICATION)) else said
    for at, token in line.row.items():
        column = line.header.columns.get(at)
        if (token.is_number and not token.text) or token.cell == line.place or token in line.tokens:
            continue
        if column and _ABOUT_ANOTHER.search(column.token.text):
            continue
        if column and token.text.lower() in _NO and token is not line.unit:
            said.append(f"not {column.token.text}")
        elif column and token.kind is Kind.DATE:
            said.append(f"{column.token.text} {token.shown}")
        elif token.text:
            said.append(token.text)
    return said


def dismissal_of(line: Line) -> str:
    """A remark that opens so is about its row. Further on, it may be about a part of it."""
    return next(filter(_DISMISSING.match, remarks_on(line)), "")
