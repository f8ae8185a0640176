"""The file argument and the options on how to read it, which several commands share."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import wraps
from typing import Annotated, Any

import typer

from flowshop.cli import streams
from flowshop.files.options import CHOICES, ReadOptions, flag
from flowshop.files.read import read_file
from flowshop.model.problem import Problem

_FILE_HELP = "The problem: JSON, a table, a workbook or a benchmark file."
_OPTIONS = {
    "instance": ("NAME", "Which problem, in a benchmark file that holds several."),
    "layout": ("NAME", "The layout of a benchmark file, such as job-rows; or table."),
    "encoding": ("NAME", "The encoding of a text file, such as cp1250."),
    "separator": ("MARK", "What stands between cells: one character, tab or space."),
    "decimal": ("MARK", "The decimal mark."),
    "sheet": ("NAME", "The sheet that holds the jobs."),
    "header_row": ("N", "The number of the header's row, or 0 if there is no header."),
    "jobs_in": ("SHAPE", "Where the jobs are; operations is a row for each job and machine."),
    "job_column": ("COLUMN", "The column that names the jobs, by header or letter; or none."),
    "machines": ("COLUMNS", "The columns that are machines, in line order."),
    "ignore": ("COLUMNS", "Columns, or sheets of a workbook, to leave out."),
    "columns": ("ROLE=COLUMN", 'What a column means, as in "due=Ship by" or "Saw setup=D".'),
    "skip_rows": ("ROWS", "Rows to leave out, as in 3,7-9."),
    "keep_rows": ("ROWS", "Rows that are jobs, though they look like totals or notes."),
    "date_order": ("ORDER", "How to read 03/04/2026."),
    "clock": ("FORM", "How to read a duration such as 1:30."),
    "midnight": ("MEANING", "What due dates at 00:00 mean: that whole day, or that moment."),
    "day_numbers": ("MEANING", "What due dates such as 46108 or 20260327 are."),
    "start": ("DATE", "The date and time of time 0, as in 2026-03-27T06:00."),
    "timezone": ("ZONE", "The time zone of the dates, such as Europe/Berlin."),
    "unit": ("UNIT", "What plain numbers count."),
}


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


def reads_problem(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the file and the fields of `ReadOptions` in place of a first `Source`."""

    @wraps(command)
    def with_source(file: str, **arguments: Any) -> None:
        options = {field.name: arguments.pop(field.name) for field in fields(ReadOptions)}
        command(Source(file, ReadOptions(**options)), **arguments)

    kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
    file = Annotated[str, typer.Argument(metavar="FILE", help=_FILE_HELP, show_default=False)]
    parameters = [
        inspect.Parameter("file", kind, annotation=file),
        *list(inspect.signature(command).parameters.values())[1:],
        *(
            inspect.Parameter(field.name, kind, default=None, annotation=_option(field))
            for field in fields(ReadOptions)
        ),
    ]
    with_source.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_source.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_source


def _option(field: Any) -> object:
    metavar, text = _OPTIONS.get(field.name, ("TEXT", ""))
    if choices := CHOICES.get(field.name):
        text += " One of " + " ".join(f'"{choice}"' for choice in choices) + "."
    option = typer.Option(
        flag(field.name), metavar=metavar, help=text, rich_help_panel="How to read the file"
    )
    if field.default == ():
        return Annotated[list[str] | None, option]
    if field.name == "header_row":
        return Annotated[int | None, option]
    return Annotated[str | None, option]
