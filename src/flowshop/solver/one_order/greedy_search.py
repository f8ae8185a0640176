"""Drive NEH and iterated greedy."""

from functools import partial
from random import Random
from typing import Any

import numpy as np

from flowshop.solver.compiled.together import Call
from flowshop.solver.one_order.kernels.greedy import STATE, Greedy, iterate
from flowshop.solver.one_order.tables import Array
from flowshop.solver.one_order.task import Found, Task
from flowshop.solver.running.incumbent import STEP_EFFORT, Incumbent, Search

_HUGE = 2**62


class GreedySearch:
    def __init__(self, task: Task, seed: int = 0, worker: int = 0) -> None:
        shop, lanes = task.shop, task.lanes
        jobs, machines = shop.num_jobs, shop.num_machines
        self.task, self.worker = task, worker
        self.arrays = Greedy(
            order=np.arange(jobs),
            accepted=np.arange(jobs),
            best=np.arange(jobs),
            left_from=np.zeros(jobs, np.int64),
            ends=np.zeros(jobs, np.int64),
            cursors=task.cursors(),
            free=np.zeros((machines, lanes), task.dtype),
            tails=np.empty(((jobs + 1) * bool(shop.by_makespan), machines + 1, lanes), task.dtype),
            heads=np.zeros((machines, jobs + lanes), task.dtype),
            costs=np.zeros(jobs + lanes),
        )
        self.arrays.heads[:, 0] = shop.start
        self.state: Any = np.zeros(1, STATE).view(np.recarray)[0]
        self.state.random = Random(f"{seed} {worker}").getrandbits(64)
        self.state.reach = jobs

    def first_calls(self) -> list[Call]:
        return [partial(iterate, self.task.shop, self.arrays, self.state, 0)]

    def build(self, queue: Array) -> Search:
        """NEH: insert the jobs in turn. `arrays.order` ends in those not inserted yet."""
        state = self.state
        self.arrays.order[:] = queue
        self.arrays.left_from[:] = 0
        state.placed = state.cost = state.accepted_cost = state.timed = 0
        state.tries_left = state.patience = 0
        state.only_build, state.best_cost = True, _HUGE
        while state.placed < len(queue):
            self._step()
            yield

    def improve(self, incumbent: Incumbent[Found]) -> Search:
        """Iterate for ever, moving over to the incumbent whenever another search betters it."""
        self._tune()
        known: Found | None = None
        while True:
            if known is None or incumbent.best.cost < known.cost:
                known = incumbent.best
                self._restart_from(known)
            before = self.state.best_cost
            self._step()
            if self.state.best_cost < before:
                incumbent.offer(self.task.found(self.arrays.best))
                known = incumbent.best
            yield

    def _step(self) -> None:
        passes = max(1, STEP_EFFORT // (2 * self.task.pass_effort))
        iterate(self.task.shop, self.arrays, self.state, passes)

    def _restart_from(self, found: Found) -> None:
        state, arrays = self.state, self.arrays
        arrays.order[:] = arrays.accepted[:] = found.order
        arrays.left_from[:] = -1
        state.placed, state.timed, state.tries_left = len(found.order), 0, state.patience
        state.cost = state.accepted_cost = state.best_cost = self.task.in_kernel_units(found.cost)

    def _tune(self) -> None:
        """Set what did best on random lines, none of them a benchmark instance."""
        state, shop, tables = self.state, self.task.shop, self.task.tables
        jobs, blocks = shop.num_jobs, len(shop.block_times)
        typical = float(tables.load.mean())
        state.only_build = False
        if shop.by_makespan:
            state.removals = 3 if shop.has_changeovers or shop.has_stops else 2
            state.patience = max(2, round(0.7 * blocks))
            state.partial_patience = 0 if shop.has_stops else round(0.7 * blocks)
            state.temperature = 0.05 * typical
        else:
            state.removals = 8
            state.patience, state.partial_patience = max(2, jobs * 3 // 4), 0
            # Flow time keeps a job near its place in Smith's order. A due date need not.
            far = 512 if tables.objective == "tardiness" else 32
            registers = 2 * STEP_EFFORT // self.task.pass_effort
            state.reach = max(2, min(far, registers * self.task.lanes))
            weight = float(shop.weight.mean()) / 2**shop.shift
            state.temperature = 0.015 * typical * weight * jobs
            if tables.objective == "tardiness":
                # Due dates make deep valleys, and no one temperature suits every line.
                state.temperature *= 3 if self.worker % 2 else 1.5


def neh_queue(task: Task) -> Array:
    """Sort the jobs as NEH takes them: longest first, and in the file's order on ties."""
    tables = task.tables
    work = tables.setup + tables.processing + tables.removal + tables.transfer
    return np.lexsort((tables.jobs, -work.sum(axis=1)))
