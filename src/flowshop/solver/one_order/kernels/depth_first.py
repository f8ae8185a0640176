"""Depth-first branch and bound, which can pause at any node. Node `d` is the one at depth `d`."""

import math
from typing import Any, NamedTuple

import numpy as np

from flowshop.solver.compiled.jit import Array, lean_kernel, subroutine
from flowshop.solver.compiled.lanes import (
    bits,
    lane,
    lane_count,
    load,
    load_like,
    lowest_bit,
    on,
    splat,
    spread,
)
from flowshop.solver.one_order.kernels.expansion import expand
from flowshop.solver.one_order.kernels.shop import FORWARD, LOAD, PROCESSING, REMOVAL, Shop
from flowshop.solver.one_order.kernels.steps import job_cost, leave_block, visit
from flowshop.solver.one_order.kernels.tree import COST, FREE, Tree, grow

STATE = np.dtype([("depth", "i8"), ("target", "i8"), ("fresh", "?")])
PAUSED, AT_LEAF, EXHAUSTED = range(3)


class Stack(NamedTuple):
    """The children still to visit, by depth, and the tables of the bound on sums."""

    jobs: Array  # [depth, index]
    guides: Array  # [depth, index]
    left: Array  # [depth]
    way: Array  # [depth]
    by_ratio: Array  # [machine, rank] jobs by load over weight
    tail: Array  # [machine, job] from the end of its removal to its completion; may be negative


@subroutine
def _sum_exceeds(shop: Shop, tree: Tree, stack: Stack, node: int, target: int) -> bool:
    """Tell whether every order that starts as the node does has a cost above the target."""
    width, room = lane_count(tree.ends), target - tree.facts[node, COST]
    # No job ends sooner than if it came next.
    total = 0
    for block in range(len(shop.block_times)):
        end = load(shop.release, block * width)
        waiting = bits(load(tree.slots, node, block * width) == spread(end, 0))
        for machine in range(shop.num_machines if waiting else 0):
            processing = load(shop.block_times, block, machine, PROCESSING, 0)
            setup = load(shop.block_times, block, machine, LOAD, 0) - processing
            if on(shop.has_lags):
                setup = setup - load(shop.block_times, block, machine, REMOVAL, 0)
            free = splat(tree.ends, node, FREE + FORWARD, machine)
            end = visit(shop, tree.cursors, machine, free, end, setup, processing)
            _, end = leave_block(shop, tree.cursors, block, machine, end)
        while waiting:
            index = lowest_bit(waiting)
            waiting &= waiting - 1
            total += job_cost(shop, block * width + index, lane(end, index))
    if total > room:
        return True
    # On one machine alone, Smith's rule gives the least weighted lateness.
    for machine in range(shop.num_machines):
        time, total = np.int64(tree.ends[node, FREE + FORWARD, machine]), 0
        for job in stack.by_ratio[machine]:
            if tree.slots[node, job] == 0:
                time += np.int64(shop.times[job, machine, LOAD])
                late = time + stack.tail[machine, job] - shop.due[job]
                total += shop.weight[job] * (late >> shop.shift)
        if total > room:
            return True
    return False


@lean_kernel
def explore(shop: Shop, tree: Tree, stack: Stack, state: Any, work: int) -> int:
    """Visit up to `work` nodes. Stops at each whole order that its bounds cannot rule out."""
    for _ in range(work):
        depth = state.depth
        if state.fresh:
            state.fresh, stack.left[depth] = False, 0
            if (
                depth
                and not on(shop.by_makespan)
                and _sum_exceeds(shop, tree, stack, depth, state.target)
            ):
                continue
            if depth == shop.num_jobs:
                return AT_LEAF
            way = stack.way[depth] = expand(shop, tree, depth, depth, state.target, True)
            for first in range(0, shop.num_jobs if way >= 0 else 0, lane_count(tree.ends)):
                guides = load_like(load(tree.slots, depth, first), tree.guides, first)
                children = bits(guides != spread(guides, math.inf))
                while children:
                    job = first + lowest_bit(children)
                    children &= children - 1
                    stack.jobs[depth, stack.left[depth]] = job
                    stack.guides[depth, stack.left[depth]] = tree.guides[job]
                    stack.left[depth] += 1
        while stack.left[depth] == 0:
            if depth == 0:
                return EXHAUSTED
            depth -= 1
        best = last = stack.left[depth] - 1
        for index in range(last):
            if stack.guides[depth, index] < stack.guides[depth, best]:
                best = index
        grow(shop, tree, depth, depth, depth + 1, stack.jobs[depth, best], stack.way[depth])
        stack.jobs[depth, best] = stack.jobs[depth, last]
        stack.guides[depth, best] = stack.guides[depth, last]
        stack.left[depth] = last
        state.depth, state.fresh = depth + 1, True
    return PAUSED
