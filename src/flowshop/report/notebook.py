"""A plan for a notebook: as a data frame, as a figure to go on with, and as a picture."""

from __future__ import annotations

import io
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from flowshop.model.errors import FlowshopError, InputError
from flowshop.model.schedule import Schedule
from flowshop.model.wording import quote
from flowshop.report.summary import summarise
from flowshop.report.timetable import Timetable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from flowshop.solver.compare import Comparison
    from flowshop.solver.result import Result

_LIBRARIES = ("pandas", "polars")


def frame_of(schedule: Schedule, library: str | None = None) -> Any:
    """Give the operations as a frame of pandas or Polars, by default whichever is installed."""
    if library not in (None, *_LIBRARIES):
        raise InputError(f"the library {quote(library)} is unknown. Choose pandas or polars.")
    wanted = _LIBRARIES if library is None else (library,)
    for name in wanted:
        if find_spec(name):
            return import_module(name).DataFrame(_columns(Timetable(schedule)))
    raise FlowshopError(f"a frame needs {' or '.join(wanted)}: pip install {wanted[0]}.")


def figure_of(plan: Result | Schedule | Comparison) -> Figure:
    from flowshop.report.gantt.figure import draw

    return draw(summarise(plan))


def picture_of(plan: Result | Schedule | Comparison) -> bytes:
    """Give the chart as a PNG."""
    from flowshop.report.gantt.figure import write_figure

    file = io.BytesIO()
    write_figure(summarise(plan), file, "png")
    return file.getvalue()


def _columns(timetable: Timetable) -> dict[str, list[Any]]:
    line, lanes, jobs = timetable.line, timetable.lanes, timetable.problem.jobs
    steps = [step for row in timetable.completions for step in timetable.route(row.number)]
    own = [jobs[lanes[machine].jobs[place]] for machine, place in steps]
    columns: dict[str, list[Any]] = {"job": [job.name for job in own]}
    columns["machine"] = [lanes[machine].name for machine, _ in steps]
    times = ["setup_start", "setup_end", "start", "end"]
    for name in times + ["removal_end"] * timetable.has_removals:
        ticks = [getattr(lanes[machine], name)[place] for machine, place in steps]
        # A column has one type, whichever of its values happen to be whole.
        whole = line.ticks_per_unit == 1
        columns[name] = ticks if whole else [tick / line.ticks_per_unit for tick in ticks]
    if line.origin:
        for name in ("start", "end"):
            columns[f"{name}_at"] = list(map(line.origin.date_at, columns[name]))
    if timetable.has_stages:
        stage_of = [stage.name for stage in timetable.stages for _ in stage.machines]
        columns["stage"] = [stage_of[machine] for machine, _ in steps]
    if timetable.has_families:
        columns["family"] = [job.family for job in own]
    return columns
