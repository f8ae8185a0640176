"""Rank the children of a node, a block of jobs at a time. Ranks never decide a proof."""

import math

from flowshop.solver.compiled.jit import inline
from flowshop.solver.compiled.lanes import (
    Lanes,
    bits,
    lane,
    lane_count,
    load,
    load_like,
    on,
    singles,
    splat,
    spread,
    square_root,
    store,
    where,
)
from flowshop.solver.one_order.kernels.shop import FORWARD, LOAD, Shop
from flowshop.solver.one_order.kernels.steps import (
    leave_block,
    pass_block_backward,
    visit_block,
    worked,
)
from flowshop.solver.one_order.kernels.tree import COST, FREE, LAST, LOADED, USED, Tree, waiting

# An infinite guide means no child, so a child's must never overflow to that.
_FINITE = 3e38


@inline
def step(
    shop: Shop, tree: Tree, node: int, way: int, block: int, machine: int, time: Lanes
) -> tuple[Lanes, Lanes]:
    """Move a block's jobs past a machine. Gives their new time, and that end's used time."""
    free = splat(tree.ends, node, FREE + way, machine)
    if on(shop.by_makespan) and way != FORWARD:
        free, time = pass_block_backward(shop, tree.cursors, block, machine, free, time)
    else:
        family = shop.family[tree.facts[node, LAST]]
        end = visit_block(shop, tree.cursors, block, family, machine, free, time)
        free, time = leave_block(shop, tree.cursors, block, machine, end)
    return time, worked(shop, tree.cursors, way, machine, free) - splat(tree.origin, way, machine)


@inline
def total(lanes: Lanes) -> float:
    result = 0.0
    for index in range(lane_count(lanes)):
        result += lane(lanes, index)
    return result


@inline
def rank_for_makespan(shop: Shop, tree: Tree, node: int, depth: int, way: int, target: int) -> None:
    """Rank the children within the target by their bound, plus three terms.

    Crowding is the length of the vector by which each machine's bound exceeds a floor just under
    the largest: the more machines are nearly critical, the likelier that the bound will rise.
    Danger grows as any machine's bound nears the target, and the more, the more jobs are left.
    Waste is the mean share of each end's time that machines stood idle (Libralesso et al., 2022).
    Its price fades as the order fills up, and starts the higher, the lower `growth` is.
    """
    ends, guide, machines = tree.ends, tree.guide, shop.num_machines
    width, limit = lane_count(ends), spread(ends, target)
    zero = singles(limit - limit)
    one, damping = spread(zero, 1), spread(zero, 1 + guide.damping * tree.typical)
    other_end = zero
    for first in range(0, machines, width):
        used = load(ends, node, USED + 1 - way, first)
        idle = singles(used - load(ends, node, LOADED + 1 - way, first))
        share = (idle + one) / (singles(used) + damping)
        other_end = other_end + load_like(used, tree.emphasis, first) * share
    placed, left = (depth + 1) / shop.num_jobs, shop.num_jobs - depth - 1
    softness = spread(ends, min(target, guide.softness * tree.typical * math.sqrt(left)))
    price = spread(zero, guide.idle_price * target * (1 - placed) * placed**guide.growth)
    near = spread(zero, 1 + guide.reach * tree.typical * math.sqrt(left))
    steep = spread(zero, guide.barrier * tree.typical**2 * left)
    elsewhere = spread(zero, total(other_end))
    for block in range(len(shop.block_times)):
        bound = load(tree.bounds, way, block * width)
        rank = singles(bound)
        if guide.idle_price and bits(bound <= limit):
            time = load(shop.release, block * width) if way == FORWARD else splat(tree.offset, 0)
            waste, crowding, floor = elsewhere, zero, bound - softness
            danger = zero
            for index in range(machines):
                machine = index if way == FORWARD else machines - 1 - index
                time, used = step(shop, tree, node, way, block, machine, time)
                own = load(shop.block_times, block, machine, LOAD, 0)
                idle = singles(used - (splat(ends, node, LOADED + way, machine) + own))
                share = (idle + one) / (singles(used) + damping)
                waste = waste + spread(zero, tree.emphasis[machine]) * share
                level = used + (splat(tree.rest, way, machine) - own)
                excess = singles(level - floor)
                crowding = crowding + excess * excess
                danger = danger + one / (singles(limit - level) + near)
            rank = (
                rank
                + spread(zero, guide.crowding) * square_root(crowding)
                + price * waste
                + steep * danger
            )
        rank = where(bound <= limit, min(rank, spread(zero, _FINITE)), spread(zero, math.inf))
        store(rank, tree.guides, block * width)


@inline
def rank_for_sum(shop: Shop, tree: Tree, node: int, depth: int) -> None:
    """Rank all children by their cost so far, plus a forecast for the jobs they leave.

    Idle time delays all those jobs; with `slope`, more so on the first machines. `trust` weighs
    what they would cost in Smith's order on one machine of mean load.
    """
    ends, guide, machines = tree.ends, tree.guide, shop.num_machines
    weight_left = load_before = ideal = loaded = 0.0
    for job in range(shop.num_jobs):
        if tree.slots[node, job] == 0:
            weight, size = tree.profile[0, job], tree.profile[1, job]
            # Jobs are numbered in Smith's order, and this is the cost of one jumping the queue.
            tree.guides[job] = weight_left * size - weight * load_before
            weight_left += weight
            load_before += size
            ideal += weight * load_before
    for machine in range(machines):
        loaded += ends[node, LOADED + FORWARD, machine] / machines
    settled = tree.facts[node, COST] + guide.trust * (ideal + weight_left * loaded)
    left = 1 - (depth + 1) / shop.num_jobs
    slope, price = guide.slope * left, guide.idle_price * (1 + left) / machines
    for block in range(len(shop.block_times)):
        first = block * lane_count(ends)
        time = load(shop.release, first)
        zero = singles(time - time)
        rank = spread(zero, math.inf)
        if bits(waiting(tree, node, first)):
            idle = running = zero
            for machine in range(machines):
                time, used = step(shop, tree, node, FORWARD, block, machine, time)
                own = load(shop.block_times, block, machine, LOAD, 0)
                idle = idle + singles(used - (splat(ends, node, LOADED + FORWARD, machine) + own))
                running = running + idle
            idle = idle * spread(zero, 1 - slope) + running * spread(
                zero, 2 * slope / (machines + 1)
            )
            weight, size = (
                load_like(time, tree.profile, 0, first),
                load_like(time, tree.profile, 1, first),
            )
            late = max(zero, singles(time) - load_like(time, tree.profile, 2, first))
            regret = load_like(time, tree.guides, first) - weight * (spread(zero, loaded) + size)
            delay = idle * spread(zero, price) * (spread(zero, weight_left) - weight)
            change = weight * late + regret * spread(zero, guide.trust) + delay
            finite = min(spread(zero, settled) + change, spread(zero, _FINITE))
            rank = where(waiting(tree, node, first), finite, rank)
        store(rank, tree.guides, first)
