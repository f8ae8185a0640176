"""Time eight changes to one plan at once, each in a lane of its own.

The plan is a chain of visits, stage by stage, and each visit names the lanes that make it. A
change takes some visits out of its lane, and links in new ones that only its lane makes. So all
lanes read the same times, and a change costs little more than the visits that it adds.

Times are floats, which are exact on any but extreme lines. A plan is costed again before it counts.
"""

from typing import Any, NamedTuple

import numpy as np

from flowshop.solver.compiled.jit import Array, inline, subroutine
from flowshop.solver.compiled.lanes import (
    Lanes,
    bits,
    lane,
    load,
    load_like,
    lowest_bit,
    spread,
    store,
    where,
)
from flowshop.solver.overtaking.kernels.floor import (
    END,
    FLOWTIME,
    LATE_JOBS,
    MAKESPAN,
    MAX_TARDINESS,
    MOVES,
    NONE,
    RESUMABLE,
    SETUP,
    START,
    TARDINESS,
    Floor,
    changeover,
    record,
)

LANES = 8
ALL_LANES = 2**LANES - 1
SETUP_TIME, PROCESSING, REMOVAL, TRANSFER, FOLLOWED = range(5)
RELEASE, DUE, WEIGHT, LATE_WEIGHT = range(4)
FREE, LAST = range(2)

# The machine is NONE if the job skips the stage. `start` is as in lane 0.
VISIT = record(job=np.int32, machine=np.int32, lanes=np.uint32, next=np.uint32, start=np.float64)


class Trials(NamedTuple):
    """Each stage's part of `visits` is a blank one and then its queue. New ones follow them all."""

    visits: Array  # VISIT
    places: Array  # [stage, job] the index of its visit
    origins: Array  # [new visit, the visit that it replaces or that it is linked after]
    linked: Array  # [lane] how many new visits the lanes before it have, and then how many in all
    blocks: Array  # [2, position] room for the jobs that move together
    spare: Array  # [job or machine, place]
    lane_bits: Array  # [lane] in 32 bits, which makes it one register
    times: Array  # [job, machine, field]
    jobs: Array  # [job, field]
    stops: Array  # as on the floor
    machines: Array  # [machine, FREE or LAST, lane]
    arrivals: Array  # [job, lane] at its next stage, and in the end its completion
    values: Array  # [goal, lane], and then the energies
    allowances: Array  # random numbers with a mean of 1


@inline
def row(trials: Trials, array: Array, index: Any) -> Lanes:
    return load_like(load(trials.lane_bits, 0), array, index, 0)


@inline
def _around(stops: Array, stop: int, ready: Lanes, end: Lanes, length: Lanes) -> Lanes:
    """Give the end of an activity, once it has made way for one more stop."""
    since, until = spread(end, stops[stop, START]), spread(end, stops[stop, END])
    later = end + (until - max(since, ready)) if stops[stop, RESUMABLE] else until + length
    return where((end > since) & (ready < until) & (length > spread(end, 0)), later, end)


@inline
def _with_changeovers(
    floor: Floor, trials: Trials, visit: Any, setup: Lanes, arrival: Lanes
) -> tuple[Lanes, Lanes, Lanes]:
    """Give the setup still to make, its whole length, and when the job can be worked on."""
    machine = np.uint32(visit.machine)
    station, lasts, job = floor.stations[machine], trials.machines[machine], visit.job
    last, lanes, own = row(trials, lasts, LAST), np.int64(visit.lanes), setup
    while lanes:
        previous = lasts[LAST, lowest_bit(lanes)]
        same = last == spread(last, previous)
        extra = changeover(floor, station, int(previous), job)
        setup = where(same, own + spread(own, extra), setup)
        lanes &= ~bits(same)
    if job != station.prepared_job:
        return setup, setup, arrival
    made = last == spread(last, NONE)
    return (
        where(made, spread(setup, 0), setup),
        where(made, spread(setup, station.prepared_length), setup),
        where(made, max(arrival, spread(setup, station.prepared_end)), arrival),
    )


