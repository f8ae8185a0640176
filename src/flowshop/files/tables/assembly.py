"""Turn a table's columns into jobs and a problem, and tie each of the model's faults to a cell."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, time
from itertools import repeat
from typing import Any

from flowshop.files.options import Reading, ReadOptions
from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.durations import Durations
from flowshop.files.tables.fields import SIDE_TIMES, JobFields
from flowshop.files.tables.log import Log
from flowshop.files.tables.moments import Moments
from flowshop.files.tables.shape import describe
from flowshop.files.tables.sheet import Cell, Column, as_text, read_cells
from flowshop.files.tables.times import TimeReader
from flowshop.model.errors import InputError, Place
from flowshop.model.parts import Downtime, Job, Machine
from flowshop.model.problem import Problem, line_of
from flowshop.model.wording import quote


def read_jobs(fields: JobFields, durations: Durations, moments: Moments, log: Log) -> list[Job]:
    """Read every cell. A faulty one is logged and stood in for, so that the checks can go on."""
    names = _names(fields, log)
    reader = TimeReader(fields, names, durations, log)
    processing = reader.processing()

    def side_times(kind: str) -> Iterable[Any]:
        if not any(kind in machine.sides for machine in fields.machines):
            return [(0,) * len(fields.machines) if kind == "setup" else ()] * len(names)
        return zip(*map(reader.side_times, repeat(kind), fields.machines, processing), strict=True)

    def extra(role: str, convert: Callable[[Cell, Column], Any], default: Any) -> list[Any]:
        if not (column := fields.extras.get(role)):
            return [default] * len(names)
        nothing = {""} if role in ("family", "weight") else known.NOTHING
        values, errors = read_cells(
            column.cells,
            lambda cell: default if as_text(cell).lower() in nothing else convert(cell, column),
            default,
            moments.usual_moments(column) if role in ("release", "due") else None,
        )
        for at, error in errors:
            log.fault(column.where(at), f"job {quote(names[at])}: {role} {error}")
        return values

    setups, removals, transfers = map(side_times, SIDE_TIMES)
    families = extra("family", lambda cell, _: str(as_text(cell)), None)
    releases = extra("release", moments.moment, 0)
    dues = extra("due", moments.moment, None)
    weights = extra("weight", durations.number, 1)
    if "due" in fields.extras and moments.means_whole_days(fields.extras["due"]):
        dues = [due.date() if _is_midnight(due) else due for due in dues]
    return _jobs(
        names,
        processing=zip(*processing, strict=True),
        setup=setups,
        removal=removals,
        transfer=transfers,
        family=families,
        release=releases,
        due=dues,
        weight=weights,
    )


def _jobs(names: list[str], **columns: Iterable[Any]) -> list[Job]:
    """Fill the jobs a field at a time, which is much quicker than a frozen class's constructor."""
    jobs = [object.__new__(Job) for _ in names]
    columns["name"] = names
    for field in Job.__slots__:
        deque(map(getattr(Job, field).__set__, jobs, columns[field]), maxlen=0)
    return jobs


def _is_midnight(moment: object) -> bool:
    return isinstance(moment, datetime) and moment.time() == time()


def _names(fields: JobFields, log: Log) -> list[str]:
    column = fields.names
    if column is None:
        return [f"J{number}" for number in range(1, fields.num_jobs + 1)]
    names = list(map(str, map(as_text, column.cells)))
    # A data frame writes whole numbers as 1001.0 once their column has had a gap.
    if not column.table.sheet.title and all(re.fullmatch(r"\d+[.,]0", name) for name in names):
        names = [name[:-2] for name in names]
    for at, name in enumerate(names):
        if not name:
            names[at] = f"in {column.table.row_name(column.row_ids[at])}"
            log.fault(column.where(at), f"this job has no name. Give it one{column.skip_hint(at)}")
    return names


def assemble(
    fields: JobFields,
    jobs: Sequence[Job],
    machines: Sequence[Machine],
    moments: Moments,
    options: ReadOptions,
    log: Log,
    *,
    downtime: Sequence[Downtime] = (),
    objective: str = "",
    cells: Mapping[Place, str] | None = None,
) -> Reading:
    """Give the problem, or raise every fault. `cells` places what is not in the job table."""
    start = moments.start
    if start is None and moments.first_date:
        _refuse_undated(*moments.first_date, log)
    pairs = zip(machines, fields.machines, strict=True)
    try:
        problem = Problem(
            [replace(machine, stage=each.stage) for machine, each in pairs],
            jobs,
            downtime=downtime,
            start=start,
            timezone=options.timezone or _zone_of(start) or "UTC",
            unit=moments.durations.unit,
            overtaking=options.overtaking,
            objective=objective or (),
        )
    except InputError as error:
        for message, place in error.faults:
            log.fault(_where(place, fields, cells or {}), message, place)
    log.raise_faults()
    if options.overtaking is None and line_of(problem).overtaking:
        has_choice = len(line_of(problem).stages) < len(machines)
        reason = "a stage has several machines" if has_choice else "some skip a step"
        undo = "" if has_choice else " (--no-overtaking keeps one order)"
        log.note(f"Jobs may overtake each other, as {reason}{undo}.")
    if start:
        shown = re.sub(r"( \d\d:\d\d):00", r"\1", str(start))
        log.note(f"Time 0 is {shown} in {problem.timezone}; times are in {problem.unit}.")
    return Reading(problem, (describe(fields), *log.notes))


def _zone_of(start: date | None) -> str | None:
    """Name the zone that a start carries: zoneinfo calls it `key`, and pytz `zone`."""
    zone = getattr(start, "tzinfo", None)
    return getattr(zone, "key", None) or getattr(zone, "zone", None)


def _refuse_undated(column: Column, cell: object, log: Log) -> None:
    position = next((at for at, other in enumerate(column.cells) if other == cell), 0)
    settings = " or a start on the Settings sheet" * (column.table.sheet.title is not None)
    log.refuse(
        column.where(position),
        f"{quote(cell)} is a date, so the plan needs a start. Give --start 2026-03-27T06:00"
        f"{settings} (and --timezone and --unit, unless they are UTC and minutes), or leave the "
        f"column out with --ignore {quote(column.reference)}",
    )


def _where(place: Place, fields: JobFields, cells: Mapping[Place, str]) -> str:
    for length in range(len(place), 0, -1):
        if place[:length] in cells:
            return cells[place[:length]]
    times = fields.machines[0].processing
    match place:
        case ("jobs", int(job), str(kind), int(index)):
            machine = fields.machines[index]
            return machine.sides.get(kind, machine.processing).where(job)
        case ("jobs", int(job), str(role), *_):
            return (fields.extras.get(role) or fields.names or times).where(job)
        case ("machines", int(index), *_):
            return fields.machines[index].where
    return times.table.sheet.label
