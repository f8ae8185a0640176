"""Bound a node of a tree that branches at the front alone, and its children.

The jobs that the node has yet to place are the first `count` of `jobs`.
"""

import math
from typing import NamedTuple

import numpy as np

from flowshop.solver.compiled.flags import on
from flowshop.solver.compiled.jit import Array, inline
from flowshop.solver.compiled.lanes import bits, lane_count, load, splat, spread, store
from flowshop.solver.one_order.kernels.shop import FORWARD, LOAD, PROCESSING, REMOVAL, Shop
from flowshop.solver.one_order.kernels.steps import job_cost, leave_block, visit, visit_block
from flowshop.solver.one_order.kernels.tree import COST, FREE, LAST, Tree, waiting
from flowshop.solver.one_order.proofs.rest_bound import Rest, room_left


class Front(NamedTuple):
    by_ratio: Array  # [machine, rank] jobs by load over weight
    tail: Array  # [machine, job] from the end of its removal to its completion; may be negative
    free: Array  # [machine, job] scratch: when the job would free the machine, if it came next
    completion: Array  # [job] scratch


@inline
def time_children(shop: Shop, tree: Tree, front: Front, node: int) -> None:
    """Fill in `free`, capped at the horizon, and `completion`."""
    width, family = lane_count(tree.ends), shop.family[tree.facts[node, LAST]]
    horizon = spread(tree.ends, shop.horizon)
    for block in range(len(shop.block_times)):
        first = block * width
        time = load(shop.release, first)
        for machine in range(shop.num_machines if bits(waiting(tree, node, first)) else 0):
            free = splat(tree.ends, node, FREE + FORWARD, machine)
            end = visit_block(shop, tree.cursors, block, family, machine, free, time)
            free, time = leave_block(shop, tree.cursors, block, machine, end)
            store(min(free, horizon), front.free, machine, first)
        store(time, front.completion, first)


@inline
def time_least_changeovers(shop: Shop, tree: Tree, front: Front, node: int) -> None:
    """Fill in `completion` as if each job came next, after the shortest changeover it can have."""
    for block in range(len(shop.block_times)):
        first = block * lane_count(tree.ends)
        time = load(shop.release, first)
        for machine in range(shop.num_machines):
            processing = load(shop.block_times, block, machine, PROCESSING, 0)
            setup = load(shop.block_times, block, machine, LOAD, 0) - processing
            if on(shop.has_lags):
                setup = setup - load(shop.block_times, block, machine, REMOVAL, 0)
            free = splat(tree.ends, node, FREE + FORWARD, machine)
            end = visit(shop, tree.cursors, machine, free, time, setup, processing)
            _, time = leave_block(shop, tree.cursors, block, machine, end)
        store(time, front.completion, first)


@inline
def cost_if_next(shop: Shop, front: Front, jobs: Array, count: int) -> int:
    """No job completes sooner than if it came next."""
    total = 0
    for index in range(count):
        total += job_cost(shop, jobs[index], front.completion[jobs[index]])
    return total


@inline
def cost_by_smith(shop: Shop, tree: Tree, front: Front, node: int) -> int:
    """On one machine alone, Smith's rule gives the least weighted lateness."""
    most = 0
    for machine in range(shop.num_machines):
        time, total = np.int64(tree.ends[node, FREE + FORWARD, machine]), 0
        for rank in range(shop.num_jobs):
            job = front.by_ratio[machine, rank]
            if tree.slots[node, job] == 0:
                time += np.int64(shop.times[job, machine, LOAD])
                late = time + front.tail[machine, job] - shop.due[job]
                total += shop.weight[job] * (late >> shop.shift)
        most = max(most, total)
    return most


@inline
def sift_children(
    shop: Shop,
    tree: Tree,
    front: Front,
    rest: Rest,
    node: int,
    jobs: Array,
    count: int,
    target: int,
) -> None:
    """Drop the children in `tree.guides` that the table rules out, and rank the others by it."""
    subset = weight = due = 0
    for index in range(count):
        job = jobs[index]
        subset += 1 << job
        weight += rest.weight[job]
        due += rest.weight[job] * shop.due[job]
    for index in range(count):
        job, room, others = jobs[index], target, 1
        if not on(shop.by_makespan):
            # Tardiness is at least lateness, which is linear in the completions.
            room += (due - rest.weight[job] * shop.due[job]) << rest.weight_shift
            room -= tree.facts[node, COST] + job_cost(shop, job, front.completion[job])
            others = weight - rest.weight[job]
        if tree.guides[job] != math.inf:
            changes = on(shop.has_changeovers)
            left = room_left(rest, changes, front.free, job, subset - (1 << job), others, room)
            tree.guides[job] = math.inf if left < 0 else -left
