"""Simulated annealing on a plan's queues."""

from typing import Any

import numpy as np

from flowshop.solver.compiled.chance import random_allowance
from flowshop.solver.compiled.jit import inline, lean_kernel
from flowshop.solver.overtaking.kernels.floor import Floor, within_limits
from flowshop.solver.overtaking.kernels.moves import propose
from flowshop.solver.overtaking.kernels.timing import Queues, retime, sort_queue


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
def anneal(floor: Floor, queues: Queues, state: Any, objective: int, moves: int) -> None:
    """Try `moves` changes. A plan within the limits goes to `best`, and lowers the objective's."""
    for move in range(moves):
        if state.by_arrival or (move + 1) % floor.num_jobs:
            propose(floor, queues, state)
        else:
            # Neighbours in a queue should be near in time. This changes no machine's sequence.
            for stage in range(floor.num_stages):
                queues.changed[stage] = sort_queue(floor, queues, state, stage, 0)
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
