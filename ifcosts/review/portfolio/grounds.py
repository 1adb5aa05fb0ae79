"""How the files of a call fare on the grounds for rejection."""

from collections import Counter
from collections.abc import Sequence

from ifcosts.review.clauses import Outcome
from ifcosts.review.portfolio.rows import Row


def rejections_in(rows: Sequence[Row]) -> str:
    """In a sentence, or nothing where the rules list no grounds."""
    if not (tested := [row for row in rows if row.grounds]):
        return ""
    failing = sum(bool(row.failed_grounds) for row in tested)
    passing = sum(all(each.outcome is Outcome.PASSED for each in row.grounds) for row in tested)
    return (
        f"Grounds for rejection that we test: {failing:,} failing one or more, {passing:,} passing "
        f"all, {len(tested) - failing - passing:,} passing those that can be checked."
    )


def outcomes_by_rule(rows: Sequence[Row]) -> dict[str, Counter[Outcome]]:
    """The grounds that some file does not pass, the most often failed first."""
    counts: dict[str, Counter[Outcome]] = {}
    for ground in (ground for row in rows for ground in row.grounds):
        counts.setdefault(ground.rule, Counter())[ground.outcome] += 1
    doubtful = {rule: each for rule, each in counts.items() if set(each) != {Outcome.PASSED}}
    return dict(sorted(doubtful.items(), key=lambda item: -item[1][Outcome.FAILED]))
