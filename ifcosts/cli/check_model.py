"""ifcosts check-model"""

from pathlib import Path
from typing import Annotated

import typer

from ifcosts.cli import options
from ifcosts.cli.terminal import print_json, say, say_wrapped, show_finding


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The detailed financial model.")],
    output: Annotated[
        Path | None,
        typer.Option(
            "-o", "--output", metavar="MARKED.xlsx", help="Write a copy with the faults coloured."
        ),
    ] = None,
    as_json: options.Json = False,
    rules: options.Rules = None,
    method: options.Method = None,
    basis: options.Basis = None,
    map_file: options.Map = None,
    settings: options.Settings = None,
) -> None:
    """Find and price the faults of a financial model.

    Exit 0: checked. Exit 1: checked, and a rule is broken. Exit 2: refused.
    """
    from ifcosts import api
    from ifcosts.schema.findings import tally

    check = api.check_model(
        file, output, method=method, rules=rules, map=map_file, basis=basis, settings=settings
    )
    if as_json:
        print_json(check.to_dict())
    else:
        say(f"{file.name}: {check.formulas:,} formulas checked", bold=True)
        say()
        say(f"Findings: {tally(check.findings)}", bold=True)
        for finding in check.findings:
            show_finding(finding)
        say()
        say_wrapped("A formula that is wrong in every period alike is not found by these checks.")
        if output:
            say(f"Marked copy: {output}")
    raise typer.Exit(1 if check.has_errors else 0)
