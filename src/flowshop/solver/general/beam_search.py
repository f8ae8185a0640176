"""Drive beam search: pass after pass, each wider than the last."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from flowshop.solver.general.board import STEP_EFFORT, Board, Search
from flowshop.solver.general.nodes import expansion_effort, new_tree, node_bytes, plan_at
from flowshop.solver.general.task import Task
from flowshop.solver.kernels.beam import STATE, Candidates, advance
from flowshop.solver.kernels.tree import Guide, plant

_MAX_WIDTH = 2**17


class BeamSearch:
    def __init__(self, task: Task, guides: Sequence[Guide], memory: int) -> None:
        self.task = task
        self.guides = guides
        self.cost: int | None = None
        self.max_width = max(1, min(_MAX_WIDTH, memory // (2 * node_bytes(task) + 24)))
        # The system backs these arrays with memory only as a wider pass reaches into them.
        self.tree = new_tree(task, 2 * self.max_width, guides[0])
        room = 2 * self.max_width + task.shop.num_jobs
        self.candidates = Candidates(np.zeros(room, np.float32), np.zeros(room, np.int64))
        self.state: Any = np.zeros(1, STATE).view(np.recarray)[0]

    def load_kernel(self) -> None:
        plant(self.task.shop, self.tree, 0)
        advance(self.task.shop, self.tree, self.candidates, self.state, 0)

    def widen(self, board: Board) -> Search:
        """Race the guides in narrow passes, halving the field each time; then widen the winner."""
        run, width = self.task.run, 1
        scores = dict.fromkeys(self.guides, 0.0)
        while True:
            began, before, racing = run.elapsed, board.best.cost, len(scores) > 1
            # A race needs every guide's plan, so it admits worse plans than the best.
            ceiling = before + before // 10 if racing else before
            for guide in scores:
                yield from self.one_pass(board, guide, width, ceiling)
                if not self.state.dropped and not racing and self.cost is None:
                    return
                short = 1 - int(self.state.depth) / self.task.shop.num_jobs
                scores[guide] = scores[guide] / 2 + (self.cost or ceiling) * (1 + short / 10)
            wider = self._next_width(width, (run.elapsed - began) / len(scores), len(scores) // 2)
            survivors = -(-len(scores) // 2) if wider in (2 * width, 4 * width) else 1
            scores = dict(sorted(scores.items(), key=lambda pair: pair[1])[:survivors])
            wider = min(wider, self.max_width)
            if wider < width or (wider == width and not racing and board.best.cost == before):
                return
            width = wider

    def _next_width(self, width: int, seconds: float, rivals: int) -> int:
        run = self.task.run
        if run.iterations is not None:
            return 2 * width
        # One last pass that fills the time beats a wider one that is cut short.
        affordable = width * (run.time_limit - run.elapsed) / max(seconds, 1e-9)
        return 4 * width if affordable > 20 * width * max(1, rivals) else int(0.85 * affordable)

    def one_pass(self, board: Board, guide: Guide, width: int, ceiling: int) -> Search:
        """Look for a plan that costs less than `ceiling`. Its cost, or None, is left in `cost`."""
        task, shop, state = self.task, self.task.shop, self.state
        self.tree = self.tree._replace(guide=guide)
        target = task.in_kernel_units(ceiling - 1)
        target = min(target, shop.horizon if shop.by_makespan else 2**62)
        plant(shop, self.tree, target)
        state.width = width
        state.target, state.parents, state.cutoff, state.dropped = target, 1, math.inf, False
        state.depth = state.expanded = state.candidates = state.grown = 0
        work = max(1, STEP_EFFORT // expansion_effort(task))
        while True:
            advance(shop, self.tree, self.candidates, state, work)
            if not state.parents or state.depth == shop.num_jobs:
                break
            yield
        self.cost = None
        if state.parents:
            found = plan_at(task, self.tree, width * (state.depth % 2))
            board.offer(found)
            self.cost = found.cost
        elif not state.dropped:
            board.prove(task.in_exact_units(target + 1))
        yield
