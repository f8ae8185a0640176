"""Where jobs fit best for the makespan: Taillard's method, for a block of jobs at once.

Each lane takes its own job out of the order and tries it at every other position, in O(n m) for
the whole block. With stops, a tail depends on when it runs, so tails are deadlines for a target
makespan: a score is at most the target exactly when the makespan is.
"""

from flowshop.solver.compiled.jit import Array, inline, out_of_line, subroutine
from flowshop.solver.compiled.lanes import Lanes, lane_count, load, on, splat, spread, store, where
from flowshop.solver.one_order.kernels.shop import BACKWARD, SETUP, Shop
from flowshop.solver.one_order.kernels.steps import (
    block_changeover,
    families,
    leave_block,
    pass_backward,
    pass_through,
    visit_block,
    whole_setup,
)

_Approach = tuple[Lanes, tuple[int, int], tuple[int, int]]


@inline
def _approach(shop: Shop, jobs: Lanes, order: Array, position: int) -> _Approach:
    """Give the lanes that lack the job before a position, and the families in and outside them."""
    job = order[position]
    previous = order[position - 1] if position > 0 else -1
    earlier = order[position - 2] if position > 1 else -1
    lacking = jobs == spread(jobs, previous)
    return lacking, families(shop, earlier, job), families(shop, previous, job)


@inline
def _setup(shop: Shop, approach: _Approach, job: int, machine: int) -> Lanes:
    lacking, bridging, usual = approach
    setup = whole_setup(shop, usual, job, machine)
    if on(shop.has_changeovers):
        return where(lacking, whole_setup(shop, bridging, job, machine), setup)
    return setup


@out_of_line
def _fill_tails(
    shop: Shop, cursors: Array, tails: Array, order: Array, size: int, jobs: Lanes, offset: int
) -> None:
    """Fill `tails[position, machine, lane]`. The extra last machine carries the releases."""
    machines = shop.num_machines
    for machine in range(machines + 1):
        store(spread(tails, offset), tails, size, machine, 0)
    for position in range(size - 1, -1, -1):
        job = order[position]
        absent, approach = jobs == spread(jobs, job), _approach(shop, jobs, order, position)
        departure = spread(tails, offset)
        for machine in range(machines - 1, -1, -1):
            later = load(tails, position + 1, machine, 0)
            setup = _setup(shop, approach, job, machine)
            tail, departure = pass_backward(shop, cursors, job, machine, later, departure, setup)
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
    completed = spread(free, 0)  # the latest completion before a position
    for position in range(size + 1):
        # Past the end, the lanes time the last job again, to no effect.
        last, here = position == size, max(0, min(position, size - 1))
        job, approach = order[here], _approach(shop, jobs, order, here)
        absent, family, before = jobs == spread(jobs, job), shop.family[job], shop.family[previous]
        inserted = release
        kept = following = splat(shop.release, job)
        if on(shop.has_changeovers) and not last:
            # A changeover alters the next job too, so that one is timed as well.
            score = load(tails, position + 1, machines, 0)
            for machine in range(machines):
                head = load(free, machine, 0)
                end = visit_block(shop, cursors, block, before, machine, head, inserted)
                end, inserted = leave_block(shop, cursors, block, machine, end)
                setup = splat(shop.times, job, machine, SETUP)
                setup = setup + block_changeover(shop, BACKWARD, block, family, machine)
                end, following = pass_through(shop, cursors, job, machine, end, following, setup)
                score = max(score, end + load(tails, position + 1, machine, 0))
                setup = _setup(shop, approach, job, machine)
                end, kept = pass_through(shop, cursors, job, machine, head, kept, setup)
                store(where(absent, head, end), free, machine, 0)
            inserted = max(inserted, following)
        else:
            score = load(tails, position, machines, 0)
            for machine in range(machines):
                head = load(free, machine, 0)
                end = visit_block(shop, cursors, block, before, machine, head, inserted)
                end, inserted = leave_block(shop, cursors, block, machine, end)
                score = max(score, end + load(tails, position, machine, 0))
                setup = splat(shop.times, job, machine, SETUP)
                end, kept = pass_through(shop, cursors, job, machine, head, kept, setup)
                store(where(absent, head, end), free, machine, 0)
        if on(shop.has_lags):
            # After a long transfer from the last machine, any job may be the last to complete.
            score = max(score, max(completed, inserted) + spread(free, offset))
            completed = where(absent, completed, max(completed, kept))
        moved = jobs != spread(jobs, previous)
        if not last:
            moved = moved & (jobs != spread(jobs, job))
        better = moved & (score <= least if position <= pivot else score < least)
        least = where(better, score, least)
        places = where(better, spread(places, position), places)
        previous = job
    return where(least < never, least - spread(least, offset), never), places
