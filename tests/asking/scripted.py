"""A reader that follows a script, for testing what is done with a reading."""

from dataclasses import replace

from ifcosts.reading.answers import Answers
from ifcosts.reading.reading import Reading
from ifcosts.schema import Account, Candidate, Cell, Problem, Question, Use
from tests.support.projects import submitted

# With no discounting, the relevant cost is the CAPEX plus 10 × (fixed OPEX − income): 40m.
KILN = {
    "construction_years": 1,
    "lifetime": 10,
    "wacc": 0,
    "capex": 20e6,
    "fixed_opex": 3e6,
    "income": 1e6,
}


def question(subject, *answers, row=1, **details):
    """Each answer is a value for the calculation, such as "capex=25e6", or "" to confirm."""
    confirm = f"confirm=asked: {subject}"
    candidates = (Candidate(each, (confirm, each) if each else (confirm,)) for each in answers)
    cell = Cell("Inputs", row, 2)
    return Question("asked", subject, f"What is {subject}?", cell, tuple(candidates), **details)


def scripted(*questions, answers=Answers(), follow_up=None, **inputs):  # noqa: B008
    """It asks these until they are confirmed, and `follow_up` once one is."""
    still_open = [each for each in questions if each.key not in answers.confirm]
    if follow_up and answers.confirm and follow_up.key not in answers.confirm:
        still_open.append(follow_up)
    given = KILN | inputs | {name: float(value) for name, value in answers.values}
    accounts = tuple(Account(each.subject, Use.ASKED, (each.cell,)) for each in still_open)
    draft = replace(
        submitted("no-reference", **given), questions=tuple(still_open), set_aside=accounts
    )
    problems = () if given["capex"] else (Problem("The CAPEX is missing.", "Give it."),)

    def answered(answers):
        return scripted(*questions, answers=answers, follow_up=follow_up, **inputs)

    return Reading((), draft, problems, accounts, {}, "EUR", answers, answered)
