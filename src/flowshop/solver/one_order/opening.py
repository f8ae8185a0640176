"""The first plans: the file's order and some sorted ones. They also fix the horizon."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from flowshop.model.calendar import TOO_LONG
from flowshop.model.errors import InputError
from flowshop.solver.compiled.arrays import Array, by_ratio, furthest_time
from flowshop.solver.one_order.tables import Tables
from flowshop.solver.one_order.task import Task
from flowshop.solver.running.run import Run


def prepare(run: Run, tables: Tables) -> tuple[Tables, int, Array]:
    """Offer the first plans. Gives renumbered tables, a horizon and the best of those orders."""
    if run.objective != "makespan":
        smith = by_ratio(tables.load.sum(axis=1), tables.weight)
        tables.check_time()
        tables = tables.reordered(smith)
        tables.check_time()
    furthest = furthest_time(run.line)
    horizon = min(furthest, 2 * _rough_makespan(tables))
    tables.check_time()
    task = Task(run, tables, horizon, only_timing=True)
    timed: list[tuple[int, int, Array]] = []
    for order in chain(_earlier_best(run, tables), _sorted_orders(tables)):
        tables.check_time()
        cost, end = task.cost_and_end(order)
        while horizon < min(end, furthest):
            horizon = min(furthest, 2 * end)
            task = Task(run, tables, horizon, only_timing=True)
            cost, end = task.cost_and_end(order)
        if end <= horizon:
            timed.append((cost, max(end, tables.floor), order))
            run.offer(task.whole(order), cost)
    if not timed:
        raise InputError(TOO_LONG)
    run.prove(tables.floor)
    _, makespan, best = min(timed, key=lambda plan: plan[:2])
    # The best plan for a sum may well end later than these do.
    margin = makespan // 8 if run.objective == "makespan" else makespan // 2
    return tables, min(furthest, makespan + margin + 1), best


def _rough_makespan(tables: Tables) -> int:
    load = tables.load
    busy = load.sum(axis=0).max() + (load + tables.transfer).sum(axis=1).max()
    return int(max(tables.start.max(), tables.release.max()) + busy)


def _earlier_best(run: Run, tables: Tables) -> Iterator[Array]:
    """Give the plan that the run came with, if it has one."""
    if run.best and run.best.order:
        yield tables.numbered(run.best.order)


def _sorted_orders(tables: Tables) -> Iterator[Array]:
    """Give the file's order, then those of simple priority rules."""
    yield np.argsort(tables.jobs)
    load = tables.load.astype(float)
    machines = load.shape[1]
    if tables.objective == "makespan":
        # Johnson's rule on the two halves of the line, each weighted toward its own end.
        ahead, behind = load @ np.arange(machines, 0, -1), load @ np.arange(1, machines + 1)
        priority = np.lexsort((np.where(ahead <= behind, ahead, -behind), ahead > behind))
    else:
        priority = np.arange(len(load))
    yield priority
    keys = [tables.release] if tables.release.any() else []
    if tables.objective == "tardiness":
        keys.append(np.where(tables.weight > 0, tables.due, tables.due.max() + 1))
    if tables.changeover is not None:
        keys.append(tables.family)
    for key in keys:
        yield priority[np.argsort(key[priority], kind="stable")]
