"""Allocate a search tree, and read plans off it."""

import numpy as np

from flowshop.solver.one_order.kernels.tree import Guide, Tree
from flowshop.solver.one_order.packing import padded
from flowshop.solver.one_order.tables import Array, Tables
from flowshop.solver.one_order.task import Found, Task


def node_bytes(task: Task) -> int:
    machines = len(padded(task.shop.start, task.dtype))
    return (6 * machines + len(task.shop.times)) * int(task.dtype.itemsize) + 24


def expansion_effort(task: Task) -> int:
    return task.pass_effort * 2 // task.lanes + 40


def new_tree(task: Task, nodes: int, guide: Guide) -> Tree:
    shop, tables, dtype = task.shop, task.tables, task.dtype
    load = tables.load
    total_load = padded(load.sum(axis=0), dtype)
    jobs, machines = len(shop.times), len(total_load)
    profile = np.zeros((3, jobs), np.float32)
    profile[:, : shop.num_jobs] = shop.weight / 2**shop.shift, load.mean(axis=1), shop.due
    # Idle time on the machines at either end of the line matters less than in its middle.
    emphasis = np.zeros(machines, np.float32)
    emphasis[: shop.num_machines] = np.exp(-0.4 * np.linspace(-1, 1, shop.num_machines) ** 2)
    typical = float(load.mean())
    return Tree(
        ends=np.zeros((nodes, 6, machines), dtype),
        slots=np.zeros((nodes, jobs), dtype),
        facts=np.zeros((nodes, 3), np.int64),
        total_load=total_load,
        least_tail=padded(_least_tails(tables), dtype),
        offset=np.zeros(1, dtype),
        origin=np.zeros((2, machines), dtype),
        reserved=np.zeros(machines, dtype),
        profile=profile,
        emphasis=emphasis / emphasis.sum(),
        typical=typical,
        guide=Guide(*map(float, guide)),
        cursors=task.cursors(),
        rest=np.zeros((2, machines), dtype),
        bounds=np.zeros((2, jobs), dtype),
        guides=np.zeros(jobs, np.float32),
    )


def _least_tails(tables: Tables) -> Array:
    """A removal runs beside its job's tail, and a stop may draw it out past the tail's end."""
    stopping = np.array([not station.calendar.never_stops for station in tables.line.stations])
    least = np.maximum(0, tables.tail - tables.removal).min(axis=0)
    return np.where(stopping & tables.removal.any(axis=0), 0, least)


def plan_at(task: Task, tree: Tree, leaf: int) -> Found:
    return task.found(np.argsort(tree.slots[leaf, : task.shop.num_jobs]))
