"""Anneal the makespan of a plain line of equal machines, eight orders at a time.

The front half of an order is dispatched forward, and the back half backward from the last stage.
In each stage the machine that is free first takes the longest back part.

A job travels as a key: a time in the high bits and its number in the low ones. A stage keeps its
machines' last keys sorted, and each new job pushes out the least. That is the next job to arrive
at the next stage, so dispatching needs no sort and no branch, and each lane can hold any order.
"""

from typing import Any, NamedTuple

import numpy as np

from flowshop.solver.compiled.chance import random_below
from flowshop.solver.compiled.jit import Array, inline, lean_kernel, subroutine
from flowshop.solver.compiled.lanes import (
    Lanes,
    lane,
    load,
    singles,
    splat,
    spread,
    store,
    where,
    with_lane,
)
from flowshop.solver.overtaking.kernels.floor import record

LANES = 8
FRONT, BACK, BOTH = range(3)
IN_REGISTERS = 5  # machines of a stage; any more are kept in memory
LAST_KEY = 2**31 - 1
STATE = record("job_mask", "makespan", "best", random=np.uint64, softness=np.float64)
# Chances, in percent, and how many places count as near an end and as a short move.
_ACROSS, _NEAR_END, _SHORT, _SWAP = 20, 55, 55, 55
_END_PLACES, _SHORT_PLACES = 15, 6


class Halves(NamedTuple):
    widths: Array  # [stage]
    starts: Array  # [stage] its first machine
    keys: Array  # [stage, job] its time there, as a key
    order: Array
    best: Array  # the best order met
    orders: Array  # [position, lane]
    stream: Array  # [position, lane] the keys on their way from stage to stage
    ends: Array  # [FRONT or BACK, machine, lane] sorted within each stage
    kept_ends: Array  # [FRONT or BACK, machine] those of `order`
    queues: Array  # [stage, place] lane 0 as a plan
    handicaps: Array  # random factors, up to 1, on a candidate's soft makespan


@inline
def _keys_of(keys: Array, stream: Array, position: int, mask: Any) -> Lanes:
    found = spread(stream, 0)
    for index in range(LANES):
        found = with_lane(found, index, keys[np.uint32(stream[position, index] & mask)])
    return found


@inline
def _sink(stream: Array, start: int, end: int, key: Lanes) -> Lanes:
    """Put a key among some sorted ones, and take out the least."""
    least = min(key, load(stream, start, 0))
    for position in range(start, end):
        key = max(key, load(stream, position, 0))
        above = load(stream, position + 1, 0) if position + 1 < end else key
        store(min(key, above), stream, position, 0)
    return least


@inline
def _pass_stage(keys: Array, stream: Array, size: int, width: int, mask: Any) -> None:
    """Work off the first `size` keys. They come out in order, `width` positions further on."""
    for machine in range(max(width, IN_REGISTERS)):
        store(spread(stream, -1 if machine < width else LAST_KEY), stream, size + machine, 0)
    a, b, c = load(stream, size, 0), load(stream, size + 1, 0), load(stream, size + 2, 0)
    d, e = load(stream, size + 3, 0), load(stream, size + 4, 0)
    times = spread(stream, ~np.int64(mask))
    for position in range(size):
        work = _keys_of(keys, stream, position, mask)
        key = (max(a, load(stream, position, 0)) & times) + work
        store(a, stream, position, 0)
        a, key = min(key, b), max(key, b)
        b, key = min(key, c), max(key, c)
        c, key = min(key, d), max(key, d)
        d, e = min(key, e), max(key, e)
        if width > IN_REGISTERS:
            e = _sink(stream, size + IN_REGISTERS, size + width, e)
    store(a, stream, size, 0)
    store(b, stream, size + 1, 0)
    store(c, stream, size + 2, 0)
    store(d, stream, size + 3, 0)
    store(e, stream, size + 4, 0)