@inline
def _start_afresh(floor: Floor, trials: Trials, zero: Lanes) -> None:
    machines, arrivals = trials.machines, trials.arrivals
    for job in range(floor.num_jobs):
        store(spread(zero, trials.jobs[job, RELEASE]), arrivals, job, 0)
    for machine in range(len(machines)):
        station = floor.stations[machine]
        station.stop = station.first_stop
        store(spread(zero, station.ready), machines, machine, FREE, 0)
        store(spread(zero, NONE), machines, machine, LAST, 0)


@subroutine
def time_trials(floor: Floor, trials: Trials) -> None:
    """Fill in `values`, but for the energies."""
    machines, arrivals, stops = trials.machines, trials.arrivals, trials.stops
    zero = setups = moves = spread(row(trials, arrivals, 0), 0)
    lane_bits = load(trials.lane_bits, 0)
    _start_afresh(floor, trials, zero)
    index: Any = trials.visits[0].next
    while index:
        visit = trials.visits[index]
        index, job, machine = visit.next, np.uint32(visit.job), np.uint32(visit.machine)
        if visit.machine == NONE:
            visit.start = arrivals[job, 0]
            continue
        station, times, own = floor.stations[machine], trials.times[job, machine], machines[machine]
        made = (spread(lane_bits, visit.lanes) & lane_bits) == lane_bits
        before, last = row(trials, own, FREE), row(trials, own, LAST)
        arrival = came = row(trials, arrivals, job)
        setup = length = spread(zero, times[SETUP_TIME])
        if station.stride or visit.job == station.prepared_job:
            setup, length, arrival = _with_changeovers(floor, trials, visit, setup, arrival)
        work, removal = spread(zero, times[PROCESSING]), spread(zero, times[REMOVAL])
        begin = max(before, arrival) if station.waits else before
        set_up = begin + setup
        end = max(set_up, arrival) + work
        free = end + removal
        stop: Any = np.uint64(station.stop)
        while bits(free > spread(zero, stops[stop, START])) & visit.lanes:
            set_up = _around(stops, stop, begin, set_up, setup)
            start = max(set_up, arrival)
            end = _around(stops, stop, start, max(end, start + work), work)
            free = _around(stops, stop, end, max(free, end + removal), removal)
            passed = not bits(where(made, free, before) < spread(zero, stops[stop, END]))
            station.stop += passed & (station.stop == np.int64(stop))
            stop += np.uint64(1)
        store(where(made, free, before), machines, machine, FREE, 0)
        store(where(made, spread(zero, visit.job), last), machines, machine, LAST, 0)
        store(where(made, end + spread(zero, times[TRANSFER]), came), arrivals, job, 0)
        visit.start = lane(end - work, 0)
        setups = setups + where(made, length, zero)
        moved = made & (last != spread(zero, times[FOLLOWED]))
        moves = moves + where(moved, spread(zero, 1), zero)
    store(setups, trials.values, SETUP, 0)
    store(moves, trials.values, MOVES, 0)
    _cost_completions(floor, trials)


@inline
def _cost_completions(floor: Floor, trials: Trials) -> None:
    zero = spread(row(trials, trials.arrivals, 0), 0)
    makespan = flowtime = tardiness = late_jobs = max_tardiness = zero
    for machine in range(len(trials.machines)):
        own = trials.machines[machine]
        used = row(trials, own, LAST) != spread(zero, NONE)
        makespan = max(makespan, where(used, row(trials, own, FREE), zero))
    for index in range(floor.num_jobs):
        job, end = trials.jobs[index], row(trials, trials.arrivals, index)
        late, weight = max(end - spread(end, job[DUE]), zero), spread(end, job[WEIGHT])
        makespan, max_tardiness = max(makespan, end), max(max_tardiness, late)
        flowtime = flowtime + weight * (end - spread(end, job[RELEASE]))
        tardiness = tardiness + weight * late
        late_jobs = late_jobs + where(late > zero, spread(end, job[LATE_WEIGHT]), zero)
    store(makespan, trials.values, MAKESPAN, 0)
    store(flowtime, trials.values, FLOWTIME, 0)
    store(tardiness, trials.values, TARDINESS, 0)
    store(late_jobs, trials.values, LATE_JOBS, 0)
    store(max_tardiness, trials.values, MAX_TARDINESS, 0)
