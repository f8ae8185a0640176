"""Where a job fits best for flow time or tardiness. Each lane tries another position."""

import math

from flowshop.solver.compiled.jit import Array, subroutine
from flowshop.solver.compiled.lanes import (
    doubles,
    lane,
    load,
    load_like,
    on,
    splat,
    spread,
    store,
    where,
    with_lane,
)
from flowshop.solver.one_order.kernels.shop import SETUP, Shop
from flowshop.solver.one_order.kernels.steps import families, job_cost, pass_through, whole_setup


@subroutine
def fill_heads(
    shop: Shop, cursors: Array, heads: Array, costs: Array, order: Array, since: int, until: int
) -> None:
    """Extend `heads[machine, position]` and `costs[position]`: the state before a position."""
    for position in range(since, until):
        job = order[position]
        previous = order[position - 1] if position else -1
        end, change = splat(shop.release, job), families(shop, previous, job)
        for machine in range(shop.num_machines):
            setup = whole_setup(shop, change, job, machine)
            free = splat(heads, machine, position)
            free, end = pass_through(shop, cursors, job, machine, free, end, setup)
            heads[machine, position + 1] = lane(free, 0)
        costs[position + 1] = costs[position] + job_cost(shop, job, lane(end, 0))


@subroutine
def best_position(
    shop: Shop,
    cursors: Array,
    free: Array,
    heads: Array,
    costs: Array,
    order: Array,
    size: int,
    job: int,
    first: int,
    count: int,
    barred: int,
) -> tuple[float, int]:
    """Try a job at `count` positions from `first` on, but not at `barred`.

    Gives the least cost and its position. Costs are floats: time the order for the exact one.
    """
    # Spare lanes hold old heads, and are ignored.
    end = splat(shop.release, job)
    for machine in range(shop.num_machines):
        setup = splat(shop.times, job, machine, SETUP)
        if on(shop.has_changeovers):
            for index in range(count):
                previous = order[first + index - 1] if first + index else -1
                whole = whole_setup(shop, families(shop, previous, job), job, machine)
                setup = with_lane(setup, index, lane(whole, 0))
        head = load(heads, machine, first)
        head, end = pass_through(shop, cursors, job, machine, head, end, setup)
        store(head, free, machine, 0)
    scale = 1.0 / (1 << shop.shift)
    total = load_like(end, costs, first)
    zero = spread(total, 0)
    late = max(zero, doubles(end) - spread(total, shop.due[job]))
    total = total + late * spread(total, shop.weight[job] * scale)
    places = load(shop.counting, first)
    for position in range(first, size):
        other = order[position]
        previous = order[position - 1] if position else -1
        behind, next_to = places <= spread(places, position), places == spread(places, position)
        usual, after_job = families(shop, previous, other), families(shop, job, other)
        end = splat(shop.release, other)
        for machine in range(shop.num_machines):
            setup = whole_setup(shop, usual, other, machine)
            if on(shop.has_changeovers):
                setup = where(next_to, whole_setup(shop, after_job, other, machine), setup)
            head = load(free, machine, 0)
            later, end = pass_through(shop, cursors, other, machine, head, end, setup)
            store(where(behind, later, head), free, machine, 0)
        late = max(zero, doubles(end) - spread(total, shop.due[other]))
        total = total + where(behind, late * spread(total, shop.weight[other] * scale), zero)
    least, place = math.inf, -1
    for index in range(count):
        if lane(total, index) < least and first + index != barred:
            least, place = lane(total, index), first + index
    return least, place
