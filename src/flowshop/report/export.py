"""Write a plan to a file, in the format that its extension names."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import IO, TYPE_CHECKING

from flowshop.files.output import extension_of, whole_file
from flowshop.model.errors import InputError
from flowshop.model.wording import printable
from flowshop.report.batches import OnProgress
from flowshop.report.summary import Summary, summarise

if TYPE_CHECKING:
    from flowshop.model.schedule import Schedule
    from flowshop.solver.compare import Comparison
    from flowshop.solver.result import Result

EXTENSIONS = (".json", ".csv", ".xlsx", ".html", ".svg", ".png", ".pdf")


def export(
    plan: Result | Schedule | Comparison,
    path: str | os.PathLike[str],
    *,
    objective: str | Sequence[str] | None = None,
) -> None:
    """Write what `solve`, `evaluate` or `compare` gave, whole or not at all.

    The extension picks the format: .json, .csv, .xlsx, .html, .svg, .png or .pdf. `objective`
    is what to report of a bare schedule, by default its problem's. A result knows its own.
    """
    check_extension(path)
    export_summary(summarise(plan, objective), path)


def export_summary(
    summary: Summary, path: str | os.PathLike[str], on_progress: OnProgress = None
) -> None:
    """Write a plan. The formats that are tables tell `on_progress` the share that is done."""
    extension = check_extension(path)
    with whole_file(path) as file:
        write_plan(summary, file, extension, on_progress)


def check_extension(path: str | os.PathLike[str], comparison: bool = False) -> str:
    """Give the path's extension in lower case, or raise InputError if no format has it."""
    extension = extension_of(path)
    if extension not in EXTENSIONS:
        raise InputError(
            f"{printable(os.fspath(path))}: a {'comparison' if comparison else 'plan'} cannot be "
            f"written in this format. End the name in one of {' '.join(EXTENSIONS)}."
        )
    return extension


def write_plan(
    summary: Summary, file: IO[bytes], extension: str, on_progress: OnProgress = None
) -> None:
    # Each writer is imported on demand, as most bring a heavy library with them.
    if extension == ".json":
        from flowshop.report.as_json import write_json

        write_json(summary, file, on_progress)
    elif extension == ".csv":
        from flowshop.report.as_csv import write_csv

        write_csv(summary, file, on_progress)
    elif extension == ".xlsx":
        from flowshop.report.workbook.plan import write_workbook

        write_workbook(summary, file, on_progress)
    elif extension == ".html":
        from flowshop.report.page.render import write_page

        write_page(summary, file)
    else:
        from flowshop.report.gantt.figure import write_figure

        write_figure(summary, file, extension.removeprefix("."))
