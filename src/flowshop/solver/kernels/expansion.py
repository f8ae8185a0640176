"""Bound and rank all the children of a node, a block of jobs at a time."""

import math

from flowshop.solver.kernels.jit import inline, subroutine
from flowshop.solver.kernels.lanes import (
    Lanes,
    bits,
    count_bits,
    lane,
    lane_count,
    load,
    load_like,
    on,
    singles,
    splat,
    spread,
    store,
    where,
)
from flowshop.solver.kernels.shop import BACKWARD, FORWARD, LOAD, PROCESSING, SETUP, Shop
from flowshop.solver.kernels.steps import block_setup_after, visit, visit_backward, worked
from flowshop.solver.kernels.tree import COST, FREE, LAST, LOADED, USED, Tree

# An infinite guide means no child, so a child's must never overflow to that.
_FINITE = 3e38


@inline
def _step(
    shop: Shop, tree: Tree, node: int, way: int, block: int, machine: int, time: Lanes
) -> tuple[Lanes, Lanes]:
    """Move a block's jobs past a machine. Gives their new time, and the end's used time."""
    free = splat(tree.ends, node, FREE + way, machine)
    processing = load(shop.block_times, block, machine, PROCESSING, 0)
    if way == FORWARD:
        setup = block_setup_after(shop, tree.facts[node, LAST], block, machine)
        free = time = visit(shop, tree.cursors, machine, free, time, setup, processing)
    else:
        setup = load(shop.block_times, block, machine, SETUP, 0)
        free, time = visit_backward(shop, tree.cursors, machine, free, time, setup, processing)
    return time, worked(shop, tree.cursors, way, machine, free) - splat(tree.origin, way, machine)


@inline
def _open(tree: Tree, node: int, first: int) -> Lanes:
    return load(tree.slots, node, first) == spread(tree.slots, 0)


@inline
def _bound_children(shop: Shop, tree: Tree, node: int, way: int, target: int) -> float:
    """Fill `bounds[way]`. Gives the number of children within the target, less if they are tight."""
    width, machines = lane_count(tree.ends), shop.num_machines
    limit, never = spread(tree.ends, target), spread(tree.ends, shop.never)
    count, slack = 0, singles(limit - limit)
    for block in range(len(shop.block_times)):
        first, bound = block * width, never
        if bits(_open(tree, node, first)):
            release = load(shop.release, first)
            bound = limit - limit
            time = release if way == FORWARD else bound
            for index in range(machines):
                machine = index if way == FORWARD else machines - 1 - index
                time, used = _step(shop, tree, node, way, block, machine, time)
                rest = splat(tree.rest, way, machine)
                bound = max(bound, used + (rest - load(shop.block_times, block, machine, LOAD, 0)))
            if way == BACKWARD:
                offset = spread(time, shop.horizon - target if on(shop.has_stops) else 0)
                bound = max(bound, time + release - offset)
            bound = where(_open(tree, node, first), bound, never)
            count += count_bits(bits(bound <= limit))
            slack = slack + singles(limit - bound)
        store(bound, tree.bounds, way, first)
    total = 0.0
    for index in range(width):
        total += lane(slack, index)
    if tree.tuning[2] > 0:
        return total + count
    return count + total / (total + 1000.0)


@inline
def _rank_for_makespan(
    shop: Shop, tree: Tree, node: int, depth: int, way: int, target: int
) -> None:
    ends, width, machines = tree.ends, lane_count(tree.ends), shop.num_machines
    limit = spread(ends, target)
    zero = singles(limit - limit)
    one = spread(zero, 1)
    style = tree.tuning[0]
    other = zero
    for first in range(0, machines, width):
        used = load(ends, node, USED + 1 - way, first)
        idle = singles(used - load(ends, node, LOADED + 1 - way, first))
        share = (idle + one) / (singles(used) + one)
        other = other + where(load(shop.counting, first) < spread(ends, machines), share, zero)
    elsewhere = 0.0
    for index in range(width):
        elsewhere += lane(other, index)
    placed = spread(zero, (depth + 1) / shop.num_jobs)
    for block in range(len(shop.block_times)):
        first = block * width
        bound, guide = load(tree.bounds, way, first), spread(zero, math.inf)
        if bits(bound <= limit):
            time = load(shop.release, first) if way == FORWARD else limit - limit
            waste = spread(zero, elsewhere if style < 2 else 0.0)
            for index in range(machines):
                machine = index if way == FORWARD else machines - 1 - index
                time, used = _step(shop, tree, node, way, block, machine, time)
                loaded = splat(ends, node, LOADED + way, machine)
                idle = singles(used - (loaded + load(shop.block_times, block, machine, LOAD, 0)))
                waste = waste + ((idle + one) / (singles(used) + one) if style < 2 else idle)
            level = singles(bound)
            waste = waste * spread(zero, tree.tuning[1])
            if style == 0:
                ranked = level * (placed + (one - placed) * waste)
            elif style == 1:
                gap = (singles(limit - bound) + one) / spread(zero, target + 1)
                ranked = level * (one / gap + waste * gap)
            else:
                ranked = level * placed + (one - placed) * waste
            guide = where(bound <= limit, min(ranked, spread(zero, _FINITE)), guide)
        store(guide, tree.guides, first)


