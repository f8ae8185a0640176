"""One thread's depth-first search of one subtree, which can give parts of it away."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from flowshop.solver.compiled.together import Call
from flowshop.solver.one_order.kernels.depth_first import AT_LEAF, EXHAUSTED, STATE, explore
from flowshop.solver.one_order.kernels.shop import BACKWARD
from flowshop.solver.one_order.kernels.tree import Guide, plant
from flowshop.solver.one_order.nodes import expansion_effort, new_tree, plan_at
from flowshop.solver.one_order.proofs.cuts import new_cuts, new_stack
from flowshop.solver.one_order.proofs.rest_table import RestTable
from flowshop.solver.one_order.task import Found, Task
from flowshop.solver.running.frontier import Subtree
from flowshop.solver.running.incumbent import STEP_EFFORT, Search


class Descent:
    def __init__(self, task: Task, guide: Guide, table: RestTable, memory_bytes: int) -> None:
        shop = task.shop
        self.task, self.table = task, table
        self.tree = new_tree(task, shop.num_jobs + 1, guide)
        self.stack = new_stack(task)
        self.cuts = new_cuts(task, table.rest, memory_bytes)
        self.state: Any = np.zeros(1, STATE).view(np.recarray)[0]
        self._in_line: list[int] = task.tables.jobs.tolist()
        self._in_shop = {job: index for index, job in enumerate(self._in_line)}
        # Deadlines, releases and completions are checked once, for the target of the time.
        self._keeps_target = shop.by_makespan and (
            shop.has_stops or shop.has_lags or shop.release.any()
        )

    def first_calls(self) -> list[Call]:
        shop, tree = self.task.shop, self.tree
        return [
            partial(explore, shop, tree, self.stack, self.cuts, self.state, 0),
            partial(plant, shop, tree, 0),
        ]

    def search(
        self, subtree: Subtree, ceiling: Callable[[], int], offer: Callable[[Found], None]
    ) -> Search:
        """Offer ever better orders, until none in the subtree costs less than the ceiling."""
        task, stack, state = self.task, self.stack, self.state
        state.given = len(subtree)
        stack.moves[: len(subtree)] = [self._in_shop[max(move, ~move)] for move in subtree]
        stack.way[: len(subtree)] = [BACKWARD * (move < 0) for move in subtree]
        self._begin(task.in_kernel_units(ceiling() - 1))
        work = max(1, STEP_EFFORT // expansion_effort(task))
        while True:
            state.has_table = self.table.ready
            outcome = explore(task.shop, self.tree, stack, self.cuts, state, work)
            if outcome == EXHAUSTED:
                return
            if outcome == AT_LEAF:
                found = plan_at(task, self.tree, task.shop.num_jobs)
                offer(found)
                if task.drops_bits:
                    # Kernels cannot tell ties with the best from gains, so skip what is no gain.
                    state.depth = task.jobs_to_reach(found.order, ceiling())
                    stack.left[state.depth] = 0
            yield
            target = task.in_kernel_units(ceiling() - 1)
            if target < state.target and self._keeps_target:
                self._begin(target)
            state.target = target

    def split(self) -> tuple[Subtree, list[Subtree]] | None:
        """Between steps, give up the children that wait nearest the root.

        Returns the smaller subtree that is still being searched, and theirs, the best last.
        """
        stack, state = self.stack, self.state
        depth = next((at for at in range(state.given, state.depth) if stack.left[at]), None)
        if depth is None:
            return None
        count, stack.left[depth], state.given = stack.left[depth], 0, depth + 1
        path = tuple(self._move(stack.moves[at], at) for at in range(depth + 1))
        children = stack.jobs[depth, np.argsort(-stack.guides[depth, :count])]
        return path, [(*path[:-1], self._move(job, depth)) for job in children]

    def _begin(self, target: int) -> None:
        state = self.state
        state.target, state.depth, state.turns, state.fresh = target, 0, 0, True
        plant(self.task.shop, self.tree, target)

    def _move(self, job: int, depth: int) -> int:
        return ~self._in_line[job] if self.stack.way[depth] == BACKWARD else self._in_line[job]
