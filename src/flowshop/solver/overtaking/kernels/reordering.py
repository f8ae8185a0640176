"""Simulated annealing on the order that the dispatcher turns into a plan."""

from typing import Any

import numpy as np

from flowshop.solver.compiled.chance import random_allowance, random_below, random_distance
from flowshop.solver.compiled.jit import inline, lean_kernel
from flowshop.solver.overtaking.kernels.floor import Floor, within_limits
from flowshop.solver.overtaking.kernels.timing import Queues, retime

_LOOK_AHEAD = 24


@inline
def _swap(one: Any, other: Any) -> None:
    one.job, one.machine, other.job, other.machine = other.job, other.machine, one.job, one.machine


@inline
def _propose(floor: Floor, queues: Queues, state: Any) -> None:
    """Swap two jobs, or move one, perhaps to its family or with those of it that follow."""
    slots, jobs, first, size = queues.slots[0], floor.jobs, floor.num_first, floor.num_jobs
    source, target, step = first + random_below(state, size - first), size, 1
    while not first <= target < size:
        step = 2 * random_below(state, 2) - 1
        target = source + step * random_distance(state, size - first - 1)
    family, kind = jobs[slots[source].job].family, random_below(state, 100)
    if state.has_families and random_below(state, 2):
        for place in range(target, target + step * _LOOK_AHEAD, step):
            if first <= place < size and jobs[slots[place].job].family == family:
                target = place
                break
    queues.changed[0] = min(source, target)
    if kind < 35:
        _swap(slots[source], slots[target])
        return
    count = 1
    while state.has_families and kind < 60 and count < abs(target - source):
        if jobs[slots[source + step * count].job].family != family:
            break
        count += 1
    for _ in range(count):
        for place in range(source, target, step):
            _swap(slots[place], slots[place + step])


@inline
def _settle(floor: Floor, queues: Queues, accept: bool) -> None:
    """Keep the changes, or take them back."""
    for stage in range(floor.num_stages):
        slots, kept = queues.slots[stage], queues.kept[stage]
        places, departures = queues.places[stage], queues.arrivals[stage + 1]
        for place in range(queues.changed[stage], floor.num_jobs):
            if accept:
                kept[place] = slots[place]
            else:
                slots[place] = slot = kept[place]
                places[slot.job], departures[slot.job] = place, slot.departure
        queues.changed[stage] = floor.num_jobs


@lean_kernel
def reorder(floor: Floor, queues: Queues, state: Any, objective: int, moves: int) -> None:
    """Try `moves` changes. A plan within the limits goes to `best`, and lowers the objective's."""
    for _ in range(moves):
        _propose(floor, queues, state)
        energy = retime(floor, queues, state, floor.num_stages)
        if energy < np.inf and within_limits(floor.goals):
            floor.goals[objective].limit, state.improved = floor.goals[objective].value - 1, True
            for goal in range(len(floor.goals)):
                floor.goals[goal].best = floor.goals[goal].value
            for stage in range(floor.num_stages):
                for place in range(floor.num_jobs):
                    slot = queues.slots[stage, place]
                    queues.best[0, stage, place] = slot.job
                    queues.best[1, stage, place] = slot.machine
        accept = energy <= state.energy + random_allowance(state, state.temperature)
        if accept:
            state.energy = energy
        _settle(floor, queues, accept)
