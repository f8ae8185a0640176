"""For every set of jobs, written as bits, the least working time at which M2 can finish it."""

import numpy as np
from numba import uint64

from flowshop.solver.compiled.jit import Array, inline, kernel

UNREACHED = 2**62


@kernel
def fill(setups: Array, tails: Array, arrival: Array, best: Array, low: int, high: int) -> None:
    """Make `best` final for the sets from `low` up to `high`, given the sets below.

    `arrival` is M2's working time when M1 has done a set. `best` starts as 0 and then UNREACHED.
    """
    for done in range(max(low, 1), high):
        # Add this set's lowest job to the final sets just below, in one straight run.
        job = 0
        while not done >> job & 1:
            job += 1
        # Unsigned indices spare Numba's check for negative ones, so the loop is vectorised.
        bit, setup, tail = uint64(1 << job), setups[job], tails[job]
        for grown in range(uint64(done), uint64(done) + bit):
            best[grown] = min(best[grown], max(best[grown - bit] + setup, arrival[grown]) + tail)


@inline
def _finish(work: int, start: int, end: int) -> int:
    return work + end - start if work > start else work


@kernel
def least_makespan(jobs: Array, on_first: bool, start: int, end: int) -> int:
    """Solve a dozen jobs (s1, a, s2, b) and one window in a single call."""
    size = 1 << len(jobs)
    arrival, best = np.zeros(size, np.int64), np.full(size, UNREACHED)
    for job in range(len(jobs)):
        for done in range(1 << job):
            arrival[(1 << job) + done] = arrival[done] + jobs[job, 0] + jobs[job, 1]
    first_work, best[0] = arrival[-1], 0
    for done in range(size):
        x = arrival[done]
        arrival[done] = _finish(x, start, end) if on_first else max(min(x, start), x - end + start)
    fill(jobs[:, 2], jobs[:, 3], arrival, best, 1, size)
    return int(best[-1] if on_first else max(_finish(best[-1], start, end), first_work))
