"""Random changes to a plan's queues. Each notes the first place that it touches in `changed`."""

from typing import Any

from flowshop.solver.compiled.chance import random_below, random_distance
from flowshop.solver.compiled.jit import subroutine
from flowshop.solver.overtaking.kernels.floor import NONE, Floor
from flowshop.solver.overtaking.kernels.timing import Queues

_LOOK_AHEAD = 24
# Where a job that is moved next to another one goes.
_OWN_MACHINE, _ITS_MACHINE, _DISPATCHED = range(3)


@subroutine
def _assign(floor: Floor, slot: Any, machine: int) -> None:
    if machine != NONE and floor.times[slot.job, machine].processing != NONE:
        slot.machine = machine


@subroutine
def _swap(floor: Floor, queues: Queues, stage: int, job: int, other: int) -> None:
    """Let two jobs take each other's place, and machine if they can."""
    places = queues.places[stage]
    here, there = places[job], places[other]
    one, two = queues.slots[stage, here], queues.slots[stage, there]
    machine, other_machine = one.machine, two.machine
    one.job, one.machine, two.job, two.machine = other, other_machine, job, machine
    _assign(floor, one, machine)
    _assign(floor, two, other_machine)
    places[job], places[other] = there, here
    queues.changed[stage] = min(queues.changed[stage], here, there)


@subroutine
def _put_beside(
    floor: Floor, queues: Queues, stage: int, job: int, other: int, after: bool, where: int
) -> None:
    slots, places = queues.slots[stage], queues.places[stage]
    source, target = places[job], places[other]
    machine, other_machine = slots[source].machine, slots[target].machine
    target += after - (source < target)
    step = 1 if source < target else -1
    for place in range(source, target, step):
        slot, neighbour = slots[place], slots[place + step]
        slot.job, slot.machine = neighbour.job, neighbour.machine
        places[slot.job] = place
    slots[target].job, places[job] = job, target
    slots[target].machine = NONE if where == _DISPATCHED else machine
    if where == _ITS_MACHINE:
        _assign(floor, slots[target], other_machine)
    queues.changed[stage] = min(queues.changed[stage], source, target)


@subroutine
def _cross(floor: Floor, queues: Queues, stage: int, start: int, end: int, other: int) -> None:
    """Let the machine at `start` and another exchange their jobs, up to the place `end`."""
    machine = queues.slots[stage, start].machine
    for place in range(start, end):
        slot = queues.slots[stage, place]
        if slot.machine == machine or slot.machine == other:
            _assign(floor, slot, machine + other - slot.machine)
    queues.changed[stage] = start


@subroutine
def _relative(floor: Floor, queues: Queues, stage: int, job: int, place: int, step: int) -> int:
    """Give a job of the same family at or soon past a place, or else the job at that place."""
    for ahead in range(place, place + step * _LOOK_AHEAD, step):
        if floor.num_first <= ahead < floor.num_jobs:
            other = queues.slots[stage, ahead].job
            if other != job and floor.jobs[other].family == floor.jobs[job].family:
                return int(other)
    return int(queues.slots[stage, place].job)


@subroutine
def propose(floor: Floor, queues: Queues, state: Any) -> None:
    """Make one random move."""
    first, size = floor.num_first, floor.num_jobs
    pivot = 0 if state.choosing else random_below(state, floor.num_stages)
    place = random_below(state, size)
    job, machine = queues.slots[pivot, place].job, queues.slots[pivot, place].machine
    width, kind = floor.stages[pivot + 1] - floor.stages[pivot], random_below(state, 100)

    stays = place < first or size - first < 2
    if stays or (kind < 12 and width > 1 and machine != NONE and not state.choosing):
        if machine != NONE:
            other = (machine - floor.stages[pivot] + 1 + random_below(state, width - 1)) % width
            length = size if kind < 2 else random_distance(state, size) if kind < 8 else 1
            end = min(size, place + length)
            _cross(floor, queues, pivot, place, end, floor.stages[pivot] + other)
        return

    target, step = NONE, 1
    while not first <= target < size:
        step = 2 * random_below(state, 2) - 1
        target = place + step * random_distance(state, size - first - 1)
    other = queues.slots[pivot, target].job
    if state.has_families and random_below(state, 2):
        other = _relative(floor, queues, pivot, job, target, step)
    # All stages, those up to the pivot or from it on, or the pivot alone.
    scope = 3 if state.choosing else random_below(state, 6)
    low = pivot if scope == 2 or scope == 3 else 0
    high = pivot + 1 if scope == 1 or scope == 3 else floor.num_stages

    if kind >= 65:
        for stage in range(low, high):
            _swap(floor, queues, stage, job, other)
        return

    # Jobs of one family that follow each other on a machine may move together.
    count, block = 1, queues.block
    block[0] = job
    if state.has_families and kind >= 45:
        for ahead in range(place + 1, min(size, place + len(block))):
            slot = queues.slots[pivot, ahead]
            if state.choosing or slot.machine == machine:
                if slot.job == other or floor.jobs[slot.job].family != floor.jobs[job].family:
                    break
                block[count], count = slot.job, count + 1
    where, at_pivot = random_below(state, 3), random_below(state, 2)
    after = (step > 0) != (random_below(state, 4) == 0)
    for stage in range(low, high):
        how = _ITS_MACHINE if stage == pivot and at_pivot else where
        for index in range(count):
            moved = block[count - 1 - index if after else index]
            _put_beside(floor, queues, stage, moved, other, after, how)
