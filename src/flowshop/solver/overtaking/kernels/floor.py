"""A line as the kernels read it, and the timing rule for one visit to one machine."""

from typing import Any, NamedTuple

import numpy as np

from flowshop.solver.compiled.jit import Array, inline, subroutine

GOALS = ("makespan", "flowtime", "tardiness", "late-jobs", "max-tardiness", "setup", "moves")
MAKESPAN, FLOWTIME, TARDINESS, LATE_JOBS, MAX_TARDINESS, SETUP, MOVES = range(len(GOALS))
START, END, RESUMABLE = range(3)
NEVER = 2**62
NONE = -1  # no job, no machine, and the processing time of a barred job


def record(*whole: str, **others: Any) -> np.dtype[Any]:
    """Give the type of a record with 64-bit whole numbers, and then fields of other types."""
    return np.dtype([*((name, np.int64) for name in whole), *others.items()], align=True)


JOB = record("release", "due", "weight", "late_weight", "family", "rank")
TIMES = record("setup", "processing", "removal", "transfer", "followed")
STATION = record(
    *("ready", "waits", "first_stop", "last_stop"),
    *("table", "stride"),  # a changeover is at table + stride * family before + family after
    *("prepared_job", "prepared_end", "prepared_length"),
    *("free", "last", "stop"),  # as far as it is timed: `stop` is not past the next stop
)
# A plan counts if each `value` is at most its `limit`. See `timing.energy` for the others.
GOAL = record("value", "best", "limit", "cap", price=np.float64, penalty=np.float64)


class Floor(NamedTuple):
    """What every kernel reads. Each search has its own `stations` and `goals`, and writes there.

    Stops after `horizon` are left out and weighted sums may lose low bits. Both only make a plan
    look cheaper, so bounds hold, and such a plan is costed again before it counts.
    """

    num_jobs: int
    num_stages: int
    num_first: int  # the jobs that stay ahead of all others
    horizon: int
    shift: int  # low bits dropped from times before they are weighted
    stages: Array  # [stage] its first machine, and then the number of machines
    jobs: Array  # [job] JOB. One more, for NONE, has the family -1
    times: Array  # [job, machine] TIMES
    changeovers: Array
    stops: Array  # [stop, field]. Each machine's end with one at NEVER
    stations: Array  # [machine] STATION
    goals: Array  # [goal] GOAL


@subroutine
def _finish(stops: Array, station: Any, stop: int, ready: int, length: int) -> tuple[int, int]:
    """Give the end of an activity, and the next stop."""
    end, leap = ready + length, 1
    while stops[stop, END] <= ready:
        if stops[min(stop + leap, station.last_stop), END] <= ready:
            stop, leap = stop + leap, 2 * leap
        else:
            stop, leap = stop + 1, 1
    while length and end > stops[stop, START]:
        if stops[stop, RESUMABLE]:
            end += stops[stop, END] - max(stops[stop, START], ready)
        else:
            end = stops[stop, END] + length
        stop += 1
    return end, stop


@subroutine
def _around_stops(
    stops: Array, station: Any, times: Any, begin: int, setup: int, arrival: int
) -> tuple[int, int, int]:
    end, stop = _finish(stops, station, station.stop, begin, setup)
    end, stop = _finish(stops, station, stop, max(end, arrival), times.processing)
    free, stop = _finish(stops, station, stop, end, times.removal)
    return end, free, stop


@inline
def visit(stops: Array, station: Any, times: Any, setup: int, arrival: int) -> tuple[int, int, int]:
    """Give the ends of a job's processing and removal, were it next, and the next stop."""
    begin = max(station.free, arrival * station.waits)
    end = max(begin + setup, arrival) + times.processing
    if end + times.removal <= stops[station.stop, START]:
        return end, end + times.removal, station.stop
    return _around_stops(stops, station, times, begin, setup, arrival)


@inline
def changeover(floor: Floor, station: Any, previous: int, job: int) -> int:
    source, target = floor.jobs[previous].family, floor.jobs[job].family
    length: int = floor.changeovers[station.table + station.stride * source + target]
    return length


@inline
def go_next(floor: Floor, machine: int, job: int, arrival: int) -> tuple[int, int, int, int]:
    """As `visit`, with the job's own setup, whose length comes last."""
    station, times = floor.stations[machine], floor.times[job, machine]
    setup = length = times.setup
    if station.stride:
        setup = length = setup + changeover(floor, station, station.last, job)
    if job == station.prepared_job and station.last == NONE:
        setup, length, arrival = 0, station.prepared_length, max(arrival, station.prepared_end)
    end, free, stop = visit(floor.stops, station, times, setup, arrival)
    return end, free, stop, length


@subroutine
def cost_completions(floor: Floor, completions: Array, makespan: int) -> None:
    """Fill in the goals that depend on completions. `makespan` is the machines' own."""
    flowtime = tardiness = late_jobs = max_tardiness = 0
    for index in range(floor.num_jobs):
        job, end = floor.jobs[index], completions[index]
        late = max(0, end - job.due)
        makespan, max_tardiness = max(makespan, end), max(max_tardiness, late)
        flowtime += job.weight * ((end - job.release) >> floor.shift)
        tardiness += job.weight * (late >> floor.shift)
        late_jobs += job.late_weight * (late > 0)
    goals = floor.goals
    goals[MAKESPAN].value, goals[MAX_TARDINESS].value = makespan, max_tardiness
    goals[FLOWTIME].value, goals[TARDINESS].value = flowtime, tardiness
    goals[LATE_JOBS].value = late_jobs


@subroutine
def within_limits(goals: Array) -> bool:
    within = True
    for goal in range(len(GOALS)):
        within &= goals[goal].value <= goals[goal].limit
    return within
