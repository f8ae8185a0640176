"""The search tree that beam search and branch and bound share.

A node is an order with some jobs fixed at its front and, for the makespan, some at its back. On
each machine, the working time that both ends have used, plus the load of the jobs between them,
must fit before the target (the one-machine bound of Gmys et al., 2020).
"""

from typing import NamedTuple

from flowshop.solver.kernels.jit import Array, inline, lean_kernel, subroutine
from flowshop.solver.kernels.lanes import lane, lane_count, load, on, splat, spread, store
from flowshop.solver.kernels.shop import BACKWARD, FORWARD, LOAD, PROCESSING, SETUP, Shop
from flowshop.solver.kernels.steps import job_cost, setup_after, visit, visit_backward, worked

# The rows of `ends`. Add a direction for that end's row.
FREE, USED, LOADED = 0, 2, 4
# The columns of `facts`: jobs at the front, the last of them, their cost, a hash of the job sets.
FRONT, LAST, COST, HASH = range(4)


class Tree(NamedTuple):
    """Nodes by number, and the scratch space to expand one. Machines are padded to whole lanes."""

    ends: Array  # [node, row, machine]
    slots: Array  # [node, job] 1 + the job's position, or 0 if it has none yet
    facts: Array  # [node, column]

    total_load: Array  # [machine]
    least_tail: Array  # [machine] the least time from there to the end of the line
    origin: Array  # [direction, machine] the working time at which an end begins
    reserved: Array  # [machine] time up to the target that no job can use
    tokens: Array  # [direction, job] random numbers to hash with
    profile: Array  # [weight, mean load or due date; job] as floats
    tuning: Array

    cursors: Array
    rest: Array  # [direction, machine]
    bounds: Array  # [direction, job]
    guides: Array  # [job] lower is more promising; infinite if it is no child


@lean_kernel
def plant(shop: Shop, tree: Tree, target: int) -> None:
    """Make node 0 the root of a search for a cost of at most `target`."""
    cursors = tree.cursors
    dated = on(shop.has_stops) and shop.by_makespan
    offset = spread(shop.start, shop.horizon - target if dated else 0)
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
def _settle(shop: Shop, tree: Tree, node: int, way: int, machine: int, job: int, free: int) -> None:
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
    for column in range(4):
        facts[child, column] = facts[parent, column]
    facts[child, HASH] ^= tree.tokens[way, job]
    front = facts[parent, FRONT]
    if way == FORWARD:
        time = splat(shop.release, job)
        for machine in range(shop.num_machines):
            setup = setup_after(shop, facts[parent, LAST], job, machine)
            processing = splat(shop.times, job, machine, PROCESSING)
            free = splat(ends, parent, FREE + FORWARD, machine)
            time = visit(shop, cursors, machine, free, time, setup, processing)
            _settle(shop, tree, child, FORWARD, machine, job, time)
        slots[child, job] = facts[child, FRONT] = front + 1
        facts[child, LAST] = job
        facts[child, COST] += job_cost(shop, job, lane(time, 0))
    else:
        time = spread(ends, 0)
        for machine in range(shop.num_machines - 1, -1, -1):
            setup = splat(shop.times, job, machine, SETUP)
            processing = splat(shop.times, job, machine, PROCESSING)
            free = splat(ends, parent, FREE + BACKWARD, machine)
            free, time = visit_backward(shop, cursors, machine, free, time, setup, processing)
            _settle(shop, tree, child, BACKWARD, machine, job, free)
        slots[child, job] = shop.num_jobs - (depth - front)
