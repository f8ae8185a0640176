"""Depth-first search for an order whose terms after a given point are within a target.

Up to that point it picks only a set of jobs, each set once. From there it adds job after job.
Jobs are rows (p, q, b) by falling ratio. Cuts are rows (at, level, rise), which say that
g(x) >= level + min(x - at, rise) for x > at.
"""

from flowshop.solver.compiled.jit import Array, inline, kernel, subroutine
from flowshop.solver.two_machine.kernels.curve import curve_at

FOUND, EXHAUSTED, PAUSED = range(3)
# A row of the path: the set so far as bits, its work on each machine, the first job that may
# still join the unordered set, and the job being tried next.
KEY, FIRST_WORK, SECOND_WORK, FIRST_FREE, JOB, PATH_FIELDS = range(6)
# The limits: the target, the point, and the most b that the last job may have.
TARGET, FREE_UNTIL, LAST_B = range(3)
MOST_JOBS_IN_A_KEY = 62
TABLE_BITS = 23


@inline
def _slot(dead: Array, key: int) -> int:
    """Hash a set. With up to TABLE_BITS jobs, no two sets need share a slot."""
    return (key ^ (key >> TABLE_BITS) * 5184443) & (len(dead) - 1)


@subroutine
def _may_pass(
    jobs: Array, cuts: Array, used: Array, node: Array, limits: Array, margin: float
) -> bool:
    """Whether a fractional knapsack of the unused jobs gets past each cut, and one can be last."""
    for cut in range(len(cuts)):
        at, level, rise = cuts[cut, 0], cuts[cut, 1], cuts[cut, 2]
        p, q = node[FIRST_WORK], node[SECOND_WORK]
        if at < p:
            continue
        gain = q - p  # the most q - p, to which late jobs add nothing
        for job in range(node[FIRST_FREE] if at <= limits[FREE_UNTIL] else 0, len(jobs)):
            if not used[job]:
                part_p, part_q = jobs[job, 0], jobs[job, 1]
                if p + part_p > at:
                    part_p, part_q = at - p, int((at - p) / part_p * part_q + margin)
                p, q, gain = p + part_p, q + part_q, gain + max(part_q - part_p, 0)
                if part_p < jobs[job, 0]:
                    break
        setup, lead = 0, 1 << 61
        for job in range(len(jobs)):
            if not used[job]:
                own_setup = jobs[job, 1] - jobs[job, 2]
                setup = max(setup, own_setup)
                lead = min(lead, min(jobs[job, 0], rise) - own_setup)
        term = max(level - q - setup, level - at - gain + lead) - int(margin)
        if term > limits[TARGET]:
            return False
    for job in range(len(jobs) - 1, -1, -1):
        if not used[job] and jobs[job, 2] <= limits[LAST_B]:
            return True
    return False


@kernel
def explore(
    jobs: Array,
    pieces: Array,
    cuts: Array,
    limits: Array,
    margin: float,
    dead: Array,
    used: Array,
    path: Array,
    depth: int,
    budget: int,
) -> tuple[int, int]:
    """Go on from `depth`, and give the outcome and the new depth.

    What can follow a set does not depend on its order, so `dead` remembers sets that nothing can
    follow. It may forget some.
    """
    size, free_until = len(jobs), limits[FREE_UNTIL]
    has_keys = size <= MOST_JOBS_IN_A_KEY
    while budget > 0:
        budget -= 4
        node, child = path[depth], path[depth + 1]
        job = node[JOB]
        if job == size:
            if depth == 0:
                return EXHAUSTED, 0
            if node[FIRST_WORK] > free_until:
                dead[_slot(dead, node[KEY])] = node[KEY]
            depth -= 1
            used[path[depth, JOB]] = False
            path[depth, JOB] += 1
            continue
        p, q = node[FIRST_WORK] + jobs[job, 0], node[SECOND_WORK] + jobs[job, 1]
        key = node[KEY] | 1 << job if has_keys else 0
        if used[job]:
            allowed = False
        elif p <= free_until:
            allowed = job >= node[FIRST_FREE]
        else:
            allowed = curve_at(pieces, p) - q + jobs[job, 2] <= limits[TARGET]
            if allowed and depth + 1 == size:
                return FOUND, depth
            allowed = allowed and not (has_keys and dead[_slot(dead, key)] == key)
        if allowed:
            budget -= size * (2 * len(cuts) + 1)
            child[KEY], child[FIRST_WORK], child[SECOND_WORK] = key, p, q
            child[FIRST_FREE], child[JOB], used[job] = job + 1, 0, True
            if _may_pass(jobs, cuts, used, child, limits, margin):
                depth += 1
                continue
            used[job] = False
            if p > free_until:
                dead[_slot(dead, key)] = key
            else:
                # Perhaps the jobs after this one cannot fill the set either.
                node[FIRST_FREE] = job + 1
                if not _may_pass(jobs, cuts, used, node, limits, margin):
                    node[FIRST_FREE] = size
        node[JOB] += 1
    return PAUSED, depth
