"""Each open question once, with all the files of one layout that ask it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ifcosts.reading.answers import (
    HOW_TO_ANSWER,
    Answers,
    Reply,
    map_text,
    parse_settings,
    reply_to_fill_in,
)
from ifcosts.reading.replies import is_same_layout
from ifcosts.review.portfolio.rows import Row
from ifcosts.schema import Question
from ifcosts.schema.questions import reach_of, standing_of


@dataclass(frozen=True)
class Group:
    question: Question  # as the first file asks it; but the answers and the impact are of them all
    layout: str
    files: tuple[str, ...]

    @property
    def title(self) -> str:
        first, count = self.files[0], len(self.files)
        return first if count == 1 else f"{count:,} files, such as {first}"

    def reply(self, settings: Iterable[str], *, to_all: bool = False) -> Answers:
        """Answers for these files alone; or for all of their layout, whatever they ask."""
        settings = tuple(settings)
        parse_settings(settings)  # so that a mistake is found once, not in each file
        key = "" if to_all else self.question.key
        return Answers(replies=(Reply(key, self.layout, settings),))


def groups_of(rows: Sequence[Row]) -> tuple[Group, ...]:
    """The largest first. Among equals, the questions keep the order that their files gave them."""
    layouts: list[str] = []
    asking: dict[tuple[str, str], dict[str, Question]] = {}
    for row in (row for row in rows if row.questions):
        layout = next((each for each in layouts if is_same_layout(each, row.layout)), row.layout)
        if layout not in layouts:
            layouts.append(layout)
        for question in row.questions:
            asking.setdefault((layout, question.key), {}).setdefault(row.file, question)
    groups = (
        Group(_as_one(list(by_file.values())), layout, tuple(by_file))
        for (layout, _), by_file in asking.items()
    )
    return tuple(sorted(groups, key=lambda group: -len(group.files)))


def provisional_in(rows: Sequence[Row]) -> str:
    """What must stand beside the totals of these rows, or nothing."""
    if not (count := sum(row.provisional for row in rows)):
        return ""
    standing = standing_of([each for row in rows if row.provisional for each in row.questions])
    files = f"{count:,} file{'s have' if count > 1 else ' has'}"
    return standing.replace(": ", f" total: {files} ", 1) + "."


def starter_map(answers: Answers, groups: Sequence[Group]) -> str:
    """The answers so far, and each group's question to fill in."""
    heading = (
        f"{HOW_TO_ANSWER} Then run the batch again with this file as its --map. A reply applies "
        "only to the files of that layout that ask that question."
    )
    return map_text(answers, heading=heading) + "".join(
        reply_to_fill_in(group.question, group.layout, group.title) for group in groups
    )


def _as_one(questions: Sequence[Question]) -> Question:
    offered = ({candidate.settings for candidate in each.candidates} for each in questions)
    common = set.intersection(*offered)
    candidates = tuple(each for each in questions[0].candidates if each.settings in common)
    return replace(questions[0], candidates=candidates, impact=reach_of(questions))
