"""Drive simulated annealing for any goal, under caps."""

from functools import partial
from random import Random
from typing import Any

import numpy as np

from flowshop.solver.compiled.jit import Array
from flowshop.solver.compiled.together import Call
from flowshop.solver.one_order.goals.cooling import rounds
from flowshop.solver.one_order.goals.goal import Goal, Ordered, most_in_kernel
from flowshop.solver.one_order.goals.kernels import walk
from flowshop.solver.one_order.goals.kernels.annealing import STATE, anneal
from flowshop.solver.one_order.goals.kernels.exchange import CAP, FINE, PRICE, Trial
from flowshop.solver.running.incumbent import STEP_EFFORT, Incumbent, Search

_FORBIDDING = 1e100
_HOT, _COOLING, _HASTE = 1.5, 15.0, 0.3


def new_trial(goal: Goal) -> Trial:
    """Price the goal, and forbid plans that break a cap or pass the horizon."""
    tariff = np.zeros((3, walk.COLUMNS))
    tariff[PRICE, goal.column], tariff[CAP], tariff[FINE] = 1.0, goal.caps, _FORBIDDING
    tariff[CAP, walk.MAKESPAN] = min(goal.caps[walk.MAKESPAN], goal.horizon)
    return Trial(tariff, goal.start.copy(), np.zeros(walk.COLUMNS))


class Annealing:
    def __init__(self, goal: Goal, worker: int) -> None:
        run, rules = goal.run, goal.rules
        self.goal = goal
        self.timed, self.scratch = goal.new_timed(), goal.new_timed()
        self.trial = new_trial(goal)
        self.best = goal.start.copy()
        state: Any = np.zeros(1, STATE).view(np.recarray)[0]
        state.fixed, state.objective = len(run.first), goal.column
        state.random = Random(f"{run.seed} {worker}").getrandbits(64)
        state.restores = "moves" in goal.wanted
        state.regroups = 1 < rules.changeover.shape[1] < run.line.num_jobs
        state.by_joints = (state.restores or "setup" in goal.wanted) and all(
            station.barred.issubset(run.first) for station in run.line.stations
        )
        self.state = state

    def first_calls(self) -> list[Call]:
        return [partial(anneal, self.goal.rules, self.timed, self.trial, self.state, self.best, 0)]

    def improve(self, incumbent: Incumbent[Ordered]) -> Search:
        """Anneal for ever. Each round starts from the best plan that any search has found."""
        goal, state, tariff = self.goal, self.state, self.trial.tariff
        line = goal.run.line
        work = STEP_EFFORT // (2 * (line.num_machines + 4))
        for progresses in rounds(goal.run):
            goal.time(self.timed, incumbent.best.order)
            for progress in progresses:
                scales = self._scales()
                heat = _HOT * _COOLING**-progress
                state.temperature = heat * scales[goal.column]
                if goal.column in (walk.MAKESPAN, walk.MAX_TARDINESS, walk.LATE_JOBS):
                    tariff[PRICE, walk.HASTE] = _HASTE * state.temperature / scales[walk.HASTE]
                before = state.best_cost = most_in_kernel(incumbent.best.cost)
                anneal(goal.rules, self.timed, self.trial, state, self.best, work)
                if state.best_cost < before and (found := goal.checked(self.scratch, self.best)):
                    incumbent.offer(found)
                yield

    def _scales(self) -> Array:
        """Give, for each column, the loss that a hot search takes in its stride."""
        goal, costs = self.goal, self.timed.after[0]
        jobs, machines = goal.run.line.num_jobs, goal.run.line.num_machines
        weight = goal.mean_weight
        delay = 0.1 * goal.mean_operation
        scales = np.zeros(walk.COLUMNS)
        scales[walk.MAKESPAN] = scales[walk.MAX_TARDINESS] = delay
        scales[walk.FLOWTIME] = delay * weight * jobs / 2
        scales[walk.TARDINESS] = delay * max(costs[walk.LATE_JOBS], 3 * weight)
        scales[walk.LATE_JOBS] = 0.2 * weight
        scales[walk.SETUP] = 0.3 * goal.changeover_spread
        scales[walk.MOVES] = 0.5 * machines
        scales[walk.HASTE] = delay * jobs * 2
        return np.maximum(scales, 1e-3)
