"""Drive beam search: pass after pass, each wider than the last."""

import math
from typing import Any

import numpy as np

from flowshop.solver.general.board import STEP_EFFORT, Board, Search
from flowshop.solver.general.nodes import expansion_effort, new_tree, node_bytes, plan_at
from flowshop.solver.general.task import Task
from flowshop.solver.kernels.beam import STATE, Candidates, advance
from flowshop.solver.kernels.tree import plant

_MAX_WIDTH = 2**17


class BeamSearch:
    def __init__(self, task: Task, tuning: tuple[float, ...], memory: int, distinct: bool) -> None:
        self.task = task
        self.max_width = max(1, min(_MAX_WIDTH, memory // (2 * node_bytes(task) + 64)))
        # The system backs these arrays with memory only as a wider pass reaches into them.
        self.tree = new_tree(task, 2 * self.max_width, tuning)
        room = 2 * self.max_width + task.shop.num_jobs
        self.candidates = Candidates(
            np.zeros(room, np.float32), np.zeros(room, np.int64), np.zeros(4 * room, np.int32)
        )
        self.state: Any = np.zeros(1, STATE).view(np.recarray)[0]
        self.state.distinct = distinct

    def load_kernel(self) -> None:
        plant(self.task.shop, self.tree, 0)
        advance(self.task.shop, self.tree, self.candidates, self.state, 0)

    def widen(self, board: Board) -> Search:
        run, width = self.task.run, 1
        while True:
            began, cost = run.elapsed, board.best.cost
            yield from self.one_pass(board, width)
            if not self.state.dropped and not self.state.parents:
                return
            wider = 2 * width
            if run.iterations is None:
                # One last pass that fills the time beats a wider one that is cut short.
                affordable = width * (run.time_limit - run.elapsed) / (run.elapsed - began + 1e-9)
                wider = 4 * width if affordable > 20 * width else int(0.85 * affordable)
            wider = min(wider, self.max_width)
            if wider <= width and (width < self.max_width or board.best.cost == cost):
                return
            width = wider

    def one_pass(self, board: Board, width: int) -> Search:
        task, shop, state = self.task, self.task.shop, self.state
        target = task.in_kernel_units(board.best.cost - 1)
        plant(shop, self.tree, target)
        state.width = state.capacity = width
        state.target, state.parents, state.cutoff, state.dropped = target, 1, math.inf, False
        state.depth = state.expanded = state.candidates = state.grown = 0
        work = max(1, STEP_EFFORT // expansion_effort(task))
        while True:
            advance(shop, self.tree, self.candidates, state, work)
            if not state.parents or state.depth == shop.num_jobs:
                break
            yield
        if state.parents:
            board.offer(plan_at(task, self.tree, width * (state.depth % 2)))
        elif not state.dropped:
            board.prove(task.in_exact_units(target + 1))
        yield
