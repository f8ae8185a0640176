"""A bound on the late jobs, from one machine at a time."""

from heapq import heappop, heappush

import numpy as np

from flowshop.solver.compiled.arrays import Array
from flowshop.solver.one_order.bounds.earliest import earliest_times
from flowshop.solver.one_order.tables import Tables


def least_late_weight(tables: Tables, horizon: int) -> int:
    """Count the jobs that are late even if they go first, and the lightest of those crowded out.

    The tables are those for tardiness, and the first jobs are left out.
    """
    machines = list(earliest_times(tables, horizon))
    doomed = machines[-1].end + tables.transfer[:, -1] > tables.due
    jobs = np.flatnonzero(~doomed & (tables.weight > 0))
    crowded = 0
    for times in machines:
        tables.check_time()
        at = (jobs, times.machine)
        deadline = times.clock.working(tables.due[jobs] - tables.tail[at]) + tables.removal[at]
        crowded = max(crowded, _fewest_late(tables.load[at], deadline - times.begin))
    return sum(tables.weight[doomed].tolist()) + sum(sorted(tables.weight[jobs].tolist())[:crowded])


def _fewest_late(lengths: Array, deadlines: Array) -> int:
    """Moore and Hodgson's rule: go by deadline, and drop the longest job whenever one is late."""
    kept: list[int] = []
    busy, order = 0, np.argsort(deadlines)
    for length, deadline in zip(lengths[order].tolist(), deadlines[order].tolist(), strict=True):
        heappush(kept, -length)
        busy += length
        if busy > deadline:
            busy += heappop(kept)
    return len(order) - len(kept)
