"""A problem made ready for the kernels, and the way back from their orders to exact costs."""

from bisect import bisect_left
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from flowshop.model.errors import InputError
from flowshop.model.goals import order_cost
from flowshop.solver.one_order.kernels.steps import time_order
from flowshop.solver.one_order.packing import (
    cost_shifts,
    first_cursors,
    lanes_of,
    narrowest_type,
    pack,
)
from flowshop.solver.one_order.tables import Array, Tables
from flowshop.solver.running.run import Candidate, Run

# The cost of an order that runs too long to be given dates.
_NO_PLAN = 2**256


@dataclass(frozen=True)
class Found:
    """An order in the shop's numbering, and its exact cost with the first jobs."""

    order: Array
    cost: int


class Task:
    def __init__(
        self, run: Run, tables: Tables, horizon: int, *, only_timing: bool = False
    ) -> None:
        """With `only_timing` the shop builds fast, but serves no search."""
        self.run = run
        self.tables = tables
        dtype = narrowest_type(tables, horizon)
        self.shop = pack(tables, horizon, dtype, blocks=not only_timing)
        self.dtype = self.shop.times.dtype
        self.lanes = lanes_of(self.dtype)
        self._dropped_bits = sum(cost_shifts(tables, horizon))
        self.drops_bits = self._dropped_bits > 0
        self._cursors = first_cursors(self.shop)
        with run.loading():
            self.ends(np.arange(0))

    @property
    def two_ended(self) -> bool:
        """Whether the trees may place jobs at the back of the order too."""
        return bool(self.shop.by_makespan and not self.shop.has_changeovers)

    @property
    def pass_effort(self) -> int:
        """Roughly the vector steps of one pass over an order."""
        shop = self.shop
        weight = 1 + bool(shop.has_changeovers) + 2 * bool(shop.has_stops)
        weight += bool(shop.has_lags) * (1 + bool(shop.has_stops))
        return weight * shop.num_jobs * (shop.num_machines + 2) + len(shop.stops) // 4 + 100

    def cursors(self) -> Array:
        return self._cursors.copy()

    def ends(self, order: Array) -> Array:
        """Give each position's completion. They are exact if all are within the horizon."""
        return self._time(order)[0]

    def completions(self, found: Found) -> Array:
        """As `ends`, but by job."""
        ends: Array = self.ends(found.order)[np.argsort(found.order)]
        return ends

    def cost_and_end(self, order: Array) -> tuple[int, int]:
        """Give an order's cost, and the last time that counts for it. Exact up to the horizon."""
        ends, cost = self._time(order)
        if self.shop.by_makespan:
            return max(cost, self.tables.floor), cost
        return self.tables.cost(order, ends), int(ends.max())

    def found(self, order: Array) -> Found:
        order = order.astype(np.int64)
        cost, end = self.cost_and_end(order)
        if end <= self.shop.horizon:
            return Found(order, cost)
        with suppress(InputError):
            return Found(order, order_cost(self.run.line, self.whole(order), self.run.objective))
        return Found(order, _NO_PLAN)

    def _time(self, order: Array) -> tuple[Array, int]:
        free = np.empty((self.shop.num_machines, self.lanes), self.dtype)
        ends = np.empty(len(order), np.int64)
        return ends, time_order(self.shop, self.cursors(), free, order, len(order), ends)

    def jobs_to_reach(self, order: Array, cost: int) -> int:
        """Count how many of an order's first jobs are sure to bring a sum up to `cost`."""
        ends = self.ends(order)
        counts = range(len(order))
        return bisect_left(counts, cost, key=lambda at: self.tables.cost(order[:at], ends[:at]))

    def whole(self, order: Array) -> list[int]:
        """Give an order in the line's numbering, with the first jobs."""
        return [*self.run.first, *self.tables.jobs[order].tolist()]

    def adopt(self, plan: Candidate) -> Found:
        """Take up a plan from another machine."""
        return Found(self.tables.numbered(plan.order), plan.cost)

    def publish(self, found: Found) -> None:
        self.run.offer(self.whole(found.order), found.cost)

    def in_kernel_units(self, cost: int) -> int:
        """Give the most that a kernel can make of an order of this exact cost."""
        return (cost - self.tables.spent) >> self._dropped_bits

    def in_exact_units(self, cost: int) -> int:
        """Give the least exact cost of an order that a kernel costs at this."""
        return self.tables.spent + (cost << self._dropped_bits)
