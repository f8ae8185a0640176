"""Lay out the paths of the two-machine bound."""

import numpy as np

from flowshop.solver.one_order.proofs.pair_bound import Pairs
from flowshop.solver.one_order.proofs.passages import passages
from flowshop.solver.one_order.tables import Array
from flowshop.solver.one_order.task import Task

# Past these, a check costs more than the nodes that it saves.
_MAX_JOBS, _MAX_ROWS = 40, 12


def pairs_of(task: Task) -> Pairs:
    """Give no rows where the bound does not hold (changeovers), or is too weak (stops)."""
    shop, tables, width = task.shop, task.tables, task.lanes
    suits = shop.by_makespan and not shop.has_changeovers and not shop.has_stops
    rows = _rows(shop.num_machines, width) if suits and shop.num_jobs <= _MAX_JOBS else []
    jobs = shop.num_jobs
    shares = np.zeros((jobs, len(rows), jobs, width), task.dtype)
    paths = np.zeros((jobs + 1, *shares.shape[1:]), task.dtype)
    if rows:
        entering, leaving = passages(tables)
    for row, (machine, first) in enumerate(rows):
        later = np.arange(max(machine + 1, first), min(first + width, shop.num_machines))
        share = _shares(
            tables.load[:, [machine]],
            tables.load[:, later],
            entering[:, [machine]] - leaving[:, later],
        )
        shares[:, row][:, :, later - first] = np.minimum(share, shop.never)
        paths[0, row][:, later - first] = np.minimum(share.sum(axis=0), shop.never)
    return Pairs(np.array(rows, np.int64).reshape(-1, 2), shares, paths, np.arange(len(rows)))


def _rows(machines: int, width: int) -> list[tuple[int, int]]:
    firsts = [max(0, first) for first in range(machines - width, -width // 2, -width)] or [0]
    rows = [(one, first) for first in firsts for one in range(min(machines, first + width) - 1)]
    count = min(len(rows), _MAX_ROWS)
    return [rows[index * len(rows) // count] for index in range(count)]


def _shares(early: Array, late: Array, crossing: Array) -> Array:
    """Give [job, crossing job, pair] from each job's time on either machine, and across both."""
    lead, trail = crossing - late, crossing - early
    order = np.lexsort((np.where(lead <= trail, lead, -trail), lead > trail), axis=0)
    rank = np.argsort(order, axis=0)
    shares = np.where(rank[:, None] < rank[None], early[:, None], late[:, None])
    jobs = np.arange(len(rank))
    shares[jobs, jobs] = crossing
    return shares
