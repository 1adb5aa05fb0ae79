"""ifcosts audit"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ifcosts.cli import options
from ifcosts.cli.terminal import print_json, say, say_wrapped, show_finding

if TYPE_CHECKING:
    from ifcosts.model import Quantity
    from ifcosts.review.assessment import Assessment

_IN_THOUSANDS_FROM = 1e6


def command(
    file: options.Workbook,
    summary: options.Summary = None,
    ghg: Annotated[
        Path | None,
        typer.Option("--ghg", metavar="FILE", help="The Commission's GHG calculator, filled in."),
    ] = None,
    model: Annotated[
        Path | None,
        typer.Option("--model", metavar="FILE", help="The detailed financial model, to check."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="OUT.xlsx", help="Default: NAME.audit.xlsx."),
    ] = None,
    html: Annotated[
        Path | None, typer.Option("--html", metavar="OUT.html", help="Also write a report.")
    ] = None,
    as_json: options.Json = False,
    rules: options.Rules = None,
    method: options.Method = None,
    basis: options.Basis = None,
    map_file: options.Map = None,
    settings: options.Settings = None,
    strict: options.Strict = False,
) -> None:
    """Check a workbook and write its audit workbook.

    Exit 0: audited. Exit 1: audited, and a rule is broken. Exit 2: refused.
    """
    from ifcosts import api

    assessment = api.audit(
        file,
        output,
        summary=summary,
        ghg=ghg,
        model=model,
        method=method,
        rules=rules,
        map=map_file,
        basis=basis,
        settings=settings,
        html=html,
    )
    if as_json:
        print_json(assessment.to_dict())
    else:
        _show(assessment)
        say()
        say(f"Audit workbook: {output or api.audit_path(file)}")
        if html:
            say(f"Report: {html}")
    raise typer.Exit(1 if assessment.has_errors or (strict and assessment.provisional) else 0)


def _show(assessment: Assessment) -> None:
    from ifcosts.cli.questions import show_questions

    say(assessment.title, bold=True)
    say(assessment.subtitle)
    say()
    results = assessment.ranked_results
    width = max(len(result.label) for result in results)
    for result in results:
        value, unit = _value_and_unit(assessment, result)
        line = f"  {result.label:<{width}}  {value:>12} {unit}".rstrip()
        say(line, bold=result.name in assessment.method.headline)
        if assessment.provisional and result is results[0]:
            say(f"    {assessment.standing}", bold=True, colour="yellow")
    if given := assessment.submission.given_by_user:
        say_wrapped(f"Given by you: {', '.join(given)}.", "  ")
    say()
    if assessment.grounds:
        _show_grounds(assessment)
        say()
    if questions := assessment.submission.questions:
        show_questions(questions)
        say()
    asked = {question.finding for question in questions}
    say(f"Findings: {assessment.tally}{', with the questions above' * bool(asked)}", bold=True)
    for finding in assessment.findings:
        if finding not in asked:
            show_finding(finding)
    for caveat in assessment.caveats:
        if not any(caveat in finding.message for finding in assessment.findings):
            say_wrapped(caveat)


def _show_grounds(assessment: Assessment) -> None:
    say(assessment.answer_to_call, bold=True)
    for verdict in assessment.grounds:
        if verdict.outcome != "passed":
            rule = f"{verdict.clause.rule} ({verdict.clause.source})"
            say_wrapped(f"{verdict.outcome}: {rule}. {verdict.in_brief}", "  ")


def _value_and_unit(assessment: Assessment, result: Quantity) -> tuple[str, str]:
    from ifcosts.model.units import MONEY

    results, symbols = assessment.results, assessment.submission.symbols
    sums = [results[each.name] for each in assessment.ranked_results if each.unit is MONEY]
    value = results[result.name]
    if result.unit is MONEY and max(map(abs, sums)) >= _IN_THOUSANDS_FROM:
        return f"{value / 1000:z,.0f}", f"{result.unit.spell(symbols)}k"
    return result.unit.show(value), result.unit.symbol_after(symbols)
