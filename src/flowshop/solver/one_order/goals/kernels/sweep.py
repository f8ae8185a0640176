"""Annealing for tardiness on lanes.

A front sweeps over the order. There, lane 0 keeps the order and each other lane tries an exchange.
All lanes then time the same later jobs, and one of them is drawn with Boltzmann's odds.
"""

from typing import Any, NamedTuple

import numpy as np

from flowshop.solver.compiled.chance import random_below, random_distance
from flowshop.solver.compiled.flags import on
from flowshop.solver.compiled.jit import Array, inline, lean_kernel, subroutine
from flowshop.solver.compiled.lanes import (
    Lanes,
    bits,
    lane,
    lane_count,
    load,
    load_like,
    lowest_bit,
    singles,
    splat,
    spread,
    store,
    where,
)
from flowshop.solver.one_order.kernels.shop import PROCESSING, SETUP, Shop
from flowshop.solver.one_order.kernels.steps import (
    families,
    leave_block,
    pass_through,
    visit,
    whole_setup,
)

# The rows of `cuts`. The stretches from A to B and from C to D change places.
A, B, C, D, PLACE, PLACE_BEFORE, CUTS_SIZE = range(7)
# Per cent of the draws that move a few jobs together, a family's run, or go far.
_BLOCKS, _RUNS, _FAR = 10, 40, 35
# Hopeless draws are dropped, with a look after every so many jobs.
_STRIDE = 12

STATE = np.dtype(
    [
        ("random", "u8"),
        ("front", "i8"),
        ("reach", "i8"),  # how far a job may go
        ("sight", "i8"),  # how many jobs past an exchange are timed; the rest is estimated
        ("temperature", "f8"),
        ("heat", "f8"),  # more temperature, for each unit of `late_weight` at the front
        ("cost", "f8"),  # follows the estimates
        ("best_cost", "f8"),
    ]
)


class Sweep(NamedTuple):
    """The shop that goes with it has one block, which holds each lane's job of the moment."""

    order: Array
    best: Array
    spare: Array
    cursors: Array
    planes: Array  # those of `times` that are not all 0
    head: Array  # [machine, lane] when the jobs before the front leave it free
    free: Array  # [machine, lane]
    cuts: Array  # [row, lane] counted from the front
    due: Array  # [job]
    weight: Array  # [job]
    late_weight: Array  # [position] what a tick's delay from there on costs
    noise: Array  # from Gumbel's distribution


@subroutine
def _propose(shop: Shop, sweep: Sweep, state: Any) -> int:
    """Give odd lanes swaps, and even lanes insertions. Gives how many positions they span."""
    cuts, order, front = sweep.cuts, sweep.order, state.front
    room, width = shop.num_jobs - front, lane_count(sweep.free)
    length = 2 + random_below(state, 3) if random_below(state, 100) < _BLOCKS else 1
    gap = width // 2
    if random_below(state, 100) < _FAR:
        gap += random_distance(state, state.reach)
    backward = random_below(state, 2)
    if on(shop.has_changeovers) and random_below(state, 100) < _RUNS:
        # Take along the jobs of the same family that follow.
        first, length = min(front + gap * backward, shop.num_jobs - 1), 1
        while first + length < shop.num_jobs and length < state.reach:
            if shop.family[order[first + length]] != shop.family[order[first]]:
                break
            length += 1
    span = min(room, length + gap)
    for index in range(1, width):
        end = span - index // 2
        a, b, c, d = 0, length, end - 1 if index & 1 else length, end
        if backward and not index & 1:
            a, b, c, d = span - end, span - length, span - length, span
        if end <= length:
            a = b = c = d = 0
        cuts[A, index], cuts[B, index], cuts[C, index], cuts[D, index] = a, b, c, d
    return int(span)


@inline
def _places(cuts: Array, row: int) -> Lanes:
    """Give the place, counted from 1 at the front, of the job that each lane has in a row."""
    a, b, c, d = load(cuts, A, 0), load(cuts, B, 0), load(cuts, C, 0), load(cuts, D, 0)
    at = spread(a, row + 1)
    place = where(at <= a + d - c, at + c - a, at + b + c - (a + d))
    place = where(at <= a + d - b, place, at + b - d)
    return where((a < at) & (at <= d), place, at)


