"""What annealing lowers: the objective, a guide where that is flat, and penalties for caps."""

import numpy as np

from flowshop.solver.overtaking.draft import Draft
from flowshop.solver.overtaking.kernels.floor import (
    FLOWTIME,
    GOALS,
    LATE_JOBS,
    MAKESPAN,
    MAX_TARDINESS,
    MOVES,
    NEVER,
    SETUP,
    TARDINESS,
)
from flowshop.solver.overtaking.task import Task

_PENALTY_STEP = 1.3


class Energy:
    """Prices every goal so that the energy is in typical operations' lengths."""

    def __init__(self, task: Task, draft: Draft) -> None:
        self.task, self.draft = task, draft
        floor, time = draft.floor, task.tables.typical_time
        jobs = floor.jobs[:-1]
        weighted_time = max(1.0, jobs["weight"].mean(dtype=float)) * time / 2**floor.shift
        # What a small change to a plan does to each goal.
        self.sizes = np.full(len(GOALS), time)
        self.sizes[[FLOWTIME, TARDINESS]] = weighted_time
        self.sizes[LATE_JOBS] = max(1.0, jobs["late_weight"].mean(dtype=float))
        self.sizes[MOVES] = 0.3
        prices = np.zeros(len(GOALS))
        prices[task.objective] = 1
        if task.objective == MAKESPAN:
            draft.state.end_price = 1 / time / len(floor.stations)
            prices[FLOWTIME] = 0 / floor.num_jobs
        elif task.objective == LATE_JOBS:
            prices[TARDINESS] = 0.1 / floor.num_jobs
            draft.state.end_price = 0.1 / time / len(floor.stations)
        elif task.objective == MAX_TARDINESS:
            prices[TARDINESS] = 1 / floor.num_jobs
        if task.objective in (TARDINESS, MAX_TARDINESS, LATE_JOBS):
            prices[FLOWTIME] = 0.1 / floor.num_jobs
        floor.goals["price"] = prices / self.sizes
        self.capped = floor.goals["cap"] < NEVER
        floor.goals["penalty"] = self.capped / self.sizes

    def unit(self) -> float:
        """Give the scale of the temperature: a delay costs a sum once for each job it touches."""
        floor, objective = self.draft.floor, self.task.objective
        if objective == FLOWTIME:
            return max(1.0, floor.num_jobs / 10)
        if objective == TARDINESS:
            late = np.count_nonzero(self.draft.queues.arrivals[-1] > self.task.tables.due)
            return max(1.0, int(late) / 10) * 3
        return 1 if objective == SETUP else 1.0

    def adapt(self) -> None:
        """Raise the penalty of each cap that the draft passes, and lower the others."""
        if self.capped.any():
            goals = self.draft.floor.goals
            self.draft.retime()
            steps = np.where(goals["value"] > goals["cap"], _PENALTY_STEP, 1 / _PENALTY_STEP)
            relative = np.clip(goals["penalty"] * self.sizes * steps, 0.02, 1000)
            goals["penalty"] = self.capped * relative / self.sizes
            self.draft.retime()
