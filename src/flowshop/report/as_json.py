"""A plan as JSON. The text is put together directly, so that every decimal is exact."""

from __future__ import annotations

import io
import json
from collections.abc import Iterable, Iterator, Sequence
from typing import IO, TYPE_CHECKING

from flowshop.model.schedule import Schedule, cost_of, indices_of
from flowshop.report.batches import Batcher, OnProgress
from flowshop.report.clock import Clock
from flowshop.report.phrases import exact_writer
from flowshop.report.summary import Standing, Summary, summarise
from flowshop.report.timetable import Timetable

if TYPE_CHECKING:
    from flowshop.solver.compare import Comparison
    from flowshop.solver.result import Result


def result_json(
    plan: Result | Schedule | Comparison, objective: str | Sequence[str] | None = None
) -> bytes:
    """Give the plan as JSON in plain ASCII, ending in a newline."""
    file = io.BytesIO()
    write_json(summarise(plan, objective), file)
    return file.getvalue()


def write_json(summary: Summary, file: IO[bytes], on_progress: OnProgress = None) -> None:
    head = "".join(f' "{key}": {text},\n' for key, text in _fields(summary))
    file.write(f'{{\n{head} "operations": ['.encode())
    batcher = Batcher(sum(len(lane.jobs) for lane in summary.timetable.lanes), on_progress)
    separator = "\n"
    for operations in batcher.batches(_operations(summary.timetable)):
        file.write((separator + ",\n".join(operations)).encode())
        separator = ",\n"
    file.write(b"\n ]\n}\n")


def exact_value(summary: Summary, schedule: Schedule, objective: str) -> str:
    """Write a schedule's objective with every digit."""
    return exact_writer(summary.line.cost_per_unit(objective))(cost_of(schedule, objective))


def exact_bound(summary: Summary, goal: Standing) -> str:
    """Write a lower bound, with the value's own digits where it has met the value."""
    if goal.status == "optimal":
        return exact_value(summary, summary.schedule, goal.objective)
    return repr(goal.lower_bound)


def _fields(summary: Summary) -> Iterator[tuple[str, str]]:
    schedule, result = summary.schedule, summary.result
    if result:
        yield "status", json.dumps(result.status)
    yield from _goal(summary, summary.goals[0])
    if len(summary.goals) > 1:
        yield "goals", _lines("[]", (_ranked_goal(summary, goal) for goal in summary.goals))
    yield "makespan", exact_value(summary, schedule, "makespan")
    yield "runtime", repr(round(result.runtime, 6) if result else 0.0)
    if result and result.guarantee:
        yield "guarantee", json.dumps(result.guarantee)
    if origin := summary.line.origin:
        yield "start", json.dumps(origin.date_at(0).isoformat())
        yield "unit", json.dumps(summary.problem.unit)
    yield "order", json.dumps(schedule.order)
    sequences = schedule.sequences.items()
    yield "sequences", _lines("{}", (f"{json.dumps(m)}: {json.dumps(j)}" for m, j in sequences))
    if summary.rivals:
        entries = (
            f'{{"name": {json.dumps(entry.name)}, '
            f'"value": {exact_value(summary, entry.schedule, summary.objective)}, '
            f'"guarantee": {json.dumps(entry.guarantee)}, '
            f'"order": {json.dumps(entry.schedule.order)}'
            + (
                f', "sequences": {json.dumps(entry.schedule.sequences)}}}'
                if summary.line.overtaking
                else "}"
            )
            for entry in summary.rivals
        )
        yield "entries", _lines("[]", entries)


def _goal(summary: Summary, goal: Standing) -> Iterator[tuple[str, str]]:
    yield "objective", json.dumps(goal.objective)
    yield "value", exact_value(summary, summary.schedule, goal.objective)
    if goal.status:
        yield "lower_bound", exact_bound(summary, goal)


def _ranked_goal(summary: Summary, goal: Standing) -> str:
    fields = [*_goal(summary, goal), *([("status", f'"{goal.status}"')] if goal.status else [])]
    return "{" + ", ".join(f'"{key}": {text}' for key, text in fields) + "}"


def _lines(brackets: str, items: Iterable[str]) -> str:
    return brackets[0] + ",".join(f"\n  {item}" for item in items) + "\n " + brackets[1]


def _operations(timetable: Timetable) -> Iterator[str]:
    """Give the operations as JSON objects, job by job."""
    line, lanes = timetable.line, timetable.lanes
    text = exact_writer(line.ticks_per_unit)
    clock = Clock(line.origin, line.ticks_per_unit) if line.origin else None
    machines = [json.dumps(lane.name) for lane in lanes]
    for index in indices_of(timetable.schedule):
        job = timetable.problem.jobs[index]
        name = json.dumps(job.name)
        family = "" if job.family is None else f', "family": {json.dumps(job.family)}'
        for step in timetable.route(index):
            machine, place = step
            lane, more = lanes[machine], ""
            start, end = lane.start[place], lane.end[place]
            if timetable.has_removals:
                more = f', "removal_end": {text(lane.removal_end[place])}'
            if clock:
                more += f', "start_at": "{clock.iso(start)}", "end_at": "{clock.iso(end)}"'
            if step in timetable.from_families:
                more += f', "from_family": {json.dumps(timetable.from_families[step])}'
            yield (
                f'  {{"job": {name}, "machine": {machines[machine]}, '
                f'"setup_start": {text(lane.setup_start[place])}, '
                f'"setup_end": {text(lane.setup_end[place])}, '
                f'"start": {text(start)}, "end": {text(end)}{more}{family}}}'
            )
