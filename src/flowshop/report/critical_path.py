"""The chain of operations that sets the makespan: each waits for the one before it."""

from itertools import groupby

from flowshop.model.wording import counted
from flowshop.report.timetable import Timetable


def critical_path(timetable: Timetable) -> list[tuple[int, int]]:
    """Give the chain in order of time, each operation as its machine and its place in that lane.

    It begins at time 0, at a release, or with work that was under way or waiting at `now`.
    """
    path = []
    step = _last(timetable)
    while step:
        path.append(step)
        step = _awaited(timetable, *step)
    return path[::-1]


def path_text(timetable: Timetable, path: list[tuple[int, int]], most: int = 6) -> str:
    """Say `3 jobs on Saw (A to C), then C on Paint`, leaving out the middle of a long chain."""
    legs = []
    for machine, steps in groupby(path, key=lambda step: step[0]):
        lane = timetable.lanes[machine]
        names = [timetable.problem.jobs[lane.jobs[place]].name for _, place in steps]
        if len(names) > 2:
            legs.append(f"{names[0]} to {names[-1]} ({counted(len(names), 'job')}) on {lane.name}")
        else:
            legs.append(f"{' and '.join(names)} on {lane.name}")
    if len(legs) > most:
        legs[most // 2 : -(most // 2)] = ["..."]
    return ", ".join(legs)


def _last(timetable: Timetable) -> tuple[int, int] | None:
    """Find the operation whose job completes, or whose removal ends, at the makespan."""
    ends = timetable.timing.completions
    if timetable.makespan in ends:
        return timetable.route(ends.index(timetable.makespan))[-1]
    lanes = ((machine, lane) for machine, lane in enumerate(timetable.lanes) if lane.jobs)
    machine, lane = max(lanes, key=lambda pair: pair[1].removal_end[-1])
    return machine, len(lane.jobs) - 1


def _awaited(timetable: Timetable, machine: int, place: int) -> tuple[int, int] | None:
    """Find what an operation waited for: its job's last one, or the one before on its machine."""
    if place < timetable.num_begun(machine):
        return None
    line, lane = timetable.line, timetable.lanes[machine]
    job, earlier = lane.jobs[place], None
    arrival = line.release[job]
    for step in timetable.route(job):
        if step[0] < machine:
            earlier = step
            arrival = timetable.lanes[step[0]].end[step[1]] + line.stations[step[0]].transfer[job]
    free = lane.removal_end[place - 1] if place else 0
    now = line.now or 0
    # A setup made ahead holds the job up if it ends after the job arrives.
    ready = lane.setup_end[place] if line.stations[machine].anticipatory else free
    if arrival >= max(ready, now):
        return earlier
    return (machine, place - 1) if place and free >= now else None
