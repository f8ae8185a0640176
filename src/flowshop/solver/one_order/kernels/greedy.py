"""Iterated greedy (Ruiz and Stützle, 2007), in moves small enough to pause between.

A round takes some jobs out, improves what is left (Dubois-Lacoste et al., 2017), puts them back
where they fit best, and improves again. Starting with every job out gives NEH.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from flowshop.solver.compiled.chance import random_allowance, random_below
from flowshop.solver.compiled.jit import Array, inline, lean_kernel, subroutine
from flowshop.solver.compiled.lanes import lane, lane_count, on
from flowshop.solver.one_order.kernels.insertion import best_places
from flowshop.solver.one_order.kernels.shop import Shop
from flowshop.solver.one_order.kernels.steps import time_order
from flowshop.solver.one_order.kernels.sum_insertion import best_position, fill_heads

STATE = np.dtype(
    [
        ("placed", "i8"),  # jobs in the order; the rest wait behind them
        ("cost", "i8"),
        ("accepted_cost", "i8"),
        ("best_cost", "i8"),
        ("tries_left", "i8"),  # moves to try before the order counts as a local optimum
        ("turn", "i8"),  # the block or job whose move is next
        ("timed", "i8"),  # positions whose heads are up to date
        ("random", "u8"),
        ("only_build", "?"),  # NEH: insert exactly, and stop when no job waits
        ("removals", "i8"),
        ("patience", "i8"),
        ("partial_patience", "i8"),
        ("reach", "i8"),  # how far a job may move, for flow time and tardiness
        ("temperature", "f8"),
    ]
)


class Greedy(NamedTuple):
    order: Array
    accepted: Array
    best: Array
    left_from: Array  # [job] the position that a waiting job had, or -1 if it is in the order
    ends: Array
    cursors: Array
    free: Array
    tails: Array
    heads: Array
    costs: Array


@subroutine
def _move(state: Any, order: Array, source: int, target: int) -> None:
    job = order[source]
    for position in range(source, target):
        order[position] = order[position + 1]
    for position in range(source, target, -1):
        order[position] = order[position - 1]
    order[target] = job
    state.timed = min(state.timed, source, target)


@subroutine
def _copy(source: Array, target: Array) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@subroutine
def _position(order: Array, job: int) -> int:
    position = 0
    while order[position] != job:
        position += 1
    return position


@inline
def _time(shop: Shop, greedy: Greedy, size: int) -> int:
    return time_order(shop, greedy.cursors, greedy.free, greedy.order, size, greedy.ends)


@subroutine
def _place_for_makespan(shop: Shop, greedy: Greedy, state: Any, job: int, alone: bool) -> None:
    """Insert a waiting job, or make the best harmless move of a job `alone` or of its block."""
    order, width = greedy.order, lane_count(greedy.free)
    block, waiting = job // width, alone and greedy.left_from[job] >= 0
    target = max(state.cost, state.accepted_cost) if waiting else state.cost - 1
    pivot = -1 if state.only_build else random_below(state, state.placed + 1)
    scores, places = best_places(
        shop, greedy.cursors, greedy.free, greedy.tails, order, state.placed, block, target, pivot
    )
    if not alone:
        least, skip = shop.never, random_below(state, width)
        for turn in range(width):
            other = block * width + (turn + skip) % width
            if other < shop.num_jobs and greedy.left_from[other] < 0:
                score = lane(scores, other % width)
                if score < least:
                    least, job = score, other
        if greedy.left_from[job] >= 0:
            return
    cost, place = lane(scores, job % width), lane(places, job % width)
    if not waiting and (cost > state.cost or cost == shop.never):
        return
    source = _position(order, job)
    place -= place > source
    _move(state, order, source, place)
    state.placed += waiting
    if on(shop.has_stops):
        cost = _time(shop, greedy, state.placed)
    if waiting or cost <= state.cost:
        state.cost = cost
    else:
        _move(state, order, place, source)


@subroutine
def _place_for_sum(shop: Shop, greedy: Greedy, state: Any, job: int) -> int:
    """Insert a waiting job, or make one's best harmless move. Gives the passes it took."""
    order, width = greedy.order, lane_count(greedy.free)
    waiting = greedy.left_from[job] >= 0
    source = _position(order, job)
    size = state.placed - (not waiting)
    _move(state, order, source, size)
    centre = min(greedy.left_from[job], size) if waiting else source
    low = max(0, min(centre - state.reach, size + 1 - 2 * state.reach))
    high = min(size + 1, low + 2 * state.reach)
    fill_heads(shop, greedy.cursors, greedy.heads, greedy.costs, order, state.timed, high - 1)
    state.timed = max(state.timed, high - 1)
    least, place = math.inf, source
    for first in range(low, high, width):
        cost, position = best_position(
            shop,
            greedy.cursors,
            greedy.free,
            greedy.heads,
            greedy.costs,
            order,
            size,
            job,
            first,
            min(width, high - first),
            -1 if waiting else source,
        )
        if cost < least:
            least, place = cost, position
    if waiting or least <= state.cost:
        state.cost, state.placed = int(least), size + 1
    else:
        place = source
    _move(state, order, size, place)
    return int(1 + (high - low) // width)


@subroutine
def _start_round(shop: Shop, greedy: Greedy, state: Any) -> None:
    """Accept the order as simulated annealing would, and take some jobs out of the accepted one."""
    order = greedy.order
    if state.cost <= state.accepted_cost + random_allowance(state, state.temperature):
        state.accepted_cost = state.cost
        _copy(order, greedy.accepted)
    else:
        _copy(greedy.accepted, order)
        state.timed = 0
    for _ in range(min(state.removals, shop.num_jobs - 1)):
        position = random_below(state, state.placed)
        greedy.left_from[order[position]] = position
        state.placed -= 1
        _move(state, order, position, state.placed)
    state.cost = _time(shop, greedy, state.placed)
    state.tries_left = state.partial_patience


@lean_kernel
def iterate(shop: Shop, greedy: Greedy, state: Any, passes: int) -> None:
    """Work for about as long as `passes` passes over the order take."""
    jobs, width = shop.num_jobs, lane_count(greedy.free)
    while passes > 0:
        passes -= 1
        before, inserting = state.cost, state.tries_left == 0
        if inserting and state.placed == jobs:
            if state.only_build:
                return
            _start_round(shop, greedy, state)
            continue
        if inserting:
            job = greedy.order[state.placed]
        else:
            state.tries_left -= 1
            job = state.turn + (width if on(shop.by_makespan) else 1)
            job = state.turn = job if job < jobs else 0
        if on(shop.by_makespan):
            _place_for_makespan(shop, greedy, state, job, inserting)
            # With stops the best score need not be the best place, so ask again for less.
            before = -1 if state.only_build else before
            while state.only_build and on(shop.has_stops) and state.cost != before:
                before, greedy.left_from[job] = state.cost, -1
                _place_for_makespan(shop, greedy, state, job, True)
        elif inserting or greedy.left_from[job] < 0:
            passes -= _place_for_sum(shop, greedy, state, job)
        if inserting:
            greedy.left_from[job] = -1
        if state.placed == jobs and (inserting or state.cost < before):
            state.tries_left = state.patience
            if state.cost < state.best_cost:
                state.best_cost = state.cost
                _copy(greedy.order, greedy.best)
        elif not inserting and state.cost < before:
            state.tries_left = state.partial_patience
