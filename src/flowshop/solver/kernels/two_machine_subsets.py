"""The optimum of a dozen jobs and one window, in one call."""

import numpy as np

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
        bit, p = 1 << job, jobs[job, 0] + jobs[job, 1]
        for done in range(bit):
            work[bit + done] = work[done] + p
    for done in range(size):
        x = work[done]
        arrival[done] = _finish(x, start, end) if on_first else max(min(x, start), x - end + start)
    lowest = work  # the lowest job of each set takes the place of its work
    total = work[size - 1]
    for job in range(len(jobs)):
        for done in range(1 << job, size, 2 << job):
            lowest[done] = job
    for done in range(1, size):
        least, rest = 1 << 62, done
        while rest:
            job = lowest[rest]
            before = best[done ^ (1 << job)]
            least = min(least, max(before + jobs[job, 2], arrival[done]) + jobs[job, 3])
            rest &= rest - 1
        best[done] = least
    return int(best[size - 1] if on_first else max(_finish(best[size - 1], start, end), total))
