"""What the user tells the reader, in a map file or in settings such as `--set` takes."""

from ifcosts.reading.answers.grammar import as_typed
from ifcosts.reading.answers.map_file import (
    HOW_TO_ANSWER,
    load_map,
    map_text,
    parse_map,
    reply_to_fill_in,
)
from ifcosts.reading.answers.record import EXCHANGE_RATE, Answers, MappedCells, Pairs, Reply
from ifcosts.reading.answers.settings import parse_settings, ways_to_answer

__all__ = [
    "EXCHANGE_RATE",
    "HOW_TO_ANSWER",
    "Answers",
    "MappedCells",
    "Pairs",
    "Reply",
    "as_typed",
    "load_map",
    "map_text",
    "parse_map",
    "parse_settings",
    "reply_to_fill_in",
    "ways_to_answer",
]
