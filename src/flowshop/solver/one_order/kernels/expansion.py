"""Bound the children of a node, a block of jobs at a time, and pick the end to branch at."""

import math

from flowshop.solver.compiled.jit import inline, subroutine
from flowshop.solver.compiled.lanes import (
    bits,
    count_bits,
    lane_count,
    load,
    on,
    singles,
    splat,
    spread,
    store,
    where,
)
from flowshop.solver.one_order.kernels.ranking import rank_for_makespan, rank_for_sum, step, total
from flowshop.solver.one_order.kernels.shop import BACKWARD, FORWARD, LOAD, Shop
from flowshop.solver.one_order.kernels.tree import LOADED, USED, Tree, waiting

EITHER = 2


@inline
def _bound_children(shop: Shop, tree: Tree, node: int, way: int, target: int) -> tuple[int, float]:
    """Fill `bounds[way]`. Gives how many children are within the target, and by how much."""
    ends, machines = tree.ends, shop.num_machines
    width, limit, never = lane_count(ends), spread(ends, target), spread(ends, shop.never)
    for first in range(0, machines, width):
        loaded = load(ends, node, LOADED, first) + load(ends, node, LOADED + 1, first)
        rest = load(tree.total_load, first) - loaded + load(tree.reserved, first)
        store(rest + load(ends, node, USED + 1 - way, first), tree.rest, way, first)
    offset = splat(tree.offset, 0)
    count, slack = 0, singles(limit - limit)
    for block in range(len(shop.block_times)):
        first, bound = block * width, never
        if bits(waiting(tree, node, first)):
            release, bound = load(shop.release, first), limit - limit
            time = release if way == FORWARD else offset
            for index in range(machines):
                machine = index if way == FORWARD else machines - 1 - index
                time, used = step(shop, tree, node, way, block, machine, time)
                own = load(shop.block_times, block, machine, LOAD, 0)
                bound = max(bound, used + (splat(tree.rest, way, machine) - own))
            if way == BACKWARD:
                bound = max(bound, time + release - offset)
            elif on(shop.has_lags):
                bound = max(bound, time)
            bound = where(waiting(tree, node, first), bound, never)
            count += count_bits(bits(bound <= limit))
            slack = slack + singles(limit - bound)
        store(bound, tree.bounds, way, first)
    return count, total(slack)


@inline
def expand(shop: Shop, tree: Tree, node: int, depth: int, target: int, thrifty: bool) -> int:
    """Fill `guides` for the end to branch at, and give that end, or -1 if there is no child.

    A thrifty search takes the end with fewer children. Else the ends take turns, which keeps the
    nodes of a level comparable.
    """
    if not on(shop.by_makespan):
        rank_for_sum(shop, tree, node, depth)
        return FORWARD
    return expand_end(shop, tree, node, depth, target, EITHER if thrifty else depth % 2)


@subroutine
def expand_end(shop: Shop, tree: Tree, node: int, depth: int, target: int, end: int) -> int:
    """As `expand`, for the makespan, at a given end or at EITHER: the one with fewer children."""
    if on(shop.has_changeovers):
        end = FORWARD  # a job put at the back does not know its changeover yet
    way, ahead, behind = FORWARD, (1, 0.0), (1, 0.0)
    if end != BACKWARD:
        ahead = _bound_children(shop, tree, node, FORWARD, target)
    if end != FORWARD and ahead[0]:
        behind = _bound_children(shop, tree, node, BACKWARD, target)
        fewer = behind[0] < ahead[0] or (behind[0] == ahead[0] and behind[1] < ahead[1])
        way = BACKWARD if fewer or end == BACKWARD else FORWARD
    if not ahead[0] or not behind[0]:
        return -1
    if not tree.guide.idle_price:
        _rank_by_bound(shop, tree, way, target)
    # Two calls, so that each is compiled for its own direction.
    elif way == FORWARD:
        rank_for_makespan(shop, tree, node, depth, FORWARD, target)
    else:
        rank_for_makespan(shop, tree, node, depth, BACKWARD, target)
    return way


@inline
def _rank_by_bound(shop: Shop, tree: Tree, way: int, target: int) -> None:
    for first in range(0, shop.num_jobs, lane_count(tree.ends)):
        bound = load(tree.bounds, way, first)
        rank = singles(bound)
        rank = where(bound <= spread(bound, target), rank, spread(rank, math.inf))
        store(rank, tree.guides, first)
