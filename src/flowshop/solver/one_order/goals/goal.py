"""A run made ready for the kernels, and the way back from their floats to exact costs."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from flowshop.model import goals
from flowshop.model.calendar import TOO_LONG
from flowshop.model.errors import InputError
from flowshop.model.timing import time_order
from flowshop.solver.compiled.jit import Array
from flowshop.solver.one_order.goals.kernels import walk
from flowshop.solver.one_order.goals.kernels.walk import Timed, time_first
from flowshop.solver.one_order.goals.packing import new_timed, pack, with_stops
from flowshop.solver.one_order.tables import furthest_time
from flowshop.solver.running.run import Candidate, Run

COLUMN = {
    "makespan": walk.MAKESPAN,
    "max-tardiness": walk.MAX_TARDINESS,
    "flowtime": walk.FLOWTIME,
    "tardiness": walk.TARDINESS,
    "late-jobs": walk.LATE_JOBS,
    "setup": walk.SETUP,
    goals.MOVES: walk.MOVES,
}
# Floats hold every whole number below this. Above it, a sum of a million terms is off by less
# than one part in _ROUNDING.
EXACT = 2**53
_ROUNDING = 10**9


class Ordered(NamedTuple):
    """A whole order that keeps the caps, and its exact cost."""

    order: Array
    cost: int


def most_in_kernel(cost: int) -> float:
    """Give the most that a kernel can make of an exact cost."""
    return float(cost if cost < EXACT else cost + cost // _ROUNDING)


def least_in_truth(cost: float) -> int:
    """Give the least exact cost of which a kernel can make this."""
    return int(cost) if cost < EXACT else int(cost) - int(cost) // _ROUNDING


class Goal:
    def __init__(self, run: Run) -> None:
        """Pack the line, with its stops up to twice the length of a first plan."""
        line = run.line
        self.run = run
        self.column = COLUMN[run.objective]
        self.wanted = (run.objective, *run.caps)
        self.rules = pack(line, self.wanted, run.check_time)
        if run.objective == "late-jobs":
            self.rules.jobs[:, walk.HASTE_UNTIL] = np.maximum(0, self.rules.jobs[:, walk.DUE])
        self.start = np.array(run.best.order if run.best else run.own_order, np.int64)
        self.caps = np.full(walk.COLUMNS, math.inf)
        for objective, cap in run.caps.items():
            self.caps[COLUMN[objective]] = most_in_kernel(cap)
        timed = self.new_timed()
        with run.loading():
            time_first(self.rules, timed, 0, 0)
        furthest = furthest_time(line)
        self.horizon = 0 if any(at.calendar.roster for at in line.stations) else furthest
        while True:
            self.rules = with_stops(self.rules, line, self.horizon, run.check_time)
            makespan = int(self.time(self.new_timed(), self.start)[walk.MAKESPAN])
            if self.horizon >= min(furthest, makespan + makespan // 2):
                break
            self.horizon = min(furthest, 2 * makespan)
        if makespan > self.horizon:
            raise InputError(TOO_LONG)

    @cached_property
    def work(self) -> Array:
        """[job] its setups and processing."""
        times = self.rules.operations[:, :, : walk.PROCESSING + 1]
        work: Array = np.maximum(times, 0).sum(axis=(1, 2))
        return work

    @cached_property
    def mean_operation(self) -> float:
        """The time that a job takes up on a machine, with a changeover as small as its spread."""
        return (float(self.work.mean()) + self.changeover_spread) / self.run.line.num_machines

    @cached_property
    def mean_weight(self) -> float:
        return float(self.rules.weight.mean())

    @cached_property
    def changeover_spread(self) -> float:
        """How much longer than a short changeover of the whole line a usual one is."""
        totals = self.rules.changeover[:-1].sum(axis=2, dtype=float)
        short, usual = np.quantile(totals, (0.0, 0.6))
        return float(usual - short) or float(totals.mean())

    def new_timed(self) -> Timed:
        return new_timed(self.rules, self.run.line)

    def time(self, timed: Timed, order: Array) -> Array:
        """Time an order, and give its row of costs."""
        timed.order[:] = order
        time_first(self.rules, timed, 0, len(order))
        costs: Array = timed.after[0]
        return costs

    def checked(self, scratch: Timed, order: Array) -> Ordered | None:
        """Cost an order exactly. Gives None if it breaks a cap, or runs too long for dates."""
        order = order.copy()
        self.time(scratch, order)
        try:
            cost, *others = self._exact_costs(scratch)
        except InputError:
            return None
        kept = all(other <= cap for other, cap in zip(others, self.run.caps.values(), strict=True))
        return Ordered(order, cost) if kept else None

    def completions(self, jobs: Array, found: Ordered) -> Array:
        self.time(timed := self.new_timed(), found.order)
        ends: Array = timed.completions[np.argsort(found.order)[jobs]]
        return ends

    def adopt(self, candidate: Candidate) -> Ordered:
        return Ordered(np.array(candidate.order, np.int64), candidate.cost)

    def publish(self, found: Ordered) -> None:
        self.run.offer(found.order.tolist(), found.cost)

    def _exact_costs(self, timed: Timed) -> Iterator[int]:
        line, costs = self.run.line, timed.after[0]
        if max(costs[walk.MAKESPAN], costs[walk.MAX_TARDINESS], costs[walk.SETUP]) >= EXACT or (
            costs[walk.MAKESPAN] > self.horizon
        ):
            yield from goals.costs_of(time_order(line, timed.order.tolist()), self.wanted)
            return
        for objective in self.wanted:
            if costs[COLUMN[objective]] < EXACT:
                yield int(costs[COLUMN[objective]])
            else:
                ends = zip(timed.order.tolist(), timed.completions.tolist(), strict=True)
                yield sum(goals.job_cost(line, job, end, objective) for job, end in ends)
