"""The command line, a module for each command. Each imports its work only when it is run."""

import io
import os
import sys
from typing import Annotated

import typer

from ifcosts.cli import audit, batch, check_model, diff, explain, new, read, serve, wacc
from ifcosts.cli.remarks import our_warnings_as_remarks, remark_on_installation
from ifcosts.cli.terminal import NEAREST_CHARACTER, show_failure
from ifcosts.version import __version__

_REFUSED = 2

app = typer.Typer(
    help="Innovation Fund relevant costs: a filled workbook in, a live audit workbook out.",
    epilog="To try it: ifcosts new lcop --example",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _module in (audit, read, check_model, new, explain, batch, diff, wacc, serve):
    app.command(_module.__name__.rpartition(".")[2].replace("_", "-"))(_module.command)


def _show_version(is_asked: bool) -> None:
    if is_asked:
        typer.echo(f"ifcosts {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    remark_on_installation()


def main(arguments: list[str] | None = None) -> None:
    # Our arrays are small, and starting a thread for each core only delays the import of numpy.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=NEAREST_CHARACTER)
    try:
        with our_warnings_as_remarks():
            # Expanded as a pattern, "plant[1].xlsx" would stand for "plant1.xlsx".
            app(arguments, prog_name="ifcosts", windows_expand_args=False)
    except Exception as error:
        show_failure(error)
        # Python's own exit code for a fault is 1, which would pass for "audited, with errors".
        sys.exit(_REFUSED)
