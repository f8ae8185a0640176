"""A problem made ready for the kernels, and the way back from their orders to exact costs."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from flowshop.model import timing
from flowshop.model.calendar import TOO_LONG
from flowshop.model.errors import InputError
from flowshop.solver.general.packing import (
    cost_shifts,
    first_cursors,
    lanes_of,
    narrowest_type,
    pack,
)
from flowshop.solver.kernels.shop import Shop
from flowshop.solver.kernels.steps import time_order
from flowshop.solver.run import Run
from flowshop.solver.tables import Array, Tables, by_ratio, furthest_time

# The cost of an order that runs too long to be given dates.
_NO_PLAN = 2**256


@dataclass(frozen=True)
class Found:
    """An order in the shop's numbering, and its exact cost with the first jobs."""

    order: Array
    cost: int


class Task:
    def __init__(self, run: Run, tables: Tables, horizon: int) -> None:
        self.run = run
        self.tables = tables
        self.shop = pack(tables, horizon, narrowest_type(tables, horizon))
        self.dtype = self.shop.times.dtype
        self.lanes = lanes_of(self.dtype)
        self._dropped_bits = sum(cost_shifts(tables, horizon))
        self.drops_bits = self._dropped_bits > 0
        self._cursors = first_cursors(self.shop)

    @property
    def pass_effort(self) -> int:
        """Roughly the vector steps of one pass over an order."""
        shop = self.shop
        weight = 1 + bool(shop.has_changeovers) + 2 * bool(shop.has_stops)
        return weight * shop.num_jobs * (shop.num_machines + 2) + len(shop.stops) // 4 + 100

    def cursors(self) -> Array:
        return self._cursors.copy()

    def found(self, order: Array) -> Found:
        order = order.astype(np.int64)
        cost, makespan = _time(self.shop, self.cursors(), order)
        if makespan <= self.shop.horizon and not self.drops_bits:
            return Found(order, self.tables.spent + cost)
        with suppress(InputError):
            return Found(order, timing.cost(self.run.line, self.whole(order), self.run.objective))
        return Found(order, _NO_PLAN)

    def jobs_to_reach(self, order: Array, cost: int) -> int:
        """Count how many of an order's first jobs it takes for a sum to reach `cost`."""
        line, whole, total = self.run.line, self.whole(order), 0
        with suppress(InputError):
            for position, visits in enumerate(timing.walk(line, whole), 1):
                total += timing.job_cost(
                    line, whole[position - 1], visits[-1][-1], self.run.objective
                )
                if total >= cost:
                    return max(0, position - len(self.run.first))
        return len(order)

    def whole(self, order: Array) -> list[int]:
        """Give an order in the line's numbering, with the first jobs."""
        return [*self.run.first, *self.tables.jobs[order].tolist()]

    def in_kernel_units(self, cost: int) -> int:
        """Give the most that a kernel can make of an order of this exact cost."""
        return (cost - self.tables.spent) >> self._dropped_bits

    def in_exact_units(self, cost: int) -> int:
        """Give the least exact cost of an order that a kernel costs at this."""
        return self.tables.spent + (cost << self._dropped_bits)


def prepare(
    run: Run, tables: Tables, check_time: Callable[[], None] = lambda: None
) -> tuple[Tables, int, Array]:
    """Offer some sorted orders. Gives renumbered tables, a horizon and the best of those orders."""
    if run.objective != "makespan":
        smith = by_ratio(tables.load.sum(axis=1), tables.weight)
        check_time()
        tables = tables.reordered(smith)
        check_time()
    furthest = furthest_time(run.line)
    horizon = min(furthest, 2 * _rough_makespan(tables))
    check_time()
    shop = pack(tables, horizon, np.int64, blocks=False)
    with run.loading():
        _time(shop, first_cursors(shop), np.arange(0))
    timed: list[tuple[int, int, int, Array]] = []
    for order in _sorted_orders(tables):
        check_time()
        cost, makespan = _time(shop, first_cursors(shop), order)
        while makespan > horizon and horizon < furthest:
            horizon = min(furthest, 2 * makespan)
            shop = pack(tables, horizon, np.int64, blocks=False)
            cost, makespan = _time(shop, first_cursors(shop), order)
        if makespan > horizon:
            continue
        whole = [*run.first, *tables.jobs[order].tolist()]
        inexact = any(cost_shifts(tables, horizon))
        cost = timing.cost(run.line, whole, run.objective) if inexact else tables.spent + cost
        run.offer(whole, cost)
        timed.append((cost, makespan, len(timed), order))
    if not timed:
        raise InputError(TOO_LONG)
    _, makespan, _, best = min(timed)
    # The best plan for a sum may well end later than these do.
    margin = makespan // 8 if run.objective == "makespan" else makespan // 2
    return tables, min(furthest, makespan + margin + 1), best


def _time(shop: Shop, cursors: Array, order: Array) -> tuple[int, int]:
    free = np.empty((shop.num_machines, lanes_of(shop.times.dtype)), shop.times.dtype)
    return time_order(shop, cursors, free, order, len(order))


def _rough_makespan(tables: Tables) -> int:
    load = tables.load
    busy = load.sum(axis=0).max() + load.sum(axis=1).max()
    return int(max(tables.start.max(), tables.release.max()) + busy)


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
