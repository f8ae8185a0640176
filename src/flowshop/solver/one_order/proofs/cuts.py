"""Allocate what one thread's branch and bound works on."""

import numpy as np

from flowshop.solver.compiled.arrays import by_ratio
from flowshop.solver.one_order.kernels.depth_first import Cuts, Stack
from flowshop.solver.one_order.kernels.shop import LOAD
from flowshop.solver.one_order.packing import padded
from flowshop.solver.one_order.proofs.dominance import WAYS, Memory
from flowshop.solver.one_order.proofs.endgame_tables import endgame_of
from flowshop.solver.one_order.proofs.front_bounds import Front
from flowshop.solver.one_order.proofs.pair_tables import pairs_of
from flowshop.solver.one_order.proofs.rest_bound import Rest
from flowshop.solver.one_order.tables import Array
from flowshop.solver.one_order.task import Task

_KEY_BITS = 62


def new_stack(task: Task) -> Stack:
    jobs = task.shop.num_jobs
    moves, way, left, keys, unplaced = np.zeros((5, jobs + 1), np.int64)
    children = np.zeros((jobs + 1, jobs), np.int64)
    guides = np.zeros(children.shape, np.float32)
    return Stack(moves, way, children, guides, left, keys, unplaced, _twins(task))


def new_cuts(task: Task, rest: Rest, memory_bytes: int) -> Cuts:
    return Cuts(pairs_of(task), endgame_of(task), _front(task), rest, _memory(task, memory_bytes))


def _twins(task: Task) -> Array:
    tables, shop = task.tables, task.shop
    times = (tables.setup, tables.processing, tables.removal, tables.transfer, tables.release)
    traits = np.column_stack((*times, shop.family[:-1]))
    twins, latest = np.full(shop.num_jobs, -1), dict[object, int]()
    for job, row in enumerate(traits):
        kind = row.tobytes(), None if shop.by_makespan else (tables.due[job], tables.weight[job])
        twins[job], latest[kind] = latest.get(kind, -1), job
    return twins


def _front(task: Task) -> Front:
    shop, tables = task.shop, task.tables
    jobs = shop.num_jobs
    loads = shop.times[:jobs, : 0 if shop.by_makespan else None, LOAD].T.astype(np.int64)
    orders = [by_ratio(load, shop.weight) for load in loads]
    return Front(
        by_ratio=np.array(orders, np.int64).reshape(-1, jobs),
        tail=np.ascontiguousarray((tables.tail - tables.removal).T),
        free=np.zeros((shop.num_machines, len(shop.times)), task.dtype),
        completion=np.zeros(len(shop.times), task.dtype),
    )


def _memory(task: Task, most_bytes: int) -> Memory:
    shop = task.shop
    machines = len(padded(shop.start, task.dtype))
    affordable = most_bytes // (WAYS * (16 + machines * task.dtype.itemsize))
    buckets = 1 << min(affordable.bit_length() - 1, shop.num_jobs) if affordable else 0
    shape = (buckets if _can_remember(task) else 0, WAYS)
    keys, floors = np.zeros((2, *shape), np.int64)
    return Memory(keys, floors, np.zeros((*shape, machines), task.dtype))


def _can_remember(task: Task) -> bool:
    """A prefix must be told in full by its key, its machines' times and its exact cost."""
    shop = task.shop
    if shop.num_jobs + len(shop.changeover).bit_length() > _KEY_BITS:
        return False
    if shop.by_makespan:
        # With a transfer, a job of the prefix may itself end the plan.
        return bool(shop.has_changeovers) and not task.tables.transfer.any()
    return not task.drops_bits and shop.horizon + int(task.tables.transfer.max()) < shop.never
