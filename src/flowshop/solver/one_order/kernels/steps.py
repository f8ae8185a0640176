"""The timing rules on lanes: one visit to one machine, forward or backward in time.

`cursors[direction, machine]` remembers a stop near the last one used. Any stop of that machine
will do, so cursors change only the speed.
"""

from flowshop.solver.compiled.jit import Array, inline, lean_kernel, subroutine
from flowshop.solver.compiled.lanes import (
    Lanes,
    lane,
    lane_count,
    load,
    on,
    splat,
    spread,
    store,
    with_lane,
)
from flowshop.solver.compiled.stops import around_stops, working_time
from flowshop.solver.one_order.kernels.shop import (
    BACKWARD,
    FORWARD,
    PROCESSING,
    SETUP,
    Shop,
)


@inline
def visit(
    shop: Shop,
    cursors: Array,
    machine: int,
    free: Lanes,
    arrival: Lanes,
    setup: Lanes,
    processing: Lanes,
) -> Lanes:
    """Give the end of a job's processing."""
    if (on(shop.has_stops) or on(shop.has_changeovers)) and shop.waits[machine]:
        free = max(free, arrival)
    if not on(shop.has_stops):
        return max(free + setup, arrival) + processing
    stop = cursors[FORWARD, machine]
    stop, _, end = around_stops(shop.stops, stop, free, setup, arrival, processing)
    cursors[FORWARD, machine] = stop
    return end


@inline
def visit_backward(
    shop: Shop,
    cursors: Array,
    machine: int,
    free: Lanes,
    departure: Lanes,
    setup: Lanes,
    processing: Lanes,
) -> tuple[Lanes, Lanes]:
    """Give, on the backward clock, by when the machine must be free and the job must arrive."""
    ready = max(free, departure)
    start = ready + processing
    free = start + setup
    if on(shop.has_stops):
        stop = cursors[BACKWARD, machine]
        stop, start, free = around_stops(shop.stops, stop, ready, processing, ready, setup)
        cursors[BACKWARD, machine] = stop
    if (on(shop.has_stops) or on(shop.has_changeovers)) and shop.waits[machine]:
        start = free
    return free, start


@inline
def worked(shop: Shop, cursors: Array, direction: int, machine: int, time: Lanes) -> Lanes:
    """Give the machine's working time up to `time`."""
    if not on(shop.has_stops):
        return time
    return working_time(shop.stops, cursors[direction, machine], time)


@inline
def families(shop: Shop, previous: int, job: int) -> tuple[int, int]:
    """Give the families of job `previous`, which is -1 for none, and of the next job."""
    return shop.family[previous], shop.family[job]


@inline
def whole_setup(shop: Shop, change: tuple[int, int], job: int, machine: int) -> Lanes:
    setup = splat(shop.times, job, machine, SETUP)
    if on(shop.has_changeovers):
        return setup + splat(shop.changeover, change[0], change[1], machine)
    return setup


@subroutine
def _gather(
    changeover: Array, family: Array, first: int, known: int, machine: int, way: int
) -> Lanes:
    found = spread(changeover, 0)
    for index in range(min(lane_count(found), len(family) - 1 - first)):
        other = family[first + index]
        source, target = (known, other) if way == FORWARD else (other, known)
        found = with_lane(found, index, changeover[source, target, machine])
    return found


@inline
def block_changeover(shop: Shop, direction: int, block: int, family: int, machine: int) -> Lanes:
    """Give the changeovers from a family to a block's jobs, or backward from them to it."""
    if len(shop.block_changeover):
        return load(shop.block_changeover, direction, block, family, machine, 0)
    first = block * lane_count(shop.times)
    return _gather(shop.changeover, shop.family, first, family, machine, direction)


@inline
def visit_block(
    shop: Shop, cursors: Array, block: int, family: int, machine: int, free: Lanes, arrival: Lanes
) -> Lanes:
    """Give the end of each of a block's jobs, were it to follow a job of that family."""
    setup = load(shop.block_times, block, machine, SETUP, 0)
    if on(shop.has_changeovers):
        setup = setup + block_changeover(shop, FORWARD, block, family, machine)
    processing = load(shop.block_times, block, machine, PROCESSING, 0)
    return visit(shop, cursors, machine, free, arrival, setup, processing)


@inline
def job_cost(shop: Shop, job: int, completion: int) -> int:
    cost: int = shop.weight[job] * (max(0, completion - shop.due[job]) >> shop.shift)
    return cost


@lean_kernel
def time_order(
    shop: Shop, cursors: Array, free: Array, order: Array, size: int, ends: Array
) -> int:
    """Give the cost of the first `size` jobs, and fill in their `ends`. `free` is scratch."""
    for machine in range(shop.num_machines):
        store(splat(shop.start, machine), free, machine, 0)
    total, completion, previous = 0, 0, -1
    for position in range(size):
        job = order[position]
        end, change = splat(shop.release, job), families(shop, previous, job)
        for machine in range(shop.num_machines):
            setup = whole_setup(shop, change, job, machine)
            processing = splat(shop.times, job, machine, PROCESSING)
            end = visit(shop, cursors, machine, load(free, machine, 0), end, setup, processing)
            store(end, free, machine, 0)
        completion, previous = lane(end, 0), job
        ends[position] = completion
        total += job_cost(shop, job, completion)
    return completion if shop.by_makespan else total
