"""Depth-first search over the sets of jobs that can come first with every term within a target.

Such a set is all that the rest of an order needs to know, so each is opened once. Jobs are rows
(p, q, b) by falling ratio, and cuts are rows (at, level, rise) by rising `at`.
"""

from flowshop.solver.kernels.jit import Array, inline, kernel, subroutine
from flowshop.solver.kernels.two_machine_curve import curve_at

FOUND, EXHAUSTED, PAUSED = range(3)
# A row of the path: the set, its work on each machine, and the job being tried next.
DONE, FIRST_WORK, SECOND_WORK, JOB = range(4)
TABLE_BITS = 23


@inline
def _slot(seen: Array, done: int) -> int:
    """Hash a set. Up to TABLE_BITS jobs, no two sets share a slot."""
    return (done ^ ((done >> TABLE_BITS) * 5184443)) & (len(seen) - 1)


@subroutine
def _may_pass(jobs: Array, cuts: Array, node: Array, target: int, margin: float) -> bool:
    """Whether a fractional knapsack of the other jobs gets past each cut ahead."""
    done, p, q = node[DONE], node[FIRST_WORK], node[SECOND_WORK]
    job, gain = 0, q - p  # `gain` counts early jobs alone
    for cut in range(len(cuts)):
        at, level, rise = cuts[cut, 0], cuts[cut, 1], cuts[cut, 2]
        if at < node[FIRST_WORK]:
            continue
        while done >> job & 1 or p + jobs[job, 0] <= at:
            if not done >> job & 1:
                p, q = p + jobs[job, 0], q + jobs[job, 1]
                gain += max(jobs[job, 1] - jobs[job, 0], 0)
            job += 1
        share = int((at - p) / jobs[job, 0] * jobs[job, 1] + margin)
        setup, lead = 0, 1 << 61
        for other in range(len(jobs)):
            if not done >> other & 1:
                own_setup = jobs[other, 1] - jobs[other, 2]
                setup, lead = (
                    max(setup, own_setup),
                    min(lead, min(jobs[other, 0], rise) - own_setup),
                )
        most_gain = gain + max(share - (at - p), 0) + int(margin)
        if max(level - q - share - setup, level - at - most_gain + lead) > target:
            return False
    return True


@kernel
def explore(
    jobs: Array,
    pieces: Array,
    cuts: Array,
    seen: Array,
    path: Array,
    depth: int,
    target: int,
    may_end: int,
    margin: float,
    budget: int,
) -> tuple[int, int]:
    """Go on from `depth`, and give the outcome and the new depth.

    `seen` holds sets that lead nowhere, and may forget some. `may_end` has the jobs that can
    come last.
    """
    size, everything = len(jobs), (1 << len(jobs)) - 1
    for _ in range(budget):
        node = path[depth]
        job = node[JOB]
        if job == size:
            seen[_slot(seen, node[DONE])] = node[DONE]
            if depth == 0:
                return EXHAUSTED, 0
            depth -= 1
            path[depth, JOB] += 1
            continue
        done, p, q = node[DONE] | 1 << job, node[FIRST_WORK], node[SECOND_WORK]
        p, q = p + jobs[job, 0], q + jobs[job, 1]
        if done != node[DONE] and curve_at(pieces, p) - q + jobs[job, 2] <= target:
            if done == everything:
                return FOUND, depth
            slot = _slot(seen, done)
            if may_end & ~done and seen[slot] != done:
                child = path[depth + 1]
                child[DONE], child[FIRST_WORK], child[SECOND_WORK], child[JOB] = done, p, q, 0
                if _may_pass(jobs, cuts, child, target, margin):
                    depth += 1
                    continue
                seen[slot] = done
        node[JOB] += 1
    return PAUSED, depth
