"""Where printed pages end. Left to itself, a spreadsheet may part a heading from its rows."""

from collections.abc import Collection, Sequence

MARGINS = 0.4, 0.4, 0.5, 0.6  # in inches: left, right, top, bottom
_WIDE, _HIGH = 842 - 72 * sum(MARGINS[:2]), 595 - 72 * sum(MARGINS[2:])  # A4 lying, in points
_POINTS_A_DIGIT, _PADDING = 5.25, 3.75  # of a column
_FILLED = 0.95  # programs scale a little differently, and must find no page too long
_FOOT = 0.25  # of a page: a section that begins there and runs over moves to the next


def room_on_a_page(widths: Sequence[float], pages_wide: int, repeated: int) -> float:
    """In the sheet's own points, which shrink in print until its columns fit."""
    printed = [*widths, *list(widths[:repeated]) * (pages_wide - 1)]
    width = (_POINTS_A_DIGIT * sum(printed) + _PADDING * len(printed)) / pages_wide
    return _FILLED * _HIGH * max(width / _WIDE, 1)


def page_starts(
    heights: Sequence[float], headings: Collection[int], room: float, repeated: float
) -> list[int]:
    """The first row of each further page, on which the header takes `repeated` again."""
    starts: list[int] = []
    used, heading, above = 0.0, 0, 0.0  # `above` is what this page holds before that heading
    for row, height in enumerate(heights):
        if row in headings:
            heading, above = row, used
        if used + height > room:
            moves = above > 0 and (row <= heading + 1 or above > (1 - _FOOT) * room)
            starts.append(heading if moves else row)
            used, above = repeated + (used - above if moves else 0), 0
        used += height
    return starts