@subroutine
def _time_exchanges(shop: Shop, sweep: Sweep, front: int, span: int) -> Lanes:
    """Time the rows in which the lanes differ. Gives their costs less that of lane 0."""
    order, cuts, times, free = sweep.order, sweep.cuts, shop.block_times, sweep.free
    before = spread(cuts, 0)
    total = singles(before)
    for row in range(span):
        place = _places(cuts, row)
        store(place, cuts, PLACE, 0)
        store(before, cuts, PLACE_BEFORE, 0)
        time, due, weight, left = place, place, total, (1 << lane_count(place)) - 1
        while left:  # few different jobs fill a row
            index = lowest_bit(left)
            job, mask = order[front + cuts[PLACE, index] - 1], place == splat(cuts, PLACE, index)
            for plane in sweep.planes:
                for machine in range(shop.num_machines):
                    own = splat(shop.times, job, machine, plane)
                    own = where(mask, own, load(times, 0, machine, plane, 0))
                    store(own, times, 0, machine, plane, 0)
            if on(shop.has_changeovers):
                mask = mask & (before == splat(cuts, PLACE_BEFORE, index))
                last = front + cuts[PLACE_BEFORE, index] - 1
                change = families(shop, order[last] if last >= 0 else -1, job)
                for machine in range(shop.num_machines):
                    own = whole_setup(shop, change, job, machine)
                    own = where(mask, own, load(times, 0, machine, SETUP, 0))
                    store(own, times, 0, machine, SETUP, 0)
            time = where(mask, splat(shop.release, job), time)
            due = where(mask, splat(sweep.due, job), due)
            weight = where(mask, spread(total, sweep.weight[job]), weight)
            left &= ~bits(mask)
        for machine in range(shop.num_machines):
            setup, work = load(times, 0, machine, SETUP, 0), load(times, 0, machine, PROCESSING, 0)
            end = visit(shop, sweep.cursors, machine, load(free, machine, 0), time, setup, work)
            end, time = leave_block(shop, sweep.cursors, 0, machine, end)
            store(end, free, machine, 0)
        cost = singles(time - due) * weight
        total, before = total + (cost - spread(cost, lane(cost, 0))), place
    return total


@subroutine
def _time_rows(shop: Shop, sweep: Sweep, free: Array, since: int, until: int) -> Lanes:
    """Time positions that all lanes share. Gives their costs less that of lane 0."""
    total = singles(spread(free, 0))
    for at in range(since, until):
        job = sweep.order[at]
        time = splat(shop.release, job)
        change = families(shop, sweep.order[at - 1] if at else -1, job)
        for machine in range(shop.num_machines):
            setup, head = whole_setup(shop, change, job, machine), load(free, machine, 0)
            head, time = pass_through(shop, sweep.cursors, job, machine, head, time, setup)
            store(head, free, machine, 0)
        cost = singles(time - splat(sweep.due, job)) * spread(total, sweep.weight[job])
        total = total + (cost - spread(cost, lane(cost, 0)))
    return total


@inline
def _delays(shop: Shop, free: Array) -> tuple[Lanes, Lanes]:
    """Give by how much the machines are free later than in lane 0: at least, and on average."""
    summed = singles(spread(free, 0))
    least = spread(summed, np.inf)
    for machine in range(shop.num_machines):
        ends, unmoved = load(free, machine, 0), splat(free, machine, 0)
        delay = singles(ends - unmoved) - singles(unmoved - ends)
        least, summed = min(least, delay), summed + delay
    return least, summed / spread(summed, shop.num_machines)


@subroutine
def _try_exchanges(shop: Shop, sweep: Sweep, state: Any) -> int:
    """Make one draw at the front. Gives about how many rows were timed."""
    order, cuts, front, jobs = sweep.order, sweep.cuts, state.front, shop.num_jobs
    span = min(_propose(shop, sweep, state) + on(shop.has_changeovers), jobs - front)
    for machine in range(shop.num_machines):
        store(load(sweep.head, machine, 0), sweep.free, machine, 0)
    total = _time_exchanges(shop, sweep, front, span)
    noise = load_like(total, sweep.noise, random_below(state, len(sweep.noise) - 16))
    allowed = (noise - spread(total, lane(noise, 0))) * spread(
        total, state.temperature + state.heat * sweep.late_weight[front]
    )
    at, until = front + span, min(jobs, front + span + state.sight)
    while at < jobs:
        least, mean = _delays(shop, sweep.free)
        price = spread(total, sweep.late_weight[at])
        if not bits(total + least * price < allowed):
            return int(at - front + 3 * span)
        if at >= until:
            total = total + mean * price
            break
        total = total + _time_rows(shop, sweep, sweep.free, at, min(jobs, at + _STRIDE))
        at = min(jobs, at + _STRIDE)
    score, chosen = total - allowed, 0
    for index in range(1, lane_count(total)):
        if lane(score, index) < lane(score, chosen) and cuts[D, index]:
            chosen = index
    for row in range(span if chosen else 0):
        sweep.spare[row] = order[front + lane(_places(cuts, row), chosen) - 1]
    for row in range(span if chosen else 0):
        order[front + row] = sweep.spare[row]
    state.cost += lane(total, chosen)
    return int(at - front + 3 * span)


@lean_kernel
def sweep_on(shop: Shop, sweep: Sweep, state: Any, work: int) -> None:
    """Move the front on until about `work` rows have been timed."""
    while work > 0:
        front = state.front
        for machine in range(0 if front else shop.num_machines):
            store(splat(shop.start, machine), sweep.head, machine, 0)
        work -= _try_exchanges(shop, sweep, state)
        _time_rows(shop, sweep, sweep.head, front, front + 1)
        state.front = (front + 1) % shop.num_jobs
        if state.cost < state.best_cost:
            state.best_cost = state.cost
            for at in range(shop.num_jobs):
                sweep.best[at] = sweep.order[at]
