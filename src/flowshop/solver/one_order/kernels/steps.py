"""The timing rules on lanes: one visit to one machine, forward or backward in time.

`cursors[direction, machine]` remembers a stop near the last one used. Any stop of that machine
will do, so cursors change only the speed.
"""

from flowshop.solver.compiled.jit import Array, inline, lean_kernel, out_of_line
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
from flowshop.solver.compiled.stops import around_stop, around_stops, working_time
from flowshop.solver.one_order.kernels.shop import (
    BACKWARD,
    FORWARD,
    PROCESSING,
    REMOVAL,
    SETUP,
    TRANSFER,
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
def _remove(
    shop: Shop, cursors: Array, direction: int, machine: int, time: Lanes, removal: Lanes
) -> Lanes:
    if not on(shop.has_stops):
        return time + removal
    stop, end = around_stop(shop.stops, cursors[direction, machine], time, removal)
    cursors[direction, machine] = stop
    return end


@inline
def leave(shop: Shop, cursors: Array, job: int, machine: int, end: Lanes) -> tuple[Lanes, Lanes]:
    """Give when the machine is free and when the job arrives at the next, from processing's end."""
    if not on(shop.has_lags):
        return end, end
    free = _remove(shop, cursors, FORWARD, machine, end, splat(shop.times, job, machine, REMOVAL))
    return free, end + splat(shop.times, job, machine, TRANSFER)


@inline
def leave_block(
    shop: Shop, cursors: Array, block: int, machine: int, end: Lanes
) -> tuple[Lanes, Lanes]:
    """As `leave`, for each of a block's jobs."""
    if not on(shop.has_lags):
        return end, end
    removal = load(shop.block_times, block, machine, REMOVAL, 0)
    free = _remove(shop, cursors, FORWARD, machine, end, removal)
    return free, end + load(shop.block_times, block, machine, TRANSFER, 0)


@inline
def pass_through(
    shop: Shop, cursors: Array, job: int, machine: int, free: Lanes, arrival: Lanes, setup: Lanes
) -> tuple[Lanes, Lanes]:
    """Visit a machine and leave it."""
    processing = splat(shop.times, job, machine, PROCESSING)
    end = visit(shop, cursors, machine, free, arrival, setup, processing)
    return leave(shop, cursors, job, machine, end)


@inline
def _visit_backward(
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
def pass_backward(
    shop: Shop, cursors: Array, job: int, machine: int, free: Lanes, departure: Lanes, setup: Lanes
) -> tuple[Lanes, Lanes]:
    """Undo `pass_through`, on the backward clock."""
    if on(shop.has_lags):
        removal = splat(shop.times, job, machine, REMOVAL)
        free = _remove(shop, cursors, BACKWARD, machine, free, removal)
        departure = departure + splat(shop.times, job, machine, TRANSFER)
    processing = splat(shop.times, job, machine, PROCESSING)
    return _visit_backward(shop, cursors, machine, free, departure, setup, processing)


@inline
def pass_block_backward(
    shop: Shop, cursors: Array, block: int, machine: int, free: Lanes, departure: Lanes
) -> tuple[Lanes, Lanes]:
    """As `pass_backward`, for each of a block's jobs, without changeovers."""
    times = shop.block_times
    if on(shop.has_lags):
        removal = load(times, block, machine, REMOVAL, 0)
        free = _remove(shop, cursors, BACKWARD, machine, free, removal)
        departure = departure + load(times, block, machine, TRANSFER, 0)
    setup = load(times, block, machine, SETUP, 0)
    processing = load(times, block, machine, PROCESSING, 0)
    return _visit_backward(shop, cursors, machine, free, departure, setup, processing)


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


@out_of_line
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
    """Give the cost of the first `size` jobs, and fill in their completions. `free` is scratch."""
    for machine in range(shop.num_machines):
        store(splat(shop.start, machine), free, machine, 0)
    cost, previous = 0, -1
    for position in range(size):
        job = order[position]
        time, change = splat(shop.release, job), families(shop, previous, job)
        latest = time
        for machine in range(shop.num_machines):
            setup, head = whole_setup(shop, change, job, machine), load(free, machine, 0)
            head, time = pass_through(shop, cursors, job, machine, head, time, setup)
            store(head, free, machine, 0)
            latest = max(latest, max(head, time)) if on(shop.has_lags) else time
        ends[position], previous = lane(time, 0), job
        if on(shop.by_makespan):
            cost = max(cost, lane(latest, 0))
        else:
            cost += job_cost(shop, job, lane(time, 0))
    return cost