@inline
def _expand_for_makespan(shop: Shop, tree: Tree, node: int, depth: int, target: int) -> int:
    ends = tree.ends
    for first in range(0, shop.num_machines, lane_count(ends)):
        loaded = load(ends, node, LOADED + FORWARD, first) + load(
            ends, node, LOADED + BACKWARD, first
        )
        rest = load(tree.total_load, first) - loaded + load(tree.reserved, first)
        store(rest + load(ends, node, USED + BACKWARD, first), tree.rest, FORWARD, first)
        store(rest + load(ends, node, USED + FORWARD, first), tree.rest, BACKWARD, first)
    ahead = _bound_children(shop, tree, node, FORWARD, target)
    if ahead == 0:
        return -1
    # A job put at the back does not know its changeover yet.
    if not on(shop.has_changeovers):
        behind = _bound_children(shop, tree, node, BACKWARD, target)
        if behind == 0:
            return -1
        if behind < ahead if tree.tuning[2] < 2 else depth % 2 == 1:
            _rank_for_makespan(shop, tree, node, depth, BACKWARD, target)
            return BACKWARD
    _rank_for_makespan(shop, tree, node, depth, FORWARD, target)
    return FORWARD


@inline
def _expand_for_sum(shop: Shop, tree: Tree, node: int, depth: int) -> int:
    ends, width, machines = tree.ends, lane_count(tree.ends), shop.num_machines
    # Jobs are numbered in Smith's order. Taking one out of turn delays those before it.
    weight_left, load_before, ideal = 0.0, 0.0, 0.0
    for job in range(shop.num_jobs):
        if tree.slots[node, job] == 0:
            weight, size = tree.profile[0, job], tree.profile[1, job]
            tree.guides[job] = weight_left * size - weight * load_before
            weight_left += weight
            load_before += size
            ideal += weight * load_before
    loaded = 0.0
    for machine in range(machines):
        loaded += ends[node, LOADED + FORWARD, machine]
    left = 1 - (depth + 1) / shop.num_jobs
    trust = tree.tuning[0]
    settled = tree.facts[node, COST] + trust * (ideal + weight_left * loaded / machines)
    slope = tree.tuning[2] + tree.tuning[3] * left
    factor = (tree.tuning[1] + tree.tuning[4] * left) / machines
    for block in range(len(shop.block_times)):
        first = block * width
        time = load(shop.release, first)
        zero = singles(time - time)
        guide = spread(zero, math.inf)
        if bits(_open(tree, node, first)):
            waste = moment = zero
            for machine in range(machines):
                time, used = _step(shop, tree, node, FORWARD, block, machine, time)
                work = splat(ends, node, LOADED + FORWARD, machine)
                waste = waste + singles(
                    used - (work + load(shop.block_times, block, machine, LOAD, 0))
                )
                moment = moment + waste
            weight = load_like(time, tree.profile, 0, first)
            size = load_like(time, tree.profile, 1, first)
            late = max(zero, singles(time) - load_like(time, tree.profile, 2, first))
            own = spread(zero, loaded / machines) + size
            regret = load_like(time, tree.guides, first) - weight * own
            waste = waste * spread(zero, 1 - slope) + moment * spread(
                zero, 2 * slope / (machines + 1)
            )
            delay = (
                waste
                * spread(zero, factor)
                * (spread(zero, weight_left + tree.tuning[5] * (left > 0)) - weight)
            )
            ranked = spread(zero, settled) + (weight * late + regret * spread(zero, trust) + delay)
            guide = where(_open(tree, node, first), min(ranked, spread(zero, _FINITE)), guide)
        store(guide, tree.guides, first)
    return FORWARD


@subroutine
def expand(shop: Shop, tree: Tree, node: int, depth: int, target: int) -> int:
    """Fill `guides` for the end to branch at, and give that end, or -1 if there is no child."""
    if shop.by_makespan:
        return _expand_for_makespan(shop, tree, node, depth, target)
    return _expand_for_sum(shop, tree, node, depth)
