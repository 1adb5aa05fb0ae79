"""What the user tells the reader, in a map file or in settings such as `--set` takes."""

from ifcosts.reading.answers.map_file import load_map, map_text, parse_map
from ifcosts.reading.answers.record import EXCHANGE_RATE, Answers, MappedCells, Pairs
from ifcosts.reading.answers.settings import parse_settings, ways_to_answer

__all__ = [
    "EXCHANGE_RATE",
    "Answers",
    "MappedCells",
    "Pairs",
    "load_map",
    "map_text",
    "parse_map",
    "parse_settings",
    "ways_to_answer",
]
