"""The optimum of a dozen jobs and one window, in one call."""

import numpy as np
from numba import uint64

from flowshop.solver.kernels.jit import Array, inline, kernel


@inline
def _finish(work: int, start: int, end: int) -> int:
    return work + end - start if work > start else work


@kernel
def least_makespan(jobs: Array, on_first: bool, start: int, end: int) -> int:
    """Keep M2's least working time for each set of jobs (s1, a, s2, b), written as bits."""
    size = 1 << len(jobs)
    table = np.empty((3, size), np.int64)
    work, arrival, best = table[0], table[1], table[2]
    work[0] = best[0] = 0
    for job in range(len(jobs)):
        half, p = 1 << job, jobs[job, 0] + jobs[job, 1]
        for done in range(half):
            work[half + done] = work[done] + p
    for done in range(size):
        x = work[done]
        arrival[done] = _finish(x, start, end) if on_first else max(min(x, start), x - end + start)
    best[1:] = 1 << 62
    for done in range(1, size):
        # The sets just below `done` are final. Add its lowest job to each, in one straight run.
        job = 0
        while not done >> job & 1:
            job += 1
        # Unsigned indices spare Numba's check for negative ones, so the loop is vectorised.
        bit, setup, processing = uint64(1 << job), jobs[job, 2], jobs[job, 3]
        for grown in range(uint64(done), uint64(done) + bit):
            ready = max(best[grown - bit] + setup, arrival[grown])
            best[grown] = min(best[grown], ready + processing)
    total = work[size - 1]
    return int(best[size - 1] if on_first else max(_finish(best[size - 1], start, end), total))
