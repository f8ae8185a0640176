"""The timing rules of docs/timing.md: everything happens as early as it may."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flowshop.model.errors import InputError
from flowshop.model.line import Line
from flowshop.model.wording import quote

OBJECTIVES = ("makespan", "flowtime", "tardiness")


class Times(NamedTuple):
    """One job on one machine, in ticks."""

    setup_start: int
    setup_end: int
    start: int
    end: int


def time_job(
    line: Line, job: int, previous: int | None, free: Sequence[int]
) -> list[tuple[int, int, int, int]]:
    """Give the `Times` fields of a job on each machine, which its `previous` job left at `free`."""
    from_family = -1 if previous is None else line.family[previous]
    arrival = line.release[job]
    visits = []
    for station, machine_free in zip(line.stations, free, strict=True):
        setup = station.setup[job]
        if station.changeover:
            setup += station.changeover[from_family][line.family[job]]
        ready = machine_free if station.anticipatory else max(machine_free, arrival)
        setup_start, setup_end = station.calendar.place(ready, setup)
        start, end = station.calendar.place(max(setup_end, arrival), station.processing[job])
        visits.append((setup_start, setup_end, start, end))
        arrival = end
    return visits


def walk(line: Line, order: Iterable[int]) -> Iterable[list[tuple[int, int, int, int]]]:
    """Time an order job by job."""
    free, previous = [0] * line.num_machines, None
    for job in order:
        visits = time_job(line, job, previous, free)
        free, previous = [end for _, _, _, end in visits], job
        yield visits


def completions(line: Line, order: Iterable[int]) -> list[int]:
    """Give each position's end on the last machine."""
    return [visits[-1][-1] for visits in walk(line, order)]


def job_cost(line: Line, job: int, completion: int, objective: str) -> int:
    """Give what one job adds to the flow time or the tardiness."""
    if objective == "flowtime":
        return line.weight[job] * (completion - line.release[job])
    due = line.due[job]
    return 0 if due is None else line.weight[job] * max(0, completion - due)


def cost_of(line: Line, order: Sequence[int], ends: Sequence[int], objective: str) -> int:
    """Give the objective of an order whose completions are known."""
    if objective == "makespan":
        return max(ends, default=0)
    return sum(job_cost(line, job, end, objective) for job, end in zip(order, ends, strict=True))


def cost(line: Line, order: Sequence[int], objective: str = "makespan") -> int:
    """Time an order and give its objective, as a whole number."""
    return cost_of(line, order, completions(line, order), objective)


def check_objective(objective: str) -> None:
    if objective not in OBJECTIVES:
        choices = ", ".join(OBJECTIVES)
        raise InputError(f"the objective {quote(objective)} is unknown. Choose from {choices}.")
