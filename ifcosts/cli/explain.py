"""ifcosts explain"""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from ifcosts.cli import options
from ifcosts.cli.terminal import say

if TYPE_CHECKING:
    from ifcosts.review.trace import Step


def command(
    file: options.Workbook,
    figure: Annotated[
        str, typer.Argument(metavar="FIGURE", help="A name or label, such as relevant_cost.")
    ],
    summary: options.Summary = None,
    rules: options.Rules = None,
    method: options.Method = None,
    basis: options.Basis = None,
    map_file: options.Map = None,
    settings: options.Settings = None,
    strict: options.Strict = False,
) -> None:
    """Trace a figure down to the cells that it comes from."""
    from ifcosts import api
    from ifcosts.cli.questions import show_questions
    from ifcosts.review.trace import trace

    assessment = api.assess(
        file,
        summary=summary,
        method=method,
        rules=rules,
        map=map_file,
        basis=basis,
        settings=settings,
    )
    _show(trace(assessment.calculation, figure), "", "")
    for caveat in assessment.caveats:
        say(caveat)
    if assessment.provisional:
        say()
        say(f"{assessment.calculation.answer.label}. {assessment.standing}.", bold=True)
        show_questions(assessment.submission.questions)
    raise typer.Exit(1 if strict and assessment.provisional else 0)


def _show(step: Step, branch: str, indent: str) -> None:
    # Plain ASCII lines, which every Windows code page has.
    heading = f"{branch}{step.label} = {step.value}"
    if step.is_input:
        say(f"{heading}  <- {step.reason}", colour="blue")
    elif step.is_repeat:
        say(f"{heading}  (see above)")
    else:
        say(f"{heading}  [{'; '.join(filter(None, (step.name, step.source)))}]", bold=True)
        say(f"{indent}{'|' if step.steps else ' '} = {step.reason}")
    for each in step.steps:
        is_last = each is step.steps[-1]
        _show(each, f"{indent}{'`' if is_last else '|'}- ", f"{indent}{' ' if is_last else '|'}  ")