@subroutine
def _dispatch(halves: Halves, state: Any, side: int, as_plan: bool) -> None:
    """Fill in one side's `ends` for `orders`, and if asked its part of `queues`."""
    jobs, stages, mask = len(halves.order), len(halves.widths), np.uint32(state.job_mask)
    size, stream = (jobs + side) // 2, halves.stream
    for position in range(size):
        source = jobs - 1 - position if side else position
        store(load(halves.orders, source, 0), stream, position, 0)
    for step in range(stages):
        stage = stages - 1 - step if side else step
        width = halves.widths[stage]
        for position in range(size if as_plan and side == FRONT else 0):
            halves.queues[stage, position] = stream[position, 0] & mask
        _pass_stage(halves.keys[stage], stream, size, width, mask)
        for machine in range(width):
            end = max(load(stream, size + machine, 0), spread(stream, 0))
            at = halves.starts[stage] + (width - 1 - machine if side else machine)
            store(end & spread(stream, ~state.job_mask), halves.ends, side, at, 0)
        stream = stream[width:]
        for position in range(size if as_plan and side == BACK else 0):
            halves.queues[stage, jobs - 1 - position] = stream[position, 0] & mask


@inline
def _join(halves: Halves, state: Any, side: int) -> tuple[Lanes, Lanes]:
    """Give the makespans, and the soft ones: the sum of exp(length / softness) over the machines.

    Lengths count from `state.makespan`, and exp(x) is taken as (1 + x / 32)^32.
    """
    longest, soft = spread(halves.ends, 0), spread(halves.handicaps, 0)
    scale = 1 / (32 * state.softness)
    slope, level = spread(soft, scale), spread(soft, 1 - state.makespan * scale)
    for machine in range(halves.ends.shape[1]):
        front, back = load(halves.ends, FRONT, machine, 0), load(halves.ends, BACK, machine, 0)
        front = splat(halves.kept_ends, FRONT, machine) if side == BACK else front
        length = front + (splat(halves.kept_ends, BACK, machine) if side == FRONT else back)
        term = max(singles(length) * slope + level, spread(soft, 0.1))
        for _ in range(5):
            term = term * term
        longest, soft = max(longest, length), soft + term
    return longest, soft


@inline
def _propose(halves: Halves, state: Any, side: int) -> None:
    """Make a move in each lane, within one half or anywhere."""
    orders, jobs = halves.orders, len(halves.order)
    size = jobs if side == BOTH else (jobs + side) // 2
    for index in range(LANES):
        near_end = random_below(state, 100) < _NEAR_END
        source = random_below(state, min(size, _END_PLACES) if near_end else size)
        if side == BOTH:
            target = random_below(state, size - 1)
            target += target >= source
        else:
            reach = _SHORT_PLACES if random_below(state, 100) < _SHORT else size
            low, high = max(0, source - reach), min(size - 1, source + reach)
            target = low + random_below(state, high - low)
            target += target >= source
        if random_below(state, 2):
            source, target = target, source
        if side == BACK or (side == BOTH and random_below(state, 2)):
            source, target = jobs - 1 - source, jobs - 1 - target
        job = orders[source, index]
        if random_below(state, 100) < _SWAP:
            orders[source, index] = orders[target, index]
        else:
            step = 1 if source < target else -1
            for position in range(source, target, step):
                orders[position, index] = orders[position + step, index]
        orders[target, index] = job


@lean_kernel
def anneal_halves(halves: Halves, state: Any, batches: int, as_plan: bool) -> None:
    """Time `order`, and then try so many batches of moves. Any better order goes to `best`."""
    order, orders, energy = halves.order, halves.orders, np.inf
    for batch in range(batches + 1):
        for position in range(len(order)):
            store(splat(order, position), orders, position, 0)
        side = BOTH
        if batch:
            side = BOTH if random_below(state, 100) < _ACROSS else batch % 2
            _propose(halves, state, side)
        for half in range(2):
            if side != 1 - half:
                _dispatch(halves, state, half, as_plan)
        if not batch:
            state.makespan = lane(_join(halves, state, side)[0], 0)
        longest, soft = _join(halves, state, side)
        for index in range(LANES):
            if lane(longest, index) < state.best:
                state.best = lane(longest, index)
                for position in range(len(order)):
                    halves.best[position] = orders[position, index]
        draw = random_below(state, len(halves.handicaps) - LANES)
        # A move that changes nothing must not keep out one that does.
        idle = soft == spread(soft, energy)
        handicapped, index = where(idle, soft + soft, soft * load(halves.handicaps, draw)), 0
        for other in range(1, LANES):
            index = other if lane(handicapped, other) < lane(handicapped, index) else index
        if lane(handicapped, index) <= energy:
            energy = lane(soft, index)
            for position in range(len(order)):
                order[position] = orders[position, index]
            for half in range(2):
                for machine in range(halves.ends.shape[1] if side != 1 - half else 0):
                    halves.kept_ends[half, machine] = halves.ends[half, machine, index]
