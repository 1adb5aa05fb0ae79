"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Workbook = Annotated[
    Path, typer.Argument(metavar="FILE", help="A filled template, or any workbook with its labels.")
]
Summary = Annotated[
    Path | None,
    typer.Option(
        "--summary", metavar="FILE", help="The Financial Model Summary Sheet, if in another file."
    ),
]
Rules = Annotated[
    str | None,
    typer.Option(
        "--rules",
        metavar="YEAR",
        help="The call's rules: 2020 or 2025. Default: the file's, or 2020.",
    ),
]
Method = Annotated[
    str | None,
    typer.Option("--method", metavar="METHOD", help="Use this method, whatever the file says."),
]
Map = Annotated[
    Path | None,
    typer.Option("--map", metavar="FILE", help="A TOML file of labels, cells and other answers."),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object, and nothing else.")]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="NAME=VALUE",
        help="An answer or a value, such as wacc=7%. Repeat it for more.",
    ),
]
Basis = Annotated[
    str | None,
    typer.Option(
        "--basis",
        metavar="inputs|statements",
        help="With statements, the annual figures come from the financial model.",
    ),
]
Strict = Annotated[bool, typer.Option("--strict", help="Exit 1 if a result is provisional.")]
