"""Where jobs fit best for the makespan: Taillard's method, for a block of jobs at once.

Each lane takes its own job out of the order and tries it at every other position, in O(n m) for
the whole block. With stops, a tail depends on when it runs, so tails are deadlines for a target
makespan: a score is at most the target exactly when the makespan is.
"""

from flowshop.solver.kernels.jit import Array, inline, subroutine
from flowshop.solver.kernels.lanes import Lanes, lane_count, load, on, splat, spread, store, where
from flowshop.solver.kernels.shop import BACKWARD, PROCESSING, SETUP, Shop
from flowshop.solver.kernels.steps import (
    block_changeover,
    block_setup_after,
    setup_after,
    visit,
    visit_backward,
)


@inline
def _setup_without(shop: Shop, jobs: Lanes, order: Array, position: int, machine: int) -> Lanes:
    """Give the setup at a position, once each lane's job is out of the order."""
    job = order[position]
    previous = order[position - 1] if position > 0 else -1
    setup = setup_after(shop, previous, job, machine)
    if on(shop.has_changeovers):
        earlier = order[position - 2] if position > 1 else -1
        bridging = setup_after(shop, earlier, job, machine)
        return where(jobs == spread(jobs, previous), bridging, setup)
    return setup


@subroutine
def _fill_tails(
    shop: Shop, cursors: Array, tails: Array, order: Array, size: int, jobs: Lanes, offset: int
) -> None:
    """Fill `tails[position, machine, lane]`. The extra last machine carries the releases."""
    machines = shop.num_machines
    for machine in range(machines + 1):
        store(spread(tails, offset), tails, size, machine, 0)
    for position in range(size - 1, -1, -1):
        job = order[position]
        absent = jobs == spread(jobs, job)
        departure = spread(tails, 0)
        for machine in range(machines - 1, -1, -1):
            later = load(tails, position + 1, machine, 0)
            setup = _setup_without(shop, jobs, order, position, machine)
            processing = splat(shop.times, job, machine, PROCESSING)
            tail, departure = visit_backward(
                shop, cursors, machine, later, departure, setup, processing
            )
            store(where(absent, later, tail), tails, position, machine, 0)
        later = load(tails, position + 1, machines, 0)
        released = max(later, departure + splat(shop.release, job))
        store(where(absent, later, released), tails, position, machines, 0)


@subroutine
def best_places(
    shop: Shop,
    cursors: Array,
    free: Array,
    tails: Array,
    order: Array,
    size: int,
    block: int,
    target: int,
    pivot: int,
) -> tuple[Lanes, Lanes]:
    """Give each of a block's jobs its least score, and the position it would go in front of.

    A job's present place does not count. Ties go to the last position up to `pivot`, or else the
    first after it.
    """
    machines, first = shop.num_machines, block * lane_count(free)
    jobs, release = load(shop.counting, first), load(shop.release, first)
    offset = max(0, shop.horizon - target) if on(shop.has_stops) else 0
    _fill_tails(shop, cursors, tails, order, size, jobs, offset)
    for machine in range(machines):
        store(splat(shop.start, machine), free, machine, 0)
    never = spread(free, shop.never)
    least, places, previous = never, spread(free, 0), -1
    for position in range(size + 1):
        last = position == size
        job = previous if last else order[position]
        known = max(job, 0)
        absent = jobs == spread(jobs, job)
        # A changeover alters the next job too, so that one is timed as well.
        bridged = on(shop.has_changeovers) and not last
        rest = position + 1 if bridged else position
        score = load(tails, rest, machines, 0)
        inserted = release
        kept = following = splat(shop.release, known)
        for machine in range(machines):
            head = load(free, machine, 0)
            setup = block_setup_after(shop, previous, block, machine)
            processing = load(shop.block_times, block, machine, PROCESSING, 0)
            end = inserted = visit(shop, cursors, machine, head, inserted, setup, processing)
            processing = splat(shop.times, known, machine, PROCESSING)
            if bridged:
                setup = splat(shop.times, job, machine, SETUP)
                setup = setup + block_changeover(shop, BACKWARD, block, job, machine)
                end = following = visit(shop, cursors, machine, end, following, setup, processing)
            score = max(score, end + load(tails, rest, machine, 0))
            if not last:
                setup = _setup_without(shop, jobs, order, position, machine)
                kept = visit(shop, cursors, machine, head, kept, setup, processing)
                store(where(absent, head, kept), free, machine, 0)
        moved = (jobs != spread(jobs, job)) & (jobs != spread(jobs, previous))
        better = moved & (score <= least if position <= pivot else score < least)
        least = where(better, score, least)
        places = where(better, spread(places, position), places)
        previous = job
    return where(least < never, least - spread(least, offset), never), places
