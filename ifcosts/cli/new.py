"""ifcosts new"""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ifcosts.cli.terminal import say

if TYPE_CHECKING:
    from ifcosts.methods import Method
    from ifcosts.schema import Submission


def command(
    method: Annotated[
        str,
        typer.Argument(
            metavar="METHOD",
            help="lcoe, lcop, lcos, reference-plant or no-reference; "
            "or a cross-check: peer-wacc, wind-lcoe or heat-lcohc.",
        ),
    ],
    example: Annotated[
        bool, typer.Option("--example", help="Fill it in with a fictional project.")
    ] = False,
    output: Annotated[
        Path | None,
        typer.Option(
            "-o",
            "--output",
            metavar="OUT.xlsx",
            help="Default: METHOD.xlsx or METHOD-example.xlsx.",
        ),
    ] = None,
    rules: Annotated[
        str | None,
        typer.Option("--rules", metavar="YEAR", help="The call's rules: 2020 (default) or 2025."),
    ] = None,
) -> None:
    """Write a template to fill in, or an example."""
    from ifcosts import examples
    from ifcosts.methods import method_named
    from ifcosts.reading.files import read_file
    from ifcosts.schema import Refusal
    from ifcosts.writing.output import require_xlsx, write_file
    from ifcosts.writing.template import template_workbook

    chosen = method_named(method)
    path = require_xlsx(output or Path(f"{chosen.name}{'-example' if example else ''}.xlsx"))
    filled = examples.example(chosen.name) if example else None
    workbook = template_workbook(chosen, _under(rules, chosen, filled) if rules else filled)
    if path.is_file() and read_file(path) not in (b"", workbook):
        raise Refusal.because(
            f"{path} already exists, and may hold your work.",
            "Choose another name with -o, or delete it first.",
        )
    write_file(path, workbook)
    say(f"Wrote {path}: {chosen.title}.")
    first = "Now" if example else "Fill in the cream cells, save it, and"
    quoted = f'"{path}"' if " " in str(path) else path
    say(f"{first} run: ifcosts audit {quoted}")


def _under(rules: str, method: "Method", filled: "Submission | None") -> "Submission":
    from ifcosts.methods.annex_b.forms import RULES
    from ifcosts.methods.compose import compose
    from ifcosts.parameters.rule_sets import rule_set
    from ifcosts.schema import Refusal

    if RULES.name not in method.form.fields:
        raise Refusal.because(f"{method.title} follows no call's rules.", "Leave out --rules.")
    if method.name not in (allowed := rule_set(rules).methods):
        message = f"The {rules} rules do not allow {method.title}."
        raise Refusal.because(message, f"Choose {' or '.join(allowed)}.")
    stated = compose(method, {RULES.name: rules})
    if filled is None:
        return stated
    others = (entry for entry in filled.entries if entry.field.name != RULES.name)
    return replace(filled, entries=(*others, *stated.entries))
