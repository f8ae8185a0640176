"""The commands that write a problem: convert and template."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Context, Option

import flowshop
from flowshop.cli import options, streams
from flowshop.cli.reading import File, Source
from flowshop.files.output import check_writable, whole_file
from flowshop.files.write import check_problem_extension
from flowshop.model.errors import InputError
from flowshop.model.extra_downtime import with_downtime
from flowshop.model.wording import printable


def convert(
    context: Context,
    file: File,
    outputs: Annotated[
        list[str], Option("--output", "-o", metavar="FILE", help="Write .json .xlsx. Repeatable.")
    ],
    down: options.Down = None,
) -> None:
    """Write a problem as it was read, as .json or .xlsx."""
    for path in outputs:
        check_problem_extension(path)
        check_writable(path, [file])
    problem = with_downtime(Source(file, context.obj).read(), down or ())
    for path in outputs:
        flowshop.write(problem, path)
        streams.tell(f"Wrote {printable(path)}")


def template(
    file: Annotated[str, Argument(metavar="FILE", help="The new workbook, such as line.xlsx.")],
) -> None:
    """Write a filled-in workbook to start from."""
    from flowshop.files.workbooks import write_template

    name = printable(file)
    if Path(file).suffix.lower() != ".xlsx":
        raise InputError(f"{name}: the template is a workbook. End the name in .xlsx.")
    check_writable(file)
    # By now it may hold the user's own jobs.
    if Path(file).exists() and Path(file).stat().st_size:
        raise InputError(f"{name}: it already exists. Choose another name, or delete it first.")
    with whole_file(file) as workbook:
        write_template(workbook)
    streams.tell(f"Wrote {name}. Put your own jobs in, then run: flowshop solve {name}")
