"""Drive beam search: pass after pass, each twice as wide as the last."""

import math
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from flowshop.solver.compiled.together import Call
from flowshop.solver.one_order.kernels.beam import STATE, Candidates, advance
from flowshop.solver.one_order.kernels.tree import Guide, plant
from flowshop.solver.one_order.nodes import expansion_effort, new_tree, node_bytes, plan_at
from flowshop.solver.one_order.task import Found, Task
from flowshop.solver.running.incumbent import STEP_EFFORT, Incumbent, Search

_MAX_WIDTH = 2**17
# A pass tends to end just under the makespan it must beat, so it is asked for this much less.
_MAX_AMBITION = 0.006
# The field is halved once a round takes this share of the time, or with no clock is this wide.
_RACE_SHARE, _RACE_WIDTH = 0.02, 16


@dataclass
class _Runner:
    guide: Guide
    cost: int  # of its best plan
    ambition: float = 0.0


class BeamSearch:
    def __init__(self, task: Task, guides: Sequence[Guide], memory: int) -> None:
        self.task = task
        self.guides = guides
        self.max_width = max(1, min(_MAX_WIDTH, memory // (2 * node_bytes(task) + 24)))
        # The system backs these arrays with memory only as a wider pass reaches into them.
        self.tree = new_tree(task, 2 * self.max_width, guides[0])
        room = 2 * self.max_width + task.shop.num_jobs
        self.candidates = Candidates(np.zeros(room, np.float32), np.zeros(room, np.int64))
        self.state: Any = np.zeros(1, STATE).view(np.recarray)[0]

    def first_calls(self) -> list[Call]:
        shop, tree = self.task.shop, self.tree
        return [
            partial(plant, shop, tree, 0),
            partial(advance, shop, tree, self.candidates, self.state, 0),
        ]

    def widen(self, incumbent: Incumbent[Found]) -> Search:
        """Race the guides while passes are cheap, and give the rest of the time to the winner."""
        run, width = self.task.run, 1
        field = [_Runner(guide, incumbent.best.cost * 11 // 10) for guide in self.guides]
        by_clock = run.iterations is None and run.time_limit < math.inf
        while width:
            began, before = run.elapsed, (incumbent.best.cost, field[0].ambition)
            for runner in field:
                if len(field) == 1:
                    runner.cost = min(runner.cost, incumbent.best.cost)
                yield from self._attempt(incumbent, runner, width)
            seconds = run.elapsed - began
            each = max(seconds / len(field), 1e-9)
            if len(field) == 1 and width == self.max_width and before == (incumbent.best.cost, 0):
                return
            if seconds > _RACE_SHARE * run.time_limit if by_clock else width >= _RACE_WIDTH:
                field = sorted(field, key=lambda runner: runner.cost)[: -(-len(field) // 2)]
            # A last pass that fills the time beats a wider one that is cut short.
            affordable = width * (run.time_limit - run.elapsed) / each if by_clock else math.inf
            if affordable < 5 * width:
                field = [min(field, key=lambda runner: runner.cost)]
                width = min(self.max_width, int(0.85 * affordable) if affordable > width / 2 else 0)
            else:
                width = min(self.max_width, 2 * width)

    def _attempt(self, incumbent: Incumbent[Found], runner: _Runner, width: int) -> Search:
        ambition = int(runner.cost * runner.ambition)
        cost = yield from self.one_pass(incumbent, runner.guide, width, runner.cost - ambition)
        if cost is not None and cost < runner.cost:
            runner.cost = cost
            runner.ambition = min(_MAX_AMBITION, max(2 * runner.ambition, _MAX_AMBITION / 4))
        else:
            runner.ambition = 0.3 * runner.ambition if ambition else 0.0

    def one_pass(
        self, incumbent: Incumbent[Found], guide: Guide, width: int, ceiling: int
    ) -> Generator[None, None, int | None]:
        """Offer a plan and give its cost, unless every node's bound reaches `ceiling`."""
        task, shop, state = self.task, self.task.shop, self.state
        tree = self.tree._replace(guide=guide)
        target = min(task.in_kernel_units(ceiling - 1), shop.horizon) if shop.by_makespan else 0
        plant(shop, tree, target)
        state.width, state.target, state.parents = width, target, 1
        state.depth = state.expanded = state.candidates = state.grown = 0
        state.cutoff, state.dropped = math.inf, False
        work = max(1, STEP_EFFORT // expansion_effort(task))
        while state.parents and state.depth < shop.num_jobs:
            yield
            advance(shop, tree, self.candidates, state, work)
        if not state.parents:
            if not state.dropped:
                incumbent.prove(task.in_exact_units(target + 1))
            return None
        found = plan_at(task, tree, width * (state.depth % 2))
        incumbent.offer(found)
        return found.cost
