"""Raise the bound beside the searches, for as long as the positional bound gains."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from threading import Lock

import numpy as np
from threadpoolctl import ThreadpoolController

from flowshop.solver.compiled.arrays import Array
from flowshop.solver.one_order.bounds.grid import grid_of
from flowshop.solver.one_order.bounds.positional import Ascent
from flowshop.solver.one_order.tables import Tables
from flowshop.solver.running.incumbent import Incumbent, P, Search
from flowshop.solver.running.run import Run
from flowshop.solver.running.team import Duty

# Past these, a round takes longer than a step of a search should.
_MAX_JOBS, _MAX_PLACE_EFFORT, _MAX_PAIR_EFFORT = 500, 5 * 10**6, 6 * 10**7
_CHECKS = (6, 10, 15, 22, 32, 45, 64, 90, 128, 180)
# A bound is given up once this many more gains like its last would be worth less than _WORTH.
_HOPE, _WORTH = 3, 0.002
# The shares of a plan's tardiness, by due date, whose jobs are bounded on their own. If the first
# takes most of the jobs, all are taken in its place.
_URGENT_SHARES, _MOST_JOBS = (0.9, 0.7, 0.5), 0.8
_NARROW_GAP = 0.02
_SHARE = 0.15

_blas_lock = Lock()
_thread_pools = cache(ThreadpoolController)


def add_bounding(
    run: Run, dealt: list[list[Duty[P]]], begin: Callable[[Incumbent[P]], Search]
) -> None:
    """Give the last worker one more duty, with a fixed part of the whole team's effort."""
    others, part = list(dealt[-1]), _SHARE * min(len(dealt), 8)
    dealt[-1].append(Duty(begin, lambda known: part * sum(duty.share(known) for duty in others)))
    with run.loading():
        _thread_pools()


def raise_bound(
    tables: Tables, horizon: int, ends: Callable[[P], Array], incumbent: Incumbent[P]
) -> Search:
    """`ends` gives a plan's completion for each job of the tables."""
    steps = _raise(tables, horizon, ends, incumbent)
    while incumbent.bound < (1 - _NARROW_GAP) * incumbent.best.cost:
        # BLAS would start threads of its own, on the cores that the searches are using.
        with _blas_lock, _thread_pools().limit(limits=1, user_api="blas"):
            if next(steps, True):
                return
        yield


def _raise(
    tables: Tables, horizon: int, ends: Callable[[P], Array], incumbent: Incumbent[P]
) -> Search:
    for chosen in _job_sets(tables, ends, incumbent):
        jobs, machines = len(chosen), tables.line.num_machines
        if not 1 < jobs <= _MAX_JOBS or jobs**2 * machines > _MAX_PLACE_EFFORT:
            continue
        pairs = jobs**3 * max(machines, 10) <= _MAX_PAIR_EFFORT
        ascent, before = Ascent(grid_of(part_of(tables, chosen), horizon, pairs=pairs)), 0
        for rounds in _CHECKS:
            while ascent.rounds < rounds:
                yield
                ascent.advance()
            yield
            bound = tables.spent + ascent.bound()
            incumbent.prove(bound)
            hope = bound + _HOPE * (bound - before)
            if hope < incumbent.bound + _WORTH * incumbent.best.cost and rounds > _CHECKS[2]:
                break
            before = bound


def _job_sets(
    tables: Tables, ends: Callable[[P], Array], incumbent: Incumbent[P]
) -> Iterator[Array]:
    """Give sets of jobs to bound. Where few are late, those with time to spare blur the bound."""
    if tables.objective == "makespan":
        yield np.arange(len(tables.jobs))
        return
    counted = np.flatnonzero(tables.weight > 0)
    by_due = counted[np.argsort(tables.due[counted], kind="stable")]
    if tables.objective == "tardiness" and len(by_due):
        late = np.maximum(0, ends(incumbent.best) - tables.due)
        summed = (late * tables.weight.astype(float))[by_due].cumsum()
        sizes = (np.searchsorted(summed, np.array(_URGENT_SHARES) * summed[-1]) + 1).tolist()
        if sizes[0] > _MOST_JOBS * len(by_due):
            sizes[0] = len(by_due)
        for size in dict.fromkeys([*sizes, len(by_due)]):
            if tables.spent + summed[size - 1] > incumbent.bound:
                yield by_due[:size]
    elif len(by_due):
        yield by_due


def part_of(tables: Tables, jobs: Array) -> Tables:
    """Leave out the other jobs. They may come between these, so only least changeovers count."""
    part = tables.reordered(jobs)
    return part if len(jobs) == len(tables.jobs) else replace(part, changeover=None)
