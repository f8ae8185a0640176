"""A plan as JSON. The text is put together directly, so that every decimal is exact."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import IO, TYPE_CHECKING

from flowshop.model import timing
from flowshop.model.schedule import Schedule, cost_of, indices_of
from flowshop.report.clock import Clock
from flowshop.report.phrases import exact_writer
from flowshop.report.summary import Summary, summarise

if TYPE_CHECKING:
    from flowshop.solver.compare import Comparison
    from flowshop.solver.result import Result


def result_json(plan: Result | Schedule | Comparison, objective: str = "makespan") -> bytes:
    """Give the plan as JSON in plain ASCII, ending in a newline."""
    return b"".join(_chunks(summarise(plan, objective)))


def write_json(summary: Summary, file: IO[bytes]) -> None:
    file.writelines(_chunks(summary))


def exact_value(summary: Summary, schedule: Schedule, objective: str) -> str:
    """Write a schedule's objective with every digit."""
    line = summary.line
    per_unit = line.ticks_per_unit * (1 if objective == "makespan" else line.weight_scale)
    return exact_writer(per_unit)(cost_of(schedule, objective))


def exact_bound(summary: Summary, result: Result) -> str:
    """Write the lower bound, with the value's own digits where it has met the value."""
    if result.status == "optimal":
        return exact_value(summary, result.schedule, result.objective)
    return repr(result.lower_bound)


def _chunks(summary: Summary) -> Iterator[bytes]:
    head = "".join(f' "{key}": {text},\n' for key, text in _fields(summary))
    yield f'{{\n{head} "operations": [\n'.encode()
    separator = ""
    for operations in _operations(summary):
        yield (separator + ",\n".join(operations)).encode()
        separator = ",\n"
    yield b"\n ]\n}\n"


def _fields(summary: Summary) -> Iterator[tuple[str, str]]:
    schedule, result = summary.schedule, summary.result
    value = exact_value(summary, schedule, summary.objective)
    if result:
        yield "status", json.dumps(result.status)
    yield "objective", json.dumps(summary.objective)
    yield "value", value
    if result:
        yield "lower_bound", exact_bound(summary, result)
    yield "makespan", exact_value(summary, schedule, "makespan")
    yield "runtime", repr(round(result.runtime, 6) if result else 0.0)
    if result and result.guarantee:
        yield "guarantee", json.dumps(result.guarantee)
    yield "order", json.dumps(schedule.order)
    if summary.rivals:
        entries = ",\n".join(
            f'  {{"name": {json.dumps(entry.name)}, '
            f'"value": {exact_value(summary, entry.schedule, summary.objective)}, '
            f'"guarantee": {json.dumps(entry.guarantee)}, '
            f'"order": {json.dumps(entry.schedule.order)}}}'
            for entry in summary.rivals
        )
        yield "entries", f"[\n{entries}\n ]"


def _operations(summary: Summary) -> Iterator[list[str]]:
    """Give each job's operations as JSON objects."""
    line, schedule = summary.line, summary.schedule
    text = exact_writer(line.ticks_per_unit)
    clock = Clock(line.origin, line.ticks_per_unit) if line.origin else None
    machines = [json.dumps(machine.name) for machine in summary.problem.machines]
    timetable = timing.walk(line, indices_of(schedule))
    for job, visits in zip(map(json.dumps, schedule.order), timetable, strict=True):
        operations = []
        for machine, (setup_start, setup_end, start, end) in zip(machines, visits, strict=True):
            dates = ""
            if clock:
                dates = f', "start_at": "{clock.iso(start)}", "end_at": "{clock.iso(end)}"'
            operations.append(
                f'  {{"job": {job}, "machine": {machine}, "setup_start": {text(setup_start)}, '
                f'"setup_end": {text(setup_end)}, "start": {text(start)}, "end": {text(end)}'
                f"{dates}}}"
            )
        yield operations
