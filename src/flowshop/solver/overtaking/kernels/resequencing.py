"""Simulated annealing on the sequences: try a batch of moves, and take one at most."""

from typing import Any

import numpy as np

from flowshop.solver.compiled.chance import random_below
from flowshop.solver.compiled.jit import Array, inline, lean_kernel, subroutine
from flowshop.solver.compiled.lanes import bits, load_like, lowest_bit, spread, store, where
from flowshop.solver.overtaking.kernels.floor import GOALS, MAKESPAN, Floor, record
from flowshop.solver.overtaking.kernels.moves import propose
from flowshop.solver.overtaking.kernels.trials import (
    ALL_LANES,
    FREE,
    LANES,
    Trials,
    row,
    time_trials,
)

ENERGY, HANDICAPPED = len(GOALS), len(GOALS) + 1
STATE = record(
    *("objective", "has_families", "improved"),
    "magnitudes",  # how many powers of two a move's distance is drawn from
    *("lane_bit", "linked"),  # the lane that is being changed, and the new visits so far
    random=np.uint64,
    energy=np.float64,
    temperature=np.float64,
    end_price=np.float64,
)
_BATCHES_BETWEEN_SORTS = 32


@inline
def _price(floor: Floor, trials: Trials, state: Any) -> int:
    """Fill in the energies, as `timing.energy` does. Gives the lanes that are within the limits."""
    energy = zero = spread(row(trials, trials.values, 0), 0)
    for machine in range(len(trials.machines)):
        energy = energy + row(trials, trials.machines[machine], FREE)
    energy = energy * spread(zero, state.end_price)
    within = dated = row(trials, trials.values, MAKESPAN) <= spread(zero, floor.horizon)
    for index in range(len(GOALS)):
        goal, value = floor.goals[index], row(trials, trials.values, index)
        excess = max(value - spread(zero, goal.cap), zero)
        energy = energy + value * spread(zero, goal.price) + excess * spread(zero, goal.penalty)
        within = within & (value <= spread(zero, goal.limit))
    store(where(dated, energy, spread(zero, np.inf)), trials.values, ENERGY, 0)
    return int(bits(within))


@inline
def _choose(trials: Trials, state: Any) -> int:
    """Give the lane that passes its random threshold by most, or LANES if none does."""
    energy = row(trials, trials.values, ENERGY)
    rise = energy - spread(energy, state.energy)
    draws = load_like(rise, trials.allowances, random_below(state, len(trials.allowances) - LANES))
    # A move that changes nothing must not keep out one that does.
    idle = rise == spread(rise, 0)
    margin = rise - draws * spread(rise, state.temperature)
    store(where(idle, draws * spread(rise, -1e-9), margin), trials.values, HANDICAPPED, 0)
    chosen, least = LANES, 0.0
    for index in range(LANES):
        value = trials.values[HANDICAPPED, index]
        chosen, least = index if value < least else chosen, min(value, least)
    return chosen


@subroutine
def _read_queue(
    floor: Floor, trials: Trials, stage: int, lane: int, jobs: Array, machines: Array
) -> None:
    place, visit = 0, trials.visits[stage * (floor.num_jobs + 1)]
    while place < floor.num_jobs:
        visit = trials.visits[visit.next]
        jobs[place], machines[place] = visit.job, visit.machine
        place += (visit.lanes >> lane) & 1


@inline
def _adopt(floor: Floor, trials: Trials, lane: int) -> None:
    """Make a lane's plan the common one, on the stages that its move has touched."""
    size, jobs, machines = floor.num_jobs, trials.spare[0], trials.spare[1]
    replaced = trials.origins[trials.linked[lane] : trials.linked[lane + 1]]
    if not len(replaced):
        return
    for stage in range(replaced[0, 0] // (size + 1), replaced[-1, 0] // (size + 1) + 1):
        _read_queue(floor, trials, stage, lane, jobs, machines)
        for place in range(size):
            trials.places[stage, jobs[place]] = index = stage * (size + 1) + 1 + place
            trials.visits[index].job, trials.visits[index].machine = jobs[place], machines[place]


@inline
def _sort_by_start(floor: Floor, trials: Trials) -> None:
    """Make neighbours in a queue near in time. This changes no machine's sequence."""
    visits, size = trials.visits, floor.num_jobs
    for stage in range(floor.num_stages):
        low = stage * (size + 1) + 1 + floor.num_first
        for index in range(low, (stage + 1) * (size + 1)):
            job, machine, start = visits[index].job, visits[index].machine, visits[index].start
            while index > low and visits[index - 1].start > start:
                ahead, visit = visits[index - 1], visits[index]
                if ahead.machine == machine >= 0:
                    break
                visit.job, visit.machine, visit.start = ahead.job, ahead.machine, ahead.start
                trials.places[stage, ahead.job] = index
                index -= 1
            visits[index].job, visits[index].machine, visits[index].start = job, machine, start
            trials.places[stage, job] = index


@lean_kernel
def resequence(floor: Floor, trials: Trials, state: Any, best: Array, batches: int) -> None:
    """Try so many batches. A plan within the limits goes to `best`, and lowers the objective's."""
    for batch in range(batches):
        rests = batch % _BATCHES_BETWEEN_SORTS == 0  # it times the plan as it is
        state.linked = 0
        for lane in range(0 if rests else LANES):
            state.lane_bit, trials.linked[lane] = 1 << lane, state.linked
            propose(floor, trials, state)
        trials.linked[LANES] = state.linked
        time_trials(floor, trials)
        within, chosen = _price(floor, trials, state), _choose(trials, state)
        if within:
            lane, state.improved = lowest_bit(within), True
            floor.goals[state.objective].limit = trials.values[state.objective, lane] - 1
            for stage in range(floor.num_stages):
                _read_queue(floor, trials, stage, lane, best[0, stage], best[1, stage])
        if rests:
            state.energy = trials.values[ENERGY, 0]
            for goal in range(len(GOALS)):
                floor.goals[goal].value = trials.values[goal, 0]
            _sort_by_start(floor, trials)
        elif chosen < LANES:
            state.energy = trials.values[ENERGY, chosen]
            _adopt(floor, trials, chosen)
        for new in range(state.linked):
            old, after = trials.origins[new, 0], trials.origins[new, 1]
            trials.visits[old].lanes, trials.visits[after].next = ALL_LANES, after + 1
