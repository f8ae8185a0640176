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
    """Rank the children within the target by their bound, and by how likely it is to rise.

    With B[m] a child's bound on machine m, B the largest, T the target, t the mean load, n the
    jobs left and f the share of jobs placed, the rank is

        B + excess_price * sqrt(sum of max(0, B[m] - B + excess_band * t * sqrt(n)) ** 2)
          + slack_price * t ** 2 * n * sum of 1 / (T - B[m] + 1 + slack_pad * t * sqrt(n))
          + idle_price * T * (1 - f) * f ** idle_power * idle_share

    The first sum counts the machines that are nearly critical, and the second those slack_pad the
    target. `idle_share` is the mean of (idle + 1) / (used + 1 + idle_pad * t) over the machines,
    added up for both ends. That term is after Libralesso et al. (2022); the other two are ours.
    """
    ends, guide, machines = tree.ends, tree.guide, shop.num_machines
    width, limit = lane_count(ends), spread(ends, target)
    zero = singles(limit - limit)
    one, idle_pad = spread(zero, 1), spread(zero, 1 + guide.idle_pad * tree.typical)
    other_end = zero
    for first in range(0, machines, width):
        used = load(ends, node, USED + 1 - way, first)
        idle = singles(used - load(ends, node, LOADED + 1 - way, first))
        share = (idle + one) / (singles(used) + idle_pad)
        other_end = other_end + load_like(used, tree.emphasis, first) * share
    placed, left = (depth + 1) / shop.num_jobs, shop.num_jobs - depth - 1
    band = spread(ends, min(target, guide.excess_band * tree.typical * math.sqrt(left)))
    price = spread(zero, guide.idle_price * target * (1 - placed) * placed**guide.idle_power)
    slack_pad = spread(zero, 1 + guide.slack_pad * tree.typical * math.sqrt(left))
    slack_price = spread(zero, guide.slack_price * tree.typical**2 * left)
    elsewhere = spread(zero, total(other_end))
    for block in range(len(shop.block_times)):
        bound = load(tree.bounds, way, block * width)
        rank = singles(bound)
        if guide.idle_price and bits(bound <= limit):
            time = load(shop.release, block * width) if way == FORWARD else splat(tree.offset, 0)
            idle_share, squares, floor = elsewhere, zero, bound - band
            inverse_slack = zero
            for index in range(machines):
                machine = index if way == FORWARD else machines - 1 - index
                time, used = step(shop, tree, node, way, block, machine, time)
                own = load(shop.block_times, block, machine, LOAD, 0)
                idle = singles(used - (splat(ends, node, LOADED + way, machine) + own))
                share = (idle + one) / (singles(used) + idle_pad)
                idle_share = idle_share + spread(zero, tree.emphasis[machine]) * share
                level = used + (splat(tree.rest, way, machine) - own)
                excess = singles(level - floor)
                squares = squares + excess * excess
                inverse_slack = inverse_slack + one / (singles(limit - level) + slack_pad)
            rank = (
                rank
                + spread(zero, guide.excess_price) * square_root(squares)
                + price * idle_share
                + slack_price * inverse_slack
            )
        rank = where(bound <= limit, min(rank, spread(zero, _FINITE)), spread(zero, math.inf))
        store(rank, tree.guides, block * width)


@inline
def rank_for_sum(shop: Shop, tree: Tree, node: int, depth: int) -> None:
    """Rank all children by their cost so far, plus a forecast for the jobs they leave:

        cost + smith_share * smith + idle_price * (1 + n) * weight_left * idle

    `n` is the share of jobs left, and `smith` what they would cost in Smith's (1956) order on one
    machine of mean load. `idle` is the machines' mean idle time so far, which delays them all
    (Libralesso et al., 2022); `idle_tilt * n` shifts its weight toward the first machines.
    """
    ends, guide, machines = tree.ends, tree.guide, shop.num_machines
    weight_left = load_before = smith = loaded = 0.0
    for job in range(shop.num_jobs):
        if tree.slots[node, job] == 0:
            weight, size = tree.profile[0, job], tree.profile[1, job]
            # Jobs are numbered in Smith's order, and this is the cost of one jumping the queue.
            tree.guides[job] = weight_left * size - weight * load_before
            weight_left += weight
            load_before += size
            smith += weight * load_before
    for machine in range(machines):
        loaded += ends[node, LOADED + FORWARD, machine] / machines
    settled = tree.facts[node, COST] + guide.smith_share * (smith + weight_left * loaded)
    left = 1 - (depth + 1) / shop.num_jobs
    tilt, price = guide.idle_tilt * left, guide.idle_price * (1 + left) / machines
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
            idle = idle * spread(zero, 1 - tilt) + running * spread(zero, 2 * tilt / (machines + 1))
            weight, size = (
                load_like(time, tree.profile, 0, first),
                load_like(time, tree.profile, 1, first),
            )
            late = max(zero, singles(time) - load_like(time, tree.profile, 2, first))
            smith_change = load_like(time, tree.guides, first) - weight * (
                spread(zero, loaded) + size
            )
            delay = idle * spread(zero, price) * (spread(zero, weight_left) - weight)
            change = weight * late + smith_change * spread(zero, guide.smith_share) + delay
            finite = min(spread(zero, settled) + change, spread(zero, _FINITE))
            rank = where(waiting(tree, node, first), finite, rank)
        store(rank, tree.guides, first)
