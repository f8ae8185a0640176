"""The file argument and the options on how to read it, which several commands share."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cache
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from flowshop.cli import streams
from flowshop.files.options import CHOICES, ReadOptions
from flowshop.files.read import read_file
from flowshop.model.problem import Problem

_FILE_HELP = "The problem: JSON, a table, a workbook or a benchmark file."
_PANEL = "How to read the file"

File = Annotated[str, typer.Argument(metavar="FILE", help=_FILE_HELP, show_default=False)]


@dataclass(frozen=True)
class Source:
    """The file that the user named, not yet read."""

    path: str
    options: ReadOptions

    def read(self) -> Problem:
        """Read the problem, and say how it was read."""
        problem, notes = read_file(self.path, self.options)
        for note in notes:
            streams.tell(note)
        return problem


class ReadsProblem(TyperCommand):
    """A command that also takes the reading options. It finds them in `context.obj`."""

    def __init__(self, name: str | None, **settings: Any) -> None:
        super().__init__(name, **settings)
        self.params = [*self.params, *_reading_parameters()]

    def invoke(self, context: Any) -> Any:
        given = {field.name: context.params.pop(field.name) for field in fields(ReadOptions)}
        context.obj = ReadOptions(**given)
        return super().invoke(context)


@cache
def _reading_parameters() -> list[Any]:
    holder = typer.Typer(add_completion=False)
    holder.command()(_reading_options)
    return typer.main.get_command(holder).params


def _option(metavar: str, text: str, choices: Sequence[str] = ()) -> Any:
    if choices:
        text += " One of " + " ".join(f'"{choice}"' for choice in choices) + "."
    return typer.Option(metavar=metavar, help=text, rich_help_panel=_PANEL)


def _switch(flags: str, text: str) -> Any:
    return typer.Option(flags, metavar="", help=text, rich_help_panel=_PANEL, show_default=False)


def _reading_options(
    instance: Annotated[
        str | None, _option("NAME", "Which problem, in a benchmark file that holds several.")
    ] = None,
    layout: Annotated[
        str | None, _option("NAME", "The layout of a benchmark file, such as job-rows; or table.")
    ] = None,
    encoding: Annotated[
        str | None, _option("NAME", "The encoding of a text file, such as cp1250.")
    ] = None,
    separator: Annotated[
        str | None, _option("MARK", "What stands between cells: one character, tab or space.")
    ] = None,
    decimal: Annotated[str | None, _option("MARK", "The decimal mark.", CHOICES["decimal"])] = None,
    sheet: Annotated[str | None, _option("NAME", "The sheet that holds the jobs.")] = None,
    header_row: Annotated[
        int | None, _option("N", "The number of the header's row, or 0 if there is none.")
    ] = None,
    jobs_in: Annotated[
        str | None,
        _option(
            "SHAPE",
            "Where the jobs are; operations is a row for each job and machine.",
            CHOICES["jobs_in"],
        ),
    ] = None,
    job_column: Annotated[
        str | None, _option("COLUMN", "The column that names the jobs, or none.")
    ] = None,
    machines: Annotated[
        list[str] | None, _option("COLUMNS", "The columns that are machines, in line order.")
    ] = None,
    ignore: Annotated[
        list[str] | None, _option("COLUMNS", "Columns, or sheets of a workbook, to leave out.")
    ] = None,
    columns: Annotated[
        list[str] | None,
        _option("ROLE=COLUMN", 'What a column means, as in "due=Ship by" or "Saw setup=D".'),
    ] = None,
    skip_rows: Annotated[
        list[str] | None, _option("ROWS", "Rows to leave out, as in 3,7-9.")
    ] = None,
    keep_rows: Annotated[
        list[str] | None, _option("ROWS", "Rows that are jobs, though they look like totals.")
    ] = None,
    count: Annotated[
        list[str] | None, _option("Saw=3", "How many equal machines a column stands for.")
    ] = None,
    stage: Annotated[
        list[str] | None,
        _option("NAME=MACHINES", 'Alternative machines, as in "Saw=Old saw,New saw".'),
    ] = None,
    blank: Annotated[
        str | None, _option("MEANING", "What a blank time means.", CHOICES["blank"])
    ] = None,
    per_piece: Annotated[
        bool | None, _switch("--per-piece", "Multiply the times by each job's quantity.")
    ] = None,
    overtaking: Annotated[
        bool | None,
        _switch(
            "--overtaking/--no-overtaking", "Whether each machine may have an order of its own."
        ),
    ] = None,
    date_order: Annotated[
        str | None, _option("ORDER", "How to read 03/04/2026.", CHOICES["date_order"])
    ] = None,
    clock: Annotated[
        str | None, _option("FORM", "How to read a duration such as 1:30.", CHOICES["clock"])
    ] = None,
    midnight: Annotated[
        str | None,
        _option(
            "MEANING",
            "What due dates at 00:00 mean: that whole day, or that moment.",
            CHOICES["midnight"],
        ),
    ] = None,
    day_numbers: Annotated[
        str | None,
        _option("MEANING", "What due dates such as 46108 or 20260327 are.", CHOICES["day_numbers"]),
    ] = None,
    start: Annotated[
        str | None, _option("DATE", "The date and time of time 0, as in 2026-03-27T06:00.")
    ] = None,
    timezone: Annotated[
        str | None, _option("ZONE", "The time zone of the dates, such as Europe/Berlin.")
    ] = None,
    unit: Annotated[
        str | None, _option("UNIT", "What plain numbers count.", CHOICES["unit"])
    ] = None,
) -> None:
    """Declare a flag for each field of `ReadOptions`. This is never called."""
