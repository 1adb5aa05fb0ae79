"""Where the statements give the figures, an input that the result can do without stops nothing.

A financial model's assumptions share many labels with ours, and few of their meanings.
"""

from collections.abc import Iterator, Sequence

from ifcosts.reading.meaning.match import Match
from ifcosts.reading.settling.ledger import Aside, Change, Context, Ledger
from ifcosts.reading.wording import listing
from ifcosts.schema import Finding, Problem, Question, Severity, Use

REPLACED = "the figures come from the statements"
_SPARE = "it could not be taken as it stands, and the result does not rest on it"


def spare_inputs(ledger: Ledger, context: Context, problems: Sequence[Problem]) -> Iterator[Change]:
    """Sets aside those that cannot be read, or that the method objects to."""
    faulty = {problem.cell for problem in problems if problem.cell}
    troubled = [each.match for each in ledger.unread]
    troubled += (each.match for each in ledger.figures if each.entry.cell in faulty)
    spare = [match for match in troubled if match.fields and not _is_needed(match, context)]
    yield from (Aside(match, Use.UNRELATED, _SPARE) for match in spare)
    if spare:
        names = listing([f"“{match.title}”" for match in spare])
        message = f"These could not be taken as inputs, and the result needs none of them: {names}."
        yield Finding("unused-input", Severity.NOTE, message, spare[0].line.cell)


def only_needed(
    remarks: Sequence[Question | Finding], ledger: Ledger, context: Context
) -> Iterator[Question | Finding]:
    """A question about any other input is only a note."""
    needed = [each.match for each in ledger.states.values() if _is_needed(each.match, context)]
    cells = {token.cell for match in needed for token in match.line.row.values()}
    is_read = any(not match.by_user for match in needed)
    for each in remarks:
        is_general = not each.cell or each.code == "case-chosen"
        if isinstance(each, Finding) or each.cell in cells or (is_general and is_read):
            yield each
        else:
            yield Finding(each.code, Severity.NOTE, each.message, each.cell)


def _is_needed(match: Match, context: Context) -> bool:
    """Option 3 rests on the construction duration and the WACC. A reference plant may need all."""
    if not match.fields or match.use is Use.IGNORED:
        return False
    name, sections = match.fields[0].name, context.method.form.section_of
    if name == "construction_years":
        return not match.line.timeline  # under years, it is a flag
    if match.by_user or "reference_capex" in sections:
        return True
    return sections.get(name) == sections["wacc"] and "wacc" not in dict(context.answers.values)
