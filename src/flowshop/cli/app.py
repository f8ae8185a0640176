"""The list of commands, and what happens around every one of them."""

import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from flowshop.cli import streams
from flowshop.cli.plans import compare, evaluate, solve
from flowshop.cli.prepare import prepare
from flowshop.cli.problems import convert, template
from flowshop.cli.reading import ReadsProblem
from flowshop.cli.serve import serve
from flowshop.cli.study import study
from flowshop.cli.worst_case import worst_case
from flowshop.model.errors import FlowshopError

BAD_INPUT = 2

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (serve, solve, evaluate, compare, study, worst_case, convert, template, prepare):
    reads_problem = command in (serve, solve, evaluate, compare, convert)
    app.command(cls=ReadsProblem if reads_problem else None)(command)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        streams.show(f"flowshop {version('flowshop')}\n")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_show_version, is_eager=True, metavar="", help="Show the version."
        ),
    ] = False,
) -> None:
    """Plan the jobs of a production line with setups, shifts and downtime.

    To begin: flowshop serve. Or flowshop template line.xlsx, then flowshop solve line.xlsx
    """


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command and exit: 0 with a plan, 2 for bad input or usage."""
    with streams.prepared():
        try:
            app(arguments, prog_name="flowshop")
        except FlowshopError as error:
            streams.tell(f"Error: {error}")
            sys.exit(BAD_INPUT)
        except MemoryError:
            streams.tell("Error: there is not enough memory for this problem.")
            sys.exit(1)
