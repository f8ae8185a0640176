"""Drive branch and bound."""

from typing import Any

import numpy as np

from flowshop.solver.one_order.kernels.depth_first import AT_LEAF, EXHAUSTED, STATE, Stack, explore
from flowshop.solver.one_order.kernels.shop import LOAD
from flowshop.solver.one_order.kernels.tree import Guide, plant
from flowshop.solver.one_order.nodes import expansion_effort, new_tree, plan_at
from flowshop.solver.one_order.tables import by_ratio
from flowshop.solver.one_order.task import Found, Task
from flowshop.solver.running.incumbent import STEP_EFFORT, Incumbent, Search


class ProofSearch:
    def __init__(self, task: Task, guide: Guide) -> None:
        shop, tables = task.shop, task.tables
        jobs = shop.num_jobs
        self.task = task
        self.tree = new_tree(task, jobs + 1, guide)
        loads = shop.times[:jobs, : 0 if shop.by_makespan else None, LOAD].T.astype(np.int64)
        self.stack = Stack(
            jobs=np.zeros((jobs + 1, jobs), np.int64),
            guides=np.zeros((jobs + 1, jobs), np.float32),
            left=np.zeros(jobs + 1, np.int64),
            way=np.zeros(jobs + 1, np.int64),
            by_ratio=np.array([by_ratio(load, shop.weight) for load in loads], np.int64).reshape(
                -1, jobs
            ),
            tail=np.ascontiguousarray((tables.tail - tables.removal).T),
        )
        self.state: Any = np.zeros(1, STATE).view(np.recarray)[0]

    def load_kernel(self) -> None:
        plant(self.task.shop, self.tree, 0)
        explore(self.task.shop, self.tree, self.stack, self.state, 0)

    def close_gap(self, incumbent: Incumbent[Found]) -> Search:
        """Look through every order that could beat the best."""
        while incumbent.bound < incumbent.best.cost:
            yield from self._exhaust(incumbent, incumbent.best.cost)

    def raise_bound(self, incumbent: Incumbent[Found]) -> Search:
        """Rule out ever higher costs, so that the bound improves where no proof is in reach."""
        stride, spent = (incumbent.best.cost - incumbent.bound) // 16, 0
        while incumbent.bound < incumbent.best.cost:
            gap, steps = incumbent.best.cost - incumbent.bound, 0
            least = max(1, gap // 32)
            stride = max(least, min(stride, gap // 8))
            for _ in self._exhaust(incumbent, incumbent.bound + stride):
                steps += 1
                yield
                if stride > least and steps > 4 + spent:
                    break  # too long a stride: the work grows steeply with the target
            stride, spent = stride // 2 if steps > 2 else 2 * stride, spent + steps

    def _exhaust(self, incumbent: Incumbent[Found], ceiling: int) -> Search:
        """Offer the best order that costs less than `ceiling`, or prove that none does."""
        task, shop, state = self.task, self.task.shop, self.state
        state.target = task.in_kernel_units(min(ceiling, incumbent.best.cost) - 1)
        state.depth, state.fresh = 0, True
        plant(shop, self.tree, state.target)
        work = max(1, STEP_EFFORT // expansion_effort(task))
        while incumbent.bound < ceiling:
            outcome = explore(shop, self.tree, self.stack, state, work)
            if outcome == AT_LEAF:
                found = plan_at(task, self.tree, shop.num_jobs)
                incumbent.offer(found)
                if task.drops_bits:
                    # Kernels cannot tell ties with the best from gains, so skip what is no gain.
                    state.depth = task.jobs_to_reach(found.order, incumbent.best.cost)
                    self.stack.left[state.depth] = 0
            elif outcome == EXHAUSTED:
                incumbent.prove(task.in_exact_units(int(state.target) + 1))
                yield
                return
            yield
            target = task.in_kernel_units(incumbent.best.cost - 1)
            if target < state.target:
                if shop.by_makespan and (shop.has_stops or shop.has_lags or shop.release.any()):
                    return  # deadlines and releases at the back were checked for the old target
                state.target = target
