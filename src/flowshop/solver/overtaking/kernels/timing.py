"""Time a plan that is held as a queue for each stage, from the first place that has changed.

A queue lists every job with its machine, which is NONE if the job skips the stage. A machine's
sequence is its jobs in the order of the queue.
"""

from typing import Any, NamedTuple

import numpy as np

from flowshop.solver.compiled.jit import Array, inline, lean_kernel, subroutine
from flowshop.solver.overtaking.kernels.floor import (
    GOALS,
    MAKESPAN,
    MOVES,
    NEVER,
    NONE,
    SETUP,
    Floor,
    cost_completions,
    go_next,
    record,
)

# `key` sorts the queue. `setups` and `moves` are the stage's totals up to here.
SLOT = record(
    *("key", "free", "departure", "setups"),
    **dict.fromkeys(("job", "machine", "stop", "moves"), np.int32),
)
STATE = record(
    "length",  # how much of each queue counts
    "dispatching",  # else the queues stay as they are, and only a machine of NONE is picked
    "aversion",  # 1 to make the dispatcher count a setup twice, for the time it takes from others
    "has_families",
    "improved",
    random=np.uint64,
    energy=np.float64,
    temperature=np.float64,
    end_price=np.float64,
)


class Queues(NamedTuple):
    slots: Array  # [stage, place] SLOT
    kept: Array  # the same, as last accepted
    best: Array  # [job or machine, stage, place]
    arrivals: Array  # [stage, job]; the last row holds the completions
    places: Array  # [stage, job], with a spare row
    changed: Array  # [stage] the first place that may differ from `kept`, with a spare one


@subroutine
def _sort_by_arrival(floor: Floor, queues: Queues, state: Any, stage: int, start: int) -> int:
    """Sort a queue that is in order before `start`. Gives the first place that has changed."""
    slots, rank = queues.slots[stage], queues.places[0]
    for place in range(max(start, floor.num_first), state.length):
        job, machine = slots[place].job, slots[place].machine
        key = queues.arrivals[stage, job]
        while place > floor.num_first:
            ahead, slot = slots[place - 1], slots[place]
            if ahead.key < key or (ahead.key == key and rank[ahead.job] <= rank[job]):
                break
            slot.job, slot.machine, slot.key = ahead.job, ahead.machine, ahead.key
            place -= 1
        slot = slots[place]
        slot.job, slot.machine, slot.key = job, machine, key
        start = min(start, place)
    return start


@inline
def _rewind(floor: Floor, slots: Array, stage: int, start: int) -> None:
    """Put a stage's machines as the slots before `start` leave them."""
    for machine in range(floor.stages[stage], floor.stages[stage + 1]):
        station = floor.stations[machine]
        station.free, station.last, station.stop = station.ready, NONE, station.first_stop
    unseen = floor.stages[stage + 1] - floor.stages[stage]
    while unseen and start:
        start -= 1
        slot = slots[start]
        station = floor.stations[slot.machine]
        if slot.machine != NONE and station.last == NONE:
            station.free, station.last, station.stop = slot.free, slot.job, slot.stop
            unseen -= 1


@inline
def _choose(floor: Floor, stage: int, job: int, arrival: int, aversion: int) -> int:
    """Give the machine on which a job's processing would end first."""
    chosen, soonest = NONE, NEVER
    for machine in range(floor.stages[stage], floor.stages[stage + 1]):
        if floor.times[job, machine].processing != NONE:
            end, _, _, setup = go_next(floor, machine, job, arrival)
            end += aversion * setup
            chosen, soonest = machine if end < soonest else chosen, min(end, soonest)
    return chosen


@inline
def _time_stage(floor: Floor, queues: Queues, state: Any, stage: int, start: int) -> int:
    """Time a queue from `start` on. Gives the first place in the next whose arrival changes."""
    slots, changed = queues.slots[stage], state.length
    arrivals, departures = queues.arrivals[stage], queues.arrivals[stage + 1]
    places, next_places = queues.places[stage], queues.places[stage + 1]
    choosing = state.dispatching and floor.stages[stage + 1] - floor.stages[stage] > 1
    dispatching, setups, moves = state.dispatching, 0, 0
    if start:
        setups, moves = slots[start - 1].setups, slots[start - 1].moves
    _rewind(floor, slots, stage, start)
    for place in range(start, state.length):
        slot = slots[place]
        job: Any = np.uint32(slot.job)  # unsigned, so that indexing has no case for negatives
        machine = slot.machine
        key = departure = arrival = arrivals[job]
        if choosing or machine == NONE:
            slot.machine = machine = _choose(floor, stage, job, arrival, state.aversion)
        if machine >= 0:
            station, times = floor.stations[machine], floor.times[job, machine]
            end, free, stop, setup = go_next(floor, machine, job, arrival)
            setups, moves = setups + setup, moves + (times.followed != station.last)
            station.free, station.last, station.stop = free, job, stop
            slot.free, slot.stop = free, stop
            key = arrival if dispatching else end - times.processing
            departure = end + times.transfer
        slot.key, slot.departure, slot.setups, slot.moves = key, departure, setups, moves
        changed = min(changed, next_places[job] + NEVER * (departure == departures[job]))
        places[job], departures[job] = place, departure
    floor.goals[SETUP].value += setups
    floor.goals[MOVES].value += moves
    return int(changed)


@inline
def energy(floor: Floor) -> float:
    """Give what annealing lowers: each goal at its price, and a penalty for passing its cap."""
    total = 0.0
    for index in range(len(GOALS)):
        goal = floor.goals[index]
        total += goal.price * goal.value + goal.penalty * max(0, goal.value - goal.cap)
    return total if floor.goals[MAKESPAN].value <= floor.horizon else np.inf


@lean_kernel
def retime(floor: Floor, queues: Queues, state: Any, stages: int) -> float:
    """Time what has `changed` in the first `stages`, fill in the goals and give the energy."""
    changed, makespan, ends = queues.changed, 0, 0.0
    floor.goals[SETUP].value = floor.goals[MOVES].value = 0
    for stage in range(stages):
        if state.dispatching and stage:
            changed[stage] = _sort_by_arrival(floor, queues, state, stage, changed[stage])
        following = _time_stage(floor, queues, state, stage, changed[stage])
        changed[stage + 1] = min(changed[stage + 1], following)
        for machine in range(floor.stages[stage], floor.stages[stage + 1]):
            station = floor.stations[machine]
            makespan = max(makespan, station.free * (station.last != NONE))
            ends += station.free
    cost_completions(floor, queues.arrivals[stages], makespan)
    return float(energy(floor) + state.end_price * ends)
