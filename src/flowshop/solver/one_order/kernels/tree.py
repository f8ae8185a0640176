"""The search tree that beam search and branch and bound share.

A node is an order with some jobs fixed at its front and, for the makespan, some at its back. On
each machine, the working time that both ends have used, plus the load of the jobs between them,
must fit before the target (the one-machine bound of Gmys et al., 2020).
"""

from typing import NamedTuple

from flowshop.solver.compiled.jit import Array, inline, lean_kernel, subroutine
from flowshop.solver.compiled.lanes import Lanes, lane, lane_count, load, on, splat, spread, store
from flowshop.solver.one_order.kernels.shop import BACKWARD, FORWARD, LOAD, SETUP, Shop
from flowshop.solver.one_order.kernels.steps import (
    families,
    job_cost,
    pass_backward,
    pass_through,
    whole_setup,
    worked,
)

# The rows of `ends`. Add a direction for that end's row.
FREE, USED, LOADED = 0, 2, 4
# The columns of `facts`: jobs at the front, the last of them, and their cost.
FRONT, LAST, COST = range(3)


class Guide(NamedTuple):
    """How to rank nodes. The terms are explained where they are computed, in ranking.py."""

    idle_price: float
    # For the makespan.
    idle_power: float = 0.0
    excess_price: float = 0.0
    excess_band: float = 0.0
    idle_pad: float = 0.0
    slack_price: float = 0.0
    slack_pad: float = 0.0
    # For flow time and tardiness.
    smith_share: float = 0.0
    idle_tilt: float = 0.0


class Tree(NamedTuple):
    """Nodes by number, and the scratch space to expand one. Machines are padded to whole lanes."""

    ends: Array  # [node, row, machine]
    slots: Array  # [node, job] 1 + the job's position, or 0 if it has none yet
    facts: Array  # [node, column]

    total_load: Array  # [machine]
    least_tail: Array  # [machine] the least time from its being free to the end of the plan
    offset: Array  # [0] the target on the backward clock
    origin: Array  # [direction, machine] the working time at which an end begins
    reserved: Array  # [machine] time up to the target that no job can use
    profile: Array  # [weight, mean load or due date; job] as floats
    emphasis: Array  # [machine] how much its idle time counts
    typical: float  # the mean load
    guide: Guide

    cursors: Array
    rest: Array  # [direction, machine]
    bounds: Array  # [direction, job]
    guides: Array  # [job] lower is more promising; infinite if it is no child


@lean_kernel
def plant(shop: Shop, tree: Tree, target: int) -> None:
    """Make node 0 the root of a search for a cost of at most `target`."""
    cursors = tree.cursors
    dated = on(shop.has_stops) and on(shop.by_makespan)
    offset = spread(shop.start, shop.horizon - target if dated else 0)
    tree.offset[0] = lane(offset, 0)
    for machine in range(shop.num_machines):
        start, back = splat(shop.start, machine), offset + splat(tree.least_tail, machine)
        tree.ends[0, FREE + FORWARD, machine] = lane(start, 0)
        tree.ends[0, FREE + BACKWARD, machine] = lane(back, 0)
        ahead = worked(shop, cursors, FORWARD, machine, start)
        behind = worked(shop, cursors, BACKWARD, machine, offset)
        tree.origin[FORWARD, machine] = lane(ahead, 0)
        tree.origin[BACKWARD, machine] = lane(behind, 0)
        used = worked(shop, cursors, BACKWARD, machine, back) - behind
        tree.ends[0, USED + BACKWARD, machine] = lane(used, 0)
        if dated:
            deadline = spread(start, target)
            ahead = ahead + (deadline - worked(shop, cursors, FORWARD, machine, deadline))
        tree.reserved[machine] = lane(ahead, 0)
        for row in (USED + FORWARD, LOADED + FORWARD, LOADED + BACKWARD):
            tree.ends[0, row, machine] = 0
    for job in range(tree.slots.shape[1]):
        tree.slots[0, job] = job >= shop.num_jobs
    for column in range(tree.facts.shape[1]):
        tree.facts[0, column] = -1 if column == LAST else 0


@inline
def waiting(tree: Tree, node: int, first: int) -> Lanes:
    """Tell which of a block's jobs a node has yet to place."""
    return load(tree.slots, node, first) == spread(tree.slots, 0)


@inline
def _settle(
    shop: Shop, tree: Tree, node: int, way: int, machine: int, job: int, free: Lanes
) -> None:
    used = worked(shop, tree.cursors, way, machine, free) - splat(tree.origin, way, machine)
    loaded = splat(tree.ends, node, LOADED + way, machine) + splat(shop.times, job, machine, LOAD)
    tree.ends[node, FREE + way, machine] = lane(free, 0)
    tree.ends[node, USED + way, machine] = lane(used, 0)
    tree.ends[node, LOADED + way, machine] = lane(loaded, 0)


@subroutine
def grow(shop: Shop, tree: Tree, parent: int, depth: int, child: int, job: int, way: int) -> None:
    """Make a child that adds a job to one end of a parent with `depth` jobs."""
    ends, slots, facts, cursors = tree.ends, tree.slots, tree.facts, tree.cursors
    width = lane_count(ends)
    for row in range(6):
        for first in range(0, shop.num_machines, width):
            store(load(ends, parent, row, first), ends, child, row, first)
    for first in range(0, shop.num_jobs, width):
        store(load(slots, parent, first), slots, child, first)
    for column in range(3):
        facts[child, column] = facts[parent, column]
    front = facts[parent, FRONT]
    if on(shop.by_makespan) and way == BACKWARD:
        time = splat(tree.offset, 0)
        for machine in range(shop.num_machines - 1, -1, -1):
            setup = splat(shop.times, job, machine, SETUP)
            free = splat(ends, parent, FREE + BACKWARD, machine)
            free, time = pass_backward(shop, cursors, job, machine, free, time, setup)
            _settle(shop, tree, child, BACKWARD, machine, job, free)
        slots[child, job] = shop.num_jobs - (depth - front)
    else:
        time, change = splat(shop.release, job), families(shop, facts[parent, LAST], job)
        for machine in range(shop.num_machines):
            setup = whole_setup(shop, change, job, machine)
            free = splat(ends, parent, FREE + FORWARD, machine)
            free, time = pass_through(shop, cursors, job, machine, free, time, setup)
            _settle(shop, tree, child, FORWARD, machine, job, free)
        slots[child, job] = facts[child, FRONT] = front + 1
        facts[child, LAST] = job
        facts[child, COST] += job_cost(shop, job, lane(time, 0))
