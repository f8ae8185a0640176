"""Build the problem, and tie each fault that the model finds to its cell."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flowshop.files.options import Reading, ReadOptions
from flowshop.files.tables.fields import JobFields
from flowshop.files.tables.log import Log
from flowshop.files.tables.moments import Moments
from flowshop.files.tables.shape import describe
from flowshop.files.tables.sheet import Column
from flowshop.model.errors import InputError, Place
from flowshop.model.parts import Downtime, Job, Machine
from flowshop.model.problem import Problem, line_of
from flowshop.model.wording import quote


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
            timezone=options.timezone or "UTC",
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
        shown = str(start).removesuffix(":00")
        log.note(f"Time 0 is {shown} in {problem.timezone}; times are in {problem.unit}.")
    return Reading(problem, (describe(fields), *log.notes))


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
