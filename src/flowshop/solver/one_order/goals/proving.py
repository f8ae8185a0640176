"""Drive branch and bound for any goal, under caps."""

import math
from functools import partial
from typing import Any

import numpy as np

from flowshop.solver.compiled.jit import Array
from flowshop.solver.compiled.together import Call
from flowshop.solver.one_order.goals.goal import (
    EXACT,
    Goal,
    Ordered,
    least_in_truth,
    most_in_kernel,
)
from flowshop.solver.one_order.goals.kernels import walk
from flowshop.solver.one_order.goals.kernels.tree import (
    AT_LEAF,
    BUCKET,
    EXHAUSTED,
    QUEUE_SIZE,
    STATE,
    Tree,
    explore,
)
from flowshop.solver.one_order.goals.kernels.walk import Rules
from flowshop.solver.running.incumbent import STEP_EFFORT, Incumbent, Search

# A set of jobs is held in the bits of one number.
MAX_JOBS = 50
_SEEN_BYTES = 100 * 2**20


class Proving:
    def __init__(self, goal: Goal) -> None:
        run, rules = goal.run, goal.rules
        jobs, machines = run.line.num_jobs, run.line.num_machines
        self.goal = goal
        self.timed = goal.new_timed()
        free = goal.start[len(run.first) :]
        placed = np.ones(jobs + 1, bool)
        placed[free] = False
        slot_bytes = 8 * (1 + 2 * machines + walk.COLUMNS)
        slots = 2 * BUCKET + min(_SEEN_BYTES // slot_bytes, 32 << len(free))
        self.tree = Tree(
            by_due=free[np.argsort(rules.jobs[free, walk.DUE], kind="stable")],
            placed=placed,
            turn=np.zeros(jobs + 1, np.int64),
            limits=np.full(walk.COLUMNS, math.inf),
            least=np.zeros(walk.COLUMNS),
            way_in=_ways_in(rules.changeover),
            entered=np.zeros(rules.changeover.shape[1:], np.int64),
            tail=_tails(rules),
            queues=np.zeros((machines, QUEUE_SIZE), np.int64),
            seen_sets=np.zeros(slots, np.int64),
            seen_states=np.zeros((slots, machines, 2), np.int64),
            seen_costs=np.zeros((slots, walk.COLUMNS)),
        )
        self.state: Any = np.zeros(1, STATE).view(np.recarray)[0]
        self.state.fixed = self.state.depth = len(run.first)

    def first_calls(self) -> list[Call]:
        bare = self.tree._replace(by_due=np.arange(0))
        return [partial(explore, self.goal.rules, self.timed, bare, self.state, 0)]

    def root_bound(self) -> int:
        goal, tree = self.goal, self.tree
        goal.time(self.timed, goal.start)
        explore(goal.rules, self.timed, tree, self.state, 0)
        return least_in_truth(tree.least[goal.column])

    def close_gap(self, incumbent: Incumbent[Ordered]) -> Search:
        """Look through every order that keeps the caps and could beat the best."""
        goal, tree, scratch = self.goal, self.tree, self.goal.new_timed()
        goal.time(self.timed, goal.start)
        exact = max((incumbent.best.cost, *goal.run.caps.values())) < EXACT
        self.state.exact_until = min(goal.horizon, EXACT - 1) if exact else -1
        work = STEP_EFFORT // (len(tree.by_due) * (goal.run.line.num_machines + 4) + 20)
        tree.limits[:] = goal.caps
        while True:
            better = most_in_kernel(incumbent.best.cost - 1)
            tree.limits[goal.column] = min(goal.caps[goal.column], better)
            outcome = explore(goal.rules, self.timed, tree, self.state, work)
            if outcome == EXHAUSTED:
                incumbent.prove(incumbent.best.cost)
                return
            if outcome == AT_LEAF and (found := goal.checked(scratch, self.timed.order)):
                incumbent.offer(found)
            yield


def _ways_in(changeover: Array) -> Array:
    others = ~np.eye(changeover.shape[1], dtype=bool)[:, :, None]
    ways: Array = changeover[:-1].min(axis=0, where=others, initial=changeover.max())
    return ways


def _tails(rules: Rules) -> Array:
    processing = np.maximum(0, rules.operations[:, :, walk.PROCESSING])
    passing = processing + rules.operations[:, :, walk.TRANSFER]
    return np.ascontiguousarray(passing[:, ::-1].cumsum(axis=1)[:, ::-1] - processing)
