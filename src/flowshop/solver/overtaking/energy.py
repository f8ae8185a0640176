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
    TARDINESS,
)

_PENALTY_STEP = 1.3
# The guides of an objective: sums at these prices for each job, and the machines' mean end.
_GUIDES = {
    TARDINESS: {FLOWTIME: 0.1},
    LATE_JOBS: {TARDINESS: 0.1, FLOWTIME: 0.1},
    MAX_TARDINESS: {TARDINESS: 1.0, FLOWTIME: 0.1},
}
_END_PRICES = {MAKESPAN: 0.7, LATE_JOBS: 0.1}


class Energy:
    """Prices every goal so that the energy is in typical operations' lengths."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        floor, objective, time = draft.floor, draft.task.objective, draft.task.tables.typical_time
        jobs = floor.jobs[:-1]
        weighted_time = max(1.0, jobs["weight"].mean(dtype=float)) * time / 2**floor.shift
        # What a small change to a plan does to each goal.
        self.sizes = np.full(len(GOALS), time)
        self.sizes[[FLOWTIME, TARDINESS]] = weighted_time
        self.sizes[LATE_JOBS] = max(1.0, jobs["late_weight"].mean(dtype=float))
        self.sizes[MOVES] = 1
        prices = np.zeros(len(GOALS))
        prices[objective] = 1
        for guide, price in _GUIDES.get(objective, {}).items():
            prices[guide] = price / floor.num_jobs
        floor.goals["price"] = prices / self.sizes
        draft.state.end_price = _END_PRICES.get(objective, 0) / time / len(floor.stations)
        self.capped = floor.goals["cap"] < NEVER
        floor.goals["penalty"] = self.capped / self.sizes

    def unit(self) -> float:
        """Give the scale of the temperature: a delay costs a sum once for each job it touches."""
        draft, objective = self.draft, self.draft.task.objective
        if objective == FLOWTIME:
            return 0.3 * max(10, draft.floor.num_jobs)
        if objective == TARDINESS:
            late = np.count_nonzero(draft.queues.arrivals[-1] > draft.task.tables.due)
            return 0.3 * max(10, int(late))
        return 0.6 if objective == MAKESPAN else 1.0

    def adapt(self) -> None:
        """Raise the penalty of each cap that the plan last timed passes, and lower the others."""
        if self.capped.any():
            goals = self.draft.floor.goals
            steps = np.where(goals["value"] > goals["cap"], _PENALTY_STEP, 1 / _PENALTY_STEP)
            relative = np.clip(goals["penalty"] * self.sizes * steps, 0.02, 1000)
            goals["penalty"] = self.capped * relative / self.sizes
